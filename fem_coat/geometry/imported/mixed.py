"""Cutting wedges, pyramids and mixed meshes into tetrahedra, so that a mesh has one element.

The nodes are put in one order. Each quadrilateral is cut from its first corner, and each cell is
the cones from its first corner to the sides away from it, so neighbours agree on their diagonals.
A quadrilateral that lies against two triangles takes their diagonal; if that is the other one, its
cell is cut from a new node at its centre.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.elements import BRICK, TETRAHEDRON
from fem_coat.geometry.topology import row_numbers
from fem_coat.readers.mesh import Block, Group, MeshFile
from fem_coat.readers.mesh.content import Orientation, four_corners

# Ordering nodes along a skew line gives both sides of a thin cell the same diagonal.
_SKEW = np.array([1, 0.618034, 0.414214])

_Cells = TypeVar("_Cells", Group, Orientation)


class _Shape(NamedTuple):
    corners: int
    edges: Sequence[Sequence[int]]  # in the order of their middle nodes
    sides: Sequence[Sequence[int]]  # anticlockwise seen from outside


_SHAPES = {
    "tetra": _Shape(4, TETRAHEDRON.edges.tolist(), TETRAHEDRON.sides[:, :3].tolist()),
    "hexahedron": _Shape(8, BRICK.edges.tolist(), BRICK.sides[:, :4].tolist()),
    "wedge": _Shape(
        6,
        [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)],
        [(0, 2, 1), (3, 4, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)],
    ),
    "pyramid": _Shape(
        5,
        [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (1, 4), (2, 4), (3, 4)],
        [(0, 3, 2, 1), (0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)],
    ),
}


class Cut(NamedTuple):
    file: MeshFile
    quadrilaterals: Indices  # those that were cut: four corners, then the node at the centre


def with_one_shape(file: MeshFile) -> Cut:
    """The file as it is, if it is all bricks or all tetrahedra; otherwise cut into tetrahedra."""
    blocks = [block for block in file.blocks if len(block.nodes)]
    names = [block.type.rstrip("0123456789") for block in blocks]
    if set(names) in (set(), {"tetra"}, {"hexahedron"}):
        return Cut(file, np.zeros((0, 5), int))
    rank = np.argsort(np.argsort(file.points @ _SKEW, kind="stable"))
    shapes = [_SHAPES[name] for name in names]

    def key(ends: Indices) -> Indices:
        return ends.min(axis=-1).astype(np.int64) * len(rank) + ends.max(axis=-1)

    edges = np.unique(
        np.hstack([key(b.nodes[:, s.edges]).ravel() for b, s in zip(blocks, shapes, strict=True)])
    )
    points, cells, parents, cut, count = [file.points], [], [], [np.zeros((0, 5), int)], 0
    for block, shape in zip(blocks, shapes, strict=True):
        between, centres = _between(shape, block.nodes, file.points, sum(map(len, points)))
        own, nodes = np.arange(len(block.nodes))[:, None], block.nodes[:, : shape.corners]
        points += [centres, file.points[nodes].mean(axis=1)]
        order = rank[nodes]
        nodes = np.hstack([nodes, sum(map(len, points[:-1])) + own])
        apex, rings = order.argmin(axis=1), []
        for side in map(np.array, shape.sides):
            ring = side[(order[:, side].argmin(axis=1)[:, None] + np.arange(len(side))) % len(side)]
            if len(side) == 4:
                forced = np.isin(key(nodes[own, ring[:, 1::2]]), edges)
                ring[forced], apex[forced] = np.roll(ring[forced], 1, axis=1), shape.corners
                cut.append(np.column_stack([nodes[own, ring], between[:, side[0], side[2]]]))
            rings.append(ring)
        for ring in rings:
            away = own[(ring != apex[:, None]).all(axis=1)]
            for second in range(1, ring.shape[1] - 1):
                corners = np.column_stack([ring[away, [0, second + 1, second]], apex[away]])
                middles = between[away, *corners[:, TETRAHEDRON.edges].transpose(2, 0, 1)]
                cells.append(np.hstack([nodes[away, corners], middles]))
                parents.append(count + away[:, 0])
        count += len(own)
    parent = np.concatenate(parents)
    in_order = np.argsort(parent, kind="stable")
    parent, quadrilaterals = parent[in_order], np.vstack(cut)
    given = [block.labels for block in blocks if block.labels is not None]
    labels = np.concatenate(given)[parent] if given else parent + 1

    def found(rows: Indices) -> Indices:
        """Each row's place among the quadrilaterals, or -1."""
        same = row_numbers(np.vstack([np.sort(quadrilaterals[:, :4]), four_corners(rows)]))
        place = np.full(len(same), -1)
        place[same[: len(quadrilaterals)]] = np.arange(len(quadrilaterals))
        return place[same[len(quadrilaterals) :]]

    def halved(rows: Indices) -> Indices:
        if rows.ndim == 1:  # a tie's surface may be given as nodes
            return rows
        place = found(rows)
        halves = quadrilaterals[place[place >= 0]][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        return np.vstack([rows[place < 0], four_corners(halves)])

    def off_the_cells(block: Block) -> Block:
        left = found(block.nodes) < 0
        labels = None if block.labels is None else block.labels[left]
        return Block(block.type, block.nodes[left], labels)

    def pieces(group: _Cells) -> _Cells:
        return group._replace(members=np.flatnonzero(np.isin(parent, group.members)))

    file = file._replace(
        points=np.vstack(points),
        blocks=[Block("tetra10", np.vstack(cells)[in_order], labels)],
        volumes=[pieces(group) for group in file.volumes],
        orientations=[pieces(each) for each in file.orientations],
        surfaces=[group._replace(members=halved(group.members)) for group in file.surfaces],
        markers=[off_the_cells(block) for block in file.markers],
        ties=[t._replace(secondary=halved(t.secondary), main=halved(t.main)) for t in file.ties],
    )
    return Cut(file, quadrilaterals)


def _between(shape: _Shape, nodes: Indices, points: Floats, first: int) -> tuple[Indices, Floats]:
    """The node between any two corners of each cell, and new points numbered from `first`.

    A diagonal's middle is the centre of its side or brick, so curved cells keep their shape.
    """
    count, (one, other) = len(nodes), np.transpose(shape.edges)
    stated = np.full((count, len(one)), -1)
    given = nodes[:, shape.corners : shape.corners + len(one)]
    stated[:, : given.shape[1]] = given
    corners = points[nodes[:, : shape.corners]]
    halfway = (corners[:, one] + corners[:, other]) / 2
    bow = np.where(stated[..., None] < 0, 0, points[stated] - halfway)
    between = np.full((count, shape.corners + 1, shape.corners + 1), -1)  # the last is the centre
    centres = [points[:0]]
    whole = [list(range(8))] * (shape.corners == 8)
    for part in [*whole, *(list(side) for side in shape.sides if len(side) == 4)]:
        edges = np.isin(one, part) & np.isin(other, part)
        number = first + sum(map(len, centres)) + np.arange(count)
        between[:, np.array(part)[:, None], part] = number[:, None, None]
        centres.append(corners[:, part].mean(axis=1) + bow[:, edges].sum(axis=1) * 2 / len(part))
    between[:, one, other] = between[:, other, one] = stated
    return between, np.vstack(centres)
