"""Pictures of a sweep's verdict: the window that passes, and the map of what governs."""

import textwrap
from collections import Counter
from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fem_coat.arrays import Floats, Mask
from fem_coat.errors import some
from fem_coat.records import StudyRecord
from fem_coat.verdict.state import STATES
from fem_coat.verdict.study import study_verdict
from fem_coat.views.plots.study_panels import constant_note, titled
from fem_coat.views.plots.style import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, legend
from fem_coat.views.plots.sweep_grid import SweepGrid, SweptInput
from fem_coat.views.plots.sweep_lines import draw_panel
from fem_coat.views.text.passing import End, PassingRange, passing_facts
from fem_coat.views.text.study_findings import by_need

_MOST_NAMED = 4  # of the modes that were not judged
_NARROW = 0.35  # of the axis: the names of a narrower window's ends stand outside it
_OTHERS = (PURPLE, ORANGE, GREY, SKY, "#f0e442", "#882255", "#332288")  # green would say "passes"
_VERBS = {"passes": "passes", "open": "is open"}


def shade(axes: Axes, grid: SweepGrid, ranges: list[PassingRange]) -> None:
    for low, high, state, _ in ranges:
        span = grid.inputs[0].at(low.value), grid.inputs[0].at(high.value)
        hue = GREEN if state == "passes" else ORANGE
        axes.axvspan(*span, facecolor=to_rgba(hue, 0.14), edgecolor=hue, lw=0.6, zorder=0)


def window_figure(study: StudyRecord, grid: SweepGrid, ranges: list[PassingRange]) -> Figure:
    """Each limited figure against the input, with the designs that pass shaded."""
    (along,), data = grid.inputs, grid.data
    names = [name for name in data.limited if data.varies(name)] or grid.panels[:1]
    notes = constant_note(data, list(data.limited)) + _unjudged_note(study)
    best = [each for each in ranges if each.state == "passes"] or ranges
    if len(best) == 1:
        low, high = (end.text(along.measure) for end in best[0][:2])
        verdict = f"{_VERBS[best[0].state]} from {low} to {high}"
        notes += ["Designs in amber keep the limits, but are open."] * (len(ranges) > 1)
    else:
        counts = Counter(each.state for each in ranges)
        parts = [f"{_VERBS[state]} in {n} range{'s' * (n > 1)}" for state, n in counts.items()]
        verdict = " and ".join(parts) or "has no window"
        facts = passing_facts(study).items()
        notes = [f"{name}: {line}." for name, text in facts for line in text.split("\n")] + notes
    size, title = (
        (8.0, max(1.2 + 1.6 * len(names), 3.4)),
        f"{grid.name}: {along.measure.label} {verdict}",
    )
    with titled(len(names), 1, size, title, notes, sharex=True, squeeze=False) as (figure, rows, _):
        for axes, name in zip(rows.flat, names, strict=True):
            if draw_panel(axes, grid, name):
                legend(axes, fontsize=8)
            shade(axes, grid, ranges)
            axes.set(ylabel=textwrap.fill(axes.get_title("left"), 20))
            axes.set_title("")
            axes.label_outer()
        if len(best) == 1:
            _name_ends(rows[0, 0], along, best[0][:2])
    return figure


def _name_ends(axes: Axes, along: SweptInput, window: tuple[End, End]) -> None:
    axes.autoscale_view()
    places = [along.at(end.value) for end in window]
    shares = (axes.transScale + axes.transLimits).transform([(x, 1) for x in places])[:, 0]
    aligned = ("right", "left") if np.ptp(shares) < _NARROW else ("center", "center")
    for end, x, side, ha in zip(window, places, ("below", "above"), aligned, strict=True):
        words = f"{end.cause}\n{side} {end.text(along.measure)}" if end.cause else "the sweep\nends"
        across = axes.get_xaxis_transform()
        axes.annotate(words, (x, 1), (0, 3), across, "offset points", ha=ha, va="bottom")


def _unjudged_note(study: StudyRecord) -> list[str]:
    verdict = study_verdict(study)
    lists = {
        "Not judged": some(by_need(verdict["open"]), _MOST_NAMED, "; "),
        "In doubt": "; ".join(text.partition("; ")[0] for text in verdict["doubts"]),
    }
    return [f"{name}: {text}." for name, text in lists.items() if text]


def modes_figure(study: StudyRecord, grid: SweepGrid) -> Figure:
    """Over two inputs, the limit or the mode that governs each design."""
    (across, up), judged = grid.inputs, bool(grid.data.limited)
    causes, broken = grid.shaped(np.array(grid.data.causes, dtype=object)).T, grid.broken.T
    hues = _colours([name for name in dict.fromkeys(causes.flat) if name])
    keys, numbers = list[Patch](), np.ma.masked_all(causes.shape)
    states = np.select([broken, grid.shaped(grid.data.open).T], ["fails", "open"], "passes")
    for state, name in product(STATES, hues):
        if (own := (causes == name) & (states == state)).any():
            words = f"fails: {name}" if state == "fails" else f"{state} (nearest: {name})"
            hue = to_rgba(hues[name], {"passes": 0.2, "open": 0.45, "fails": 1}[state])
            numbers[own] = len(keys)
            keys.append(Patch(facecolor=hue, label=textwrap.fill(words, 30)))
    title = f"{grid.name}: the {'limit' if judged else 'mode of failure'} that governs"
    with titled(1, 1, (8.0, 4.6), title, _unjudged_note(study)) as (figure, axes, _):
        colours = ListedColormap([key.get_facecolor() for key in keys])
        scale: dict[str, Any] = {"cmap": colours, "vmin": -0.5, "vmax": len(keys) - 0.5}
        cells = axes.pcolormesh(across.x, up.x, numbers, shading="nearest", **scale)
        if judged:
            _outline(axes, np.asarray(cells.get_coordinates()), ~broken & (causes != ""))
            keys.append(Patch(fill=False, edgecolor="black", linewidth=2, label="nothing fails"))
        if np.ma.is_masked(numbers):
            keys.append(Patch(facecolor="white", edgecolor=GREY, label="no result"))
        across.mark(axes)
        up.mark(axes, "y")
        axes.grid(False)
        legend(axes, handles=keys, fontsize=8)
    return figure


def _colours(causes: list[str]) -> dict[str, str]:
    """The first that is too hot is red, and the first that is too cold is blue."""
    own, others = {"too hot": RED, "too cold": BLUE}, cycle(_OTHERS)
    return {name: own.pop(" ".join(name.split()[-2:]), "") or next(others) for name in causes}


def _outline(axes: Axes, corners: Floats, passes: Mask) -> None:
    inside = np.pad(passes, 1)
    upright = np.argwhere(np.diff(inside[1:-1], axis=1))
    level = np.argwhere(np.diff(inside[:, 1:-1], axis=0))
    edges = [corners[i : i + 2, j] for i, j in upright] + [corners[i, j : j + 2] for i, j in level]
    style: dict[str, Any] = {"capstyle": "projecting", "clip_on": False}
    axes.add_collection(LineCollection(edges, colors="black", linewidths=2, **style))
