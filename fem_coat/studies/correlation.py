"""Fitting a case's inputs to its measurements."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np

from fem_coat._version import __version__
from fem_coat.arrays import Floats, Mask
from fem_coat.errors import InputError, SolverError, collect_warnings, warn
from fem_coat.intervals import FitSpread, ResidualGroup, fit_spread
from fem_coat.model import Case, load_case
from fem_coat.model.case import CaseSource
from fem_coat.model.correlate import Correlate
from fem_coat.model.sweep import Bounds
from fem_coat.preprocessing.timing import Timing
from fem_coat.progress import Progress, silent
from fem_coat.records import Row
from fem_coat.records.curves import SensorCurve, agreements
from fem_coat.results.correlation import FILES, Correlation
from fem_coat.results.study import KIND
from fem_coat.simulation.measured import measured_sensors, placed
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.storage.manifest import FORMAT
from fem_coat.studies.design import Design, cases_of, unpacked
from fem_coat.studies.dispatch import Dispatcher
from fem_coat.studies.running import open_study
from fem_coat.studies.values import WrittenUnit, errors_at

_STEP = 4e-3  # of an input's range; its effect must stand clear of the solver's own error
# The search ends on a shorter step or a smaller gain. Beyond them it would chase the solver's own
# error, one design at a time.
_SETTLED = 1e-4  # of the range
_NO_GAIN = 0.01  # of one reading's mean square residual
_AT_BOUND = 1e-3  # of the range
_INSEPARABLE = 0.99  # a correlation coefficient
_MOST_STEPS = 60


@dataclass(frozen=True)
class FittedInput:
    """An input that is varied on a scale from 0 to 1.

    Its numbers are in `unit`. Bounds that span a decade are searched in equal ratios.
    """

    unit: WrittenUnit
    low: float
    high: float

    @classmethod
    def of(cls, bounds: Bounds) -> "FittedInput":
        unit = WrittenUnit.of(bounds.from_)
        low, high = unit.number(bounds.from_), unit.number(bounds.to)
        if low >= high:
            raise InputError("'to' must be above 'from'", fix="swap the two")
        return cls(unit, low, high)

    @property
    def _in_ratios(self) -> bool:
        return 0 < 10 * self.low <= self.high

    def number(self, share: float) -> float:
        share = min(max(float(share), 0.0), 1.0)
        if self._in_ratios:
            return float(self.low * (self.high / self.low) ** share)
        return self.low + (self.high - self.low) * share

    def slope(self, share: float) -> float:
        """Of `number`."""
        if self._in_ratios:
            return self.number(share) * math.log(self.high / self.low)
        return self.high - self.low

    def si(self, share: float) -> float:
        return self.number(share) * self.unit.size + self.unit.zero

    def stated_share(self, case: Case, name: str) -> float:
        """Where the case's own value lies; the middle if it writes none."""
        node: Any = case.parameters if name in case.parameters else case.written()
        for step in [name] if name in case.parameters else name.split("."):
            if isinstance(node, list):
                named = {each.get("name"): each for each in node if isinstance(each, dict)}
                node = named | {str(index): each for index, each in enumerate(node)}
            node = node.get(step) if isinstance(node, dict) else None
        if not isinstance(node, str | int | float):
            return 0.5
        try:
            number = min(max(self.unit.number(node), self.low), self.high)
        except InputError:
            return 0.5
        if self._in_ratios:
            return math.log(number / self.low) / math.log(self.high / self.low)
        return (number - self.low) / (self.high - self.low)


def trial_values(inputs: dict[str, FittedInput]) -> dict[str, Sequence[Any]]:
    """The middle and the ends of each input's range."""
    return {
        name: [each.unit.value(each.number(share)) for share in (0.5, 0, 1)]
        for name, each in inputs.items()
    }


def correlation_plan(case: Case) -> tuple[Correlate, dict[str, FittedInput]]:
    """The case's settings and inputs, once it is sure that there is something to fit them to."""
    settings: Correlate | None = case.correlate
    if settings is None:
        fix = "add 'correlate: {vary: {<name>: {from: <value>, to: <value>}}}'"
        raise case.error((), "the case has no 'correlate'", fix)
    inputs = {}
    for name, bounds in settings.vary.items():
        with errors_at(case, "correlate", "vary", name):
            inputs[name] = FittedInput.of(bounds)
            if inputs[name].unit.zero and _is_offset(case, name, bounds):
                raise InputError("an offset is a difference", fix="write its bounds in K")
    with collect_warnings():  # the runs will give them
        cases = case._cases_to_run()
        series = [
            placed(Timing.of(each), *sensor)
            for each in cases.values()
            for sensor in measured_sensors(each)
        ]
    if warp := settings.warp:
        bowed = cases.get(warp.scenario or "")
        if bowed is None:
            fix = f"name one of {', '.join(cases)}" if case.scenarios else "remove 'scenario'"
            raise case.error(("correlate", "warp"), "needs the scenario that was measured", fix)
        if not (bowed.stress and bowed.panel):
            raise case.error(("correlate", "warp"), "needs a panel's stresses", "add 'stress'")
        if series and not settings.reading_sd:
            problem = "a warp cannot be weighed against temperatures without 'reading_sd'"
            raise case.error(("correlate",), problem, "add the standard deviation of a reading")
    elif not series:
        fix = "give a probe or a node 'measured: {file: <log>, column: <header>}'"
        raise case.error(("correlate",), "nothing is measured", fix)
    return settings, inputs


def _is_offset(case: Case, name: str, bounds: Bounds) -> bool:
    def offsets(value: Any) -> list[float]:
        with collect_warnings(), suppress(InputError):  # a faulty end is reported with its design
            cases = cases_of(case, {name: value}).values()
            return [given.offset for each in cases for given in measured_sensors(each).values()]
        return []

    return any(a != b for a, b in zip(offsets(bounds.from_), offsets(bounds.to), strict=False))


def correlate(
    case: CaseSource,
    *,
    out: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Correlation:
    """Fit inputs to measured temperatures, or to a measured warp, by bounded least squares.

    Every reading of every sensor and scenario has the same weight. The search is local.

    Parameters
    ----------
    case : Case, path or dict
        Its `correlate` section gives the bounds, and its probes and nodes what was `measured`.
        In Python, a bound that is a plain number is SI.
    out, jobs, scheduler, progress : optional
        As for `sweep`, except that a 1-D case stays in this process unless `jobs` is given.

    Returns
    -------
    Correlation
        The values with their 95 % intervals, in SI, and the fitted curves.

    Raises
    ------
    InputError
        If the case is wrong, nothing is measured, or a series does not overlap its run.
    SolverError
        If the model cannot be solved at the start of the search, or beside a point of it.
    """
    case = load_case(case)
    settings, inputs = correlation_plan(case)
    values = trial_values(inputs)
    if jobs is None and scheduler is None and case.model == "1d":
        jobs = 1  # the whole fit takes about as long as starting workers
    with open_study("correlate", case, values, out, jobs, scheduler, progress) as study:
        if out is not None:
            SafeFolder(out, KIND, case.source_files()).check(FILES)
        fit = _Fit(study.dispatcher, settings, inputs)
        shares = fit.search(np.array([each.stated_share(case, n) for n, each in inputs.items()]))
        spread = fit_spread(fit.jacobian(shares), fit.residuals(shares), fit.groups(shares))
        before, after = fit.rows([{}, fit.design(shares)])
        study.dispatcher.close()
        curves, unfitted = _curves_within(after), _curves_within(before)
        summary = {"format": FORMAT, "version": __version__, "study": "correlate"}
        summary |= {"name": case.name, **_findings(inputs, shares, spread)}
        summary |= {"rms_K": _rms(curves), "rms_before_K": _rms(unfitted)}
        placements = _placements(after["summary"])
        summary["sensors"] = {
            name: curve.agreement() | {"readings": len(curve.time)} | placements.get(name, {})
            for name, curve in curves.items()
        }
        if warp := settings.warp:
            summary["warp"] = {"measured_m": warp.value, "fitted_m": fit.warp(after)}
            if abs(fit.warp(after) - warp.value) > 3 * warp.sd:
                warn("the fitted model misses the measured warp by over 3 standard deviations")
            if any(each.si(0) < 0 < each.si(1) for each in inputs.values()):
                warn("a warp has no sign, so a stress of either sign may fit; bound it to one")
        if before["status"] != "ok":
            warn(f"the case cannot be run as it stands: {before['reason']}")
        summary["warnings"] = list(dict.fromkeys([*study.warnings, *after["summary"]["warnings"]]))
        with collect_warnings():
            fitted = study.case.with_overrides(fit.design(shares))
        result = Correlation(
            summary, curves, fitted._stored_yaml(), study.files_read(), before=unfitted
        )
        if out is not None:
            result.save(out)
        return result


@dataclass
class _Fit:
    """The least-squares problem. Its unknowns are the inputs' shares of their ranges."""

    dispatcher: Dispatcher
    settings: Correlate
    inputs: dict[str, FittedInput]
    used: dict[str, Mask] = field(default_factory=dict)  # the readings that count, by sensor

    def design(self, shares: Floats) -> Design:
        pairs = zip(self.inputs.items(), shares, strict=True)
        return {name: each.unit.value(each.number(share), 10) for (name, each), share in pairs}

    def rows(self, designs: list[Design]) -> list[Row]:
        self.dispatcher.run(designs, len(designs), "Fitting")
        return [self.dispatcher.row(design) for design in designs]

    def search(self, stated: Floats) -> Floats:
        from scipy.optimize import least_squares

        starts = [stated.clip(0.02, 0.98), np.full(len(stated), 0.5)]
        rows = self.rows([self.design(start) for start in starts])
        solved = [index for index, row in enumerate(rows) if row["status"] == "ok"]
        if not solved:
            raise SolverError(f"the fit cannot start: {rows[0]['reason']}")
        self._use_readings_of(rows[solved[0]])
        shares = starts[min(solved, key=lambda i: np.sum(self._residuals(rows[i]) ** 2))]
        for _ in range(4):  # a shift in time moves readings into the run and out of it
            # SciPy sizes its first step by the start's distance from 0, so the range is 1 to 2.
            found = least_squares(
                lambda x: self.residuals(x - 1),
                shares + 1,
                lambda x: self.jacobian(x - 1),
                bounds=(1, 2),
                xtol=_SETTLED / np.sqrt(len(shares)),  # SciPy scales it by the length of x
                ftol=_NO_GAIN / max(len(self.residuals(shares)), 100),
                max_nfev=_MOST_STEPS,
            )
            shares = found.x - 1
            if not self._use_readings_of(self.rows([self.design(shares)])[0]):
                break
        if not found.success:
            warn(f"the fit did not converge in {_MOST_STEPS} steps; vary fewer inputs")
        return np.asarray(shares)

    def residuals(self, shares: Floats) -> Floats:
        return self._residuals(self.rows([self.design(shares)])[0])

    def jacobian(self, shares: Floats) -> Floats:
        """By central differences, whose designs are run together."""
        steps = _STEP * np.eye(len(shares))
        above, below = (shares + steps).clip(0, 1), (shares - steps).clip(0, 1)
        rows = self.rows([self.design(point) for point in (*above, *below)])
        for row in rows:
            if row["status"] != "ok":
                raise SolverError(f"the fit cannot go on; narrow its bounds. {row['reason']}")
        high, low = np.split(np.array([self._residuals(row) for row in rows]), 2)
        change = high - low
        change[np.abs(change).max(axis=1) < 1e-7] = 0  # rounding is no effect
        return np.asarray(change.T / np.diag(above - below))

    def groups(self, shares: Floats) -> list[ResidualGroup]:
        """Each series, then all steady readings together, then the warp."""
        curves = self.rows([self.design(shares)])[0]["curves"]
        least = 1.0 if self.settings.reading_sd else 0.0  # the residuals are divided by it
        groups, steady, first = [], [], 0
        for name, used in self.used.items():
            rows = first + np.arange(used.sum())
            first += len(rows)
            if len(rows) < 8:
                steady += rows.tolist()
            else:
                clock = name.rpartition("/")[0], unpacked(curves[name])[0].time[used].tobytes()
                groups.append(ResidualGroup(rows, clock, least))
        if steady:
            groups.append(ResidualGroup(np.array(steady), None, least))
        if self.settings.warp:
            groups.append(ResidualGroup(np.array([first]), None, 1.0))
        return groups

    def warp(self, row: Row) -> float:
        assert self.settings.warp
        summary, scenario = row["summary"], self.settings.warp.scenario
        return float((summary["scenarios"][scenario] if scenario else summary)["stress"]["warp_m"])

    def _use_readings_of(self, row: Row) -> bool:
        """Whether that changes which readings count."""
        earlier = self.used
        self.used = {name: unpacked(text)[1] for name, text in row["curves"].items()}
        return any(not np.array_equal(earlier.get(n, ()), used) for n, used in self.used.items())

    def _residuals(self, row: Row) -> Floats:
        """NaN for a design that failed, from which SciPy steps back."""
        warp = self.settings.warp
        if row["status"] != "ok":
            return np.full(sum(used.sum() for used in self.used.values()) + bool(warp), np.nan)
        parts = [
            unpacked(row["curves"][name])[0].residual[used] / (self.settings.reading_sd or 1.0)
            for name, used in self.used.items()
        ]
        if warp:
            parts.append(np.array([(self.warp(row) - warp.value) / warp.sd]))
        return np.concatenate(parts)


def _curves_within(row: Row) -> dict[str, SensorCurve]:
    curves = {name: unpacked(text) for name, text in row.get("curves", {}).items()}
    return {name: curve.only(inside) for name, (curve, inside) in curves.items()}


def _placements(summary: dict[str, Any]) -> dict[str, dict[str, str]]:
    """How each sensor's log was placed in time, by the name of its curve."""
    runs = {f"{name}/": run for name, run in summary.get("scenarios", {}).items()} or {"": summary}
    return {
        f"{prefix}{section}.{name}": {"placement": measured["placement"]}
        for prefix, run in runs.items()
        for section, name, measured in agreements(run)
        if "placement" in measured
    }


def _rms(curves: dict[str, SensorCurve]) -> float | None:
    residuals = [curve.residual for curve in curves.values()]
    return float(np.sqrt(np.mean(np.concatenate(residuals) ** 2))) if residuals else None


def _findings(inputs: dict[str, FittedInput], shares: Floats, spread: FitSpread) -> dict[str, Any]:
    names, parameters, pairs = list(inputs), {}, []
    for i, j in combinations(range(len(names)), 2):
        coefficient = float(spread.correlation[i, j])
        pairs.append({"between": [names[i], names[j]], "coefficient": coefficient})
    inseparable = [pair for pair in pairs if abs(pair["coefficient"]) > _INSEPARABLE]  # type: ignore[arg-type]
    for pair in inseparable:
        warn(
            f"the data cannot tell {' from '.join(pair['between'])} "  # type: ignore[arg-type]
            f"(correlation {pair['coefficient']:+.3f}); fix one, or measure another phase"
        )
    for index, (name, each) in enumerate(inputs.items()):
        share, width = shares[index], spread.half_width[index]
        determined = bool(width < max(share, 1 - share))
        bound = "from" if share < _AT_BOUND else "to" if share > 1 - _AT_BOUND else None
        sd = float(spread.sd[index] * each.slope(share) * each.unit.size)
        parameters[name] = {
            "value": each.si(share),
            "interval": [each.si(share - width), each.si(share + width)],
            "sd": sd if determined else None,
            "bounds": [each.si(0), each.si(1)],
            "at_bound": bound,
            **each.unit.described(),
        }
        if np.isinf(width) and not spread.collinear[index]:
            warn(f"too few readings give {name} no interval; state correlate.reading_sd")
        elif not determined:
            warn(f"the data do not determine {name}: its interval is the whole of its bounds")
        if bound:
            warn(
                f"{name} is at its bound '{bound}', so the intervals are unreliable; "
                "widen it, or look for what the model lacks"
            )
    return {
        "parameters": parameters,
        "correlations": pairs,
        "unidentifiable": [pair["between"] for pair in inseparable],
    }
