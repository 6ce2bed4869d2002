"""What is shown of a result, and the surfaces and words that show it. Needs no OpenGL."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
import pyvista

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError, some, suggest
from fem_coat.records import RunRecord
from fem_coat.views.scene.body import drawn_body, layer_labels
from fem_coat.views.scene.grid import fields_of, nearest_frame, new_grid
from fem_coat.views.scene.marks import DrawnMark, cut_mark, drawn_marks
from fem_coat.views.scene.quantities import QUANTITIES, FieldQuantity
from fem_coat.views.text.wording import label, listed_names, number, round_down, time_unit

VALUES, LAYER = "values", "layer"  # the arrays of a surface
_MOVE_TO_SIZE = 0.08  # the greatest displacement as drawn, over the body's size

_PEELED = 0.3  # of the outermost coating's length
_THIN = 0.35  # of the thickest region's thickness
_ONE_SIDE = 0.3  # of a coating's whole area, which has two sides and a rim


class Display:
    """Change `field`, `index`, `hidden`, `cut`, `cut_at`, `deformed` or `peeled`; ask again."""

    def __init__(
        self,
        result: RunRecord,
        field: str | None = None,
        time: float | str | None = None,
        cut: str | None = None,
        deformed: bool = False,
        hide: Sequence[str] = (),
        back: bool = False,
    ) -> None:
        self.name = str(result.summary.get("name", ""))
        self.fields = fields_of(result)
        self.body = drawn_body(self.fields, is_panel=result.profile is not None)
        self._frame = lru_cache(maxsize=2)(self.fields.frame)
        self.choices = [name for name, each in QUANTITIES.items() if each.array in self._frame(0)]
        self.can_deform = "displacement" in self.choices and self.fields.cell_type != "line3"
        only_stress = "von_mises" in self.choices and not result.summary.get("analysis")
        if not isinstance(field, str | None):
            raise InputError("needs a name", key="field", fix=suggest("", self.choices))
        self.field = field or ("von_mises" if only_stress else "temperature")
        self.hidden = set(listed_names(hide, "hide"))
        self.cut, self.cut_at, self.deformed = cut, 0.5, deformed
        self.back = back
        self.is_still = False  # so that its colours and its framing serve one frame alone
        self._check()
        chosen = None if time is None else nearest_frame(self.fields.times, time)
        self._extremes = self._find_extremes()
        self.index = self._worst_frame() if chosen is None else chosen
        self._layers = [self._layer_grid(layer) for layer in range(len(self.fields.layer_names))]
        regions = self._layers if self.body.stretch is None else []
        self.coatings = peeled_shares([_skin_of(grid) for grid, _ in regions])
        self.peeled = True

    @property
    def quantity(self) -> FieldQuantity:
        return QUANTITIES[self.field]

    @property
    def towards_eye(self) -> Floats:
        return np.array([0.55, -1.0, 0.55]) * (-1 if self.back else 1)

    @property
    def colour_range(self) -> tuple[float, float]:
        """Over what a still shows. Otherwise over all frames and layers, to keep its meaning."""
        if self.is_still and (shown := self.surfaces()):
            values, index = np.concatenate([skin[VALUES] for skin in shown.values()]), self.index
        else:
            values, index = self._extremes[self.field], self._worst_frame()
        low, high = float(values.min()), float(values.max())
        return self.quantity.colour_range(low, high, self._frame(index))

    @property
    def magnification(self) -> float:
        """The factor on displacements in the deformed shape."""
        greatest = self._extremes["displacement"].max() / 1e3
        size = np.ptp(self.body.points, axis=0).max()
        # The floor keeps round-off from being drawn as a shape.
        return round_down(max(_MOVE_TO_SIZE * size / max(greatest, 1e-7 * size), 1))

    def hold_worst_frame(self) -> None:
        """For a still: go to the field's greatest value, and fit the colours to that frame."""
        self.index, self.is_still = self._worst_frame(), True

    def surfaces(self) -> dict[str, Any]:
        """Each shown layer's skin, with `VALUES`. Filters join points, so layers go one by one."""
        frame = self._frame(self.index)
        values, surfaces = self.quantity.of(frame), {}
        moves, peels = self._moves(), self._peels()
        for layer, name in enumerate(self.fields.layer_names):
            if name in self.hidden:
                continue
            grid, source = self._layers[layer]
            grid.point_data[VALUES], grid.point_data["move"] = values[source], moves[source]
            skin = self._cut_skin(grid)
            if layer in peels and skin.n_cells:
                skin = skin.clip(peels[layer][0], origin=peels[layer][1])
            if skin.n_cells:
                skin = surfaces[name] = skin.triangulate()
                skin.points = skin.points + skin.point_data["move"]
                skin.cell_data[LAYER] = np.full(skin.n_cells, layer)
        return surfaces

    def marks(self) -> list[DrawnMark]:
        """Those that a cut leaves, where the deformed shape puts them."""
        marks = drawn_marks(self.fields, self.body, self._moves())
        if not self.cut:
            return marks
        normal, origin = self._cut_plane(self.cut)
        origin = origin + 1e-4 * normal * np.ptp(self.body.points, axis=0)  # keeps those on the cut
        left = [
            cut_mark(mark, (still.spots - origin) @ normal, (still.segments - origin) @ normal)
            for mark, still in zip(marks, drawn_marks(self.fields, self.body), strict=True)
        ]
        return [mark for mark in left if mark]

    def heading(self) -> str:
        times, quantity = self.fields.times, self.quantity
        size, unit = time_unit(times[-1])
        when = f" at {number(times[self.index] / size)} {unit}" if len(times) > 1 else ""
        ends = self._extremes[self.field][self.index]
        digits = next((n for n in (4, 5, 6) if number(ends[0], n) != number(ends[1], n)), 4)
        low, high = (number(value, digits) for value in ends)
        if self.field == "buckling_mode":  # it has neither a time nor a size
            return f"{label(self.name, 50)}\n{quantity.title}: displacement over the greatest"
        return (
            f"{label(self.name, 50)}\n"
            f"{quantity.title}{when}: {low} to {high} {quantity.unit} over the whole body"
        )

    def notes(self) -> list[str]:
        """Each way in which the picture departs from the true shape."""
        notes = [self.body.note]
        if self.back:
            notes[0] += "; seen from the back"
        if self.deformed and self.field == "buckling_mode":
            notes.append("The shape of the mode, at an arbitrary size")
        elif self.deformed:
            notes.append(f"Deformed shape, displacements ×{self.magnification:g}")
        if self.cut and self.fields.cell_type != "line3":
            place = self._cut_position("xy".index(self.cut))
            notes.append(f"Cut at {self.cut} = {number(place * 1e3)} mm")
        names = self.fields.layer_names
        if peeled := [names[layer] for layer in sorted(self._peels())]:
            notes.append(f"Peeled back at one end: {_listed(peeled)}")
        if self.hidden:
            notes.append(f"Left out: {_listed([name for name in names if name in self.hidden])}")
        return notes

    def layer_labels(self) -> list[str]:
        return layer_labels(self.fields, self.body)

    def _moves(self) -> Floats:
        """Of the stored points, as they are drawn."""
        if not self.deformed:
            return np.zeros_like(self.fields.points)
        frame = self._frame(self.index)
        if self.field == "buckling_mode":
            return _MOVE_TO_SIZE * np.ptp(self.body.points, axis=0).max() * frame["buckling_mode"]
        return self.magnification * frame["displacement"]

    def _peels(self) -> dict[int, tuple[Floats, Floats]]:
        """For each coating, the normal and a point of the plane beyond which it is left out."""
        shown = {at for at, name in enumerate(self.fields.layer_names) if name not in self.hidden}
        coatings = shown & self.coatings.keys()
        if not self.peeled or not coatings or coatings == shown:
            return {}
        # They come off at the end that is far from their greatest value, which must stay in view.
        nodes = np.concatenate([self._layers[layer][1] for layer in sorted(coatings)])
        values = self.quantity.of(self._frame(self.index if self.is_still else self._worst_frame()))
        peak = self.body.points[nodes[self._severity(values[nodes]).argmax()]]
        planes = {}
        for layer in coatings:
            low, high = np.reshape(self._layers[layer][0].bounds, (3, 2)).T
            sizes = high - low
            if self.cut:  # or the peeled end might be the one that is cut away
                sizes["xy".index(self.cut)] = 0
            along = np.eye(3)[np.argmax(sizes > 0.9 * sizes.max())]
            normal = along if (peak - (low + high) / 2) @ along < 0 else -along
            planes[layer] = normal, (low + high) / 2 + (0.5 - self.coatings[layer]) * sizes * normal
        return planes

    def _check(self) -> None:
        names = self.fields.layer_names
        if self.field not in self.choices:
            needs_stress = self.field in QUANTITIES
            fix = "add `stress` to the case" if needs_stress else suggest(self.field, self.choices)
            if self.field == "buckling_mode":
                fix = (
                    "only a `3d` run with `stress` has one, and only if it finds a buckling factor"
                )
            raise InputError(f"this result has no '{self.field}'", key="field", fix=fix)
        for name in sorted(self.hidden - set(names)):
            raise InputError(f"there is no layer '{name}'", key="hide", fix=suggest(name, names))
        if self.hidden == set(names):
            raise InputError("this hides every layer", key="hide", fix="leave one to look at")
        if self.cut not in (None, "x", "y"):
            raise InputError(f"cannot cut across '{self.cut}'", key="cut", fix="choose x or y")
        if self.deformed and not self.can_deform:
            fix = "run the case with `stress` and `model: 3d`"
            raise InputError("this result has no deformed shape", key="deformed", fix=fix)

    def _find_extremes(self) -> dict[str, Any]:
        """For each field, the least and greatest value of each frame."""
        extremes = {name: np.empty((len(self.fields.times), 2)) for name in self.choices}
        for index in range(len(self.fields.times)):
            for name in self.choices:
                values = QUANTITIES[name].of(self._frame(index))
                extremes[name][index] = values.min(), values.max()
        return extremes

    def _worst_frame(self) -> int:
        return int(self._severity(self._extremes[self.field]).max(axis=1).argmax())

    def _severity(self, values: Floats) -> Floats:
        either_sign = self.quantity.signed and self.field != "max_principal"
        return np.abs(values) if either_sign else values

    def _layer_grid(self, layer: int) -> tuple[Any, Any]:
        cells = self.body.cells[self.fields.cell_layer == layer]
        nodes, local = np.unique(cells, return_inverse=True)
        grid = new_grid(self.body.points[nodes], self.body.cell_type, local.reshape(cells.shape))
        return grid, self.body.source[nodes]

    def _cut_position(self, axis: int) -> float:
        along = self.body.points[:, axis]
        # A plane that lies exactly on the faces of cells would cut none of them.
        return float(along.min() + np.ptp(along) * (np.clip(self.cut_at, 0.001, 0.999) + 1e-6))

    def _cut_plane(self, cut: str) -> tuple[Floats, Floats]:
        """Its normal, which points at the half that is removed, and a point on it."""
        axis = "xy".index(cut)
        along = np.eye(3)[axis]
        return along * np.sign(self.towards_eye[axis]), along * self._cut_position(axis)

    def _cut_skin(self, grid: Any) -> Any:
        skin = _skin_of(grid)
        if not self.cut:
            return skin
        normal, origin = self._cut_plane(self.cut)
        parts = [skin.clip(normal, origin=origin), grid.slice(normal, origin=origin)]
        return joined([part for part in parts if part.n_cells])


def _skin_of(grid: pyvista.UnstructuredGrid) -> Any:
    return grid.extract_surface(pass_pointid=False, pass_cellid=False, algorithm="dataset_surface")


def _listed(names: list[str]) -> str:
    return some((label(name, 20) for name in names), 3)


def joined(surfaces: Sequence[Any]) -> Any:
    """One surface, in which points that coincide keep their own values."""
    if len(surfaces) < 2:
        return surfaces[0] if surfaces else pyvista.PolyData()
    return surfaces[0].append_polydata(*surfaces[1:])


def peeled_shares(skins: Sequence[Any]) -> dict[int, float]:
    """The share to peel, by index into `skins`, which are the regions' closed surfaces.

    A coating is thin, with one side on other regions and one side open. It is known by its shape,
    since a mesh file does not say. Those beneath it lose less, so that each shows as a step.
    """
    if len(skins) < 2:
        return {}
    skins = [skin.triangulate() for skin in skins]
    thickness = np.array([2 * skin.volume / skin.area for skin in skins])
    places = np.unique(np.vstack([skin.points for skin in skins]), axis=0, return_inverse=True)[1]
    nodes = np.split(places.ravel(), np.cumsum([skin.n_points for skin in skins])[:-1])
    left, rounds = set(range(len(skins))), []
    while True:
        owners = np.bincount(np.concatenate([np.unique(nodes[each]) for each in left]))
        outermost = [
            each
            for each in left
            if thickness[each] < _THIN * thickness.max()
            and _ONE_SIDE < _covered(skins[each], owners[nodes[each]]) < 1 - _ONE_SIDE
        ]
        if not outermost:
            break
        rounds.append(outermost)
        left -= set(outermost)
    return {
        each: _PEELED * (1 - depth / len(rounds))
        for depth, regions in enumerate(rounds)
        for each in regions
    }


def _covered(skin: Any, owners: Indices) -> float:
    """The share of its area that lies on other regions, given how many regions have each point."""
    areas = skin.compute_cell_sizes(length=False, volume=False)["Area"]
    return float(areas[(owners[skin.regular_faces] > 1).all(axis=1)].sum() / areas.sum())
