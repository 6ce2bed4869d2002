"""What differs between runs, in their inputs and their results."""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fem_coat.figures import for_display, is_declared, locate
from fem_coat.records import RunRecord
from fem_coat.records.figures import MARGIN, MAX, MIN, WARP, figures
from fem_coat.verdict import verdict_of
from fem_coat.verdict.state import governing
from fem_coat.views.plots.charts import Chart, Trace, curve, over_time, run_looks
from fem_coat.views.plots.history_plots import named_points
from fem_coat.views.plots.limit_plots import bounds, limit_levels, shared_levels
from fem_coat.views.plots.style import figure_bytes
from fem_coat.views.report.page import Page, Picture
from fem_coat.views.text.figures import Measure, column_measure, figure_measure
from fem_coat.views.text.stored_case import stored_case
from fem_coat.views.text.table import TextTable
from fem_coat.views.text.verdict_tables import STATE_WORDS
from fem_coat.views.text.wording import label

Differences = dict[str, Any]

_LONGEST_CELL = 40
_MOST_PLOTS = 5
_GOVERNING = "failure.governing.margin"  # often the least margin again


def differences(runs: Mapping[str, RunRecord]) -> Differences:
    """Each input and figure that is not the same in all, as a list with None where it is absent."""
    inputs = [dict(_leaves(stored_case(run.case_yaml))) for run in runs.values()]
    verdicts = [verdict_of(run.summary) for run in runs.values()]
    found = {
        "runs": list(runs),
        "inputs": _differing(inputs),
        "results": _differing([figures(run.summary) for run in runs.values()]),
        "limits_passed": [run.summary.get("limits", {}).get("passed") for run in runs.values()],
        "verdicts": [{key: each[key] for key in ("state", "line")} for each in verdicts],
    }
    warned = dict.fromkeys(text for run in runs.values() for text in run.summary["warnings"])
    texts = []
    for text in warned:
        names = [name for name, run in runs.items() if text in run.summary["warnings"]]
        texts.append(f"{', '.join(names)}: {text}")
    if len({run.summary.get("version") for run in runs.values()}) > 1:
        texts.append("the runs were solved by different versions of fem-coat")
    return found | {"warnings": texts}


def _leaves(node: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(node, list) and node and all(isinstance(each, dict) for each in node):
        names = [str(each.get("name", index)) for index, each in enumerate(node)]
        yield path[:-1], names  # their order counts too
        node = dict(zip(names, node, strict=True))
    if isinstance(node, dict):
        for key, value in node.items():
            yield from _leaves(value, f"{path}{key}.")
    else:
        yield path[:-1], node


def _differing(runs: list[dict[str, Any]]) -> dict[str, list[Any]]:
    def same(first: Any, second: Any) -> bool:
        numbers = isinstance(first, float) and isinstance(second, float)
        return math.isclose(first, second, rel_tol=1e-9) if numbers else bool(first == second)

    rows = {key: [run.get(key) for run in runs] for each in runs for key in each}
    return {key: row for key, row in rows.items() if not all(same(row[0], x) for x in row)}


def comparison_tables(found: Differences) -> list[TextTable]:
    def cell(value: Any) -> str:
        text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
        return "–" if value is None else label(text, _LONGEST_CELL)

    inputs = [[key, *map(cell, row)] for key, row in found["inputs"].items()]
    first, *others = found["runs"]
    changes = ["difference"] if len(others) == 1 else [f"{name} − {first}" for name in others]
    figured = found["results"]
    repeats = figured.get(_GOVERNING) == figured.get(MARGIN)
    results = [_result_row(x, row) for x, row in figured.items() if x != _GOVERNING or not repeats]
    headers = ["Result", *found["runs"], *changes] if results else ["No result differs"]
    tables = [
        TextTable("", ["Input" if inputs else "No input differs", *found["runs"]], inputs),
        TextTable("", headers, results),
    ]
    verdicts = [
        [name, STATE_WORDS[each["state"]], each["line"].partition(": ")[2]]
        for name, each in zip(found["runs"], found["verdicts"], strict=True)
    ]
    return [TextTable("", ["Run", "verdict", "why"], verdicts, 3), *tables]


def _result_row(key: str, values: list[float | None]) -> list[str]:
    """A figure's name and unit, its value in each run, and each change from the first run."""
    measure, (first, *others) = figure_measure(key), values
    change = measure._replace(zero=0.0, style=f"+{measure.style.lstrip('+')}")

    def told(value: float | None) -> str:
        if first is None or value is None or ">" in measure.text(first) + measure.text(value):
            return "-"  # a margin that is shown only as large has no difference to read
        return "0" if math.isclose(first, value, rel_tol=1e-9) else _signed(change, value - first)

    unit = f", {measure.unit}" * bool(measure.unit)
    return [_name(key) + unit, *map(measure.text, values), *map(told, others)]


def _name(key: str) -> str:
    """Such as "front_coat: peak principal". Names from the case stay as they were written."""
    place = locate(key) if is_declared(key) else None
    last = place.key if place else key.rpartition(".")[2]
    owner = re.sub(r"^(stress|failure)\.((layers|interfaces)\.)?", "", key.rpartition(last)[0])
    words = for_display(key).label
    return f"{owner.rstrip('.')}: {words}" if owner else words


def _signed(measure: Measure, change: float) -> str:
    return format(round(measure.shown(change), 9), measure.style.replace(".", "z."))


def _main_columns(runs: Mapping[str, RunRecord]) -> list[str]:
    """The body's extremes, what the limits judge, the modes that govern, and the named places."""
    modes = (governing(verdict_of(run.summary)["findings"]) for run in runs.values())
    keys = [MAX, MIN, *(key for run in runs.values() for key in bounds(run))]
    keys += [mode["column"] for mode in modes if mode and mode["column"]]
    keys += [key for run in runs.values() for key in named_points(run)]
    return list(dict.fromkeys([*keys, WARP]))


def comparison_page(runs: Mapping[str, RunRecord], found: Differences) -> Page:
    """With a plot of each of the few main columns that two or more of the histories have."""
    plots = ((key, figure) for key in _main_columns(runs) if (figure := column_plot(runs, key)))
    pictures = [
        Picture(f"The column {key} of history.csv.", figure_bytes(figure, "svg"), "svg+xml")
        for key, figure in islice(plots, _MOST_PLOTS)
    ]
    verdicts, *tables = comparison_tables(found)
    sections: dict[str, list[Any]] = {"Differences": tables, "Curves": pictures}
    return Page("Comparison", ", ".join(runs), None, found["warnings"], [verdicts], sections)


def column_plot(runs: Mapping[str, RunRecord], key: str) -> Figure | None:
    """A run has one dash in every plot, and one colour by its warmth. None if nothing varies."""
    having = {name: run for name, run in runs.items() if key in run.history}
    if len(having) < 2:
        return None
    values = np.concatenate([run.history[key] for run in having.values()])
    if not np.ptp(values):
        return None
    measure, looks = column_measure(key), run_looks(runs)
    levels = {name: limit_levels(run, key) for name, run in having.items()}
    chart = Chart(_name(key), measure.unit, [], shared_levels(runs, levels), 2.6)
    for name, run in having.items():
        seconds, values = curve(run, key)
        chart.traces.append(Trace(name, seconds, measure.shown(values), *looks[name]))
    return over_time([chart], runs) if any(len(x.seconds) > 1 for x in chart.traces) else None
