"""The ways heat enters and leaves a body.

Arrays have one column for each time or state. `times=None` asks for the mean over time.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.facets import FacetSet
from fem_coat.radiation.optics import STEFAN_BOLTZMANN
from fem_coat.thermal.signals import Signal

_HALF_STEP = 0.01  # K; the slope of T⁴ is then right to (0.01 K / T)²


class Account(NamedTuple):
    """Under what a condition's heat is reported. Its `gains` has a row for each owner."""

    term: str = ""
    owners: tuple[Hashable, ...] = ()
    # For several owners: gives the matrix from the condition's channels to each one's watts.
    split: Callable[[], Any] | None = None


@dataclass(frozen=True, eq=False)
class Prescribed:
    """Nodes held at a temperature."""

    nodes: Indices
    signal: Signal
    settling: float = 0.0  # s after a jump during which the mesh cannot follow it
    owner: Hashable = None  # under what its heat is reported


@dataclass(frozen=True, eq=False)
class Load:
    """Heat that does not depend on temperature: `shape @ signal(t)` watts at the nodes."""

    shape: Any  # (nodes, channels), dense or sparse
    signal: Signal
    account: Account = Account()

    def supply(self, times: Floats | None) -> Floats:
        return self.shape @ self.signal(times)

    def gains(self, times: Floats | None, temperature: Floats) -> Floats:
        """The watts that it brings to each owner."""
        split = self.account.split
        return (split() if split else self.shape.sum(axis=0)[None]) @ self.signal(times)


def surface_load(
    surface: FacetSet, signal: Signal, scale: float = 1.0, account: Account = Load.account
) -> Load:
    """An even flux of `scale` times the signal, W/m²."""
    return Load(surface.integration.T @ np.full((len(surface.facets), 1), scale), signal, account)


class Derating:
    """The heat that solar cells keep, beyond what they would at their reference temperature.

    Per area it is −`coefficient` × `light` × (T − `reference`), where each facet takes its own
    `channel` of the light. Its slope is small, and may be negative, so it is left out of the
    factorised matrix and converges by iteration.
    """

    def __init__(
        self,
        surface: FacetSet,
        light: Signal,
        channel: Indices,
        coefficient: float,
        reference: float,
        account: Account,
    ) -> None:
        self.signal, self.account, self._reference = light, account, reference
        self._sample, self._channel = (
            surface.interpolation,
            channel.repeat(surface.weights.shape[1]),
        )
        self._spread = (self._sample * (-coefficient * surface.weights.reshape(-1, 1))).T

    def gain(self, light: Floats, temperature: Floats) -> Floats:
        """Watts at the nodes, in the `light` that its signal gave."""
        return self._spread @ (
            light[self._channel] * (self._sample @ temperature - self._reference)
        )

    def gains(self, times: Floats | None, temperature: Floats) -> Floats:
        return self.gain(self.signal(times), temperature).sum(axis=0, keepdims=True)


class AmbientExchange:
    """A surface that gains `law(ambient) - law(T)` per area.

    A subclass states its heat transfer in `law` alone. Every solver calls that method, and `slope`
    is derived from it.

    Parameters
    ----------
    surface : FacetSet
        Where the heat is exchanged.
    ambient : Signal
        The temperature of the surroundings, K.
    """

    account = Account()

    def __init__(self, surface: FacetSet, ambient: Signal) -> None:
        self.signal = ambient
        self.sample = surface.interpolation
        self.weights = surface.weights.reshape(-1, 1)

    @cached_property
    def _spread(self) -> Any:
        spread = (self.sample * self.weights).T
        return spread.tocsc() if sparse.issparse(spread) else spread

    @cached_property
    def own_spread(self) -> tuple[Indices, Any]:
        """The surface's nodes, and the matrix from `flux` to their watts."""
        nodes = np.flatnonzero(abs(self.sample).sum(axis=0))
        spread = self._spread.tocsr() if sparse.issparse(self._spread) else self._spread
        return nodes, spread[nodes]

    @cached_property
    def areas(self) -> Floats:
        """Each node's share of the surface, m², as one column."""
        return self._spread @ np.ones_like(self.weights)

    def law(self, temperature: Floats) -> Floats:
        """The flux that leaves, W/m², at each temperature, K. It must not fall as T rises."""
        raise NotImplementedError

    def slope(self, temperature: Floats) -> Floats:
        """The derivative of `law`, W/m²/K, by a central difference."""
        above, below = self.law(temperature + _HALF_STEP), self.law(temperature - _HALF_STEP)
        return (above - below) / (2 * _HALF_STEP)

    def supply(self, times: Floats | None) -> Floats:
        return self.areas * self.law(self.signal(times))

    def flux(self, temperature: Floats) -> Floats:
        """`law` at the surface's points, from nodal temperatures."""
        return self.law(self.sample @ temperature)

    def loss(self, temperature: Floats) -> Floats:
        return self._spread @ self.flux(temperature)

    def gains(self, times: Floats | None, temperature: Floats) -> Floats:
        """The net watts that it brings in, as one row."""
        return self.weights.sum() * self.law(self.signal(times)) - self.weights.T @ self.flux(
            temperature
        )

    def booked(self, term: str, owner: Hashable) -> Self:
        """Itself, with its heat reported under this term and owner."""
        self.account = Account(term, (owner,))
        return self

    def conductance(self, temperature: Floats) -> Any:
        """The slope of `loss` at one state, W/K."""
        return self._spread @ (self.sample * self.slope(self.sample @ temperature))


class Convective(AmbientExchange):
    """Newton's law of cooling, with a `coefficient` in W/m²/K."""

    def __init__(self, surface: FacetSet, coefficient: float, ambient: Signal) -> None:
        super().__init__(surface, ambient)
        self.coefficient = coefficient

    def law(self, temperature: Floats) -> Floats:
        return self.coefficient * temperature


Emittance = float | Callable[[Floats], Floats]


def emissive_power(emittance: Emittance, temperature: Floats) -> Floats:
    """εσT⁴, kept rising below 0 K so that a wild iterate finds its way back."""
    magnitude = np.abs(temperature)
    value = emittance(magnitude) if callable(emittance) else emittance
    power = (STEFAN_BOLTZMANN * value) * magnitude
    for _ in range(3):  # in place, since large temporary arrays cost more than the arithmetic
        power *= temperature
    return power


class Radiative(AmbientExchange):
    """Radiation to black surroundings, absorbed with the emittance at their temperature."""

    def __init__(self, surface: FacetSet, emittance: Emittance, ambient: Signal) -> None:
        super().__init__(surface, ambient)
        self.emittance = emittance

    def law(self, temperature: Floats) -> Floats:
        return emissive_power(self.emittance, temperature)
