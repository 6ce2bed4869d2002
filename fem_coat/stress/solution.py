"""What a stress analysis gives, whichever model made it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.errors import InputError
from fem_coat.geometry.locate import Location, locate
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.recovery import Recovery
from fem_coat.stress.materials import Solid
from fem_coat.stress.measures import von_mises_and_principal
from fem_coat.stress.supports import Holds

Deflection = Literal["small", "large"]
Criterion = Literal["max_principal", "min_principal", "von_mises"]
CyclicResponse = Literal["elastic", "shakedown", "alternating", "ratcheting"]
Position = tuple[float, float, float]  # m

STRENGTHS: dict[Criterion, str] = {
    "von_mises": "yield_strength",
    "max_principal": "tensile_strength",
    "min_principal": "compressive_strength",
}


class Peak(NamedTuple):
    """The extreme value of a stress measure in one layer or interface."""

    value: float  # Pa
    position: Position  # beside a singularity, the centre of the window
    time_index: int
    history: Floats  # (times,): the layer's extreme value at each time
    place_at: Callable[[int], Position]  # where that is, by time index

    @classmethod
    def of(cls, history: Floats, place_at: Callable[[int], Position]) -> "Peak":
        time = int(history.argmax())
        return cls(float(history[time]), place_at(time), time, history, place_at)

    def at(self, time: int) -> "Peak":
        """The extreme of that time alone."""
        value = float(self.history[time])
        return self._replace(value=value, position=self.place_at(time), time_index=time)

    def negated(self) -> "Peak":
        return self._replace(value=0.0 - self.value, history=0.0 - self.history)


@dataclass(frozen=True, eq=False)
class LayerStress:
    """One layer's stresses in Pa. Interior values are None for a mesh that is not a panel."""

    name: str
    solid: Solid
    von_mises: Peak
    max_principal: Peak
    min_principal: Peak  # negative in compression
    interior_min_history: Floats | None = None
    interior_max_history: Floats | None = None
    plastic_strain: float | None = None  # the greatest equivalent one; None unless it may yield
    stiffening: Floats | None = None  # (times,): its stiffness over its solid's, if that varies
    # Where a strength varies: the time nearest to it, whose strength `solid` then holds.
    nearest_strength: Mapping[Criterion, Peak] = field(default_factory=dict)
    # For each of the solid's `ply_strengths`, the size of the stress that it limits.
    by_direction: Mapping[str, Peak] = field(default_factory=dict)

    def worst(self, criterion: str) -> Peak:
        """The peak by which this criterion, or this mode of a ply, is judged."""
        special: dict[Any, Peak] = {**self.nearest_strength, **self.by_direction}
        peak: Peak = special.get(criterion) or getattr(self, criterion)
        return peak

    @property
    def interior_min(self) -> float | None:
        """The least in-plane principal stress on the centre line, over time."""
        history = self.interior_min_history
        return None if history is None else float(history.min())

    @property
    def interior_max(self) -> float | None:
        history = self.interior_max_history
        return None if history is None else float(history.max())

    @property
    def criterion(self) -> str | None:
        """The measure that comes nearest its strength; None without a strength."""
        used = {name: load / limit for name, (load, limit) in self.loads.items() if limit}
        return max(used, key=lambda name: used[name], default=None)

    @property
    def loads(self) -> dict[str, tuple[float, float | None]]:
        """For each criterion, the stress that it limits and the strength."""
        equivalent = self.worst("von_mises").value
        if self.plastic_strain:  # a layer that is let yield has no room left, but has not failed
            equivalent = self.solid.yield_strength or equivalent
        elif self.plastic_strain is not None:
            equivalent = min(equivalent, self.solid.yield_strength or equivalent)
        limits = self.solid.ply_strengths.limits if self.solid.ply_strengths else {}
        return {
            **{mode: (self.by_direction[mode].value, limit) for mode, limit in limits.items()},
            "von_mises": (equivalent, self.solid.yield_strength),
            "max_principal": (self.worst("max_principal").value, self.solid.tensile_strength),
            "min_principal": (-self.worst("min_principal").value, self.solid.compressive_strength),
        }

    @property
    def peak(self) -> Peak:
        """The peak of the layer's criterion, or else of von Mises stress."""
        return self.worst(self.criterion or "von_mises")


class AveragedBond(NamedTuple):
    """A bond's peaks at one averaging length."""

    length: float  # m
    peel: float  # Pa
    shear: float


class InterfaceStress(NamedTuple):
    """The stress that crosses the bond between two regions, averaged beside singularities."""

    between: tuple[str, str]
    peel: Peak  # tension across the bond
    shear: Peak
    resolved: bool  # whether the rim's cells give both figures within 10 % of the greater
    lesser_resolved: bool = True  # whether they then give the lesser within 10 % of itself
    # The peaks at the shortest and the longest sensible length; none without a singularity.
    over_other_lengths: Callable[[], list[AveragedBond]] = list
    doubt: str = ""  # a warning about a smooth peak, for a bond that is judged by it
    # The greatest peel and shear in Pa that are no part of a singularity; None if there is none.
    smooth: tuple[float, float] | None = None


class StressProfile(NamedTuple):
    """The centre line, at the bottom, middle and top of each cell, with cells in rising z."""

    z: Floats  # (points,)
    layer: Indices  # (points,)
    stress: Floats  # (times, points, 3): xx, yy, xy


class StressFields(NamedTuple):
    """One time's fields on the nodes of `Recovery(mesh).mesh`."""

    displacement: Floats  # (nodes, 3)
    stress: Floats  # (nodes, 6): xx, yy, zz, xy, yz, xz
    von_mises: Floats
    max_principal: Floats


class StressModes(NamedTuple):
    """A 3-D solution at every time, on the nodes of `Recovery(mesh).mesh`, as a sum of fields."""

    amplitudes: Floats  # (times, loads)
    stress: Floats  # (nodes, 6, loads), Pa
    heating: Floats  # (nodes, loads), K above the stress-free temperature


class SingularNodes(NamedTuple):
    """Marks on the nodes of a 3-D mesh."""

    nodes: Mask  # where elastic stress has no finite value
    held: Mask  # where a support acts
    concave: Mask  # on the smooth hollows of holes and fillets
    edges: Indices  # (edges, 3): the two ends and the middle of each singular edge


class Theory(NamedTuple):
    """How far beyond linear theory an analysis goes."""

    deflection: Deflection | None = None  # None: small, or large if that is outside its theory
    buckling: bool = True
    plasticity: bool = False
    cycles: float | None = None  # how often a yielding history is gone through; None if no cycle


class YieldedState(NamedTuple):
    """A yielding stack at one time, or with a leading axis at several."""

    deformation: Floats  # (6,), as in `CrossSection`
    stress: Floats  # (points, 3), Pa
    plastic: Floats  # (points, 3): the plastic strain xx, yy and engineering xy


class Yielding(NamedTuple):
    """What repeating a history does to a stack that may yield; None if it is no cycle."""

    response: CyclicResponse | None
    settled: YieldedState | None  # the cycle that it ends in, at the points of `lines`


class Buckling(NamedTuple):
    """The first buckling of the undeformed body."""

    factor: float  # on every load of the worst time; below one, the body has buckled
    time_index: int
    mode: Floats  # (nodes, 3): displacements, the longest of length one
    stiffening: float  # how much too stiff the cells are in this mode; `factor` is rid of it


class StressSolution(ABC):
    """Stress and displacement over time. Warp and profile are None unless the mesh is a panel."""

    mesh: CellMesh
    recovery: Recovery
    layers: tuple[LayerStress, ...]  # one for each region
    interfaces: tuple[InterfaceStress, ...] = ()  # in 3-D, for each pair of regions that touch
    max_displacement: float  # m, over the body and over time
    warp_history: Floats | None  # m: the mid-surface's peak to valley about its best-fit plane
    profile: StressProfile | None
    final_curvature: Floats | None  # 1/m: at a panel's centre, the rise of strains xx and yy with z
    # In 1-D: the centre line and any that may be worse, with a leading axis of lines in `stress`.
    lines: StressProfile | None = None
    singularities: SingularNodes | None = None  # in 3-D
    holds: Holds | None = None  # None without supports
    yielding: Yielding | None = None
    unmodelled: str | None = None  # what the stresses would need, if yielding leaves them in doubt
    deflection: Deflection = "small"
    buckling: Buckling | None = None  # None if nothing can buckle, or if it was not sought

    @property
    def warp(self) -> float | None:
        return None if self.warp_history is None else float(self.warp_history.max())

    def fields(self, time_index: int) -> StressFields:
        displacement, stress = self._nodal(time_index)
        return StressFields(displacement, stress, *von_mises_and_principal(stress.T))

    def stress_modes(self) -> StressModes:
        raise NotImplementedError("only the 3-D model has modes")

    def stress_at(self, point: Sequence[float] | Floats) -> Floats:
        """The stress at a point, as (times, 6). In 1-D only the last coordinate, z, counts."""
        where = locate(self.mesh, np.asarray(point, dtype=float)[-self.mesh.dimension :])
        if where is None:
            place = ", ".join(f"{1e3 * value:g}" for value in point)
            raise InputError(f"the point ({place}) mm is outside the body")
        return self.history_at(where)

    @abstractmethod
    def _nodal(self, time_index: int) -> tuple[Floats, Floats]:
        """Displacement and stress on the recovery's nodes."""

    @abstractmethod
    def history_at(self, where: Location) -> Floats:
        """The stress there, as (times, 6)."""
