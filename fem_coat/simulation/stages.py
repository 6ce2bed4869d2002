"""What a body goes through beside the rows of its history: its making, and the ways between."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import collect_warnings
from fem_coat.geometry.mesh import CellMesh
from fem_coat.preprocessing.meshing import panel_mesh
from fem_coat.preprocessing.records import Discretisation
from fem_coat.stress import Solid, StressSolution, analyse_stress
from fem_coat.stress.deposition import deposition_steps, initial_stress_of
from fem_coat.stress.path import turning_points
from fem_coat.stress.supports import Constraint

# By the mesh's dimension: the share by which a peak on the way may be missed, to save a solve.
_TOLERANCE = {1: 1e-3, 3: 1e-2}


class Stage(NamedTuple):
    """Some of a body's regions, and temperatures that they pass through."""

    when: str  # in words
    regions: range
    temperatures: Floats  # (times,) if they are even, or else (times, nodes), K
    supports: Sequence[Constraint] = ()
    in_service: bool = False  # whether it is the whole history, with more rows

    def solved(self, model: Discretisation) -> StressSolution:
        assert model.stress
        mesh, cells, kelvins = model.mesh, model.thermal_mesh.cells, self.temperatures
        if kelvins.ndim == 1 and not (self.supports or self.in_service):
            mesh = _for_even_temperatures(model)
        if len(self.regions) < len(mesh.region_names):
            mesh = _partial_panel(mesh, self.regions)
        if kelvins.ndim == 1:
            cells, kelvins = mesh.cells, np.outer(kelvins, np.ones(len(mesh.points)))
        solids, theory = [model.stress.solids[x] for x in self.regions], model.stress.theory
        if not self.in_service:
            yields = theory.plasticity and any(solid.yield_strength for solid in solids)
            theory = theory._replace(cycles=None, plasticity=yields)
        return analyse_stress(
            mesh,
            solids,
            kelvins,
            temperature_cells=cells,
            supports=self.supports,
            averaging_length=model.stress.averaging_length,
            theory=theory,
        )


def stages(model: Discretisation, first: Floats) -> Iterator[Stage]:
    """Those that may be worse than any row. `first` is each node's temperature in the first."""
    assert model.stress and model.case.stress
    solids, supports = model.stress.solids, model.stress.supports
    whole, free = range(len(solids)), {solid.stress_free_temperature for solid in solids}
    deposited = any(solid.deposited_at is not None for solid in solids)
    stressed = deposited or len(free) > 1 or any(solid.residual_stress for solid in solids)
    if not (stressed or any(solid.curves for solid in solids)):
        return
    start, unjudged = solids[_substrate(model)].stress_free_temperature, stressed
    if deposited:
        steps = deposition_steps([solid.deposited_at is None for solid in solids])
        laid = [
            [x.deposited_at or start for x in _of_step(solids, steps, i)] for i in range(len(steps))
        ]
        for step in range(steps.max()):
            present = np.flatnonzero(steps <= step)
            regions = range(present[0], present[-1] + 1)
            names = "' and '".join(
                model.mesh.region_names[i] for i in np.flatnonzero(steps == step + 1)
            )
            if len(regions) > 1:
                way = _along(model, regions, [*laid[step], *laid[step + 1]])
                yield Stage(f"on the way to depositing '{names}'", regions, np.array(way))
        # It is made free, and any supports take hold of it at the stress-free temperature.
        made = [*laid[steps.max()], *[start] * bool(supports)]
        if len(made) > 1:
            yield Stage("as it is made", whole, np.array(_along(model, whole, made)))
            unjudged = bool(supports or model.stress.theory.plasticity)
        start = made[-1]
    end = float(first.mean())
    way = [start] * unjudged + _along(model, whole, [start, end])[1:-1]
    if way and np.abs(first - start).max() > 0:
        shares = (np.array(way) - start) / (end - start or 1.0)
        fields = start + np.outer(shares, first - start) if shares.any() else np.array(way)
        unmoved = [x._replace(displacement=_unmoved(x.displacement)) for x in supports]
        yield Stage("on the way from its making to its service", whole, fields, unmoved)
    listed = model.case.stress.temperature
    if model.case.thermal is None and isinstance(listed, tuple):
        way = _along(model, whole, listed)
        if not model.stress.theory.plasticity:  # a life closes the history on its first row
            way += _along(model, whole, [listed[-1], listed[0]])[1:-1]
        if len(way) > len(listed):
            yield Stage("between the listed temperatures", whole, np.array(way), supports, True)


def _for_even_temperatures(model: Discretisation) -> CellMesh:
    """A 3-D panel's mesh without the cells that only its heat needs."""
    case = model.case
    if case.panel is None or model.mesh.dimension == 1 or model.is_regridded:
        return model.mesh
    with collect_warnings():  # they were given for the model's own mesh
        plain = panel_mesh(case, case.panel, [], model.timing)
    return min(model.mesh, plain, key=lambda mesh: len(mesh.cells))


def _of_step(solids: Sequence[Solid], steps: Floats, step: int) -> list[Solid]:
    return [solids[index] for index in np.flatnonzero(steps == step).tolist()]


def _unmoved(given: tuple[float | None, ...]) -> tuple[float | None, float | None, float | None]:
    x, y, z = (None if each is None else 0.0 for each in given)
    return x, y, z


def _substrate(model: Discretisation) -> int:
    """A panel's thickest layer that was not deposited, or the region with the bulkiest cells."""
    assert model.stress
    mesh, made = model.mesh, [x.deposited_at is None for x in model.stress.solids]
    if mesh.outline:
        return int((_thicknesses(mesh) * made).argmax())
    corners = mesh.points[mesh.cells[:, : mesh.element.corner_count]]
    arms = corners - corners.mean(axis=1, keepdims=True)
    bulk = np.abs(np.linalg.det(arms.swapaxes(1, 2) @ arms)) ** 0.5
    return int(np.bincount(mesh.cell_region, bulk).argmax())


def _thicknesses(mesh: CellMesh) -> Floats:
    assert mesh.outline
    heights = np.diff(mesh.outline.z)
    return np.bincount(mesh.cell_region[: len(heights)], heights).astype(float)


def _along(model: Discretisation, regions: range, corners: Sequence[float]) -> list[float]:
    """These temperatures, with those between them at which a stress may peak."""
    assert model.stress
    mesh, solids = model.mesh, [model.stress.solids[index] for index in regions]
    if not any(solid.curves for solid in solids):
        return list(corners)
    thickness = _thicknesses(mesh)[regions] if mesh.outline else np.ones(len(solids))
    stress = initial_stress_of(solids, thickness)[..., 0].mean(axis=1)
    built_in = stress * [np.linalg.inv(solid.stiffness)[0, :2].sum() for solid in solids]
    way = [corners[0]]
    for start, end in pairwise(corners):
        way += [*turning_points(solids, built_in, start, end, _TOLERANCE[mesh.dimension]), end]
    return way


def _partial_panel(mesh: CellMesh, regions: range) -> CellMesh:
    """A panel with only these of its layers."""
    assert mesh.outline
    kept = np.isin(mesh.cell_region, regions)
    levels = np.flatnonzero(kept[: len(mesh.outline.z) - 1])
    grid = replace(mesh.outline, z=mesh.outline.z[levels[0] : levels[-1] + 2])
    nodes, cells = np.unique(mesh.cells[kept], return_inverse=True)
    sides = len(mesh.element.sides)
    columns: Indices = sides * np.arange(kept.sum()).reshape(-1, len(levels))
    return CellMesh(
        mesh.element,
        mesh.points[nodes],
        cells.reshape(kept.sum(), -1),
        mesh.cell_region[kept] - regions.start,
        mesh.region_names[regions.start : regions.stop],
        {"back": columns[:, 0] + sides - 2, "front": columns[:, -1] + sides - 1},
        grid=mesh.grid and grid,
        disc=mesh.disc and grid,
    )
