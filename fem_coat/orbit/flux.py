"""The radiation around a planet, and its flux on flat faces around an orbit."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fem_coat.arrays import Floats, subdivided
from fem_coat.errors import InputError
from fem_coat.orbit.earth import albedo_factor, tumbling_factors, view_factor
from fem_coat.orbit.events import crossings
from fem_coat.orbit.pointing import spin_samples, spun_cosine
from fem_coat.orbit.table import PeriodicTable
from fem_coat.orbit.track import SPIN_SAMPLES, Track, Trajectory

AlbedoModel = Literal["lambert", "day-side"]

_TABLE_TOLERANCE = 1.5e-4  # of the peak, before the table's last halving
_FAINT = 0.01  # of the Earth's whole disc: a smaller peak is resolved no finer than this one
_MAX_KINKED_NORMALS = 8  # with more, each kink matters little and stepping onto all is slow
_SAME_TIME = 1e-7  # of the period
_TABLE_PARTS = 4  # of each step of the timetable
_MEAN_PARTS = 16
_MANY_STEPS = 256  # with more, errors cancel and fewer parts will do
_MEAN_BLOCK = 1 << 18  # values at once
_PARTS = 16  # of each step of the timetable
_BISECTIONS = 6  # a sinusoid is almost straight where it crosses
_EDGE_ON = 1e-11  # a cosine below this is rounding, on a face that stays edge-on to the Sun
_AT_NOON = 1e-7  # of the period


@dataclass(frozen=True)
class OrbitEnvironment:
    """Solar flux and the planet's infrared exitance in W/m², and the planet's albedo.

    `lambert` integrates diffusely reflected sunlight over the lit part of the visible Earth.
    `day-side` is albedo × solar × view factor wherever the point below is in daylight, which
    overstates the albedo but reproduces the tables of Li (2006).

    With a `noon_share`, `earth_ir` is the exitance at night. By day it rises with the cosine of
    the Sun's zenith angle, to that share of (1 − albedo) × solar beneath the Sun.
    """

    solar: float = 1361.0
    albedo: float = 0.3
    earth_ir: float = 237.0
    albedo_model: AlbedoModel = "lambert"
    noon_share: float = 0.0

    @property
    def noon_infrared(self) -> float:
        """W/m² by which the exitance beneath the Sun exceeds `earth_ir`."""
        return max(self.noon_share * (1 - self.albedo) * self.solar - self.earth_ir, 0.0)


class Incident(NamedTuple):
    """Flux arriving on each face in W/m², before any is absorbed."""

    solar: Floats
    albedo: Floats
    earth_ir: Floats
    sun_cosine: Floats  # normal · Sun, or 0 when facing away; eclipse does not change it


class OrbitFlux:
    """Sunlight, albedo and Earth infrared on unshaded faces with `normals` (n, 3) in body axes.

    Direct sunlight is exact. Where the flux repeats, with `period`, the Earth's terms are
    tabulated to about 1e-4 of their peak. `jumps` holds the sorted times at which the flux is
    discontinuous: in [0, period), or over the orbit's duration if `period` is None.
    """

    def __init__(
        self, orbit: Trajectory, environment: OrbitEnvironment, normals: ArrayLike
    ) -> None:
        self.orbit = orbit
        self.environment = environment
        self.period = orbit.period if orbit.duration is None else None
        self.normals = _unit_rows(normals)
        self._day_side = environment.albedo_model == "day-side"
        timetable = orbit.timetable
        self.jumps = np.union1d(timetable.jumps, timetable.terminator if self._day_side else [])
        self._distinct, columns = np.unique(self.normals.round(12), axis=0, return_inverse=True)
        self._infrared_columns = columns.ravel()
        self._sunlit_columns = columns.ravel() + len(self._distinct)
        self._albedo_columns = self._infrared_columns if self._day_side else self._sunlit_columns

    def __call__(self, times: ArrayLike, tabulated: bool = True) -> Incident:
        """The flux (nt, n) at `times` (nt,), which may lie in any orbit.

        For a few times it is quicker not to have the Earth's terms `tabulated`.
        """
        environment = self.environment
        times = np.asarray(times, dtype=float).reshape(-1)
        if self.period:
            times = times % self.period
        track = self.orbit.track(times)
        if self.orbit.tumbling:
            sun_cosine = np.full((len(times), len(self.normals)), 0.25)
        elif axis := self.orbit.averaged_axis:
            sun_cosine = spun_cosine(track.sun, self.normals, axis)
        else:
            sun_cosine = np.maximum(track.sun @ self.normals.T, 0.0)
        solar, reflected = self._strengths(times, track)
        earth = self._table(times) if tabulated and self.period else self._earth_factors(track)
        earth = np.maximum(earth, 0.0)
        infrared = environment.earth_ir * earth.take(self._infrared_columns, axis=1)
        if environment.noon_share:  # the day's warmth is spread over the ground as the sunlight is
            infrared += environment.noon_infrared * earth.take(self._sunlit_columns, axis=1)
        return Incident(
            solar=solar[:, None] * sun_cosine,
            albedo=reflected[:, None] * earth.take(self._albedo_columns, axis=1),
            earth_ir=infrared,
            sun_cosine=sun_cosine,
        )

    def strengths(self, times: Floats) -> tuple[Floats, Floats]:
        """The Sun's beam, and the light that the ground reflects where it is brightest, in W/m²."""
        times = times % self.period if self.period else times
        return self._strengths(times, self.orbit.track(times))

    def _strengths(self, times: Floats, track: Track) -> tuple[Floats, Floats]:
        solar = self.environment.solar * track.solar_scale
        reflected = self.environment.albedo * solar
        if self._day_side:
            reflected *= self.orbit.timetable.terminator.searchsorted(times, side="right") % 2 == 0
        return solar * track.sunlit, reflected

    @cached_property
    def with_cold_ground(self) -> "OrbitFlux":
        """The same, were the ground as cold all over as it is at night."""
        return OrbitFlux(self.orbit, replace(self.environment, noon_share=0.0), self.normals)

    @cached_property
    def kinks(self) -> Floats:
        """Sorted times, other than jumps, that steps should land on.

        They are the orbit's own and, unless there are many distinct normals, those at which
        sunlight reaches or leaves a face.
        """
        kinks = self.orbit.timetable.kinks
        averaged = self.orbit.averaged_axis or self.orbit.tumbling
        if len(self._distinct) <= _MAX_KINKED_NORMALS and not averaged:
            kinks = np.append(kinks, _grazing_times(self.orbit, self._distinct))
        return _apart(kinks, self.jumps, _SAME_TIME * self.orbit.period)

    def mean(self) -> Incident:
        """Averages (n,) over one orbit, or over the duration if the flux does not repeat."""
        steps = self.orbit.timetable.steps
        parts = _MEAN_PARTS if len(steps) < _MANY_STEPS else _MEAN_PARTS // 4
        edges = np.sort(np.concatenate([subdivided(steps, parts), self.jumps, self.kinks]))
        half = np.diff(edges) / 2
        middle, gauss = edges[:-1] + half, half / np.sqrt(3)
        times = np.concatenate([middle - gauss, middle + gauss])
        weights = np.concatenate([half, half]) / steps[-1]
        total = np.zeros((len(Incident._fields), len(self.normals)))
        step = max(1, _MEAN_BLOCK // max(1, len(self.normals)))
        for start in range(0, len(times), step):
            block = slice(start, start + step)
            total += [weights[block] @ part for part in self(times[block])]
        return Incident(*total)

    @cached_property
    def _table(self) -> PeriodicTable:
        return PeriodicTable(
            lambda times: self._earth_factors(self.orbit.track(times)),
            subdivided(self.orbit.timetable.steps, _TABLE_PARTS),
            self._table_tolerance,
        )

    def _earth_factors(self, track: Track) -> Floats:
        """View factors of the distinct normals, then their albedo factors: (nt, 2 × distinct)."""
        if self.orbit.tumbling:
            means = tumbling_factors(track.sun, track.nadir, track.radius_ratio)
            return np.column_stack(means).repeat(len(self._distinct), axis=1)
        axis = self.orbit.averaged_axis
        if axis is None:
            return self._factors_of(self._distinct, track)
        samples = spin_samples(self._distinct, axis, SPIN_SAMPLES)
        factors = self._factors_of(samples.reshape(-1, 3), track)
        factors = factors.reshape(len(factors), 2, *samples.shape[:2]).mean(axis=2)
        return np.hstack([factors[:, 0], factors[:, 1]])

    def _factors_of(self, normals: Floats, track: Track) -> Floats:
        view = view_factor(track.nadir @ normals.T, track.radius_ratio[:, None])
        if self._day_side and not self.environment.noon_share:
            return np.hstack([view, view])
        return np.hstack([view, albedo_factor(normals, track.sun, track.nadir, track.radius_ratio)])

    def _table_tolerance(self, factors: Floats) -> Floats:
        faint = _FAINT * self.orbit.track(0.0).radius_ratio[0] ** 2
        peaks = [part.max(initial=faint) for part in np.hsplit(factors, 2)]
        return _TABLE_TOLERANCE * np.repeat(peaks, len(self._distinct))


def _apart(times: Floats, others: Floats, close: float) -> Floats:
    """`times`, sorted, without those that coincide with each other or with one of `others`."""
    times = np.sort(times)
    times = times[np.diff(times, prepend=-np.inf) > close]
    return times[others.searchsorted(times - close) == others.searchsorted(times + close)]


def _unit_rows(normals: ArrayLike) -> Floats:
    rows = np.asarray(normals, dtype=float)
    if rows.ndim != 2 or rows.shape[1] != 3:
        raise InputError(f"shape {rows.shape} is not (n, 3)", key="normals", fix="give one a row")
    lengths = np.linalg.norm(rows, axis=1, keepdims=True)
    if not (np.isfinite(lengths) & (lengths > 0)).all():
        raise InputError("one has no direction", key="normals", fix="give finite, non-zero vectors")
    return rows / lengths


def _grazing_times(orbit: Trajectory, normals: Floats) -> Floats:
    """Times in the orbit's timetable, outside eclipse, when normal · Sun changes sign."""
    grid = subdivided(orbit.timetable.steps, _PARTS)
    if orbit.duration is None:
        # Offset, because crossings often fall on round fractions of the period, 0 among them.
        grid = grid + grid[1] / 2
    times = crossings(lambda at: orbit.track(at).sun @ normals.T - _EDGE_ON, grid, _BISECTIONS)
    times = times[orbit.track(times).sunlit > 0]
    if orbit.duration is None:
        times %= orbit.period
        times[np.minimum(times, orbit.period - times) < _AT_NOON * orbit.period] = 0.0
    return times
