"""What a stress analysis adds to summary.json and history.csv."""

from typing import Any

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.model.interfaces import Interface
from fem_coat.simulation.solve import Outcome
from fem_coat.stress import InterfaceStress, LayerStress
from fem_coat.stress.measures import von_mises_and_principal
from fem_coat.stress.solution import AveragedBond, StressProfile, margin

_COMPONENTS = ("xx", "yy", "zz", "xy", "yz", "xz")


def stress_summary(outcome: Outcome) -> dict[str, Any] | None:
    stress, model, times = outcome.stress, outcome.model, outcome.thermal.times
    if stress is None or model.stress is None:
        return None
    curvature = stress.final_curvature
    entries = present(
        {
            "deflection": stress.deflection,
            "max_displacement_m": stress.max_displacement,
            "warp_m": stress.warp,
            "final_curvature_per_m": None if curvature is None else curvature.tolist(),
            "cyclic_response": stress.yielding.response if stress.yielding else None,
            "averaging_length_m": model.stress.averaging_length,
            "layers": {layer.name: _layer(layer, times) for layer in stress.layers},
            "interfaces": _interfaces(outcome),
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
    if outcome.stress is None:
        return {}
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
    for name, found, _ in _named(outcome):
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


def _layer(layer: LayerStress, times: Floats) -> dict[str, Any]:
    interior = {"interior_min_Pa": layer.interior_min, "interior_max_Pa": layer.interior_max}
    return {
        **present(interior),
        "peak_von_mises_Pa": layer.von_mises.value,
        "peak_principal_Pa": layer.max_principal.value,
        "peak_min_principal_Pa": layer.min_principal.value,
        **{f"peak_{mode}_Pa": peak.value for mode, peak in layer.by_direction.items()},
        "peak_at_m": list(layer.peak.position),
        "peak_time_s": float(times[layer.peak.time_index]),
        "criterion": layer.criterion,
        "strength_Pa": layer.strength,
        "margin": layer.margin,
        **present({"plastic_strain": layer.plastic_strain}),
    }


def _named(outcome: Outcome) -> list[tuple[str, InterfaceStress, Interface | None]]:
    """A bond that the case does not name is called after its two regions."""
    assert outcome.stress
    stated = outcome.model.case.interfaces
    names = {frozenset(interface.between): name for name, interface in stated.items()}
    tiles = {layer.name for layer in outcome.stress.layers if layer.solid.is_tiled}
    found = [each for each in outcome.stress.interfaces if tiles.isdisjoint(each.between)]
    called = [names.get(frozenset(each.between), "/".join(each.between)) for each in found]
    return [(name, each, stated.get(name)) for name, each in zip(called, found, strict=True)]


def _interfaces(outcome: Outcome) -> dict[str, Any]:
    """Also adds to the outcome's warnings, since only here do stresses meet their strengths."""
    entries = {}
    for name, found, stated in _named(outcome):
        entry = entries[name] = _interface(found, stated, outcome.thermal.times)
        if stated and entry["criterion"]:
            outcome.warnings.extend({found.doubt} - {"", *outcome.warnings})
            others = found.over_other_lengths()
            margins = [_verdict(stated, each.peel, each.shear)[2] for each in others]
            entry |= _over_lengths(entry["margin"], margins)
            if entry["depends_on_averaging"]:
                text = _reversal(name, entry, others)
                outcome.warnings.extend({text} - set(outcome.warnings))
    return entries


def _interface(found: InterfaceStress, stated: Interface | None, times: Floats) -> dict[str, Any]:
    criterion, strength, least = _verdict(stated, found.peel.value, found.shear.value)
    greater = "peel" if found.peel.value > found.shear.value else "shear"
    resolved = found.resolved and (criterion in (None, greater) or found.lesser_resolved)
    entry: dict[str, Any] = {"between": list(found.between), "resolved": resolved}
    for kind, peak in (("peel", found.peel), ("shear", found.shear)):
        entry[f"peak_{kind}_Pa"] = peak.value
        entry[f"{kind}_at_m"] = list(peak.position)
        entry[f"{kind}_time_s"] = float(times[peak.time_index])
    return entry | {"criterion": criterion, "strength_Pa": strength, "margin": least}


def _verdict(
    stated: Interface | None, peel: float, shear: float
) -> tuple[str | None, float | None, float | None]:
    """The stress that is nearer its strength, that strength, and the margin."""
    bond, along = (stated.bond_strength, stated.shear_strength) if stated else (None, None)
    judged = [
        (peak / strength, kind, strength, margin(strength, peak))
        for kind, peak, strength in (("peel", peel, bond), ("shear", shear, along or bond))
        if strength
    ]
    return max(judged)[1:] if judged else (None, None, None)


def _over_lengths(own: float | None, others: list[float | None]) -> dict[str, Any]:
    margins = [each for each in (own, *others) if each is not None]
    least, greatest = min(margins, default=None), max(margins, default=None)
    reverses = least is not None and greatest is not None and least < 0 <= greatest
    return {"least_margin": least, "greatest_margin": greatest, "depends_on_averaging": reverses}


def _reversal(name: str, entry: dict[str, Any], others: list[AveragedBond]) -> str:
    shortest, longest = others
    return (
        f"the margin of the interface '{name}' depends on stress.averaging_length, since its "
        f"stress is singular: it may be as low as {entry['least_margin']:+.2f} over "
        f"{1e3 * shortest.length:.3g} mm, and is {entry['greatest_margin']:+.2f} over "
        f"{1e3 * longest.length:.3g} mm. So it does not show that the bond holds. Judge it "
        "by its energy margin, debond_margin, which needs the interface's 'toughness'"
    )


def _probe(history: Floats) -> dict[str, Any]:
    von_mises, principal = von_mises_and_principal(history.T)
    return {
        "max_von_mises_Pa": float(von_mises.max()),
        "max_principal_Pa": float(principal.max()),
        "final_Pa": dict(zip(_COMPONENTS, history[-1].tolist(), strict=True)),
    }
