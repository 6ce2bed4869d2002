"""A user's heat terms: what they ask of the mesh and the time steps, and their conditions."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import InputError
from fem_coat.geometry.basis import cell_gradients
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mesh import CellMesh
from fem_coat.model.heat_term import HeatTerm, Places
from fem_coat.preprocessing.timing import MOST_STEPS, Timing
from fem_coat.preprocessing.zones import Zone
from fem_coat.readers.yaml_file import KeyPath
from fem_coat.thermal.conditions import Account
from fem_coat.thermal.signals import Signal, nudge, stops
from fem_coat.thermal.source import Source
from fem_coat.units.kinds import ROOM_KELVIN

Box = list[tuple[float, float]]  # the least and greatest x, y and z

_MEAN_OF = 16  # instants; the mean only starts the search for a periodic state
_MOST_TRIALS, _MOST_ALONG = 2000, 17  # times, and points along an axis, that size the mesh
_MOST_MISFIT = 0.02  # between two rules for a term's total


class PlacedTerm(NamedTuple):
    """A heat term, and where the case states it."""

    term: HeatTerm
    path: KeyPath  # of its face, patch or region
    timing: Timing

    def densities(self, fields: Floats, time: float, at: Places) -> Floats:
        """The term's `thermal.source.Law` at some places."""
        try:
            return self.term._densities(
                fields[0], fields[1:] if fields[1:].size else None, time, at
            )
        except InputError as error:
            when = f" and t = {time:g} s" * (self.term._reads_time and error.problem.endswith(" K"))
            raise self.error(error.problem + when, error.fix) from error.__cause__

    def error(self, problem: str, fix: str | None) -> InputError:
        return self.timing.case.error((*self.path, "heat_term"), problem, fix)

    def clock(self) -> Signal:
        """The time that the term is given. Steps land twice within its shortest pulse."""
        term, timing, unknown = self.term, self.timing, np.array([np.nan])
        if not term._reads_time or timing.before_start or math.isinf(timing.span):
            return Signal(lambda times: np.zeros((1, len(times))), np.zeros(1))
        count = math.ceil(2 * timing.span / (term.time_scale or math.inf))
        if count > MOST_STEPS:
            problem = f"its time_scale needs {count:,} time steps; the limit is {MOST_STEPS:,}"
            raise self.error(problem, "give the times at which a short pulse switches, as 'jumps'")
        jumps, kinks = np.array(term.jumps), np.linspace(0, timing.span, count + 1)
        if not timing.periodic:
            return Signal(lambda times: times[None], unknown, jumps, kinks)
        span = timing.span
        return Signal(lambda times: times[None] % span, unknown, jumps % span, kinks, span)

    def trial_times(self, most: int) -> Floats:
        """Each side of each instant on which a step lands, or of `most` spread among them."""
        if not np.isnan((clock := self.clock()).mean[0]):
            return np.zeros(1)
        span = self.timing.span
        edges = stops([clock], span)[0]
        sides = np.column_stack([edges[:-1] + nudge(span), edges[1:] - nudge(span)])
        return sides[:: len(sides) // most + 1].ravel()

    def at_start(self, time: float, at: Places, warmer: float = 0.0) -> Floats:
        """The heat that it brings to a body of one temperature, before any is solved for."""
        thermal = self.timing.case.thermal
        fields = np.zeros((4 if self.term.is_form and at.normal is None else 1, *at[0].shape[1:]))
        fields[0] = ((thermal and thermal.initial_temperature) or ROOM_KELVIN) + warmer
        return np.asarray(self.densities(fields, time, at)[0])

    def size(self, box: Box, normal: Floats | None) -> tuple[Floats, Floats, float]:
        """Times, its greatest density in the `box` at each, and its greatest slope with T."""
        lines = [
            np.linspace(low, high, min(math.ceil(2 * (high - low) / scale) + 1, _MOST_ALONG))
            for (low, high), scale in zip(box, self.term.length_scales, strict=True)
        ]
        points = np.reshape(np.meshgrid(*lines), (3, 1, -1))
        at = Places(points, None if normal is None else normal[:, None, None] + 0 * points)
        times, peaks, slope = self.trial_times(_MOST_TRIALS), [], 0.0
        for time in times.tolist():
            heat = self.at_start(time, at)
            peaks.append(heat.flat[np.abs(heat).argmax()])
            slope = max(slope, float(np.abs(self.at_start(time, at, 1.0) - heat).max()))
        times[1:-1:2] = times[2::2]  # the two sides of a jump share one time, as in a history
        return times, np.array(peaks), slope


def term_sources(
    mesh: CellMesh, local: CellMesh, zones: list[Zone], timing: Timing
) -> Iterator[Source]:
    """On the thermal `mesh`. `local` has the same cells, each in its own panel's coordinates."""
    case = timing.case
    for zone in zones:
        if zone.face.heat_term:
            own = FacetSet(local, zone.surface.facets)
            yield _source(
                PlacedTerm(zone.face.heat_term, zone.path, timing),
                zone.path,
                mesh,
                _Cells(zone.surface.nodes, local.points[own.nodes], own.shapes, own.weights),
                normals=own.normals.T[:, :, None],
            )
    for index, region in enumerate(case.regions):
        if region.heat_term:
            cells, rule = np.flatnonzero(mesh.cell_region == index), mesh.element.quadrature
            gradients, volumes = cell_gradients(local, cells, rule)
            corners, shapes = local.points[local.cells[cells]], mesh.element.values(rule[0])
            yield _source(
                PlacedTerm(region.heat_term, case.body.region_path(index), timing),
                ("regions", region.name),
                mesh,
                _Cells(mesh.cells[cells], corners, shapes, volumes),
                gradients=_in_3d(gradients) if region.heat_term.is_form else None,
            )


class _Cells(NamedTuple):
    """The cells or facets over which a term is integrated."""

    nodes: Indices
    positions: Floats  # of those nodes, as (cells, nodes, dimensions)
    shapes: Floats  # (points, nodes)
    weights: Floats  # (cells, points)


def _in_3d(vectors: Floats) -> Floats:
    """With the components, which are the third axis, first. A line has only the last of them."""
    vectors = np.moveaxis(vectors, 2, 0)
    return np.concatenate([np.zeros((3 - len(vectors), *vectors.shape[1:])), vectors])


def _source(
    placed: PlacedTerm,
    owner: KeyPath,
    mesh: CellMesh,
    cells: _Cells,
    normals: Floats | None = None,
    gradients: Floats | None = None,
) -> Source:
    def places(positions: Floats) -> Places:
        points = _in_3d(positions)
        return Places(points, None if normals is None else normals + 0 * points)

    at = places(cells.shapes @ cells.positions)
    _check_resolved(placed, cells, at, places(cells.positions))
    shapes = np.broadcast_to(cells.shapes, (1, len(cells.nodes), *cells.shapes.shape))
    span = placed.timing.span if placed.timing.periodic else 0.0
    return Source(
        mesh,
        cells.nodes,
        shapes if gradients is None else np.concatenate([shapes, gradients]),
        cells.weights,
        lambda fields, time: placed.densities(fields, time, at),
        placed.clock(),
        (np.arange(_MEAN_OF) + 0.5) * span / _MEAN_OF,
        Account("heat_term", (owner,)),
    )


def _check_resolved(placed: PlacedTerm, cells: _Cells, at: Places, at_nodes: Places) -> None:
    """The cells must be within its length scale, and its total the same from the nodes' values."""
    name, scales = placed.term.name, np.array(placed.term.length_scales)
    placed.at_start(float(placed.trial_times(1)[0]), at)  # so that `check` finds a faulty term
    if np.isinf(scales).all():
        return
    if (excess := (np.ptp(at_nodes.position, axis=2).max(axis=1) / scales).max()) > 1.01:
        doubt(
            f"the cells under the heat term '{name}' are up to {excess:.3g} times its "
            "length_scale, so some of its heat may be missed; refine the mesh there",
            Premise.FLUX,
        )
        return
    misfit = total = 0.0
    for time in placed.trial_times(_MEAN_OF).tolist():
        heat, between = placed.at_start(time, at), placed.at_start(time, at_nodes) @ cells.shapes.T
        misfit += abs(float(np.sum(cells.weights * (heat - between))))
        total += float(np.sum(cells.weights * (np.abs(heat) + np.abs(between)))) / 2
    if misfit > _MOST_MISFIT * total:
        doubt(
            f"the mesh gives the total of the heat term '{name}' only to about "
            f"{misfit / total:.0%}; lower its length_scale, or put a patch's edge on a sharp one",
            Premise.FLUX,
            size=misfit / total,
        )
