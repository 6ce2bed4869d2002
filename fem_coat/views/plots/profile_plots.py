"""Temperature and stress through the thickness."""

import numpy as np
from matplotlib.figure import Figure

from fem_coat.records import Profile
from fem_coat.stress.measures import mohr_circle
from fem_coat.views.plots.style import BLUE, GREEN, RED, SHADE, new_figure, thin_layer_factors
from fem_coat.views.text.wording import duration, label, length, number, time_unit


def profile_plot(profile: Profile | None, listed: bool = False) -> Figure | None:
    """At the hottest and the coldest moment, front on top. Each layer has a line of its own.

    The moments of a `listed` run are the steps of `stress.temperature`.
    """
    if profile is None or profile.temperature is None:
        return None
    height, edges, names = _heights(profile)
    panels = 1 if profile.stress is None else 2
    tall = max(3.5, min(0.3 * len(names), 8))
    with new_figure(1, panels, (8.4, tall), sharey=True, squeeze=False) as (figure, (axes,)):
        figure.set_layout_engine("none")
        for index, each in enumerate(axes):
            width = 0.74 if panels == 1 else 0.355
            each.set_position((0.24 + 0.385 * index, 0.48 / tall, width, 1 - 1.0 / tall))
            each.grid(axis="y", visible=False)
            each.locator_params(axis="x", nbins=5)
            for bottom, top in zip(edges[:-1:2], edges[1::2], strict=True):
                each.axhspan(bottom, top, color=SHADE, alpha=0.6, lw=0, zorder=0)
        breaks = np.flatnonzero(np.diff(profile.layer)) + 1
        height = np.insert(height, breaks, np.nan)
        celsius = profile.temperature - 273.15
        # A swing over time may dwarf the differences through the thickness.
        relative = not listed and np.ptp(celsius) > 5 * np.ptp(celsius, axis=1).max()
        for words, (index, colour) in _moments(profile, listed).items():
            back = celsius[index, profile.z.argmin()] if relative else 0
            line = np.insert(celsius[index] - back, breaks, np.nan)
            words += f"; back at {back:z.1f} °C" * bool(relative)
            axes[0].plot(line, height, color=colour, label=words)
            if profile.stress is not None:
                centre, radius = mohr_circle(profile.stress[index].T / 1e6)
                for stress, dashes in ((centre + radius, "-"), (centre - radius, ":")):
                    axes[1].plot(np.insert(stress, breaks, np.nan), height, dashes, color=colour)
        if np.ptp(axes[0].get_xlim()) < 0.01:  # less is round-off
            axes[0].set_xlim(np.mean(axes[0].get_xlim()) + np.array([-0.005, 0.005]))
        words = "Temperature above the back's, K" if relative else "Temperature, °C"
        axes[0].set(xlabel=words, ylim=edges[[0, -1]])
        axes[0].set_yticks((edges[1:] + edges[:-1]) / 2, names)
        if len(profile.times) > 1:
            axes[0].legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0.2)
        if profile.stress is not None:
            axes[1].axvline(0, color="black", lw=0.6)
            axes[1].set_xlabel("In-plane principal stress, MPa")
    return figure


def _moments(profile: Profile, listed: bool) -> dict[str, tuple[int, str]]:
    """The legend's words for each time that is drawn, with its index and colour."""
    assert profile.temperature is not None
    kelvin = profile.temperature.round(4)  # so that round-off does not choose among equals
    size, unit = time_unit(profile.times[-1])
    wanted = [
        ("Hottest", kelvin.max(axis=1).argmax(), RED),
        ("Coldest", kelvin.min(axis=1).argmin(), BLUE),
    ]
    if np.ptp(kelvin, axis=1).max() > 0.01:
        wanted.append(("Steepest", np.ptp(kelvin, axis=1).argmax(), GREEN))
    moments: dict[int, tuple[str, str]] = {}
    for words, index, colour in wanted:
        seconds = profile.times[index]
        early = 0 < seconds < 0.1 * size
        when = f"{words}, at {duration(seconds) if early else f'{number(seconds / size)} {unit}'}"
        if listed:
            when = f"Step {index + 1}, {number(round(kelvin[index, 0] - 273.15, 6))} °C"
        moments.setdefault(int(index), (when, colour))
    return {words: (index, colour) for index, (words, colour) in moments.items()}


def _heights(profile: Profile) -> tuple[np.ndarray, np.ndarray, list[str]]:
    """The points' heights with thin layers stretched, the layers' edges, and their labels."""
    order = list(dict.fromkeys(profile.layer[np.argsort(profile.z, kind="stable")].tolist()))
    inside = [profile.layer == layer for layer in order]
    thickness = np.array([np.ptp(profile.z[each]) for each in inside])
    factors = thin_layer_factors(thickness)
    edges = np.concatenate([[0], np.cumsum(thickness * factors)])
    height, names = np.empty(len(profile.z)), []
    for row, (layer, each) in enumerate(zip(order, inside, strict=True)):
        height[each] = edges[row] + factors[row] * (profile.z[each] - profile.z[each].min())
        stretch = f" ×{factors[row]:g}" if factors[row] > 1 else ""
        names.append(f"{label(profile.layer_names[layer], 14)}, {length(thickness[row])}{stretch}")
    return height, edges, names
