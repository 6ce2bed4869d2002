"""A stack's cross-section as plane-strain finite elements, which every crack is cut into.

x runs along the stack and z down through it. The cells are bicubic, and shrink toward a crack's
tips. `cracked_section` cuts through layers, and `debonded_section` cuts between them.
"""

import math
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial import legendre

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.errors import SolverError
from fem_coat.failure.bicubic import LAGRANGE, ORDER, BandLayout, stiffness_band
from fem_coat.failure.stack import TERMS, Hold

GROWTH = 5.0  # from one cell to the next
_DECAY_LENGTHS = 4  # a crack this far from the model's end is as good as alone
_RIGID = 1e20  # times its own stiffness, which holds a node
_POWERS = np.arange(ORDER + 1)
_GAUSS, _GAUSS_WEIGHTS = legendre.leggauss((TERMS + ORDER + 1) // 2)


class LayerSection(NamedTuple):
    """Layers from front to back, in plain numbers so that a solve can be cached by them."""

    thickness: tuple[float, ...]
    moduli: tuple[tuple[float, ...], ...]  # as from `section_moduli`
    kinds: tuple[float, ...]  # zero outside the layers that crack or come away
    faces: tuple[Hold, Hold]

    @classmethod
    def of(
        cls, thickness: Floats, moduli: Floats, kinds: Sequence[float], faces: tuple[Hold, Hold]
    ) -> Self:
        # Single precision drops the round-off that would hide a stack's symmetry.
        rows = tuple(map(tuple, moduli.astype(np.float32).tolist()))
        return cls(tuple(thickness.astype(np.float32).tolist()), rows, tuple(kinds), faces)

    def flipped(self) -> "LayerSection":
        front, back = self.faces
        return LayerSection(
            self.thickness[::-1], self.moduli[::-1], self.kinds[::-1], (back, front)
        )

    def merged(self) -> "LayerSection":
        """With each run of like layers as one layer."""
        layers = zip(self.thickness, self.moduli, self.kinds, strict=True)
        runs = [
            (sum(layer[0] for layer in run), *alike)
            for alike, run in groupby(layers, key=lambda layer: layer[1:])
        ]
        thickness, moduli, kinds = zip(*runs, strict=True)
        return LayerSection(thickness, moduli, kinds, self.faces)

    @property
    def plate_moduli(self) -> Floats:
        """E / (1 − ν²) of each layer."""
        return plate_moduli(np.array(self.moduli))

    def beam(self, part: slice = slice(None)) -> Floats:
        """The stiffness (2, 2) of these layers in stretching and bending, about the front."""
        thickness = np.array(self.thickness)
        lever = (thickness.cumsum() - thickness / 2)[part]
        stretch, own = (self.plate_moduli * thickness)[part], thickness[part] ** 2 / 12
        moment = stretch @ lever
        return np.array([[stretch.sum(), moment], [moment, stretch @ (lever**2 + own)]])

    def reach(self, stretch: float) -> float:
        """How far a crack is felt, by the shear lag of a side with this stretching stiffness."""
        sliding = sum(h / moduli[3] for h, moduli in zip(self.thickness, self.moduli, strict=True))
        lag = math.sqrt(stretch * sliding / (1 if Hold.BONDED in self.faces else 4))
        return _DECAY_LENGTHS * max(lag, sum(self.thickness))

    def assembled(
        self, widths: Floats, heights: Floats, owner: Indices, void: Mask | None = None
    ) -> tuple[Floats, BandLayout]:
        """The stiffness band, held by the supports. `owner` is the layer of each row of cells."""
        band, layout = stiffness_band(widths, heights, np.array(self.moduli)[owner], void)
        for face, support in zip((layout.front, layout.back), self.faces, strict=True):
            if support:
                hold(band, face + 1)
            if support is Hold.BONDED:
                hold(band, face)
        if not any(self.faces):
            hold(band, layout.far[-1:] + 1)
        return band, layout


def plate_moduli(moduli: Floats) -> Floats:
    """E / (1 − ν²), from `section_moduli`."""
    return moduli[..., 0] - moduli[..., 1] ** 2 / moduli[..., 2]


def hold(band: Floats, unknowns: Indices) -> None:
    band[unknowns, 0] *= _RIGID


def flexibility(band: Floats, loads: Floats) -> Floats:
    """The work of each load (unknowns, loads) through the displacement that each other causes."""
    from scipy.linalg.lapack import dpbtrf, dtbtrs

    factor, failed = dpbtrf(band.T, lower=1, overwrite_ab=1)
    if failed:
        raise too_unlike()
    first = int(loads.any(axis=1).argmax())  # forward substitution leaves zeros before this
    half = dtbtrs(factor[:, first:], loads[first:], uplo="L")[0]
    return np.asarray(half.T @ half)


def too_unlike() -> SolverError:
    return SolverError("the layers differ too much in thickness or stiffness to model a crack")


def graded(near: float, far: float, tip: float, growth: float = GROWTH) -> list[float]:
    """The sizes of cells that span these distances from a tip, whose own cell is about `tip`."""
    start = tip / (growth - 1)
    ratio = (far + start) / (near + start)
    count = max(1, math.ceil(math.log(ratio, growth) - 0.2))
    step = ratio ** (1 / count)
    return [(near + start) * (step - 1) * step**cell for cell in range(count)]


def graded_layers(thickness: Sequence[float], tip: float, growth: float) -> list[list[float]]:
    """The cells of each of the layers that lie one beyond another from a tip."""
    faces = accumulate(thickness, initial=0.0)
    return [graded(near, far, tip, growth) for near, far in pairwise(faces)]


def rows_of(cells: Sequence[Sequence[float]]) -> tuple[Floats, Indices]:
    """Each row's height and layer, from the cells of each layer."""
    layers = [layer for layer, own in enumerate(cells) for _ in own]
    return np.array([height for own in cells for height in own]), np.array(layers)


def depths_of(heights: Floats) -> Floats:
    """The faces of rows or layers that lie one beneath another, from the first one's front."""
    return np.array([*accumulate(heights.tolist(), initial=0.0)])


def face_loads(heights: Floats, thickness: Floats, terms: int) -> Floats:
    """The forces (rows, nodes of a row, layers × terms) of each Legendre polynomial as a pressure.

    The rows of these `heights` span the same depth as the layers, whose faces may lie inside one.
    """
    rows, faces = depths_of(heights), depths_of(thickness)
    tops, bottoms = np.maximum.outer(rows[:-1], faces[:-1]), np.minimum.outer(rows[1:], faces[1:])
    row, layer = np.nonzero(bottoms > tops)
    top, half = tops[row, layer, None], (bottoms - tops)[row, layer, None] / 2
    at = top + half * (1 + _GAUSS)
    shapes = ((at - rows[row, None]) / heights[row, None])[..., None] ** _POWERS @ LAGRANGE
    within = 2 * (at - faces[layer, None]) / thickness[layer, None] - 1
    pressures = legendre.legvander(within, terms - 1) * (half * _GAUSS_WEIGHTS)[..., None]
    loads = np.zeros((len(heights), ORDER + 1, len(thickness), terms))
    loads[row, :, layer] = shapes.swapaxes(1, 2) @ pressures
    return loads.reshape(len(heights), ORDER + 1, -1)


def at_nodes(by_row: Floats) -> Floats:
    """`face_loads` added up at each node, as (nodes, loads)."""
    loads = np.zeros((ORDER * len(by_row) + 1, by_row.shape[2]))
    loads[:-1] = by_row[:, :-1].reshape(-1, by_row.shape[2])
    loads[ORDER::ORDER] += by_row[:, -1]
    return loads


def beam_stresses(section: LayerSection, part: slice, terms: int) -> Floats:
    """The Legendre terms (layers × terms, 2) of these layers' stress, per stretch and curvature."""
    thickness = np.array(section.thickness)
    strain = np.zeros((len(thickness), terms, 2))
    strain[:, 0, 0], strain[:, 0, 1] = 1, thickness.cumsum() - thickness / 2
    strain[:, 1, 1] = thickness / 2
    return (section.plate_moduli[:, None, None] * strain)[part].reshape(-1, 2)
