"""The data of the report's 3-D view, which `turning.js` draws in the browser with plotly.js."""

import base64
import json
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

from fem_coat.arrays import Floats, Indices
from fem_coat.records import Fields, RunRecord
from fem_coat.views.plots.style import DIVERGING, PALETTE, SEQUENTIAL
from fem_coat.views.report.page import Picture, TurningView, packed
from fem_coat.views.scene.body import DrawnBody, drawn_body, layer_labels, layer_skin
from fem_coat.views.scene.marks import COLOURS, drawn_bearings, drawn_marks
from fem_coat.views.scene.quantities import QUANTITIES
from fem_coat.views.text.wording import duration, is_listed, number

_MOST_NODES = 60_000  # beyond this, only the cells' corners are sent
_MOST_VALUES = 1_200_000  # nodes × frames × fields, of one byte each
_LEVELS = 255
_LIFT = 0.004  # of the body's size: marks stand this far off the surface that they lie on
_LEADER = 0.22  # and their names this far, so that the body does not cut into them


def turning_view(result: RunRecord, names: list[str], still: Picture | None) -> TurningView:
    """A view of the fields `names`, in place of which `still` is printed."""
    fields = result.fields
    assert fields
    body = drawn_body(fields, is_panel=result.profile is not None)
    layers = [body.cells[fields.cell_layer == each] for each in range(len(fields.layer_names))]
    skins, notes = [layer_skin(body, cells) for cells in layers], [body.note]
    if sum(len(skin.nodes) for skin in skins) > _MOST_NODES:
        skins = [layer_skin(body, cells, coarse=True) for cells in layers]
        notes.append("only the corners of cells are drawn")
    nodes = np.concatenate([skin.nodes for skin in skins])
    frames = [
        _frame(fields, index, names, body.source[nodes]) for index in range(len(fields.times))
    ]
    kept = _thinned(frames, _MOST_VALUES // (len(nodes) * len(names)))
    if len(kept) < len(frames):
        notes.append(f"{len(kept)} of {len(frames)} frames are kept, the extremes among them")
    low, high = body.points.min(axis=0), body.points.max(axis=0)

    def scaled(points: Floats) -> Floats:
        return (points - (low + high) / 2) / (high - low).max()

    data = {
        "layers": [
            {
                "name": name,
                "colour": PALETTE[index % len(PALETTE)],
                "points": encoded(scaled(body.points[skin.nodes]).T, "<f4"),
                "triangles": encoded(skin.triangles.T, "<u4"),
                "edges": encoded(skin.edges, "<u4"),
            }
            for index, (name, skin) in enumerate(
                zip(layer_labels(fields, body), skins, strict=True)
            )
        ],
        "fields": [_field(name, [frames[index][name] for index in kept]) for name in names],
        "moments": [_moment(result, index) for index in kept],
        "marks": _marks(fields, body, scaled),
    }
    text = json.dumps(data, allow_nan=False, separators=(",", ":"))
    return TurningView(packed(text.encode()), "; ".join(notes) + ".", still)


def _frame(fields: Fields, index: int, names: list[str], nodes: Indices) -> dict[str, Any]:
    """Each field at the drawn nodes, as steps between its least and greatest value."""
    frame, found = fields.frame(index), {}
    for name in names:
        quantity = QUANTITIES[name]
        values = quantity.of(frame)
        low, high = float(values.min()), float(values.max())
        steps = np.rint(_LEVELS * (values[nodes] - low) / (high - low or 1))
        found[name] = {
            "low": low,
            "high": high,
            "colours": quantity.colour_range(low, high, frame),
            "range": f"{number(low, 5)} to {number(high, 5)} {quantity.unit}",
            "steps": encoded(steps, "u1"),
        }
    return found


def _thinned(frames: list[dict[str, Any]], most: int) -> list[int]:
    if len(frames) <= most:
        return list(range(len(frames)))
    extremes = {
        int(pick([frame[name][end] for frame in frames]))
        for name in frames[0]
        for pick, end in ((np.argmin, "low"), (np.argmax, "high"))
    }
    even = np.linspace(0, len(frames) - 1, max(most - len(extremes), 0)).round().astype(int)
    return sorted(extremes | set(even.tolist()))


def _field(name: str, frames: list[dict[str, Any]]) -> dict[str, Any]:
    quantity = QUANTITIES[name]
    colours = colormaps[DIVERGING if quantity.signed else SEQUENTIAL]
    return {
        "title": quantity.title,
        "unit": quantity.unit,
        "scale": [[share, to_hex(colours(share))] for share in np.linspace(0, 1, 17).tolist()],
        "frames": frames,
    }


def _moment(result: RunRecord, index: int) -> dict[str, Any]:
    fields = result.fields
    assert fields
    when = f"step {index + 1}" if is_listed(result.summary) else duration(fields.times[index])
    bearings = [
        {
            "name": each.name,
            "words": each.words,
            "colour": COLOURS[each.kind],
            "towards": None if each.towards is None or each.eclipsed else each.towards.tolist(),
        }
        for each in drawn_bearings(fields, index)
    ]
    return {"when": when if len(fields.times) > 1 else "", "bearings": bearings}


def _marks(
    fields: Fields, body: DrawnBody, scaled: Callable[[Floats], Floats]
) -> list[dict[str, Any]]:
    marks = []
    for mark in drawn_marks(fields, body):
        spot, lift = scaled(mark.spots[0]), _LIFT * mark.normals[0]
        away = mark.normals[0] if mark.normals[0].any() else spot / (np.linalg.norm(spot) or 1)
        marks.append(
            {
                "name": mark.label,
                "colour": COLOURS[mark.kind],
                "leader": [spot.tolist(), (spot + _LEADER * away).tolist()],
                "ends": (scaled(mark.segments.reshape(-1, 3)) + lift).round(4).tolist(),
            }
        )
    return marks


def encoded(values: Any, kind: str) -> str:
    """An array as base64, in the NumPy type `kind`."""
    return base64.b64encode(np.ascontiguousarray(values, dtype=kind).tobytes()).decode()
