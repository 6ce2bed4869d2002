"""A sweep: every combination of some inputs' values, or the library's finishes by merit."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from fem_coat.errors import InputError, warn
from fem_coat.library.entries import Entry, entries, entry, search, suggestion
from fem_coat.model import Case, load_case
from fem_coat.model.case import CaseSource
from fem_coat.model.sweep import FromLibrary, Range
from fem_coat.progress import Progress, silent
from fem_coat.records import Row
from fem_coat.records.figures import MAX, checks_of, figures
from fem_coat.results.study import Study
from fem_coat.storage.folder import StrPath
from fem_coat.studies.checks import check_size
from fem_coat.studies.design import Design
from fem_coat.studies.running import LazySequence, open_study
from fem_coat.studies.values import described, errors_at, in_si, range_values
from fem_coat.studies.window import WindowSearch
from fem_coat.verdict.limited import despite_doubts, slack
from fem_coat.verdict.state import STATES
from fem_coat.verdict.study import NOT_RUN, days_verdict, state_of, sweep_verdict

_DAY_KEYS = ("orbit", "date"), ("mission", "at")


def sweep(
    case: CaseSource,
    vary: Mapping[str, Any] | None = None,
    *,
    out: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Study:
    """Run every combination of some inputs' values.

    Parameters
    ----------
    case : Case, path or dict
        The case, its YAML file, or a dict of its keys.
    vary : dict, optional
        The values to try, by parameter or dotted path, in place of the case's own `sweep`. Each
        entry is a list, an array, or a range such as ``{"from": 1e-4, "to": 5e-4, "count": 9}``.
        A value is whatever its key takes: a number in SI (m, K, rad), text with a unit, a pint
        quantity, or an object such as a `Material` or a surface. The last input changes fastest.
        The grid may hold up to 1,000,000 designs.
    out : str or path, optional
        A folder for the results. Rows are kept there as they finish, and those of an earlier call
        are reused. Without it nothing is written, and the rows are held in memory.
    jobs : int, optional
        The number of processes, 1 or more. The default is one for each core.
    scheduler : str, optional
        The address of a dask scheduler, such as ``"tcp://127.0.0.1:8786"``. Its workers then run
        the designs, and `jobs` is not used.
    progress : callable, optional
        Called with the name of the current task and its finished share, from 0 to 1.

    Returns
    -------
    Study
        A row for each design, with its `parameters` and its `summary` in SI. A design that is
        invalid, or whose solve fails, has a `reason` in place of a summary.
        ``summary["verdict"]`` says whether any design passes. If the case has limits,
        ``summary["window"]`` holds the ranges that pass, which further designs are run to find.
        A sweep over finishes, such as ``{"faces.front.surface": {"library": "all"}}``, has the
        numbers of its rows from the best in ``summary["ranking"]``.

    Raises
    ------
    InputError
        If an argument or the case is wrong, no design tried is valid, or an input changes nothing.
    SolverError
        If the scheduler is lost, or every design fails and `out` holds an earlier study.

    Examples
    --------
    >>> study = sweep("cases/thickness_design.yaml", {"coat": [1e-4, 2e-4]})
    >>> study.rows[1]["parameters"]
    {'coat': 0.0002}
    """
    case = load_case(case)
    if vary is not None:
        if not isinstance(vary, Mapping):
            fix = "write it like {'panel.layers.coat.thickness': [1e-4, 2e-4]}"
            raise InputError(f"needs a dict, not {type(vary).__name__}", key="vary", fix=fix)
        case = case.with_overrides({"sweep": vary})
    axes = grid_axes(case)
    designs = LazySequence(math.prod(map(len, axes.values())), lambda index: _design(axes, index))
    with open_study("sweep", case, axes, out, jobs, scheduler, progress) as study:
        study.dispatcher.run(designs, len(designs), f"Running {len(designs):,} designs")
        inputs = {name: described(each) | {"values": in_si(each)} for name, each in axes.items()}
        between = WindowSearch(study, axes, inputs)
        survey = study.survey(designs, inputs, between.add)
        remarks = study.remarks(survey)
        window = between.search(designs, in_doubt=any(each.could_reverse for each in remarks))
        verdict = sweep_verdict(survey.census, remarks + between.remarks, window)
        if case.mission and any(case._is_set_by(path, axes) for path in _DAY_KEYS):
            verdict = days_verdict(survey.census, remarks + between.remarks, len(axes) == 1)
        found: dict[str, Any] = {"window": window} if window else {}
        if is_of_finishes(axes):
            rows = list(survey.rows)
            found["ranking"] = ranking(rows)
            survey.warnings = {}
            ran = [index for index, row in enumerate(rows) if row["status"] == "ok"]
            for index, texts in zip(ran, warnings_that_matter(rows), strict=True):
                survey.add_warnings(index, texts)
        return study.conclude(survey, verdict, found)


def grid_axes(case: Case) -> dict[str, Sequence[Any]]:
    """The values of each input in the case's `sweep`."""
    given: dict[str, Any] = dict(case.sweep)
    if not given:
        fix = "add 'sweep: {coat: [0.1 mm, 0.2 mm]}' to the case, or give --vary coat=0.1mm,0.2mm"
        raise case.error((), "there is nothing to sweep", fix)
    for name, each in case.sweep.items():
        if isinstance(each, FromLibrary):
            with errors_at(case, "sweep", name):
                given[name] = finishes(each.library)
    sizes = [each.count if isinstance(each, Range) else len(each) for each in given.values()]
    with errors_at(case, "sweep"):
        product = " × ".join(f"{size:,}" for size in sizes) + " = "
        check_size(math.prod(sizes), product if len(sizes) > 1 else "")
    axes: dict[str, Sequence[Any]] = {}
    for name, each in given.items():
        with errors_at(case, "sweep", name):
            axes[name] = range_values(each) if isinstance(each, Range) else each
    return axes


def _design(axes: dict[str, Sequence[Any]], index: int) -> Design:
    design = dict.fromkeys(axes)
    for name in reversed(axes):
        index, place = divmod(index, len(axes[name]))
        design[name] = axes[name][place]
    return design


def finishes(words: str) -> list[str]:
    """Those of the library, or of a search of it, whose name alone gives both α and ε."""
    every = entries("finish")
    found = every if words == "all" else search(words, every)
    if not found:
        raise InputError(f"no finish matches '{words}'", fix=suggestion(words, every))
    if lacking := [each.name for each in found if not _is_whole(each)]:
        text = f"these need a thickness, an α or an ε, and are left out: {', '.join(lacking)}"
        if len(lacking) == len(found):
            raise InputError(text, fix="list them with those values, as {finish: NAME, ...}")
        warn(text)
    return [each.name for each in found if _is_whole(each)]


def _is_whole(finish: Entry) -> bool:
    values = [finish.values.get(name) for name in ("absorptance", "emittance")]
    return all(each and not each.is_table for each in values)


def is_of_finishes(axes: Mapping[str, Sequence[Any]]) -> bool:
    first, *others = axes.values()
    return not others and all(isinstance(x, str) and entry(x, "finish") for x in first)


def ranking(rows: Sequence[Row]) -> list[int]:
    """Those that pass come first; of equals, those with the most room at their nearest limit."""

    def rank(index: int) -> tuple[int, float, float]:
        row = rows[index]
        state = (*STATES, NOT_RUN).index(state_of(row))
        if row["status"] != "ok":
            return state, 0.0, 0.0
        summary = row["summary"]
        slacks = (slack(despite_doubts(each, summary)) for each in checks_of(summary).values())
        return state, -min(slacks, default=0.0), figures(summary)[MAX]

    return sorted(range(len(rows)), key=rank)


def warnings_that_matter(rows: Sequence[Row]) -> list[list[str]]:
    """By row. A finish that fails keeps only those that all share; the CSV file has the rest."""
    ran = [row for row in rows if row["status"] == "ok"]
    texts = [row["summary"]["warnings"] for row in ran]
    if all(state_of(row) == "fails" for row in ran):
        return texts
    shared = [text for text in texts[0] if all(text in each for each in texts)]
    return [shared if state_of(x) == "fails" else own for x, own in zip(ran, texts, strict=True)]
