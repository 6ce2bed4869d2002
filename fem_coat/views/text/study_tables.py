"""Scenarios and studies as plain text, for the terminal and for the report alike."""

from itertools import islice
from typing import Any

from fem_coat.records import StudyRecord, Summary
from fem_coat.records.figures import HEADLINE, broken_limits, figures
from fem_coat.verdict import verdict_of
from fem_coat.verdict.limited import limited_figures
from fem_coat.views.text.figures import figure_measure, input_measure, input_text
from fem_coat.views.text.mission_tables import ranking_table
from fem_coat.views.text.table import TextTable
from fem_coat.views.text.verdict_tables import STATE_WORDS, verdict_tables
from fem_coat.views.text.wording import number

_MOST_ROWS = 60
_WIDEST_VERDICT = 40  # characters, beyond which a row names only its first broken limit


def study_tables(
    study: StudyRecord, most_rows: int = _MOST_ROWS, whole: str = "sweep.csv"
) -> list[TextTable]:
    """A sweep of over `most_rows` designs is cut short, and points to `whole`."""
    tables: list[TextTable | None]
    if "ranking" in study.summary:
        tables = [ranking_table(study)]
    elif study.kind == "sweep":
        tables = [_designs(study, most_rows, whole)]
    elif study.kind == "optimize":
        best = study.summary["optimum"].get("summary", {})
        tables = verdict_tables(best) if best else []
    else:
        tables = [_spreads(study.summary), _shares(study.summary), _chances(study.summary)]
    if length := study.summary.get("averaging_length_m"):
        row = ["stress.averaging_length", f"{1e3 * length:.4g} mm"]
        headers = ["The same in every design", "value"]
        tables.append(TextTable("Averaging of peak stresses", headers, [row]))
    return [table for table in tables if table and table.rows]


def _verdict_cell(summary: Summary) -> str:
    broken = broken_limits(summary)
    shown = broken[: 2 if len("".join(broken[:2])) <= _WIDEST_VERDICT else 1]
    named = ", ".join(shown) + f" +{len(broken) - len(shown)}" * (shown != broken)
    state = verdict_of(summary)["state"]
    if state == "fails":
        state = f"{named or 'a margin'} FAILS"
    elif state == "open":  # any broken limits could not be judged
        state = f"{named} OPEN".strip()
    return state


def _designs(study: StudyRecord, most_rows: int, whole: str) -> TextTable:
    summary = study.summary
    stressed = any(column.startswith("stress.") for column in summary["columns"])
    judged = stressed or "passed" in summary["counts"]
    columns = [column for column in HEADLINE if column in summary["columns"]]
    columns += limited_figures(study)
    columns += [
        x for x in ("mission.first_failure_s",) if x in summary["columns"] and x not in columns
    ]
    inputs = {name: input_measure(name, each) for name, each in summary["inputs"].items()}
    judged = judged or bool(summary["counts"]["failed"])
    measures = {column: figure_measure(column) for column in columns}
    # The verdict follows the inputs, so that no number of figures can push it out of sight.
    headers = [measure.header for measure in inputs.values()] + ["verdict"] * judged
    headers += [measure.header for measure in measures.values()]
    count = len(study.rows)
    shown = count if count <= most_rows else 10
    rows = []
    for row in islice(study.rows, shown if columns else 0):
        cells = [input_text(measure, row["parameters"][name]) for name, measure in inputs.items()]
        if row["status"] == "ok":
            found = figures(row["summary"])
            cells += [_verdict_cell(row["summary"])] * judged
            rows.append(cells + [measure.text(found.get(key)) for key, measure in measures.items()])
        else:
            rows.append([*cells, "the run FAILS", *"-" * len(measures)])
    title = "Designs" if shown == count else f"The first {shown} designs; {whole} holds all"
    return TextTable(title, headers, rows, len(inputs) + judged)


def uncertain_figures(summary: Summary) -> list[str]:
    """The headline figures, and the stress of each layer that has a margin."""
    statistics = summary["statistics"]
    layers = [name.removesuffix(".margin") for name in statistics if name.endswith(".margin")]
    stresses = [f"{layer}.interior_max_Pa" for layer in layers]
    return [name for name in (*HEADLINE, *stresses) if name in statistics]


def _spreads(summary: Summary) -> TextTable:
    rows, levels = [], []
    for name in uncertain_figures(summary):
        found, measure = summary["statistics"][name], figure_measure(name)
        levels = [f"{level} %" for level in found["percentiles"]]
        spread = f"{round(found['sd'] / measure.size, 9):.3g}"
        cells = map(measure.text, found["percentiles"].values())
        rows.append([measure.header, measure.text(found["mean"]), spread, *cells])
    return TextTable("Spread", ["Figure", "mean", "sd", *levels], rows)


def _shares(summary: Summary) -> TextTable:
    found = {name: summary["statistics"][name] for name in uncertain_figures(summary)}
    shares = {name: each["sensitivity"] for name, each in found.items() if "sensitivity" in each}
    order = sorted(summary["inputs"], key=lambda n: -sum(each[n] for each in shares.values()))
    rows = [[name, *(f"{100 * each[name]:.0f}" for each in shares.values())] for name in order]
    headers = ["Share of variance, %", *(figure_measure(name).label for name in shares)]
    return TextTable("Which inputs matter", headers, rows if shares else [])


def _chances(summary: Summary) -> TextTable:
    chances = dict(summary["probabilities"])
    if chances:
        chances["any limit"] = chances.pop("any")
    overall = summary.get("verdict", {}).get("not_passing")
    if overall and chances and overall["broken"] > chances["any limit"]["broken"]:
        chances["fails, is open or was not run"] = overall
    rows = [
        [
            name,
            f"{100 * found['probability']:.1f}",
            " to ".join(f"{100 * end:.1f}" for end in found["interval"]),
        ]
        for name, found in chances.items()
    ]
    return TextTable("Chance of breaking a limit", ["Limit", "broken, %", "95 % interval"], rows)


def convergence_table(summary: dict[str, Any]) -> TextTable:
    rows = []
    for path, found in summary["figures"].items():
        measure = figure_measure(path)
        trend = f"order {found['order']:.1f}" if found["order"] else found["state"]
        errors = [found[key] for key in ("run_error", "error")]
        rows.append(
            [
                path.removesuffix(f"_{found['unit']}"),
                measure.unit,
                *map(measure.text, [*found["values"], found["value"]]),
                *("-" if each is None else number(each / measure.size, 2) for each in errors),
                trend,
                ", ".join(f"{x['bound']} {STATE_WORDS[x['state']]}" for x in found["limits"]),
            ]
        )
    meshes = [f"{each['cells']:,} cell" + "s" * (each["cells"] > 1) for each in summary["levels"]]
    headers = ["Figure", "unit", *meshes, "extrapolated", "error, first", "last", "trend", "limit"]
    note = "The first mesh is that of `run`. A limit is held against the last mesh and its error."
    return TextTable("", headers, rows, labels=2, footnotes=[note])
