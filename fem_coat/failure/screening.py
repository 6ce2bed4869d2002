"""Which of the many lines through a 3-D body's layers are worth solving for cracks.

A crack's energy is a stress squared, times a thickness, over a modulus, times a number that
depends only on the stack. So among lines through like stacks, that product finds the worst.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.doubts import Doubt, Premise
from fem_coat.failure.body import LoadedBody
from fem_coat.failure.columns import Site
from fem_coat.stress.measures import mohr_circle
from fem_coat.stress.peaks.nearest import distance_to_segments, nearest_among

_STEADY = 2  # times its layer's thickness: the room that a crack needs to reach its steady state
_ROOMIEST = 0.9  # of the most room that a layer has anywhere, which is enough in a small body
# Of the greatest heating: a place that differs so much from the rest is worse in its own right. The
# second is for a layer so thick that an ordinary gradient gives the first within its edge zone.
_HOT_SPOT, _WIDE_HOT_SPOT = 0.03, 0.25
_SLACK = 0.1  # of a layer's reported peak: a stress further beyond it is a singularity's
_EDGE_ERROR = 1.05  # what the cells at an edge may add to an energy
# Of a layer's stress: the net load that an edge's cells may leave a thickness from it, and at most.
_REMNANT, _MOST_REMNANT = 0.1, 0.05
_NOTABLE_RISE = 0.02  # of a layer's stress, from the places that are judged to its edges
_CHANNELS = ("*.channel*", "failure.layers.*.cycles_to_failure")
DEBONDS = ("*.debond*", "failure.interfaces.*.cycles_to_failure")
_CACHED_VALUES = 65_536


class Columns(ABC):
    """Lines through the same regions, from front to back.

    Attributes
    ----------
    faces : (lines, layers + 1, 3), m
        Where each enters the layers, and leaves the last.
    thickness : (lines, layers), m
    held_faces : (lines, 2, 3) of bool
        As in a `Site`.
    """

    body: LoadedBody
    regions: tuple[int, ...]
    faces: Floats
    thickness: Floats
    held_faces: Mask

    @abstractmethod
    def read(self, nodal: Floats, lines: Indices, layers: Sequence[int], count: int) -> Floats:
        """A field (nodes, ...) as Legendre coefficients (lines, layers, count, ...)."""

    @abstractmethod
    def stress_modes(self, lines: Indices, layers: Sequence[int], count: int) -> Floats:
        """The stress in each line's own axes, as (lines, layers, count, 3, loads)."""

    def profiles(self, modes: Floats, times: Indices | slice) -> Floats:
        """Every layer's `stress_modes` at these times, as (lines, times, layers, TERMS, 3)."""
        profile = np.moveaxis(modes @ self.body.stress_modes.amplitudes[times].T, -1, 1)
        for layer in range(len(self.regions)):
            centre, radius = mohr_circle(np.moveaxis(profile[:, :, layer, 0], 2, 0))
            profile[:, :, layer] *= self._smooth_share(layer, centre, radius, times)[
                ..., None, None
            ]
        return profile

    def balanced(self, site: Site, lines: Indices) -> Site:
        """The site of these lines, without the small net force and moment that an edge leaves.

        Those are the mesh's error, but a crack through a brittle substrate puts them on the thin
        layers that remain, which multiplies G many times. What is dropped falls with the distance
        from the edge, so a real load is kept in the interior.
        """
        stack, layer = site.stack, int(site.stack.thickness.argmax())
        if not self.body.is_brittle(site.regions[layer]):
            return site
        height = stack.thickness[layer]
        share = _REMNANT * height / self.from_edge[lines, layer].clip(1e-12)
        stress = np.abs(site.profile[:, :, layer, :2]).sum(axis=2).max(axis=2)
        remnant = share.clip(max=_MOST_REMNANT)[:, None] * stress + 1e-30
        # From loads about the layer's back to its mean stress, and that of its bending.
        to_stress = np.kron([[1, 0], [3, 6 / height]], np.eye(3)) / height
        net = stack.resultants(site.profile, layer, np.ones(len(site.regions))) @ to_stress.T
        net *= (np.abs(net) / remnant[..., None] - 1).clip(0, 1)
        kept = net @ np.linalg.inv(to_stress).T
        return replace(site, profile=stack.relaxed(site.profile, layer, kept))

    def _smooth_share(
        self, layer: int, centre: Floats, radius: Floats, times: Indices | slice
    ) -> Floats:
        """What brings a singular stress, which is only the mesh's, down to the reported peak."""
        peaks = self.body.solution.layers[self.regions[layer]]
        most = np.array([peaks.max_principal.history, -peaks.min_principal.history])[:, times]
        tension, compression = most.clip(0) + _SLACK * most.max(axis=0).clip(0) + 1e-30
        return 1 / np.maximum((radius + centre) / tension, (radius - centre) / compression).clip(1)

    def _distance(self, nodes: Mask) -> Floats:
        """From each layer of each line to these singular nodes and the edges between them, in m."""
        solution = self.body.solution
        assert solution.singularities
        if not nodes.any():
            return np.full(self.thickness.shape, np.inf)
        edges = solution.singularities.edges
        edges = edges[nodes[edges].all(axis=1)]
        alone = np.setdiff1d(np.flatnonzero(nodes), edges)
        segments = np.vstack([edges[:, [0, 2]], edges[:, [1, 2]], np.column_stack([alone, alone])])
        apart = distance_to_segments(solution.mesh.points[segments], self.faces.reshape(-1, 3))
        apart = apart.reshape(self.faces.shape[:2])
        return np.minimum(apart[:, 1:], apart[:, :-1])

    @cached_property
    def from_edge(self) -> Floats:
        """The distance (lines, layers) to the nearest singularity, in m."""
        assert self.body.solution.singularities
        return self._distance(self.body.solution.singularities.nodes)

    @cached_property
    def room(self) -> Floats:
        """The distance (lines, layers) from edges and supports, over that which a crack needs."""
        found = self.body.solution.singularities
        assert found
        from_support = self._distance(found.nodes & found.held) / self.body.clearance
        # A part's narrow face may be all edge, and still be the worst. A panel has none.
        least = self.body.clearance if self.body.solution.mesh.outline else 0.0
        return np.minimum(self.from_edge / (_STEADY * self.thickness).clip(least), from_support)

    @cached_property
    def trust(self) -> Floats:
        """A line beside an edge is taken only if it is worse by more than its error."""
        beside = self.from_edge.min(axis=1) < self.body.clearance
        return np.where(beside, 1 / _EDGE_ERROR, 1.0)

    def judged(self, roomiest: Sequence[float]) -> Mask:
        """The layers (lines, layers) whose stress is not an edge's, given their most `room`.

        Those have room for a steady crack, or else lie in a hot or a cold spot.
        """
        judged = self.room >= np.minimum(_ROOMIEST * np.array(roomiest), 1)
        amplitudes, _, heating = self.body.stress_modes
        for layer, clear in enumerate(judged.T):
            if clear.any() and not clear.all():
                kelvins = (
                    self.read(heating, np.arange(len(clear)), [layer], 1)[:, 0, 0] @ amplitudes.T
                )
                beyond = np.maximum(
                    kelvins - kelvins[clear].max(axis=0), kelvins[clear].min(axis=0) - kelvins
                )
                thick = _STEADY * self.thickness[:, layer] > self.body.clearance
                share = np.where(thick, _WIDE_HOT_SPOT, _HOT_SPOT)
                judged[:, layer] |= beyond.max(axis=1) > share * np.abs(kelvins).max() + 1e-6
        return judged

    def extremes(self, layer: int, modes: Floats) -> Iterator[tuple[slice, Floats]]:
        """A layer's mean tension and compression, and the tension on its faces, in runs of lines.

        `modes` are the layer's `stress_modes`, and each result is (3, lines, times) in Pa.
        """
        amplitudes = self.body.stress_modes.amplitudes
        step = max(1, _CACHED_VALUES // len(amplitudes))
        for start in range(0, len(modes), step):
            lines = slice(start, start + step)
            mean, slope = modes[lines, :2].transpose(1, 2, 0, 3) @ amplitudes.T
            centre, radius = mohr_circle(mean)
            faces = np.maximum(*(np.add(*mohr_circle(mean + side * slope)) for side in (-1, 1)))
            found = np.array([radius + centre, radius - centre, faces]).clip(0)
            yield lines, found * self._smooth_share(layer, centre, radius, slice(None))


class LayerLines(NamedTuple):
    """Every line through one layer."""

    places: Floats  # (lines, 3), m
    stress: Floats  # (lines, 3), Pa: the greatest of its `extremes` over time
    judged: Mask

    def rise_to_edges(self, stress: Floats) -> float:
        """The share by which a stress (lines,) goes on rising beyond the lines that are judged.

        There it is partly a singularity's, so it counts only as far as the slope among them leads.
        """
        places, clear, zone = self.places, np.flatnonzero(self.judged), np.flatnonzero(~self.judged)
        if not len(zone) or not stress[clear].any():
            return 0.0
        rim = clear[nearest_among(places[clear], places[zone])[:, 0]]
        inner = clear[nearest_among(places[clear], 2 * places[rim] - places[zone])[:, 0]]
        outward, inward = (np.linalg.norm(places[x] - places[rim], axis=1) for x in (zone, inner))
        rise = (stress[rim] - stress[inner]) * outward / inward.clip(outward / 4 + 1e-30)
        return float(np.minimum(stress[rim] + rise, stress[zone]).max() / stress[clear].max()) - 1


def edge_doubts(
    body: LoadedBody, sites: Sequence[Site], layers: Mapping[int, LayerLines]
) -> Iterator[Doubt]:
    """For each region whose stress rises toward an edge, as at the root of a cantilever."""
    cracking = {site.regions[layer] for site in sites for layer in body.may_crack(site)}
    coating = {x for site in sites for x in site.regions if x != site.regions[body.substrate(site)]}
    for region, lines in layers.items():
        name = body.layers[region].name
        for regions, word, stress, crack, figures in (
            (cracking, "tension", lines.stress[:, 2], "crack", _CHANNELS),
            (coating, "stress", lines.stress[:, :2].max(axis=1), "debond", DEBONDS),
        ):
            if region in regions and (size := lines.rise_to_edges(stress)) > _NOTABLE_RISE:
                text = (
                    f"the {word} in '{name}' rises by {size:.0%} more toward an edge or a support, "
                    f"too near it for a steady {crack} to be solved. Allow that much more margin"
                )
                yield Doubt.of(text, Premise.FRACTURE, size=size, where=(name,), figures=figures)
