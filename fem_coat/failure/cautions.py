"""Warnings for where the models of failure are outside their range."""

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import warn
from fem_coat.failure.columns import Site
from fem_coat.failure.delamination import film_of
from fem_coat.failure.modes import pair_of
from fem_coat.failure.stack import TO_POINTS
from fem_coat.stress import StressSolution

_CLAMPED = 40  # film thicknesses: a narrower flaw buckles over 5 % sooner than a clamped one
_UNEVEN = 1.25  # the ratio of thicknesses at which a coating on a mesh counts as uneven


def warn_if_understated(
    solution: StressSolution, site: Site, layer: int, profile: Floats, toughness: float | None
) -> None:
    """Warn where the elastic, full-depth crack understates the driving force."""
    region = site.regions[layer]
    xx, yy, xy = (TO_POINTS @ profile[layer]).T
    stress = (xx + yy) / 2 + np.hypot((xx - yy) / 2, xy)
    name, thickness = solution.layers[region].name, site.stack.thickness
    for other, beside in enumerate(solution.layers[r] for r in site.regions):
        gap = thickness[min(layer, other) + 1 : max(layer, other)].sum()
        strength = beside.solid.yield_strength
        near = other != layer and gap < thickness[layer]
        if near and strength and max(stress.mean(), 1.001 * beside.von_mises.value) > strength:
            warn(
                f"'{beside.name}' would yield beneath a crack in '{name}', so the channel "
                "energy, which is elastic, is too low: by about 7 %, 20 % and 70 % when the "
                "layer's stress is 1, 2 and 4 times that yield strength (here "
                f"{stress.mean() / strength:.2g})"
            )
    if toughness and stress.min() < -0.1 * stress.max():
        warn(
            f"only part of the thickness of '{name}' is in tension, so a shallower crack may "
            "release more energy than the channel through all of it that is judged"
        )


def warn_if_narrow_flaw(
    solution: StressSolution, site: Site, bond: int, flaw: float, ease: float
) -> None:
    """For a flaw of this width in m, and the film's `buckling_ease`."""
    film = site.stack.thickness @ film_of(site.stack, bond)
    if flaw < _CLAMPED * film and flaw * ease > 0.8:
        first, second = (solution.layers[r].name for r in pair_of(site, bond))
        warn(
            f"the flaw between '{first}' and '{second}' is under {_CLAMPED} times as wide "
            "as its film is thick, so its sides are not quite clamped: it buckles sooner "
            "than stated, and the blister's energy may be too low"
        )


def warn_if_nonlinear(solution: StressSolution, region: int) -> None:
    if solution.deflection == "large" or any(x.plastic_strain for x in solution.layers):
        warn(
            f"the critical thickness of '{solution.layers[region].name}' is only an estimate, "
            "since another thickness would bow or yield differently. Confirm it with a run at "
            "that thickness, or with a sweep"
        )


def warn_if_uneven(solution: StressSolution, sites: list[Site]) -> None:
    seen: dict[int, list[float]] = {}
    for site in sites:
        for region, thickness in zip(site.regions, site.stack.thickness, strict=True):
            if thickness < site.stack.thickness.max():
                seen.setdefault(region, []).append(thickness)
    for region, values in seen.items():
        if max(values) > _UNEVEN * min(values):
            warn(
                f"'{solution.layers[region].name}' is from {1e3 * min(values):.3g} to "
                f"{1e3 * max(values):.3g} mm thick. Cracking and debonding are judged where its "
                "stress is greatest, so a thicker place may be worse"
            )
