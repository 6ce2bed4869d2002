"""Loads and temperatures as functions of time."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.tabulation import bends

STEPS_A_PERIOD = 16  # at least, of each load that repeats
_STEPS_A_SPAN = 8  # at least
# A history's bend is a stop for the integrator if cutting it would err by this share of the range.
_KINK_TOLERANCE = 1e-4


def _no_times() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class Signal:
    """Channels of values over time. With a `period`, `jumps` and `kinks` repeat."""

    values: Callable[[Floats], Floats]  # times (nt,) to (channels, nt)
    mean: Floats  # (channels,)
    jumps: Floats = field(default_factory=_no_times)
    kinks: Floats = field(default_factory=_no_times)
    period: float | None = None
    is_constant: bool = False

    def __call__(self, times: Floats | None) -> Floats:
        """The values at `times`, or the mean as one column when `times` is None."""
        return self.mean[:, None] if times is None else self.values(times)


@lru_cache(maxsize=64)  # designs that share a signal have it sampled once
def constant(value: float) -> Signal:
    return Signal(
        lambda times: np.full((1, len(times)), value), np.array([value]), is_constant=True
    )


def history(times: Floats, values: Floats, *, repeat: bool = False) -> Signal:
    """Straight lines between samples. A repeated time is a jump; the end values hold outside."""
    span = float(times[-1] - times[0])
    if span == 0:
        return constant(float(values[-1]))
    jumps = times[1:][(np.diff(times) == 0) & (np.diff(values) != 0)]
    kinks = times[bends(times, values, _KINK_TOLERANCE * float(np.ptp(values)))]
    mean = np.array([np.diff(times) @ (values[1:] + values[:-1]) / (2 * span)])
    if not repeat:
        return Signal(lambda at: np.interp(at, times, values)[None], mean, jumps, kinks)
    if values[0] != values[-1]:
        jumps = np.append(jumps, times[0])

    def repeated(at: Floats) -> Floats:
        return np.interp(times[0] + (at - times[0]) % span, times, values)[None]

    return Signal(repeated, mean, jumps % span, kinks % span, span)


def stops(signals: Iterable[Signal], end: float) -> tuple[Floats, np.ndarray]:
    """The times from 0 to `end` that steps must land on, and whether each is a jump."""
    times, is_jump = [np.array([0.0, end])], [np.zeros(2, dtype=bool)]
    for signal in signals:
        for events, jump in ((signal.jumps, True), (signal.kinks, False)):
            if signal.period is not None and len(events):
                starts = signal.period * np.arange(np.ceil(end / signal.period) + 1)
                events = (starts[:, None] + events).ravel()
            times.append(events[(events >= 0) & (events <= end)])
            is_jump.append(np.full(len(times[-1]), jump))
    order = np.argsort(np.concatenate(times), kind="stable")
    ordered, jumps = np.concatenate(times)[order], np.concatenate(is_jump)[order]
    first = np.flatnonzero(np.diff(ordered, prepend=-np.inf) > 4 * nudge(end))
    merged = ordered[first]
    merged[-1] = end
    return merged, np.logical_or.reduceat(jumps, first)


def longest_step(signals: Iterable[Signal], span: float) -> float:
    """One that cannot pass over a swing of these signals, s."""
    by_period = [each.period / STEPS_A_PERIOD for each in signals if each.period]
    return min([span / _STEPS_A_SPAN, *by_period])


def sampling_span(signals: Iterable[Signal], span: float) -> float:
    """The time that gets at least a hundred samples, s."""
    return min([span, *(4 * each.period for each in signals if each.period)])


def nudge(end: float) -> float:
    """How far inside a step its ends are evaluated, so that each sees its own side of a jump."""
    return 1e-11 * end
