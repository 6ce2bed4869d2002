"""The results of a case's scenarios, stored together."""

import math
import shutil
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fem_coat.records import EnvelopeRecord
from fem_coat.records.figures import figures
from fem_coat.results.dataframes import dataframe, judgement
from fem_coat.results.result import KIND, SUMMARY, Result
from fem_coat.results.strict_json import json_bytes
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.storage.manifest import PRIVATE
from fem_coat.verdict import verdict_of
from fem_coat.views.text.one_line import run_line

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure

SCENARIOS = "scenarios"


@dataclass(frozen=True, eq=False, repr=False)
class Envelope(EnvelopeRecord):
    """What a run with scenarios found, in SI units.

    `run` and `load_result` make it. It can be pickled, with every scenario's fields.

    Attributes
    ----------
    summary : dict
        Each figure's worst over the scenarios, with a `Result`'s keys, and every scenario's own
        summary under ``"scenarios"``.
    scenarios : dict of Result
        Each scenario's result, by its name.
    """

    scenarios: dict[str, Result]

    def save(self, directory: StrPath) -> None:
        """Write ``summary.json``, and each result in ``scenarios/<name>``.

        Parameters
        ----------
        directory : str or path
            The folder, which is treated as by `Result.save`.
        """
        inputs = [path for result in self.scenarios.values() for path in result.input_files]
        with SafeFolder(directory, KIND, inputs).replacing() as staging:
            (staging / SUMMARY).write_bytes(json_bytes(self.summary))
            for name, result in self.scenarios.items():
                result.save(staging / SCENARIOS / name)
                shutil.rmtree(staging / SCENARIOS / name / PRIVATE)  # one manifest lists them all

    def to_dataframe(self) -> "pandas.DataFrame":
        """The scenarios side by side. It needs pandas.

        Returns
        -------
        pandas.DataFrame
            A row for each scenario. The columns are ``scenario``, the figures that a study
            tabulates (in SI, and NaN where a scenario has none), ``limits`` ("pass", "fail", or
            empty if none is stated), ``broken_limits``, ``warnings`` and ``verdict`` ("passes",
            "open" or "fails").
        """
        summaries = [result.summary for result in self.scenarios.values()]
        rows = [figures(summary) for summary in summaries]
        names = dict.fromkeys(name for row in rows for name in row)
        numbers = {name: [row.get(name, math.nan) for row in rows] for name in names}
        texts = {name: [judgement(each)[name] for each in summaries] for name in judgement({})}
        texts["verdict"] = [verdict_of(each)["state"] for each in summaries]
        return dataframe({"scenario": list(self.scenarios), **numbers, **texts})

    def plot(self, file: StrPath | None = None) -> "Figure":
        """Plot each scenario's hottest and coldest point (°C), and then what the limits judge.

        Each limited figure, heater and governing mode of failure has its own axes, as has warp.
        They are drawn over time, or side by side if every scenario is steady. The coldest scenario
        is blue, and the hottest red. A mission is instead plotted against its years.

        Parameters
        ----------
        file : str or path, optional
            A .png, .svg or .pdf file in which to save the plot.

        Returns
        -------
        matplotlib.figure.Figure
        """
        from fem_coat.views.plots.chosen import envelope_figure
        from fem_coat.views.plots.style import delivered

        return delivered(envelope_figure(self), file)

    def __repr__(self) -> str:
        name, scenarios = self.summary.get("name", ""), ", ".join(self.scenarios)
        return f"<Envelope {name!r} of {scenarios}: {run_line(self.summary)}>"

    def _repr_html_(self) -> str:
        from fem_coat.views.report.pages import run_html

        return run_html(self.summary)
