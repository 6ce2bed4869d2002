"""A file's groups as cells and facets of the mesh."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Indices
from fem_coat.errors import InputError
from fem_coat.geometry.imported.cells import Quadratic, quadratic_cells, with_ties_joined
from fem_coat.geometry.imported.checks import (
    check_connectors,
    check_markers,
    inverted_cells,
    on_one_side,
)
from fem_coat.geometry.imported.mixed import with_one_shape
from fem_coat.geometry.imported.touching import unjoined_facets
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.topology import (
    components,
    facet_corners,
    facing_slots,
    neighbours,
    row_numbers,
    with_copies,
)
from fem_coat.readers.mesh import Group, MeshFile, Tie
from fem_coat.readers.mesh.content import CadPart, Connector, Orientation, four_corners

EXTERIOR = "exterior"
WHOLE_BODY = "all"
_MOST_NAMED = 3


class Numbering(NamedTuple):
    """What a mesh file calls its nodes and cells."""

    nodes: Indices  # (cells, nodes of a cell); 0 for a node that was added
    cells: Indices  # the pieces of a cell that was cut share its number
    greatest: int  # of all the file's nodes, used or not


@dataclass(frozen=True, eq=False)
class Imported:
    """A sound mesh, in the file's unit and still without regions."""

    mesh: CellMesh
    volumes: Sequence[Group]  # of cells
    faces: Sequence[Group]  # of facets on the boundary
    unusable: Sequence[tuple[Group, str]]  # groups that are not faces, each with the reason
    unjoined: Indices  # pairs of facets that touch without sharing nodes
    pinches: Indices  # nodes at which cells met only along a line or at a point, and were parted
    notes: Sequence[str]  # what was left out
    stray_nodes: Mapping[str, int]  # by a node set's name, its nodes that are on none of its facets
    ties: Sequence[Tie] = ()  # those whose surfaces do not match, each surface as facets
    cad: CadPart | None = None
    orientations: Sequence[Orientation] = ()
    connectors: Sequence[Connector] = ()
    numbering: Numbering | None = None  # None if the file has no numbers of its own


def by_key(groups: Sequence[Group]) -> dict[str, Indices]:
    """Members by name and by number. A name comes first, and joins all groups that bear it."""
    found = {str(group.number): group.members for group in groups if group.number is not None}
    named = defaultdict(list)
    for group in groups:
        for name in filter(None, (group.name, group.alias)):
            named[name].append(group.members)
    return found | {name: np.unique(np.concatenate(parts)) for name, parts in named.items()}


def import_mesh(file: MeshFile) -> Imported:
    noun = "element" if any(block.labels is not None for block in file.blocks) else "solid cell"
    file, cut = with_one_shape(with_ties_joined(file))
    solid = quadratic_cells(file)
    count = len(solid.cells)
    mesh = CellMesh(
        solid.element, solid.points, solid.cells, np.zeros(count, int), (WHOLE_BODY,), {}
    )
    volumes = [g._replace(members=np.unique(solid.cell_of[g.members])) for g in file.volumes]

    def named(cells: Indices) -> str:
        def one(cell: int) -> str:
            centre = mesh.points[mesh.cells[cell]].mean(axis=0)
            inside = [f" of '{group.keys[0]}'" for group in volumes if cell in group.members]
            place = ", ".join(f"{value:.6g}" for value in centre)
            return f"{noun} {solid.labels[cell]}{''.join(inside[:1])} at ({place})"

        more = f"; and {len(cells) - _MOST_NAMED} more" if len(cells) > _MOST_NAMED else ""
        return "; ".join(map(one, cells[:_MOST_NAMED])) + more

    if len(bad := inverted_cells(mesh)):
        raise InputError(
            f"{len(bad)} of {count} cells {'is' if len(bad) == 1 else 'are'} inverted or "
            f"collapsed: {named(bad)}",
            fix="the mesh is mirrored, or its nodes are in another order: export it again"
            if len(bad) == count
            else "mesh again, more finely there; for curved cells, try Mesh.HighOrderOptimize = 2",
        )
    boundary, inner, crowded = neighbours(mesh)
    crowded = np.append(crowded, on_one_side(mesh, inner))
    if len(crowded):
        problem = f"cells overlap: {named(np.unique(mesh.facet_cells(crowded)))}"
        raise InputError(problem, fix="remove the volume that is meshed twice")

    part = components(count, *mesh.facet_cells(inner).T)
    node_part = np.empty(len(mesh.points), int)
    node_part[mesh.cells] = part[:, None]
    notes = [*file.notes, *check_markers(file.markers, mesh, solid.node_of, node_part)]
    faces, unusable = _surfaces(mesh, boundary, file.surfaces, solid.node_of)
    unusable += file.unusable
    stray: dict[str, int] = defaultdict(int)
    taken = {group.name for group in file.surfaces}
    stated = {group.alias or group.name for group in file.surfaces}
    for group in (each for each in file.node_sets if (each.alias or each.name) not in stated):
        facets = _spanned(mesh, boundary, solid.node_of[group.members], solid.node_of[cut])
        if len(facets):
            faces.append(group._replace(members=facets))
            nodes = solid.node_of[group.members]
            for key in group.keys:
                stray[key] += len(np.setdiff1d(nodes[nodes >= 0], mesh.facet_nodes(facets)))
        else:
            unusable.append((group, "is a set of nodes that covers no facet of the boundary"))

    def tied_facets(name: str, surface: Indices) -> Indices:
        if surface.ndim == 1:
            facets = _spanned(mesh, boundary, solid.node_of[surface], solid.node_of[cut])
        else:
            groups = [Group(name, None, np.sort(surface))] if len(surface) else []
            found = _surfaces(mesh, boundary, groups, solid.node_of)[0]
            facets = found[0].members if found else boundary[:0]
        if not len(facets):
            problem = f"a surface of *TIE '{name}' is not made of facets on the boundary"
            raise InputError(problem, fix="name the outer sides of solid elements")
        return facets

    ties = [
        t._replace(secondary=tied_facets(t.name, t.secondary), main=tied_facets(t.name, t.main))
        for t in file.ties
    ]
    if EXTERIOR not in taken | {group.name for group in faces}:
        faces.append(Group(EXTERIOR, None, boundary))
    if WHOLE_BODY not in by_key(volumes):
        volumes.append(Group(WHOLE_BODY, None, np.arange(count)))
    oriented = [o._replace(members=np.unique(solid.cell_of[o.members])) for o in file.orientations]
    connectors = [each._replace(nodes=solid.node_of[each.nodes]) for each in file.connectors]
    notes += check_connectors(connectors, node_part)
    # A line has no area to conduct through, but a shared node would conduct like its cells.
    mesh, pinches = with_copies(mesh, components(mesh.cells.size, *facing_slots(mesh, inner)))
    unjoined = unjoined_facets(mesh, boundary, part)
    if file.cad:  # a narrow groove in one solid is as drawn, and no joint that the mesher missed
        solid_of = np.zeros(count, int)
        for group in (each for each in volumes if each.number):
            solid_of[group.members] = group.number
        unjoined = unjoined[np.ptp(solid_of[mesh.facet_cells(unjoined)], axis=1) > 0]
    pinches = np.setdiff1d(pinches, mesh.facet_nodes(unjoined.ravel()))
    # A name that several instances share is of no use unless all of its groups are.
    broken = {group.name for group, _ in unusable if group.alias}
    faces = [
        g._replace(name=g.alias, alias=None) if g.alias and g.name in broken else g for g in faces
    ]
    return Imported(
        mesh,
        volumes,
        faces,
        unusable,
        unjoined,
        pinches,
        notes,
        dict(stray),
        ties,
        file.cad,
        oriented,
        connectors,
        _numbering(file, solid),
    )


def _numbering(file: MeshFile, solid: Quadratic) -> Numbering | None:
    if file.node_numbers is None or file.cad:
        return None
    own = np.zeros(len(solid.points), int)
    nodes = solid.node_of[: len(file.node_numbers)]
    own[nodes[nodes >= 0]] = file.node_numbers[nodes >= 0]
    return Numbering(own[solid.cells], solid.labels, int(file.node_numbers.max()))


def _surfaces(
    mesh: CellMesh, boundary: Indices, groups: Sequence[Group], node_of: Indices
) -> tuple[list[Group], list[tuple[Group, str]]]:
    own = four_corners(facet_corners(mesh))
    # The padding stays -1, and a node that no cell uses becomes -2, which matches nothing.
    renumber = np.append(np.where(node_of < 0, -2, node_of), -1)
    stated = [renumber[np.minimum(group.members, len(node_of))] for group in groups]
    same = row_numbers(np.vstack([own, *stated]))
    facet = np.full(same.max() + 1, -2)
    facet[same[: len(own)]] = -1
    facet[same[boundary]] = boundary
    faces, unusable, start = [], [], len(own)
    for group in groups:
        found = facet[same[start : start + len(group.members)]]
        start += len(found)
        if found.min() >= 0:
            faces.append(group._replace(members=np.unique(found)))
            continue
        fault = "are not sides of any cell" if found.min() == -2 else "lie inside the body"
        share = f"{(found == found.min()).sum()} of its {len(found)} facets"
        unusable.append((group, f"is not on the boundary: {share} {fault}"))
    return faces, unusable


def _spanned(mesh: CellMesh, boundary: Indices, nodes: Indices, cut: Indices) -> Indices:
    """The boundary facets whose nodes are all in a set, which may list corners alone.

    Half of a quadrilateral that was `cut` counts only if the set holds all four corners.
    """
    assert mesh.element.facet
    own, corners = mesh.facet_nodes(boundary), mesh.element.facet.corner_count
    held = np.isin(own, nodes)
    held[:, corners:] |= not held[:, corners:].any()
    centres = np.isin(own, cut[:, 4])
    held[centres] = np.isin(own[centres], cut[np.isin(cut[:, :4], nodes).all(axis=1), 4])
    return boundary[held.all(axis=1)]
