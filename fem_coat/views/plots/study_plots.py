"""Plots of a study."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fem_coat.records import StudyRecord
from fem_coat.records.figures import HEADLINE, MARGIN, MAX
from fem_coat.verdict.limited import limited_figures
from fem_coat.verdict.study import study_verdict
from fem_coat.views.plots.mission_plots import ranking_plot
from fem_coat.views.plots.study_panels import (
    constant_note,
    draw_bounds,
    greatest_shown,
    panels,
    title_of,
)
from fem_coat.views.plots.style import BLUE, GREY, RED, name_ticks
from fem_coat.views.plots.sweep_plots import sweep_figures
from fem_coat.views.text.figures import figure_measure, input_measure, input_text
from fem_coat.views.text.study_data import LIMITED_MARGIN, StudyData
from fem_coat.views.text.study_tables import uncertain_figures


def study_figures(study: StudyRecord) -> dict[str, Figure]:
    """By the name of each one's file, without its ending."""
    if not study.summary["counts"]["ok"]:
        return {}
    if "ranking" in study.summary:
        return {"ranking": ranking_plot(study)}
    if study.kind == "sweep":
        return sweep_figures(study)
    if study.kind == "optimize":
        return {"search": _search(study)}
    statistics = study.summary["statistics"]
    limited = [name for name in limited_figures(study) if name in statistics]
    names = list(dict.fromkeys([*uncertain_figures(study.summary), *limited]))
    varying = [name for name in names if "sensitivity" in statistics[name]]
    drawn = {"spread": _spread(study, varying or [name for name in HEADLINE if name in names][:2])}
    return drawn | ({"sensitivity": _sensitivity(study, varying)} if varying else {})


def _search(study: StudyRecord) -> Figure:
    """The aim against each input, and each limited figure against the aim."""
    best, inputs = study.summary["optimum"], study.summary["inputs"]
    aim = best["objective"]
    data = StudyData(study, [aim] if aim in study.summary["columns"] else [])
    along, choices = {}, {}
    for name, described in inputs.items():
        measure = input_measure(name, described)
        values = [row["parameters"][name] for row in study.rows]
        if described["kind"] == "number":
            along[measure.title] = measure.shown(np.array(values))
        else:
            texts = [input_text(measure, value) for value in values]
            choices[measure.title] = list(dict.fromkeys(texts))
            along[measure.title] = np.array([choices[measure.title].index(x) for x in texts])
    pairs = [(title, aim) for title in along] if aim in data.columns else []
    if pairs:
        across = title_of(aim)
        along[across] = figure_measure(aim).shown(data.columns[aim])
    else:  # the aim is an input itself
        names = [name.removeprefix("$") for name in inputs]
        across = list(along)[names.index(aim.rpartition(" [")[0].removeprefix("$"))]
    pairs += [(across, name) for name in data.limited if name != aim and data.varies(name)]
    if not pairs:
        data, pairs = StudyData(study, [MAX]), [(across, MAX)]
    title, kept = f"{study.summary['name']}: the designs tried", ~data.broken
    verdict = study_verdict(study)
    state, notes = verdict["state"], [verdict["line"], *constant_note(data, list(data.limited))]
    with panels(len(pairs), title, fitted=True, notes=notes) as (figure, all_axes):
        for axes, (across, name) in zip(all_axes, pairs, strict=True):
            x, y = along[across], figure_measure(name).shown(data.columns[name])
            axes.plot(x[~kept], y[~kept], "x", color=GREY, ms=4, label="fails")
            axes.plot(x[kept], y[kept], "o", color=BLUE, ms=4, label="keeps the limits")
            label, at = f"best ({state})" if best["feasible"] else "nearest", [best["row"]]
            axes.plot(x[at], y[at], "*", color=RED, ms=14, label=label)
            draw_bounds(axes, data, name)
            axes.set(xlabel=across, ylabel=title_of(name))
            if across in choices:
                name_ticks(axes, choices[across])
            if top := greatest_shown(name, y):  # no line leads to the points that are cut off
                shown = [*y[y <= top], *(bound for _, bound in data.bounds_of(name))]
                axes.set_ylim(top=min(top, max(shown) + 0.5))
        figure.legend(*all_axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def _spread(study: StudyRecord, names: list[str]) -> Figure:
    data = StudyData(study, names)
    if LIMITED_MARGIN in data.limited and data.varies(LIMITED_MARGIN):
        names = [LIMITED_MARGIN if name == MARGIN else name for name in names]
    title = f"{study.summary['name']}: spread, with the 5 % and 95 % levels dotted"
    with panels(len(names), title) as (figure, all_axes):
        for axes, name in zip(all_axes, names, strict=True):
            measure = figure_measure(name)
            values = measure.shown(data.columns[name][np.isfinite(data.columns[name])]).round(9)
            axes.hist(values, bins=int(np.clip(len(values) ** 0.5, 5, 40)), color=BLUE, alpha=0.8)
            for level in np.percentile(values, [5, 95]):
                axes.axvline(level, color=GREY, linestyle=":")
            draw_bounds(axes, data, name, vertical=True)
            axes.set(xlabel=title_of(name), ylabel="samples")
    return figure


def _sensitivity(study: StudyRecord, names: list[str]) -> Figure:
    inputs: list[Any] = list(study.summary["inputs"])
    shares = np.array([list(study.summary["statistics"][n]["sensitivity"].values()) for n in names])
    order = np.argsort(-shares.sum(axis=0), kind="stable")
    title = f"{study.summary['name']}: each input's share of the variance, %"
    size = (4 + 0.9 * len(names), 1.8 + 0.4 * len(inputs))
    with panels(1, title, size, fitted=True) as (figure, (axes,)):
        axes.imshow(shares.T[order], cmap="Blues", vmin=0, vmax=1, aspect="auto")
        for (row, column), share in np.ndenumerate(shares.T[order]):
            colour = "white" if share > 0.6 else "black"
            axes.text(column, row, f"{100 * share:.0f}", ha="center", va="center", color=colour)
        labels = [figure_measure(name).label for name in names]
        axes.set_xticks(range(len(names)), labels, rotation=30, ha="right")
        axes.set_yticks(range(len(inputs)), [inputs[index] for index in order])
        axes.grid(False)
    return figure
