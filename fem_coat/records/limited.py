"""The figures that a case's limits bear on, and the room that they leave."""

from typing import Any

from fem_coat.records.figures import HEADLINE, MARGIN, MASS, MAX, MIN, SWING, WARP
from fem_coat.records.findings import StudyRecord

# Results that were stored before each check named its figure have only the check's name.
_BY_CHECK = {
    "temperature.min": MIN,
    "temperature.max": MAX,
    "swing": SWING,
    "warp": WARP,
    "mass_per_area": MASS,
}
_KELVIN_SCALE = 100.0  # so that 1 K counts as 1 % does for the other limits


def limited_figure(name: str, check: dict[str, Any]) -> str:
    """The figure beside which a check is shown. All of `limits.margin` shares the least margin."""
    if name.partition(".")[0] == "margin":
        return MARGIN
    return str(check.get("figure") or _BY_CHECK.get(name, f"{name}_K"))


def limited_figures(study: StudyRecord) -> list[str]:
    """The study's columns beyond the headline that its case limits."""
    first: dict[str, Any] = next((r["summary"] for r in study.rows if r["status"] == "ok"), {})
    checks = first.get("limits", {}).get("checks", {})
    names = dict.fromkeys(limited_figure(name, check) for name, check in checks.items())
    return [name for name in names if name in study.summary["columns"] and name not in HEADLINE]


def room(check: dict[str, Any]) -> float:
    """How far the value is inside its limit, in their unit."""
    return float(check["value"] - check["limit"]) * (1 if check["bound"] == "min" else -1)


def slack(check: dict[str, Any]) -> float:
    """The room that a check has left, on one scale for all limits. Below 0 it is broken."""
    if check["value"] is None:
        return 1.0 if check["passed"] else -1.0
    if check["unit"] == "K":
        return room(check) / _KELVIN_SCALE
    if not check["unit"] and check.get("figure", "margin").endswith("margin"):
        return room(check) / (1 + check["value"])  # which is linear in stress
    return room(check) / (abs(check["limit"]) or abs(check["value"]) or 1.0)
