"""Channel cracks: G = (1 / 2a) ∫ σ δ dz over a crack of depth a, for the intact stress σ.

After Beuth (1992), "Cracking of thin bonded films in residual tension", Int. J. Solids Struct. 29.
The spacing follows Hutchinson and Suo (1992), "Mixed mode cracking in layered materials", Adv.
Appl. Mech. 29. For a neighbour that yields, see Beuth and Klingbeil (1996), "Cracking of thin
films bonded to elastic-plastic substrates", J. Mech. Phys. Solids 44.
"""

import math
from collections.abc import Iterator, Mapping
from functools import cache, partial
from itertools import accumulate, count, pairwise, takewhile
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.doubts import Doubt, Premise, doubt
from fem_coat.failure.body import BodyPart, LoadedBody, Measure, ModeTrack
from fem_coat.failure.columns import Site
from fem_coat.failure.cracked_section import Cracks, Search, channel_cracks
from fem_coat.failure.modes.base import (
    A_STACK,
    Assessment,
    FractureMode,
    equivalent_of,
    worst_sample,
)
from fem_coat.failure.section import LayerSection, plate_moduli
from fem_coat.failure.stack import (
    SOLVED,
    TERMS,
    TO_POINTS,
    Hold,
    Stack,
    normal_to,
    section_moduli,
    shear_across,
)

_MOST_DOUBLINGS = 24
_LEAST_ENERGY = 1e-12  # J/m²: less is round-off, as across a stress that is purely compressive
_FEW_TERMS = 4
_NEGLIGIBLE = 2e-3  # of the greatest stress
_UNEVEN = 0.4  # of the greatest mean stress: a peak this far above its mean may crack alone
_SOFT_COVER = 0.05  # of the stiffness of the cracked layers, and of what lies on their other side
# The sine of the angle between two plies at which their cracks no longer run as one. They then part
# by a crack's depth within the three depths or so that it takes to reach its steady state.
_MOST_SKEW = 1 / 3
# Of the brittle layers beside it: a ductile layer this thick is taken to stop their crack.
_TORN_INTERLAYER = 0.1
_USUAL_Z = 2.0  # G Ē / σ² a, of a film on its like
_PLATE_PER_SHEAR = 2.5  # Ē / μ of a solid that stands in for one that is soft in shear
_ROUND_OFF = 1e-9  # of a layer's stress: a net load below this is none
_NOTABLE = 0.01  # of the load: a smaller doubt is not raised
_STUBBY = 10  # depths of a layer, added to the span: a shallow crack draws on no more than these
_AT_ONCE = 2_000_000  # numbers in one array
# How much a neighbour that yields raises G, by the crack's stress over that yield strength. The
# last point continues the others at the slope of a plastic shear lag, 1 / (√3 Z).
_STRESS_OVER_YIELD, _RAISED = (0.5, 1, 2, 4, 1004), (1, 1.07, 1.23, 1.72, 290.4)


class Channel(NamedTuple):
    """The worst of the cracks that reach one layer, in each sample."""

    energy: Floats  # G, J/m²
    equivalent: Floats  # G times the layer's toughness, over the mean of those that are crossed
    elastic: Floats  # G, if no neighbour yields
    capped: Floats  # G of the cracks whose compliance is only a lower bound


class ChannelCracking(FractureMode):
    name, label, kind = "channel", "channel cracking", "layers"
    allowables = ("fracture_toughness",)
    always = ("channel_J_m2", "channel_margin", "critical_thickness_m", "crack_spacing_m")
    unloaded = "no tension"

    def energies(
        self, stack: Stack, profile: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        return worst_channel(stack, profile, level, angles).energy

    def equivalents(
        self, stack: Stack, profile: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        return worst_channel(stack, profile, level, angles).equivalent

    def has_one_toughness(self, stack: Stack, level: int, given: Mapping[str, Any]) -> bool:
        toughness = dict(stack.setting.brittle)
        is_alone = all(run == slice(level, level + 1) for _, run, _ in _runs(stack, level, SOLVED))
        return is_alone or len(set(toughness.values()) - {None}) <= 1

    def estimates(
        self, stacks: Stack, profiles: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        """As for a film on its like, with the greatest tension in the run all through it."""
        found = np.zeros(profiles.shape[:-3])
        for directions, run, _ in _runs(stacks, level, angles):
            stress = TO_POINTS @ profiles[..., run, :, :]
            load = (stress @ normal_to(directions).T).clip(0)
            if stacks.crack_normals[level] is not None:
                load = np.hypot(load, stress @ shear_across(directions).T)
            depth = stacks.thickness[..., run].sum(axis=-1, keepdims=True)
            modulus = plate_moduli(stacks.sections[:, run]).min()
            found = np.maximum(found, _USUAL_Z * load.max(axis=(-3, -2, -1)) ** 2 * depth / modulus)
        return found

    def ceilings(self, stacks: Stack, estimates: Floats, level: int, angles: Floats) -> Floats:
        """No crack releases more than an edge crack would, were all layers like the softest.

        In a strip of width w with a ligament b left, that is (w / b)² times a half-space's G.
        """
        moduli, plate = stacks.sections, plate_moduli(stacks.sections)
        through = plate * moduli[..., 2] / moduli[..., 0]
        softest = min(plate.min(), through.min(), _PLATE_PER_SHEAR * moduli[..., 3].min())
        weakest = min((strength for _, strength in stacks.setting.ductile), default=math.inf)
        found, width = np.zeros_like(estimates), stacks.thickness.sum(axis=1)
        for _, run, _ in _runs(stacks, level, angles):
            front, depth, back = (
                each.sum(axis=1)
                for each in np.split(stacks.thickness, [run.start, run.stop], axis=1)
            )
            ligament = np.maximum(np.maximum(front, back), 1e-6 * width)
            modulus = plate[:, run].min()
            stress = np.sqrt(estimates * modulus / (_USUAL_Z * depth))
            yielding = np.interp(stress / weakest, _STRESS_OVER_YIELD, _RAISED)
            found = np.maximum(found, yielding * modulus / softest * (width / ligament) ** 2)
        return found * estimates

    def levels(self, body: LoadedBody, site: Site) -> list[int]:
        return body.may_crack(site)

    def measures(
        self, body: LoadedBody, site: Site, level: int, angles: Floats
    ) -> dict[str, Measure]:
        def endless(stack: Stack, profile: Floats) -> Floats:
            return np.asarray(_in_endless_stack(stack, profile, level, angles, math.inf)[1])

        usual = super().measures(body, site, level, angles)
        return usual if _is_held_stiffly(body) else usual | {"endless": endless}

    def unsolved(self, body: LoadedBody, key: int) -> str | None:
        if not body.is_brittle(key):
            return None
        # One layer alone has no channel to speak of, unless its toughness asks for one.
        return A_STACK if len(body.layers) > 1 or not self.missing(body.layers[key]) else None

    def examine(
        self, body: LoadedBody, part: BodyPart, tracks: list[ModeTrack], found: Assessment
    ) -> None:
        toughness = part.given.get("fracture_toughness")
        if not toughness or not self.is_driven(tracks):
            return
        stack, profile, layer, angles = worst_sample(tracks, "energy")
        worst = worst_channel(stack, profile, layer, angles)
        if worst.equivalent[0] > toughness:  # a layer that cracks even so needs no doubt
            spacing = saturated_spacing(stack, profile, layer, toughness)
            found.record(part, {"crack_spacing_m": spacing})
            return
        check_range(worst, part.name)
        endless = max(np.max(each.values.get("endless", 0.0)) for each in tracks)
        ratios = {
            "leaves little to carry its load, so its energy depends on how far the rest of the "
            "body gives": endless / max(equivalent_of(each).max() for each in tracks),
            "is held so softly that it draws on the whole body, whose free edges add to its "
            "energy": _by_free_edges(stack, profile, layer, worst.elastic[0]),
        }
        for why, ratio in ratios.items():
            if (size := math.sqrt(ratio) - 1) > _NOTABLE:
                text = f"a crack in '{part.name}' {why}. Judge it by strength, with no toughness"
                reached: dict[str, Any] = {"where": (part.name,), "figures": ("failure.layers.*",)}
                found.doubts.append(Doubt.of(text, Premise.FRACTURE, size=size, **reached))


def _by_free_edges(stack: Stack, profile: Floats, layer: int, energy: float) -> float:
    """The factor coth(L / 2λ) on G, by shear lag, in a body as short as a tile on a soft glue.

    The other layers' shear bounds the length λ, and so does G = σ² λ / Ē.
    """
    modulus = plate_moduli(stack.sections[:, layer]).max()
    shear = np.delete(stack.thickness / stack.sections[..., 3].min(axis=0), layer).sum()
    stress = np.abs(profile[0, layer, 0]).max() + 1.0
    lag = min(math.sqrt(modulus * stack.thickness[layer] * shear), energy * modulus / stress**2)
    return 1 / math.tanh(stack.setting.span / (2 * lag))


def _is_held_stiffly(body: LoadedBody) -> bool:
    """Whether it is a panel that is free, or gripped through all its layers.

    Elsewhere a softer part may bear the same load, and store more energy than the stack does.
    """
    holds = body.solution.holds
    return bool(body.solution.mesh.outline) and not (holds and np.diff(holds.regions, axis=0).any())


def check_range(worst: Channel, name: str) -> None:
    """Raise a doubt where the G of one sample lies outside what the model is known to give."""
    reached: dict[str, Any] = {"where": (name,), "figures": ("failure.layers.*",)}
    if worst.capped.any():
        doubt(
            f"the other layers are too thin or too soft to hold a crack in '{name}' together, so "
            "its channel energy is only a lower bound. Judge it by its strength, with no toughness",
            Premise.FRACTURE,
            **reached,
        )
    if (worst.energy > _RAISED[-2] * worst.elastic).any():
        doubt(
            f"the stress in '{name}' is over {_STRESS_OVER_YIELD[-2]} times a neighbour's yield "
            "strength, so the correction to its channel energy for that yielding is extrapolated",
            Premise.FRACTURE,
            size=0.25,
            **reached,
        )


def worst_channel(
    stack: Stack, profile: Floats, layer: int, angles: Floats, spacing: float = math.inf
) -> Channel:
    """Over every direction, depth and run of brittle layers, for one row of samples.

    In an endless stack a net load never lets up, so a crack that leaves little to carry it releases
    without bound. A body's net load comes from supports that do not move, and has only the energy
    that it stores to give. √G is a norm of the stress, so its shares add to no less than the whole.
    A bonded face takes that load up itself, through a glue that may store more than the stack.
    """
    found = _in_endless_stack(stack, profile, layer, angles, spacing)
    if stack.setting.span == math.inf or Hold.BONDED in stack.setting.faces:
        return Channel(*found)
    every, depth = np.ones(len(stack.thickness)), stack.thickness[layer]
    net = stack.resultants(profile, layer, every)
    net_stress = np.abs(net / np.repeat([depth, depth**2], 3)).max()
    if net_stress <= _ROUND_OFF * np.abs(profile[..., 0, :]).max():
        return Channel(*found)
    motion = np.linalg.solve(stack.laminate_stiffness(layer, every), net.T)
    stored = (net.T * motion).sum(axis=0) / 2
    length = stack.setting.span * (math.pi if any(stack.setting.curvatures) else 1)  # round a tube
    of_net = stored.clip(0) * (length / depth + _STUBBY)
    if (of_net < found[0]).any():
        rest = _in_endless_stack(stack, stack.relaxed(profile, layer), layer, angles, spacing)
        most = (np.sqrt(rest[0]) + np.sqrt(of_net)) ** 2
        found *= np.minimum(most / (found[0] + _LEAST_ENERGY), 1)
    return Channel(*found)


def _in_endless_stack(
    stack: Stack, profile: Floats, layer: int, angles: Floats, spacing: float
) -> Floats:
    """`Channel`'s values, as (4, samples)."""
    found = np.zeros((len(Channel._fields), len(profile)))
    for directions, run, weight in _runs(stack, layer, angles):
        stress = profile[:, run].reshape(len(profile), -1, 3).swapaxes(1, 2)
        pressures = (normal_to(directions) @ stress).reshape(-1, run.stop - run.start, TERMS)
        if any(normal is not None for normal in stack.crack_normals[run]):
            moduli = section_moduli(stack.stiffness, directions)[0]
            shears = (shear_across(directions) @ stress).reshape(pressures.shape)
            own = _opened(stack, moduli, pressures, layer, run, spacing)
            if np.abs(shears).max() > _NEGLIGIBLE * np.abs(pressures).max():
                own += _torn(stack, directions, shears, layer, run, spacing)
        else:
            own = np.zeros((len(found), len(pressures)))
            for moduli, share in zip(stack.sections, stack.section_shares(directions), strict=True):
                if share.any():
                    opened = _opened(stack, moduli, pressures, layer, run, spacing)
                    own += np.tile(share, len(profile)) * opened
        found = np.maximum(found, weight * own.reshape(len(found), len(profile), -1).max(axis=2))
    return np.where(found < _LEAST_ENERGY, 0.0, found)


def _runs(stack: Stack, layer: int, angles: Floats) -> Iterator[tuple[Floats, slice, float]]:
    """Directions of a crack in this layer, the layers that it may then cross, and how it counts.

    A ply cracks only along its fibres. A crack counts less the more it is hindered on its way, so
    that G does not jump as a ply is turned or an interlayer grows.
    """

    def runs_of(normal: float | None) -> Iterator[tuple[slice, float]]:
        hindrance = partial(_hindrance, stack, layer, normal)
        start, stop, allowed = layer, layer + 1, 0.0
        while allowed < 1:
            while (before := hindrance(start - 1)) <= allowed:
                start -= 1
            while (after := hindrance(stop)) <= allowed:
                stop += 1
            yield slice(start, stop), 1 - allowed**2
            allowed = min(before, after)

    normals = stack.crack_normals
    if (own := normals[layer]) is not None:
        yield from ((np.array([own]), *each) for each in runs_of(own))
        return
    runs = list(runs_of(None))
    yield from ((angles, *each) for each in runs)
    for beside in (runs[0][0].start - 1, runs[0][0].stop):
        ply = normals[beside] if 0 <= beside < len(normals) else None
        if ply is not None and not _hindrance(stack, layer, ply, beside):
            yield from ((np.array([ply]), *each) for each in runs_of(ply))


def _hindrance(stack: Stack, layer: int, normal: float | None, other: int) -> float:
    """How far a layer's crack is kept out of another layer: 0 if not at all, and 1 if wholly.

    A layer with a toughness shares no crack with one that has none: that crack is the other's,
    which stays open. A coating without one is not followed into its substrate, so that its G is
    the toughness that it needs, or that a coupon measures.
    """
    toughness, normals = dict(stack.setting.brittle), stack.crack_normals
    if layer not in toughness:
        return 1.0
    if other not in toughness:
        if not {other - 1, other + 1} <= toughness.keys():
            return 1.0
        # A layer that is not brittle tears too, if it is thin beside the brittle ones on each side.
        sides = (takewhile(toughness.__contains__, count(other + x, x)) for x in (-1, 1))
        depth = np.minimum(*(stack.thickness[..., list(each)].sum(axis=-1) for each in sides))
        own = float(np.min(stack.thickness[..., other] / depth)) / _TORN_INTERLAYER
        return max(own, _hindrance(stack, layer, normal, other + (1 if other > layer else -1)))
    if toughness[layer] and not toughness[other]:
        return 1.0
    fibres = normals[other]
    if not toughness[layer] and normals[layer] is None:
        is_base = other == stack.setting.substrate or fibres is not None
        if is_base and not np.array_equal(*stack.stiffness[[layer, other]]):
            return 1.0
    if fibres is None:
        return 0.0
    return 1.0 if normal is None else round(abs(math.sin(fibres - normal)) / _MOST_SKEW, 5)


def _opened(
    stack: Stack,
    moduli: Floats,
    pressures: Floats,
    layer: int,
    run: slice,
    spacing: float,
    sliding: bool = False,
) -> Floats:
    """`Channel`'s values (4, loads) in one section, for pressures (loads, layers, TERMS)."""
    found = np.zeros((len(Channel._fields), len(pressures)))
    peaks = pressures @ TO_POINTS.T
    peaks = np.abs(peaks).max(axis=2) if sliding else peaks.max(axis=2)
    loaded = np.flatnonzero((peaks > 0).any(axis=1))
    if not len(loaded):
        return found
    pressures, peaks, depth = pressures[loaded], peaks[loaded], stack.thickness[run].sum()
    means = pressures[:, :, 0] @ stack.thickness[run] / depth
    means = np.abs(means) if sliding else means
    toughness = dict(stack.setting.brittle)
    kinds = np.zeros(len(moduli))
    kinds[run] = [toughness.get(each) or 1.0 for each in range(run.start, run.stop)]
    section = LayerSection.of(stack.thickness / depth, moduli, kinds.tolist(), stack.setting.faces)
    is_mixed = len(set(zip(section.moduli[run], section.kinds[run], strict=True))) > 1
    is_steep = np.abs(pressures[..., _FEW_TERMS:]).max() > _NEGLIGIBLE * peaks.max()
    search = Search(
        TERMS if is_steep else _FEW_TERMS,
        closely=is_mixed or bool((peaks.max(axis=1) - means).max() > _UNEVEN * means.max()),
        spacing=float(np.float32(spacing / depth)),
    )
    cracks, is_flipped = channel_cracks(section, search)
    pressures = pressures[..., : search.terms]
    if is_flipped:
        pressures = pressures[:, ::-1] * (-1) ** np.arange(search.terms)
        ends = sum(section.thickness) - cracks.ends[:, ::-1]
        cracks = cracks._replace(shares=cracks.shares[:, ::-1], ends=ends)
    reaching = cracks.shares[:, _like_layers(section, layer)[run]].sum(axis=1) > 1e-6
    if not reaching.all():
        cracks = Cracks(*(each[reaching] for each in cracks))
    relative = kinds[layer] / (cracks.shares @ kinds[run])

    pressures = pressures.reshape(len(pressures), -1)
    step = max(_AT_ONCE // cracks.means.size, 1)
    for start in range(0, len(pressures), step):
        loads = pressures[start : start + step].T
        elastic = depth * ((cracks.compliance @ loads) * loads).sum(axis=1)
        if not sliding:  # a crack that is shut at one end releases less than a shorter one
            elastic *= (cracks.openings @ loads >= 0).all(axis=1)
        energy = elastic * _yielding(stack, moduli, run, cracks, loads, elastic)
        each = energy, energy * relative[:, None], elastic, energy * cracks.capped[:, None]
        found[:, loaded[start : start + step]] = np.max(each, axis=1)
    return found


def _like_layers(section: LayerSection, layer: int) -> list[bool]:
    """Marks the layer, and those adjoining it that differ in nothing but name."""
    layers = zip(section.moduli, section.kinds, strict=True)
    groups = [*accumulate((a != b for a, b in pairwise(layers)), initial=0)]
    return [group == groups[layer] for group in groups]


def _torn(
    stack: Stack, direction: Floats, shears: Floats, layer: int, run: slice, spacing: float
) -> Floats:
    """As `_opened`, for the shear along a ply's fibres, which slides the faces lengthwise.

    That is the same problem in a solid that cannot move through its thickness, and whose moduli are
    the two that resist such sliding.
    """
    across, lengthwise = shear_across(direction)[0], direction + np.pi / 2
    in_plane = across @ stack.plane_stiffness @ across
    through = section_moduli(stack.stiffness, lengthwise)[0, :, 3]
    moduli = np.column_stack([in_plane, 0 * in_plane, 1e8 * in_plane, through])
    front, back = stack.setting.faces
    flat = stack.setting._replace(faces=(max(front, Hold.FLAT), max(back, Hold.FLAT)))
    return _opened(stack.within(flat), moduli, shears, layer, run, spacing, sliding=True)


def _yielding(
    stack: Stack, moduli: Floats, run: slice, cracks: Cracks, loads: Floats, elastic: Floats
) -> Floats | float:
    """The factor (cracks, loads) by which the neighbours' yielding raises G.

    A neighbour counts less the further it lies from the tip, and not at all beyond one crack's
    depth. A soft one spreads the load, and so yields later, by as much as it raises the elastic G.
    """
    if not stack.setting.ductile:
        return 1.0
    faces, depth = stack.thickness.cumsum(), stack.thickness[run].sum()
    tops, bottoms = depth * cracks.ends.T[..., None]
    lengths, factor = bottoms - tops, np.ones(1)
    stress = np.abs(cracks.means @ loads)
    usual = _USUAL_Z * stress**2 * lengths / (cracks.shares @ plate_moduli(moduli[run]))[:, None]
    stress *= np.minimum(usual / (elastic + _LEAST_ENERGY), 1)
    for other, strength in stack.setting.ductile:
        if not run.start <= other < run.stop and stress.max() > _STRESS_OVER_YIELD[0] * strength:
            gap = np.maximum(faces[other] - stack.thickness[other] - bottoms, tops - faces[other])
            rise = np.interp(stress / strength, _STRESS_OVER_YIELD, _RAISED) - 1
            if _is_soft_cover(stack, moduli, run, other):
                continue
            factor = np.maximum(factor, 1 + rise * (1 - gap / lengths).clip(0, 1))
    return factor


def _is_soft_cover(stack: Stack, moduli: Floats, run: slice, layer: int) -> bool:
    """Whether a layer, such as a paint, holds a crack so little that its yielding cannot matter."""
    stiffness = stack.thickness * plate_moduli(moduli)
    in_front = layer < run.start
    own, opposite = stiffness[: run.start].sum(), stiffness[run.stop :].sum()
    own, opposite = (own, opposite) if in_front else (opposite, own)
    is_free = stack.setting.faces[not in_front] is Hold.FREE
    return bool(is_free and own < _SOFT_COVER * min(stiffness[run].sum(), opposite))


def saturated_spacing(stack: Stack, profile: Floats, layer: int, toughness: float) -> float | None:
    """The least S in m at which a new crack runs midway between two that are 2S apart.

    `profile` has one sample. None if not even a lone crack runs.
    """
    angles, height = stack.directions(profile), float(stack.thickness[layer])

    @cache
    def together(doublings: float) -> float:
        spacing = height * 2.0**doublings
        return float(worst_channel(stack, profile, layer, angles, spacing).equivalent[0])

    if (alone := together(math.inf)) <= toughness:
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
