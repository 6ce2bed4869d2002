"""What the results of both fits share, and the small YAML files that they write."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fem_coat.arrays import Floats
from fem_coat.errors import InputError
from fem_coat.storage.disk import as_path, save_file
from fem_coat.storage.folder import StrPath

_MARK = "# Written by fem-coat fit, which replaces this file unless it is edited. Checksum "
_LONGEST = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class FitResult:
    summary: dict[str, Any]  # what --json prints
    snippet: str | None  # YAML; None where no case should use the result
    method: str  # for the snippet's comment
    inputs: list[Path]
    curves: dict[str, Floats]  # the log as it was used, and the model's `predicted`

    @property
    def warnings(self) -> list[str]:
        """What is doubtful about the fit, as texts. Read them before you use its value."""
        return self.summary["warnings"]

    @property
    def usable(self) -> bool:
        """False if the result is impossible, or the data cannot determine it."""
        return self.snippet is not None

    def save(self, file: StrPath) -> None:
        """Write the fitted property as YAML that a case can include, as the command does.

        Parameters
        ----------
        file : str or path
            A new file, or an unedited one that a fit wrote.

        Raises
        ------
        InputError
            If the fit is not `usable`, or any other file is in the way.
        """
        path = as_path(file, "file")
        self._check_usable()
        check_not_an_input(path, self.inputs)
        notes = [self.method, *(f"Warning: {text}" for text in self.warnings)]
        write_snippet(path, notes, str(self.snippet))

    def _check_usable(self) -> None:
        if not self.usable:
            problem = "no case should use this fit: " + ". Also, ".join(self.warnings)
            raise InputError(problem, fix="mend the test; `summary` still holds the best fit")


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
