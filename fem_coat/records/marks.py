"""Where a case's patches, probes and supports lie on the stored mesh, and where the Sun was."""

import json
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from fem_coat.arrays import Floats, Indices

MarkKind = Literal["patch", "heater", "heated", "probe", "support"]


@dataclass(frozen=True, eq=False)
class Mark:
    """A place on the mesh, given by its nodes so that it follows any stretching or deformation.

    Its spots are ``(weights[:, :, None] * points[nodes]).sum(axis=1)``: some points of an area,
    beginning with the most central, or the points of a line in order, or the one point.
    """

    kind: MarkKind
    name: str
    shape: Literal["area", "line", "point"]
    nodes: Indices  # (spots, nodes of a facet or a cell)
    weights: Floats  # the same shape
    normals: Floats  # (spots, 3): outward on an area, else zero
    outline: Indices  # (segments, 2): the nodes along an area's rim


@dataclass(frozen=True, eq=False)
class Bearings:
    """Unit vectors to the Sun and to the planet's centre at each frame, in the body's axes.

    One that has no single direction is None, and `averaged` then says over what it was averaged.
    """

    planet_name: str
    sun: Floats | None  # (frames, 3)
    planet: Floats | None
    sunlit: Floats | None  # (frames,): the share of the Sun's disc in view; None if steady
    averaged: Literal["orbit", "spin", "tumbling"] | None = None


@dataclass(frozen=True)
class Marks:
    """All that a picture shows beside the fields."""

    places: tuple[Mark, ...] = ()
    bearings: Bearings | None = None

    def to_json(self) -> str:
        return json.dumps(self, default=_plain, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str | bytes) -> "Marks":
        stored = json.loads(text)
        places = [_with_arrays(each) for each in stored["places"]]
        for each in places:
            each["outline"] = each["outline"].astype(int).reshape(-1, 2)  # it may be empty
        return cls(
            tuple(Mark(**each) for each in places),
            Bearings(**_with_arrays(stored["bearings"])) if stored["bearings"] else None,
        )


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray) else vars(value)


def _with_arrays(stored: dict[str, Any]) -> dict[str, Any]:
    return {key: np.array(each) if isinstance(each, list) else each for key, each in stored.items()}
