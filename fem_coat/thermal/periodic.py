"""The state that repeats every period, found directly and not by waiting for it."""

from contextlib import suppress

from fem_coat.progress import Progress, silent
from fem_coat.thermal.collocation import Cycle, collocate
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.reduced import ReducedMarch, UnsuitedError, is_reducible, reduced_period
from fem_coat.thermal.settling import settle
from fem_coat.thermal.shooting import shoot
from fem_coat.thermal.solution import Solution
from fem_coat.thermal.steady import solve_steady


def solve_periodic(
    problem: Problem, period: float, tolerance: float, progress: Progress = silent
) -> Solution:
    """By the fastest method that suits the problem, to within `tolerance` kelvin."""
    if problem.heaters:
        if problem.body.mesh.dimension == 3 and is_reducible(problem):
            with suppress(UnsuitedError):
                return settle(problem, period, tolerance, progress, ReducedMarch)
        return settle(problem, period, tolerance, progress)
    if solution := collocate([Cycle(problem, period, tolerance)])[0]:
        return solution
    if is_reducible(problem):
        with suppress(UnsuitedError):
            return reduced_period(problem, period, tolerance, progress)
    return shoot(problem, solve_steady(problem).temperatures[0], period, tolerance, progress)
