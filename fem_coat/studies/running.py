"""What every study does before and after its designs are run."""

import errno
import math
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from fem_coat._version import __version__
from fem_coat.errors import InputError, SolverError, collect_warnings
from fem_coat.model import Case
from fem_coat.model.scenarios import STUDY_KEYS
from fem_coat.optics.ageing import NO_DATA
from fem_coat.progress import Progress
from fem_coat.readers.versions import Snapshot, reading_from
from fem_coat.records import Row
from fem_coat.records.figures import MASS, MAX, MIN, figures
from fem_coat.results.study import CASE, KIND, JsonRows, Study, load_study
from fem_coat.storage.disk import locked
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.storage.manifest import FORMAT, PRIVATE
from fem_coat.studies.averaging import held_length, with_length
from fem_coat.studies.checks import check_arguments, check_inputs
from fem_coat.studies.design import Baseline, Design, cases_of
from fem_coat.studies.dispatch import Dispatcher
from fem_coat.studies.store import ROWS_FILE, RowStore
from fem_coat.studies.values import in_si
from fem_coat.verdict.fixed_surfaces import fixed_surfaces
from fem_coat.verdict.study import Census, Remark
from fem_coat.verdict.window import window_state
from fem_coat.views.text.figures import design_text

_MOST_WARNINGS = 20
_MOST_NAMED = 3  # of a warning's rows; the CSV file has every row's warnings
_NO_AGEING = (
    "a finish has no data on ageing, so it is taken as new and cannot pass a hot limit; give yours "
    "as {finish: NAME, ageing: {rise: ..., time_constant: ...}}"
)
_FAILED_WRITES = ("SQLITE_FULL", "SQLITE_IOERR")

_afterwards: ContextVar[ExitStack | None] = ContextVar("afterwards", default=None)


class LazySequence(Sequence[Any]):
    """A sequence whose items are made when asked for."""

    def __init__(self, length: int, item: Callable[[int], Any]) -> None:
        self._indices, self._item = range(length), item

    def __len__(self) -> int:
        return len(self._indices)

    def __getitem__(self, index: Any) -> Any:
        return self._item(self._indices[index])


@dataclass
class Survey:
    """What one reading of a study's rows finds."""

    designs: Sequence[Design]
    rows: Sequence[Row]
    inputs: dict[str, Any]  # as the summary describes them
    counts: Counter[str] = field(default_factory=lambda: Counter(rows=0, ok=0, failed=0))
    census: Census = field(default_factory=Census)
    columns: dict[str, Any] = field(default_factory=dict)
    warnings: dict[str, list[int]] = field(default_factory=dict)  # the rows that give each
    extremes: dict[str, Any] = field(default_factory=dict)
    first_with: dict[str, dict[Any, int]] = field(default_factory=dict)  # input, value: row
    heat_is_limited: bool = False

    def add(self, index: int, row: Row) -> None:
        self.counts["rows"] += 1
        self.counts[row["status"]] += 1
        self.census.add(row)
        if row["status"] != "ok":
            return
        summary, found = row["summary"], figures(row["summary"])
        self.columns |= found
        if "limits" in summary:
            self.counts["passed"] += summary["limits"]["passed"]
            checks = summary["limits"]["checks"].values()
            self.heat_is_limited = self.heat_is_limited or any(map(_limits_heat, checks))
        self.add_warnings(index, summary["warnings"])
        for name, value in row["parameters"].items():
            key = repr(value) if self.inputs[name]["kind"] == "text" else value
            self.first_with.setdefault(name, {}).setdefault(key, index)
        place, extremes = {"row": index, "parameters": row["parameters"]}, self.extremes
        for name, column, sign in (("hottest", MAX, 1), ("coldest", MIN, -1)):
            if name not in extremes or sign * (found[column] - extremes[name]["temperature_K"]) > 0:
                extremes[name] = place | {"temperature_K": found[column]}
        lightest = extremes.get("lightest_passing", {}).get(MASS, math.inf)
        lighter = "limits" in summary and found.get(MASS, math.inf) < lightest
        if lighter and window_state(row) != "fails":
            extremes["lightest_passing"] = place | {MASS: found[MASS]}

    def add_warnings(self, index: int, texts: Sequence[str]) -> None:
        """Note those of one row."""
        for text in (_NO_AGEING if NO_DATA in each else each for each in texts):
            room = text in self.warnings or len(self.warnings) < _MOST_WARNINGS
            text = text if room else "further warnings, which the CSV file lists"
            rows = self.warnings.setdefault(text, [])
            rows += [index] * (index not in rows[-1:])

    def warning_texts(self) -> list[str]:
        """Each names its rows, unless every row that ran gives it."""
        return [
            text if len(rows) == self.counts["ok"] else f"in {self._named(rows)}: {text}"
            for text, rows in self.warnings.items()
        ]

    def _named(self, rows: list[int]) -> str:
        """Such as "2 of 9 rows (coat 0.1 mm; coat 0.2 mm)"."""
        designs = (in_si(self.designs[row]) for row in rows[:_MOST_NAMED])
        named = [design_text(self.inputs, design, brief=True) for design in designs]
        more = [f"and {len(rows) - _MOST_NAMED} more"] * (len(rows) > _MOST_NAMED)
        return f"{len(rows)} of {self.counts['rows']} rows ({'; '.join(named + more)})"

    def far_apart(self) -> list[Design]:
        """For each choice, a design that ran, and that design with each number at both its ends."""
        anchors: list[int] = []
        ends = []
        for name, rows in self.first_with.items():
            if self.inputs[name]["kind"] == "text":
                anchors += rows.values()
            else:
                anchors.append(next(iter(rows.values())))
                ends += [{name: self.designs[rows[end]][name]} for end in (min(rows), max(rows))]
        found = (self.designs[row] | end for row in sorted(set(anchors)) for end in [{}, *ends])
        return list({repr(design): design for design in found}.values())


def _limits_heat(check: dict[str, Any]) -> bool:
    return check["unit"] in ("K", "W") or check.get("figure", "").startswith("heaters.")


@dataclass
class RunningStudy:
    kind: str
    case: Case
    dispatcher: Dispatcher
    out: StrPath | None
    warnings: list[str]
    base: Baseline
    _store: RowStore
    _files: Snapshot

    def rows(self, designs: Sequence[Design]) -> Sequence[Row]:
        return JsonRows(LazySequence(len(designs), lambda index: self._store.row(designs[index])))

    def files_read(self) -> list[Any]:
        return list(dict.fromkeys([*self.case.source_files(), *self._files.paths()]))

    def cases_of(self, design: Design) -> dict[str, Case]:
        """By scenario; none if the design is invalid."""
        with collect_warnings(), suppress(InputError):
            return cases_of(self.base.case, design)
        return {}

    def survey(
        self,
        designs: Sequence[Design],
        inputs: dict[str, Any],
        *readers: Callable[[int, Row], None],
    ) -> Survey:
        """Of `designs`, which have all been run. Each row is parsed once, for `readers` too."""
        rows = self.rows(designs)
        survey = Survey(designs, list(rows) if self.out is None else rows, inputs)
        for index, row in enumerate(survey.rows):
            for read in (survey.add, *readers):
                read(index, row)
        survey.counts["reused"] = self.dispatcher.reused
        return survey

    def remarks(self, survey: Survey, scatter: float = 1.0) -> list[Remark]:
        """What every kind of study assumes. See `fixed_surfaces` for `scatter`."""
        designs = list(map(self.cases_of, survey.far_apart()))
        return fixed_surfaces(designs, survey.heat_is_limited, scatter)

    def conclude(self, survey: Survey, verdict: dict[str, Any], findings: dict[str, Any]) -> Study:
        """The finished study. It is saved if there is a folder."""
        self.dispatcher.close()
        summary: dict[str, Any] = {
            "format": FORMAT,
            "version": __version__,
            "study": self.kind,
            "name": self.case.name,
            "verdict": verdict,
            "inputs": survey.inputs,
            "counts": dict(survey.counts),
            "warnings": [*self.warnings, *verdict["doubts"], *survey.warning_texts()],
            "columns": list(survey.columns),
            **survey.extremes,
            **findings,
        }
        length = self.base.averaging_length
        if length and any(name.startswith("stress.") for name in survey.columns):
            summary["averaging_length_m"] = in_si(length)
        read = self.files_read()
        study = Study(summary, survey.rows, self.case._stored_yaml(), read)
        if self.out is None:
            return study
        if not survey.counts["ok"] and _holds_results(self.out):
            kept = f"every design failed, so the earlier study in {self.out} is kept"
            raise SolverError(f"{kept}. The first: {survey.rows[0]['reason']}")
        study.save(self.out)
        self._store.drop_outdated()
        return replace(load_study(self.out), input_files=read)


@contextmanager
def keeping_turn() -> Iterator[None]:
    """Keep other studies out of the folder of one that is run meanwhile, until this ends."""
    with ExitStack() as stack:
        stack.callback(_afterwards.reset, _afterwards.set(stack))
        yield


def checked_baseline(kind: str, case: Case, values: Mapping[str, Sequence[Any]]) -> Baseline:
    """What the designs share, once it is sure that inputs which take `values` make a study."""
    # Left in, a study's lists would be validated again for each design.
    base = case.with_overrides({key: None for key in STUDY_KEYS if getattr(case, key)})
    try:
        a_design = check_inputs(base, values)
    except InputError as error:
        raise _at_its_line(error, kind, case, values) from None
    length = held_length(base, values, a_design)
    if base.scenarios:  # each takes it in turn, since one may replace the whole `stress` section
        return Baseline(base, length)
    with collect_warnings():  # they have just been given; set here, it is validated only once
        return Baseline(with_length(base, length), length)


@contextmanager
def open_study(
    kind: str,
    case: Case,
    values: dict[str, Sequence[Any]],
    out: StrPath | None,
    jobs: int | None,
    scheduler: str | None,
    progress: Progress,
) -> Iterator[RunningStudy]:
    """Check a study whose inputs take `values` among others, and hold its folder while it runs."""
    check_arguments(out, jobs, scheduler, progress)
    with ExitStack() as stack:
        warnings = stack.enter_context(collect_warnings())
        files = Snapshot()
        stack.enter_context(reading_from(files))
        base = checked_baseline(kind, case, values)._replace(with_curves=kind == "correlate")
        with collect_warnings():
            case = with_length(case, base.averaging_length)
        path = None
        if out is not None:
            SafeFolder(out, KIND, case.source_files()).check([CASE, f"{kind}.json", f"{kind}.csv"])
            path = Path(out, PRIVATE, ROWS_FILE)
            path.parent.mkdir(parents=True, exist_ok=True)
            # The turn is a lock of its own, since the process that draws needs the folder's.
            (_afterwards.get() or stack).enter_context(locked(path.parent))
            stack.enter_context(locked(Path(out)))
        try:
            with (
                closing(RowStore(base._replace(case=case), path)) as rows,
                closing(Dispatcher(base, files, rows, jobs, scheduler, progress)) as dispatcher,
            ):
                yield RunningStudy(kind, case, dispatcher, out, warnings, base, rows, files)
        except sqlite3.Error as error:
            fix = "check the free space on its disk, or delete it to run every design again"
            # SQLite hides the system's reason, by which a full disk is told from bad input.
            no_room = getattr(error, "sqlite_errorname", "").startswith(_FAILED_WRITES)
            cause = OSError(errno.ENOSPC, str(error)) if no_room else error
            raise InputError(f"cannot keep the rows: {error}", file=path, fix=fix) from cause


def _at_its_line(error: InputError, kind: str, case: Case, names: Iterable[str]) -> InputError:
    for name in names:
        if error.line is None and (error.key or "").rstrip(")").endswith(name):
            return case.error((*STUDY_KEYS[kind], name), error.problem, error.fix)
    return error


def _holds_results(out: StrPath) -> bool:
    try:
        return bool(load_study(out).summary["counts"]["ok"])
    except InputError:
        return False
