"""The best design within bounds that keeps the limits in every scenario."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError, suggest, warn
from fem_coat.figures import declared, explain_undeclared, is_declared
from fem_coat.model import Case, load_case
from fem_coat.model.case import CaseSource
from fem_coat.model.sweep import Bounds
from fem_coat.progress import Progress, silent
from fem_coat.records import Check, Row, Summary
from fem_coat.records.figures import BY_LIMIT, MARGIN, MASS, broken_limits, checks_of, figures
from fem_coat.results.study import Study
from fem_coat.storage.folder import StrPath
from fem_coat.studies.averaging import KEY
from fem_coat.studies.checks import check_size
from fem_coat.studies.design import Design
from fem_coat.studies.dispatch import Dispatcher
from fem_coat.studies.running import open_study
from fem_coat.studies.search import Trial, search
from fem_coat.studies.values import WrittenUnit, described, errors_at
from fem_coat.verdict.limited import despite_doubts, slack
from fem_coat.verdict.study import Remark, optimum_verdict

_SHORT_NAMES = {"mass": MASS} | BY_LIMIT
_BINDING_SLACK = 1e-3  # 0.1 K, or 0.1 % of a stress, warp or mass
_DIGITS = 6  # so that the answer, as printed, is the very design that was run
_DESIGNS_A_SEARCH = 100


class _SearchInterval(NamedTuple):
    unit: WrittenUnit
    low: float
    high: float

    def value(self, share: float) -> Any:
        number = self.low + (self.high - self.low) * share
        # Against the span too: 6 digits of 1000.01 to 1000.02 would all be alike.
        extra = math.ceil(math.log10(max(abs(self.low), abs(self.high)) / (self.high - self.low)))
        return self.unit.value(number, _DIGITS + max(extra - 1, 0) if 0 < share < 1 else 12)


def optimize(
    case: CaseSource,
    *,
    out: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Study:
    """Find the best design that keeps the case's limits in every scenario.

    For each combination of the listed choices, the bounds are scanned at their corners and at 16 to
    128 Sobol points, and SLSQP descends from up to three of the best. The search is local, so a
    narrow optimum far from every start can be missed.

    Parameters
    ----------
    case : Case, path or dict
        The case, its YAML file, or a dict of its keys. Its `optimize` section names what may vary,
        and the figure or varied input to make least or greatest, by default the mass per area in
        kg/m². In Python, a bound that is a plain number is SI (m, K, rad).
    out, jobs, scheduler, progress : optional
        The folder for the results, the number of processes, the address of a dask scheduler, and
        a function that is told of progress, as for `sweep`.

    Returns
    -------
    Study
        A row for each design tried. ``summary["optimum"]`` holds the answer: its `parameters` and
        `value` in SI, and the `overrides` that make it. If no design keeps the limits, its
        `feasible` is false and it describes the nearest. ``summary["verdict"]`` says whether that
        design passes, fails or is open.

    Raises
    ------
    InputError
        If an argument or the case is wrong, no design tried is valid, or an input changes nothing.
    SolverError
        If the scheduler is lost, or every design fails and `out` holds an earlier study.
    """
    case = load_case(case)
    plan = search_plan(case)
    with open_study("optimize", case, plan.values, out, jobs, scheduler, progress) as study:
        tried = _DesignsTried(case, study.dispatcher, plan)
        caps = []
        for chosen in product(*plan.choices.values()):
            fixed = dict(zip(plan.choices, chosen, strict=True))
            caps += search(partial(tried.evaluate, fixed), len(plan.spans))
        held = {KEY: study.base.averaging_length} if study.case.stress != case.stress else {}
        inputs = {name: described(each) for name, each in plan.values.items()}
        survey = study.survey(tried.designs, inputs)
        best = tried.optimum(held, _size_varies(map(study.cases_of, survey.far_apart())))
        caps += ["some designs could not be run"] * bool(survey.counts["failed"])
        remarks = [Remark(f"{cap}, so a better design may exist") for cap in dict.fromkeys(caps)]
        verdict = optimum_verdict(survey.census, study.remarks(survey) + remarks, best)
        return study.conclude(survey, verdict, {"optimum": best})


def _size_varies(designs: Iterable[dict[str, Case]]) -> bool:
    sizes = {
        (scenario, case.panel.size, case.panel.diameter)
        for cases in designs
        for scenario, case in cases.items()
        if case.panel
    }
    return len(sizes) > len({scenario for scenario, *_ in sizes})


class SearchPlan(NamedTuple):
    spans: dict[str, _SearchInterval]
    choices: dict[str, tuple[Any, ...]]
    values: dict[str, Sequence[Any]]  # some that each input takes
    aim: str
    objective: str  # a figure's column, or an input's name and SI unit, as in "coat [m]"
    objective_input: str | None


def search_plan(case: Case) -> SearchPlan:
    """What the case's `optimize` asks for."""
    settings = case.optimize
    if settings is None:
        fix = "add, say, 'optimize: {vary: {coat: {from: 0.05 mm, to: 0.5 mm}}}'"
        raise case.error((), "the case has no 'optimize'", fix)
    spans = {n: _span(case, n, each) for n, each in settings.vary.items() if type(each) is Bounds}
    choices = {name: each for name, each in settings.vary.items() if isinstance(each, tuple)}
    with errors_at(case, "optimize", "vary"):
        check_size(_DESIGNS_A_SEARCH * math.prod(map(len, choices.values())), "about ")
    values: dict[str, Sequence[Any]] = {
        name: choices.get(name) or [spans[name].value(share) for share in (0.5, 0, 1)]
        for name in settings.vary
    }
    aim = "maximize" if settings.maximize else "minimize"
    stated = settings.maximize or settings.minimize or MASS
    varied = next((name for name in values if name.removeprefix("$") == stated), None)
    if varied is None or stated in _SHORT_NAMES:
        _check_figure(case, aim, stated, list(values))
        return SearchPlan(spans, choices, values, aim, _SHORT_NAMES.get(stated, stated), None)
    kind = described(values[varied])
    if kind["kind"] != "number":
        problem = f"the values of '{stated}' are not numbers of one kind, so none is the least"
        raise case.error(("optimize", aim), problem, "name a figure, such as mass_per_area")
    return SearchPlan(spans, choices, values, aim, f"{stated} [{kind['unit'] or '-'}]", varied)


def _check_figure(case: Case, aim: str, name: str, inputs: list[str]) -> None:
    """Refuse a name that no run can give. Whether these runs give it shows in the first."""
    if name in _SHORT_NAMES or name == MASS:
        return
    if name in case.parameters:
        problem = f"'{name}' is not varied, so it is the same in every design"
        raise case.error(("optimize", aim), problem, "give its bounds under 'vary'")
    if not is_declared(name):
        known = [*_SHORT_NAMES, *inputs]
        fix = explain_undeclared(name)[1] if "." in name else suggest(name, known)
        raise case.error(("optimize", aim), f"the runs give no '{name}'", fix)


def _span(case: Case, name: str, bounds: Bounds) -> _SearchInterval:
    with errors_at(case, "optimize", "vary", name):
        unit = WrittenUnit.of(bounds.from_)
        low, high = sorted([unit.number(bounds.from_), unit.number(bounds.to)])
        if low == high:
            raise InputError("its two ends are the same", fix="widen it, or remove it")
    return _SearchInterval(unit, low, high)


@dataclass
class _DesignsTried:
    """Every design tried, once, in order."""

    case: Case
    dispatcher: Dispatcher
    plan: SearchPlan
    designs: list[Design] = field(default_factory=list)
    trials: dict[str, Trial | None] = field(default_factory=dict)

    def evaluate(self, chosen: Design, points: Sequence[Floats]) -> list[Trial | None]:
        designs = [self._design(chosen, point) for point in points]
        new = {repr(design): design for design in designs if repr(design) not in self.trials}
        self.dispatcher.run(new.values(), len(new), f"Searching: {len(self.designs)} designs tried")
        for key, design in new.items():
            self.designs.append(design)
            self.trials[key] = self._trial(self.dispatcher.row(design))
        return [self.trials[repr(design)] for design in designs]

    def optimum(self, held: Design, size_varies: bool) -> dict[str, Any]:
        """The best design. `held` is what the study set in every design."""
        found = {"aim": self.plan.aim, "objective": self.plan.objective, "feasible": False}
        ranked = [(trial.rank, i) for i, trial in enumerate(self.trials.values()) if trial]
        if not ranked:
            return found
        if len(ranked) < len(self.designs):
            warn("some designs failed, so a better one may lie among them")
        if "limits" not in (row := self.dispatcher.row(self.designs[min(ranked)[1]]))["summary"]:
            warn("the case states no limits, so only the bounds hold the search")
        self._warn_of_a_blind_objective(size_varies)
        index, summary = min(ranked)[1], row["summary"]
        design, broken = self.designs[index], broken_limits(summary)
        checks = checks_of(summary)
        return found | {
            "feasible": not broken,
            "row": index,
            "parameters": row["parameters"],
            "overrides": design | held,
            "value": self._objective(row),
            "binding": [n for n, c in checks.items() if c["passed"] and slack(c) < _BINDING_SLACK],
            "broken": broken,
            "at_bounds": self._at_bounds(design),
            "summary": summary,
        }

    def _warn_of_a_blind_objective(self, size_varies: bool) -> None:
        costs = [trial.cost for trial in self.trials.values() if trial]
        if self.plan.objective == MASS and size_varies:
            warn(
                "the objective is the mass per area, which does not count the panel's size; "
                "to find the smallest panel, name the input that sizes it under 'minimize'"
            )
        elif len(costs) > 1 and math.isclose(min(costs), max(costs)):
            warn(
                f"{self.plan.objective} is the same in every design, so it cannot tell which is "
                f"best; name another figure or a varied input under '{self.plan.aim}'"
            )

    def _at_bounds(self, design: Design) -> dict[str, str]:
        shares = {
            name: (span.unit.number(design[name]) - span.low) / (span.high - span.low)
            for name, span in self.plan.spans.items()
        }
        return {
            n: "lower" if s < 0.5 else "upper" for n, s in shares.items() if min(s, 1 - s) < 1e-5
        }

    def _design(self, chosen: Design, point: Floats) -> Design:
        shares = dict(zip(self.plan.spans, point.round(9).tolist(), strict=True))
        return {
            name: chosen[name] if name in chosen else self.plan.spans[name].value(shares[name])
            for name in self.plan.values
        }

    def _objective(self, row: Row) -> float:
        if self.plan.objective_input:
            return float(row["parameters"][self.plan.objective_input])
        figure, found = self.plan.objective, figures(row["summary"])
        if figure not in found:
            needs = {MASS: "give each material a density", MARGIN: "give a loaded layer a strength"}
            fix = needs.get(figure) or suggest(figure, [*_SHORT_NAMES, *found, *self.plan.values])
            raise self.case.error(("optimize", self.plan.aim), f"the runs give no '{figure}'", fix)
        return found[figure]

    def _trial(self, row: Row) -> Trial | None:
        if row["status"] != "ok":
            return None
        summary = row["summary"]
        # Each scenario's own checks are smooth, where their envelope has corners.
        runs = summary.get("scenarios", {"": summary}).values()
        slacks = [_clearance(check, run) for run in runs for check in checks_of(run).values()]
        cost = self._objective(row) * (-1 if self.plan.aim == "maximize" else 1)
        return Trial(cost, np.array(slacks), not broken_limits(summary))


def _clearance(check: Check, run: Summary) -> float:
    """A check's slack beyond the run's own error. It has no cliff where that leaves it open."""
    if slack(close := despite_doubts(check, run)) < _BINDING_SLACK:
        check = close
    if check["unit"] != "K" or check["value"] is None:
        return slack(check)
    error = run.get("accuracy", {}).get("temperature_K", 0.0)
    error *= 1 if declared(check["figure"]).kind == "temperature" else 2
    return slack(check | {"value": check["value"] + (error if check["bound"] == "max" else -error)})
