"""What is drawn over the body: its marks, the layers' names, the compass and the words."""

from typing import Any, NamedTuple

import numpy as np
import pyvista
from PIL import Image, ImageDraw
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkCommonDataModel import vtkStaticCellLocator

from fem_coat.arrays import Floats, Mask
from fem_coat.views.scene.canvas import Canvas, dashed, text_width
from fem_coat.views.scene.display import LAYER, Display
from fem_coat.views.scene.label_places import Box, LabelPlaces
from fem_coat.views.scene.marks import COLOURS, DrawnBearing, DrawnMark, drawn_bearings

# Shares of the body's size. A point on a curved or bent face misses the flat facets that are drawn.
_ON_THE_SKIN, _CLEARANCE = 2e-3, 1e-5

MARGIN, LINE = 16, 22  # pixels
BAR_WIDTH = 170  # of the column that holds the colour bar and the compass
_SIZE = 16  # of the type
_MOST_LABELS = 12  # of layers, and as many again of marks
_PIECE = 8  # the pixels of an outline that are judged in or out of sight together
_TRIED = 150  # places on a layer, for one that is in sight
_ARM = 52  # of the compass
_INK = "#222222"


class Sight:
    """Where points fall in a picture, and whether the body's `skin` hides them.

    The camera has parallel projection, and pixels count from the top left.
    """

    def __init__(self, skin: Any, camera: Any, size: tuple[int, int]) -> None:
        self.skin, self.size = skin, size
        self.axes: Any = pyvista.array_from_vtkmatrix(camera.GetViewTransformMatrix())[:3, :3]
        to_view = camera.GetCompositeProjectionTransformMatrix(size[0] / size[1], -1, 1)
        self._to_view: Any = pyvista.array_from_vtkmatrix(to_view)[:2]
        self._locator: Any = vtkStaticCellLocator()
        if skin.n_cells:
            self._locator.SetDataSet(skin)
            self._locator.BuildLocator()

    def pixels(self, points: Floats) -> Floats:
        view = points @ self._to_view[:, :3].T + self._to_view[:, 3]
        return np.asarray((view * (1, -1) + 1) / 2 * self.size)

    def sees(self, points: Floats, normals: Floats | float = 0.0) -> Mask:
        """Whether nothing lies between each of `points` (n, 3) and the eye.

        Outward `normals` keep a point on a film's face from being taken for one beneath it.
        """
        if not self.skin.n_cells:
            return np.ones(len(points), dtype=bool)
        size = self.skin.length
        points = points + _ON_THE_SKIN / 2 * size * normals
        return np.array([self._sees(point, size) for point in points], dtype=bool)

    def _sees(self, point: Floats, size: float) -> bool:
        squared: Any = reference(0.0)
        nearest, cell, part = [0.0] * 3, reference(0), reference(0)
        self._locator.FindClosestPoint(point, nearest, cell, part, squared)
        if squared.get() < (_ON_THE_SKIN * size) ** 2:
            point = np.array(nearest)
        start, end = (point + share * size * self.axes[2] for share in (_CLEARANCE, 2))
        hit = reference(0.0), [0.0] * 3, [0.0] * 3, part
        return not self._locator.IntersectWithLine(start, end, 1e-12, *hit)


class Callout(NamedTuple):
    words: str
    spot: Floats  # in pixels
    colour: str
    in_sight: bool
    radius: float = 3


def free_room(display: Display, size: tuple[int, int]) -> Box:
    """What the heading, the notes and the colour bar leave for the body."""
    lines = len(_wrapped(display.notes(), size)) + 1  # and one about the marks
    top = 92 if display.fields.marks.bearings else 70
    return MARGIN, top, size[0] - BAR_WIDTH, size[1] - LINE * lines - 12


class Overlay:
    """The sheet for one state of the display and the camera. Labels keep within `room`.

    While the camera is `moving`, marks and labels are left out, since they take long to place.
    """

    def __init__(self, display: Display, sight: Sight, room: Box, moving: bool = False) -> None:
        self._display, self._sight, self._canvas = display, sight, Canvas(sight.size)
        self.labels: list[tuple[str, Box]] = []
        self.remarks: list[str] = []
        self._any_dashed = False
        self._marked: list[Floats] = [np.empty((0, 2))]  # what the layers' dots keep clear of
        if not moving:
            self._annotate(room)
        bearings = drawn_bearings(display.fields, display.index)
        self._draw_compass(bearings)
        self._write(bearings)
        self.image = self._canvas.image()

    def _annotate(self, room: Box) -> None:
        marks = [self._draw_mark(mark) for mark in self._display.marks()]
        layers = self._layer_callouts()
        callouts = [*marks[:_MOST_LABELS], *layers[:_MOST_LABELS]]
        self._draw_callouts(callouts, room)
        for each in callouts + marks[_MOST_LABELS:]:
            self._canvas.dot(each.spot, each.radius, each.colour, each.in_sight)
        if self._any_dashed or not all(each.in_sight for each in callouts + marks):
            self.remarks.append("Dashed lines and open dots are out of sight")
        if unnamed := len(layers) + len(marks) - len(self.labels):
            self.remarks.append(f"No room for {unnamed} of the labels")

    def _draw_mark(self, mark: DrawnMark) -> Callout:
        sight, colour = self._sight, COLOURS[mark.kind]
        if len(mark.segments):
            pieces = self._pieces(mark.segments)
            seen, flat = sight.sees(pieces.mean(axis=1)), sight.pixels(pieces)
            self._canvas.lines(dashed(flat[~seen]), colour, 1.2)
            self._canvas.lines(flat[seen], colour, 2.5)
            self._any_dashed |= not seen.all()
            self._marked.append(flat[:, 0])
        seen = sight.sees(mark.spots, mark.normals)
        spot = sight.pixels(mark.spots[seen.argmax()])
        self._marked.append(spot[None])
        return Callout(mark.label, spot, colour, bool(seen.any()), 5.5 if mark.is_point else 3)

    def _pieces(self, segments: Floats) -> Floats:
        lengths = np.linalg.norm(np.diff(self._sight.pixels(segments), axis=1)[:, 0], axis=1)
        pieces = []
        for (start, end), length in zip(segments, lengths, strict=True):
            points = np.linspace(start, end, min(int(length / _PIECE), 50) + 2)
            pieces.append(np.stack([points[:-1], points[1:]], axis=1))
        return np.concatenate(pieces)

    def _layer_callouts(self) -> list[Callout]:
        display, sight, skin = self._display, self._sight, self._sight.skin
        labels, is_panel = display.layer_labels(), display.body.stretch is not None
        if not skin.n_cells or (len(labels) == 1 and not is_panel):
            return []
        corners = np.asarray(skin.points)[skin.regular_faces]
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        areas = np.linalg.norm(normals, axis=1)
        # A panel shows all its layers at its sides.
        suitable = np.abs(normals[:, 2]) <= (0.5 if is_panel else 1) * areas
        found, shown = [], np.unique(skin.cell_data[LAYER])
        for rank, layer in enumerate(shown):
            own = np.flatnonzero(skin.cell_data[LAYER] == layer)
            own = own[suitable[own]] if suitable[own].any() else own
            reach = np.cumsum(np.abs(normals[own] @ sight.axes[2]))  # as large as they look
            tried = np.searchsorted(reach, (np.arange(_TRIED) + 0.5) / _TRIED * reach[-1])
            centres = corners[own[tried]].mean(axis=1)
            seen = sight.sees(centres)
            spots = sight.pixels(centres[seen] if seen.any() else centres)
            if display.fields.cell_type == "line3":  # at the left edge, beside which there is room
                spot = self._clearest(spots, 0.1)
            else:  # in steps along a panel's side, so that their leaders stay apart
                spot = self._clearest(
                    spots, (rank + 0.5) / max(len(shown), 5) if is_panel else None
                )
            found.append(Callout(labels[layer], spot, _INK, bool(seen.any())))
        return found

    def _clearest(self, spots: Floats, across: float | None) -> Floats:
        """One that is amid the others and off the marks, and about that share `across` them."""
        gaps = np.linalg.norm(spots[:, None] - np.vstack(self._marked), axis=2)
        is_clear = (gaps > 12).all(axis=1)
        spots = spots[is_clear] if is_clear.any() else spots
        if across is None:
            apart = np.linalg.norm(spots[:, None] - spots, axis=2)
            return np.asarray(spots[np.exp(-((apart / 80) ** 2)).sum(axis=1).argmax()])
        near = spots[np.argsort(np.abs(spots[:, 0] - np.quantile(spots[:, 0], across)))[:12]]
        return np.asarray(near[np.linalg.norm(near - near.mean(axis=0), axis=1).argmin()])

    def _draw_callouts(self, callouts: list[Callout], room: Box) -> None:
        spots = np.reshape([each.spot for each in callouts], (-1, 2))
        places, placed = LabelPlaces(room, self._silhouette(), spots), []
        for each in callouts:
            words = each.words + ("" if each.in_sight else " (out of sight)")
            inside = (each.spot >= 0).all() and (each.spot < self._sight.size).all()
            if inside and (place := places.take(each.spot, text_width(words, _SIZE) + 8, LINE)):
                leader = np.array([[each.spot, place[1]]])
                self._canvas.lines(leader if each.in_sight else dashed(leader), each.colour, 1)
                placed.append((words, place[0], each.colour))
        for words, box, colour in placed:
            self._canvas.plate(box)
            self._canvas.write(words, box[0] + 4, box[1] + LINE / 2, _SIZE, colour)
            self.labels.append((words, box))

    def _silhouette(self) -> Mask:
        sight, image = self._sight, Image.new("1", self._sight.size)
        if sight.skin.n_cells:
            pen = ImageDraw.Draw(image)
            corners = sight.pixels(np.asarray(sight.skin.points))[sight.skin.regular_faces]
            for triangle in corners.reshape(-1, 6).clip(-1e4, 1e4).tolist():
                pen.polygon(triangle, 1)
        return np.asarray(image)

    def _draw_compass(self, bearings: list[DrawnBearing]) -> None:
        """The body's axes, and the ways to the Sun and the planet, dashed if they lead away."""
        canvas, (width, height) = self._canvas, self._sight.size
        centre = np.array([width - BAR_WIDTH / 2, height - BAR_WIDTH / 2 - 8])
        flat = self._sight.axes[:2].T * (1, -1)
        # z stands beside its axis, along which the Sun or the planet often lies.
        letters = centre + (0.62 * _ARM + 10) * flat + [(0, 0), (3, -2), (-9, 6)]
        for name, way, (x, y) in zip("xyz", flat, letters, strict=True):
            canvas.lines([centre, centre + 0.62 * _ARM * way], "#555555", 1.2, rim=False)
            canvas.write(name, x, y, 14, "#555555", "mm")
        ways = [(each, each.towards) for each in bearings if each.towards is not None]
        if not ways:
            return
        tips = np.array([centre + 1.2 * _ARM * towards @ flat for _, towards in ways])
        ends = np.vstack([tips, centre + 0.62 * _ARM * flat])
        drawn = np.vstack([letters, *np.linspace(centre, ends, 8)])
        if any(towards @ self._sight.axes[2] < 0 for _, towards in ways):
            self.remarks.append("A dashed arm points away from you")
        room = (width - BAR_WIDTH, height - BAR_WIDTH - 30, width, height)
        places = LabelPlaces(room, np.zeros((height, width), bool), drawn, 0)
        for (each, towards), tip in zip(ways, tips, strict=True):
            colour = "#777777" if each.eclipsed else COLOURS[each.kind]
            arm, leads_away = np.array([[centre, tip]]), towards @ self._sight.axes[2] < 0
            canvas.lines(dashed(arm) if leads_away else arm, colour, 2, rim=False)
            canvas.dot(tip, 7, colour, filled=not each.eclipsed)
            if place := places.take(tip, text_width(each.name, _SIZE), LINE):
                canvas.write(each.name, place[0][0], place[0][1] + LINE / 2, _SIZE, colour)

    def _write(self, bearings: list[DrawnBearing]) -> None:
        canvas, size = self._canvas, self._sight.size
        for row, line in enumerate(self._display.heading().split("\n")):
            canvas.write(line, MARGIN, 22 + 27 * row, 20)
        canvas.write(".  ".join(each.words for each in bearings), MARGIN, 76, _SIZE)
        lines = _wrapped(self._display.notes(), size) + _wrapped(self.remarks, size)
        for row, line in enumerate(reversed(lines)):
            canvas.write(line, MARGIN, size[1] - 16 - LINE * row, _SIZE, _INK)


def _wrapped(notes: list[str], size: tuple[int, int]) -> list[str]:
    """As many to a line as will fit."""
    lines: list[str] = []
    room = size[0] - BAR_WIDTH - MARGIN
    for note in notes:
        if lines and text_width(both := f"{lines[-1]} {note}.", _SIZE) < room:
            lines[-1] = both
        else:
            lines.append(f"{note}.")
    return lines
