"""The envelope of a case's scenarios."""

from collections.abc import Callable, Iterable
from operator import itemgetter
from typing import Any

from fem_coat.records.limited import slack
from fem_coat.simulation.limits import Summary, verdict
from fem_coat.simulation.measured import add_worst_agreement

_SHARED = ("format", "version", "name", "model", "analysis")
_LEAST = (
    "min_K",
    "final_min_K",
    "interior_min_Pa",
    "peak_min_principal_Pa",
    "buckling_factor",
    "min_W",
    "mean_electrical_W",
)
# Words, from the mildest to the worst.
_RANKED = {
    "deflection": ("small", "large"),
    "cyclic_response": ("elastic", "shakedown", "alternating", "ratcheting"),
}
_NO_WORST = ("absorptance", "emittance")


def envelope(summaries: dict[str, Summary]) -> Summary:
    """A summary that holds each figure's worst over the scenarios, and theirs under `scenarios`."""
    runs = list(summaries.values())
    whole = {key: runs[0][key] for key in _SHARED if key in runs[0]}
    whole["warnings"] = _warnings(summaries)
    if all("mass_per_area_kg_m2" in run for run in runs):
        whole["mass_per_area_kg_m2"] = max(run["mass_per_area_kg_m2"] for run in runs)
    whole["temperature"] = _worst([run["temperature"] for run in runs])
    # A panel swings within one scenario; it does not pass from one to another each orbit.
    whole["temperature"]["swing_K"] = max(
        run["temperature"]["max_K"] - run["temperature"]["min_K"] for run in runs
    )
    for key in ("panels", "probes", "patches", "heaters", "nodes", "blankets"):
        if entries := _by_name((run.get(key, {}) for run in runs), _worst):
            whole[key] = entries
    add_worst_agreement(whole, runs)
    if links := _by_name((run.get("links", {}) for run in runs), _worst_link):
        whole["links"] = links
    cells = (
        {name: face for name, face in run.get("faces", {}).items() if "mean_electrical_W" in face}
        for run in runs
    )
    if faces := _by_name(cells, lambda found: min(found, key=itemgetter("mean_electrical_W"))):
        whole["faces"] = faces
    if stresses := [run["stress"] for run in runs if "stress" in run]:
        whole["stress"] = _worst(stresses)
        for key, ranks in _RANKED.items():
            if words := [stress[key] for stress in stresses if key in stress]:
                whole["stress"][key] = max(words, key=ranks.index)
        for key, merge in (
            ("layers", _worst_part),
            ("interfaces", _worst_part),
            ("probes", _worst),
            ("panels", _worst),
        ):
            if parts := _by_name((stress.get(key, {}) for stress in stresses), merge):
                whole["stress"][key] = parts
    if failures := [run["failure"] for run in runs if "failure" in run]:
        whole["failure"] = _worst_failure(failures)
    judged = [
        {name: check | {"scenario": scenario} for name, check in run["limits"]["checks"].items()}
        for scenario, run in summaries.items()
        if "limits" in run
    ]
    if judged:
        whole["limits"] = verdict(_by_name(judged, _worst_check))
    return whole | {"scenarios": summaries}


def _warnings(summaries: dict[str, Summary]) -> list[str]:
    sources: dict[str, list[str]] = {}
    for name, summary in summaries.items():
        for text in summary["warnings"]:
            sources.setdefault(text, []).append(name)
    return [
        text if len(names) == len(summaries) else f"scenario {', '.join(names)}: {text}"
        for text, names in sources.items()
    ]


def _by_name(groups: Iterable[Summary], merge: Callable[[list[Any]], Any]) -> Summary:
    entries: Summary = {}
    for group in groups:
        for name, entry in group.items():
            entries.setdefault(name, []).append(entry)
    return {name: merge(found) for name, found in entries.items()}


def _worst(sections: list[Summary]) -> Summary:
    numbers = [
        {key: value for key, value in section.items() if isinstance(value, float)}
        for section in sections
    ]
    found = {key: each for key, each in _by_name(numbers, list).items() if key not in _NO_WORST}
    if finals := found.pop("final_K", None):  # a probe's, which has no worse direction
        found |= {"final_min_K": finals, "final_max_K": finals}
    return {key: min(values) if key in _LEAST else max(values) for key, values in found.items()}


def _worst_link(links: list[Summary]) -> Summary:
    return _worst(links) | {"mean_W": max((link["mean_W"] for link in links), key=abs)}


def _worst_part(parts: list[Summary]) -> Summary:
    """Of a layer or an interface: each stress's worst, and the rest from the least margin."""

    def danger(part: Summary) -> tuple[float, float]:
        peak = part.get("peak_von_mises_Pa") or part.get("peak_peel_Pa") or 0.0
        return (0.0 if part["margin"] is None else 1 / (1 + part["margin"])), peak

    stresses = {
        k: v
        for k, v in _worst(parts).items()
        if k.endswith(("_Pa", "_strain")) and k != "strength_Pa"
    }
    return max(parts, key=danger) | stresses


def _worst_failure(sections: list[Summary]) -> Summary:
    governing = [section["governing"] for section in sections if section["governing"]]
    unjudged = {tuple(x.values()): x for section in sections for x in section["not_judged"]}
    return {
        "layers": _by_name((section["layers"] for section in sections), _worst_energies),
        "interfaces": _by_name((section["interfaces"] for section in sections), _worst_energies),
        "governing": min(governing, key=lambda mode: mode["margin"], default=None),
        "not_judged": list(unjudged.values()),
    }


def _worst_energies(parts: list[Summary]) -> Summary:
    """The greatest driving forces and probability, and the least margins, lengths and life."""
    return {
        key: (max if key.endswith(("_J_m2", "probability")) else min)(
            (value for value in values if value is not None), default=None
        )
        for key, values in _by_name(parts, list).items()
    }


def _worst_check(checks: list[Summary]) -> Summary:
    return min(checks, key=lambda check: (check["passed"], slack(check)))
