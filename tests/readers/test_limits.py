"""Input past a limit is refused before it is expanded, and no input runs code."""

import gzip
import io
import struct
import zipfile

import openpyxl
import pytest

from fem_coat.document import Document
from fem_coat.errors import InputError
from fem_coat.optics.standalone import evaluate_file
from fem_coat.readers import formats, spectrum, spectrum_sources
from fem_coat.readers.mesh import MeshSource, content, source
from fem_coat.readers.table import read_table
from fem_coat.readers.topography import read_scan
from fem_coat.readers.yaml_file import read_yaml


def mesh(path):
    return MeshSource.read(path).parse()


def surface(path):
    return evaluate_file(path, {})


def x3p(size):
    sizes = f"<SizeX>{size}</SizeX><SizeY>{size}</SizeY><SizeZ>1</SizeZ>"
    axes = "<CX><AxisType>I</AxisType></CX><CY><AxisType>I</AxisType></CY>"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        parts = f"<FeatureType>SUR</FeatureType>{axes}<MatrixDimension>{sizes}</MatrixDimension>"
        archive.writestr("main.xml", f"<p>{parts}</p>")
    return file.getvalue()


def gmsh(version, nodes):
    head = f"$MeshFormat\n{version} 0 8\n$EndMeshFormat\n"
    return f"{head}$Nodes\n{nodes}\n$EndNodes\n$Elements\n0\n$EndElements\n"


def listed(item, count):
    return "[" + ", ".join([item] * count) + "]"


HUGE_SDF = b"bISO-1.0" + struct.pack("<34x2H3d8x2Bx", 60_000, 60_000, 1, 1, 1, 0, 7)
TOO_LARGE = {
    "lines": (read_table, "\n" * 10_000_001),
    "columns": (read_table, "1," * 20_001),
    "aliased text": (read_yaml, f"a: &a {'x' * 20_000}\nb: {listed('*a', 300)}"),
    "sdf": (read_scan, HUGE_SDF),
    "x3p": (read_scan, x3p(60_000)),
    "gmsh nodes": (mesh, gmsh(2.2, "2000000000\n1 0 0 0")),
    "gmsh 4 nodes": (mesh, gmsh(4.1, "1 2000000000 1 1\n3 1 0 1\n1\n0 0 0")),
    "vtu": (mesh, '<VTKFile><Piece NumberOfPoints="8" NumberOfCells="900000000">'),
    "generate": (mesh, "*Node\n1, 0, 0, 0\n*Nset, nset=a, generate\n1, 20000000\n"),
    "doses": (surface, f"model: paint\ndoses: {listed('0', 201)}"),
    "thicknesses": (surface, f"model: paint\nthicknesses: {listed('1 mm', 201)}"),
    "layers": (surface, f"model: paint\ndamage: {{layers: {listed('{}', 101)}}}"),
    "parts": (surface, f"model: mixture\nparts: {listed('{}', 101)}"),
    "particles": (surface, f"model: rough\nprofile: a\nbase: z93\nparticles: {listed('{}', 101)}"),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_past_a_limit(saved, name):
    read, text = TOO_LARGE[name]
    with pytest.raises(InputError) as caught:
        read(saved(text))
    assert "the limit" in caught.value.problem


def test_a_large_yaml_file_is_refused_unread(saved):
    with pytest.raises(InputError, match="the limit is 4 MB"):
        read_yaml(saved(bytes(4_000_001)))


def test_expansion_stops_at_the_limit(saved, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    monkeypatch.setattr(content, "MAX_ENTRIES", 1000)
    monkeypatch.setattr(formats, "MAX_WORKBOOK_CELLS", 1000)
    monkeypatch.setattr(spectrum_sources, "MAX_WAVELENGTHS", 2)
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["XFD1"] = 1
    book.save(file)
    saved("*Include, input=empty.inp\n" * 10, "ten.inp")
    saved("", "empty.inp")
    saved(f"a: {'x' * 50_000}", "long.yaml")
    for read, text in [
        (mesh, gzip.compress(bytes(1001))),
        (mesh, "*Node, nset=a\n1, 0, 0, 0\n" + "*Nset, nset=a\na, a\n" * 10),
        (mesh, "*Include, input=ten.inp\n" * 10),
        (read_table, file.getvalue()),
        (spectrum.read_spectrum, "nm,R\n1,0\n2,0\n3,0\n"),
        (Document.read, f"a: {listed('{include: long.yaml}', 250)}"),
    ]:
        with pytest.raises(InputError) as caught:
            read(saved(text))
        assert "limit" in caught.value.problem


@pytest.mark.parametrize(
    "template",
    [
        "emittance: !!python/object/apply:os.mkdir [made]",
        "emittance: CODE",
        "emittance: 0.5 CODE",
        "emittance: $CODE",
        "include: CODE",
        "finish: CODE",
        "model: CODE",
        "model: evaluation",  # a module beside the models
        "model: spectrum\nfile: CODE",
        "model: rough\nprofile: a.csv\nbase: z93\nunit: CODE",
    ],
)
def test_no_value_runs_code(saved, tmp_path, monkeypatch, template):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError):
        surface(saved(template.replace("CODE", "__import__('os').mkdir('made')"), "surface.yaml"))
    assert not (tmp_path / "made").exists()
