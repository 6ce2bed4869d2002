"""The figures of a mesh study against the size of the cells."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem_coat.views.plots.style import BLUE, GREY, RED, new_figure
from fem_coat.views.text.figures import figure_measure
from fem_coat.views.text.wording import label

_MOST, _COLUMNS = 12, 3


def convergence_figure(summary: dict[str, Any]) -> Figure:
    """Of many figures, those that do not converge and those that have limits come first."""
    figures, sizes = summary["figures"], [1 / each["parts"] for each in summary["levels"]]
    paths = sorted(
        figures, key=lambda x: (figures[x]["value"] is not None, not figures[x]["limits"])
    )
    count = min(len(paths), _MOST)
    rows, columns = math.ceil(count / _COLUMNS), min(count, _COLUMNS)
    size = (3.4 * columns, 0.5 + 2.3 * rows)
    with new_figure(rows, columns, size, squeeze=False, sharex=True) as (figure, grid):
        for axes, path in zip(grid.flat, paths[:count], strict=False):
            _draw(axes, path, figures[path], sizes)
        for axes in grid.flat[count:]:
            axes.set_visible(False)
        figure.supxlabel("size of the cells, over that of the run; ◇ is extrapolated", fontsize=9)
    return figure


def _draw(axes: Axes, path: str, found: dict[str, Any], sizes: list[float]) -> None:
    measure, colour = figure_measure(path), RED if found["value"] is None else BLUE
    values = measure.shown(np.array(found["values"], dtype=float))
    axes.plot(sizes, values, "o", color=colour)
    if found["value"] is None:
        axes.plot(sizes, values, color=colour, linewidth=0.8)
    else:
        end, size = measure.shown(found["value"]), np.linspace(0, 1)
        curve = end + (values[-1] - end) * (size / sizes[-1]) ** (found["order"] or 1)
        axes.plot(size, curve, "--", color=GREY, linewidth=0.8, scaley=False)
        error = max(found["error"] / measure.size, 1e-4 * abs(end))  # round-off fills no axis
        axes.errorbar(0, end, found["error"] / measure.size, fmt="D", color=colour, mfc="white")
        axes.update_datalim([(0, end - error), (0, end + error)])
    trend = f"order {found['order']:.1f}" if found["order"] else found["state"]
    name = label(path.removesuffix(f"_{found['unit']}").removeprefix("scenarios."), 44)
    axes.set_title(f"{name}\n{trend}", fontsize=8)
    axes.set(ylabel=measure.unit, xlim=(-0.06, 1.06))
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.tick_params(labelbottom=True)
