"""The settled cycle of a body with thermostats, found by marching period after period.

A thermostat switches at its own pace, so the temperatures need not repeat with the loads. The march
ends in one of two ways:

- One period repeats: it ends with the temperatures and the switches that it began with.
- None does. Once the start-up transient has died away, periods are collected until their envelope
  of temperatures stops growing and they leave little heat in the body. They are reported together.

A transient decays as exp(−t / τ), where τ is the body's longest time constant. A change of ΔT over
one period P therefore means that about ΔT × max(1, τ / P) is still to come. That remainder, and not
ΔT itself, is held to the tolerance.

A heavy body is not waited for. After ever longer stretches of periods, its slow modes are moved to
where their drift points, while each thermostat holds its sensor. Such a thermostat's own cycle may
last many periods, and then the envelope spans at least one whole cycle.
"""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, replace
from functools import partial
from itertools import compress
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import SolverError, warn
from fem_coat.progress import Progress
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.reduced import ReducedMarch
from fem_coat.thermal.shooting import drift_corrector
from fem_coat.thermal.solution import Energy, Recorder, Solution
from fem_coat.thermal.thermostats import Switching
from fem_coat.thermal.transient import March

_MOST_PERIODS = 1000
_START_UP_TIME_CONSTANTS = 5.0  # after these, under 1 % of the start's error is left
_CONVERGING_RATIO = 0.7  # a drift below this share of the last one is heading for a repeat
_HEAVY = 5.0  # periods: beyond this time constant, the start-up is hastened
_LONGEST_STRETCH = 64  # periods
# What the periods of an envelope must meet.
_LEAST_REPORTED, _MOST_REPORTED = 3, 40
_PERIODS_WITHOUT_GROWTH = 2
_LEAST_SWITCHES = 6  # of each heater that switches at all: three cycles
_LONG_SPELL = 4  # periods: a heater that is on and off for so long meets every phase in one cycle
_MOST_DUTY_ERROR = 0.02
_MOST_BYTES = 1e9  # of an envelope that goes on for a slow thermostat


class _Period(NamedTuple):
    """One marched period, and how near it is to the settled cycle."""

    solution: Solution
    repeats: bool
    converging: bool  # on a period that repeats
    past_start_up: bool
    slow: Mask  # the heaters of a heavy body that must switch, however long they rest


def settle(march: March | ReducedMarch, first: Solution, progress: Progress) -> Solution:
    """March until one period repeats, or else until the envelope of several stops growing.

    Parameters
    ----------
    march : March or ReducedMarch
        Over one period of the loads, for a body with a heater that switches.
    first : Solution
        The temperatures from which to start, and the heaters' duties under the mean loads.
    progress : Progress
        Told how far each period has come.

    Returns
    -------
    Solution
        The period that repeats, or, with a warning, several settled periods end to end.
    """
    problem, period, tolerance = march.problem, march.duration, march.tolerance
    envelope: list[Solution] = []
    most, complete = _MOST_REPORTED, False
    for latest in _march_periods(march, first, progress):
        if latest.repeats:
            return latest.solution
        if not (envelope or latest.past_start_up):
            continue
        envelope.append(latest.solution)
        switches = _switch_counts(envelope)
        if not switches.any():  # a slow thermostat may rest for many periods
            envelope = envelope[1 - _MOST_REPORTED :]
            continue
        if waiting := bool((switches[latest.slow] < 2).any()):
            most = max(most, 4 * len(envelope))
        complete = not (latest.converging or waiting) and _envelope_is_complete(envelope, tolerance)
        if complete and _duty_error(problem, envelope) < _MOST_DUTY_ERROR:
            break
        is_large = sum(each.temperatures.nbytes for each in envelope) > _MOST_BYTES
        if len(envelope) >= (_MOST_REPORTED if is_large else most):
            break
    if not envelope:
        raise SolverError(
            f"the heaters' cycle did not settle in {_MOST_PERIODS} periods. This is a limit of "
            "the solver; try thermal.analysis: transient"
        )
    _warn_of_envelope(complete, min(_duty_error(problem, envelope), 1))
    return _end_to_end(envelope, period)


def _march_periods(
    march: March | ReducedMarch, first: Solution, progress: Progress
) -> Iterator[_Period]:
    problem, period, tolerance = march.problem, march.duration, march.tolerance
    start, starts_on = first.temperatures[0], first.duties > 0.5
    time_constant = _longest_time_constant(problem, start) / period  # τ / P
    remainder_factor = max(1, time_constant)
    last_mean, last_drift, past_start_up = start, np.inf, False
    cycling = ~np.isin(first.duties, (0, 1))
    is_heavy = time_constant > _HEAVY
    slow, start_up = cycling & is_heavy, _HastenedStartUp(problem, period, tolerance)
    for number in range(1, _MOST_PERIODS + 1):
        rough = number == 1  # the first period only finds a better start
        report = partial(progress, f"Settling heaters, period {number}")
        solution = march.run(start, report, starts_on, rough=rough)
        end = np.array(solution.temperatures[-1])
        ends_on = np.array([each.is_on(np.array(period)) for each in solution.switchings])
        drift = np.abs(end - start).max() * remainder_factor
        repeats = not rough and drift < tolerance / 2 and bool((ends_on == starts_on).all())
        converging, last_drift = drift < _CONVERGING_RATIO * last_drift, drift
        cycling |= _switch_counts([solution]) > 0
        mean = _time_mean(solution)
        level = not rough and np.abs(mean - last_mean).max() * remainder_factor < 2 * tolerance
        decayed = number > 1 + _START_UP_TIME_CONSTANTS * time_constant
        past_start_up = past_start_up or level or decayed or start_up.is_over
        yield _Period(solution, repeats, converging, past_start_up, slow)
        if is_heavy and not (rough or past_start_up):
            end = start_up.next_start(solution, cycling)
        start, starts_on, last_mean = end, ends_on, mean


class _HastenedStartUp:
    """Moves a heavy body toward its settled cycle after 1, 2, 4... periods.

    Switching blurs the drift of one period, and a longer stretch averages that out.
    """

    def __init__(self, problem: Problem, period: float, tolerance: float) -> None:
        self._problem, self._period, self._tolerance = problem, period, tolerance
        self._length, self._count, self._drift = 1, 0, np.zeros(problem.body.size)
        self.is_over = False

    def next_start(self, latest: Solution, cycling: Mask) -> Floats:
        """The temperatures from which to go on after the `latest` period."""
        start, end = np.array(latest.temperatures[[0, -1]])
        self._count += 1
        self._drift += end - start
        if self._count < self._length:
            return end
        held = list(compress(self._problem.heaters, cycling))
        correct = drift_corrector(self._problem, latest, self._length * self._period, held)
        ahead = correct(self._drift) - self._drift
        is_near = self._length > 1 and np.abs(ahead).max() < self._tolerance
        self.is_over = bool(is_near) or self._length == _LONGEST_STRETCH
        self._length, self._count, self._drift = 2 * self._length, 0, np.zeros_like(end)
        return end + ahead


def _switch_counts(periods: Sequence[Solution]) -> Indices:
    return np.sum([[len(heater.times) for heater in each.switchings] for each in periods], axis=0)


def _longest_time_constant(problem: Problem, temperature: Floats) -> float:
    """The largest τ of C φ = τ K φ, s, by inverse iteration. K is the whole Jacobian."""
    state, free = temperature[:, None], problem.free
    solve, capacity = problem.linearised(state), problem.body.capacity(state)
    mode, time_constant = np.zeros_like(state), 0.0
    mode[free] = 1
    for _ in range(3):
        mode[free] = solve((capacity @ mode)[free])
        time_constant = float(np.abs(mode).max())
        mode /= time_constant
    return time_constant


def _time_mean(solution: Solution) -> Floats:
    """Each node's mean temperature, by the trapezoidal rule."""
    halves = np.diff(solution.times) / (2 * solution.times[-1])
    return np.asarray((np.append(halves, 0) + np.append(0, halves)) @ solution.temperatures)


def _duty_error(problem: Problem, periods: Sequence[Solution]) -> float:
    """The heat left in the body over the heaters' energy: about the mean duty's relative error."""
    heating = sum(
        heater.watts.sum() * switching.time_on(each.times[-1])
        for each in periods
        for heater, switching in zip(problem.heaters, each.switchings, strict=True)
    )
    ends = np.column_stack([periods[0].temperatures[0], periods[-1].temperatures[-1]])
    # Node by node, so that one heater's surplus does not hide another's lack.
    left = np.abs(np.diff(problem.body.stored(ends))).sum()
    return float(left / max(heating, 1e-300))


def _envelope_is_complete(periods: Sequence[Solution], tolerance: float) -> bool:
    """Whether the range of temperatures has stopped growing, and the heaters have cycled enough."""
    if len(periods) < _LEAST_REPORTED:
        return False
    for heater in zip(*(each.switchings for each in periods), strict=True):
        period = periods[0].times[-1]
        on = sum(each.time_on(period) for each in heater) / period
        least = 2 if min(on, len(periods) - on) > _LONG_SPELL else _LEAST_SWITCHES
        if 0 < sum(len(each.times) for each in heater) < least:
            return False
    hottest = [each.temperatures.max() for each in periods]
    coldest = [each.temperatures.min() for each in periods]
    earlier = slice(-_PERIODS_WITHOUT_GROWTH)
    growth = max(max(hottest) - max(hottest[earlier]), min(coldest[earlier]) - min(coldest))
    return bool(growth < 2 * tolerance)


def _warn_of_envelope(complete: bool, duty_error: float) -> None:
    # Without the number of periods, so that a study's rows share one warning.
    text = (
        "the heaters' cycle does not repeat every period; the results are the "
        "envelope of several settled periods"
        + ("" if complete else ", and it was still growing")
        + ("" if duty_error < _MOST_DUTY_ERROR else f"; the mean duty may be {duty_error:.0%} off")
    )
    if not complete:
        doubt(text, Premise.TEMPERATURE)
    elif duty_error >= _MOST_DUTY_ERROR:
        doubt(text, Premise.FLUX, size=duty_error, figures=("heaters.*",))
    else:
        warn(text)


def _end_to_end(periods: Sequence[Solution], period: float) -> Solution:
    """Consecutive periods as one solution."""
    record = Recorder()
    for index, each in enumerate(periods):
        first = 1 if index else 0  # a period's start is the end of the one before
        for time, state in zip(each.times[first:], each.temperatures[first:], strict=True):
            record.add(index * period + time, np.asarray(state))
    switchings = []
    for heater in zip(*(each.switchings for each in periods), strict=True):
        times = [index * period + each.times for index, each in enumerate(heater)]
        switchings.append(Switching(heater[0].starts_on, np.concatenate(times)))
    energy = Energy(*np.sum([astuple(each.energy) for each in periods], axis=0).tolist())
    return replace(
        periods[0],
        times=np.array(record.times),
        temperatures=record.temperatures(),
        energy=energy,
        switchings=tuple(switchings),
        reactions=np.sum([each.reactions for each in periods], axis=0),
    )
