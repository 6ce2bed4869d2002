"""Where elastic stress has no finite value, and so has to be averaged.

Corners are treated by Williams (1952), "Stress singularities resulting from various boundary
conditions in angular corners of plates in extension", J. Appl. Mech. 19.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mesh import CellMesh, TiedSurfaces
from fem_coat.geometry.topology import neighbours
from fem_coat.stress.materials import Solid
from fem_coat.stress.peaks.averaging import Candidates
from fem_coat.stress.peaks.nearest import nearest_among
from fem_coat.stress.peaks.patches import node_normals
from fem_coat.stress.supports import Constraint, prescribed

_SHARP = np.radians(37)  # a surface that turns by less is taken as a faceted curve
_COARSEST_CURVE = np.radians(65)  # a circle of six sides
_FLAT = np.radians(1)
_SQUARE = np.pi / 2 - _SHARP / 2  # from this turn, a face and its mirror image make no notch
_THIN = 2  # a material is a coating on one that is this many times as thick
_BOND = 8  # kinds of facet below this are outer ones, with a bit for each axis that is held


class Singularities:
    """The rims of bonds, ties and supports, point supports, hinges and re-entrant edges.

    A convex edge is not singular, nor is the place where a plane of symmetry cuts the body.
    """

    def __init__(
        self, mesh: CellMesh, solids: Sequence[Solid], supports: Sequence[Constraint]
    ) -> None:
        self.mesh = mesh
        on_faces = ~np.isnan(prescribed(mesh, supports))
        # The singular nodes, those on the smooth hollows of holes and fillets, and the three nodes
        # (edges, 3) of each singular edge, whose middle is the last.
        material = _materials(solids)[mesh.cell_region]
        self.nodes, self.concave, self.edges = _edges(mesh, material, on_faces)
        self.held: Mask = on_faces.sum(axis=1) > 0
        self.clamped: Mask = on_faces.sum(axis=1) > 1  # as no plane of symmetry is
        for support in supports:
            if support.weights is not None:
                tied = support.nodes[support.weights != 0]
                self.nodes[tied] = self.held[tied] = self.clamped[tied] = True
        for tie in mesh.ties:
            self.nodes[_rim(mesh, tie)] = True
        # The nodes of the cells that touch a singularity, whose stress is not to be trusted.
        self.spoilt: Mask = np.zeros_like(self.nodes)
        self.spoilt[mesh.cells[self.nodes[mesh.cells].any(axis=1)]] = True

    @cached_property
    def nearest(self) -> Indices:
        """For each node, the nearest singular one, if there is any."""
        singular = np.flatnonzero(self.nodes)
        return singular[nearest_among(self.mesh.points[singular], self.mesh.points)[:, 0]]

    @cached_property
    def distance(self) -> Floats:
        """From each node to the nearest singular one, in metres."""
        return self.distance_from(self.mesh.points, np.arange(len(self.nodes)))

    def along_edge(self, nodes: Indices) -> Floats:
        """The direction (nodes, 3) of the singular edge nearest to each; zero for a point."""
        chords = np.diff(self.mesh.points[self.edges[:, :2]], axis=1)[:, 0]
        chords /= np.linalg.norm(chords, axis=1, keepdims=True)
        spread = np.zeros((len(self.nodes), 3, 3))
        np.add.at(spread, self.edges, np.einsum("ei,ej->eij", chords, chords)[:, None])
        sizes, directions = np.linalg.eigh(spread[self.nearest[nodes]])
        return directions[:, :, -1] * (sizes[:, -1:] > 0)

    def distance_from(self, points: Floats, nodes: Indices) -> Floats:
        """The same from points that each lie at or beside one of these nodes."""
        if not self.nodes.any():
            return np.full(len(nodes), np.inf)
        return np.linalg.norm(points - self.mesh.points[self.nearest[nodes]], axis=1)

    def beside(self, means: Candidates, length: float) -> Candidates:
        """The means within about `length` of a singularity, or in a cell that touches one."""
        mesh, near = self.mesh, self.spoilt | (self.distance <= length)
        if grid := mesh.grid:
            sides = zip((grid.x, grid.y, grid.z), means.positions.T, strict=True)
            cell = tuple(np.searchsorted(lines[1:-1], at) for lines, at in sides)
            boxes = near[mesh.cells].any(axis=1).reshape(len(grid.x) - 1, len(grid.y) - 1, -1)
            kept = boxes[cell]
        else:
            kept = near[nearest_among(mesh.points, means.positions)[:, 0]]
        return Candidates(means.positions[kept], means.stress[kept])


def _rim(mesh: CellMesh, tie: TiedSurfaces) -> Indices:
    """The nodes round a tie's secondary surface, and the main surface's that are nearest them."""
    element, nodes = mesh.element.facet, mesh.facet_nodes(tie.secondary)
    assert element
    middles = nodes[:, element.corner_count :]
    once = np.bincount(middles.ravel())[middles] == 1
    own = np.union1d(middles[once], nodes[:, element.edges][once])
    main = np.unique(mesh.facet_nodes(np.unique(tie.onto)))
    return np.append(own, main[nearest_among(mesh.points[main], mesh.points[own])])


def _materials(solids: Sequence[Solid]) -> Indices:
    """A number for each solid, shared by those between which stress does not jump."""
    keys = [
        (s.stiffness.tobytes(), s.thermal_strain.tobytes())
        + (s.stress_free_temperature, s.residual_stress, s.deposited_at)
        for s in solids
    ]
    return np.array([keys.index(key) for key in keys])


def _edges(mesh: CellMesh, material: Indices, held: Mask) -> tuple[Mask, Mask, Indices]:
    """Singular nodes, concave nodes and singular edges, by the facets on each material's skin."""
    element, found = mesh.element.facet, neighbours(mesh)
    assert element
    sides = material[mesh.facet_cells(found.pairs)]
    unlike = sides[:, 0] != sides[:, 1]
    skin = FacetSet(mesh, np.concatenate([found.boundary, found.pairs[unlike].ravel()]))
    outer = skin.nodes[: len(found.boundary)]
    axes = held[outer].min(axis=1)
    kind = np.concatenate([axes @ [1, 2, 4], _BOND + sides[unlike, ::-1].ravel()])
    mirror = np.zeros(len(kind), dtype=bool)  # held only along its normal
    along_normal = np.abs(skin.normals[: len(outer)] * axes).sum(axis=1) > 0.99
    mirror[: len(outer)] = along_normal & (axes.sum(axis=1) == 1)

    corners = element.corner_count
    middles, ends = skin.nodes[:, corners:].ravel(), skin.nodes[:, element.edges].reshape(-1, 2)
    facet = np.arange(len(kind)).repeat(corners)
    edge = material[mesh.facet_cells(skin.facets)][facet] * len(mesh.points) + middles
    order = np.argsort(edge, kind="stable")
    _, starts, counts = np.unique(edge[order], return_index=True, return_counts=True)
    one, other = order[starts], order[starts + counts - 1]
    at_nodes = node_normals(skin)
    normals = at_nodes[:, corners:].reshape(-1, 3)
    along = np.diff(mesh.points[ends[one]], axis=1)[:, 0]
    sine = (np.cross(normals[one], normals[other]) * along).sum(axis=1)
    cosine = (normals[one] * normals[other]).sum(axis=1)
    turn = np.arctan2(sine / np.linalg.norm(along, axis=1), cosine)  # positive where convex

    first, second = facet[one], facet[other]
    bend = np.where(kind[first] < _BOND, -turn, np.abs(turn))
    # Round a coarsely meshed hole the surface bends at every corner, but not beside a true edge.
    is_bent = np.zeros(len(mesh.points), dtype=bool)
    is_bent[ends[one[(bend > _SHARP / 2) & (bend < _COARSEST_CURVE)]]] = True
    on_curve = np.asarray(is_bent[skin.nodes[:, :corners]].all(axis=1))
    kinked = bend > np.where(on_curve[first] & on_curve[second], _COARSEST_CURVE, _SHARP)
    mirrored = (mirror[first] | mirror[second]) & (turn > _SQUARE)
    chosen = one[(counts != 2) | (((kind[first] != kind[second]) | kinked) & ~mirrored)]
    singular = np.zeros(len(mesh.points), dtype=bool)
    singular[middles[chosen]] = singular[ends[chosen]] = True

    for axis in range(3):  # nodes that are held, but not as part of a facet
        alone = held[:, axis].copy()
        alone[outer[axes[:, axis]]] = False
        singular |= alone

    hollow = _is_hollow(mesh.points[skin.nodes], at_nodes)
    faceted = (turn < -_FLAT) & ~kinked
    hollow[first[faceted]] = hollow[second[faceted]] = True
    concave = np.zeros_like(singular)
    # A hole is still a hole beneath a coating, but a coating is not hollow for lying on a rod.
    own = material[mesh.facet_cells(skin.facets)]
    thickness = _mean_thickness(skin, own)
    beneath = thickness[own] > _THIN * thickness[(kind - _BOND).clip(0)]
    concave[skin.nodes[hollow & ((kind < _BOND) | beneath)]] = True
    return singular, concave, np.column_stack([ends[chosen], middles[chosen]])


def _mean_thickness(skin: FacetSet, material: Indices) -> Floats:
    """Twice each material's volume over the area of its skin, by the divergence theorem."""
    flux = np.einsum("fp,fpj,fj->f", skin.weights, skin.points - skin.points[0, 0], skin.normals)
    return np.bincount(material, flux) / (1.5 * np.bincount(material, skin.areas) + 1e-300)


def _is_hollow(points: Floats, normals: Floats) -> Mask:
    """Whether the normals at each facet's nodes lean toward each other."""
    arms = points - points.mean(axis=1, keepdims=True)
    leaning = ((normals - normals.mean(axis=1, keepdims=True)) * arms).sum(axis=2)
    return leaning.min(axis=1) < -_FLAT / 2 * np.linalg.norm(arms, axis=2).min(axis=1)
