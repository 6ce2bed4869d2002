"""`fem-coat report`."""

import argparse
from pathlib import Path

from fem_coat.cli.progress_bar import waiting
from fem_coat.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "directory", type=Path, metavar="DIR", help="the folder that a run or a study wrote"
    )
    parser.add_argument(
        "--out", type=Path, metavar="FOLDER", help="where report.html goes (default: DIR)"
    )


def execute(arguments: argparse.Namespace) -> int:
    from fem_coat.results import load_result

    stored = load_result(arguments.directory)
    _check_destination(arguments.directory, arguments.out or arguments.directory)

    from fem_coat.views.report import write_report

    with waiting("Writing the report"):
        page = write_report(stored, arguments.directory, pictures=True, out=arguments.out)
    print(f"Saved {page}")
    return 0


def _check_destination(source: Path, out: Path) -> None:
    from fem_coat.results.correlation import is_correlation
    from fem_coat.results.study import is_study

    fix = "name a new folder with --out"
    if out.resolve() == source.resolve():
        parent = source.resolve().parent
        if parent.name == "scenarios" and parent.with_name("summary.json").exists():
            problem = "a report in one scenario's folder would outlast the next run, and mislead"
            raise InputError(problem, file=source, fix=f"report on {parent.parent}, or {fix}")
    elif (out / "summary.json").exists() or is_study(out) or is_correlation(out):
        raise InputError("this folder holds other results, and their report", file=out, fix=fix)
    elif out.suffix.lower() == ".html" and not out.is_dir():
        raise InputError("--out takes the folder in which report.html goes", file=out, fix=fix)
