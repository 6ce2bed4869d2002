"""A mesh study: one case on finer meshes and steps, with Richardson's extrapolation."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from fem_coat._version import __version__
from fem_coat.figures import declared
from fem_coat.model import Case, CaseSource, load_case
from fem_coat.model.thermal import LEAST_TOLERANCE
from fem_coat.preprocessing.refinement import divided
from fem_coat.progress import Progress, silent
from fem_coat.readers.versions import Snapshot, reading_from
from fem_coat.records.figures import HEADLINE, MASS, checks_of, figure_at
from fem_coat.results.strict_json import json_bytes
from fem_coat.simulation.accuracy import panel_meshes
from fem_coat.simulation.solve import solve
from fem_coat.simulation.summary import summary
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.storage.manifest import FORMAT
from fem_coat.units import si_unit
from fem_coat.verdict.limited import room

if TYPE_CHECKING:
    from matplotlib.figure import Figure

KIND, SUMMARY, PLOT = "convergence", "converge.json", "converge.png"

# How many times smaller than the run's own the cells are at each level.
_PARTS = {"1d": (1, 2, 4), "3d": (1, 2, 3), "step": (1, 1.5, 2.25)}
_LEAST_ORDER, _GREATEST_ORDER = 0.5, 4.0  # the second is that of quadratic cells at their nodes
_SAFETY = 1.25  # Roache's, for a grid convergence index from three meshes
# Changes below these are no trend: a share of the figure, and a share of `thermal.tolerance`.
_SETTLED, _OF_TOLERANCE = 2e-3, 0.5

_PLACES, _ENDS = ("probes", "nodes"), ("min", "max")
_PEAKS = {"layers": ("peak_von_mises_Pa",), "interfaces": ("peak_peel_Pa", "peak_shear_Pa")}


class Extrapolation(NamedTuple):
    """Where a figure is heading."""

    state: str  # "converges", "settled", "oscillates" or "diverges"
    value: float | None = None  # at cells of no size
    order: float | None = None
    error: float | None = None  # a bound on that of the finest mesh


def richardson(parts: Sequence[float], values: Sequence[float], noise: float) -> Extrapolation:
    """From a figure on three meshes, whose cells are smaller by these rising `parts`.

    It fits f = f₀ + C hᵖ. The error is Roache's grid convergence index (1994). A figure that moves
    by no more than `noise` has settled.
    """
    from scipy.optimize import brentq

    first, second = values[1] - values[0], values[2] - values[1]
    spread = max(values) - min(values)
    if spread <= noise or abs(second) <= min(noise, abs(first)) / 4:
        return Extrapolation("settled", values[2], None, spread if spread <= noise else noise)
    if first * second <= 0:
        shrinks = abs(second) < abs(first)
        return Extrapolation("oscillates", None, None, spread if shrinks else None)

    def excess(order: float) -> float:
        coarse, middle, fine = (each**-order for each in parts)
        return float((coarse - middle) / (middle - fine) - first / second)

    if excess(_LEAST_ORDER) > 0:
        return Extrapolation("diverges")
    order = _GREATEST_ORDER
    if excess(order) > 0:
        order = brentq(excess, _LEAST_ORDER, _GREATEST_ORDER)
    rest = second / ((parts[2] / parts[1]) ** order - 1)
    return Extrapolation("converges", values[2] + rest, order, _SAFETY * abs(rest))


@dataclass(frozen=True)
class Convergence:
    """What `converge` found. `summary` is the content of converge.json."""

    summary: dict[str, Any]

    def plot(self, file: StrPath | None = None) -> "Figure":
        """Each figure against the size of the cells; saved too if a `file` is given."""
        from fem_coat.views.plots.convergence_plot import convergence_figure
        from fem_coat.views.plots.style import delivered

        return delivered(convergence_figure(self.summary), file)

    def save(self, directory: StrPath, *, plot: bool = True) -> Path:
        """Write converge.json, and converge.png unless `plot` is false."""
        folder = SafeFolder(directory, KIND)
        with folder.replacing() as staging:
            (staging / SUMMARY).write_bytes(json_bytes(self.summary))
            if plot:
                self.plot(staging / PLOT)
        return folder.path


def converge(case: CaseSource, *, progress: Progress = silent) -> Convergence:
    """Solve a case on its own mesh and two finer ones, and extrapolate its figures.

    The figures are the headline ones, the layers' and bonds' peaks, and those that have limits.
    Time steps shrink with the cells. Each scenario is studied on its own.

    Parameters
    ----------
    case : Case, str, path or dict
        As for `load_case`.

    Returns
    -------
    Convergence
        It has a `summary`, `plot(file)` and `save(directory)`.

    Raises
    ------
    InputError
        For bad input, for a mesh file, which cannot be refined, and for a mission.
    SolverError
        For a solve that fails.
    """
    with reading_from(Snapshot()):
        case = load_case(case)
        _check(case)
        runs = {name: list(_levels(each, progress)) for name, each in case._cases_to_run().items()}
    figures = {
        f"scenarios.{name}." * bool(name) + path: found
        for name, levels in runs.items()
        for path, found in _figures(levels)
    }
    finest = [text for levels in runs.values() for text in levels[-1].summary["warnings"]]
    warnings = [*dict.fromkeys(finest), *_unconverged(figures)]
    return Convergence(
        {
            "format": FORMAT,
            "version": __version__,
            "name": case.name,
            "converged": all(each["value"] is not None for each in figures.values()),
            "warnings": warnings,
            "levels": [
                {"parts": each[0].parts, "cells": max(x.cells for x in each)}
                | {"tolerance_K": each[0].tolerance}
                for each in zip(*runs.values(), strict=True)
            ],
            "figures": figures,
        }
    )


def _check(case: Case) -> None:
    if case.mesh.file and not case.mesh.is_step:
        fix = "make finer files in your mesher, run each, and use `fem-coat compare`"
        raise case.error(("mesh", "file"), "a mesh file is solved as it is", fix)
    if case.mission:
        fix = "study one day of it: remove 'mission', and give the orbit a date"
        raise case.error(("mission",), "a mesh study takes one orbit", fix)


class _Level(NamedTuple):
    parts: float
    cells: int
    tolerance: float | None  # K; None without time steps
    summary: dict[str, Any]


def _levels(case: Case, progress: Progress) -> Iterator[_Level]:
    """The first is what `run` gives. The others divide its cells, however it was refined."""
    timed = case.thermal if case.thermal and case.thermal.analysis != "steady" else None
    every, first = _PARTS["step" if case.mesh.is_step else case.model], None
    for index, parts in enumerate(every):
        report = partial(_on_mesh, progress, f"Mesh {index + 1} of {len(every)}")
        report("Meshing", 0.0)
        tolerance = max(timed.tolerance / parts**3, LEAST_TOLERANCE) if timed else None
        changes = {"thermal.tolerance": f"{tolerance!r} K"} if timed else {}
        if first is None:
            outcome = first = solve(case, report)
        else:
            grids = {name: divided(x, int(parts)) for name, x, _ in panel_meshes(first.model)}
            outcome = solve(_remeshed(load_case(case, changes), parts), report, grids=grids)
        yield _Level(parts, len(outcome.model.mesh.cells), tolerance, summary(outcome))


def _on_mesh(progress: Progress, mesh: str, task: str, share: float) -> None:
    progress(f"{mesh}: {task}", share)


def _remeshed(case: Case, parts: float) -> Case:
    """A STEP part with every size divided. A smaller `size` would leave its curves as they are."""
    if case.mesh.is_step:
        case, mesh = copy(case), copy(case.mesh)
        mesh._fill(refine=mesh.refine * parts)  # which a case could give only as a whole number
        case._fill(mesh=mesh)
    return case


def _figures(levels: list[_Level]) -> Iterator[tuple[str, dict[str, Any]]]:
    run = levels[0].summary
    checks = list(checks_of(run).values())
    paths = [*HEADLINE, *(check["figure"] for check in checks)]
    paths += [f"{x}.{name}.{end}_K" for x in _PLACES for name in run.get(x, ()) for end in _ENDS]
    for section, keys in _PEAKS.items():
        names = run.get("stress", {}).get(section, ())
        paths += [f"stress.{section}.{name}.{key}" for name in names for key in keys]
    for path in dict.fromkeys(paths):
        values = [_value(each.summary, path) for each in levels]
        if path == MASS or all(each is None for each in values):
            continue
        found = Extrapolation("diverges")  # one that comes and goes has no trend
        if len(known := [each for each in values if each is not None]) == len(levels):
            noise = _noise(path, known[-1], levels[0])
            found = richardson([each.parts for each in levels], known, noise)
        entry = {"unit": si_unit(declared(path).kind), "values": values, **found._asdict()}
        entry["run_error"] = None
        if found.error is not None:
            best = known[-1] if found.value is None else found.value
            entry["run_error"] = max(abs(known[0] - best), found.error)
        entry["limits"] = [_held(x, entry) for x in checks if x["figure"] == path]
        yield path, entry


def _value(run: dict[str, Any], path: str) -> float | None:
    try:
        return figure_at(run, path)
    except LookupError:
        return None


def _noise(path: str, value: float, level: _Level) -> float:
    figure, body = declared(path), level.summary["temperature"]
    if figure.kind.startswith("temperature"):
        return max(
            _OF_TOLERANCE * (level.tolerance or 0.0), 1e-4 * (body["max_K"] - body["min_K"]), 1e-6
        )
    if figure.kind == "stress":  # one that is slight beside the others is mostly round-off
        layers = level.summary["stress"]["layers"].values()
        value = max(abs(value), 0.01 * max(each["peak_von_mises_Pa"] for each in layers), 1e3)
    return _SETTLED * max(abs(value + figure.is_margin), 1e-9)


def _held(check: dict[str, Any], entry: dict[str, Any]) -> dict[str, Any]:
    """Whether a limit is kept, or broken, by more than the error of the finest mesh."""
    state = "open"
    if entry["error"] is not None:
        left = room(check | {"value": entry["values"][-1]})
        state = "passes" if left >= entry["error"] else "fails" if -left > entry["error"] else state
    return {"bound": check["bound"], "limit": check["limit"], "state": state}


def _unconverged(figures: dict[str, dict[str, Any]]) -> Iterator[str]:
    for path, each in figures.items():
        if each["state"] == "diverges":
            yield (
                f"{path} does not converge: it moves as much on each finer mesh, as beside a "
                "sharp corner or a point load, or the first mesh is far too coarse"
            )
        elif each["state"] == "oscillates":
            yield f"{path} does not converge steadily: it rises and falls from mesh to mesh"
