"""The result of one run, and saving it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fem_coat.records.fields import FRAMES, MESH, SERIES, write_fields
from fem_coat.records.findings import RESULT_FOLDER, RunRecord
from fem_coat.records.profile import write_profile
from fem_coat.results.dataframes import dataframe
from fem_coat.results.history import write_history
from fem_coat.results.strict_json import json_bytes
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.views.text.one_line import run_line

if TYPE_CHECKING:
    import pandas
    import pyvista
    from matplotlib.figure import Figure

KIND = RESULT_FOLDER
SUMMARY = "summary.json"
HISTORY = "history.csv"
CASE = "case.yaml"
PROFILE = "profile.npz"


@dataclass(frozen=True, eq=False, repr=False)
class Result(RunRecord):
    """What a run found, in SI units.

    `run` and `load_result` make it. It can be pickled, with all its fields.

    Attributes
    ----------
    summary : dict
        The headline figures, as in ``summary.json``. Each key ends in its unit. Read
        ``summary["warnings"]`` before you use the numbers.
    history : dict of ndarray
        Columns over time by their headers, as in ``history.csv``; ``time_s`` comes first.
    case_yaml : str
        The resolved case.
    fields : Fields or None
        Values on the mesh.
    profile : Profile or None
        Values through the thickness at the centre. Only a panel has them.
    """

    input_files: Sequence[StrPath | None] = ()  # what the run read; `save` leaves these untouched

    def save(self, directory: StrPath) -> None:
        """Write the result into a folder, in place of any earlier one there.

        Whatever interrupts the save, one of the two results stays whole.

        Parameters
        ----------
        directory : str or path
            The folder, which is made if need be. `load_result` opens it again.

        Raises
        ------
        InputError
            If a file that fem-coat did not write is in the way, or the folder cannot be written.
        """
        summary = json_bytes(self.summary)
        with SafeFolder(directory, KIND, self.input_files).replacing() as staging:
            (staging / SUMMARY).write_bytes(summary)
            (staging / CASE).write_bytes(self.case_yaml.encode())
            write_history(staging / HISTORY, self.history)
            if self.profile is not None:
                write_profile(staging / PROFILE, self.profile)
            if self.fields is not None:
                write_fields(staging, self.fields)

    def to_dataframe(self) -> "pandas.DataFrame":
        """The history as a table. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            A row for each reported time, and the columns of `history`, in SI. The times, in
            ``time_s``, are not evenly spaced, so a column's plain mean is not its mean over time.
        """
        return dataframe(self.history)

    def to_pyvista(self, time: float | str | None = None) -> "pyvista.UnstructuredGrid":
        """The mesh and its fields, in SI and at true scale, as ``fields.pvd`` holds them.

        Parameters
        ----------
        time : float, str or pint.Quantity, optional
            A time within the run, in s or with a unit, such as "20 min". The nearest frame is
            taken, and by default the last.

        Returns
        -------
        pyvista.UnstructuredGrid
            With the arrays of `Fields.frame`, and the frame's ``time_s`` in `field_data`.
        """
        from fem_coat.views.scene.grid import frame_grid

        return frame_grid(self, time)

    def plot(
        self,
        field: str | None = None,
        time: float | str | None = None,
        *,
        cut: str | None = None,
        deformed: bool = False,
        hide: Sequence[str] = (),
        back: bool = False,
        screenshot: StrPath | None = None,
        animate: StrPath | None = None,
    ) -> None:
        """Show a field on the body in the window of ``fem-coat view``, or save its pictures.

        Parameters
        ----------
        field : str, optional
            "temperature", "heat_flux", "displacement", "displacement_z", "von_mises",
            "max_principal", or a component such as "stress_xx". The default is the temperature,
            or von Mises stress for a case with no thermal analysis.
        time : float, str or pint.Quantity, optional
            A time within the run, in s or with a unit. By default, when the field is greatest.
        cut : {"x", "y"}, optional
            Cut through the middle, across this axis.
        deformed : bool
            Show the deformed shape, magnified. It needs stress in 3-D.
        hide : sequence of str
            Layers or regions to leave out.
        back : bool
            Look from the opposite side.
        screenshot, animate : str or path, optional
            Save a PNG of one frame, or a GIF of all, and open no window.

        See Also
        --------
        plot_history, plot_profile : Curves, drawn with matplotlib.
        """
        from fem_coat.views.scene.window import view

        view(
            self,
            screenshot,
            animate,
            field=field,
            time=time,
            cut=cut,
            deformed=deformed,
            hide=hide,
            back=back,
        )

    def plot_history(
        self, what: str | Sequence[str] = "temperature", file: StrPath | None = None
    ) -> "Figure":
        """Plot a periodic or transient run over time, with any eclipse shaded.

        Parameters
        ----------
        what : str or sequence of str
            One of the report's plots: "temperature", "limits" (each limited figure), "flux"
            (absorbed), "loads" (as stated), "heaters", "links", "cells", "stress", "fracture"
            (energy release rates), "modes" (your own failure modes) or "warp", with any limits,
            in °C, W, MPa and mm. Or else headers of `history`, which are drawn in SI.
        file : str or path, optional
            A .png, .svg or .pdf file in which to save the plot.

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        InputError
            If the run is steady, or does not hold `what`.
        """
        from fem_coat.views.plots.chosen import history_figure
        from fem_coat.views.plots.style import delivered

        return delivered(history_figure(self, what), file)

    def plot_profile(self, file: StrPath | None = None) -> "Figure":
        """Plot temperature (°C) and stress (MPa) through the thickness at a panel's centre.

        The curves are those of the hottest, the coldest and the steepest moment.

        Parameters
        ----------
        file : str or path, optional
            A .png, .svg or .pdf file in which to save the plot.

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        InputError
            If the body is a mesh from a file, which has no profile.
        """
        from fem_coat.views.plots.chosen import profile_figure
        from fem_coat.views.plots.style import delivered

        return delivered(profile_figure(self), file)

    def __repr__(self) -> str:
        return f"<Result {self.summary.get('name', '')!r}: {run_line(self.summary)}>"

    def _repr_html_(self) -> str:
        from fem_coat.views.report.pages import run_html

        return run_html(self.summary)


def check_destination(
    directory: StrPath, input_files: Iterable[StrPath | None] = (), also: Iterable[str] = ()
) -> None:
    """Raise, before a solve, the `InputError` that saving into `directory` would raise after it.

    `also` names further files that will be added, such as a report.
    """
    names = [CASE, SUMMARY, HISTORY, PROFILE, SERIES, MESH, FRAMES, *also]
    SafeFolder(directory, KIND, input_files).check(names)
