"""Cracks beside the edges, holes and supports of a 3-D body."""

import itertools
import math
from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx

import fem_coat as fc

DATA = Path(__file__).parents[1] / "stress/data"
MODULUS, POISSON, MISFIT = 70e9, 0.25, 20e-6  # the coat and its base differ only in expansion
SOLID = {"youngs_modulus": "70 GPa", "poisson_ratio": POISSON, "conductivity": "150 W/m/K"}
MATERIALS = {
    "coat": SOLID | {"expansion": "5e-6 /K", "fracture_toughness": "20 J/m^2"},
    "base": SOLID | {"expansion": "25e-6 /K", "yield_strength": "2 GPa"},
}
SIDES = {"left": "-x", "right": "+x", "near": "-y", "far": "+y"}
CLAMP = {"face": "left", "fix": ["x", "y", "z"]}
CORNERS = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))]


def bricks(folder, x, y, z, layers, shape=lambda *point: point):
    """The `mesh` key for a grid in mm, with a name for each layer of cells along z."""
    points = np.array([shape(*point) for point in itertools.product(x, y, z)], dtype=float)
    points, number = np.unique(points.round(9) + 0.0, axis=0, return_inverse=True)
    number = number.reshape(len(x), len(y), len(z))
    first = np.array(list(np.ndindex(len(x) - 1, len(y) - 1, len(z) - 1)))
    cells = number[tuple((first[:, None] + CORNERS).transpose(2, 0, 1))]
    names = np.array(layers)[first[:, 2]]
    sets = {name: [np.flatnonzero(names == name)] for name in dict.fromkeys(layers)}
    meshio.Mesh(points, [("hexahedron", cells)], cell_sets=sets).write(folder / "grid.inp")
    return {"file": str(folder / "grid.inp"), "unit": "mm", "regions": {x: x for x in sets}}


def bar(folder, size, cells, z, layers):
    x, y = (np.linspace(0, side, count + 1) for side, count in zip(size, cells, strict=True))
    faces = {name: {"normal": normal} for name, normal in SIDES.items()}
    return bricks(folder, x, y, z, layers) | {"faces": faces}


def findings(case, changes=None):
    loaded = fc.load_case(DATA / f"{case}.yaml", changes or {}) if isinstance(case, str) else case
    return {(x["mode"], x["where"]): x for x in fc.run(loaded).summary["verdict"]["findings"]}


def heated(mesh, change, supports="free", **keys):
    stress = {"stress_free_temperature": "300 K", "supports": supports}
    stress |= {} if change is None else {"temperature": f"{300 + change} K"}
    return findings({"materials": MATERIALS, "mesh": mesh, "stress": stress} | keys)


def stored(stress, thickness, modulus=MODULUS, poisson=POISSON):
    """σ² h / Ē. A channel crack releases 1.976 times that, and a flat debond half of it."""
    return stress**2 * thickness * (1 - poisson**2) / modulus


@pytest.mark.parametrize(
    "changes",
    [{}, {"panel.layers.film.thickness": "0.2 um"}, {"stress.temperature": "-100 degC"}],
)
def test_an_edge_does_not_crack_the_glass_beneath_a_film(changes):
    """A slight net load there would be borne by the film alone, once the glass had cracked."""
    solid, laminate = (
        findings("metallised_glass_3d", changes | {"model": model})["channel", "base"]
        for model in ("3d", "1d")
    )
    assert solid["demand"] == approx(laminate["demand"], rel=0.02)
    assert solid["state"] == "passes"


def test_a_real_load_on_the_glass_is_kept():
    pull = [{"face": "x_min", "fix": ["x"]}, {"face": "x_max", "move": {"x": "1 um"}}]
    changes = {"stress.supports": pull, "stress.temperature": "20 degC"}
    edge_crack = stored(63e9 / 30e3, 3e-3, 63e9, 0.2) * 1.976  # if a half-space held it together
    assert findings("metallised_glass_3d", changes)["channel", "base"]["demand"] > edge_crack


def test_a_thin_coat_is_judged_at_its_hot_edge_on_coarse_cells(tmp_path):
    mesh = bar(tmp_path, (60, 12), (4, 2), [0, 2, 2.005], ["base", "coat"])
    faces = {"near": {"temperature": "300 K"}, "far": {"temperature": "400 K"}}
    expected = 1.976 * stored(MODULUS / (1 - POISSON) * MISFIT * 100, 5e-6)
    found = heated(mesh, None, faces=faces)["channel", "coat"]
    assert found["demand"] == approx(expected, rel=0.08)


@pytest.mark.parametrize(("share", "state"), [(0.86, "open"), (1.17, "passes")])
def test_a_meshed_cantilever_is_not_passed_short_of_its_root(tmp_path, share, state):
    """The same beam as a panel gives G = 146 J/m² at the root, by a beam's stress."""
    mesh = bar(tmp_path, (30, 12), (8, 3), range(5), ["base", "base", "coat", "coat"])
    coat = {"youngs_modulus": "80 GPa", "poisson_ratio": 0.23, "expansion": "8e-6 /K"}
    coat["fracture_toughness"] = f"{146 * share} J/m^2"
    held = [CLAMP, {"face": "right", "move": {"z": "-0.1 mm"}}]
    materials = {"coat": coat, "base": {"base": "aluminium-7075-t6"}}
    assert heated(mesh, 0, held, materials=materials)["channel", "coat"]["state"] == state


def test_a_free_edge_leaves_a_narrow_margin_standing(tmp_path):
    mesh = bar(tmp_path, (30, 30), (5, 5), [0, 2, 4, 4.1], ["base", "base", "coat"])
    energy = heated(mesh, 50)["channel", "coat"]["demand"]
    coat = MATERIALS["coat"] | {"fracture_toughness": f"{1.02 * energy} J/m^2"}
    found = heated(mesh, 50, materials=MATERIALS | {"coat": coat})
    assert found["channel", "coat"]["state"] == "passes"


def test_a_debond_is_not_passed_short_of_a_bolt():
    """By Lamé, the radial strain at a clamped bore is twice the plate's free strain."""
    radial = -(2 * 24e-6 - 8e-6) * 50
    stress = 81.4e9 / (1 - 0.23**2) * (radial + 0.23 * 8e-6 * 50)
    toughness = f"{0.95 * stored(stress, 0.15e-3, 81.4e9, 0.23) / 2} J/m^2"
    bond = {"interfaces": {"bond": {"between": ["coating", "plate"], "toughness": toughness}}}
    case = fc.load_case(Path(__file__).parents[2] / "cases/panel_with_holes.yaml", bond)
    assert findings(case)["debond", "bond"]["state"] != "passes"


def test_a_channel_is_judged_as_near_to_a_hole_as_it_has_room():
    """Kirsch's stress along the rim, two thicknesses from it."""
    ratio = (3 / 3.08) ** 2
    expected = 1.976 * stored(88e6 * (1 + ratio / 2 + 1.5 * ratio**2), 40e-6, 80e9, 0.23)
    found = findings("hole_pulled", {"mesh.coatings.coat.thickness": "40 um"})
    assert found["channel", "coat"]["demand"] == approx(expected, rel=0.15)


def test_a_coat_in_the_bore_does_not_lengthen_the_life_at_a_hole():
    coat = {"face": "all_round", "material": "ceramic", "thickness": "3 um"}
    faces = {"all_round": {"except": ["left", "right"]}}
    found = findings("hole_metal_coated", {"mesh.faces": faces, "mesh.coatings": {"coat": coat}})
    bare = findings("hole_metal_coated", {"mesh.coatings": None})
    assert found["fatigue", "metal"]["allowable"] == approx(
        bare["fatigue", "metal"]["allowable"], rel=0.15
    )


@pytest.mark.parametrize(
    ("radii", "layers", "change"),
    [([9, 12, 12.02], ["base", "coat"], -80), ([8.98, 9, 12], ["coat", "base"], 80)],
)
def test_a_coat_on_a_tube_sheds_its_hoop_stress(tmp_path, radii, layers, change):
    def tube(length, angle, radius):
        return radius * math.cos(angle), radius * math.sin(angle), -length

    mesh = bricks(tmp_path, [0, 10, 20], np.linspace(0, 2 * np.pi, 21), radii, layers, tube)
    stress = MODULUS / (1 - POISSON) * MISFIT * change
    found = next(x for (mode, _), x in heated(mesh, change).items() if mode == "debond")
    assert found["demand"] == approx(stress**2 * 20e-6 * (1 - POISSON) / MODULUS, rel=0.06)


@pytest.mark.parametrize(("change", "state"), [(-40, "open"), (-1, "passes")])
def test_a_block_that_is_held_by_its_coating_has_no_steady_debond(tmp_path, change, state):
    """At 40 K, the clamp leaves E (α ΔT)² w = 420 J/m² within reach, and at 1 K only 0.26."""
    mesh = bricks(
        tmp_path, [0, 2, 4, 6], [0, 2, 4, 6], [0, 0.02, 2, 6, 20], ["coat"] + 3 * ["base"]
    )
    mesh["faces"] = {"foot": {"normal": "-z"}}
    bond = {"bond": {"between": ["coat", "base"], "toughness": "20 J/m^2"}}
    found = heated(mesh, change, [CLAMP | {"face": "foot"}], interfaces=bond)
    assert found["debond", "bond"]["state"] == state


@pytest.mark.parametrize(
    ("sides", "radii", "share", "state"),
    [
        (16, [2, 30], 0.85, "open"),
        (16, [2, 4, 10, 30], 0.85, "open"),
        (16, [2, 4, 10, 30], 2, "passes"),
        (8, [2, 4, 10, 30], 0.85, "open"),
    ],
)
def test_a_channel_at_a_coarse_hole_is_not_passed_short_of_kirsch(
    tmp_path, sides, radii, share, state
):
    """A thin coat at the rim of a small hole bears three times the far stress."""

    def plate(radius, angle, z):
        cos, sin = math.cos(angle), math.sin(angle)
        radius /= max(abs(cos), abs(sin)) if radius == 30 else 1
        return radius * cos, radius * sin, z

    angles = np.linspace(0, 2 * np.pi, sides + 1)
    mesh = bricks(tmp_path, radii, angles, [0, 1, 1.02], ["base", "coat"], plate)
    mesh["faces"] = {x: {"normal": SIDES[x]} for x in ("left", "right")}
    pull = [{"face": "left", "fix": ["x"]}, {"face": "right", "move": {"x": "0.06 mm"}}]
    kirsch = 1.976 * stored(3 * MODULUS * 1e-3, 20e-6)
    coat = MATERIALS["coat"] | {"fracture_toughness": f"{share * kirsch} J/m^2"}
    found = heated(mesh, 0, pull, materials=MATERIALS | {"coat": coat})
    assert found["channel", "coat"]["state"] == state


@pytest.mark.needs("gmsh")
def test_a_film_beneath_a_clamp_is_not_passed_on_coarse_cells():
    """Cells a third the size give a tension of 36 MPa."""
    film = {"materials": {"film": {"base": "polyimide", "tensile_strength": "35 MPa"}}}
    film["mesh.coatings.film.material"] = "film"
    case = fc.load_case(Path(__file__).parents[2] / "cases/lug.yaml", film)
    assert findings(case)["max_principal", "film"]["state"] == "open"


def test_a_soft_part_in_series_is_not_left_out_of_what_a_crack_releases(tmp_path):
    """Once the glass has parted, the whole bar gives up σ u / 2 = 88 J/m²."""
    mesh = bar(tmp_path, (40, 10), (4, 1), [0, 1, 1.005], ["coat", "base"])
    grid = meshio.read(mesh["file"])
    is_soft = grid.points[grid.cells[0].data, 0].mean(axis=1) > 30
    grid.cell_sets = {name: [x[~is_soft[x]]] for name, (x,) in grid.cell_sets.items()}
    grid.cell_sets["soft"], mesh["regions"]["soft"] = [np.flatnonzero(is_soft)], "soft"
    grid.write(mesh["file"])
    materials = MATERIALS | {"soft": MATERIALS["base"] | {"youngs_modulus": "0.5 GPa"}}
    materials = {name: each | {"poisson_ratio": 0} for name, each in materials.items()}
    pull = [CLAMP, {"face": "right", "move": {"x": "60 um"}}]
    assert heated(mesh, 0, pull, materials=materials)["channel", "coat"]["state"] == "open"


@pytest.mark.parametrize(("share", "state"), [(0.8, "open"), (1.3, "passes")])
def test_a_small_tile_on_a_soft_glue_is_not_passed_as_an_endless_one(share, state):
    """By shear lag, halving a stiff tile releases k ε² L³ / 32 h from a glue of stiffness k."""
    energy = 1e6 / 2.9 / 1e-4 * (5e-6 * 150) ** 2 * 0.03**3 / (32 * 1e-4)
    coat = MATERIALS["coat"] | {"poisson_ratio": 0, "fracture_toughness": f"{share * energy} J/m^2"}
    glue = MATERIALS["base"] | {"youngs_modulus": "1 MPa", "poisson_ratio": 0.45}
    layers = [{"name": x, "material": x, "thickness": "0.1 mm"} for x in ("coat", "glue")]
    stress = {"stress_free_temperature": "300 K", "temperature": "150 K"}
    case = {
        "model": "3d",
        "materials": {"coat": coat, "glue": glue},
        "panel": {"size": ["30 mm", "30 mm"], "layers": layers},
        "stress": stress | {"supports": [CLAMP | {"face": "back"}]},
    }
    assert findings(case)["channel", "coat"]["state"] == state
