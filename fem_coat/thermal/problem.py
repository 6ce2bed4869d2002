"""A body with its conditions: the heat balance that every solver works on."""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import Any

import numpy as np

from fem_coat.arrays import Floats, Mask
from fem_coat.linalg import Factor, Factorizer
from fem_coat.thermal.body import ThermalBody
from fem_coat.thermal.conditions import AmbientExchange, Derating, Load, Prescribed, Radiative
from fem_coat.thermal.enclosure import Enclosure
from fem_coat.thermal.network import BorderedFactorizer, LinkedBody
from fem_coat.thermal.signals import constant
from fem_coat.thermal.source import Source
from fem_coat.thermal.thermostats import SwitchedHeater

Condition = Load | AmbientExchange | Prescribed | SwitchedHeater | Enclosure | Derating | Source
# What depends on time alone: heat at the nodes, the flows, and then each derating's light
# and each source's time.
Supply = tuple[Floats, ...]

_SOLVES_STEADY, _SOLVES_MARCHING = 6, 50  # what one factorisation typically serves


class Problem:
    """d stored(T)/dt = supply(t) - loss(T) - conducted(T) at the free nodes.

    Arrays are (nodes, states). Flows are (conditions, states): the net watts that each load
    and exchange brings in, loads first, then each derating and source, and then all heaters.
    """

    def __init__(self, body: ThermalBody, conditions: Sequence[Condition]) -> None:
        self.body, self._conditions = body, conditions
        self.loads = [each for each in conditions if isinstance(each, Load)]
        self.exchanges = [each for each in conditions if isinstance(each, AmbientExchange)]
        self.prescribed = [each for each in conditions if isinstance(each, Prescribed)]
        self.heaters = [each for each in conditions if isinstance(each, SwitchedHeater)]
        self.enclosures = [each for each in conditions if isinstance(each, Enclosure)]
        self.deratings = [each for each in conditions if isinstance(each, Derating)]
        self.sources = [each for each in conditions if isinstance(each, Source)]
        self._iterated: list[Derating | Source] = [*self.deratings, *self.sources]
        self.signals = [each.signal for each in conditions if hasattr(each, "signal")]
        rows = [*self.loads, *self.exchanges, *self._iterated, None]
        self._radiates = np.array([[isinstance(each, Radiative)] for each in rows])
        # Whether `factorize` holds the true slope of the balance.
        self.has_exact_slope = body.is_linear and not self.enclosures and not self._iterated
        lumps = len(body.capacities) if isinstance(body, LinkedBody) else 0
        self._factorize = BorderedFactorizer(lumps) if lumps else Factorizer()
        self._shares = np.zeros(body.size)
        for held in self.prescribed:
            self._shares[held.nodes] += 1
        self.fixed = np.flatnonzero(self._shares)
        self.free: Any = np.flatnonzero(self._shares == 0) if self.prescribed else slice(None)

    @property
    def accounted(self) -> list[Load | AmbientExchange | Enclosure | Derating | Source]:
        """The conditions that have an `account`, and can tell their `gains`."""
        return [*self.loads, *self.exchanges, *self.enclosures, *self._iterated]

    def without_thermostats(self, on: Mask) -> "Problem":
        """The same, with the heaters that are `on` as constant loads, and without the others."""
        kept = [each for each in self._conditions if not isinstance(each, SwitchedHeater)]
        loads = [Load(each.watts[:, None], constant(1.0)) for each in compress(self.heaters, on)]
        problem = Problem(self.body, [*kept, *loads])
        problem._factorize = self._factorize  # with the plan that it has made
        return problem

    def supply(self, times: Floats | None, duties: Any = ()) -> Supply:
        """The heat that depends on time and the heaters' `duties`, at the nodes and as flows."""
        sources: list[Load | AmbientExchange] = [*self.loads, *self.exchanges]
        count = 1 if times is None else len(times)
        heat, flows = np.zeros((self.body.size, count)), np.zeros((len(self._radiates), count))
        for index, source in enumerate(sources):
            part = source.supply(times)
            heat += part
            flows[index] = part.sum(axis=0)
        for heater, duty in zip(self.heaters, duties, strict=False):
            heat += duty * heater.watts[:, None]
            flows[-1] += duty * heater.watts.sum()
        return heat, flows, *(each.signal(times) for each in self._iterated)

    def balance(self, supply: Supply, temperature: Floats) -> tuple[Floats, Floats]:
        """The net heat into each node, and the net flows."""
        heat, flows = self.from_outside(supply, temperature)
        heat -= self.body.conducted(temperature)
        return heat, flows

    def from_outside(self, supply: Supply, temperature: Floats) -> tuple[Floats, Floats]:
        """`balance` without conduction, which the flows do not need."""
        heat, flows = supply[0] + np.zeros(temperature.shape), supply[1].copy()
        fluxes = {each: each.flux(temperature) for each in self.exchanges}
        for index, exchange in enumerate(self.exchanges, len(self.loads)):
            nodes, spread = exchange.own_spread
            part = spread @ fluxes[exchange]
            heat[nodes] -= part
            flows[index] -= part.sum(axis=0)
        for index, each in enumerate(self._iterated):
            part = each.gain(supply[2 + index], temperature)
            heat += part
            flows[index - len(self._iterated) - 1] += part.sum(axis=0)
        for enclosure in self.enclosures:
            # Heat that stays within the body is no gain: it comes off the radiated losses.
            part = enclosure.gain(temperature, fluxes)
            heat += part
            losses = (supply[1] - flows) * self._radiates
            flows += losses * (part.sum(axis=0) / (losses.sum(axis=0) + 1e-300))
        return heat, flows

    def hold(self, times: Floats | None, temperature: Floats) -> Floats:
        """`temperature` with prescribed values put in; where two faces meet, their mean."""
        held = temperature.copy()
        held[self.fixed] = 0
        for each in self.prescribed:
            held[each.nodes] += each.signal(times) / self._shares[each.nodes, None]
        return held

    def reactions(self, shortfall: Floats) -> Floats:
        """What each prescribed temperature supplies, given what the nodes lack."""
        rows = [(1 / self._shares[each.nodes]) @ shortfall[each.nodes] for each in self.prescribed]
        return np.reshape(rows, (len(rows), shortfall.shape[1]))

    def factorize(
        self, temperature: Floats, rate: float = 0.0, solves: int = 0, times: Floats | None = None
    ) -> Factor:
        """Factorise `rate` × capacity + conductance at one state, over the free nodes.

        `solves` is about how many it will serve, if not as many as usual. A source's slope is taken
        at the first of `times`, or as its mean.
        """
        terms = [each.conductance(temperature) for each in self.exchanges]  # the small ones first
        terms += [each.conductance(temperature, times) for each in self.sources]
        terms.append(self.body.conductance(temperature))
        if rate:
            terms.append(rate * self.body.capacity(temperature))
        matrix: Any = sum(terms[1:], terms[0])
        if self.prescribed:
            matrix = matrix[self.free][:, self.free]
        return self._factorize(matrix, solves or (_SOLVES_MARCHING if rate else _SOLVES_STEADY))

    def linearised(self, temperature: Floats, rate: float = 0.0) -> Callable[[Floats], Floats]:
        """Like `factorize(...).solve` for one column, but with the balance's true slope."""
        solve = self.factorize(temperature, rate).solve
        if self.has_exact_slope:
            return solve
        from scipy.sparse.linalg import LinearOperator, gmres

        _, flows, *light = self.supply(None)
        state, nothing = temperature.copy(), (np.zeros((1, 1)), np.zeros((len(flows), 2)), *light)

        def demand(at: Floats) -> Floats:
            return (rate * self.body.stored(at) - self.balance(nothing, at)[0])[self.free]

        def preconditioned(change: Floats) -> Floats:
            nudged, size = np.zeros_like(state), 1e-2 / (np.abs(change).max() or 1)
            nudged[self.free, 0] = size * change.ravel()
            above, below = np.hsplit(demand(state + nudged * [1, -1]), 2)
            return solve(above - below) / (2 * size)

        def refined(heat: Floats) -> Floats:
            operator = LinearOperator((len(heat),) * 2, preconditioned, dtype=float)
            found = gmres(operator, solve(heat).ravel(), rtol=1e-3, restart=40, maxiter=3)[0]
            return found.reshape(heat.shape)

        return refined
