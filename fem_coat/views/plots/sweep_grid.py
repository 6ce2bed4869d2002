"""A sweep's inputs as axes, its figures shaped along them, and the panels that they deserve."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes

from fem_coat.arrays import Floats, Mask
from fem_coat.records import StudyRecord
from fem_coat.records.figures import MARGIN, MASS, MAX, MIN, SWING, WARP
from fem_coat.views.plots.study_panels import constant_note, draw_bounds, greatest_shown, title_of
from fem_coat.views.plots.style import BLUE, PALETTE, RED, colours_by_warmth, log_axis, name_ticks
from fem_coat.views.text.figures import Measure, figure_measure, input_measure, input_text
from fem_coat.views.text.study_data import LIMITED_MARGIN, StudyData
from fem_coat.views.text.wording import label

STRESS, FRACTURE = "peak stress that judges each layer, MPa", "energy release rate, J/m²"
_EQUIPMENT = re.compile(r"nodes\..*\.m(in|ax)_K|heaters\..*\.mean_power_W")
_MOST_EQUIPMENT = 6  # panels, beyond those of the limits
_MOST_MARKERS = 30

_MOST_CURVES = 6
_AMPLE = 3.0  # a mode that never comes within this margin of the least is left out


def _day(text: str) -> float:
    moment = datetime.fromisoformat(text)
    return float(dates.date2num(moment if moment.tzinfo else moment.replace(tzinfo=UTC)))


class SweptInput(NamedTuple):
    measure: Measure
    kind: str
    x: Floats  # rising
    labels: list[str]
    order: np.ndarray  # which of the sweep's values each x is

    @classmethod
    def of(cls, name: str, described: dict[str, Any]) -> "SweptInput":
        measure = input_measure(name, described)
        kind, values = described["kind"], described["values"]
        if kind == "date":
            x = np.array([_day(value) for value in values])
        else:
            x = measure.shown(np.array(values)) if kind == "number" else np.arange(len(values))
        order = np.argsort(x, kind="stable")
        return cls(measure, kind, x[order], [input_text(measure, values[i]) for i in order], order)

    def at(self, value: Any) -> float:
        """Where a number in SI, or a date, lies on the axis."""
        return _day(value) if self.kind == "date" else float(self.measure.shown(value))

    def mark(self, axes: Axes, which: str = "x") -> None:
        axis = getattr(axes, f"{which}axis")
        axis.set_label_text(self.measure.title)
        if self.kind == "date":
            locator = dates.AutoDateLocator(minticks=3, maxticks=7)
            axis.set(major_locator=locator, major_formatter=dates.ConciseDateFormatter(locator))
        elif self.kind == "text":
            name_ticks(axes, self.labels, which)
        elif self.x[0] > 0 and self.x[-1] >= 30 * self.x[0] and np.median(self.x) < self.x[-1] / 4:
            log_axis(axes, which)

    def style(self) -> dict[str, Any]:
        marked = self.kind == "text" or len(self.x) <= _MOST_MARKERS
        joined = {"linestyle": "none"} if self.kind == "text" else {}
        return {"marker": "o" if marked else "", "ms": 6 if joined else 3.5, **joined}


class SweepGrid:
    """A sweep's figures, with one dimension for each input that takes several values."""

    def __init__(self, study: StudyRecord, only: str | None = None) -> None:
        summary, stored = study.summary, study.summary["columns"]
        inputs = [SweptInput.of(name, each) for name, each in summary["inputs"].items()]
        self.name, self._window = summary["name"], summary.get("window", {})
        self.inputs = [each for each in inputs if len(each.x) > 1] or inputs[:1]
        usual = [name for name in (MAX, MIN, SWING, MARGIN, WARP, MASS) if name in stored]
        equipment = list(filter(_EQUIPMENT.fullmatch, stored))[:_MOST_EQUIPMENT]
        by_scenario = [name for name in stored if re.fullmatch(r"scenarios\..*_K", name)]
        self.data = data = StudyData(
            study, [*usual, *equipment, *by_scenario, *filter(None, [only])]
        )
        self.broken = self.shaped(data.broken)
        self.columns = {
            name: figure_measure(name).shown(self.shaped(column)).round(9)
            for name, column in data.columns.items()
        }
        # Each holds columns, the one nearest to failure first.
        self.groups = {STRESS: self._by_danger("_Pa"), FRACTURE: self._by_danger("_J_m2")}
        if LIMITED_MARGIN in data.limited:
            usual = [name for name in usual if name != MARGIN]
        wanted = list(dict.fromkeys([*data.limited, *equipment, *usual]))
        varying = [name for name in wanted if data.varies(name)]
        for title, names in self.groups.items():
            varying += [title if len(self.inputs) == 1 else names[0]] if names else []
        self.panels = [only] if only else list(dict.fromkeys(varying)) or [MAX]
        self.notes = [] if only else constant_note(data, wanted)

    def further(self, column: str) -> list[tuple[float, float]]:
        """The points that the designs between the rows add to a curve against the only input."""
        measure, name = figure_measure(column), self._window.get("input")
        return [
            (self.inputs[0].at(each["parameters"][name]), measure.shown(value))
            for each in self._window.get("further", ())
            if (value := each["figures"].get(column)) is not None
        ]

    def shaped(self, column: np.ndarray) -> np.ndarray:
        shaped = column.reshape([len(each.x) for each in self.inputs])
        return shaped[np.ix_(*(each.order for each in self.inputs))]

    def _by_danger(self, ending: str) -> list[str]:
        loads = self.data.loads
        names = [name for name in loads if name.endswith(ending) and self.data.varies(name)]
        return sorted(names, key=lambda name: (loads[name], -np.nanmax(abs(self.columns[name]))))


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
        y, further = grid.columns[column], grid.further(column)
        draw_line(axes, along, y, grid.broken, further, label=words, color=colour)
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
