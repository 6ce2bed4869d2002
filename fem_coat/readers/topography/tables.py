"""Scans in tables: x and z; x, y and z; or bare heights at a spacing that is stated.

The lines above the table may state the units and the spacing, and must then agree with the user.
"""

import os
import re
from collections.abc import Sequence

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError, warn
from fem_coat.readers.headers import repair_unit
from fem_coat.readers.preamble import stated, stated_unit
from fem_coat.readers.table import Table, read_table
from fem_coat.readers.topography.scan import Scan, usual_markers
from fem_coat.units import is_unit, to_si

_COUNTER = re.compile(r"index|idx|i|n|no\.?|nr\.?|#|number|point|sample|row", re.I)
_HEIGHT = re.compile(r"z|h|height.*|elevation|höhe", re.I)
_FEWEST_TO_SHOW_ROUNDING = 12

_STEP = r"[ _-]?(?:spacing|step(?: size)?|pitch|increment|calibration|pixel size)"
_BOTH_STEPS = rf"(?:xy|x/y|lateral|pixel|point|sampling)?{_STEP}|sampling interval"
_ROUNDING = 0.01  # headers give lengths to three or four digits


def read_scan_table(
    path: str | os.PathLike[str],
    unit: str | None,
    height_unit: str | None,
    columns: Sequence[str] | None,
    spacing: float | Sequence[float] | None,
) -> Scan:
    table = read_table(path)
    chosen = [table.index(str(name)) for name in columns] if columns else _length_columns(table)
    if len(set(chosen)) < len(chosen):
        raise InputError("'columns' names a column twice", fix="name each once")

    bare = spacing is not None or len(chosen) not in (2, 3)
    key = "height_unit" if height_unit or table.headers[chosen[0]].unit else "unit"
    z_unit = height_unit or unit
    if found := _stated_height_unit(table.preamble, bare):
        check_unit(found, z_unit if bare else height_unit, key)
        z_unit = found

    def heights(indices: list[int]) -> Floats:
        written = np.column_stack([table.numbers(i, gaps=True) for i in indices])
        z = [table.in_si(i, written[:, n], "length", z_unit, key) for n, i in enumerate(indices)]
        return np.where(usual_markers(written, table.file), np.nan, np.column_stack(z))

    if bare:
        spacing = agreed_spacing(_stated_spacing(table.preamble, len(table), len(chosen)), spacing)
    if spacing is not None:
        _check_bare_heights(table, chosen)
        x_step, y_step = np.broadcast_to(spacing, 2)
        grid = heights(chosen)
        return Scan.from_grid(grid.T if len(chosen) == 1 else grid, x_step, y_step)
    if len(chosen) not in (2, 3):
        raise InputError(
            f"a scan has columns x and z, or x, y and z, but this has {len(chosen)}",
            fix="choose them with 'columns: [x, z]'; if all are heights, give their 'spacing'",
        )
    positions = [table.column(column, "length", unit) for column in chosen[:-1]]
    z = heights(chosen[-1:])[:, 0]
    varying = [i for i, values in enumerate(positions) if np.ptp(values) > 0] or [0]
    if len(varying) == 2:
        return _areal(table, chosen, positions, z)
    return _profile(table, chosen[varying[0]], positions[varying[0]], z)


def _length_columns(table: Table) -> list[int]:
    """The columns of lengths, with the one that is named as a height last."""
    headers = table.headers
    found = [i for i, header in enumerate(headers) if header.unit or table.holds_values(i)]
    lengths = [i for i in found if is_unit(headers[i].unit, "length")]
    if len(lengths) > 1:
        found = lengths
    elif len(found) > 2 and _counts_rows(table, found[0]):
        found = found[1:]
    if len(found) > 3 or not all(headers[i].name for i in found):
        return found
    return sorted(
        found, key=lambda i: (bool(_HEIGHT.fullmatch(headers[i].name)), headers[i].name in "yY")
    )


def _counts_rows(table: Table, column: int) -> bool:
    name = table.headers[column].name
    unnamed = not name and any(header.name for header in table.headers)
    return unnamed or bool(_COUNTER.fullmatch(name))


def _check_bare_heights(table: Table, chosen: list[int]) -> None:
    if len(chosen) in (2, 3) or (len(chosen) > 3 and _leads_with_positions(table, chosen)):
        raise InputError(
            f"'spacing' is for bare heights, but {table.label(chosen[0])} may hold positions",
            fix="remove 'spacing', or choose the heights with 'columns: [z]'; "
            "a matrix must hold heights alone",
        )


def _leads_with_positions(table: Table, chosen: list[int]) -> bool:
    """Whether a matrix's first column rises evenly and unlike its second."""
    first, second = (np.diff(table.numbers(column, gaps=True))[1:] for column in chosen[:2])
    even = len(first) > 1 and first[0] != 0 and np.allclose(first, first[0], rtol=0.1, atol=0)
    return bool(even and not np.allclose(first, second, rtol=0.5, atol=0))


def _profile(table: Table, column: int, x: Floats, z: Floats) -> Scan:
    order = 1 if x[-1] >= x[0] else -1
    back = np.diff(x) * order < 0
    if back.any():
        raise InputError(
            "the position turns back here",
            line=int(table.lines[back.argmax() + 1]),
            key=table.label(column),
            fix="give one pass in order of position, or choose the columns with 'columns: [x, z]'",
        )
    # A drawn profile lists corners, whose uneven positions are meant.
    slopes = np.sign(np.diff(z))
    if len(z) > 2 and np.mean(slopes[1:] != slopes[:-1]) < 0.95:
        x = _unrounded(table, column, x, table.numbers(column))
    return Scan(x[::order], z[::order])


def _areal(table: Table, chosen: list[int], positions: list[Floats], z: Floats) -> Scan:
    axes, places = [], []
    for column, values in zip(chosen, positions, strict=False):
        axis, first, place = np.unique(values, return_index=True, return_inverse=True)
        axes.append(_unrounded(table, column, axis, table.numbers(column)[first]))
        places.append(place)
    x, y = axes
    if len(x) * len(y) > 2 * len(z):
        raise InputError(
            f"{table.label(chosen[0])} and {table.label(chosen[1])} are not the x and y of a grid",
            fix="for a line profile choose two columns with 'columns: [x, z]'; "
            "resample scattered points onto a grid",
        )
    cells = places[1] * len(x) + places[0]
    repeated = np.bincount(cells)[cells] > 1
    if repeated.any():
        line = int(table.lines[repeated.argmax()])
        fix = "give each x and y once, with enough digits to tell them apart"
        raise InputError("this point comes again further down", line=line, fix=fix)
    grid = np.full((len(y), len(x)), np.nan)
    grid.flat[cells] = z
    return Scan(x, grid, y)


def _unrounded(table: Table, column: int, positions: Floats, written: Floats) -> Floats:
    """Even positions, if `written` are such positions rounded: rounding would distort slopes."""
    if len(written) < _FEWEST_TO_SHOW_ROUNDING or not np.ptp(written):
        return positions
    digits = (10.0**-power for power in range(10))
    digit = next((d for d in digits if np.allclose(written / d, np.rint(written / d), 0, 1e-4)), 0)
    index = np.arange(len(written))
    step, start = np.polyfit(index, written, 1)
    shift = np.abs(written - start - step * index).max()
    if not 1e-6 * abs(step) < shift <= 0.6 * digit:
        return positions
    even = np.polyval(np.polyfit(index, positions, 1), index)
    if shift > 0.02 * abs(step):
        warn(
            f"{table.file}: {table.label(column)} looks rounded to {digit:g}; "
            f"the points were taken as evenly spaced, {abs(even[1] - even[0]) * 1e6:.4g} µm apart"
        )
    return even


def _stated_height_unit(preamble: str, bare: bool) -> str:
    """A plain `Unit:` speaks of the heights only where they are `bare`, without positions."""
    names = r"(?:value|z|height|data)[ _-]?units?" + "|units?" * bare
    return stated_unit(preamble, names, "length")


def _stated_spacing(preamble: str, rows: int, columns: int) -> tuple[float, float] | None:
    """The steps of a matrix of heights, along its rows and between them [m]."""
    both = _length(preamble, _BOTH_STEPS)
    x, y = (_length(preamble, f"{axis}{_STEP}|d{axis}") or both for axis in "xy")
    if x and (y or min(rows, columns) == 1):
        return x, y or x
    width, height = _length(preamble, "width"), _length(preamble, "height")
    if width and height and columns > 1:  # Gwyddion's, which take in whole pixels
        return width / columns, height / rows
    return None


def check_unit(found: str, given: str | None, key: str) -> None:
    if given and to_si(f"1 {found}", "length") != to_si(f"1 {given}", "length"):
        raise InputError(
            f"the header says that the heights are in {found}, but '{key}' says {given}",
            fix=f"remove '{key}', or correct the header",
        )


def agreed_spacing(
    found: tuple[float, float] | None, given: float | Sequence[float] | None
) -> float | Sequence[float] | None:
    if found and given is not None and not np.allclose(given, found, rtol=_ROUNDING, atol=0):
        theirs, ours = (
            " by ".join(dict.fromkeys(f"{step * 1e6:.4g} µm" for step in np.atleast_1d(steps)))
            for steps in (found, given)
        )
        raise InputError(
            f"the header gives a spacing of {theirs}, but 'spacing' says {ours}",
            fix="remove 'spacing', or correct the header",
        )
    return found if given is None else given


def _length(preamble: str, names: str) -> float | None:
    for value in stated(preamble, names):
        found = re.fullmatch(r"(\d+[.,]?\d*(?:[eE][-+]?\d+)?) ?([^/]+?)(?: ?/ ?pi?x\w*)?", value)
        if found and is_unit(unit := repair_unit(found[2]), "length"):
            return to_si(f"{found[1].replace(',', '.')} {unit}", "length")
    return None
