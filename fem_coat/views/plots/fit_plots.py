"""Readings, a model of them and the residuals: of a run or a correlation, or a laboratory fit."""

from collections.abc import Mapping
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fem_coat.arrays import Floats
from fem_coat.records.curves import SensorCurve
from fem_coat.views.plots.style import (
    BLUE,
    GREY,
    ORANGE,
    PALETTE,
    RED,
    SKY,
    legend,
    name_ticks,
    new_figure,
)
from fem_coat.views.text.wording import label, time_unit

_DOTS: dict[str, Any] = {"linestyle": "", "marker": ".", "markersize": 3, "rasterized": True}

CAPTION = (
    "Black dots are the readings, and coloured lines the model. Below is the model less the "
    "readings."
)

_MOST_DOTS = 300  # of one sensor, so that they do not hide the model
_MOST_NAMED = 12  # sensors in the legend


def diffusivity_figure(summary: Mapping[str, Any], curves: Mapping[str, Floats]) -> Figure:
    """Both measured curves and the fitted sensor, above the residuals."""
    time = curves["time"]
    low, high = summary["interval_m2_s"]
    title = f"Diffusivity {summary['diffusivity_m2_s']:.4g} m²/s, 95 % in {low:.4g} to {high:.4g}"
    with new_figure(2, sharex=True, height_ratios=[2, 1]) as (figure, (top, bottom)):
        top.plot(time, curves["boundary"] - 273.15, color=ORANGE, label="boundary", **_DOTS)
        top.plot(time, curves["sensor"] - 273.15, color=SKY, label="sensor", **_DOTS)
        top.plot(time, curves["predicted"] - 273.15, color="black", linewidth=0.8, label="fit")
        top.axvline(summary["heating_start_s"], color=GREY, linestyle=":", label="heating starts")
        top.set(ylabel="temperature (°C)")
        top.set_title(
            title if summary["determined"] else "The data cannot determine the diffusivity"
        )
        legend(top, markerscale=3)
        _residuals(bottom, time, curves["sensor"] - curves["predicted"], "time (s)")
    return figure


def emittance_figure(summary: Mapping[str, Any], curves: Mapping[str, Floats]) -> Figure:
    """Emittance by both equations, the cool-down, and the residuals."""
    rows, hours = summary["temperature_K"], curves["time"] / 3600
    with new_figure(3, height_ratios=[3, 2, 1.5]) as (figure, (top, middle, bottom)):
        low, high = summary["emittance_low"], summary["emittance_high"]
        top.fill_between(rows, low, high, color=SKY, alpha=0.4, linewidth=0, label="95 % band")
        top.plot(rows, summary["emittance"], color=BLUE, label="Kauder")
        # The classical curve may leave the picture: it diverges at the shroud's temperature.
        least, most = min(summary["emittance"]), max(summary["emittance"])
        margin = 0.1 * abs(most) + 0.15 * (most - least)
        top.plot(rows, summary["emittance_classical"], "--", color=RED, label="classical")
        top.set(xlabel="temperature (K)", ylabel="emittance", ylim=(least - margin, most + margin))
        top.set_title("Total hemispherical emittance")
        legend(top)
        middle.plot(hours, curves["temperature"], color=SKY, label="sample", **_DOTS)
        middle.plot(hours, curves["predicted"], color="black", linewidth=0.8, label="fit")
        middle.set(ylabel="temperature (K)")
        legend(middle, markerscale=3)
        bottom.sharex(middle)
        _residuals(bottom, hours, curves["temperature"] - curves["predicted"], "time (h)")
    return figure


def _residuals(axes: Axes, time: Floats, residuals: Floats, label: str) -> None:
    axes.plot(time, residuals, color=BLUE, **_DOTS)
    axes.axhline(0, color="black", linewidth=0.8)
    axes.set(xlabel=label, ylabel="measured − fit (K)")
    axes.set_title(f"Residuals, {np.sqrt(np.mean(residuals**2)):.3g} K rms")


def measured_plot(
    curves: dict[str, SensorCurve], before: dict[str, SensorCurve] | None = None
) -> Figure | None:
    """`before` holds the model's curves from before a fit, which are dashed."""
    if not curves:
        return None
    before = before or {}
    steady = all(len(curve.time) == 1 for curve in curves.values())
    size, unit = time_unit(max(curve.time.max() for curve in curves.values()))
    with new_figure(rows=2, sharex=True) as (figure, (top, bottom)):
        for index, ((name, curve), colour) in enumerate(zip(curves.items(), cycle(PALETTE))):
            x = np.array([index]) if steady else curve.time / size
            order = np.argsort(x)
            dots = order[:: -(-len(order) // _MOST_DOTS)]
            alone = len(order) == 1
            named = label(name) if index < _MOST_NAMED and not steady else ""
            line = {"color": colour, "marker": "_" * alone, "markersize": 16, "linestyle": "-"}
            top.plot(x[order], curve.model[order] - 273.15, label=named, lw=2, **line)
            dotted = {"marker": ".", "markersize": 8 if alone else 2, "linestyle": ""}
            top.plot(x[dots], curve.measured[dots] - 273.15, color="black", **dotted)
            bottom.plot(x[dots], curve.residual[dots], color=colour, **dotted)
            if (old := before.get(name)) is not None:
                x = np.array([index]) if steady else old.time / size
                order = np.argsort(x)
                line |= {"marker": "x" * alone, "markersize": 6, "linestyle": "--"}
                top.plot(x[order], old.model[order] - 273.15, lw=1, alpha=0.7, **line)
        keys = {"readings": {"marker": ".", "linestyle": "", "color": "black"}}
        keys["fitted model" if before else "model"] = {"linestyle": "-", "color": GREY}
        if before:
            keys["before the fit"] = {"linestyle": "--", "marker": "x" * steady, "color": GREY}
        for words, style in keys.items():
            top.plot([], [], label=words, **style)
        legend(top)
        top.set(ylabel="Temperature, °C")
        bottom.axhline(0, color=GREY, linewidth=0.8)
        bottom.set(ylabel="Model − measured, K", xlabel="" if steady else f"Time, {unit}")
        if steady:
            name_ticks(bottom, list(curves))
    return figure
