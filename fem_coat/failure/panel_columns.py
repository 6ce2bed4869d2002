"""The worst places of a 3-D panel, whose stack is the same everywhere."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.failure.body import LoadedBody, with_setting
from fem_coat.failure.columns import Site, centre_site, search_times
from fem_coat.failure.modes import FRACTURE_MODES
from fem_coat.failure.screening import Columns, LayerLines, edge_doubts
from fem_coat.failure.stack import TERMS, projection
from fem_coat.stress.materials import IN_PLANE

_SEARCHED = np.arange(4) * np.pi / 4  # directions enough to find the worst place


class PanelColumns(Columns):
    """The lines through a panel at its cells' corners and centres."""

    def __init__(self, body: LoadedBody) -> None:
        solution = body.solution
        mesh, line, grid = solution.recovery.mesh, solution.profile, solution.mesh.outline
        assert grid and line and mesh.element.facet
        thickness, self._projection = projection(-line.z, line.layer)
        numbers = np.arange(len(mesh.cells)).reshape(-1, len(grid.z) - 1)
        column, at = np.arange(len(numbers)), np.full((len(numbers), 2), 0.5)
        corners = solution.mesh.cells[numbers[:, 0], :4]
        owner, corner = np.divmod(np.unique(corners, return_index=True)[1], 4)
        column, at = np.append(column, owner), np.vstack([at, mesh.element.doflocs[corner, :2]])
        kinds, kind = np.unique(at, axis=0, return_inverse=True)
        levels = [np.array([[x] * 3, [y] * 3, [0, 0.5, 1]]) for x, y in kinds]
        shapes = np.array([mesh.element.values(each) for each in levels])[kind.ravel()]
        nodes = mesh.cells[numbers[column].repeat(3, axis=1)]  # (lines, points, nodes of a cell)
        weights = np.tile(shapes, (1, numbers.shape[1], 1))
        starts = np.arange(0, nodes.size + 1, nodes.shape[2])
        shape = len(starts) - 1, len(mesh.points)
        self._to_points = sparse.csr_array((weights.ravel(), nodes.flatten(), starts), shape)
        self._to_points.eliminate_zeros()

        self.body, self.regions = body, tuple(range(len(thickness)))
        self.thickness = np.tile(thickness, (len(column), 1))
        self.faces = np.empty((len(column), len(thickness) + 1, 3))
        self.faces[..., :2] = shapes[:, :1] @ mesh.points[nodes[:, 0], :2]
        self.faces[..., 2] = grid.z[-1] - np.cumsum([0, *thickness])
        self.held_faces = np.zeros((len(column), 2, 3), dtype=bool)
        if solution.holds:
            sides = len(mesh.element.sides)
            ends = numbers[column][:, [-1, 0]] * sides + [sides - 1, sides - 2]
            held = solution.holds.nodes[solution.mesh.facet_nodes(ends.ravel().astype(int))].all(
                axis=1
            )
            self.held_faces = held.reshape(-1, 2, 3)

    def read(self, nodal: Floats, lines: Indices, layers: Sequence[int], count: int) -> Floats:
        matrix = self._projection[list(layers), :count]
        own = np.flatnonzero(matrix.any(axis=(0, 1)))
        rows = (matrix.shape[2] * lines[:, None] + own).ravel()
        values = self._to_points[rows] @ nodal.reshape(len(nodal), -1)
        found = matrix[..., own].reshape(-1, len(own)) @ values.reshape(len(lines), len(own), -1)
        return found.reshape(len(lines), *matrix.shape[:2], *nodal.shape[1:])

    def stress_modes(self, lines: Indices, layers: Sequence[int], count: int) -> Floats:
        return self.read(self.body.stress_modes.stress[:, IN_PLANE], lines, layers, count)


def panel_sites(body: LoadedBody) -> Iterator[Site]:
    """The centre and the places where each mode is worst, for each way that the faces are held."""
    centre, columns = centre_site(body.solution), PanelColumns(body)
    modes = columns.stress_modes(np.arange(len(columns.faces)), columns.regions, TERMS)
    judged = columns.judged(columns.room.max(axis=0).tolist())
    times = np.array(sorted({*search_times(body.solution), *_peak_times(columns, modes, judged)}))
    layers = {
        layer: LayerLines(columns.faces[:, layer], _greatest(columns, layer, modes), own)
        for layer, own in enumerate(judged.T)
        if not own.all() and (layer != body.substrate(centre) or body.is_brittle(layer))
    }
    body.doubts += edge_doubts(body, [centre], layers)
    middle = np.linalg.norm(columns.faces[:, 0] - _middle(columns), axis=1).argmin(keepdims=True)
    centre = columns.balanced(centre, middle)
    for held in np.unique(columns.held_faces[judged.any(axis=1)], axis=0):
        lines = np.flatnonzero((columns.held_faces == held).all(axis=(1, 2)) & judged.any(axis=1))
        site = replace(centre, held_faces=held, judged=judged[lines])
        sampled = replace(site, profile=columns.profiles(modes[lines], times))
        sampled = columns.balanced(sampled, lines)
        worst = lines[_worst_places(body, sampled, columns.trust[lines])]
        whole = replace(site, profile=columns.profiles(modes[worst], slice(None)))
        profile, kept = columns.balanced(whole, worst).profile, judged[worst]
        if (held == centre.held_faces).all():
            profile, kept = (
                np.concatenate([centre.profile, profile]),
                np.vstack([judged[middle], kept]),
            )
        yield replace(site, profile=profile, judged=kept)


def _greatest(columns: Columns, layer: int, modes: Floats) -> Floats:
    """A layer's `extremes` at their greatest over time, as (lines, 3)."""
    return np.vstack([each.max(axis=2).T for _, each in columns.extremes(layer, modes[:, layer])])


def _middle(columns: Columns) -> Floats:
    return (columns.faces[:, 0].min(axis=0) + columns.faces[:, 0].max(axis=0)) / 2


def _peak_times(columns: Columns, modes: Floats, judged: Mask) -> Iterator[int]:
    """When each layer's mean stresses are greatest, of all the times and all the lines."""
    for layer, own in enumerate(judged.T):
        greatest = [each.max(axis=1) for _, each in columns.extremes(layer, modes[own, layer])]
        yield from np.max(greatest, axis=0).argmax(axis=1).tolist()


def _worst_places(body: LoadedBody, site: Site, trust: Floats) -> list[int]:
    """Of a site that holds many, the place at which each measure of each mode is greatest."""
    site = with_setting(body, site)
    worst, samples = set(), site.profile.reshape(-1, *site.profile.shape[2:])
    for mode in FRACTURE_MODES:
        for level in mode.levels(body, site):
            counted = trust * site.judged_at(mode.kind, level)
            for measure in mode.measures(body, site, level, _SEARCHED).values():
                values = measure(site.stack, samples).reshape(len(trust), -1)
                worst.add(int((counted * values.max(axis=1)).argmax()))
    return sorted(worst)
