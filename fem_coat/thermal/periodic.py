"""The state that repeats every period, found directly and not by waiting for it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from fem_coat.progress import Progress, silent
from fem_coat.thermal.collocation import Cycle, collocate
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.reduced import ReducedMarch, UnsuitedError, is_reducible, reduced_period
from fem_coat.thermal.settling import settle
from fem_coat.thermal.shooting import shoot
from fem_coat.thermal.solution import Solution
from fem_coat.thermal.steady import solve_steady
from fem_coat.thermal.thermostats import Thermostats
from fem_coat.thermal.transient import March


def solve_periodic(
    problem: Problem, period: float, tolerance: float, progress: Progress = silent
) -> Solution:
    """By the fastest method that suits the problem, to within `tolerance` kelvin."""
    if problem.heaters:
        return _with_thermostats(problem, period, tolerance, progress)
    if solution := collocate([Cycle(problem, period, tolerance)])[0]:
        return solution
    if is_reducible(problem):
        with suppress(UnsuitedError):
            return reduced_period(problem, period, tolerance, progress)
    return shoot(problem, solve_steady(problem).temperatures[0], period, tolerance, progress)


def _with_thermostats(
    problem: Problem, period: float, tolerance: float, progress: Progress
) -> Solution:
    """Heaters that never switch are constant loads. If any does switch, its cycle must settle."""
    start = solve_steady(problem, tolerance)
    if np.isin(start.duties, (0, 1)).all():
        on = start.duties == 1
        found = solve_periodic(problem.without_thermostats(on), period, tolerance, progress)
        thermostats = Thermostats(problem.heaters, on, period)
        if (thermostats.overshoots(found.temperatures @ thermostats.sensors.T) < 0).all():
            return replace(found, switchings=thermostats.switchings())
        start = replace(start, temperatures=np.array(found.temperatures[:1]))
    if problem.body.mesh.dimension == 3 and is_reducible(problem):
        with suppress(UnsuitedError):
            return settle(ReducedMarch(problem, period, tolerance), start, progress)
    return settle(March(problem, period, tolerance), start, progress)
