"""The figures of summary.json."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

from fem_coat._version import __version__
from fem_coat.doubts import Doubt, Premise
from fem_coat.errors import InputError, SolverError
from fem_coat.model import Case, Limits
from fem_coat.preprocessing.records import Discretisation
from fem_coat.preprocessing.totals import densities
from fem_coat.preprocessing.zones import modelled_area
from fem_coat.simulation.blind_spots import hidden_swings
from fem_coat.simulation.flows import heat_flows
from fem_coat.simulation.measured import add_agreement
from fem_coat.simulation.mesh_doubts import (
    default_mesh_doubt,
    file_mesh_doubts,
    mesh_warnings,
    on_default_mesh,
    stress_per_kelvin,
    temperature_doubts,
)
from fem_coat.simulation.solve import Outcome, shifted, solve, with_tiles_joined
from fem_coat.simulation.spreading import spreading_doubts
from fem_coat.simulation.zones import body_extremes, extremes, spacecraft_summary, zone_summary
from fem_coat.storage.manifest import FORMAT
from fem_coat.verdict.judge import judged
from fem_coat.verdict.reach import Doubts, Judged, Shifting


def summary(outcome: Outcome) -> dict[str, Any]:
    model, case = outcome.model, outcome.model.case
    parts = zone_summary(outcome) | spacecraft_summary(outcome)
    sections: dict[str, Any] = {
        "format": FORMAT,
        "version": __version__,
        "name": model.case.name,
        "model": case.model,
        "analysis": case.thermal.analysis if case.thermal else None,
        "warnings": None,
        "mass_per_area_kg_m2": _mass_per_area(model),
        "temperature": body_extremes(outcome.coldest, outcome.hottest),
        "panels": None,
        "probes": {
            name: extremes(outcome.temperature_at(where)) for name, where in model.probes.items()
        },
        "energy": _energy(outcome, parts) if case.thermal else None,
        "accuracy": outcome.accuracy.section() if outcome.accuracy else None,
        "orbit": model.orbit_summary,
        **parts,
    }
    if case.panels:
        from fem_coat.simulation.panel_summary import panel_temperatures

        sections["panels"] = panel_temperatures(outcome)
    sections |= _mechanics(outcome)
    sections["warnings"] = list(dict.fromkeys(map(str, outcome.warnings + mesh_warnings(outcome))))
    add_agreement(sections, outcome)
    sections = {name: value for name, value in sections.items() if value not in (None, {})}
    return _with_verdict(sections, outcome, _limits_of_one_day(case))


def mechanical_summary(
    outcome: Outcome, unshifted: dict[str, Any], limits: Limits | None
) -> dict[str, Any]:
    """That of a run whose temperatures were shifted, and whose flows of heat so mean nothing."""
    kept = ("format", "version", "name", "model", "analysis", "mass_per_area_kg_m2", "orbit")
    sections = {key: unshifted[key] for key in kept if key in unshifted}
    sections["warnings"] = list(dict.fromkeys(map(str, outcome.warnings)))
    sections["temperature"] = body_extremes(outcome.coldest, outcome.hottest)
    return _with_verdict(sections | _mechanics(outcome), outcome, limits)


def _limits_of_one_day(case: Case) -> Limits | None:
    """Without those on a mission's own figures, which its envelope judges."""
    if not (case.limits and case.mission):
        return case.limits
    return case.limits.on_figures(lambda path: not path.startswith("mission."))


def _mechanics(outcome: Outcome) -> dict[str, Any]:
    """The sections `stress` and `failure`, where they apply."""
    sections: dict[str, Any] = {}
    if outcome.stress:
        from fem_coat.simulation.stress_summary import stress_summary

        sections["stress"] = stress_summary(outcome)
    if outcome.panels:
        from fem_coat.simulation.panel_summary import panel_stresses

        sections["stress"] = panel_stresses(outcome)
    if outcome.failure:
        from fem_coat.simulation.assessment import failure_section

        sections["failure"] = failure_section(outcome.failure)
    if outcome.model.case.coupons:
        from fem_coat.simulation.coupons import describe_coupons

        sections["verdict"] = describe_coupons(outcome.model.case, solve)
    return sections


def doubts_of(outcome: Outcome, sections: dict[str, Any]) -> list[Doubt]:
    """Every doubt on a run, whose summary has these `sections`."""
    raised = (each for each in outcome.warnings if isinstance(each, Doubt))
    of_modes = outcome.failure.doubts if outcome.failure else ()
    numerical = [*temperature_doubts(outcome), *spreading_doubts(sections, outcome)]
    return [*of_modes, *hidden_swings(sections, outcome), *raised, *numerical]


def _with_verdict(
    sections: dict[str, Any], outcome: Outcome, limits: Limits | None
) -> dict[str, Any]:
    """The figures, judged by the case's limits, the modes' findings and every doubt."""

    def solved_again(change: Callable[..., Outcome], *arguments: float) -> Judged | None:
        try:
            other = change(outcome, *arguments)
        except (InputError, SolverError):  # then the doubt stands
            return None
        return Judged(sections | _mechanics(other), other.failure.findings if other.failure else ())

    mission, found = outcome.model.case.mission, outcome.failure
    doubts = doubts_of(outcome, sections) if limits or found else []  # some take a solve to measure
    doubts += file_mesh_doubts(outcome)
    run = Judged(sections, found.findings if found else ())
    bounded = {}
    if tiled := _layers_in_tiled_bodies(outcome):
        text = (
            "tiles carry no load in this model, but large ones on a stiff glue do, and as one "
            "sheet they would reverse this; model one tile"
        )
        beneath = Doubt.of(text, Premise.STRESS, size=0.0, where=tiled)
        bounded[beneath] = cache(partial(solved_again, with_tiles_joined))
    if coarse := default_mesh_doubt(outcome, limits):
        bounded[coarse] = cache(partial(solved_again, on_default_mesh))

    def judged_by(solved: Callable[[float], Judged | None]) -> dict[str, Any]:
        measured = Doubts(doubts, run, Shifting(solved, stress_per_kelvin(outcome)), bounded)
        return judged(run, limits, measured, mission.margins.uncertainty if mission else 0.0)

    # Solving again takes twice as long as the run did, and is not worth it if nothing could pass.
    is_slow = any(x.deflection == "large" and x.mesh.dimension == 3 for x in outcome.stresses)
    if is_slow and not _passes(judged_by(lambda kelvins: run)):
        return judged_by(lambda kelvins: None)
    return judged_by(partial(solved_again, shifted))


def _passes(whole: dict[str, Any]) -> bool:
    """By its limits, if it has any."""
    if "limits" in whole:
        return bool(whole["limits"]["passed"])
    return bool(whole["verdict"]["state"] == "passes")


def _layers_in_tiled_bodies(outcome: Outcome) -> tuple[str, ...]:
    stacks = (each.layers for each in outcome.stresses)
    tiled = (stack for stack in stacks if any(layer.solid.is_tiled for layer in stack))
    return tuple(layer.name for stack in tiled for layer in stack)


def _mass_per_area(model: Discretisation) -> float | None:
    case = model.case
    if case.panel is None:
        return None
    if case.panel.mass:
        return case.panel.mass / case.panel.area
    layers = zip(case.panel.layers, densities(case, None), strict=True)
    masses = [layer.thickness * (density or 0) for layer, density in layers]
    return sum(masses) if all(masses) else None


def _energy(outcome: Outcome, parts: dict[str, Any]) -> dict[str, Any]:
    """Mean powers for the whole panel, which mean the same in every analysis."""
    case, energy = outcome.model.case, outcome.thermal.energy
    scale = float(modelled_area(case) / (outcome.thermal.times[-1] or 1.0))
    found: dict[str, Any] = {
        "imbalance": energy.imbalance,
        "gained_W": scale * energy.gained,
        "lost_W": scale * energy.lost,
        "stored_W": scale * energy.stored,
    }
    limited = case.limits.figures if case.limits else ()
    if not outcome.in_bulk or any(path.startswith("energy.flows") for path in limited):
        found["flows"] = heat_flows(outcome, parts["heaters"], parts["links"])
    return found
