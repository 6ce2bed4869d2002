"""Plots of a sweep: lines for one input, families and maps for two, and ranges for more.

Its verdict has pictures of its own: the window that passes, and the map of what governs.
"""

import textwrap
import warnings
from collections import Counter
from contextlib import AbstractContextManager
from itertools import cycle, product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from fem_coat.arrays import Floats, Mask
from fem_coat.errors import some
from fem_coat.records import StudyRecord
from fem_coat.verdict.state import STATES
from fem_coat.verdict.study import study_verdict
from fem_coat.views.plots.study_panels import (
    constant_note,
    greatest_shown,
    panels,
    title_of,
    titled,
)
from fem_coat.views.plots.style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PALETTE,
    PURPLE,
    RED,
    SKY,
    legend,
    legend_above,
)
from fem_coat.views.plots.sweep_grid import SweepGrid, SweptInput, draw_line, draw_panel, finish
from fem_coat.views.text.figures import figure_measure
from fem_coat.views.text.passing import (
    End,
    PassingRange,
    passing_facts,
    passing_ranges,
    window_input,
)
from fem_coat.views.text.study_findings import by_need

_MOST_LINES = len(PALETTE)
_SPREAD = 0.75  # of the gap between two named choices
_HOLLOW = "hollow marks break"

_MOST_NAMED = 4  # of the modes that were not judged
_NARROW = 0.35  # of the axis: the names of a narrower window's ends stand outside it
_OTHERS = (PURPLE, ORANGE, GREY, SKY, "#f0e442", "#882255", "#332288")  # green would say "passes"
_VERBS = {"passes": "passes", "open": "is open"}


def sweep_figures(study: StudyRecord, only: str | None = None) -> dict[str, Figure]:
    """The verdict's picture and then the panels of all figures, or else that of column `only`."""
    grid = SweepGrid(study, only)
    sizes = [len(each.x) for each in grid.inputs]
    if len(sizes) > 2:
        return {f"ranges_{index + 1}": _ranges(grid, index) for index in range(len(sizes))}
    if len(sizes) == 1:
        if not window_input(study):
            return {"lines": _lines(grid, [])}
        ranges = passing_ranges(study)
        window = {} if only else {"window": _window_figure(study, grid, ranges)}
        return window | {"lines": _lines(grid, ranges)}
    drawn = {"modes": _modes_figure(study, grid)} if any(grid.data.causes) and not only else {}
    drawn |= {"lines": _families(grid)} if min(sizes) <= _MOST_LINES else {}
    return drawn | ({"maps": _maps(grid)} if min(sizes) > 3 else {})


def _panels(grid: SweepGrid, title: str) -> AbstractContextManager[tuple[Figure, list[Any]]]:
    fitted = any(each.kind == "text" for each in grid.inputs)
    return panels(len(grid.panels), title, fitted=fitted, notes=grid.notes)


def _heading(grid: SweepGrid, marked: str) -> str:
    return grid.name + (f": {marked} a limit or a margin" if grid.broken.any() else "")


def _lines(grid: SweepGrid, ranges: list[PassingRange]) -> Figure:
    with _panels(grid, _heading(grid, _HOLLOW)) as (figure, all_axes):
        for axes, name in zip(all_axes, grid.panels, strict=True):
            if draw_panel(axes, grid, name):
                legend_above(axes)
            _shade(axes, grid, ranges)
    return figure


def _families(grid: SweepGrid) -> Figure:
    first, second = grid.inputs
    ranks = [(len(e.x) > _MOST_LINES, e.kind != "text", len(e.x)) for e in grid.inputs]
    swapped = ranks[1] > ranks[0]
    along, family = (second, first) if swapped else (first, second)
    broken = grid.broken if swapped else grid.broken.T
    # At a named choice the marks stand side by side, or those of equal value would hide each other.
    count = len(family.x)
    shifts = (np.arange(count) - (count - 1) / 2) * _SPREAD / count * (along.kind == "text")
    with _panels(grid, _heading(grid, _HOLLOW)) as (figure, all_axes):
        for axes, name in zip(all_axes, grid.panels, strict=True):
            lines = grid.columns[name] if swapped else grid.columns[name].T
            for index, (label, colour) in enumerate(zip(family.labels, PALETTE, strict=False)):
                moved = along._replace(x=along.x + shifts[index])
                draw_line(axes, moved, lines[index], broken[index], label=label, color=colour)
            finish(axes, grid, along, name)
        place: Any = "outside lower center" if figure.get_layout_engine() else "lower center"
        keys = [Line2D([], [], color=colour, **along.style()) for colour in PALETTE[:count]]
        entry = 0.6 + 0.075 * max(map(len, family.labels))  # inches
        across = int(np.clip(figure.get_figwidth() // entry, 1, _MOST_LINES))
        figure.legend(keys, family.labels, title=family.measure.title, loc=place, ncols=across)
    return figure


def _maps(grid: SweepGrid) -> Figure:
    across, up = grid.inputs
    title = _heading(grid, "hatched designs break")
    continuous = "text" not in (across.kind, up.kind)  # nothing lies between named choices
    title += "; orange lines are limits" * bool(continuous and grid.broken.any())
    with _panels(grid, title) as (figure, all_axes):
        for axes, name in zip(all_axes, grid.panels, strict=True):
            values = grid.columns[name].T
            top = greatest_shown(name, values)
            cells = axes.pcolormesh(across.x, up.x, values, shading="nearest", vmax=top)
            bar = figure.colorbar(cells, ax=axes, extend="max" if top else "neither")
            for _, bound in grid.data.bounds_of(name):
                level = figure_measure(name).shown(bound)
                if continuous and np.nanmin(values) < level < np.nanmax(values):
                    style = {"colors": RED, "linewidths": 2, "linestyles": "solid"}
                    line = axes.contour(across.x, up.x, values, [level], **style)
                    bar.add_lines(line, erase=False)
            if grid.broken.any():
                corners = cells.get_coordinates()
                hatched = np.ma.masked_equal(grid.broken.T.astype(float), 0)
                style = {"hatch": "///", "facecolor": "none", "edgecolor": "white", "lw": 0}
                axes.pcolor(corners[..., 0], corners[..., 1], hatched, **style)
            across.mark(axes)
            up.mark(axes, "y")
            axes.set_title(title_of(name), y=1)  # a stated height spares measuring every label
            axes.grid(False)
    return figure


def _ranges(grid: SweepGrid, index: int) -> Figure:
    along = grid.inputs[index]
    title = f"{grid.name}: the median and the range over the other inputs"
    with _panels(grid, title) as (figure, all_axes), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "All-NaN")  # a value at which every design failed
        for axes, name in zip(all_axes, grid.panels, strict=True):
            values = np.moveaxis(grid.columns[name], index, 0).reshape(len(along.x), -1)
            low, middle, high = np.nanpercentile(values, [0, 50, 100], axis=1)
            if along.kind == "text":
                axes.vlines(along.x, low, high, color=BLUE, alpha=0.25, lw=8)
            else:
                axes.fill_between(along.x, low, high, color=BLUE, alpha=0.25, lw=0)
            axes.plot(along.x, middle, color=BLUE, **along.style())
            finish(axes, grid, along, name)
    return figure


def _shade(axes: Axes, grid: SweepGrid, ranges: list[PassingRange]) -> None:
    for low, high, state, _ in ranges:
        span = grid.inputs[0].at(low.value), grid.inputs[0].at(high.value)
        hue = GREEN if state == "passes" else ORANGE
        axes.axvspan(*span, facecolor=to_rgba(hue, 0.14), edgecolor=hue, lw=0.6, zorder=0)


def _window_figure(study: StudyRecord, grid: SweepGrid, ranges: list[PassingRange]) -> Figure:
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
    size = (8.0, max(1.2 + 1.6 * len(names), 3.4))
    title = f"{grid.name}: {along.measure.label} {verdict}"
    with titled(len(names), 1, size, title, notes, sharex=True, squeeze=False) as (figure, rows, _):
        for axes, name in zip(rows.flat, names, strict=True):
            if draw_panel(axes, grid, name):
                legend(axes, fontsize=8)
            _shade(axes, grid, ranges)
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


def _modes_figure(study: StudyRecord, grid: SweepGrid) -> Figure:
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
