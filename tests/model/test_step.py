"""STEP files, meshed by Gmsh in its own process."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

from fem_coat import load_case
from fem_coat.cli import main
from fem_coat.errors import InputError
from fem_coat.geometry.facets import FacetSet
from fem_coat.preprocessing.imported import imported_mesh
from fem_coat.readers.mesh import step

needs_gmsh = pytest.mark.needs("gmsh")
BARS = """
import gmsh
gmsh.initialize()
for start in (0, 20):
    gmsh.model.occ.addCylinder(start, 0, 0, 20, 0, 0, 5)
gmsh.model.occ.synchronize()
gmsh.write("bars.step")
"""
CASE = """
mesh: {file: bars.step, size: 5 mm, regions: {all: aluminium-6061-t6}}
faces: {face_3: {temperature: 300 K}, face_5: {power: 1 W}}
"""


@needs_gmsh
@pytest.mark.parametrize(
    ("prefix", "metres", "encoding"), [(".MILLI.", 1e-3, "utf-8-sig"), (".CENTI.", 1e-2, "utf-16")]
)
def test_a_part_is_meshed_in_its_own_unit(tmp_path, monkeypatch, capsys, prefix, metres, encoding):
    monkeypatch.chdir(tmp_path)
    subprocess.run([sys.executable, "-c", BARS], check=True, capture_output=True)
    part = tmp_path / "bars.step"
    part.write_text(part.read_text().replace(".MILLI.", prefix), encoding)
    (tmp_path / "case.yaml").write_text(CASE.replace("5 mm", f"{5 * metres} m"))
    mesh = imported_mesh(load_case("case.yaml"))
    one_cylinder = 2 * math.pi * 5 * (40 + 5) * metres**2
    assert FacetSet(mesh, mesh.faces["exterior"]).area == pytest.approx(one_cylinder, rel=1e-3)
    assert main(["check", "case.yaml"]) == 0
    assert "solid_2" in capsys.readouterr().out
    assert (tmp_path / "bars-faces.html").exists()
    assert "gmsh" not in sys.modules


@needs_gmsh
def test_a_damaged_part_is_refused():
    with pytest.raises(InputError, match="could not mesh"):
        step.meshed(b"ISO-10303-21;\nHEADER;", 1e-3)


@pytest.mark.needs()  # nothing, but it belongs in the run on a bare machine
def test_a_library_that_gmsh_lacks_is_named_with_its_package(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    reason = "libGLU.so.1: cannot open shared object file: No such file or directory"
    (tmp_path / "gmsh.py").write_text(f"raise OSError({reason!r})")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(step, "find_spec", lambda name: True)
    (tmp_path / "bars.step").write_text("ISO-10303-21;")
    (tmp_path / "case.yaml").write_text(CASE)
    assert main(["check", "case.yaml"]) == 2
    said = capsys.readouterr().err
    assert "libGLU.so.1" in said and "install libglu1-mesa." in said and "bars.step" not in said


def test_without_gmsh_the_error_gives_the_install_command(monkeypatch):
    monkeypatch.setattr(step, "find_spec", lambda name: None)
    with pytest.raises(InputError) as raised:
        step.meshed(b"ISO-10303-21;", 1e-3)
    assert "pip install 'fem-coat[cad]'" in raised.value.fix


@needs_gmsh
def test_a_part_without_conditions_has_its_faces_listed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    lug = Path(__file__).parents[2] / "meshes/lug.step"
    assert main(["check", str(lug)]) == 0
    out = capsys.readouterr().out
    assert "face_1 solid_1 -x - 64 0 0 to 16 0 to 4" in " ".join(out.split())  # as it was drawn
    Path("case.yaml").write_text(out.splitlines()[-1].replace("MATERIAL", "aluminium-6061-t6"))
    assert main(["check", "case.yaml"]) == 0
    assert "cannot be run yet" in capsys.readouterr().out
    assert main(["check", "case.yaml", "--set", "faces.face_1.power=1W"]) == 2  # it has no sink
    assert main(["run", str(lug)]) == 2
    assert "this is a CAD part" in capsys.readouterr().err
