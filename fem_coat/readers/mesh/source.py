"""A mesh file's content, and the reader that it needs."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from fem_coat.errors import InputError
from fem_coat.progress import Progress, silent
from fem_coat.readers.mesh import abaqus, cards, gmsh, keywords, nastran, step, vtk
from fem_coat.readers.mesh.content import MeshFile
from fem_coat.readers.mesh.includes import Passage, unzipped, with_includes
from fem_coat.readers.text import MAX_BYTES, decode, read_bytes

_EXPORT = (
    "export it again as Gmsh 2.2 or 4.1 (.msh), Abaqus (.inp), Nastran (.bdf) or VTK (.vtu, .vtk)"
)
_FILES = {"Gmsh": gmsh.parse, "VTU": vtk.parse_xml, "VTK": vtk.parse_legacy}
_DECKS = {"Abaqus": abaqus.parse, "Nastran": nastran.parse}

Content = bytes | Sequence[Passage]

_SECONDS_A_MEGABYTE, _LEAST_SECONDS = 5, 60  # Gmsh may never end on a damaged file
_SCRIPT = """
import sys, gmsh
gmsh.initialize(readConfigFiles=False)
gmsh.merge(sys.argv[1])
gmsh.option.setNumber("Mesh.SaveAll", 1)
gmsh.option.setNumber("Mesh.Binary", 1)
gmsh.write("mesh.msh")
"""


@dataclass(frozen=True)
class MeshSource:
    """Sources with the same content, that of included files too, are equal: a key for a cache."""

    digest: str
    path: Path = field(compare=False)
    format: str = field(compare=False)
    data: Content = field(compare=False, repr=False)
    size: float | None = None  # m; of the cells of a STEP file
    refine: float = 1  # divides their every size
    progress: Progress = field(default=silent, compare=False, repr=False)  # of meshing one

    @classmethod
    def read_step(
        cls, path: Path, size: float | None, refine: float, progress: Progress
    ) -> "MeshSource":
        """A STEP file, to be meshed with cells of `size` in m, or else of a size that suits it."""
        part = read_bytes(path)
        return cls(sha256(part).hexdigest(), path, "STEP", part, size, refine, progress)

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "MeshSource":
        path = Path(path)
        kind, data = _recognised(unzipped(read_bytes(path), path, MAX_BYTES), path)
        whole = data if isinstance(data, bytes) else "\n".join(part.text for part in data).encode()
        return cls(sha256(whole).hexdigest(), path, kind, data)

    def parse(self) -> MeshFile:
        try:
            if isinstance(self.data, bytes):
                if self.format == "STEP":
                    return step.meshed(self.data, self.size, self.progress, self.refine)
                if self.format in ("MED", "UNV"):
                    return _converted(self.data, self.format)
                return _FILES[self.format](self.data)
            return _DECKS[self.format](self.data)
        except InputError as error:
            error.file, error.fix = error.file or str(self.path), error.fix or _EXPORT
            raise
        except (ValueError, LookupError, OverflowError, TypeError) as error:
            detail = f" ({str(error)[:100]})" if str(error) else ""
            problem = f"this {self.format} file is damaged or cut short{detail}"
            raise InputError(problem, file=self.path, fix=_EXPORT) from None


def _recognised(data: bytes, path: Path) -> tuple[str, Content]:
    if not data.strip():
        raise InputError("the file is empty", file=path, fix=_EXPORT)
    head = data[:4096]
    if head.startswith(b"\x89HDF") and b"ENS_MAA" in data:  # the group that holds MED's meshes
        return "MED", data
    if b"<VTKFile" in head and b"<AppendedData" in data:
        return "VTU", data
    if re.match(rb"# vtk DataFile.*\n.*\n\s*BINARY", head, re.IGNORECASE):
        return "VTK", data
    if re.search(rb"\$MeshFormat\s+\S+ +1 ", head):
        return "Gmsh", data
    unknown = InputError("this is not a mesh in a known format", file=path, fix=_EXPORT)
    try:
        text = decode(data, path)
    except InputError:
        raise unknown from None
    for kind, opening in (("VTU", "<VTKFile"), ("VTK", "# vtk DataFile"), ("Gmsh", "$MeshFormat")):
        if (start := text.find(opening)) >= 0:
            return kind, f"{text[start:]}\n".encode()
    if re.match(r"\s*-1 *\n +\d+ *\n", text):
        return "UNV", f"{text}\n".encode()
    if keywords.is_deck(text):
        return "Abaqus", with_includes(text, path, keywords.INCLUDE, keywords.is_in_the_steps)
    if path.suffix.lower() == ".geo":
        fix = f"mesh it with 'gmsh -3 {path.name}', and name the .msh file"
        raise InputError("this is a Gmsh geometry, not a mesh", file=path, fix=fix)
    if text.startswith("$NOD"):
        raise InputError("Gmsh format 1 is not supported", file=path, fix=_EXPORT)
    if cards.is_deck(text):
        return "Nastran", with_includes(text, path, cards.INCLUDE, cards.is_outside_bulk)
    raise unknown


def _converted(data: bytes, kind: str) -> MeshFile:
    """MED and UNV, which Gmsh converts in a process of its own, as it is under the GPL."""
    if kind == "UNV" and len(re.findall(rb"(?m)^ +-1[ \t\r]*$", data)) % 2:
        raise ValueError("a data set has no end")  # Gmsh would keep what it has read
    what, suffix = f"a {kind} file", kind.lower()
    if find_spec("gmsh") is None:
        fix = "install it with: pip install 'fem-coat[cad]'"
        raise InputError(f"{what} is read by Gmsh, which is not installed", fix=fix)
    with TemporaryDirectory() as name:
        Path(name, f"mesh.{suffix}").write_bytes(data)
        command = [sys.executable, "-c", _SCRIPT, f"mesh.{suffix}"]
        seconds = _LEAST_SECONDS + _SECONDS_A_MEGABYTE * len(data) / 1e6
        try:
            done = subprocess.run(command, cwd=name, capture_output=True, timeout=seconds)
        except subprocess.TimeoutExpired:
            raise ValueError(f"Gmsh did not read it in {seconds:.0f} s") from None
        printed = (done.stdout + done.stderr).decode(errors="replace")
        if missing := re.search(r"(\S+): cannot open shared object", printed):
            problem = f"{what} is read by Gmsh, which cannot load {missing[1]}"
            raise InputError(problem, fix="install that system library")
        # Gmsh only warns of the cells that it skips.
        fault = re.search(r"(?:Error|Exception|Warning(?=.*[Ss]kipping)) *: *(.+)", printed)
        if fault or done.returncode:
            raise InputError(f"Gmsh cannot read it: {fault[1] if fault else 'it stopped'}")
        return gmsh.parse(Path(name, "mesh.msh").read_bytes())
