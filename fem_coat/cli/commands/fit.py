"""`fem-coat fit diffusivity` and `fem-coat fit emittance`."""

import argparse
from pathlib import Path

from fem_coat.cli import options
from fem_coat.cli.output import print_facts, print_json, print_table
from fem_coat.cli.progress_bar import waiting
from fem_coat.errors import InputError, warn

_FITS = {
    "diffusivity": ("material", "fit a layer's diffusivity to a log of heating"),
    "emittance": ("surface", "fit emittance over temperature to a log of cooling in vacuum"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_subparsers(title="properties", dest="property", required=True)
    for name, (snippet, summary) in _FITS.items():
        fit = group.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        fit.add_argument("file", metavar="FILE", help="the YAML file that describes the test")
        options.add_set(fit, "log=run2.csv")
        fit.add_argument(
            "--out",
            type=Path,
            metavar="YAML",
            help=f"where the {snippet} snippet goes (default: results/<name>.{snippet}.yaml)",
        )
        fit.add_argument("--plot", type=Path, metavar="PNG", help="draw the fit and its residuals")
        options.add_json(fit)


def execute(arguments: argparse.Namespace) -> int:
    from fem_coat.lab import fit_diffusivity, fit_emittance
    from fem_coat.lab.outcome import check_not_an_input, check_replaceable

    name = arguments.property
    out = arguments.out or Path("results", f"{Path(arguments.file).stem}.{_FITS[name][0]}.yaml")
    if arguments.plot and arguments.plot.resolve() == out.resolve():
        raise InputError("is named by both --out and --plot", file=out, fix="name two files")
    fit = fit_diffusivity if name == "diffusivity" else fit_emittance
    overrides = options.overrides_from(arguments.set)
    with options.expecting(f"fit {name}", arguments.file), waiting("Fitting"):
        outcome = fit(arguments.file, overrides)
    summary = outcome.summary
    for path in filter(None, (out, arguments.plot)):
        check_not_an_input(path, outcome.inputs)
    check_replaceable(out)
    if arguments.plot:
        outcome.plot(arguments.plot)
    if outcome.usable:
        outcome.save(out)
    else:
        stale = f"; {out} is from an earlier fit" if out.exists() else ""
        summary["warnings"].append(f"no snippet was written{stale}")
    for text in summary["warnings"]:
        warn(text)

    if arguments.json:
        print_json(summary | {"snippet": out.as_posix() if outcome.usable else None})
        return 0

    from fem_coat.views.text.fit_tables import diffusivity_facts, emittance_table

    if name == "diffusivity":
        print_facts(diffusivity_facts(summary))
    else:
        table = emittance_table(summary)
        print_table(table.headers, table.rows, table.labels)
        print(f"\n{table.note}", *table.footnotes, sep="\n")
    if outcome.usable:
        print(f"\nUse it in a case's {_FITS[name][0]} with {{include: {out.as_posix()}}}")
    else:
        print(f"\nDo not use this {name}: the warnings say why. No snippet was written.")
    return 0
