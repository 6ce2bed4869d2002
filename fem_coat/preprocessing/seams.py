"""Which links run along a seam between two panels."""

from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.geometry.placing import Placement
from fem_coat.model import Link, PlacedPanel
from fem_coat.model.case import Case
from fem_coat.model.orbit_values import axis_vector
from fem_coat.model.panels import own_name, panel_of
from fem_coat.preprocessing.demands import box_of

_NARROW = 0.2  # the most that a strip's width, or the gap of a seam, is of its length
_MISFIT = 0.1  # how far the two strips' ends may lie apart along the seam, in lengths


class _SeamStrip(NamedTuple):
    panel: str
    middle: Floats
    along: Floats
    length: float


def placement_of(panel: PlacedPanel) -> Placement:
    axes = axis_vector(panel.normal), axis_vector(panel.x_axis)
    return Placement.of(panel.centre, *axes, (*panel.size, panel.thickness))


def seam_direction(case: Case, link: Link) -> Floats | None:
    """None unless the link joins two edges or narrow patches that run side by side."""
    if not link.conductance:
        return None
    one, other = (_strip(case, end) for end in link.between)
    if one is None or other is None or one.panel == other.panel:
        return None
    apart, length = other.middle - one.middle, max(one.length, other.length)
    misfit = abs(apart @ one.along) + abs(one.length - other.length) / 2
    gap = np.linalg.norm(np.cross(apart, one.along))
    parallel = abs(one.along @ other.along) > 0.999
    return (
        one.along if parallel and misfit <= _MISFIT * length and gap <= _NARROW * length else None
    )


def _strip(case: Case, end: str) -> _SeamStrip | None:
    patch = case.patches.get(end)
    face = patch.face if patch else end
    if end in case.nodes or panel_of(face) not in case.panels:
        return None
    panel = case.panels[panel_of(face)]
    placement, box = placement_of(panel), np.array(box_of(panel, own_name(face), patch))
    sides = np.ptp(box, axis=1)
    if np.median(sides) > _NARROW * sides.max():
        return None
    middle = placement.to_space(box.mean(axis=1))
    return _SeamStrip(panel_of(face), middle, placement.axes[sides.argmax()], float(sides.max()))
