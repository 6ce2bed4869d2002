"""Rows kept as they finish, so that a study can resume."""

import hashlib
import json
import os
import sqlite3
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from fem_coat.errors import InputError, collect_warnings, warn
from fem_coat.model.functions import has_functions
from fem_coat.readers.versions import version_of
from fem_coat.studies.design import Baseline, Design, Finished, cases_of

ROWS_FILE = "rows.sqlite"

_SETUP = """
PRAGMA locking_mode = EXCLUSIVE; -- then the log needs no shared memory, which network disks lack
PRAGMA journal_mode = WAL;
PRAGMA synchronous = NORMAL;
CREATE TABLE IF NOT EXISTS rows (key BLOB PRIMARY KEY, origin TEXT, files TEXT, row TEXT);
"""
_NO_BEARING_ON_ROWS = {"__pycache__", "cli", "lab", "views"}


class RowStore:
    """A row is found again only for the same program, case, design and input files."""

    def __init__(self, base: Baseline, path: Path | None) -> None:
        """With no `path`, nothing outlasts `close`."""
        case = base.case
        self._folder = case.path.absolute().parent if case.path else Path.cwd()
        self._origin = case.fingerprint()[:32] + (program_digest() if path else "")
        self._origin += (base.averaging_length or "") + " with curves" * base.with_curves
        self._with_functions = case if path and has_functions(case.written()) else None
        self._tables: dict[str, str] = {}
        try:
            self._database = _open(path)
        except sqlite3.OperationalError:
            raise
        except sqlite3.DatabaseError:
            assert path
            warn(f"{path} is damaged, so every design is run again")
            path.unlink()
            self._database = _open(path)

    def has(self, design: Design) -> bool:
        """Whether the design's row can be reused. A failed one is always tried again."""
        files = self._select("files", design)
        return files is not None and all(
            version_of(self._folder / name).digest == saved
            for name, saved in json.loads(files).items()
        )

    def row(self, design: Design) -> str:
        row = self._select("row", design)
        assert row is not None
        return row

    def add(self, finished: Iterable[tuple[Design, Finished]]) -> None:
        records = [
            (self._key(design), self._origin, self._listed(each.files), each.row)
            for design, each in finished
        ]
        with self._database:
            self._database.executemany("REPLACE INTO rows VALUES (?, ?, ?, ?)", records)

    def drop_outdated(self) -> None:
        with self._database:
            self._database.execute("DELETE FROM rows WHERE origin != ?", (self._origin,))

    def close(self) -> None:
        self._database.close()

    def _select(self, column: str, design: Design) -> str | None:
        query = f"SELECT {column} FROM rows WHERE key = ?"
        found = self._database.execute(query, (self._key(design),)).fetchone()
        return found[0] if found else None

    def _key(self, design: Design) -> bytes:
        said = repr((self._origin, design))
        return hashlib.sha256((said + self._sampled(said, design)).encode()).digest()[:20]

    def _sampled(self, said: str, design: Design) -> str:
        """A digest of the tables that the user's functions give over this design's own span.

        A function may call any other code, so only its values tell whether it has changed.
        """
        if self._with_functions is None:
            return ""
        if said not in self._tables:
            self._tables[said] = ""
            with suppress(InputError), collect_warnings():  # the design's row gives both
                cases = cases_of(self._with_functions, design).values()
                self._tables[said] = "".join(each.fingerprint() for each in cases)
        return self._tables[said]

    def _listed(self, files: dict[str, str] | None) -> str | None:
        if files is None:
            return None
        return json.dumps({self._name(path): content for path, content in files.items()})

    def _name(self, path: str) -> str:
        """From the case's folder where it can be, so that a copied project checks its own files."""
        with suppress(ValueError):
            return Path(path).relative_to(self._folder).as_posix()
        return path


def _open(path: Path | None) -> sqlite3.Connection:
    database = sqlite3.connect(path or "")
    try:
        database.executescript(_SETUP)
    except sqlite3.Error:
        database.close()
        raise
    return database


@cache
def program_digest() -> str:
    """A digest of the solvers and their data, alike on every system."""
    root, found = os.fspath(Path(__file__).parents[1]), hashlib.sha256()
    for folder, below, names in os.walk(root):
        below[:] = sorted(set(below) - _NO_BEARING_ON_ROWS)
        for name in sorted(names):
            if not name.startswith(".") and not name.endswith("~"):  # as editors leave
                with open(os.path.join(folder, name), "rb") as file:
                    found.update(name.encode() + b"\0" + file.read().replace(b"\r\n", b"\n"))
    return found.hexdigest()[:32]
