"""How a laboratory fit or a model meets its measurements, as plain text."""

from typing import Any

from fem_coat.records import Summary
from fem_coat.records.curves import agreements
from fem_coat.views.text.table import TextTable

UNUSABLE = "NOT USABLE"
EMITTANCE_COLUMNS = (
    "temperature_K",
    "emittance",
    "emittance_low",
    "emittance_high",
    "emittance_classical",
)


def diffusivity_facts(summary: dict[str, Any]) -> dict[str, str]:
    low, high = summary["interval_m2_s"]
    noise = summary["noise_K"]
    value = f"{summary['diffusivity_m2_s']:.4g} m²/s"
    facts = {
        "diffusivity": value if summary["determined"] else f"not determined (best fit {value})",
        "95 % interval": f"{low:.4g} to {high:.4g} m²/s",
        "residuals": f"{summary['rms_K']:.3g} K rms",
        "noise": f"{noise['boundary']:.2g} K (boundary), {noise['sensor']:.2g} K (sensor)",
        "heating starts": f"{summary['heating_start_s']:.6g} s, "
        f"from {summary['initial_temperature_K'] - 273.15:.2f} °C",
    }
    if not summary["determined"]:  # it may be narrow, and still mean nothing
        facts["95 % interval"] += ", if the other inputs are as exact as stated"
    optional = {
        "heat_capacity_J_m3_K": ("implied ρc", 1e-6, " MJ/m³/K"),
        "side_loss_1_s": ("side loss", 1, " /s"),
        "top_loss_W_m2_K": ("top loss", 1, " W/m²/K"),
        "top_loss_biot": ("top loss, Biot", 1, ""),
        "sensor_lag_s": ("sensor lag", 1, " s"),
        "contact_resistance_m2_K_W": ("contact resistance", 1, " m²K/W"),
        "offset_K": ("sensor offset", 1, " K"),
    }
    for name, (label, scale, unit) in optional.items():
        if name in summary:
            facts[label] = f"{summary[name] * scale:.3g}{unit}"
    if "placement" in summary:
        facts["log"] = summary["placement"]
    return facts


def emittance_table(summary: dict[str, Any]) -> TextTable:
    rows = [
        [f"{kelvin:.1f}", *(f"{value:.4f}" for value in values)]
        for kelvin, *values in zip(*(summary[name] for name in EMITTANCE_COLUMNS), strict=True)
    ]
    shown = [rows[0], *rows[1 : -1 : len(rows) // 15 + 1], rows[-1]]
    note = f"Residuals are {summary['rms_K']:.3g} K rms, and noise {summary['noise_K']:.2g} K"
    headers = ["T (K)", "emittance", "95 % from", "to", "classical"]
    placed = [summary["placement"]] if "placement" in summary else []
    return TextTable("", headers, shown, 0, note, footnotes=placed)


def as_written(parameter: Summary, value: float, digits: int = 10) -> str | float:
    """A fitted input's SI `value`, in the unit of its bounds."""
    shown = parameter["shown"]
    text = f"{(value - shown['zero']) / shown['size']:.{digits}g}"
    return f"{text} {shown['unit']}" if shown["unit"] else float(text)


def agreement_table(summary: Summary) -> TextTable | None:
    """Of a run, an envelope or a correlation."""
    sensors = summary.get("sensors") or {name: each for _, name, each in agreements(summary)}
    rows = [
        [name, *(f"{each[key]:z.2f}" for key in ("rms_K", "bias_K", "worst_K"))]
        for name, each in sensors.items()
    ]
    headers = ["Model − measured", "rms K", "bias K", "worst K"]
    placed = dict.fromkeys(each["placement"] for each in sensors.values() if "placement" in each)
    return TextTable("", headers, rows, footnotes=list(placed)) if rows else None


def fitted_table(summary: Summary) -> TextTable:
    rows = [
        [name, str(as_written(each, each["value"], 5))]
        + [" to ".join(str(as_written(each, end, 5)) for end in each["interval"])]
        + ["not determined" if each["sd"] is None else "at a bound" if each["at_bound"] else ""]
        for name, each in summary["parameters"].items()
    ]
    return TextTable("", ["Input", "fitted", "95 % interval", ""], rows)


def correlation_facts(summary: Summary) -> dict[str, str]:
    facts = {
        label: f"{summary[key]:.3g} K"
        for label, key in (("Rms before", "rms_before_K"), ("Rms after", "rms_K"))
        if summary[key] is not None
    }
    if warp := summary.get("warp"):
        fitted, measured = warp["fitted_m"] * 1e3, warp["measured_m"] * 1e3
        facts["Warp"] = f"{fitted:.4g} mm fitted, {measured:.4g} mm measured"
    if pairs := summary["unidentifiable"]:
        facts["Cannot be told apart"] = "; ".join(" and ".join(pair) for pair in pairs)
    return facts
