"""The list of the files that fem-coat wrote in a folder."""

import csv
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path

from fem_coat.errors import InputError

FORMAT = 1  # of everything that is stored
PRIVATE = ".fem-coat"  # the sub-folder for the manifest and for unfinished saves


@contextmanager
def parsing(path: Path, fix: str, what: str = "this file") -> Iterator[None]:
    """Whatever the block cannot make sense of in a stored file is told as damage to it."""
    try:
        yield
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, csv.Error) as error:
        raise InputError(f"{what} is damaged ({error})", file=path, fix=fix) from error


@dataclass(frozen=True)
class Manifest:
    """What a folder holds (`kind`), and each file's fingerprint by its relative name."""

    kind: str
    files: dict[str, str]

    def write(self, path: Path) -> None:
        path.write_text(json.dumps({"format": FORMAT, **asdict(self)}, indent=1), encoding="utf-8")

    @classmethod
    def read(cls, path: Path) -> "Manifest":
        fix = f"delete the {PRIVATE} folder to read the results, or write to another folder"
        with parsing(path, fix, "the list of stored files"):
            stored = json.loads(path.read_bytes())
            check_format(stored["format"], path)
            for name in stored["files"]:
                check_name(name)
            return cls(str(stored["kind"]), dict(stored["files"].items()))


def check_format(stored: object, path: Path) -> None:
    """Refuse a format that this version cannot know."""
    if type(stored) is not int or stored < 1:
        raise ValueError(f"{stored!r} is not a format number")
    if stored > FORMAT:
        raise InputError(
            f"this is format {stored}, and this version of fem-coat reads up to format {FORMAT}",
            file=path,
            fix="upgrade fem-coat",
        )


def check_name(name: str) -> None:
    """Refuse a name that could lead out of the folder, or into its private part, on any system."""
    parts = name.split("/")
    if (
        any(not part.strip(". ") for part in parts)
        or any(sign in name for sign in "\\:\0")
        or parts[0].lower() == PRIVATE
    ):
        raise ValueError(f"{name!r} is not a name inside the folder")


def fingerprint(path: Path) -> str:
    """Size and CRC-32: enough to notice an edit or damage, and as fast as reading."""
    size = checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            size += len(block)
            checksum = zlib.crc32(block, checksum)
    return f"{size}-{checksum:08x}"
