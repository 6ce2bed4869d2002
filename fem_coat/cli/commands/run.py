"""`fem-coat run`."""

import argparse
from pathlib import Path

from fem_coat.cli import options
from fem_coat.cli.output import print_json
from fem_coat.cli.progress_bar import progress_bar
from fem_coat.cli.startup import then_loading_solvers
from fem_coat.errors import warn


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_case(parser)
    options.add_output(parser, "results/<case name>")
    options.add_details(parser)


def execute(arguments: argparse.Namespace) -> int:
    with then_loading_solvers():
        case = options.case_from(arguments)
        scenarios = case.scenario_cases()

    from fem_coat.results import check_destination
    from fem_coat.simulation import run

    directory = arguments.out or Path("results", case.name)
    inputs = [path for each in (case, *scenarios.values()) for path in each.source_files()]
    also = [f"scenarios/{name}/*.*" for name in scenarios]
    also += ["scenarios/*/*.*"] if case.mission else []
    also += [] if arguments.no_report else ["report.html"]
    check_destination(directory, inputs, also)
    with progress_bar() as progress:
        result = run(case, progress=progress)
        for text in result.summary["warnings"]:
            warn(text)
        progress("Writing results", 0.0)
        result.save(directory)
        if not arguments.no_report:
            from fem_coat.views.report import write_report

            progress("Writing the report", 0.0)
            write_report(result, directory)

    if arguments.json:
        print_json(result.summary)
    else:
        from fem_coat.cli.summary import print_summary

        print_summary(result.summary, details=arguments.details)
        rest = "; --details prints the rest" * (not arguments.details)
        print(f"\nResults are in {directory}{rest}")
    return 0 if result.summary.get("limits", {}).get("passed", True) else 3
