"""A plate at one temperature under a thermostat, whose cycle is a chain of exponentials."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import fem_coat
from fem_coat.errors import collect_warnings
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.panel import line_mesh
from fem_coat.thermal import settling
from fem_coat.thermal.body import Medium, ThermalBody
from fem_coat.thermal.conditions import Convective, surface_load
from fem_coat.thermal.periodic import solve_periodic
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.signals import constant, history
from fem_coat.thermal.thermostats import SwitchedHeater

TAU, SINK, HALF = 2000.0, 200.0, 300.0  # it loses 1 W/K, so each watt is worth a kelvin


def settled(flux, *heaters):
    mesh = line_mesh((1, 1), [np.array([0, 1e-3])], ["plate"])
    body, front = ThermalBody(mesh, [Medium((1e4,) * 3, TAU / 1e-3)]), mesh.faces["front"]
    wave = history(HALF * np.array([0, 1, 1, 2]), np.array([flux, flux, 0, 0]), repeat=True)
    face, even = FacetSet(mesh, front), np.full(body.size, 1 / body.size)
    conditions = [surface_load(face, wave), Convective(face, 1, constant(SINK))]
    conditions += [SwitchedHeater("heater", watts * even, even, *ends) for watts, *ends in heaters]
    with collect_warnings() as warned:
        return solve_periodic(Problem(body, conditions), 2 * HALF, 0.01), warned


def exact_range(flux, *heaters):
    """The coldest and the hottest of the last 40 in 300 periods, from switch to switch."""
    watts, low, high = np.array(heaters, dtype=float).T
    kelvin, on, turns = SINK + flux / 2, np.zeros(len(heaters), bool), []
    for half, load in enumerate([flux, 0] * 300):
        left = HALF
        while left:
            limit, aims = SINK + load + watts @ on, np.where(on, high, low)
            ratios = (kelvin - limit) / (aims - limit)
            waits = np.where(ratios > 1, TAU * np.log(np.maximum(ratios, 1)), np.inf)
            waits[np.where(on, kelvin >= high, kelvin <= low)] = 0
            step = min(left, waits.min())
            on[waits.argmin()] ^= step < left
            kelvin, left = limit + (kelvin - limit) * np.exp(-step / TAU), left - step
            turns += [kelvin] * (half >= 520)
    return min(turns), max(turns)


@pytest.mark.parametrize(
    "heaters", [[(5, 298, 306)], [(5, 298, 306), (3, 298.2, 306.2)], [(5, 298, 306), (5, 10, 20)]]
)
def test_a_slow_plate_settles_on_the_cycle_that_repeats(heaters):
    solution, warned = settled(200, *heaters)
    found = solution.temperatures.min(), solution.temperatures.max()
    assert found == approx(exact_range(200, *heaters), abs=0.01)
    assert not warned and solution.times[-1] == approx(2 * HALF)


def test_heaters_that_never_switch_are_constant_loads():
    heaters = (5, 350, 360), (3, 10, 20)
    solution, _ = settled(200, *heaters)
    found = solution.temperatures.min(), solution.temperatures.max()
    assert found == approx(exact_range(200, *heaters), abs=0.01)
    assert [each.time_on(2 * HALF) for each in solution.switchings] == [2 * HALF, 0]


@pytest.mark.parametrize("high", [262, 275])
def test_a_thermostat_at_its_own_pace_is_followed_until_its_duty_is_known(high):
    solution, warned = settled(0, (150, 250, high))
    on, off = TAU * np.log(100 / (350 - high)), TAU * np.log((high - SINK) / 50)
    (switching,) = solution.switchings
    assert (solution.temperatures.min(), solution.temperatures.max()) == approx(
        (250, high), abs=0.01
    )
    assert len(switching.times) >= 6
    assert switching.times[2:] - switching.times[:-2] == approx(on + off, rel=1e-3)
    duty = switching.time_on(solution.times[-1]) / solution.times[-1]
    assert duty == approx(on / (on + off), rel=0.02)
    assert not any("duty may be" in text for text in warned)


@pytest.mark.parametrize(
    ("last", "complete"), [((251, 259), True), ((250, 260.1), False), ((249.9, 260), False)]
)
def test_an_envelope_that_grows_at_either_end_is_not_complete(last, complete):
    ranges = [(250, 260), (252, 258), (253, 257), last]
    periods = [SimpleNamespace(temperatures=np.array(each), switchings=()) for each in ranges]
    assert settling._envelope_is_complete(periods, 0.01) == complete


def test_the_mean_of_a_ramp_is_its_middle_however_it_is_sampled():
    times = np.array([0, 10, 50, 200.0])
    ramp = SimpleNamespace(times=times, temperatures=300 + times[:, None])
    assert settling._time_mean(ramp) == approx(400)


def test_a_slabs_longest_time_constant_is_that_of_its_first_mode():
    mesh = line_mesh((1, 1), [np.linspace(0, 0.1, 9)], ["slab"])
    biot = 1.4 * np.tan(1.4)  # so that the first root of μ tan μ = Bi is 1.4
    cooled = Convective(FacetSet(mesh, mesh.faces["front"]), biot / 0.1, constant(SINK))
    problem = Problem(ThermalBody(mesh, [Medium((1, 1, 1), 1e6)]), [cooled])
    found = settling._longest_time_constant(problem, np.full(problem.body.size, SINK))
    assert found == approx(1e6 * 0.1**2 / 1.4**2, rel=0.01)


def tank(joules_a_kelvin, **more):
    metal = {"density": 2700, "specific_heat": 900, "conductivity": 167}
    heater = {"power": 20, "on_below": 288, "off_above": 293}
    return {
        "panel": {
            "size": [0.5, 0.5],
            "layers": [{"name": "a", "material": metal, "thickness": 2e-3}],
        },
        "faces": {"front": {"convection": {"coefficient": 4, "temperature": 200}}},
        "thermal": {"analysis": "periodic", "period": 6000},
        "nodes": {"tank": {"heat_capacity": joules_a_kelvin, "heater": heater}, **more},
        "links": {
            name: {"between": [name, "back"], "conductance": 0.1} for name in ("tank", *more)
        },
    }


@pytest.mark.filterwarnings("ignore:the heaters' cycle does not repeat")
@pytest.mark.parametrize("joules_a_kelvin", [2e5, 6e5])
def test_a_heavy_tank_is_followed_through_its_whole_cycle(joules_a_kelvin):
    found = fem_coat.run(tank(joules_a_kelvin)).summary
    node = found["nodes"]["tank"]
    assert (node["min_K"], node["max_K"]) == approx((288, 293), abs=0.01)
    # It loses 1/11 W/K to 200 K, and would reach 420 K with the heater on.
    on, off = np.log((420 - 288) / (420 - 293)), np.log(93 / 88)
    assert found["heaters"]["tank"]["duty_cycle"] == approx(on / (on + off), rel=0.02)
    assert not any("growing" in text for text in found["warnings"])


@pytest.mark.filterwarnings("ignore:the heaters' cycle does not repeat")
def test_a_heavy_node_beside_a_quick_thermostat_is_not_waited_for():
    found = fem_coat.run(tank(5e3, mass={"heat_capacity": 1e6})).summary
    assert found["nodes"]["mass"]["max_K"] == approx(200 + 90.5 / 11, abs=0.05)
