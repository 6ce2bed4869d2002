"""Lumped unknowns beside a meshed body, and the links that join them.

Lumps follow the mesh's nodes in every array. Each link has a lump at one end at least, so the
mesh's own matrix stays sparse and symmetric, and the lumps only border it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mesh import CellMesh
from fem_coat.linalg import Factor, Factorizer
from fem_coat.radiation.optics import STEFAN_BOLTZMANN
from fem_coat.thermal.body import TabledTerm, ThermalBody
from fem_coat.thermal.conditions import emissive_power

_MOST_TERMS = 9


def with_lumps(mesh: CellMesh, count: int) -> CellMesh:
    """The mesh with `count` more nodes that no cell uses, so that its surfaces' matrices fit."""
    if not count:
        return mesh
    return replace(mesh, points=np.vstack([mesh.points, mesh.points[[0] * count]]))


@dataclass(frozen=True, eq=False)
class Branch:
    """Heat from some points to one lump: each point's weight times the difference of T, or of σT⁴.

    The points are the quadrature points of a surface, or else one other lump.
    """

    sample: Any  # the matrix from all unknowns to the points
    weights: Floats  # (points, 1): W/K, or m² if `radiative`
    lump: int
    radiative: bool = False

    def heat(self, temperature: Floats) -> Floats:
        """What goes from each point to the lump, W, as (points, states)."""
        points, lump = self.sample @ temperature, temperature[self.lump]
        if self.radiative:
            points, lump = emissive_power(1.0, points), emissive_power(1.0, lump)
        return self.weights * (points - lump)

    @cached_property
    def _at_lump(self) -> Any:
        count, size = self.sample.shape
        rows = sparse.csr_array(
            (np.ones(count), ([*range(count)], [self.lump] * count)), (count, size)
        )
        return rows if sparse.issparse(self.sample) else rows.toarray()

    @cached_property
    def spread(self) -> Any:
        """The matrix from `heat` to what leaves each unknown."""
        return (self.sample - self._at_lump).T

    def conductance(self, temperature: Floats | None = None) -> Any:
        """The Jacobian of what leaves each unknown, W/K. Only radiation needs the state."""
        at_points = at_lump = self.weights
        if self.radiative:
            assert temperature is not None
            at_points, at_lump = (
                self.weights * 4 * STEFAN_BOLTZMANN * np.maximum(np.abs(each), 1.0) ** 3
                for each in (self.sample @ temperature, temperature[self.lump])
            )
        return self.spread @ (self.sample * at_points - self._at_lump * at_lump)


class LinkedBody(ThermalBody):
    """A body with lumps and links. What links carry counts as conducted.

    Parameters
    ----------
    solid : ThermalBody
        The meshed body alone.
    mesh : CellMesh
        Its mesh, from `with_lumps`.
    capacities : sequence of float
        Each lump's, J/K.
    links : dict
        Each link's branches by its name, with the share of each branch's heat that counts as
        going from the link's first end to its second.
    """

    def __init__(
        self,
        solid: ThermalBody,
        mesh: CellMesh,
        capacities: Sequence[float],
        links: dict[str, list[tuple[Branch, float]]],
    ) -> None:
        self.solid, self.mesh, self.media, self.size = solid, mesh, solid.media, len(mesh.points)
        self.capacities, self.links = np.array(capacities), links
        branches = [branch for each in links.values() for branch, _ in each]
        self._conductive = [each for each in branches if not each.radiative]
        self._radiative = [each for each in branches if each.radiative]
        self.has_tables = solid.has_tables
        self.is_linear = solid.is_linear and not self._radiative

    def _bordered(self, matrix: Any, diagonal: Floats) -> Any:
        if sparse.issparse(matrix):
            return sparse.block_diag([matrix, sparse.diags_array(diagonal)], format="csr")
        whole = np.diag(np.append(np.zeros(len(matrix)), diagonal))
        whole[: len(matrix), : len(matrix)] = matrix
        return whole

    @cached_property
    def _linear_links(self) -> Any:
        nothing = self._bordered(0 * self.solid.constant[0], 0 * self.capacities)
        return sum((each.conductance() for each in self._conductive), nothing)

    @cached_property
    def constant(self) -> tuple[Any, Any]:
        conductance, capacity = self.solid.constant
        linked = self._bordered(conductance, 0 * self.capacities) + self._linear_links
        return linked, self._bordered(capacity, self.capacities)

    @cached_property
    def tabled(self) -> list[list[TabledTerm]]:
        return self.solid.tabled

    def conductance(self, temperature: Floats) -> Any:
        own = self.solid.conductance(temperature[: self.solid.size])
        linear = self._bordered(own, 0 * self.capacities) + self._linear_links
        return sum((each.conductance(temperature) for each in self._radiative), linear)

    def capacity(self, temperature: Floats) -> Any:
        return self._bordered(self.solid.capacity(temperature[: self.solid.size]), self.capacities)

    def has_front(self, temperature: Floats) -> bool:
        return self.solid.has_front(temperature[: self.solid.size])

    def conducted(self, temperature: Floats) -> Floats:
        heat = self._linear_links @ (temperature - temperature[0])
        heat[: self.solid.size] += self.solid.conducted(temperature[: self.solid.size])
        return heat + self.radiated(temperature) if self._radiative else heat

    def radiated(self, temperature: Floats) -> Floats:
        heat = np.zeros_like(temperature)
        for each in self._radiative:
            heat += each.spread @ each.heat(temperature)
        return heat

    def stored(self, temperature: Floats) -> Floats:
        meshed, lumps = temperature[: self.solid.size], temperature[self.solid.size :]
        return np.concatenate([self.solid.stored(meshed), self.capacities[:, None] * lumps])

    def properties(self, temperature: float) -> tuple[Floats, Floats]:
        return self.solid.properties(temperature)

    def heat_flux(self, gradients: Floats, temperature: Floats) -> Floats:
        return self.solid.heat_flux(gradients, temperature)

    def carried(self, link: str, temperature: Floats) -> Floats:
        """The watts from a link's first end to its second, in each state."""
        parts = (share * each.heat(temperature).sum(axis=0) for each, share in self.links[link])
        return sum(parts, np.zeros(temperature.shape[1]))


class BorderedFactorizer:
    """A `Factorizer` for matrices whose last rows and columns may be full, and not symmetric.

    For [[A, B], [C, D]] it factorises A, and inverts the small Schur complement D − C A⁻¹ B.
    """

    def __init__(self, border: int) -> None:
        self._border, self._factorize = border, Factorizer()

    def __call__(self, matrix: Any, solves: int = 1) -> Factor:
        inner, outer = slice(-self._border), slice(-self._border, None)
        factor = self._factorize(matrix[inner, inner], solves + self._border)
        columns, rows = matrix[:, outer], matrix[outer, inner]
        columns = columns.toarray() if sparse.issparse(columns) else columns
        response = factor.solve(np.ascontiguousarray(columns[inner]))
        inverse = np.linalg.inv(columns[outer] - rows @ response)

        def solve(sides: Floats) -> Floats:
            meshed = factor.solve(sides[inner])
            lumps = inverse @ (sides[outer] - rows @ meshed)
            return np.concatenate([meshed - response @ lumps, lumps])

        return Factor(solve, factor.bytes + response.nbytes)


@dataclass(frozen=True, eq=False)
class Seam(Branch):
    """A conductance between two strips that run side by side, such as the edges of two panels.

    Heat follows the local difference T₁ − T₂. The strips' cells need not match, so it is expanded
    in orthonormal polynomials along the seam, as in a mortar method. The first term is its mean.
    """

    @classmethod
    def between(cls, one: FacetSet, other: FacetSet, along: Floats, total: float) -> "Seam":
        """`along` is the seam's direction, and `total` its whole conductance, W/K."""
        first, second = _terms(one, along), _terms(other, along)
        count = min(first.shape[0], second.shape[0])
        return cls(first[:count] - second[:count], np.full((count, 1), total), lump=-1)

    def heat(self, temperature: Floats) -> Floats:
        """What goes from the first strip to the second, W, as (1, states)."""
        return (self.weights * (self.sample @ temperature))[:1]

    def conductance(self, temperature: Floats | None = None) -> Any:
        return self.sample.T @ (self.sample * self.weights)


def _terms(strip: FacetSet, along: Floats) -> Any:
    """The matrix from nodal values to their coefficients."""
    ends = strip.mesh.points[strip.distinct_nodes] @ along
    place = 2 * ((strip.points @ along).ravel() - ends.min()) / np.ptp(ends) - 1
    degree = min(_MOST_TERMS, len(np.unique(place.round(3)))) - 1
    root = np.sqrt(strip.weights.reshape(-1, 1) / strip.area)
    # They are made orthonormal in the strip's own quadrature, so a uniform field has one term.
    basis, scales = np.linalg.qr(root * np.polynomial.legendre.legvander(place, degree))
    return sparse.csr_array((root * basis * np.sign(scales.diagonal())).T) @ strip.interpolation
