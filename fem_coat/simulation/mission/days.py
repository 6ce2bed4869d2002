"""A mission's days under each sky, and an estimate of each by which the search is guided.

The estimate takes the body as one lump, with unshaded faces. It only chooses which days to solve.
"""

import math
from bisect import bisect_right
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.document import Labelled
from fem_coat.errors import collect_warnings
from fem_coat.library.entries import data_file
from fem_coat.model import Case
from fem_coat.model.surface.age import Age
from fem_coat.optics import evaluate
from fem_coat.optics.ageing import ABOUT_AGEING, may_age, tabulated_ages
from fem_coat.orbit import EARTH_RADIUS, CircularOrbit
from fem_coat.orbit.dated import FrozenPath
from fem_coat.orbit.flight import Flight
from fem_coat.orbit.planets import EARTH, Planet
from fem_coat.orbit.pointing import Pointing, spin_samples
from fem_coat.orbit.seasons import PLACES, Seasons
from fem_coat.orbit.sun import DAY
from fem_coat.preprocessing.orbit import orbit_of
from fem_coat.preprocessing.surface_optics import life_in, surface_optics
from fem_coat.preprocessing.zones import Skin
from fem_coat.radiation.optics import STEFAN_BOLTZMANN
from fem_coat.simulation.solve import Outcome

_EXTREME_OF = ("albedo", "albedo and infrared", "infrared")
_AXES = np.vstack([np.eye(3), -np.eye(3)])
_AGES = 17  # at which each surface is evaluated, more closely while it is new
_DULL = 1e-3  # the least ε of the estimate, which must stay finite
_HALF_YEAR = 183  # days
_EVEN = 1.0  # K: a body that differs by less from place to place is one lump


class Weather(NamedTuple):
    """The Sun and the planet, as `environment` takes them."""

    name: str
    side: int  # 1 if it is a hot extreme, −1 if a cold one, and 0 for the case's own
    solar: float
    albedo: Floats  # by day, since a low Sun makes the ground brighter
    infrared: float


def stated_weather(case: Case, days: int) -> Weather:
    own = case.environment.about(case.orbit.planet if case.orbit else EARTH)
    return Weather("stated", 0, own.solar, np.full(days, own.albedo), own.earth_ir)


def seasonal_weather(stated: Weather, planet: Planet) -> list[Weather]:
    """About a body without published pairs, only the distance from the Sun changes."""
    least, most = planet.solar_range
    return [
        stated._replace(name="perihelion", side=1, solar=most),
        stated._replace(name="aphelion", side=-1, solar=least),
    ]


def averaging_time(time_constant: float) -> float:
    """The longest published one that a body of this time constant does not smooth out."""
    times = data_file("earth")["averaging_s"]
    return float(times[max(bisect_right(times, time_constant) - 1, 0)])


def extreme_weather(inclination: float | None, averaging: float, beta: Floats) -> list[Weather]:
    """The hot and cold pairs that no other outdoes in both albedo and infrared.

    An orbit without a date has no `inclination`, and takes the pairs of all, with the sunlight of
    the hottest and the coldest season.
    """
    data = data_file("earth")
    row = data["averaging_s"].index(averaging)
    bands = data["bands"]
    if inclination is not None:
        degrees = round(90 - abs(90 - math.degrees(inclination)), 6)
        bands = [x for x in bands if x["inclination_deg"][0] <= degrees <= x["inclination_deg"][1]]
    added = np.interp(np.abs(beta), np.radians(range(0, 91, 10)), data["albedo_for_beta"])
    to_ground = (1 + data["height_m"] / EARTH_RADIUS) ** 2
    found = []
    for name, side in (("hot", 1), ("cold", -1)):
        solar = data["solar_W_m2"][name if inclination is None else "mean"]
        pairs = {
            tuple(pair): of
            for band in bands
            for pair, of in zip(band[name][row], _EXTREME_OF, strict=True)
        }
        for (albedo, infrared), of in pairs.items():
            if sum(side * (a - albedo) >= 0 <= side * (q - infrared) for a, q in pairs) == 1:
                albedos = to_ground * (albedo + added)
                found.append(Weather(f"{name} {of}", side, solar, albedos, to_ground * infrared))
    return found


class _LumpedSurface(NamedTuple):
    """One face or patch, as the estimate takes it."""

    absorptance: Floats  # by day
    emittance: Floats
    area: float  # m², as far as heat passes through it
    facing: Floats  # the share of that area toward each of `_AXES`; zero if the orbit misses it


class _Side(NamedTuple):
    """All that faces one way."""

    light: Floats  # m² × (3, days, places): what it absorbs of each source, as the lump feels it
    emitting: Floats  # m² × ε, by day

    def absorbed(self, sky: Weather, days: int | None = None) -> Floats:
        """W (days, places), on so many of the first days, or on all."""
        direct, reflected, infrared = self.light[:, :days]
        albedo = sky.albedo[:days, None].astype(np.float32)
        return np.asarray(sky.solar * (direct + albedo * reflected) + sky.infrared * infrared)


class Days:
    """The conditions of a mission. Number i is the day `i % count` under the sky `i // count`.

    `first` is the first day, solved under the case's own sky.
    """

    def __init__(self, case: Case, first: Outcome) -> None:
        assert case.mission
        self.case, self._first = case, first
        duration, at = case.mission.duration, case.mission.at
        whole_days = np.arange(math.ceil(duration / DAY - 1e-6)) * DAY
        self.ages = np.append(whole_days, duration) if at is None else np.array([at])
        self.count = len(self.ages)
        self.seasons = self._seasons()
        self._surfaces = self._all_surfaces()
        self.skies = [stated_weather(case, self.count)]
        self.averaging: float | None = None
        self._time_constant = _time_constant(first)
        if self.seasons and takes_extremes(case):
            self.skies += self._extremes(self.seasons)

    def day_and_sky(self, index: int) -> tuple[int, Weather]:
        return index % self.count, self.skies[index // self.count]

    def case_at(self, index: int) -> Case:
        day, sky = self.day_and_sky(index)
        values: dict[str, object] = {"environment.solar": f"{sky.solar} W/m^2"} if sky.side else {}
        if sky.side and self.averaging:  # a published pair
            infrared = "earth_ir" if self.case.environment.planet_ir is None else "planet_ir"
            values |= {
                "environment.albedo": round(float(sky.albedo[day]), 4),
                f"environment.{infrared}": f"{sky.infrared:.1f} W/m^2",
            }
        return on_day(self.case, float(self.ages[day]), values)

    @cached_property
    def of_old_age(self) -> list[str]:
        """The warnings and doubts on how the surfaces have aged by the last day."""
        last = on_day(self.case, float(self.ages[-1]))
        with collect_warnings() as texts:
            for path, zone in last.zones.items():
                if zone.surface:
                    surface_optics(last, zone.surface, (*path, "surface"))
        return [text for text in texts if text.startswith(ABOUT_AGEING)]

    def stands(self, warning: str) -> bool:
        """A doubt on how fast α rises falls away if its greatest value is known, and is flown."""
        return not warning.startswith(ABOUT_AGEING) or warning in self.of_old_age

    def longest_eclipses(self) -> list[int]:
        """The middle of each of the first year's two eclipse seasons, under its coldest sky.

        A long eclipse cools the body further than the estimate's linear lag can follow.
        """
        seasons, found = self.seasons, []
        if not seasons or seasons.eclipse_fraction.all() or not seasons.eclipse_fraction.any():
            return []
        troughs = self.estimates[:, 1].reshape(-1, self.count)
        for start in range(0, min(self.count, 2 * _HALF_YEAR), _HALF_YEAR):
            day = start + int(np.abs(seasons.beta[start : start + _HALF_YEAR]).argmin())
            found.append(int(troughs[:, day].argmin()) * self.count + day)
        return found

    @property
    def sides(self) -> Floats:
        """That of each condition's sky."""
        return np.repeat([sky.side for sky in self.skies], self.count).astype(float)

    def by_day(self, values: Floats | float) -> Floats:
        return np.broadcast_to(values, self.count)

    @cached_property
    def absorptances(self) -> dict[str, Floats]:
        return {name: each.absorptance for name, each in self._surfaces.items()}

    @cached_property
    def estimates(self) -> Floats:
        """K (conditions, n): the lump's greatest, least and mean, then each side's two ends."""
        return np.vstack([self._estimate(sky) for sky in self.skies])

    @cached_property
    def circumstances(self) -> Floats:
        """(conditions, n): whatever else tells them apart, each on its own scale."""
        none, surfaces = np.zeros(self.count), self._surfaces.values()
        daily = [sum((x.absorptance for x in surfaces), none)]
        daily += [sum((x.emittance for x in surfaces), none)]
        if seasons := self.seasons:
            daily += [seasons.beta, seasons.eclipse_fraction, seasons.solar_scale]
        rows = ([*daily, sky.albedo, sky.infrared] for sky in self.skies)
        return np.vstack([np.column_stack([self.by_day(x) for x in row]) for row in rows])

    def _seasons(self) -> Seasons | None:
        orbit = self._first.model.timing.orbit
        if orbit is None:
            return None
        if isinstance(orbit, CircularOrbit):
            return _shared(Seasons(orbit, Pointing(orbit.attitude), ()))
        with collect_warnings():
            start = orbit_of(on_day(self.case, 0.0))
        assert isinstance(start, Flight) and isinstance(start.path, CircularOrbit | FrozenPath)
        pointing = replace(start.pointing, spin=0.0)
        return _shared(Seasons(start.path, pointing, tuple(self.ages.tolist())))

    def _extremes(self, seasons: Seasons) -> list[Weather]:
        assert self.case.orbit
        if self.case.orbit.body != "earth":
            return seasonal_weather(self.skies[0], self.case.orbit.planet)
        # A radiator's time constant falls as the cube of its temperature, and so with age.
        peaks = self._estimate(self.skies[0])[:, 0]
        self.averaging = averaging_time(self._time_constant * (peaks[0] / peaks.max()) ** 3)
        path = seasons.path
        inclination = path.elements.inclination if isinstance(path, FrozenPath) else None
        return extreme_weather(inclination, self.averaging, self.by_day(seasons.beta))

    def _all_surfaces(self) -> dict[str, _LumpedSurface]:
        skins: dict[str, list[Skin]] = {}
        for skin in self._first.model.radiating:
            skins.setdefault(skin.zones["surface"].name, []).append(skin)
        return {name: self._surface(each) for name, each in skins.items()}

    def _surface(self, skins: list[Skin]) -> _LumpedSurface:
        zone, life = skins[0].zones["surface"], life_in(self.case)
        assert zone.face.surface and isinstance(life, Age)
        ages = self.ages[0] + np.ptp(self.ages) * np.linspace(0, 1, _AGES) ** 2
        ages = np.union1d(ages, np.clip(list(tabulated_ages(zone.face.surface)), *ages[[0, -1]]))
        ages = ages if may_age(zone.face.surface) else ages[:1]
        with collect_warnings():  # the days that are solved give them
            found = [evaluate(zone.face.surface, life._replace(seconds=x)) for x in ages.tolist()]
        area = sum(skin.passed * skin.surface.area for skin in skins)
        lit = [skin.passed * self._facing(skin) for skin in skins if skin.in_orbit]
        return _LumpedSurface(
            np.interp(self.ages, ages, [each.absorptance or 0.0 for each in found]),
            np.interp(self.ages, ages, [max(each.emittance or 0.0, _DULL) for each in found]),
            area,
            sum(lit, np.zeros(len(_AXES))) / (area or 1.0),
        )

    def _facing(self, skin: Skin) -> Floats:
        """Its area, m², shared among `_AXES`."""
        orbit, normals = self._first.model.timing.orbit, skin.surface.normals[None]
        if isinstance(orbit, Flight):
            if orbit.tumbling:
                return np.full(len(_AXES), skin.surface.area / len(_AXES))
            if orbit.averaged_axis or orbit.pointing.spin:
                normals = spin_samples(normals[0], orbit.pointing.spin_axis, 8)
        shares = (np.maximum(normals @ _AXES.T, 0) ** 2).mean(axis=0)
        return np.asarray(skin.surface.areas @ shares.round(9))

    @cached_property
    def _sides(self) -> list[_Side]:
        """One for each of `_AXES` that is faced."""
        if not self.seasons:
            return []
        turns = np.fft.rfftfreq(PLACES, self.seasons.path.period / PLACES)
        lag = (1 / (1 + 1j * math.tau * turns * self._time_constant)).astype(np.complex64)
        sides = []
        for axis in range(len(_AXES)):
            if facing := [x for x in self._surfaces.values() if x.facing[axis]]:
                taken: Any = np.sum(
                    [
                        x.area * x.facing[axis] * np.array([x.absorptance] * 2 + [x.emittance])
                        for x in facing
                    ],
                    axis=0,
                    dtype=np.float32,
                )
                felt = np.fft.irfft(_harmonics(self.seasons, axis) * lag, PLACES)
                sides.append(_Side(taken[..., None] * felt, taken[2]))
        return sides

    def _estimate(self, sky: Weather) -> Floats:
        if not self._sides:
            return np.ones((self.count, 3))
        emitting = np.sum([x.area * x.emittance for x in self._surfaces.values()], axis=0) + 1e-30
        # All other heat, W/m², as the first day shows it.
        own = sum(side.absorbed(self.skies[0], 1).mean() for side in self._sides) / emitting[0]
        other = max(STEFAN_BOLTZMANN * float(np.mean(self._first.hottest**4)) - own, 0.0)
        watts = [side.absorbed(sky) for side in self._sides]
        whole = sum(watts[1:], watts[0]) / emitting[:, None].astype(np.float32)
        fluxes = [whole.max(axis=1), whole.min(axis=1), whole.mean(axis=1)]
        for side, each in zip(self._sides, watts, strict=True) if self._is_spread else ():
            # A side is taken to share half of its heat with the rest.
            alone = (each / (side.emitting[:, None] + 1e-30) + whole) / 2
            fluxes += [alone.max(axis=1), alone.min(axis=1)]
        kelvins = (np.maximum(np.column_stack(fluxes) + other, 0) / STEFAN_BOLTZMANN) ** 0.25
        return np.asarray(kelvins, dtype=float)

    @property
    def _is_spread(self) -> bool:
        """Whether its sides differ by enough to be estimated each on its own."""
        gradient = (self._first.hottest - self._first.coldest).max()
        return len(self._sides) > 1 and gradient > _EVEN


def takes_extremes(case: Case) -> bool:
    """Whether hot and cold skies take the place of the case's own."""
    return bool(case.orbit and case.mission and case.mission.environment == "extremes")


def on_day(case: Case, age: float, values: dict[str, object] | None = None) -> Case:
    """The case of one day, under the sky that it states or that `values` give."""
    values = {"mission.at": f"{age / DAY:.12g} day", "mission.environment": "stated"} | (
        values or {}
    )
    with collect_warnings():  # the case has given them
        return case.with_overrides({key: Labelled(x, "the mission") for key, x in values.items()})


def _time_constant(outcome: Outcome) -> float:
    """Seconds: the shortest of any surface, as the heat that it stores over the heat put in.

    That is the Rayleigh quotient of the steady response to a flux on the surface, at its hottest.
    """
    model, problem = outcome.model, outcome.model.problem
    assert problem and model.case.thermal
    orbit = model.timing.orbit
    if orbit is None or model.case.thermal.analysis == "steady":
        return orbit.period if orbit else 0.0
    state = outcome.thermal.temperatures[outcome.hottest.argmax()][:, None]
    solve, capacity = problem.factorize(state, solves=1).solve, problem.body.capacity(state)
    found = []
    for skin in model.radiating:
        heat, response = skin.surface.mean[:, None], np.zeros_like(state)
        response[problem.free] = solve(heat[problem.free])
        if skin.in_orbit and (put_in := np.vdot(heat, response)) > 0:
            found.append(float(np.vdot(response, capacity @ response) / put_in))
    return min(found, default=orbit.period)


@lru_cache(maxsize=2)
def _shared(seasons: Seasons) -> Seasons:
    """The first of equal ones, since the designs of a study mostly share their orbit."""
    return seasons


@lru_cache(maxsize=len(_AXES))
def _harmonics(seasons: Seasons, axis: int) -> Floats:
    return np.fft.rfft(seasons.light(_AXES[axis]))  # type: ignore[return-value]
