"""Values on the mesh over time, stored as a series that PyVista and ParaView open."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.records.marks import Marks

SERIES = "fields.pvd"
MESH = "fields/mesh.npz"
FRAMES = "fields/frame_*.vtu"

# Seven digits serve these. Points, temperatures and displacements keep all sixteen, because
# their differences across a 1 µm film matter.
_SINGLE_PRECISION = {"heat_flux", "stress", "von_mises", "max_principal"}


@dataclass(frozen=True, eq=False, repr=False)
class Fields:
    """Values on a mesh whose layers share no nodes, at chosen times of a run.

    Attributes
    ----------
    points : ndarray, shape (n, 3)
        Coordinates, in m.
    cell_type : {"line3", "hexahedron20", "tetra10"}
        The kind of all the cells.
    cells : ndarray, shape (cells, nodes of a cell)
        Indices into `points`, in VTK's order.
    cell_layer : ndarray, shape (cells,)
        Indices into `layer_names`.
    layer_names : tuple of str
        The layers of a panel, or the regions of a mesh.
    times : ndarray, shape (frames,)
        The time of each frame, in s.
    frame : callable
        ``frame(i)`` gives the arrays at the points at ``times[i]``: `temperature` (K) and
        `heat_flux` (n, 3; W/m²). With stress it also gives `displacement` (n, 3; m), `stress`
        (n, 6: xx, yy, zz, xy, yz, xz; Pa), `von_mises` and `max_principal` (Pa). A frame is
        computed or read only when it is asked for, or when the fields are pickled.
    marks : object
        What 3-D pictures mark beside the fields. Its form is not public.
    """

    points: Floats
    cell_type: str
    cells: Indices
    cell_layer: Indices
    layer_names: tuple[str, ...]
    times: Floats
    frame: Callable[[int], dict[str, Floats]]
    marks: Marks = Marks()

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds every frame, since the solver or the folder does not go with it."""
        frames = [self.frame(index) for index in range(len(self.times))]
        return vars(self) | {"frame": partial(_held_frame, frames)}

    def __repr__(self) -> str:
        return f"<Fields: {len(self.cells)} {self.cell_type} cells, {len(self.times)} frames>"


def _held_frame(frames: list[dict[str, Floats]], index: int) -> dict[str, Floats]:
    """A copy, so that a caller may change it, as with a frame that is read or computed."""
    return {name: np.array(values) for name, values in frames[index].items()}


def frame_name(index: int) -> str:
    return FRAMES.replace("*", f"{index:04d}")


def write_fields(directory: Path, fields: Fields) -> None:
    """Write the series, holding one frame in memory at a time."""
    import meshio

    points = np.asarray(fields.points, dtype=np.float64)
    cells = np.asarray(fields.cells, dtype=np.int32)
    cell_layer = np.asarray(fields.cell_layer, dtype=np.int32)
    (directory / MESH).parent.mkdir()
    np.savez_compressed(
        directory / MESH,
        points=points,
        cell_type=fields.cell_type,
        cells=cells,
        cell_layer=cell_layer,
        layer_names=fields.layer_names,
        times=fields.times,
        marks=fields.marks.to_json().encode(),
    )
    lines = ['<?xml version="1.0"?>', '<VTKFile type="Collection" version="0.1">', "<Collection>"]
    for index, time in enumerate(fields.times):
        arrays = {
            name: np.asarray(values, dtype=np.float32 if name in _SINGLE_PRECISION else np.float64)
            for name, values in fields.frame(index).items()
        }
        mesh = meshio.Mesh(points, [(fields.cell_type, cells)], arrays, {"layer": [cell_layer]})
        # Compressing floating-point values takes several times longer and saves little.
        meshio.vtu.write(directory / frame_name(index), mesh, compression=None)
        lines.append(f'<DataSet timestep="{float(time)!r}" part="0" file="{frame_name(index)}"/>')
    (directory / SERIES).write_text("\n".join([*lines, "</Collection>", "</VTKFile>\n"]), "utf-8")


def read_fields(path: Path, frame: Callable[[str], dict[str, Floats]]) -> Fields:
    """The mesh stored at `path`. `frame` reads a frame's file, given its relative name."""
    with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
        names = [frame_name(index) for index in range(len(stored["times"]))]
        return Fields(
            points=stored["points"],
            cell_type=str(stored["cell_type"]),
            cells=stored["cells"],
            cell_layer=stored["cell_layer"],
            layer_names=tuple(stored["layer_names"].tolist()),
            times=stored["times"],
            frame=lambda index: frame(names[index]),
            marks=Marks.from_json(stored["marks"].item()) if "marks" in stored else Marks(),
        )


def read_frame(path: Path) -> dict[str, Floats]:
    import meshio

    # Not meshio.read, which ends the program on a malformed file.
    arrays = meshio.vtu.read(path).point_data
    return {name: np.array(values, dtype=float) for name, values in arrays.items()}
