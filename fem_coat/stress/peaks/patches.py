"""Means over round patches of a surface, whether its facets are larger or smaller than they."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.facets import FacetSet

_SAME_SIDE = 0.8  # cosine: a patch does not turn a corner, nor reach a wall's other side
_SOFT_RIM = 1 / 3  # of the radius; a hard rim would need many more points
_SPACING = 0.4  # of the radius: centres closer than this are thinned out
_LEAST_AREA = 0.25  # of the largest patch: less is the edge of a thin layer
_HALF_DISC_CENTROID = 4 / (3 * np.pi)  # radii from its straight side
_STEPS = (np.arange(6) + 0.5) / 6
_GRID = np.stack(np.meshgrid(_STEPS, _STEPS), axis=2).reshape(-1, 2)
_POWERS = np.array([(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2), (2, 1), (1, 2)])
_BATCH = 2000


class Patches(NamedTuple):
    centres: Floats  # (patches, 3)
    means: Any  # the matrix from nodal values to each patch's mean


def node_normals(surface: FacetSet) -> Floats:
    """Each facet's unit normal at each of its nodes, as (facets, nodes of a facet, 3)."""
    element, places = surface.mesh.element.facet, surface.mesh.points[surface.nodes]
    assert element
    tangents = element.derivatives(element.doflocs.T) @ (places - places[:, :1])[:, None]
    normals = np.cross(tangents[:, :, 0], tangents[:, :, 1])
    normals += 1e-9 * surface.areas[:, None, None] * surface.normals[:, None]  # at a flat corner
    return normals / np.linalg.norm(normals, axis=2, keepdims=True)


def sharpness(surface: FacetSet) -> Floats:
    """For each node of the mesh: zero where the surface is flat, and most at its corners."""
    total = np.zeros((len(surface.mesh.points), 3))
    np.add.at(total, surface.nodes, node_normals(surface))
    count = np.bincount(surface.nodes.ravel(), minlength=len(total))
    return (count - np.linalg.norm(total, axis=1)) / np.maximum(count, 1)


def patches(surface: FacetSet, diameter: float) -> Patches:
    """Discs about the surface's nodes, moved in from its edges; slivers are left out."""
    radius, points = diameter / 2, surface.mesh.points
    centres, normals = _centres(surface, _SPACING * radius)
    sums = _sums(surface, centres, normals, radius)
    offsets = sums @ points / np.maximum(sums.sum(axis=1), 1e-30)[:, None] - centres
    offsets -= normals * (offsets * normals).sum(axis=1, keepdims=True)
    cut = np.linalg.norm(offsets, axis=1) > 0.03 * radius
    if cut.any():
        moved = centres[cut] + offsets[cut] / _HALF_DISC_CENTROID
        sums = sparse.vstack([sums[~cut], _sums(surface, moved, normals[cut], radius)], "csr")
    areas = sums.sum(axis=1)
    kept = np.flatnonzero(areas > _LEAST_AREA * areas.max())
    means = sparse.diags_array(1 / areas[kept]) @ sums[kept]
    return Patches(means @ points, means)


def _sums(surface: FacetSet, centres: Floats, normals: Floats, radius: float) -> Any:
    """The matrix from nodal values to their integrals over discs, in units of the radius."""
    from scipy.spatial import KDTree

    points = surface.mesh.points
    places = points[surface.nodes]
    middles = places.mean(axis=1)
    sizes = np.linalg.norm(places - middles[:, None], axis=2).max(axis=1)
    near = KDTree(centres).query_ball_point(middles, sizes + radius * (1 + _SOFT_RIM / 2))
    facet = np.arange(len(near)).repeat([len(each) for each in near])
    centre = np.concatenate(near).astype(int)
    facing = (normals[centre] * surface.normals[facet]).sum(axis=1) > _SAME_SIDE
    facet, centre = facet[facing], centre[facing]
    local = (places[facet] - centres[centre, None]) / radius
    distinct, kind = _congruent(local)
    batches = np.split(local[distinct], range(_BATCH, len(distinct), _BATCH))
    weights = np.vstack([_integrals(surface.mesh.element.facet, each) for each in batches])[kind]
    entries = (centre.repeat(weights.shape[1]), surface.nodes[facet].ravel())
    return sparse.csr_array((weights.ravel(), entries), (len(centres), len(points)))


def _congruent(nodes: Floats) -> tuple[Indices, Indices]:
    """One of each kind of facet, and each one's kind. Those of a kind are turned about the origin.

    The lengths of a few random sums of their nodes tell the kinds apart.
    """
    sums = np.random.default_rng(0).standard_normal((2, nodes.shape[1])) @ nodes
    marks = np.linalg.norm(sums, axis=2).round(9) @ [1, 1j]
    return np.unique(marks, return_index=True, return_inverse=True)[1:]


def _centres(surface: FacetSet, spacing: float) -> tuple[Floats, Floats]:
    """Nodes, once for each way that they face. Thinning spares corners and edges."""
    nodes: Indices = surface.nodes.ravel()
    normals = surface.normals.repeat(surface.nodes.shape[1], axis=0)
    # A node on a rim or an edge has fewer facets than others of its kind.
    order = np.lexsort((np.bincount(nodes)[nodes], -sharpness(surface)[nodes].round(2)))
    points, normals = surface.mesh.points[nodes[order]], normals[order]
    bins = np.column_stack([np.rint(points / spacing), np.rint(2 * normals)]).astype(np.int64)
    first = np.unique(bins, axis=0, return_index=True)[1]
    return points[first], normals[first]


def _monomials(at: Floats, count: int) -> Floats:
    x, y = ((1.0, each, each * each) for each in np.moveaxis(at, -1, 0).copy())
    terms = np.empty((count, *at.shape[:-1]))
    for term, (i, j) in zip(terms, _POWERS.tolist(), strict=False):
        np.multiply(x[i], y[j], out=term)
    return np.moveaxis(terms, 0, -1)


def _integrals(element: Any, nodes: Floats) -> Floats:
    """Each facet's shape functions, integrated over its part in the unit ball about the origin."""
    reach, count = 1 + _SOFT_RIM / 2, nodes.shape[1]
    to_shapes = np.linalg.inv(_monomials(element.doflocs, count))
    terms = to_shapes @ nodes

    def position(at: Floats) -> Floats:
        return _monomials(at, count) @ terms

    # Newton's method finds the ball in the facet's coordinates; the points then go only there.
    at = np.tile(element.doflocs.mean(axis=0), (len(nodes), 1, 1))
    for _ in range(4):
        tangents = position(at + np.eye(2) / 2) - position(at - np.eye(2) / 2)  # exact
        metric = tangents @ tangents.transpose(0, 2, 1)
        inverse = np.linalg.inv(metric + 1e-9 * metric * np.eye(2))
        aim = at - position(at) @ tangents.transpose(0, 2, 1) @ inverse
        at = np.clip(aim, 0, 1)
        if element.is_simplex:
            at /= np.maximum(at.sum(axis=2, keepdims=True), 1)
    half = reach * np.sqrt(inverse.diagonal(axis1=1, axis2=2))[:, None]
    low, high = np.clip(aim - half, 0, 1), np.clip(aim + half, 0, 1)
    grid = low + (high - low) * _GRID
    monomials = _monomials(grid, count)
    x, y, z = np.moveaxis(monomials @ terms, 2, 0)
    weights = np.clip((reach - np.sqrt(x * x + y * y + z * z)) / _SOFT_RIM, 0, 1)
    if element.is_simplex:
        step = (high - low).max(axis=2) / len(_STEPS) + 1e-12
        weights *= np.clip(0.5 + (1 - grid[..., 0] - grid[..., 1]) / step, 0, 1)
    area = np.sqrt(np.abs(np.linalg.det(metric)))[:, None] * (high - low).prod(axis=2)
    return (weights[:, None] @ monomials)[:, 0] @ to_shapes * area / len(_GRID)
