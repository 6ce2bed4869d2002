"""What a study found, in words."""

import math
from typing import Any

from fem_coat.errors import all_of
from fem_coat.records import StudyRecord
from fem_coat.records.figures import MASS, checks_of
from fem_coat.verdict.study import study_verdict
from fem_coat.verdict.window import window_state
from fem_coat.views.text.figures import design_text, figure_measure, kind_measure
from fem_coat.views.text.passing import passing_facts
from fem_coat.views.text.run_tables import cycling_facts


def study_findings(study: StudyRecord) -> dict[str, str]:
    """Ending in what the verdict leaves open, doubts or assumes."""
    verdict = study_verdict(study)
    found = _found(study)
    verdict["doubts"] = [x for x in verdict["doubts"] if x not in study.summary["warnings"]]
    for name, key in (("Not judged", "open"), ("In doubt", "doubts"), ("Assumed", "notes")):
        if verdict[key] and name not in found:
            found[name] = "\n".join(by_need(verdict[key]) if key == "open" else verdict[key])
    return found


def by_need(reasons: list[str]) -> list[str]:
    """One line for all the modes that need the same thing, which names their places once."""
    needed: dict[str, list[str]] = {}
    others = []
    for reason in reasons:
        title, needs, what = reason.partition(" needs ")
        if needs:
            needed.setdefault(what, []).append(title)
        else:
            others.append(reason)
    return [f"{_in_need(titles)} {what}" for what, titles in needed.items()] + others


def _in_need(titles: list[str]) -> str:
    """Such as "peel and shear of a and b need", for the four titles that pair them."""
    places: dict[str, list[str]] = {}
    for title in titles:
        mode, _, place = title.partition(" of ")
        places.setdefault(mode, []).append(place)
    modes: dict[str, list[str]] = {}
    for mode, own in places.items():
        modes.setdefault(all_of(own), []).append(mode)
    named = ", and ".join(all_of(own) + f" of {at}" * bool(at) for at, own in modes.items())
    return f"{named} {'need' if len(places) > 1 else 'needs'}"


def _found(study: StudyRecord) -> dict[str, str]:
    summary, counts = study.summary, study.summary["counts"]
    parts = [f"{counts['rows']:,}"]
    if "passed" in counts:
        parts.append(f"{counts['passed']:,} within the limits")
    for key, words in (("failed", "failed to run"), ("reused", "reused from an earlier run")):
        parts += [f"{counts[key]:,} {words}"] if counts[key] else []
    if further := len(summary.get("window", {}).get("further", ())):
        parts.append(f"{further:,} further to find the window")
    found = {"Samples" if study.kind == "uncertainty" else "Designs": "; ".join(parts)}
    if counts["failed"]:
        row = next(row for row in study.rows if row["status"] != "ok")
        design = design_text(summary["inputs"], row["parameters"])
        found["First that failed to run"] = f"{design}\n{row['reason']}"
    if study.kind == "optimize":
        return found | _optimum(summary) | cycling_facts(summary["optimum"].get("summary", {}))
    if study.kind == "sweep" and counts["ok"]:
        return passing_facts(study) | found | _extremes(study)
    return found


def _extremes(study: StudyRecord) -> dict[str, str]:
    summary, found = study.summary, {}
    has_nodes = "nodes" in study.rows[summary["hottest"]["row"]]["summary"]
    for name in ("hottest", "coldest"):
        temperature = kind_measure("temperature").with_unit(summary[name]["temperature_K"])
        design = design_text(summary["inputs"], summary[name]["parameters"])
        scope = " of the body" if has_nodes else ""
        found[name.capitalize() + scope] = f"{temperature}, with {design}"
    lightest = summary.get("lightest_passing")
    if lightest and _masses_differ(study, lightest[MASS]):
        mass = figure_measure(MASS).with_unit(lightest[MASS])
        design = design_text(summary["inputs"], lightest["parameters"])
        state = window_state(study.rows[lightest["row"]])
        passes = state == study_verdict(study)["state"] == "passes"
        words = "passes" if passes else "keeps the limits"
        found[f"Lightest per area that {words}"] = f"{mass}, with {design}"
    return found


def _masses_differ(study: StudyRecord, mass: float) -> bool:
    masses = (row.get("summary", {}).get(MASS, mass) for row in study.rows)
    return not all(math.isclose(each, mass) for each in masses)


def _optimum(summary: dict[str, Any]) -> dict[str, str]:
    best = summary["optimum"]
    if "parameters" not in best:
        return {"Answer": "No design could be run."}
    design = design_text(summary["inputs"], best["parameters"])
    measure = figure_measure(best["objective"])
    bounds = [f"{name} at its {end} bound" for name, end in best["at_bounds"].items()]
    if not best["feasible"]:
        return {
            "Answer": "No feasible design was found: every one tried breaks a limit.",
            "Nearest": design,
            "It breaks": ", ".join(best["broken"]),
            "To go on": "relax a limit, or widen the bounds" + "".join(f"; {b}" for b in bounds),
        }
    aim = "Least" if best["aim"] == "minimize" else "Greatest"
    checks = checks_of(best["summary"])
    binding = [
        name + (f" in {checks[name]['scenario']}" if "scenario" in checks[name] else "")
        for name in best["binding"]
    ]
    label = measure.label + (" temperature" if measure.label in ("min", "max") else "")
    return {
        "Best design": design,
        f"{aim} {label.removeprefix('least ')}": measure.with_unit(best["value"]),
        "Limits that bind": ", ".join(binding) or "none",
        "Bounds that bind": ", ".join(bounds) or "none",
    }
