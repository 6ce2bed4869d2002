"""A deck of text, with the files that it includes."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from fem_coat.errors import InputError
from fem_coat.readers.text import MAX_BYTES, decode, read_bytes

MAX_INCLUDES = 100


class Passage(NamedTuple):
    """A stretch of one file, between the places where it includes others."""

    text: str
    file: Path
    first_line: int


class Place(NamedTuple):
    file: Path
    line: int

    def error(self, problem: str, fix: str | None = None) -> InputError:
        return InputError(problem, file=self.file, line=self.line, fix=fix)


def lines(passages: Sequence[Passage]) -> Iterator[tuple[str, Path, int]]:
    for text, file, first in passages:
        for number, line in enumerate(text.split("\n"), first):
            yield line, file, number


def reals(cells: list[str], count: int) -> list[float]:
    """`count` Fortran numbers: an exponent may follow a D, or only its own sign, as in 1.5-3."""
    cells = [*cells, *[""] * count][:count]
    spelt = (re.sub(r"(?<=[\d.])(?=[+-])", "E", each.upper().replace("D", "E")) for each in cells)
    values = [float(each or 0) for each in spelt]
    if not all(abs(value) < 1e100 for value in values):
        raise ValueError("a value is not a finite number")
    return values


def unzipped(data: bytes, path: Path, max_bytes: int) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(max_bytes + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip file is damaged", file=path, fix="copy it again") from None
    if len(data) > max_bytes:
        problem = f"the file unzips to more than the limit of {max_bytes / 1e6:g} MB"
        raise InputError(problem, file=path, fix="use a coarser mesh")
    return data


def with_includes(
    text: str, path: Path, statement: re.Pattern[str], holds_no_mesh: Callable[[str, str], bool]
) -> list[Passage]:
    """The text, with each included file after the statement whose group `file` names it.

    A file may be missing where the text before and after shows that it `holds_no_mesh`.
    """
    sizes = [len(text)]

    def expanded(text: str, file: Path, parents: tuple[str, ...]) -> Iterator[Passage]:
        if os.path.normpath(file) in parents:
            raise InputError("the file includes itself", file=file, fix="remove that statement")
        start, line = 0, 1
        for found in statement.finditer(text):
            yield Passage(text[start : found.end()], file, line)
            line += text.count("\n", start, found.end())
            start = found.end()
            name = re.sub(r"\s*\n\s*", "", found["file"]).strip().strip("\"'").replace("\\", "/")
            try:
                other, inner = _included(name, Place(file, line), path)
            except InputError:
                if not holds_no_mesh(text[: found.start()], text[start:]):
                    raise
                other, inner = path.parent / name, ""
            sizes.append(len(inner))
            if len(sizes) - 1 > MAX_INCLUDES or sum(sizes) > MAX_BYTES:
                limit = f"{MAX_INCLUDES} files or {MAX_BYTES / 1e6:g} MB"
                problem = f"the includes pass the limit of {limit}"
                raise InputError(problem, file=path, fix="export the mesh alone, as one file")
            try:
                yield from expanded(inner, other, (*parents, os.path.normpath(file)))
            except InputError:
                if not holds_no_mesh(text[: found.start()], text[start:]):
                    raise
        yield Passage(text[start:], file, line)

    return list(expanded(text, path, ()))


def _included(name: str, place: Place, deck: Path) -> tuple[Path, str]:
    """Solvers look from the deck's own folder; some writers mean the including file's."""
    errors = []
    for path in dict.fromkeys([deck.parent / name, place.file.parent / name]):
        try:
            data = read_bytes(path)
        except InputError as error:
            errors.append(error)
        else:
            return path, decode(unzipped(data, path, MAX_BYTES), path)
    raise place.error(f"cannot include '{name}': {errors[0].problem}", errors[0].fix)
