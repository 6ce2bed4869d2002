"""Solving a case's coupons, and bringing what they tell to a design's findings."""

import math
from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from typing import Any, NamedTuple

from fem_coat.doubts import Doubt, Premise
from fem_coat.errors import SolverError, collect_warnings, suggest, warn
from fem_coat.failure.modes import FRACTURE_MODES, Assessment, Finding
from fem_coat.model import Case, Interface
from fem_coat.model.case import coupon_case, coupon_document
from fem_coat.model.coupons import Coupon
from fem_coat.model.panels import panel_of
from fem_coat.preprocessing.stress import averaging_length
from fem_coat.radiation.recent import RecentResults
from fem_coat.readers.versions import version_of
from fem_coat.stress import StressSolution
from fem_coat.verdict.coupons import CouponTrial, Evidence, worst_sense
from fem_coat.verdict.exposure import COMPRESSION, TENSION, LoadedFinding, exposures, substance_of

Solver = Callable[[Case], Any]  # `solve`, which itself calls on this module


class Tested(NamedTuple):
    """A coupon that has been solved."""

    case: Case
    exposures: list[LoadedFinding]
    doubts: list[Doubt]  # those by which its loads may be too high

    def overstated(self, exposure: LoadedFinding) -> float:
        """The factor by which the doubts may have raised a finding's loads."""
        places = {exposure.finding.part.name, *exposure.finding.part.between}
        return 1 + sum(x.size for x in self.doubts if not x.where or places & {*x.where})


# The designs of a study share their coupons. Each counts as 1 of the room.
_solved: RecentResults[Tested] = RecentResults(lambda _: 1, room=64)


def exposures_of(outcome: Any) -> list[LoadedFinding]:
    """Those of every body of a solved case, without the user's own modes."""
    bodies = [each for each in outcome.bodies if each.stress]
    found = []
    for body in bodies:
        own = [x for x in body.failure.findings if not x.figure.startswith("failure.custom.")]
        found += exposures(body.model.case, body.stress, replace(body.failure, findings=own))
    return found


def tested(case: Case, name: str, solve: Solver) -> Tested:
    """The coupon of this name, whose peaks are averaged over the same length as the design's."""
    length = None
    if case.model == "3d" and not case.panels:
        length = averaging_length(case)
    document = coupon_document(case, name, length)

    def solved() -> Tested:
        with collect_warnings():  # they repeat the design's
            own = coupon_case(case, name, document)
        try:
            outcome = solve(own)
        except SolverError as error:
            raise SolverError(f"coupon '{name}': {error}") from error
        found = exposures_of(outcome)
        return Tested(own, found, list(_doubts(outcome, found)))

    files = []
    if "mesh" in document.data and "panel" not in document.data:
        with collect_warnings():
            files = [version_of(x).digest for x in coupon_case(case, name, document).input_files()]
    return _solved.get((repr(document.data), *files), solved)


def _doubts(outcome: Any, found: list[LoadedFinding]) -> Iterator[Doubt]:
    """Other doubts are of loads that are too low, which only make a coupon prove less."""
    for text in outcome.warnings:
        if isinstance(text, Doubt) and text.about in (Premise.STRESS, Premise.ALLOWABLE):
            yield text
    yield from (each for each in outcome.failure.doubts if each.about is Premise.STRESS)
    yielded = [x.finding for x in found if x.finding.mode == "von_mises"]
    least = min(yielded, key=lambda each: each.margin or 0.0, default=None)
    if least and (margin := least.margin or 0.0) < 0:
        text = (
            f"'{least.part.name}' yields, which relieves the other layers, so it counts only "
            "as far as its first yield; add 'stress.plasticity: true' and 'model: 1d' to its "
            "'set' to count the rest"
        )
        yield Doubt.of(text, Premise.STRESS, size=1 / (1 + margin) - 1)


def gather_evidence(case: Case, solve: Solver) -> Evidence:
    """Solve each coupon, and warn of what is in doubt, contradicted or of no use."""
    evidence = Evidence()
    materials = {substance_of(case, index) for index in range(len(case.regions))}
    panels = {panel_of(each.name) for each in case.regions}  # each of several is judged alone
    for name, coupon in case.coupons.items():
        test = tested(case, name, solve)
        for text in test.doubts:
            warn(f"coupon '{name}': {text}")
        for index, region in enumerate(test.case.regions):
            if panel_of(region.name) in panels and substance_of(test.case, index) not in materials:
                warn(
                    f"the design has nothing of the material of '{region.name}' in the coupon "
                    f"'{name}', so that layer and its bonds tell nothing of the design"
                )
        area = test.case.body.area
        chosen = test.exposures if coupon.found == "intact" else _failed(case, name, test)
        for each in chosen:
            trial = CouponTrial(name, each, coupon.cycles, area, test.overstated(each))
            kinds = [evidence.intact if coupon.found == "intact" else evidence.failed]
            for kind in kinds + [evidence.onsets] * coupon.onset:
                kind.setdefault(each.subject, []).append(trial)
    evidence.warn_of_contradictions()
    return evidence


def _failed(case: Case, name: str, test: Tested) -> Iterator[LoadedFinding]:
    """Those in which the coupon failed. A crack relieves the others, so they say nothing."""
    coupon = case.coupons[name]
    for mode, where in coupon.failures():
        at = ("coupons", name, "found", mode)
        named = [x for x in test.exposures if where in _names(x.finding)]
        if not named:
            known = dict.fromkeys(x.finding.part.name for x in test.exposures if x.loads)
            raise case.error(at, f"it has no layer or interface '{where}'", suggest(where, known))
        same = [x for x in named if x.finding.mode == mode and x.finding.unit != "cycles"]
        unknown_flaw = (
            mode == "blister" and same and not same[0].finding.part.given.get("flaw_width")
        )
        if not same or unknown_flaw or not same[0].finding.demand:
            raise case.error(at, *_unexplained(mode, where, named, bool(same)))
        if coupon.onset and mode not in (each.name for each in FRACTURE_MODES):
            fix = "remove 'onset', and state the strength in the material or the interface"
            raise case.error(("coupons", name, "onset"), "measures only a toughness", fix)
        yield from same


def _names(finding: Finding) -> set[str]:
    between = finding.part.between
    return {finding.part.name, "/".join(between), "/".join(between[::-1])}


def _unexplained(
    mode: str, where: str, named: list[LoadedFinding], exists: bool
) -> tuple[str, str]:
    """The problem and the fix, for a failure that the model does not load."""
    if exists and mode == "blister":
        fix = "give the interface the 'flaw_width' of the blister that was seen"
        return f"no flaw of '{where}' buckles in the model", fix
    loaded = [x.finding.mode for x in named if x.finding.demand and x.finding.unit != "cycles"]
    fix = (
        "check its temperatures, the stress-free temperature and the residual stress"
        + f"; the modes that it loads there are {', '.join(loaded)}" * bool(loaded)
    )
    return f"in the model, this test does not load '{where}' in the mode '{mode}'", fix


def calibrated(case: Case, evidence: Evidence) -> Case:
    """`case` with each toughness that a coupon measured, so that all its figures follow."""
    materials, interfaces = dict(case.materials), dict(case.interfaces)
    regions = {x.name: substance_of(case, index) for index, x in enumerate(case.regions)}
    known = filter(None, map(evidence.measured, evidence.onsets))
    for toughness, trial in sorted(known, key=lambda pair: -pair[0]):  # the least goes in last
        part, substance = trial.exposure.finding.part, trial.exposure.substance
        if part.kind == "layers":
            for name in {x.material for x in case.regions if regions[x.name] == substance}:
                materials[name] = materials[name]._replaced({"fracture_toughness": toughness})
        elif isinstance(substance, tuple) and all(regions.get(x) == y for x, y in substance):
            stated = (x for x, y in interfaces.items() if {*y.between} == {*part.between})
            name = next(stated, "/".join(part.between))
            bond = interfaces.get(name) or Interface.model_construct(between=part.between)
            interfaces[name] = bond._replaced({"toughness": toughness})
    changed = copy(case)
    changed._fill(materials=materials, interfaces=interfaces)
    return changed


def apply_evidence(
    evidence: Evidence, case: Case, stress: StressSolution, found: Assessment
) -> None:
    """Put the coupons' bounds in a body's findings, and their margins in its figures."""
    assert case.stress
    repeats = case.thermal is not None and case.thermal.analysis == "periodic"
    lives = (x.demand or 0.0 for x in found.findings if x.unit == "cycles")
    cycles = max(lives, default=0.0) or (math.inf if repeats else 1.0)
    before, found.findings = exposures(case, stress, found), []
    for each in before:
        each = each._replace(finding=_credited(evidence, each, found))
        found.findings.append(evidence.bounded(each, case.body.area, cycles))
    for old, new in zip(before, found.findings, strict=True):
        if new.margin != old.finding.margin:
            _record_margin(new, found)


def _credited(evidence: Evidence, exposure: LoadedFinding, found: Assessment) -> Finding:
    """The finding, with the coupon that its toughness came from, if any."""
    finding = exposure.finding
    for mode in FRACTURE_MODES:
        measured = evidence.measured((mode.name, exposure.substance))
        if not measured or measured[0] != finding.allowable:
            continue
        name = measured[1].coupon
        if worst_sense(measured[1].exposure) == COMPRESSION and TENSION in exposure.loads:
            text = (
                f"the coupon '{name}' measured this bond beneath a compressed film, and it may "
                "be weaker beneath one in tension; test a coupon in tension too"
            )
            reached = {"where": (finding.part.name,), "figures": (finding.figure,)}
            found.doubts.append(Doubt.of(text, Premise.FRACTURE, **reached))  # type: ignore[arg-type]
        return replace(finding, basis="coupon", evidence=f"measured on the coupon '{name}'")
    return finding


def _record_margin(finding: Finding, found: Assessment) -> None:
    """The criteria of strength share one figure, which is that of the least."""
    section, part = finding.figure.partition(".")[0], finding.part
    entry = found.figures.setdefault((section, part.kind, part.name), {})
    alike = [x for x in found.findings if x.figure == finding.figure and x.margin is not None]
    least = min(alike, key=lambda each: each.margin or 0.0, default=None)
    entry[finding.figure.rpartition(".")[2]] = least and least.margin
    if section == "stress":
        criterion = least and ("von_mises" if least.mode == "strength" else least.mode)
        entry |= {"criterion": criterion, "strength_Pa": least and least.allowable}


def describe_coupons(case: Case, solve: Solver) -> dict[str, Any]:
    """The verdict's `coupons`, as they were solved, and what is `assumed` of them."""
    tests = {name: tested(case, name, solve).case for name in case.coupons}
    described = {name: _described(case.coupons[name], own) for name, own in tests.items()}
    assumed = [
        "Each coupon was made by the same process as the design, and has not aged otherwise.",
        "An allowable is the same at the coupon's temperatures as at the design's.",
    ]
    if any(each.found == "intact" for each in case.coupons.values()):
        assumed += [
            "An intact coupon has a cut edge, from which a debond could have run, and was found "
            "with no crack, debond, blister or lasting bow.",
            _size_effect(
                case, [x for name, x in tests.items() if case.coupons[name].found == "intact"]
            ),
        ]
    if any(each.onset for each in case.coupons.values()):
        assumed.append(
            "At an onset, a flaw was there to start the crack; if not, the toughness is less."
        )
    return {"coupons": described, "assumed": assumed}


def _described(coupon: Coupon, own: Case) -> dict[str, Any]:
    return {
        "thickness_m": {x.name: x.thickness for x in own.regions if hasattr(x, "thickness")},
        "min_K": min(coupon.temperatures),
        "max_K": max(coupon.temperatures),
        "strain": coupon.strain,
        "cycles": coupon.cycles,
        "failed": [{"mode": mode, "where": where} for mode, where in coupon.failures()],
        "onset": coupon.onset,
    }


def _size_effect(case: Case, coupons: list[Case]) -> str:
    area, areas = case.body.area, [each.body.area for each in coupons if each.body.area]
    if not (area and areas and min(areas) < area):
        return (
            "It is as large as the design. A smaller one holds fewer flaws and proves less, so "
            "give its 'panel.size' in 'set'."
        )
    return (
        f"The design has {area / min(areas):.3g} times its area, and so more flaws. "
        "That lessens the tension that it proves only for a material that states 'weibull'."
    )
