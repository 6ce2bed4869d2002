"""What the error of a mesh and its time steps could change, as doubts."""

from collections.abc import Iterator
from copy import copy
from typing import TYPE_CHECKING

import numpy as np

from fem_coat.doubts import Doubt, Premise
from fem_coat.model.case import Case
from fem_coat.model.limits import Limits
from fem_coat.simulation.accuracy import is_default_mesh, mesh_tolerance
from fem_coat.simulation.solve import Outcome, solve
from fem_coat.thermal.thermostats import Thermostats

if TYPE_CHECKING:  # a run without stress loads none of it
    from fem_coat.failure.body import BodyPart, ModeTrack
    from fem_coat.stress.peaks.error import StressErrors

_FAR_OFF = 10  # tolerances: the error from which a mesh that the user gave draws a warning
_MOST_MISSED = 2.0  # the factor by which a coarse mesh is taken to understate a stress at most
_FATIGUE = ("*.fatigue_margin", "failure.layers.*.cycles_to_failure")
_MECHANICS = ("stress.*", "failure.*")
_SHAPE = ("*warp_m", "*displacement_m", "*curvature_per_m*")


def mesh_warnings(outcome: Outcome) -> list[str]:
    """For a default mesh that has spent its budget, or a given one that is far too coarse.

    Also for any heater that the error could make switch.
    """
    case, found = outcome.model.case, outcome.accuracy
    allowed = mesh_tolerance(case) * (1 if is_default_mesh(case) else _FAR_OFF)
    coarse = [_in_words(outcome)] if found and found.mesh > allowed else []
    return [*coarse, *_near_switches(outcome)]


def temperature_doubts(outcome: Outcome) -> Iterator[Doubt]:
    """A small error is taken as a shift of the whole body, and a coarse mesh's as a local one."""
    if not (found := outcome.accuracy) or not found.total:
        return
    yield from _near_switches(outcome)
    text, size = _in_words(outcome), found.total
    if found.mesh <= mesh_tolerance(outcome.model.case):
        yield Doubt.of(text, Premise.TEMPERATURE, size=size)
        return
    yield Doubt.of(text, Premise.TEMPERATURE, size=size, spares=_MECHANICS)
    share = size * stress_per_kelvin(outcome)
    yield Doubt.of(text, Premise.STRESS, size=share, spares=_SHAPE)
    spread = max(float((outcome.hottest - outcome.coldest).max()), size)
    yield Doubt.of(text, Premise.STRESS, size=min(share, size / spread), figures=_SHAPE)


def _near_switches(outcome: Outcome) -> Iterator[Doubt]:
    """A heater that rests within the error of its set point may truly cross its whole dead band."""
    problem, thermal, found = outcome.model.problem, outcome.thermal, outcome.accuracy
    if not (found and problem and thermal.switchings):
        return
    on = np.array([each.starts_on for each in thermal.switchings])
    thermostats = Thermostats(problem.heaters, on, thermal.times[-1])
    gaps = -thermostats.overshoots(thermal.temperatures @ thermostats.sensors.T)
    for heater, switching, gap in zip(problem.heaters, thermal.switchings, gaps.T, strict=True):
        moves_away = not outcome.model.timing.periodic and gap.argmin() == 0
        if not (len(switching.times) or moves_away) and gap.min() < found.total:
            text = (
                f"the heater on '{heater.name}' never switches, but comes within {gap.min():.2g} K "
                f"of doing so, and {_in_words(outcome)}"
            )
            yield Doubt.of(text, Premise.TEMPERATURE, size=heater.off_above - heater.on_below)


def _in_words(outcome: Outcome) -> str:
    model, found = outcome.model, outcome.accuracy
    assert found
    text = f"the temperatures may be off by {float(f'{found.total:.2g}'):g} K"
    if found.mesh < min(found.steps, mesh_tolerance(model.case)):
        return f"{text}; lower thermal.tolerance"
    mesh, cell = model.mesh, found.by_edge.max(axis=1).argmax()
    text += f", most in '{mesh.region_names[mesh.cell_region[cell]]}'"
    if not is_default_mesh(model.case):
        return f"{text}; {_remedy(model.case)}"
    if found.mesh <= mesh_tolerance(model.case):
        return f"{text}; lower mesh.tolerance"
    return f"{text}, and refining the mesh would pass its budget; raise mesh.refine"


def _remedy(case: Case) -> str:
    if case.mesh.file:
        return (
            "raise mesh.refine or lower mesh.size" if case.mesh.is_step else "refine the mesh file"
        )
    return "raise or remove mesh.per_layer" + " and mesh.cells" * (case.model == "3d")


def stress_per_kelvin(outcome: Outcome) -> float:
    """Roughly the most by which one kelvin changes a body's stress, as a share of its peak."""
    shares = [0.0]
    for layers in (each.layers for each in outcome.stresses):
        expansion = max(abs(value) for each in layers for value in each.solid.expansion.tolist())
        strain = max(each.von_mises.value / each.solid.stiffness.max() for each in layers)
        shares.append(float(expansion / max(strain, 1e-30)))
    return max(shares)


def default_mesh_doubt(outcome: Outcome, limits: Limits | None) -> Doubt | None:
    """For a panel's given cells, where a check is close: the default mesh must agree.

    Wide cells miss the stress at an edge altogether, so nothing in their own field shows it.
    """
    case = outcome.model.case
    if case.model != "3d" or case.mesh.file or is_default_mesh(case):
        return None
    if _resolves_edges(outcome) or not _is_close(outcome, limits):
        return None
    text = (
        "the given cells are too coarse for this stress, and the default mesh would reverse it; "
        + _remedy(case)
    )
    return Doubt.of(text, Premise.STRESS, size=0.0)


def on_default_mesh(outcome: Outcome) -> Outcome:
    case = copy(outcome.model.case)
    case._fill(mesh=case.mesh._replaced({"cells": None, "per_layer": None, "refine": 1}))
    return solve(case)


def _resolves_edges(outcome: Outcome) -> bool:
    """Whether no cell is longer than the default's at an edge: half the averaging length."""
    models = [each.model for each in outcome.bodies]
    return all(
        np.ptp(each.mesh.points[each.mesh.cells], axis=1).max() <= each.stress.averaging_length / 2
        for each in models
        if each.stress
    )


def _is_close(outcome: Outcome, limits: Limits | None) -> bool:
    """Whether any check on the stress could be reversed by a coarse mesh."""
    if limits and (limits.warp or any(x.startswith(("stress", "failure")) for x in limits.figures)):
        return True
    stated = limits.margin if limits else None
    required = max([0.0, *(stated.values() if isinstance(stated, dict) else [stated or 0.0])])
    margins = (x.margin for x in outcome.failure.findings) if outcome.failure else ()
    return any(x is not None and -1e-9 < x < _MOST_MISSED * (1 + required) - 1 for x in margins)


def file_mesh_doubts(outcome: Outcome) -> Iterator[Doubt]:
    """For a mesh file: the error of the cells at each peak, and where each crack is worst."""
    case, stress = outcome.model.case, outcome.stress
    if not (case.mesh.file and stress and outcome.failure):
        return
    from fem_coat.stress.peaks.error import StressErrors

    errors = StressErrors(stress)

    def coarse(name: str, size: float, place: str, about: Premise, *figures: str) -> Doubt:
        text = (
            f"the cells of '{name}' are so coarse that its stress may be off by "
            f"{float(f'{100 * size:.2g}'):g}% {place}; {_remedy(case)}"
        )
        return Doubt.of(text, about, size=round(size, 3), where=(name,), figures=figures)

    for region, layer in enumerate(stress.layers):
        shares = {x: errors.at_peak(region, layer.worst(x)) for x in layer.loads}
        for criterion, size in shares.items():
            lives = _FATIGUE if criterion == "von_mises" else ()
            figure = f"stress.layers.*.peak_{criterion.removeprefix('max_')}_Pa"
            yield coarse(layer.name, size, "at its peak", Premise.STRESS, figure, *lives)
        used = {x: load / limit for x, (load, limit) in layer.loads.items() if limit and load > 0}
        if used:  # a lesser stress may be the less certain, and so come to govern
            size = max(used[x] * (1 + shares[x]) for x in used) / max(used.values()) - 1
            yield coarse(layer.name, size, "at its peak", Premise.STRESS, "stress.layers.*.margin")
    cracks = outcome.failure.cracks
    sizes = [(_at_crack(errors, part, track), part.name, part.kind) for part, track in cracks]
    for (name, kind), size in {(name, kind): size for size, name, kind in sorted(sizes)}.items():
        figures = f"failure.{kind}.*", "failure.governing.*"
        yield coarse(name, size, "where a crack is worst", Premise.FRACTURE, *figures)


def _at_crack(errors: "StressErrors", part: "BodyPart", track: "ModeTrack") -> float:
    """The error as a share of the stress that drives it.

    A coat's own cells also disagree beside any edge, but it follows the strain of its base.
    """
    site, energy = track.stressed.site, track.values["energy"][0]
    base, time = site.stack.setting.substrate, int(energy.argmax())
    if base is None or site.middles is None or not energy.any():
        return 0.0
    layer = track.level + (part.kind == "interfaces" and track.level >= base)
    strain = min(errors.strain(site.regions[x], site.middles[layer], time) for x in (layer, base))
    stress = np.abs(site.profile[0, time, layer, :2]).sum(axis=0).max()
    return float(strain * errors.moduli[site.regions[layer]] / max(stress, 1.0))
