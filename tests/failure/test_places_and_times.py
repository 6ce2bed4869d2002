"""The worst place and time are found, wherever and whenever they are."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import fem_coat as fc

DATA = Path(__file__).parents[1] / "stress/data"
needs_gmsh = pytest.mark.needs("gmsh")
EXPANSION = 23.6e-6  # 1/K, of aluminium-6061-t6


def summary(name, changes=None):
    return fc.run(fc.load_case(DATA / f"{name}.yaml", changes or {})).summary


def findings(found):
    return {(x["mode"], x["where"]): x for x in found["verdict"]["findings"]}


def on_a_half_space(modulus, poisson, misfit, thickness):
    """Beuth's channel crack in a thin film, with no elastic mismatch."""
    return 1.976 * (modulus / (1 - poisson) * misfit) ** 2 * thickness * (1 - poisson**2) / modulus


@needs_gmsh
@pytest.mark.parametrize(("name", "heating"), [("rib", 120), ("wedge", 80)])
def test_a_film_is_judged_on_a_rib_and_on_a_wedge(name, heating):
    film = summary(name)["failure"]["layers"]["film"]
    expected = on_a_half_space(70e9, 0.25, (EXPANSION - 5e-6) * heating, 25e-6)
    assert film["channel_J_m2"] == approx(expected, rel=0.12)


def test_a_tie_elsewhere_loses_no_coat():
    coat = summary("tied_boss")["failure"]["layers"]["coat"]
    expected = on_a_half_space(80e9, 0.23, (EXPANSION - 8e-6) * 80, 30e-6)
    assert coat["channel_J_m2"] == approx(expected, rel=0.1)


def test_a_hole_triples_the_stress_in_its_coat():
    """Kirsch's factor, on the strain of 0.11 % that the supports give."""
    found = summary("hole_pulled")
    assert found["stress"]["layers"]["coat"]["peak_principal_Pa"] == approx(3 * 88e6, rel=0.1)
    assert findings(found)["max_principal", "coat"]["state"] == "fails"


def test_a_thin_coat_does_not_lengthen_the_life_at_a_hole():
    changes = ({}, {"mesh.coatings": None})
    coated, bare = (summary("hole_metal_coated", x)["failure"]["layers"]["metal"] for x in changes)
    assert coated["cycles_to_failure"] == approx(bare["cycles_to_failure"], rel=0.1)


def test_an_edge_sets_no_verdict():
    found = summary("metallised_glass_3d")
    assert found["verdict"]["state"] == "passes"
    # Its edge would give 20 J/m², and laminate theory gives 0.03.
    assert found["failure"]["layers"]["base"]["channel_J_m2"] < 0.03


@pytest.mark.parametrize(("toughness", "state"), [(125, "open"), (170, "passes")])
def test_a_thick_coat_is_not_passed_short_of_a_cantilevers_root(toughness, state):
    """A beam's stress gives G = 146 J/m² at the root, and 110 J/m² two thicknesses from it."""
    coat = {"youngs_modulus": "80 GPa", "poisson_ratio": 0.23, "expansion": "8e-6 /K"}
    coat["fracture_toughness"] = f"{toughness} J/m^2"
    layers = [
        {"name": "coat", "material": coat, "thickness": "2 mm"},
        {"name": "base", "material": "aluminium-7075-t6", "thickness": "2 mm"},
    ]
    held = [{"face": "x_min", "fix": ["x", "y", "z"]}, {"face": "x_max", "move": {"z": "-0.1 mm"}}]
    stress = {"stress_free_temperature": "300 K", "temperature": "300 K", "supports": held}
    case = {"panel": {"size": ["30 mm", "12 mm"], "layers": layers}, "stress": stress}
    assert findings(fc.run(case).summary)["channel", "coat"]["state"] == state


def test_a_toughness_judges_the_edge_in_place_of_a_strength():
    weak = {"interfaces.bond.bond_strength": "0.2 MPa"}
    assert findings(summary("metallised_glass_3d", weak))["shear", "bond"]["state"] == "passes"
    alone = summary("metallised_glass_3d", weak | {"interfaces.bond.toughness": None})
    assert findings(alone)["shear", "bond"]["state"] != "passes"


def test_a_little_large_deflection_leaves_a_yielding_stack_judged():
    found = findings(summary("yield_100"))
    assert (
        found["max_principal", "coat"]["state"] == found["von_mises", "base"]["state"] == "passes"
    )
    exacting = {"limits.margin": found["max_principal", "coat"]["margin"] - 0.01}
    assert findings(summary("yield_100", exacting))["max_principal", "coat"]["state"] == "open"


@pytest.mark.parametrize("model", ["1d", "3d"])
def test_a_film_is_judged_while_its_paint_is_cured(model):
    elastic = {  # as the closed form takes it
        "materials.metal": {"base": "aluminium-6061-t6", "yield_strength": "2 GPa"},
        "panel.layers.base.material": "metal",
    }
    found = summary("cure_cracks_film", {"model": model} | elastic)
    held = 80e9 / (1 - 0.22) * (EXPANSION - 5e-6) * 160  # the base gives way by 3 %
    assert findings(found)["max_principal", "film"]["demand"] == approx(0.97 * held, rel=0.03)
    bare = on_a_half_space(80e9, 0.22, 0.97 * (EXPANSION - 5e-6) * 160, 20e-6)
    assert found["failure"]["layers"]["film"]["channel_J_m2"] == approx(bare, rel=0.05)


def test_a_residual_stress_is_judged_where_it_is_left():
    changes = {
        "panel.layers.film.residual_stress": "200 MPa",
        "model": "1d",
    }
    found = findings(summary("metallised_glass_3d", changes))
    given_way = 4 * (76 / 0.63 * 5e-6) / (63 / 0.8 * 3e-3)  # by stretching and bowing the glass
    assert found["von_mises", "film"]["demand"] == approx(200e6 * (1 - given_way), rel=0.002)


@pytest.mark.parametrize("model", ["1d", "3d"])
@pytest.mark.parametrize("listed", [["-20 degC", "125 degC", "20 degC"], "125 degC"])
def test_a_peak_on_the_way_is_found(model, listed):
    found = summary("list_skips_peak", {"model": model, "stress.temperature": listed})
    assert found["failure"]["interfaces"]["bond"]["debond_J_m2"] == approx(11.4, rel=0.1)


def test_the_history_keeps_one_row_for_each_listed_temperature():
    history = fc.run(DATA / "list_skips_peak.yaml").history
    assert {len(history[name]) for name in history} == {3}


@pytest.mark.parametrize("seed", range(2))
def test_points_along_a_path_change_nothing_with_tables(seed):
    rng = np.random.default_rng(seed)

    def table(typical, spread, unit):
        values = typical * spread ** rng.uniform(-1, 1, 4)
        kelvins = ["150 K", "260 K", "340 K", "460 K"]
        return {"temperature": kelvins, "value": [f"{x} {unit}" for x in values]}

    law = {"rate": "1e-9 m", "at": "20 J/m^2", "exponent": 3, "length": "5 mm"}
    changes = {
        "materials.epoxy.youngs_modulus": table(2, 8, "GPa"),
        "materials.epoxy.expansion": table(2e-5, 3, "/K") | {"kind": "instantaneous"},
        "materials.epoxy.yield_strength": table(40, 3, "MPa"),
        "interfaces.bond.toughness": "500 J/m^2",
        "interfaces.bond.crack_growth": law,
        "stress.cycles": 1000,
    }
    few, many = (
        findings(summary("list_skips_peak", changes | {"stress.temperature": path}))
        for path in ([f"{x} K" for x in np.linspace(160, 450, n)] for n in (2, 59))
    )
    for key, finding in many.items():
        ours, theirs = (1 + (x["margin"] or math.inf) for x in (few[key], finding))
        assert ours == approx(theirs, rel=0.02), key
