"""A file's cells as ten-node tetrahedra or twenty-node bricks, joined where its ties match."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError
from fem_coat.geometry.elements import BRICK, TETRAHEDRON, Element
from fem_coat.geometry.topology import components, row_numbers
from fem_coat.readers.mesh import Block, MeshFile, Tie
from fem_coat.readers.mesh.content import FOR_SHELLS

_SAME_PLACE = 1e-3  # of the least distance between two nodes of the secondary surface


class Quadratic(NamedTuple):
    element: Element
    points: Floats
    cells: Indices
    node_of: Indices  # for each node of the file; -1 if no cell uses it
    cell_of: Indices  # for each solid cell of the file
    labels: Indices  # what the file calls each cell, or else its place among the solid cells


def quadratic_cells(file: MeshFile) -> Quadratic:
    element = _element(file)
    corners, width = element.corner_count, len(element.doflocs)
    # The face and centre nodes of a 27-node brick are dropped; missing middles are marked -1.
    kept = [block.nodes[:, :width] for block in file.blocks if len(block.nodes)]
    cells = np.vstack(
        [np.pad(part, ((0, 0), (0, width - part.shape[1])), constant_values=-1) for part in kept]
    )
    given = [block.labels for block in file.blocks if block.labels is not None]
    labels = np.concatenate(given) if given else np.arange(1, len(cells) + 1)

    # Gmsh 2.2 repeats a cell for each group that holds it.
    same = row_numbers(np.sort(cells[:, :corners], axis=1))
    first = np.unique(same, return_index=True)[1]
    distinct, cell_of = np.unique(first[same], return_inverse=True)
    cells = cells[distinct]

    ends = np.sort(cells[:, element.edges], axis=2).reshape(-1, 2)
    edge = row_numbers(ends)
    middle = np.full(edge.max() + 1, -1)
    np.maximum.at(middle, edge, cells[:, corners:].ravel())
    new = np.flatnonzero(middle < 0)
    middle[new] = len(file.points) + np.arange(len(new))
    halfway = file.points[ends[np.unique(edge, return_index=True)[1][new]]].mean(axis=1)
    stated = cells[:, corners:].flatten()
    cells[:, corners:] = middle[edge].reshape(len(cells), -1)

    used, renumbered = np.unique(cells, return_inverse=True)
    points = np.vstack([file.points, halfway])
    node_of = np.full(len(points), -1)
    node_of[used] = np.arange(len(used))
    # Cells that share an edge's ends share its middle, even if the file gives each its own.
    node_of[stated[stated >= 0]] = node_of[middle[edge[stated >= 0]]]
    if not (np.abs(points[used]) < 1e50).all():
        raise InputError("a node's coordinates are not numbers", fix="export the mesh again")
    cells = renumbered.reshape(cells.shape)
    return Quadratic(
        element, points[used], cells, node_of[: len(file.points)], cell_of, labels[distinct]
    )


def _element(file: MeshFile) -> Element:
    """`mixed` has left only tetrahedra, or only bricks."""
    types = [block.type for block in file.blocks if len(block.nodes)]
    if not types:
        raise InputError(
            "the mesh has no solid cells",
            fix=f"{FOR_SHELLS} (gmsh -3, with each volume in a Physical Volume)",
        )
    return TETRAHEDRON if types[0].startswith("tetra") else BRICK


def with_ties_joined(file: MeshFile) -> MeshFile:
    """Ties whose surfaces match node for node are made by sharing nodes. The others are left."""
    if not file.ties:
        return file
    matches = [_matched(tie, file.points) for tie in file.ties]
    links = np.hstack(matches)
    same = components(len(file.points), *links)
    kept = np.append(np.unique(same, return_index=True)[1][same], -1)  # padding stays -1

    def renumbered(blocks: Sequence[Block]) -> list[Block]:
        return [block._replace(nodes=kept[block.nodes]) for block in blocks]

    return file._replace(
        blocks=renumbered(file.blocks),
        markers=renumbered(file.markers),
        surfaces=[each._replace(members=np.sort(kept[each.members])) for each in file.surfaces],
        node_sets=[each._replace(members=kept[each.members]) for each in file.node_sets],
        connectors=[each._replace(nodes=kept[each.nodes]) for each in file.connectors],
        ties=[
            tie._replace(secondary=kept[tie.secondary], main=kept[tie.main])
            for tie, match in zip(file.ties, matches, strict=True)
            if not match.size
        ],
    )


def _matched(tie: Tie, points: Floats) -> Indices:
    """The secondary surface's corners, above the main surface's at the same places, if all are."""
    from scipy.spatial import KDTree

    fix = "mesh the parts together, so that they share their nodes, and remove the *TIE"
    if tie.options:
        raise InputError(f"*TIE '{tie.name}' with {tie.options[0]} is not supported", fix=fix)
    if tie.secondary.ndim == tie.main.ndim == 2 and tie.secondary.size and tie.main.size:
        own, main = (np.unique(each[each >= 0]) for each in (tie.secondary, tie.main))
        spacing = KDTree(points[own]).query(points[own], [2])[0]
        distance, nearest = KDTree(points[main]).query(points[own])
        twin = np.full(len(points) + 1, -1)
        twin[own] = main[nearest]
        facet = row_numbers(np.vstack([tie.main, np.sort(twin[tie.secondary])]))
        close = distance.max() <= _SAME_PLACE * spacing[spacing > 0].min(initial=np.ptp(points))
        if close and np.isin(facet[len(tie.main) :], facet[: len(tie.main)]).all():
            return np.stack([own, twin[own]])
    return np.zeros((2, 0), int)
