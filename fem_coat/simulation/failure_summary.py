"""What the failure analysis adds to summary.json and history.csv."""

import math
from collections.abc import Iterator
from typing import Any

from fem_coat.arrays import Floats
from fem_coat.failure.findings import BondFailure, LayerFailure, energy_margin, is_brittle
from fem_coat.failure.life import Life
from fem_coat.model.interfaces import Interface
from fem_coat.records.margins import governing
from fem_coat.simulation.blind_spots import layers_out_of_range
from fem_coat.simulation.failure_inputs import layer_resistances, stated_interfaces
from fem_coat.simulation.solve import Outcome
from fem_coat.stress import LayerStress

Section = dict[str, Any]
Unjudged = tuple[str, str, str]  # the mode, where, and what it needs

_A_STACK = "a layered stack"
_NOTABLE = 1e-6  # of a layer's greatest stress: less is round-off


def failure_summary(outcome: Outcome, stress: Section | None) -> Section | None:
    """`stress` is that section of the summary, whose margins compete to govern."""
    if outcome.failure is None or stress is None:
        return None
    resistances = layer_resistances(outcome.model, outcome.stress)
    regions = zip(outcome.model.mesh.region_names, outcome.failure.layers, resistances, strict=True)
    tiled = outcome.model.mesh.region_names - stress["layers"].keys()
    section: Section = {
        "layers": {
            name: _layer(found, resistance.toughness)
            for name, found, resistance in regions
            if found.is_coating or found.probability is not None or resistance.fatigue
            if name not in tiled
        },
        "interfaces": {
            name: _interface(found, stated) for name, found, stated in _bonds(outcome) if found
        },
    }
    least = governing({"stress": stress, "failure": section})
    unjudged = [*_unjudged_layers(outcome), *_unjudged_bonds(outcome), *_unjudged_lives(outcome)]
    return section | {
        "governing": least and {"mode": least.mode, "where": least.where, "margin": least.margin},
        "not_judged": [dict(zip(("mode", "where", "needs"), x, strict=True)) for x in unjudged],
    }


def failure_columns(outcome: Outcome) -> dict[str, Floats]:
    if outcome.failure is None:
        return {}
    layers = zip(outcome.model.mesh.region_names, outcome.failure.layers, strict=True)
    columns = {f"failure.layers.{name}.channel_J_m2": found.channel for name, found in layers}
    for name, bond, _ in _bonds(outcome):
        if bond:
            columns[f"failure.interfaces.{name}.debond_J_m2"] = bond.debond
            columns[f"failure.interfaces.{name}.blister_J_m2"] = bond.blister
    return {header: values for header, values in columns.items() if values is not None}


def _worst(history: Floats | None) -> float | None:
    return None if history is None else float(history.max())


def _layer(found: LayerFailure, toughness: float | None) -> Section:
    return {
        "channel_J_m2": _worst(found.channel),
        "channel_margin": energy_margin(toughness, _worst(found.channel)),
        "critical_thickness_m": found.critical_thickness,
        "crack_spacing_m": found.crack_spacing,
        "probability": found.probability,
    } | _lives(fatigue=found.fatigue, channel_growth=found.growth)


def _lives(**modes: Life | None) -> Section:
    """The shortest life, which is null if nothing does damage, and the margin of each mode."""
    lives = {mode: life for mode, life in modes.items() if life}
    least = min((life.cycles for life in lives.values()), default=math.inf)
    margins = {f"{mode}_margin": life.margin for mode, life in lives.items()}
    return {"cycles_to_failure": least if least < math.inf else None} | margins


def _interface(found: BondFailure, stated: Interface | None) -> Section:
    toughness = stated.toughness if stated else None
    return {
        "debond_J_m2": _worst(found.debond),
        "debond_margin": energy_margin(toughness, _worst(found.debond)),
        "blister_width_m": found.blister_width,
        "blister_J_m2": _worst(found.blister),
        "blister_margin": energy_margin(toughness, _worst(found.blister)),
    } | (_lives(debond_growth=found.growth) if found.growth else {})


def _bonds(outcome: Outcome) -> Iterator[tuple[str, BondFailure | None, Interface | None]]:
    """Every bond, with no findings if it is in no stack. An unnamed one is `first/second`."""
    assert outcome.stress and outcome.failure
    names, stated = outcome.model.mesh.region_names, stated_interfaces(outcome.model)
    touching = {
        (names.index(each.between[0]), names.index(each.between[1]))
        for each in outcome.stress.interfaces
    }
    for pair in sorted({*touching, *outcome.failure.bonds, *stated}):
        name, interface = stated.get(pair, (f"{names[pair[0]]}/{names[pair[1]]}", None))
        if not any(outcome.stress.layers[region].solid.is_tiled for region in pair):
            yield name, outcome.failure.bonds.get(pair), interface


def _unjudged_layers(outcome: Outcome) -> Iterator[Unjudged]:
    assert outcome.stress and outcome.failure
    resistances = layer_resistances(outcome.model)
    for layer, found, resistance in zip(
        outcome.stress.layers, outcome.failure.layers, resistances, strict=True
    ):
        solid, floor = layer.solid, _NOTABLE * layer.von_mises.value
        if solid.is_tiled:
            continue
        if solid.needs_directions:
            yield "directions", layer.name, "strengths as [x, y, z]"
        if solid.ply_strengths:
            yield from _unjudged_directions(layer)
        elif not layer.criterion:
            yield "strength", layer.name, "tensile_strength or yield_strength"
        elif not solid.yield_strength:
            if not solid.tensile_strength and layer.max_principal.value > floor:
                yield "max_principal", layer.name, "tensile_strength"
            if not solid.compressive_strength and -layer.min_principal.value > floor:
                yield "min_principal", layer.name, "compressive_strength"
        if solid.is_oblique and is_brittle(solid, resistance):
            yield "channel", layer.name, "a ply that lies along x or y"
        elif found.channel is None:
            # One layer alone has no channel to speak of, unless its toughness asks for one.
            if resistance.toughness or (len(resistances) > 1 and is_brittle(solid, resistance)):
                yield "channel", layer.name, _A_STACK
        elif found.channel.any() and not resistance.toughness:
            yield "channel", layer.name, "fracture_toughness"
    for index, layer in enumerate(layers := outcome.stress.layers):
        if any(each.solid.is_tiled for each in layers[max(index - 1, 0) : index + 2]):
            yield "tiles", layer.name, "a model of one tile"
    for name in layers_out_of_range(outcome):
        yield "temperature_range", name, "values that hold at its temperatures"
    if outcome.stress.unmodelled:
        for layer in outcome.stress.layers:
            yield "yielding", layer.name, outcome.stress.unmodelled


def _unjudged_directions(layer: LayerStress) -> Iterator[Unjudged]:
    solid = layer.solid
    for mode, key, first, overall in (
        ("max_principal", "tensile_strength", "tension_x", solid.tensile_strength),
        ("min_principal", "compressive_strength", "compression_x", solid.compressive_strength),
        ("shear", "shear_strength", "shear_xy", None),
    ):
        if first not in layer.by_direction and not (overall or solid.yield_strength):
            yield mode, layer.name, key


def _unjudged_bonds(outcome: Outcome) -> Iterator[Unjudged]:
    for name, found, stated in _bonds(outcome):
        toughness, flaw = (stated.toughness, stated.flaw_width) if stated else (None, None)
        if outcome.model.mesh.dimension == 3:
            if not (stated and stated.bond_strength):
                yield "peel", name, "bond_strength"
            if not (stated and (stated.bond_strength or stated.shear_strength)):
                yield "shear", name, "bond_strength"
        elif stated and (stated.bond_strength or stated.shear_strength):
            yield "peel" if stated.bond_strength else "shear", name, "model: 3d"
        if found is None:
            yield from ((mode, name, _A_STACK) for mode in ("debond", "blister"))
            continue
        if found.debond.any() and not toughness:
            yield "debond", name, "toughness"
        missing = ["toughness"] * (not toughness) + ["flaw_width"] * (not flaw)
        if found.blister_width and missing:
            yield "blister", name, " and ".join(missing)


def _unjudged_lives(outcome: Outcome) -> Iterator[Unjudged]:
    """Life is asked for by its constants, by `stress.cycles`, or by yielding in every cycle."""
    stress, case = outcome.stress, outcome.model.case
    assert stress and outcome.failure and case.stress
    cycles = case.stress.cycles

    def lacking(key: str, law: object, life: Life | None, asked: object) -> list[str]:
        if not law:
            return [key] * bool(asked)
        if len(outcome.thermal.times) == 1:
            return ["an orbit, a period or a list in stress.temperature"]
        return ["stress.cycles"] * (life is not None and not cycles)

    found: list[tuple[str, str, list[str]]] = []
    resistances = layer_resistances(outcome.model)
    for layer, own, given in zip(stress.layers, outcome.failure.layers, resistances, strict=True):
        cycled = stress.yielding and stress.yielding.response in ("alternating", "ratcheting")
        asked = layer.solid.yield_strength and (cycles or (cycled and layer.plastic_strain))
        needs = lacking("fatigue", given.fatigue, own.fatigue, asked)
        if given.fatigue and not own.fatigue and not needs:
            needs = ["stress.plasticity in 1-D, since it yields"]
        found.append(("fatigue", layer.name, needs))
        pulled = own.channel is not None and own.channel.any()
        needs = lacking("crack_growth", given.growth, own.growth, cycles and pulled)
        unfound = [_A_STACK] * bool(given.growth and not own.growth)
        found.append(("channel_growth", layer.name, needs or unfound))
    for name, bond, stated in _bonds(outcome):
        law, life = stated and stated.crack_growth, bond.growth if bond else None
        needs = lacking("crack_growth", law, life, cycles and bond and bond.debond.any())
        found.append(("debond_growth", name, needs or [_A_STACK] * bool(law and not life)))
    yield from ((mode, where, each) for mode, where, needs in found for each in needs)
