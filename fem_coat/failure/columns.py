"""Lines through a body's layers, and the stress along them."""

from dataclasses import dataclass, field, replace

import numpy as np

from fem_coat.arrays import Floats, Mask
from fem_coat.failure.stack import Stack, projection
from fem_coat.geometry.panel import centre_column
from fem_coat.stress import StressSolution

_UNLIKE = 0.25  # of a peak's greatest: a time this far from those searched is searched too


@dataclass(frozen=True, eq=False)
class Site:
    """A stack, and its stress at some places over time.

    Its axes are those of the stack and the profile: x and y in the plane, and then depth.

    Attributes
    ----------
    regions : tuple of int
        Of each layer, from front to back.
    profile : (places, times, layers, TERMS, 3), Pa
    curvatures : two floats, 1/m
        The unloaded bond's principal curvatures, positive where the front is convex. The first is
        the greater in size, and both are zero on a panel.
    curved_along : float, rad
        The angle from x toward y of the direction in which the first is measured, which on a tube
        is the hoop's. The second lies a quarter turn from it.
    curved_bond : int
        The bond that they are of. One beyond the substrate has its own shape, and its own sites.
    held_faces : (2, 3) of bool
        The axes along which a support holds the front face and the back face at these very places,
        as when the back is glued to something rigid.
    held_layers : (layers, 3) of bool, or None for a free body
        The axes along which supports hold each layer anywhere in the body, as at a clamped end. The
        side of a bond that has no such layer is free once the bond has gone.
    judged : (places, layers) of bool, or None if all are
        The layers in which a crack is judged. The others are too near an edge for their thickness.
    middles : (layers, 3), m, or None on a panel
        Where its one place lies in each layer.
    """

    stack: Stack
    regions: tuple[int, ...]
    profile: Floats
    curvatures: tuple[float, float] = (0.0, 0.0)
    curved_along: float = 0.0
    curved_bond: int = 0
    held_faces: Mask = field(default_factory=lambda: np.zeros((2, 3), dtype=bool))
    held_layers: Mask | None = None
    judged: Mask | None = None
    middles: Floats | None = None

    def judged_at(self, kind: str, level: int) -> Mask:
        """The places at which a layer is judged, or a bond by a side that is free."""
        if self.judged is None:
            return np.ones(len(self.profile), dtype=bool)
        if kind == "layers":
            return self.judged[:, level]
        held = self.held_faces.any(axis=1)
        return np.asarray(self.judged[:, level : level + 2][:, ~held | held.all()].any(axis=1))


def centre_site(solution: StressSolution) -> Site:
    """A panel's centre line, and in 1-D any others that may be worse."""
    line = solution.lines or solution.profile
    assert line
    thickness, matrix = projection(-line.z, line.layer)
    stack = Stack.of(thickness, np.array([each.solid.stiffness for each in solution.layers]))
    profile = matrix.reshape(-1, len(line.z)) @ line.stress
    profile = profile.reshape(-1, profile.shape[-3], *matrix.shape[:2], 3)
    site = Site(stack, tuple(range(len(thickness))), profile)
    if solution.holds is None:
        return site
    mesh = solution.mesh
    ends = centre_column(mesh)[0][[-1, 0]]
    faces = [mesh.faces[name] for name in ("front", "back")]
    facets = [own[mesh.facet_cells(own) == cell] for own, cell in zip(faces, ends, strict=True)]
    held = solution.holds.nodes[mesh.facet_nodes(np.concatenate(facets))].all(axis=1)
    return replace(site, held_faces=np.asarray(held), held_layers=solution.holds.regions)


def search_times(solution: StressSolution) -> list[int]:
    """When to search the whole body: at each layer's peaks, and evenly through the run.

    Times are then added until none has peaks unlike those of every time that is searched, since a
    crack may be worst between them, as just after a pulse.
    """
    layers = solution.layers
    peaks = [p for x in layers for p in (x.von_mises, x.max_principal, x.min_principal)]
    spread = np.linspace(0, len(peaks[0].history) - 1, 7).round().astype(int)
    times = {peak.time_index for peak in peaks} | set(spread.tolist())
    sizes = np.abs([peak.value for peak in peaks]).reshape(len(layers), -1)
    # A measure that is all but absent, as tension in a pressed layer, is not worth following.
    sizes = np.maximum(sizes, _UNLIKE * sizes.max(axis=1, keepdims=True)) + 1.0
    states = np.array([peak.history for peak in peaks]).T / sizes.ravel()
    distance = np.min([np.abs(states - states[time]).max(axis=1) for time in times], axis=0)
    while distance.max() > _UNLIKE:
        times.add(time := int(distance.argmax()))
        distance = np.minimum(distance, np.abs(states - states[time]).max(axis=1))
    return sorted(times)
