"""Reading a stored result."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from fem_coat.errors import InputError, warn
from fem_coat.records.fields import MESH, SERIES, Fields, frame_name, read_fields, read_frame
from fem_coat.records.profile import read_profile
from fem_coat.results.correlation import Correlation, is_correlation, load_correlation
from fem_coat.results.envelope import SCENARIOS, Envelope
from fem_coat.results.history import read_history
from fem_coat.results.result import CASE, HISTORY, KIND, PROFILE, SUMMARY, Result
from fem_coat.results.study import Study, is_study, load_study
from fem_coat.storage.disk import as_path
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.storage.manifest import check_format, check_name, fingerprint, parsing

_RUN_AGAIN = "restore the file, or run the case again into another folder"

T = TypeVar("T")


def load_result(directory: StrPath) -> Result | Envelope | Study | Correlation:
    """Open the folder of a run or of a study.

    Frames of fields and rows of studies are read only when they are asked for.

    Parameters
    ----------
    directory : str or path
        A folder that a command, or a result's `save`, wrote.

    Returns
    -------
    Result, Envelope, Study or Correlation
        For a run, a run with scenarios, a study and a correlation, in that order.

    Raises
    ------
    InputError
        If the folder is missing, damaged or of a later format.
    """
    directory = as_path(directory, "directory")
    if is_correlation(directory):
        return load_correlation(directory)
    if is_study(directory):
        return load_study(directory)
    return _load_envelope(directory) or _load_run(directory)


def _load_envelope(directory: StrPath) -> Envelope | None:
    """The stored run with scenarios, or None if `directory` holds something else."""
    path = Path(directory, SUMMARY)
    if not (path.is_file() and Path(directory, SCENARIOS).is_dir()):
        return None
    with SafeFolder(directory, KIND).reading():
        with parsing(path, _RUN_AGAIN):
            summary = _read_summary(path)
            names = list(summary.get(SCENARIOS, ()))
            for name in names:
                check_name(name)
        results = {name: _load_run(Path(directory, SCENARIOS, name)) for name in names}
    return Envelope(summary, results) if results else None


def _load_run(directory: StrPath) -> Result:
    path = Path(directory)
    fix = "name the folder that `fem-coat run` wrote, by default results/<case name>"
    if not path.is_dir():
        problem = "this is a file, not a folder" if path.exists() else "there is no such folder"
        raise InputError(problem, file=path, fix=fix)
    with SafeFolder(path, KIND).reading() as fingerprints:
        stored = _Stored(path.absolute(), fingerprints)
        if not stored.has(SUMMARY):
            raise InputError(
                f"this folder holds no result: it has no {SUMMARY}", file=path, fix=fix
            )
        return Result(
            summary=stored.read(SUMMARY, _read_summary),
            history=stored.read(HISTORY, read_history),
            case_yaml=stored.case_yaml(),
            fields=stored.fields() if stored.has(SERIES) else None,
            profile=stored.read(PROFILE, read_profile) if stored.has(PROFILE) else None,
        )


@dataclass(frozen=True)
class _Stored:
    """A result's files. A copy made without the manifest has no fingerprints, and still opens."""

    directory: Path
    fingerprints: dict[str, str]

    def has(self, name: str) -> bool:
        if SUMMARY in self.fingerprints:
            return name in self.fingerprints
        return (self.directory / name).exists()

    def read(self, name: str, reader: Callable[[Path], T]) -> T:
        content = self._parse(name, reader)
        if self._changed(name):
            problem = "this file is no longer the one that was saved with the result"
            raise InputError(problem, file=self.directory / name, fix=_RUN_AGAIN)
        return content

    def case_yaml(self) -> str:
        text = self._parse(CASE, lambda path: path.read_bytes().decode("utf-8-sig"))
        # Editing this copy is a natural way to start the next case, and spoils no number.
        if self._changed(CASE):
            warn(f"{self.directory / CASE} was edited after the run, and may not match the results")
        return text

    def fields(self) -> Fields:
        fields = self.read(
            MESH, lambda path: read_fields(path, lambda name: self.read(name, read_frame))
        )
        for index in range(len(fields.times)):
            self._require(frame_name(index))
        return fields

    def _changed(self, name: str) -> bool:
        saved = self.fingerprints.get(name)
        return saved is not None and saved != self._parse(name, fingerprint)

    def _require(self, name: str) -> Path:
        path = self.directory / name
        if not path.is_file():
            raise InputError("this file of the result is missing", file=path, fix=_RUN_AGAIN)
        return path

    def _parse(self, name: str, reader: Callable[[Path], T]) -> T:
        path = self._require(name)
        try:
            return reader(path)
        except (InputError, ImportError):
            raise
        except Exception as error:  # The zip, XML and CSV parsers share no narrower type.
            problem = f"this file is damaged, or was saved by another program ({error})"
            raise InputError(problem, file=path, fix=_RUN_AGAIN) from error


def _read_summary(path: Path) -> dict[str, Any]:
    summary = json.loads(path.read_bytes())
    if not isinstance(summary, dict) or "format" not in summary:
        raise ValueError("it states no format")
    check_format(summary["format"], path)
    return summary
