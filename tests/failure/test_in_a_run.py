"""The `failure` section of a run's summary."""

import math
from pathlib import Path

import pytest

import fem_coat as fc
from fem_coat.failure import StressedLayer, channel_energy

ROOT = Path(__file__).parents[2]
ONE_SIDED = ROOT / "validation/cases/one_sided.yaml"
TOUGH = {"materials.alumina.fracture_toughness": "20 J/m^2"}
BOND = {"between": ["alumina", "nickel"], "toughness": "12 J/m^2"}
SMALL = {"stress.deflection": "small"}
PLATE = 81.4e9 / (1 - 0.23**2)


def summary(changes, case=ONE_SIDED):
    return fc.run(fc.load_case(case, changes)).summary


def unjudged(found):
    return {(x["mode"], x["where"]): x["needs"] for x in found["failure"]["not_judged"]}


def test_a_coat_that_is_strong_enough_is_governed_by_its_crack():
    found = summary(TOUGH | {"interfaces.top": BOND})
    failure, margin = found["failure"], math.sqrt(20 / 25.0) - 1
    assert found["stress"]["layers"]["alumina"]["margin"] > 0
    assert failure["governing"] == {
        "mode": "channel",
        "where": "alumina",
        "margin": pytest.approx(margin, abs=0.005),
    }
    assert failure["interfaces"]["top"]["debond_margin"] == pytest.approx(0.1317, abs=0.002)
    assert 1e-4 < failure["layers"]["alumina"]["crack_spacing_m"] < 2e-3
    assert unjudged(found)["debond", "nickel/aluminium"] == "toughness"
    assert unjudged(found)["strength", "nickel"] == "tensile_strength or yield_strength"


def test_a_cold_coat_lists_what_compression_needs():
    found = summary({"stress.temperature": "-80 degC"})
    assert found["failure"]["layers"]["alumina"]["channel_J_m2"] == 0
    bond = found["failure"]["interfaces"]["alumina/nickel"]
    assert bond["debond_J_m2"] == pytest.approx(9.370, rel=0.005)
    assert unjudged(found)["min_principal", "alumina"] == "compressive_strength"
    assert unjudged(found)["blister", "alumina/nickel"] == "toughness"
    assert found["failure"]["governing"] is None


def test_nothing_drives_a_crack_at_the_stress_free_temperature():
    failure = summary(TOUGH | {"stress.temperature": "20 degC"})["failure"]
    assert failure["layers"]["alumina"]["critical_thickness_m"] is None
    assert failure["interfaces"]["alumina/nickel"]["blister_width_m"] is None


@pytest.mark.parametrize(
    "changes",
    [
        TOUGH,
        {"interfaces.top": BOND},
        {"interfaces.top": BOND | {"flaw_width": "8 mm"}, "stress.temperature": "-80 degC"},
        TOUGH | {"panel.layers.alumina.deposited_at": "-20 degC", "coat": "0.4 mm"},
    ],
)
def test_a_run_at_the_critical_thickness_has_no_margin_left(changes):
    changes = changes | SMALL  # the search lets the stack relax by linear theory
    critical = summary(changes)["failure"]["layers"]["alumina"]["critical_thickness_m"]
    failure = summary(changes | {"coat": f"{critical} m"})["failure"]
    parts = [*failure["layers"].values(), *failure["interfaces"].values()]
    margins = [v for part in parts for k, v in part.items() if "margin" in k and v is not None]
    assert min(margins) == pytest.approx(0, abs=0.004)


def test_a_buried_layers_thickness_changes_what_is_deposited_on_it():
    changes = {
        "panel.layers.alumina.deposited_at": "300 degC",
        "panel.layers.nickel.deposited_at": "-60 degC",
        "materials.nickel.fracture_toughness": "30 J/m^2",
    }
    critical = summary(changes)["failure"]["layers"]["nickel"]["critical_thickness_m"]
    again = summary(changes | {"panel.layers.nickel.thickness": f"{critical} m"})
    assert again["failure"]["layers"]["nickel"]["channel_margin"] == pytest.approx(0, abs=0.004)


@pytest.mark.parametrize("model", ["1d", "3d"])
def test_the_probability_counts_the_panels_area(model):
    weibull = {"modulus": 10, "area": "25 cm^2"}
    changes = {"materials.alumina.weibull": weibull, "panel.size": ["150 mm", "150 mm"]} | SMALL
    found = summary(changes | {"model": model, "stress.temperature": "90 degC"})["failure"]
    risk = -math.log1p(-found["layers"]["alumina"]["probability"])
    assert risk == pytest.approx(9 * (0.7 * 119.4 / 138) ** 10, rel=0.01 if model == "1d" else 0.2)
    assert found["layers"]["alumina"]["channel_J_m2"] == pytest.approx(0.49 * 25.0, rel=0.06)


def test_a_held_plate_does_not_release_its_substrates_load():
    faces = [{"face": f"{axis}_{end}", "fix": [axis]} for axis in "xy" for end in ("min", "max")]
    flat = {"stress.supports": faces, "stress.deflection": "small"}  # left alone, it would buckle
    found = summary({"model": "3d", "coat": "5 um", **flat})["failure"]
    stress = 81.4e9 / 0.77 * 8e-6 * 100
    bond = found["interfaces"]["alumina/nickel"]
    assert bond["debond_J_m2"] == pytest.approx(stress**2 * 5e-6 / (2 * PLATE), rel=0.015)
    width = 2 * math.pi * 5e-6 * math.sqrt(PLATE / stress / 12)
    assert 0.97 * width < bond["blister_width_m"] < width  # nickel is nearly a clamp


def test_a_hot_spot_is_found_away_from_the_centre():
    spot = {"face": "front", "x": ["6 mm", "14 mm"], "y": ["6 mm", "14 mm"]}
    heated = {
        "model": "3d",
        "thermal": {"analysis": "steady"},
        "stress": {"stress_free_temperature": "20 degC"},
        "faces.back.temperature": "20 degC",
        "patches.spot": spot | {"power": "20 W"},
        "coat": "20 um",
        **{f"materials.{m}.conductivity": "5 W/m/K" for m in ("alumina", "nickel", "aluminium")},
    }
    found = summary(heated)
    coat = found["stress"]["layers"]["alumina"]
    assert coat["peak_von_mises_Pa"] > 3 * max(coat["interior_max_Pa"], -coat["interior_min_Pa"])
    stored = coat["peak_von_mises_Pa"] ** 2 * 20e-6 / (2 * PLATE)
    debond = found["failure"]["interfaces"]["alumina/nickel"]["debond_J_m2"]
    assert 0.7 * stored < debond < 1.5 * stored


def test_a_coated_tube_from_a_mesh_is_a_stack():
    found = summary({"stress.temperature": "400 K"}, ROOT / "validation/cases/coated_tube.yaml")
    stress = found["stress"]["probes"]["coating"]["final_Pa"]
    plate = 80e9 / (1 - 0.23**2)
    film = StressedLayer(1e-4, 80e9, 0.23, max(stress["yy"], stress["zz"]))
    flat = [film, StressedLayer(4e-3, 70e9, 0.33)]
    channel = found["failure"]["layers"]["coating"]["channel_J_m2"]
    assert channel == pytest.approx(channel_energy(flat), rel=0.02)
    assert channel == pytest.approx(2 * film.stress**2 * 1e-4 / plate, rel=0.05)
    assert found["failure"]["interfaces"]["coating/tube"]["debond_J_m2"] > channel / 4


def test_a_neighbour_that_yields_raises_the_channel_energy():
    def channel(strength):
        found = summary({"coat": "0.02 mm", "materials.nickel.yield_strength": f"{strength} MPa"})
        return found["failure"]["layers"]["alumina"]["channel_J_m2"]

    # A separate elastic-plastic model gives Z = 2.45 for 1.995, at twice the yield strength.
    assert channel(900) == pytest.approx(5.88, rel=0.02)
    assert channel(132.8 / 2) / channel(900) == pytest.approx(2.45 / 1.995, rel=0.01)


def test_a_layer_outside_its_range_is_not_judged():
    found = summary({"materials.alumina.temperature_range": ["-50 degC", "80 degC"]})
    assert ("temperature_range", "alumina") in unjudged(found)


def test_the_envelope_takes_cracks_from_the_hot_end_and_blisters_from_the_cold():
    whole = summary({}, ROOT / "cases/anodic_film.yaml")
    hot, cold = (whole["scenarios"][name]["failure"] for name in ("hot", "cold"))
    film, bond = whole["failure"]["layers"]["film"], whole["failure"]["interfaces"]["bond"]
    assert film["channel_margin"] == hot["layers"]["film"]["channel_margin"] > 0
    opened = {
        "phase_angle_deg": pytest.approx(hot["interfaces"]["bond"]["phase_angle_deg"], abs=0.01)
    }
    assert bond == cold["interfaces"]["bond"] | opened and bond["blister_J_m2"] > 0
    ends = [end["layers"]["film"]["critical_thickness_m"] for end in (hot, cold)]
    assert film["critical_thickness_m"] == min(ends)
    assert whole["failure"]["governing"]["margin"] == min(
        x["governing"]["margin"] for x in (hot, cold)
    )
    assert whole["stress"]["layers"]["film"]["peak_min_principal_Pa"] < -1e8


def test_a_limit_on_the_margin_knows_each_allowable_and_range():
    flawed = {"interfaces.top": BOND | {"flaw_width": "1 mm"}, "limits.margin": 0}
    flat = summary(flawed)["limits"]["checks"]["margin.interfaces.top.blister"]
    assert flat["passed"] and flat["value"] is None
    beyond = flawed | {"materials.alumina.temperature_range": ["-50 degC", "80 degC"]}
    assert not summary(beyond)["limits"]["passed"]


def test_the_critical_thickness_finds_a_narrow_peak_on_a_foil_that_curls():
    """The coat cracks as it stands, though much thinner and much thicker ones do not."""
    coat = {"youngs_modulus": "155 GPa", "poisson_ratio": 0.21, "expansion": "4.3e-6 /K"}
    foil = {"youngs_modulus": "3.87 GPa", "poisson_ratio": 0.43, "expansion": "60e-6 /K"}
    layers = [("coat", "0.16 mm"), ("foil", "0.11 mm")]
    case = {
        "model": "1d",
        "materials": {"coat": coat | {"fracture_toughness": "21 J/m^2"}, "foil": foil},
        "panel": {
            "size": ["40 mm", "30 mm"],
            "layers": [{"name": x, "material": x, "thickness": h} for x, h in layers],
        },
        "stress": {"stress_free_temperature": "300 K", "temperature": ["370 K", "229 K"]},
    }
    found = fc.run(case).summary["failure"]["layers"]["coat"]
    assert found["channel_margin"] < 0
    assert 0.1e-3 < found["critical_thickness_m"] < 0.16e-3
