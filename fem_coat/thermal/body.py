"""The solid that stores and conducts heat."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.assembly import cell_matrices, coefficients_in
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.integrand import Integrand, integrand
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.scatter import summed_matrix
from fem_coat.linalg import require_memory
from fem_coat.thermal import forms
from fem_coat.thermal.curve import PropertyTable

_BYTES_AN_ENTRY = 50  # of the cells' matrices, until they are summed
_BATCH = 100  # cells whose matrices stay in cache
_FRONT = 1.5  # times its cell's mean capacity, at one node; the iteration diverges from 2


@dataclass(frozen=True)
class Medium:
    conductivity: tuple[float, float, float] | PropertyTable  # W/m/K, along x, y and z
    heat_capacity: float | PropertyTable = 0.0  # ρc, J/m³/K; a steady solve needs none
    angle: float = 0.0  # rad: turns the conductivity's x axis toward y
    is_tiled: bool = False  # separate tiles conduct only along z

    def conductivity_tensor(self) -> Floats:
        """In the mesh's axes, W/m/K. A curve is one here, since its integral is the field."""
        along = np.ones(3) if isinstance(self.conductivity, PropertyTable) else self.conductivity
        if self.is_tiled:
            return np.diag([0, 0, along[2]])
        if not self.angle:
            return np.diag(along)
        c, s = np.cos(self.angle), np.sin(self.angle)
        axes = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
        return axes * along @ axes.T


class Contact(NamedTuple):
    """The two sides of an interface, at the same quadrature points."""

    near: FacetSet
    far: Any  # the matrix from nodal values to those points, on the other side
    resistance: float  # m²K/W


class Attachment(NamedTuple):
    """Hardware that adds heat capacity to a surface."""

    surface: FacetSet
    capacity: float  # J/m²/K


class TabledTerm:
    """One region's term for a property that follows a curve.

    The curve's integral is interpolated between nodes like temperature itself. The term is then
    a constant matrix times that integral, and it conserves energy exactly.
    """

    def __init__(self, mesh: CellMesh, region: int, form: Integrand, curve: PropertyTable) -> None:
        cells = np.flatnonzero(mesh.cell_region == region)
        self.curve, self._cells, self._mesh = curve, mesh.cells[cells], mesh
        self._entries, self.nodes = _entries(mesh, cells, form), np.unique(self._cells)
        # Among the region's own `nodes`.
        self.matrix = summed_matrix(mesh, self._cells, self._entries)[self.nodes][:, self.nodes]

    def slope(self, temperature: Floats) -> Any:
        """Symmetric and positive, from each cell's mean property."""
        means = self.curve(temperature[self._cells, 0]).mean(axis=1, keepdims=True)
        return summed_matrix(self._mesh, self._cells, self._entries * means)

    def misfit(self, temperature: Floats) -> float:
        """The greatest ratio of a node's property to the mean that `slope` takes for its cell."""
        values = self.curve(temperature[self._cells, 0])
        return float((values.max(axis=1) / values.mean(axis=1)).max())


class ThermalBody:
    """A mesh with a medium in each region. Its matrices are sparse, unless it is a short line.

    Temperatures are arrays (nodes, states).
    """

    def __init__(
        self,
        mesh: CellMesh,
        media: Sequence[Medium],
        contacts: Sequence[Contact] = (),
        attachments: Sequence[Attachment] = (),
    ) -> None:
        self.mesh, self.media, self.size = mesh, media, len(mesh.points)
        self._contacts, self._attachments = contacts, attachments
        conductivities = [medium.conductivity for medium in media]
        capacities = [medium.heat_capacity for medium in media]
        self._curves = [_curves(conductivities), _curves(capacities)]
        self.has_tables = any(self._curves)
        self.is_linear = not self.has_tables
        # A property that follows a curve is one in its form, and the curve's integral is the field.
        tensors = np.array([medium.conductivity_tensor() for medium in media], dtype=float)
        tensors = tensors[:, -mesh.dimension :, -mesh.dimension :]
        per_volume = np.array([1.0 if isinstance(c, PropertyTable) else c for c in capacities])
        self._forms = (
            integrand(forms.conduction, mesh.dimension, conductivity=tensors),
            integrand(forms.capacity, mesh.dimension, heat_capacity=per_volume),
        )

    @cached_property
    def constant(self) -> tuple[Any, Any]:
        """The conductance and the capacity, without the properties that follow a curve."""
        mesh = self.mesh
        require_room(len(mesh.cells), mesh.cells.shape[1], "conduction")

        def assembled(form: Integrand, curves: dict[int, PropertyTable]) -> Any:
            entries = _entries(mesh, np.arange(len(mesh.cells)), form)
            for region in curves:
                entries[mesh.cell_region == region] = 0
            return summed_matrix(mesh, mesh.cells, entries)

        conductance, capacity = map(assembled, self._forms, self._curves)
        for near, far, resistance in self._contacts:
            step = near.interpolation - far
            conductance += step.T @ (step * (near.weights.reshape(-1, 1) / resistance))
        for surface, per_area in self._attachments:
            sample = surface.interpolation
            capacity += sample.T @ (sample * (surface.weights.reshape(-1, 1) * per_area))
        return conductance, capacity

    @cached_property
    def tabled(self) -> list[list[TabledTerm]]:
        """The conduction terms, then the capacity terms."""
        return [
            [TabledTerm(self.mesh, region, form, curve) for region, curve in curves.items()]
            for form, curves in zip(self._forms, self._curves, strict=True)
        ]

    def conductance(self, temperature: Floats) -> Any:
        """The slope of `conducted` at one state, W/K; approximate unless the body is linear."""
        return sum((term.slope(temperature) for term in self.tabled[0]), self.constant[0])

    def capacity(self, temperature: Floats) -> Any:
        """The slope of `stored`, J/K."""
        return sum((term.slope(temperature) for term in self.tabled[1]), self.constant[1])

    def has_front(self, temperature: Floats) -> bool:
        """Whether the heat capacity changes sharply within a cell, as at a melting front.

        An iteration with `capacity` as its slope then diverges, however short the time step.
        """
        return any(term.misfit(temperature) > _FRONT for term in self.tabled[1])

    def conducted(self, temperature: Floats) -> Floats:
        """Heat leaving each node by conduction, W."""
        # Differences keep a thin metal film's huge conductance from amplifying round-off.
        heat = self.constant[0] @ (temperature - temperature[0])
        for term in self.tabled[0]:
            potential = term.curve.integral(temperature[term.nodes])
            heat[term.nodes] += term.matrix @ (potential - potential[0])
        return heat

    def radiated(self, temperature: Floats) -> Floats:
        """The part of `conducted` that radiative links carry, W. A lone body has none."""
        return np.zeros_like(temperature)

    def stored(self, temperature: Floats) -> Floats:
        """Enthalpy at each node, J."""
        enthalpy = self.constant[1] @ temperature
        for term in self.tabled[1]:
            enthalpy[term.nodes] += term.matrix @ term.curve.integral(temperature[term.nodes])
        return enthalpy

    def properties(self, temperature: float) -> tuple[Floats, Floats]:
        """Each region's conductivity tensor, before `cell_axes`, and ρc at one temperature."""
        conductivity = self._forms[0].coefficients[:, :, :, 0, 0].copy()
        capacity = self._forms[1].coefficients[:, 0, 0, 0, 0].copy()
        for values, curves in zip((conductivity, capacity), self._curves, strict=True):
            for region, curve in curves.items():
                values[region] *= curve(np.array(temperature))
        return conductivity, capacity

    def heat_flux(self, gradients: Floats, temperature: Floats) -> Floats:
        """Fourier's flux (cells, points, dim) from shape gradients at the sampling points."""
        potential = temperature[self.mesh.cells]
        for region, curve in self._curves[0].items():
            own = self.mesh.cell_region == region
            potential[own] = curve.integral(potential[own])
        slope = np.einsum("cqjn,cn->cqj", gradients, potential - potential[:, :1])
        conductivity = coefficients_in(self.mesh, slice(None), self._forms[0])[..., 0, 0]
        return -slope @ conductivity.swapaxes(1, 2)


def require_room(cells: int, nodes_a_cell: int, purpose: str) -> None:
    """Refuse a mesh whose cells' matrices would not fit in memory."""
    require_memory(_BYTES_AN_ENTRY * cells * nodes_a_cell**2, f"{purpose} in {cells:,} cells")


def _curves(values: Sequence[object]) -> dict[int, PropertyTable]:
    return {
        region: value for region, value in enumerate(values) if isinstance(value, PropertyTable)
    }


def _entries(mesh: CellMesh, cells: Indices, form: Integrand) -> Floats:
    """The form's matrix in each of these cells, as (cells, pairs of nodes)."""
    entries = np.empty((len(cells), mesh.cells.shape[1] ** 2))
    for start in range(0, len(cells), _BATCH):
        batch = slice(start, start + _BATCH)
        entries[batch] = cell_matrices(mesh, cells[batch], form)[:, :, 0]
    return entries
