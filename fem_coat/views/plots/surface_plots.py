"""The curves behind a surface's α and ε."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from fem_coat.surfaces.properties import Curve, Plot, SurfaceProperties
from fem_coat.views.plots.style import legend, log_axis, new_figure


def plot_surface(surface: SurfaceProperties, title: str) -> Figure:
    """One panel for each of the model's plots, then α against angle and ε against temperature."""
    plots = [*surface.plots, *_tables(surface)]
    with new_figure(len(plots), squeeze=False) as (figure, grid):
        figure.suptitle(title)
        for axes, plot in zip(grid[:, 0], plots, strict=True):
            for label, (x, y) in plot.curves.items():
                if label == "measured":  # wide and pale, or a good fit would hide it
                    axes.plot(x, y, label=label, linewidth=5, alpha=0.4)
                    continue
                marker = "o" if len(x) <= 20 else None
                (line,) = axes.plot(x, y, label=label, marker=marker, markersize=3, linewidth=1.2)
                if points := plot.samples.get(label):
                    colour = line.get_color()
                    axes.plot(*points, "s", label=f"samples of {label}", color=colour, markersize=5)
            if plot.in_doubt is not None and plot.in_doubt.any():
                axes.fill_between(
                    x,
                    0,
                    1,
                    where=plot.in_doubt.tolist(),
                    transform=axes.get_xaxis_transform(),
                    color="0.9",
                    zorder=0,
                    label="in doubt",
                )
            axes.set(title=plot.title, xlabel=plot.x_label, ylabel=plot.y_label)
            if plot.log_x:
                log_axis(axes)
            if len(plot.curves) + len(plot.samples) > 1:
                legend(axes)
    return figure


def _tables(surface: SurfaceProperties) -> Iterator[Plot]:
    """A surface with no curves at all shows the level lines that the solver assumes."""
    by_angle, by_temperature = surface.absorptance_by_angle, surface.emittance_by_temperature
    if not (surface.plots or by_angle or by_temperature):
        if surface.absorptance is not None:
            by_angle = Curve(np.radians([0, 90]), np.full(2, surface.absorptance))
        if surface.emittance is not None:
            by_temperature = Curve(np.array([100.0, 500.0]), np.full(2, surface.emittance))
    if by_angle:
        curve = Curve(np.degrees(by_angle.x), by_angle.y)
        yield Plot("Solar absorptance", "sun's angle from the normal, °", "α", {"α": curve})
    if by_temperature:
        wide = by_temperature.x[-1] > 10 * by_temperature.x[0] > 0
        yield Plot("Emittance", "temperature, K", "ε", {"ε": by_temperature}, log_x=bool(wide))
