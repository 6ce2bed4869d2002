"""What the plots of all studies share: their layout, their titles and the lines of limits."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem_coat.records.figures import MAX, MIN
from fem_coat.views.plots.style import GREY, new_figure
from fem_coat.views.text.figures import figure_measure
from fem_coat.views.text.study_data import StudyData
from fem_coat.views.text.wording import label

_TITLES = {MIN: "least temperature, °C", MAX: "greatest temperature, °C"}
_NOTE_LINE = 0.16  # inches
_GREATEST_MARGIN = 10  # a margin has no upper bound, and beyond this it says nothing


def title_of(figure: str) -> str:
    measure = figure_measure(figure)
    words = measure.label.replace("von mises", "von Mises")
    words = re.sub(r"^(nodes|probes|patches|interfaces)\.", "", words)
    return _TITLES.get(figure) or measure._replace(label=label(words, 40)).title


@contextmanager
def panels(
    count: int,
    title: str,
    size: tuple[float, float] | None = None,
    *,
    fitted: bool = False,
    notes: Sequence[str] = (),
) -> Iterator[tuple[Figure, list[Any]]]:
    """Axes for `count` plots. Margins `fitted` to long labels double the time to draw."""
    down = 1 if count <= 3 else max(2, -(-count // 3))  # four across are too small on paper
    across = -(-count // down)
    size = size or (max(6.5, 3.7 * across), 1.1 + 2.8 * down)
    with titled(down, across, size, title, notes, squeeze=False) as (figure, grid, top):
        for spare in grid.flat[count:]:
            spare.remove()
        if not fitted:
            width, height = figure.get_size_inches()
            figure.set_layout_engine(None)
            edges = {"left": 0.75 / width, "right": 1 - 0.35 / width, "top": top - 0.3 / height}
            figure.subplots_adjust(bottom=1.05 / height, wspace=0.3, hspace=0.42, **edges)
        for axes in grid.flat:
            axes.locator_params(nbins=5)
        yield figure, list(grid.flat[:count])


@contextmanager
def titled(
    down: int, across: int, size: tuple[float, float], title: str, notes: Sequence[str], **grid: Any
) -> Iterator[tuple[Figure, Any, float]]:
    """A figure with `notes` beneath its title, its axes, and the share of its height below them."""
    lines = [line for note in notes for line in textwrap.wrap(note, int(16 * size[0]))]
    height = size[1] + _NOTE_LINE * len(lines)
    top = 1 - (0.35 + _NOTE_LINE * len(lines)) / height
    with new_figure(down, across, (size[0], height), **grid) as (figure, axes):
        figure.text(0.01, 1 - 0.08 / height, title, va="top", fontsize=11)
        if lines:
            figure.text(0.01, 1 - 0.32 / height, "\n".join(lines), va="top", fontsize=8, color=GREY)
        figure.set_layout_engine("constrained", rect=(0, 0, 1, top))
        yield figure, axes, top


def constant_note(data: StudyData, names: Sequence[str]) -> list[str]:
    """What takes the place of the panels of figures that are the same in every design."""
    texts = []
    for name in names:
        values, measure = data.columns[name], figure_measure(name)
        if not data.varies(name) and np.isfinite(values).any():
            limits = " and ".join(measure.text(value) for _, value in data.bounds_of(name))
            text = (
                f"{title_of(name).partition(',')[0]} {measure.with_unit(float(np.nanmax(values)))}"
            )
            texts.append(text + f" (limit {limits})" * bool(limits))
    return [f"In every design: {'; '.join(texts)}."] if texts else []


def draw_bounds(
    axes: Axes, data: StudyData, name: str, *, vertical: bool = False, colour: str = "black"
) -> None:
    """Every limit on a figure, and its strength or toughness if that is near enough to matter."""
    reach = 3 * np.nanmax(np.abs(data.columns[name]), initial=0)
    for word, bound in data.bounds_of(name):
        level = figure_measure(name).shown(bound)
        drawn = {(line.get_label(), line.get_gid()) for line in axes.lines}
        if (word != "limit" and abs(bound) > reach) or (f"_{word}", f"{level:.6g}") in drawn:
            continue
        style: dict[str, Any] = {"linestyle": "--", "color": colour, "lw": 1, "gid": f"{level:.6g}"}
        (axes.axvline if vertical else axes.axhline)(level, label=f"_{word}", **style)
        place, across = ((level, 1), "x") if vertical else ((1, level), "y")
        axes.annotate(
            word,
            place,
            (0, 1),
            xycoords=getattr(axes, f"get_{across}axis_transform")(),
            textcoords="offset points",
            ha="center" if vertical else "right",
            va="bottom",
            fontsize=8,
            color=colour,
        )


def greatest_shown(name: str, values: Any) -> float | None:
    """Where to cut off a margin's scale; None for all of it."""
    is_margin = name.endswith("margin")
    cut = is_margin and np.nanmax(values) > _GREATEST_MARGIN > np.nanmin(values) + 1
    return _GREATEST_MARGIN if cut else None
