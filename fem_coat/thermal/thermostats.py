"""Heaters, and the state of their thermostats during a march."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Mask
from fem_coat.errors import SolverError

_MOST_SWITCHES = 100_000
_DROOP = 1e-7  # K at full duty, by which heaters with one sensor and set point share their load


@dataclass(frozen=True, eq=False)
class SwitchedHeater:
    name: str
    watts: Floats  # (nodes,) while on
    sensor: Floats  # (nodes,) weights that give the sensed temperature
    on_below: float
    off_above: float


def mean_duties(reach: Floats, lack: Floats) -> Floats:
    """The duties, from 0 to 1, that make up what each sensor lacks with all heaters off.

    `reach[i, j]` is the kelvin that heater j adds to sensor i. On a good conductor its rows are
    nearly alike, so adjusting one heater at a time would crawl; this is Murty's pivoting.
    """
    reach = reach + _DROOP * np.eye(len(lack))
    duties, cycling = np.zeros(len(lack)), np.zeros(len(lack), dtype=bool)
    for _ in range(100 * len(lack) ** 2):
        left = lack - reach[:, ~cycling] @ duties[~cycling]
        duties[cycling] = np.linalg.solve(reach[np.ix_(cycling, cycling)], left[cycling])
        pressing = (lack - reach @ duties) * (1 - 2 * duties) > 1e-3 * _DROOP
        wrong = np.flatnonzero(np.where(cycling, (duties < 0) | (duties > 1), pressing))
        if not len(wrong):
            return duties
        cycling[wrong[0]] ^= True
        duties = duties.clip(0, 1)
    raise SolverError(
        "the heaters have no steady duties: check that each one's sensor is near it, "
        "or use thermal.analysis: transient"
    )


class Switching(NamedTuple):
    """What one heater did."""

    starts_on: bool
    times: Floats  # at which it switched

    def is_on(self, at: Floats) -> Mask:
        return (np.searchsorted(self.times, at, side="right") % 2 == 0) == self.starts_on

    def time_on(self, duration: float) -> float:
        return float(np.diff([0, *self.times, duration])[int(not self.starts_on) :: 2].sum())


class Thermostats:
    def __init__(self, heaters: Sequence[SwitchedHeater], on: Mask, duration: float) -> None:
        self._heaters, self._duration = heaters, duration
        self._started, self.on = on, on.copy()
        self._times: list[list[float]] = [[] for _ in heaters]
        self.sensors = np.array([each.sensor for each in heaters])

    @classmethod
    def starting(
        cls, heaters: Sequence[SwitchedHeater], initial: Floats, on: Mask | None, duration: float
    ) -> "Thermostats":
        """Unless `on` says otherwise, those at or below their lower set point start on."""
        if on is None:
            on = np.array([each.sensor @ initial <= each.on_below for each in heaters], dtype=bool)
        return cls(heaters, on, duration)

    def overshoots(self, sensed: Floats) -> Floats:
        """How far temperatures (times, heaters) are past the set points that switch next, K."""
        low = np.array([each.on_below for each in self._heaters])
        high = np.array([each.off_above for each in self._heaters])
        return np.where(self.on, sensed - high, low - sensed)

    def first_crossing(self, start: Floats, end: Floats, bow: Floats) -> tuple[float, int] | None:
        """How far along a step the first set point is reached, and by which heater."""
        crossings = []
        for index, heater in enumerate(self._heaters):
            target, sign = (heater.off_above, 1) if self.on[index] else (heater.on_below, -1)
            first, last, bend = (float(heater.sensor @ each[:, 0]) for each in (start, end, bow))
            roots = np.roots([-bend, last - first + bend, first - target])
            along = roots.real[(roots.imag == 0) & (roots.real > 0) & (roots.real <= 1)]
            if sign * (first - target) >= 0:
                crossings.append((0.0, index))
            elif len(along):
                crossings.append((float(along.min()), index))
        return min(crossings, default=None)

    def switch(self, index: int, time: float) -> None:
        self.on[index] ^= True
        times = self._times[index]
        times.append(time)
        if len(times) > 100 and (time - times[-101]) * _MOST_SWITCHES < 100 * self._duration:
            raise SolverError(
                f"the heater on {self._heaters[index].name} switches every "
                f"{(time - times[-101]) / 100:.2g} s, too often to follow: widen its dead band, "
                "or give its area the heat_capacity of the hardware there"
            )

    def switchings(self) -> tuple[Switching, ...]:
        pairs = zip(self._started, self._times, strict=True)
        return tuple(Switching(bool(on), np.array(times)) for on, times in pairs)
