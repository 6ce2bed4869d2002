"""One entry of a summary's `limits.checks`."""

from typing import Any

from fem_coat.records.limited import room

Summary = dict[str, Any]
Check = dict[str, Any]


def check_of(figure: str, value: float | None, bound: str, limit: float, unit: str) -> Check:
    """`value`, which is the summary's `figure`, against a "min" or "max" `bound`."""
    check = {"value": value, "bound": bound, "limit": limit, "unit": unit}
    rounding = 1e-12 * abs(limit)  # a stack of exactly the allowed mass must pass
    passed = value is not None and room(check) >= -rounding
    return check | {"passed": bool(passed), "figure": figure}


def not_judged(check: Check, reason: str) -> Check:
    """It counts as broken, and shows no value that could be taken for the answer."""
    kept = {key: value for key, value in check.items() if key != "note"}
    return kept | {"value": None, "passed": False, "not_judged": reason}


def unloaded(check: Check, note: str) -> Check:
    """It passes with no value, since nothing drives this mode; `note` says so in a few words."""
    return check | {"passed": True, "note": note}
