"""The root of a film that has come away from its stack, by finite elements.

The model spans from the middle of the unbonded strip. All but a stub of the film is left out, since
beam theory describes it. The stub's end is pulled, and bent upward, about the film's neutral axis.
How far the root then gives sets a blister's springs, and how its faces part sets the phase angle.
"""

import math
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.failure.bicubic import ORDER, unknown
from fem_coat.failure.section import (
    GROWTH,
    LayerSection,
    at_nodes,
    beam_stresses,
    face_loads,
    flexibility,
    graded,
    graded_layers,
    hold,
    plate_moduli,
    rows_of,
)
from fem_coat.failure.stack import Stack

# Lengths are in thicknesses of the film.
_STUB = 1.5
_TIP, _FINE_TIP = 0.03, 0.002  # the cells at the tip: for the root's compliance, and for its phase
_SLIT = 0.02  # of those cells: the height of the row that is left out, as the crack
_LONGEST = 12  # stacks: a longer model loses its bending to round-off
_NARROWEST, _WIDER = 2.0, 4.0  # the half-widths that are solved: the first, and the ratio
# The cubic of Catmull and Rom through four points, whose slope is continuous.
_CUBIC = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2


class Root(NamedTuple):
    """A film and what it stands on, with the film in front."""

    section: LayerSection  # in units of the next two
    thickness: float  # the film's, m
    modulus: float  # Pa

    @classmethod
    def of(cls, stack: Stack, bond: int, side: int, moduli: Floats, rough: bool = False) -> Self:
        """The film is on this `side` of the bond: 0 for the front.

        `rough` rounds the thicknesses to powers of two, so that similar designs share a solve.
        """
        film = stack.sides(bond)[side]
        thickness, modulus = float(stack.thickness @ film), float(moduli[bond + side, 0])
        section = LayerSection.of(
            stack.thickness / thickness, moduli / modulus, film.tolist(), stack.setting.faces
        )
        section = (section.flipped() if side else section).merged()
        if rough:
            rounded = 2 ** np.round(np.log2(section.thickness))
            section = section._replace(thickness=tuple(rounded / (rounded @ section.kinds)))
        return cls(section, thickness, modulus)

    def springs(self, half_widths: Floats) -> Floats:
        """How the root gives, as (3, *half_widths.shape), in SI and for each metre of its length.

        They are its turn for a moment, its shift for a pull if it cannot turn, and its shift for
        each radian that it turns.
        """
        at = np.log(half_widths / (_NARROWEST * self.thickness)).clip(0) / math.log(_WIDER)
        below = at.astype(int)
        least = int(below.min()) - 1
        solved = np.array([_springs(self.section, x) for x in range(least, below.max() + 3)])
        weights = (at - below)[..., None] ** np.arange(4) @ _CUBIC
        around = solved[below[..., None] - least + np.arange(-1, 3)]
        turn, shift, lever = np.einsum("...n,...nk->k...", weights, around)
        bending = self.modulus * self.thickness**2
        return np.array(
            [np.exp(turn) / bending, np.exp(shift) / self.modulus, lever * self.thickness]
        )

    def intensities(self) -> tuple[complex, complex]:
        """K h^iε of a long debond, to one scale, for a pull of 1 N/m and for a moment of 1 N."""
        pull, moment = _intensities(self.section)
        return pull, moment / self.thickness


def _film(section: LayerSection) -> slice:
    return slice(0, section.kinds.count(1))


def _widest(section: LayerSection) -> float:
    """Under a wider strip, the rest of the stack acts as a beam."""
    rest = section.beam(slice(_film(section).stop, None))[0, 0]
    reach = section.reach(min(section.beam()[0, 0], 4 * rest))
    return min(reach, _LONGEST * sum(section.thickness))


@lru_cache(maxsize=4096)
def _springs(section: LayerSection, step: int) -> Floats:
    """`Root.springs` at one of the solved half-widths; the first two as logarithms."""
    if step < 0:  # too narrow to hold the stub, so its neighbours are extrapolated
        return 2 * _springs(section, 0) - _springs(section, 1)
    half_width, film = _NARROWEST * _WIDER**step, _film(section)
    solved = min(half_width, _widest(section))
    compliance = _solve(section, solved, _TIP)[0]
    if free := 2 - section.faces[1]:
        loads = _resultants(section)[:free]
        rest = section.beam(slice(film.stop, None))[:free, :free]
        compliance = compliance + (half_width - solved) * loads.T @ np.linalg.solve(rest, loads)
    (shift, both), (_, turn) = compliance
    # On a rigid base, round-off is all that is left of the shift.
    return np.array([math.log(turn), math.log(max(shift - both**2 / turn, 1e-6)), both / turn])


@lru_cache(maxsize=1024)
def _intensities(section: LayerSection) -> tuple[complex, complex]:
    """From the faces' motion at r behind the tip: δz + i δx goes as K r^iε / (1 + 2iε).

    See Hutchinson and Suo (1992), "Mixed mode cracking in layered materials", Adv. Appl. Mech. 29.
    Between plies, sliding and opening are each scaled by their own compliance.
    """
    _, (sliding, opening), distance = _solve(section, _widest(section), _FINE_TIP)
    beside = _film(section).stop
    moduli = np.array(section.moduli[beside - 1 : beside + 1])
    along = 1 / plate_moduli(moduli)  # the compliances in plane strain
    across, poisson = along * moduli[:, 0] / moduli[:, 2], -along * moduli[:, 1] / moduli[:, 2]
    mean = np.sqrt(along * across)
    common = np.sqrt(2 * (mean + poisson) + 1 / moduli[:, 3])
    in_shear, in_opening = common @ np.sqrt(along), common @ np.sqrt(across)
    beta = (mean + poisson) @ [-1, 1] / math.sqrt(in_shear * in_opening)
    epsilon = math.log((1 - beta) / (1 + beta)) / (2 * math.pi)
    motion = opening + 1j * sliding * math.sqrt(in_opening / in_shear)
    pull, moment = motion * (1 + 2j * epsilon) * distance ** (-1j * epsilon)
    return pull, moment


def _resultants(section: LayerSection) -> Floats:
    """The force, and the moment about the front, of the unit pull and of the unit moment."""
    (stretch, moment), _ = section.beam(_film(section))
    return np.array([[1, 0], [moment / stretch, 1]])


@lru_cache(maxsize=1024)
def _solve(section: LayerSection, half_width: float, tip: float) -> tuple[Floats, Floats, float]:
    """The root's compliance (2, 2), the faces' sliding and opening (2, 2), and where those are."""
    film, thickness = _film(section), section.thickness
    tip *= min(1.0, max(0.1, min(thickness[film.stop - 1 : film.stop + 1])))
    above = [each[::-1] for each in graded_layers(thickness[film][::-1], tip, GROWTH)[::-1]]
    below = graded_layers(thickness[film.stop :], tip, GROWTH)
    slit = min(_SLIT * tip, below[0][0] / 10)
    below[0][:1] = slit, below[0][0] - slit
    heights, owner = rows_of(above + below)
    stub, bare = graded(0, _STUB, tip), graded(_STUB, half_width, tip)
    widths = np.array((stub + bare)[::-1] + graded(0, _widest(section), tip))
    rows, front = sum(map(len, above)), len(bare) + len(stub)
    void = np.zeros((len(heights), len(widths)), dtype=bool)
    void[:rows, : len(bare)] = void[rows, :front] = True
    band, layout = section.assembled(widths, heights, owner, void)
    hold(band, layout.near)

    # Two loads on the stub's end, and two pairs of forces that measure the faces' motion.
    loads = np.zeros((len(band), 4), order="F")
    resultants = _resultants(section)
    strains = np.linalg.solve(section.beam(film), resultants)
    forces = at_nodes(face_loads(heights[:rows], np.array(thickness[film]), 2))
    end = unknown(len(widths), ORDER * len(bare), np.arange(ORDER * rows + 1))
    loads[end, :2] = -forces @ beam_stresses(section, film, 2) @ strains
    faces = unknown(len(widths), ORDER * (front - 2), ORDER * np.array([rows, rows + 1]))
    loads[faces, 2], loads[faces + 1, 3] = (1, -1), (-1, 1)
    work = flexibility(band, loads)
    return work[:2, :2] - _STUB * resultants.T @ strains, work[2:, :2], sum(stub[:2])
