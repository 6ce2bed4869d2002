"""Abaqus and CalculiX input files: parts, instances, nodes and elements.

meshio is of no use here: it skips surfaces and instances, refuses heat-transfer elements, keeps
only the last block of nodes, and gives element sets to the wrong cells.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import InputError, some
from fem_coat.readers.mesh.abaqus_sets import ASSEMBLY, Catalogue, Label
from fem_coat.readers.mesh.content import Block, MeshFile, Orientation
from fem_coat.readers.mesh.frames import (
    Frame,
    any_normal,
    axes,
    axes_about,
    from_cylindrical,
    from_spherical,
)
from fem_coat.readers.mesh.includes import Passage, reals
from fem_coat.readers.mesh.keywords import KNOWN, REFUSED, Keyword, folded, keywords

_SOLIDS = {4: "tetra", 10: "tetra10", 8: "hexahedron", 20: "hexahedron20", 27: "hexahedron27"}
_SOLIDS |= {5: "pyramid", 6: "wedge", 15: "wedge15"}
_SOLID = re.compile(r"(?:D?C3D|DCC3D|SC|CSS)(10|15|20|27|[4568])(?!\d|V)")
_SHEET = re.compile(r"(?:D?S|STRI|CP[SE]|M3D|R3D|SFM3D|DC2D|D?CAX)([34689])")
_LINE = re.compile(r"(?:T[23]D|DC1D)([23])|(?:B|PIPE)[23]([123])")
_FULL_LINE = 16  # values; an element with fewer nodes need not run over lines
_OPTIONS = {
    "NODE": {"NSET", "SYSTEM", "INPUT"},
    "ELEMENT": {"TYPE", "ELSET", "INPUT"},
    "NSET": {"NSET", "ELSET", "INSTANCE", "GENERATE", "INTERNAL", "UNSORTED", "INPUT"},
    "ELSET": {"ELSET", "INSTANCE", "GENERATE", "INTERNAL", "UNSORTED", "INPUT"},
    "INSTANCE": {"NAME", "PART"},
    "SYSTEM": set(),
}

Scoped = tuple[str, Keyword]  # with the instance that holds it


def parse(passages: Sequence[Passage]) -> MeshFile:
    deck, listed = _Deck(), keywords(passages)
    _screen(listed, deck.notes)
    scoped, placings = _instantiated(listed, deck)
    # Order is free: nodes may follow their elements, and a set may follow its use.
    for scope, keyword in scoped:
        with _reading(keyword):
            if keyword.name == "SYSTEM":
                deck.frames[scope] = _frame(keyword.rows)
            elif keyword.name == "NODE":
                deck.add_nodes(keyword, scope)
    catalogue = deck.catalogue
    _in_any_order(scoped, ("NODE",), catalogue.add_node_block)
    _in_any_order(scoped, ("ELEMENT",), deck.add_elements)
    _in_any_order(scoped, ("ELSET",), catalogue.add_set)
    _in_any_order(scoped, ("NSET",), catalogue.add_set)
    _in_any_order(scoped, ("SURFACE",), catalogue.add_surface)
    _in_any_order(scoped, ("TIE",), catalogue.add_tie)
    _in_any_order(scoped, ("SHELL SECTION", "SOLID SECTION"), catalogue.check_section)
    points, owners = np.reshape(deck.points, (-1, 3)), np.array([own for own, _ in catalogue.nodes])
    for scope, keyword in placings.items():
        with _reading(keyword):
            points[owners == scope] = _placed(points[owners == scope], keyword.rows)
    file = catalogue.content(points, deck.blocks)
    return file._replace(
        markers=deck.markers,
        notes=[*deck.notes, *file.notes],
        node_numbers=np.array([number for _, number in catalogue.nodes], int),
        orientations=list(_orientations(scoped, placings, catalogue, points)),
    )


def _orientations(
    scoped: list[Scoped], placings: dict[str, Keyword], catalogue: Catalogue, points: Floats
) -> Iterator[Orientation]:
    """The axes that each section names. Those of a part turn with its instance."""
    defined = {
        (scope, folded(keyword.options.get("NAME", ""))): keyword
        for scope, keyword in scoped
        if keyword.name == "ORIENTATION"
    }
    for scope, section in scoped:
        name = section.options.get("ORIENTATION")
        if not name or section.name not in ("SOLID SECTION", "SHELL SECTION"):
            continue
        with _reading(section):
            cells = catalogue.solid_cells(scope, section.options["ELSET"])
        owner = scope if (scope, folded(name)) in defined else ASSEMBLY
        frame = None
        if (keyword := defined.get((owner, folded(name)))) and keyword.rows:
            with _reading(keyword):
                first, by = keyword.rows[0], folded(keyword.options.get("DEFINITION", "COORD"))
                if by.startswith("NODE"):
                    given = points[[catalogue.node(owner, word) for word in first]]
                    origin = _placed(np.zeros((1, 3)), getattr(placings.get(owner), "rows", []))
                    frame = _material_frame(keyword, np.vstack([given, origin])[:3])
                elif by.startswith("COORD") and len(first) > 1:  # one word names a distribution
                    given = np.reshape(reals(first, 9), (3, 3))
                    placed = _placed(given, getattr(placings.get(owner), "rows", []))
                    frame = _material_frame(keyword, placed)
        yield Orientation(f"*ORIENTATION {name}", cells, frame)


def _material_frame(keyword: Keyword, points: Floats) -> Frame | None:
    """From the points a, b and c of *ORIENTATION, and the further turn on its second line."""
    (a, b, c), system = points, folded(keyword.options.get("SYSTEM", "R"))
    turn: Floats = np.eye(3)
    if len(keyword.rows) > 1:
        if keyword.rows[1][1:] and keyword.rows[1][1][:1].isalpha():  # a distribution of angles
            return None
        axis, angle = reals(keyword.rows[1], 2)
        if axis not in (0, 1, 2, 3):
            raise ValueError("its second line starts with an axis, which is 1, 2 or 3")
        about = np.eye(3)[max(int(axis), 1) - 1]
        turn = _placed(turn, [list(map(str, (0, 0, 0, *about, angle)))])
    if system.startswith("R"):
        return Frame("R", c, axes(a - c, b - c), turn)
    if system.startswith("Z"):
        return Frame("R", c, axes_about(a - c, b - c), turn)
    if system.startswith("S"):  # its second axis runs round the pole, and its third towards it
        turn = turn @ np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
    if system[:1] in ("C", "S"):
        return Frame(system[0], a, axes_about(b - a, any_normal(b - a)), turn)
    return None


def _in_any_order(
    scoped: list[Scoped], names: tuple[str, ...], read: Callable[[Keyword, str], None]
) -> None:
    """Read these keywords, putting off each that uses a name until the name is defined."""
    waiting = [each for each in scoped if each[1].name in names]
    while waiting:
        postponed = []
        for scope, keyword in waiting:
            with _reading(keyword):
                try:
                    read(keyword, scope)
                except KeyError:
                    postponed.append((scope, keyword))
        if len(postponed) == len(waiting):  # nothing more will be defined, so let it fail
            scope, keyword = waiting[0]
            with _reading(keyword):
                read(keyword, scope)
        waiting = postponed


@contextmanager
def _reading(keyword: Keyword) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise keyword.place.error(error.problem, error.fix) from None
    except (ValueError, LookupError, OverflowError) as error:
        detail = str(error)
        if isinstance(error, KeyError):
            missing = error.args[0]
            detail = f"{missing[1] if isinstance(missing, tuple) else missing} is not defined"
        elif "'<" in detail:
            detail = "values from *PARAMETER are not supported"
        problem = f"cannot read this *{keyword.name} block: {detail}"
        raise keyword.place.error(problem, "correct the block, or export the mesh again") from None


def _screen(listed: list[Keyword], notes: list[str]) -> None:
    """Refuse what would change the body, and name what is not understood."""
    for keyword in listed:
        if keyword.name in REFUSED:
            raise keyword.place.error(f"*{keyword.name} is not supported", REFUSED[keyword.name])
        known = _OPTIONS.get(keyword.name)
        if known is not None and (unknown := sorted(keyword.options.keys() - known)):
            problem = f"the parameter {some(unknown)} of *{keyword.name} is not supported"
            raise keyword.place.error(problem, "correct it, or export the mesh without it")
    counts = Counter(keyword.name for keyword in listed)
    for name in ("PART", "INSTANCE", "ASSEMBLY"):
        if counts[name] > counts[f"END {name}"]:
            problem = f"a *{name} has no *END {name}, so the file may be cut short"
            raise InputError(problem, fix="copy or export the whole file again")
    if unread := [f"*{keyword.name}" for keyword in listed if keyword.name not in KNOWN]:
        notes.append(f"the mesh file's {some(unread, 20)} is not read, and has no effect here")


def _instantiated(listed: list[Keyword], deck: "_Deck") -> tuple[list[Scoped], dict[str, Keyword]]:
    """The keywords with each part's repeated for its instances, and each instance's own line."""
    parts: dict[str, list[Keyword]] = {}
    outside: list[Keyword] = []
    current, spelling = outside, {}
    for keyword in listed:
        with _reading(keyword):
            if keyword.name == "PART":
                name = keyword.options["NAME"]
                if folded(name) in parts:
                    raise ValueError(f"part {name} is defined twice")
                current = parts[folded(name)] = []
                spelling[folded(name)] = name
            elif keyword.name == "END PART":
                current = outside
            else:
                current.append(keyword)
    scoped: list[Scoped] = []
    placings, scope, unused = {}, ASSEMBLY, dict(spelling)

    def place(name: str, part: str) -> str:
        scope = deck.catalogue.add_instance(name)
        deck.catalogue.spend(sum(1 + len(own.rows) for own in parts[part]))
        scoped.extend((scope, own) for own in parts[part])
        unused.pop(part, None)
        return scope

    if not any(keyword.name in ("INSTANCE", "ASSEMBLY") for keyword in outside):
        for part, name in spelling.items():
            place(name, part)
    for keyword in outside:
        with _reading(keyword):
            if keyword.name == "INSTANCE":
                scope = place(keyword.options["NAME"], folded(keyword.options["PART"]))
                placings[scope] = keyword
                scoped.append((scope, keyword._replace(name="SYSTEM", rows=[])))  # ends the part's
            elif keyword.name in ("END INSTANCE", "END ASSEMBLY"):
                scope = ASSEMBLY
            else:
                scoped.append((scope, keyword))
    if unused:
        deck.notes.append(f"the part {some(unused.values())} has no instance, so it is left out")
    return scoped, placings


def _placed(points: Floats, rows: list[list[str]]) -> Floats:
    """An instance is moved, and then turned about an axis through two points."""
    for index, row in enumerate(rows):
        if len(row) > 7 or index > 1 or (not index and 3 < len(row) < 7):
            raise ValueError("it takes a line of three values to move, and one of seven to turn")
        values = np.array(reals(row, 7))
        if not index and len(row) <= 3:
            points = points + values[:3]
        elif values[6]:
            from scipy.spatial.transform import Rotation

            origin, axis = values[:3], values[3:6] - values[:3]
            if not axis.any():
                raise ValueError("the two points of its axis are the same")
            turn = Rotation.from_rotvec(axis / np.linalg.norm(axis) * values[6], degrees=True)
            points = turn.apply(points - origin) + origin
    return points


def _frame(rows: list[list[str]]) -> tuple[Floats, Floats] | None:
    """The origin and axes of *SYSTEM: from an origin, a point on x, and one in the x-y plane."""
    if not rows:
        return None
    origin, on_x = np.reshape(reals(rows[0], 6), (2, 3))
    if len(rows) > 1:
        return origin, axes(on_x - origin, np.array(reals(rows[1], 3)) - origin)
    if len(rows[0]) <= 3:
        return origin, np.eye(3)
    level = (on_x - origin) * [1, 1, 0]  # with two points, z keeps its direction
    return origin, axes(level, np.cross([0, 0, 1], level))


class _Deck:
    def __init__(self) -> None:
        self.catalogue = Catalogue()
        self.points: list[list[float]] = []
        self.blocks: list[Block] = []
        self.markers: list[Block] = []
        self.notes: list[str] = []
        self.frames: dict[str, tuple[Floats, Floats] | None] = defaultdict(lambda: None)

    def add_nodes(self, keyword: Keyword, scope: str) -> None:
        self.catalogue.spend(len(keyword.rows))
        for row in keyword.rows:
            if any(row[4:]) and len(row) != 7:  # three more values would be a normal
                raise ValueError(f"node {row[0]} has over three coordinates; use decimal points")
        points = np.reshape([reals(row[1:], 3) for row in keyword.rows], (-1, 3))
        system = folded(keyword.options.get("SYSTEM", "R"))
        if system == "C":
            points = from_cylindrical(points)
        elif system == "S":
            points = from_spherical(*points.T)
        elif system != "R":
            raise ValueError(f"SYSTEM={system} is none of R, C and S")
        if frame := self.frames[scope]:
            points = frame[0] + points @ frame[1]
        moved = []
        for row, point in zip(keyword.rows, points.tolist(), strict=True):
            index = self.catalogue.nodes.setdefault((scope, int(row[0])), len(self.points))
            if index < len(self.points) and self.points[index] != point:
                moved.append(row[0])
            self.points[index : index + 1] = [point]
        if moved:
            self.notes.append(f"node {some(moved)} is defined at two places, and the last is used")

    def add_elements(self, keyword: Keyword, scope: str) -> None:
        kind, catalogue = folded(keyword.options["TYPE"]), self.catalogue
        if solid := _SOLID.match(kind):
            count = kept = int(solid[1])
        elif sheet := _SHEET.match(kind):
            count, kept = int(sheet[1]), 3 if sheet[1] in "36" else 4
        elif line := _LINE.match(kind):
            count = kept = int(line[1] or 2 + (line[2] == "2"))
        else:
            own = "".join(f" (set {name})" for name in [keyword.options.get("ELSET")] if name)
            fix = "mesh that part with solid elements such as C3D8 or C3D10, or remove it"
            raise InputError(f"elements of type {kind}{own} are not supported", fix=fix)
        catalogue.spend(len(keyword.rows))
        table, surplus = _element_rows(keyword.rows, kind, count)
        if surplus and solid:
            self.notes.append(
                f"element {some(surplus)} lists more nodes than the {count} of a {kind}, "
                "and the rest are not used"
            )
        labels: list[Label] = [(scope, row[0]) for row in table]
        cells = [[catalogue.nodes[scope, node] for node in row[1 : 1 + kept]] for row in table]
        nodes, numbers = np.array(cells, int).reshape(-1, kept), np.array([n for _, n in labels])
        if solid:
            catalogue.add_elements(labels, cells, 3)
            self.blocks.append(Block(_SOLIDS[count], nodes, numbers.astype(int)))
        else:
            catalogue.add_elements(labels, cells, 2 if sheet else 1)
            self.markers.append(Block(kind, nodes if sheet else nodes[:, [0, -1]], numbers))
        catalogue.extend("ELSET", scope, keyword.options.get("ELSET"), labels)


def _element_rows(
    rows: list[list[str]], kind: str, count: int
) -> tuple[list[list[int]], list[int]]:
    """Each element's number and nodes, which may run over lines; and those with nodes to spare."""
    table: list[list[int]] = []
    surplus: list[int] = []
    for row in rows:
        numbers = [int(cell) for cell in row if cell]
        if table and len(table[-1]) <= count:
            table[-1] += numbers
            if len(table[-1]) > count + 1:
                raise ValueError(
                    f"element {table[-1][0]} does not have the {count} nodes of {kind}"
                )
        elif table and len(table[-1]) > count + 1 and len(numbers) <= count < _FULL_LINE:
            surplus.append(table[-1][0])
        elif numbers:
            table.append(numbers)
            if len(numbers) > count + 1:
                surplus.append(numbers[0])
    if table and len(table[-1]) <= count:
        raise ValueError(f"each {kind} needs a number and {count} nodes")
    return table, surplus
