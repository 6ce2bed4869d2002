"""A proof test, fed back as an intact coupon, proves the design; and a milder one does not."""

import json
import random

import pytest

from fem_coat import InputError, load_case, proof, run
from fem_coat.cli.entry import main

METAL = {"expansion": "24e-6 /K", "youngs_modulus": "70 GPa", "poisson_ratio": 0.3}
HEAT = {"conductivity": "100 W/m/K", "density": "2700 kg/m^3", "specific_heat": "900 J/kg/K"}
ORBIT = {
    "orbit": {"altitude": "600 km", "beta": "20 deg", "attitude": "sun"},
    "faces": {x: {"surface": {"absorptance": 0.7, "emittance": 0.8}} for x in ("front", "back")},
}


def plain(**changes):
    coat = {"expansion": "8e-6 /K", "youngs_modulus": "80 GPa", "poisson_ratio": 0.25}
    layers = [
        {"name": "coat", "material": "oxide", "thickness": "20 um"},
        {"name": "base", "material": "metal", "thickness": "4 mm"},
    ]
    data = {
        "materials": {"oxide": coat | HEAT, "metal": METAL | HEAT},
        "panel": {"size": ["50 mm", "50 mm"], "layers": layers},
        "stress": {"stress_free_temperature": "20 degC", "temperature": ["-20 degC", "100 degC"]},
    }
    return load_case(data, changes)


def drawn(seed):
    draw = random.Random(seed)
    changes = {
        "materials.oxide.expansion": draw.choice([4e-6, 10e-6, 40e-6]),
        "panel.layers.coat.thickness": draw.uniform(5e-6, 2e-4),
        "panel.layers.coat.residual_stress": draw.uniform(-30e6, 30e6),
        "stress.stress_free_temperature": draw.uniform(270, 330),
        "stress.factors": {"fracture": draw.uniform(1, 1.3), "life": 2},
        "stress.cycles": draw.choice([None, 500]),
    }
    if seed % 2:
        changes |= ORBIT | {"stress.temperature": None}
    if seed % 4 == 1:
        changes["scenarios"] = {"hot": {"orbit.beta": "80 deg"}, "cold": {}}
    return plain(**changes), draw.uniform(0, 0.3)


def fed_back(case, coupon, margin):
    limits = {"margin": margin, "all_modes": True}
    changes = {"coupons": {"test": coupon | {"found": "intact"}}, "limits": limits}
    return run(case.with_overrides(changes)).summary


@pytest.mark.parametrize("seed", range(6))
def test_the_round_trip(seed):
    case, margin = drawn(seed)
    planned = proof(case, margin)
    found = planned.summary
    summary = fed_back(case, planned.coupon, margin)
    assert summary["verdict"]["state"] == "passes"
    assert summary["limits"]["passed"]
    assert found["cycles"] == (1000 if case.stress.cycles else 1)
    ends, design = [found["min_K"], found["max_K"]], found["design_K"]
    for side, inward in enumerate((0.5, -0.5)):
        if abs(ends[side] - design[side]) > 0.5:
            milder = [each + inward * (index == side) for index, each in enumerate(ends)]
            coupon = planned.coupon | {"temperature": milder}
            assert fed_back(case, coupon, margin)["verdict"]["state"] == "open"


def test_a_mission_is_proved_at_its_qualification_temperatures_and_cycles():
    mission = {"duration": "1 year", "margins": {"uncertainty": "10 K", "qualification": "5 K"}}
    case = plain(**ORBIT, mission=mission, **{"stress.temperature": None})
    planned, flown = proof(case), run(case).summary["mission"]
    assert planned.summary["cycles"] == flown["cycles"]
    ends = [planned.summary["min_K"], planned.summary["max_K"]]
    assert ends == pytest.approx(flown["qualification_K"], abs=1)
    assert fed_back(case, planned.coupon, 0.0)["verdict"]["state"] == "passes"


def test_the_excursion_grows_by_the_margin_and_the_factor():
    found = proof(plain(**{"stress.factors": {"fracture": 1.2}}), 0.25).summary
    assert found["min_K"] == pytest.approx(293.15 - 1.5 * 40, abs=0.11)
    assert found["max_K"] == pytest.approx(293.15 + 1.5 * 80, abs=0.11)
    assert not found["does_not_cover"]


def test_the_trade_follows_the_growth_law():
    """Growth goes as G³, and so as the sixth power of the excursion."""
    law = {"rate": "1e-9 mm", "at": "10 J/m^2", "exponent": 3, "length": "5 mm"}
    case = plain(**{"materials.oxide.crack_growth": law, "stress.cycles": 6400})
    shorter = next(each for each in proof(case).summary["trade"] if each["cycles"] == 100)
    assert shorter["max_K"] == pytest.approx(293.15 + 2 * 80, abs=0.2)


def test_it_says_what_it_overloads():
    strength = run(plain()).summary["stress"]["layers"]["coat"]["peak_principal_Pa"] * 1.1
    case = plain(**{"materials.oxide.tensile_strength": strength})
    (overload,) = proof(case, 0.25).summary["overloads"]
    assert overload.startswith("tensile fracture of coat has a margin of -0.12")


def test_it_says_what_an_oven_cannot_reproduce():
    held = {
        "faces": {"front": {"temperature": "60 degC"}, "back": {"temperature": "40 degC"}},
        "stress.temperature": None,
        "stress.supports": [{"face": x, "fix": ["x", "y", "z"]} for x in ("x_min", "x_max")],
        "mesh": {"cells": [2, 2], "per_layer": 1},
    }
    found = proof(plain(**held)).summary
    left = {(each["mode"], each["where"]) for each in found["does_not_cover"]}
    assert {("gradient", "body"), ("supports", "body"), ("strength", "base")} <= left
    assert found["verdict"]["state"] == "open"


def test_the_command_writes_an_entry_that_must_be_filled_in(tmp_path, capsys):
    path = plain().save(tmp_path / "case.yaml")
    assert main(["proof", str(path), "--margin", "0.25", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["max_K"] == pytest.approx(393.15, abs=0.11)
    assert main(["proof", str(path)]) == 0
    text = path.read_text() + "coupons:" + capsys.readouterr().out.partition("\ncoupons:")[2]
    path.write_text(text)
    with pytest.raises(InputError, match="found"):
        load_case(path)
    path.write_text(text.rstrip() + " intact\n")
    assert run(path).summary["verdict"]["state"] == "passes"


def test_a_linear_design_takes_few_trials():
    """Each is a solve: the design's range, both far ends, both answers, and those together."""
    steps = []
    found = proof(plain(), 0.25, progress=lambda text, share: steps.append(text)).summary
    ends = [found["min_K"] - 273.15, found["max_K"] - 273.15]
    assert ends == pytest.approx([20 - 1.25 * 40, 20 + 1.25 * 80], abs=0.11)
    assert 6 <= steps.count("Trying temperatures") <= 8


def test_what_no_oven_proves_is_not_sent_back_to_proof():
    held = {"model": "3d", "stress.supports": [{"face": "back", "fix": ["x", "y", "z"]}]}
    verdict = proof(plain(**held, **{"materials.oxide.expansion": METAL["expansion"]})).summary
    assert verdict["verdict"]["state"] == "open"
    assert "fem-coat proof" not in verdict["verdict"]["line"]
