"""A line along the normal of every bonded facet of a mesh, and the layers that it meets."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.failure.rays import Crossings, corner_weights, follow, shapes_at
from fem_coat.geometry.facets import FacetSet, flat_normals
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.topology import row_numbers
from fem_coat.stress import StressSolution
from fem_coat.stress.peaks.patches import node_normals
from fem_coat.stress.peaks.rims import bonds
from fem_coat.stress.solution import SingularNodes

_ASIDE = np.array([1.3e-3, -2.9e-3])  # from a facet's centre, to miss the edges of a regular mesh
# Of the way from a facet's centre to a node. At an edge, some layers need more room than others.
_TO_NODE = np.array([0.95, 0.89, 0.76, 0.5])
_PARALLEL = 0.9  # the cosine between the faces of a layer, or two facets of one curved surface
_EVEN = 0.9995  # and between those of a layer whose thickness does not change
_FLAT = 1e-3  # rad: the most that the normals of a flat facet differ by


class BondLines(NamedTuple):
    """The lines through one bond. Depth runs from its later region into its earlier one."""

    origins: Floats  # (lines, 3), in the flat-sided mesh of `rays`
    directions: Floats
    axes: Floats  # (lines, 3, 3): two directions in the true bond's plane, then that of depth
    curvature: Floats  # (lines, 2, 2), 1/m, in those axes; positive where the front is convex
    crossings: Crossings  # from front to back; those in front of the bond `exit` toward the front
    in_front: Mask  # for each crossing, whether it lies in front of the bond
    width: float  # m: the root of the bond's area
    central: Mask  # for each line, whether it passes through its facet's centre

    def point(self, line: Indices, depth: Floats) -> Floats:
        return self.origins[line] + depth[:, None] * self.directions[line]


class Layering(NamedTuple):
    """The lines that meet the same regions."""

    regions: tuple[int, ...]
    bond: int  # the layer behind which their own bond lies
    lines: Indices
    first: Indices  # (lines, layers): the first crossing of each layer
    beyond: Indices  # and the one after its last
    faces: Floats  # (lines, layers + 1, 3), m
    ends: Indices  # (lines, 2): the facets at the front and at the back
    tapers: Mask  # (lines, layers): whether its face away from the bond is not parallel to it


def bond_lines(solution: StressSolution) -> Iterator[BondLines]:
    """One through each facet's centre, and more toward the nodes, at which stress may peak."""
    mesh, element = solution.mesh, solution.mesh.element.facet
    assert element and solution.singularities
    centre = element.doflocs.mean(axis=0) + _ASIDE
    places = np.vstack([*(centre + _TO_NODE[:, None, None] * (element.doflocs - centre)), centre])
    for pairs in bonds(mesh).values():
        bond = FacetSet(mesh, pairs[:, 1])
        facet, place = np.nonzero(_sampled(bond, solution.singularities))
        nodes = mesh.points[bond.nodes[facet]]
        corners = nodes[:, : element.corner_count]
        origins = np.einsum("lc,lcj->lj", corner_weights(element, places)[place], corners)
        directions = flat_normals(corners)
        tangents = element.derivatives(places.T)[place] @ (nodes - nodes[:, :1])
        axes = _axes(np.cross(tangents[:, 0], tangents[:, 1]))
        behind, ahead = mesh.facet_cells(pairs[facet]).T
        back = follow(mesh, behind, origins, directions)
        front = Crossings._make(each[::-1] for each in follow(mesh, ahead, origins, -directions))
        front = front._replace(span=-front.span[:, ::-1])
        order = np.concatenate([front.line, back.line]).argsort(kind="stable")
        crossings = Crossings._make(np.concatenate(x)[order] for x in zip(front, back, strict=True))
        curvature = axes[:, :2] @ _curvatures(bond)[facet] @ axes[:, :2].swapaxes(1, 2)
        in_front = order < len(front.line)
        width, central = bond.area**0.5, place == len(places) - 1
        yield BondLines(origins, directions, axes, curvature, crossings, in_front, width, central)


def _sampled(bond: FacetSet, found: SingularNodes) -> Mask:
    """Marks (facets, places) each facet's nodes at every step of `_TO_NODE`, and then its centre.

    A corner is approached once for each way that the bond faces there, and by every step if it lies
    on an edge. So is any node on the rim of a hole.
    """
    assert bond.mesh.element.facet
    nodes, corners = bond.nodes, bond.mesh.element.facet.corner_count
    facing = np.rint(bond.normals).astype(int).repeat(nodes.shape[1], axis=0)
    alike = row_numbers(np.column_stack([nodes.ravel(), facing + 1]))
    once = np.zeros(nodes.shape, dtype=bool)
    once.flat[np.unique(alike, return_index=True)[1]] = True
    once[:, corners:] &= (found.concave & found.nodes)[nodes[:, corners:]]
    nearer = [once & found.nodes[nodes]] * (len(_TO_NODE) - 1)
    return np.column_stack([once, *nearer, np.ones(len(nodes), dtype=bool)])


def layerings(mesh: CellMesh, lines: BondLines) -> Iterator[Layering]:
    """A stack ends at a face that is not parallel to its bond, as the far side of a wedge is."""
    line, cell, span, exits = lines.crossings
    region = mesh.cell_region[cell]
    first = np.flatnonzero(np.diff(line, prepend=-1) | np.diff(region, prepend=-1))
    beyond, owner, in_front = np.append(first[1:], len(line)), line[first], lines.in_front[first]
    outer = exits[np.where(in_front, first, beyond - 1)]  # each layer's face away from the bond
    assert mesh.element.facet
    corners = mesh.points[mesh.facet_nodes(outer)[:, : mesh.element.facet.corner_count]]
    cosine = np.abs((flat_normals(corners) * lines.directions[owner]).sum(axis=1))
    slanted = cosine < _PARALLEL
    # A cell's stress does not follow a layer that thins toward one of its nodes.
    tapers = cosine < np.where(lines.central[owner], _PARALLEL, _EVEN)
    # A layer is kept if no face between it and the bond is slanted.
    at_bond = np.flatnonzero(in_front & ~np.roll(in_front, -1))
    count = np.cumsum(slanted)
    kept = np.flatnonzero(np.where(in_front, count, count - slanted) == count[at_bond][owner])
    start = kept[np.unique(owner[kept], return_index=True)[1]]
    layers = np.bincount(owner[kept])
    met = np.full((len(start), layers.max()), -1)
    met[owner[kept], kept - start[owner[kept]]] = region[first[kept]]
    alike = row_numbers(np.column_stack([met, at_bond - start]))
    for number in range(alike.max() + 1):
        own = np.flatnonzero(alike == number)
        runs = start[own, None] + np.arange(layers[own[0]])
        crossed = np.column_stack([first[runs], beyond[runs[:, -1]] - 1])
        depths = np.column_stack([span[crossed[:, :-1], 0], span[crossed[:, -1], 1]])
        cells = cell[crossed.ravel()]
        shapes = shapes_at(mesh, cells, lines.point(line[crossed.ravel()], depths.ravel()))
        faces = np.einsum("pn,pnj->pj", shapes, mesh.points[mesh.cells[cells]])
        yield Layering(
            tuple(region[first[runs[0]]].tolist()),
            int(at_bond[own[0]] - start[own[0]]),
            own,
            first[runs],
            beyond[runs],
            faces.reshape(*crossed.shape, 3),
            outer[runs[:, [0, -1]]],
            tapers[runs],
        )


def _curvatures(bond: FacetSet) -> Floats:
    """How fast the normal toward the front turns along each facet, as (facets, 3, 3) in 1/m."""
    points, normals = bond.mesh.points[bond.nodes], node_normals(bond)
    centres = points.mean(axis=1)
    if np.ptp(normals, axis=1).max() > _FLAT:
        facet = np.arange(len(points)).repeat(points.shape[1])
        points, normals = points.reshape(-1, 3), normals.reshape(-1, 3)
    else:  # a mesh of flat facets curves only from one to the next
        owners = np.arange(len(points)).repeat(points.shape[1])
        touching = sparse.csr_array((np.ones(len(owners)), (owners, bond.nodes.ravel())))
        facet, other = sparse.coo_array(touching @ touching.T).coords
        smooth = (bond.normals[facet] * bond.normals[other]).sum(axis=1) > _PARALLEL
        facet, points, normals = facet[smooth], centres[other[smooth]], bond.normals[other[smooth]]
    plane = _axes(bond.normals)[:, :2]
    arms = plane[facet] @ (points - centres[facet])[..., None]
    turns = plane[facet] @ (bond.normals[facet] - normals).round(9)[..., None]
    spread, turning = np.zeros((2, len(centres), 2, 2))
    np.add.at(spread, facet, arms @ arms.swapaxes(1, 2))
    np.add.at(turning, facet, arms @ turns.swapaxes(1, 2))
    gradient = np.linalg.pinv(spread, 1e-6, hermitian=True) @ turning
    return plane.swapaxes(1, 2) @ (gradient + gradient.swapaxes(1, 2)) / 2 @ plane


def _axes(normals: Floats) -> Floats:
    normals = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    first = np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)])
    first /= np.linalg.norm(first, axis=1, keepdims=True)
    return np.stack([first, np.cross(normals, first), normals], axis=1)
