"""Plies at an angle, lay-ups, strengths by direction and tiles."""

import pickle

import numpy as np
import pytest

import fem_coat
from fem_coat.document import Invalid
from fem_coat.errors import InputError
from fem_coat.model.panel import ply_angles
from fem_coat.stress.materials import PlyStrengths, Solid, orthotropic_stiffness
from fem_coat.thermal.body import Medium

pytestmark = pytest.mark.filterwarnings("ignore")

PLY = {
    "youngs_modulus": [140e9, 10e9, 10e9],
    "poisson_ratio": [0.3, 0.45, 0.3],
    "shear_modulus": [5e9, 3e9, 5e9],
    "expansion": [-0.5e-6, 28e-6, 28e-6],
    "tensile_strength": [1500e6, 50e6, 50e6],
    "conductivity": [40, 1, 0.5],
}
METAL = {"youngs_modulus": 70e9, "poisson_ratio": 0.3, "expansion": 23e-6, "yield_strength": 3e8}
COOLED = {"stress_free_temperature": 450, "temperature": 150, "buckling": False}


def laminate(layup, material=PLY, stress=COOLED, **keys):
    layer = {"name": "ply", "material": "p", "thickness": 2.5e-4, "layup": layup}
    panel = {"size": [0.05, 0.05], "layers": [layer]}
    return fem_coat.Case(materials={"p": material}, panel=panel, stress=stress, **keys)


@pytest.mark.parametrize(
    ("layup", "angles"),
    [
        ("[0/45/-45/90]s", [0, 45, -45, 90, 90, -45, 45, 0]),
        ("[0_2/±22.5]T", [0, 0, 22.5, -22.5]),
        ("[0₂ / +/-45]", [0, 0, 45, -45]),
        ("[0/90]2s", [0, 90, 0, 90, 90, 0, 90, 0]),
        ("[(0/90)2/∓45]", [0, 90, 0, 90, -45, 45]),
    ],
)
def test_a_layup_is_read_as_engineers_write_it(layup, angles):
    assert np.degrees(ply_angles(layup)) == pytest.approx(angles)


@pytest.mark.parametrize(
    "layup", ["0/90", "[0//90]", "[02/90]", "[452]", "[4 5]", "[0_0]", "[0]999"]
)
def test_a_doubtful_layup_is_refused(layup):
    with pytest.raises(Invalid):
        ply_angles(layup)


def test_a_turned_ply_is_stiff_and_strong_along_its_fibres():
    constants = (PLY[key] for key in ("youngs_modulus", "poisson_ratio", "shear_modulus"))
    strengths = PlyStrengths({"tension_x": 1.0, "tension_y": 1.0, "shear_xy": 1.0})
    ply = Solid(
        orthotropic_stiffness(*constants), np.array([1.0, 5, 5]), 0, ply_strengths=strengths
    )
    ply = ply.turned(np.pi / 6)
    pull = np.array([3 / 4, 1 / 4, 0, 3**0.5 / 4, 0, 0])  # along 30° from x toward y
    assert pull @ np.linalg.solve(ply.stiffness, pull) * 140e9 == pytest.approx(1)
    assert pull @ ply.thermal_strain == pytest.approx(1)
    assert ply.ply_strengths.loads(pull) == pytest.approx((1, 0, 0), abs=1e-12)
    slide = np.array([0, 0, 0, 0, 1 / 2, 3**0.5 / 2])  # shear between the fibres and z
    assert slide @ np.linalg.solve(ply.stiffness, slide) * 5e9 == pytest.approx(1)
    fibres = np.array([3**0.5 / 2, 1 / 2, 0])
    tensor = Medium((40, 1, 0.5), angle=np.pi / 6).conductivity_tensor()
    assert tensor @ fibres == pytest.approx(40 * fibres)


@pytest.mark.parametrize(("layup", "across"), [("[0/45/-45/90]s", 76.73e6), ("[30/-30]s", 48.01e6)])
def test_each_ply_is_judged_in_its_own_axes(layup, across):
    summary = fem_coat.run(laminate(layup)).summary
    for ply in summary["stress"]["layers"].values():
        assert ply["criterion"] == "tension_y"
        assert ply["margin"] + 1 == pytest.approx(50e6 / across, rel=2e-4)
    unjudged = {(x["mode"], x["where"]) for x in summary["failure"]["not_judged"]}
    assert {("shear", "ply_1"), ("min_principal", "ply_1"), ("channel", "ply_2")} <= unjudged


def test_twist_is_alike_in_both_models():
    stress = COOLED | {"temperature": 449}
    line, bricks = (
        fem_coat.run(laminate("[0/45]", stress=stress, model=model)).summary["stress"]
        for model in ("1d", "3d")
    )
    assert bricks["warp_m"] == pytest.approx(line["warp_m"], rel=0.01)
    assert bricks["layers"]["ply_1"]["criterion"] == "tension_y"


def test_one_strength_never_passes_a_ply():
    case = laminate("[0/90]s", PLY | {"tensile_strength": 1500e6}, limits={"margin": 0})
    checks = fem_coat.run(case).summary["limits"]["checks"]
    assert checks
    assert not any(check["passed"] for check in checks.values())


def test_a_layup_survives_copying_and_overrides():
    case = pickle.loads(pickle.dumps(laminate("[0/90]s")))
    changed = case.with_overrides({"panel.layers.ply.layup": "[0/90]2s"})
    assert (case.panel.thickness, changed.panel.thickness) == pytest.approx((1e-3, 2e-3))


def test_heat_crosses_a_right_angled_ply_by_its_lesser_conductivity():
    layer = {"material": PLY, "thickness": 1e-3, "angle": "90 deg"}
    faces = {"x_min": {"temperature": 300}, "x_max": {"power": 0.01}}
    case = fem_coat.Case(panel={"size": [0.1, 0.1], "layers": [layer]}, faces=faces)
    assert fem_coat.run(case).summary["temperature"]["max_K"] == pytest.approx(310, abs=0.01)


@pytest.mark.parametrize("model", ["1d", "3d"])
def test_tiles_do_not_bow_a_panel_and_are_not_judged(model):
    cell = {"name": "cell", "material": METAL | {"expansion": 6e-6}, "thickness": 2e-4}
    skin = {"name": "skin", "material": METAL, "thickness": 2e-3}
    panel = {"size": [0.05, 0.05], "layers": [cell | {"tiles": True}, skin]}
    case = fem_coat.Case(panel=panel, stress=COOLED, model=model, limits={"margin": 0})
    summary = fem_coat.run(case).summary
    assert summary["stress"]["warp_m"] < 1e-8
    assert list(summary["stress"]["layers"]) == ["skin"]
    assert not summary["limits"]["passed"]
    with pytest.raises(InputError, match="every layer"):
        fem_coat.Case(panel=panel | {"layers": panel["layers"][:1]}, stress=COOLED)
