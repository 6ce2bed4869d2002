"""A free panel that a plate guides, against the same cells following their own path."""

from importlib import import_module

import numpy as np
import pytest

import fem_coat as fc
from fem_coat.geometry.disc import disc_mesh
from fem_coat.linalg import conjugate_gradients
from fem_coat.simulation import stages
from fem_coat.stress import Solid, analyse_stress
from fem_coat.stress.laminate.plate.path import follow
from fem_coat.stress.laminate.plate.uneven import UnevenPlate
from fem_coat.stress.section import CrossSection
from fem_coat.stress.solid.nonlinear import analysis, newton, path
from fem_coat.stress.solution import Theory

T0, SIZE, THICKNESS, EXPANSION = 293.15, (0.06, 0.04), 4e-4, 2e-5
SHEET = Solid.isotropic(3e9, 0.3, EXPANSION, T0)


def plate_of(mesh, free):
    """Under one load, whose e₀ and κ₀ are `free(x, y)`; and its state."""

    def free_at(places):
        return np.array(np.broadcast_arrays(places[0], *free(*places)))[1:, :, None]

    plate = UnevenPlate(CrossSection(mesh, [SHEET]), free_at, np.ones((1, 1)))
    return plate, follow(plate, plate.loads)[0]


def test_a_plate_rolls_into_an_arc(panel):
    """Von Kármán's parabola would rise by 0.5 radii, and keep its length."""
    radius = SIZE[0] / 2
    plate, state = plate_of(
        panel([THICKNESS], size=SIZE), lambda x, y: (0, 0, 0, THICKNESS / radius, 0, 0)
    )
    found = plate.shapes_at(np.array([[0, radius], [0, 0]]))(state, plate.loads)
    moved = found.displacement[:, 0, 1] - found.displacement[:, 0, 0]
    assert moved / radius == pytest.approx([np.sin(1) - 1, 0, np.cos(1) - 1], abs=1e-4)
    assert found.normals[:, 0, 1] == pytest.approx([np.sin(1), 0, np.cos(1)], abs=1e-4)


def test_a_disc_that_is_hot_in_the_middle_becomes_a_sphere():
    """The strain −κ² r² / 4 is that of a sphere, so one that bends alike is free of stress."""
    radius, curvature = 0.03, 3.0
    mesh = disc_mesh(np.array([radius / 2, radius]), 2, [np.array([0, THICKNESS])], ["sheet"])

    def free(x, y):
        swell = -(curvature**2) * (x * x + y * y) / 4
        return swell, swell, 0, THICKNESS * curvature, THICKNESS * curvature, 0

    plate, state = plate_of(mesh, free)
    places = radius * np.array([[0, 1, 0, -0.6], [0, 0, 1, 0.8]])
    heights = plate.shapes_at(places)(state, plate.loads).displacement[2, 0]
    assert heights[0] - heights[1:] == pytest.approx(curvature * radius**2 / 2, rel=0.005)


@pytest.fixture
def history(panel):
    """Solves a sheet that curls one way and then the other, while a spot on it warms."""
    mesh = panel([THICKNESS], (8, 6), SIZE)
    x, y, z = mesh.points.T
    spot, share = np.exp(-((x - 0.02) ** 2 + (y - 0.015) ** 2) / 0.015**2), np.linspace(0, 1, 25)
    bending = (z - THICKNESS / 2) / EXPANSION * np.cos(2.2 * share)[:, None] * 4
    kelvins = T0 + bending + 25 * np.outer(share, spot)
    return lambda rows=slice(None): analyse_stress(
        mesh, [SHEET], kelvins[rows], averaging_length=3e-3, theory=Theory()
    )


def figures(solution, time):
    return [solution.warp_history[time], solution.layers[0].von_mises.history[time]]


def test_every_time_is_blended_from_a_few(history, monkeypatch):
    guided = history()
    assert guided.deflection == "large" and guided.stress_modes().stress.shape[2] <= 10
    monkeypatch.setattr(analysis, "_guided", lambda *arguments: None)
    greatest = np.array([guided.warp, guided.layers[0].von_mises.value])
    for time in (4, 22):
        miss = np.subtract(figures(guided, time), figures(history([time]), 0))
        assert np.abs(miss / greatest).max() < 0.01


def test_a_panel_that_strays_from_its_guide_follows_its_own_path(history, monkeypatch):
    monkeypatch.setattr(path, "_ASTRAY", 1e-4)
    found = history([0, 2, 4])
    assert (found.stress_modes().amplitudes >= 0).all()
    monkeypatch.undo()
    assert figures(found, 2) == pytest.approx(figures(history([4]), 0), rel=1e-3)


def test_a_panel_that_hardly_turns_keeps_its_guide(panel, monkeypatch):
    """A hot spot turns it more in its own plane, which the plate leaves out, than across it."""
    mesh = panel([THICKNESS], (8, 6), SIZE)
    x, y, z = mesh.points.T
    spot = np.exp(-((x - 0.02) ** 2 + (y - 0.015) ** 2) / 0.015**2)
    kelvins = T0 + 0.01 * z / EXPANSION + np.outer([10, 25, 40], spot)

    def solved():
        return analyse_stress(mesh, [SHEET], kelvins, averaging_length=3e-3, theory=Theory())

    with monkeypatch.context() as patch:
        patch.setattr(analysis, "_guided", lambda *arguments: None)
        followed = solved()
    monkeypatch.delattr(analysis, "follow_path")
    guided = solved()
    assert guided.deflection == "large"
    assert figures(guided, 2) == pytest.approx(figures(followed, 2), rel=0.01)


def test_a_brief_hot_spot_is_not_lost_in_the_blend(panel):
    radius, around = 1e-4, np.array([-4, -1, 1, 4])
    lines = [np.r_[0, side / 2 + radius * around, side] for side in SIZE]
    mesh = panel([2e-5, THICKNESS], lines, SIZE)
    solids = [Solid.isotropic(70e9, 0.3, each, T0) for each in (5e-6, 23e-6)]
    spot = np.exp(-((mesh.points[:, :2] - np.array(SIZE) / 2) ** 2).sum(axis=1) / radius**2)
    kelvins = T0 + np.array([[250], [240], [220]]) + np.outer([0, 40, 0], spot)
    whole, alone = (
        analyse_stress(mesh, solids, rows, averaging_length=1e-3, theory=Theory())
        for rows in (kelvins, kelvins[[1]])
    )
    assert whole.deflection == "large"
    assert figures(whole, 1) == pytest.approx(figures(alone, 0), rel=0.01)
    assert whole.interfaces[0].shear.value == pytest.approx(alone.interfaces[0].shear.value, 0.01)


def test_a_few_times_span_a_curve():
    share = np.linspace(-1, 1, 200)
    responses = np.column_stack([share, share**2, share**3 / 2, share + 1])
    solved, weights, error = path.spanning_times(responses, 0 * responses, [77])
    assert len(solved) == 4 and solved[:2] == [199, 77] and error < 1e-12
    assert weights @ responses[solved] == pytest.approx(responses)
    assert weights.sum(axis=1) == pytest.approx(1)


def test_conjugate_gradients_refuse_an_indefinite_matrix():
    side, stiffness = np.ones(40), np.linspace(1, 3, 40)
    found = conjugate_gradients(lambda x: stiffness * x, np.array, side, 1e-8, 30)
    assert found == pytest.approx(1 / stiffness)
    stiffness[7] = -1e-3
    assert conjugate_gradients(lambda x: stiffness * x, np.array, side, 1e-3, 100) is None


def test_an_old_factor_does_not_vouch_for_a_buckled_strip(panel, solve, monkeypatch):
    """The flat state is in equilibrium at twice Euler's load too, but is not stable."""
    monkeypatch.setattr(newton, "_NEAR", np.inf)
    mesh, euler = panel([1e-3], (24, 1), (0.2, 0.01)), np.pi**2 * 1e-6 / (3 * 0.2**2)
    beam = Solid.isotropic(70e9, 0.0, EXPANSION, T0)
    held = dict.fromkeys(("x_min", "x_max"), (0, 0, 0))
    found = solve(mesh, [beam], T0 + 2 * euler / EXPANSION, held, theory=Theory())
    assert found.warp == pytest.approx(2 * 0.2 / np.pi * np.sqrt(euler), rel=0.01)


def foil_case(**more):
    coat = {"name": "coat", "material": "aluminium-6061-t6", "thickness": "5 um"}
    base = {"name": "base", "material": "polyimide", "thickness": "0.3 mm"}
    return {
        "model": "3d",
        "panel": {"size": ["30 mm", "20 mm"], "layers": [coat, base]},
        "thermal": {"analysis": "steady"},
        "faces": {"front": {"surface": {"absorptance": 0.5, "emittance": 0.8}}},
        "stress": {"stress_free_temperature": "420 K", "averaging_length": "8 mm"},
    } | more


@pytest.mark.parametrize(("most", "solves"), [("900 K", 2), ("100 K", 0)])
def test_only_a_run_that_could_pass_is_solved_hotter_and_colder(monkeypatch, most, solves):
    shifts, summary = [], import_module("fem_coat.simulation.summary")
    monkeypatch.setattr(summary, "shifted", lambda outcome, by: shifts.append(by) or outcome)
    case = foil_case(
        nodes={"box": {"heat_capacity": "1 J/K", "power": "0.1 W"}},
        links={"foot": {"between": ["box", "back"], "conductance": "1 W/K"}},
        limits={"margin": 0, "temperature": {"max": most}},
    )
    found = fc.run(case).summary
    assert found["stress"]["deflection"] == "large" and len(shifts) == solves
    check = found["limits"]["checks"]["margin.coat"]
    assert check["passed"] if solves else "the link 'foot'" in check["not_judged"]


def test_a_stage_at_even_temperature_is_solved_once_on_fewer_cells(monkeypatch):
    cells = []

    def counted(mesh, *given, **options):
        cells.append(len(mesh.cells))
        return analyse_stress(mesh, *given, **options)

    monkeypatch.setattr(stages, "analyse_stress", counted)
    spans = {"x": ["10 mm", "20 mm"], "y": ["5 mm", "15 mm"]}
    case = foil_case(patches={"spot": {"face": "back", "power": "0.02 W"} | spans})
    case["stress"]["deflection"] = "small"
    case["panel"]["layers"][0]["deposited_at"] = "400 K"
    case["panel"]["layers"].append(case["panel"]["layers"][0] | {"name": "under"})
    case["panel"]["layers"][2]["deposited_at"] = "350 K"
    whole = fc.run(case).summary["accuracy"]["cells"]
    assert len(cells) == 1 and cells[0] < whole / 2
