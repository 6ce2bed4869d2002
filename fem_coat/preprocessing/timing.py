"""The span of time that a case covers, and its loads as signals over that span."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.doubts import Doubt, Premise, doubt
from fem_coat.errors import InputError, warn
from fem_coat.model import DutyCycle, History, OrbitLevels, Thermal
from fem_coat.model.case import Case
from fem_coat.orbit import Trajectory
from fem_coat.orbit.dated import DriftingPath, FrozenPath
from fem_coat.orbit.sun import iso_date
from fem_coat.preprocessing.orbit import orbit_of
from fem_coat.readers.yaml_file import KeyPath
from fem_coat.thermal.signals import STEPS_A_PERIOD, Signal, constant, history

Varying = float | History | DutyCycle | OrbitLevels

MOST_STEPS = 500_000
MOST_NODE_STEPS = 250_000_000  # their temperatures alone take 2 GB
MOST_REPEATS = 20_000  # of an orbit or a history in one transient
_PERIOD_MISFIT = 2e-3  # a history this close to fitting the period was rounded, so it is stretched


@dataclass
class Timing:
    case: Case
    orbit: Trajectory | None
    span: float  # the duration or the period, s; infinite when steady
    before_start: bool = False  # holds each history that does not repeat at its first value
    _samples: dict[KeyPath, tuple[Floats, Floats]] = field(default_factory=dict)

    @classmethod
    def of(cls, case: Case) -> "Timing":
        thermal, orbit = case.thermal, orbit_of(case)
        span = None
        if thermal and thermal.analysis == "transient":
            span = thermal.duration
        elif thermal and thermal.analysis == "periodic":
            span = orbit.period if orbit else thermal.period
        timing = cls(case, orbit, span or np.inf)
        if orbit:
            timing._check_repeats(orbit.period, "orbits")
        return timing

    @property
    def periodic(self) -> bool:
        thermal = self.case.thermal
        return thermal is not None and thermal.analysis == "periodic"

    def signal(self, value: Varying, kind: str, path: KeyPath) -> Signal:
        """The constant or history at `path` in the case; `kind` is its kind of unit."""
        if isinstance(value, OrbitLevels):
            return self._by_sunlight(value)
        if not isinstance(value, History | DutyCycle):
            return constant(value)
        repeat = isinstance(value, DutyCycle) or value.repeat or self.periodic
        return history(*self.samples(value, kind, path), repeat=repeat)

    def samples(self, value: Varying, kind: str, path: KeyPath) -> tuple[Floats, Floats]:
        """Its times and values; a constant has one of each."""
        if isinstance(value, DutyCycle):
            return self._duty_cycle(value, path)
        if isinstance(value, OrbitLevels):
            assert self.orbit
            times = self.orbit.period * np.array([0, 0.5, 0.5, 1])  # enough to judge its size by
            return times, np.array([value.sunlit, value.sunlit, value.eclipse, value.eclipse])
        if not isinstance(value, History):
            return np.zeros(1), np.array([value])
        if path not in self._samples:
            times, values = self._read(value, kind, path)
            if self.before_start and not value.repeat:
                first = values[0] if times[0] >= 0 else np.interp(-1e-12, times, values)
                return np.zeros(1), np.array([first])
            self._samples[path] = self._fitted(value, times, values, path), values
            if value._sampled_every and not np.ptp(values):
                doubt(
                    f"the function for {'.'.join(map(str, path))} gave one value at all its "
                    f"samples, which are {value._sampled_every:.2g} s apart and would miss a "
                    "shorter pulse; give a constant, or give the pulse as a History",
                    Premise.TEMPERATURE,
                )
        return self._samples[path]

    def _by_sunlight(self, levels: OrbitLevels) -> Signal:
        """In a penumbra it follows the share of the Sun's disc that is in view."""
        orbit, rise = self.orbit, levels.sunlit - levels.eclipse
        assert orbit
        period = orbit.period if orbit.duration is None else None

        def values(times: Floats) -> Floats:
            sunlit = orbit.track(times % period if period else times).sunlit
            return levels.eclipse + rise * sunlit[None]

        mean = np.array([levels.sunlit - rise * orbit.eclipse_fraction])
        return Signal(values, mean, orbit.timetable.jumps, orbit.timetable.kinks, period)

    def _duty_cycle(self, cycle: DutyCycle, path: KeyPath) -> tuple[Floats, Floats]:
        thermal = self.case.thermal
        usual = self.orbit.period if self.orbit else thermal.period if thermal else None
        # A steady analysis takes only the mean, which no period changes.
        period = cycle.period or usual or 1.0
        period *= self._stretch(period, "the duty cycle", path)
        times = cycle.start + period * np.array([0, cycle.duty_cycle, cycle.duty_cycle, 1])
        return times, np.array([cycle.peak, cycle.peak, cycle.standby, cycle.standby])

    def _read(self, source: History, kind: str, path: KeyPath) -> tuple[Floats, Floats]:
        if source.file is None:
            return np.array(source.time), np.array(source.value)
        from fem_coat.readers.history import read_history

        options = source.model_dump(include={"column", "time_column", "unit", "time_unit"})
        try:
            times, values = read_history(source.file, kind, starts_at=self._start(), **options)
        except InputError as error:
            if error.line is not None:
                raise
            problem = f"{source.file.name}: {error.problem}"
            raise self.case.error((*path, "file"), problem, error.fix) from None
        if kind == "flux" and values.min() < 0:
            problem = f"{source.file.name} has a negative flux at {times[values.argmin()]:g} s"
            raise self.case.error(path, problem, "use 'power' to take heat out")
        return times, values

    def _start(self) -> str:
        """Time zero in words, if an orbit fixes it."""
        path = getattr(self.orbit, "path", None)
        if isinstance(path, FrozenPath | DriftingPath):
            date = path.date if isinstance(path, FrozenPath) else path.start
            return f"orbit noon near {iso_date(date)}"
        return "orbit noon" if self.orbit and np.isfinite(self.span) else ""

    def _fitted(self, source: History, times: Floats, values: Floats, path: KeyPath) -> Floats:
        """The history's times, checked against the span."""
        name, length = source.label, float(times[-1] - times[0])
        if not (source.repeat or self.periodic):
            short = np.array([times[0] > 1e-9 * self.span, times[-1] < (1 - 1e-9) * self.span])
            if short.any():
                text = (
                    f"{name} covers {times[0]:g} to {times[-1]:g} s of a {self.span:g} s run; "
                    "its first and last values are held outside that"
                )
                # A table that has come to rest is meant to be held. Any other was cut short.
                moving = (np.diff(times) > 0) & (np.diff(values) != 0)
                cut_short = length and (short & moving[[0, -1]]).any()
                warn(Doubt.of(text, Premise.TEMPERATURE) if cut_short else text)
            return times
        return times * self._stretch(length, name, path) if length else times

    def _stretch(self, length: float, name: str, path: KeyPath) -> float:
        """The factor, near 1, that makes a repeating load fit the period exactly."""
        self._check_repeats(length, f"repeats of {name}")
        if self.periodic:
            stretch = self.span / (length * max(1, round(self.span / length)))
            if abs(stretch - 1) > _PERIOD_MISFIT:
                raise self.case.error(
                    path,
                    f"{name} repeats every {length:g} s, which does not divide the period",
                    f"make it divide {self.span:.6g} s, or set thermal.analysis to transient",
                )
            return stretch
        return 1.0

    def _check_repeats(self, period: float, what: str) -> None:
        if MOST_REPEATS < self.span / period < np.inf:
            raise self.case.error(
                ("thermal",),
                f"spans {self.span / period:,.0f} {what}; the limit is {MOST_REPEATS:,}",
                "shorten it, or use a periodic analysis for the settled state",
            )


def check_effort(timing: Timing, signals: Iterable[Signal], nodes: int) -> None:
    """Refuse absurdly many time steps. These are the loads' own; error control only adds more."""
    thermal, span = timing.case.thermal, timing.span
    if thermal is None or not math.isfinite(span):
        return
    # Loads that share their times, as the columns of one table do, share their steps.
    rhythms = {(each.period or span, max(len(each.jumps), len(each.kinks))) for each in signals}
    if timing.orbit:
        rhythms.add((timing.orbit.period, 0))
    landings = max((count * span / period for period, count in rhythms), default=0)
    cycles = span / min((period for period, _ in rhythms), default=span)
    tightening = max(1, Thermal.model_fields["tolerance"].default / thermal.tolerance) ** (1 / 3)
    smooth = STEPS_A_PERIOD * max(cycles, 1) * tightening
    steps = round(max(landings, smooth))
    if landings > smooth:
        fix = "smooth the history or average its rows, since a step lands on each bend"
    else:
        fix = "shorten the run, raise thermal.tolerance, or give a fast load as its mean"
    problem = f"needs at least {steps:,} time steps"
    if steps > MOST_STEPS:
        raise timing.case.error(("thermal",), f"{problem}; the limit is {MOST_STEPS:,}", fix)
    if steps * nodes > MOST_NODE_STEPS:
        problem += f" of {nodes:,} nodes; the limit on their product is {MOST_NODE_STEPS:,}"
        raise timing.case.error(("thermal",), problem, f"{fix}; or use a coarser mesh")
