"""One panel of a sweep: figures against an input, with their bounds."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from fem_coat.arrays import Floats, Mask
from fem_coat.records.figures import MAX, MIN
from fem_coat.views.plots.study_panels import draw_bounds, greatest_shown, title_of
from fem_coat.views.plots.style import BLUE, PALETTE, RED, colours_by_warmth
from fem_coat.views.plots.sweep_grid import SweepGrid, SweptInput
from fem_coat.views.text.study_data import LIMITED_MARGIN
from fem_coat.views.text.wording import label

_MOST_CURVES = 6
_AMPLE = 3.0  # a mode that never comes within this margin of the least is left out


def draw_line(
    axes: Axes,
    along: SweptInput,
    y: Floats,
    broken: Mask,
    further: Sequence[tuple[float, float]] = (),
    **style: Any,
) -> None:
    """Marks that pass are filled, and lie above every hollow one that fails.

    The line also goes through the `further` points, which get no marks.
    """
    if style.get("label", "").startswith("_"):  # which a legend would leave out
        style["label"] = f" {style['label']}"
    (line,) = axes.plot(along.x, y, **(along.style() | style))
    if broken.any() or further:
        line.set_marker("")
        if along.kind == "text":  # no line joins named choices, so a mark is the legend's key
            line.set_marker(".")
        if further:
            x, curve = np.transpose(sorted([*zip(along.x, y, strict=True), *further]))
            axes.plot(x, curve, color=line.get_color())
            line.set(linestyle="none", marker="o", ms=4)  # beneath the marks, and the legend's key
        marks: dict[str, Any] = {"linestyle": "none", "marker": "o", "color": line.get_color()}
        axes.plot(along.x[broken], y[broken], ms=4, mfc="white", zorder=3, **marks)
        axes.plot(along.x[~broken], y[~broken], ms=5, zorder=4, **marks)


def finish(axes: Axes, grid: SweepGrid, along: SweptInput, name: str) -> None:
    draw_bounds(axes, grid.data, name)
    along.mark(axes)
    axes.set_title(title_of(name))
    if top := greatest_shown(name, grid.columns[name]):
        axes.set_ylim(min(0, np.nanmin(grid.columns[name])) - 0.2, top)


def draw_panel(axes: Axes, grid: SweepGrid, name: str) -> bool:
    """A figure or a group of them, against the only input. True if its curves need a legend."""
    (along,) = grid.inputs
    curves = _curves(grid, name)
    for column, (words, colour) in curves.items():
        draw_line(
            axes,
            along,
            grid.columns[column],
            grid.broken,
            grid.further(column),
            label=words,
            color=colour,
        )
        if column != name:
            draw_bounds(axes, grid.data, column, colour=colour if name in grid.groups else "black")
    if name in grid.groups:
        along.mark(axes)
        axes.set_title(name)
    else:
        finish(axes, grid, along, name)
    if name == LIMITED_MARGIN:
        least = np.append(grid.columns[name], [bound for _, bound in grid.data.bounds_of(name)])
        least = np.append(least, [y for column in curves for _, y in grid.further(column)])
        low, high = np.nanmin(least), min(np.nanmax(least), np.nanmin(least) + _AMPLE)
        room = 0.1 * max(high - low, 0.2)
        axes.set(ylim=(low - room, high + room))
        axes.set_title("margin")
    return any(words for words, _ in curves.values())


def _curves(grid: SweepGrid, name: str) -> dict[str, tuple[str, str]]:
    """Each column to draw, with its name in the legend and its colour."""
    columns = grid.columns
    if name == LIMITED_MARGIN:
        least = {column: np.nanmin(columns[column]) for column in grid.data.margins}
        near = [each for each in least if least[each] <= min(least.values()) + _AMPLE]
        words = {each: grid.data.margins[each] for each in sorted(near, key=least.__getitem__)}
    elif name in grid.groups:
        words = {each: _short(each) for each in grid.groups[name]}
    elif name in (MIN, MAX) and (scenarios := _scenarios(grid, name)):
        warmth = {each: float(np.nanmean(columns[each])) for each in scenarios}
        return {each: (scenarios[each], hue) for each, hue in colours_by_warmth(warmth).items()}
    else:
        return {name: ("", RED if name.endswith("max_K") else BLUE)}
    merged: dict[str, str] = {}
    for column, text in words.items():  # the two sides of a symmetric stack share a curve
        twin = next((each for each in merged if _alike(columns[each], columns[column])), None)
        merged[twin or column] = (
            f"{merged[twin].partition(' and ')[0]} and its twin" if twin else text
        )
    kept = list(merged.items())[:_MOST_CURVES]
    return {column: (text, hue) for (column, text), hue in zip(kept, cycle(PALETTE))}


def _scenarios(grid: SweepGrid, name: str) -> dict[str, str]:
    own = (each for each in grid.columns if each.startswith("scenarios.") and each.endswith(name))
    return {each: label(each.removeprefix("scenarios.").removesuffix(f".{name}")) for each in own}


def _short(column: str) -> str:
    words = title_of(column).rpartition(",")[0]
    return words.replace(" peak ", " ")


def _alike(first: Floats, second: Floats) -> bool:
    close = 0.005 * np.nanmax(np.abs(first))
    return bool(np.allclose(first, second, rtol=0, atol=close, equal_nan=True))
