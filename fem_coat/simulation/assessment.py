"""From a case and its solution to the failure modes' findings, and from those to the summary."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.doubts import Doubt, Premise, doubt, reworded
from fem_coat.errors import InputError, SolverError, collect_warnings, warn
from fem_coat.failure.analysis import analyse_failure
from fem_coat.failure.body import BodyPart, LoadedBody, ordered
from fem_coat.failure.modes import MODES, Assessment, Finding
from fem_coat.failure.modes.base import LifeMode
from fem_coat.figures import Worse, figures_in
from fem_coat.model.failure_modes import FailureMode, LayerHistory
from fem_coat.preprocessing.network import meshed_part
from fem_coat.preprocessing.records import Discretisation
from fem_coat.preprocessing.service_range import SLACK, warn_if_outside_service_range
from fem_coat.simulation.stages import Stage, stages
from fem_coat.stress import LayerStress, StressSolution
from fem_coat.thermal.solution import Solution

_MARGINS = ("*margin",)
_LIVES = tuple(mode.name for mode in MODES if isinstance(mode, LifeMode))
_SAME = 1e-9  # a stage that is worse by a smaller share changes nothing


def assess(
    model: Discretisation, thermal: Solution, stress: StressSolution, name: str
) -> Assessment:
    """The package's own failure modes, in the body or the panel of this `name`.

    Each is judged at its worst, in the history's rows or in any other stage of the body's life.
    """
    names = model.mesh.region_names
    outside = [x for index, x in enumerate(names) if _leaves_range(model, thermal, index)]
    body = _body(model, stress, range(len(names)), name)
    body.out_of_range = outside
    found, whens = analyse_failure(body), {}
    for stage in stages(model, meshed_part(model, thermal)[0]):
        for each in _add_stage(model, stage, name, found):
            whens[each.mode, each.figure] = stage.when
    for each in found.findings:
        if (when := whens.get((each.mode, each.figure))) and (each.margin or 0) < 0:
            warn(f"{each.label} of '{each.part.name}' is worst {when}")
    return found


def _add_stage(model: Discretisation, stage: Stage, name: str, found: Assessment) -> list[Finding]:
    """Returns the findings that it makes worse. Its doubts reach only margins."""
    try:
        with collect_warnings() as texts:
            stress = stage.solved(model)
            own = analyse_failure(_body(model, stress, stage.regions, name))
    except (InputError, SolverError) as error:
        doubt(f"the stress {stage.when} was not found: {error}", Premise.STRESS, figures=_MARGINS)
        return []
    if len(stress.layers) < len(model.mesh.region_names) and any(
        layer.plastic_strain for layer in stress.layers
    ):
        text = f"a layer yields {stage.when}, which the stresses after that leave out"
        doubt(text, Premise.STRESS)
    taken = take_worse(found, own, repeats=stage.in_service)
    for each in (*own.doubts, *texts):
        if isinstance(each, Doubt) and (stage.in_service or each.about is not Premise.LIFE):
            found.doubts.append(_about_stage(each, stage))
    if stage.in_service:
        for layer in stress.layers:
            found.figures.setdefault(("stress", "layers", layer.name), {}).update(
                peak_von_mises_Pa=layer.von_mises.value,
                peak_principal_Pa=layer.max_principal.value,
                peak_min_principal_Pa=layer.min_principal.value,
            )
    # A material's range matters in a stage only where that stage sets one of its margins.
    governed = {each.part.name for each in taken if each.margin is not None}
    for material in {x.material for x in model.case.regions if x.name in governed}:
        reached = float(stage.temperatures.min()), float(stage.temperatures.max())
        warn_if_outside_service_range(model.case, material, *reached)
    return taken


def _about_stage(raised: Doubt, stage: Stage) -> Doubt:
    own = reworded(raised, f"{stage.when}, {raised}")
    assert isinstance(own, Doubt)
    own.figures = _MARGINS if own.figures == ("*",) else own.figures
    return own


def _body(model: Discretisation, stress: StressSolution, regions: range, name: str) -> LoadedBody:
    """The body that these of the model's regions make up."""
    case, names = model.case, stress.mesh.region_names
    assert case.stress and model.stress
    bonds = {
        ordered(*map(names.index, each.between)): BodyPart(
            "interfaces", key, dict(each), each.between
        )
        for key, each in case.interfaces.items()
        if set(each.between) <= set(names)
    }
    return LoadedBody(
        stress,
        [_layer(model, index, layer) for index, layer in zip(regions, stress.layers, strict=True)],
        bonds,
        name=name,
        held=stress.holds is not None,
        cycles=case.stress.cycles,
        factors=case.stress.factors.by_key(),
        clearance=model.stress.averaging_length / 2,
        buckling_sought=case.stress.buckling or case.stress.deflection != "small",
    )


def _layer(model: Discretisation, index: int, layer: LayerStress) -> BodyPart:
    """A toughness K becomes an energy by the greatest modulus that the run reaches."""
    material, modulus = model.case.materials[model.case.regions[index].material], None
    if layer.stiffening is not None:
        modulus = layer.solid.youngs_modulus * float(layer.stiffening.max())
    given = vars(material) | {"fracture_toughness": material.fracture_energy(modulus)}
    return BodyPart("layers", layer.name, given)


def _temperatures_of(model: Discretisation, thermal: Solution, index: int) -> Floats:
    """A region's temperatures, as (times, nodes)."""
    mesh = model.thermal_mesh
    return np.asarray(thermal.temperatures[:, np.unique(mesh.cells[mesh.cell_region == index])])


def _leaves_range(model: Discretisation, thermal: Solution, index: int) -> bool:
    known = model.case.materials[model.case.regions[index].material].temperature_range

    def within(reached: Floats) -> bool:
        return not known or known[0] - SLACK <= reached.min() and reached.max() <= known[1] + SLACK

    return not (within(thermal.temperatures) or within(_temperatures_of(model, thermal, index)))


def add_users_modes(
    model: Discretisation, thermal: Solution, stresses: list[StressSolution], found: Assessment
) -> None:
    """Judge the case's `failure_modes`. `stresses` has one for each body that has any."""
    stressed = {x.name: x for each in stresses for x in each.layers if not x.solid.is_tiled}
    for name, mode in model.case.failure_modes.items():
        for where in mode.layers:
            index, peaks = model.mesh.region_names.index(where), None
            if layer := stressed.get(where):
                measures = layer.von_mises, layer.max_principal, layer.min_principal
                peaks = tuple(np.array(each.history) for each in measures)
            kelvins = _temperatures_of(model, thermal, index)
            history = LayerHistory(
                where,
                getattr(model.case.regions[index], "thickness", None),
                np.array(thermal.times),
                kelvins.min(axis=1),
                kelvins.max(axis=1),
                peaks,
            )
            _add_users_finding(name, mode, history, found)


def _add_users_finding(
    name: str, mode: FailureMode, layer: LayerHistory, found: Assessment
) -> None:
    key, fix = f"failure_modes.{name}.demand", "return a number, or one for each of layer.times"
    try:
        demands = np.asarray(mode.demand.function(layer), dtype=float)
    except InputError as error:
        raise InputError(error.problem, key=key, fix=error.fix) from None
    except Exception as error:  # the user's own code
        problem = f"raised {type(error).__name__} for '{layer.name}': {error}"
        raise InputError(problem, key=key, fix=fix) from error
    if demands.shape not in ((), layer.times.shape) or not np.isfinite(demands).all():
        fault = "values that are not finite" if not np.isfinite(demands).all() else "a wrong shape"
        raise InputError(f"gave {fault} for '{layer.name}'", key=key, fix=fix)
    path, demand = f"failure.custom.{name}.{layer.name}", float(demands.max())
    margin = (
        mode.allowable / (mode.factor * demand) - 1 if demand > 1e-12 * mode.allowable else None
    )
    figures = {"demand": demand, "allowable": mode.allowable, "margin": margin}
    found.figures["failure", "custom", name] = found.figures.get(
        ("failure", "custom", name), {}
    ) | {layer.name: figures}
    found.columns[f"{path}.demand"] = np.array(np.broadcast_to(demands, layer.times.shape))
    part, label = BodyPart("layers", layer.name, {}), name.replace("_", " ")
    known: dict[str, Any] = figures | {"unit": mode.unit, "factor": mode.factor, "rated": True}
    found.add(Finding(name, label, part, f"{path}.margin", f"{path}.demand", **known))


def failure_section(found: Assessment) -> dict[str, Any]:
    """The summary's `failure`, but for the keys that the verdict adds."""
    section: dict[str, Any] = {"layers": {}, "interfaces": {}}
    for (name, kind, where), figures in found.figures.items():
        if name == "failure":
            blank = dict.fromkeys(key for mode in MODES if mode.kind == kind for key in mode.always)
            section.setdefault(kind, {})[where] = blank | figures
    return section


def take_worse(found: Assessment, stage: Assessment, *, repeats: bool) -> list[Finding]:
    """Give `found` what is worse in the `stage`, and return those findings.

    A stage that `repeats` is the cycle of service itself, and only such a one has a life.
    """
    places = {(x.mode, x.figure): index for index, x in enumerate(found.findings)}
    taken = []
    for each in stage.findings:
        if each.mode in _LIVES and not repeats:
            continue
        index = places.get((each.mode, each.figure))
        if index is None:
            found.findings.append(replace(each, column=None))
        elif _is_worse(each, own := found.findings[index]):
            found.findings[index] = replace(each, column=None, needs=each.needs or own.needs)
        else:
            found.findings[index] = replace(own, needs=own.needs or each.needs)
            continue
        taken.append(each)
    for (section, kind, name), figures in stage.figures.items():
        entry = found.figures.setdefault((section, kind, name), {})
        if section == "stress":  # a margin, with its criterion and its strength
            if _less(figures.get("margin"), entry.get("margin")):
                entry |= figures
            continue
        declared = figures_in(f"{section}.{kind}.*")
        debonds = any(x.mode == "debond" and x.part.name == name for x in taken)
        for key, value in figures.items():
            if not repeats and key.startswith((*_LIVES, "cycles_")):
                continue
            worse = declared[key].worse if key in declared else Worse.NEITHER
            if key not in entry or (
                debonds if "phase" in key else _beyond(value, entry[key], worse)
            ):
                entry[key] = value
    for each in found.findings:  # a margin at some stages is none, if another is not judged
        if each.needs and each.margin is None and each.figure.startswith("failure."):
            entry = found.figures.get(("failure", each.part.kind, each.part.name), {})
            entry |= dict.fromkeys(entry.keys() & {f"{each.mode}_margin"})
    return taken


def _is_worse(finding: Finding, other: Finding) -> bool:
    if finding.needs and not other.needs:  # only a failure is worse than what is not known
        return (other.margin or 0.0) >= 0
    if other.needs and other.margin is None and not finding.needs:
        return (finding.margin or 0.0) < 0
    if finding.margin is not None or other.margin is not None:
        return _less(finding.margin, other.margin)
    return _beyond(finding.demand, other.demand, Worse.GREATER)


def _less(value: float | None, other: float | None) -> bool:
    """Null is unbounded."""
    least = math.inf if other is None else other - _SAME * abs(other)
    return value is not None and value < least


def _beyond(value: Any, other: Any, worse: Worse) -> bool:
    if worse is Worse.GREATER:
        return value is not None and (other is None or value > other * (1 + _SAME))
    return worse is Worse.LESS and _less(value, other)
