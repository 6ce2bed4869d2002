"""The error that coarse cells leave in the stress at a place.

The first measure is Zienkiewicz and Zhu's. A cell's own stress is linear along its edges, so a
recovered stress that bows there shows how far neighbours disagree. Long cells round a hole agree
with each other and still miss its peak, so the second is the traction that is left on its wall.
"""

from functools import cache

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mortar import covered_facets
from fem_coat.geometry.topology import neighbours
from fem_coat.stress.peaks.patches import node_normals
from fem_coat.stress.solution import Peak, StressSolution

_FEW, _AT_AN_EDGE = 4.5, 0.4  # up to four cells across a coated plate miss 37 % of its peak
# Shedding a traction adds twice as much to Kirsch's hoop stress. Coarse bricks missed 2.3 times it.
_PER_TRACTION = 2.5
_SLIVER = 0.25  # of the largest facet nearby: a smaller one may be a coat's edge, which is singular
_AS_MATRIX = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])


class StressErrors:
    """Of a solution in 3-D."""

    def __init__(self, stress: StressSolution) -> None:
        self._mesh, self._fields = stress.recovery.mesh, cache(stress.fields)
        self.moduli = np.array([each.solid.stiffness.max() for each in stress.layers])  # Pa
        assert stress.singularities
        skin, marks = neighbours(self._mesh).boundary, stress.singularities
        self._walls = skin[marks.concave[stress.mesh.facet_nodes(skin)].all(axis=1)]
        is_held = marks.held[stress.mesh.facet_nodes(self._walls)].all(axis=1)
        self._is_free = ~is_held & ~np.isin(self._walls, covered_facets(stress.mesh))

    def at_peak(self, region: int, peak: Peak) -> float:
        """As a share of that peak."""
        position = np.array(peak.position)
        error = self.strain(region, position, peak.time_index) * self.moduli[region]
        # So few cells agree with each other, and miss what a bond's edge adds.
        size = self._cells_at(region, position)[1]
        few = len(self.moduli) > 1 and size > np.ptp(self._mesh.points, axis=0).max() / _FEW
        return max(float(error) / max(abs(peak.value), 1.0), _AT_AN_EDGE * few)

    def strain(self, region: int, position: Floats, time: int) -> float:
        """As a strain, which the regions that are bonded there share."""
        mesh, stress = self._mesh, self._fields(time).stress
        cells, size = self._cells_at(region, position)
        ends, middles = cells[:, mesh.element.edges], cells[:, mesh.element.corner_count :]
        error = np.abs(stress[ends].mean(axis=2) - stress[middles]).max() / self.moduli[region]
        apart = np.linalg.norm(mesh.points[mesh.facet_nodes(self._walls)] - position, axis=2)
        if not (near := apart.min(axis=1) < size / 2).any():
            return float(error)
        wall = FacetSet(mesh, self._walls[near])
        traction = stress[wall.nodes][..., _AS_MATRIX] @ node_normals(wall)[..., None]
        left = np.linalg.norm(traction[..., 0], axis=2).mean(axis=1)
        left /= self.moduli[mesh.cell_region[mesh.facet_cells(wall.facets)]]
        counted = self._is_free[near] & (wall.areas > _SLIVER * wall.areas.max())
        return float(max(error, _PER_TRACTION * (left * counted).max()))

    def _cells_at(self, region: int, position: Floats) -> tuple[Indices, float]:
        """The nodes of the region's cells that are nearest, and their greatest size in m."""
        cells = self._mesh.cells[self._mesh.cell_region == region]
        offsets = self._mesh.points[cells] - position
        outside = np.maximum(offsets.min(axis=1), -offsets.max(axis=1)).max(axis=1).clip(0)
        sizes = np.ptp(offsets, axis=1).max(axis=1)
        near = outside <= outside.min() + 1e-3 * sizes
        return cells[near], float(sizes[near].max())
