"""Small YAML files of fitted properties, for a case to include."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

from fem_coat.errors import InputError
from fem_coat.storage.disk import save_file

_MARK = "# Written by fem-coat fit, which replaces this file unless it is edited. Checksum "
_LONGEST = 1_000_000


def check_not_an_input(path: Path, inputs: Iterable[Path]) -> None:
    if path.exists() and any(file.exists() and path.samefile(file) for file in inputs):
        raise InputError("is an input of this fit", file=path, fix="name another file to write")


def check_replaceable(path: Path) -> None:
    """Refuse whatever is at `path`, unless it is a snippet exactly as it was written."""
    if not os.path.lexists(path):
        return
    problem = "exists, and fem-coat did not write it" if not path.is_dir() else "is a folder"
    if path.is_file() and path.stat().st_size < _LONGEST:
        first, _, body = path.read_text("utf-8", "replace").partition("\n")
        if first == _header(body):
            return
        if first.startswith(_MARK):
            problem = "has been edited since fem-coat wrote it"
    raise InputError(problem, file=path, fix="name another file to write, or move this one")


def write_snippet(path: Path, notes: Iterable[str], yaml: str) -> None:
    """Write `yaml` below `notes` as comments: all of it, or else nothing."""
    check_replaceable(path)
    lines = ("".join(c if c.isprintable() else " " for c in note) for note in notes)
    body = "".join(f"# {line}\n" for line in lines) + yaml
    save_file(path, f"{_header(body)}\n{body}".encode())


def _header(body: str) -> str:
    return _MARK + hashlib.sha256(body.encode()).hexdigest()[:8]
