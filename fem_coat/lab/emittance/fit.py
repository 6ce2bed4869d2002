"""From a test to emittance over temperature, with its band."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from fem_coat.arrays import Floats, Mask
from fem_coat.document import Document, validate
from fem_coat.errors import InputError, collect_warnings, warn
from fem_coat.intervals import half_width
from fem_coat.lab.emittance.balance import Balance, heat_capacity
from fem_coat.lab.emittance.estimate import EmittanceEstimate, estimate
from fem_coat.lab.emittance.spec import EarlierRun, EmittanceSpec
from fem_coat.lab.logs import (
    MIN_ROWS,
    LogSpec,
    column_key,
    files_read,
    fit_document,
    log_name,
    measurements,
)
from fem_coat.lab.outcome import EmittanceFit
from fem_coat.model.table import OverTemperature
from fem_coat.readers.readings import noise_level
from fem_coat.readers.yaml_file import read_yaml
from fem_coat.thermal.curve import PropertyTable
from fem_coat.units import to_si

_WIDEST = 0.25  # relative half-width of a band that still determines the value
_COARSE = 0.03  # a step's relative fall in temperature at which trapezoids err by 0.2 %
_FREE_MOLECULAR = 0.1  # Pa; the mean free path in air is then about as long as a sample
_EARLIER_RUN_KEY = ("shroud", "sample_emittance", "file")


def fit_emittance(
    test: Any = None,
    overrides: Mapping[str, Any] | None = None,
    *,
    time: Any = None,
    temperature: Any = None,
    shroud_temperature: Any = None,
    **keys: Any,
) -> EmittanceFit:
    """Fit total hemispherical emittance over temperature to a sample's cooling in a cold shroud.

    Parameters
    ----------
    test : str, path or dict, optional
        A fit file, or its keys. A plain number from Python is SI; text with a unit and pint
        quantities work too.
    overrides : dict, optional
        New values for parameters or dotted paths, as with ``--set``.
    time : array_like, optional
        In place of a `log`: rising times, in s, or NumPy's time stamps. At least 20 are needed.
    temperature : array_like, optional
        The sample's temperature at each time, in K. NaN marks a missing reading.
    shroud_temperature : array_like, optional
        The shroud's temperature at each time, in K, if it was logged. All three arrays may be
        pint quantities, or hold text with units.
    **keys
        Keys of a fit file, which replace those of `test`. Three are needed: `area` (m²); `masses`,
        each with its `mass` (kg) and `specific_heat` (J/kg/K); and `shroud`, with its
        `temperature` (K) unless that was logged, and the `sample_emittance` at that temperature.
        Others are `leads`, `gas`, `sensor_heating` (W), `start` and `end` (s), and `units` for
        arrays that are not in SI.

    Returns
    -------
    EmittanceFit
        Read its `warnings` before you use its values.

    Raises
    ------
    InputError
        For bad input, or a log that shows no cool-down.

    Notes
    -----
    The sample is taken to be at one temperature, and the shroud to be black. Gas conducts as free
    molecules, which holds below 0.1 Pa. The result covers only the temperatures of the log, and is
    in proportion to the specific heat.

    References
    ----------
    L. R. Kauder, *An Improved Formulation for Calorimetric Emittance Testing of Spacecraft Thermal
    Control Coatings*, NASA Goddard Space Flight Center; equation 5.
    """
    document = fit_document(test, overrides, keys)
    spec = validate(document, EmittanceSpec)
    arrays = {"time": time, "temperature": temperature}
    if shroud_temperature is not None:
        arrays["shroud_temperature"] = shroud_temperature
    with collect_warnings() as warnings:
        log, placement = measurements(document, spec, spec.columns, arrays)
        log["shroud"] = _shroud_temperatures(document, spec, log)
        parts = [heat_capacity(document, i, part) for i, part in enumerate(spec.masses)]
        capacities = [curve for curve, _ in parts]
        used = _cooling_rows(document, spec, log["time"], log["temperature"], capacities)
        time, sample, shroud = (log[name][used] for name in ("time", "temperature", "shroud"))
        balance = Balance(spec, capacities, _at_shroud(document, spec, sample, shroud))
        found = estimate(time, sample, shroud, balance)

        rows = _reported_temperatures(sample - found.residuals, shroud)
        walls = np.interp(-rows, -np.minimum.accumulate(sample), shroud)
        emittance = found.emittance(rows)
        stated = _stated_errors(balance, [share for _, share in parts], rows, walls, emittance)
        band = half_width(found.error(rows), *stated)
        net = emittance * balance.black(rows) - balance.absorbed(walls)
        summary: dict[str, Any] = {
            "temperature_K": rows.tolist(),
            "emittance": emittance.tolist(),
            "emittance_low": (emittance - band).tolist(),
            "emittance_high": (emittance + band).tolist(),
            "emittance_classical": (net / (balance.black(rows) - balance.black(walls))).tolist(),
            "sample_emittance_at_shroud": balance.shroud_emittance,
            "rms_K": float(np.sqrt(np.mean(found.residuals**2))),
            "noise_K": found.noise,
        }
        _warn_of_range(spec, sample, shroud, found)
        determined = _determined_rows(rows, emittance, band)
    return EmittanceFit(
        summary | placement | {"warnings": warnings},
        _snippet(rows[determined], emittance[determined]) if determined.any() else None,
        f"Total hemispherical emittance fitted to {log_name(spec)}.",
        files_read(document, spec),
        {"time": time, "temperature": sample, "predicted": sample - found.residuals},
        determined,
    )


def _shroud_temperatures(document: Document, spec: EmittanceSpec, log: dict[str, Floats]) -> Floats:
    """At each time: as logged, or else the stated constant."""
    logged, stated = log.get("shroud", log.get("shroud_temperature")), spec.shroud.temperature
    source = "columns.shroud" if spec.log else "shroud_temperature"
    if logged is None:
        if stated is None:
            fault = spec.shroud.missing("temperature", f"there is no '{source}'")
            raise document.error(("shroud",), fault.problem, fault.fix)
        return np.full_like(log["time"], stated)
    if stated is not None:
        fix = f"remove either this or '{source}'"
        raise document.error(("shroud", "temperature"), "is a column of the log too", fix)
    return logged


def _at_shroud(document: Document, spec: EmittanceSpec, sample: Floats, shroud: Floats) -> float:
    usual = float(np.median(shroud))
    if np.mean(sample > shroud + 1) < 0.02 or np.any(sample < shroud - 2) or sample.min() <= 0:
        column = ("columns", "shroud") if spec.log else ("shroud_temperature",)
        at = column if spec.shroud.temperature is None else ("shroud", "temperature")
        problem = f"at {usual:.4g} K, the shroud cannot cool the sample to {sample.min():.4g} K"
        raise document.error(at, problem, "check this temperature, and the log's unit")
    given = spec.shroud.sample_emittance
    return _earlier_emittance(document, given, usual) if isinstance(given, EarlierRun) else given


def _reported_temperatures(fitted: Floats, shroud: Floats) -> Floats:
    """The ends of the range and round numbers between. Equation 6 has no value at the shroud."""
    low, high = max(fitted.min(), shroud[-1] + 0.1), fitted.max()
    step = next((step for step in (1, 2, 5, 10, 20) if high - low <= 70 * step), 50)
    inner = step * np.arange(np.ceil(low / step + 0.05), high / step - 0.05)
    return np.r_[round(low, 2), inner, round(high, 2)]


def _stated_errors(
    balance: Balance, shares: list[float], rows: Floats, walls: Floats, emittance: Floats
) -> list[Floats]:
    """What each stated uncertainty does to the emittance."""
    spec, black = balance.spec, balance.black(rows)
    rate = (emittance * black - balance.gain(rows, walls)) / balance.capacity(rows)
    warmer = walls + spec.shroud.temperature_uncertainty
    by_area = emittance * black - balance.absorbed(walls) + balance.gas(rows, walls)
    powers = [
        *(share * part(rows) * rate for part, share in zip(balance.parts, shares, strict=True)),
        spec.area_uncertainty / spec.area * by_area,
        balance.gain(rows, warmer) - balance.gain(rows, walls),
        spec.shroud.sample_emittance_uncertainty * balance.black(walls),
        (spec.leads.uncertainty if spec.leads else 0) * balance.leads(rows, walls),
        (spec.gas.uncertainty if spec.gas else 0) * balance.gas(rows, walls),
    ]
    return [power / black for power in powers]


def _warn_of_range(
    spec: EmittanceSpec, sample: Floats, shroud: Floats, found: EmittanceEstimate
) -> None:
    if found.misfit > 1:
        warn(
            f"the model does not follow the log: the residuals wander {found.misfit:.1f} times as "
            "far as noise would. Use 'start' and 'end' to leave out any time with the heater on"
        )
    if found.wants_more_freedom:
        warn("the emittance changes more sharply than this fit can follow; its band is too narrow")
    if np.sort(-np.diff(sample) / sample[1:])[-5] > _COARSE:
        warn("the temperature falls by over 3 % between rows, which biases the fit; log more often")
    if spec.gas and spec.gas.pressure > _FREE_MOLECULAR:
        warn(f"above {_FREE_MOLECULAR} Pa the gas conducts less than its free-molecular model says")
    wires = spec.leads.conductivity if spec.leads else None
    if spec.leads and isinstance(wires, OverTemperature):
        ends = np.r_[sample, spec.leads.temperature or np.median(shroud)]
        if ends.min() < wires.temperature[0] - 1 or ends.max() > wires.temperature[-1] + 1:
            warn("the leads' conductivity is held constant beyond the ends of its table")


def _determined_rows(rows: Floats, emittance: Floats, band: Floats) -> Mask:
    """Those that a case may use: two or more, or else none."""
    impossible = (emittance - band > 1) | (emittance + band < 0)
    if impossible.any():
        worst = np.argmax(np.abs(emittance - 0.5) * impossible)
        warn(
            f"an emittance of {emittance[worst]:.3f} at {rows[worst]:.0f} K is impossible; check "
            "the area, the masses, their specific heats over temperature, and the other losses"
        )
        return np.zeros(len(rows), dtype=bool)
    known = band < _WIDEST * emittance
    if not known.all():
        warn(
            f"the data cannot determine the emittance to ±{100 * _WIDEST:.0f} % at some "
            f"temperatures from {rows[~known][0]:.0f} to {rows[~known][-1]:.0f} K, which the "
            "snippet leaves out"
        )
    if known.sum() < 2:
        return np.zeros(len(rows), dtype=bool)
    if emittance[known].max() > 1:
        warn("the emittance exceeds 1, though within its band; the snippet holds it at 1")
    return known


def _snippet(rows: Floats, emittance: Floats) -> str:
    temperatures = ", ".join(f"{row:g} K" for row in rows)
    values = ", ".join(f"{min(value, 1):.4g}" for value in emittance)
    return f"emittance:\n  temperature: [{temperatures}]\n  value: [{values}]\n"


def _cooling_rows(
    document: Document, spec: LogSpec, time: Floats, sample: Floats, parts: list[PropertyTable]
) -> Mask:
    """From the end of the heating to any new warming, where each specific heat is known."""
    margin = 6 * noise_level(time, sample)
    coldest = int(np.argmax(np.maximum.accumulate(sample) - sample))
    top = sample[: coldest + 1].max()
    first = int(np.flatnonzero(sample[: coldest + 1] >= top - margin)[-1])
    last = coldest if sample[coldest:].max() > sample[coldest] + 2 * margin else len(time) - 1
    if top - sample[coldest] < 5 * margin or last - first < MIN_ROWS - 2:
        fix = "check the column, 'start' and 'end'"
        raise document.error(column_key(spec, "temperature"), "the log shows no cool-down", fix)
    first = first + 1 if first > 1 else 0
    if slow := _slow_start(time[first:last], sample[first:last], max(2.0, 10 * margin)):
        first += slow
        warn(f"the log before {time[first]:g} s was left out: it cools as if still heated")
    used = np.zeros(len(time), dtype=bool)
    used[first : last + 1] = True
    for index, part in enumerate(parts):
        low, high = part.temperatures[[0, -1]] if len(part.values) > 1 else (0, np.inf)
        known = used & (sample >= low - margin) & (sample <= high + margin)
        span = f"the specific heat is known only from {low:g} to {high:g} K"
        if known.sum() < MIN_ROWS - 2:
            fix = f"give a table that covers the log, {sample.min():.0f} to {top:.0f} K"
            raise document.error(("masses", index), span, fix)
        if (known != used).any():
            warn(f"masses[{index}]: {span}, so the log outside that range was left out")
        used = known
    return used


def _slow_start(time: Floats, sample: Floats, fall: float) -> int:
    """How many rows pass before the cooling is at full speed. Free cooling only ever slows."""
    fallen = sample[0] - np.minimum.accumulate(sample)
    marks = np.interp(np.arange(0, fallen[-1] / 2, fall), fallen, time)
    marks[:1] = time[0]
    spans, count = np.diff(marks), 0
    while count < len(spans) - 2 and spans[count] > 1.25 * spans[count + 1 : count + 3].mean():
        count += 1
    return int(np.searchsorted(time, marks[count])) if count else 0


def _earlier_emittance(document: Document, run: EarlierRun, temperature: float) -> float:
    """ε at the shroud's temperature, from the snippet or the JSON of a run with a colder one."""
    try:
        data = read_yaml(run.file).data
    except InputError as error:
        if error.problem != "no such file":
            raise
        fix = "fit the colder run first, and write its snippet there with --out"
        raise document.error(_EARLIER_RUN_KEY, f"there is no file '{run.file}'", fix) from None
    try:
        if "temperature_K" in data:
            rows, values = data["temperature_K"], data["emittance"]
        else:
            rows = [to_si(each, "temperature") for each in data["emittance"]["temperature"]]
            values = data["emittance"]["value"]
        rows, values = np.array(sorted(zip(rows, values, strict=True)), dtype=float).T
    except (InputError, KeyError, TypeError, ValueError):
        fix = "name the snippet that 'fem-coat fit emittance' wrote, or its --json output"
        raise document.error(
            _EARLIER_RUN_KEY, f"'{run.file.name}' holds no fitted emittance", fix
        ) from None
    if not rows[0] <= temperature <= rows[-1]:
        problem = (
            f"that run covers {rows[0]:.4g} to {rows[-1]:.4g} K, "
            f"which misses the shroud's {temperature:.4g} K"
        )
        raise document.error(
            _EARLIER_RUN_KEY, problem, "use a run that cooled further, or give a number"
        )
    emittance = float(np.interp(temperature, rows, values))
    if not 0 <= emittance <= 1:
        problem = f"that run gives an impossible emittance of {emittance:.3g}"
        raise document.error(_EARLIER_RUN_KEY, problem, "correct that fit, or give a number")
    return emittance
