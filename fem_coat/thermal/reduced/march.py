"""Whole periods, and marches from window to window."""

from collections.abc import Callable
from functools import partial

import numpy as np

from fem_coat.arrays import Floats, Mask, subdivided_by
from fem_coat.linalg.threads import blas_threads
from fem_coat.progress import Progress, silent
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.reduced.basis import ReducedBasis, UnsuitedError
from fem_coat.thermal.reduced.exponential import TimeGrid
from fem_coat.thermal.reduced.jumps import follow_jumps
from fem_coat.thermal.reduced.window import DivergedError, Window
from fem_coat.thermal.signals import longest_step, nudge, sampling_span, stops
from fem_coat.thermal.solution import ROUGH_ERROR_FACTOR, Energy, Recorder, Solution, sample_counts
from fem_coat.thermal.steady import limit_newton_step, uniform_balance
from fem_coat.thermal.thermostats import Thermostats

_STEPS_A_WINDOW = 8
# Ratios of a temperature to its reference.
_NEAR_STEADY, _RELINEARISE_BEYOND, _END_WINDOW_BEYOND = 1.1, 1.2, 1.4
_MOST_NEWTON_STEPS, _MOST_SHORTENINGS = 20, 12
_MOST_PASSES = 6
_ROUND_OFF = 1e-9  # K
_HALVINGS = 0.5 ** np.arange(24)  # where samples may go in the step after a jump
_ALONG = 0.4  # where a sag is taken: off the middle, at which a wave would cross its chord


@blas_threads(shared=False)
def reduced_period(
    problem: Problem, period: float, tolerance: float, progress: Progress = silent
) -> Solution:
    """The periodic state of a body without heaters, to within `tolerance` kelvin."""
    report = partial(progress, "Periodic state")
    report(0.0)
    basis = _basis_about_the_mean(problem)
    grid = _first_grid(problem, period)
    jumps = basis.sources.jumps(grid.edges[:-1][grid.after_jump], period)
    follow_jumps(basis, jumps, float(grid.lengths.max()), tolerance)
    window = Window(basis, grid, None, (), tolerance)
    window.solve(report)
    record = Recorder()
    times = np.append(0.0, _sample_times(window, sampling_span(problem.signals, period)))
    _record(record, basis, window, times)
    amounts = window.amounts(period)
    energy, held = Energy.of(amounts, 0.0, basis.enthalpy), _reactions(problem, amounts)
    return Solution(times, record.temperatures(), energy, len(amounts), reactions=held)


def _reactions(problem: Problem, amounts: Floats) -> Floats:
    """The joules from each held temperature, among a window's `amounts`."""
    return amounts[:, amounts.shape[1] - len(problem.prescribed) :].sum(axis=0)


def _basis_about_the_mean(problem: Problem) -> ReducedBasis:
    """Linearised roughly about the steady state, which Newton's method need only come near."""
    guess = problem.hold(None, np.full((problem.body.size, 1), uniform_balance(problem)))
    basis = ReducedBasis(problem, guess[:, 0], 0.0)
    supply = problem.supply(None)
    for _ in range(_MOST_NEWTON_STEPS):
        state = basis.reference[:, None]
        step = basis.solve(problem.balance(supply, state)[0])
        better = state + limit_newton_step(step, state)
        if basis.departure(better) < _NEAR_STEADY:
            basis.coordinates(better[:, 0])
            return basis
        basis.linearise(better[:, 0])
    raise UnsuitedError("the mean loads have no steady state nearby")


class ReducedMarch:
    """`transient.March` on a reduced basis, which it keeps from one run to the next."""

    def __init__(self, problem: Problem, duration: float, tolerance: float) -> None:
        self.problem, self.duration, self.tolerance = problem, duration, tolerance
        self._steps = _first_grid(problem, duration)
        self._cycle = sampling_span(problem.signals, duration)
        self._after_jump = float(self._steps.lengths.max()) / 4  # the step that a jump needs
        self._basis: ReducedBasis | None = None
        self._last_end: Floats = np.empty(0)

    @blas_threads(shared=False)
    def run(
        self,
        initial: Floats,
        report: Callable[[float], None],
        on: Mask | None = None,
        *,
        rough: bool = False,
    ) -> Solution:
        """As `transient.March.run`."""
        problem, tolerance = self.problem, self.tolerance * (ROUGH_ERROR_FACTOR if rough else 1)
        if np.abs(problem.hold(None, initial[:, None])[:, 0] - initial).max() > _ROUND_OFF:
            raise UnsuitedError("a held temperature jumps at the start")
        report(0.0)
        thermostats = Thermostats.starting(problem.heaters, initial, on, self.duration)
        basis = self._basis_from(initial, thermostats.on, rough=rough)
        record, amounts, steps = Recorder(), [], 0
        record.add(0.0, initial)
        time, state, jumped = 0.0, basis.coordinates(initial), True
        while time < self.duration:
            window = self._solved_window(basis, time, state, jumped, thermostats, tolerance)
            times = _sample_times(window, self._cycle)
            crossing = _first_crossing(basis, window, np.append(time, times), thermostats)
            end = crossing[0] if crossing else float(times[-1])
            if end > time:
                _record(record, basis, window, np.append(times[times < end], end))
            amounts.append(window.amounts(end))
            steps += int(window.grid.edges.searchsorted(end))
            time, state, jumped = end, window.at(np.array([end]))[0], crossing is not None
            if crossing:
                thermostats.switch(crossing[1], time)
            report(time / self.duration)
        temperatures = record.temperatures()
        self._last_end = np.array(temperatures[-1])
        before, after = problem.body.stored(temperatures[[0, -1]].T).sum(axis=0)
        by_step = np.concatenate(amounts)
        return Solution(
            np.array(record.times),
            temperatures,
            Energy.of(by_step, after - before, after),
            steps,
            switchings=thermostats.switchings(),
            reactions=_reactions(problem, by_step),
        )

    def _basis_from(self, initial: Floats, on: Mask, *, rough: bool) -> ReducedBasis:
        """One that holds the start, and follows every jump. A new start counts as one."""
        problem, steps, jumps = self.problem, self._steps, []
        if self._basis is None:
            self._basis = ReducedBasis(problem, initial, 1 / self.duration)
            jumps.append(
                self._basis.sources.jumps(steps.edges[:-1][steps.after_jump], self.duration)
            )
        if not (rough or np.array_equal(initial, self._last_end)):
            supply = problem.supply(np.array([steps.inset]), on)
            jumps.append(problem.balance(supply, initial[:, None])[0])
        self._basis.coordinates(initial)
        if jumps:
            follow_jumps(self._basis, np.hstack(jumps), float(steps.lengths.max()), self.tolerance)
        return self._basis

    def _solved_window(
        self,
        basis: ReducedBasis,
        time: float,
        state: Floats,
        jumped: bool,
        thermostats: Thermostats,
        tolerance: float,
    ) -> Window:
        """The next window, as long as it converges and is not wasted beyond a switch."""
        temperature = basis.temperatures(state[None])[:, 0]
        if basis.departure(temperature[:, None]) > _RELINEARISE_BEYOND:
            basis.linearise(temperature)
            state = basis.coordinates(temperature)
        grid = self._grid_from(time, jumped)
        for attempt in range(_MOST_SHORTENINGS):
            if attempt:  # the failure may have left the basis with other modes
                grid = grid.until(time + (grid.edges[-1] - time) / 4)
                state = basis.coordinates(temperature)
            try:
                window = Window(basis, grid, state, thermostats.on, tolerance)
                grid = _worth_solving(basis, window, thermostats)
                if grid is not window.grid:
                    window.regrid(grid)
                window.solve()
            except DivergedError:
                continue
            if window.grid.after_jump[0] and window.grid.lengths[0] < grid.lengths[0]:
                self._after_jump = float(window.grid.lengths[0])
            elif window.grid.after_jump[0] and window.excess[0] < 0.2:
                self._after_jump = min(2 * self._after_jump, self._cycle)
            return window
        raise UnsuitedError("no window is short enough")

    def _grid_from(self, time: float, jumped: bool) -> TimeGrid:
        """The next few steps, which start small after each jump."""
        steps = self._steps
        first = int(steps.edges.searchsorted(time, "right"))
        edges = np.append(time, steps.edges[first : first + _STEPS_A_WINDOW])
        jumps = steps.edges[:-1][steps.after_jump]
        jumps = np.append(jumps[(jumps >= time) & (jumps < edges[-1])], [time] * jumped)
        room = edges[edges.searchsorted(jumps, "right")] - jumps
        offsets = self._after_jump * 3.0 ** np.arange(20)
        edges = np.union1d(edges, (jumps[:, None] + offsets)[offsets < 0.7 * room[:, None]])
        return TimeGrid(edges, np.isin(edges[:-1], jumps), steps.inset)


def _worth_solving(basis: ReducedBasis, guess: Window, thermostats: Thermostats) -> TimeGrid:
    """The guess's grid, up to just after it trips a thermostat or strays from the reference."""
    grid = guess.grid
    ended = basis.departure(basis.temperatures(guess.states)) > _END_WINDOW_BEYOND
    ended |= (_overshoots(basis, guess.states, thermostats) >= 0).any(axis=1)
    if not ended[:-1].any():
        return grid
    return grid.until(float(grid.times[min(ended.argmax() + 1, len(ended) - 1)]))


def _overshoots(basis: ReducedBasis, states: Floats, thermostats: Thermostats) -> Floats:
    sensors = thermostats.sensors.reshape(-1, len(basis.origin))
    return thermostats.overshoots(sensors @ basis.origin + states @ (sensors @ basis.modes).T)


def _first_crossing(
    basis: ReducedBasis, window: Window, times: Floats, thermostats: Thermostats
) -> tuple[float, int] | None:
    """When a set point is first reached among these close `times`, and by which heater."""
    if not len(thermostats.on):
        return None
    for _ in range(2):  # the second time, within the interval that the first found
        beyond = _overshoots(basis, window.at(times), thermostats)
        reached = (beyond >= 0).any(axis=1)
        if not reached.any():
            return None
        after = int(reached.argmax())
        if not after:
            return float(times[0]), int(beyond[0].argmax())
        early, late = times[after - 1 : after + 1]
        times = np.linspace(early, late, 33)
    heaters = np.flatnonzero(beyond[after] >= 0)
    short, over = beyond[after - 1 : after + 1, heaters]
    shares = short / (short - over)
    return float(early + shares.min() * (late - early)), int(heaters[shares.argmin()])


def _first_grid(problem: Problem, span: float) -> TimeGrid:
    """Even steps between the signals' events."""
    events, is_jump = stops(problem.signals, span)
    longest = longest_step(problem.signals, span)
    edges = subdivided_by(events, np.ceil(np.diff(events) / longest).astype(int))
    after_jump = np.isin(edges[:-1], events[is_jump])
    after_jump[0] |= is_jump[-1]
    return TimeGrid(edges, after_jump, nudge(span))


def _record(record: Recorder, basis: ReducedBasis, window: Window, times: Floats) -> None:
    for block in np.array_split(times, len(times) // 200 + 1):
        temperatures = window.at(block) @ basis.modes.T
        temperatures += basis.origin
        for time, temperature in zip(block.tolist(), temperatures, strict=True):
            record.add(time, temperature)


def _sample_times(window: Window, cycle: float) -> Floats:
    """Times after the start, so close that straight lines between them meet the tolerance.

    There are also at least a hundred in each `cycle`, s.
    """
    edges = np.union1d(window.grid.edges, _after_jumps(window))
    sags = _sags(window, edges[:-1], edges[1:])
    counts = sample_counts(sags, np.diff(edges) / cycle, window.tolerance)
    for _ in range(_MOST_PASSES):  # an interval's bend may lie in a small part of it
        cut = (counts > 1).repeat(counts)
        edges, counts = subdivided_by(edges, counts), np.ones(len(cut), dtype=int)
        if not cut.any():
            break
        sags = _sags(window, edges[:-1][cut], edges[1:][cut])
        counts[cut] = sample_counts(sags / 2, np.zeros(1), window.tolerance).clip(1)
    return np.unique(edges)[1:]


def _after_jumps(window: Window) -> Floats:
    """The step after each jump is halved, again and again, while its first part bends."""
    grid = window.grid
    if not grid.after_jump.any():
        return np.empty(0)
    jumps = grid.edges[:-1][grid.after_jump, None]
    times = np.hstack([jumps, jumps + grid.lengths[grid.after_jump, None] * _HALVINGS])
    states = window.at(times.ravel()).reshape(*times.shape, -1)
    bends = window.basis.size_of(states[:, 2:] - (states[:, 1:-1] + states[:, :1]) / 2)
    needed = np.logical_or.accumulate(bends[:, ::-1] > window.tolerance / 4, axis=1)[:, ::-1]
    return times[:, 2:][needed]


def _sags(window: Window, starts: Floats, ends: Floats) -> Floats:
    """How far the temperatures leave their chords, K."""
    times = np.concatenate([starts, starts + _ALONG * (ends - starts), ends])
    first, inner, last = np.split(window.at(times), 3)
    off_chord = window.basis.size_of(inner - first - _ALONG * (last - first))
    return off_chord / (4 * _ALONG * (1 - _ALONG))
