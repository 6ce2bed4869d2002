"""A solved body, as every failure mode sees it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.doubts import Doubt
from fem_coat.failure.columns import Site, search_times
from fem_coat.failure.stack import Hold, Setting, Stack
from fem_coat.stress import StressSolution
from fem_coat.stress.curves import SAME_MODULUS, group_by_moduli
from fem_coat.stress.solution import StressFields, StressModes

Pair = tuple[int, int]  # two regions, the lesser first
Measure = Callable[[Stack, Floats], Floats]  # a figure for each sample of a profile

ROUND_OFF = 1e-10  # a strain: less is no load


class BodyPart(NamedTuple):
    """A layer or an interface, with what the case states of its material or of its bond."""

    kind: str  # "layers", "interfaces" or "bodies", as in the summary
    name: str
    given: Mapping[str, Any]  # by the case's keys, in SI; a toughness is an energy
    between: tuple[str, ...] = ()  # an interface's two layers


class StressedSite:
    """A site whose samples are grouped by the moduli that their temperatures give."""

    def __init__(self, site: Site, solution: StressSolution) -> None:
        loaded = np.abs(site.profile).max(axis=(3, 4)) > ROUND_OFF * site.stack.stiffness[:, 0, 0]
        self.site = site = replace(site, profile=site.profile * loaded[..., None, None])
        self.angles = site.stack.directions(site.profile)
        self.groups: list[tuple[Stack, Indices | slice]] = [(site.stack, slice(None))]
        own = [solution.layers[region].stiffening for region in site.regions]
        self._shares, self._stacks = None, dict[bytes, Stack]()
        if any(each is not None for each in own):
            shares = np.column_stack(np.broadcast_arrays(*(1.0 if x is None else x for x in own)))
            self._shares = shares
            self.groups = [(self._stack_at(x[0]), x) for x in group_by_moduli(shares)[0]]

    def _stack_at(self, time: int) -> Stack:
        if self._shares is None:
            return self.site.stack
        stack, shares = self.site.stack, self._shares[time]
        if (key := shares.tobytes()) not in self._stacks:
            stiffened = Stack.of(stack.thickness, stack.stiffness * shares[:, None, None])
            self._stacks[key] = stiffened.within(stack.setting)
        return self._stacks[key]

    def samples(self, times: Indices | slice) -> Floats:
        """The profiles of every place at these times, in one row."""
        return self.site.profile[:, times].reshape(-1, *self.site.profile.shape[2:])

    def measured(self, measure: Measure, places: Mask) -> Floats:
        """The figure at each place and time, and zero but at these `places`."""
        values = np.empty(self.site.profile.shape[:2])

        def fill(stack: Stack, times: Indices | slice) -> None:
            found = measure(stack, self.samples(times)).reshape(len(values), -1)
            values[:, times] = found * places[:, None]

        for stack, times in self.groups:
            fill(stack, times)
        if self._shares is None:
            return values
        # Moduli that are off by some share change an energy by no more than that share. Any time
        # that may then be the worst is solved with its own, until the worst is known.
        logs, error = np.log(self._shares), np.empty(len(self._shares))
        for _, times in self.groups:
            error[times] = np.abs(logs[times] - logs[times][0]).max(axis=1)
        while True:
            greatest = values.max(axis=0)
            time = int((greatest * np.exp((error - SAME_MODULUS).clip(0))).argmax())
            if error[time] < 1e-9 or not greatest[time]:
                return values
            own = np.abs(logs - logs[time]).max(axis=1)
            fill(self._stack_at(time), np.flatnonzero(own < error))
            error = np.minimum(own, error)

    def at_greatest(self, values: Floats) -> tuple[Stack, Floats]:
        """The stack, and the one profile, at which `values` (places, times) are greatest."""
        place, time = divmod(int(values.argmax()), values.shape[1])
        return self._stack_at(time), self.site.profile[place, time]


class ModeTrack(NamedTuple):
    """What a fracture mode measures in one layer or bond of one site."""

    stressed: StressedSite
    level: int  # the layer or the bond, counted from the site's front
    values: dict[str, Floats]  # (places, times), by the names of the mode's measures


@dataclass(eq=False)
class LoadedBody:
    """A stress solution, with what the case says of the body's resistance and service."""

    solution: StressSolution
    layers: Sequence[BodyPart]  # by region
    stated_bonds: Mapping[Pair, BodyPart]
    name: str = "body"
    held: bool = False  # whether it has supports
    cycles: float | None = None  # how often its history repeats in service
    factors: Mapping[str, float] = field(default_factory=dict)  # by the keys of `stress.factors`
    clearance: float = 0.0  # m: half the length over which singular stress is averaged
    buckling_sought: bool = True
    out_of_range: Sequence[str] = ()  # the layers that leave their material's temperature range
    # Filled by the analysis: the stacks that are judged, and each fracture mode's values in them.
    sites: list[StressedSite] = field(default_factory=list)
    tracks: dict[tuple[str, int | Pair], list[ModeTrack]] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)  # of the places that those stacks leave out

    @property
    def is_cycle(self) -> bool:
        return len(self.solution.layers[0].von_mises.history) > 1

    @property
    def design_cycles(self) -> float | None:
        """The cycles of service, times the factor on life."""
        return self.cycles and self.cycles * self.factors.get("life", 1.0)

    @cached_property
    def regions(self) -> list[int]:
        """Those whose stress is known, which that of separate tiles is not."""
        return [index for index, each in enumerate(self.solution.layers) if not each.solid.is_tiled]

    @cached_property
    def bonds(self) -> dict[Pair, BodyPart]:
        """Every bond between those regions, stated or not."""
        names = [layer.name for layer in self.layers]
        pairs = {ordered(*map(names.index, each.between)) for each in self.solution.interfaces}
        for stressed in self.sites:
            pairs.update(map(ordered, stressed.site.regions, stressed.site.regions[1:]))
        pairs.update(self.stated_bonds)
        return {pair: self.bond(pair) for pair in sorted(pairs) if set(pair) <= {*self.regions}}

    def bond(self, pair: Pair) -> BodyPart:
        """A bond that the case does not name is called `first/second`."""
        between = tuple(self.layers[region].name for region in pair)
        return self.stated_bonds.get(pair) or BodyPart("interfaces", "/".join(between), {}, between)

    @cached_property
    def nodal_fields(self) -> list[StressFields]:
        """In 3-D, the fields at the times at which the whole body is searched."""
        if self.solution.mesh.dimension == 1:
            return []
        return [self.solution.fields(time) for time in search_times(self.solution)]

    @cached_property
    def stress_modes(self) -> StressModes:
        return self.solution.stress_modes()

    def is_brittle(self, region: int) -> bool:
        """Whether its material says so: it can crack, or has a strength and no yield."""
        solid, given = self.solution.layers[region].solid, self.layers[region].given
        breaks = solid.tensile_strength or solid.compressive_strength or solid.ply_strengths
        cracks = given.get("fracture_toughness") or given.get("crack_growth")
        return bool(cracks or (breaks and not solid.yield_strength))

    def may_crack(self, site: Site) -> list[int]:
        """A site's brittle layers, and any outer coating that is not known to yield.

        Such a coating may be described as several layers of one material.
        """
        substrate, count = self.substrate(site), len(site.regions)
        solids = [self.solution.layers[region].solid for region in site.regions]
        found = {layer for layer, region in enumerate(site.regions) if self.is_brittle(region)}
        for inward in (range(substrate), range(count - 1, substrate, -1)):
            for layer in inward:
                is_like = np.array_equal(solids[layer].stiffness, solids[inward[0]].stiffness)
                if solids[layer].yield_strength or not is_like:
                    break
                found.add(layer)
        return sorted(layer for layer in found if not solids[layer].is_tiled)

    def substrate(self, site: Site) -> int:
        """The thickest layer that was not deposited; of equals, one that is not brittle."""
        thicknesses = site.stack.thickness.tolist()

        def rank(layer: int) -> tuple[bool, float, bool]:
            region, thickness = site.regions[layer], round(thicknesses[layer], 12)
            deposited = self.solution.layers[region].solid.deposited_at is not None
            return not deposited, thickness, not self.is_brittle(region)

        return max(range(len(site.regions)), key=rank)


def with_setting(body: LoadedBody, site: Site) -> Site:
    """The site, with a stack that knows what its cracks meet."""
    mesh = body.solution.mesh
    front, back = (
        Hold.FREE if not z else Hold.BONDED if x and y else Hold.FLAT
        for x, y, z in site.held_faces.tolist()
    )
    grid, supported = mesh.outline, list[int]()
    # A panel's hinges, points and patches hold it as a whole, whichever layer they lie in.
    if not grid and site.held_layers is not None:
        supported = np.flatnonzero(site.held_layers.any(axis=1)).tolist()
    sides = (grid.x[-1] - grid.x[0], grid.y[-1] - grid.y[0]) if grid else np.ptp(mesh.points, 0)
    solids = [body.solution.layers[region].solid for region in site.regions]
    setting = Setting(
        (front, back),
        frozenset(supported),
        site.curvatures,
        site.curved_along,
        float(max(sides)),
        brittle=tuple(
            (layer, body.layers[site.regions[layer]].given.get("fracture_toughness"))
            for layer in body.may_crack(site)
        ),
        ductile=tuple((i, x.yield_strength) for i, x in enumerate(solids) if x.yield_strength),
        substrate=body.substrate(site),
        curved_bond=site.curved_bond,
    )
    return replace(site, stack=site.stack.within(setting))


def ordered(first: int, second: int) -> Pair:
    return (first, second) if first < second else (second, first)
