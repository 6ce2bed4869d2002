"""Channel cracks: G = (1 / 2h) ∫ σ δ dz, for the intact stress σ and the opening δ."""

import math
from functools import cache

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.failure.cracked_section import opening_compliance
from fem_coat.failure.stack import SOLVED, TO_POINTS, TO_TERMS, Stack, normal_to

_MOST_DOUBLINGS = 24


def channel_energies(
    stack: Stack, profile: Floats, layer: int, angles: Floats, spacing: float = math.inf
) -> Floats:
    """G in J/m² for each sample of a profile, in the worst of these directions."""
    loads = face_pressures(profile, layer, angles)
    if not loads[1].any():
        return np.zeros(profile.shape[:-3])
    return stack.thickness[layer] * released(loads, compliances(stack, layer, angles, spacing))


def face_pressures(profile: Floats, layer: int, angles: Floats) -> Floats:
    """The stress across a crack, and then its tensile part, as (2, ..., angles, TERMS)."""
    pressure = normal_to(angles) @ profile[..., layer, :, :].swapaxes(-1, -2)
    return np.array([pressure, np.maximum(pressure @ TO_POINTS.T, 0) @ TO_TERMS.T])


def compliances(stack: Stack, layer: int, angles: Floats, spacing: float = math.inf) -> Floats:
    """`opening_compliance` in each direction, or in one if all are alike."""
    solved = [opening_compliance(stack.thickness, each, layer, spacing) for each in stack.sections]
    if stack.isotropic:
        return solved[0][None]
    shares = [np.interp(angles, SOLVED, each, period=np.pi) for each in np.eye(len(SOLVED))]
    return np.einsum("sa,sij->aij", shares, solved)


def released(pressures: Floats, compliance: Floats) -> Floats:
    """G over the layer's thickness, in Pa, in the worst direction."""
    by_angle = pressures.reshape(-1, *pressures.shape[-2:]).swapaxes(0, 1)
    energies = np.einsum("asi,asi->as", by_angle @ compliance, by_angle)
    # Faces that press together release less than either load would, so the lesser is the bound.
    return energies.reshape(-1, *pressures.shape[:-2]).min(axis=1).max(axis=0)


def saturated_spacing(stack: Stack, profile: Floats, layer: int, toughness: float) -> float | None:
    """The least S in m at which a new crack runs midway between two that are 2S apart.

    `profile` is one sample. None if not even a lone crack runs.
    """
    angles, height = stack.directions(profile), float(stack.thickness[layer])
    loads = face_pressures(profile, layer, angles)

    @cache
    def together(doublings: float) -> float:
        compliance = compliances(stack, layer, angles, height * 2.0**doublings)
        return height * float(released(loads, compliance))

    if not loads[1].any() or (alone := together(math.inf)) <= toughness:
        return None

    def odds(energy: float) -> float:
        """Nearly linear in the logarithm of the spacing."""
        share = min(max(energy / alone, 1e-12), 1 - 1e-12)
        return math.log(share / (1 - share))

    def midway(doublings: int) -> float:
        return 2 * together(doublings) - together(doublings + 1)

    at = 1
    while midway(at) > toughness and at > -_MOST_DOUBLINGS:
        at -= 1
    while midway(at + 1) < min(toughness, 0.995 * alone) and at < _MOST_DOUBLINGS:
        at += 1
    before, here, after = (odds(midway(at + step)) for step in (-1, 0, 1))
    further = np.linspace(0, 1, 33)
    parabola = here + further * (after - before + further * (after + before - 2 * here)) / 2
    return height * 2 ** (at + float(np.interp(odds(toughness), parabola, further)))
