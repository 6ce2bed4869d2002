"""What the commands that run a study share."""

import argparse
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fem_coat.cli import options
from fem_coat.cli.output import print_paragraph, print_tables, print_verdict
from fem_coat.cli.progress_bar import progress_bar
from fem_coat.cli.startup import then_loading_solvers
from fem_coat.errors import warn

if TYPE_CHECKING:
    from fem_coat.cli.drawing import Draw
    from fem_coat.model import Case
    from fem_coat.results.study import Study

_PICTURES = {
    "sweep": ["window.png", "modes.png", "lines.png", "maps.png", "ranking.png", "ranges_*.png"],
    "optimize": ["search.png"],
    "uncertainty": ["spread.png", "sensitivity.png"],
}


def add_arguments(parser: argparse.ArgumentParser, command: str) -> None:
    options.add_case(parser)
    options.add_output(parser, f"results/<case name>-{command}")
    if command == "optimize":
        options.add_details(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--jobs", type=int, metavar="N", help="processes (default: one a core)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this dask scheduler")


def held_still(command: str, case: "Case", arguments: argparse.Namespace) -> "Case":
    """The case, with each input that --set names taken out of its study."""
    from fem_coat.model.scenarios import STUDY_KEYS

    varied: Any = case
    for step in STUDY_KEYS[command]:
        varied = getattr(varied, step, {})
    for name in options.overrides_from(arguments.set):
        if name in varied:
            warn(f"--set holds {name} still, so it is not varied")
            case = case.with_overrides({".".join([*STUDY_KEYS[command], name]): None})
    return case


def run_study(
    command: str,
    arguments: argparse.Namespace,
    adapted: Callable[[str, "Case", argparse.Namespace], "Case"] = held_still,
) -> "Study":
    """Load the case, have it `adapted` to the flags, and run, store, draw and print its study."""
    from fem_coat.cli.drawing import drawing
    from fem_coat.processes import ONE_THREAD, cores

    if "numpy" not in sys.modules:  # each design has one thread, and idle ones would spin
        os.environ.update(ONE_THREAD)
    spare_core = arguments.jobs != 1 and cores() > 1
    with drawing(report=not arguments.no_report, spare_core=spare_core) as draw:
        with then_loading_solvers():
            case = adapted(command, options.case_from(arguments), arguments)
        directory = arguments.out or Path("results", f"{case.name}-{command}")

        from fem_coat.studies.running import keeping_turn

        with keeping_turn():  # what is drawn and printed is read from the folder
            study = _run_and_draw(command, case, directory, arguments, draw)
            _print_outcome(study, directory, arguments)
    return study


def _print_outcome(study: "Study", directory: Path, arguments: argparse.Namespace) -> None:
    if arguments.json:
        with (directory / f"{study.kind}.json").open(encoding="utf-8") as stored:
            shutil.copyfileobj(stored, sys.stdout)
    else:
        _print(study, directory, getattr(arguments, "details", False))
    if not study.summary["counts"]["ok"]:
        print(f"error: every design failed. The first: {study.rows[0]['reason']}", file=sys.stderr)


def _run_and_draw(
    command: str, case: "Case", directory: Path, arguments: argparse.Namespace, draw: "Draw"
) -> "Study":
    from fem_coat import studies
    from fem_coat.results.study import KIND
    from fem_coat.storage.folder import SafeFolder

    inputs = case.source_files()
    names = _PICTURES[command] + ([] if arguments.no_report else ["report.html"])
    SafeFolder(directory, KIND, inputs).check(names)
    with progress_bar(from_first_call=True) as progress:
        try:
            where = {"jobs": arguments.jobs, "scheduler": arguments.scheduler}
            study = getattr(studies, command)(case, out=directory, progress=progress, **where)
        except KeyboardInterrupt:
            warn(f"the finished rows are kept in {directory}; the same command resumes")
            raise
        for text in study.summary["warnings"]:
            warn(text)
        progress("Drawing", 1.0)
        draw(directory, [Path(path) for path in study.input_files if path])
    return study


def _print(study: "Study", directory: Path, details: bool) -> None:
    from fem_coat.views.text.opening import nearest_table, verdict_line
    from fem_coat.views.text.study_findings import study_findings
    from fem_coat.views.text.study_tables import study_tables

    print_verdict(study.summary["verdict"]["state"], verdict_line(study.summary))
    print(f"\n{study.summary['name']}: {study.kind} over {', '.join(study.summary['inputs'])}")
    print_paragraph(study_findings(study))
    tables = study_tables(study)
    best = study.summary.get("optimum", {}).get("summary")
    if best and not details:
        tables = list(filter(None, [nearest_table(best)]))
    print_tables(tables[:1])
    if study.kind == "sweep" and tables and len(tables[0].rows) < len(study.rows):
        print(f"... and {len(study.rows) - len(tables[0].rows):,} more in sweep.csv")
    print_tables(tables[1:])
    print(f"\nResults are in {directory}")
