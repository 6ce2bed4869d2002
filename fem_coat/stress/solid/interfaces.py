"""Peel and shear stress where two regions are bonded.

They come from the nodal forces that one region exerts on the other. Those are in exact
equilibrium, where the stress in a thin cell is a poor guide to what crosses its face.

A bond is resolved if its cells give its stresses within 10 %. The largest such cells come from
refining strips with coatings of 0.02 mm to 1 mm. With L the averaging length, they are L/4 at a
free rim; L/24, or a third of the thinner layer, at a support or where the lesser of peel and shear
sets the margin; and twice the bond's depth at a sharp peak under a panel's heated patch.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.facets import FacetSet
from fem_coat.linalg import factorize
from fem_coat.stress.peaks.averaging import Candidates, plane_means
from fem_coat.stress.peaks.extremes import find_peaks
from fem_coat.stress.peaks.nearest import nearest_among
from fem_coat.stress.peaks.patches import node_normals, patches
from fem_coat.stress.peaks.rims import Rim, bonds
from fem_coat.stress.peaks.smooth import PeakSearch
from fem_coat.stress.peaks.smooth_traction import depth_of, smooth_traction
from fem_coat.stress.solid.elasticity import ElasticBody
from fem_coat.stress.solution import AveragedBond, InterfaceStress, Peak

_EQUALLY_NEAR = 1 + 1e-6
_MOST_LENDERS = 8
_WIDEST = 2  # times a bond's depth: a wider cell may hide the tip of a peak
_SHARP = 0.03  # of the greater stress: a peak this far above its cells' means has such a tip
_RIVAL = 0.8  # of the peak that is reported: a hidden tip may lift a lower one above it


def interface_stresses(
    body: ElasticBody, values: Floats, heating: Floats, held: Indices, search: PeakSearch
) -> Iterator[InterfaceStress]:
    """`held` marks the nodes and axes on which a support acts."""
    mesh, (singularities, length, amplitudes, _) = body.mesh, search
    regions_at = np.zeros((len(mesh.points), len(mesh.region_names)), dtype=bool)
    regions_at[mesh.cells, mesh.cell_region[:, None]] = True
    # There, a node's force is not the bond's alone.
    mixed = held | (regions_at.sum(axis=1) > 2)[:, None]
    for (first, second), pairs in bonds(mesh).items():
        surface = FacetSet(mesh, pairs[:, 1])
        nodes = surface.distinct_nodes
        cells = np.flatnonzero(
            (mesh.cell_region == second) & np.isin(mesh.cells, nodes).any(axis=1)
        )
        traction = _traction(surface, body.nodal_force(cells, values, heating)[nodes], mixed[nodes])
        traction = body.in_own_axes(cells, values, nodes, traction)
        normals = np.zeros((len(mesh.points), 3))
        np.add.at(normals, surface.nodes, node_normals(surface))
        normals = normals[nodes] / (np.linalg.norm(normals[nodes], axis=1, keepdims=True) + 1e-300)
        across = normals[:, None] @ traction
        field = np.zeros((len(mesh.points), 4, values.shape[2]))
        field[nodes] = np.concatenate([across, traction - normals[:, :, None] * across], axis=1)
        bond = _Bond(surface, field, search)
        rim = Rim.of(singularities, pairs)
        smooth = bond.smooth_places(length)
        places = smooth.joined(bond.means(length)) if singularities.nodes.any() else smooth
        peel, shear = find_peaks(amplitudes, places, _peel_and_shear)
        names = mesh.region_names[first], mesh.region_names[second]
        doubt = ""
        if cell := bond.hiding_cell(smooth, (peel, shear)):
            doubt = (
                f"the stress between '{names[0]}' and '{names[1]}' peaks sharply in cells "
                f"{1e3 * cell:.2g} mm wide, so it may be wrong by 10 % or more. It needs cells "
                f"under {1e3 * _WIDEST * depth_of(surface):.2g} mm there; raise mesh.refine"
            )
        plain = bond.greatest(smooth).tolist()
        yield InterfaceStress(
            names,
            peel,
            shear,
            resolved=not cell and rim.too_coarse(length) is None,
            lesser_resolved=rim.free_cell <= min(rim.thickness / 3, length / 24),
            over_other_lengths=partial(bond.over_other_lengths, rim, smooth, length),
            doubt=doubt,
            smooth=(plain[0], plain[1]) if singularities.nodes.any() else None,
        )


class _Bond:
    """The traction on one bond: peel, and then the three components of shear."""

    def __init__(self, surface: FacetSet, field: Floats, search: PeakSearch) -> None:
        self._surface, self._field, self._search = surface, field, search
        self._amplitudes, self._singularities = search.amplitudes, search.singularities

    def smooth_places(self, length: float) -> Candidates:
        traction = smooth_traction(self._surface, self._field)
        return self._search._replace(length=length).smooth_places(traction, _peel_and_shear)

    def means(self, length: float) -> Candidates:
        if self._surface.mesh.grid is None:
            means = Candidates.over(patches(self._surface, length), self._field)
        else:
            means = plane_means(self._surface, self._field, length)
        return self._singularities.beside(means, length)

    def hiding_cell(self, smooth: Candidates, peaks: tuple[Peak, Peak]) -> float | None:
        """The width in m of a panel's cells that are too wide for a smooth peak that matters.

        Beneath the edge of a heated patch, traction turns within the depth of the bond.
        """
        surface, mesh = self._surface, self._surface.mesh
        if not (mesh.outline and len(smooth.stress)):
            return None
        corners = mesh.points[surface.nodes, :2]
        low, high = corners.min(axis=1), corners.max(axis=1)
        widths = surface.areas / (high - low).max(axis=1)
        for kind, peak in enumerate(peaks):
            amplitudes = self._amplitudes[peak.time_index]
            values = _peel_and_shear((smooth.stress @ amplitudes).T)[kind]
            height, place = values.max(), smooth.positions[values.argmax(), :2]
            outside = np.maximum(low - place, place - high).max(axis=1)
            around = np.flatnonzero(outside < 1e-6 * widths)
            shares = surface.weights[around] @ surface.shapes / surface.areas[around, None]
            means = np.einsum("fn,fnc->cf", shares, self._field[surface.nodes[around]] @ amplitudes)
            tip = height - _peel_and_shear(means)[kind].max()
            matters = height > _RIVAL * peak.value and tip > _SHARP * max(x.value for x in peaks)
            if matters and widths[around].min() > _WIDEST * depth_of(surface):
                return float(widths[around].min())
        return None

    def over_other_lengths(self, rim: Rim, smooth: Candidates, length: float) -> list[AveragedBond]:
        """The peaks over the thinner layer's thickness, and over a quarter of the bond's width."""
        if not self._singularities.nodes[self._surface.nodes].any():
            return []
        width = np.median(np.ptp(self._surface.mesh.points[self._surface.distinct_nodes], axis=0))
        shortest, longest = min(length, rim.thickness), max(length, float(width) / 4)
        resolved = max(shortest, min(2 * rim.cell, longest))
        short = self.greatest(self.means(resolved))
        if resolved > shortest:
            # The mean grows ever more slowly as the length falls, so its present power errs high.
            twice = self.greatest(self.means(2 * resolved))
            growth = np.clip(short / np.maximum(twice, 1e-300), 1, 2)
            peel, shear = short * growth ** np.log2(resolved / shortest)
            # Peel changes sign near a free edge, so long means hide it; it is near half the shear.
            short = np.array([max(peel, (shear - short[1]) / 2), shear])
        long = self.smooth_places(longest).joined(self.means(longest))
        return [
            AveragedBond(shortest, *np.maximum(short, self.greatest(smooth)).tolist()),
            AveragedBond(longest, *self.greatest(long).tolist()),
        ]

    def greatest(self, candidates: Candidates) -> Floats:
        if not len(candidates.stress):
            return np.zeros(2)
        peaks = find_peaks(self._amplitudes, candidates, _peel_and_shear)
        return np.array([peak.value for peak in peaks])


def _peel_and_shear(traction: Floats) -> tuple[Floats, Floats]:
    """Pressure does not peel."""
    return np.maximum(traction[0], 0), np.sqrt((traction[1:] ** 2).sum(axis=0))


def _traction(surface: FacetSet, force: Floats, mixed: Indices) -> Floats:
    """The traction (nodes, 3, loads) that has these nodal forces, where they are not `mixed`."""
    assert surface.mesh.element.facet
    nodes = surface.distinct_nodes
    shapes = surface.interpolation[:, nodes]
    mass = sparse.csr_array(shapes.T @ sparse.diags_array(surface.weights.ravel()) @ shapes)
    middles = np.isin(nodes, surface.nodes[:, surface.mesh.element.facet.corner_count :])
    points, areas = surface.mesh.points[nodes], mass.sum(axis=1)
    traction = np.zeros(force.shape)
    for axes in _alike_axes(mixed):
        known, unknown = np.flatnonzero(~mixed[:, axes[0]]), np.flatnonzero(mixed[:, axes[0]])
        lenders = known[middles[known]]  # unlike a corner, a middle stands for a positive area
        if not len(lenders):
            continue
        own = force[:, axes].reshape(len(nodes), -1)
        found = np.zeros_like(own)
        nearest = nearest_among(points[lenders], points[unknown], min(_MOST_LENDERS, len(lenders)))
        apart = np.linalg.norm(points[lenders[nearest]] - points[unknown, None], axis=2)
        shares = (apart <= _EQUALLY_NEAR * apart.min(axis=1, keepdims=True))[..., None]
        lent = own[lenders[nearest]] / areas[lenders[nearest], None]
        found[unknown] = (shares * lent).sum(axis=1) / shares.sum(axis=1)
        found[known] = factorize(mass[known][:, known]).solve((own - mass @ found)[known])
        traction[:, axes] = found.reshape(len(nodes), len(axes), -1)
    return traction


def _alike_axes(mixed: Indices) -> list[list[int]]:
    """The axes in groups that are mixed at the same nodes, and so share one solve."""
    groups: dict[bytes, list[int]] = {}
    for axis, marks in enumerate(mixed.T):
        groups.setdefault(marks.tobytes(), []).append(axis)
    return list(groups.values())
