"""The worst stacks of an imported mesh, from a line along the normal of every bonded facet."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.doubts import Premise, doubt
from fem_coat.failure.body import LoadedBody, ordered
from fem_coat.failure.bond_lines import BondLines, Layering, bond_lines, layerings
from fem_coat.failure.columns import Site, search_times
from fem_coat.failure.rays import shapes_at
from fem_coat.failure.screening import DEBONDS, Columns, LayerLines, edge_doubts
from fem_coat.failure.stack import TERMS, Stack
from fem_coat.geometry.mortar import covered_facets
from fem_coat.geometry.topology import row_numbers
from fem_coat.stress.materials import IN_PLANE, stress_rotation

_SAMPLED = legendre.leggauss(3)[0]  # in each cell, whose stress along a line is taken as a parabola
_GAUSS, _GAUSS_WEIGHTS = legendre.leggauss(TERMS // 2 + 2)
_PARABOLA = np.linalg.solve(np.vander(_SAMPLED).T, np.vander(_GAUSS, 3).T)  # to the Gauss points
_WIDE = 4  # a layer is at least this many times as wide as it is thick
_DEEP = 10  # times its layers' thickness: a wedge that is thinner is part of an edge
_BACKED = 0.8  # of a stack's stiffness: a layer that has this much needs nothing behind its tie
_LIKE_THICKNESS, _LIKE_SHARE = 1.2, 1.5  # ratios within which two stacks are alike
_NO_SHARE = 0.02  # of a stack's stiffness: beneath a layer with less, the rest is as if rigid
_CURVED = 1e-4  # curvature times the thinnest layer's thickness: less is flat
_RIVAL = 0.5  # of the greatest bound: what curvature and the like may make up for
_ON_THIN = 10  # a stack may raise an energy by up to this many times the layer's share of it
_TIE = 0.99  # of a bound: a line that is solved already stands for one that is this little worse
_MISSED = 0.05  # of a layer's stress: a place that is dropped may exceed those judged by this
_LEAST_ROOM = 0.4  # of what a crack needs: a part with less on its mounting is a block
_HARMLESS = 0.25  # of a bond's toughness: less stored energy cannot drive a debond
_LINES_AT_ONCE = 4096


class MeshColumns(Columns):
    """The lines of one bond that meet the same regions."""

    def __init__(self, body: LoadedBody, lines: BondLines, layering: Layering) -> None:
        self.body, self._lines, self._layering = body, lines, layering
        self.regions, self.faces = layering.regions, layering.faces
        self.axes, self.curvature = lines.axes[layering.lines], lines.curvature[layering.lines]
        self.thickness = np.einsum("lkj,lj->lk", np.diff(self.faces, axis=1), self.axes[:, 2])
        solution = body.solution
        stated = dict(solution.mesh.coats)  # a long mitre in a groove swells the cells beside it
        self.thickness = self.thickness.clip(1e-12, [stated.get(x, np.inf) for x in self.regions])
        self._solids = [solution.layers[region].solid for region in self.regions]
        self._stiffness = np.array([solid.stiffness for solid in self._solids])
        stiffness = self.thickness * np.trace(self._stiffness, axis1=1, axis2=2)
        self.shares = stiffness / stiffness.sum(axis=1, keepdims=True)
        self.held_faces = np.zeros((len(self.faces), 2, 3), dtype=bool)
        if solution.holds:
            held = solution.holds.nodes[solution.mesh.facet_nodes(layering.ends.ravel())]
            self.held_faces = _held_along(held.all(axis=1).reshape(-1, 2, 3), self.axes)

    @cached_property
    def room(self) -> Floats:
        """A line that cuts across a corner meets little of the substrate, but that is no foil."""
        substrate = np.median(self.thickness, axis=0).argmax()
        depth = np.where(self._layering.tapers[:, substrate], self.thickness[:, substrate], np.inf)
        layers = np.delete(self.thickness, substrate, axis=1).sum(axis=1).clip(1e-12)
        return np.minimum(super().room, (depth / (_DEEP * layers))[:, None])

    def is_stack(self) -> Mask:
        """Whether each line crosses a layer at its bond, and has the substrate in it."""
        ends, beside = self._layering.ends, slice(self._layering.bond, self._layering.bond + 2)
        thinner = self.thickness[:, beside].min(axis=1)
        # A line that starts in a corner may run along the layer on the next wall.
        width = self.from_edge[:, beside].min(axis=1).clip(max=self._lines.width / _WIDE**2)
        tied = np.isin(ends, covered_facets(self.body.solution.mesh))
        cut_short = (tied & (self.shares[:, [0, -1]] < _BACKED)).any(axis=1)
        return (thinner <= _WIDE * width) & ~cut_short

    def screened(self) -> list[int]:
        """The layers whose stress drives a crack: the brittle ones, and all but the substrate."""
        substrate = np.bincount(self.thickness.argmax(axis=1), minlength=len(self.regions))
        return [
            layer
            for layer, region in enumerate(self.regions)
            if self.body.is_brittle(region) or substrate[layer] < len(self.faces)
        ]

    def kinds(self) -> Indices:
        """A number for each line, shared by those whose stacks are alike."""
        curvatures = np.linalg.eigvalsh(self.curvature)
        bends = np.abs(curvatures) * self.thickness.min(axis=1)[:, None]
        layers = self.screened()
        marks = [
            np.log(self.thickness[:, layers] / np.median(self.thickness[:, layers], axis=0))
            / math.log(_LIKE_THICKNESS),
            np.log(self.shares.clip(_NO_SHARE)) / math.log(_LIKE_SHARE),
            np.log10(np.sort(bends).clip(_CURVED)),
            np.sign(curvatures) * (bends > _CURVED),
            self.held_faces.reshape(-1, 6),
        ]
        marks += [
            4 * self._in_own_axes(layer, slice(None))[:, 2] ** 2
            for layer, solid in enumerate(self._solids)
            if not solid.is_isotropic
        ]
        return row_numbers(np.rint(np.hstack(marks)).astype(int))

    def _in_own_axes(self, layer: int, lines: Indices | slice) -> Floats:
        """These lines' axes, as seen from those of a layer's material."""
        if (axes_at := self._solids[layer].axes_at) is None:
            return self.axes[lines]
        middles = self.faces[lines, layer : layer + 2].mean(axis=1)
        return self.axes[lines] @ axes_at(middles).swapaxes(1, 2)

    def read(self, nodal: Floats, lines: Indices, layers: Sequence[int], count: int) -> Floats:
        runs = np.array_split(lines, len(lines) // _LINES_AT_ONCE + 1)
        flat = nodal.reshape(len(nodal), -1)
        found = np.vstack([self._projection(run, layers, count) @ flat for run in runs])
        return found.reshape(len(lines), len(layers), count, *nodal.shape[1:])

    def _projection(self, lines: Indices, layers: Sequence[int], count: int) -> sparse.csr_array:
        mesh, own = self.body.solution.recovery.mesh, self._layering
        first, beyond = (each[lines][:, layers].ravel() for each in (own.first, own.beyond))
        piece = np.arange(len(first)).repeat(beyond - first)  # a layer of a line
        crossed = np.arange(len(piece)) + (beyond - np.cumsum(beyond - first))[piece]
        line, cell, span, _ = (each[crossed] for each in self._lines.crossings)
        low, high = self._lines.crossings.span[first, 0], self._lines.crossings.span[beyond - 1, 1]
        depth = span @ np.array([1 - _GAUSS, 1 + _GAUSS]) / 2
        whole = (high - low)[piece, None] + 1e-300
        terms = legendre.legvander(2 * (depth - low[piece, None]) / whole - 1, count - 1)
        terms *= (_GAUSS_WEIGHTS * np.diff(span) / whole)[..., None] * (np.arange(count) + 0.5)
        sampled = span @ np.array([1 - _SAMPLED, 1 + _SAMPLED]) / 2
        points = self._lines.point(line.repeat(len(_SAMPLED)), sampled.ravel())
        shapes = shapes_at(mesh, cell.repeat(len(_SAMPLED)), points).reshape(*sampled.shape, -1)
        weights, rows, nodes = np.broadcast_arrays(
            (_PARABOLA @ terms).swapaxes(1, 2) @ shapes,
            (count * piece[:, None] + np.arange(count))[..., None],
            mesh.cells[cell, None],
        )
        shape = count * len(first), len(mesh.points)
        return sparse.csr_array((weights.ravel(), (rows.ravel(), nodes.ravel())), shape)

    def stress_modes(self, lines: Indices, layers: Sequence[int], count: int) -> Floats:
        stress = self.read(self.body.stress_modes.stress, lines, layers, count)
        return stress_rotation(self.axes[lines])[:, None, None, IN_PLANE] @ stress

    def site(self, line: int, judged: Mask) -> Site:
        lines, holds, axes = np.array([line]), self.body.solution.holds, self.axes[line]
        own = np.vstack([self._in_own_axes(layer, lines) for layer in range(len(self.regions))])
        rotation, (values, directions) = stress_rotation(own), np.linalg.eigh(self.curvature[line])
        greater = int(np.abs(values).argmax())
        site = Site(
            Stack.of(self.thickness[line], rotation @ self._stiffness @ rotation.swapaxes(1, 2)),
            self.regions,
            self.profiles(self.stress_modes(lines, range(len(self.regions)), TERMS), slice(None)),
            curvatures=(float(values[greater]), float(values[1 - greater])),
            curved_along=math.atan2(directions[1, greater], directions[0, greater]) % math.pi,
            curved_bond=self._layering.bond,
            held_faces=self.held_faces[line],
            held_layers=holds and _held_along(holds.regions[list(self.regions)], axes),
            judged=judged[lines],
            middles=(self.faces[line, 1:] + self.faces[line, :-1]) / 2,
        )
        return self.balanced(site, lines)

    def check_mounting(self, is_stack: Mask, judged: Mask) -> None:
        """Raise a doubt where a part is held by its coating, and is too deep there to be a layer.

        That debond has no steady state. It is harmless if the part stores too little energy.
        """
        body, bond, held = self.body, self._layering.bond, np.asarray(self.held_faces.all(axis=2))
        part = body.bond(ordered(*self.regions[bond : bond + 2]))
        toughness = part.given.get("toughness")
        for side, free in ((0, bond + 1), (1, bond)):
            lines = np.flatnonzero(is_stack & held[:, side] & ~held[:, 1 - side])
            is_layer = judged[lines, free] & (self.room[lines, free] > _LEAST_ROOM)
            if not toughness or not len(lines) or is_layer.any():
                continue
            modes = self.stress_modes(lines, range(len(self.regions)), TERMS)
            squares = (self.profiles(modes, np.array(search_times(body.solution))) ** 2).sum(axis=4)
            softness = self.thickness[lines] / [2 * x.youngs_modulus for x in self._solids]
            stored = np.einsum("ltkn,lk,n->lt", squares, softness, 0.5 / (np.arange(TERMS) + 0.5))
            if stored.max() * body.factors.get("fracture", 1.0) ** 2 > _HARMLESS * toughness:
                doubt(
                    f"a support holds '{body.layers[self.regions[free]].name}' through its "
                    f"coating, where it is no thin layer, so the debond of '{part.name}' is not "
                    "solved there. Leave that face bare, or judge the bond by its strength, with "
                    "no toughness",
                    Premise.FRACTURE,
                    where=(part.name,),
                    figures=DEBONDS,
                )


class _Bound(NamedTuple):
    """A cheap measure of one way to crack in one layer, on each of some lines."""

    group: int
    layer: int
    values: Floats  # (lines,)


def mesh_sites(body: LoadedBody) -> list[Site]:
    """For each layer and each way to crack, the worst line of every kind that may govern."""
    groups = [
        MeshColumns(body, lines, layering)
        for lines in bond_lines(body.solution)
        for layering in layerings(body.solution.mesh, lines)
    ]
    stacks = [each.is_stack() for each in groups]
    roomiest = np.zeros(len(body.layers))
    for each, is_stack in zip(groups, stacks, strict=True):
        np.maximum.at(roomiest, list(each.regions), each.room[is_stack].max(axis=0, initial=0))
    judged = [each.judged(roomiest[list(each.regions)].tolist()) for each in groups]
    bounds: dict[tuple[int, int], list[_Bound]] = {}
    seen, missed = np.zeros((2, len(body.layers)))  # each region's greatest stress
    layers: dict[int, list[LayerLines]] = {}  # by region
    for group, (each, is_stack) in enumerate(zip(groups, stacks, strict=True)):
        for layer in each.screened():
            region, counted = each.regions[layer], judged[group][:, layer]
            greatest, measures = _measures(each, layer)
            stress = greatest[:2].max(axis=0)
            middles = each.faces[is_stack, layer : layer + 2].mean(axis=1)
            own = LayerLines(middles, greatest.T[is_stack], counted[is_stack])
            layers.setdefault(region, []).append(own)
            seen[region] = stress[counted & is_stack].max(initial=seen[region])
            missed[region] = stress[counted & ~is_stack].max(initial=missed[region])
            for way, values in enumerate(measures * (counted & is_stack) * each.trust):
                bounds.setdefault((region, way), []).append(_Bound(group, layer, values))
    chosen: list[list[int]] = [[] for _ in groups]
    kinds = [each.kinds() for each in groups]
    for rivals in bounds.values():
        greatest = max(each.values.max() for each in rivals)
        for group, layer, values in rivals:
            reach = values * (1 + _ON_THIN * groups[group].shares[:, layer])
            _choose(values, kinds[group], reach > _RIVAL * greatest, chosen[group])
    for lines, is_stack, counted in zip(chosen, stacks, judged, strict=True):
        # Even a bond that nothing loads, or that is far from the worst, has a stack.
        if not lines and is_stack.any():
            lines.append(int((is_stack * (1 + counted.sum(axis=1))).argmax()))
    _check_missed(body, seen, missed)
    sites = [groups[i].site(line, judged[i]) for i, lines in enumerate(chosen) for line in lines]
    joined = {i: LayerLines(*map(np.concatenate, zip(*x, strict=True))) for i, x in layers.items()}
    body.doubts += edge_doubts(body, sites, joined)
    for each, is_stack, counted in zip(groups, stacks, judged, strict=True):
        each.check_mounting(is_stack, counted)
    return sites


def _measures(columns: MeshColumns, layer: int) -> tuple[Floats, Floats]:
    """A layer's greatest `extremes` (3, lines), and (ways, lines) what its cracks grow with."""
    lines, height = np.arange(len(columns.faces)), columns.thickness[:, layer]
    greatest, swing = np.empty((3, len(lines))), np.empty(len(lines))
    for run, stress in columns.extremes(layer, columns.stress_modes(lines, [layer], 2)[:, 0]):
        greatest[:, run] = stress.max(axis=2)
        swing[run] = np.ptp(stress[0] ** 2 - stress[1] ** 2, axis=1)
    buckling = greatest[1] / height**2
    return greatest, np.array([*(height * greatest**2), height * swing, buckling])


def _choose(values: Floats, kinds: Indices, may_govern: Mask, chosen: list[int]) -> None:
    """Add the line on which `values` are greatest, of each kind in which one `may_govern`."""
    for kind in np.unique(kinds[may_govern]):
        own = np.where(kinds == kind, values, 0.0)
        if own[chosen].max(initial=0) < _TIE * own.max():
            chosen.append(int(own.argmax()))


def _check_missed(body: LoadedBody, seen: Floats, missed: Floats) -> None:
    """Raise a doubt where a layer is most stressed at a place that is no stack."""
    for region in np.flatnonzero((seen > 0) & (missed > (1 + _MISSED) * seen)).tolist():
        name, share = body.layers[region].name, float(seen[region] / missed[region])
        doubt(
            f"where '{name}' is most stressed, it is no thin layer or its substrate lies beyond a "
            f"tie, so its cracks and debonds are judged at only {share:.0%} of that stress. Model "
            "that place as a panel",
            Premise.FRACTURE,
            size=1 / share - 1,
            where=(name,),
        )


def _held_along(held: Mask, axes: Floats) -> Mask:
    """One of a line's axes is held if it lies mostly along those of the mesh that are."""
    return held @ axes.swapaxes(-1, -2) ** 2 > 0.5
