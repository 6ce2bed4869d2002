"""Limits pass only what the analysis has seen."""

import pickle

import pytest

from fem_coat import InputError, load_case, optimize, run, sweep
from fem_coat.simulation.solve import solve
from fem_coat.simulation.summary import summary
from fem_coat.verdict.limited import slack
from fem_coat.views.text.study_findings import study_findings
from fem_coat.views.text.verdict_tables import limits_table

SIZE = ["100 mm", "100 mm"]
COATED = {
    "size": SIZE,
    "layers": [
        {"name": "coat", "material": "sprayed-alumina", "thickness": "0.1 mm"},
        {"name": "base", "material": "aluminium-6061-t6", "thickness": "1 mm"},
    ],
}
# 10 W over 0.01 m²: the front is 10 K above the back.
SLAB = {
    "materials": {"glass": {"conductivity": 1, "density": 2000, "specific_heat": 800}},
    "panel": {"size": SIZE, "layers": [{"material": "glass", "thickness": "10 mm"}]},
    "faces": {"front": {"power": "10 W"}, "back": {"temperature": "300 K"}},
}
IN_ORBIT = {
    "panel": COATED,
    "faces": {"front": {"surface": "z93"}},
    "orbit": {"altitude": "500 km", "beta": "0 deg", "attitude": "sun"},
}
STEADY = {"thermal": {"analysis": "steady"}}


def judged(keys, **limits):
    return summary(solve(load_case(keys | {"limits": limits})))


def states(found):
    return {
        name: "not judged" if "not_judged" in check else check["passed"]
        for name, check in found["limits"]["checks"].items()
    }


def test_orbit_means_pass_no_limit_on_what_varies():
    limits = {"temperature": {"min": "243 K", "max": "250 K"}, "swing": "10 K", "mass_per_area": 9}
    found = run(IN_ORBIT | STEADY | {"limits": limits}).summary
    assert states(found) == {
        "temperature.min": "not judged",
        "temperature.max": False,  # even the mean breaks it
        "swing": "not judged",
        "mass_per_area": True,
    }
    assert "periodic" in found["warnings"][-1]
    assert ["swing", "≤ 10.00 K", "-", "OPEN", "[1]"] in limits_table(found).rows
    assert states(judged(IN_ORBIT, swing="10 K")) == {"swing": False}


def test_an_orbit_whose_flux_is_constant_is_judged_when_steady():
    orbit = {"orbit": {"altitude": "500 km", "beta": "90 deg", "attitude": "nadir"}}
    assert states(judged(IN_ORBIT | STEADY | orbit, swing="10 K")) == {"swing": True}


def test_a_steady_duty_cycle_hides_its_peak():
    faces = SLAB["faces"] | {"front": {"power": {"peak": "100 W", "duty_cycle": 0.1}}}
    found = judged(SLAB | {"faces": faces}, temperature={"max": "320 K"})
    assert states(found) == {"temperature.max": "not judged"}
    assert found["verdict"]["state"] == "open"


@pytest.mark.parametrize(
    ("material", "thickness", "state"),
    [("polyimide", "0.05 mm", "not judged"), ("copper", "10 mm", True)],
)
def test_an_averaged_spin_passes_only_limits_with_room_for_its_swing(material, thickness, state):
    attitude = {"point": "sun", "spin": "2 rpm", "spin_axis": "+x"}
    keys = {
        "panel": {"size": SIZE, "layers": [{"material": material, "thickness": thickness}]},
        "faces": {"front": {"surface": "chemglaze-z306"}},
        "orbit": {"altitude": "500 km", "beta": "90 deg", "attitude": attitude},
    }
    found = judged(keys, swing="30 K", temperature={"max": "80 degC", "min": "100 K"})
    assert states(found) == {"temperature.min": True, "temperature.max": state, "swing": state}


def test_one_temperature_has_no_swing():
    stress = {"stress_free_temperature": "20 degC", "temperature": "80 degC"}
    assert states(judged({"panel": COATED, "stress": stress}, swing=5)) == {"swing": "not judged"}


def test_a_margin_outside_its_materials_range_is_not_passed():
    stress = {"stress_free_temperature": "500 degC", "temperature": "517 degC"}
    found = judged({"panel": COATED, "stress": stress}, margin=0.5)
    assert states(found) == {"margin.coat": True, "margin.base": "not judged"}


def test_the_range_is_judged_by_the_layers_own_temperature():
    faces = {"front": {"temperature": "600 degC"}, "back": {"temperature": "20 degC"}}
    stress = {"stress_free_temperature": "20 degC"}
    found = judged({"panel": COATED, "faces": faces, "stress": stress}, margin={"base": 0})
    assert states(found) == {"margin.base": True}  # 6 % of the resistance, so at most 53 °C


def test_a_compressed_layer_is_not_called_unloaded():
    stress = {"stress_free_temperature": "200 degC", "temperature": "-100 degC"}
    found = judged({"panel": COATED, "stress": stress}, margin=0.5)
    assert states(found)["margin.coat"] == "not judged"
    assert any("compressive_strength" in text for text in found["warnings"])
    slight = judged({"panel": COATED, "stress": stress | {"temperature": "190 degC"}}, margin=0.5)
    table = limits_table(slight)
    assert table.rows[0][2:] == ["-", "kept", "[1]"]
    assert table.footnotes[0] == "[1] no tension; compressive fracture not judged"


def test_a_heaters_duty_and_power():
    heater = {"power": "10 W", "on_below": "309 K", "off_above": "311 K"}
    mount = {"conductance": "0.4 W/K", "temperature": "300 K"}  # takes 4 W at 310 K
    keys = SLAB | {"faces": {"back": {"heater": heater, "mount": mount}}}
    limits = {"heaters": {"back": {"duty_cycle": "50 %", "mean_power": "3 W"}}}
    found = judged(keys, **limits, temperature={"min": "309.5 K"})
    assert states(found) == {
        "temperature.min": "not judged",  # it really falls to 309 K
        "heaters.back.duty_cycle": True,
        "heaters.back.mean_power": False,
    }
    rooms = [slack(check) for check in found["limits"]["checks"].values()]
    assert rooms[1:] == pytest.approx([0.2, -1 / 3], rel=1e-3)


@pytest.mark.parametrize(("gap", "state"), [(0.002, "not judged"), (1.0, True)])
def test_a_heater_that_all_but_switches(gap, state):
    """The slab cools to its mount's 300 K. Were the heater to come on, it would pass 305 K."""
    heater = {"power": "10 W", "on_below": f"{300 - gap} K", "off_above": "310 K"}
    mount = {"conductance": "0.4 W/K", "temperature": "300 K"}
    thermal = {"analysis": "transient", "initial_temperature": "302 K", "duration": "1000 hour"}
    keys = SLAB | {"faces": {"back": {"heater": heater, "mount": mount}}, "thermal": thermal}
    found = judged(keys, temperature={"max": "305 K"})
    assert states(found) == {"temperature.max": state}
    assert any("never switches" in text for text in found.get("warnings", ())) == (gap < 1)


def test_a_patch():
    keys = SLAB | {"patches": {"all": {"face": "front", "power": "10 W"}}}
    keys["faces"] = {"back": SLAB["faces"]["back"]}
    check = judged(keys, patches={"all": {"max": "309 K"}})["limits"]["checks"]["patches.all.max"]
    assert (check["value"], check["passed"]) == (pytest.approx(310), False)


def test_any_figure_is_limited_tabulated_and_plotted(tmp_path):
    case = load_case(SLAB | {"limits": {"figures": {"temperature.final_max_K": {"max": 312}}}})
    case = case.with_overrides({"limits.figures.energy.gained_W.min": "7000 mW"})
    case.save(tmp_path / "case.yaml")
    for copy in (load_case(tmp_path / "case.yaml"), pickle.loads(pickle.dumps(case))):
        assert copy.limits.figures == {
            "temperature.final_max_K": {"max": 312},
            "energy.gained_W": {"min": 7},
        }
    study = sweep(case, {"faces.front.power": [5, 10, 15]}, jobs=1)
    assert [row["summary"]["limits"]["passed"] for row in study.rows] == [False, True, False]
    assert study.columns()["energy.gained_W"] == pytest.approx([5, 10, 15])
    assert "energy gained, W" in [axes.get_ylabel() for axes in study.plot().axes]
    (axes,) = study.plot(what="temperature.final_max_K").axes
    assert axes.lines[0].get_ydata() == pytest.approx([31.85, 36.85, 41.85])


@pytest.mark.parametrize(
    ("limits", "words"),
    [
        ({"figures": {"temprature.max_K": {"max": "1 K"}}}, "did you mean 'temperature'"),
        ({"figures": {"temperature.maxi_K": {"max": "1 K"}}}, "did you mean 'max_K'"),
        ({"figures": {"temperature.max_K": {"max": "1 mm"}}}, "not a temperature"),
        ({"figures": {"temperature.max_K": {"most": "1 K"}}}, "unknown key"),
        ({"figures": {"temperature.max_K": "1 K"}}, "needs 'min' or 'max'"),
        ({"figures": {"temperature.max_K": {"min": "2 K", "max": "1 K"}}}, "swap"),
        ({"figures": {"probes.a.max_K": {"max": "1 K"}}}, "has no 'a'"),
        ({"figures": {"stress.warp_m": {"max": "1 mm"}}}, "without a stress analysis"),
        ({"patches": {"a": {"max": "1 K"}}}, "no such patch"),
        ({"heaters": {"back": {"duty_cycle": 0.5}}}, "no such heater"),
    ],
)
def test_a_slip_is_refused_before_the_solve(limits, words):
    with pytest.raises(InputError, match=words):
        load_case(SLAB | {"limits": limits})


def test_a_figure_that_this_run_lacks_is_not_judged():
    found = judged(SLAB, figures={"energy.flows.faces.back.mount_W": {"max": "1 kW"}})
    assert states(found) == {"energy.flows.faces.back.mount_W.max": "not judged"}


def film(toughness=None, **more):
    """1 µm on 10 mm of the same stiffness, at 100 MPa: a channel has Z = 1.976, a debond 0.5."""
    elastic = {"youngs_modulus": "100 GPa", "poisson_ratio": 0, "conductivity": 1, "density": 1000}
    brittle = {"expansion": 0, "tensile_strength": "300 MPa", "fracture_toughness": toughness}
    return {
        "materials": {"film": elastic | brittle, "base": elastic | {"expansion": 1e-5}},
        "panel": {
            "size": SIZE,
            "layers": [
                {"material": "film", "thickness": "1 um"},
                {"material": "base", "thickness": "10 mm"},
            ],
        },
        "stress": {"stress_free_temperature": "300 K", "temperature": "400 K"},
    } | more


def test_a_margin_covers_cracks_and_debonding_in_1d():
    bond = {"bond": {"between": ["film", "base"], "toughness": 0.2}}
    keys = film(0.1976 / 4, interfaces=bond)  # σ² h / E is 0.1 J/m²
    result = run(keys | {"limits": {"margin": 0}})
    checks = result.summary["limits"]["checks"]
    assert {name: check["value"] for name, check in checks.items()} == pytest.approx(
        {"margin.film": 2, "margin.film.channel": -0.5, "margin.interfaces.bond.debond": 1},
        rel=0.01,
    )
    assert "Fails: channel cracking of film" in result._repr_html_()
    assert result.summary["verdict"]["state"] == "fails"
    assert states(judged(keys, margin={"bond": 0.9})) == {"margin.interfaces.bond.debond": True}


def test_the_greatest_margin_is_that_of_the_governing_mode():
    vary = {"panel.layers.film.thickness": ["1 um", "4 um"]}
    aim = {"optimize": {"maximize": "margin", "vary": vary}}
    best = optimize(film(0.1976 * 4, **aim), jobs=1).summary["optimum"]
    assert (best["row"], best["value"]) == (0, pytest.approx(1, rel=0.01))
    blind = study_findings(optimize(film(**aim), jobs=1))
    assert "channel cracking of film needs fracture_toughness" in blind["Not judged"]


@pytest.mark.parametrize("bound, sign", [("min", -1), ("max", 1)])
def test_a_steady_orbit_passes_only_a_limit_that_the_periodic_state_keeps(bound, sign):
    extreme = run(IN_ORBIT).summary["temperature"][f"{bound}_K"]
    for offset, passes in ((-0.1, False), (10, True)):
        limits = {"temperature": {bound: extreme + sign * offset}}
        assert run(IN_ORBIT | STEADY | {"limits": limits}).summary["limits"]["passed"] is passes
