"""From a test to a diffusivity, its interval and what is doubtful about it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fem_coat.document import Document, validate
from fem_coat.errors import collect_warnings, warn
from fem_coat.intervals import Z_95, half_width
from fem_coat.lab.diffusivity.estimate import (
    MOUNTING,
    PROPERTIES,
    SEARCHED,
    DiffusivityEstimate,
    estimate,
)
from fem_coat.lab.diffusivity.heating import Heating
from fem_coat.lab.diffusivity.spec import DiffusivitySpec
from fem_coat.lab.diffusivity.stack import NEAREST_SENSOR, SampleStack
from fem_coat.lab.logs import column_key, files_read, fit_document, log_name, measurements
from fem_coat.lab.outcome import DiffusivityFit

_WIDEST = 0.25  # relative half-width of an interval that still determines the value
_NUMERICAL = 3e-5  # relative; what is left on logs without noise
_MOST_SENSITIVE = 10.0  # % of the result for 1 % of another layer's diffusivity
_SMALL_LAG = 0.1  # s; less than would explain Duan's results for copper and aluminium
_CLEARLY_BETTER = 16.0  # a fall in chi-square of four standard deviations
_NOTABLE = 0.05  # a relative change in the result
_POSSIBLE_CAPACITY = (1e4, 5e6)  # J/m³/K: from below the lightest foams to above water


def fit_diffusivity(
    test: Any = None,
    overrides: Mapping[str, Any] | None = None,
    *,
    time: Any = None,
    boundary: Any = None,
    sensor: Any = None,
    **keys: Any,
) -> DiffusivityFit:
    """Fit one layer's thermal diffusivity to the temperatures of a sample's two faces.

    The sample starts at a uniform temperature. One face is then heated or cooled, and the other
    is insulated.

    Parameters
    ----------
    test : str, path or dict, optional
        A fit file, or its keys. A plain number from Python is SI; text with a unit and pint
        quantities work too.
    overrides : dict, optional
        New values for parameters or dotted paths, as with ``--set``.
    time : array_like, optional
        In place of a `log`: rising times, in s, or NumPy's time stamps. At least 20 are needed.
    boundary, sensor : array_like, optional
        The heated and the insulated face's temperature at each time, in K. NaN marks a missing
        reading. All three arrays may be pint quantities, or hold text with units.
    **keys
        Keys of a fit file, which replace those of `test`. `layers` is needed: from the insulated
        face to the heated one, each with its `thickness` (m), `conductivity` (W/m/K) and
        `diffusivity` (m²/s), which is "fit" in one layer. Others are `also_fit`, `sensor_lag` (s),
        `contact_resistance` (m²K/W), `sensor_depth` (m), `start` and `end` (s), and `units`
        for arrays that are not in SI.

    Returns
    -------
    DiffusivityFit
        Read its `warnings` before you use its value.

    Raises
    ------
    InputError
        For bad input, or a log that shows no heating.

    Notes
    -----
    The search covers 1e-10 to 1e-2 m²/s. Conduction is one-dimensional, with constant properties.
    A sensor's lag or a contact resistance looks like a lower diffusivity, unless it is stated or
    fitted.

    References
    ----------
    L. Duan, *Thermal Diffusivity Measurement of Thin Thermal-sprayed Coatings*, thesis, University
    of Alberta, 2011.
    """
    document = fit_document(test, overrides, keys)
    spec = validate(document, DiffusivitySpec)
    with collect_warnings() as warnings:
        arrays = {"time": time, "boundary": boundary, "sensor": sensor}
        log, placement = measurements(document, spec, spec.columns, arrays)
        heating = Heating(**log).trimmed()
        _check_channels(document, spec, heating)
        found = estimate(heating, _stack(spec), spec.unknown, spec.also_fit)
        summary = _summary(spec, heating, found)
        _warn_of_misfit(spec, heating, found)
        summary["determined"] = _is_determined(spec, heating, found)
        if summary["determined"]:
            _warn_of_unstated_lag(spec, found)
        usable = summary["determined"] and _is_possible(summary)
    curves = {"time": heating.time, "boundary": heating.boundary, "sensor": heating.sensor}
    low, high = summary["interval_m2_s"]
    return DiffusivityFit(
        summary | placement | {"warnings": warnings},
        _snippet(spec, summary) if usable else None,
        f"Diffusivity fitted to {log_name(spec)}; 95 % interval {low:.4g} to {high:.4g} m^2/s.",
        files_read(document, spec),
        curves | {"predicted": found.predicted},
        spec.layers[spec.unknown].conductivity,
    )


def _relative_error(spec: DiffusivitySpec, found: DiffusivityEstimate) -> float:
    """One standard deviation, from the noise and from each stated uncertainty."""
    stated = [
        found.sensitivity[name][index]
        * getattr(layer, f"{name}_uncertainty")
        / getattr(found.stack, name)[index]
        for name in PROPERTIES
        for index, layer in enumerate(spec.layers)
    ]
    stated += [found.mounting[name] * getattr(spec, f"{name}_uncertainty") for name in MOUNTING]
    value = found.stack.diffusivity[spec.unknown]
    to_rivals = max(abs(value / rival - 1) for rival in found.rivals) / Z_95
    noise = max(found.noise_error * found.misfit, to_rivals)
    return float(np.linalg.norm([noise, _NUMERICAL, *stated]))


def _stack(spec: DiffusivitySpec) -> SampleStack:
    thickness = np.array([each.thickness for each in spec.layers])
    conductivity = np.array([each.conductivity or 1.0 for each in spec.layers])
    diffusivity = np.array([1.0 if x.diffusivity == "fit" else x.diffusivity for x in spec.layers])
    mounting = {name: getattr(spec, name) or 0.0 for name in MOUNTING}
    return SampleStack(thickness, conductivity, diffusivity, **mounting)


def _check_channels(document: Document, spec: DiffusivitySpec, heating: Heating) -> None:
    if not heating.sensor_moves:
        problem = "its temperature never changes by more than its noise"
        fix = "check the column, or log until the heat has crossed the sample"
        raise document.error(column_key(spec, "sensor"), problem, fix)
    if heating.sensor_leads:
        problem = "the sensor's temperature changes before the boundary's, which drives it"
        fix = "swap them: 'boundary' is the heated face, and 'sensor' the insulated one"
        raise document.error(column_key(spec), problem, fix)


def _summary(spec: DiffusivitySpec, heating: Heating, found: DiffusivityEstimate) -> dict[str, Any]:
    stack, layer = found.stack, spec.layers[spec.unknown]
    value = float(stack.diffusivity[spec.unknown])
    # The log measures a delay, so the interval is symmetric in 1 / diffusivity.
    spread = float(half_width(_relative_error(spec, found)))
    high = value / (1 - spread) if spread < 1 else np.inf
    summary = {
        "diffusivity_m2_s": value,
        "interval_m2_s": [max(value / (1 + spread), SEARCHED[0]), min(high, SEARCHED[1])],
        "rms_K": float(np.sqrt(np.mean((heating.sensor - found.predicted) ** 2))),
        "noise_K": {"boundary": heating.boundary_noise, "sensor": heating.sensor_noise},
        "heating_start_s": float(heating.time[heating.rest]),
        "initial_temperature_K": found.initial_temperature,
    }
    if layer.conductivity:
        summary["heat_capacity_J_m3_K"] = layer.conductivity / value
    if "side_loss" in spec.also_fit:
        summary["side_loss_1_s"] = float(stack.side_loss)
    if "top_loss" in spec.also_fit:
        resistance = np.sum(stack.thickness / stack.conductivity)
        summary["top_loss_biot"] = float(stack.top_loss * resistance)
        if layer.conductivity:
            summary["top_loss_W_m2_K"] = float(stack.top_loss)
    if "sensor_lag" in spec.also_fit:
        summary["sensor_lag_s"] = float(stack.sensor_lag)
    if "contact_resistance" in spec.also_fit:
        summary["contact_resistance_m2_K_W"] = float(stack.contact_resistance)
    if "offset" in spec.also_fit:
        summary["offset_K"] = found.offset
    return summary


def _warn_of_misfit(spec: DiffusivitySpec, heating: Heating, found: DiffusivityEstimate) -> None:
    if found.misfit > 1:
        others = [name for name in ("side_loss", "top_loss", "offset") if name not in spec.also_fit]
        remedy = f"try 'also_fit: [{', '.join(others)}]', and " if others else ""
        warn(
            f"the model does not follow the log: the residuals wander {found.misfit:.1f} times as "
            "far as noise would. The interval is that much wider, and may still miss the truth; "
            f"{remedy}check the sensors' contact"
        )
    apart = abs(heating.boundary[0] + found.offset - heating.sensor[0])
    if heating.rest < 2 and apart > 10 * np.hypot(heating.boundary_noise, heating.sensor_noise):
        warn(
            f"the boundary and the sensor are {apart:.3g} K apart in the first row; the result "
            "holds only if heating began exactly then. Start logging before heating"
        )


def _warn_of_unstated_lag(spec: DiffusivitySpec, found: DiffusivityEstimate) -> None:
    """A lag may leave no trace in the residuals, so only its effect can be told."""
    effect = _SMALL_LAG * found.mounting["sensor_lag"]
    if spec.assumes_no_lag and effect > _NOTABLE:
        warn(
            f"the result holds only if the sensor does not lag: each {_SMALL_LAG:g} s would make "
            f"it about {effect / (1 + effect):.0%} too low. State 'sensor_lag', as 0 s if there is "
            "none, or add it to 'also_fit'"
        )


def _lag_in_the_log(spec: DiffusivitySpec, heating: Heating, found: DiffusivityEstimate) -> float:
    """The lag, s, that fits clearly better than none and changes the result; 0 if none does."""
    suspect = found.misfit > 1 or _SMALL_LAG * found.mounting["sensor_lag"] > _NOTABLE
    if not (suspect and spec.assumes_no_lag):
        return 0.0
    lagged = estimate(heating, _stack(spec), spec.unknown, (*spec.also_fit, "sensor_lag"))
    change = lagged.stack.diffusivity[spec.unknown] / found.stack.diffusivity[spec.unknown] - 1
    better = found.chi_square - lagged.chi_square > _CLEARLY_BETTER * lagged.misfit**2
    explains = better and lagged.misfit <= max(1, found.misfit / 3)
    return float(lagged.stack.sensor_lag) if explains and change > _NOTABLE else 0.0


def _is_determined(spec: DiffusivitySpec, heating: Heating, found: DiffusivityEstimate) -> bool:
    value = found.stack.diffusivity[spec.unknown]
    others = np.delete(np.abs(found.sensitivity["diffusivity"]), spec.unknown)
    remedy = (
        "use a thicker layer, or a thinner substrate" if others.size else "use a thicker sample"
    )
    if not 1.1 * SEARCHED[0] < value < SEARCHED[1] / 1.1:
        reason = "the best fit lies beyond any solid's; check the thicknesses and the columns"
    elif found.stack.sensor_share < NEAREST_SENSOR:
        reason = "the sensor is too near the heated face; check 'sensor_depth'"
    elif others.size and others.max() > _MOST_SENSITIVE:
        reason = (
            "the layer causes too little of the delay, so that an error of 1 % in another layer's "
            f"diffusivity moves the result by {others.max():.0f} %; {remedy}"
        )
    elif half_width(_relative_error(spec, found)) > _WIDEST:
        reason = f"its interval is wider than ±{100 * _WIDEST:.0f} %"
        if {"sensor_lag", "contact_resistance"} & set(spec.also_fit):
            reason += "; this log cannot tell the sample's delay from a lag's or a contact's, so "
            reason += f"measure and state that, or {remedy}"
        elif found.misfit == 1:
            reason += f"; {remedy}" + (", or fewer unknowns" if spec.also_fit else "")
    elif lag := _lag_in_the_log(spec, heating, found):
        reason = (
            f"the log looks as if the sensor lagged by about {lag:.2g} s, which makes the result "
            "too low; state 'sensor_lag' or 'contact_resistance', or add one to 'also_fit'"
        )
    else:
        return True
    warn(f"the data cannot determine the diffusivity: {reason}")
    return False


def _is_possible(summary: dict[str, Any]) -> bool:
    low, high = _POSSIBLE_CAPACITY
    capacity = summary.get("heat_capacity_J_m3_K")
    if capacity is None or low <= capacity <= high:
        return True
    warn(
        f"conductivity / diffusivity implies a heat capacity ρc of {capacity / 1e6:.3g} MJ/m³/K, "
        f"which is impossible: solids have {low / 1e6:g} to {high / 1e6:g}. Check the "
        "conductivity, the thickness and the sensors' contact"
    )
    return False


def _snippet(spec: DiffusivitySpec, summary: dict[str, Any]) -> str:
    text = f"diffusivity: {summary['diffusivity_m2_s']:.5g} m^2/s\n"
    conductivity = spec.layers[spec.unknown].conductivity
    return text + (f"conductivity: {conductivity:.12g} W/m/K\n" if conductivity else "")
