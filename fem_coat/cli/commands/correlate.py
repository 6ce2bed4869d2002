"""`fem-coat correlate`."""

import argparse
from pathlib import Path

from fem_coat.cli import options, study
from fem_coat.cli.output import print_facts, print_json, print_tables
from fem_coat.cli.progress_bar import progress_bar
from fem_coat.errors import warn

_PLOT = "correlation.png"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    study.add_arguments(parser, "correlate")


def execute(arguments: argparse.Namespace) -> int:
    from fem_coat.results.study import KIND
    from fem_coat.storage.folder import SafeFolder
    from fem_coat.studies import correlate
    from fem_coat.studies.running import keeping_turn
    from fem_coat.views.text.fit_tables import agreement_table, correlation_facts, fitted_table

    case = study.held_still("correlate", options.case_from(arguments), arguments)
    directory = arguments.out or Path("results", f"{case.name}-correlate")
    folder = SafeFolder(directory, KIND, case.source_files())
    folder.check([] if arguments.no_report else [_PLOT, "report.html"])
    with keeping_turn():
        with progress_bar(from_first_call=True) as progress:
            where = {"jobs": arguments.jobs, "scheduler": arguments.scheduler}
            found = correlate(case, out=directory, progress=progress, **where)
        if not arguments.no_report:
            from fem_coat.views.report import write_report

            if found.curves:
                with folder.adding() as staging:
                    found.plot(staging / _PLOT)
            write_report(found, directory)
    summary = found.summary
    for text in summary["warnings"]:
        warn(text)
    if arguments.json:
        print_json(summary)
        return 0
    print(f"{summary['name']}: correlation")
    print_tables([fitted_table(summary), agreement_table(summary)])
    print()
    print_facts(correlation_facts(summary))
    print(f"\nResults are in {directory}; fitted.yaml holds the values")
    return 0
