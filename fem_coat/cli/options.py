"""Arguments that several commands take, and the right command for a file that the wrong one got."""

import argparse
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fem_coat.errors import InputError

if TYPE_CHECKING:
    from fem_coat.model import Case
    from fem_coat.results import Result

_KINDS = {
    "run": "a case",
    "surface": "a surface",
    "fit diffusivity": "a diffusivity test",
    "fit emittance": "an emittance test",
}
_DATA_ENDINGS = (".csv", ".tsv", ".lvm", ".xlsx", ".asc", ".sdf", ".x3p")
_DATA_FIXES = {
    "run": "give a YAML case; 'fem-coat new' writes one",
    "surface": "give a YAML file that names it, as in '{model: spectrum, file: NAME}' "
    "or '{model: rough, profile: NAME, base: ...}'",
}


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


@contextmanager
def expecting(command: str, file: str) -> Iterator[None]:
    """If the block refuses a `file` that is not of the kind `command` reads, say that instead."""
    try:
        yield
    except InputError:
        path, wanted = Path(file), _KINDS[command]
        if path.is_file() and path.suffix.lower() in _DATA_ENDINGS:
            fix = _DATA_FIXES.get(command, "give a YAML file that names it, as in 'log: NAME'")
            fix = fix.replace("NAME", path.name)
            raise InputError(f"this is data, not {wanted}", file=file, fix=fix) from None
        from fem_coat.model.mesh import STEP_ENDINGS

        if path.is_file() and path.suffix.lower() in STEP_ENDINGS:
            fix = f"'fem-coat check {shlex.quote(file)}' lists its faces, and begins its case"
            raise InputError(f"this is a CAD part, not {wanted}", file=file, fix=fix) from None
        right = _command_for(path)
        if right and right != command:
            problem = f"this is {_KINDS[right]}, not {wanted}"
            fix = f"use 'fem-coat {right} {shlex.quote(file)}'"
            raise InputError(problem, file=file, fix=fix) from None
        raise


def _command_for(path: Path) -> str | None:
    from fem_coat.model.surface.forms import MODELS
    from fem_coat.readers.yaml_file import read_yaml

    try:
        keys = read_yaml(path).data if path.is_file() else None  # a pipe cannot be read twice
    except InputError:
        return None
    if not isinstance(keys, dict):
        return None
    if keys.keys() & {"panel", "panels", "mesh", "faces"}:
        return "run"
    if "log" in keys:
        tests = {"layers": "fit diffusivity", "masses": "fit emittance"}
        found = [command for key, command in tests.items() if key in keys]
        return found[0] if len(found) == 1 else None
    is_model = keys.get("model") in MODELS
    return "surface" if is_model or keys.keys() & {"absorptance", "emittance", "finish"} else None
