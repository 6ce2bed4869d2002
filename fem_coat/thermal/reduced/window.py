"""The reduced solution over a window of time, at all of its times together.

From a guess of z, g is evaluated at every time, and the modes are integrated exactly to give a
better z. This is waveform relaxation, and Anderson's mixing speeds it up. Between its passes, steps
are cut and the basis is enriched, until all three errors are within their shares of the tolerance.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.thermal.anderson import anderson_mix
from fem_coat.thermal.reduced.basis import ReducedBasis, UnsuitedError
from fem_coat.thermal.reduced.exponential import WEIGHTS, Propagator, TimeGrid
from fem_coat.thermal.reduced.sources import Inputs

# Shares of the tolerance. They need not add up to one, since the estimates err on the safe side.
_BASIS_SHARE, _STEP_SHARE, _ITERATION_SHARE = 0.5, 0.3, 0.05
_MOST_ROUNDS, _MOST_PASSES = 60, 30
_ANDERSON_DEPTH = 6
_FEW_TIMES, _LEAST_BLOCK = 24, 40  # times in a quick check, and in each block of a full one
_TIMES_AT_ONCE = 1000
_TELLING = 0.02  # a step's error shows once it is this share of a pass's change
_FURTHEST_DEPARTURE = 1.6  # a ratio of a temperature to its reference
_IMBALANCE = 1e-4  # of the heat that flows, which a step's quadrature may miss
_MOST_VALUES = 2e7  # that a window may keep
_COARSE, _RUNAWAY = 1.0, 1e4  # changes in one pass, K


class DivergedError(UnsuitedError):
    """The iteration does not converge on a window of this length."""


class Window:
    """A first guess over `grid`, which `solve` brings within the `tolerance`, K.

    `start` is z at the first edge, or None for a whole period. The heaters keep their `duties`.
    """

    def __init__(
        self,
        basis: ReducedBasis,
        grid: TimeGrid,
        start: Floats | None,
        duties: Any,
        tolerance: float,
    ) -> None:
        self.basis, self._start, self._duties, self.tolerance = basis, start, duties, tolerance
        self._known: tuple[Floats, Inputs] | None = None
        self._use(grid)
        if start is None:
            remainder = basis.remainder(np.zeros((1, len(basis.rates))), basis.sources.mean(1))
        else:
            remainder = basis.remainder(start[None], self._inputs.at([0]))
        self._integrate(remainder.forcing, np.zeros_like(self._driving))

    def _use(self, grid: TimeGrid) -> None:
        basis = self.basis
        kept = basis.sources.shapes.shape[1] + (2 * _ANDERSON_DEPTH + 10) * len(basis.rates)
        if len(grid.times) * kept > _MOST_VALUES:
            raise DivergedError("the window has too many steps")
        self.grid, self._propagator = grid, Propagator(grid, basis.rates)
        self._inputs = basis.sources.over(grid.load_times, self._duties, self._known)
        self._known, self._driving = (grid.load_times, self._inputs), basis.driving(self._inputs)

    def _integrate(self, forcing: Floats, stored: Floats) -> None:
        self._storing = self.grid.slopes(stored)
        self._forcing = (self._driving + forcing)[self.grid.rows] - self._storing
        self.states = self._propagator.solve(self._forcing, self._start)

    def at(self, times: Floats) -> Floats:
        """z at any times in the window."""
        blocks = np.array_split(times, len(times) // _TIMES_AT_ONCE + 1)
        return np.concatenate(
            [self._propagator.between(self._forcing, self.states, each) for each in blocks]
        )

    def amounts(self, until: float) -> Floats:
        """The joules that each condition has brought in by then, as (steps, conditions).

        The held temperatures come last.
        """
        held = self.basis.reactions(self.states, self._warming(), self._inputs)
        return self.grid.integrals(np.hstack([self._flows, held]), until)

    def regrid(self, grid: TimeGrid) -> None:
        """Go on from the present solution on other steps. `solve` must follow."""
        states = self.at(grid.times)
        self._use(grid)
        self.states = states

    def solve(self, report: Callable[[float], None] = lambda _: None) -> None:
        """Raises `UnsuitedError` if the tolerance cannot be met. `report` hears of its progress."""
        basis, final = self.basis, _ITERATION_SHARE * self.tolerance
        # While the basis is still poor, there is no use in iterating to the end.
        goal = final if basis.is_proven else np.inf
        for number in range(_MOST_ROUNDS):
            report(number / (number + 3))
            change = self._relax(goal)
            if change is None:
                continue
            final = _ITERATION_SHARE * self.tolerance * basis.damping(self._glimpse()).min()
            error = self._check_basis(everywhere=change <= final)
            if not error and change <= final:
                basis.is_proven = True
                return
            goal = max(final, min(error, change / 2))
        raise UnsuitedError("the basis does not converge")

    def _relax(self, goal: float) -> float | None:
        """Iterate until a pass changes less than `goal`, and give that change; or cut steps."""
        basis, guess = self.basis, self.states
        results: list[Floats] = []
        changes: list[Floats] = []
        for _ in range(_MOST_PASSES):
            forcing, stored, self._flows = basis.remainder(guess, self._inputs)
            self._integrate(forcing, stored)
            change = float(basis.size_of(self.states - guess).max())
            if not change < _RUNAWAY or (change > _COARSE and self._strays()):
                break
            if self._cut_steps(change):
                return None
            if change <= goal:
                return change
            results = [*results, self.states][-_ANDERSON_DEPTH:]
            changes = [*changes, ((self.states - guess) * basis.peaks).ravel()][-_ANDERSON_DEPTH:]
            guess = anderson_mix(np.array(results), np.array(changes))
        raise DivergedError("the iteration does not converge")

    def _glimpse(self) -> Floats:
        """The temperatures at a few of the times, and at the last."""
        return self.basis.temperatures(self.states[:: -(len(self.states) // _FEW_TIMES + 1)])

    def _strays(self) -> bool:
        """Whether it leads so far from the reference that a shorter window would do better."""
        is_period = self._start is None
        return not is_period and self.basis.departure(self._glimpse()).max() > _FURTHEST_DEPARTURE

    def _cut_steps(self, change: float) -> bool:
        """Whether any step erred by more than its share, and by enough to tell already."""
        grid, by_mode = self.grid, self._propagator.doubts(self._forcing, self._storing)
        doubts = self.basis.size_of(by_mode).max(axis=0)
        self.excess = np.maximum(doubts / (_STEP_SHARE * self.tolerance), self._imbalances())
        worst = self.excess.max()
        if worst <= 1 or worst * _STEP_SHARE * self.tolerance < _TELLING * change:
            return False
        if grid.lengths[self.excess > 1].min() < 100 * grid.inset:
            raise UnsuitedError("the steps have become too short")
        self.regrid(grid.refined(self.excess))
        return True

    def _warming(self) -> Floats:
        """dz/dt at the grid's times."""
        forcing = np.empty_like(self.states)
        forcing[self.grid.rows] = self._forcing
        return forcing - self.basis.rates * self.states

    def _imbalances(self) -> Floats:
        """The heat that each step's quadrature misses, over what it may miss.

        z is exact, but the flows are known only at the nodes, and may change faster than a cubic.
        """
        grid, basis = self.grid, self.basis
        stored = self.states @ basis.contents
        storing = (self._forcing - basis.rates * self.states[grid.rows]) @ basis.contents
        first, last = stored[grid.rows[:, [0, -1]].T]
        missed = grid.lengths * (storing @ WEIGHTS) - (last - first)
        flowed = np.abs(grid.integrals(self._flows, grid.edges[-1])).sum() + 1e-6 * basis.enthalpy
        shares = np.maximum(grid.lengths / grid.lengths.sum(), 0.25)  # few steps miss any
        return np.abs(missed) / (_IMBALANCE * flowed * shares)

    def _check_basis(self, *, everywhere: bool) -> float:
        """Zero if the error is within its share, at a few times or all. If not, enrich."""
        basis, allowed = self.basis, _BASIS_SHARE * self.tolerance
        settled, warming = self.grid.settled(basis.young), self._warming()
        stride = -(-len(settled) // (max(basis.block, _LEAST_BLOCK) if everywhere else _FEW_TIMES))
        # Each block spans the window, so the first is likely to show whatever is lacking.
        for first in range(stride if everywhere else 1):
            rows = settled[first::stride]
            errors = basis.errors(self.states[rows], warming[rows], self._inputs.at(rows))
            if (error := float(np.abs(errors).max())) > allowed:
                to_new = basis.enrich({0.0: errors}, allowed)
                self.states = self.states @ to_new
                self._start = None if self._start is None else self._start @ to_new
                self._use(self.grid)
                return error
        return 0.0
