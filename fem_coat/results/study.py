"""A study's rows and findings, and their folder.

Its JSON file holds one row on each line, so that neither writing nor reading needs all in memory.
"""

import json
import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError, suggest
from fem_coat.records.figures import figures
from fem_coat.records.findings import STUDY_FOLDER, Row, StudyRecord
from fem_coat.results.dataframes import dataframe, judgement
from fem_coat.results.history import text_cell
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.storage.manifest import check_format, fingerprint, parsing
from fem_coat.verdict import verdict_of
from fem_coat.views.text.one_line import study_line

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

KIND = STUDY_FOLDER
KINDS = ("sweep", "optimize", "uncertainty")
CASE = "case.yaml"

_OPENING, _CLOSING = ', "rows": [\n', "]}\n"
_LAST_COLUMNS = ("broken_limits", "reason", "warnings", "verdict")
_RUN_AGAIN = "restore the file, or run the study again into another folder"


class UnknownColumn(InputError, KeyError):
    """A `KeyError` too, which is what programs written for release 0.1 catch."""


@dataclass(frozen=True, eq=False, repr=False)
class Study(StudyRecord):
    """What a sweep, an optimisation or an uncertainty study found, in SI units.

    `sweep`, `optimize`, `uncertainty` and `load_result` make it. It can be pickled, with its rows.

    Attributes
    ----------
    kind : {"sweep", "optimize", "uncertainty"}
        Which study this is.
    summary : dict
        The findings, as in the study's JSON file apart from its rows. Read
        ``summary["warnings"]`` before you use the numbers.
    rows : sequence of dict
        One for each design or sample, with its ``parameters``, its ``status`` ("ok" or
        "failed"), and a run's ``summary`` or else the ``reason`` why it failed.
    case_yaml : str
        The resolved case, before it is varied.
    """

    input_files: Sequence[StrPath | None] = ()  # what the study read; `save` leaves these untouched

    def columns(self, *names: str) -> dict[str, Floats]:
        """Figures by row, as arrays.

        Parameters
        ----------
        *names : str
            Any of ``summary["columns"]``, such as "temperature.max_K"; by default all.

        Returns
        -------
        dict of ndarray
            In SI, with NaN where a row has no such figure.
        """
        known = self.summary["columns"]
        for name in names:
            if not isinstance(name, str) or name not in known:
                fix = suggest(str(name), known) if known else "read the `reason` of its rows"
                raise UnknownColumn(f"this study has no column {name!r}", fix=fix)
        table = {name: np.full(len(self.rows), np.nan) for name in names or known}
        for index, row in enumerate(self.rows):
            for name, value in figures(row["summary"]).items() if "summary" in row else ():
                if name in table:
                    table[name][index] = value
        return table

    def to_dataframe(self) -> "pandas.DataFrame":
        """The rows as a table, those that failed included. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            First a column for each varied input, in SI, under the name that the study was given;
            ``attrs["units"]`` holds their units. Then ``status``, ``limits`` ("pass", "fail", or
            empty if not judged), the figures of `columns` (NaN in a failed row),
            ``broken_limits``, ``reason``, ``warnings`` and ``verdict`` ("passes", "open" or
            "fails"). An input that has the name of one of these is called ``input.<name>``.
        """
        described, outputs = self.summary["inputs"], self._output_headers()
        inputs = {name: f"input.{name}" if name in outputs else name for name in described}
        table: dict[str, list[Any]] = {header: [] for header in [*inputs.values(), *outputs]}
        for row in self.rows:
            for column, cell in zip(table.values(), self._cells(row, np.nan), strict=True):
                column.append(cell)
        frame = dataframe(table)
        frame.attrs["units"] = {inputs[n]: each.get("unit", "") for n, each in described.items()}
        return frame

    def plot(self, file: StrPath | None = None, *, what: str | None = None) -> "Figure":
        """Draw one of the plots that the study's command saves, in °C, mm and MPa.

        Parameters
        ----------
        file : str or path, optional
            A .png, .svg or .pdf file in which to save the plot.
        what : str, optional
            By default the first that the study has. A sweep of one input has "window", if it has
            limits, and "lines"; of two, "modes", "lines" and "maps", as its size and its limits
            allow; and of more, "ranges_1", "ranges_2" and so on. An
            optimisation has "search". An uncertainty study has "spread" and "sensitivity".

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        InputError
            If every design failed, or the study has no such plot.
        """
        from fem_coat.views.plots.chosen import study_figure
        from fem_coat.views.plots.style import delivered

        return delivered(study_figure(self, what), file)

    def save(self, directory: StrPath) -> None:
        """Write the study's JSON and CSV files, and its case.

        Parameters
        ----------
        directory : str or path
            The folder, which is treated as by `Result.save`.
        """
        with SafeFolder(directory, KIND, self.input_files).replacing() as staging:
            (staging / CASE).write_bytes(self.case_yaml.encode())
            with (
                (staging / f"{self.kind}.json").open("w", encoding="utf-8", newline="") as whole,
                (staging / f"{self.kind}.csv").open("w", encoding="utf-8", newline="") as table,
            ):
                self._write(whole, table)

    def _write(self, whole: TextIO, table: TextIO) -> None:
        inputs = self.summary["inputs"]
        headers = [name + _suffix(entry.get("unit", "")) for name, entry in inputs.items()]
        table.write(",".join(map(text_cell, headers + self._output_headers())) + "\n")
        for row in _written_rows(whole, self.summary, self.rows):
            table.write(",".join(map(_cell, self._cells(row, ""))) + "\n")

    def _output_headers(self) -> list[str]:
        return ["status", "limits", *self.summary["columns"], *_LAST_COLUMNS]

    def _cells(self, row: Row, absent: Any) -> list[Any]:
        """A row's inputs, then its outputs. `absent` stands for a figure that it lacks."""
        summary = row.get("summary", {})
        found = (figures(summary) if summary else {}) | judgement(summary)
        found |= {"status": row["status"], "reason": row.get("reason", "")}
        found["verdict"] = verdict_of(summary)["state"] if summary else ""
        inputs = [row["parameters"][name] for name in self.summary["inputs"]]
        return inputs + [found.get(header, absent) for header in self._output_headers()]

    def __repr__(self) -> str:
        return f"<Study {self.summary['name']!r}: {study_line(self)}>"

    def _repr_html_(self) -> str:
        from fem_coat.views.report.pages import study_html

        return study_html(self)


def _suffix(unit: str) -> str:
    """A unit as the summary's keys end in it."""
    unit = unit.replace("^", "").replace("1/", "per_")
    return "_" + re.sub(r"\W+", "_", unit) if unit else ""


def _cell(value: Any) -> str:
    if type(value) in (float, int):
        return repr(value)
    text = value if isinstance(value, str) else json.dumps(value)
    return text and text_cell(" ".join(text.split()))


def is_study(directory: StrPath) -> bool:
    """A user's file of a study's name may stand beside a run's result."""
    is_run = Path(directory, "summary.json").exists()
    return not is_run and any(Path(directory, f"{kind}.json").is_file() for kind in KINDS)


def load_study(directory: StrPath) -> Study:
    """The study stored in `directory`. Its rows are read when asked for."""
    folder = Path(directory).absolute()
    fix = "name the folder that the study wrote, by default results/<case name>-<command>"
    if not folder.is_dir():
        raise InputError("there is no such folder", file=directory, fix=fix)
    with SafeFolder(directory, KIND).reading() as ours:
        names = [f"{kind}.json" for kind in KINDS]
        names = [n for n in names if n in ours] or [n for n in names if (folder / n).is_file()]
        if not names:
            raise InputError("this folder holds no finished study", file=directory, fix=fix)
        path = folder / names[0]
        with parsing(path, _RUN_AGAIN):
            summary, rows = _read_rows(path)
            check_format(summary["format"], path)
            if summary["study"] not in KINDS or summary["counts"]["rows"] != len(rows):
                raise ValueError("rows are missing")
            if path.name in ours and fingerprint(path) != ours[path.name]:
                raise ValueError("it is no longer the one that was saved")
            return Study(summary, rows, (folder / CASE).read_bytes().decode("utf-8-sig"))


class JsonRows(Sequence[Row]):
    """Rows that are kept as lines of JSON, and so are saved as they stand."""

    def __init__(self, lines: Sequence[str]) -> None:
        self.lines = lines

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, index: Any) -> Any:
        return json.loads(self.lines[index])


def _written_rows(file: TextIO, summary: dict[str, Any], rows: Sequence[Row]) -> Iterator[Row]:
    """Write the file, and give each row as it goes by, so that it is parsed only once."""
    if isinstance(rows, JsonRows):
        lines = ((line, json.loads(line)) for line in rows.lines)
    else:
        lines = ((json.dumps(row), row) for row in rows)
    file.write(json.dumps(summary, allow_nan=False)[:-1] + _OPENING)
    for left, (line, row) in zip(range(len(rows), 0, -1), lines, strict=True):
        file.write(line + (",\n" if left > 1 else "\n"))
        yield row
    file.write(_CLOSING)


def _read_rows(path: Path) -> tuple[dict[str, Any], Sequence[Row]]:
    """The summary, and the rows, which are read when they are asked for."""
    with path.open("rb") as file:
        first = file.readline()
        if first.endswith(_OPENING.encode()):
            starts = array("q", [len(first)])
            line = b""
            for line in file:
                starts.append(starts[-1] + len(line))
            if line == _CLOSING.encode():
                return json.loads(first[: -len(_OPENING)] + b"}"), _StoredRows(path, starts[:-2])
    summary = json.loads(path.read_bytes())  # another program has laid it out anew
    return summary, summary.pop("rows")


class _StoredRows(Sequence[Row]):
    def __init__(self, path: Path, starts: Sequence[int]) -> None:
        self._path, self._starts, self._stamp = path, starts, self._stamp_of(path)

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return list(self._at(self._starts[index]))
        return list(self._at([self._starts[index]]))[0]

    def __iter__(self) -> Iterator[Row]:
        return self._at(self._starts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the rows themselves, since the file does not go with it."""
        return list, (list(self),)

    def _at(self, starts: Sequence[int]) -> Iterator[Row]:
        if not self._path.is_file() or self._stamp_of(self._path) != self._stamp:
            problem = "this file has changed or moved since the study was loaded"
            raise InputError(problem, file=self._path, fix="load the study again")
        with self._path.open("rb") as file:
            for start in starts:
                file.seek(start)
                yield json.loads(file.readline().rstrip(b",\n"))

    @staticmethod
    def _stamp_of(path: Path) -> tuple[int, int]:
        status = path.stat()
        return status.st_size, status.st_mtime_ns
