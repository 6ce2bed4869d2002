"""A mission against its years, and a ranking of finishes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fem_coat.orbit.sun import YEAR
from fem_coat.records import StudyRecord, Summary
from fem_coat.records.figures import checks_of
from fem_coat.verdict import verdict_of
from fem_coat.views.plots.style import BLUE, GREEN, GREY, ORANGE, RED, SHADE, legend, new_figure
from fem_coat.views.text.figures import kind_measure
from fem_coat.views.text.mission_tables import has_uncertainty, judged_range

_CELSIUS = kind_measure("temperature").shown
_BY_STATE = {"passes": (GREEN, ""), "open": (ORANGE, ".."), "fails": (GREY, "//")}
_MOST_SURFACES = 7
_FEW = 12  # finishes, whose bars are always drawn whole
_AMPLE = 3.0  # a margin above this is drawn at it


def mission_plot(summary: Summary) -> Figure | None:
    """α, the hottest and coldest temperature, and any least margin. None for a single day."""
    mission = summary.get("mission", {})
    line = mission.get("timeline")
    if not line or len(line["age_s"]) < 2:
        return None
    years, rows = np.array(line["age_s"]) / YEAR, 2 + bool(line["margin"])
    with new_figure(rows, size=(7.5, 0.6 + 2.1 * rows), sharex=True) as (figure, all_axes):
        by_change = sorted(line["absorptance"].items(), key=lambda each: -np.ptp(each[1]))
        for name, values in by_change[:_MOST_SURFACES]:
            all_axes[0].plot(years, values, label=name)
        all_axes[0].set(ylabel="absorptance α", title=f"{summary['name']}: the mission")
        _temperatures(all_axes[1], years, summary)
        if line["margin"]:
            all_axes[2].plot(years, np.minimum(line["margin"], _AMPLE), label="least margin")
            all_axes[2].axhline(0, color=GREY, linestyle=":")
            all_axes[2].set(ylabel=f"margin, up to {_AMPLE:+g}")
        for axes in all_axes:
            eclipsed, first = np.array(line["eclipse_fraction"]) > 0, axes is all_axes[0]
            whole = {"transform": axes.get_xaxis_transform(), "color": SHADE, "lw": 0, "zorder": 0}
            if eclipsed.any():
                label = "eclipses" if first else None
                axes.fill_between(years, 0, 1, where=eclipsed, step="mid", label=label, **whole)
            if (age := mission["first_failure_s"]) is not None:
                label = "first failure" if first else None
                axes.axvline(age / YEAR, color="black", linestyle="--", lw=1, label=label)
            if axes.get_legend_handles_labels()[0]:
                legend(axes)
        all_axes[-1].set(xlabel="years", xlim=(0, mission["duration_s"] / YEAR))
    return figure


def _temperatures(axes: Axes, years: Any, summary: Summary) -> None:
    mission = summary["mission"]
    width = mission["design_K"][1] - mission["predicted_K"][1]
    for name, key, colour, sign in (("hot", "max_K", RED, 1), ("cold", "min_K", BLUE, -1)):
        values = _CELSIUS(np.array(mission["timeline"][key]))
        axes.plot(years, values, color=colour, lw=1, label=f"{name}{'t' * (sign > 0)}est")
        if width:
            label, edge = f"design, {sign * width:+g} K", values + sign * width
            axes.fill_between(years, values, edge, color=colour, alpha=0.25, lw=0, label=label)
        worst = mission[name]["age_s"] / YEAR, _CELSIUS(mission["predicted_K"][sign > 0])
        axes.plot(*worst, "o", color=colour, ms=5, clip_on=False)
    for index, limit in enumerate(_temperature_limits(summary)):
        axes.axhline(limit, color=GREY, linestyle=":", label=None if index else "limit")
    axes.set(ylabel="temperature, °C")


def _temperature_limits(summary: Summary) -> list[float]:
    """°C."""
    checks = checks_of(summary)
    return [_CELSIUS(x["limit"]) for name, x in checks.items() if name.startswith("temperature.")]


def ranking_plot(study: StudyRecord) -> Figure:
    """A bar over each finish's range of temperature, with the best on top."""
    (name,) = study.summary["inputs"]
    ranked = (study.rows[index] for index in study.summary["ranking"])
    runs = {row["parameters"][name]: row["summary"] for row in ranked if row["status"] == "ok"}
    ranges = _CELSIUS(np.array([judged_range(run) for run in runs.values()]))
    states = [verdict_of(run)["state"] for run in runs.values()]
    limits = _temperature_limits(next(iter(runs.values())))
    # The bars of the last third may be cut short, so that the others can be told apart.
    usual = [*ranges[: max(2 * len(runs) // 3, _FEW)].ravel(), *limits]
    least, span = min(ranges.min(), *usual), (max(usual) - min(ranges.min(), *usual)) or 1.0
    with new_figure(size=(7.5, 1.4 + 0.19 * len(runs))) as (figure, axes):
        for place, ((low, high), state) in enumerate(zip(ranges, states, strict=True)):
            colour, hatch = _BY_STATE[state]
            style = {"color": colour, "hatch": hatch, "edgecolor": "white", "lw": 0}
            left, right = min(low, least + 0.98 * span), min(high, least + span)
            axes.barh(place, max(right - left, span / 200), 0.7, left, **style)
            label = {"va": "center", "fontsize": 7.5}
            axes.annotate(f" {'→ ' * int(right < high - 1e-6)}{high:.0f}", (right, place), **label)
            axes.annotate(f"{low:z.0f} ", (left, place), ha="right", **label)
        keys: list[Any] = [
            Patch(facecolor=colour, hatch=hatch, edgecolor="white", label=state)
            for state, (colour, hatch) in _BY_STATE.items()
            if state in states
        ]
        keys += [axes.axvline(x, color=RED, linestyle=":", label="limit") for x in limits][:1]
        level = "design " * any(map(has_uncertainty, runs.values()))
        axes.set_yticks(range(len(runs)), list(runs))
        axes.set(xlabel=f"least to greatest {level}temperature, °C", ylim=(len(runs) - 0.4, -0.6))
        axes.set(xlim=(least - span / 12, least + span * 1.12))
        axes.set_title(
            f"{study.summary['name']}: finishes for {name.removeprefix('$')}, from the best"
        )
        axes.grid(axis="y", visible=False)
        figure.legend(handles=keys, loc="outside lower center", ncols=4)
    return figure
