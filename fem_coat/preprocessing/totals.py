"""The total mass and power that a region or a panel may state."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.geometry.basis import cell_gradients, chunks
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.mortar import covered_facets
from fem_coat.geometry.topology import neighbours
from fem_coat.model.case import Case
from fem_coat.model.panel import Layer
from fem_coat.preprocessing.media import medium
from fem_coat.preprocessing.timing import Timing
from fem_coat.preprocessing.zones import modelled_area
from fem_coat.readers.yaml_file import KeyPath
from fem_coat.thermal.body import Medium
from fem_coat.thermal.conditions import Account, Load


def _point_volumes(mesh: CellMesh) -> Floats:
    """Of each quadrature point, as (cells, points)."""
    rule = mesh.element.quadrature
    return np.concatenate([cell_gradients(mesh, cells, rule)[1] for cells in chunks(mesh)])


def volumes(case: Case, mesh: CellMesh | None) -> list[float]:
    """Each region's, m³. A panel's need no mesh."""
    if panels := case.body.panels.values():
        return [panel.area * layer.thickness for panel in panels for layer in panel.layers]
    assert mesh
    by_cell = _point_volumes(mesh).sum(axis=1)
    return np.bincount(mesh.cell_region, by_cell, len(case.regions)).tolist()


def wall_thickness(mesh: CellMesh) -> float:
    """Twice the volume over the area of the outside, m."""
    outside = np.setdiff1d(neighbours(mesh).boundary, covered_facets(mesh))
    return float(2 * _point_volumes(mesh).sum() / FacetSet(mesh, outside).area)


def densities(case: Case, mesh: CellMesh | None) -> list[float | None]:
    """Each region's, kg/m³: its material's, or what gives the stated masses. None if not known."""
    regions, panels = case.regions, case.body.panels.values()
    found = [case.materials[region.material].density for region in regions]
    if not (any(region.mass for region in regions) or any(panel.mass for panel in panels)):
        return found
    sizes = volumes(case, mesh)
    for _, panel, own in case.body.stacks():
        if not panel.mass:
            continue
        # The layers without a mass of their own share what is left, as their densities would.
        free = [index for index in own if not regions[index].mass]
        left = panel.mass - sum(layer.mass or 0.0 for layer in panel.layers)
        shares = [1.0] if len(free) == 1 else [found[index] or 0.0 for index in free]
        natural = sum(share * sizes[index] for share, index in zip(shares, free, strict=True))
        for share, index in zip(shares, free, strict=True):
            found[index] = share * left / natural if all(shares) else None
    return [
        region.mass / size if region.mass else density
        for region, size, density in zip(regions, sizes, found, strict=True)
    ]


def media_of(case: Case, mesh: CellMesh | None) -> list[Medium]:
    """Each region's medium, at the density that `densities` gives it."""
    found = []
    for region, density in zip(case.regions, densities(case, mesh), strict=True):
        material = case.materials[region.material]
        if density != material.density:
            material = material._replaced({"density": density})
        found.append(medium(material))
        if isinstance(region, Layer) and (region.angle or region.tiles):
            found[-1] = replace(found[-1], angle=region.angle, is_tiled=region.tiles)
    return found


def powered_name(case: Case, path: KeyPath, regions: list[int]) -> str:
    """What one of the case's `powered_volumes` is called."""
    return str(path[-1]) if path in case.body.panels else case.regions[regions[0]].name


def volume_loads(case: Case, mesh: CellMesh, timing: Timing) -> Iterator[Load]:
    """The power of each region and of the panel, spread evenly over its volume."""
    if not (powered := case.powered_volumes):
        return
    at_nodes = _point_volumes(mesh) @ mesh.element.values(mesh.element.quadrature[0])
    for path, (power, regions) in powered.items():
        own = np.isin(mesh.cell_region, regions)
        weights = np.bincount(mesh.cells[own].ravel(), at_nodes[own].ravel(), len(mesh.points))
        name = powered_name(case, path, regions)
        yield Load(
            weights[:, None] / (weights.sum() * modelled_area(case)),
            timing.signal(power, "power", (*path, "power")),
            Account("power", (("regions", name),)),
        )
