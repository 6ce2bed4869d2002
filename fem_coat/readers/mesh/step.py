"""STEP files, meshed by Gmsh. Gmsh is under the GPL, so it runs only in a process of its own."""

import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from fem_coat.errors import InputError
from fem_coat.readers.text import decode

_TIME_LIMIT = 600  # s
_GMSH = "import sys, gmsh; gmsh.initialize(sys.argv, readConfigFiles=False, run=True)"
_SCRIPT = """
SetFactory("OpenCASCADE");
Geometry.OCCTargetUnit = "MM";
solids() = ShapeFromFile("part.step");
solids() = Volume{:};
If (#solids() == 0)
  Error("it holds no solid");
  Abort;
EndIf
If (#solids() > 1)
  BooleanFragments{ Volume{:}; Delete; }{ }
EndIf
solids() = Volume{:};
For i In {1:#solids()}
  Physical Volume(Sprintf("solid_%g", i), i) = {solids(i - 1)};
EndFor
faces() = Unique(Abs(Boundary{ Volume{:}; }));
For i In {1:#faces()}
  Physical Surface(Sprintf("face_%g", i), i) = {faces(i - 1)};
EndFor
Mesh.MeshSizeFromCurvature = 12;
Mesh.ElementOrder = 2;
Mesh.HighOrderOptimize = 1;
"""


def meshed(data: bytes, size: float) -> bytes:
    """A Gmsh file in mm, of 10-node tetrahedra about `size` m across, or less round curves."""
    text = ""
    with suppress(InputError):  # Gmsh reads no byte-order mark and no UTF-16, which editors add
        text = decode(data, "")
    if "ISO-10303-21" not in text[:4096]:
        raise InputError("this is not a STEP file", fix="export the part again as STEP")
    if find_spec("gmsh") is None:
        fix = "install it with: pip install 'fem-coat[cad]'"
        raise InputError("a STEP file is meshed by Gmsh, which is not installed", fix=fix)
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "part.step").write_bytes(text.encode())
        (folder / "part.geo").write_text(f"{_SCRIPT}Mesh.MeshSizeMax = {1e3 * size:.17g};\n")
        _run_gmsh(folder)
        return (folder / "part.msh").read_bytes()


def _run_gmsh(folder: Path) -> None:
    command = [sys.executable, "-c", _GMSH, "part.geo", "-3", "-v", "1", "-o", "part.msh"]
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, timeout=_TIME_LIMIT, check=False
        )
    except subprocess.TimeoutExpired:
        problem = f"Gmsh did not finish meshing it in {_TIME_LIMIT} s"
        raise InputError(problem, fix="give a larger mesh.size") from None
    lines = (done.stdout + done.stderr).decode(errors="replace").splitlines()
    errors = [line.partition(":")[2].strip() for line in lines if "Error" in line]
    if done.returncode or errors or not (folder / "part.msh").exists():
        reason = next(filter(None, errors), "it stopped without a reason")
        fix = "export the part again as closed solids, or try another mesh.size"
        if "shared object" in reason:
            fix = "install the system library that it names"
        raise InputError(f"Gmsh could not mesh it: {reason}", fix=fix)
