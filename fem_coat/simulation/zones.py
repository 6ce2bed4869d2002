"""What the summary and the history say of faces, patches, heaters, nodes, links and blankets."""

from collections import defaultdict
from typing import Any

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.preprocessing.network import node_unknowns
from fem_coat.preprocessing.records import Discretisation
from fem_coat.preprocessing.zones import Skin, Zone
from fem_coat.radiation.absorption import SOURCES
from fem_coat.simulation.flows import (
    Reading,
    blanket_temperature,
    electrical_power,
    link_heat,
    over_time,
    time_mean,
)
from fem_coat.simulation.solve import Outcome
from fem_coat.thermal.signals import Signal, stops


def extremes(history: Floats) -> dict[str, float]:
    low, high, final = float(history.min()), float(history.max()), float(history[-1])
    return {"min_K": low, "max_K": high, "final_K": final}


def body_extremes(coldest: Floats, hottest: Floats) -> dict[str, float]:
    """From a body's least and greatest temperature at each time."""
    return {
        "min_K": float(coldest.min()),
        "max_K": float(hottest.max()),
        "final_min_K": float(coldest[-1]),
        "final_max_K": float(hottest[-1]),
    }


def zone_summary(outcome: Outcome) -> dict[str, dict[str, Any]]:
    """The sections `faces`, `patches` and `heaters`."""
    model = outcome.model
    sections: dict[str, dict[str, Any]] = {"faces": {}, "patches": {}}
    from_orbit = _by_skin(model, model.exposure.mean_incident()) if model.exposure else {}
    for zone in model.zones:
        entry: dict[str, Any] = {}
        if zone.optics and zone.optics.knows_absorptance and (parts := reported_skins(model, zone)):
            arriving = dict.fromkeys(SOURCES, 0.0)
            for skin, share in parts.items():
                for source, flux in zip(SOURCES, from_orbit.get(skin, ()), strict=False):
                    arriving[source] += share * float(flux)
                for lamp in model.stated_fluxes[skin]:
                    if lamp.source == "solar":
                        arriving["solar"] += share * _mean_over(lamp.incident, model.timing.span)
            entry = {
                "absorptance": zone.optics.absorptance,
                "emittance": zone.optics.emittance,
                "mean_incident_W_m2": arriving,
            }
            if zone.face.cells:
                power = electrical_power(outcome, list(parts))
                entry["mean_electrical_W"] = float(time_mean(outcome, power))
        if zone.path[0] == "patches":
            entry |= extremes(_temperature(outcome, zone))
        if entry:
            sections[str(zone.path[0])][zone.name] = entry
    return sections | {"heaters": _heaters(outcome)}


def zone_columns(outcome: Outcome) -> dict[str, Floats]:
    model, thermal = outcome.model, outcome.thermal
    times = thermal.times if np.isfinite(model.timing.span) else None
    from_orbit = _by_skin(model, model.exposure.absorbed(times)) if model.exposure else {}
    columns: dict[str, Any] = defaultdict(float)
    for zone in model.zones:
        prefix = f"{zone.path[0]}.{zone.name}"
        columns[f"{prefix}.temperature_K"] = _temperature(outcome, zone)
        for skin, share in reported_skins(model, zone).items():
            absorbed = list(zip(SOURCES, from_orbit.get(skin, ()), strict=False))
            for stated in model.stated_fluxes[skin]:
                absorbed.append((stated.source, stated.absorptance * stated.incident(times)[0]))
            for source, flux in absorbed:
                columns[f"{prefix}.absorbed_{source}_W_m2"] += share * flux
        if zone.face.cells:
            power = electrical_power(outcome, list(reported_skins(model, zone)))
            columns[f"{prefix}.electrical_W"] = over_time(outcome, power)
    for index, (name, watts) in enumerate(_heater_powers(model).items()):
        on = thermal.duties[[index]] if times is None else thermal.switchings[index].is_on(times)
        columns[f"heaters.{name}.power_W"] = watts * on
    return dict(columns)


def _by_skin(model: Discretisation, by_surface: Floats) -> dict[Skin, Floats]:
    """A last surface, of the facets that have no optics, is left out."""
    return dict(zip(model.radiating, by_surface, strict=False))


def _temperature(outcome: Outcome, zone: Zone) -> Floats:
    return np.asarray(outcome.thermal.temperatures @ zone.surface.mean)


def reported_skins(model: Discretisation, zone: Zone) -> dict[Skin, float]:
    """The skins whose flux is reported under this zone, with their shares of the area."""
    own = [s for s in model.skins if s.zones.get("surface", s.zones.get("absorbed")) is zone]
    total = sum(skin.surface.area for skin in own)
    return {skin: skin.surface.area / total for skin in own}


def _mean_over(signal: Signal, span: float) -> float:
    """A history may be longer or shorter than the run, so its own mean will not do."""
    if not np.isfinite(span):
        return float(signal.mean[0])
    edges = stops([signal], span)[0]
    return float(signal((edges[1:] + edges[:-1]) / 2)[0] @ np.diff(edges) / span)


def _heater_powers(model: Discretisation) -> dict[str, float]:
    """In the order of the problem's heaters."""
    heaters = {zone.name: zone.face.heater for zone in model.zones}
    heaters |= {name: node.heater for name, node in model.case.nodes.items() if model.problem}
    return {name: heater.power for name, heater in heaters.items() if heater}


def _heaters(outcome: Outcome) -> dict[str, Any]:
    timing, thermal, found = outcome.model.timing, outcome.thermal, {}
    duration = float(thermal.times[-1])
    cycle = timing.orbit.period if timing.orbit else timing.span if timing.periodic else None
    for index, (name, power) in enumerate(_heater_powers(outcome.model).items()):
        if duration:
            switching = thermal.switchings[index]
            duty = switching.time_on(duration) / duration
            timed = {"energy_J": duty * power * duration, "switches": len(switching.times)}
        else:
            duty, timed = float(thermal.duties[index]), {}
        found[name] = {"duty_cycle": duty, "mean_power_W": duty * power, **timed}
        if cycle:
            found[name]["energy_per_orbit_J"] = duty * power * cycle
        if timing.periodic:
            found[name]["repeats"] = duration < 1.5 * timing.span
    return found


def _nodes(outcome: Outcome) -> dict[str, Floats]:
    unknowns = node_unknowns(outcome.model.case, outcome.model.thermal_mesh)
    return {name: np.array(outcome.thermal.temperatures[:, at]) for name, at in unknowns.items()}


def _blankets(outcome: Outcome) -> dict[str, Reading]:
    return {
        zone.name: blanket_temperature(outcome, list(skins))
        for zone in outcome.model.zones
        if zone.face.insulation and (skins := reported_skins(outcome.model, zone))
    }


def spacecraft_summary(outcome: Outcome) -> dict[str, dict[str, Any]]:
    """The sections `nodes`, `links` and `blankets`."""
    if outcome.model.problem is None:
        return {}
    links = {}
    for name in outcome.model.case.links:
        heat = link_heat(outcome, name)
        watts = over_time(outcome, heat)
        figures = {"mean_W": time_mean(outcome, heat), "min_W": watts.min(), "max_W": watts.max()}
        links[name] = {key: float(value) for key, value in figures.items()}
    # A sheet has no heat capacity, so it jumps with its loads, and both sides of a jump count.
    blankets = {
        name: extremes(np.append(over_time(outcome, sheet, 1), over_time(outcome, sheet, -1)))
        for name, sheet in _blankets(outcome).items()
    }
    return {
        "nodes": {name: extremes(kelvin) for name, kelvin in _nodes(outcome).items()},
        "links": links,
        "blankets": blankets,
    }


def spacecraft_columns(outcome: Outcome) -> dict[str, Floats]:
    if outcome.model.problem is None:
        return {}
    columns = {f"nodes.{name}.temperature_K": kelvin for name, kelvin in _nodes(outcome).items()}
    for name in outcome.model.case.links:
        columns[f"links.{name}.heat_W"] = over_time(outcome, link_heat(outcome, name))
    for name, sheet in _blankets(outcome).items():
        columns[f"blankets.{name}.temperature_K"] = over_time(outcome, sheet)
    return columns
