"""What the terminal and a report open with: the verdict, what is nearest to failing, what to do."""

import re
from collections.abc import Sequence
from dataclasses import replace

from fem_coat.records import Summary
from fem_coat.records.figures import checks_of
from fem_coat.verdict import verdict_of
from fem_coat.verdict.limited import slack
from fem_coat.verdict.state import LIMIT, STATES, Entry
from fem_coat.views.text.mission_tables import age_text
from fem_coat.views.text.run_tables import shown_runs, stressed, temperatures_table
from fem_coat.views.text.table import TextTable
from fem_coat.views.text.verdict_tables import (
    STATE_WORDS,
    amount,
    coupon_stack,
    flat_note,
    limit_cells,
    mode_findings,
    state_word,
)
from fem_coat.views.text.wording import celsius, margin_text, part_name, without_warnings

_MOST_FINDINGS = 5
_MOST_PLACES = 6  # rows of temperatures


def verdict_line(summary: Summary) -> str:
    """Of a run, an envelope or a study. It points to a warning that it would repeat."""
    return without_warnings(verdict_of(summary)["line"], summary.get("warnings", ()))


def main_temperatures(summary: Summary) -> TextTable | None:
    """The body's, then each scenario's or each worst day's, then those of the named places."""
    if not (table := temperatures_table(summary)):
        return None
    runs = summary.get("scenarios", {})
    whole, *places = table.rows
    own = []
    for name, run in shown_runs(runs, _MOST_PLACES).items():
        if of_run := temperatures_table(run):
            cells = [*of_run.rows[0][1:], "-"][: len(whole) - 1]
            own.append([f"  in {name}", *cells, STATE_WORDS[verdict_of(run)["state"]]])
    limited = " ".join(summary.get("limits", {}).get("checks", ()))
    places.sort(key=lambda row: re.split("[ ,]+", row[0])[1] not in re.split("[ .]", limited))
    kept = places[: _MOST_PLACES - 1]
    blank = [""] * bool(own)
    rows = [[*whole, *blank], *own, *([*row, *blank] for row in kept)]
    hidden = len(places) - len(kept) + len(runs) - len(own)
    more = [f"... and {hidden} more"] * bool(hidden)
    return replace(table, headers=[*table.headers, *blank], rows=rows, footnotes=more)


def context_facts(summary: Summary) -> dict[str, str]:
    """What the temperatures and the margins cannot be read without."""
    facts = {}
    if mission := summary.get("mission"):
        cycles = f", {mission['cycles']:,} cycles" * bool(mission["cycles"])
        ages = (f"{name} at {age_text(mission[name]['age_s'])}" for name in ("hot", "cold"))
        facts["Mission"] = f"{age_text(mission['duration_s'])}{cycles}; {', '.join(ages)}"
        if mission["qualification_K"] != mission["predicted_K"]:
            facts["With margins"] = "; ".join(
                f"{level} {' to '.join(map(celsius, mission[f'{level}_K']))} °C"
                for level in ("design", "qualification")
            )
        facts["Ageing"] = "\n".join(mission["ageing"])
        if age := mission["first_failure_s"]:
            facts["First failure"] = f"after {age_text(age)}"
    if yielded := [name for name, each in stressed(summary).items() if each.get("plastic_strain")]:
        facts["Plastic strain"] = f"in {', '.join(yielded)}"
    coupons = verdict_of(summary).get("coupons", {}).items()
    facts["Coupons"] = "\n".join(f"{name} ({coupon_stack(each)})" for name, each in coupons)
    return {label: text for label, text in facts.items() if text}


def nearest_table(summary: Summary) -> TextTable | None:
    """The few limits and failure modes that are nearest to failing."""
    findings = verdict_of(summary)["findings"]
    if not findings:
        return None
    checks = checks_of(summary)

    def nearness(finding: Entry) -> tuple[int, bool, float]:
        """A limit leads its state, since its room cannot be weighed against a margin."""
        is_limit = finding["mode"] == LIMIT and finding["where"] in checks
        room = slack(checks[finding["where"]]) if is_limit else finding["margin"]
        return -STATES.index(finding["state"]), not is_limit, float("inf") if room is None else room

    shown = _varied(sorted(findings, key=nearness))
    rows = []
    for each in shown:
        if each["mode"] == LIMIT and each["where"] in checks:
            allowed, found = limit_cells(each["where"], checks[each["where"]])
            cells = [found, allowed, "", state_word(each["state"], "kept")]
        else:
            cells = [amount(each, "demand"), amount(each, "allowable")]
            cells += [margin_text(each["margin"]), state_word(each["state"], "holds")]
        rows.append([each["label"], part_name(each["where"]), each.get("scenario") or "", *cells])
    headers = ["Nearest to failing", "where", "worst in", "found", "allowable", "margin", "state"]
    used = [index for index in range(len(headers)) if any(row[index] for row in rows)]
    rest = [each["state"] for each in findings if each not in shown]
    words = {"fails": "failing", "open": "open", "passes": "holding"}
    counts = ", ".join(f"{rest.count(x)} {word}" for x, word in words.items() if x in rest)
    counts = f"each {words[rest[0]]}" if len(set(rest)) == 1 else counts
    notes = [f"Blistering: {text}." for text in {*map(flat_note, shown)} if text]
    return TextTable(
        "",
        [headers[index] for index in used],
        [[row[index] for index in used] for row in rows],
        2 + (2 in used),
        footnotes=[f"... and {len(rest)} more ({counts})"] * bool(rest) + notes,
    )


def _varied(ordered: Sequence[Entry]) -> list[Entry]:
    """The first few. Many that are open must not hide the least margin, nor one mode the others."""
    rated = [each for each in ordered if each["margin"] is not None]
    worst: dict[str, Entry] = {}
    for each in sorted(ordered, key=lambda x: -(x["demand"] or 0)):
        if each["state"] == "open":
            worst.setdefault(each["mode"], each)
    wanted = [
        *[each for each in ordered if each["state"] == "fails"][: _MOST_FINDINGS - 1],
        *sorted(rated, key=lambda each: each["margin"])[:1],
        *[each for each in ordered if each["mode"] == LIMIT][:2],
        *worst.values(),
        *ordered,
    ]
    chosen = list(dict.fromkeys(map(id, wanted)))[:_MOST_FINDINGS]
    return [each for each in ordered if id(each) in chosen]


def modes_matrix(summary: Summary) -> TextTable | None:
    """A row for each layer and bond, and a column for each failure mode."""
    cells: dict[tuple[str, str], str] = {}
    for each in mode_findings(summary):  # the most urgent comes first, and stays
        margin = "" if each["margin"] is None else margin_text(each["margin"])
        state = state_word(each["state"], "" if margin else "holds")
        cells.setdefault((each["where"], each["label"]), f"{margin} {state}".strip())
    if not cells:
        return None
    stack = [*stressed(summary), *stressed(summary, "interfaces")]
    judged = dict.fromkeys(where for where, _ in cells)
    places = [where for where in dict.fromkeys([*stack, *judged]) if where in judged]
    modes = list(dict.fromkeys(m for place in places for where, m in cells if where == place))
    rows = [[part_name(x), *(cells.get((x, mode), "") for mode in modes)] for x in places]
    note = "Each number is a margin, and one below zero fails. A blank mode does not apply there."
    return TextTable("Layers and bonds", ["", *modes], rows, note=note)


def next_step(summary: Summary) -> str:
    """What to do about the verdict, beyond what its own line says."""
    verdict = verdict_of(summary)
    findings = verdict["findings"]
    if not findings:
        return "Add `limits` or `stress` to the case, to get a verdict."
    if verdict["state"] == "fails":
        return "Look for a design that passes with `fem-coat sweep CASE --vary NAME=FROM..TO:9`."
    if verdict["state"] == "passes":
        if summary.get("model") == "1d" and "stress" in summary:
            return "Check the stress at the edges with `--set model=3d`."
        return "To see how much scatter it bears, add `uncertainty` and run `fem-coat uncertainty`."
    unrated = [x for x in findings if x["state"] == "open" and x["basis"] != "coupon"]
    wants = list(dict.fromkeys(x["needs"] for x in unrated if x["needs"]))
    if not (wants := [text for text in wants if f"give {text} for" not in verdict["line"]]):
        return ""
    return f"State any of these that you know: {', '.join(wants)}."
