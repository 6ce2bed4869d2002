"""Orbits, and the sunlight, albedo and Earth infrared that reach a surface in them."""

from fem_coat.orbit.circular import Attitude, CircularOrbit
from fem_coat.orbit.flux import AlbedoModel, Incident, OrbitEnvironment, OrbitFlux
from fem_coat.orbit.track import EARTH_RADIUS, Track, Trajectory

__all__ = [
    "EARTH_RADIUS",
    "AlbedoModel",
    "Attitude",
    "CircularOrbit",
    "OrbitEnvironment",
    "Incident",
    "Trajectory",
    "OrbitFlux",
    "Track",
]
