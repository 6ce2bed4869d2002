"""The three states of a verdict, and the sentence that gives it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from fem_coat.errors import all_of

State = Literal["passes", "open", "fails"]
Entry = dict[str, Any]  # a finding, as the summary holds it

STATES: tuple[State, ...] = ("passes", "open", "fails")  # from the best
LIMIT = "limit"  # the `mode` of a finding that is one of the case's limits
HARDER_COUPON = "a coupon that is tested harder"  # what a finding beyond its coupons needs
_MOST_NAMED = 3  # findings in one sentence
_IN_PANEL = re.compile(r"([^/]+)/([^/]+)/\1/([^/]+)")


def worst_state(states: Iterable[State]) -> State:
    """Open if there are none, since a pass has to be earned."""
    return max(states, key=STATES.index, default="open")


def urgency(finding: Entry) -> tuple[int, float]:
    """Sorts findings: failures first, then open ones, each from the least margin."""
    margin = finding["margin"]
    return -STATES.index(finding["state"]), float("inf") if margin is None else margin


def governing(findings: Iterable[Entry]) -> Entry | None:
    """The failure mode with the least margin; None if no mode has one.

    Buckling needs no allowable, so it governs alone only if it fails.
    """
    rated = [each for each in findings if each["margin"] is not None]
    if all(each["part"] == "bodies" and each["margin"] >= 0 for each in rated):
        return None
    return min(rated, key=lambda each: each["margin"])


def blank_entry(mode: str, label: str, where: str) -> Entry:
    """A finding of which nothing is known."""
    keys = ("part", "demand", "allowable", "margin", "basis", "needs", "note", "figure", "column")
    named: Entry = {"mode": mode, "label": label, "where": where, "state": "open", "doubts": []}
    named |= {"evidence": None, "beyond_coupon": None, "published": None, "testable": False}
    return named | dict.fromkeys(keys) | {"unit": "", "factor": 1.0, "power": 1, "required": 0.0}


def limit_entry(name: str, check: Mapping[str, Any]) -> Entry:
    """One of `limits.checks` as a finding."""
    reason = check.get("not_judged")
    return blank_entry(LIMIT, LIMIT, name) | {
        "demand": check["value"],
        "allowable": check["limit"],
        "basis": "stated",
        "state": "passes" if check["passed"] else "open" if reason else "fails",
        "doubts": [reason] if reason else [],
        **{key: check[key] for key in ("unit", "figure", "note", "scenario") if key in check},
    }


def part_name(name: str) -> str:
    """A layer's or an interface's name. `top/coat/top/base` is shown as `top: coat/base`."""
    found = _IN_PANEL.fullmatch(name)
    return "{}: {}/{}".format(*found.groups()) if found else name


def title(finding: Entry) -> str:
    """Such as "channel cracking of coat", or "the limit temperature.max"."""
    if finding["mode"] == LIMIT:
        return f"the limit {finding['where']}"
    return f"{finding['label']} of {part_name(finding['where'])}"


def conclude(findings: Iterable[Entry]) -> dict[str, Any]:
    """The section `verdict` of a summary."""
    ordered = sorted(findings, key=urgency)
    state = worst_state(each["state"] for each in ordered)
    return {"state": state, "line": _line(state, ordered), "findings": ordered}


def _line(state: State, findings: Sequence[Entry]) -> str:
    decisive = [each for each in findings if each["state"] == state]
    if not findings:
        return "Open: nothing was judged, since the case has no limits and no stress analysis."
    if state == "fails":
        return f"Fails: {_listed([_failure(each) for each in decisive])}."
    if state == "open":
        unjudged = [title(x) for x in decisive if x["needs"] or x["mode"] == LIMIT]
        doubted = [name for name in map(title, decisive) if name not in unjudged]
        clauses = [f"{_listed(unjudged)} could not be judged"] if unjudged else []
        clauses += [f"a doubt could reverse {_listed(doubted)}"] if doubted else []
        return f"Open: nothing fails, but {', and '.join(clauses)}; {_remedy(decisive)}."
    modes = [each for each in findings if each["mode"] != LIMIT]
    if not modes:
        return "Passes: every limit is kept; stress was not analysed."
    kept = "every limit is kept and " * (len(modes) < len(findings))
    least = governing(modes)
    room = f"; the least margin is {_margin(least['margin'])}, in {title(least)}" if least else ""
    if all(each["figure"] and each["figure"].startswith("failure.custom.") for each in modes):
        room += "; stress was not analysed"
    return f"Passes: {kept}every failure mode holds{room}."


def _remedy(unsettled: Sequence[Entry]) -> str:
    """The one value or test that would close an open verdict, or else the first step to it."""
    wants = {(x["needs"], x["where"]) for x in unsettled if x["needs"]}
    tested = [x for x in unsettled if x["needs"] and x.get("testable")]
    # A limit on a margin waits for the same things as the modes.
    others = [x for x in unsettled if x not in tested and (x["mode"] != LIMIT or not tested)]
    oven = "one oven test, which `fem-coat proof` plans"
    if not others and (len(wants) > 1 or tested[0]["basis"] == "coupon"):
        return f"to close it, make {oven}"
    if not others:
        needs, where = wants.pop()
        return f"to close it, give {needs} for {part_name(where)}, or make {oven}"
    first = others[0]
    if first["needs"]:
        step = f"give {first['needs']} for {part_name(first['where'])}"
    else:
        text = first["doubts"][0] if first["doubts"] else ""
        step = f"remove the doubt that {text[:1].lower()}{text[1:].rstrip('.')}"
        step = step if text and first["mode"] != LIMIT else f"mend this: {text}"
    if any((x["needs"], x["doubts"]) != (first["needs"], first["doubts"]) for x in others):
        return f"first {step}"
    return f"to close it, {f'make {oven}, and ' * bool(tested)}{step}"


def _failure(finding: Entry) -> str:
    where = f" in the scenario {finding['scenario']}" if finding.get("scenario") else ""
    if finding["mode"] == LIMIT:
        return f"{title(finding)} is broken{where}"
    short = f", below the required {finding['required']:+g}" * (finding["margin"] >= 0)
    return f"{title(finding)} has a margin of {_margin(finding['margin'])}{where}{short}"


def _margin(margin: float) -> str:
    if margin > 99:
        return "above +99"
    return f"{margin:+.1g}" if 0 < abs(margin) < 0.005 else f"{margin:+.2f}"


def _listed(items: Sequence[str]) -> str:
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 1], f"{len(items) - _MOST_NAMED + 1} more"]
    return all_of(items)
