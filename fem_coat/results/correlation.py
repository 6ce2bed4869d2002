"""What a correlation found, and its folder."""

import csv
import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fem_coat.errors import InputError
from fem_coat.records.curves import SensorCurve
from fem_coat.records.findings import STUDY_FOLDER, CorrelationRecord
from fem_coat.results.dataframes import dataframe
from fem_coat.results.strict_json import json_bytes
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.storage.manifest import check_format, fingerprint, parsing
from fem_coat.views.text.fit_tables import as_written

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

_SUMMARY, _CURVES, _BEFORE = "correlate.json", "correlate.csv", "correlate.before.csv"
_CASE, _FITTED, _SPREAD = "case.yaml", "fitted.yaml", "fitted.uncertainty.yaml"
FILES = (_SUMMARY, _CURVES, _BEFORE, _CASE, _FITTED, _SPREAD)
_HEADERS = ("sensor", "time_s", "measured_K", "model_K", "residual_K")


@dataclass(frozen=True, eq=False, repr=False)
class Correlation(CorrelationRecord):
    """The inputs with which a case best meets its measurements, in SI units.

    `correlate` and `load_result` make it. It can be pickled.

    Attributes
    ----------
    summary : dict
        As in ``correlate.json``: ``parameters``, each with its ``value`` and 95 % ``interval``,
        then ``rms_K`` and ``rms_before_K``. Read ``summary["warnings"]`` before you use them.
    curves : dict
        For each sensor, the arrays ``time`` (s), ``measured``, ``model`` and ``residual`` (K).
    case_yaml : str
        The resolved case, with the fitted values.
    before : dict
        As `curves`, for the case as it stood before the fit. Empty if that could not be run.
    """

    input_files: Sequence[StrPath | None] = ()  # what the fit read; `save` leaves these untouched

    @property
    def overrides(self) -> dict[str, Any]:
        """The fitted values with their units, as `Case.with_overrides` takes them."""
        return {n: as_written(p, p["value"]) for n, p in self.summary["parameters"].items()}

    def to_dataframe(self) -> "pandas.DataFrame":
        """The readings beside the fitted model. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            A row for each reading: ``sensor``, ``time_s``, ``measured_K``, ``model_K`` and
            ``residual_K``.
        """
        rows = _rows(self.curves)
        return dataframe({name: [row[i] for row in rows] for i, name in enumerate(_HEADERS)})

    def plot(self, file: StrPath | None = None) -> "Figure":
        """Draw the readings, the model before and after the fit, and the residual, in °C.

        Parameters
        ----------
        file : str or path, optional
            A .png, .svg or .pdf file in which to save the plot.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from fem_coat.views.plots.fit_plots import measured_plot
        from fem_coat.views.plots.style import delivered

        if (figure := measured_plot(self.curves, self.before)) is None:
            raise InputError("this fit has no temperatures to draw", fix="read its `summary`")
        return delivered(figure, file)

    def save(self, directory: StrPath) -> None:
        """Write the findings, the curves, the fitted case, and two files for a case to include.

        Parameters
        ----------
        directory : str or path
            The folder, which is treated as by `Result.save`.
        """
        from fem_coat.document.export import yaml_text

        with SafeFolder(directory, STUDY_FOLDER, self.input_files).replacing() as staging:
            (staging / _SUMMARY).write_bytes(json_bytes(self.summary))
            (staging / _CASE).write_bytes(self.case_yaml.encode())
            notes = "".join(f"# Warning: {' '.join(t.split())}\n" for t in self.summary["warnings"])
            for name, data in ((_FITTED, self.overrides), (_SPREAD, self._uncertainty())):
                (staging / name).write_bytes((notes + yaml_text(data)).encode())
            for name, curves in ((_CURVES, self.curves), (_BEFORE, self.before)):
                with (staging / name).open("w", encoding="utf-8", newline="") as table:
                    csv.writer(table, lineterminator="\n").writerows([_HEADERS, *_rows(curves)])

    def _uncertainty(self) -> dict[str, Any]:
        """Normal, and as wide as the interval; uniform where the data determine nothing."""
        from fem_coat.intervals import Z_95

        inputs = {}
        for name, each in self.summary["parameters"].items():
            low, high = each["interval"]
            ends = zip(("from", "to"), each["bounds"], strict=True)
            inputs[name] = {key: as_written(each, end) for key, end in ends}
            if each["sd"] is not None:
                sd = max(each["sd"], (high - low) / (2 * Z_95), 1e-9 * np.ptp(each["bounds"]))
                inputs[name]["mean"] = as_written(each, each["value"])
                inputs[name]["sd"] = as_written(each, sd + each["shown"]["zero"])
        pairs = self.summary["correlations"]
        return {"inputs": inputs} | ({"correlations": pairs} if pairs else {})

    def __repr__(self) -> str:
        rms = self.summary["rms_K"]
        fit = "" if rms is None else f", rms {rms:.3g} K"
        names, count = ", ".join(self.summary["parameters"]), len(self.summary["warnings"])
        return f"<Correlation {self.summary['name']!r}: {names}{fit}, {count} warning(s)>"

    def _repr_html_(self) -> str:
        from fem_coat.views.report.pages import correlation_html

        return correlation_html(self)


def _rows(curves: dict[str, SensorCurve]) -> list[tuple[Any, ...]]:
    return [
        (name, *row)
        for name, curve in curves.items()
        for row in np.column_stack([*curve, curve.residual]).tolist()
    ]


def _read_curves(path: Path, sensors: Sequence[str]) -> dict[str, SensorCurve]:
    rows: dict[str, list[list[str]]] = {name: [] for name in sensors}
    with path.open(encoding="utf-8", newline="") as table:
        for name, *cells in list(csv.reader(table))[1:]:
            rows[name].append(cells[:3])
    return {n: SensorCurve(*np.array(each, dtype=float).T) for n, each in rows.items() if each}


def is_correlation(directory: StrPath) -> bool:
    return Path(directory, _SUMMARY).is_file() and not Path(directory, "summary.json").exists()


def load_correlation(directory: StrPath) -> Correlation:
    folder = Path(directory)
    with SafeFolder(directory, STUDY_FOLDER).reading() as ours:
        fix = "restore its files, or correlate again into another folder"
        with parsing(folder, fix, "this folder"):
            for name in ours.keys() & {_SUMMARY, _CURVES, _BEFORE}:
                if fingerprint(folder / name) != ours[name]:
                    raise ValueError(f"{name} is no longer the one that was saved")
            summary = json.loads((folder / _SUMMARY).read_bytes())
            check_format(summary["format"], folder / _SUMMARY)
            curves = _read_curves(folder / _CURVES, summary["sensors"])
            before = _read_curves(folder / _BEFORE, summary["sensors"]) if _BEFORE in ours else {}
            case_yaml = (folder / _CASE).read_bytes().decode("utf-8-sig")
            return Correlation(summary, curves, case_yaml, before=before)
