"""A summary as one flat row of figures, named by their keys joined with dots."""

from typing import Any

from fem_coat.figures import NOT_FIGURES, SECTIONS, Column, declared
from fem_coat.records.findings import Check, Summary

MIN, MAX, SWING = "temperature.min_K", "temperature.max_K", "temperature.swing_K"
MASS, WARP, MARGIN = "mass_per_area_kg_m2", "stress.warp_m", "stress.margin"
HEADLINE = (MIN, MAX, SWING, MARGIN, WARP, MASS)
BY_LIMIT = {  # the same, by the names that they have under `limits`
    "temperature.min": MIN,
    "temperature.max": MAX,
    "swing": SWING,
    "margin": MARGIN,
    "warp": WARP,
    "mass_per_area": MASS,
}

_FIRST_COLUMNS = {
    section: keys
    for section, held in SECTIONS.items()
    if (keys := [key for key, figure in held.items() if figure.column is Column.FIRST])
}


def figures(summary: Summary) -> dict[str, float]:
    """The figures that a study tabulates. Those that do not apply are absent."""
    found = _headline(summary)
    for section, keys in _FIRST_COLUMNS.items():
        if section.partition(".")[0] not in summary:
            continue
        for prefix, entry in _entries(summary, section):
            found |= {f"{prefix}.{key}": entry.get(key) for key in keys}
    for check in checks_of(summary).values():
        # Over scenarios, a check knows which way its figure gets worse.
        if "figure" in check and found.get(check["figure"]) is None:
            found[check["figure"]] = check["value"]
    own = {key: value for key, value in summary.items() if key not in NOT_FIGURES}
    for path, value in _numbers(own).items():
        if found.get(path) is None and declared(path).tabulated:
            found[path] = value
    # A mission's scenarios differ from one design to the next.
    for name, scenario in ({} if "mission" in summary else summary.get("scenarios", {})).items():
        inner = _headline(scenario)
        found |= {f"scenarios.{name}.{key}": inner[key] for key in (MIN, MAX, MARGIN, WARP)}
    return {name: value for name, value in found.items() if value is not None}


def _headline(summary: Summary) -> dict[str, float | None]:
    body = summary["temperature"]
    return {
        MIN: body["min_K"],
        MAX: body["max_K"],
        SWING: body.get("swing_K", body["max_K"] - body["min_K"]),
        MASS: summary.get(MASS),
        WARP: summary.get("stress", {}).get("warp_m"),
        MARGIN: least_margin(summary),
    }


def _entries(summary: Summary, section: str) -> list[tuple[str, dict[str, Any]]]:
    """The path and the content of each part of a summary that a section of `SECTIONS` names."""
    path = section.removesuffix(".*")
    for key in path.split("."):
        summary = summary.get(key, {})
    if path == section:
        return [(path, summary)]
    return [(f"{path}.{name}", entry) for name, entry in summary.items()]


def _numbers(section: dict[str, Any], prefix: str = "") -> dict[str, float]:
    found: dict[str, float] = {}
    for key, value in section.items():
        if isinstance(value, float) or type(value) is int:
            found[prefix + key] = value
        elif isinstance(value, dict):
            found |= _numbers(value, f"{prefix}{key}.")
    return found


def every_figure(summary: Summary) -> list[str]:
    """The dotted path of each number in a summary."""
    return list(_numbers(summary))


def figure_at(summary: Summary, path: str) -> float | None:
    """The number or null at a dotted path; a LookupError if there is neither.

    A name may hold dots, and a list's items are numbered from 0.
    """
    if path in (SWING, MARGIN):
        return _headline(summary)[path]
    node: Any = summary
    rest = f"{path}."
    while rest and isinstance(node, dict | list):
        keys = node if isinstance(node, dict) else {str(i): item for i, item in enumerate(node)}
        key = max((key for key in keys if rest.startswith(f"{key}.")), key=len, default="")
        node, rest = keys[key], rest[len(key) + 1 :]
    if rest or isinstance(node, bool) or not isinstance(node, int | float | None):
        raise LookupError(path)
    return node


def least_margin(summary: Summary) -> float | None:
    """That of the governing mode; None if no mode has a margin."""
    if "failure" in summary:
        return (summary["failure"].get("governing") or {}).get("margin")
    # The first release judged strength alone.
    stress = summary.get("stress", {})
    parts = (*stress.get("layers", {}).values(), *stress.get("interfaces", {}).values())
    return min((each["margin"] for each in parts if each.get("margin") is not None), default=None)


def checks_of(summary: Summary) -> dict[str, Check]:
    """Its `limits.checks`, which are none if the case has no limits."""
    checks: dict[str, Check] = summary.get("limits", {}).get("checks", {})
    return checks


def broken_limits(summary: Summary) -> list[str]:
    return [name for name, check in checks_of(summary).items() if not check["passed"]]
