"""The spreading of heat beneath a node that is linked to a whole face, as if to a perfect fin."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from fem_coat.doubts import Doubt, Premise
from fem_coat.model import Panel
from fem_coat.model.panels import own_name
from fem_coat.preprocessing.zones import modelled_area
from fem_coat.simulation.solve import Outcome
from fem_coat.thermal.body import Medium
from fem_coat.thermal.curve import PropertyTable
from fem_coat.thermal.error import cooling_conductance

Pair = tuple[float, float]  # along x and y

_FOOTPRINT = 0.1  # of the face: the square on which a box stands, unless its link says
_WAVES = 2 * np.pi * np.arange(40)  # those that are even about the centre, times the side
_NODES, _MECHANICS = ("nodes.*",), ("stress.*", "failure.*")
# Flows are left judged, since the same heat must leave however it spreads.
_NOT_OF_THE_BODY = (*_NODES, *_MECHANICS, "heaters.*", "*_W")


def spreading_resistance(size: Pair, sheet: Pair, cooling: float, footprint: Pair) -> float:
    """How far the centre of a thin plate is above its mean, K/W, by a Fourier series.

    Parameters
    ----------
    size, sheet : tuple of float
        Its sides, m, and its k t along each, W/K. Its edges are insulated.
    cooling : float
        What its faces lose together, W/m²/K.
    footprint : tuple of float
        The sides of the rectangle at its centre through which heat enters, m.
    """
    x, y = (_WAVES / each for each in size)
    along_x, along_y = (
        np.where(waves, 2, 1) * np.sinc(waves * min(side, length) / (2 * np.pi))
        for waves, side, length in zip((x, y), footprint, size, strict=True)
    )
    conductance = np.add.outer(sheet[0] * x**2, sheet[1] * y**2) + cooling
    conductance[0, 0] = np.inf  # the mean
    return float((np.outer(along_x, along_y) / conductance).sum() / (size[0] * size[1]))


def spreading_doubts(summary: dict[str, Any], outcome: Outcome) -> Iterator[Doubt]:
    """A warm box and the plate beneath it are warmer than the run says, and its ends colder."""
    case = outcome.model.case
    for name, link in case.links.items():
        faces = [end for end in link.between if end not in case.nodes]
        if len(faces) != 1 or not link.conductance or faces[0] in case.patches:
            continue
        if not (resistance := _resistance(outcome, faces[0], link.footprint)):
            continue
        sense = 1 if link.between[1] == faces[0] else -1
        watts = [sense * summary["links"][name][key] for key in ("min_W", "max_W")]
        warmer, colder = (resistance * max(each, 0.0) for each in (max(watts), -min(watts)))
        text = (
            f"the link '{name}' spreads its heat evenly over '{faces[0]}', which hides about "
            f"{float(f'{max(warmer, colder):.2g}'):g} K"
        )
        if link.footprint:
            text += "; to have that solved, link the node to a patch in place of its footprint"
        else:
            text += (
                f" if the box covers a tenth of it; give the box's sides as links.{name}.footprint,"
                " such as [90 mm, 90 mm], or link it to a patch"
            )
        hidden = partial(Doubt.of, text, Premise.TEMPERATURE)
        yield hidden(size=warmer, figures=_NODES, bound="max")
        yield hidden(size=colder, figures=_NODES, bound="min")
        yield hidden(size=max(warmer, colder / 2), spares=_NOT_OF_THE_BODY, bound="max")
        yield hidden(size=max(colder, warmer / 2), spares=_NOT_OF_THE_BODY, bound="min")
        yield hidden(size=max(warmer, colder), figures=_MECHANICS)


def _resistance(outcome: Outcome, face: str, footprint: Pair | None) -> float | None:
    """None unless the face is the front or the back of a panel that is left to spread heat."""
    model, case = outcome.model, outcome.model.case
    assert model.problem and model.body
    panel = case.body.panel_named_in(face)
    if panel is None or own_name(face) not in ("front", "back"):
        return None
    media = [each for i, each in enumerate(model.body.media) if case.body.panel_with(i) is panel]
    sides = [face.removesuffix(own_name(face)) + side for side in ("front", "back")]
    if any(case.faces[x].temperature is not None for x in sides if x in case.faces):
        return None
    cooling = cooling_conductance(model.problem, outcome.thermal) * modelled_area(case)
    cooling /= sum(each.area for each in case.body.panels.values())
    size = (panel.area**0.5,) * 2 if panel.diameter else panel.size
    side = (_FOOTPRINT * panel.area) ** 0.5
    return spreading_resistance(
        size, _sheet(panel, media), cooling + 1e-9, footprint or (side, side)
    )


def _sheet(panel: Panel, media: list[Medium]) -> Pair:
    total = np.zeros(2)
    for layer, medium in zip(panel.layers, media, strict=True):
        table = medium.conductivity
        least = table.values.min() if isinstance(table, PropertyTable) else 1.0
        total += layer.thickness * least * medium.conductivity_tensor().diagonal()[:2]
    return float(total[0]), float(total[1])
