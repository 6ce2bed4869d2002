"""The mildest uniform test that loads every failure mode as hard as a design does."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from fem_coat._version import __version__
from fem_coat.arrays import Floats, Mask
from fem_coat.document import Labelled
from fem_coat.doubts import THERMAL_PREMISES, Doubt
from fem_coat.errors import InputError, SolverError, collect_warnings
from fem_coat.model import Case, CaseSource, load_case
from fem_coat.model.coupons import as_made
from fem_coat.progress import Progress, silent
from fem_coat.readers.versions import Snapshot, reading_from
from fem_coat.simulation import solve_all
from fem_coat.simulation.coupons import Tested, exposures_of, tested
from fem_coat.simulation.solve import Outcome, solve
from fem_coat.verdict.coupons import CouponTrial, Evidence, cycles_needed
from fem_coat.verdict.exposure import CYCLED, LoadedFinding
from fem_coat.verdict.state import LIMIT, Entry, conclude, part_name

Range = tuple[float, float]  # K

_COLDEST = 4.0  # K: liquid helium
_REACH = 3.0  # how many times the design's own excursion, with its margin, a test may go
_LEAST_EXCURSION = 10.0  # K
_STEPS = (1.003, 1.01, 1.05, 1.25)  # by which a test is made harder in turn, while it is in doubt
_RESOLUTION = 0.1  # K, to which a test is stated
_MOST_SECANTS = 10  # trials of a search, after which it bisects
_NOTABLE_GRADIENT = 2.0  # K
_FEWER_CYCLES = (10_000, 1000, 100, 10)


@dataclass(frozen=True)
class Proof:
    """The oven test that would prove a design.

    Attributes
    ----------
    summary : dict
        `min_K`, `max_K` and `cycles`; what it `covers`, `does_not_cover` and `overloads`; the
        `trade` between range and cycles; and the `verdict` that an intact coupon would give.
    coupon : dict
        The entry of `coupons` for this test, which still lacks `found`.
    """

    summary: dict[str, Any]
    coupon: dict[str, Any]


class _Want(NamedTuple):
    """The loads of one finding in one sense, which the test must exceed by `factor`."""

    exposure: LoadedFinding
    sense: str
    factor: float

    @property
    def place(self) -> tuple[str, str]:
        return self.exposure.finding.mode, self.exposure.finding.part.name


def proof(case: CaseSource, margin: float | None = None, *, progress: Progress = silent) -> Proof:
    """Find the mildest test at uniform temperatures that proves a design.

    The test is of a free coupon of the design's own stack. It spans the design's temperatures, in
    all its scenarios and over its mission, and goes beyond them as far as each mode needs.

    Parameters
    ----------
    case : Case, str, path or dict
        As for `load_case`. It needs a `stress` section.
    margin : float, optional
        How much harder than the design each mode is loaded, on top of its factor of safety. It is
        never less than `limits.margin`, and is 0 without either.

    Returns
    -------
    Proof
    """
    if margin is not None and not (isinstance(margin, int | float) and 0 <= margin <= 10):
        raise InputError(
            f"must be from 0 to 10, not {margin}", key="margin", fix="write, say, 0.25"
        )
    with reading_from(Snapshot()):
        case = load_case(case)
        if not case.stress:
            fix = "add a 'stress' section with the stress-free temperature"
            raise case.error((), "a proof test needs a stress analysis", fix)
        whole, outcomes = solve_all(case, progress)
        with collect_warnings():  # the trial coupons' are told as overloads
            planner = _Planner(case, [*outcomes.values()], margin or 0.0, progress)
            return planner.plan(whole["warnings"])


class _Planner:
    def __init__(
        self, case: Case, outcomes: Sequence[Outcome], margin: float, progress: Progress
    ) -> None:
        assert case.stress
        self._case, self._outcomes, self._progress = case, outcomes, progress
        self._margin, self._free = margin, case.stress.stress_free_temperature
        self._exposures = [x for each in outcomes for x in exposures_of(each)]
        self._service = (
            min(float(each.coldest.min()) for each in outcomes),
            max(float(each.hottest.max()) for each in outcomes),
        )
        lives = (x for x in self._exposures if CYCLED in x.loads and x.finding.demand)
        self._cycles = max(map(cycles_needed, lives), default=1)
        self._name = "proof"
        while self._name in case.coupons:
            self._name += "_again"
        self._made = as_made(case._document)
        self._tested = cache(self._test)

    def plan(self, warnings: list[str]) -> Proof:
        """Search, and then run the design with that coupon, which shows what it truly proves."""
        room: dict[tuple[str, str], float] = {}
        limit = self._case.limits.margin if self._case.limits else None
        stricter = not isinstance(limit, dict) and self._margin > (limit or 0.0)
        for step in (*_STEPS, None):
            wants = list(self._wants(room))
            ends = self._mildest(wants)
            self._progress("Judging the design by the test", 0.0)
            proved = self._with_coupon(ends, self._cycles)
            asked = proved.with_overrides({"limits.margin": self._margin}) if stricter else proved
            whole, outcomes = solve_all(asked, silent)
            if not (more := step and dict(_room_for_doubts(whole, outcomes.values(), step))):
                break
            room |= more
        if stricter:  # the stated allowables need not have the test's margin
            whole = solve_all(proved, silent)[0]
        findings = [x for x in whole["verdict"]["findings"] if x["mode"] != LIMIT]
        covers, left = self._coverage(wants, ends, findings)
        # What this test leaves open, the verdict must not send back to `proof`.
        verdict = conclude(x | {"testable": False} for x in whole["verdict"]["findings"])
        found = {
            "version": __version__,
            "name": self._case.name,
            "min_K": ends[0],
            "max_K": ends[1],
            "cycles": self._cycles,
            "margin": self._margin,
            "design_K": list(self._service),
            "covers": covers,
            "does_not_cover": [*left, *self._not_in_an_oven()],
            "overloads": self._overloads(ends, self._cycles),
            "trade": list(self._trade(ends)),
            "verdict": {key: verdict[key] for key in ("state", "line")},
            "coupons": {self._name: self._entry(ends, self._cycles)},
            "warnings": warnings,
        }
        return Proof(found, self._entry(ends, self._cycles))

    def _wants(self, room: dict[tuple[str, str], float]) -> Iterator[_Want]:
        limit = self._case.limits.margin if self._case.limits else None
        for each in self._exposures:
            own = each.finding
            required = limit.get(own.part.name) if isinstance(limit, dict) else limit
            factor = 1 + max(self._margin, required or 0.0)
            factor = max(factor, room.get((own.mode, own.part.name), 0.0))
            for sense in each.loads:
                yield _Want(each, sense, factor * (1 if sense == CYCLED else own.factor))

    def _entry(self, ends: Range, cycles: int) -> dict[str, Any]:
        temperatures = [f"{round(each - 273.15, 6):g} degC" for each in ends]
        return {"set": self._made, "temperature": temperatures, "cycles": cycles}

    def _with_coupon(self, ends: Range, cycles: int) -> Case:
        entry = self._entry(ends, cycles if ends[0] < ends[1] else 1) | {"found": "intact"}
        return self._case.with_overrides({f"coupons.{self._name}": Labelled(entry, "the proof")})

    def _test(self, ends: Range, cycles: int) -> Tested:
        self._progress("Trying temperatures", 0.0)
        return tested(self._with_coupon(ends, cycles), self._name, solve)

    def _ratios(self, wants: Sequence[_Want], ends: Range) -> Floats:
        """Each want's load in a test, over what it must be. 1 or more meets it."""
        evidence = Evidence()
        # A count of 2 brings in the modes of life, whose loads do not depend on it.
        for each in self._tested(_outward(ends), min(self._cycles, 2)).exposures:
            evidence.intact.setdefault(each.subject, []).append(CouponTrial("", each, 1, None, 1.0))
        return np.array([min(evidence.room(x.exposure, x.sense) / x.factor, 1e9) for x in wants])

    def _mildest(self, wants: Sequence[_Want]) -> Range:
        """First the wants that only one end of the range can meet, and then the others."""
        low, high = ends = _outward(self._service)
        excursion = max(high - self._free, self._free - low, high - low, _LEAST_EXCURSION)
        reach = _REACH * excursion * max((each.factor for each in wants), default=1.0)
        if not (unmet := self._ratios(wants, ends) < 1).any():
            return ends
        cycled = np.array([each.sense == CYCLED for each in wants])
        moves = (lambda x: (low - x, high), lambda x: (low, high + x))
        reaches = (min(reach, max(low - _COLDEST, 0.0)), reach)
        tried = [self._farthest(wants, *each) for each in zip(moves, reaches, strict=True)]
        cold, hot = (unmet & ~cycled & (ratios >= 1) for _, ratios in tried)

        def least(side: int, chosen: Mask) -> float:
            return self._least(wants, chosen, moves[side], tried[side][0])

        def moved() -> Range:
            return _outward((low - by[0], high + by[1]))

        by = [least(0, cold & ~hot), least(1, hot & ~cold)]  # K colder, and K hotter
        either = cold & hot & (self._ratios(wants, moved()) < 1)
        if either.any():
            # Search the end whose loads grow faster. One trial shows if the other is nearer.
            first, other = sorted((0, 1), key=lambda x: tried[x][0] / tried[x][1][either].min())
            further = max(least(first, either), by[first])
            as_far = min(by[other] + further - by[first], tried[other][0])
            if (self._ratios(wants, moves[other](as_far))[either] >= 1).all():
                by[other] = max(self._least(wants, either, moves[other], as_far), by[other])
            else:
                by[first] = further
        low, high = ends = moved()
        if not (unmet := cycled & (self._ratios(wants, ends) < 1)).any():
            return ends

        def wider(by: float) -> Range:
            return max(low - by, min(_COLDEST, low)), high + by

        far, ratios = self._farthest(wants, wider, reach)
        return _outward(wider(self._least(wants, unmet & (ratios >= 1), wider, far)))

    def _farthest(
        self, wants: Sequence[_Want], move: Callable[[float], Range], distance: float
    ) -> tuple[float, Floats]:
        """As much of `distance` as can be solved, and the ratios there."""
        for _ in range(4):
            try:
                return distance, self._ratios(wants, move(distance))
            except (InputError, SolverError):
                distance /= 2
        return 0.0, self._ratios(wants, move(0.0))

    def _least(
        self, wants: Sequence[_Want], chosen: Mask, move: Callable[[float], Range], farthest: float
    ) -> float:
        """The least distance in K by which to `move`, to meet the chosen wants."""
        if not chosen.any():
            return 0.0

        def excess(distance: float) -> float:
            return float(self._ratios(wants, move(distance))[chosen].min()) - 1

        return _root(excess, 0, farthest, _RESOLUTION)

    def _coverage(
        self, wants: Sequence[_Want], ends: Range, findings: Sequence[Entry]
    ) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
        """The modes that the test proves, each with its load over the design's, and the others."""
        loads: dict[tuple[str, str], float] = {}
        short = set()
        for want, ratio in zip(wants, self._ratios(wants, ends), strict=True):
            loads[want.place] = min(loads.get(want.place, math.inf), float(ratio) * want.factor)
            short |= {want.place} if ratio < 1 - 1e-9 else set()
        covers, left = [], []
        for each in findings:
            place = each["mode"], each["where"]
            named = {key: each[key] for key in ("mode", "label", "where")}
            if place in short:
                reason = f"the test gives only {loads[place]:.0%} of the design's load"
                left.append(named | {"reason": f"no oven reaches it: {reason}"})
            elif each["state"] != "passes":
                left.append(named | {"reason": _why_unproved(each)})
            elif place not in loads and each["margin"] is not None:
                reason = "a free coupon does not test it; it holds by analysis"
                left.append(named | {"reason": reason})
            elif loads.get(place, math.inf) < 1e6:
                covers.append(named | {"load_ratio": loads[place]})
        return sorted(covers, key=lambda each: each["load_ratio"]), left

    def _not_in_an_oven(self) -> Iterator[dict[str, str]]:
        matched = "the test matches the size of its stresses where it can, but not their place"
        gradient = max(float((each.hottest - each.coldest).max()) for each in self._outcomes)
        if gradient > _NOTABLE_GRADIENT:
            reason = f"the design spans {gradient:.3g} K at one time, and an oven is uniform"
            yield _of_body("gradient", f"{reason}; {matched}")
        stresses = (each.model.case.stress for each in self._outcomes)
        if any(each and each.supports != "free" for each in stresses):
            yield _of_body("supports", f"the design is held, and the coupon is free; {matched}")

    def _overloads(self, ends: Range, cycles: int) -> list[str]:
        """What the test would break by the stated allowables, or take out of its known range."""
        test = self._tested(ends, cycles)
        broken = (x.finding for x in test.exposures if (x.finding.margin or 0.0) < 0)
        texts = [
            f"{x.label} of {part_name(x.part.name)} has a margin of {x.margin:+.2f} in the test"
            for x in broken
        ]
        return texts + [str(each) for each in test.doubts]

    def _trade(self, ends: Range) -> Iterator[dict[str, Any]]:
        """Shorter and wider tests that do as much damage, by the stated constants of life."""

        def lives(scale: float) -> dict[tuple[str, str], float]:
            found = self._tested(scaled(scale), min(self._cycles, 2)).exposures
            rated = (x.finding for x in found if CYCLED in x.loads and x.finding.rated)
            return {(x.mode, x.part.name): x.allowable for x in rated if x.allowable is not None}

        def scaled(scale: float) -> Range:
            low, high = (self._free + scale * (each - self._free) for each in ends)
            return min(low, ends[0]), max(high, ends[1])

        own = {key: life for key, life in lives(1.0).items() if life} if self._cycles > 1 else {}
        widest = min(_REACH, (self._free - _COLDEST) / max(self._free - ends[0], 1.0))
        for cycles in (each for each in _FEWER_CYCLES if own and each < self._cycles):

            def excess(scale: float, share: float = cycles / self._cycles) -> float:
                found = lives(scale)
                return min(
                    math.log(share * life / max(found.get(key, 1e100), 1e-100))
                    for key, life in own.items()
                )

            try:
                if widest <= 1 or excess(widest) < 0:
                    return
                wider = _outward(scaled(_root(excess, 1.0, widest, 1e-4)))
            except (InputError, SolverError):
                return
            yield {
                "cycles": cycles,
                "min_K": wider[0],
                "max_K": wider[1],
                "covers": [{"mode": mode, "where": where} for mode, where in own],
                "overloads": self._overloads(wider, cycles),
            }


def _root(excess: Callable[[float], float], low: float, high: float, step: float) -> float:
    """The least place, in steps from `low`, at which `excess` is not below zero, as at `high`.

    Each trial is a solve. Loads are nearly linear in temperature, so the secant's first guess is
    often the answer, and the search ends once the secant points to a place that has been found.
    """

    def place(steps: int) -> float:
        return min(low + steps * step, high)

    short, enough = 0, math.ceil((high - low) / step)
    if (first := excess(low)) >= -1e-12 or enough < 1:
        return low
    trials = [(short, first), (enough, excess(high))]
    while enough - short > 1:
        (before, earlier), (last, value) = trials[-2:]
        guess = -1
        if value != earlier and len(trials) < _MOST_SECANTS:
            guess = math.ceil(last - value * (last - before) / (value - earlier) - 1e-6)
            guess += guess == short  # which missed by round-off
        if guess == enough:
            break
        if not short < guess < enough:
            guess = (short + enough) // 2
        trials.append((guess, excess(place(guess))))
        short, enough = (short, guess) if trials[-1][1] >= -1e-12 else (guess, enough)
    return place(enough)


def _outward(ends: Range) -> Range:
    """To the next tenth of a degree Celsius."""
    low, high = (round(10 * (each - 273.15), 6) for each in ends)
    tenths = max(math.floor(low), -2731), math.ceil(high)
    return round(tenths[0] / 10 + 273.15, 6), round(tenths[1] / 10 + 273.15, 6)


def _room_for_doubts(
    whole: dict[str, Any], outcomes: Iterable[Outcome], step: float
) -> Iterator[tuple[tuple[str, str], float]]:
    """The factor on the load that would leave room, for each finding that only doubts keep open."""
    raised = (
        x for each in outcomes for x in (*each.warnings, *getattr(each.failure, "doubts", ()))
    )
    doubts = {str(x): x for x in raised if isinstance(x, Doubt)}
    for each in whole["verdict"]["findings"]:
        if each["doubts"] and each["basis"] == "coupon" and each["margin"] is not None:
            own = [doubts[text] for text in each["doubts"] if text in doubts]
            if any(x.size == math.inf for x in own):
                continue
            growth = 1 + sum(x.size for x in own if x.about not in THERMAL_PREMISES)
            needed = (1 + each["required"]) * growth
            reached = 1 + each["margin"]
            yield (each["mode"], each["where"]), needed if needed > reached else step * reached


def _why_unproved(finding: Entry) -> str:
    if finding["state"] == "fails":
        return "it fails by its allowable, whatever the test shows"
    if finding["needs"] and finding["basis"] == "coupon":
        return "a doubt about the test, or another coupon's failure, leaves it unproved"
    return f"it needs {finding['needs']}" if finding["needs"] else f"doubt: {finding['doubts'][0]}"


def _of_body(name: str, reason: str) -> dict[str, str]:
    return {"mode": name, "label": name, "where": "body", "reason": reason}
