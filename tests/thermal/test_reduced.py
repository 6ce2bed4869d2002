"""The reduced basis, beside closed forms and the plain method at a tight tolerance."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from fem_coat import load_case
from fem_coat.preprocessing import discretise
from fem_coat.progress import silent
from fem_coat.thermal import periodic, transient
from fem_coat.thermal.reduced import ReducedMarch, UnsuitedError, basis, reduced_period
from fem_coat.thermal.reduced.exponential import Propagator, TimeGrid
from fem_coat.thermal.reduced.jumps import follow_jumps
from fem_coat.thermal.settling import settle
from fem_coat.thermal.steady import solve_steady
from fem_coat.thermal.transient import March


def table(kelvins, values):
    return {"temperature": [f"{each} K" for each in kelvins], "value": values}


TOLERANCE, TIGHT = 0.05, 0.002
MATERIALS = {
    "metal": {"density": 2700, "specific_heat": 900, "conductivity": 150},
    "gold": {"density": 19300, "specific_heat": 130, "conductivity": 315},
    "plastic": {"density": 1400, "specific_heat": 1100, "conductivity": 0.2},
    "tabled": {
        "density": 4400,
        "specific_heat": table([100, 300, 800], [250, 540, 700]),
        "conductivity": table([100, 290, 800], [3, 8, 9]),
    },
    "peaked": {
        "density": 1400,
        "specific_heat": table([297, 300, 303], [900, 1500, 900]),
        "conductivity": 20,
    },
    "wax": {
        "density": 800,
        "specific_heat": table([297, 300, 303], [2000, 70_000, 2000]),
        "conductivity": 20,
    },
}
BLACK = {"surface": {"absorptance": 0.8, "emittance": 0.8}}
GREY = {"surface": {"absorptance": 0.2, "emittance": 0.3}}
ORBIT = {"altitude": "550 km", "beta": "30 deg", "attitude": "zenith"}
PLATE = [("metal", "2 mm")]


def pulses(peak, duty_cycle, **more):
    return {"power": {"peak": peak, "standby": "0 W", "duty_cycle": duty_cycle, **more}}


def from_uniform(kelvin, seconds):
    thermal = {"initial_temperature": f"{kelvin} K", "duration": f"{seconds} s"}
    return {"orbit": None, "thermal": {"analysis": "transient", **thermal}}


@pytest.fixture
def build(tmp_path):
    def build(layers, patch, **sections):
        stack = [
            {"name": f"layer{index}", "material": material, "thickness": thickness}
            for index, (material, thickness) in enumerate(layers)
        ]
        place = {"face": "back", "x": ["0 mm", "30 mm"], "y": ["0 mm", "30 mm"]}
        case = {
            "materials": {material: MATERIALS[material] for material, _ in layers},
            "panel": {"size": ["90 mm", "60 mm"], "layers": stack},
            "mesh": {"cells": [3, 2]},
            "faces": {"front": BLACK, "back": GREY},
            "patches": {"box": place | patch} if patch else None,
            "orbit": ORBIT,
        }
        stated = {key: value for key, value in (case | sections).items() if value}
        (tmp_path / "case.yaml").write_text(json.dumps(stated))
        return discretise(load_case(tmp_path / "case.yaml"))

    return build


def assert_plain_march_agrees(found, problem):
    """At every node, and at the times of both, so that the sampling is judged too."""
    on = np.array([each.starts_on for each in found.switchings], dtype=bool)
    plain = March(problem, found.times[-1], TIGHT).run(found.temperatures[0], lambda _: None, on)
    times = np.union1d(found.times, plain.times)
    one, other = (
        np.array([np.interp(times, each.times, node) for node in each.temperatures.T])
        for each in (found, plain)
    )
    assert np.abs(one - other).max() < TOLERANCE
    assert (found.energy.gained, found.energy.lost) == approx(
        (plain.energy.gained, plain.energy.lost), rel=1e-3
    )
    assert found.reactions == approx(plain.reactions, rel=1e-3)
    assert found.energy.imbalance < 2e-4
    return plain


CELLS = {"efficiency": 0.29, "coverage": 0.8, "temperature_coefficient": "-0.003 /K"}
RADIATING_BOX = {
    "nodes": {"radio": {"heat_capacity": "30 J/K", **pulses("3 W", 0.5)}},
    "links": {"gap": {"between": ["radio", "back"], "radiative_area": "30 cm^2"}},
}
HELD = {"front": BLACK, "x_max": {"temperature": "290 K"}}
PERIODIC = {
    "two held edges": (
        PLATE,
        pulses("8 W", 0.2),
        {"faces": HELD | {"y_max": {"temperature": "280 K"}}},
    ),
    "a film of 1 µm": ([("gold", "1 um"), ("plastic", "0.1 mm"), *PLATE], pulses("8 W", 0.2), {}),
    "a strong patch on plastic": ([("plastic", "2 mm")], pulses("3 W", 0.3), {}),
    "a short pulse": ([*PLATE, ("plastic", "0.2 mm")], pulses("50 W", 1e-4), {}),
    "a foil": ([("plastic", "25 um")], {"power": "0.1 W"}, {}),
    "a radiative link": (PLATE, {"power": "1 W"}, RADIATING_BOX),
    "property tables": ([("tabled", "2 mm")], pulses("4 W", 0.3), RADIATING_BOX),
    "cells": (PLATE, {"power": "1 W"}, {"faces": {"front": BLACK | {"cells": CELLS}}}),
    "a radiative link in 1-D": (PLATE, None, RADIATING_BOX | {"model": "1d", "mesh": None}),
}


@pytest.mark.parametrize("name", PERIODIC)
def test_a_period_is_one_that_the_plain_method_repeats(build, name):
    layers, patch, sections = PERIODIC[name]
    model = build(layers, patch, **sections)
    found = reduced_period(model.problem, model.timing.span, TOLERANCE)
    assert found.temperatures[-1] == approx(found.temperatures[0], abs=1e-6)
    assert_plain_march_agrees(found, model.problem)


WATER = {"front": {"convection": {"coefficient": 500, "temperature": "300 K"}}}
TRANSIENT = {
    "cooling far below the start": (PLATE, {"power": "1 W"}, from_uniform(850, 50_000)),
    "warming from 4 K": (PLATE, {"power": "20 W"}, from_uniform(4, 3000)),
    "no way out for heat": (PLATE, {"power": "3 W"}, from_uniform(300, 1000) | {"faces": None}),
    "tables from far away": ([("tabled", "2 mm")], {"power": "1 W"}, from_uniform(700, 5000)),
    "a peak in a table": ([("peaked", "2 mm")], {"power": "1 W"}, from_uniform(350, 1000)),
    "a held edge": (
        [("tabled", "2 mm")],
        {"power": "1 W"},
        from_uniform(290, 900) | {"faces": HELD},
    ),
    "a quench": (
        [("plastic", "3 mm")],
        pulses("3 W", 0.3, period="100 s"),
        from_uniform(350, 120) | {"faces": WATER},
    ),
}


@pytest.mark.parametrize("name", TRANSIENT)
def test_a_transient_follows_the_plain_method(build, name):
    layers, patch, sections = TRANSIENT[name]
    model = build(layers, patch, **sections)
    start = np.full(model.problem.body.size, model.case.thermal.initial_temperature)
    found = ReducedMarch(model.problem, model.timing.span, TOLERANCE).run(start, lambda _: None)
    assert_plain_march_agrees(found, model.problem)


def test_thermostats_switch_when_they_do_in_the_plain_method(build):
    heater = {"power": "5 W", "on_below": "270 K", "off_above": "285 K"}
    model = build(PLATE, {"heater": heater, "heat_capacity": "20 J/K"})
    found = settle(
        ReducedMarch(model.problem, model.timing.span, TOLERANCE),
        solve_steady(model.problem),
        silent,
    )
    plain = assert_plain_march_agrees(found, model.problem)
    assert len(found.switchings[0].times) >= 4
    assert found.switchings[0].times == approx(plain.switchings[0].times, abs=0.5)


def test_moving_shadows_and_an_enclosure_follow_the_plain_method(request):
    model = discretise(load_case(request.config.rootpath / "cases/cubesat.yaml"))
    start = np.full(model.problem.body.size, 280.0)
    found = ReducedMarch(model.problem, 1400.0, TOLERANCE).run(start, lambda _: None)
    assert_plain_march_agrees(found, model.problem)


def test_a_grown_basis_has_the_modes_of_the_symmetric_part_of_a_radiative_link(build):
    problem = build(PLATE, {"power": "1 W"}, **RADIATING_BOX).problem
    steady = solve_steady(problem).temperatures[0]
    grown = basis.ReducedBasis(problem, steady, 0.0)
    grown.coordinates(steady + np.eye(len(steady))[-1])  # the box alone warms
    losses = grown.modes.T @ sum(grown.losses(grown.modes))
    assert abs(losses - losses.T).max() > 0.01
    assert (losses + losses.T) / 2 == approx(np.eye(2), abs=1e-3)


def test_a_radiative_link_to_a_foil_needs_about_the_modes_of_a_conductive_one(build):
    counts = []
    for link in ({"radiative_area": "30 cm^2"}, {"conductance": "0.02 W/K"}):
        links = {"gap": {"between": ["radio", "back"], **link}}
        box = RADIATING_BOX | {"mesh": {"cells": [9, 6]}, "links": links}
        problem = build([("plastic", "50 um")], {"power": "0.1 W"}, **box).problem
        modes = basis.ReducedBasis(problem, solve_steady(problem).temperatures[0], 0.0)
        follow_jumps(modes, problem.supply(None)[0], 360.0, TOLERANCE)
        counts.append(len(modes.rates))
    assert counts[0] < 1.3 * counts[1]


def test_what_is_declined_goes_to_the_plain_method(build, monkeypatch):
    model = build(PLATE, pulses("8 W", 0.2))
    problem, span = model.problem, model.timing.span
    fast = periodic.solve_periodic(problem, span, TOLERANCE)
    monkeypatch.setattr(basis, "_MOST_COLUMNS", 2)
    with pytest.raises(UnsuitedError):
        reduced_period(problem, span, TOLERANCE)
    for plain in (
        periodic.solve_periodic(problem, span, TOLERANCE),
        transient.solve_transient(problem, fast.temperatures[0], span, TOLERANCE),
    ):
        assert plain.steps > 2 * fast.steps
        assert plain.temperatures.max() == approx(fast.temperatures.max(), abs=TOLERANCE)


@pytest.mark.parametrize(
    ("material", "more", "words"), [("wax", {}, "melting"), ("metal", {"faces": HELD}, "jumps")]
)
def test_melting_and_a_shock_are_declined(build, material, more, words):
    model = build([(material, "2 mm")], {"power": "1 W"}, **from_uniform(310, 1000), **more)
    start = np.full(model.problem.body.size, 310.0)
    with pytest.raises(UnsuitedError, match=words):
        ReducedMarch(model.problem, model.timing.span, TOLERANCE).run(start, lambda _: None)


def test_a_fault_in_the_reduced_method_is_not_hidden(build, monkeypatch):
    model = build(PLATE, pulses("8 W", 0.2))
    monkeypatch.setattr(basis.ReducedBasis, "errors", lambda self, *_: self.misspelt)
    with pytest.raises(AttributeError, match="misspelt"):
        periodic.solve_periodic(model.problem, model.timing.span, TOLERANCE)


@pytest.mark.parametrize("rate", [1e-9, 0.03, 0.2, 5.0, 300.0])
def test_a_mode_follows_a_cubic_exactly(rate):
    cubic = np.polynomial.Polynomial([1, -2, 0.7, 0.3])
    grid = TimeGrid(np.array([0, 0.5, 2, 3]), np.array([True, False, True]), 1e-12)
    propagator, forcing = Propagator(grid, np.array([rate])), cubic(grid.times)[:, None]
    assert grid.slopes(forcing)[..., 0] == approx(cubic.deriv()(grid.times[grid.rows]))
    assert grid.integrals(forcing, 1.3).sum() == approx(cubic.integ()(1.3))
    forcing = forcing[grid.rows]

    def exact(time, start):
        ages = min(time, 40 / rate)
        forced = quad(lambda age: np.exp(-rate * age) * cubic(time - age), 0, ages)[0]
        return start * np.exp(-rate * time) + forced

    states, times = propagator.solve(forcing, np.array([2.0])), np.array([0.01, 1.3, 3.0])
    found = propagator.between(forcing, states, times)[:, 0]
    assert found == approx([exact(time, 2.0) for time in times], rel=1e-9)
    start = propagator.solve(forcing, None)[0, 0]
    assert exact(3.0, start) == approx(start, rel=1e-9)
