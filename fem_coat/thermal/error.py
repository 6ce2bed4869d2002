"""An a posteriori estimate of the error that a mesh leaves in the temperatures.

Each edge of each cell gets an error in kelvin, so the estimate also says in which direction a cell
is too long. It is the greatest of three indicators:

- Patch recovery (Zienkiewicz and Zhu, 1992), applied to the temperature itself. One quadratic is
  fitted to the nodes around each corner, and what it misses is what quadratic cells cannot hold.
  Where no fit can tell, as across a wall of one cell, an edge's own bow counts instead.
- The element residual (Babuška and Rheinboldt, 1978), along the edges that heat crosses soonest.
  It sees a sudden load that one cell smears out, and needs no neighbour.
- The oscillation of the data: sunlight that varies within a facet, which only gets its mean.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.geometry.basis import jacobians
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.topology import components, neighbours
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.solution import Solution

# A cubic's error is 0.16 of its misfit. That of a front within one cell is about twice its misfit,
# which is then a third or more of the whole rise along the edge.
_SMOOTH, _FRONT, _FRONT_SHARE = 0.3, 2.0, 1 / 3
_ON_TETRAHEDRA = 1 / 3  # of those: a corner has over twice as many edges for one quadratic to fit
_OF_BOW = 0.75  # of an edge's bow, where it has no neighbour to compare with
# The greatest errors of a quadratic, for a unit cubic and quartic residual over a unit length.
_CUBIC, _QUARTIC = 1 / (72 * 3**0.5), 1 / 240
_QUICK = 4.0  # an edge is quick if heat crosses it within this many times its cell's least time
_LEAST_CONDUCTIVITY = 1e-100  # W/m/K, since a layer of tiles has none along it
_RIDGE = 1e-6  # keeps a fit from using terms that its nodes hardly tell apart
_MOST_STATES, _MOST_VALUES = 24, 400_000  # that are looked at: states, and edges times steps
_FLAT = 0.9  # the least cosine between the normals of facets whose sunlight is compared


class MeshError:
    """The error of one solution, for each edge of each cell."""

    def __init__(self, problem: Problem, solution: Solution) -> None:
        self._problem, self._solution = problem, solution
        self._mesh = mesh = problem.body.mesh
        self._nodes, self._region, self._of_cell = _edges(mesh)
        self._chords = mesh.points[self._nodes[:, 1]] - mesh.points[self._nodes[:, 0]]
        typical = solution.temperatures[-1].mean() if problem.body.has_tables else 0.0
        self._conductivity, self._capacity = problem.body.properties(float(typical))

    def by_edge(self) -> Floats:
        """In K, as (cells, edges), without the oscillation of the data."""
        errors = self._residual()
        if self._mesh.dimension == 3 or not self._is_linear:  # else the residual is all there is
            errors = np.maximum(errors, self._misfit())
        return errors[self._of_cell]

    @cached_property
    def states(self) -> Indices:
        """The times that are looked at. They crowd as the steps do, where changes are quick."""
        count = len(self._solution.times)
        return np.unique(np.linspace(0, count - 1, _MOST_STATES).round().astype(int))

    @property
    def _is_linear(self) -> bool:
        """Whether a steady profile through a thin layer is a quadratic."""
        return not (self._problem.body.has_tables or self._problem.sources)

    @cached_property
    def _resistance(self) -> Floats:
        """Each edge's d · k⁻¹ d, for its chord d: its length squared, where k would be one."""
        least = _LEAST_CONDUCTIVITY * np.eye(self._mesh.dimension)
        chords, tensors = self._chords, np.linalg.inv(self._conductivity + least)[self._region]
        if self._mesh.cell_axes is not None:  # the tensors are in their materials' own axes
            axes = np.empty((len(chords), 3, 3))
            axes[self._of_cell] = self._mesh.cell_axes[:, None]
            chords = np.einsum("eij,ej->ei", axes, chords)
        return np.asarray(np.einsum("ei,eij,ej->e", chords, tensors, chords))

    @cached_property
    def _quick(self) -> Mask:
        """Along any other edge, heat that is stored comes from the side and bends nothing."""
        if self._mesh.dimension == 1:
            return np.ones(len(self._nodes), dtype=bool)
        resistance = self._resistance[self._of_cell]
        quick = np.zeros(len(self._nodes), dtype=bool)
        quick[self._of_cell[resistance <= _QUICK * resistance.min(axis=1, keepdims=True)]] = True
        return quick

    def _residual(self) -> Floats:
        """A quadratic cell stores heat evenly, so a rate of warming that varies is its residual."""
        times, temperatures = self._solution.times, self._solution.temperatures
        errors, steps = np.zeros(len(self._nodes)), self._steps()
        if not len(steps):
            return errors
        change = temperatures.take(steps + 1, axis=0) - temperatures.take(steps, axis=0)
        rates = change.T / (times[steps + 1] - times[steps])
        one, other, middle = rates[self._nodes[self._quick].T]
        residual = _CUBIC * np.abs(one - other) + _QUARTIC * np.abs(one + other - 2 * middle)
        crossing = self._resistance * self._capacity[self._region]
        errors[self._quick] = crossing[self._quick] * residual.max(axis=1)
        return errors

    def _steps(self) -> Indices:
        """All the steps, or on a large mesh those in which some nodes change their pace most."""
        times, temperatures = self._solution.times, self._solution.temperatures
        lengths = times[1:] - times[:-1]
        steps = np.flatnonzero(lengths > 1e-9 * times[-1])
        if self._solution.shocked:  # the step that holds a prescribed jump shows no rate
            jumps = [0.0, *(at for each in self._problem.prescribed for at in each.signal.jumps)]
            steps = np.setdiff1d(steps, np.searchsorted(times, jumps, side="right") - 1)
        most = max(_MOST_VALUES // len(self._nodes), _MOST_STATES)
        if len(steps) <= most:
            return steps
        few = np.asarray(temperatures[:, :: 1 + temperatures.shape[1] // 500])
        uneven = np.ptp(np.diff(few, axis=0)[steps], axis=1) / lengths[steps]
        spaced = steps[:: 2 * len(steps) // most]
        return np.union1d(steps[np.argsort(-uneven)[: most // 2]], spaced)

    def _misfit(self) -> Floats:
        """How far each edge's nodes lie from the quadratics that are fitted around its ends."""
        points, (one, other, middle) = self._mesh.points, self._nodes.T
        # Four rows for each edge: from each end to the middle, and to the other end.
        start, end = np.concatenate([one, one, other, other]), np.r_[middle, other, middle, one]
        keys = start + len(points) * np.tile(self._region, 4)
        patch = np.unique(keys, return_inverse=True)[1]
        basis = _quadratics(points[end] - points[start], patch)
        states = np.ascontiguousarray(self._solution.temperatures[self.states].T)
        rises = states[end] - states[start]
        misfit, rise = (
            np.abs(each).max(axis=1).reshape(4, -1).max(axis=0)
            for each in (rises - basis @ (basis.T @ rises), rises)
        )
        errors = misfit * np.interp(misfit / (rise + 1e-30), (0, _FRONT_SHARE), (_SMOOTH, _FRONT))
        if is_tetrahedral := self._mesh.dimension == 3 and self._mesh.element.is_simplex:
            errors *= _ON_TETRAHEDRA
        errors = np.minimum(errors, np.maximum(rise, misfit))
        # An edge that alone decides the fits at both its ends has nothing to be compared with.
        alone = (basis**2).sum(axis=1).reshape(4, -1).min(axis=0) > 0.999
        if self._is_linear:
            alone &= ~self._quick
        bows = _OF_BOW * np.abs(states[one] + states[other] - 2 * states[middle]).max(axis=1) / 2
        if is_tetrahedral:
            errors = np.maximum(errors, bows * self._slow_across_a_wall())
        return np.where(alone, bows, errors)

    def _slow_across_a_wall(self) -> Mask:
        """The edges through a wall of one tetrahedron, where heat runs along it far sooner.

        Every fit there sees three levels, and so finds no fault with the profile between the faces.
        """
        mesh = self._mesh
        own = mesh.split(mesh.cell_region)[0]  # so that a region's skin includes its bonds
        on_skin = np.zeros(len(own.points), dtype=bool)
        on_skin[own.facet_nodes(neighbours(own).boundary)] = True
        corners = mesh.element.corner_count
        at_corners, at_middles = np.hsplit(on_skin[own.cells], [corners])
        crosses = at_corners.all(axis=1, keepdims=True) & ~at_middles
        resistance = self._resistance[self._of_cell]
        across = np.where(crosses, resistance, np.inf).min(axis=1)
        slow = np.zeros(len(self._nodes), dtype=bool)
        slow[self._of_cell[crosses & (across > _QUICK * resistance.min(axis=1))[:, None]]] = True
        return slow

    def of_sunlight(self, boundary: FacetSet, surface: Indices, flux: Floats) -> Floats:
        """The oscillation of the data, as (cells, edges).

        A facet's flux may vary within it by as much as it differs from the next of the same
        `surface`. That warms a sheet like a strip of the facet's width.

        Parameters
        ----------
        boundary : FacetSet
            The whole boundary.
        surface : ndarray
            A number for each facet.
        flux : ndarray
            What each facet absorbs, W/m², as (facets, states).
        """
        mesh = self._mesh
        assert mesh.element.facet
        corners = mesh.element.facet.corner_count
        middles = boundary.nodes[:, corners:].ravel()
        order = np.argsort(middles, kind="stable")
        shared = np.flatnonzero(np.diff(middles[order]) == 0)
        sides = np.array([order[shared], order[shared + 1]])
        one, other = sides // corners
        alike = (boundary.normals[one] * boundary.normals[other]).sum(axis=1) > _FLAT
        alike &= surface[one] == surface[other]
        jumps = np.zeros((len(boundary.facets), corners))
        jumps[np.divmod(sides, corners)] = alike * np.abs(flux[one] - flux[other]).max(axis=1)
        # A small jump beside a great one is only the scatter of the rays along a shadow's edge.
        greatest = np.zeros(len(mesh.points))
        np.maximum.at(greatest, boundary.nodes[:, :corners], jumps.max(axis=1, keepdims=True))
        jumps[jumps < greatest[boundary.nodes[:, :corners]].max(axis=1, keepdims=True) / 2] = 0
        across = np.maximum(np.roll(jumps, 1, axis=1), np.roll(jumps, -1, axis=1))

        cell, side = np.divmod(boundary.facets, len(mesh.element.sides))
        edge = mesh.element.sides[side, corners:] - mesh.element.corner_count
        width = np.linalg.norm(self._chords[self._of_cell[cell[:, None], edge]], axis=2)
        sheet = self._sheet_conductance(boundary)[:, None]
        cooling = 2 * cooling_conductance(self._problem, self._solution) / boundary.area
        errors = np.zeros(self._of_cell.shape)
        conductance = 16 * sheet / width**2 + 2 * np.sqrt(sheet * cooling) / width
        np.maximum.at(errors, (cell[:, None], edge), across / conductance)
        return errors

    def _sheet_conductance(self, boundary: FacetSet) -> Floats:
        """For each facet, k t of the part that it is on, taken as a sheet of even thickness."""
        mesh = self._mesh
        firsts = np.broadcast_to(mesh.cells[:, :1], mesh.cells.shape)
        part = components(len(mesh.points), firsts, mesh.cells)[mesh.cells[:, 0]]
        along = np.linalg.eigvalsh(self._conductivity)[:, 1]  # the lesser of a sheet's own two
        total = np.bincount(part, along[mesh.cell_region] * _volumes(mesh))
        own = part[mesh.facet_cells(boundary.facets)]
        return np.maximum(2 * total[own] / np.bincount(own, boundary.areas)[own], 1e-12)


def _edges(mesh: CellMesh) -> tuple[Indices, Indices, Indices]:
    """Each edge's ends and middle, its region, and each cell's edges. Regions share none."""
    if mesh.dimension == 1:
        return mesh.cells, mesh.cell_region, np.arange(len(mesh.cells))[:, None]
    edges, corners = mesh.element.edges, mesh.element.corner_count
    keys = mesh.cells[:, corners:] + len(mesh.points) * mesh.cell_region[:, None]
    _, first, of_cell = np.unique(keys, return_index=True, return_inverse=True)
    cell, own = np.divmod(first, len(edges))
    nodes = mesh.cells[cell[:, None], np.column_stack([edges[own], corners + own])]
    return nodes, mesh.cell_region[cell], of_cell.reshape(keys.shape)


def cooling_conductance(problem: Problem, solution: Solution) -> float:
    """How much more the body loses to its surroundings for each kelvin, at the last time, W/K."""
    state = solution.temperatures[-1:].T
    return float(sum((x.weights * x.slope(x.sample @ state)).sum() for x in problem.exchanges))


def _volumes(mesh: CellMesh) -> Floats:
    centre = mesh.element.doflocs.mean(axis=0)[:, None]
    scale = np.abs(np.linalg.det(jacobians(mesh, mesh.cells, centre)[:, 0]))
    return np.asarray(scale * mesh.element.quadrature[1].sum())


def _quadratics(offsets: Floats, patch: Indices) -> sparse.csr_array:
    """An orthonormal basis, on each patch's rows, of the quadratics that are zero at its corner."""
    offsets = _orthonormal(offsets, patch, 1e-14)  # a thin cell's patch becomes a round one
    first, second = np.triu_indices(offsets.shape[1])
    terms = np.hstack([offsets, offsets[:, first] * offsets[:, second]])
    return _by_patch(_orthonormal(terms, patch, _RIDGE), patch)


def _orthonormal(terms: Floats, patch: Indices, ridge: float) -> Floats:
    """Combinations of the columns that are orthonormal on each patch, or else nearly zero."""
    count, spread = terms.shape[1], _by_patch(terms, patch)
    gram = (spread.T @ terms).reshape(-1, count, count)
    gram += ridge * np.trace(gram, axis1=1, axis2=2)[:, None, None] * np.eye(count)
    inverse = np.linalg.inv(np.linalg.cholesky(gram))
    return np.asarray(spread @ inverse.swapaxes(1, 2).reshape(-1, count))


def _by_patch(terms: Floats, patch: Indices) -> sparse.csr_array:
    """The matrix in which each patch has columns of its own."""
    count = terms.shape[1]
    columns = (patch[:, None] * count + np.arange(count)).ravel()
    return sparse.csr_array((terms.ravel(), columns, np.arange(0, terms.size + 1, count)))
