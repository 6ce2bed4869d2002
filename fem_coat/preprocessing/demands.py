"""How hard a case's loads drive the cells beneath each face of a panel."""

import math
from operator import add
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.model import Face, Panel, Patch
from fem_coat.model.case import Case
from fem_coat.model.loads import Footprint
from fem_coat.preprocessing.heat_terms import Box, PlacedTerm
from fem_coat.preprocessing.surface_optics import surface_optics
from fem_coat.preprocessing.timing import Timing
from fem_coat.radiation.optics import Optics
from fem_coat.readers.yaml_file import KeyPath

_SWING = 200.0  # K: the size of temperature step that a convecting face should resolve
_ACROSS_A_LINK = 20.0  # K: the same for a link, whose other end seldom jumps


class MeshDemand(NamedTuple):
    flux: float  # W/m²; infinite where temperature is prescribed
    time: float  # s over which the conditions change
    coefficient: float  # W/m²/K to a fluid or mount; infinite where temperature is prescribed
    cooling: float  # W/m²/K, radiation included

    @property
    def growth(self) -> float:
        """A front of fixed height needs gentler grading than one that builds up."""
        return 0.3 if self.flux == math.inf else 0.4 if self.coefficient else 0.7


def face_demands(panel: Panel, timing: Timing) -> dict[str, MeshDemand]:
    """For each face that is not insulated, the greatest demand of it and its patches."""
    found: dict[str, MeshDemand] = {}
    for path, face in timing.case.linked_zones.items():
        if not face.insulated or _linked(timing, path):
            name = face_of(path, face)
            if isinstance(face, Patch) and name in timing.case.faces:
                new = _with_face_beneath(panel, path, face, timing)
            else:
                new = demand(panel, path, face, timing)
            if old := found.get(name):
                new = MeshDemand(*map(max, old, new))._replace(time=min(old.time, new.time))
            found[name] = new
    return found


def _with_face_beneath(panel: Panel, path: KeyPath, patch: Patch, timing: Timing) -> MeshDemand:
    """A patch also bears those loads of its face that it does not replace."""
    face = timing.case.faces[patch.face]
    replaced = {load.key: None for load in patch.stated if load.per_area}
    beneath = demand(panel, ("faces", patch.face), face._replaced(replaced), timing)
    own = demand(panel, path, patch, timing)
    return MeshDemand(*map(add, own, beneath))._replace(time=min(own.time, beneath.time))


def _linked(timing: Timing, path: KeyPath) -> float:
    """Roughly the conductance of all the links to a face or a patch, W/K."""
    links = timing.case.links.values()
    return sum(link.rough_conductance for link in links if path[1] in link.between)


def face_of(path: KeyPath, face: Face) -> str:
    return face.face if isinstance(face, Patch) else str(path[1])


def layer_box(panel: Panel, index: int) -> Box:
    back = sum(layer.thickness for layer in panel.layers[index + 1 :])
    return [(0, panel.size[0]), (0, panel.size[1]), (back, back + panel.layers[index].thickness)]


def box_of(panel: Panel, name: str, face: Face | None) -> Box:
    """The extent of a face, or of a patch on it."""
    box = [(0.0, extent) for extent in (*panel.size, panel.thickness)]
    if name != "rim":
        axis = panel.face_axes[name]
        box[axis] = (box[axis][name == "front" or name.endswith("max")],) * 2
    for axis, span in face.bounds(panel.size).items() if isinstance(face, Patch) else ():
        box[axis] = span
    return box


def _area(panel: Panel, name: str, face: Face) -> float:
    if isinstance(face, Patch) and face.diameter:
        return math.pi * face.diameter**2 / 4
    extents = [*panel.size, panel.thickness]
    for axis, (low, high) in face.spans.items() if isinstance(face, Patch) else ():
        extents[axis] = high - low
    if panel.diameter:
        return math.pi * panel.diameter * extents[2] if name == "rim" else panel.area
    return math.prod(extents) / extents[panel.face_axes[name]]


def demand(panel: Panel, path: KeyPath, face: Face, timing: Timing) -> MeshDemand:
    """From the heat that enters, so that loads that do the same get the same cells."""
    case, area = timing.case, _area(panel, face_of(path, face), face)
    coefficient = cooling = linked = _linked(timing, path) / area
    flux, time = 0.0, min(timing.span, timing.orbit.period if timing.orbit else np.inf)
    for load in face.stated:
        coefficient, cooling = coefficient + load.coefficient(area), cooling + load.cooling(area)
        times: Floats = np.zeros(1)
        values: Floats = np.zeros(1)
        if load.kind:
            times, values = timing.samples(load.varying, load.kind, (*path, *load.keys))
        optics = _optics(case, path, face) if load.needs_surface else None
        entering = np.atleast_1d(load.flux(values, Footprint(area, optics, case.environment.space)))
        flux, time = flux + np.abs(entering).max(), min(time, _time_scale(times, entering))
    if face.heat_term:
        name, normal = face_of(path, face), np.zeros(3)
        normal[panel.face_axes[name]] = 1 if name == "front" or name.endswith("max") else -1
        placed = PlacedTerm(face.heat_term, path, timing)
        times, entering, slope = placed.size(box_of(panel, name, face), normal)
        flux, time = flux + np.abs(entering).max(), min(time, _time_scale(times, entering))
        coefficient, cooling = coefficient + slope, cooling + slope
    flux += _SWING * (coefficient - linked) + _ACROSS_A_LINK * linked
    return MeshDemand(flux, time, coefficient, cooling)


def _optics(case: Case, path: KeyPath, face: Face) -> Optics | None:
    """Those of its own surface, or of the face beneath a patch."""
    if not face.surface and isinstance(face, Patch):
        path, face = ("faces", face.face), case.faces.get(face.face, face)
    return surface_optics(case, face.surface, (*path, "surface")) if face.surface else None


def _time_scale(times: Floats, values: Floats) -> float:
    """How long a history takes, on average, to rise through its range and fall back."""
    if len(values) == 1:
        return np.inf
    # The way back to the start counts, so that one cycle and many give the same.
    travel = np.abs(np.diff(values)).sum() + abs(values[-1] - values[0])
    if not travel:
        return np.inf
    steps = np.diff(times)
    fastest = np.max(np.abs(np.diff(values))[steps > 0] / steps[steps > 0], initial=1e-300)
    scale = min(2 * (times[-1] - times[0]) / travel, 10 / fastest) * np.ptp(values)
    return float(scale) or np.inf
