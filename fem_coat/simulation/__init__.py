"""Running one case."""

from typing import Any

from fem_coat.model import Case, CaseSource, load_case
from fem_coat.progress import Progress, silent
from fem_coat.readers.versions import Snapshot, reading_from
from fem_coat.results import Result
from fem_coat.results.envelope import Envelope
from fem_coat.simulation.fields import fields, profile
from fem_coat.simulation.history import history
from fem_coat.simulation.marks import with_marks
from fem_coat.simulation.scenarios import envelope
from fem_coat.simulation.solve import Outcome, solve
from fem_coat.simulation.summary import summary

__all__ = ["run"]


def run(case: CaseSource, *, progress: Progress = silent) -> Result | Envelope:
    """Solve a case: its temperatures, then its stresses, then its limits.

    Parameters
    ----------
    case : Case, str, path or dict
        As for `load_case`.

    Returns
    -------
    Result or Envelope
        An envelope if the case has `scenarios` or a `mission`. Warnings are in
        ``summary["warnings"]``. Nothing is written until the result is saved.

    Raises
    ------
    InputError
        For bad input.
    SolverError
        For a solve that fails.
    """
    files = Snapshot()
    with reading_from(files):
        whole, outcomes = solve_all(load_case(case), progress)
        if "scenarios" not in whole:
            return _result(outcomes[""], whole, files)
        runs = whole["scenarios"]
        results = {name: _result(each, runs[name], files) for name, each in outcomes.items()}
    return Envelope(whole, results)


def solve_all(case: Case, progress: Progress) -> tuple[dict[str, Any], dict[str, Outcome]]:
    """A run's summary, and the solves that it is drawn from, by scenario."""
    cases = case._cases_to_run()
    if any(each.mission for each in cases.values()):
        from fem_coat.simulation.mission import fly

        return fly(cases, progress)
    outcomes = {name: solve(each, progress) for name, each in cases.items()}
    summaries = {name: summary(each) for name, each in outcomes.items()}
    return summaries.get("") or envelope(summaries), outcomes


def _result(outcome: Outcome, figures: dict[str, Any], files: Snapshot) -> Result:
    case = outcome.model.case
    return Result(
        figures,
        history(outcome),
        case._stored_yaml(),
        with_marks(fields(outcome), outcome.model),
        profile(outcome),
        list(dict.fromkeys([*case.source_files(), *files.paths()])),
    )
