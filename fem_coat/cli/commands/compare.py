"""`fem-coat compare`."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from fem_coat.cli import options
from fem_coat.cli.output import print_json, print_tables, print_warnings
from fem_coat.cli.progress_bar import waiting
from fem_coat.errors import InputError

if TYPE_CHECKING:
    from fem_coat.records import RunRecord


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("first", type=Path, metavar="DIR", help="a folder that `run` wrote")
    parser.add_argument("others", type=Path, nargs="+", metavar="DIR", help="those to compare with")
    options.add_output(parser, "results/comparison")


def execute(arguments: argparse.Namespace) -> int:
    from fem_coat.results.strict_json import json_bytes
    from fem_coat.storage.folder import SafeFolder
    from fem_coat.views.report import REPORT
    from fem_coat.views.report.comparison import comparison_page, comparison_tables, differences
    from fem_coat.views.report.page import render

    runs = _runs([arguments.first, *arguments.others])
    found = differences(runs)
    directory = arguments.out or Path("results", "comparison")
    with waiting("Comparing"), SafeFolder(directory, "comparison").replacing() as staging:
        (staging / "compare.json").write_bytes(json_bytes(found))
        if not arguments.no_report:
            page = render(comparison_page(runs, found))
            (staging / REPORT).write_bytes(page.encode(errors="replace"))
    print_warnings(found["warnings"])
    if arguments.json:
        print_json(found)
    else:
        print_tables(comparison_tables(found))
        print(f"\nResults are in {directory}")
    return 0


def _runs(folders: list[Path]) -> dict[str, "RunRecord"]:
    """By the folder's name, or its path if names repeat. Each scenario counts as a run."""
    from fem_coat.records import EnvelopeRecord, RunRecord
    from fem_coat.results import load_result

    if len({folder.resolve() for folder in folders}) < len(folders):
        raise InputError("a folder is named twice", fix="name each once")
    short = len({folder.resolve().name for folder in folders}) == len(folders)
    runs: dict[str, RunRecord] = {}
    for folder in folders:
        stored, name = load_result(folder), folder.resolve().name if short else str(folder)
        if isinstance(stored, RunRecord):
            runs[name] = stored
        elif isinstance(stored, EnvelopeRecord):
            runs |= {f"{name}/{scenario}": run for scenario, run in stored.scenarios.items()}
        else:
            fix = "run the designs that you want with `fem-coat run`, and compare those"
            raise InputError("this folder holds a study, not a run", file=folder, fix=fix)
    return runs
