"""A case in words, in °C and mm, so that its author can see how it was understood."""

import math
from collections.abc import Iterable

from fem_coat.model import Face, Node, Panel, Patch, PlacedPanel, Stress, Thermal
from fem_coat.model.case import Case
from fem_coat.model.loads import LOADS, OwnHeatTerm, Thermostat, in_celsius, in_words
from fem_coat.preprocessing.orbit import orbit_description
from fem_coat.preprocessing.surface_optics import surface_optics
from fem_coat.preprocessing.totals import powered_name
from fem_coat.readers.yaml_file import KeyPath
from fem_coat.views.text.mission_tables import age_text


def describe_spec(case: Case) -> dict[str, str]:
    """Labels and texts for each section that the run will use."""
    facts = {"model": str(case.model)}
    if case.panel:
        facts["panel"] = _panel(case.panel)
    if case.panels:
        facts["panels"] = "\n".join(
            f"{name}: {_placed(each)}" for name, each in case.panels.items()
        )
    if case.thermal:
        facts["thermal"] = _thermal(case.thermal)
        zones = {path: face for path, face in case.zones.items() if not face.insulated}
        rows = [f"{path[1]}: {_face(case, path, face)}" for path, face in zones.items()]
        facts["faces"] = "\n".join([*rows, "the rest is insulated" if rows else "insulated"])
        if case.nodes:
            facts["nodes"] = "\n".join(
                f"{name}: {_node(each)}" for name, each in case.nodes.items()
            )
        if powers := [
            f"{powered_name(case, path, own)}: {in_words(power, 'W')}"
            for path, (power, own) in case.powered_volumes.items()
        ] + [
            f"{each.name}: {OwnHeatTerm(each.heat_term).described()}"
            for each in case.regions
            if each.heat_term
        ]:
            facts["power within"] = "\n".join(powers)
    if case.thermal and case.orbit:
        sky, planet = case.environment, case.orbit.planet
        facts["orbit"] = (
            f"{orbit_description(case.orbit)}\n"
            f"sun {sky.solar:g} W/m², albedo {sky.albedo:g}, "
            f"{planet.title} IR {sky.earth_ir:g} W/m²" + " at night" * bool(sky.noon_share(planet))
        )
    if mission := case.mission:
        widths = mission.margins.widths()
        facts["mission"] = (
            f"{age_text(mission.duration)}, environment {mission.environment}; design "
            f"±{widths['design']:g} K, qualification ±{widths['qualification']:g} K"
        )
    if case.stress:
        facts["stress"] = _stress(case.stress)
    for label, names in (("interfaces", case.interfaces), ("probes", case.probes)):
        if names:
            facts[label] = ", ".join(names)
    return facts


def _panel(panel: Panel) -> str:
    x, y, z = (f"{length * 1e3:g}" for length in (*panel.size, panel.thickness))
    width = max(len(layer.name) for layer in panel.layers)
    turned = any(layer.angle for layer in panel.layers)
    rows = [
        f"  {layer.name:<{width}}  {layer.thickness * 1e3:g} mm of {layer.material}"
        + f" at {math.degrees(layer.angle):zg}°" * turned
        + ", in tiles" * layer.tiles
        for layer in panel.layers
    ]
    shape = f"a disc {x} mm across and {z} mm thick" if panel.diameter else f"{x} × {y} × {z} mm"
    return "\n".join([f"{shape}; from front to back:", *rows])


def _placed(panel: PlacedPanel) -> str:
    def listed(values: Iterable[float]) -> str:
        return f"({', '.join(f'{each:g}' for each in values)})"

    front, x = (
        each if isinstance(each, str) else listed(each) for each in (panel.normal, panel.x_axis)
    )
    centre = listed(1e3 * each for each in panel.centre)
    return f"at {centre} mm, facing {front}, its x along {x}; {_panel(panel)}"


def _thermal(thermal: Thermal) -> str:
    if thermal.analysis == "steady":
        return "steady"
    text = str(thermal.analysis)
    if thermal.analysis == "transient":
        state = thermal.initial_state
        start = f"the {state} state" if state else in_celsius(thermal.initial_temperature)
        text += f", {thermal.duration:g} s from {start}"
    elif thermal.period:
        text += f", every {thermal.period:g} s"
    return f"{text}, tolerance {thermal.tolerance:g} K"


def _node(node: Node) -> str:
    parts = ["no power" if node.power is None else f"power {in_words(node.power, 'W')}"]
    if node.heater:
        parts.append(Thermostat(node.heater).described())
    if node.initial_temperature is not None:
        parts.append(f"starts a transient at {in_celsius(node.initial_temperature)}")
    return "; ".join(parts)


def _face(case: Case, path: KeyPath, face: Face) -> str:
    parts = [f"on {face.face}"] if isinstance(face, Patch) else []
    if face.surface:
        found = surface_optics(case, face.surface, (*path, "surface"))
        alpha = f"α {found.absorptance:.3g}, " if found.knows_absorptance else ""
        parts.append(f"{alpha}ε {found.emittance:.3g}")
    loads = sorted(face.stated, key=lambda load: list(LOADS).index(load.key))
    return "; ".join(parts + [text for load in loads if (text := load.described())])


def _stress(stress: Stress) -> str:
    lines = [f"stress-free at {in_celsius(stress.stress_free_temperature)}"]
    if stress.temperature is not None:
        listed = (
            stress.temperature if isinstance(stress.temperature, tuple) else [stress.temperature]
        )
        lines.append(f"taken uniformly to {', then '.join(map(in_celsius, listed))}")
    lines += [f"{stress.cycles:,} cycles"] if stress.cycles else []
    lines += ["may yield"] * stress.plasticity
    if stress.supports == "free":
        return "; ".join([*lines, "unsupported"])
    for support in stress.supports:
        held = [f"{axis} fixed" for axis in support.fix]
        held += [f"{axis} moved {move * 1e3:g} mm" for axis, move in support.move.items()]
        place = support.face or ("hinge" if support.hinge else "point")
        lines.append(f"{place}: {', '.join(held)}")
    return "\n".join(lines)
