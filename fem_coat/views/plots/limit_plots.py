"""What the limits judge, with the limits drawn: in one run, or in every scenario."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from fem_coat.records import RunRecord
from fem_coat.records.figures import WARP, checks_of
from fem_coat.verdict.limited import limited_figure
from fem_coat.verdict.state import Entry, governing
from fem_coat.views.plots.charts import (
    Chart,
    Level,
    Runs,
    Trace,
    curve,
    over_time,
    run_looks,
    side_by_side,
)
from fem_coat.views.plots.style import BLUE, RED
from fem_coat.views.text.figures import Measure, Summary, column_measure
from fem_coat.views.text.verdict_tables import (
    allowable_name,
    demand_measure,
    demand_sign,
    mode_findings,
)
from fem_coat.views.text.wording import label, number, part_name

BODY = "temperature.max_K"  # stands for the coldest point's column too

_LEAST_WARP = 1e-9  # m: less is round-off
_MOST_HEATERS = 3
# The column that shows a figure of the summary, where their names differ.
_COLUMNS = (
    (r"temperature\.(?:final_)?(?:min|max|swing)_K", BODY),
    (r"(panels\..+)\.(?:final_)?(?:min|max)_K", r"\1.max_K"),
    (r"((?:probes|patches|nodes|blankets)\..+)\.(?:min|max|final)_K", r"\1.temperature_K"),
    (r"(heaters\..+)\.(?:mean_power_W|duty_cycle)", r"\1.power_W"),
    (r"(links\..+)\.(?:min|max|mean)_W", r"\1.heat_W"),
    (r"(.+)\.mean_electrical_W", r"\1.electrical_W"),
    (r"(stress\.probes\..+)\.max_(von_mises|principal)_Pa", r"\1.\2_Pa"),
)


class ColumnBound(NamedTuple):
    """A limit in the terms of a column of the history, in SI."""

    words: str
    value: float
    mean: float | None = None  # what was found, if the limit is on the mean


def bounds(result: RunRecord) -> dict[str, list[ColumnBound]]:
    """The limits on figures that have a history, by its header."""
    found: dict[str, list[ColumnBound]] = {}
    for name, check in checks_of(result.summary).items():
        header = figure = limited_figure(name, check)
        for pattern, column in _COLUMNS:
            if match := re.fullmatch(pattern, figure):
                header = match.expand(column)
                break
        if header in result.history and (bound := _bound(result, header, figure, check)):
            found.setdefault(header, []).append(bound)
    return found


def _bound(result: RunRecord, header: str, figure: str, check: Summary) -> ColumnBound | None:
    last, limit = figure.rpartition(".")[2], check["limit"]
    words = "Upper limit" if check["bound"] == "max" else "Lower limit"
    if last == "swing_K":
        coldest = result.summary["temperature"]["min_K"]
        return ColumnBound(f"Coldest + {number(limit)} K swing", coldest + limit)
    if last == "duty_cycle":
        heater = result.summary["heaters"][header.removeprefix("heaters.")[: -len(".power_W")]]
        if not heater["duty_cycle"]:  # it is never on, so its power is not stored
            return None
        watts = heater["mean_power_W"] / heater["duty_cycle"]
        return ColumnBound(
            f"Limit of {100 * limit:.4g} % duty", limit * watts, heater["mean_power_W"]
        )
    if last.startswith("mean_"):
        return ColumnBound(f"{words} of the mean", limit, check["value"])
    return ColumnBound(words + " at the end" * last.startswith("final_"), limit)


def limit_levels(
    result: RunRecord, header: str, owner: str = "", colour: str = "black"
) -> list[Level]:
    """A column's limits, and its mean where that is what they judge."""
    measure, levels = column_measure(header), []
    for bound in bounds(result).get(header, ()):
        for words, value, dash in ((bound.words, bound.value, ":"), ("Mean", bound.mean, "-.")):
            if value is not None:
                shown = measure.shown(value)
                words = f"{label(owner, 20)}: {words.lower()}" if owner else words
                text = f"{words}, {number(round(shown, 9))} {measure.unit}".strip()
                levels.append(Level(text, shown, colour, dash))
    return list(dict.fromkeys(levels))


def drawn_findings(result: RunRecord) -> list[Entry]:
    """Those of the failure modes whose demand has a history."""
    return [each for each in mode_findings(result.summary) if each["column"] in result.history]


def allowable_levels(finding: Entry, colour: str = "black") -> list[Level]:
    """A mode's allowable, and the demand that its factor of safety and required margin leave."""
    if finding["allowable"] is None:
        return []
    measure, factor, required = demand_measure(finding), finding["factor"], finding["required"]
    whole = demand_sign(finding) * measure.shown(finding["allowable"])
    found = [(allowable_name(finding).capitalize(), whole, ":")]
    if asked := [f"factor {factor:g}"] * (factor != 1) + [f"margin {required:+g}"] * bool(required):
        allowed = whole / (factor * (1 + required)) ** finding["power"]
        found.append((" and ".join(asked).capitalize(), allowed, "-."))
    return [
        Level(f"{words}, {number(value)} {measure.unit}".strip(), value, colour, dash)
        for words, value, dash in found
    ]


def demand_axis(finding: Entry) -> str:
    unit = demand_measure(finding).unit
    return _axis(unit) if unit in ("MPa", "J/m²") else f"Demand, {unit}".removesuffix(", ")


def has_warp(result: RunRecord) -> bool:
    return WARP in result.history and bool(result.history[WARP].max() > _LEAST_WARP)


def limits_plot(result: RunRecord) -> Figure | None:
    """A chart for each limited figure that has a history."""
    return over_time(list(_charts({"": result}, list(bounds(result)))), result)


def scenarios_plot(scenarios: Runs) -> Figure:
    """The body's extremes, what is limited, heaters and warp. Steady ones stand side by side."""
    runs = scenarios.values()
    limited = [header for run in runs for header in bounds(run)]
    heaters = [
        f"heaters.{name}.power_W"
        for run in runs
        for name, heater in run.summary.get("heaters", {}).items()
        if heater["duty_cycle"]
    ]
    headers = [BODY, *limited, *list(dict.fromkeys(heaters))[:_MOST_HEATERS]]
    headers += [WARP] * any(map(has_warp, runs))
    charts = list(_charts(scenarios, list(dict.fromkeys(headers))))
    return over_time(charts, scenarios) or side_by_side(charts, list(scenarios))


def _charts(runs: Runs, headers: list[str]) -> Iterator[Chart]:
    """Also of each mode of failure that governs: in any scenario, or under a run's margin limit."""
    for header in headers:
        measure = column_measure(header)
        levels = {name: limit_levels(run, header) for name, run in runs.items()}
        traces = _traces(runs, header, measure)
        yield Chart(measure.label, _axis(measure.unit), traces, shared_levels(runs, levels))
    findings = {name: drawn_findings(run) for name, run in runs.items()}
    least = [
        each
        for run in runs.values()
        if (each := governing(mode_findings(run.summary)))
        and (len(runs) > 1 or _limits_margin(run))
    ]
    for header in dict.fromkeys(x["column"] for x in sorted(least, key=lambda x: x["margin"])):
        modes = {name: x for name in runs for x in findings[name] if x["column"] == header}
        for first in list(modes.values())[:1]:
            levels = {name: allowable_levels(x) for name, x in modes.items() if x["allowable"]}
            heading = f"{label(part_name(first['where']), 30)}: {first['label']}"
            traces = _traces(runs, header, demand_measure(first))
            yield Chart(heading, demand_axis(first), traces, shared_levels(runs, levels))


def _limits_margin(run: RunRecord) -> bool:
    return any("margin" in name for name in checks_of(run.summary))


def _axis(unit: str) -> str:
    words = {"°C": "Temperature", "MPa": "Stress", "W": "Power", "J/m²": "G", "mm": "Warp"}
    return f"{words[unit]}, {unit}" if unit in words else unit


def _traces(runs: Runs, header: str, measure: Measure) -> list[Trace]:
    looks, traces = run_looks(runs), []
    coldest = header.removesuffix("max_K") + "min_K"
    for name, run in runs.items():
        if header not in run.history:
            continue
        seconds, values = curve(run, header)
        shown = measure.shown(values)
        if coldest not in run.history:
            traces.append(Trace(name or "Found", seconds, shown, *looks[name]))
            continue
        low = measure.shown(run.history[coldest])
        if name:
            both = np.r_[seconds, np.nan, seconds], np.r_[shown, np.nan, low]
            traces.append(Trace(name, *both, *looks[name]))
        else:
            traces += [Trace("Hottest point", seconds, shown, RED, width=2.5)]
            traces += [Trace("Coldest point", seconds, low, BLUE)]
    return traces


def shared_levels(runs: Runs, levels: dict[str, list[Level]]) -> list[Level]:
    """A level that all have is drawn once. Any other takes its scenario's name and colour."""
    looks, found = run_looks(runs), {}
    for name, own in levels.items():
        for level in own:
            if any(level.name not in (x.name for x in other) for other in levels.values()):
                words = f"{label(name, 20)}: {level.name[0].lower()}{level.name[1:]}"
                level = level._replace(name=words, colour=looks[name][0])
            found[level.name] = level
    return list(found.values())
