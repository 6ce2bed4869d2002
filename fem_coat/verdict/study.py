"""The verdict of a sweep, an optimisation or an uncertainty study, from those of its designs."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from fem_coat.errors import all_of
from fem_coat.records import Row, StudyRecord
from fem_coat.verdict.state import STATES, State, title
from fem_coat.verdict.stored import verdict_of

Verdict = dict[str, Any]

NOT_RUN = "not_run"  # in place of a state, for a design that is invalid or whose solve fails
_MOST_REASONS = 20


class Remark(NamedTuple):
    """Something that a study assumed, capped or sampled."""

    text: str
    could_reverse: bool = False  # then the study does not pass


def state_of(row: Row) -> str:
    return verdict_of(row["summary"])["state"] if row["status"] == "ok" else NOT_RUN


class Census:
    """How many designs have each state, and why some are open."""

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        self.states = dict.fromkeys((*STATES, NOT_RUN), 0)
        self.reasons: Counter[str] = Counter()
        for row in rows:
            self.add(row)

    def add(self, row: Row) -> None:
        if row["status"] != "ok":
            self.states[NOT_RUN] += 1
            return
        verdict = verdict_of(row["summary"])
        self.states[verdict["state"]] += 1
        for finding in verdict["findings"]:
            if finding["state"] == "open":
                why = f"needs {finding['needs']}" if finding["needs"] else "is in doubt"
                self.reasons[f"{title(finding)} {why}"] += 1

    def told(self, noun: str) -> str:
        """Such as "of 5 designs, 3 pass and 2 fail"."""
        verbs = {
            "passes": ("passes", "pass"),
            "open": ("is open", "are open"),
            "fails": ("fails", "fail"),
            NOT_RUN: ("could not be run",) * 2,
        }
        parts = [f"{n:,} {verbs[state][n > 1]}" for state, n in self.states.items() if n]
        total = sum(self.states.values())
        return f"of {total:,} {noun}{'s' * (total > 1)}, {all_of(parts)}"


def sweep_verdict(census: Census, remarks: Sequence[Remark], window: Verdict | None) -> Verdict:
    """A sweep passes if it has found a design that passes."""
    found = {state for state in STATES if census.states[state]}
    clause = census.told("design")
    if window:
        between = {each["state"] for each in window["further"]}
        if "passes" in between - found:
            clause += ", and some designs between them pass"
        elif "open" in between and found <= {"fails"}:
            clause += ", and some designs between them are open"
        elif "fails" in between - found and found:
            clause += ", but some designs between them fail, so keep to the window"
        found |= between - {NOT_RUN}
    return _verdict(min(found, key=STATES.index, default="open"), clause, census, remarks)


def days_verdict(census: Census, remarks: Sequence[Remark], alone: bool) -> Verdict:
    """A mission must pass on all its days. They are `alone` if nothing else is swept with them."""
    states, total = census.states, sum(census.states.values())
    state: State = "passes" if states["passes"] == total else "open"
    if states["fails"] == total or states["fails"] and alone:
        state = "fails"
    clause = census.told("day" if alone else "row")
    if state == "open" and not alone:
        clause += "; to judge each design over the whole mission, leave the days out of the sweep"
    return _verdict(state, clause, census, remarks)


def optimum_verdict(census: Census, remarks: Sequence[Remark], optimum: Verdict) -> Verdict:
    """That of the design which is recommended."""
    if "summary" not in optimum:
        return _verdict("open", "no design could be run", census, remarks)
    own = verdict_of(optimum["summary"])
    if optimum["feasible"]:
        subject = "at the best design"
    else:
        subject = "no design tried keeps the limits; at the nearest"
    clause = f"{subject}, {own['line'].partition(': ')[2].rstrip('.')}"
    why = Census([{"status": "ok", "summary": optimum["summary"]}]).reasons
    return _verdict(own["state"], clause, census, remarks) | {"open": list(why)}


def uncertainty_verdict(census: Census, remarks: Sequence[Remark], chance: Verdict) -> Verdict:
    """It passes only if every sample does. `chance` is that of a sample that does not."""
    states, total = census.states, sum(census.states.values())
    clause = census.told("sample")
    state: State = "fails" if states["fails"] else "passes" if states["passes"] == total else "open"
    if state == "passes":
        clause += f", so the chance of not passing is below {100 * chance['interval'][1]:.2g} %"
    return _verdict(state, clause, census, remarks) | {"not_passing": chance}


def study_verdict(study: StudyRecord) -> Verdict:
    """The stored one. A study of an earlier release is told by its rows, and is not passed."""
    if "verdict" in study.summary:
        return dict(study.summary["verdict"])
    census = Census(study.rows)
    doubt = [Remark("an earlier release ran this study, and judged only its rows", True)]
    if study.kind == "optimize":
        return optimum_verdict(census, doubt, study.summary["optimum"])
    if study.kind == "sweep":
        return sweep_verdict(census, doubt, None)
    state: State = "fails" if census.states["fails"] else "open"
    return _verdict(state, census.told("sample"), census, doubt)


def _verdict(state: State, clause: str, census: Census, remarks: Sequence[Remark]) -> Verdict:
    doubts = [each.text for each in remarks if each.could_reverse]
    if doubts:
        state = "open" if state == "passes" else state
        clause += f"; however, {doubts[0].partition('; ')[0]}"  # without its fix
        clause += f" (one of {len(doubts)} doubts)" * (len(doubts) > 1)
    reasons = [text for text, _ in census.reasons.most_common(_MOST_REASONS)]
    if more := len(census.reasons) - len(reasons):
        reasons.append(f"{more} more, which the rows' own verdicts give")
    return {
        "state": state,
        "line": f"{state.capitalize()}: {clause}.",
        "designs": census.states,
        "open": reasons,
        "doubts": doubts,
        "notes": [each.text for each in remarks if not each.could_reverse],
    }
