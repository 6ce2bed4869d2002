"""A debond that runs in from an edge. Bond i is the back of layer i.

The steady-state G and the phase angle are those of Hutchinson and Suo (1992), "Mixed mode cracking
in layered materials", Adv. Appl. Mech. 29. G follows from beam theory, which is exact far ahead of
the front and far behind it. The phase angle takes the finite elements of `debonded_section`.
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.failure.body import BodyPart, LoadedBody, ModeTrack
from fem_coat.failure.debonded_section import Root
from fem_coat.failure.modes.base import Assessment, FractureMode, side_figure, worst_sample
from fem_coat.failure.stack import Hold, Stack, linear_terms, normal_to, shear_across

# Of stretching, bending and shear in the plane, the motions that each hold leaves to its side.
_STRIP_LEFT = np.array([[1.0, 1, 1], [1, 0, 1], [0, 0, 0]])
_SHELL_LEFT = np.array([[1.0, 1, 1], [1, 1, 1], [0, 0, 0]])  # of the three strains in the plane


class EdgeDebonding(FractureMode):
    name, label, kind = "debond", "edge debonding", "interfaces"
    allowables = ("toughness",)

    def energies(
        self, stack: Stack, profile: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        return debond_energies(stack, profile, level, angles)

    def has_one_toughness(self, stack: Stack, level: int, given: Mapping[str, Any]) -> bool:
        return not given.get("shear_toughness")

    def equivalents(
        self, stack: Stack, profile: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        """The bond lets go when G_I / Γ_I + G_II / Γ_II reaches one."""
        if self.has_one_toughness(stack, level, given):
            return debond_energies(stack, profile, level, angles)
        return _weighed(*mixed_energies(stack, profile, level, angles), given).max(axis=0)

    def estimates(
        self, stacks: Stack, profiles: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        return debond_energies(stacks, profiles, level, angles)

    def is_closed_form(self, stack: Stack, level: int, given: Mapping[str, Any]) -> bool:
        return self.has_one_toughness(stack, level, given)

    def examine(
        self, body: LoadedBody, part: BodyPart, tracks: list[ModeTrack], found: Assessment
    ) -> None:
        found.record(part, {"phase_angle_deg": None})
        if not self.is_driven(tracks):
            return
        is_rough = "equivalent" not in tracks[0].values
        stack, profile, bond, angles = worst_sample(tracks, "energy" if is_rough else "equivalent")
        if is_rough and len(angles) > 1:
            angles = angles[[as_strips(stack, bond, angles).released(profile).argmax()]]
        with side_figure(part, "phase_angle_deg"):
            energy, opening = mixed_energies(stack, profile, bond, angles, is_rough)
            worst = (energy if is_rough else _weighed(energy, opening, part.given)).argmax()
            share = min(float(opening.flat[worst] / energy.flat[worst]), 1.0)
            found.record(part, {"phase_angle_deg": math.degrees(math.acos(math.sqrt(share)))})


def _weighed(energy: Floats, opening: Floats, given: Mapping[str, Any]) -> Floats:
    return np.asarray(opening + (energy - opening) * given["toughness"] / given["shear_toughness"])


def free_sides(stack: Stack, bond: int, stiffness: Floats) -> Floats:
    """How far (2, ...) the front and the back of a bond each count as the side that comes away.

    A side is free if the supports hold only the other. If they hold both, or neither, the side of
    less `stiffness` (2, ...) is the film and the other is the structure. That other still counts
    until it is twice as stiff, less and less, so that no figure jumps where the two are equal.
    """
    setting = stack.setting
    held = [face is not Hold.FREE for face in setting.faces]
    if not any(held):
        held = [any((x > bond) == side for x in setting.supported) for side in (False, True)]
    if held[0] != held[1]:
        return np.array([np.full(stiffness.shape[1:], float(not each)) for each in held])
    return np.asarray(2 - stiffness / stiffness[::-1]).clip(0, 1)


class Parted:
    """The two sides of a bond that has gone. Arrays start with the front side and the back.

    Each side may make those `motions` (directions, 6, 3) that its support has `left` to it.
    """

    def __init__(self, stack: Stack, bond: int, motions: Floats, left: Floats) -> None:
        sides = stack.sides(bond).reshape(2, *[1] * (stack.thickness.ndim - 1), -1)
        self._weights = stack.resultant_weights(bond, sides)[..., None, :, :] @ motions
        whole = stack.laminate_stiffness(bond, sides)
        self.stiffness = motions.swapaxes(1, 2) @ whole[..., None, :, :] @ motions
        self.freedom = free_sides(stack, bond, whole[..., :2, :2].sum(axis=(-2, -1)))
        free = left[list(stack.setting.faces)].reshape(2, *[1] * (self.stiffness.ndim - 2), 3)
        both = free * free.swapaxes(-1, -2)
        self._compliance = np.linalg.inv(self.stiffness * both + np.eye(3) * (1 - free)) * both

    def loads(self, profile: Floats) -> Floats:
        """What each side carried in each motion, as (2, ..., directions, samples, 3)."""
        return linear_terms(profile)[..., None, :, :] @ self._weights

    def released(self, profile: Floats) -> Floats:
        """The steady-state G, as (..., directions, samples).

        The free side sheds its force and moment, and the other takes them up as far as it can move.
        In a free stack that is the other side shedding its own. Supports at the ends do not move,
        so they do no work, and no more is released than the two sides store.
        """
        loads, compliance = self.loads(profile), self._compliance
        stored = np.einsum("...i,...i", loads @ compliance, loads).sum(axis=0) / 2
        shed = np.einsum("...i,...i", loads @ compliance.sum(axis=0), loads) / 2
        return np.asarray((self.freedom[..., None, None] * np.minimum(shed, stored)).max(axis=0))


def as_strips(stack: Stack, bond: int, angles: Floats) -> Parted:
    """The sides behind a straight front, which may stretch, bend and shear in these directions."""
    return _as_strips(stack, bond, tuple(angles.tolist()))


@lru_cache(maxsize=32)  # debonds, blisters and their side figures all part the same bonds
def _as_strips(stack: Stack, bond: int, angles: tuple[float, ...]) -> Parted:
    motions = np.zeros((len(angles), 6, 3))
    motions[:, :3, 0] = motions[:, 3:, 1] = normal_to(np.array(angles))
    motions[:, :3, 2] = shear_across(np.array(angles))
    return Parted(stack, bond, motions, _STRIP_LEFT)


def film_side(stack: Stack, bond: int) -> int:
    """The side that counts most as coming away: 0 for the front, and 1 for the back."""
    return int(_as_strips(stack, bond, (0.0,)).freedom.argmax())


def debond_energies(stack: Stack, profile: Floats, bond: int, angles: Floats) -> Floats:
    """The steady-state G in J/m², (..., samples), in the worst of these directions."""
    flat = as_strips(stack, bond, angles).released(profile).max(axis=-2)
    return flat + _hoop_energies(stack, profile, bond, flat)


def _hoop_energies(stack: Stack, profile: Floats, bond: int, worst: Floats) -> Floats | float:
    """What curvature adds to the `worst` G of a flat stack, (..., samples).

    Where the front runs round a curve, the film sheds its stress along the front too, by moving off
    the wall as a shell does. It cannot move into the wall. The debond must be longer than about
    √(Rh) for this, so a gentle curve on a small body adds nothing.
    """
    setting = stack.setting
    substrate = setting.substrate or 0
    if not any(setting.curvatures) or (bond < substrate) != (setting.curved_bond < substrate):
        return 0.0
    hoops = setting.curved_along + np.array([0, np.pi / 2])
    flat = as_strips(stack, bond, hoops + np.pi / 2).released(profile)
    sheets = Parted(stack, bond, np.eye(6, 3)[None], _SHELL_LEFT)
    shell, loads = sheets.released(profile), sheets.loads(profile).swapaxes(-1, -2)
    front, back = np.linalg.solve(sheets.stiffness, -loads)[..., 0, :, :]
    growth = normal_to(hoops) * [1, 1, 0.5] @ (front - back)  # the hoop strain, once they part
    curvatures = np.array(setting.curvatures)[:, None]
    thinner = (stack.thickness @ stack.sides(bond).T).min(axis=-1)[..., None, None]
    # (βL)², where 1 / β is the length over which a cylindrical shell feels its edge.
    reach = math.sqrt(3) * min(setting.span, 1e9) ** 2 * np.abs(curvatures) / thinner
    gain = np.tanh(reach) ** 2 * (growth * curvatures > 0) * (shell - flat).clip(0)
    return np.asarray((flat + gain).max(axis=-2) - worst).clip(0)


def mixed_energies(
    stack: Stack, profile: Floats, bond: int, angles: Floats, rough: bool = False
) -> tuple[Floats, Floats]:
    """G and its opening part G_I = G cos²ψ, each as (angles, samples), for one stack.

    Faces that press together only slide. What curvature adds is counted as opening, which is the
    weaker mode. `rough` is as in `Root.of`.
    """
    strips = as_strips(stack, bond, angles)
    energy, side = strips.released(profile), int(strips.freedom.argmax())
    stiffness, (force, moment, shear) = (
        strips.stiffness[side],
        strips.loads(profile)[side].transpose(2, 0, 1),
    )
    # About the film's neutral axis, and with the film in front.
    moment = (moment - force * stiffness[:, 0, 1:2] / stiffness[:, 0, :1]) * (-1) ** side
    share = np.zeros_like(energy)
    for moduli, weights in zip(stack.sections, stack.section_shares(angles), strict=True):
        if weights.any():
            per_pull, per_moment = Root.of(stack, bond, side, moduli, rough).intensities()
            intensity = -(per_pull * force + per_moment * moment)  # shedding reverses each load
            share += weights[:, None] * np.cos(np.angle(intensity)).clip(0) ** 2
    torn = shear**2 / (2 * stiffness[:, 2, 2:])
    hoop = _hoop_energies(stack, profile, bond, energy.max(axis=0))
    return energy + hoop, share * (energy - torn).clip(0) + hoop
