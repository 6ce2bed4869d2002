"""Growing a layer of cells on a face of a mesh.

A quadrilateral grows a brick. A triangle grows a prism, cut into three tetrahedra, so the mesh
keeps one element. Together they hold every field that is quadratic along the surface, so even a
very thin layer follows the body beneath it without locking.

The layer must fold nowhere and meet nothing, so each node first gets its mitre. Where that folds a
cell, nodes that lie close together share one mitre. Where it still folds, or runs into another
surface, the layer is made thinner step by step, and a facet on which even a trace of it does not
fit is left bare.
"""

from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.geometry.elements import FLAT_TRIANGLES
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.imported.checks import inverted_cells
from fem_coat.geometry.imported.groups import EXTERIOR
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.topology import components, neighbours
from fem_coat.readers.mesh.tagged import by_tag

_FLUSH = np.cos(np.radians(20))
# The corners of a prism's tetrahedra, as corners of the triangle in rising order, and as levels.
_PRISM_CORNERS = np.array([[0, 1, 2, 2], [0, 1, 2, 1], [0, 0, 1, 2]])
_PRISM_LEVELS = np.array([[0, 0, 0, 2], [0, 0, 2, 2], [0, 2, 2, 2]])

_SMOOTH = np.tan(np.radians(10)) ** 2  # normals within 20 degrees are of one smooth surface
_LONGEST = 60  # thicknesses: the mitre of a knife edge of 2 degrees
_LONG = 4  # and of 30 degrees
_THINNER = 0.75  # at each step
_TRACE = 0.02  # of the thickness
_WHOLE = 0.9  # of the thickness: a facet with less at any node counts as trimmed


class Trim(NamedTuple):
    """Where a layer falls short of its thickness."""

    thinned: float  # m²
    bare: float  # m²
    missing: float  # the share of the layer's volume
    place: Floats  # where most is missing


class Coated(NamedTuple):
    mesh: CellMesh
    trim: Trim | None  # where there was no room for the layer's whole thickness
    abutments: Floats  # points at which its rim stands against a wall, to which it is not bonded


def coated(mesh: CellMesh, facets: Indices, thickness: float, region: int) -> Coated:
    """The mesh with a layer on boundary `facets`; faces that held them move to its outside."""
    offsets, covered, trim = _growth(mesh, facets, thickness)
    facets, left_bare = facets[covered], facets[~covered]
    if not len(facets):
        return Coated(mesh, trim, mesh.points[:0])
    points, cells, levels = _layer(mesh, facets, offsets)
    grown = replace(
        mesh,
        points=points,
        cells=np.vstack([mesh.cells, cells]),
        cell_region=np.append(mesh.cell_region, np.full(len(cells), region)),
        coats=(*mesh.coats, (region, thickness)),
    )
    boundary = neighbours(grown).boundary
    is_new = grown.facet_cells(boundary) >= len(mesh.cells)
    new, bare = boundary[is_new], boundary[~is_new]
    is_outside = np.isin(grown.facet_nodes(new), levels[2]).all(axis=1)
    outside, rim = new[is_outside], new[~is_outside]
    beneath = facets[(grown.facet_cells(outside) - len(mesh.cells)) // (len(cells) // len(facets))]
    root = np.arange(len(points))
    root[levels] = levels[0]

    rim_on, beside = _beside(grown, rim, bare, root)
    outwards = _normals_at_nodes(grown, rim_on)[:, 0]
    facing = (outwards * _normals_at_nodes(grown, beside).mean(axis=1)).sum(axis=1)
    flush = facing > _FLUSH
    faces = {}
    for name, old in mesh.faces.items():
        edge = rim if name == EXTERIOR else rim_on[flush & np.isin(beside, old)]
        gained = [*outside[np.isin(beneath, old)], *edge]
        faces[name] = np.union1d(np.setdiff1d(old, facets), gained).astype(int)

    abuts = (facing < -0.5) & ~np.isin(beside, left_bare)
    abutments = points[grown.facet_nodes(rim_on[abuts])[:, 0]]
    used, renumbered = np.unique(grown.cells, return_inverse=True)
    grown = replace(
        grown, points=points[used], cells=renumbered.reshape(grown.cells.shape), faces=faces
    )
    return Coated(grown, trim, abutments)


def _layer(mesh: CellMesh, facets: Indices, offsets: Floats) -> tuple[Floats, Indices, Indices]:
    """All points, the layer's cells, and its nodes on the body, halfway and outside."""
    base, local = np.unique(mesh.facet_nodes(facets), return_inverse=True)
    levels = np.vstack([base, len(mesh.points) + np.arange(2 * len(base)).reshape(2, -1)])
    points = np.vstack([mesh.points, *(mesh.points[base] + s * offsets[base] for s in (0.5, 1))])
    build = _tetrahedra if mesh.element.is_simplex else _bricks
    return points, build(mesh, levels, local.reshape(len(facets), -1)), levels


def _folds(mesh: CellMesh, facets: Indices, offsets: Floats) -> Mask:
    """On which of the `facets` these offsets invert a cell."""
    is_folded = np.zeros(len(facets), bool)
    if len(facets):
        points, cells, _ = _layer(mesh, facets, offsets)
        inverted = inverted_cells(replace(mesh, points=points, cells=cells))
        is_folded[inverted // (len(cells) // len(facets))] = True
    return is_folded


def _bricks(mesh: CellMesh, levels: Indices, local: Indices) -> Indices:
    low, half, high = levels[:, local]
    return np.hstack([low[:, :4], high[:, :4], low[:, 4:], high[:, 4:], half[:, :4]])


def _tetrahedra(mesh: CellMesh, levels: Indices, local: Indices) -> Indices:
    # Cutting by the order of node numbers gives neighbouring prisms the same diagonal.
    order = np.argsort(local[:, :3], axis=1)
    corner = order[:, _PRISM_CORNERS]
    level = np.broadcast_to(_PRISM_LEVELS, corner.shape).copy()
    reference = np.concatenate([np.eye(3)[corner][..., 1:], level[..., None]], axis=3)
    mirrored = np.linalg.det(reference[:, :, 1:] - reference[:, :, :1]) < 0
    for each in (corner, level):
        each[mirrored] = each[mirrored][:, [1, 0, 2, 3]]
    one, other = np.vstack([np.arange(4).repeat(2).reshape(4, 2), mesh.element.edges]).T
    between = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])[corner[..., one], corner[..., other]]
    nodes = local[np.arange(len(local))[:, None, None], between]
    return levels[(level[..., one] + level[..., other]) // 2, nodes].reshape(-1, 10)


def _beside(mesh: CellMesh, rim: Indices, bare: Indices, root: Indices) -> tuple[Indices, Indices]:
    """Facets of the rim, and for each the bare facet across the edge that it grew from."""
    assert mesh.element.facet
    corners = mesh.element.facet.corner_count
    owner = np.full(len(root), -1)
    owner[mesh.facet_nodes(bare)[:, corners:]] = bare[:, None]
    found = owner[root[mesh.facet_nodes(rim)[:, corners:]]].max(axis=1)
    return rim[found >= 0], found[found >= 0]


def _normals_at_nodes(mesh: CellMesh, facets: Indices) -> Floats:
    """Outward unit normals, as (facets, nodes, 3)."""
    facet = mesh.element.facet
    assert facet
    derivatives = facet.derivatives(facet.doflocs.T)
    tangents = np.einsum("pdn,fnx->dfpx", derivatives, mesh.points[mesh.facet_nodes(facets)])
    normals = np.cross(*tangents)
    return normals / np.linalg.norm(normals, axis=2, keepdims=True)


def _growth(mesh: CellMesh, facets: Indices, thickness: float) -> tuple[Floats, Mask, Trim | None]:
    """The offset of each node of the mesh, the `facets` that are covered, and what falls short."""
    element, nodes = mesh.element.facet, mesh.facet_nodes(facets)
    assert element
    corners, normals = element.corner_count, _normals_at_nodes(mesh, facets)
    areas = FacetSet(mesh, facets).areas
    mitres, covered = _mitres(normals, nodes, areas, len(mesh.points))
    ends = np.repeat(np.arange(len(mitres))[:, None], 2, axis=1)
    ends[nodes[:, corners:]] = nodes[:, element.edges]
    _share_mitres(mesh, facets, normals, mitres, thickness)
    obstacles = _Obstacles(mesh, facets, thickness * mitres)
    share, is_eased = np.ones(len(mitres)), np.zeros(len(mitres), bool)
    offsets, moved = thickness * mitres, np.ones(len(mitres), bool)
    while moved.any():
        folded = np.flatnonzero(covered & moved[nodes].any(axis=1))
        folded = folded[_folds(mesh, facets[folded], offsets)]
        crowded = obstacles.crowded(offsets, covered, moved)
        # Offsets that vary evenly along its edges mend most folded cells, and cost no thickness.
        uneven = ~is_eased[nodes[folded, corners:]].all(axis=1)
        eased = nodes[folded[uneven], corners:]
        thinned = np.concatenate([nodes[folded[~uneven]].ravel(), crowded])
        thinned = np.union1d(thinned, ends[thinned[is_eased[thinned]]])
        is_eased[eased] = True
        share[thinned] *= _THINNER
        covered[folded[share[nodes[folded]].max(axis=1) < _TRACE]] = False
        covered &= ~np.isin(nodes, crowded[share[crowded] < _TRACE]).any(axis=1)
        share = share.clip(_THINNER * _TRACE)
        offsets = thickness * share[:, None] * mitres
        offsets[is_eased] = offsets[ends[is_eased]].mean(axis=1)
        moved[:] = False
        moved[eased] = moved[thinned] = True
        moved |= is_eased & moved[ends].any(axis=1)
    lifts = (offsets[nodes] * normals).sum(axis=2).clip(0, thickness) / thickness
    is_cut = (share < 1) | is_eased | (np.linalg.norm(mitres, axis=1) > 0.999 * _LONGEST)
    is_thin = covered & ((lifts < _WHOLE) & is_cut[nodes]).any(axis=1)
    missing = areas * np.where(covered, is_thin * (1 - lifts.mean(axis=1)), 1)
    if not missing.any():
        return offsets, covered, None
    worst = missing.argmax()
    place = mesh.points[nodes[worst, lifts[worst].argmin()]]
    trim = Trim(areas[is_thin].sum(), areas[~covered].sum(), missing.sum() / areas.sum(), place)
    return offsets, covered, trim


def _mitres(normals: Floats, nodes: Indices, areas: Floats, count: int) -> tuple[Floats, Mask]:
    """For each node, the step that lifts it by one above its facets; and the facets so lifted."""
    spread, total = np.zeros((count, 3, 3)), np.zeros((count, 3))
    np.add.at(spread, nodes, normals[..., None] * normals[..., None, :])
    np.add.at(total, nodes, normals)
    used, steps = np.unique(nodes), np.zeros((count, 3))
    inverses = np.linalg.pinv(spread[used], _SMOOTH, hermitian=True)
    steps[used] = np.einsum("nij,nj->ni", inverses, total[used])
    # No step lifts all facets alike at a knife edge, whose sides look like one surface, or where
    # a hole breaks out of a step.
    covered = np.ones(len(nodes), bool)
    for node in np.unique(nodes[(steps[nodes] * normals).sum(axis=2) < 0.5]):
        facet, slot = np.nonzero((nodes == node) & covered[:, None])
        step = _shortest_lift(normals[facet, slot])
        if step is None:  # the facets face all ways, so the larger ones are served first
            served: list[int] = []
            for each in np.argsort(-areas[facet]).tolist():
                tried = _shortest_lift(normals[facet, slot][[*served, each]])
                if tried is None or np.linalg.norm(tried) > _LONG:
                    covered[facet[each]] = False
                else:
                    step, served = tried, [*served, each]
        if step is not None:
            steps[node] = step * min(1, _LONGEST / np.linalg.norm(step))
    return steps, covered


def _share_mitres(
    mesh: CellMesh, facets: Indices, normals: Floats, mitres: Floats, thickness: float
) -> None:
    """Give one mitre to the nodes across a ledge or a fillet that is narrow beside the layer.

    They then move side by side and cannot overtake each other, so the layer bridges the detail.
    """
    element, nodes = mesh.element.facet, mesh.facet_nodes(facets)
    assert element
    edges = np.dstack([nodes[:, element.edges], nodes[:, element.corner_count :]])
    lengths = np.linalg.norm(np.diff(mesh.points[edges[..., :2]], axis=2)[:, :, 0], axis=2)
    is_short = lengths < _LONG * thickness
    narrow = np.flatnonzero(is_short.any(axis=1))
    is_bridged = np.zeros(len(facets), bool)
    while len(narrow := narrow[~is_bridged[narrow]]):
        folded = narrow[_folds(mesh, facets[narrow], thickness * mitres)]
        if not len(folded):
            return
        is_bridged[folded] = True
        short = edges[is_bridged][is_short[is_bridged]]
        cluster = components(len(mitres), short[:, :2].ravel(), short[:, 2].repeat(2))
        facet, slot = np.nonzero(np.isin(nodes, short))
        for own in by_tag(cluster[nodes[facet, slot]]).values():
            step = _shortest_lift(normals[facet[own], slot[own]])
            if step is not None and np.linalg.norm(step) < _LONG:
                mitres[nodes[facet[own], slot[own]]] = step


def _shortest_lift(normals: Floats) -> Floats | None:
    """The shortest step that rises by at least one along each normal, if there is any.

    This is a least-distance problem, whose dual is one of non-negative least squares.
    """
    from scipy.optimize import nnls

    if not len(normals):
        return None
    matrix, target = np.vstack([normals.T, np.ones(len(normals))]), np.array([0, 0, 0, 1.0])
    residual = matrix @ nnls(matrix, target)[0] - target
    if -residual[3] < (_TRACE / _LONGEST) ** 2:  # which is 1 / (1 + length²)
        return None
    return -residual[:3] / residual[3]


class _Obstacles:
    """The body's surface and the layer's outside, which the path of no node may pass through."""

    def __init__(self, mesh: CellMesh, facets: Indices, longest: Floats) -> None:
        from scipy.spatial import KDTree

        self.points, self.nodes = mesh.points, mesh.facet_nodes(facets)
        others = np.setdiff1d(neighbours(mesh).boundary, facets)
        every = mesh.facet_nodes(np.concatenate([facets, others]))
        pattern = FLAT_TRIANGLES[every.shape[1]]
        triangles = every[:, pattern].reshape(-1, 3)
        centres = self.points[triangles].mean(axis=1)
        lengths, growing = np.linalg.norm(longest, axis=1), np.unique(self.nodes)
        radii = np.linalg.norm(self.points[triangles] - centres[:, None], axis=2).max(axis=1)
        reach = radii + lengths[triangles].max(axis=1)
        found = []
        is_long = lengths[growing] > _LONG * np.median(lengths[growing])
        for own in filter(len, (growing[is_long], growing[~is_long])):  # few need a wide search
            near = KDTree(self.points[own]).query_ball_point(centres, reach + lengths[own].max())
            triangle = np.repeat(np.arange(len(triangles)), [len(each) for each in near])
            found.append([triangle, own[np.fromiter(chain.from_iterable(near), int)]])
        triangle, path = np.hstack(found)
        distances = np.linalg.norm(self.points[path] - centres[triangle], axis=1)
        kept = (triangles[triangle] != path[:, None]).all(axis=1)
        kept &= distances < reach[triangle] + lengths[path]
        # The pairs of a path and a triangle that could meet.
        self.path, self.triangle = path[kept], triangles[triangle[kept]]
        self.facet = np.minimum(triangle[kept] // len(pattern), len(facets))

    def crowded(self, offsets: Floats, covered: Mask, moved: Mask) -> Indices:
        """The nodes that must move less, of those that meet since some have `moved`."""
        is_growing = np.zeros(len(moved), bool)
        is_growing[self.nodes[covered]] = True
        own = is_growing[self.path] & (moved[self.path] | moved[self.triangle].any(axis=1))
        path, triangle = self.path[own], self.triangle[own]
        start, step = self.points[path], offsets[path]
        on_body = _pierces(start, step, self.points[triangle])
        on_layer = _pierces(start, step, (self.points + offsets)[triangle])
        on_layer &= np.append(covered, False)[self.facet[own]]
        return np.union1d(path[on_body | on_layer], triangle[on_layer])


def _pierces(start: Floats, step: Floats, corners: Floats) -> Mask:
    """Whether each segment meets its triangle, other than by lying in its plane."""
    one, other = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    normal, away = np.cross(one, other), start - corners[:, 0]
    slope, turned = -(step * normal).sum(axis=1), np.cross(away, step)
    is_oblique = slope**2 > 1e-12 * (step**2).sum(axis=1) * (normal**2).sum(axis=1)
    products = [(other * turned).sum(1), -(one * turned).sum(1), (away * normal).sum(1)]
    u, v, along = np.array(products) / np.where(is_oblique, slope, np.inf)
    slack = 1e-9
    is_within = (np.minimum(u, v) > -slack) & (u + v < 1 + slack)
    return is_oblique & is_within & (along > -slack) & (along < 1 + slack)
