"""Zygo's XYZ text files: pixel numbers and heights in µm, between two lines of `#`."""

import re
from collections.abc import Sequence

import numpy as np

from fem_coat.errors import InputError
from fem_coat.readers.topography.scan import Scan, check_count
from fem_coat.readers.topography.tables import agreed_spacing

ZYGO_MARK = re.compile(r"\s*Zygo XYZ Data File")

_EXPORT = "export the scan again"


def parse_zygo(text: str, spacing: float | Sequence[float] | None) -> Scan:
    lines = [line.strip() for line in text.split("\n")]
    top = next(index for index, line in enumerate(lines) if line)
    try:
        step = float(lines[top + 7].split()[6].replace(",", "."))  # CameraRes, in m per pixel
        start = lines.index("#") + 1
        stop = lines.index("#", start)
    except (IndexError, ValueError):
        raise InputError("this Zygo file is incomplete", fix=_EXPORT) from None
    spacing = agreed_spacing((step, step) if step > 0 else None, spacing)
    if spacing is None:
        raise InputError("the header gives no pixel size", fix="add 'spacing' with its size")
    points = [_point(lines[i], i + 1) for i in range(start, stop) if lines[i]]
    if not points:
        raise InputError("the file holds no heights", fix=_EXPORT)
    x, y, z = (np.array(values) for values in zip(*points, strict=True))
    shape = int(np.ptp(y)) + 1, int(np.ptp(x)) + 1
    check_count(shape[0] * shape[1])
    grid = np.full(shape, np.nan)
    grid[y - y.min(), x - x.min()] = z * 1e-6
    return Scan.from_grid(grid, *np.broadcast_to(spacing, 2))


def _point(row: str, line: int) -> tuple[int, int, float]:
    try:
        x, y, z = row.replace("No Data", "nan").replace(",", ".").split()
        return int(x), int(y), float(z)
    except ValueError:
        problem = "this is not two pixel numbers and a height"
        raise InputError(problem, line=line, fix=_EXPORT) from None
