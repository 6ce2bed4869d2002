"""Nastran bulk data. Groups are property numbers.

meshio is of no use here: it ignores coordinate systems and includes, and skips unknown cards.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError, some
from fem_coat.readers.mesh import connectors
from fem_coat.readers.mesh.cards import Card, cards_in, reading
from fem_coat.readers.mesh.content import (
    FOR_SHELLS,
    Block,
    Group,
    MeshFile,
    Orientation,
    check_count,
)
from fem_coat.readers.mesh.frames import Frame, axes_about
from fem_coat.readers.mesh.includes import Passage
from fem_coat.readers.mesh.tagged import NodeNumbers, TaggedCells, by_tag, mesh_file, right_handed

# By card: the dimension, the name, the count of corners, and the nodes in VTK's order.
CELLS: dict[str, tuple[int, str, int, Sequence[int]]] = {
    "CTETRA": (3, "tetra10", 4, range(10)),
    "CHEXA": (3, "hexahedron20", 8, [*range(12), 16, 17, 18, 19, 12, 13, 14, 15]),
    "CPENTA": (3, "wedge15", 6, [*range(9), 12, 13, 14, 9, 10, 11]),
    **dict.fromkeys(("CPYRAM", "CPYRA"), (3, "pyramid13", 5, range(13))),
    **{name: (2, name, 3, range(3)) for name in ("CTRIA3", "CTRIA6", "CTRIAR")},
    **{name: (2, name, 4, range(4)) for name in ("CQUAD4", "CQUAD8", "CQUADR")},
    **{name: (1, name, 2, range(2)) for name in connectors.BARS},
}
_FRAMES = ("CORD1R", "CORD1C", "CORD1S", "CORD2R", "CORD2C", "CORD2S")
_MOST_NESTED = 100  # frames that are each given in the next
# Materials, loads and settings, which the case states for itself.
_OF_THE_ANALYSIS = re.compile(
    r"PARAM|MDLPRM|MAT\w+|PSOLID|PLSOLID|SPC\w*|FORCE\d?|MOMENT\d?|PLOAD\w*|[DTR]?LOAD\d?|GRAV|"
    r"TEMP\w*|EIG\w+|NLPARM|TSTEP\w*|TABLE\w+|QBDY\d|QVOL|QVECT|CORD\w+|PLOTEL|GRDSET|"
    r"P(BUSH|ELAS|DAMP|VISC|MASS)\w*|SPOINT"
)
# Other elements, constraints, contact and replication.
_CHANGES_THE_BODY = re.compile(
    r"C(?!ORD|ONV|HBDY)\w+|R(BAR|BE|ROD|SPLINE|TRPLT|SSCON|JOINT)\w*|MPC\w*|B[CG]\w+|GENEL|DMIG|"
    r"NSM\w*|SE(BULK|LOC|CONCT)|BEGIN.*|=.*"
)
_SECTIONS = (
    "PSHELL", "PCOMP", "PCOMPG", "PCOMPS", "PCOMPLS", "PBAR", "PBARL", "PBEAM", "PBEAML", "PROD",
)  # fmt: skip
_READ = {"GRID", *CELLS, *_SECTIONS, *connectors.CARDS}

Cards = dict[str, list[Card]]  # by name


def parse(passages: Sequence[Passage]) -> MeshFile:
    cards: Cards = defaultdict(list)
    for card in cards_in(passages):
        if card.name not in _READ and _CHANGES_THE_BODY.fullmatch(card.name):
            fix = (
                "mesh the body with CTETRA or CHEXA elements that share their nodes, and remove it"
            )
            raise card.place.error(f"the card {card.name} is not supported", fix)
        cards[card.name].append(card)
    check_count(sum(map(len, cards.values())), "cards")
    unread = [name for name in cards if name not in _READ and not _OF_THE_ANALYSIS.fullmatch(name)]
    grid = _Grid(cards)
    sections = {card.fields[0].lstrip("0"): card for name in _SECTIONS for card in cards[name]}

    def cells(dimensions: tuple[int, ...]) -> list[TaggedCells]:
        present = (name for name in CELLS if cards[name] and CELLS[name][0] in dimensions)
        return [_cells(cards[name], grid, sections) for name in present]

    solids = cells((3,))
    used = {n for each in solids for n in grid.listed[each.block.nodes[each.block.nodes >= 0]]}
    links, bolts = connectors.connectors(cards, used, grid.numbers)
    for name in connectors.BARS:
        cards[name] = [card for card in cards[name] if card.whole(0) not in bolts]
    file = mesh_file(grid.points, [*solids, *cells((2, 1))])
    notes = [f"the mesh file's {some(unread, 20)} is not read, and has no effect here"]
    return file._replace(
        notes=notes if unread else [],
        node_numbers=grid.listed,
        orientations=list(_orientations(cards, grid, file.volumes)),
        connectors=links,
    )


class _Grid:
    """The nodes in the basic system, and the frames in which they may be given."""

    def __init__(self, cards: Cards) -> None:
        self._defined: dict[int, tuple[Card, int]] = {}  # with the first of its fields
        self._frames: dict[int, Frame] = {}
        self._nodes: dict[int, tuple[int, list[float]]] = {}  # a system, and a place in it
        default, first = 0, dict[int, Card]()
        for card in (card for name in (*_FRAMES, "GRDSET") for card in cards[name]):
            with reading(card):
                if card.name == "GRDSET":
                    default = card.whole(1)
                else:
                    self._defined[card.whole(0)] = card, 0
                if card.name.startswith("CORD1") and card.whole(4):  # it may define two
                    self._defined[card.whole(4)] = card, 4
        for card in cards["GRID"]:
            with reading(card):
                node = card.whole(1, default), card.reals(2, 3)
                card.whole(5)  # a fraction here is the sign of a shifted field
                if self._nodes.setdefault(card.whole(0), node) != node:
                    problem = f"node {card.whole(0)} is defined twice, at different places"
                    raise card.place.error(problem, "give each node a number of its own")
                first.setdefault(node[0], card)
        self.listed = np.array(list(self._nodes), int)
        self.numbers = NodeNumbers(self.listed)
        self.points = np.reshape([place for _, place in self._nodes.values()], (-1, 3))
        systems = np.array([system for system, _ in self._nodes.values()], int)
        for system, own in by_tag(systems).items():
            with reading(first[system]):
                self.points[own] = self._in_basic(self.points[own], system)

    def frame(self, system: int, depth: int = 0) -> Frame:
        """One is given by its origin, a point on z and one in the x-z plane."""
        if system not in self._defined:
            raise ValueError(f"coordinate system {system} is not defined by a CORD1 or CORD2 card")
        if depth > _MOST_NESTED:
            raise ValueError(f"coordinate system {system} is defined in terms of itself")
        if system not in self._frames:
            card, start = self._defined[system]
            with reading(card):
                if card.name.startswith("CORD2"):
                    given = np.reshape(card.reals(2, 9), (3, 3))
                    points = self._in_basic(given, card.whole(1), depth + 1)
                else:
                    points = np.array([self._node(card.whole(start + i), depth) for i in (1, 2, 3)])
                origin, on_z, in_xz = points
                rows = axes_about(on_z - origin, in_xz - origin)
            self._frames[system] = Frame(card.name[-1], origin, rows)
        return self._frames[system]

    def _node(self, number: int, depth: int) -> Floats:
        if number not in self._nodes:
            raise ValueError(f"node {number} is not defined")
        system, place = self._nodes[number]
        return self._in_basic(np.array([place]), system, depth + 1)[0]

    def _in_basic(self, points: Floats, system: int, depth: int = 0) -> Floats:
        return self.frame(system, depth).placed(points) if system else points


def _orientations(cards: Cards, grid: _Grid, volumes: Sequence[Group]) -> Iterator[Orientation]:
    """The CORDM of each PSOLID. Zero, which is its default, states nothing."""
    cells = {group.number: group.members for group in volumes}
    for card in cards["PSOLID"]:
        with reading(card):
            if (system := card.whole(2)) and card.whole(0) in cells:
                frame = grid.frame(system) if system > 0 else None
                name = f"CORDM {system} of PSOLID {card.whole(0)}"
                yield Orientation(name, cells[card.whole(0)], frame)
    if cards["MATCID"]:
        yield from (Orientation("MATCID", members, None) for members in cells.values())


def _cells(cards: list[Card], grid: _Grid, sections: dict[str, Card]) -> TaggedCells:
    dimension, name, corners, order = CELLS[cards[0].name]
    rows = []
    for card in cards:
        with reading(card):
            rows.append([card.whole(0), card.whole(1, card.whole(0))])
            rows[-1] += [card.whole(2 + index) for index in order]
            if not all(rows[-1][2 : 2 + corners]):
                raise ValueError(f"it needs {corners} corners")
            middles = rows[-1][2 + corners :]
            if card.is_cut_short and any(middles) and not all(middles):
                raise ValueError("the line that continues it is missing")
        if section := sections.get(str(rows[-1][1])):
            problem = f"{card.name} elements with a {section.name} are not supported"
            fix = "mesh that part with plain solids, or remove it"
            raise card.place.error(problem, FOR_SHELLS if dimension == 2 else fix)
    table = np.array(rows)
    nodes, given = np.full_like(table[:, 2:], -1), table[:, 2:] != 0
    try:
        nodes[given] = grid.numbers.places(table[:, 2:][given])
    except InputError as error:
        first = (given & ~np.isin(table[:, 2:], grid.listed)).any(axis=1).argmax()
        raise cards[first].place.error(error.problem) from None
    if not given[:, corners:].any():
        name, nodes = name.rstrip("01235") if dimension == 3 else name, nodes[:, :corners]
    block = Block(name, nodes, table[:, 0])
    return TaggedCells(
        dimension,
        right_handed(block, grid.points) if dimension == 3 else block,
        {(None, tag): members for tag, members in by_tag(table[:, 1]).items()},
    )
