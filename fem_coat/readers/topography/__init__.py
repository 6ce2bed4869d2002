"""Line profiles and areal scans, from tables, SDF, X3P and Zygo XYZ."""

import os
from collections.abc import Sequence

import numpy as np

from fem_coat.errors import InputError
from fem_coat.readers.text import decode, read_bytes
from fem_coat.readers.topography.scan import Scan, without_needles
from fem_coat.readers.topography.sdf import BINARY_MARK, TEXT_MARK, parse_binary, parse_text
from fem_coat.readers.topography.tables import check_unit, read_scan_table
from fem_coat.readers.topography.x3p import is_x3p, parse_x3p
from fem_coat.readers.topography.zygo import ZYGO_MARK, parse_zygo

__all__ = ["Scan", "read_scan"]


def read_scan(
    path: str | os.PathLike[str],
    *,
    unit: str | None = None,
    height_unit: str | None = None,
    columns: Sequence[str] | None = None,
    spacing: float | Sequence[float] | None = None,
) -> Scan:
    """The scan in a file, in metres. The format is told by the content, not the name.

    The options are for tables: SDF and X3P state their own units and spacing.
    """
    try:
        data = read_bytes(path)
        if ZYGO_MARK.search(data[:100].replace(b"\0", b"").decode("latin-1")):
            _refuse_grid_options(columns=columns)
            check_unit("µm", height_unit or unit, "height_unit" if height_unit else "unit")
            scan = parse_zygo(decode(data, path), spacing)
        elif standard := _standard_format(data, path):
            _refuse_grid_options(columns=columns, spacing=spacing)
            scan = standard
        else:
            scan = read_scan_table(path, unit, height_unit, columns, spacing)
        return without_needles(scan, os.fspath(path))
    except InputError as error:
        error.file = os.fspath(path)
        raise


def _refuse_grid_options(**options: object) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError("the file states its own grid", fix=f"remove '{name}'")


def _standard_format(data: bytes, path: str | os.PathLike[str]) -> Scan | None:
    with np.errstate(all="ignore"):  # what overflows is a missing point
        if BINARY_MARK.match(data):
            return parse_binary(data)
        if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):  # an archive or a workbook
            return parse_x3p(data) if is_x3p(data) or str(path).lower().endswith("x3p") else None
        text = decode(data, path)
        if TEXT_MARK.match(text):
            return parse_text(text)
    if str(path).lower().endswith((".sdf", ".x3p")):
        raise InputError(
            "this is neither SDF, which starts with aISO-1.0 or bISO-1.0, nor an X3P archive",
            fix="export the scan again, or name a table .csv or .txt",
        )
    return None
