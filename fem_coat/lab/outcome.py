"""The results of both fits, and the small YAML files that they write."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fem_coat.arrays import Floats, Mask
from fem_coat.errors import InputError
from fem_coat.model.materials import Material
from fem_coat.model.surface import Surface
from fem_coat.results.dataframes import dataframe
from fem_coat.storage.disk import as_path, save_file
from fem_coat.storage.folder import StrPath
from fem_coat.views.text.fit_tables import (
    EMITTANCE_COLUMNS,
    UNUSABLE,
    diffusivity_facts,
    emittance_table,
)
from fem_coat.views.text.one_line import line

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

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
        _write_snippet(path, notes, str(self.snippet))

    def _check_usable(self) -> None:
        if not self.usable:
            problem = "no case should use this fit: " + ". Also, ".join(self.warnings)
            raise InputError(problem, fix="mend the test; `summary` still holds the best fit")


@dataclass(frozen=True, eq=False, repr=False)
class DiffusivityFit(FitResult):
    """What `fit_diffusivity` found, in SI units. It can be pickled.

    Attributes
    ----------
    summary : dict
        The figures that ``fem-coat fit diffusivity --json`` prints, those of `also_fit` included.
    curves : dict of ndarray
        The log as it was used: ``time`` (s), ``boundary`` and ``sensor`` (K), and the sensor's
        temperature as ``predicted`` by the fit (K).
    """

    _conductivity: float | None  # of the fitted layer, as it was given

    @property
    def diffusivity(self) -> float:
        """The best fit, in m²/s, for a `Material`. Raises `InputError` unless it is `usable`."""
        self._check_usable()
        return self.summary["diffusivity_m2_s"]

    @property
    def interval(self) -> tuple[float, float]:
        """The ends of the 95 % interval in m²/s, from the noise and the stated uncertainties."""
        low, high = self.summary["interval_m2_s"]
        return float(low), float(high)

    def material(self, **properties: Any) -> Material:
        """A material with the fitted diffusivity, and the conductivity that the fit was given.

        Parameters
        ----------
        **properties
            Further arguments of `Material`, such as ``density=5200`` (kg/m³).

        Returns
        -------
        Material

        Raises
        ------
        InputError
            If the fit is not `usable`.
        """
        fitted: dict[str, Any] = {"diffusivity": self.diffusivity}
        if self._conductivity is not None:
            fitted["conductivity"] = self._conductivity
        return Material(**fitted | properties)

    def to_dataframe(self) -> "pandas.DataFrame":
        """The log as it was used, beside the fit. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            With the columns ``time_s``, ``boundary_K``, ``sensor_K`` and ``predicted_K``.
        """
        curves = self.curves.items()
        return dataframe({name + ("_s" if name == "time" else "_K"): each for name, each in curves})

    def plot(self, file: StrPath | None = None) -> "Figure":
        """Plot both sensors and the fit (°C), above the residuals (K).

        Parameters
        ----------
        file : str or path, optional
            A .png, .svg or .pdf file in which to save the plot.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from fem_coat.views.plots.fit_plots import diffusivity_figure
        from fem_coat.views.plots.style import delivered

        return delivered(diffusivity_figure(self.summary, self.curves), file)

    def __repr__(self) -> str:
        low, high = self.interval
        parts = [f"{self.summary['diffusivity_m2_s']:.4g} m²/s", f"95 % in {low:.4g} to {high:.4g}"]
        return f"<DiffusivityFit: {line(parts if self.usable else [UNUSABLE], self.warnings)}>"

    def _repr_html_(self) -> str:
        from fem_coat.views.report.pages import fit_html

        facts = diffusivity_facts(self.summary)
        return fit_html(self.method, self.usable, facts, [], self.warnings)


@dataclass(frozen=True, eq=False, repr=False)
class EmittanceFit(FitResult):
    """What `fit_emittance` found, in SI units. It can be pickled.

    Attributes
    ----------
    summary : dict
        The figures that ``fem-coat fit emittance --json`` prints.
    curves : dict of ndarray
        The cool-down as it was used: ``time`` (s), the sample's ``temperature`` (K), and that
        temperature as ``predicted`` by the fit (K).
    """

    _determined: Mask  # for each of the summary's temperatures

    @property
    def emittance(self) -> dict[str, Floats]:
        """Total hemispherical emittance, as a table for a `Surface`.

        It holds arrays of ``temperature`` (K) and ``value`` (0 to 1), where the band is within
        ±25 %. Raises `InputError` unless the fit is `usable`.
        """
        self._check_usable()
        value = np.minimum(self._where_determined("emittance"), 1)
        return {"temperature": self._where_determined("temperature_K"), "value": value}

    @property
    def interval(self) -> tuple[Floats, Floats]:
        """The low and the high edge of the 95 % band, at the temperatures of `emittance`."""
        return self._where_determined("emittance_low"), self._where_determined("emittance_high")

    def surface(self, absorptance: Any = None) -> Surface:
        """A surface with the fitted emittance, for a `Face`.

        Parameters
        ----------
        absorptance : float, optional
            Solar absorptance, from 0 to 1, which this test does not measure. Sunlight needs it.

        Returns
        -------
        Surface

        Raises
        ------
        InputError
            If the fit is not `usable`.
        """
        table: Any = self.emittance
        return Surface(absorptance=absorptance, emittance=table)

    def to_dataframe(self) -> "pandas.DataFrame":
        """Emittance at every fitted temperature. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            With the columns ``temperature_K``, ``emittance``, its 95 % band in ``emittance_low``
            and ``emittance_high``, ``emittance_classical``, and ``determined``, which is true
            for the rows that `emittance` holds.
        """
        columns = {name: self.summary[name] for name in EMITTANCE_COLUMNS}
        return dataframe(columns | {"determined": self._determined})

    def plot(self, file: StrPath | None = None) -> "Figure":
        """Plot the emittance with its band, the cool-down (K) and the residuals (K).

        Parameters
        ----------
        file : str or path, optional
            A .png, .svg or .pdf file in which to save the plot.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from fem_coat.views.plots.fit_plots import emittance_figure
        from fem_coat.views.plots.style import delivered

        return delivered(emittance_figure(self.summary, self.curves), file)

    def _where_determined(self, name: str) -> Floats:
        return np.array(self.summary[name])[self._determined]

    def __repr__(self) -> str:
        found = UNUSABLE
        if self.usable:
            kelvin, value = self.emittance.values()
            found = " to ".join(f"{value[end]:.3f} at {kelvin[end]:.0f} K" for end in (0, -1))
        return f"<EmittanceFit: {line([found], self.warnings)}>"

    def _repr_html_(self) -> str:
        from fem_coat.views.report.pages import fit_html

        tables = [emittance_table(self.summary)]
        return fit_html(self.method, self.usable, {}, tables, self.warnings)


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


def _write_snippet(path: Path, notes: Iterable[str], yaml: str) -> None:
    """Write `yaml` below `notes` as comments: all of it, or else nothing."""
    check_replaceable(path)
    lines = ("".join(c if c.isprintable() else " " for c in note) for note in notes)
    body = "".join(f"# {line}\n" for line in lines) + yaml
    save_file(path, f"{_header(body)}\n{body}".encode())


def _header(body: str) -> str:
    return _MARK + hashlib.sha256(body.encode()).hexdigest()[:8]
