"""The figures that a case's limits bear on, and the room that they leave."""

from fem_coat.records import Check, StudyRecord, Summary
from fem_coat.records.figures import BY_LIMIT, HEADLINE, MARGIN, checks_of, figure_at

_KELVIN_SCALE = 100.0  # so that 1 K counts as 1 % does for the other limits


def limited_figure(name: str, check: Check) -> str:
    """The figure beside which a check is shown. All of `limits.margin` shares the least margin."""
    if name.partition(".")[0] == "margin":
        return MARGIN
    # Results that were stored before each check named its figure have only the check's name.
    return str(check.get("figure") or BY_LIMIT.get(name, f"{name}_K"))


def limited_figures(study: StudyRecord) -> list[str]:
    """The study's columns beyond the headline that its case limits."""
    first: Summary = next((r["summary"] for r in study.rows if r["status"] == "ok"), {})
    checks = checks_of(first)
    names = dict.fromkeys(limited_figure(name, check) for name, check in checks.items())
    return [name for name in names if name in study.summary["columns"] and name not in HEADLINE]


def room(check: Check) -> float:
    """How far the value is inside its limit, in their unit."""
    return float(check["value"] - check["limit"]) * (1 if check["bound"] == "min" else -1)


def keeps(value: float, bound: str, limit: float) -> bool:
    """Whether a value is within a "min" or "max" limit, or on it but for round-off."""
    return room({"value": value, "bound": bound, "limit": limit}) >= -1e-12 * abs(limit)


def despite_doubts(check: Check, summary: Summary) -> Check:
    """A check that is not judged, with the value that its figure gives all the same, if any."""
    if "not_judged" not in check:
        return check
    try:
        value = figure_at(summary, check["figure"])
    except LookupError:
        return check
    margin = check.get("uncertainty_K", 0.0) * (1 if check["bound"] == "max" else -1)
    return check if value is None else check | {"value": value + margin}


def slack(check: Check) -> float:
    """The room that a check has left, on one scale for all limits. Below 0 it is broken."""
    if check["value"] is None:
        return 1.0 if check["passed"] else -1.0
    if check["unit"] == "K":
        return room(check) / _KELVIN_SCALE
    if not check["unit"] and check.get("figure", "margin").endswith("margin"):
        return room(check) / (1 + check["value"])  # which is linear in stress
    return room(check) / (abs(check["limit"]) or abs(check["value"]) or 1.0)
