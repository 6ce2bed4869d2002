"""A compressed film that buckles over an unbonded strip, and then peels at the strip's sides.

The film is a von Kármán plate, as in Hutchinson and Suo (1992), "Mixed mode cracking in layered
materials", Adv. Appl. Mech. 29. Its sides stand on the springs of `debonded_section`.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.failure.body import ROUND_OFF, BodyPart, LoadedBody, Measure, ModeTrack
from fem_coat.failure.columns import Site
from fem_coat.failure.debonded_section import Root
from fem_coat.failure.modes.base import (
    Assessment,
    Finding,
    FractureMode,
    side_figure,
    worst_sample,
)
from fem_coat.failure.modes.debond import as_strips, free_sides
from fem_coat.failure.stack import Hold, Stack

_NUDGE = 1e-5  # of the width, for the derivative that G is
_PINNED = 0.5  # of the clamped buckling width: that of a strip whose sides turn freely
# The widths that are tried for the worst flaw, in clamped buckling widths. G has one broad peak.
_FLAWS = np.geomspace(_PINNED, 6, 60)
_GREATEST_RESERVE = 1e4  # times the load: a film that bears this much is as good as unloaded


class Blistering(FractureMode):
    """With a toughness and no `flaw_width`, it is judged at the flaw that releases most."""

    name, label, kind = "blister", "blistering", "interfaces"
    allowables = ("toughness",)
    unloaded = "stays flat"

    def energies(
        self, stack: Stack, profile: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        if width := given.get("flaw_width"):
            return blister_energies(stack, profile, level, angles, width)
        return _worst_flaws(stack, profile, level, angles)

    def estimates(
        self, stacks: Stack, profiles: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        """What the film stores, if its sides could turn freely enough for it to buckle."""
        found = np.zeros(profiles.shape[:-3])
        for film in _films(stacks, profiles, level, angles) if given.get("flaw_width") else ():
            may_buckle = film.per_width * given["flaw_width"] > _PINNED
            found = np.maximum(found, (film.stored * may_buckle).max(axis=-2))
        return found

    def measures(
        self, body: LoadedBody, site: Site, level: int, angles: Floats
    ) -> dict[str, Measure]:
        given = self.place(body, site, level)[1].given

        def per_width(stack: Stack, profile: Floats) -> Floats:
            films = _films(stack, profile, level, angles)
            widths = [film.per_width.max(axis=0) for film in films]
            return np.asarray(np.max([np.zeros(len(profile)), *widths], axis=0))

        is_asked = given.get("toughness") or given.get("flaw_width")
        energy = super().measures(body, site, level, angles) if is_asked else {}
        return energy | {"per_width": per_width}

    def is_driven(self, tracks: list[ModeTrack]) -> bool:
        """Whether the film is compressed at all. A buckling width goes as h / √strain."""
        return any(
            each.values["per_width"].max() * each.stressed.site.stack.thickness.sum()
            > ROUND_OFF**0.5
            for each in tracks
        )

    def judged(self, body: LoadedBody, tracks: list[ModeTrack], finding: Finding) -> Finding:
        """G does not go as the square of the load, so the load that it can bear is sought."""
        given = finding.part.given
        is_asked = finding.rated
        if is_asked and not given.get("flaw_width"):
            finding = replace(finding, rated=False, assumes_flaw=True)
        if not is_asked or not self.is_driven(tracks):
            return replace(finding, margin=None)
        reserve = math.inf
        for track in tracks:
            for measure in ("energy", "per_width"):
                sample = worst_sample([track], measure)
                reserve = min(reserve, self._reserve(*sample, given, below=reserve))
        margin = reserve / finding.factor - 1 if reserve < math.inf else None
        if margin is not None and margin < 0 and finding.assumes_flaw:
            return replace(finding, margin=None, needs="flaw_width")  # that flaw may not be there
        return replace(finding, margin=margin)

    def _reserve(
        self,
        stack: Stack,
        profile: Floats,
        bond: int,
        angles: Floats,
        given: Mapping[str, Any],
        below: float,
    ) -> float:
        """The factor on one sample's load at which G meets the toughness, if `below` that."""
        from scipy.optimize import brentq

        def excess(log: float) -> float:
            energy = self.energies(stack, math.exp(log) * profile, bond, angles, given)[0]
            return math.sqrt(energy / given["toughness"]) - 1

        top = math.log(min(below * (1 - 1e-5), _GREATEST_RESERVE))
        high = min(0.0, top)
        while excess(high) < 0:
            if high == top:
                return math.inf
            high = min(high + 1, top)
        low = high - 1
        while excess(low) > 0:
            low -= 1
        return math.exp(brentq(excess, low, high, xtol=1e-7))

    def examine(
        self, body: LoadedBody, part: BodyPart, tracks: list[ModeTrack], found: Assessment
    ) -> None:
        found.record(part, {"blister_width_m": None})
        is_rough = not part.given.get("flaw_width")
        for track in tracks:
            if self.is_driven([track]):
                with side_figure(part, "blister_width_m"):
                    width = buckling_width(*worst_sample([track], "per_width"), is_rough)
                    found.record(part, {"blister_width_m": width})

    def share(
        self,
        stack: Stack,
        profile: Floats,
        level: int,
        angles: Floats,
        given: Mapping[str, Any],
        factor: float,
    ) -> float:
        energies = self.energies(stack, factor * profile, level, angles, given)
        return float(energies.max() / given["toughness"])


class _Film(NamedTuple):
    """One side of a bond, as a strip across each direction."""

    side: int
    freedom: Floats  # (...), as from `free_sides`
    compression: Floats  # (..., angles, samples), N/m
    stretching: Floats  # (..., angles, 1): A, N/m
    bending: Floats  # the same: D about its neutral axis, N m

    @property
    def per_width(self) -> Floats:
        """One over the full width at which it would buckle between clamps, in 1/m."""
        return np.sqrt(self.compression / self.bending) / (2 * np.pi)

    @property
    def stored(self) -> Floats:
        """σ² h / 2Ē in J/m², as far as this side counts."""
        return self.freedom[..., None, None] * self.compression**2 / (2 * self.stretching)


def _films(stack: Stack, profile: Floats, bond: int, angles: Floats) -> Iterator[_Film]:
    """The sides of a bond that may buckle off it: those that are free, and compressed."""
    strips = as_strips(stack, bond, angles)
    forces, stiffness = strips.loads(profile)[..., 0], strips.stiffness
    stretching = stiffness[..., 0, :1]
    bending = stiffness[..., 1, 1:2] - stiffness[..., 0, 1:2] ** 2 / stretching
    for side, freedom in enumerate(free_sides(stack, bond, bending.sum(axis=(-2, -1)))):
        if freedom.any() and stack.setting.faces[side] is Hold.FREE and forces[side].min() < 0:
            compression = np.maximum(-forces[side], 0)
            yield _Film(side, freedom, compression, stretching[side], bending[side])


class _Strip(NamedTuple):
    """A film of some half-widths b on its springs, in its mode w = W (cos(θx / b) − cos θ)."""

    half_width: Floats
    angle: Floats  # θ: π between clamps, and π / 2 between pins
    turn: Floats  # as from `Root.springs`
    lever: Floats
    give: Floats  # how far the half strip and its root stretch under a pull, m²/N

    def potential(self, compression: Floats, bending: Floats) -> Floats:
        """The least energy of the half strip, from that of the flat film, in J/m.

        With y the amplitude of its slope, that is a y² + (q y² − e y)² / 2 give − N q y².
        """
        b, theta = self.half_width, self.angle
        sin, overlap = np.sin(theta), np.sin(2 * theta) / (2 * theta)
        a = bending * theta**2 * (1 + overlap) / (4 * b) + sin**2 / (2 * self.turn)
        q, e = b * (1 - overlap) / 4, self.lever * sin
        root = np.sqrt((e * e + 16 * self.give * (compression * q - a)).clip(0))
        y = ((3 * e + root) / (4 * q)).clip(0)
        return np.minimum(y * y * (a - compression * q + (q * y - e) ** 2 / (2 * self.give)), 0)


def _strip(
    stack: Stack,
    bond: int,
    film: _Film,
    angles: Floats,
    half_widths: Floats,
    rough: bool = False,
) -> _Strip:
    """For `half_widths` (..., angles or 1, samples or 1) in m."""
    springs = [
        Root.of(stack, bond, film.side, moduli, rough).springs(half_widths) * weights[:, None]
        for moduli, weights in zip(stack.sections, stack.section_shares(angles), strict=True)
        if weights.any()
    ]
    turn, shift, lever = np.sum(springs, axis=0)
    give = half_widths / film.stretching + shift
    softness = film.bending / half_widths / (1 / turn + lever**2 / give)
    theta = np.full_like(softness, np.pi)
    for _ in range(8):  # tan θ = −softness × θ
        theta = np.pi - np.arctan(softness * theta)
    return _Strip(half_widths, theta, turn, lever, give)


def _side_energies(stack: Stack, bond: int, film: _Film, angles: Floats, widths: Floats) -> Floats:
    """G at the sides, by how fast the potential falls as the strip widens."""
    halves = np.multiply.outer([1 - _NUDGE, 1 + _NUDGE], widths / 2)
    strips = _strip(stack, bond, film, angles, halves)
    narrower, wider = strips.potential(film.compression, film.bending)
    return np.asarray(film.freedom * (narrower - wider) / (_NUDGE * widths)).clip(0)


def blister_energies(
    stack: Stack, profile: Floats, bond: int, angles: Floats, width: float, *, front: bool = False
) -> Floats:
    """G in J/m² at the sides of a straight blister of this full width, or else at its front."""
    found, widths = np.zeros(len(profile)), np.full((1, 1), width)
    for film in _films(stack, profile, bond, angles):
        if film.per_width.max() * width <= _PINNED:
            continue
        if front:
            strip = _strip(stack, bond, film, angles, widths / 2)
            potential = strip.potential(film.compression, film.bending)
            energies: Floats = -film.freedom * potential * 2 / width
        else:
            energies = _side_energies(stack, bond, film, angles, widths)
        found = np.maximum(found, energies.max(axis=0))
    return found


def _worst_flaws(stack: Stack, profile: Floats, bond: int, angles: Floats) -> Floats:
    """G at the sides of the flaw that releases most, of those that fit in the body.

    It rises with the compression, so it is sought at a few loads in each direction, and the others
    are interpolated.
    """
    found = np.zeros(len(profile))
    for film in _films(stack, profile, bond, angles):
        greatest = film.compression.max(axis=1, keepdims=True)
        greatest = np.maximum(greatest, 1e-3 * greatest.max())
        shares = np.array([1.0] if len(profile) == 1 else [0.1, 0.3, 0.6, 1.0])
        tried = film._replace(compression=greatest * shares)
        widths = np.minimum(_FLAWS[:, None, None] / tried.per_width, stack.setting.span)
        peaks = _side_energies(stack, bond, tried, angles, widths).max(axis=0) / shares**2
        for own, peak in zip(film.compression / greatest, peaks, strict=True):
            found = np.maximum(found, own**2 * np.interp(own, shares, peak))
    return found


def buckling_width(
    stack: Stack, profile: Floats, bond: int, angles: Floats, rough: bool = False
) -> float | None:
    """The full width in m of the narrowest strip that buckles in one sample; None in tension."""
    found = []
    for film in _films(stack, profile, bond, angles):
        worst = [int(film.per_width.argmax())]
        film = _Film(*film[:2], *(each[worst] for each in film[2:]))
        shares = np.linspace(_PINNED, 1, 9)  # of the clamped width; it buckles at θ / π of that
        halves = shares / (2 * film.per_width)
        theta = _strip(stack, bond, film, angles[worst], halves, rough).angle[0]
        found.append(float(np.interp(0, shares - theta / np.pi, 2 * halves[0])))
    return min(found, default=None)
