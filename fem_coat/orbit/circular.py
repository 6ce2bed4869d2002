"""Circular orbits with a fixed Sun and a cylindrical shadow.

See Gilmore (2002), *Spacecraft Thermal Control Handbook*, volume I, 2nd edition.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from fem_coat.arrays import Floats
from fem_coat.orbit.planets import EARTH, Planet
from fem_coat.orbit.sun import AU
from fem_coat.orbit.track import Sky, Timetable, Track

Attitude = Literal["sun", "anti-sun", "nadir", "zenith", "velocity", "orbit-normal"]

# Rows are the body's x, y and z; columns are zenith, velocity and orbit normal.
_EARTH_FIXED_AXES = {
    "nadir": ((0, 1, 0), (0, 0, -1), (-1, 0, 0)),
    "zenith": ((0, 1, 0), (0, 0, 1), (1, 0, 0)),
    "velocity": ((-1, 0, 0), (0, 0, 1), (0, 1, 0)),
    "orbit-normal": ((0, 1, 0), (-1, 0, 0), (0, 0, 1)),
}


@dataclass(frozen=True)
class CircularOrbit:
    """A circular orbit at `altitude` (m) over `planet`, with the Sun `beta` (rad) out of its plane.

    Time 0 is orbit noon. The orbit normal is position × velocity, and the Sun is on that side
    when `beta` is positive. The body axes are right-handed:

    ============  ================  ===========================  ============
    attitude      +x                +y                           +z
    ============  ================  ===========================  ============
    sun           velocity at noon  orbit normal, tilted by β    Sun
    anti-sun      against sun's +x  orbit normal, tilted by β    from the Sun
    nadir         velocity          against the orbit normal     nadir
    zenith        velocity          orbit normal                 zenith
    velocity      nadir             orbit normal                 velocity
    orbit-normal  velocity          nadir                        orbit normal
    ============  ================  ===========================  ============

    At β = ±90° everything is the limit from smaller angles.
    """

    altitude: float
    beta: float = 0.0
    attitude: Attitude = "sun"
    planet: Planet = EARTH

    duration = None
    averaged_axis = None
    tumbling = False

    @cached_property
    def period(self) -> float:
        """Seconds for one revolution."""
        return math.tau * math.sqrt((self.planet.radius + self.altitude) ** 3 / self.planet.mu)

    @cached_property
    def eclipse_fraction(self) -> float:
        """The share of the period spent in the planet's shadow."""
        grazing = math.sqrt(1 - self._radius_ratio**2)
        cos_beta = math.cos(self.beta)
        return math.acos(grazing / cos_beta) / math.pi if cos_beta > grazing else 0.0

    @cached_property
    def eclipse_times(self) -> tuple[float, ...]:
        """Entry into the shadow and exit from it; empty when there is no eclipse."""
        share = self.eclipse_fraction
        return (self.period * (1 - share) / 2, self.period * (1 + share) / 2) if share else ()

    @property
    def terminator_times(self) -> tuple[float, float]:
        """When the point below passes into night, and when back into day."""
        return self.period / 4, 3 * self.period / 4

    @cached_property
    def timetable(self) -> Timetable:
        jumps, terminator = np.array(self.eclipse_times), np.array(self.terminator_times)
        return Timetable(jumps, np.empty(0), terminator, np.linspace(0, self.period, 17))

    def sky(self, times: Floats) -> Sky:
        """In axes with x toward noon and z along the orbit normal."""
        radius, rate = self.planet.radius + self.altitude, math.tau / self.period
        cos, sin, zero = np.cos(rate * times), np.sin(rate * times), 0 * times
        sun = AU * np.array([abs(math.cos(self.beta)), 0, math.sin(self.beta)])
        position, heading = np.array([cos, sin, zero]).T, np.array([-sin, cos, zero]).T
        return Sky(radius * position, radius * rate * heading, np.broadcast_to(sun, heading.shape))

    def track(self, times: ArrayLike) -> Track:
        """Sun and planet in body axes at `times` (nt,), in seconds from any orbit noon."""
        phase = np.asarray(times, dtype=float).reshape(-1) % self.period
        angle = phase * (math.tau / self.period)
        ones = np.ones(len(phase))
        directions = np.array([ones, np.cos(angle), np.sin(angle)]).T @ self._harmonics
        entry, leave = self.eclipse_times or (0.0, 0.0)
        return Track(
            sun=directions[:, :3],
            nadir=directions[:, 3:],
            radius_ratio=ones * self._radius_ratio,
            sunlit=((phase < entry) | (phase >= leave)).astype(float),
            solar_scale=ones,
        )

    def tracks(self, times: ArrayLike) -> list[Track]:
        return [self.track(times)]

    @property
    def _radius_ratio(self) -> float:
        return self.planet.radius / (self.planet.radius + self.altitude)

    @cached_property
    def _harmonics(self) -> Floats:
        """Sun and nadir in body axes (columns), as multiples of 1, cos and sin of the angle."""
        cos, sin = math.cos(self.beta), math.sin(self.beta)
        if self.attitude in ("sun", "anti-sun"):
            sun = np.array([(0, 0, 1.0), (0, 0, 0), (0, 0, 0)])
            nadir = np.array([(0, 0, 0), (0, sin, -cos), (-1, 0, 0)])
            if self.attitude == "anti-sun":  # half a turn about y
                sun, nadir = sun * (-1, 1, -1), nadir * (-1, 1, -1)
        else:
            to_body = np.transpose(_EARTH_FIXED_AXES[self.attitude])
            sun = np.array([(0, 0, sin), (cos, 0, 0), (0, -cos, 0)]) @ to_body
            nadir = np.array([(-1.0, 0, 0), (0, 0, 0), (0, 0, 0)]) @ to_body
        return np.hstack([sun, nadir])
