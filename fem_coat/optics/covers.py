"""The layer beneath each surface of a panel, and whether a finish holds at its thickness."""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from fem_coat.model import Case
from fem_coat.model.faces import Face
from fem_coat.model.panel import Layer
from fem_coat.model.panels import EXTERIOR
from fem_coat.model.surface import Ageing, Finish, Mixture, Rough, SurfaceModel
from fem_coat.optics.coats import NEAR, outside_range
from fem_coat.surfaces.properties import doubt_optics

# Rules of thumb, which only decide whether a remark is a doubt.
_THIN = 1e-3  # m; light may reach through a coating that is thinner
_THIN_METAL = 1e-6  # m
_METALLIC, _METALLIC_IF_DUCTILE = 50.0, 5.0  # W/m/K


class Cover(NamedTuple):
    """The outermost material beneath a surface."""

    layer: str
    thickness: float
    is_coating: bool  # thin enough to set α and ε
    names: tuple[str, ...]  # of the layer, its material, and that material's base


def doubt_thicknesses(case: Case) -> None:
    """Raise a doubt for each finish whose own layer has a thickness at which it may not hold."""
    if not any(_finishes(zone.surface) for zone in case.zones.values()):
        return
    for _, zone, cover in covered_zones(case):
        for finish in _finishes(zone.surface):
            if not any(map(finish.entry.is_made_of, cover.names)):
                continue
            if finish.thickness is None:
                if fault := outside_range(finish, cover.thickness):
                    doubt_optics(f"the layer {cover.layer} is {fault}")
            elif not cover.thickness / NEAR <= finish.thickness <= cover.thickness * NEAR:
                doubt_optics(
                    f"the layer {cover.layer} and its finish '{finish.entry.name}' have different "
                    "thicknesses; give both the same $parameter"
                )


def _finishes(surface: SurfaceModel | None) -> list[Finish]:
    """Those that a surface shows."""
    match surface:
        case Finish():
            return [surface]
        case Ageing():
            return _finishes(surface.beginning) + _finishes(surface.end)
        case Mixture():
            return [each for part in surface.parts for each in _finishes(part.surface)]
        case Rough():
            return _finishes(surface.base)
    return []


def covered_zones(case: Case) -> Iterator[tuple[str, Face, Cover]]:
    """Each face and patch whose surface lies directly on a panel's layer."""
    for prefix, panel in case.body.by_prefix.items():
        for side, layers in (("front", panel.layers), ("back", panel.layers[::-1])):
            face = prefix + side
            own = case.faces.get(face)
            zones = {face: own if own and own.surface else case.faces.get(EXTERIOR)}
            zones |= {name: patch for name, patch in case.patches.items() if patch.face == face}
            for name, zone in zones.items():
                if zone and zone.surface and not zone.insulation:
                    yield name, zone, _cover(case, layers)


def _cover(case: Case, layers: Sequence[Layer]) -> Cover:
    first = layers[0]
    alike = list(takewhile(lambda layer: layer.material == first.material, layers))
    thickness = sum(layer.thickness for layer in alike)
    material = case.materials[str(first.material)]
    given: Any = material.conductivity or (0,)  # one value for each axis, or a table
    conductivity = min(getattr(given, "value", given))
    is_metal = conductivity > (_METALLIC_IF_DUCTILE if material.yield_strength else _METALLIC)
    is_thin = thickness < (_THIN_METAL if is_metal else _THIN)
    names = (first.name, str(first.material), material.base or "")
    return Cover(first.name, thickness, is_thin and len(alike) < len(layers), names)
