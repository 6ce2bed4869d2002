"""What a mesh file holds, whatever its format."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError
from fem_coat.readers.mesh.frames import Frame
from fem_coat.readers.mesh.includes import Place

MAX_ENTRIES = 10_000_000
FOR_SHELLS = (
    "shells are not solved: describe flat walls and their layers under 'panels' in place of "
    "mesh.file, or mesh the part with solid elements"
)


def check_count(count: int, what: str) -> None:
    """Refuse a mesh by what it is about to hold."""
    if count > MAX_ENTRIES:
        problem = f"the mesh has {count:,} {what}, and the limit is {MAX_ENTRIES:,}"
        raise InputError(problem, fix="use a coarser mesh")


class Block(NamedTuple):
    """Cells of one type.

    Nodes are in VTK's order, and a wedge's first triangle runs anticlockwise seen from its second.
    A middle node that the file leaves out is -1.
    """

    type: str  # a solid as meshio calls it; any other cell as its file does
    nodes: Indices  # (cells, nodes of a cell)
    labels: Indices | None = None  # the file's own element numbers


class Group(NamedTuple):
    name: str | None
    number: int | None
    members: Indices
    alias: str | None = None  # tells it from the groups of the same name in other instances

    @property
    def keys(self) -> list[str]:
        """What a case may call it."""
        return [str(key) for key in (self.name, self.number, self.alias) if key is not None]

    @property
    def title(self) -> str:
        first, *others = self.keys
        return f"{first} ({others[0]})" if others else first


class Tie(NamedTuple):
    """Two surfaces that are bonded though they share no nodes.

    Each is rows of `four_corners`, or a flat array of nodes if the file gives it as nodes.
    """

    name: str
    secondary: Indices  # follows the main surface
    main: Indices
    tolerance: float | None = None  # the widest gap that is tied, in the file's unit
    options: tuple[str, ...] = ()  # those that make it other than a plain bond


class Orientation(NamedTuple):
    """The material axes that a file gives to some of its cells."""

    name: str  # as a message calls it
    members: Indices
    frame: Frame | None  # None if they are stated in a way that is not read


class Connector(NamedTuple):
    """Rigid elements, springs or point masses that hang together. They are not solved."""

    counts: Mapping[str, int]  # by the file's name for each kind
    name: str  # as a message calls it
    place: Place
    nodes: Indices  # where it is fixed to the solid cells
    carries_load: bool  # whether it would resist the body's expansion
    has_mass: bool


class CadSolid(NamedTuple):
    name: str  # in the CAD system; it may be empty
    volume: float  # mm³
    kept_volume: float  # without what an overlap gave to another solid


class CadPart(NamedTuple):
    """What is known of a mesh that was made from a STEP file."""

    size: float  # mm; of the cells
    per_circle: int  # cells round a circle, unless that makes them very small
    solids: Mapping[str, CadSolid]  # by group
    colours: Mapping[str, str | None]  # of every face, by group, as "#rrggbb"


class MeshFile(NamedTuple):
    points: Floats  # (nodes, 3), in the file's unit
    blocks: Sequence[Block]  # solid cells
    volumes: Sequence[Group]  # members count through the cells of all blocks
    surfaces: Sequence[Group]  # members are rows of `four_corners`
    node_sets: Sequence[Group] = ()
    markers: Sequence[Block] = ()  # the corners of lines and sheets, which should lie on solids
    ties: Sequence[Tie] = ()
    unusable: Sequence[tuple[Group, str]] = ()  # groups that a case cannot use, and why
    notes: Sequence[str] = ()  # what was left out, for the user to be warned of
    cad: CadPart | None = None
    node_numbers: Indices | None = None  # the file's own; each instance of a part repeats them
    orientations: Sequence[Orientation] = ()
    connectors: Sequence[Connector] = ()


def unusable_group(name: str | None, number: int | None, reason: str) -> tuple[Group, str]:
    return Group(name, number, np.zeros(0, int)), reason


def four_corners(corners: Indices) -> Indices:
    """Triangles' or quadrilaterals' corners as sorted rows of four; a triangle's start with -1."""
    padding = np.full((len(corners), 4 - corners.shape[1]), -1)
    return np.hstack([padding, np.sort(corners, axis=1)])
