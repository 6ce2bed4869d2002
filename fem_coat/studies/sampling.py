"""How uncertain inputs spread the results, and which of them matter."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError, warn
from fem_coat.model import Case, Uncertainty, load_case
from fem_coat.model.case import CaseSource
from fem_coat.model.uncertainty import Distribution
from fem_coat.progress import Progress, silent
from fem_coat.records import Row
from fem_coat.records.figures import HEADLINE, figures
from fem_coat.results.study import Study
from fem_coat.storage.folder import StrPath
from fem_coat.studies.checks import check_size
from fem_coat.studies.design import Design
from fem_coat.studies.running import LazySequence, open_study
from fem_coat.studies.values import WrittenUnit, errors_at
from fem_coat.verdict.study import Remark, uncertainty_verdict

PERCENTILES = (1, 5, 50, 95, 99)

_WELL_EXPLAINED = 0.9
_ONE_COATING = 2.0  # the stated α and ε are taken to hold for thicknesses within this factor
_NO_SPREAD = 1e-9  # of a figure's size; below it is rounding

_SAMPLES_A_TERM = 4
_MOST_FITTED = 8192


def uncertainty(
    case: CaseSource,
    *,
    out: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Study:
    """Find how uncertain inputs spread the results, and the chance of breaking each limit.

    The inputs are independent unless `correlations` says otherwise, and are
    sampled at scrambled Sobol points.

    Parameters
    ----------
    case : Case, path or dict
        The case, its YAML file, or a dict of its keys. Its `uncertainty` section gives each input's
        distribution, and the number of `samples`, from 8 to 1,000,000. In Python, a mean, standard
        deviation or bound that is a plain number is SI (m, K, rad).
    out, jobs, scheduler, progress : optional
        The folder for the results, the number of processes, the address of a dask scheduler, and
        a function that is told of progress, as for `sweep`.

    Returns
    -------
    Study
        A row for each sample. ``summary["statistics"]`` holds each figure's mean, standard
        deviation and percentiles in SI, and each input's total Sobol index, from 0 to 1.
        ``summary["probabilities"]`` holds the chance of breaking each limit, from 0 to 1, with
        Clopper and Pearson's 95 % interval. ``summary["verdict"]`` passes only if every
        sample does.

    Raises
    ------
    InputError
        If an argument or the case is wrong, no design tried is valid, or an input changes nothing.
    SolverError
        If the scheduler is lost, or every design fails and `out` holds an earlier study.
    """
    case = load_case(case)
    drawn, designs, values = sampling_plan(case)
    assert case.uncertainty
    count, seed = len(designs), case.uncertainty.seed
    with open_study("uncertainty", case, values, out, jobs, scheduler, progress) as study:
        study.dispatcher.run(designs, count, f"Running {count:,} samples")
        numbers = {name: each.numbers for name, each in drawn.items()}
        if case.uncertainty.correlations:
            warn("correlated inputs have no separate shares of the variance, so none are given")
            numbers = {}
        inputs = {name: each.unit.described() for name, each in drawn.items()}
        survey = study.survey(designs, inputs)
        findings = {"seed": seed, **_findings(survey.rows, numbers)}
        remarks = study.remarks(survey, _ONE_COATING)
        if numbers and count > _MOST_FITTED:
            remarks.append(Remark(f"the inputs' shares rest on the first {_MOST_FITTED:,} samples"))
        # Whatever was not run, or not judged, has not passed.
        not_passing = _chance(count - survey.census.states["passes"], count, count)
        verdict = uncertainty_verdict(survey.census, remarks, not_passing)
        return study.conclude(survey, verdict, findings)


class SampledInput(NamedTuple):
    unit: WrittenUnit
    numbers: Floats  # in that unit


class SamplingPlan(NamedTuple):
    drawn: dict[str, SampledInput]
    designs: Sequence[Design]
    values: dict[str, Sequence[Any]]  # some that each input takes


def sampling_plan(case: Case) -> SamplingPlan:
    """The samples that the case's `uncertainty` asks for."""
    settings = case.uncertainty
    if settings is None:
        fix = "add, say, 'uncertainty: {inputs: {coat: {mean: 0.1 mm, sd: 0.01 mm}}}'"
        raise case.error((), "the case has no 'uncertainty'", fix)
    count = settings.samples
    with errors_at(case, "uncertainty", "samples"):
        check_size(count)
    drawn = {}
    quantiles = _quantiles(len(settings.inputs), count, settings.seed)
    if settings.correlations:
        with errors_at(case, "uncertainty", "correlations"):
            quantiles = _correlated(quantiles, settings)
    for (name, given), column in zip(settings.inputs.items(), quantiles.T, strict=True):
        with errors_at(case, "uncertainty", "inputs", name):
            drawn[name] = draw(given, column)
    designs = LazySequence(
        count, lambda i: {n: d.unit.value(d.numbers[i]) for n, d in drawn.items()}
    )
    values: dict[str, Sequence[Any]] = {
        name: [design[name] for design in map(designs.__getitem__, range(8))] for name in drawn
    }
    return SamplingPlan(drawn, designs, values)


def draw(given: Distribution, quantiles: Floats) -> SampledInput:
    """The values of an uncertain input at these quantiles."""
    unit = WrittenUnit.of(given.from_ if given.mean is None else given.mean)
    low = -math.inf if given.from_ is None else unit.number(given.from_)
    high = math.inf if given.to is None else unit.number(given.to)
    if low >= high:
        raise InputError("'to' must be above 'from'", fix="swap the two")
    if given.distribution == "uniform":
        return SampledInput(unit, low + (high - low) * quantiles)
    if given.distribution == "triangular":
        return SampledInput(unit, _triangular(low, unit.number(given.mode), high, quantiles))
    mean, sd = unit.number(given.mean), unit.number(given.sd, difference=True)
    if sd <= 0:
        raise InputError("'sd' must be greater than zero", fix="give the standard deviation")
    if given.distribution == "normal":
        return SampledInput(unit, _normal(mean, sd, low, high, quantiles))
    shift = unit.zero / unit.size  # a temperature is lognormal in kelvins, however it is written
    if min(mean, high) + shift <= 0:
        raise InputError("a lognormal input must be above zero", fix="use a normal distribution")
    variance = math.log1p((sd / (mean + shift)) ** 2)
    low, high = (math.log(end + shift) if end + shift > 0 else -math.inf for end in (low, high))
    centre = math.log(mean + shift) - variance / 2
    return SampledInput(
        unit, np.exp(_normal(centre, math.sqrt(variance), low, high, quantiles)) - shift
    )


def _normal(mean: float, sd: float, low: float, high: float, quantiles: Floats) -> Floats:
    from scipy.special import ndtr, ndtri

    below, within = ndtr((low - mean) / sd), ndtr((high - mean) / sd)
    if within - below < 1e-6:
        problem = "'from' and 'to' cut off nearly all of the distribution"
        raise InputError(problem, fix="check them against 'mean' and 'sd'")
    return mean + sd * ndtri(below + (within - below) * quantiles)


def _triangular(low: float, mode: float, high: float, quantiles: Floats) -> Floats:
    if not low <= mode <= high:
        raise InputError("'mode' must lie between 'from' and 'to'", fix="check the three")
    rising = low + np.sqrt(quantiles * (high - low) * (mode - low))
    falling = high - np.sqrt((1 - quantiles) * (high - low) * (high - mode))
    return np.where(quantiles < (mode - low) / (high - low), rising, falling)


def _quantiles(dimensions: int, count: int, seed: int) -> Floats:
    """Scrambled Sobol points. More samples only add to them, so earlier rows are reused."""
    from scipy.stats import qmc

    points = qmc.Sobol(dimensions, seed=seed).random_base2((count - 1).bit_length())
    return points[:count].clip(1e-9, 1 - 1e-9)


def _correlated(quantiles: Floats, settings: Uncertainty) -> Floats:
    """Through a Gaussian copula, which keeps each input's own distribution."""
    from scipy.special import ndtr, ndtri

    names = list(settings.inputs)
    matrix = np.eye(len(names))
    for pair in settings.correlations or ():
        first, second = map(names.index, pair.between)
        matrix[first, second] = matrix[second, first] = pair.coefficient
    variances, axes = np.linalg.eigh(matrix)
    if variances.min() < -1e-6:
        raise InputError("these coefficients contradict each other", fix="check their signs")
    root = axes * np.sqrt(variances.clip(0)) @ axes.T
    return np.asarray(ndtr(ndtri(quantiles) @ root).clip(1e-9, 1 - 1e-9))


def _findings(rows: Sequence[Row], inputs: dict[str, Floats]) -> dict[str, Any]:
    columns: dict[str, Floats] = {}
    broken: Counter[str] = Counter()
    solved = 0
    for index, row in enumerate(rows):
        if row["status"] != "ok":
            continue
        solved += 1
        for name, value in figures(row["summary"]).items():
            if name not in columns:
                columns[name] = np.full(len(rows), np.nan)
            columns[name][index] = value
        if limits := row["summary"].get("limits"):
            broken["any"] += not limits["passed"]
            for name, check in limits["checks"].items():
                broken[name] += not check["passed"]
    if 0 < solved < len(rows):
        warn(
            f"{len(rows) - solved} of {len(rows)} samples failed. The statistics leave them out, "
            "and so are biased; bound the inputs with 'from' and 'to'"
        )
    return {
        "statistics": {name: _statistics(name, each, inputs) for name, each in columns.items()},
        "probabilities": {name: _chance(n, solved, len(rows)) for name, n in broken.items()},
    }


def _statistics(name: str, column: Floats, inputs: dict[str, Floats]) -> dict[str, Any]:
    known = np.isfinite(column)
    values = column[known]
    levels = np.percentile(values, PERCENTILES).tolist()
    found: dict[str, Any] = {
        "samples": len(values),
        "mean": float(values.mean()),
        "sd": float(values.std(ddof=1)) if len(values) > 1 else 0.0,
        "percentiles": dict(zip(map(str, PERCENTILES), levels, strict=True)),
    }
    if not inputs or np.ptp(values) <= _NO_SPREAD * abs(values).max():
        return found
    if shares := variance_shares(np.column_stack(list(inputs.values()))[known], values):
        found["sensitivity"] = dict(zip(inputs, shares.total.tolist(), strict=True))
        found["explained"] = shares.explained
        if name in HEADLINE and shares.explained < _WELL_EXPLAINED:
            warn(
                f"the inputs' shares in {name} are rough: the fit behind them explains only "
                f"{shares.explained:.0%} of its variance"
            )
    return found


def _chance(broken: int, solved: int, samples: int) -> dict[str, Any]:
    """With Clopper and Pearson's 95 % interval, widened as if failed samples went either way."""
    from scipy.special import betaincinv

    most = broken + samples - solved
    low = betaincinv(broken, samples - broken + 1, 0.025) if broken else 0.0
    high = betaincinv(most + 1, samples - most, 0.975) if most < samples else 1.0
    return {"broken": broken, "probability": broken / solved, "interval": [float(low), float(high)]}


class Shares(NamedTuple):
    total: Floats  # by input: the share of the variance in which it takes part
    explained: float  # the share that the polynomial predicts in samples left out of its fit


def variance_shares(inputs: Floats, output: Floats) -> Shares | None:
    """Sobol indices from a polynomial fitted to the samples at hand; None if they are too few.

    The `inputs`, as (samples, inputs), must be independent.
    In polynomials that are orthonormal for each input, the variance is the sum of the squared
    coefficients, and an input's total index is the share of the terms that hold it.
    """
    inputs, output = inputs[:_MOST_FITTED], output[:_MOST_FITTED]
    count, dimensions = inputs.shape
    best = None
    for degree in range(1, 5):
        terms = _powers(dimensions, degree, min(count // _SAMPLES_A_TERM, 300))
        if terms is None:
            break
        bases = [_orthonormal(column, degree) for column in inputs.T]
        matrix = np.prod([basis[:, terms[:, i]] for i, basis in enumerate(bases)], axis=0)
        inverse = np.linalg.pinv(matrix)
        coefficients = inverse @ (output - output.mean())
        leverage = np.einsum("ij,ji->i", matrix, inverse)
        misses = (output - output.mean() - matrix @ coefficients) / np.maximum(1 - leverage, 1e-9)
        explained = max(0.0, 1 - float(np.mean(misses**2) / output.var()))
        if best is None or explained > best.explained:
            parts = coefficients[1:] ** 2
            best = Shares(parts @ (terms[1:] > 0) / parts.sum(), explained)
    return best


def _powers(dimensions: int, degree: int, most: int) -> np.ndarray | None:
    """Each term's power of each input, the constant first. None if there are over `most`."""
    terms = []
    for factors in combinations_with_replacement(range(dimensions + 1), degree):
        terms.append(np.bincount(factors, minlength=dimensions + 1)[1:])
        if len(terms) > most:
            return None
    return np.array(terms)


def _orthonormal(samples: Floats, degree: int) -> Floats:
    standard = (samples - samples.mean()) / samples.std()
    return np.linalg.qr(np.vander(standard, degree + 1, increasing=True))[0] * len(samples) ** 0.5
