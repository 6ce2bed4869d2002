"""Arguments that several commands take."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fem_coat.cli.file_kinds import expecting
from fem_coat.errors import InputError

if TYPE_CHECKING:
    from fem_coat.model import Case
    from fem_coat.results import Result


def add_case(parser: argparse.ArgumentParser, words: str = "the YAML case file") -> None:
    """CASE and --set, for `case_from`."""
    parser.add_argument("case", metavar="CASE", help=words)
    add_set(parser, "coat=0.2mm or panel.layers.substrate.thickness=3mm")


def add_set(parser: argparse.ArgumentParser, example: str) -> None:
    """--set, for `overrides_from`."""
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"change a parameter or a dotted path, as in {example}; null removes a key; "
        "may be repeated",
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON in SI, and nothing else")


def add_details(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--details", action="store_true", help="print every table in full")


def add_output(parser: argparse.ArgumentParser, default: str) -> None:
    """--out, --json and --no-report."""
    words = f"where results go (default: {default})"
    parser.add_argument("--out", type=Path, metavar="DIR", help=words)
    add_json(parser)
    parser.add_argument("--no-report", action="store_true", help="write no HTML report")


def case_from(arguments: argparse.Namespace) -> "Case":
    from fem_coat.model import load_case

    with expecting("run", arguments.case):
        return load_case(arguments.case, overrides_from(arguments.set))


def single_run(directory: Path, command: str) -> "Result":
    """The run that is stored there, for a `command` that takes neither scenarios nor a study."""
    from fem_coat.results import Result, load_result

    result = load_result(directory)
    if isinstance(result, Result):
        return result
    if folders := [directory / "scenarios" / name for name in getattr(result, "scenarios", ())]:
        fix = " or ".join(f"{command} {folder}" for folder in folders)
        raise InputError("this folder holds several scenarios", file=directory, fix=fix)
    fix = f"solve one design with `fem-coat run CASE --set ...`, and {command} that"
    raise InputError("this folder holds a study, with no fields", file=directory, fix=fix)


def overrides_from(settings: list[str]) -> dict[str, Any]:
    """The overrides that --set flags ask for. Values are YAML."""
    from fem_coat.document import Labelled
    from fem_coat.readers.yaml_file import parse_yaml

    overrides: dict[str, Any] = {}
    for setting in settings:
        flag = f"--set {setting}"
        name, _, text = (part.strip() for part in setting.partition("="))
        if not name or not text or text.startswith("#"):
            fix = "write it like --set coat=0.2mm, or NAME=null to remove a key"
            raise InputError("needs NAME=VALUE", key=flag, fix=fix)
        try:
            value = parse_yaml(text).data
        except InputError as error:
            raise InputError(error.problem, key=flag, fix=error.fix) from None
        overrides.pop(name, None)  # a repeated name takes effect in its last place
        overrides[name] = Labelled(value, flag)
    return overrides
