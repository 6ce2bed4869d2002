"""Column names and units, from the lines above the data and from what the user states."""

import re
from typing import NamedTuple

from fem_coat.errors import InputError
from fem_coat.readers.cells import SPACES, is_value, split
from fem_coat.units import KINDS, convert, is_unit, kind_of, to_si
from fem_coat.units.kinds import spoken
from fem_coat.units.registry import look_up

_BRACKETED = re.compile(r"(.*?)[\s_/,]*(?:\[([^][]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{(.*)\})")
_INNER = re.compile(r"[\[(]([^][()]+)[\])]")
_SYMBOLS = "s ms min h hr sec m mm cm um nm in ft K C F degC degF W kW J kJ Pa kPa kg g Btu"
# No mW or MPa here: without their case they are ambiguous.
_PROPER_CASE = {symbol.lower(): symbol for symbol in _SYMBOLS.split()}
_DEGREES = re.compile(
    r"(?:deg(?:rees?)?|grad|[°º˚\ufffd])[ ._]*"
    r"([cfkr]|celsius|centigrade|fahrenheit|kelvin|rankine)",
    re.I,
)
_LONGEST = 200  # characters; a longer cell is prose

_UNREAD_UNIT = re.compile(
    r"(?i:(?<![a-z])(?:[kmuµ]w|btu|suns\b|w.?(?:cm|mm|ft|sq|in\d)))|[kKm]W|\w *[(\[]?%"
)


class Header(NamedTuple):
    text: str  # as written
    name: str
    unit: str = ""
    guessed: bool = False  # the unit is the tail of the text, and may be only part of a name


class HeaderRows(NamedTuple):
    headers: list[Header]
    lines: int = 0  # from the row of names down to the data
    last_is_ignored: bool = False  # it holds descriptions, or else data that cannot be read


def parse_header(text: str) -> Header:
    """Split `T [°C]`, `T (K)`, `T/K`, `time_s` or `x in µm` into name and unit."""
    if len(text) > _LONGEST:
        return Header(text, text)
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed and not re.fullmatch(r"[^(]*[WJ] ?/ ?\(.*\)", text):  # not `h W/(m2 K)`
        unit = repair_unit(next(part for part in bracketed.groups()[1:] if part is not None))
        if is_unit(unit) and not unit.isdigit():
            return Header(text, bracketed[1] or text, unit)
    for inner in _INNER.finditer(text):
        if is_unit(unit := repair_unit(inner[1])) and not unit.isdigit() and "/(" not in text:
            return Header(text, " ".join(text.replace(inner[0], " ").split()), unit)
    for cut in re.finditer(r"^|[ _]in[ _]|[\s_/,:]+|(?=°)", text):
        name, tail = text[: cut.start()], text[cut.end() :]
        if re.match(r"[kKmM][ _]W(?![a-z])", tail):  # a prefix torn from its unit
            return Header(text, name or text, re.sub("^[kK].", "k", tail), guessed=True)
        unit = repair_unit(re.sub(r"(?<!deg)_(?:per_)?", "/", tail, flags=re.I))
        if _is_likely_unit(unit, name, text[cut.start() :]):
            return Header(text, name or text, unit, guessed=True)
    if (
        bracketed
        and bracketed[1]
        and (before := parse_header(bracketed[1])).unit.startswith(("°", "deg"))
    ):
        return before._replace(text=text)  # the brackets hold a remark, such as a serial number
    if bracketed and (unit := repair_unit(text[bracketed.end(1) :].strip(" _/,")[1:-1])):
        return Header(text, bracketed[1] or text, "" if unit.isdigit() else unit)
    return Header(text, text)


def find_headers(above: list[str], separator: str, width: int, in_cells: bool) -> HeaderRows:
    """The headers for `width` columns in the last of the lines `above`.

    With `in_cells`, the lines are a workbook's rows, whose cells are not parted again.
    """
    rows = [_header_cells(line, separator, width, in_cells) for line in reversed(above[-3:])]
    for index, (units, names) in enumerate(zip(rows, rows[1:], strict=False)):
        if len(names) >= max(width, len(units)) and _is_units_row(units, names):
            units = units + [""] * (len(names) - len(units))
            headers = [_with_unit(*pair) for pair in zip(names, units, strict=True)]
            return HeaderRows(headers, index + 2, index > 0)
        if len(units) < width and separator == SPACES:
            break
    if not rows or all(map(is_value, rows[0])):
        return HeaderRows([])
    names, used = rows[0], 1
    if len(rows) > 1 and len(rows[1]) == len(names) == width and _describes(names, rows[1]):
        names, used = rows[1], 2  # a row of descriptions stands below the header
    elif len(rows) > 1 and len(set(rows[1])) == len(names) > len(set(names)) and _has_units(names):
        # Channels stand above what they all measure.
        below = map(parse_header, names)
        headers = [Header(f"{x} {h.text}", x, *h[2:]) for x, h in zip(rows[1], below, strict=False)]
        if len(rows[1]) == len(names) and not any(map(is_value, rows[1][:1])):
            return HeaderRows(headers, 2)
    if len(names) == width or (len(names) > width and separator != SPACES):
        return HeaderRows([parse_header(name) for name in names], used, used > 1)
    if len(names) > 1 and (separator != SPACES or _has_units(names)):
        fix = "give each column one header, such as 'time [s]'"
        raise InputError(
            f"the header names {len(names)} columns, but the rows below have {width}",
            fix=fix + "; with decimal commas, separate columns by semicolons" * (separator == ","),
        )
    return HeaderRows([])


def _describes(lower: list[str], upper: list[str]) -> bool:
    return _has_units(upper) and not any(parse_header(cell).unit for cell in lower)


def _has_units(cells: list[str]) -> bool:
    inners = (inner for cell in cells for inner in _INNER.findall(cell[:_LONGEST]))
    return any(is_unit(repair_unit(inner)) for inner in inners)


def _header_cells(line: str, separator: str, width: int, in_cells: bool) -> list[str]:
    """The cells of a header line, which is often parted differently from the data."""
    line = re.sub(r"^\s*(?:#+|//|!|%+(?=\s|[A-Za-z]{2}))[ ]*", "", line)
    cells = split(line, separator)
    if in_cells:
        return cells
    if separator != SPACES and (len(cells) > 1 or width == 1 or line.rstrip()[-1:] == separator):
        return cells
    if len(line) > _LONGEST * width:
        return [line]
    options = [split(line, other) for other in "\t;,"]
    for pattern in (r"\s{2,}", r"(?<=[\])])\s+(?![\[(])", r"\s+(?![\[(/]|[^\[(]*[\])])(?<!/ )"):
        if separator == SPACES or _INNER.search(line):
            options.append([cell.strip('"') for cell in re.split(pattern, line.strip())])
    if separator == SPACES:
        options.append(_attach_units(cells))
    return next((option for option in options if len(option) == width), cells)


def _attach_units(words: list[str]) -> list[str]:
    cells = words[:1]
    for word in words[1:]:
        if is_unit(word):
            cells[-1] += " " + word
        else:
            cells.append(word)
    return cells


def _is_units_row(cells: list[str], names: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    units = [cell for cell in filled if cell[0] in "[(" or is_unit(repair_unit(cell))]
    return (
        (2 * len(units) >= len(filled) > 0 or any(map(_DEGREES.fullmatch, filled)))
        and not any(parse_header(cell).unit for cell in filled if cell not in units)
        and not any(map(is_value, filled + names[:1]))
    )


def _with_unit(name: str, unit: str) -> Header:
    header = parse_header(name)
    unit = repair_unit(unit[1:-1] if unit.startswith(("[", "(")) else unit)
    if unit in ("", "-", header.unit):
        return header
    both = is_unit(header.unit) and not header.guessed and is_unit(unit)
    if both and look_up(header.unit) != look_up(unit):
        raise InputError(f"'{name}' has the unit '{unit}' below it", fix="keep one of the two")
    return Header(name, header.name, unit)


def _is_likely_unit(unit: str, name: str, ending: str) -> bool:
    if unit in ("C", "F", "R"):
        # `T_f`, `T_R` and `Sensor C` name places, not scales.
        return unit != "R" and ("temp" in name.lower() or bool(re.search("[_/,] ?[CF]", ending)))
    return bool(re.match(r"[^\d/-]", unit)) and is_unit(unit) and kind_of(unit) is not None


def repair_unit(unit: str) -> str:
    """`unit` with its case mended (`SEC`, `w/m2`), if it is no unit as it stands."""
    unit = re.sub(r"^in (?=[^\d-])", "", unit.strip())
    if is_unit(unit):
        return unit
    if degrees := _DEGREES.fullmatch(unit):
        scale = degrees[1][0].upper()
        return "K" if scale == "K" else f"deg{scale}"
    lower = unit.lower().replace("μ", "u").replace("µ", "u")
    mended = re.sub("[a-z]+", lambda word: _PROPER_CASE.get(word[0], word[0]), lower)
    return mended if is_unit(mended) else unit


def unit_to_use(header: Header, kind: str, stated: str | None, key: str) -> str:
    """The unit of `kind` to convert from. `key` is how the user states one."""
    fits = is_unit(header.unit, kind)
    example = KINDS[kind].usual[0]
    if stated:
        convert([], stated, kind)
        if fits and not _same(header.unit, stated, kind):
            raise InputError(
                f"the header says {header.unit}, but '{key}' says {stated}",
                fix=f"remove '{key}', or correct the header",
            )
        if fits or header.guessed or not is_unit(header.unit):
            return stated
    elif fits and "MW" in header.unit and header.text.isupper():
        raise InputError(
            "in a header of capitals, MW may be milli or mega",
            fix="write the header in mixed case, with mW or MW",
        )
    elif fits:
        return header.unit
    how = f"put it in the header, as in '{header.name or kind} [{example}]'"
    if is_unit(header.unit) and not header.guessed:
        raise InputError(
            f"'{header.unit}' does not measure {spoken(kind)}",
            fix=f"choose another column, or correct the header to a unit such as {example}",
        )
    if header.unit or mentions_unit(header.text):
        problem = f"the header gives no unit that is known for {spoken(kind)}"
    elif KINDS[kind].needs_unit:
        problem = f"{spoken(kind)} needs a unit"
    else:
        return ""
    raise InputError(problem, fix=f"add '{key}: {example}' with the right unit, or {how}")


def mentions_unit(text: str) -> bool:
    """Whether `text` seems to name a multiple of the watt, or a percentage."""
    return bool(_UNREAD_UNIT.search(text))


def _same(first: str, second: str, kind: str) -> bool:
    return to_si(f"1 {first}", kind) == to_si(f"1 {second}", kind)
