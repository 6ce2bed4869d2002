"""Names the right command for a file that was given to the wrong one."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fem_coat.errors import InputError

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
