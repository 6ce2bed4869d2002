"""Casting rays from a body's boundary, with Embree."""

from collections.abc import Iterator

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.errors import InputError
from fem_coat.geometry.facets import FacetSet
from fem_coat.linalg import threaded_map

# Each facet as flat triangles through its middle nodes.
_TRIANGLES = {
    8: [(0, 4, 7), (1, 5, 4), (2, 6, 5), (3, 7, 6), (4, 5, 6), (4, 6, 7)],
    6: [(0, 3, 5), (1, 4, 3), (2, 5, 4), (3, 4, 5)],
}
_LIFT = 2e-6  # of the body's size: clears single precision's round-off
_BATCH = 16_384  # rays at once, so that the work arrays stay in cache


def is_convex(boundary: FacetSet) -> bool:
    """Whether no corner of the boundary stands in front of any facet."""
    points = boundary.mesh.points
    corners = points[np.unique(boundary.nodes[:, : boundary.nodes.shape[1] // 2])]
    own = np.einsum("fnj,fj->fn", points[boundary.nodes], boundary.normals).max(axis=1)
    allowed = own + 0.01 * np.sqrt(boundary.areas)  # a curved facet's normal is only its mean
    return all(
        ((boundary.normals[part] @ corners.T).max(axis=1) <= allowed[part]).all()
        for part in np.array_split(np.arange(len(own)), len(own) // 256 + 1)
    )


def scattered(count: int, dimensions: int, start: int = 0) -> Floats:
    """Evenly scattered points of the unit cube, by Roberts's additive recurrence."""
    root = 2.0
    for _ in range(60):
        root = (1 + root) ** (1 / (dimensions + 1))
    steps = root ** -np.arange(1.0, dimensions + 1)
    points = 0.5 + steps[:, None] * np.arange(start, start + count, dtype=float)
    return (points - np.floor(points)).T


def frames(axes: Floats) -> Floats:
    """Two unit vectors across each of the unit `axes` (..., 3), and then itself: (3, ..., 3)."""
    first = np.cross(axes, np.where(np.abs(axes[..., :1]) < 0.7, [1.0, 0, 0], [0, 1.0, 0]))
    first /= np.maximum(np.linalg.norm(first, axis=-1, keepdims=True), 1e-300)
    return np.array([first, np.cross(axes, first), axes])


def cone(cosine: Floats, turn: Floats) -> Floats:
    """Unit vectors (3, rays) at arccos(`cosine`) from a frame's last axis, a share `turn` round."""
    sine, angle = np.sqrt(1 - cosine**2), 2 * np.pi * turn
    return np.array([sine * np.cos(angle), sine * np.sin(angle), cosine])


class RayScene:
    """A body's whole boundary, which rays leave from and may strike again."""

    def __init__(self, boundary: FacetSet) -> None:
        try:
            from embreex import mesh_construction, rtcore_scene
        except ImportError:
            raise InputError(
                "a body whose faces see each other needs the package embreex, which is missing",
                fix="pip install embreex; it has no build for Linux on ARM",
            ) from None

        # Nothing but the boundary's own points counts, so that equal boundaries give equal rays.
        points = boundary.mesh.points[boundary.nodes].reshape(-1, 3)
        points = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
        pattern = _TRIANGLES[boundary.nodes.shape[1]]
        triangles = np.arange(len(points)).reshape(boundary.nodes.shape)[:, pattern].reshape(-1, 3)
        self.boundary, self._per_facet = boundary, len(pattern)
        self._corners = points[triangles]
        sides = self._corners[:, 1:] - self._corners[:, :1]
        outward = np.cross(sides[:, 0], sides[:, 1])
        self._areas = np.linalg.norm(outward, axis=1)
        self._normals = outward / np.maximum(self._areas, 1e-300)[:, None]
        self.nbytes = 4 * self._corners.nbytes  # roughly, with the boundary and Embree's tree
        self._scene = rtcore_scene.EmbreeScene(robust=True)
        mesh_construction.TriangleMesh(
            self._scene, points.astype(np.float32), triangles.astype(np.int32)
        )
        self.escapes(points[:1], np.ones((1, 3)))  # the first ray builds the tree, before threads

    def origins(self, group_of_facet: Indices, group: Indices, at: Floats) -> tuple[Floats, Floats]:
        """Points and their normals, spread by area over each `group`; `at` is (rays, 3) in 0..1."""
        order, ends = self._end_to_end(group_of_facet)
        chosen = order[np.searchsorted(ends, group + at[:, 0].clip(1e-7, 1 - 1e-7))]
        root = np.sqrt(at[:, 1:2])
        weights = np.hstack([1 - root, root * (1 - at[:, 2:]), root * at[:, 2:]])
        normals = self._normals[chosen]
        return np.einsum("rc,rcj->rj", weights, self._corners[chosen]) + _LIFT * normals, normals

    def escapes(self, origins: Floats, directions: Floats) -> Mask:
        """Whether each ray, of (rays, 3), meets nothing."""
        return self._triangles_met(origins, directions) < 0

    def emit(self, group_of_facet: Indices, sent: Indices) -> Iterator[tuple[Indices, Indices]]:
        """Send `sent[g]` rays diffusely from each group g of facets, a batch at a time.

        It gives each ray's group, in rising order, and the group that it strikes, or -1 if it
        escapes. Triangles take their turns, each with its area's share of the rays, so that no
        ray has to search for its triangle. Single precision is all that Embree takes.
        """
        order, spans = self._end_to_end(group_of_facet)
        owner = np.append(np.repeat(group_of_facet, self._per_facet), -1)
        group, corners, normals = owner[order], self._corners[order], self._normals[order]
        ends = (np.cumsum(sent) - sent)[group] + np.rint((spans - group) * sent[group]).astype(int)
        edges = np.diff(corners, axis=1).transpose(1, 0, 2)
        vectors = np.array([corners[:, 0] + _LIFT * normals, *edges, *frames(normals)])
        vectors = np.ascontiguousarray(vectors.transpose(0, 2, 1), dtype=np.float32)
        outward = np.ascontiguousarray(self._normals.T, dtype=np.float32)

        def batch(start: int) -> tuple[Indices, Indices]:
            stop = min(start + _BATCH, ends[-1])
            turn = slice(ends.searchsorted(start, "right"), ends.searchsorted(stop) + 1)
            counts = np.diff(np.minimum(ends[turn], stop), prepend=start)
            corner, first, second, *frame = vectors[..., turn].repeat(counts, axis=2)
            at = scattered(stop - start, 4, start).T.astype(np.float32)
            origins = corner + np.sqrt(at[2]) * (first + at[3] * second)
            local = cone(np.sqrt(at[0]), at[1])
            directions = local[0] * frame[0] + local[1] * frame[1] + local[2] * frame[2]
            met = self._triangles_met(np.stack(origins, axis=1), np.stack(directions, axis=1))
            # A ray that starts within another part must not join the two sides of that part's
            # wall, so one that meets a facet from behind counts as coming back.
            behind = ((outward.take(met, axis=1) * directions).sum(axis=0) > 0) & (met >= 0)
            source = group[turn].repeat(counts)
            return source, np.where(behind, source, owner.take(met))

        return threaded_map(batch, range(0, ends[-1], _BATCH))

    def _end_to_end(self, group_of_facet: Indices) -> tuple[Indices, Floats]:
        """The triangles by group, and where each ends if group g's area spans g to g + 1."""
        owner = np.repeat(group_of_facet, self._per_facet)
        order = np.argsort(owner, kind="stable")
        return order, np.cumsum((self._areas / np.bincount(owner, self._areas)[owner])[order])

    def _triangles_met(self, origins: Floats, directions: Floats) -> Indices:
        rays = [np.ascontiguousarray(each, dtype=np.float32) for each in (origins, directions)]
        return self._scene.run(*rays)
