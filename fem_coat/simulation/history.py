"""The columns of history.csv."""

from typing import cast

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.orbit.flight import Flight
from fem_coat.orbit.track import EARTH_MU
from fem_coat.preprocessing.totals import powered_name
from fem_coat.preprocessing.zones import modelled_area
from fem_coat.simulation.flows import over_time
from fem_coat.simulation.measured import measured_columns
from fem_coat.simulation.solve import Outcome
from fem_coat.simulation.zones import spacecraft_columns, zone_columns
from fem_coat.thermal.signals import nudge

_UNITS = {"flux": "W_m2", "power": "W", "temperature": "K"}
_LEAST_RISE = 50e3  # m from perigee to apogee; in a rounder orbit the perigee wanders


def history(outcome: Outcome) -> dict[str, Floats]:
    """Headers follow the summary's keys, joined by dots."""
    columns = {
        "time_s": outcome.thermal.times,
        "temperature.min_K": outcome.coldest,
        "temperature.max_K": outcome.hottest,
    }
    if orbit := outcome.model.timing.orbit:
        times, mean = outcome.thermal.times, np.array([1 - orbit.eclipse_fraction])
        columns["orbit.sunlit"] = orbit.track(times).sunlit if len(times) > 1 else mean
    for name, where in outcome.model.probes.items():
        columns[f"probes.{name}.temperature_K"] = outcome.temperature_at(where)
    columns |= zone_columns(outcome) | spacecraft_columns(outcome) | measured_columns(outcome)
    if outcome.model.case.panels:
        from fem_coat.simulation.panel_summary import panel_columns

        columns |= panel_columns(outcome)
    if outcome.stress:
        from fem_coat.simulation.stress_summary import stress_columns

        columns |= stress_columns(outcome)
    if outcome.failure:
        columns |= outcome.failure.columns
    return columns | anomaly_columns(outcome) | load_columns(outcome) | strength_columns(outcome)


def load_columns(outcome: Outcome) -> dict[str, Floats]:
    """Each stated load from each time on, and under `loads_before` just before, if it jumps."""
    model, times = outcome.model, outcome.thermal.times
    if model.problem is None:
        return {}
    volumes = {
        (*path, "power"): ("regions", powered_name(model.case, path, regions), "power")
        for path, (_, regions) in model.case.powered_volumes.items()
    }
    columns = {}
    for path, kind, load in model.case.loads():
        signal = model.timing.signal(load, kind, path)
        name = ".".join(map(str, volumes.get(path, path))) + f"_{_UNITS[kind]}"
        if len(times) == 1:
            columns[f"loads.{name}"] = signal(None)[0]
            continue
        inset = nudge(times[-1])
        after, before = ((times + side).clip(inset, times[-1] - inset) for side in (inset, -inset))
        columns[f"loads.{name}"] = values = signal(after)[0]
        if len(signal.jumps):
            earlier = signal(before)[0]
            jumps = np.abs(earlier - values) > 1e-4 * np.ptp(values)  # less is a slope
            columns[f"loads_before.{name}"] = np.where(jumps, earlier, values)
    for source in model.problem.sources:
        name = ".".join(map(str, cast(tuple[str, str], source.account.owners[0])))
        sides = {"loads": 1} | ({"loads_before": -1} if len(source.signal.jumps) else {})
        for column, side in sides.items():
            watts = over_time(outcome, source.gains, side)[0] * modelled_area(model.case)
            columns[f"{column}.{name}.heat_term_W"] = watts
    return columns


def strength_columns(outcome: Outcome) -> dict[str, Floats]:
    """Each layer's strengths by criterion. The summary holds only the one that governs."""
    columns = {}
    for stress in outcome.stresses:
        for layer in stress.layers:
            strengths = {
                "von_mises": layer.solid.yield_strength,
                "max_principal": layer.solid.tensile_strength,
                "min_principal": layer.solid.compressive_strength,
            }
            for criterion, strength in strengths.items():
                if strength and not layer.solid.is_tiled:
                    level = np.full(len(outcome.thermal.times), float(strength))
                    columns[f"strengths.{layer.name}.{criterion}_Pa"] = level
    return columns


def anomaly_columns(outcome: Outcome) -> dict[str, Floats]:
    """The angle from perigee of an eccentric orbit, from its position and velocity."""
    orbit, stated = outcome.model.timing.orbit, outcome.model.orbit_summary or {}
    rise = stated.get("apogee_altitude_m", 0) - stated.get("perigee_altitude_m", 0)
    if not isinstance(orbit, Flight) or rise < _LEAST_RISE:
        return {}
    position, velocity, _ = orbit.path.sky(outcome.thermal.times)
    momentum = np.linalg.norm(np.cross(position, velocity), axis=1)
    sine = momentum * np.sum(position * velocity, axis=1)  # both times μ r e
    cosine = momentum**2 - EARTH_MU * np.linalg.norm(position, axis=1)
    return {"orbit.true_anomaly_rad": np.arctan2(sine, cosine)}
