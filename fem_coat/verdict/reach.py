"""Which figures a doubt reaches, and whether it could reverse a check on them.

Doubts that reach one figure add up. An error in temperature reaches stress by a measurement: the
stress is solved again with the whole body that much hotter, and that much colder. A small error is
measured only for a check that is so close that a generous bound does not clear it.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from fem_coat.doubts import THERMAL_PREMISES, Doubt, Premise
from fem_coat.figures import Figure, Located, Swing, locate
from fem_coat.records.figures import figure_at

if TYPE_CHECKING:  # a run without stress loads none of it
    from fem_coat.failure.modes import Finding

_NOTABLE = 1.0  # K: below this, an error in temperature acts in proportion to its size
_GENEROUS = 5  # times `Shifting.per_kelvin`, which is rough
_STEEPEST = 50  # the power of the load that stands in for an unbounded one, over a small step
_SHIFTING = (Premise.FLUX, Premise.TEMPERATURE)


class Judged(NamedTuple):
    """A run's figures, and its modes' findings."""

    summary: dict[str, Any]
    findings: Sequence["Finding"]


class Shifting(NamedTuple):
    """How a run's stress follows its temperature."""

    solved: Callable[[float], Judged | None]  # so many kelvins hotter; None if that fails
    per_kelvin: float  # a rough bound, as a share of the stress


class Doubts:
    """A run's doubts.

    The doubts in `bounded` are measured too: the truth lies between this run and the one given,
    which may be asked for many times.
    """

    def __init__(
        self,
        doubts: Sequence[Doubt],
        run: Judged,
        shifting: Shifting,
        bounded: Mapping[Doubt, Callable[[], Judged | None]],
    ) -> None:
        self._doubts, self._run = [*doubts, *bounded], run
        self._shifted, self._per_kelvin = cache(shifting.solved), shifting.per_kelvin
        self._bounded = bounded
        # By the path of a part's figures, which cannot be split where its names hold dots.
        self._parts = {x.figure.rpartition(".")[0]: x.part for x in run.findings}

    def against_finding(self, finding: "Finding", least: float) -> list[str]:
        """Those that could take its margin below `least`."""
        reaching = self._reaching(finding.figure, locate(finding.figure), "min")
        if not reaching:
            return []
        shares = {each: self._share(each) for each in reaching}
        growth, own = 1 + sum(shares.values()), finding.margin
        room = math.inf if own is None else (1 + own) / growth - (1 + least)
        ends = self._ends(reaching, room, 1 + least)
        margins = [own, *(_margin_in(run, finding) for run in ends)]
        lowest = min((each for each in margins if each is not None), default=math.inf)
        if growth == math.inf or (1 + lowest) / growth < 1 + least:
            return self._blamed(shares, bool(ends))
        # A bound's margin is lessened as far as the other doubts may lessen this run's.
        kept = 1 / growth
        if finding.margin is not None and lowest < finding.margin:
            kept *= (1 + lowest) / (1 + finding.margin)
        bounds = {x: _margin_in(self._bounded[x](), finding) for x in shares if x in self._bounded}
        return [
            str(doubt)
            for doubt, margin in bounds.items()
            if margin is not None and (1 + margin) * kept < 1 + least
        ]

    def against_check(self, check: Mapping[str, Any], room: float) -> list[str]:
        """Those that could use up a check's `room`, which is in the unit of its figure."""
        located, value = locate(check["figure"]), check["value"]
        reaching = self._reaching(check["figure"], located, check["bound"])
        errors = {each: self._error(each, located.figure, value) for each in reaching}
        errors |= {x: _worsening(self._bounded[x](), check) for x in errors if x in self._bounded}
        total, room, ends = sum(errors.values()), max(room, 0), []
        if _rests_on(figure := located.figure, Premise.STRESS):
            scale = 1 + (value or 0.0) if figure.is_margin else abs(value or 0.0)
            ends = self._ends(reaching, room - total, scale * min(figure.power, _STEEPEST))
        total += max((_worsening(run, check) for run in ends), default=0.0)
        return self._blamed(errors, bool(ends)) if total == math.inf or total > room else []

    def _blamed(self, errors: Mapping[Doubt, float], shifted: bool) -> list[str]:
        """The texts of the doubts that count, from the greatest."""
        counted = [x for x in errors if errors[x] or (shifted and x.about in _SHIFTING and x.size)]
        counted.sort(key=lambda x: (-errors[x], -self._kelvins(x) if x.about in _SHIFTING else 0))
        return [str(each) for each in counted]

    def _reaching(self, path: str, located: Located, bound: str) -> list[Doubt]:
        return _distinct(
            each
            for each in self._doubts
            if _rests_on(located.figure, each.about)
            and each.bound in (None, bound)
            and each.names(path)
            and self._concerns(each, path, located)
        )

    def _concerns(self, doubt: Doubt, path: str, located: Located) -> bool:
        """Heat spreads, a bond shares its layers' doubts, and the body shares every part's."""
        if located.section == "failure.bodies.*":
            return doubt.about is not Premise.ALLOWABLE
        of_part = located.section.endswith((".layers.*", ".interfaces.*", ".custom.*.*"))
        if not doubt.where or doubt.about in THERMAL_PREMISES or not of_part:
            return True
        part = self._parts.get(path.removesuffix(f".{located.key}"))
        places = {part.name, *part.between} if part else self._places(located.names[-1])
        return not places.isdisjoint(doubt.where)

    def _places(self, name: str) -> set[str]:
        """The part of this name, and the layers that it joins if it is a bond."""
        return {name}.union(*(x.between for x in self._parts.values() if x.name == name))

    def _kelvins(self, doubt: Doubt) -> float:
        """A share of flux moves a radiator by a quarter of it, and a gradient by all of it."""
        if doubt.about is not Premise.FLUX:
            return doubt.size
        body = self._run.summary["temperature"]
        return float(doubt.size * max(body["max_K"] / 4, body["max_K"] - body["min_K"], 1.0))

    def _ends(self, reaching: Sequence[Doubt], room: float, scale: float) -> list[Judged | None]:
        """The run made colder and hotter by the errors in temperature whose size is known.

        It is empty if they are too small to use up the `room` of a figure, which changes by `scale`
        times any share by which the stress does.
        """
        sized = (x for x in reaching if x.about in _SHIFTING and x.size < math.inf)
        shift = sum(map(self._kelvins, sized))
        if shift > _NOTABLE or 0 <= room < _GENEROUS * self._per_kelvin * shift * scale:
            return [self._shifted(sign * shift) for sign in (-1, 1)]
        return []

    def _share(self, doubt: Doubt) -> float:
        """By what share of itself a stress may be off, apart from any shift in temperature."""
        if doubt.about is Premise.SWING:  # it may be a steep gradient in a skin
            return math.inf if doubt.size > _NOTABLE else 0.0
        if doubt.about is Premise.TEMPERATURE:
            return math.inf if doubt.size == math.inf else 0.0
        return doubt.size

    def _error(self, doubt: Doubt, figure: Figure, value: float | None) -> float:
        """How far a figure may be off in its own unit, apart from any shift in temperature."""
        if doubt.about is Premise.SWING and figure.swing is Swing.ALONE:
            return math.inf
        if figure.kind == "temperature":
            return self._kelvins(doubt)
        if figure.kind == "temperature_difference":
            return 2 * self._kelvins(doubt)  # each of its ends may be off
        if figure.rests_on is Premise.TEMPERATURE:
            return self._flow_error(self._kelvins(doubt), figure, abs(value or 0.0))
        if not (share := self._share(doubt)):
            return 0.0
        if math.inf in (share, figure.power):
            return math.inf
        if figure.is_margin:
            return share * (1 + (value or 0.0))
        return abs(value or 0.0) * ((1 + share) ** figure.power - 1)

    def _flow_error(self, kelvins: float, figure: Figure, size: float) -> float:
        """A flow follows the differences in the body, and what it radiates follows T⁴."""
        if kelvins > _NOTABLE:  # it may be a small difference of large ones
            return math.inf
        body = self._run.summary["temperature"]
        error = size * kelvins / max(body["max_K"] - body["min_K"], _NOTABLE)
        if figure.kind == "power" and size:
            lost = self._run.summary.get("energy", {}).get("lost_W", 0.0)
            error += lost * 4 * kelvins / max(body["max_K"], _NOTABLE)
        return float(error)


def _distinct(doubts: Iterable[Doubt]) -> list[Doubt]:
    """Of two with the same words, the greater stands."""
    return list({str(x): x for x in sorted(doubts, key=lambda each: each.size)}.values())


def _rests_on(figure: Figure, premise: Premise) -> bool:
    if premise is Premise.SWING:
        return figure.swing is not Swing.NONE
    if premise is Premise.ALLOWABLE and (figure.is_margin or figure.needs_allowable):
        return True
    return figure.rests_on is not None and premise in figure.rests_on.chain


def _margin_in(run: Judged | None, finding: "Finding") -> float | None:
    """The same mode's margin in another run; −1 if that run could not find it."""
    if run is None:
        return -1.0
    same = (x for x in run.findings if (x.mode, x.figure) == (finding.mode, finding.figure))
    return next((-1.0 if each.needs else each.margin for each in same), None)


def _worsening(run: Judged | None, check: Mapping[str, Any]) -> float:
    """How much nearer to its limit a check's figure is in another run."""
    if run is None:
        return math.inf
    try:
        other = figure_at(run.summary, check["figure"])
    except LookupError:
        return math.inf
    if other is None:  # nothing drives it there
        return 0.0
    if check["value"] is None:  # nor here, where only a `min` passes
        return 0.0 if other >= check["limit"] else math.inf
    return float(max((other - check["value"]) * (1 if check["bound"] == "max" else -1), 0.0))
