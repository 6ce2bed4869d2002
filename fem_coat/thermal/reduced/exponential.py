"""Exact solutions of dz/dt = −λ z + g(t), where g is a cubic in each step.

With g = Σ cₖ θᵏ at the share θ of a step of length h,

    z(θ) = exp(−λhθ) z(0) + h Σ cₖ θᵏ⁺¹ k! φₖ₊₁(−λhθ),

where φ₀ = exp and φₖ₊₁(x) = (φₖ(x) − 1/k!) / x. The cubic passes through g at Lobatto's four nodes.
Arrays of z are (times, modes), and those of g are (steps, nodes of a step, modes). See Hochbruck
and Ostermann (2010), "Exponential integrators", Acta Numerica 19.
"""

from functools import cached_property
from math import factorial

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask, subdivided_by

NODES = np.array([0, 0.5 - 0.05**0.5, 0.5 + 0.05**0.5, 1])
WEIGHTS = np.array([1, 5, 5, 1]) / 12
_TO_POWERS = np.linalg.inv(np.vander(NODES, increasing=True))
_TO_SLOPES = (np.vander(NODES, 3, increasing=True) * [1, 2, 3]) @ _TO_POWERS[1:]
# From the values at the nodes to the coefficients of Legendre's P₂ and P₃.
_TO_LEGENDRE = np.linalg.inv(np.polynomial.legendre.legvander(2 * NODES - 1, 3))[2:]
_SERIES_BELOW, _SERIES_TERMS = 0.1, 7
_LARGEST_PARTIAL_INTEGRAL = 0.07  # of P₃, over a part of a step of length 1
_QUADRATIC_WEIGHT = 0.03  # an even bump has no P₃, so P₂ counts a little too
_KINK_WEIGHT = 1.5  # a table's kinks and peaks may leave more than the last term shows


class TimeGrid:
    """Steps between `edges`, and the `times` of their nodes.

    Neighbouring steps share a time, unless the loads jump there. Then each has its own, an `inset`
    away from the edge.
    """

    def __init__(self, edges: Floats, after_jump: Mask, inset: float) -> None:
        self.edges, self.after_jump, self.inset = edges, after_jump, inset
        self.lengths = np.diff(edges)
        own = np.ones((len(self.lengths), len(NODES)), dtype=bool)
        own[1:, 0] = after_jump[1:]
        self.rows = np.cumsum(own).reshape(own.shape) - 1  # of `times`, for each step's nodes
        self.times = (edges[:-1, None] + self.lengths[:, None] * NODES)[own]
        first = np.flatnonzero(np.append(True, after_jump[1:]))
        run = np.cumsum(np.isin(np.arange(len(self.times)), self.rows[first, 0])) - 1
        bounds = np.append(edges[first], edges[-1])
        self._run_starts, self._run_ends = bounds[run], bounds[run + 1]  # from jump to jump
        self.load_times = self.times.clip(self._run_starts + inset, self._run_ends - inset)

    def settled(self, young: float) -> Indices:
        """The rows of `times` that are `young` seconds past a jump, or well on toward the next."""
        ages, spans = self.times - self._run_starts, self._run_ends - self._run_starts
        return np.flatnonzero(ages >= np.minimum(young, spans / 4))

    def locate(self, times: Floats) -> tuple[Indices, Floats]:
        """The step that holds each time, and the share of it that has passed."""
        step = (self.edges.searchsorted(times) - 1).clip(0, len(self.lengths) - 1)
        return step, (times - self.edges[step]) / self.lengths[step]

    def until(self, end: float) -> "TimeGrid":
        """The same steps, up to an earlier end."""
        count = max(1, int(self.edges.searchsorted(end - self.inset)))
        if self.edges[count] < end + self.inset:  # round-off must not step over a jump
            end = self.edges[count]
        return TimeGrid(np.append(self.edges[:count], end), self.after_jump[:count], self.inset)

    def refined(self, excess: Floats) -> "TimeGrid":
        """Cut steps whose error is `excess` times too large: evenly, or graded after a jump."""
        parts = np.where(excess > 1, np.ceil(np.cbrt(1.5 * excess)), 1).clip(1, 6).astype(int)
        even = subdivided_by(self.edges, np.where(self.after_jump, 1, parts))
        levels = np.arange(1, 7)
        graded = self.edges[:-1, None] + self.lengths[:, None] * 3.0**-levels
        wanted = self.after_jump[:, None] & (levels < parts[:, None])
        edges = np.union1d(even, graded[wanted])
        return TimeGrid(edges, np.isin(edges[:-1], self.edges[:-1][self.after_jump]), self.inset)

    def slopes(self, values: Floats) -> Floats:
        """Those of the cubic through `values` (times, quantities), at the nodes of each step."""
        by_step = values[self.rows]
        return _TO_SLOPES @ (by_step - by_step[:, :1]) / self.lengths[:, None, None]

    def integrals(self, values: Floats, until: float) -> Floats:
        """That of the cubic through `values` (times, quantities) in each step, up to a time."""
        shares = ((until - self.edges[:-1]) / self.lengths).clip(0, 1)[:, None]
        powers = np.arange(1, len(NODES) + 1)
        weights = self.lengths[:, None] * (shares**powers / powers @ _TO_POWERS)
        return np.einsum("sn,snq->sq", weights, values[self.rows])


class Propagator:
    """Integrates modes with these decay `rates`, 1/s, over a grid."""

    def __init__(self, grid: TimeGrid, rates: Floats) -> None:
        self.grid, self.rates = grid, rates

    @cached_property
    def _at_nodes(self) -> tuple[Floats, Floats]:
        return _responses(self.rates, self.grid.lengths[:, None], NODES[None, 1:])

    def solve(self, forcing: Floats, start: Floats | None) -> Floats:
        """z at the grid's times, from g. Without a `start`, z ends as it began."""
        grid, (kept, gained) = self.grid, self._at_nodes
        forced = np.einsum("ksnm,skm->snm", gained, _TO_POWERS @ forcing)
        ends = np.zeros((len(forced) + 1, len(self.rates)))
        for step, (share, added) in enumerate(zip(kept[:, -1], forced[:, -1], strict=True)):
            ends[step + 1] = share * ends[step] + added
        exponents = np.outer(grid.edges[0] - grid.edges, self.rates)
        ends += np.exp(exponents) * (
            ends[-1] / -np.expm1(exponents[-1]) if start is None else start
        )
        states = np.empty((len(grid.times), len(self.rates)))
        states[grid.rows[:, 0]] = ends[:-1]
        states[grid.rows[:, 1:]] = kept * ends[:-1, None] + forced
        return states

    def between(self, forcing: Floats, states: Floats, times: Floats) -> Floats:
        """z at any times, given what `solve` took and gave."""
        step, along = self.grid.locate(times)
        kept, gained = _responses(self.rates, self.grid.lengths[step], along)
        forced = np.einsum("ktm,tkm->tm", gained, _TO_POWERS @ forcing[step])
        return kept * states[self.grid.rows[step, 0]] + forced

    def doubts(self, forcing: Floats, storing: Floats) -> Floats:
        """What the highest terms of g add to z, as (2, steps, modes): a bound on the next term.

        `storing` is the part of g that is a cubic's slope, and so ends with P₂.
        """
        terms = (_TO_LEGENDRE @ forcing).swapaxes(0, 1)
        terms[0] = _QUADRATIC_WEIGHT * terms[0] + _KINK_WEIGHT * (_TO_LEGENDRE[0] @ storing)
        slow = _LARGEST_PARTIAL_INTEGRAL * self.grid.lengths[:, None]
        return terms / np.maximum(1 / slow, self.rates)


def _responses(rates: Floats, lengths: Floats, along: Floats) -> tuple[Floats, Floats]:
    """The factor of z(0) in z(θ), as (..., modes), and those of the cₖ, as (4, ..., modes)."""
    elapsed = (lengths * along)[..., None]
    x = -elapsed * rates
    small = np.abs(x) < _SERIES_BELOW
    phi = np.empty((5, *x.shape))
    phi[0], inverse = np.exp(x), 1 / np.where(small, 1, x)
    for k in range(4):
        phi[k + 1] = (phi[k] - 1 / factorial(k)) * inverse
    # Near zero that recurrence cancels, so it is run backward from the series.
    near, series = x[small], np.zeros(small.sum())
    for k in range(4 + _SERIES_TERMS, 0, -1):
        series = 1 / factorial(k) + near * series
        if k <= 4:
            phi[k][small] = series
    for k in range(4):
        phi[k + 1] *= factorial(k) * elapsed * along[..., None] ** k
    return phi[0], phi[1:]
