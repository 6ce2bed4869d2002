"""What a stress analysis adds to summary.json and history.csv."""

from typing import Any

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.components import COMPONENTS
from fem_coat.simulation.solve import Outcome
from fem_coat.stress import InterfaceStress, LayerStress
from fem_coat.stress.measures import von_mises_and_principal
from fem_coat.stress.solution import StressProfile


def stress_summary(outcome: Outcome) -> dict[str, Any]:
    stress, model = outcome.stress, outcome.model
    assert stress and model.stress
    curvature = stress.final_curvature
    entries = present(
        {
            "deflection": stress.deflection,
            "max_displacement_m": stress.max_displacement,
            "warp_m": stress.warp,
            "final_curvature_per_m": None if curvature is None else curvature.tolist(),
            "cyclic_response": stress.yielding.response if stress.yielding else None,
            "averaging_length_m": model.stress.averaging_length,
            "layers": {layer.name: _layer(outcome, layer) for layer in stress.layers},
            "interfaces": {name: _interface(outcome, name, x) for name, x in _named(outcome)},
            "probes": {name: _probe(stress.history_at(at)) for name, at in model.probes.items()},
        }
    )
    stated = model.case.stress
    if stress.profile and stated and (stated.plasticity or isinstance(stated.temperature, tuple)):
        for layer, final in zip(
            entries["layers"].values(), _final_stresses(stress.profile), strict=True
        ):
            layer["final_Pa"] = final
    for layer in stress.layers:
        if layer.solid.is_tiled:  # its stress is not known
            del entries["layers"][layer.name]
    if model.mesh.dimension == 3 and model.stress.theory.buckling:
        entries["buckling_factor"] = stress.buckling.factor if stress.buckling else None
    return entries


def _final_stresses(line: StressProfile) -> list[dict[str, float]]:
    """Each layer's mean stress on the centre line, at the last time."""
    weights = np.outer(line.z[2::3] - line.z[::3], [1, 4, 1]).ravel()
    means = (
        np.average(line.stress[-1], 0, weights * (line.layer == layer)).tolist()
        for layer in range(line.layer.max() + 1)
    )
    return [dict(zip(("xx", "yy", "xy"), mean, strict=True)) for mean in means]


def stress_columns(outcome: Outcome) -> dict[str, Floats]:
    assert outcome.stress
    columns = {"stress.warp_m": outcome.stress.warp_history}
    for layer in outcome.stress.layers:
        if layer.solid.is_tiled:
            continue
        prefix = f"stress.layers.{layer.name}"
        columns[f"{prefix}.interior_min_Pa"] = layer.interior_min_history
        columns[f"{prefix}.interior_max_Pa"] = layer.interior_max_history
        columns[f"{prefix}.peak_von_mises_Pa"] = layer.von_mises.history
        columns[f"{prefix}.peak_principal_Pa"] = layer.max_principal.history
        columns[f"{prefix}.peak_min_principal_Pa"] = layer.min_principal.history
        for mode, peak in layer.by_direction.items():
            columns[f"{prefix}.peak_{mode}_Pa"] = peak.history
    for name, found in _named(outcome):
        columns[f"stress.interfaces.{name}.peak_peel_Pa"] = found.peel.history
        columns[f"stress.interfaces.{name}.peak_shear_Pa"] = found.shear.history
    for name, where in outcome.model.probes.items():
        von_mises, principal = von_mises_and_principal(outcome.stress.history_at(where).T)
        columns[f"stress.probes.{name}.von_mises_Pa"] = von_mises
        columns[f"stress.probes.{name}.principal_Pa"] = principal
    return {header: values for header, values in columns.items() if values is not None}


def present(entries: dict[str, Any]) -> dict[str, Any]:
    """Without the entries that do not apply."""
    return {name: value for name, value in entries.items() if value not in (None, {})}


def _judged(outcome: Outcome, kind: str, name: str) -> dict[str, Any]:
    """What the strength modes say of a layer or an interface: its criterion and its margin."""
    assert outcome.failure
    return outcome.failure.figures.get(("stress", kind, name), {})


def _layer(outcome: Outcome, layer: LayerStress) -> dict[str, Any]:
    interior = {"interior_min_Pa": layer.interior_min, "interior_max_Pa": layer.interior_max}
    judged = _judged(outcome, "layers", layer.name)
    peak = layer.worst(judged.get("criterion") or "von_mises")
    return {
        **present(interior),
        "peak_von_mises_Pa": layer.von_mises.value,
        "peak_principal_Pa": layer.max_principal.value,
        "peak_min_principal_Pa": layer.min_principal.value,
        **{f"peak_{mode}_Pa": peak.value for mode, peak in layer.by_direction.items()},
        "peak_at_m": list(peak.position),
        "peak_time_s": float(outcome.thermal.times[peak.time_index]),
        **judged,
        **present({"plastic_strain": layer.plastic_strain}),
    }


def _named(outcome: Outcome) -> list[tuple[str, InterfaceStress]]:
    """A bond that the case does not name is called after its two regions."""
    assert outcome.stress
    stated = outcome.model.case.interfaces
    names = {frozenset(interface.between): name for name, interface in stated.items()}
    tiles = {layer.name for layer in outcome.stress.layers if layer.solid.is_tiled}
    found = [each for each in outcome.stress.interfaces if tiles.isdisjoint(each.between)]
    return [(names.get(frozenset(each.between), "/".join(each.between)), each) for each in found]


def _interface(outcome: Outcome, name: str, found: InterfaceStress) -> dict[str, Any]:
    entry: dict[str, Any] = {"between": list(found.between)}
    for kind, peak in (("peel", found.peel), ("shear", found.shear)):
        entry[f"peak_{kind}_Pa"] = peak.value
        entry[f"{kind}_at_m"] = list(peak.position)
        entry[f"{kind}_time_s"] = float(outcome.thermal.times[peak.time_index])
    return entry | _judged(outcome, "interfaces", name)


def _probe(history: Floats) -> dict[str, Any]:
    von_mises, principal = von_mises_and_principal(history.T)
    return {
        "max_von_mises_Pa": float(von_mises.max()),
        "max_principal_Pa": float(principal.max()),
        "final_Pa": dict(zip(COMPONENTS, history[-1].tolist(), strict=True)),
    }
