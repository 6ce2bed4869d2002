"""How small a panel's cells must be to resolve its heat."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fem_coat.geometry.grading import Feature
from fem_coat.model import Panel, Patch
from fem_coat.model.case import Case
from fem_coat.preprocessing.demands import (
    MeshDemand,
    box_of,
    demand,
    face_demands,
    face_of,
    layer_box,
)
from fem_coat.preprocessing.heat_terms import PlacedTerm
from fem_coat.preprocessing.timing import Timing
from fem_coat.thermal.body import Medium
from fem_coat.thermal.curve import PropertyTable

_MOST_TERM_LINES = 400  # along one axis; `heat_terms` raises a doubt if they are too few


class _Layer(NamedTuple):
    """A layer's properties where they need the finest cells."""

    thickness: float
    conductivity: tuple[float, float, float]
    capacity: float

    def diffusivity(self, axis: int = 2) -> float:
        return self.conductivity[axis] / self.capacity


def _layers(panel: Panel, media: list[Medium]) -> list[_Layer]:
    found = []
    for layer, medium in zip(panel.layers, media, strict=False):
        conductivity, capacity = medium.conductivity, medium.heat_capacity
        if isinstance(conductivity, PropertyTable):
            least = float(conductivity.values.min())
            conductivity = (least, least, least)
        elif medium.angle:
            x, y, z = np.diag(replace(medium, is_tiled=False).conductivity_tensor()).tolist()
            conductivity = (x, y, z)
        if isinstance(capacity, PropertyTable):
            capacity = float(capacity.values.max())
        found.append(_Layer(layer.thickness, conductivity, capacity))
    return found


class ThermalCells:
    """The cells that a case's loads need. Without `media` it has no thermal analysis."""

    def __init__(self, case: Case, panel: Panel, media: list[Medium], timing: Timing) -> None:
        self.case, self.panel, self.timing = case, panel, timing
        self.layers, self.timed = _layers(panel, media), math.isfinite(timing.span)
        self.demands = face_demands(panel, timing) if media else {}
        self.edges = [name for name in self.demands if name not in ("front", "back")]
        self.patches = [
            (patch, self._patch_cell(name, patch))
            for name, patch in self.case.patches.items()
            if media and patch.bounds(panel.size)
        ]

    def through(self) -> list[list[Feature]]:
        """For each layer, measured from its own back."""
        features: list[list[Feature]] = [[] for _ in self.panel.layers]
        for name, order in (("front", 1), ("back", -1)):
            beside = min((size for each, size in self.patches if each.face == name), default=np.inf)
            depth = capacity = resistance = 0.0  # of the layers between the face and this one
            for index in range(len(self.layers))[::order] if name in self.demands else ():
                layer, load = self.layers[index], self.demands[name]
                size = beside + load.growth * depth
                if self.timed:
                    size = min(size, self._cell_beneath(name, layer, capacity, resistance))
                features[index].append(Feature(layer.thickness * (order == 1), size, load.growth))
                depth += layer.thickness
                capacity += layer.capacity * layer.thickness
                resistance += layer.thickness / layer.conductivity[2]
        under_terms = self.under_terms(2)
        for index, layer in enumerate(self.layers):
            box = layer_box(self.panel, index)
            lines = [each._replace(position=each.position - box[2][0]) for each in under_terms]
            features[index] += [each for each in lines if 0 <= each.position <= layer.thickness]
            if term := self.panel.layers[index].heat_term:
                # A sink that follows the temperature bends the profile within √(k / its slope).
                placed = PlacedTerm(term, ("panel", "layers", index), self.timing)
                slope = max(placed.size(box, None)[2], 1e-300)
                size = min(layer.thickness / 8, math.sqrt(layer.conductivity[2] / slope) / 4)
                features[index] += [Feature(end, size, 0.2) for end in (0, layer.thickness)]
        return features

    def under_terms(self, axis: int) -> list[Feature]:
        """Lines half a `length_scale` apart, wherever a heat term states one along this axis."""
        features, panel = [], self.panel
        for path, term in self.case.heat_terms.items() if self.layers else ():
            if face := self.case.zones.get(path):
                low, high = box_of(panel, face_of(path, face), face)[axis]
            else:
                low, high = layer_box(panel, int(path[-1]))[axis]
            count = 2 * min(
                math.ceil((high - low) / term.length_scales[axis]), _MOST_TERM_LINES // 2
            )
            for at in np.linspace(low, high, count + 1) if count else ():
                features.append(Feature(at, (high - low) / count, 0.6))
        return features

    def _cell_beneath(self, name: str, layer: _Layer, capacity: float, resistance: float) -> float:
        """The layers above smooth what arrives, by the lesser of their capacity and their lag."""
        load, smoothed = self.demands[name], capacity / layer.capacity
        if load.coefficient:
            lag = capacity * (resistance + 1 / load.coefficient)
            smoothed = min(smoothed, math.sqrt(layer.diffusivity() * lag))
        if load.flux == np.inf:
            return math.sqrt(layer.diffusivity() * self.skin_time(name)) + 0.2 * smoothed
        return self._first_cell(layer, 2, load) + 0.2 * smoothed

    def skin_time(self, name: str) -> float:
        """The shortest time that is resolved under a prescribed front or back."""
        crossing = sum(layer.thickness / math.sqrt(layer.diffusivity()) for layer in self.layers)
        return min(self.demands[name].time, crossing**2) / 40**2

    def _first_cell(self, layer: _Layer, axis: int, load: MeshDemand) -> float:
        """A quadratic cell of size h misplaces about q h / 50 k kelvin just after a flux step q."""
        assert self.case.thermal
        reach = math.sqrt(layer.diffusivity(axis) * load.time)
        if load.flux == np.inf:
            return reach / 40
        by_flux = 50 * self.case.thermal.tolerance * layer.conductivity[axis] / max(load.flux, 1e-9)
        return min(max(by_flux, reach / 1e4), reach / 8)

    def steepest(self, name: str, patch: Patch) -> float:
        """A bound on the gradient of temperature that a patch causes along its face, K/m."""
        flux = demand(self.panel, ("patches", name), patch, self.timing).flux
        width = max(high - low for low, high in patch.bounds(self.panel.size).values())
        layer = self.layers[0 if patch.face == "front" else -1]
        # As if the outer layer alone carried the heat off, to both sides.
        return flux * (1 + width / 2 / layer.thickness) / min(layer.conductivity)

    def _patch_cell(self, name: str, patch: Patch) -> float:
        """The cell at a patch's edge resolves the patch, and how far its heat spreads."""
        load = demand(self.panel, ("patches", name), patch, self.timing)
        width = min(high - low for low, high in patch.bounds(self.panel.size).values())
        sheet = sum(min(layer.conductivity[:2]) * layer.thickness for layer in self.layers)
        cooling = sum(each.cooling for each in self.demands.values() if each.cooling < np.inf)
        size = min(width / 6, math.sqrt(sheet / max(cooling, 1e-9)) / 3)
        if self.timed:
            capacity = sum(layer.capacity * layer.thickness for layer in self.layers)
            size = min(size, math.sqrt(sheet / capacity * load.time) / 3)
        worst = max(self.layers, key=lambda layer: layer.thickness / layer.conductivity[2])
        if load.flux * worst.thickness / worst.conductivity[2] > 2:  # kelvin across one layer
            size = min(size, worst.thickness / 3)
        return max(size, width / 100)

    def varies_across(self, name: str) -> bool:
        """Whether the heat that crosses an edge makes the layers' temperatures differ there."""
        best = max(self.layers, key=lambda layer: min(layer.conductivity) * layer.thickness)
        flux = self.demands[name].flux
        drops = [flux * x.thickness / min(x.conductivity) for x in self.layers if x is not best]
        return flux == np.inf or max(drops, default=0) > 2  # kelvin

    def edge_feature(self, name: str, axis: int, position: float) -> Feature:
        """What the heat that crosses an edge needs."""
        load, size = self.demands[name], self.panel.size[axis] / 50
        if self.varies_across(name):
            size = min(size, self.panel.thickness / 2)
        if self.timed:
            size = min(size, *(self._first_cell(each, axis, load) for each in self.layers))
        return Feature(position, size, min(load.growth, 0.5))
