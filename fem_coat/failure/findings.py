"""What a failure analysis is given, and what it finds."""

from dataclasses import dataclass, field

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.failure.life import GrowthLaw, Life, StrainLife
from fem_coat.stress import Solid

Pair = tuple[int, int]  # two regions, the lesser first


@dataclass(frozen=True)
class LayerResistance:
    """What is known of a region's resistance to cracking, beyond the strengths of its solid."""

    toughness: float | None = None  # J/m²
    weibull: tuple[float, float] | None = None  # the modulus, and the coupon's area in m²
    fatigue: StrainLife | None = None
    growth: GrowthLaw | None = None  # of a channel crack


@dataclass(frozen=True)
class BondResistance:
    toughness: float | None = None  # J/m²
    flaw_width: float | None = None  # m
    growth: GrowthLaw | None = None


@dataclass
class LayerFailure:
    """One region's findings; None where one does not apply."""

    is_coating: bool = False
    channel: Floats | None = None  # (times,), J/m²
    crack_spacing: float | None = None  # m
    critical_thickness: float | None = None  # m
    probability: float | None = None
    fatigue: Life | None = None
    growth: Life | None = None


@dataclass
class BondFailure:
    debond: Floats  # (times,), J/m²
    blister_width: float | None  # m; None if the film is never compressed
    blister: Floats | None  # (times,), J/m², for the stated flaw
    growth: Life | None = None


@dataclass
class FailureFindings:
    layers: list[LayerFailure]  # by region
    bonds: dict[Pair, BondFailure] = field(default_factory=dict)  # those that lie in a stack


def energy_margin(toughness: float | None, energy: float | None) -> float | None:
    """√(toughness / G) − 1; None without a toughness, or with nothing to drive a crack."""
    if not toughness or not energy or energy < 1e-12 * toughness:
        return None
    return float(np.sqrt(toughness / energy)) - 1


def is_brittle(solid: Solid, resistance: LayerResistance) -> bool:
    """Whether its material says so: it can crack, or has a strength and no yield."""
    breaks = solid.tensile_strength or solid.compressive_strength or solid.ply_strengths
    return bool(resistance.toughness or resistance.growth or (breaks and not solid.yield_strength))
