"""The attitudes of an averaged spin count by the albedo and the infrared that each receives."""

from types import SimpleNamespace

import numpy as np
from pytest import approx

from fem_coat.orbit import Track
from fem_coat.radiation.shading import Shading

RATIO = 0.8  # the planet's radius over the orbit's


def arriving(sun, nadir):
    """Albedo and infrared on a face along +z, to one scale, by a sum over the ground in view."""
    height = RATIO + (1 - RATIO) * (np.arange(100)[:, None, None] + 0.5) / 100
    turn = np.arange(90)[:, None] * 2 * np.pi / 90
    east, north = np.linalg.svd(nadir[None])[2][1:]
    ground = np.sqrt(1 - height**2) * (np.cos(turn) * east + np.sin(turn) * north) - height * nadir
    rays = nadir / RATIO + ground
    seen = np.maximum(rays[..., 2], 0) * -(rays * ground).sum(axis=2) / (rays**2).sum(axis=2) ** 2
    return np.array([(seen * np.maximum(ground @ sun, 0)).sum(), seen.sum()])


def test_a_face_shaded_for_half_a_turn_loses_what_that_half_would_receive():
    # Half a turn apart about y, with the Sun so low that the lit ground lies to one side.
    clear = np.array([[-0.5, 0, 0.75**0.5], [0.96, 0, 0.28]])  # the Sun, and nadir
    attitudes = (clear, -clear)

    def tracks(times):
        ones = np.ones(len(times))
        return [
            Track(np.outer(ones, sun), np.outer(ones, nadir), RATIO * ones, ones, ones)
            for sun, nadir in attitudes
        ]

    timetable = SimpleNamespace(steps=np.array([0, 1.0]))
    orbit = SimpleNamespace(period=1.0, timetable=timetable, tracks=tracks, averaged_axis=(0, 1, 0))
    shadows = SimpleNamespace(
        normals=np.array([[0, 0, 1.0]]),
        nbytes=0,
        sun=lambda sun: np.ones(1),
        earth=lambda nadir, sun, ratio: np.full((2, 1), float(nadir[0] > 0)),
    )
    shading = Shading(shadows, orbit)
    received, lost = (arriving(*each) for each in attitudes)
    assert shading(np.array([0.3]))[1:, 0, 0] == approx(received / (received + lost), abs=0.003)
