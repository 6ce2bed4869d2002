"""Reflectance against wavelength, as spectrometers and spectral libraries write it."""

import os
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import InputError, warn
from fem_coat.readers.formats import MAX_TABLE_BYTES
from fem_coat.readers.jcamp import is_jcamp
from fem_coat.readers.spectrum_sources import (
    METRES,
    WAVENUMBER,
    WrittenAxis,
    WrittenSpectrum,
    axis_unit,
    from_jcamp,
    from_table,
    from_two_tables,
    quantity,
    scale,
)
from fem_coat.readers.table import read_table
from fem_coat.readers.text import decode, read_bytes

_NOISE = 0.05  # how far a measured reflectance may stray beyond 0 and 1
_SURELY_PERCENT = 1.5
_MARKERS = (-999, -999.9, -999.99, -9999, -9999.9, -99999, -32768)
_EDGE = 0.05  # the share of the rows that one stray value may cost
_CROP = "keep the sound part with 'wavelength_range: [FROM, TO]'"


class Reflectance(NamedTuple):
    wavelength: Floats  # m, rising; one that is repeated marks a step
    value: Floats  # from 0 to 1


def read_spectrum(
    path: str | os.PathLike[str],
    *,
    column: str | None = None,
    sample: str | None = None,
    wavelength_column: str | None = None,
    wavelength_file: str | os.PathLike[str] | None = None,
    wavelength_unit: str | None = None,
    wavelength_range: tuple[float, float] | None = None,
    reflectance_unit: str | None = None,
) -> Reflectance:
    """Read a spectrum. The options supply what the file does not say, and must agree with it."""
    file = os.fspath(path)
    try:
        if is_jcamp(data := read_bytes(path, MAX_TABLE_BYTES)):
            if wavelength_file or wavelength_column:
                fix = "remove 'wavelength_file' and 'wavelength_column'"
                raise InputError("a JCAMP-DX file has its own wavelengths", fix=fix)
            written = from_jcamp(decode(data, path), sample or column)
        elif wavelength_file:
            table = read_table(path)
            written = from_two_tables(table, wavelength_file, wavelength_column, column or sample)
        else:
            written = from_table(read_table(path), wavelength_column, column, sample)
        _check_ordinate(written.y)
        wavelength = _wavelengths(written, wavelength_unit)
        rows = _within(wavelength, _in_order(written, file), wavelength_range)
        rows = _without_markers(written, rows, file)
        rows, value = _fractions(written, rows, reflectance_unit, file)
    except InputError as error:
        error.file = error.file or file
        raise
    order = slice(None, None, 1 if wavelength[rows[0]] < wavelength[rows[-1]] else -1)
    return Reflectance(wavelength[rows][order], value[order])


def _said(axis: WrittenAxis, meaning: Callable[[str], str | None]) -> str | None:
    return next(filter(None, map(meaning, axis.labels)), None)


def _check_ordinate(y: WrittenAxis) -> None:
    if (measured := _said(y, quantity)) not in (None, "reflectance"):
        raise InputError(
            f"this is {measured} ('{next(filter(quantity, y.labels))}'), not reflectance",
            key=y.key,
            fix="α and ε follow from what an opaque sample reflects: measure or export %R, "
            "or correct the label if it is wrong",
        )


def _agreed(axis: WrittenAxis, found: str | None, stated: str | None, key: str) -> str | None:
    if found and stated and found != stated:
        raise InputError(
            f"the file says {found}, but '{key}' says {stated}",
            key=axis.key,
            fix=f"remove '{key}', or correct the file",
        )
    return found or stated


def _wavelengths(written: WrittenSpectrum, stated: str | None) -> Floats:
    x = written.x
    stated = stated and (axis_unit(stated) or stated)
    unit = _agreed(x, _said(x, axis_unit), stated, "wavelength_unit")
    if unit is None or unit not in (*METRES, WAVENUMBER):
        fix = "add 'wavelength_unit: nm' (or um, or 1/cm), or head the column 'wavelength [nm]'"
        raise InputError("the wavelengths need a unit", key=x.key, fix=fix)
    if not x.numbers.min() > 0:
        problem = f"must be greater than zero, not {x.numbers.min():g}"
        line = int(written.lines[x.numbers.argmin()])
        raise InputError(problem, line=line, key=x.key, fix="remove the row")
    return 0.01 / x.numbers if unit == WAVENUMBER else x.numbers * METRES[unit]


def _in_order(written: WrittenSpectrum, file: str) -> Indices:
    """The rows that are left when overlapping detectors are joined in the middle."""
    numbers, key = written.x.numbers, written.x.key
    steps = np.sign(np.diff(numbers))
    if not steps.any():
        line = int(written.lines[-1])
        raise InputError("all wavelengths are equal", line=line, key=key, fix="check the column")
    x = numbers * np.sign(steps.sum() or steps[0] or 1)
    runs = np.split(np.arange(len(x)), np.flatnonzero(np.diff(x) < 0) + 1)
    kept = np.ones(len(x), dtype=bool)
    for one, other in zip(runs, runs[1:], strict=False):
        (start, end), (restart, last) = x[one[[0, -1]]], x[other[[0, -1]]]
        before, after = numbers[one[-1]], numbers[other[0]]
        if not (start < restart and end < last and end - restart < (last - start) / 3):
            raise InputError(
                f"{after:g} is out of order after {before:g}",
                line=int(written.lines[other[0]]),
                key=key,
                fix="sort the rows either way; choose one of several scans with 'sample: 1'",
            )
        middle = (end + restart) / 2
        kept[one[x[one] > middle]] = kept[other[x[other] < middle]] = False
        warn(
            f"{file}: the wavelengths overlap from {after:g} to {before:g}, as at a change of "
            f"detector; each side is used up to {abs(middle):g}, and the rest is left out"
        )
    rows = np.flatnonzero(kept)
    return rows[np.argsort(x[rows], kind="stable")]


def _within(wavelength: Floats, rows: Indices, span: tuple[float, float] | None) -> Indices:
    if span is None:
        return rows
    slack = 1 + 1e-9
    inside = rows[(wavelength[rows] * slack >= min(span)) & (wavelength[rows] <= max(span) * slack)]
    if len(inside) < 2:
        band = f"{wavelength.min() * 1e6:.4g} to {wavelength.max() * 1e6:.4g} µm"
        problem = f"'wavelength_range' keeps fewer than two of the points, which span {band}"
        raise InputError(problem, fix="widen it, or check the units")
    return inside


def _without_markers(written: WrittenSpectrum, rows: Indices, file: str) -> Indices:
    numbers = written.y.numbers[rows]
    missing = ~(np.abs(numbers) < 1e30)  # USGS writes -1.23e34
    if np.count_nonzero(~missing) < 2:
        raise InputError("fewer than two points have a value", fix="check the file and 'column'")
    if np.mean(usual := np.isin(numbers, _MARKERS) | missing) < 0.5:
        missing = usual
    if missing.any():
        warn(
            f"{file}: left out {missing.sum()} point(s) that are marked as missing, "
            f"the first on line {written.lines[rows[missing]].min()}"
        )
    return rows[~missing]


def _fractions(
    written: WrittenSpectrum, rows: Indices, stated: str | None, file: str
) -> tuple[Indices, Floats]:
    """The rows between the detector's noisy ends, and their reflectances."""
    y = written.y
    unit, numbers = _agreed(y, _said(y, scale), stated, "reflectance_unit"), y.numbers[rows]
    # The median, so that one spike does not turn fractions into percentages.
    percent = unit == "percent" or (unit is None and np.median(numbers) > _SURELY_PERCENT)
    values = numbers / 100 if percent else numbers
    stray = np.abs(values - 0.5) - 0.5
    if (wild := stray > _NOISE).any():
        # Values above 1 in a file of unstated scale may be percentages, and no noise at all.
        may_be_percent = not unit and not percent and float(values.min()) >= -_NOISE
        sound = None if may_be_percent else _between_noisy_ends(wild)
        if sound is None:
            row = int(stray.argmax())
            problem = f"{numbers[row]:g} is not a reflectance from 0 to {'100 %' if percent else 1}"
            fix = "add 'reflectance_unit: percent' if it is one, or " * may_be_percent
            fix += f"correct or remove the row, or {_CROP}"
            raise InputError(problem, line=int(written.lines[rows[row]]), key=y.key, fix=fix)
        rows, values, stray = rows[sound], values[sound], stray[sound]
        low, high = sorted(written.x.numbers[rows[[0, -1]]])
        warn(
            f"{file}: left out {len(numbers) - len(rows)} noisy point(s) at the ends, where the "
            f"reflectance leaves 0 to 100 %, and kept {low:g} to {high:g}; or {_CROP}"
        )
    if stray.max() > 0:
        count = np.count_nonzero(stray > 0)
        warn(f"{file}: reflectances just outside 0 to 100 % are clipped, {count} in all")
    if percent and 0 < numbers.max() <= 1:
        doubt(f"{file}: read as percent, yet no value exceeds 1; are they fractions?", Premise.FLUX)
    if unit is None:
        guess = "in percent" if percent else "in fractions of 1, though a black's may be percent"
        warn(
            f"{file}: the file states no scale, so the values, of median {np.median(numbers):.3g}, "
            f"are taken as reflectance {guess}; set 'reflectance_unit' to fraction or percent"
        )
    return rows, np.clip(values, 0.0, 1.0)


def _between_noisy_ends(wild: np.ndarray) -> slice | None:
    """The longest stretch with no `wild` value, unless what lies beyond it may be sound too."""
    bounds = np.concatenate([[-1], np.flatnonzero(wild), [len(wild)]])
    longest = int(np.diff(bounds).argmax())
    start, stop = int(bounds[longest]) + 1, int(bounds[longest + 1])
    for end in (wild[:start], wild[stop:]):
        short = len(end) <= max(1, _EDGE * len(wild))
        if not (short or end.sum() >= max(2, _EDGE * len(end))):
            return None
    return slice(start, stop) if stop - start > max(2, len(wild) / 2) else None
