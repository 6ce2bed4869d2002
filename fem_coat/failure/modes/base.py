"""What a failure mode is, and what it finds."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, ClassVar, NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.doubts import Doubt, Premise, doubt
from fem_coat.errors import SolverError
from fem_coat.failure.body import BodyPart, LoadedBody, Measure, ModeTrack, Pair, ordered
from fem_coat.failure.columns import Site
from fem_coat.failure.life import Life
from fem_coat.failure.stack import Stack

A_STACK = "a layered stack"  # what fracture needs, where it is not solved


@dataclass(frozen=True)
class Finding:
    """One failure mode at its worst in one layer or interface. The verdict gives it its state.

    Attributes
    ----------
    mode, label : str
        Its name in results, and in words.
    figure, column : str
        The summary's path of its margin, and the history's column of its demand, if it has one.
    demand, allowable, margin : float or None
        The demand grows as the load to the `power`, and the `factor` of safety multiplies the load.
    rated : bool
        Whether the case gives an allowable, so that `limits.margin` covers it.
    needs : str or None
        What is missing for it to be judged.
    note : str
        Why it has no margin, if it has an allowable and needs nothing.
    presumed_margin : float or None
        Without an allowable, the margin on one that the material should at least have.
    assumes_flaw : bool
        Whether it is of the worst flaw, for want of a stated one.
    basis, evidence : str
        Where the allowable comes from: "stated", "coupon" or "published"; and that in words.
    is_lower_bound : bool
        Whether the true allowable may be greater, so that too small a margin is no failure.
    """

    mode: str
    label: str
    part: BodyPart
    figure: str
    column: str | None = None
    unit: str = ""
    demand: float | None = None
    allowable: float | None = None
    margin: float | None = None
    factor: float = 1.0
    power: int = 1
    rated: bool = False
    needs: str | None = None
    note: str = "unloaded"
    presumed_margin: float | None = None
    assumes_flaw: bool = False
    basis: str = "stated"
    evidence: str | None = None
    is_lower_bound: bool = False
    beyond_coupon: float | None = None  # its load over what an intact coupon proves, if above 1

    @property
    def is_supposed(self) -> bool:
        """Whether it rests on a flaw that may not be there, and on no coupon.

        It can leave the verdict open, but it neither fails nor governs, and `limits.margin` does
        not cover it.
        """
        return self.assumes_flaw and not self.rated


@dataclass
class Assessment:
    """What the modes find in a body, gathered for the verdict, the summary and the history."""

    findings: list[Finding] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)  # those that need no warning of their own
    # By the summary's section, the kind of part, and the part's name.
    figures: dict[tuple[str, str, str], dict[str, Any]] = field(default_factory=dict)
    columns: dict[str, Floats] = field(default_factory=dict)
    cracks: list[tuple[BodyPart, ModeTrack]] = field(default_factory=list)  # the worst of each mode

    def add(self, finding: Finding) -> None:
        """Keep a finding, unless nothing loads the mode and it has no allowable either."""
        if finding.rated or finding.needs or finding.margin is not None:
            self.findings.append(finding)

    def include(self, other: "Assessment") -> None:
        """Add what was found in another body, whose parts have other names."""
        self.findings += other.findings
        self.doubts += other.doubts
        self.figures |= other.figures
        self.columns |= other.columns

    def record(self, part: BodyPart, figures: Mapping[str, Any], section: str = "failure") -> None:
        """Add figures to a part's entry. Of two values for one key, the lesser stands."""
        entry = self.figures.setdefault((section, part.kind, part.name), {})
        for key, value in figures.items():
            known = (each for each in (entry.get(key), value) if each is not None)
            entry[key] = min(known, default=None)


class Mode(ABC):
    """A way to fail. A subclass that is listed in `MODES` is judged in every stress analysis.

    Attributes
    ----------
    name, label : str
        In results, and in words.
    kind : str
        The parts that it applies to: "layers", "interfaces" or "bodies".
    allowables : tuple of str
        The keys of a material or an interface that give its allowable.
    factor : str
        Its key in `stress.factors`.
    premise : Premise or None
        What its figure `<name>_margin` rests on; None if it has no such figure.
    always : tuple of str
        The figures that every listed part of its kind has, if only as null.
    """

    name: ClassVar[str]
    label: ClassVar[str]
    kind: ClassVar[str]
    allowables: ClassVar[tuple[str, ...]] = ()
    factor: ClassVar[str] = ""
    premise: ClassVar[Premise | None] = None
    always: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def assess(self, body: LoadedBody, found: Assessment) -> None:
        """Add this mode's findings, figures and doubts."""

    def factor_in(self, body: LoadedBody) -> float:
        return body.factors.get(self.factor, 1.0)

    def finding(self, body: LoadedBody, part: BodyPart, **known: Any) -> Finding:
        figure = f"failure.{part.kind}.{part.name}.{self.name}_margin"
        return Finding(self.name, self.label, part, figure, factor=self.factor_in(body), **known)


class FractureMode(Mode):
    """A crack whose steady-state energy release rate G, in a layered stack, meets a toughness.

    A subclass gives `energies`. The search for the worst place and time, the margin, the history
    and the critical thickness all follow from that. The toughness is its one allowable.
    """

    factor, premise = "fracture", Premise.FRACTURE
    unloaded: ClassVar[str] = "unloaded"  # why it may have no margin

    @abstractmethod
    def energies(
        self, stack: Stack, profile: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        """G in J/m² for each sample of a profile, in this layer or bond and the worst direction."""

    @abstractmethod
    def estimates(
        self, stacks: Stack, profiles: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        """Roughly G (stacks, samples), with no solve. It is zero only where G is."""

    def ceilings(self, stacks: Stack, estimates: Floats, level: int, angles: Floats) -> Floats:
        """What G cannot exceed in each of the stacks, given its greatest estimate there."""
        return np.full_like(estimates, math.inf)

    def is_closed_form(self, stack: Stack, level: int, given: Mapping[str, Any]) -> bool:
        """Whether the `estimates` are exact."""
        return False

    def has_one_toughness(self, stack: Stack, level: int, given: Mapping[str, Any]) -> bool:
        """Whether every such crack meets the part's own toughness, and no other."""
        return True

    def equivalents(
        self, stack: Stack, profile: Floats, level: int, angles: Floats, given: Mapping[str, Any]
    ) -> Floats:
        """G times the part's own toughness, over the toughness that the crack really meets."""
        return self.energies(stack, profile, level, angles, given)

    def share(
        self,
        stack: Stack,
        profile: Floats,
        level: int,
        angles: Floats,
        given: Mapping[str, Any],
        factor: float,
    ) -> float:
        """The greatest G over the toughness, with a `factor` of safety."""
        equivalents = self.equivalents(stack, profile, level, angles, given)
        return float(factor**2 * equivalents.max() / given[self.allowables[0]])

    def levels(self, body: LoadedBody, site: Site) -> Iterable[int]:
        """The layers or bonds of a site to which it applies."""
        return range(len(site.regions) - (self.kind == "interfaces"))

    def measures(
        self, body: LoadedBody, site: Site, level: int, angles: Floats
    ) -> dict[str, Measure]:
        """What is followed through every place and time: the `energy`, and any side figure."""
        given = self.place(body, site, level)[1].given
        figures = {"energy": self.energies}
        if not self.has_one_toughness(site.stack, level, given):
            figures["equivalent"] = self.equivalents
        return {
            name: partial(figure, level=level, angles=angles, given=given)
            for name, figure in figures.items()
        }

    def place(self, body: LoadedBody, site: Site, level: int) -> tuple[int | Pair, BodyPart]:
        """The region or the pair of regions that a site has at this level, and its part."""
        if self.kind == "layers":
            return site.regions[level], body.layers[site.regions[level]]
        pair = ordered(*site.regions[level : level + 2])
        return pair, body.bond(pair)

    def parts(self, body: LoadedBody) -> list[tuple[Any, BodyPart, list[ModeTrack]]]:
        """Each region or pair of regions, with its part and what this mode measured there."""
        layers = {region: body.layers[region] for region in body.regions}
        parts: Mapping[Any, BodyPart] = layers if self.kind == "layers" else body.bonds
        return [(key, part, body.tracks.get((self.name, key), [])) for key, part in parts.items()]

    def missing(self, part: BodyPart) -> str | None:
        """The keys that the part lacks, in words."""
        lacking = (key for key in self.allowables if not part.given.get(key))
        return " and ".join(lacking) or None

    def assess(self, body: LoadedBody, found: Assessment) -> None:
        for key, part, tracks in self.parts(body):
            rated = not self.missing(part)
            if not tracks:
                needs = self.unsolved(body, key)
                found.add(self.finding(body, part, rated=rated, needs=needs, unit="J/m^2"))
                continue
            column, energy, toughness = None, None, part.given.get(self.allowables[0])
            if "energy" in tracks[0].values:
                history = np.max([each.values["energy"].max(axis=0) for each in tracks], axis=0)
                column = f"failure.{part.kind}.{part.name}.{self.name}_J_m2"
                found.columns[column], energy = history, float(history.max())
                found.cracks.append((part, max(tracks, key=lambda x: equivalent_of(x).max())))
                if toughness and (equivalent := max(equivalent_of(x).max() for x in tracks)):
                    toughness *= energy / float(equivalent)
            margin = energy_margin(toughness, energy, self.factor_in(body))
            needs = self.missing(part) if self.is_driven(tracks) else None
            known = {"demand": energy, "allowable": toughness, "unit": "J/m^2", "power": 2}
            known |= {"column": column, "margin": margin, "note": self.unloaded}
            finding = self.finding(body, part, rated=rated, needs=needs, **known)
            finding = self.judged(body, tracks, finding)
            found.record(part, {f"{self.name}_J_m2": energy, f"{self.name}_margin": finding.margin})
            found.add(finding)
            self.examine(body, part, tracks, found)

    def judged(self, body: LoadedBody, tracks: list[ModeTrack], finding: Finding) -> Finding:
        """The finding, mended if its G does not go as the square of the load."""
        return finding

    def is_driven(self, tracks: list[ModeTrack]) -> bool:
        """Whether anything drives the crack, so that it needs an allowable."""
        return any(each.values["energy"].any() for each in tracks)

    def unsolved(self, body: LoadedBody, key: Any) -> str | None:
        """What a part needs that lies in no stack; None if the mode does not apply to it."""
        return A_STACK

    def examine(
        self, body: LoadedBody, part: BodyPart, tracks: list[ModeTrack], found: Assessment
    ) -> None:
        """Add any side figures, and any doubts about the model's range."""


class LifeMode(Mode):
    """Damage that adds up over cycles. Its margin is on the load, at the cycles of service."""

    factor, premise = "life", Premise.LIFE
    unloaded: ClassVar[str] = "unloaded"

    def conclude(
        self,
        body: LoadedBody,
        part: BodyPart,
        life: Life | None,
        found: Assessment,
        *,
        asked: bool,
        unsolved: str,
    ) -> None:
        """Add the finding for a `life`, which is None if it was not found.

        `asked` says whether the case calls for a life here, and `unsolved` what a part that has
        the constants needs if it has no life.
        """
        law = part.given.get(self.allowables[0])
        if not law:
            needs = self.allowables[0] if asked else None
        elif not body.is_cycle:
            needs = "an orbit, a period or a list in stress.temperature"
        elif life is None:
            needs = unsolved
        else:
            needs = None if body.cycles else "stress.cycles"
        lasts = life.cycles if life and life.cycles < math.inf else None
        margin = life.margin if life else None
        if life:
            found.record(part, {"cycles_to_failure": lasts, f"{self.name}_margin": margin})
        known = {"demand": body.cycles, "allowable": lasts, "margin": margin, "unit": "cycles"}
        rated = bool(law and body.cycles)
        found.add(self.finding(body, part, rated=rated, needs=needs, note=self.unloaded, **known))


class Sample(NamedTuple):
    """One place and time of a layer or a bond, in the order that the fracture formulae take."""

    stack: Stack
    profile: Floats  # (1, layers, TERMS, 3)
    level: int
    angles: Floats


def worst_sample(tracks: list[ModeTrack], measure: str) -> Sample:
    """Where and when the measure of this name is greatest."""
    track = max(tracks, key=lambda each: each.values[measure].max())
    stack, profile = track.stressed.at_greatest(track.values[measure])
    return Sample(stack, profile[None], track.level, track.stressed.angles)


def equivalent_of(track: ModeTrack) -> Floats:
    """What is compared with the part's own toughness, at each place and time."""
    return track.values.get("equivalent", track.values["energy"])


@contextmanager
def side_figure(part: BodyPart, key: str) -> Iterator[None]:
    """Around a figure on which no margin rests: if it cannot be found, the run goes on."""
    try:
        yield
    except (SolverError, np.linalg.LinAlgError) as error:
        text = f"the {key} of '{part.name}' was not found: {error}"
        doubt(text, Premise.FRACTURE, where=(part.name,), figures=(f"*.{key}",))


def stress_margin(strength: float | None, stress: float) -> float | None:
    """Strength / stress − 1; None without a strength, or if the stress is only round-off."""
    return None if strength is None or stress <= 1e-6 * strength else strength / stress - 1


def energy_margin(toughness: float | None, energy: float | None, factor: float) -> float | None:
    """√(toughness / G) / factor − 1; None without a toughness, or with nothing to drive a crack."""
    if not toughness or not energy or energy < 1e-12 * toughness:
        return None
    return float(np.sqrt(toughness / energy)) / factor - 1
