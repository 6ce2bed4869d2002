"""Merging facets, keeping results and sharing rays among threads change no flux."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.panel import brick_mesh
from fem_coat.geometry.rays import RayScene
from fem_coat.geometry.topology import neighbours
from fem_coat.geometry.view_factors import view_factors
from fem_coat.linalg.threads import blas
from fem_coat.orbit import CircularOrbit, OrbitEnvironment, OrbitFlux
from fem_coat.orbit.flight import Flight
from fem_coat.orbit.pointing import Pointing
from fem_coat.radiation.absorption import Absorption, Lighting
from fem_coat.radiation.exchange import RadiativeExchange, trace_view_factors
from fem_coat.radiation.merging import merge_facets
from fem_coat.radiation.optics import Optics
from fem_coat.radiation.recent import RecentResults
from fem_coat.radiation.shading import shading
from fem_coat.surfaces.properties import SurfaceProperties

ORBIT = CircularOrbit(5e5, 0.4, "zenith")
OPTICS = tuple(Optics.of(SurfaceProperties(*each)) for each in [(0.2, 0.8), (0.7, 0.1)])


def block(shift=0.0):
    """A solid with a sealed cavity, a step, and a bent tunnel whose far end sees no sky."""
    lines = np.arange(8.0)
    mesh = brick_mesh(lines + shift * lines**2, lines[:6], [lines[:6]], ["a"])
    x, y, z = np.indices((7, 5, 5)).reshape(3, -1)
    order = np.lexsort(mesh.points[mesh.cells].mean(axis=1).round(6).T[::-1])
    tunnel = (y == 1) & ((z == 1) & (x < 5) | (x == 4) & (z == 2) | (z == 3) & (x > 1) & (x < 5))
    kept = order[~(tunnel | (x == 1) & (y == 3) & (z == 2) | (x == 6) & (z > 2))]
    mesh = replace(mesh, cells=mesh.cells[kept], cell_region=mesh.cell_region[kept])
    boundary = FacetSet(mesh, neighbours(mesh).boundary)
    return boundary, (boundary.points[:, 0, 2] > 2).astype(int)


def absorption(exchange, normals, orbit):
    distinct, direction = np.unique(normals.round(7), axis=0, return_inverse=True)
    lighting = Lighting(OrbitFlux(orbit, OrbitEnvironment(), distinct), np.inf, OPTICS, (True,) * 2)
    return Absorption(lighting, exchange.surface, direction.ravel(), exchange)


@pytest.mark.parametrize("orbit", [ORBIT, Flight(ORBIT, Pointing("sun"), tumbling=True)])
def test_merged_facets_absorb_what_single_ones_do(orbit):
    boundary, surface = block()
    views = trace_view_factors(boundary, surface, 400, 60_000)
    single = RadiativeExchange(views, surface, OPTICS, [0.1, 1.0])
    merged, normals, of_facet = merge_facets(single, boundary.normals)
    times = np.linspace(0, orbit.period, 7)
    plain = absorption(single, boundary.normals, orbit).at(times)
    quick = absorption(merged, normals, orbit).at(times)

    assert len(normals) < len(surface) / 2
    lit = plain.incident.any(axis=(0, 1))
    assert (~lit).sum() == 6 and (lit & views.enclosed).any()  # the cavity, and the tunnel's end
    assert np.array(quick)[..., of_facet] == approx(np.array(plain), abs=1e-9)
    walls = merged.to_walls(quick.absorbed[0].T)[of_facet]
    assert walls == approx(single.to_walls(plain.absorbed[0].T), abs=1e-9)


def test_the_mean_of_a_followed_spin_is_that_of_a_turning_plate():
    """With the Sun square to the axis and no eclipse, an open side's mean is S / π."""
    boundary, surface = block()
    exchange = RadiativeExchange(trace_view_factors(boundary, surface, 20, 20_000), surface, OPTICS)
    path = CircularOrbit(5e5, np.pi / 2)
    orbit = Flight(path, Pointing("sun", spin=4 * 2 * np.pi / path.period, spin_axis=(0, 1, 0)))
    found = absorption(exchange, boundary.normals, orbit).mean.incident[0, 0]
    underside = (boundary.normals[:, 2] < -0.5) & (boundary.points[:, 0, 2] < 0.1)
    open_underside = underside & (exchange.views.to_space == 1)
    assert found[open_underside].mean() == approx(OrbitEnvironment.solar / np.pi, rel=2e-4)


def test_view_factors_are_kept_for_the_same_shape_and_settings_only():
    first = trace_view_factors(*block(), 20, 2000)
    others = [
        trace_view_factors(*block(1e-9), 20, 2000),
        trace_view_factors(*block(), 21, 2000),
        trace_view_factors(*block(), 20, 2001),
        trace_view_factors(block()[0], 1 - block()[1], 20, 2000),
    ]
    assert first not in others
    assert trace_view_factors(*block(), 20, 2000) is first


def test_two_scenarios_keep_their_own_shadows_from_design_to_design():
    shadows = trace_view_factors(*block(), 20, 2000).shadows
    hot, cold = (shading(shadows, replace(ORBIT, beta=beta), None) for beta in (1.0, 0.0))
    assert hot is not cold and shading(shadows, replace(ORBIT, beta=1.0), None) is hot


def test_view_factors_do_not_depend_on_the_number_of_threads():
    boundary, surface = block()
    found = []
    for threads in (1, 2):
        with blas().limit(limits=threads):
            found.append(view_factors(RayScene(boundary), surface, 100_000))
    assert np.array_equal(*found)


def test_results_are_dropped_oldest_first_when_there_is_no_room():
    recent, made = RecentResults(len, room=5), []
    for key in ["aa", "bb", "aa", "cc", "aa", "bb", "too large", "too large", "bb"]:
        assert recent.get(key, lambda key=key: made.append(key) or key) == key
    assert made == ["aa", "bb", "cc", "bb", "too large", "bb"]
