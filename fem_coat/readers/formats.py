"""Workbooks and instruments' own formats, reduced to lines of text."""

import io
import os
import re
import warnings
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from fem_coat.errors import InputError, suggest, warn
from fem_coat.readers.cells import UNIT_MARK
from fem_coat.readers.headers import repair_unit
from fem_coat.readers.labview import LABVIEW_END, flatten_labview
from fem_coat.readers.text import decode, read_bytes
from fem_coat.units import is_unit, kind_of

MAX_TABLE_BYTES = 100_000_000

_DASHES = "\u2010\u2011\u2012\u2013\u2212"  # word processors put them for a minus
_PADDED_REMARK = re.compile(rb"(?m)^([A-Za-z][^\0\r\n]{3,200})\0[^\r\n,;\t]*(?=[\r\n])")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t]) ?"(?:[^"]|"")*$')
_DATA_ROW = re.compile(r"[-+.\d][-+.:/\dTeE ]*[,;\t] *[-+.\d][-+.\deE]* *(?:[,;\t]|$)")
_DITTO_ROW = re.compile(r'.*\d.*[,;\t] ?"(?:[,;\t]|$)')
_MOST_LINES_IN_CELL = 50

MAX_UNPACKED_BYTES = 100_000_000
MAX_WORKBOOK_CELLS = 5_000_000  # with the empty ones between them
# Beyond a day, a duration in a clock's format comes as a date in Excel's first weeks.
_DAY_ZERO, _LAST_DURATION = datetime(1899, 12, 31), datetime(1900, 2, 28)

# Quoted text, an escaped or padding character, a colour or condition, or a bare character.
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^]]*\]|(.)')


class TableLines(NamedTuple):
    lines: list[str]
    first: int  # the index before which the format says there is no data
    from_workbook: bool = False  # so spaces part no cells


def read_lines(path: str | os.PathLike[str], sheet: str | None = None) -> TableLines:
    """A table file's lines."""
    data = read_bytes(path, MAX_TABLE_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted Excel file", fix="save it as .xlsx or CSV")
    is_workbook = data.startswith(b"PK\x03\x04")
    if sheet is not None and not is_workbook:
        raise InputError("only an .xlsx workbook has sheets", fix="remove 'sheet'")
    text = _workbook_text(data, path, sheet) if is_workbook else _text(data, path)
    for dash in _DASHES:
        if dash in text:
            text = re.sub(rf"{dash}(?=[.,]?\d)", "-", text)
    lines = text.split("\n")
    if '"' in text and not is_workbook:
        _join_wrapped_cells(lines)
    if LABVIEW_END in text:
        return TableLines(lines, flatten_labview(lines, os.fspath(path)), is_workbook)
    first = lines.index("#DATA") + 1 if "#DATA" in lines else 0  # PerkinElmer's mark
    return TableLines(lines, first, is_workbook)


def _text(data: bytes, path: str | os.PathLike[str]) -> str:
    try:
        return decode(data, path)
    except InputError:  # Avantes pads the names in its preamble with zero bytes
        return decode(_PADDED_REMARK.sub(rb"\1", data[:4096]) + data[4096:], path)


def _join_wrapped_cells(lines: list[str]) -> None:
    """Undo the line breaks in quoted cells, and keep the lines' numbers."""
    for start, line in enumerate(lines):
        if not (line.count('"') % 2 and _OPEN_QUOTE.search(line)):
            continue
        for end in range(start + 1, min(len(lines), start + _MOST_LINES_IN_CELL)):
            # A stray quote must not swallow readings.
            if _DATA_ROW.match(lines[end]) or _DITTO_ROW.match(lines[end]):
                break
            if (row := " ".join(lines[start : end + 1])).count('"') % 2 == 0:
                lines[start : end + 1] = [row] + [""] * (end - start)
                break


def _workbook_text(data: bytes, path: str | os.PathLike[str], sheet: str | None) -> str:
    """`sheet`, or the first visible one with numbers, as tab-separated text with a line per row."""
    try:
        sheets = _sheets(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets zip, XML and its own errors through alike
        raise InputError(
            f"cannot open this as an .xlsx workbook: {error}", fix="save it again, as .xlsx or CSV"
        ) from None
    if sheet is not None:
        if sheet not in sheets:
            raise InputError(f"no visible sheet is called '{sheet}'", fix=suggest(sheet, sheets))
        return sheets[sheet]
    filled = [name for name, text in sheets.items() if re.search(r"(?m)^\t*-?\d.*\t-?\d", text)]
    if len(filled) > 1:
        warn(f"{os.fspath(path)}: {len(filled)} sheets hold data; read the first, '{filled[0]}'")
    return sheets[filled[0]] if filled else max(sheets.values(), key=len, default="")


def _sheets(data: bytes) -> dict[str, str]:
    import zipfile

    import openpyxl

    too_large = InputError(
        f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB "
        f"or {MAX_WORKBOOK_CELLS:,} cells",
        fix="save the sheet you need as CSV",
    )
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise too_large
    sheets, size, cells = {}, 0, 0
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
            sheet.reset_dimensions()  # some programs state them wrongly, which would cut rows off
            lines = []
            for row in sheet.iter_rows():
                lines.append("\t".join(map(_cell_text, row)))
                size += len(lines[-1]) + 1
                cells += len(row) or 1
                if size > MAX_UNPACKED_BYTES or cells > MAX_WORKBOOK_CELLS:
                    raise too_large
            sheets[sheet.title] = "\n".join(lines)
    return sheets


def _cell_text(cell: Any) -> str:
    if (value := cell.value) is None:
        return ""
    if isinstance(value, datetime) and value < _LAST_DURATION:
        value -= _DAY_ZERO
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"0d {minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        factor, suffix = _shown_as(cell.number_format or "")
        if suffix:
            return f"{factor * value:.15g}{suffix}"
    return " ".join(str(value).split())


@lru_cache(maxsize=256)
def _shown_as(number_format: str) -> tuple[int, str]:
    """The factor and the unit with which a format shows a number; headers speak of what is shown.

    A bare % shows 0.45 as 45 %. A quoted or escaped one is only text.
    """
    text = ""
    for quoted, escaped, bare in _FORMAT_PART.findall(number_format):
        if bare == ";":
            break
        if bare == "%":
            return 100, "%"
        text += quoted + escaped + bare * (bare in "° ")
    unit = repair_unit(text)
    if unit == "%":
        return 1, "%"
    return 1, UNIT_MARK + unit if unit and is_unit(unit) and kind_of(unit) else ""
