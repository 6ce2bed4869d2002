"""Without a start, every part of a body must be able to give off heat."""

import numpy as np

from fem_coat.arrays import Mask
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.locate import in_millimetres
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.mortar import node_parts
from fem_coat.model.case import Case
from fem_coat.model.loads import Emission
from fem_coat.preprocessing.zones import Skin, Zone


def check_heat_paths(case: Case, mesh: CellMesh, zones: list[Zone], skins: list[Skin]) -> None:
    """`mesh` is the one whose regions share their nodes, whatever the contact resistance."""
    thermal = case.thermal
    if thermal is None or thermal.analysis == "transient":
        return
    outlets = outlets_of(zones, skins)
    with_terms = [index for index, each in enumerate(case.regions) if each.heat_term]
    if mesh.grid and (outlets or with_terms):  # a panel is all of one piece
        return
    cooled = np.isin(mesh.cell_region, with_terms)
    for each in outlets:
        cooled[mesh.facet_cells(each.facets)] = True
    part = node_parts(mesh)[mesh.cells[:, 0]]
    cut_off = ~np.isin(part, part[cooled])
    if not cut_off.any():
        return
    who = "the body"
    if not cut_off.all():
        cell = int(cut_off.argmax())
        place = in_millimetres(mesh.points[mesh.cells[cell]].mean(axis=0))
        name = mesh.region_names[mesh.cell_region[cell]]
        who = f"the separate part of '{name}' around {place}"
    fix = "give it a 'surface' with an emittance above 0, 'convection', 'mount' or 'temperature'"
    if not mesh.grid:
        from fem_coat.preprocessing.imported import surface_groups

        fix += f". The mesh's surface groups are {surface_groups(case)}"
    problem = f"{who} cannot give off heat, so it has no {thermal.analysis} temperature"
    if not cut_off.all() and _meets_the_rest(mesh, part == part[cut_off.argmax()]):
        problem += (
            ": it meets the rest only along a line, at a point or without sharing nodes, "
            "and no heat passes there"
        )
        fix = f"mesh the parts together, with an area between them; or {fix}"
    raise case.error(("faces",), problem, fix)


def _meets_the_rest(mesh: CellMesh, cells: Mask) -> bool:
    place = np.unique(mesh.points, axis=0, return_inverse=True)[1].ravel()[mesh.cells]
    return bool(np.isin(place[cells], place[~cells]).any())


def check_enclosed(case: Case, zones: list[Zone], skins: list[Skin]) -> None:
    """For a body whose radiation all stays within it."""
    thermal = case.thermal
    if (
        thermal
        and thermal.analysis != "transient"
        and not (case.heat_terms or _sinks(zones, skins))
    ):
        raise case.error(
            ("faces",),
            f"the body radiates only to itself, so it has no {thermal.analysis} temperature",
            "give its outside a 'surface', as under 'exterior', or add a 'mount'",
        )


def outlets_of(zones: list[Zone], skins: list[Skin]) -> list[FacetSet]:
    """Where heat can leave."""
    radiating = [skin.surface for skin in skins if skin.optics and skin.optics.emittance]
    return _sinks(zones, skins) + radiating


def _sinks(zones: list[Zone], skins: list[Skin]) -> list[FacetSet]:
    """Where heat can leave other than by radiation."""
    loads = [(zone.surface, x) for zone in zones for x in zone.face.stated if not x.per_area]
    loads += [(skin.surface, load) for skin in skins for _, load in skin.loads]
    return [place for place, load in loads if load.sheds and not isinstance(load, Emission)]
