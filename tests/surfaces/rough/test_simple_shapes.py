"""Ramps, grooves and particles whose optics and statistics have a closed form."""

import numpy as np
import pytest
from pytest import approx

from fem_coat.errors import collect_warnings
from fem_coat.readers.topography import Scan
from fem_coat.surfaces.rough import exact, li
from fem_coat.surfaces.rough.levelling import prepare
from fem_coat.surfaces.rough.li import Particles, add_features

X, Y = np.array([3, 3.2, 3.7, 4]), np.array([5, 5.1, 5.3, 5.4])


def ramp(axis):
    """At 45°, so that the scan and its mirror image are a right-angled groove."""
    pytest.importorskip("embreex")
    return exact.geometry_of(Scan(X, np.meshgrid(X, Y)[axis], Y))


@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize("angle", [0.5, 1.1])
def test_a_right_angled_groove_returns_a_beam_from_every_azimuth(axis, angle):
    # Unfolded, 1 − tan ψ of a beam strikes twice, where ψ is its angle across the groove.
    across = np.tan(angle) * np.cos(np.linspace(0, np.pi / 2, 2001))
    twice = np.maximum(1 - across, 0).mean()
    found = exact.sunlight(ramp(axis), angle, 0.5, seed=0).absorbed(0.5)
    assert found == approx(0.5 + 0.25 * twice, abs=0.002)


def test_walls_of_an_areal_scan_scatter_by_lamberts_law():
    normal, rays = np.array([2, 3, 6]) / 7, np.zeros((100_000, 9))
    rays[:, 6:] = normal
    leaving = ramp(0).reflect(rays, np.random.default_rng(0).random((len(rays), 2)))[:, 3:6]
    assert leaving.mean(axis=0) == approx(2 / 3 * normal, abs=0.006)
    second_moments = (np.eye(3) + np.outer(normal, normal)) / 4
    assert leaving.T @ leaving / len(rays) == approx(second_moments, abs=0.006)


def test_a_narrow_groove_is_followed_to_its_last_reflection():
    depth = 1 / np.tan(np.radians(9))  # a beam along a groove of 18° strikes ten times
    groove = exact.geometry_of(Scan(np.array([0.0, 1, 2]), np.array([depth, 0, depth])))
    assert exact.sunlight(groove, 1e-9, 0.5, seed=0).absorbed(0.5) == approx(1 - 0.5**10, abs=2e-5)


@pytest.mark.parametrize(("rows", "kept"), [(30, "10 × 10"), (4, "25 × 4")])
def test_only_the_middle_of_a_very_large_scan_is_traced(monkeypatch, rows, kept):
    pytest.importorskip("embreex")
    monkeypatch.setattr(exact, "_MOST_POINTS", 100)
    z = np.zeros((rows, 41))
    z[:, :8:2] = z[:, 34::2] = 5
    with collect_warnings() as warned:
        middle = exact.geometry_of(Scan(np.arange(41.0), z, np.arange(float(rows))))
    assert kept in warned[0]
    assert exact.sunlight(middle, 0.3, 0.5, seed=0).absorbed(0.5) == approx(0.5, abs=1e-4)


def test_a_particle_is_half_a_regular_octagon_in_the_middle_of_its_size_class():
    x, z = Particles(1.2e-6, 1, 1).outline()
    corners = 0.6e-6 / np.cos(np.pi / 8) * np.exp(1j * np.pi / 8 * np.array([7, 5, 3, 1]))
    assert x - 0.75e-6 + 1j * z == approx([-0.75e-6, *corners, 0.75e-6], abs=1e-15)


def test_particles_stand_on_the_slope_that_they_land_on():
    line, particles = np.array([0, 1e-4]), Particles(1.2e-6, 20, 1e-4)
    x, z = add_features(line, 0.3 * line, [particles], np.random.default_rng(0))
    heights = 0.6e-6 * np.array([0, np.sqrt(2) - 1, 1, 1, np.sqrt(2) - 1, 0])
    assert (z - 0.3 * x)[1:-1] == approx(np.tile(heights, 20), abs=1e-15)


def test_lis_valley_between_flats_follows_unfolding_and_crossed_strings():
    half, flat = np.radians(50), 0.4
    width, depth = np.sin(half), np.cos(half)
    x = np.array([-width - 1, -width, 0, width, width + 1])
    valleys = li.find_valleys(x, np.array([0, 0, -depth, 0, 0]))
    twice = 2 * np.sin(3 * half) / np.ptp(x)
    assert li.absorptance(valleys, flat) == approx(flat + flat * (1 - flat) * twice)
    # What leaves a long black groove is what its opening would emit.
    assert li.emittance_ratio(valleys, 1e4) == approx(1, abs=1e-3)


def test_unevenly_spaced_rows_count_by_their_area():
    y = np.sinh(np.linspace(-3, 3, 201)) / np.sinh(3)
    texture = prepare(Scan(X, 0.01 * np.outer(np.abs(y), np.ones(4)), y), None, None, True)
    assert (texture.ra, texture.rq) == approx((0.01 / 4, 0.01 / 12**0.5), rel=0.03)


def test_a_hole_in_a_cropped_plane_is_filled_with_the_plane():
    x = np.arange(8.0)
    z = 0.01 * x + 0.02 * x[:, None]
    z[1, 2] = np.nan
    with collect_warnings():
        surface = prepare(Scan(x, z, x), (1, 5), None, False).surface
    assert surface.x == approx([1, 2, 3, 4, 5])
    assert np.diff(surface.z, axis=0) == approx(0.02)


def test_a_diagonal_groove_is_like_any_other():
    pytest.importorskip("embreex")
    x = np.arange(201.0)
    heights = np.abs((x + x[:, None]) % 4 - 2) / np.sqrt(2)
    twice = 1 - np.tan(0.6) * 2 / np.pi
    found = exact.sunlight(exact.geometry_of(Scan(x, heights, x)), 0.6, 0.5, seed=0)
    assert found.absorbed(0.5) == approx(0.5 + 0.25 * twice, abs=0.005)


def test_lis_valley_may_have_an_upright_wall():
    width, depth = np.sin(np.radians(50)), np.cos(np.radians(50))
    valleys = li.find_valleys(np.array([0, width, width]), np.array([depth, 0, depth]))
    again = np.array([depth * np.sin(np.radians(100)), np.sin(np.radians(150))]) / width
    assert li.absorptance(valleys, 0.5) == approx(0.5 + again @ [0.25, 0.125])
