"""Laminate theory for a free panel whose temperature varies only through its thickness.

See Jones (1999), *Mechanics of Composite Materials*, 2nd ed. `plasticity` adds yielding to it, and
`plate` adds large deflection.
"""

import glob
import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.doubts import Doubt, Premise
from fem_coat.errors import InputError, warn
from fem_coat.geometry.locate import Location
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.recovery import Recovery
from fem_coat.stress.laminate.edge_zone import check_edge_zone
from fem_coat.stress.laminate.plasticity import cell_splits, yield_strengths, yield_through
from fem_coat.stress.materials import IN_PLANE, Solid
from fem_coat.stress.measures import plane_measures
from fem_coat.stress.section import CrossSection
from fem_coat.stress.solution import (
    LayerStress,
    Peak,
    Position,
    StressProfile,
    StressSolution,
    Theory,
)
from fem_coat.stress.validity import goes_large

_RISING = [0, 2, 1]  # a line cell's nodes, from bottom to top
# Integrals of a parabola's three values from a cell's bottom to its bottom, middle and top.
_PARTIAL_SIMPSON = np.array([[0, 0, 0], [5, 8, -1], [4, 16, 4]]) / 24
_SHALLOW = 0.1  # curvature × side² / thickness: below this, stretching changes stress by under 1 %
_NOT_TOGETHER = "yielding cannot be solved together with large deflection"
_SMALLER = "a panel small enough to yield in small deflection"

# Where a panel of uniform curvature may be highest or lowest, (2, places) in sides from its centre.
# The centre comes first, and the half that is left out mirrors the rest.
_CORNERS_AND_MIDDLES = np.array([[0, 0.5, 0.5, 0.5, 0], [0, 0.5, -0.5, 0, 0.5]])
_ALONG, _AT_EDGE = np.linspace(-0.5, 0.5, 41), np.full(41, 0.5)
_EDGES = np.hstack([[[0], [0]], [_ALONG, _AT_EDGE], [_AT_EDGE, _ALONG]])  # if it twists
_TURNS = np.radians(np.arange(0, 180, 3))
_RIM = np.hstack([[[0], [0]], [np.cos(_TURNS), np.sin(_TURNS)]]) / 2  # of a disc


class _Pass(NamedTuple):
    """The small-deflection response on one pass through the history."""

    deformation: Floats  # (6, times), as in `CrossSection`
    stress: Floats  # (3, points, times), Pa

    @property
    def curvature(self) -> Floats:
        """xx, yy and xy, times the thickness."""
        return self.deformation[3:]


class LaminateSolution(StressSolution):
    """Plane stress in every layer, with strain linear through the stack.

    Stress is kept along a few lines through the thickness. The first is the centre. The others are
    the worst places of a plate that deflects far, or the centre in its first cycle of yielding.
    Time runs along the last axis of the private arrays, which makes reductions over points fast.
    """

    _stress: Floats  # (3, points, lines, times), Pa
    _line_places: Floats  # (lines, 2), m from the centre
    _deformation: Floats  # (6, times), at the centre
    _centre_lift: Floats  # (times,), m above the panel's mean height
    _plastic: Floats | None = None  # (3, points, times): the plastic strain at the centre

    def __init__(
        self,
        mesh: CellMesh,
        solids: Sequence[Solid],
        temperatures: Floats,
        temperature_cells: Indices,
        theory: Theory,
    ) -> None:
        self.mesh = mesh

        # The points through the thickness. Yielding needs more of them than the mesh has.
        kelvins = np.asarray(temperatures, dtype=float).T[temperature_cells[:, _RISING].ravel()]
        self._mesh_points: Indices = np.arange(len(kelvins))
        splits = None
        if theory.plasticity:
            splits = cell_splits(mesh, solids)
            kelvins, self._mesh_points = _sliced(kelvins, splits)
        self._section = section = CrossSection(mesh, solids, splits)
        self._heating, self._stiffening = section.at_points(Solid.heating, kelvins), None
        if any(solid.curves and solid.curves.modulus for solid in solids):
            self._stiffening = section.at_points(Solid.stiffening, kelvins)

        # Small deflection, and then large deflection if that leaves its theory.
        self._plastic_strains: Sequence[float | None] = [None] * len(solids)
        if theory.plasticity:
            passes = self._solve_yielding(kelvins, theory)
        else:
            passes = [_Pass(*section.small_deflection(self._heating, self._stiffening))]
        if self._needs_large_deflection(passes, theory):
            self._solve_large_deflection(passes[0])
            self._check_bow_is_elastic(kelvins)
        else:
            self._keep_small_deflection(passes)

        self.final_curvature = self._deformation[3:5, -1] / section.thickness
        self.lines = StressProfile(section.z, section.layer, self._stress.transpose(2, 3, 1, 0))
        own = self._mesh_points
        self.profile = StressProfile(section.z[own], section.layer[own], self._stress[:, own, 0].T)
        self.layers = tuple(self._layers())
        check_edge_zone(section)

    def _solve_yielding(self, kelvins: Floats, theory: Theory) -> list[_Pass]:
        """The last pass in service, and then the first if that is another."""
        found = yield_through(self._section, kelvins, theory)
        self.yielding, self._plastic_strains = found.yielding, found.plastic_strains
        self._plastic = found.passes[0].plastic.T
        if not found.complete:
            self.unmodelled = "a stack that stops ratcheting"
        return [_Pass(each.deformation.T, each.stress.T) for each in found.passes]

    def _needs_large_deflection(self, passes: list[_Pass], theory: Theory) -> bool:
        """A stack that has yielded stays in small deflection, with a warning if that fails."""
        section, reason = self._section, None
        most_curved = max(passes, key=lambda each: np.abs(each.curvature).max())
        depth = np.abs(most_curved.curvature).max() * (max(section.size) / section.thickness) ** 2
        if theory.deflection != "large" and depth > _SHALLOW:
            from fem_coat.stress.laminate.plate.bow import departure

            reason = departure(section, *most_curved, self._stiffening)
        if not any(self._plastic_strains):
            return goes_large(reason, theory)
        if theory.deflection == "large":
            fix = "remove either stress.deflection: large or stress.plasticity"
            raise InputError(f"a layer yields, and {_NOT_TOGETHER}", key="stress", fix=fix)
        if reason:
            self._doubt_small_deflection(reason, asked=theory.deflection == "small")
        return False

    def _doubt_small_deflection(self, reason: Doubt, *, asked: bool) -> None:
        """Terms that are left out, but whose size is known, only take that share off a margin."""
        text = (
            f"{_NOT_TOGETHER}, so this answer is of small deflection, which is outside its own "
            f"theory: {reason}. It holds for a smaller piece of the same stack"
        )
        if asked or reason.size == math.inf:
            warn(text)
            self.unmodelled = self.unmodelled if asked else _SMALLER
            return
        # More load only makes such a layer yield further.
        layers = zip(
            self.mesh.region_names, self._section.solids, self._plastic_strains, strict=True
        )
        flowing = tuple(
            f"stress.layers.{glob.escape(name)}.margin"
            for name, solid, strain in layers
            if strain and not (solid.tensile_strength or solid.compressive_strength)
        )
        warn(Doubt.of(text, Premise.STRESS, size=reason.size, spares=flowing))

    def _keep_small_deflection(self, passes: list[_Pass]) -> None:
        """Each pass becomes a line at the centre."""
        self._deformation = passes[0].deformation
        self._line_places = np.zeros((len(passes), 2))
        self._stress = np.stack([each.stress for each in passes], axis=2)
        places, heights = _uniform_bow(self._section, passes)
        self._centre_lift = heights[0][0]
        self.warp_history = np.ptp(heights, axis=1).max(axis=0)
        self.max_displacement = max(
            self._max_displacement(places, own, each.deformation)
            for own, each in zip(heights, passes, strict=True)
        )

    def _solve_large_deflection(self, linear: _Pass) -> None:
        from fem_coat.stress.laminate.plate.bow import large_deflection

        bow = large_deflection(self._section, *linear, self._stiffening)
        self.deflection, self._deformation = "large", bow.deformation
        self._line_places, self._stress = bow.lines, bow.stress
        self._centre_lift = bow.heights[0]
        self.warp_history = np.ptp(bow.heights, axis=0)
        extremes = sorted({0, -1, *bow.heights.argmax(axis=0), *bow.heights.argmin(axis=0)})
        self.max_displacement = self._max_displacement(
            bow.places[:, extremes], bow.heights[extremes], linear.deformation
        )

    def _check_bow_is_elastic(self, kelvins: Floats) -> None:
        """A stack that did not yield in small deflection may do so in large."""
        if not self.yielding:
            return
        self.yielding = self.yielding._replace(settled=None)
        von_mises = plane_measures(self._stress)[0]
        if (von_mises > yield_strengths(self._section, kelvins)[:, None]).any():
            warn(
                f"the bow takes a layer beyond yield, and {_NOT_TOGETHER}, so this answer is "
                "elastic"
            )
            self.yielding, self.unmodelled = None, _SMALLER
            self._plastic_strains = [None] * len(self._plastic_strains)

    @cached_property
    def recovery(self) -> Recovery:  # type: ignore[override]
        return Recovery(self.mesh)

    def _layers(self) -> Iterator[LayerStress]:
        section = self._section
        fields = (section.z, self._stress.swapaxes(0, 1), *plane_measures(self._stress))
        by_layer = zip(*map(section.by_layer, fields), strict=True)
        for index, (z, stress, von_mises, tension, compression) in enumerate(by_layer):
            solid, by_direction = section.solids[index], {}
            if ply := solid.ply_strengths:
                loads = zip(ply.limits, ply.loads(stress.swapaxes(0, 1)), strict=True)
                by_direction = {mode: self._peak(values, z) for mode, values in loads}
            yield LayerStress(
                self.mesh.region_names[index],
                solid,
                von_mises=self._peak(von_mises, z),
                max_principal=self._peak(tension, z),
                min_principal=self._peak(compression, z).negated(),
                interior_min_history=0.0 - compression[:, 0].max(axis=0),
                interior_max_history=tension[:, 0].max(axis=0),
                plastic_strain=self._plastic_strains[index],
                by_direction=by_direction,
            )

    def _peak(self, values: Floats, z: Floats) -> Peak:
        """The greatest of one layer's values (points, lines, times), at the heights `z`."""
        places = self._section.centre + self._line_places

        def place_at(time: int) -> Position:
            point, line = divmod(int(values[..., time].argmax()), values.shape[1])
            x, y = places[line].tolist()
            return x, y, float(z[point])

        # Zero counts, since zz is a principal stress too.
        return Peak.of(values.max(axis=(0, 1), initial=0), place_at)

    @cached_property
    def _normal_strain(self) -> Floats:
        """Strain zz at the centre, as (points, times)."""
        section = self._section
        poisson = section.compliance[:, 2, IN_PLANE][section.layer]
        strain = np.einsum("pi,ipt->pt", poisson, self._stress[:, :, 0])
        if self._stiffening is not None:
            strain /= self._stiffening
        strain -= (poisson * section.initial_stress).sum(axis=1, keepdims=True)
        if self._plastic is not None:
            strain -= self._plastic[0] + self._plastic[1]  # yielding keeps the volume
        return strain + section.expansion[section.layer, 2:] * self._heating

    def _max_displacement(self, places: Floats, heights: Floats, deformation: Floats) -> float:
        """The longest displacement, with the body's mean translation and rotation removed."""
        section, (x, y) = self._section, places
        faces = np.array([[-0.5], [0.5]])  # the levers of the back and the front
        swell = (section.weights * (section.lever + faces)) @ self._normal_strain
        strain = deformation[:3] + faces[:, :, None] * deformation[3:]
        u = np.array([x, 0 * x, y / 2]).T @ strain
        v = np.array([0 * y, y, x / 2]).T @ strain
        w = heights + swell[:, None]
        return float(np.sqrt((u * u + v * v + w * w).max()))

    def _nodal(self, time_index: int) -> tuple[Floats, Floats]:
        section, split = self._section, self.recovery.mesh
        # Each point rises by the integral of strain zz beneath it, and with the centre's bow.
        strain = self._normal_strain[:, time_index].reshape(-1, 3)
        rise = section.heights[:, None] * (strain @ _PARTIAL_SIMPSON.T)
        rise = (rise + (np.cumsum(rise[:, 2]) - rise[:, 2])[:, None]).ravel()
        rise += self._centre_lift[time_index] - section.weights @ rise / section.thickness
        nodes = split.cells[:, _RISING].ravel()
        displacement, stress = np.zeros((len(split.points), 3)), np.zeros((len(split.points), 6))
        displacement[nodes, 2] = rise[self._mesh_points]
        stress[nodes[:, None], IN_PLANE] = self._stress[:, self._mesh_points, 0, time_index].T
        return displacement, stress

    def history_at(self, where: Location) -> Floats:
        history = np.zeros((self._stress.shape[3], 6))
        points = self._mesh_points[3 * where.cell + np.array(_RISING)]
        history[:, IN_PLANE] = (where.weights @ self._stress[:, points, 0]).T
        return history


def _uniform_bow(section: CrossSection, passes: list[_Pass]) -> tuple[Floats, list[Floats]]:
    """Places (2, places), and each pass's heights there (places, times) above their mean, in m."""
    curvatures = [np.abs(each.curvature) for each in passes]
    twists = any(each[2].max() > 1e-9 * each.max() for each in curvatures)
    sides, is_round = np.array(section.size), section.grid.is_round
    x, y = places = sides[:, None] * (
        _RIM if is_round else _EDGES if twists else _CORNERS_AND_MIDDLES
    )
    mean_xx, mean_yy = sides**2 / (16 if is_round else 12)
    shapes = np.array([mean_xx - x * x, mean_yy - y * y, -x * y]).T
    return places, [shapes @ each.curvature / (2 * section.thickness) for each in passes]


def _sliced(values: Floats, splits: Indices) -> tuple[Floats, Indices]:
    """Values (points, times) at the points of cells that are split, and where the old ones lie."""
    cell, starts = np.arange(len(splits)).repeat(splits), np.cumsum(splits) - splits
    at = ((np.arange(len(cell)) - starts[cell])[:, None] + [0, 0.5, 1]) / splits[cell, None]
    parabola = np.stack([(1 - at) * (1 - 2 * at), 4 * at * (1 - at), at * (2 * at - 1)], axis=2)
    sliced = parabola @ values.reshape(len(splits), 3, -1)[cell]
    old = 3 * starts[:, None] + np.outer(3 * splits - 1, [0, 1, 2]) // 2
    return sliced.reshape(3 * len(cell), -1), old.ravel()
