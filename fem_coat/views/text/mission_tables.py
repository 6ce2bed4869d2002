"""What a mission found, and a ranking of finishes, as plain text."""

import math

from fem_coat.optics.ageing import NO_DATA
from fem_coat.orbit.sun import DAY, YEAR
from fem_coat.records import StudyRecord, Summary
from fem_coat.records.figures import MARGIN, figures
from fem_coat.verdict import verdict_of
from fem_coat.verdict.state import title
from fem_coat.views.text.figures import figure_measure, kind_measure
from fem_coat.views.text.table import TextTable
from fem_coat.views.text.verdict_tables import STATE_WORDS

_CELSIUS = kind_measure("temperature")._replace(style=".1f")
_JUDGED = {
    "predicted": "cycles",
    "design": "limits",
    "acceptance": "",
    "qualification": "stress and failure",
}


def age_text(seconds: float) -> str:
    if seconds >= YEAR:
        return f"{seconds / YEAR:.1f} years"
    days = round(seconds / DAY)
    return f"{days} day{'s' * (days != 1)}"


def mission_tables(summary: Summary) -> list[TextTable]:
    """Its worst days, its ranges of temperature, and its cycles. None without a mission."""
    if not (mission := summary.get("mission")):
        return []
    headers = ["Worst day", "sky", "date", "age", "β °", "sun W/m²", "albedo", "IR W/m²"]
    days = [_day(mission[name]) for name in ("hot", "cold")]
    shown = [index for index in range(len(headers)) if any(row[index] for row in days)]
    days = [[row[index] for index in shown] for row in days]
    tables = [TextTable("Worst days", [headers[index] for index in shown], days)]
    if mission["qualification_K"] != mission["predicted_K"]:
        rows = [[x, what, *map(_CELSIUS.text, mission[f"{x}_K"])] for x, what in _JUDGED.items()]
        tables.append(TextTable("Margins", ["Temperatures", "judge", "min °C", "max °C"], rows, 2))
    if seasons := mission["seasons"] if "stress" in summary else None:
        rows = [
            [
                f"{x['range_K']:.1f} K",
                f"{x['cycles']:,}",
                *map(_CELSIUS.text, (x["min_K"], x["max_K"])),
            ]
            for x in seasons
        ]
        note = "Under the case's own environment, as the search predicts each day."
        if slow := mission.get("seasonal_cycles"):
            note += f" The seasons and age add {slow:g} cycles over the whole range."
        headers = ["Cycles of up to", "count", "min °C", "max °C"]
        tables.append(TextTable("Cycles", headers, rows, note=note))
    return tables


def _day(day: Summary) -> list[str]:
    cells = [day["scenario"], "", day.get("date", "")[:10], age_text(day["age_s"]), "", "", "", ""]
    if sky := day["environment"]:
        cells[1], cells[4] = sky["name"], f"{math.degrees(day['beta_rad']):z.1f}"
        cells[5:] = (
            f"{sky['solar_W_m2']:.0f}",
            f"{sky['albedo']:.2f}",
            f"{sky['earth_ir_W_m2']:.0f}",
        )
    return cells


def mission_facts(summary: Summary) -> dict[str, str]:
    if not (mission := summary.get("mission")):
        return {}
    cycles = f", {mission['cycles']:,} cycles" * bool(mission["cycles"])
    facts = {"Mission": f"{age_text(mission['duration_s'])}{cycles}; {mission['solves']} solves"}
    if mission["averaging_s"]:
        facts["Extremes"] = f"NASA/TM-2001-211221, averaged over {mission['averaging_s']:g} s"
    facts["Ageing"] = "\n".join(mission["ageing"])
    if mission["governs"]:
        facts["Least margin"] = f"at the {mission['governs']} temperatures"
    facts["First failure"] = "none is found" if verdict_of(summary)["findings"] else ""
    if (age := mission["first_failure_s"]) is not None:
        when = f"after {age_text(age)}" if age else "from the start"
        facts["First failure"] = f"{mission['first_failure']}, {when}"
    return {label: text for label, text in facts.items() if text}


def judged_range(summary: Summary) -> list[float]:
    """The least and greatest temperature as the limits see them, K."""
    body = summary["temperature"]
    return list(summary.get("mission", {}).get("design_K") or (body["min_K"], body["max_K"]))


def has_uncertainty(summary: Summary) -> bool:
    mission = summary.get("mission")
    return bool(mission and mission["design_K"] != mission["predicted_K"])


def ranking_table(study: StudyRecord) -> TextTable:
    """Every finish of a sweep, from the best."""
    (name,) = study.summary["inputs"]
    ranked = [study.rows[index] for index in study.summary["ranking"]]
    runs = [row["summary"] for row in ranked if row["status"] == "ok"]
    has_margin = MARGIN in study.summary["columns"]
    has_mission = any("mission" in run for run in runs)
    level = "design " * any(map(has_uncertainty, runs))
    headers = [name.removeprefix("$"), "decided by", f"{level}min °C", f"{level}max °C"]
    headers += ["least margin"] * has_margin + ["fails at"] * has_mission + ["verdict"]
    rows = []
    for row in ranked:
        finish = row["parameters"][name]
        if row["status"] != "ok":
            rows.append([finish, "the run could not be made", *"-" * (len(headers) - 2)])
            continue
        run, verdict = row["summary"], verdict_of(row["summary"])
        age = run.get("mission", {}).get("first_failure_s")
        cells = [finish, _cause(verdict), *map(_CELSIUS.text, judged_range(run))]
        cells += [figure_measure(MARGIN).text(figures(run).get(MARGIN))] * has_margin
        cells += ["-" if age is None else age_text(age) if age else "launch"] * has_mission
        rows.append([*cells, STATE_WORDS[verdict["state"]]])
    return TextTable("Finishes, from the best", headers, rows, 2)


def _cause(verdict: Summary) -> str:
    if verdict["state"] == "passes" or not verdict["findings"]:
        return ""
    first = verdict["findings"][0]
    if first["state"] == "open" and any(NO_DATA in text for text in first["doubts"]):
        return "no data on ageing"
    return title(first).removeprefix("the limit ")
