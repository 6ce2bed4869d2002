"""`fem-coat converge`."""

import argparse
from pathlib import Path

from fem_coat.cli import options
from fem_coat.cli.output import print_json, print_tables
from fem_coat.cli.progress_bar import progress_bar
from fem_coat.errors import warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_case(parser)
    options.add_output(parser, "results/<case name>-converge")


def execute(arguments: argparse.Namespace) -> int:
    from fem_coat.storage.folder import SafeFolder
    from fem_coat.studies.convergence import KIND, PLOT, SUMMARY, converge
    from fem_coat.views.text.study_tables import convergence_table

    case = options.case_from(arguments)
    directory = arguments.out or Path("results", f"{case.name}-converge")
    SafeFolder(directory, KIND, case.source_files()).check([SUMMARY, PLOT])
    with progress_bar() as progress:
        found = converge(case, progress=progress)
        found.save(directory, plot=not arguments.no_report)
    for text in found.summary["warnings"]:
        warn(text)
    if arguments.json:
        print_json(found.summary)
    else:
        print(f"{case.name}: mesh study")
        print_tables([convergence_table(found.summary)])
        print(f"\nResults are in {directory}")
    return 0
