"""Solving alike bodies together, on finer steps each time, until each meets its tolerance."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.thermal.collocation.equations import Equations
from fem_coat.thermal.collocation.slabs import SlabStack, array_shapes
from fem_coat.thermal.collocation.steps import Steps
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.signals import nudge
from fem_coat.thermal.solution import Solution

_MOST_PASSES = 25
# What Newton's method may leave, in tolerances. SciPy's Radau method allows as much.
_NEWTON_TOLERANCE = 0.03
# Entries in the maps from step to step.
_MOST_ENTRIES = 3.3e6  # for one body; beyond this, marching is leaner
_STACK_ENTRIES = 1e5  # for one stack; beyond this, it falls out of the processor's cache


class Cycle(NamedTuple):
    """A problem whose periodic state is wanted."""

    problem: Problem
    period: float
    tolerance: float


@dataclass
class _Refinement:
    cycle: Cycle
    steps: Steps
    stages: Floats | None = None  # from the pass before
    solution: Solution | None = None

    @property
    def entries(self) -> int:
        return len(self.steps.after_jump) * self.cycle.problem.body.size**2


def collocate(cycles: Sequence[Cycle]) -> list[Solution | None]:
    """Each one's periodic state, or None where this method does not suit it."""
    _keep_freed_memory()
    first: dict[Hashable, Steps] = {}
    refinements: list[_Refinement | None] = []
    for cycle in cycles:
        problem, period, _ = cycle
        if not _suits(problem):
            refinements.append(None)
            continue
        events = tuple((s.period, s.jumps.tobytes(), s.kinks.tobytes()) for s in problem.signals)
        if (period, events) not in first:
            first[period, events] = Steps.first(problem.signals, period)
        refinements.append(_Refinement(cycle, first[period, events]))
    unfinished = [each for each in refinements if each]
    for _ in range(_MOST_PASSES):
        unfinished = [each for stack in _stacks(unfinished) for each in _solve_and_refine(stack)]
    return [each.solution if each else None for each in refinements]


def _keep_freed_memory() -> None:
    """Each stack would otherwise fetch its arrays' pages from the system anew.

    glibc keeps freed memory up to twice the largest block that it has freed; see mallopt(3).
    """
    np.empty(2**24, dtype=np.uint8)


def _suits(problem: Problem) -> bool:
    # Collocation cannot carry a prescribed temperature across a jump.
    smooth = not any(len(each.signal.jumps) for each in problem.prescribed)
    linear = problem.has_exact_slope and not problem.heaters
    return problem.body.mesh.is_dense and linear and smooth


def _stacks(refinements: list[_Refinement]) -> Iterator[list[_Refinement]]:
    """Those that can be solved together. One with too many or too short steps is given up."""
    alike = defaultdict(list)
    for each in refinements:
        edges = each.steps.edges
        shortest = (edges[1:] - edges[:-1]).min()
        if each.entries <= _MOST_ENTRIES and shortest >= 10 * nudge(edges[-1]):
            alike[array_shapes(each.cycle.problem), len(edges)].append(each)
    for group in alike.values():
        stacks = min(len(group), 1 + int(len(group) * group[0].entries / _STACK_ENTRIES))
        yield from (group[index::stacks] for index in range(stacks))


def _solve_and_refine(stack: list[_Refinement]) -> list[_Refinement]:
    """Solve on the present steps. Returns those that need finer ones."""
    edges = np.array([each.steps.edges for each in stack])
    stages = None if stack[0].stages is None else np.array([each.stages for each in stack])
    tolerances = np.array([each.cycle.tolerance for each in stack])
    try:
        equations = Equations(SlabStack([each.cycle.problem for each in stack]), edges, stages)
        converged = equations.solve(_NEWTON_TOLERANCE * tolerances)
        excess = equations.errors() / (0.5 * tolerances[:, None])
    except np.linalg.LinAlgError:  # one body must not spoil the others
        if len(stack) == 1:
            return []
        return [each for one in stack for each in _solve_and_refine([one])]
    accurate = excess.max(axis=1) <= 1
    done, rough = np.flatnonzero(converged & accurate), np.flatnonzero(converged & ~accurate)
    if len(done):
        solutions = equations.solutions(done, tolerances[done])
        for index, solution in zip(done.tolist(), solutions, strict=True):
            stack[index].solution = solution
    for index in rough.tolist():
        refinement = stack[index]
        refinement.steps, parents = refinement.steps.refined(excess[index])
        refinement.stages = equations.stages_on(index, refinement.steps.edges, parents)
    return [stack[index] for index in rough]
