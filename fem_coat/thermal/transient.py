"""Marching in time with error control."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from fem_coat.arrays import Floats, Mask
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import SolverError
from fem_coat.progress import Progress, silent
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.reduced import ReducedMarch, UnsuitedError, is_reducible
from fem_coat.thermal.signals import longest_step, nudge, sampling_span, stops
from fem_coat.thermal.solution import ROUGH_ERROR_FACTOR, Energy, Recorder, Solution, sample_counts
from fem_coat.thermal.stepper import NODES, Step, Stepper
from fem_coat.thermal.thermostats import Thermostats

# Errors add up over steps, so each gets this share of the tolerance.
_STEP_SHARE = 0.1
# A step across a skin's quick response to a jump overshoots it, and a symmetric stack's warp too.
_AFTER_JUMP_SHARE = 0.1
# Step lengths come from a ladder with this ratio, so that few factorisations serve them all.
_LADDER_RATIO = 2.0
_SHORTEST_STEP = 1e-20  # s


def solve_transient(
    problem: Problem,
    initial: float | Floats,
    duration: float,
    tolerance: float,
    progress: Progress = silent,
    on: Mask | None = None,
) -> Solution:
    """March from the `initial` temperature, uniform or nodal, to within `tolerance` kelvin.

    `on` says which heaters start on, as for `March.run`.
    """
    start = np.broadcast_to(initial, problem.body.size).astype(float)
    report = partial(progress, "Transient")
    if problem.body.mesh.dimension == 3 and is_reducible(problem):
        with suppress(UnsuitedError):
            return ReducedMarch(problem, duration, tolerance).run(start, report, on)
    return March(problem, duration, tolerance).run(start, report, on)


class March:
    """Marches over one span of time, as often as asked, with the same factorisations."""

    def __init__(self, problem: Problem, duration: float, tolerance: float) -> None:
        self.problem, self.duration, self.tolerance = problem, duration, tolerance
        self.allowed = _STEP_SHARE * tolerance
        self._stepper = Stepper(problem, tolerance)
        self._stops, self._jumps = stops(problem.signals, duration)
        self._inset = nudge(duration)
        self._cycle = sampling_span(problem.signals, duration)
        self._longest = longest_step(problem.signals, duration)
        self._rung = self._after_jump = self._longest / 64

    def run(
        self,
        initial: Floats,
        report: Callable[[float], None],
        on: Mask | None = None,
        *,
        rough: bool = False,
    ) -> Solution:
        """`on` says which heaters start on; by default, those at or below their lower set point.

        A `rough` march misses the tolerance, and only serves to find a better start.
        """
        self._allowed = self.allowed * (ROUGH_ERROR_FACTOR if rough else 1)
        body, heaters = self.problem.body, self.problem.heaters
        self._thermostats = Thermostats.starting(heaters, initial, on, self.duration)
        self._record = Recorder()
        self._amounts: list[Floats] = []
        self._reactions = np.zeros(len(self.problem.prescribed))
        self._record.add(0.0, initial)
        self._state, self._trend = initial[:, None], np.zeros((body.size, 1))
        self._unrecorded_until, self._shocked = 0.0, False
        for index, end in enumerate(self._stops[1:]):
            self._time = float(self._stops[index])
            if index == 0 or self._jumps[index]:
                self._cross_jump()
            while self._time < end:
                self._advance(float(self._stops[index]), float(end))
                report(self._time / self.duration)
        before, after = body.stored(initial[:, None]).sum(), body.stored(self._state).sum()
        energy = Energy.of(np.concatenate(self._amounts), after - before, after)
        times = np.array(self._record.times)
        steps, switchings = len(self._amounts), self._thermostats.switchings()
        return Solution(
            times,
            self._record.temperatures(),
            energy,
            steps,
            self._shocked,
            switchings,
            reactions=self._reactions,
        )

    def _cross_jump(self) -> None:
        self._restart()
        self._loads_jumped = self._time
        held = self.problem.hold(np.array([self._time + self._inset]), self._state)
        if np.abs(held - self._state).max() > self.tolerance:
            stored = self.problem.body.stored
            self._amounts.append((stored(held) - stored(self._state)).sum(axis=0))
            self._reactions += self._jump_energies(held - self._state)
            # Until heat has crossed the first cell, the field there only wiggles.
            settling = [each.settling for each in self.problem.prescribed]
            crossing, self._shocked = max(crossing_time(self.problem), *settling), True
            self._unrecorded_until = self._time + min(crossing, self.duration / 100)
            if crossing > self.duration / 100:
                doubt(
                    "the mesh is too coarse for the sudden change of a prescribed temperature: "
                    f"for about {crossing:.2g} s after it, temperatures overshoot; use more cells",
                    Premise.TEMPERATURE,
                )
        self._state = held

    def _jump_energies(self, jump: Floats) -> Floats:
        """The heat that the jump just recorded has put in, shared among the prescribed faces."""
        shares = self.problem.reactions(
            jump * self.problem.body.capacity(self._state).sum(0)[:, None]
        )[:, 0]
        return shares + (self._amounts[-1].sum() - shares.sum()) / len(shares)

    def _restart(self) -> None:
        """The loads have jumped, so begin with about the step that the last jump needed."""
        self._trend, self._jumped = np.zeros_like(self._trend), self._time
        self._rung = min(self._rung, self._after_jump)

    def _advance(self, last_stop: float, stop: float) -> None:
        """Take one accepted step, somewhere between two stops."""
        on = self._thermostats.on
        allowed = self._allowed * (_AFTER_JUMP_SHARE if self._time == self._loads_jumped else 1)
        while True:
            left = stop - self._time
            length = left if left < 1.15 * self._rung else self._rung
            times = (self._time + NODES * length).clip(last_stop + self._inset, stop - self._inset)
            step = self._stepper.step(self._state, self._trend, times, length, on)
            if step is not None and step.error <= allowed:
                break
            shrink = 0.6 if step is None else 0.8 * np.sqrt(allowed / step.error)
            self._rung = self._on_ladder(length * max(shrink, 0.02))
            # Just after a jump, a thin film may need steps below the resolution of time itself.
            if self._rung < max(_SHORTEST_STEP, 1e-12 * (self._time - self._jumped)):
                raise SolverError(
                    f"the transient solve did not converge at {self._time:.6g} s: the step fell "
                    f"to {length:.2g} s. This is a limit of the solver; try a larger "
                    "thermal.tolerance"
                )
        growth = min(8.0, 0.9 * (allowed / max(step.error, 1e-300)) ** (1 / 3))
        if growth >= 1 and length < self._rung:  # cut short by the stop: no news about the rung
            self._rung = max(self._rung, self._on_ladder(length * growth))
        else:
            self._rung = self._on_ladder(length * max(growth, 1.0 if growth > 0.93 else 0.5))
        if self._time == self._jumped:
            self._after_jump = self._rung
        self._accept(step, length, stop if length == left else self._time + length)

    def _on_ladder(self, length: float) -> float:
        rungs_down = np.ceil(np.log(self._longest / length) / np.log(_LADDER_RATIO) - 1e-9)
        return float(self._longest / _LADDER_RATIO ** max(rungs_down, 0))

    def _accept(self, step: Step, length: float, end: float) -> None:
        sag = np.abs(step.bow).max() / 4
        count = int(sample_counts(sag, np.array(length / self._cycle), self.tolerance))
        # A step in which a thermostat trips is kept only up to that moment.
        crossing = self._thermostats.first_crossing(self._state, step.end, step.bow)
        share = crossing[0] if crossing else 1.0
        change, state = step.end - self._state, self._state
        for along in share * np.arange(1, count + 1) / count:
            state = self._state + along * (change + (1 - along) * step.bow)
            time = end if along == 1 else self._time + along * length
            self._report(time, state)
        amounts = step.amounts(share)
        self._amounts.append(amounts)
        self._reactions += amounts[len(amounts) - len(self._reactions) :]
        self._time, self._state, self._trend = time, state, (change - step.bow) / length
        if crossing:
            self._thermostats.switch(crossing[1], time)
            self._restart()

    def _report(self, time: float, state: Floats) -> None:
        if time == self.duration or time > max(self._unrecorded_until, self._record.times[-1]):
            self._record.add(time, state[:, 0])


def crossing_time(problem: Problem) -> float:
    """Roughly how long heat takes to cross the slowest cell next to a prescribed temperature."""
    body, beside = problem.body, np.zeros((problem.body.size, 1))
    beside[problem.fixed] = 1
    state = beside + 293.0
    storing, conducting = body.capacity(state) @ beside, body.conductance(state) @ beside
    cells = body.mesh.cells[beside[body.mesh.cells, 0].any(axis=1)]
    own = beside[cells, 0]
    # Rayleigh's quotient for the shape that is 1 on the held nodes is 17.5 a / h².
    stored, conducted = (storing[cells, 0] * own).sum(1), (conducting[cells, 0] * own).sum(1)
    return float(5 * np.max(np.abs(stored) / np.maximum(np.abs(conducted), 1e-300)))
