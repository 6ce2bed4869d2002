"""One sample's points as written in a table, two tables or JCAMP-DX, and what their labels say."""

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import InputError, warn
from fem_coat.readers.cells import is_gap, is_value
from fem_coat.readers.jcamp import jcamp_blocks, jcamp_points
from fem_coat.readers.preamble import stated_numbers
from fem_coat.readers.table import Table, read_table

WAVENUMBER = "1/cm"
METRES = {"nm": 1e-9, "um": 1e-6, "angstrom": 1e-10, "mm": 1e-3, "m": 1.0}

MAX_WAVELENGTHS = 500_000


def _word(pattern: str) -> str:
    return rf"(?<![a-z])(?:{pattern})(?![a-z])"


def _symbol(pattern: str) -> str:
    """With a subscript or none, but not as in α-alumina."""
    return rf"(?<![a-z])(?:{pattern})(?:s|sol|solar|ir|n|h|λ)?(?:$|_|\s*[(\[%/,]| in )"


_AXIS_UNITS = {
    WAVENUMBER: r"cm\s*(?:\^|\*\*)?\s*[({]?[-⁻−–][1¹]|/\s*cm|(?:per|inv\w*)[ _]?cm",
    "nm": _word("n ?m") + "|nanomet",
    "um": _word("[uµμ] ?m") + "|mi[ck]romet|micron",
    "angstrom": "[aå]ngstr|" + _word("å"),
    "mm": _word("mm") + "|millimet",
    "m": r"(?:^|[\[(_/ ])m(?:$|[\])])|" + _word("metres?|meters?"),
}
_AXIS_NAMES = r"wave|lambda|λ|wellenl|longueur|" + _word("wl|wvl")

# The first match counts: formulas, then instruments' symbols, then words, then lone letters.
# Reflectance comes late in each group, as a wrong refusal does less harm than a wrong reading.
_QUANTITIES = (
    ("absorbance", r"log\w*\s*\(?\s*1\s*/\s*%?r|-\s*log"),
    ("the Kubelka-Munk function", r"kubelka|f\s*\(r\)|" + _word("k-?m|k/s")),
    ("absorptance", r"(?<![\d.])1(?:00)?\s*-\s*r(?![a-z])"),
    ("transmittance", _word(r"%\s*t|t[\s_(\[/]*%")),
    ("reflectance", _word(r"%\s*r|r[\s_(\[/]*%")),
    ("transmittance", r"transmi|" + _word("trans?")),
    ("absorbance", r"absorban|optical dens|extin[ck]tion|" + _word("abs|od")),
    ("absorptance", r"absorpt|^\W*a[\s_(\[/]*%|" + _word("%a")),
    ("emittance", r"emiss|emitt"),
    ("reflectance", r"refle[ckx]|réflec|albedo|" + _word("refl")),
    ("a raw signal", r"counts|intensity|single.?beam|radiance"),
    ("absorptance", _symbol("α|alpha|alfa")),
    ("emittance", _symbol("ε|ϵ|eps|epsilon") + r"|^\W*e(?:$|\s*[(\[%])"),
    ("transmittance", _symbol("τ|tau")),
    ("transmittance", r"^\W*t(?:$|\s*[(\[_])"),
    ("absorbance", r"^\W*a(?:$|\s*[(\[_])"),
    ("reflectance", r"^\W*(?:r|rho|ρ)(?:$|\s*[(\[_])"),
)
_Y_KEYS = r"y[ _]?(?:units?|axis|label)|ordinate(?: mode)?|(?:data|photometric|measuring) mode"


def axis_unit(label: str) -> str | None:
    """A key of `METRES`, `WAVENUMBER`, or None."""
    label = label.lower().strip()
    found = (unit for unit, pattern in _AXIS_UNITS.items() if re.search(pattern, label))
    return next(found, WAVENUMBER if re.fullmatch(r"wave[ _]?numbers?", label) else None)


def _names_axis(label: str) -> bool:
    """Whether a column's header is that of wavelengths or wavenumbers."""
    bare_unit = axis_unit(label) and not re.search(r"[02-9]|1(?!\W*$|/)", label)
    return quantity(label) is None and bool(re.search(_AXIS_NAMES, label.lower()) or bare_unit)


def quantity(label: str) -> str | None:
    """What a label says was measured, such as "reflectance"."""
    label = label.lower().strip()
    return next((name for name, pattern in _QUANTITIES if re.search(pattern, label)), None)


def scale(label: str) -> str | None:
    """Either "percent" or "fraction", or None if the label does not say."""
    if re.search(r"(?<![\d.])(?<!\d )%|per ?cent|prozent|" + _word("pct"), label.lower()):
        return "percent"
    return "fraction" if re.search(r"fraction|[\[(](?:-|1|0 ?- ?1)[\])]", label.lower()) else None


def _labels_above(preamble: str) -> tuple[str, str]:
    """The labels of the x and y axes among the lines above the table; empty where absent."""
    if perkin_elmer := re.search(r"(?m)^#GR\s*\n(.*)\n(.*)", preamble):
        return perkin_elmer[1].strip(), perkin_elmer[2].strip()
    x, y = (
        re.search(rf"(?im)^\W*(?:{keys})[ \t\"]*[:=,;\t ](.*)", preamble)
        for keys in (r"x[ _]?(?:units?|axis|label)", _Y_KEYS)
    )
    return (x[1].strip(' \t",;:=') if x else ""), (y[1].strip(' \t",;:=') if y else "")


class WrittenAxis(NamedTuple):
    numbers: Floats  # NaN where there is none
    labels: tuple[str, ...]  # what the file says of them, the nearest first
    key: str  # as a message names them


class WrittenSpectrum(NamedTuple):
    x: WrittenAxis
    y: WrittenAxis
    lines: Indices


def from_jcamp(text: str, sample: str | None) -> WrittenSpectrum:
    blocks = jcamp_blocks(text)
    block = blocks[_chosen([each.labels.get("TITLE", "") for each in blocks], sample)]
    x, y, lines = jcamp_points(block, MAX_WAVELENGTHS)
    return WrittenSpectrum(
        WrittenAxis(x, (block.labels.get("XUNITS", ""),), "##XUNITS"),
        WrittenAxis(y, (block.labels.get("YUNITS", ""),), "##YUNITS"),
        lines,
    )


def from_two_tables(
    table: Table, wavelengths: str | os.PathLike[str], x_name: str | None, y_name: str | None
) -> WrittenSpectrum:
    other = read_table(wavelengths)
    if len(other) != len(table):
        problem = f"has {len(table)} rows, but {other.file} has {len(other)}"
        raise InputError(problem, fix="name the wavelengths of the same spectrometer")
    if y_name is None and len(table.headers) > 1:
        raise _several_columns(table, range(len(table.headers)))
    x, y = other.index(x_name or 0), table.index(y_name or 0)
    return WrittenSpectrum(
        WrittenAxis(other.numbers(x), (_label(other, x), other.preamble), other.label(x)),
        WrittenAxis(table.numbers(y, gaps=True), (_label(table, y),), table.label(y)),
        table.lines,
    )


def from_table(
    table: Table, x_name: str | None, y_name: str | None, sample: str | None
) -> WrittenSpectrum:
    if len(table) > MAX_WAVELENGTHS:
        problem = f"the spectrum has {len(table):,} rows, and the limit is {MAX_WAVELENGTHS:,}"
        raise InputError(problem, fix="export it at a coarser resolution")
    names = _sample_names(table) + [header.text for header in table.headers]
    if sample and not y_name and sample.casefold() in map(str.casefold, names):
        y_name, sample = sample, None
    x, y = _columns(table, x_name, y_name)
    for index in range(len(table.headers)):
        transmitted = quantity(_label(table, index)) == "transmittance"
        if transmitted and index != y and table.holds_values(index):
            doubt(
                f"{table.file}: {table.label(index)} is ignored; the surface is taken as opaque",
                Premise.FLUX,
            )
    x_above, y_above = _labels_above(table.preamble)
    y_labels: tuple[str, ...] = (_label(table, y), y_above)
    if sample is not None:
        table, heading = _stacked_sample(table, x, y, sample)
        y_labels = (heading, *y_labels)
    # A shorter sample leaves its cells empty, and a detector may give no reading at its ends.
    present = np.flatnonzero([not is_gap(cell) for cell in table.cells(y)])
    if len(present) > 1 and present[-1] - present[0] + 1 < len(table):
        cells = table.cells(x)
        if count := sum(map(bool, cells[: present[0]] + cells[present[-1] + 1 :])):
            warn(f"{table.file}: left out {count} row(s) with no reading, at the spectrum's ends")
        table = table.only(np.arange(present[0], present[-1] + 1))
    if unread := [row for row, cell in enumerate(table.cells(y)) if not is_value(cell)]:
        table.only(np.array(unread)).numbers(y)  # refuses the first, by its line
    if factors := set(stated_numbers(table.preamble, r".{0,20}(?:factor|multiplier)")) - {1}:
        doubt(
            f"{table.file}: the header states a factor of {min(factors):g}, which is not applied",
            Premise.FLUX,
        )
    return WrittenSpectrum(
        WrittenAxis(table.numbers(x), (_label(table, x), x_above), table.label(x)),
        WrittenAxis(table.numbers(y, gaps=True), y_labels, table.label(y)),
        table.lines,
    )


def _chosen(names: Sequence[str], sample: str | None) -> int:
    if sample is None and len(names) == 1:
        return 0
    wanted = (sample or "").casefold()
    found = [i for i, name in enumerate(names) if wanted and name.casefold() == wanted]
    found = found or [i for i in range(len(names)) if wanted == str(i + 1)]
    if len(found) == 1:
        return found[0]
    options = ", ".join(name or str(i) for i, name in enumerate(names[:8], 1))
    problem = f"the file holds {len(names)} sample(s)"
    raise InputError(
        problem + (f", and '{sample}' does not name one" if sample else ""),
        fix=f"set 'sample' to a name or a number from 1: {options}",
    )


def _stacked_sample(table: Table, x: int, y: int, sample: str) -> tuple[Table, str]:
    """One of the scans that stand below each other, and its own heading of column `y`."""
    cells = table.cells(x)
    rows = np.flatnonzero([is_value(cell) for cell in cells])
    wavelengths = table.only(rows).numbers(x)
    steps = np.diff(wavelengths)
    # A new scan goes most of the way back; overlapping detectors go only a little.
    restarts = -steps * np.sign(np.sign(steps).sum()) > np.ptp(wavelengths) / 2
    scans = np.split(rows, np.flatnonzero(restarts) + 1)
    remarks = [i for i in range(len(table.headers)) if not table.holds_values(i)]
    if remarks and len(set(column := table.only(rows).cells(remarks[0]))) > 1 and all(column):
        names = list(dict.fromkeys(column))
        return table.only(rows[np.array(column) == names[_chosen(names, sample)]]), ""
    firsts = table.cells(0)
    names = ["".join(table.titles()[:1])]
    names += [
        firsts[a[-1] + 1] * int(b[0] > a[-1] + 1) for a, b in zip(scans, scans[1:], strict=False)
    ]
    scan = scans[_chosen(names, sample)]
    above = table.cells(y)[scan[0] - 1] if scan[0] else ""
    return table.only(np.arange(scan[0], scan[-1] + 1)), "" if is_value(above) else above


def _sample_names(table: Table) -> list[str]:
    """For each column, the name above its header or above that of the wavelengths before it."""
    count = len(table.headers)
    titles = table.titles()
    if not 1 < len(titles) <= count:
        return [""] * count
    titles += [""] * (count - len(titles))
    is_axis = [_names_axis(_label(table, index)) for index in range(count)]
    return [
        "" if is_axis[i] else titles[i] or (titles[i - 1] if i and is_axis[i - 1] else "")
        for i in range(count)
    ]


def _named_column(table: Table, name: str) -> int:
    try:
        return table.index(name)
    except InputError as error:
        samples = _sample_names(table)
        found = [i for i, each in enumerate(samples) if each.casefold() == name.casefold()]
        if len(found) == 1:
            return found[0]
        if any(samples):
            error.fix = f"{error.fix}; the samples are {', '.join(filter(None, samples))}"
        raise


def _several_columns(table: Table, among: Sequence[int]) -> InputError:
    samples = _sample_names(table)
    options = ", ".join(samples[i] or table.headers[i].text or str(i + 1) for i in among[:8])
    fix = f"add 'column:' with a name or a number from 1: {options}"
    return InputError("several columns may be the reflectance", file=table.file, fix=fix)


def _label(table: Table, index: int) -> str:
    header = table.headers[index]
    return header.text if header.unit in header.text else f"{header.text} {header.unit}".strip()


def _columns(table: Table, x_name: str | None, y_name: str | None) -> tuple[int, int]:
    filled = [index for index in range(len(table.headers)) if table.holds_values(index)]
    if len(filled) < 2 or len(table) < 2:
        problem = "a spectrum needs two columns and at least two rows"
        fix = "give wavelength and reflectance on each line, or add 'wavelength_file: FILE'"
        raise InputError(problem, file=table.file, fix=fix)
    y = None if y_name is None else _named_column(table, y_name)
    if x_name is None:
        axes = [index for index in filled if _names_axis(_label(table, index))]
        before = [index for index in axes if y is not None and index < y]  # pairs of columns
        x = (before[-1:] or axes or filled)[0]
    else:
        x = table.index(x_name)
    if y is None:
        others = [index for index in filled if index != x and not _names_axis(_label(table, index))]
        named = [index for index in others if quantity(_label(table, index)) == "reflectance"]
        choices = named or others or [index for index in filled if index != x]
        if len(choices) > 1:
            raise _several_columns(table, choices)
        y = choices[0]
    if x == y:
        problem, fix = "is both wavelength and reflectance", "correct 'column'"
        raise InputError(problem, file=table.file, key=table.label(x), fix=fix)
    return x, y
