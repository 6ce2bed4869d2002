"""Several panels in one case, against closed forms and against each panel solved alone."""

import numpy as np
import pytest

import fem_coat as fc
from fem_coat.errors import collect_warnings
from fem_coat.model import PlacedPanel
from fem_coat.preprocessing.describe import describe
from fem_coat.preprocessing.discretisation import discretise, mesh_case
from fem_coat.simulation.fields import fields
from fem_coat.simulation.solve import solve

SIGMA, SIDE, WALL = 5.670374419e-8, 0.1, 0.002
METAL = {"density": 2700, "specific_heat": 900, "conductivity": 160}
METAL |= {"youngs_modulus": 70e9, "poisson_ratio": 0.3, "expansion": 23e-6, "yield_strength": 2e8}
CERAMIC = METAL | {"youngs_modulus": 300e9, "expansion": 7e-6, "conductivity": 2}
BLACK = {"surface": {"absorptance": 1.0, "emittance": 1.0}}
GREY = {"surface": {"absorptance": 0.3, "emittance": 0.5}}
FEW_RAYS = {"radiation": {"rays": 100_000}}
NORMALS = {f"{s}{a}": float(f"{s}1") * np.eye(3)["xyz".index(a)] for a in "xyz" for s in "+-"}


def plate(centre, normal="+z", size=(SIDE, SIDE), material=METAL, **keys):
    layers = [{"name": "base", "material": material, "thickness": WALL}]
    return {"size": list(size), "layers": layers, "centre": list(centre), "normal": normal} | keys


def box(half, size=SIDE):
    return {name: plate(half * normal, name, (size, size)) for name, normal in NORMALS.items()}


def in_orbit(panels, faces):
    orbit = {"altitude": 500e3, "beta": "30 deg", "attitude": "zenith"}
    case = {"panels": panels, "faces": faces, "orbit": orbit, "thermal": {"analysis": "steady"}}
    return case | FEW_RAYS


def warnings_of(case):
    with collect_warnings() as texts:
        mesh_case(fc.load_case(case))
    return "\n".join(texts)


BUTTED = box(0.049) | {
    name: plate(0.049 * NORMALS[name], name, size)
    for name, size in (("+x", (0.1, 0.096)), ("-x", (0.1, 0.096)))
    + (("+y", (0.096, 0.096)), ("-y", (0.096, 0.096)))
}


@pytest.mark.parametrize(
    ("panels", "inner", "outer"),
    [
        (box(0.049), 6 * 0.096**2, 6 * 0.1**2),
        (box(0.05), 6 * 0.098**2, 6 * 0.1**2 + 24 * 0.1 * 0.001),
        (box(0.051), 6 * 0.1**2, 6 * 0.1**2 + 24 * 0.1 * 0.002),
        (BUTTED, 6 * 0.096**2, 6 * 0.1**2),
    ],
    ids=["flush", "mid-planes meet", "inner edges meet", "butted"],
)
def test_a_box_is_dark_inside_and_counts_each_area_once(panels, inner, outer):
    faces = {"exterior": GREY} | {f"{name}/back": GREY for name in panels}
    with collect_warnings():
        model = discretise(fc.load_case(in_orbit(panels, faces)))
    is_inside = np.array(["back" in skin.zones["surface"].name for skin in model.radiating])
    areas = np.array([skin.surface.area for skin in model.radiating])
    assert [areas[is_inside].sum(), areas[~is_inside].sum()] == pytest.approx([inner, outer])
    incident = model.exposure.mean_incident()[: len(areas)].sum(axis=1)
    assert incident[is_inside].max() < 1e-4 * incident[~is_inside].max()


def test_no_light_passes_under_a_box_that_stands_on_a_wider_deck():
    panels = box(0.049) | {"-z": plate([0, 0, -0.049], size=(0.3, 0.3))}
    faces = {"exterior": GREY, "+z/back": BLACK}
    case = in_orbit(panels, faces) | {"radiation": {"rays": 100_000, "tiles": 10}}
    assert sum(fc.run(case).summary["faces"]["+z/back"]["mean_incident_W_m2"].values()) < 0.01


def test_a_panel_shades_the_one_behind_it():
    panels = {"shade": plate([0.05, 0, 0.03]), "deck": plate([0, 0, 0])}
    case = in_orbit(panels, {"exterior": BLACK, "deck/front": BLACK})
    case["orbit"] = {"altitude": 500e3, "beta": "90 deg", "attitude": "sun"}
    sun = fc.run(case).summary["faces"]["deck/front"]["mean_incident_W_m2"]["solar"]
    assert sun == pytest.approx(1361 / 2, rel=0.01)


def test_conductivity_patches_and_probes_follow_a_tilted_panel():
    board = METAL | {"conductivity": [20, 50, 0.4]}
    place = {"centre": [1, 2, 3], "normal": [1, 1, 1], "x_axis": [1, -1, 0], "material": board}
    case = {
        "panels": {"a": plate(**place), "b": plate([0, 0, 0], "-y", material=board)},
        "faces": {"a/x_min": {"temperature": 300}, "b/back": {"temperature": 300}},
        "patches": {
            "tip": {"face": "a/x_max", "y": [0, SIDE], "power": 0.1},
            "lid": {"face": "b/front", "x": [0, SIDE], "power": 10},
        },
        "probes": {
            "a/near": {"at": [0.025, 0.01, 0]},
            "b/top": {"depth": 0},
            "mid": {"at": [1, 2, 3]},
        },
    }
    found = {name: each["max_K"] - 300 for name, each in fc.run(case).summary["probes"].items()}
    along, through = 0.1 * SIDE / (20 * SIDE * WALL), 10 * WALL / (0.4 * SIDE**2)
    assert found == pytest.approx({"a/near": along / 4, "mid": along / 2, "b/top": through})


def test_a_link_carries_a_panels_power_to_its_neighbour():
    solid = METAL | {"conductivity": 1e6}
    panels = {
        "hot": plate([0, 0, 0], material=solid, power=2, mass=0.3),
        "fin": plate([SIDE, 0, 0], material=solid),
    }
    case = {"panels": panels, "faces": {"fin/front": BLACK}, "environment": {"space": 0}}
    case["links"] = {"strap": {"between": ["hot/x_max", "fin/x_min"], "conductance": 0.25}}
    found, fin = fc.run(case).summary, (2 / SIGMA / SIDE**2) ** 0.25
    assert found["panels"]["fin"]["max_K"] == pytest.approx(fin, abs=0.01)
    assert found["panels"]["hot"]["min_K"] == pytest.approx(fin + 8, abs=0.01)
    assert found["energy"]["flows"]["regions"]["hot"]["power_W"] == pytest.approx(2)
    facts = describe(fc.load_case(case))
    assert facts["mass"].startswith("0.354 kg") and "only through links" in facts["joints"]


def test_a_seam_passes_heat_where_it_arises():
    """Both plates carry 100 K along the seam. A fitting at one temperature would short them."""
    ends = {"y_min": {"temperature": 300}, "y_max": {"temperature": 400}}
    case = {
        "panels": {"a": plate([0, 0, 0]), "b": plate([SIDE, 0, 0])},
        "faces": {f"{name}/{edge}": held for name in "ab" for edge, held in ends.items()},
        "links": {"seam": {"between": ["a/x_max", "b/x_min"], "conductance": 100}},
        "probes": {"a/p": {"at": [SIDE, 0.025, 0]}},
        "mesh": {"cells": [2, 2]},
    }
    found = fc.run(case).summary
    assert found["probes"]["a/p"]["max_K"] == pytest.approx(325)
    assert found["links"]["seam"]["mean_W"] == pytest.approx(0, abs=1e-6)


def coated(centre, normal):
    panel = plate(centre, normal, (0.04, 0.03))
    coat = {"name": "coat", "material": CERAMIC, "thickness": 2e-4}
    return panel | {"layers": [coat, *panel["layers"]]}


def test_each_panel_has_the_stress_that_it_would_have_alone():
    hot, cold = {"temperature": 350}, {"temperature": 250}
    stress = {"stress_free_temperature": 300, "buckling": False}
    clamp, bond = {"fix": ["x", "y", "z"]}, {"contact_resistance": 1e-4}
    shared = {"mesh": {"cells": [3, 3], "per_layer": 1}, "model": "3d"}
    case = shared | {
        "panels": {"a": coated([0, 0, 0], "+z"), "b": coated([1, 0, 0], "+x")},
        "faces": {"a/back": hot, "b/back": cold, "b/front": {"power": 20}},
        "interfaces": {"bond": {"between": ["b/coat", "b/base"]} | bond},
        "stress": stress | {"supports": [{"face": "b/x_min"} | clamp]},
        "limits": {"margin": {"b/base": 100}, "warp": 1.0},
    }
    single = {key: case["panels"]["b"][key] for key in ("size", "layers")}
    alone = fc.run(
        shared
        | {"panel": single, "faces": {"back": cold, "front": {"power": 20}}}
        | {"interfaces": {"bond": {"between": ["coat", "base"]} | bond}}
        | {"stress": stress | {"supports": [{"face": "x_min"} | clamp]}}
    )
    found, expected = fc.run(case).summary, alone.summary["stress"]
    for key in ("peak_von_mises_Pa", "interior_min_Pa", "margin"):
        own = found["stress"]["layers"]["b/base"][key]
        assert own == pytest.approx(expected["layers"]["base"][key], rel=1e-6)
    assert found["stress"]["panels"]["b"]["warp_m"] == pytest.approx(expected["warp_m"])
    assert found["stress"]["layers"]["a/coat"]["interior_min_Pa"] > 0
    assert found["stress"]["layers"]["b/coat"]["peak_at_m"][0] == pytest.approx(1.001, abs=2e-4)
    assert found["failure"]["interfaces"]["bond"] == pytest.approx(
        alone.summary["failure"]["interfaces"]["bond"]
    )
    checks = found["limits"]["checks"]
    assert checks["warp"]["passed"] and not checks["margin.b/base"]["passed"]

    outcome = solve(fc.load_case(case))
    whole = fields(outcome)
    frame, own = whole.frame(0), alone.fields.frame(0)
    here, there = whole.cells[whole.cell_layer >= 2], alone.fields.cells
    # The panel's own x, y and z are the body's y, z and x.
    for name, order in (("displacement", [1, 2, 0]), ("stress", [1, 2, 0, 4, 5, 3])):
        scale = np.abs(own[name]).max()
        assert frame[name][here][..., order] == pytest.approx(own[name][there], abs=1e-6 * scale)
    assert frame["heat_flux"][here][..., 0] == pytest.approx(-20 / (0.04 * 0.03))


def test_scenarios_sweeps_and_saved_cases_reach_into_panels(tmp_path):
    case = fc.Case(
        panels={"a": PlacedPanel(**plate([0, 0, 0], "-x", power=1.0))},
        faces={"a/front": fc.Face(convection={"coefficient": 10, "temperature": 300})},
        scenarios={"low": {}, "high": {"panels.a.power": 2.0}},
    )
    assert fc.load_case(case.save(tmp_path / "case.yaml")).panels == case.panels
    worst = fc.run(case).summary["panels"]["a"]
    assert [worst["min_K"], worst["max_K"]] == pytest.approx([310, 320], abs=0.01)
    swept = fc.sweep(case, {"faces.a/front.convection.coefficient": [10, 20]}).to_dataframe()
    assert list(swept["temperature.max_K"]) == pytest.approx([320, 310], abs=0.01)


def test_joints_warn_of_what_they_do_not_do():
    panels = {"deck": plate([0, 0, 0]), "wall": plate([0, 0, 0.051], "+x")}
    case = {"panels": panels, "faces": {"exterior": GREY}}
    assert "none joins 'deck' and 'wall'" in warnings_of(case)
    case["links"] = {"foot": {"between": ["deck/front", "wall/y_min"], "conductance": 0}}
    assert not warnings_of(case)
    assert "joint between panels carries no load" in warnings_of(
        case | {"stress": {"stress_free_temperature": 300}}
    )
    panels["wall"] |= {"normal": [1, 1, 0]}
    assert "cells of 'deck' do not follow its joint with 'wall'" in warnings_of(case)


TWO = {"a": plate([0, 0, 0]), "b": plate([0, 0, 1])}
STRESS = {"stress_free_temperature": 300}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"faces": {"front": GREY}}, "name its panel too"),
        ({"faces": {"a/frnt": GREY}}, "did you mean 'a/front'"),
        ({"faces": {"a/front": GREY}}, r"panels\.b.*cannot give off heat"),
        ({"model": "1d"}, "1d cannot represent panels"),
        ({"panel": {"size": [1, 1], "layers": TWO["a"]["layers"]}}, "takes the place of 'panel'"),
        ({"panels": {"a/b": TWO["a"]}}, "write '_'"),
        ({"panels": TWO | {"b": plate([0, 0, 0.001])}}, "lies in 'a'"),
        ({"panels": {"a": plate([0, 0, 0], x_axis="+z")}}, "does not lie in the panel's plane"),
        ({"panels": {"a": plate([0, 0, 0], [1, 1, 1])}}, "'x_axis' is missing"),
        ({"patches": {"p": {"face": "a/back", "x": [-0.05, 0.05]}}}, "outside the panel"),
        ({"patches": {"p": {"face": "a/back", "diameter": 0.01}}}, "square of the same area"),
        ({"probes": {"p": {"depth": 0}}}, "as in 'a/p'"),
        ({"probes": {"p": {"at": [0, 0, 0.5]}}}, "outside the body"),
        (
            {"links": {"l": {"between": ["a", "b/back"], "conductance": 1}}},
            "no node, face or patch",
        ),
        ({"interfaces": {"i": {"between": ["a/base", "b/base"]}}}, "different panels"),
        ({"limits": {"mass_per_area": 5}}, "belongs to a single panel"),
        (
            {"stress": STRESS | {"supports": [{"at": [0, 0, 0], "fix": ["z"]}]}},
            "which of the panels",
        ),
        (
            {
                "stress": STRESS
                | {
                    "supports": [
                        {"face": "a/x_min", "fix": ["x"]},
                        {"face": "b/x_min", "fix": ["x"]},
                        {"face": "b/x_min", "move": {"x": 1e-3}},
                    ]
                }
            },
            r"stress\.supports\[2\]",
        ),
    ],
)
def test_mistakes_are_named(change, message):
    with pytest.raises(fc.InputError, match=f"(?s){message}"), collect_warnings():
        mesh_case(fc.load_case({"panels": TWO, "faces": {"exterior": GREY}} | change))
