"""Cracks that grow a little in each cycle.

The law is that of Paris and Erdogan (1963), "A critical analysis of crack propagation laws",
J. Basic Eng. 85, written in the range of G.
"""

from abc import abstractmethod
from typing import ClassVar

from fem_coat.arrays import Floats
from fem_coat.failure.body import BodyPart, LoadedBody, ModeTrack
from fem_coat.failure.life import GrowthLaw, Life, growth_life
from fem_coat.failure.modes.base import (
    A_STACK,
    Assessment,
    FractureMode,
    LifeMode,
    energy_margin,
    equivalent_of,
)
from fem_coat.failure.modes.channel import ChannelCracking
from fem_coat.failure.modes.debond import EdgeDebonding, film_side


class GrowthMode(LifeMode):
    """The life of the `crack`, whose range of G is taken at each place alone."""

    crack: ClassVar[FractureMode]
    allowables = ("crack_growth",)
    unloaded = "no growth"

    def assess(self, body: LoadedBody, found: Assessment) -> None:
        for _, part, tracks in self.crack.parts(body):
            grows = tracks and part.given.get("crack_growth") and body.is_cycle
            life = self._life(body, part, tracks) if grows else None
            asked = bool(body.cycles) and self.crack.is_driven(tracks)
            self.conclude(body, part, life, found, asked=asked, unsolved=A_STACK)

    @abstractmethod
    def loads(self, track: ModeTrack) -> Floats:
        """What drives the crack at each place and time. G passes zero where this changes sign."""

    def _life(self, body: LoadedBody, part: BodyPart, tracks: list[ModeTrack]) -> Life:
        law, cycles = GrowthLaw(**dict(part.given["crack_growth"])), body.design_cycles
        lives = (
            growth_life(law, energy, load, cycles)
            for track in tracks
            for energy, load in zip(track.values["energy"], self.loads(track), strict=True)
        )
        life = min(lives, key=lambda each: each.cycles)
        greatest = max(float(equivalent_of(track).max()) for track in tracks)
        at_once = energy_margin(part.given.get(self.crack.allowables[0]), greatest, 1.0)
        if at_once is not None and at_once < 0:
            return Life(0.0, cycles and min(at_once, life.margin or 0.0))
        return life


class ChannelGrowth(GrowthMode):
    name, label, kind = "channel_growth", "channel crack growth", "layers"
    crack = ChannelCracking()

    def loads(self, track: ModeTrack) -> Floats:
        """The mean stress, since a ply may be in tension one way when hot and another when cold."""
        mean = track.stressed.site.profile[:, :, track.level, 0]
        return mean[..., 0] + mean[..., 1]


class DebondGrowth(GrowthMode):
    name, label, kind = "debond_growth", "debond growth", "interfaces"
    crack = EdgeDebonding()

    def loads(self, track: ModeTrack) -> Floats:
        site, bond = track.stressed.site, track.level
        film = site.stack.sides(bond)[film_side(site.stack, bond)]
        forces = site.stack.resultants(site.profile, bond, film)
        return forces[..., 0] + forces[..., 1]
