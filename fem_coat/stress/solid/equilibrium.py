"""Solving for the displacement that the supports allow, and checking it for round-off."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.errors import SolverError
from fem_coat.geometry.assembly import box_kinds
from fem_coat.geometry.scatter import CellBlocks, TriangleSum
from fem_coat.linalg import (
    Factor,
    Factorizer,
    SingularError,
    Substructures,
    Triangle,
    factorize_on_grid,
    rows_of,
)
from fem_coat.progress import Progress
from fem_coat.stress.solid.elasticity import ElasticBody
from fem_coat.stress.solid.ties import Ties
from fem_coat.stress.supports import free_motions, rigid_motions

TASK = "Stress"
_TOLERANCE = 1e-5  # of the largest displacement
_MOST_REFINEMENTS = 25
_FURTHER_SOLVES = 8  # for buckling, and for judging linear theory
_TOO_THIN = (
    "round-off swamps the stress solve: cells are too thin for their width, the layers' "
    "stiffnesses differ too much, or two parts meet only at a point or an edge. "
    "Use more cells in the plane, or model: 1d for a free panel"
)
Solve = Callable[[Floats], Floats]  # from forces (vectors, 3, ...) to the unknowns' values


class ConstrainedSystem:
    """A body's unknowns, less those that are `given` (nodes, 3; NaN where free) or tied."""

    def __init__(self, body: ElasticBody, given: Floats, ties: Ties) -> None:
        self._body = body
        self.motions = free_motions(body.mesh, given, ties.matrix, body.volumes)
        pinned = given.copy()
        for motion in self.motions:
            # Thermal loads balance themselves, so the fewest pins that hold a part carry no force.
            pinned[motion.pins()] = 0
        known = body.unknowns.given(pinned)
        self._free = free = np.isnan(known)
        self.imposed = np.nan_to_num(known)  # values that meet the supports
        self.vectors = np.flatnonzero(free.any(axis=1))  # those that a matrix must hold
        ties = ties.with_joints(body.mesh, given)
        self._tied = bool(len(ties.values))
        moving = free[self.vectors].ravel()
        self._spread = sparse.diags_array(moving.astype(float), format="csr")
        if self._tied:
            basis, self.imposed[free] = ties.on(body.unknowns.spread()).solutions(known)
            self._spread = _in_whole_vectors(self._spread[:, moving], basis)
        self._factorizer = Factorizer()

    def solver(self, solves: int) -> Solve:
        """Prepare for about so many solves with the body's linear stiffness."""
        body = self._body
        if body.mesh.grid and not self._tied:
            plan = self._substructures(box_kinds(body.mesh))
            if solve := self._on_grid(plan, body.stiffness_blocks, solves):
                return solve
        held = self._held(body.stiffness(self.vectors))
        return self._solving(
            self._factorizer(held, solves, lambda: self._gathered(_rigid_motions(body)))
        )

    def definite_solver(self, blocks_of: CellBlocks) -> Solve:
        """A solver for any stiffness, or `SingularError` if that is not positive definite."""
        if self._unlike_cells and (solve := self._on_grid(self._unlike_cells, blocks_of)):
            return solve
        return self._solving(self._factorizer.direct(self._held(self._sum(blocks_of))))

    @cached_property
    def _unlike_cells(self) -> Substructures | None:
        mesh = self._body.mesh
        if mesh.grid is None or self._tied:
            return None
        return self._substructures(np.arange(len(mesh.cells)))

    @cached_property
    def _sum(self) -> TriangleSum:
        unknowns = self._body.unknowns
        return TriangleSum(unknowns.cells, unknowns.count, self.vectors, repeated=True)

    def _substructures(self, kinds: Indices) -> Substructures:
        """A cell's unknowns are its vectors' x components, then their y and then their z."""
        grid = self._body.mesh.grid
        assert grid
        shape = (len(grid.x) - 1, len(grid.y) - 1, len(grid.z) - 1)
        rows = np.where(self._free, self._free.cumsum().reshape(-1, 3) - 1, -1)
        cells = rows[self._body.unknowns.cells].swapaxes(1, 2).reshape(*shape, -1)
        return Substructures(cells, kinds.reshape(shape))

    def _on_grid(
        self, plan: Substructures, blocks_of: CellBlocks, solves: int | None = None
    ) -> Solve | None:
        def matrices_of(cells: Indices) -> Floats:
            blocks = blocks_of(cells)
            return blocks.transpose(0, 3, 1, 4, 2).reshape(len(cells), 3 * blocks.shape[1], -1)

        if (factor := factorize_on_grid(plan, matrices_of, solves)) is None:
            return None
        free = np.flatnonzero(self._free)

        def solve(force: Floats) -> Floats:
            values = np.zeros((self._free.size, *force.shape[2:]))
            values[free] = factor.solve(force.reshape(values.shape)[free])
            return values.reshape(force.shape)

        return solve

    def _held(self, matrix: Triangle) -> Triangle:
        if self._tied:
            spread = self._spread.tobsr((3, 3))
            idle = abs(self._spread).sum(axis=0) == 0
            filler = sparse.diags_array(idle * matrix.upper.diagonal().mean()).tobsr((3, 3))
            return Triangle.of(spread.T @ (matrix.whole() @ spread) + filler)
        _uncouple(matrix.upper, ~self._free[self.vectors])
        return matrix

    def _gathered(self, field: Floats) -> Floats:
        return self._spread.T @ field[self.vectors].reshape(3 * len(self.vectors), -1)

    def _solving(self, factor: Factor) -> Solve:
        def solve(force: Floats) -> Floats:
            values = np.zeros(force.shape)
            found = self._spread @ factor.solve(self._gathered(force))
            values[self.vectors] = found.reshape(-1, *force.shape[1:])
            return values

        return solve


def _in_whole_vectors(placing: Any, basis: Any) -> Any:
    """The `basis` of the free unknowns, among all three axes of each vector that keeps any.

    Whole 3 x 3 blocks are ordered and factorised several times faster than single entries.
    """
    spread = sparse.csc_array(placing @ basis @ placing.T)
    kept = (abs(spread).sum(axis=0) > 0).reshape(-1, 3).any(axis=1)
    return spread[:, kept.repeat(3)].tocsr()


def _uncouple(matrix: Any, held: Mask) -> None:
    """Leave `held` axes only their diagonal. Unlike removing them, this keeps the blocks whole."""
    rows, partly = rows_of(matrix), held.sum(axis=1) > 0
    blocks = np.flatnonzero(partly[rows] | partly[matrix.indices])
    row, column = rows[blocks], matrix.indices[blocks]
    diagonal = (row == column)[:, None, None] & np.eye(3, dtype=bool)
    matrix.data[blocks] *= diagonal | ~(held[row, :, None] | held[column, None])


def _rigid_motions(body: ElasticBody) -> Floats:
    """Three shifts and three turns, as (vectors, 3, 6)."""
    return body.unknowns.values(rigid_motions(body.mesh.points).reshape(-1, 3, 6))


class LinearSolver:
    """A `Solve` with the linear stiffness, which prepares itself whenever it is not prepared."""

    def __init__(self, system: ConstrainedSystem, solves: int) -> None:
        self._system, self._solves = system, solves
        self._solve: Solve | None = None

    def __call__(self, force: Floats) -> Floats:
        if not len(self._system.vectors):
            return np.zeros_like(force)
        try:
            self._solve = self._solve or self._system.solver(self._solves)
        except SingularError as singular:
            raise SolverError(_TOO_THIN) from singular
        return self._solve(force)

    def release(self) -> None:
        """Give up the factor's memory."""
        self._solve = None


def solve_equilibrium(
    body: ElasticBody, system: ConstrainedSystem, heating: Floats, reach: float, progress: Progress
) -> tuple[Floats, LinearSolver]:
    """The unknowns' values, and the solver that found them.

    What the supports impose belongs to the first load. `reach` is a displacement typical of
    the loads, against which to judge the error of a body held so that it hardly moves.
    """
    loads = heating.shape[2]
    values = np.zeros((*system.imposed.shape, loads))
    values[:, :, 0] = system.imposed
    solve = LinearSolver(system, loads + _FURTHER_SOLVES)
    progress(TASK, 0.15)
    # One blend of the loads shows the error of them all, for the price of one solve.
    blend = np.cos(np.arange(loads))[:, None]
    previous = np.inf
    for _ in range(_MOST_REFINEMENTS):
        values += solve(body.unbalanced_force(values, heating))
        progress(TASK, 0.7)
        error = np.abs(solve(body.unbalanced_force(values @ blend, heating @ blend))).max()
        if error <= _TOLERANCE * max(np.abs(values).max(), reach):
            return values, solve
        if not error < 0.8 * previous:
            break
        previous = error
    raise SolverError(_TOO_THIN)
