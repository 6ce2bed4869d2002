"""`fem-coat surface`."""

import argparse
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fem_coat.cli.options import add_json, add_set, expecting, overrides_from
from fem_coat.cli.output import print_facts, print_json, print_table
from fem_coat.cli.progress_bar import waiting
from fem_coat.errors import InputError, collect_warnings, warn

if TYPE_CHECKING:
    from fem_coat.arrays import Floats
    from fem_coat.model.surface import Life, SurfaceModel
    from fem_coat.surfaces.properties import SurfaceProperties

# A key's ending, the unit shown to people, and how many of those make the SI unit.
_UNITS = {"_m": ("µm", 1e6), "_K": ("K", 1), "_rad": ("°", math.degrees(1)), "_Gy": ("Gy", 1)}
_SYMBOLS = {"ra": "Ra", "rq": "Rq"}
_TASK = "Optics"
_LONGEST_LIST, _LONGEST_TABLE = 8, 30  # longer ones are left to --json and --plot
_THICKNESSES = re.compile(r"(.+?)\.\.([^:]+)(?::\s*(\d+))?\s*")

MOST_THICKNESSES = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a YAML file with one surface, or a finish")
    add_set(parser, "temperature=200K")
    add_json(parser)
    parser.add_argument(
        "--plot", type=Path, metavar="PNG", help="draw the spectra or profiles: .png, .svg or .pdf"
    )
    parser.add_argument(
        "--thickness",
        metavar="FROM..TO",
        help="tabulate and draw α and ε over a range, as in 1um..100um, or 1um..100um:40 for 40 "
        "values; of several films, the outermost varies",
    )


def execute(arguments: argparse.Namespace) -> int:
    from fem_coat.optics.standalone import evaluate_file

    with collect_warnings() as warnings, expecting("surface", arguments.file), waiting(_TASK):
        overrides = overrides_from(arguments.set)
        surface, life, found = evaluate_file(arguments.file, overrides)
        if found.absorptance is None:
            warn(f"a face would need the absorptance too; {surface.absorptance_fix}")
        if found.emittance is None:
            warn(f"a face would need the emittance too; {surface.emittance_fix}")
    for text in warnings:
        warn(text)
    with waiting(_TASK):
        found = _with_thicknesses(found, surface, life, arguments)
    if arguments.plot:
        from fem_coat.views.plots.style import save_figure
        from fem_coat.views.plots.surface_plots import plot_surface

        title = f"{Path(arguments.file).name}: α {_shown(found.absorptance)}, "
        save_figure(plot_surface(found, title + f"ε {_shown(found.emittance)}"), arguments.plot)
    if arguments.json:
        print_json({**_document(found), "warnings": warnings})
    else:
        _print_surface(found)
    return 0


def _with_thicknesses(
    found: "SurfaceProperties", surface: "SurfaceModel", life: "Life", arguments: argparse.Namespace
) -> "SurfaceProperties":
    """With the table that --thickness asks for, and the curves that --plot draws."""
    from fem_coat.optics.standalone import against_thickness, thickness_plot, usual_thicknesses

    asked = arguments.thickness is not None
    thicknesses = _thicknesses(arguments.thickness) if asked else usual_thicknesses(surface)
    if thicknesses is None or not (asked or arguments.plot):
        return found
    columns = against_thickness(surface, life, thicknesses)
    figures = {**found.figures, "against_thickness": columns} if asked else found.figures
    return replace(found, figures=figures, plots=(thickness_plot(surface, columns), *found.plots))


def _thicknesses(text: str) -> "Floats":
    """Evenly spaced on a logarithmic scale."""
    import numpy as np

    from fem_coat.units import to_si

    try:
        if not (span := _THICKNESSES.fullmatch(text)):
            raise InputError("needs a range")
        low, high, count = to_si(span[1], "length"), to_si(span[2], "length"), int(span[3] or 21)
        if not (0 < low < high <= 0.1 and 2 <= count <= MOST_THICKNESSES):
            rising = "that rise from above 0 to at most 100 mm"
            raise InputError(f"needs 2 to {MOST_THICKNESSES} thicknesses {rising}")
    except InputError as error:
        fix = "write it like --thickness 1um..100um:21"
        raise InputError(error.problem, key=f"--thickness {text}", fix=fix) from None
    return np.geomspace(low, high, count)


def _document(found: "SurfaceProperties") -> dict[str, Any]:
    from fem_coat.surfaces.curves import diffuse_absorptance, infrared_specularity

    document: dict[str, Any] = {
        "absorptance": found.absorptance,
        "emittance": found.emittance,
        "diffuse_absorptance": diffuse_absorptance(found),
        "temperature_K": found.temperature,
    }
    if found.specularity or found.infrared_specularity:
        document["specularity"] = found.specularity
        document["infrared_specularity"] = infrared_specularity(found)
    tables = (
        ("absorptance_by_angle", "angle_rad", found.absorptance_by_angle),
        ("emittance_by_temperature", "temperature_K", found.emittance_by_temperature),
    )
    for name, axis, curve in tables:
        if curve:
            document[name] = {axis: curve.x.tolist(), "value": curve.y.tolist()}
    return {**document, **found.figures}


def _shown(value: float | None) -> str:
    """An α or ε."""
    return "unknown" if value is None else f"{value:.4f}"


def _print_surface(found: "SurfaceProperties") -> None:
    print_facts({**_headline(found), **dict(_facts(found.figures))})
    for name, columns in found.figures.items():
        longest = math.inf if name == "against_thickness" else _LONGEST_TABLE
        if _is_table(columns) and len(next(iter(columns.values()))) <= longest:
            print(f"\n{_meaning(name)[0]}")
            labels, units, factors = zip(*map(_meaning, columns), strict=True)
            headers = [", ".join(filter(None, pair)) for pair in zip(labels, units, strict=True)]
            rows = [list(map(_text, row, factors)) for row in zip(*columns.values(), strict=True)]
            print_table(headers, rows, labels=0)


def _headline(found: "SurfaceProperties") -> dict[str, str]:
    from fem_coat.surfaces.curves import diffuse_absorptance

    facts = {"absorptance α": _shown(found.absorptance), "emittance ε": _shown(found.emittance)}
    if (diffuse := _shown(diffuse_absorptance(found))) != _shown(found.absorptance):
        facts["absorptance α"] += f" at normal incidence, {diffuse} in diffuse light"
    if found.temperature_range:
        low, high = found.temperature_range
        known = "tabulated" if found.emittance_by_temperature else "known"
        facts["emittance ε"] += (
            f" at {found.temperature:g} K; {known} for {low:.0f} to {high:.0f} K"
        )
    if found.absorptance is not None and found.emittance:
        facts["α/ε"] = f"{found.absorptance / found.emittance:.3f}"
    if found.specularity or found.infrared_specularity:
        facts["specularity"] = f"{found.specularity:.3g}"
        if found.infrared_specularity is not None:
            facts["specularity"] += f" in sunlight, {found.infrared_specularity:.3g} in infrared"
    return facts


def _is_table(value: Any) -> bool:
    if not isinstance(value, Mapping) or not all(isinstance(c, list) for c in value.values()):
        return False
    return len({len(column) for column in value.values()}) == 1


def _meaning(key: str) -> tuple[str, str, float]:
    """A key's label, the unit to show its value in, and the factor to that unit."""
    unit, factor = ("%", 100.0) if key.endswith("_coverage") else ("", 1.0)
    for ending in _UNITS:
        if key.endswith(ending):
            key, (unit, factor) = key.removesuffix(ending), _UNITS[ending]
    return _SYMBOLS.get(key, key.replace("_", " ")), unit, factor


def _text(value: Any, factor: float) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value * factor:z.4g}" if isinstance(value, float) else str(value)


def _facts(figures: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in figures.items():
        label, unit, factor = _meaning(key)
        items = value if isinstance(value, list | tuple) else [value]
        if value is None or _is_table(value) or not 0 < len(items) <= _LONGEST_LIST:
            continue
        if isinstance(items[0], Mapping):
            rows = [", ".join(map(" ".join, _facts(item))) for item in items]
            if any(rows):
                yield label, "\n".join(rows)
        else:
            between = " to " if label.endswith(("range", "band")) else ", "
            yield label, f"{between.join(_text(item, factor) for item in items)} {unit}".rstrip()
