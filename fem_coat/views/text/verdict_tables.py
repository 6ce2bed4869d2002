"""The verdict's findings as tables, for the terminal, the report and a notebook alike.

Every state and margin is read from the verdict. Only a whole design is said to pass: a failure mode
"holds" and a limit is "kept", so that neither can be taken for the design's own state.
"""

from collections.abc import Sequence

from fem_coat.records import Summary
from fem_coat.records.figures import HEADLINE, figures
from fem_coat.verdict import verdict_of
from fem_coat.verdict.limited import limited_figure
from fem_coat.verdict.state import LIMIT, Entry
from fem_coat.views.text.figures import Measure, figure_measure
from fem_coat.views.text.table import FAILS, OPEN, TextTable
from fem_coat.views.text.wording import length, margin_text, number, part_name, without_warnings

STATE_WORDS = {"passes": "passes", "open": OPEN, "fails": FAILS}

_SIGNS = {"at leas": "≥ ", "at most": "≤ "}
_FLAT = (
    "a film that stays flat releases no energy; its margin is how much the load can grow before "
    "it may buckle and peel"
)
_OF_COATING = {
    "critical_thickness_m": ("critical thickness, in one loading", length),
    "crack_spacing_m": ("crack spacing", length),
    "probability": ("chance of failure", lambda share: f"{100 * share:.3g} %"),
}


def verdict_tables(summary: Summary) -> list[TextTable | None]:
    """All that the verdict of a run or an envelope rests on."""
    tables = (scenarios_table, coupons_table, modes_table, coatings_table, limits_table)
    return [table(summary) for table in tables]


def mode_findings(summary: Summary) -> list[Entry]:
    """The findings of the failure modes, with the most urgent first."""
    return [each for each in verdict_of(summary)["findings"] if each["mode"] != LIMIT]


def demand_measure(finding: Entry) -> Measure:
    """How to show a failure mode's demand and allowable."""
    if finding["unit"] == "Pa":
        return Measure("", "MPa", 1e6)
    return Measure("", finding["unit"].replace("^2", "²"))


def demand_sign(finding: Entry) -> int:
    """A finding's demand is positive, but the history holds compression as negative."""
    return -1 if finding["column"].endswith("min_principal_Pa") else 1


def allowable_name(finding: Entry) -> str:
    return {"Pa": "strength", "J/m^2": "toughness"}.get(finding["unit"], "allowable")


def modes_table(summary: Summary) -> TextTable | None:
    """A row for each failure mode at each place. Columns that would say nothing are left out."""
    findings, notes = mode_findings(summary), list[str]()
    if not findings:
        return None
    names = {
        "Failure mode": [each["label"] for each in findings],
        "where": [part_name(each["where"]) for each in findings],
        "worst in": [each.get("scenario") or "" for each in findings],
    }
    values = {
        "demand": [amount(each, "demand") for each in findings],
        "allowable": [amount(each, "allowable") for each in findings],
        "basis": [x["basis"] if x["basis"] not in (None, "stated") else "" for x in findings],
        "factor of safety": [f"{x['factor']:g}" * (x["factor"] != 1) for x in findings],
        "margin": [margin_text(each["margin"]) for each in findings],
        "required": [f"{x['required']:+g}" if x["required"] else "" for x in findings],
        "state": [state_word(each["state"], "holds") for each in findings],
        "notes": [_marks(_remarks(x) + _blister_remarks(summary, x), notes) for x in findings],
    }
    columns = {header: cells for header, cells in (names | values).items() if any(cells)}
    note = (
        "Margin = allowable / (factor × demand) − 1. A crack's demand is its energy release rate, "
        "which is the toughness that it needs, and its margin takes the square root of both. A "
        "life's margin is on the load."
    )
    rows, labels = list(zip(*columns.values(), strict=True)), len(columns.keys() & names.keys())
    return TextTable("", list(columns), rows, labels, note, _numbered(notes, summary))


def amount(finding: Entry, key: str) -> str:
    """A failure mode's "demand" or "allowable", with its unit."""
    if finding[key] is None:
        return "-"
    if stays_flat(finding) and not finding[key]:  # a coupon that stayed flat too bounds no energy
        return "stays flat" if key == "demand" else "-"
    measure = demand_measure(finding)
    # A bound's words begin with "at least" or "at most".
    sign = _SIGNS.get((finding.get("evidence") or "")[:7], "") * (key == "allowable")
    return f"{sign}{number(round(measure.shown(finding[key]), 9))} {measure.unit}".strip()


def stays_flat(finding: Entry) -> bool:
    """Whether it is a blister that releases no energy at today's load."""
    return bool(finding["mode"] == "blister" and finding["demand"] == 0)


def flat_note(finding: Entry) -> str:
    """Why a blister with no demand has a margin, if it does."""
    return _FLAT if stays_flat(finding) and finding["margin"] is not None else ""


def _blister_remarks(summary: Summary, finding: Entry) -> list[str]:
    part = summary.get("failure", {}).get(finding["part"], {}).get(finding["where"], {})
    width = part.get("blister_width_m") if finding["mode"] == "blister" else None
    buckles = width and f"the film buckles over a flaw that is wider than {length(width)}"
    return [text for text in (flat_note(finding), buckles) if text]


def coupon_stack(coupon: Summary) -> str:
    return ", ".join(f"{layer} {length(x)}" for layer, x in coupon["thickness_m"].items())


def coupons_table(summary: Summary) -> TextTable | None:
    """Each coupon as it was solved, so that a stack which is not the one tested is seen."""
    verdict, rows = verdict_of(summary), []
    for name, each in verdict.get("coupons", {}).items():
        ends = dict.fromkeys(f"{each[end] - 273.15:.4g}" for end in ("min_K", "max_K"))
        test = f"{' to '.join(ends)} °C"
        test += f", pulled by {100 * each['strain']:.3g} %" if each["strain"] else ""
        test += f", {each['cycles']:,} cycles" * (each["cycles"] > 1)
        failed = ", ".join(f"{x['mode']} in {part_name(x['where'])}" for x in each["failed"])
        rows.append(
            [name, test, "onset of " * each["onset"] + (failed or "intact"), coupon_stack(each)]
        )
    if not rows:
        return None
    assumed = [f"Assumed: {text}" for text in verdict["assumed"]]
    return TextTable("Coupons", ["Coupon", "test", "found", "stack"], rows, 4, footnotes=assumed)


def limits_table(summary: Summary, *, on_modes: bool | None = None) -> TextTable | None:
    """`on_modes` keeps only the limits on the margins of failure modes, or only the others."""
    if "limits" not in summary:
        return None
    verdict = verdict_of(summary)
    findings = {each["where"]: each for each in verdict["findings"] if each["mode"] == LIMIT}
    where = ["worst in"] if "scenarios" in summary else []
    rows, notes = [], list[str]()
    for name, check in summary["limits"]["checks"].items():
        if on_modes == (name in findings):
            continue
        # A limit on margins has no finding of its own, since it is part of the modes' findings.
        state = "passes" if check["passed"] else "open" if "not_judged" in check else "fails"
        remarks = [text for key in ("not_judged", "note") if (text := check.get(key))]
        if name in findings:
            state, remarks = findings[name]["state"], _remarks(findings[name]) or remarks
        row = [name, *(check.get("scenario") or "" for _ in where)]
        row += limit_cells(name, check)
        rows.append([*row, state_word(state, "kept"), _marks(remarks, notes)])
    footnotes = _numbered(notes, summary)
    is_first = not (on_modes and findings)
    if is_first and summary["limits"]["passed"] and verdict["state"] != "passes":
        design = "is open" if verdict["state"] == "open" else "fails"
        footnotes.append(f"Every limit is kept, but the design {design}: see the failure modes.")
    headers = ["Limit", *where, "allowed", "found", "state", "notes" * bool(notes)]
    return TextTable("Limits", headers, rows, 1 + len(where), footnotes=footnotes) if rows else None


def limit_cells(name: str, check: Summary) -> tuple[str, str]:
    """What a limit allows, and what was found."""
    figure = limited_figure(name, check)
    measure, sign = figure_measure(figure), "≥" if check["bound"] == "min" else "≤"
    if figure.endswith("margin"):
        measure = measure._replace(style="+.3f")
    return f"{sign} {measure.with_unit(check['limit'])}", measure.with_unit(check["value"])


def scenarios_table(summary: Summary) -> TextTable | None:
    """The main figures and the verdict of each scenario, and of their envelope."""
    if "scenarios" not in summary:
        return None
    measures = {key: figure_measure(key) for key in HEADLINE if key in figures(summary)}
    rows = []
    for name, run in (*summary["scenarios"].items(), ("envelope", summary)):
        found = figures(run)
        cells = [measure.text(found.get(key)) for key, measure in measures.items()]
        rows.append([name, *cells, STATE_WORDS[verdict_of(run)["state"]]])
    headers = ["Scenario", *(measure.header for measure in measures.values()), "verdict"]
    return TextTable("Scenarios", headers, rows)


def coatings_table(summary: Summary) -> TextTable | None:
    layers = summary.get("failure", {}).get("layers", {})
    keys = [k for k in _OF_COATING if any(each.get(k) is not None for each in layers.values())]
    rows = [
        [name, *("-" if each.get(key) is None else _OF_COATING[key][1](each[key]) for key in keys)]
        for name, each in layers.items()
        if any(each.get(key) is not None for key in keys)
    ]
    note = "The critical thickness is the least at which a mode reaches its toughness."
    note *= "critical_thickness_m" in keys
    headers = ["Coating", *(_OF_COATING[key][0] for key in keys)]
    return TextTable("Coatings", headers, rows, 1, note) if rows else None


def state_word(state: str, passing: str) -> str:
    """`passing` is the word for a finding that passes."""
    return passing if state == "passes" else STATE_WORDS[state]


def _remarks(finding: Entry) -> list[str]:
    """What a finding lacks, what could reverse it, and why it holds without a margin."""
    remarks = [f"not judged: needs {finding['needs']}"] if finding["needs"] else []
    if evidence := finding.get("evidence"):
        bounded = "margin" if stays_flat(finding) and not finding["allowable"] else "allowable"
        remarks.append(f"the {bounded} is {evidence}")
    if published := finding.get("published"):
        span = " to ".join(f"{published[end]:.3g}" for end in ("min_J_m2", "max_J_m2"))
        remarks.append(
            f"the toughness needed is {published['needed']} the published {span} J/m², which "
            f"proves nothing; see `fem-coat library {published['material']}`"
        )
    remarks += [f"doubt: {text}" for text in finding["doubts"]]
    return remarks + [finding["note"]] * bool(finding["note"])


def _marks(remarks: Sequence[str], notes: list[str]) -> str:
    """The remarks' numbers among a table's `notes`, to which new ones are added."""
    notes += [text for text in dict.fromkeys(remarks) if text not in notes]
    return " ".join(f"[{notes.index(text) + 1}]" for text in remarks)


def _numbered(notes: Sequence[str], summary: Summary) -> list[str]:
    texts = (without_warnings(text, summary.get("warnings", ())) for text in notes)
    return [f"[{index}] {text}" for index, text in enumerate(texts, 1)]
