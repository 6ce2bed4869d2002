"""Where a sweep's designs pass, and what stops them at each end."""

from typing import Any, NamedTuple

from fem_coat.errors import some
from fem_coat.records import Check, Row, StudyRecord
from fem_coat.records.figures import broken_limits, checks_of
from fem_coat.verdict import verdict_of
from fem_coat.verdict.limited import limited_figure, slack
from fem_coat.verdict.state import governing, title
from fem_coat.verdict.window import window_state
from fem_coat.views.text.figures import (
    Measure,
    design_text,
    figure_measure,
    input_measure,
    input_text,
)
from fem_coat.views.text.wording import label, part_name

_MOST_LISTED = 12


class End(NamedTuple):
    """A design that was run, and that passes or is open."""

    value: float | str  # of the input, in SI, or a date
    cause: str = ""  # what stops the designs beyond it; empty at the end of the sweep

    def text(self, measure: Measure) -> str:
        return f"{input_text(measure._replace(style='.10g'), self.value)} {measure.unit}".strip()


class PassingRange(NamedTuple):
    low: End
    high: End
    state: str  # "passes" or "open"
    others: dict[str, Any]  # the values of the sweep's other inputs


def cause_of(name: str, check: Check) -> str:
    """What breaking this limit means, such as "too hot" or "yield of wall"."""
    figure = limited_figure(name, check)
    if name.partition(".")[0] == "margin":
        path = check.get("figure", "")  # a user's own mode stands before its place
        where = path.split(".", 2 + path.startswith("failure.custom."))[-1].rpartition(".")[0]
        text = _mode_of(check["mode"], where) if check.get("mode") and where else name
    elif figure.endswith((".min_K", ".max_K")):
        owner = figure.rpartition(".")[0].partition(".")[2]
        too = "perhaps too" if "not_judged" in check else "too"
        return f"{label(owner)} {too} {'cold' if check['bound'] == 'min' else 'hot'}".strip()
    else:
        text = f"{figure_measure(figure).label} too {'low' if check['bound'] == 'min' else 'high'}"
    if "not_judged" not in check:
        return text
    return f"{name} not judged" if text == name else f"perhaps {text}"


def _mode_of(mode: str, where: str) -> str:
    from fem_coat.failure.modes import LABELS  # a study without stress loads none of it

    return f"{LABELS.get(mode, mode)} of {label(part_name(where))}"


def governing_cause(summary: dict[str, Any]) -> str:
    """The limit with the least room; without limits, the mode with the least margin, if any."""
    if checks := checks_of(summary):
        # Rounding keeps round-off from choosing between the two coats of a symmetric stack.
        name = min(checks, key=lambda name: (checks[name]["passed"], round(slack(checks[name]), 4)))
        return cause_of(name, checks[name])
    least = governing(verdict_of(summary)["findings"])
    return _mode_of(least["mode"], least["where"]) if least else ""


def cause_beyond(row: Row) -> str:
    """What sets this design apart from its neighbour in a window."""
    if row["status"] != "ok":
        return "the run fails"
    if broken_limits(row["summary"]):
        return governing_cause(row["summary"])
    verdict = verdict_of(row["summary"])
    if verdict["state"] == "passes":
        return "next to designs that pass"
    if verdict["state"] == "open" and verdict["findings"][0].get("beyond_coupon"):
        return f"{title(verdict['findings'][0])} is beyond the coupon"
    return title(verdict["findings"][0]) + " is open" * (verdict["state"] == "open")


def window_input(study: StudyRecord) -> str | None:
    """The input along which the sweep has a window, if it has one."""
    if "window" in study.summary:
        return str(study.summary["window"]["input"])
    inputs = study.summary["inputs"]
    varied = [name for name, each in inputs.items() if len(each.get("values", ())) > 1]
    judged = study.kind == "sweep" and "passed" in study.summary["counts"]
    return (
        varied[0] if judged and len(varied) == 1 and inputs[varied[0]]["kind"] == "number" else None
    )


def passing_ranges(study: StudyRecord) -> list[PassingRange]:
    """Those of the stored window. An earlier release looked between no rows, and so has none."""

    def end(stored: dict[str, Any]) -> End:
        return End(stored["value"], stored.get("cause", ""))

    return [
        PassingRange(end(each["from"]), end(each["to"]), each["state"], each["parameters"])
        for each in study.summary.get("window", {}).get("ranges", ())
    ]


def passing_facts(study: StudyRecord) -> dict[str, str]:
    if not (name := window_input(study)):
        return {}
    inputs = study.summary["inputs"]
    measure = input_measure(name, inputs[name])
    others = {key: each for key, each in inputs.items() if key != name}
    lines: dict[str, list[str]] = {"passes": [], "open": []}
    for low, high, state, values in passing_ranges(study):
        text = f"{measure.label} from {_told(low, measure)} to {_told(high, measure)}"
        lines[state].append(text + f", with {design_text(others, values)}" * bool(others))
    if "window" not in study.summary:
        for state in lines:
            kept = [row["parameters"][name] for row in study.rows if window_state(row) == state]
            if listed := some((End(value).text(measure) for value in kept), _MOST_LISTED):
                lines[state].append(f"{measure.label} {listed}; none between them was run")
    titles = {"passes": "Passes", "open": "Open, within the limits"}
    if found := {titles[state]: "\n".join(each) for state, each in lines.items() if each}:
        return found
    causes = [cause_beyond(row) for row in study.rows if row["status"] == "ok"]
    return {"Passes": f"nowhere that was tried ({'; '.join(dict.fromkeys(causes))})"}


def _told(end: End, measure: Measure) -> str:
    return f"{end.text(measure)} ({end.cause or 'the end of the sweep'})"
