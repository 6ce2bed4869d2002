"""`fem-coat proof`."""

import argparse
from typing import Any

from fem_coat.cli import options
from fem_coat.cli.output import print_json, print_tables
from fem_coat.cli.progress_bar import progress_bar
from fem_coat.cli.startup import then_loading_solvers
from fem_coat.errors import warn
from fem_coat.views.text.table import TextTable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_case(parser)
    parser.add_argument(
        "--margin",
        type=float,
        help="how much harder than the design to load each mode, such as 0.25 (default: the "
        "case's limits.margin, or else 0)",
    )
    options.add_json(parser)


def execute(arguments: argparse.Namespace) -> int:
    with then_loading_solvers():
        case = options.case_from(arguments)

    from fem_coat.studies.proving import proof

    with progress_bar() as progress:
        found = proof(case, arguments.margin, progress=progress).summary
        for text in found["warnings"]:
            warn(text)
    if arguments.json:
        print_json(found)
    else:
        _print(found)
    return 0


def _print(found: dict[str, Any]) -> None:
    from fem_coat.document.export import yaml_text

    times = "once" if found["cycles"] == 1 else f"{found['cycles']:,} times"
    print(f"{found['name']}: take a free coupon {_span(found['min_K'], found['max_K'])}, {times}.")
    print(f"The design itself goes {_span(*found['design_K'])}.")
    print_tables(_tables(found))
    for text in found["overloads"]:
        print(f"Overload: {text}")
    print(f"\nIf it stays intact, the verdict will be this. {found['verdict']['line']}")
    print("\nAdd this to the case, and fill in what you find: intact, or {MODE: PLACE}.\n")
    print(yaml_text({"coupons": found["coupons"]}) + "    found:")


def _span(low: float, high: float) -> str:
    return f"from {low - 273.15:.1f} to {high - 273.15:.1f} °C"


def _tables(found: dict[str, Any]) -> list[TextTable | None]:
    from fem_coat.verdict.state import part_name

    def rows(key: str, last: Any) -> list[list[str]]:
        return [[each["label"], part_name(each["where"]), last(each)] for each in found[key]]

    covers = rows("covers", lambda each: f"{each['load_ratio']:.2f}")
    left = rows("does_not_cover", lambda each: each["reason"])
    trade = [
        [f"{x['cycles']:,} cycles", _span(x["min_K"], x["max_K"]), "; ".join(x["overloads"]) or "-"]
        for x in found["trade"]
    ]
    caution = [
        "These rest on the stated constants of life, and cover only the modes that have them."
    ]
    tables = [
        TextTable("", ["It covers", "where", "its load over the design's"], covers, 2),
        TextTable("", ["It does not cover", "where", "why"], left, 3),
        TextTable("", ["As much damage in", "range", "overloads"], trade, 3, footnotes=caution),
    ]
    return [each if each.rows else None for each in tables]
