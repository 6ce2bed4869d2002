"""Absorption and reflection against closed forms.

Inside a sphere, every point sees an area A with the view factor A / 4πR², so that reflected
radiation falls evenly. If wall i covers a share aᵢ of the sphere and first reflects qᵢ, the
series of reflections sums to an irradiation of Σ aᵢ qᵢ / (1 - Σ aᵢ ρᵢ).
"""

from dataclasses import replace

import numpy as np
import pytest

from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.panel import brick_mesh
from fem_coat.geometry.topology import neighbours
from fem_coat.orbit import EARTH_RADIUS, CircularOrbit, OrbitEnvironment, OrbitFlux
from fem_coat.radiation.absorption import Absorption, Lighting
from fem_coat.radiation.exchange import RadiativeExchange, ViewFactors, trace_view_factors
from fem_coat.radiation.exposure import Exposure, traced_receivers
from fem_coat.radiation.merging import merge_facets
from fem_coat.radiation.optics import PERFECT_REFLECTOR, Optics
from fem_coat.surfaces.properties import Curve, SurfaceProperties

SUN, EARTH_IR = 1361.0, 5.670374419e-8 * 250**4  # the Earth is a black body at 250 K
ORBIT = CircularOrbit(EARTH_RADIUS, 0.0, "zenith")  # a plate facing down has F = (R / 2R)² = 1/4
UP_AND_DOWN = OrbitFlux(ORBIT, OrbitEnvironment(SUN, 0.3, EARTH_IR), [[0, 0, 1], [0, 0, -1]])
NOON = np.zeros(1)
WALLS = np.array([0.3, 0.5])  # shares of a sphere; the other 0.2 is open
BOTH = np.arange(2)


def grey(absorptance, emittance, **more):
    return Optics.of(SurfaceProperties(absorptance, emittance, **more))


# ε = T / 500 K, stated at 300 K
RISING = grey(0.1, 0.6, emittance_by_temperature=Curve(np.array([50, 450.0]), np.array([0.1, 0.9])))


def sphere(*optics):
    return RadiativeExchange(ViewFactors(np.array([WALLS, WALLS]), BOTH, WALLS), BOTH, optics)


def at_noon(optics, exchange=None, **options):
    """The fluxes (sources, receivers) on a receiver that faces up and one that faces down."""
    lighting = Lighting(UP_AND_DOWN, np.inf, optics, (True, True), **options)
    incident, absorbed = Absorption(lighting, BOTH, BOTH, exchange).at(NOON)
    return incident[:, 0], absorbed[:, 0]


@pytest.mark.parametrize("as_sunlight, share", [(False, 250 / 500), (True, 0.1)])
def test_earth_infrared_is_absorbed_with_the_emittance_at_the_earths_temperature(
    as_sunlight, share
):
    _, absorbed = at_noon((RISING, RISING), infrared_as_sunlight=as_sunlight)
    assert absorbed[2] == pytest.approx([0, share * EARTH_IR / 4])


def test_earth_infrared_is_reflected_with_the_emittance():
    optics = (grey(0.2, 0.9), grey(0.7, 0.4))
    incident, absorbed = at_noon(optics, sphere(*optics))
    direct = EARTH_IR / 4
    reflected = 0.5 * 0.6 * direct / (1 - 0.3 * 0.1 - 0.5 * 0.6)
    assert incident[2] == pytest.approx([reflected, direct + reflected])
    assert absorbed[2] == pytest.approx([0.9 * reflected, 0.4 * (direct + reflected)])


def test_sunlight_and_albedo_are_reflected_with_the_diffuse_absorptance():
    optics = (grey(0.2, 0.9, diffuse_absorptance=0.25), grey(0.7, 0.4, diffuse_absorptance=0.6))
    _, absorbed = at_noon(optics, sphere(*optics))
    series = 1 / (1 - 0.3 * 0.75 - 0.5 * 0.4)
    reflected = 0.3 * 0.8 * SUN * series
    assert absorbed[0] == pytest.approx([0.2 * SUN + 0.25 * reflected, 0.6 * reflected])
    albedo = UP_AND_DOWN(NOON).albedo[0, 1]
    reflected = 0.5 * 0.4 * albedo * series
    assert absorbed[1] == pytest.approx([0.25 * reflected, 0.6 * (albedo + reflected)])


def test_a_cavity_absorbs_the_sink_with_its_apparent_emittance():
    wall = grey(0.9, 0.3)
    absorbed = sphere(wall, wall).absorbed_from_sink(200.0, np.array([True, True]))
    assert WALLS @ absorbed / (0.2 * 0.8) == pytest.approx(0.3 / (1 - 0.7 * 0.8))


def test_a_sink_is_absorbed_at_its_own_temperature_and_reflected_to_other_faces():
    absorbed = sphere(RISING, grey(0.5, 1.0)).absorbed_from_sink(100.0, np.array([True, False]))
    reflected = 0.3 * 0.2 * (1 - 100 / 500) / (1 - 0.3 * 0.4)
    assert absorbed == pytest.approx([0.2 * 100 / 500 + 0.6 * reflected, reflected])


def test_a_sunlit_floor_lights_a_black_wall_by_their_view_factor():
    """Unit squares at right angles with a common edge have F = 0.20004."""
    block = brick_mesh(
        np.array([-0.01, 0, 1]), np.array([0, 1.0]), [np.array([0, 0.01, 1.01])], ["a"]
    )
    centres = block.points[block.cells].mean(axis=1)
    kept = (centres[:, 0] < 0) | (centres[:, 2] < 0.01)
    mesh = replace(block, cells=block.cells[kept], cell_region=block.cell_region[kept])
    boundary = FacetSet(mesh, neighbours(mesh).boundary)
    floor, wall = ((boundary.normals[:, axis] > 0.5) & (boundary.areas > 0.5) for axis in (2, 0))
    surface = np.select([floor, wall], [0, 1], 2)
    optics = (grey(0.2, 0.9), grey(1.0, 0.1), PERFECT_REFLECTOR)
    exchange = RadiativeExchange(
        trace_view_factors(boundary, surface, 20, 1_000_000), surface, optics
    )
    merged = merge_facets(exchange, boundary.normals)
    exchange, receivers = merged.exchange, traced_receivers(boundary, merged)
    flux = OrbitFlux(CircularOrbit(5e5), OrbitEnvironment(SUN, 0.0, 0.0), receivers.normals)
    exposure = Exposure(Lighting(flux, np.inf, optics, (True, True, False)), receivers, exchange)
    sunlight = exposure.absorbed(NOON)[:, 0, 0]
    assert sunlight == pytest.approx([0.2 * SUN, 0.8 * SUN * 0.20004, 0], rel=5e-3)
