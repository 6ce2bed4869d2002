"""Every channel crack through a run of adjoining layers, from one finite-element solve.

The model spans from the crack to midway to the next one. It is condensed onto the line that the
cracks lie on, and each crack then frees its own nodes of that line. This solves for any stack the
problem of Beuth (1992), "Cracking of thin bonded films in residual tension", Int. J. Solids
Struct. 29. Inside this module, lengths are in thicknesses of the run.
"""

import math
from bisect import bisect_left
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.failure.bicubic import ORDER
from fem_coat.failure.section import (
    GROWTH,
    LayerSection,
    at_nodes,
    beam_stresses,
    depths_of,
    face_loads,
    flexibility,
    graded,
    graded_layers,
    hold,
    rows_of,
    too_unlike,
)
from fem_coat.failure.stack import Hold

_TIP = 0.02  # the cells at a tip, as a share of the thinnest layer there
_CLOSE_GROWTH = 1.7  # between the depths that are tried, where the worst is not known
_MOST_SEARCHED = 4  # unlike layers: in a run of more, cracks end only at their faces
# A tip that is held at a cell's corner acts as if it stopped short by this share of the cell.
_SHORTFALL = 0.075
_WIDEST = 1e5  # no crack is felt further away, and a longer model is lost to round-off
_ATOM = 1e-9  # as a share of the run; no coating's atoms are smaller
_LEAST_LEFT = 1e-7  # met by a layer some 3,000 times thicker than all that holds it together


class Cracks(NamedTuple):
    """The cracks that a run may hold. A pressure p is the Legendre terms of each of its layers."""

    shares: Floats  # (cracks, layers of the run): how much of each crack lies in each
    ends: Floats  # (cracks, 2): depths from the stack's front, in thicknesses of the run
    compliance: Floats  # (cracks, terms, terms), 1/Pa: G = h p · Z p, for a run of thickness h
    openings: Floats  # (cracks, 2, terms): times p, the opening next to each end
    means: Floats  # (cracks, terms): times p, the mean pressure
    capped: Mask  # (cracks,): so little holds it together that its compliance is a lower bound


class Search(NamedTuple):
    """How a run's cracks are solved."""

    terms: int  # of the pressure in each layer
    closely: bool = False  # whether to try many depths; else only those near the layers' faces
    spacing: float = math.inf  # between parallel cracks, in thicknesses of the run
    refine: int = 1


def channel_cracks(section: LayerSection, search: Search) -> tuple[Cracks, bool]:
    """The cracks in the layers whose kind is not zero, and whether the section was flipped first.

    The two coats of a symmetric stack so share one solve. The run is put toward the back, where its
    loads come last and cost least.
    """
    flipped = section.flipped()
    is_flipped = (flipped.kinds, flipped) < (section.kinds, section)
    return _solve(flipped if is_flipped else section, search), is_flipped


@lru_cache(maxsize=128)
def _solve(section: LayerSection, search: Search) -> Cracks:
    merged, run = section.merged(), _run(section)
    own, plate = _run(merged), merged.plate_moduli
    # Load leaves the crack's faces within the shear lag of the weaker side. A model that is much
    # longer than that loses a weak ligament to round-off.
    stretch = plate * merged.thickness
    ligament = stretch.sum() - stretch[own].max()
    weaker = stretch.sum() if any(section.faces) else min(stretch.sum(), 4 * ligament)
    width = min(search.spacing / 2, merged.reach(weaker), _WIDEST)
    tips = _tip_cells(merged, width) / search.refine**7
    growth = GROWTH ** (1 / search.refine)
    is_searched = own.stop - own.start <= _MOST_SEARCHED
    inner = min(growth, _CLOSE_GROWTH) if search.closely and is_searched else growth
    heights, owner = rows_of(_cells(merged, tips, growth, inner))
    widths = np.array(graded(0, width, tips[own.start : own.stop + 1].min(), growth))

    # Symmetry holds the far end along x, and the crack's line outside the run.
    band, layout = merged.assembled(widths, heights, owner)
    first, last = np.searchsorted(owner, [own.start, own.stop])
    line = layout.near[ORDER * first : ORDER * last + 1]
    hold(band, np.concatenate([layout.near[: ORDER * first], layout.near[ORDER * last + 1 :]]))
    hold(band, layout.far)
    pushes = np.zeros((len(band), len(line)), order="F")
    pushes[line, np.arange(len(line))] = 1
    stiffness = np.linalg.inv(flexibility(band, pushes))

    depths = depths_of(heights)[first : last + 1]
    heights, thickness = heights[first:last], np.array(section.thickness[run])
    by_row = face_loads(heights, thickness, search.terms)
    loads = at_nodes(by_row)
    springs = _tip_springs(merged, owner[first:last], tips)
    corners = np.flatnonzero(np.isfinite(springs[0]) | is_searched)
    pairs, work = _each_crack(stiffness, loads, springs, corners)
    # A crack through everything leaves no body to speak of.
    severs = (pairs == [0, len(heights)]).all(axis=1) & all(section.kinds)
    if Hold.BONDED not in section.faces:
        pairs, work = pairs[~severs], work[~severs]
    work, capped = _with_free_end(work, section, search.terms, width)

    start, end = pairs.T
    short = _SHORTFALL * np.isinf([springs[0, start], springs[1, end]]) * heights[[start, end - 1]]
    ends = depths[pairs]
    length = ends[:, 1] - ends[:, 0]
    faces = depths[0] + depths_of(thickness)
    within = np.minimum(faces[1:], ends[:, 1:]) - np.maximum(faces[:-1], ends[:, :1])
    shares = np.maximum(within, 0) / length[:, None]
    rows = np.arange(len(heights))
    means = (
        ((start[:, None] <= rows) & (rows < end[:, None])) @ by_row.sum(axis=1) / length[:, None]
    )
    compliance = work[:, :-2] / (length - short.sum(axis=0))[:, None, None]
    return Cracks(shares, ends, compliance, work[:, -2:], means, capped)


def _run(section: LayerSection) -> slice:
    marked = np.flatnonzero(section.kinds)
    return slice(int(marked[0]), int(marked[-1]) + 1)


def _tip_cells(section: LayerSection, width: float) -> Floats:
    """The size of the cells at each face of each layer, should a crack end there."""
    thickness, plate, sizes = section.thickness, section.plate_moduli.tolist(), []
    for face in range(len(thickness) + 1):
        near = slice(max(face - 1, 0), face + 1)
        cracked = [x for x, kind in zip(plate[near], section.kinds[near], strict=True) if kind]
        softness = min(plate[near]) / max(cracked or plate)  # a softer side is more singular
        sizes.append(_TIP * max(softness, 0.2) * min(width, *thickness[near]))
    return np.array(sizes)


def _cells(section: LayerSection, tips: Floats, growth: float, inner: float) -> list[list[float]]:
    """The heights of each layer's cells. They grow by `inner` in the run, and `growth` outside."""
    thickness, run = section.thickness, _run(section)
    ahead = graded_layers(thickness[: run.start][::-1], tips[run.start], growth)
    cells = [each[::-1] for each in ahead[::-1]]
    # A free surface needs small cells only where shallow cracks are tried.
    surfaces = zip((0, len(thickness)), section.faces, strict=True)
    plain = {face for face, support in surfaces if support is not Hold.BONDED and inner == growth}
    for layer in range(run.start, run.stop):
        sharp = [face for face in (layer, layer + 1) if face not in plain] or [layer, layer + 1]
        span, own = thickness[layer] / len(sharp), []
        for face in sharp:
            own += graded(0, span, tips[face], inner)[:: 1 if face == layer else -1]
        cells.append(own)
    return cells + graded_layers(thickness[run.stop :], tips[run.stop], growth)


def _tip_springs(section: LayerSection, owner: Indices, tips: Floats) -> Floats:
    """What holds each corner (2, corners) of the run's rows, as a crack's front end and back end.

    Nothing holds it at the surface, and it is held fast inside a layer.
    """
    plate, layers = section.plate_moduli.tolist(), owner.tolist()
    springs = np.full((2, len(layers) + 1), np.inf)
    for face in range(layers[0], layers[-1] + 2):
        corner = bisect_left(layers, face)
        if face in (0, len(plate)):
            springs[:, corner] = 0
        else:
            before, after = plate[face - 1 : face + 1]
            springs[0, corner] = _tip_stiffness(after, before, tips[face])
            springs[1, corner] = _tip_stiffness(before, after, tips[face])
    return springs


def _tip_stiffness(cracked: float, beside: float, tip: float) -> float:
    """The spring that stands for the singular field inside the cells at a tip.

    The faces open as r^λ, and on a much softer neighbour λ is so small that no mesh could follow
    them. That field stores the energy of a spring Ē / πλ, where Ē is the neighbour's and λ is the
    exponent in that limit. On a rubber nearly all of it would lie at lengths below an atom's, and
    would hold the crack shut; the tanh leaves those out. Between like layers it matters little.
    """
    exponent = math.sqrt(2 * beside / (cracked + beside) / (math.pi**2 / 2 - 2))
    return beside / (math.pi * exponent) * math.tanh(exponent * math.log(max(tip / _ATOM, 10)))


def _each_crack(
    stiffness: Floats, loads: Floats, springs: Floats, corners: Indices
) -> tuple[Indices, Floats]:
    """Each pair of corners, and the work (cracks, terms + 2, terms) of the loads on that crack.

    The last two rows are the openings next to its ends. Cracks that start at one corner share a
    Cholesky factor, since that of a shorter crack is the leading block of a longer one's.
    """
    from scipy.linalg.lapack import dpotrf, dtrtri

    pairs, work = [], []
    for index, start in enumerate(corners[:-1].tolist()):
        ends, is_held = corners[index + 1 :], springs[0, start] == np.inf
        first = ORDER * start + int(is_held)
        block = stiffness[first:, first:].copy()
        block[0, 0] += 0 if is_held else springs[0, start]
        factor, failed = dpotrf(block, lower=1)
        if failed:
            raise too_unlike()
        inverse, tips = dtrtri(factor, lower=1)[0], ORDER * ends - first
        freed = (np.arange(len(block)) < tips[:, None]).astype(float)
        pivots = factor[tips, tips] ** 2
        freed[np.arange(len(ends)), tips] = pivots / (pivots + springs[1, ends])
        halves = inverse @ loads[first:]
        rows = np.empty((len(ends), halves.shape[1] + 2, len(block)))
        rows[:, :-2], rows[:, -1] = halves.T, inverse.T[tips - 1]
        rows[:, -2] = inverse[:, ORDER * start + 1 - first]
        work.append((rows * freed[:, None]) @ halves)
        pairs += [(start, end) for end in ends.tolist()]
    return np.array(pairs), np.concatenate(work)


def _with_free_end(
    work: Floats, section: LayerSection, terms: int, width: float
) -> tuple[Floats, Mask]:
    """The work once the far end may shift and turn, as far as the supports let it, and if capped.

    No load then crosses that end. Such a motion strains the intact stack uniformly, and so only
    adds to the crack's pressure.
    """
    free = 2 - max(section.faces)
    if not free:
        return work, np.zeros(len(work), dtype=bool)
    intact = np.linalg.cholesky(width * section.beam()[:free, :free])
    pressure = beam_stresses(section, _run(section), terms)[:, :free] @ np.linalg.inv(intact).T
    coupling = work @ pressure
    # The shares of the intact stiffness that the crack leaves. Round-off could make one negative.
    left, motions = np.linalg.eigh(np.eye(free) - pressure.T @ coupling[:, :-2])
    freed = coupling @ motions / np.sqrt(np.maximum(left, _LEAST_LEFT))[:, None]
    return work + freed @ freed[:, :-2].swapaxes(1, 2), left[:, 0] < _LEAST_LEFT
