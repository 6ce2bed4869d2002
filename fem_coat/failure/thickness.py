"""The least thickness at which a layer cracks, or a bond beneath it lets go.

G may rise and fall again as a layer thickens, so the first crossing is found by climbing a ladder
of thicknesses from the thinnest. Each mode has a cheap estimate of G, which is known on every rung.
The true G takes a solve, but its ratio to the estimate changes only slowly. So after each solve,
the climb skips to the first rung at which that ratio could have grown enough to fail. The answer
lies between the first rung that fails and the one beneath it.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.failure.body import BodyPart
from fem_coat.failure.modes import FractureMode
from fem_coat.failure.section import plate_moduli
from fem_coat.failure.stack import Hold, Stack

THINNEST = 1e-9  # m
THICKEST = 10.0  # times the whole stack as it stands
_STEP = math.log(2) / 4  # from one rung to the next
# The ratio of G to its estimate is allowed to grow as these powers of thickness: by shear lag, and
# further by hinging on the rest of the stack once the layer outweighs that.
_LAG_POWER, _HINGE_POWER = 0.25, 1.75
# Beyond this, a crack through the layer may open all at once, so every other rung is solved.
_LOOSE_HINGE = 50  # of that growth by hinging
_LEAST_RATIO = 0.05  # a ratio below this, as of a film that is still flat, is not relied on
_TOLERANCE = 0.004  # of the toughness
_NEARBY, _MOST_MENDED = 7, 0.015  # in rungs, and of the toughness


class Limit(NamedTuple):
    """A mode in which a layer or a bond may fail, and whose allowables are known."""

    mode: FractureMode
    level: int
    part: BodyPart
    factor: float = 1.0  # of safety


class Resizing(NamedTuple):
    """A stressed stack, in which one layer's thickness may change at the same temperatures.

    The stress is carried over and not computed afresh, so it may come from any analysis.
    """

    stack: Stack
    profile: Floats  # (samples, layers, TERMS, 3)
    layer: int
    substrate: int  # a layer whose stress gradient shows how the stack is bowed
    held: bool = False  # whether supports may stop the stack from relaxing
    built_in: Callable[[Floats], Floats] | None = None  # manufacture's profile, by thicknesses

    def at(self, thickness: Floats) -> tuple[Stack, Floats]:
        """The stacks with these thicknesses of the layer, and their profiles."""
        old, datum = self.stack, self.substrate
        new = old.with_thickness(self.layer, thickness)
        gradient = 2 * self.profile[:, datum, 1] / old.thickness[datum]
        curvature = np.linalg.solve(old.plane_stiffness[datum], gradient.T)
        bending = (old.plane_stiffness @ curvature).transpose(2, 0, 1)
        # First the substrate keeps its shape, and each layer takes the strain at its new depth.
        profile = np.repeat(self.profile[None], len(thickness), axis=0)
        profile[..., 0, :] += bending * (new.levers(datum) - old.levers(datum))[:, None, :, None]
        profile[..., 1, :] += bending * (new.thickness - old.thickness)[:, None, :, None] / 2
        if self.built_in:
            profile += (self.built_in(new.thickness) - self.built_in(old.thickness))[:, None]
        if Hold.BONDED in old.setting.faces:
            return new, profile
        # Supports impose a strain, so a softer stack draws less load from them.
        every = np.ones(len(old.thickness))
        before, after = (x.laminate_stiffness(datum, every).diagonal(0, -2, -1) for x in (old, new))
        load = old.resultants(self.profile, datum, every)
        relaxed = new.relaxed(profile, datum, load * np.minimum(after / before, 1)[:, None])
        return new, np.concatenate([relaxed, profile], axis=1) if self.held else relaxed


def least_failing_thickness(resizing: Resizing, limits: Iterable[Limit]) -> float | None:
    """In m; zero if something fails however thin the layer is, and None if nothing ever fails."""
    top = math.log(THICKEST * resizing.stack.thickness.sum())
    ladder = np.arange(math.log(THINNEST), top + _STEP, _STEP)
    stacks, profiles = resizing.at(np.exp(ladder))
    least = math.inf
    for limit in limits:
        least = min(least, _Climb(resizing, limit, ladder, stacks, profiles).first_failure(least))
    if least == math.inf:
        return None
    return 0.0 if least == ladder[0] else math.exp(least)


class _Climb:
    """One limit's way up the ladder. Thicknesses are logarithms, and G is a share of toughness."""

    def __init__(
        self, resizing: Resizing, limit: Limit, ladder: Floats, stacks: Stack, profiles: Floats
    ) -> None:
        self._resizing, self._limit, self._ladder = resizing, limit, ladder
        self._stacks, self._profiles = stacks, profiles
        self._angles = resizing.stack.directions(resizing.profile)
        self._shares: dict[int, float] = {}  # of the rungs that have been solved

    def first_failure(self, below: float) -> float:
        """Infinite if there is none, or none `below` that thickness."""
        ladder, (mode, level, part, factor) = self._ladder, self._limit
        stacks, angles, toughness = self._stacks, self._angles, part.given[mode.allowables[0]]
        energies = mode.estimates(stacks, factor * self._profiles, level, angles, part.given)
        estimates = energies.max(axis=1) / toughness
        if mode.is_closed_form(self._resizing.stack, level, part.given):
            bound = ceilings = estimates
            hinging = growth = np.ones_like(ladder)
        else:
            hinging = self._hinging()
            bound = estimates * self._greatest_ratio() * hinging
            growth = np.exp(_LAG_POWER * ladder) * hinging
            ceilings = mode.ceilings(stacks, energies.max(axis=1), level, angles) / toughness
        rung, always = -1, bound * (hinging > _LOOSE_HINGE) * (np.arange(len(ladder)) % 2)
        while len(ahead := np.flatnonzero(np.minimum(bound, ceilings)[rung + 1 :] >= 1)):
            rung += 1 + int(ahead[0])
            if rung and ladder[rung - 1] >= below:
                break
            if (share := self._on_rung(rung)) >= 1:
                return self._crossing(rung)
            ratio = max(share / estimates[rung], _LEAST_RATIO)
            bound = np.maximum(ratio * estimates * growth / growth[rung], always)
        return math.inf

    def _greatest_ratio(self) -> float:
        """Of G to its estimate in a thin layer, which a softer neighbour raises."""
        moduli = self._resizing.stack.sections
        return float(plate_moduli(moduli).max() / moduli[..., 3].min())

    def _hinging(self) -> Floats:
        """The most by which that ratio grows on each rung, as the layer outweighs the rest."""
        stack, layer = self._resizing.stack, self._resizing.layer
        stretching = stack.plane_stiffness[:, 0, 0]
        rest = np.delete(stretching * stack.thickness, layer).sum()
        return np.asarray((1 + np.exp(self._ladder) * stretching[layer] / rest) ** _HINGE_POWER)

    def _on_rung(self, rung: int) -> float:
        if rung not in self._shares:
            self._shares[rung] = self._share(self._ladder[rung], self._profiles[rung])
        return self._shares[rung]

    def _share(self, log: float, profile: Floats) -> float:
        """The true G at one thickness. It is kept above zero, for its logarithm."""
        resizing, (mode, level, part, factor) = self._resizing, self._limit
        stack = resizing.stack.with_thickness(resizing.layer, math.exp(log))
        return max(mode.share(stack, profile, level, self._angles, part.given, factor), 1e-3)

    def _crossing(self, rung: int) -> float:
        """Where G meets the toughness, beneath a rung that fails."""
        while rung and self._on_rung(rung - 1) >= 1:
            rung -= 1
        if not rung:
            return float(self._ladder[0])
        passes, fails = self._ladder[rung - 1 : rung + 1].tolist()
        nearest = sorted(self._shares, key=lambda each: abs(each - rung + 0.5))[:3]
        known = {float(self._ladder[each]): math.log(self._shares[each]) for each in nearest}
        # G nearly follows a power of thickness. A third rung shows how nearly, and mends that.
        if len(nearest) == 3 and max(nearest) - min(nearest) <= _NEARBY:
            power = (known[fails] - known[passes]) / _STEP
            guess = passes - known[passes] / power
            parabola = np.linalg.solve(np.vander(np.array([*known]) - guess), [*known.values()])
            if abs(parabola[-1]) < min(_MOST_MENDED, power * _STEP / 4):
                return float(guess - parabola[-1] / parabola[-2])
        from scipy.optimize import brentq

        def excess(log: float) -> float:
            if log not in known:
                known[log] = math.log(self._share(log, self._resizing.at(np.exp([log]))[1][0]))
            return 0.0 if abs(known[log]) < _TOLERANCE else known[log]

        return float(brentq(excess, passes, fails, xtol=1e-3))
