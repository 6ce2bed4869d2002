"""X3P archives (ISO 25178-72) of profiles and surfaces on an even grid."""

import io
import posixpath
import zipfile
import zlib
from xml.etree import ElementTree

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError
from fem_coat.readers.text import MAX_BYTES
from fem_coat.readers.topography.scan import Scan, check_count

_MAX_XML_BYTES = 50_000_000  # parsed, it takes ten times as much
_TYPES = {"I": "<i2", "L": "<i4", "F": "<f4", "D": "<f8"}
_DAMAGE = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, RuntimeError, EOFError, OSError)
_RESAMPLE = "export one layer of heights on an even grid"


def is_x3p(data: bytes) -> bool:
    return b"main.xml" in data[-65536:]  # a zip archive ends with its list of members


def parse_x3p(data: bytes) -> Scan:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _scan(archive)
    except InputError:
        raise
    except (*_DAMAGE, ValueError, LookupError) as error:
        problem = f"cannot read this as X3P: {error}"
        raise InputError(problem, fix="export the scan again") from None


def _scan(archive: zipfile.ZipFile) -> Scan:
    mains = [name for name in archive.namelist() if posixpath.basename(name) == "main.xml"]
    main = min(mains, key=len, default="main.xml")
    root = ElementTree.fromstring(_member(archive, main, _MAX_XML_BYTES))
    if _text(root, "FeatureType") not in ("SUR", "PRF"):
        raise InputError("this is a point cloud, not a profile or surface", fix=_RESAMPLE)
    width, height, layers = (int(_text(root, f"MatrixDimension/Size{axis}")) for axis in "XYZ")
    if layers != 1:
        raise InputError(f"the scan has {layers} layers", fix=_RESAMPLE)
    if _text(root, "CX/AxisType") != "I" or _text(root, "CY/AxisType") != "I":
        raise InputError("the points have positions of their own", fix=_RESAMPLE)
    check_count(width * height)
    values = _values(archive, root, posixpath.dirname(main), width * height)
    heights = values * float(_text(root, "CZ/Increment", "1"))
    heights += float(_text(root, "CZ/Offset", "0"))
    x_step = float(_text(root, "CX/Increment"))
    y_step = float(_text(root, "CY/Increment", "1" if height == 1 else None))
    return Scan.from_grid(heights.reshape(height, width), abs(x_step), abs(y_step))


def _values(archive: zipfile.ZipFile, root: ElementTree.Element, folder: str, count: int) -> Floats:
    def linked(name: str) -> bytes:
        return _member(archive, posixpath.join(folder, name.replace("\\", "/")))

    if link := _text(root, "PointDataLink", ""):
        values = np.frombuffer(linked(link), _TYPES[_text(root, "CZ/DataType")]).astype(float)
    else:
        listed = root.iterfind(".//{*}Datum")
        values = np.array([(datum.text or "").strip() or "nan" for datum in listed], dtype=float)
    if len(values) != count:
        raise ValueError(f"it promises {count:,} heights and holds {len(values):,}")
    if link := _text(root, "ValidPointsLink", ""):
        valid = np.unpackbits(np.frombuffer(linked(link), "u1"), bitorder="little")
        values[valid[:count] == 0] = np.nan
    return values


def _member(archive: zipfile.ZipFile, name: str, max_bytes: int = MAX_BYTES) -> bytes:
    if archive.getinfo(name).file_size > max_bytes:
        problem = f"{name} unpacks to more than the limit of {max_bytes / 1e6:g} MB"
        raise InputError(problem, fix="export a part of the scan")
    with archive.open(name) as member:
        return member.read(max_bytes)  # a damaged archive may understate the size


def _text(root: ElementTree.Element, path: str, default: str | None = None) -> str:
    found = root.findtext(".//{*}" + path.replace("/", "/{*}"), "").strip() or default
    if found is None:
        raise ValueError(f"main.xml has no {path}")
    return found
