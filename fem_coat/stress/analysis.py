"""The way in to the stress models."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError, warn
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.recovery import Recovery
from fem_coat.linalg import blas_threads
from fem_coat.progress import Progress, silent
from fem_coat.stress.laminate.theory import LaminateSolution
from fem_coat.stress.materials import Solid
from fem_coat.stress.solid.varying import at_own_temperatures, with_curves
from fem_coat.stress.solution import LayerStress, StressSolution, Theory
from fem_coat.stress.supports import Constraint, Holds

_LINEAR = Theory(deflection="small")


def analyse_stress(
    mesh: CellMesh,
    solids: Sequence[Solid],
    temperatures: Floats,
    *,
    temperature_cells: Indices | None = None,
    supports: Sequence[Constraint] = (),
    averaging_length: float,
    theory: Theory = _LINEAR,
    progress: Progress = silent,
) -> StressSolution:
    """Thermal stress over time: laminate theory on a line mesh, finite elements otherwise.

    `solids` holds one for each region, and `temperatures` is (times, nodes) in kelvin.
    `temperature_cells` numbers those nodes in each cell, where that differs from `mesh.cells`.
    Beside singularities, peaks are averaged over `averaging_length`, in metres.
    `theory` says whether to go on to buckling, large deflection and yielding.
    """
    if len(solids) != len(mesh.region_names):
        raise InputError(f"{len(mesh.region_names)} regions were given {len(solids)} solids")
    if not averaging_length > 0:
        raise InputError("the averaging length must be above zero")
    solids = _with_axes(mesh, solids)
    cells = mesh.cells if temperature_cells is None else temperature_cells
    temperatures = np.atleast_2d(temperatures)
    varies = any(solid.curves for solid in solids)
    if mesh.dimension == 3:
        from fem_coat.stress.solid.continuum import ContinuumSolution

        if theory.plasticity:
            raise InputError("only the 1-D model can yield", fix="use model: 1d")
        shared = (Recovery(mesh), supports, averaging_length, theory, progress)

        def solve(solids: Sequence[Solid], temperatures: Floats, cells: Indices) -> StressSolution:
            with blas_threads(shared=False):  # its products are small, and factorising asks again
                return ContinuumSolution(mesh, solids, temperatures, cells, *shared)

        given = (solids, temperatures, cells)
        solution = with_curves(mesh, *given, solve) if varies else solve(*given)
        solution.holds = Holds.of(mesh, supports) if supports else None
    elif supports:
        raise InputError("the 1-D model is of a free panel", fix="use model: 3d with supports")
    else:
        solution = LaminateSolution(mesh, solids, temperatures, cells, theory)
    if varies:
        nodes = (np.unique(cells[mesh.cell_region == region]) for region in range(len(solids)))
        solution.layers = tuple(
            at_own_temperatures(layer, temperatures[:, own]) if layer.solid.curves else layer
            for layer, own in zip(solution.layers, nodes, strict=True)
        )
    _check_strengths(solution.layers)
    return solution


def _with_axes(mesh: CellMesh, solids: Sequence[Solid]) -> Sequence[Solid]:
    """Tell each solid whose cells are turned where its axes point."""
    if mesh.cell_axes is None:
        return solids
    from fem_coat.geometry.material_axes import RegionAxes

    turned = mesh.cell_region[(mesh.cell_axes != np.eye(3)).any(axis=(1, 2))]
    return [
        replace(solid, axes_at=RegionAxes(mesh, region)) if region in turned else solid
        for region, solid in enumerate(solids)
    ]


def _check_strengths(layers: Sequence[LayerStress]) -> None:
    """Warn of a stress that a layer has no strength to judge by."""
    for layer in layers:
        solid, compression = layer.solid, -layer.min_principal.value
        judged = solid.compressive_strength or solid.yield_strength
        if solid.needs_directions:
            warn(
                f"'{layer.name}' is far stiffer one way than another, and has one strength for "
                "all directions, so its margin does not show that it holds. Give its material's "
                "strengths as [x, y, z], and its 'shear_strength'"
            )
        if not judged and solid.tensile_strength and compression > solid.tensile_strength:
            warn(
                f"'{layer.name}' is compressed to {compression / 1e6:.3g} MPa, beyond its tensile "
                f"strength of {solid.tensile_strength / 1e6:.3g} MPa, and its compression is not "
                "judged. Give its material a 'compressive_strength'"
            )
