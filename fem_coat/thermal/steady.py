"""The steady state under time-averaged loads."""

from typing import Any

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import SolverError
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.solution import Energy, Solution
from fem_coat.thermal.thermostats import mean_duties
from fem_coat.units.kinds import ROOM_KELVIN

_MOST_ITERATIONS, _FEEDBACK_ITERATIONS = 200, 30
_NEWTON_TOLERANCE = 1e-7  # K
_MOST_UNDONE = 0.5  # the share of a step that the next may take back
_RUNAWAY_TEMPERATURE = 1e5  # K: far beyond any solid, so the search has run away


def solve_steady(problem: Problem, tolerance: float = _NEWTON_TOLERANCE) -> Solution:
    """A heater that cycles runs at the mean duty that holds its sensor in mid dead band.

    One that is not needed to hold its lower set point never switches on, and one that cannot
    reach its upper set point never switches off. Newton's method ends at a step of `tolerance` K.
    """
    newton = _Newton(problem, tolerance)
    low = np.array([each.on_below for each in problem.heaters])
    high = np.array([each.off_above for each in problem.heaters])
    solution = newton.solve(low)
    if np.isin(solution.duties, (0, 1)).all():
        return solution
    off = solution.duties == 0
    on = newton.solve(np.where(off, -_RUNAWAY_TEMPERATURE, high)).duties == 1
    return newton.solve(
        np.select([off, on], [-_RUNAWAY_TEMPERATURE, _RUNAWAY_TEMPERATURE], (low + high) / 2)
    )


class _Newton:
    """Newton's method, which keeps its factorisation for as long as it converges quickly.

    A law with a steep part, such as an emittance that switches, would throw it from one side of
    the answer to the other for ever. So a step is halved while the next would undo most of it.
    """

    def __init__(self, problem: Problem, tolerance: float) -> None:
        self._problem, self._tolerance = problem, tolerance
        self._duties: Floats = np.zeros(len(problem.heaters))
        guess = np.full((problem.body.size, 1), uniform_balance(problem))
        self._temperature = problem.hold(None, guess)
        self._linearise()

    def solve(self, targets: Floats) -> Solution:
        """The state in which each heater does what it can to hold its sensor at its target."""
        problem, temperature, previous = self._problem, self._temperature, np.inf
        proposed = taken = np.zeros_like(temperature[problem.free])
        for _ in range(_MOST_ITERATIONS):
            supply = problem.supply(None, self._duties)
            heat, flows = problem.balance(supply, temperature)
            step, duties = self._step(heat, targets)
            size = np.abs(step).max(initial=0)
            if size < self._tolerance or (size < 1e3 * _NEWTON_TOLERANCE and size > 0.9 * previous):
                self._require_stable()
                held = problem.reactions(-heat)
                amounts = np.vstack([flows, held])
                energy = Energy.of(amounts, 0.0, np.abs(supply[1]).sum() + self._round_off_scale())
                return Solution(
                    np.zeros(1), temperature.T.copy(), energy, duties=duties, reactions=held[:, 0]
                )
            if np.vdot(step, proposed) < -_MOST_UNDONE * np.vdot(proposed, proposed):
                taken = taken / 2
                temperature[problem.free] -= taken
                continue
            if size > 0.3 * previous:
                self._linearise()
                step, duties = self._step(heat, targets)
            previous, self._duties = size, duties
            proposed, taken = step, limit_newton_step(step, temperature[problem.free])
            temperature[problem.free] += taken
            if not temperature.max() < _RUNAWAY_TEMPERATURE:
                raise SolverError(
                    "the steady solve did not converge: its search passed "
                    f"{_RUNAWAY_TEMPERATURE:,.0f} K without finding a balance of heat; "
                    "thermal.analysis: transient shows where the temperatures go"
                )
        raise SolverError(
            f"the steady solve did not converge in {_MOST_ITERATIONS} steps (still {size:.2g} K "
            "off). This is a limit of the solver; try thermal.analysis: transient"
        )

    def _require_stable(self) -> None:
        """Where warming adds heat, a balance may be one that the body runs away from."""
        problem, state = self._problem, self._temperature
        added: Any = sum(each.conductance(state, None, sign=1) for each in problem.sources)
        if not problem.sources or not abs(added).sum():
            return
        # The power method finds the greatest warming that one kelvin of warming brings about.
        solve, mode, gain = problem.factorize(state).solve, np.zeros_like(state), 1.0
        mode[problem.free] = 1
        for _ in range(_FEEDBACK_ITERATIONS):
            mode[problem.free] = solve((added @ mode)[problem.free] / gain)
            if not (gain := float(np.abs(mode).max())):
                return
        if gain >= 1:
            raise SolverError(
                "there is no stable steady state: as the body warms, a heat term adds "
                f"{gain:.3g} times the heat that it sheds; run a transient to see it run away"
            )

    def _linearise(self) -> None:
        problem = self._problem
        self._solve = problem.linearised(self._temperature)
        self._heater_responses = [
            self._solve(each.watts[problem.free, None]) for each in problem.heaters
        ]

    def _step(self, heat: Floats, targets: Floats) -> tuple[Floats, Floats]:
        """The change of temperature, and the duties that go with it."""
        heaters, free = self._problem.heaters, self._problem.free
        step = self._solve(heat[free])
        if not heaters:
            return step, self._duties
        sensors, effects = (
            np.array([each.sensor for each in heaters]),
            np.hstack(self._heater_responses),
        )
        reach = sensors[:, free] @ effects
        sensed = (sensors @ self._temperature + sensors[:, free] @ step)[:, 0]
        duties = mean_duties(reach, targets - sensed + reach @ self._duties)
        return step + effects @ (duties - self._duties)[:, None], duties

    def _round_off_scale(self) -> float:
        """Watts of which round-off and the last step leave a trace, even if nothing flows."""
        problem, temperature = self._problem, self._temperature
        within = abs(problem.body.conductance(temperature)).sum() * temperature.max()
        outward = sum(each.conductance(temperature).sum() for each in problem.exchanges)
        return float(1e-6 * within + 1e10 * _NEWTON_TOLERANCE * outward)


def limit_newton_step(step: Floats, temperature: Floats) -> Floats:
    """Newton's step, cut where T⁴ would make it wildly overshoot."""
    size = np.abs(temperature)
    return np.minimum(np.maximum(step, -0.5 * size - 10), size + 100)


def uniform_balance(problem: Problem) -> float:
    """A first guess: the prescribed mean, or the uniform temperature that balances the loads."""
    if problem.prescribed:
        return float(np.mean([each.signal.mean for each in problem.prescribed]))
    if problem.sources:  # a user's law need not hold at the wild temperatures that are tried below
        return ROOM_KELVIN
    supplied = problem.supply(None, [0.5] * len(problem.heaters))[1].sum()
    trials = np.geomspace(1, _RUNAWAY_TEMPERATURE, 24)
    uniform = np.ones((problem.body.size, 1)) * trials
    lost = sum((each.loss(uniform).sum(axis=0) for each in problem.exchanges), np.zeros(24))
    lost = lost - sum(each.gain(uniform).sum(axis=0) for each in problem.enclosures)
    tiny = np.finfo(float).tiny
    logs = np.log(np.maximum(lost, tiny))
    return float(np.exp(np.interp(np.log(max(supplied, tiny)), logs, np.log(trials))))
