"""The ways in which a stack may fail, and the figure that measures each."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from fem_coat.arrays import Floats
from fem_coat.failure.channel import channel_energies
from fem_coat.failure.columns import Site
from fem_coat.failure.delamination import blister_energies, buckling_ease, debond_energies
from fem_coat.failure.findings import (
    BondResistance,
    LayerResistance,
    Pair,
    is_brittle,
)
from fem_coat.failure.stack import Stack
from fem_coat.stress import Solid

Mode = tuple[str, int]  # its name, and its layer or bond in the stack
Measure = Callable[[Stack, Floats], Floats]  # a figure for each sample of a profile


class FailureModes:
    """What a body's materials and bonds leave open to failure."""

    def __init__(
        self,
        solids: Sequence[Solid],
        layers: Sequence[LayerResistance],
        bonds: Mapping[Pair, BondResistance],
    ) -> None:
        self.solids, self.layers, self.bonds = solids, layers, bonds
        self.brittle = list(map(is_brittle, solids, layers))

    def substrate(self, site: Site) -> int:
        """The thickest layer that was not deposited; of equals, one that is not brittle."""

        def rank(layer: int) -> tuple[bool, float, bool]:
            region, thickness = site.regions[layer], round(site.stack.thickness[layer], 12)
            return self.solids[region].deposited_at is None, thickness, not self.brittle[region]

        return max(range(len(site.regions)), key=rank)

    def measures(self, site: Site, angles: Floats) -> dict[Mode, Measure]:
        """What may go wrong in a stack, by mode and by layer or bond."""
        found: dict[Mode, Measure] = {}
        substrate = self.substrate(site)
        for layer, region in enumerate(site.regions):
            # A crack along an oblique ply's fibres also tears sideways, which is not solved.
            if self.solids[region].is_oblique or self.solids[region].is_tiled:
                continue
            # An outer coating that is not known to yield may be brittle.
            outer = layer != substrate and layer in (0, len(site.regions) - 1)
            if self.brittle[region] or (outer and not self.solids[region].yield_strength):
                found["channel", layer] = partial(channel_energies, layer=layer, angles=angles)
        for bond in range(len(site.regions) - 1):
            found["debond", bond] = partial(debond_energies, bond=bond, angles=angles)
            found["buckling", bond] = partial(buckling_ease, bond=bond, angles=angles)
            if flaw := self.bond(site, bond).flaw_width:
                found["blister", bond] = partial(
                    blister_energies, bond=bond, angles=angles, width=flaw
                )
        return found

    def bond(self, site: Site, bond: int) -> BondResistance:
        return self.bonds.get(pair_of(site, bond), BondResistance())


def pair_of(site: Site, bond: int) -> Pair:
    first, second = sorted(site.regions[bond : bond + 2])
    return first, second
