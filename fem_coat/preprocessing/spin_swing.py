"""The swing within one turn, which averaging a spin or a tumble leaves out."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import warn
from fem_coat.geometry.mesh import CellMesh
from fem_coat.model.attitude import Attitude, Tumbling
from fem_coat.model.case import Case
from fem_coat.orbit import Incident, OrbitFlux
from fem_coat.orbit.flight import Flight
from fem_coat.orbit.pointing import Y, Z, spin_samples
from fem_coat.preprocessing.attitude import RPM
from fem_coat.preprocessing.orbit import orbit_flux
from fem_coat.preprocessing.records import MeshedCase
from fem_coat.preprocessing.totals import wall_thickness
from fem_coat.preprocessing.zones import Skin
from fem_coat.radiation.ripple import Slab, WallSide, ripple
from fem_coat.thermal.body import Medium
from fem_coat.thermal.curve import PropertyTable
from fem_coat.units.kinds import ROOM_KELVIN

_STEPS = 128  # in a turn
_PLACES = 24  # in the orbit
_MOST_NORMALS = 5  # of a curved skin
_HELD = 1e9  # W/m²/K: stands for a prescribed temperature


def spin_swing(model: MeshedCase) -> float | None:
    """The greatest swing of any skin, K; None without an averaged spin or a heat capacity.

    A panel's front and back are solved through its layers. Any other skin is taken as an unshaded
    wall of its own material, insulated behind, which errs towards too great a swing. A tumbling
    skin is taken through the turn that swings it most, in which it faces the Sun squarely.
    """
    case, orbit = model.case, model.timing.orbit
    if not (isinstance(orbit, Flight) and (orbit.averaged_axis or orbit.tumbling)):
        return None
    assert case.orbit and case.thermal and model.body
    media = list(model.body.media)
    attitude = case.orbit.attitude
    if not all(each.heat_capacity for each in media):
        return None
    walls = _walls(case, orbit, model.mesh, media, model.skins)
    if isinstance(attitude, str):
        rate = math.tau / orbit.period
    else:
        rate = attitude.tumbling if isinstance(attitude, Tumbling) else attitude.spin or 0.0
    swing = max((ripple(*wall, rate) for wall in walls), default=0.0)
    if case.thermal.analysis == "steady":
        return swing
    if isinstance(attitude, str):
        warn(
            "tumbling is averaged, which leaves out the ripple within a turn: at one turn an "
            f"orbit, this skin swings up to {_rounded_up(swing):g} K; give the true rate, as "
            "'attitude: {tumbling: RATE}'"
        )
    elif isinstance(attitude, Attitude) and attitude.spin_model is None:
        warn(
            f"the spin of {rate / RPM:.4g} rpm is averaged, which leaves out the ripple "
            f"within a turn: this skin swings up to {_rounded_up(swing):g} K; set "
            "orbit.attitude.spin_model to resolve or average"
        )
    return swing


def _rounded_up(swing: float) -> float:
    step = 1.0 if swing >= 10 else 0.1 if swing >= 1 else 0.01
    return math.ceil(swing / step) * step


def _walls(
    case: Case, orbit: Flight, mesh: CellMesh, media: list[Medium], skins: list[Skin]
) -> Iterator[tuple[list[Slab], WallSide, WallSide]]:
    insulated = WallSide(np.zeros((_PLACES, _STEPS)))
    sides: dict[int, list[WallSide]] = {1: [], -1: []}  # a panel's front and back
    thickness = cache(lambda: min(case.panel.size) if case.panel else wall_thickness(mesh))
    for skin in skins:
        for normal in _normals(skin, orbit):
            side = _side(case, orbit, skin, normal)
            if case.panel and abs(normal[2]) > 0.5:
                sides[round(normal[2])].append(side)
            elif side.absorbed.any():
                for region in np.unique(mesh.cell_region[mesh.facet_cells(skin.surface.facets)]):
                    yield [_slab(media[region], thickness())], side, insulated
    for sign, own in sides.items():
        for near in own:
            for far in sides[-sign] or [insulated]:
                yield _stack(case, media)[::sign], near, far


def _normals(skin: Skin, orbit: Flight) -> Floats:
    """A few that span the skin's slopes to the spin axis. A panel's front and back are kept."""
    distinct = np.unique(skin.surface.normals.round(3) + 0.0, axis=0)
    if len(distinct) <= 6:
        return distinct
    if orbit.tumbling:  # all fare alike
        return distinct[:1]
    along = distinct @ np.array(orbit.averaged_axis)
    wanted = np.linspace(along.min(), along.max(), _MOST_NORMALS)
    return distinct[np.unique(np.abs(along - wanted[:, None]).argmin(axis=1))]


def _side(case: Case, orbit: Flight, skin: Skin, normal: Floats) -> WallSide:
    absorbed, optics = np.zeros((_PLACES, _STEPS)), skin.optics
    if optics and skin.in_orbit:
        assert case.orbit
        if orbit.tumbling:  # its pointing has +z on the Sun; a panel's back is half a turn behind
            normal = np.array(Z) * (-1 if normal[2] < -0.5 else 1)
        turning = spin_samples(normal[None], orbit.averaged_axis or Y, _STEPS)[:, 0]
        if getattr(case.orbit.attitude, "spin", 0.0) < 0:
            turning = turning[::-1]
        still = replace(orbit, averaged_axis=None, tumbling=False)
        flux = _round_the_orbit(orbit_flux(case, still, turning))
        as_sunlight = case.environment.ir_absorptance == "solar"
        absorbed = (
            flux.solar * optics.absorptance_at(flux.sun_cosine)
            + flux.albedo * optics.diffuse_absorptance
            + flux.earth_ir * (optics.absorptance if as_sunlight else optics.emittance)
        )
    loads = [(load, zone.area) for zone, load in skin.loads]
    if zone := skin.zones.get("surface"):
        loads += [(load, zone.area) for load in zone.face.stated if not load.per_area]
    coefficient = min(sum(load.coefficient(area) for load, area in loads), _HELD)
    capacity = sum(load.capacity(area) for load, area in loads)
    return WallSide(absorbed, optics.emittance if optics else 0.0, coefficient, capacity)


@lru_cache(maxsize=16)  # skins share their normals, and designs their orbit
def _round_the_orbit(flux: OrbitFlux) -> Incident:
    return flux(np.arange(_PLACES) * flux.orbit.period / _PLACES, tabulated=False)


def _stack(case: Case, media: list[Medium]) -> list[Slab]:
    """A panel's layers and contact resistances, from the front."""
    assert case.panel
    layers = case.panel.layers
    joints = {frozenset(each.between): each.resistance for each in case.interfaces.values()}
    slabs = [_slab(media[0], layers[0].thickness)]
    for (above, layer), solid in zip(pairwise(layers), media[1:], strict=True):
        if resistance := joints.get(frozenset((above.name, layer.name))):
            slabs.append(Slab(resistance, 0.0))
        slabs.append(_slab(solid, layer.thickness))
    return slabs


def _slab(solid: Medium, thickness: float) -> Slab:
    conductivity, capacity = (
        float(each(np.array(ROOM_KELVIN)))
        if isinstance(each, PropertyTable)
        else float(np.ravel(each)[-1])
        for each in (solid.conductivity, solid.heat_capacity)
    )
    return Slab(thickness / conductivity, thickness * capacity)
