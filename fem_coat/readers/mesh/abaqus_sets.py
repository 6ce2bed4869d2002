"""The sets, surfaces and ties of an Abaqus input file, each in the scope of its instance."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.errors import InputError, some
from fem_coat.readers.mesh.content import FOR_SHELLS, Block, Group, MeshFile, Tie, check_count
from fem_coat.readers.mesh.includes import reals
from fem_coat.readers.mesh.keywords import Keyword, folded

ASSEMBLY = ""  # the scope of all that lies outside any instance

Label = tuple[str, int]  # a scope, and a node's or element's number in it
Name = tuple[str, str]  # a scope, and a folded name in it
Side = tuple[int, ...]  # a row of `four_corners`

_BRICK = [(0, 1, 2, 3), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
_TETRAHEDRON = [(0, 1, 2), (0, 1, 3), (1, 2, 3), (2, 0, 3)]
_WEDGE = [(0, 1, 2), (3, 4, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)]
_PYRAMID = [(0, 1, 2, 3), (0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)]
# The corners of S1, S2 and so on, by the count of an element's nodes.
SIDES: dict[int, Sequence[Side]] = {4: _TETRAHEDRON, 10: _TETRAHEDRON, 5: _PYRAMID}
SIDES |= {6: _WEDGE, 15: _WEDGE, 8: _BRICK, 20: _BRICK, 27: _BRICK}
_PLAIN_TIE = {"NAME", "POSITIONTOLERANCE", "ADJUST", "TYPE", "NOROTATION", "NOTHICKNESS"}
_PLAIN_TIE |= {"NOPORE", "NOELECTRICALPOTENTIAL", "CONSTRAINTRATIO"}  # of fields or sides not used
_COMBINE: dict[str, Callable[..., set[Any]]] = {
    "UNION": set.union,
    "INTERSECTION": set.intersection,
    "DIFFERENCE": set.difference,
}


def _side(corners: Sequence[int]) -> Side:
    return (-1, *sorted(corners))[-4:]


def _rows(sides: Any) -> Indices:
    return np.array(sorted(sides), int).reshape(-1, 4)


class Catalogue:
    """A method that meets an undefined name raises KeyError, and may be tried again later."""

    def __init__(self) -> None:
        self.nodes: dict[Label, int] = {}  # each one's index
        self._elements: dict[Label, tuple[int, list[int]]] = {}  # each one's dimension and nodes
        self._solids: dict[Label, int] = {}  # each one's index
        self._sets: dict[str, dict[Name, list[Label]]] = {"NSET": {}, "ELSET": {}}
        self._surfaces: dict[Name, set[Side]] = {}
        self._node_surfaces: dict[Name, set[Label]] = {}
        self._faulty: dict[Name, str] = {}  # surfaces that cannot be used, and why
        self._listed: list[tuple[str, str, list[Label]]] = []  # members given by their numbers
        self._instances: dict[str, str] = {}
        self._spelling: dict[str, str] = {}
        self._hidden: set[Name] = set()
        self._ties: list[Tie] = []
        self._count = 0

    def spend(self, count: int) -> None:
        """Instances, GENERATE and sets of sets make much from few lines."""
        self._count += count
        check_count(self._count, "nodes, elements and members of sets")

    def add_instance(self, name: str) -> str:
        if folded(name) in self._instances:
            raise ValueError(f"instance {name} is defined twice")
        self._instances[folded(name)] = name
        return folded(name)

    def add_elements(self, labels: list[Label], cells: list[list[int]], dimension: int) -> None:
        for label, nodes in zip(labels, cells, strict=True):
            if label in self._elements:
                raise ValueError(f"element {label[1]} is defined twice")
            self._elements[label] = (dimension, nodes)
            if dimension == 3:
                self._solids[label] = len(self._solids)

    def extend(self, kind: str, scope: str, name: str | None, labels: list[Label]) -> None:
        if name:
            self._sets[kind].setdefault(self._new(scope, name), []).extend(labels)

    def _new(self, scope: str, name: str) -> Name:
        self._spelling.setdefault(folded(name), name)
        return scope, folded(name)

    def _find(self, scope: str, word: str, *among: Mapping[Name, Any]) -> Name:
        """The scope and the rest of a name or number, which may follow an instance and a dot."""
        word = folded(word)
        if not any((scope, word) in each for each in among):
            for instance in sorted(self._instances, key=len, reverse=True):
                # The assembly's own name may stand before the instance's.
                for own in (word, word.partition(".")[2]):
                    if own.startswith(f"{instance}."):
                        return instance, own[len(instance) + 1 :]
        return scope, word

    def _members(self, kind: str, scope: str, word: str) -> list[Label]:
        if not word.isdigit():
            scope, word = self._find(scope, word, self._sets[kind])
        members = [(scope, int(word))] if word.isdigit() else self._sets[kind][scope, word]
        self.spend(len(members))
        return members

    def add_node_block(self, keyword: Keyword, scope: str) -> None:
        labels = [(scope, int(row[0])) for row in keyword.rows]
        self.extend("NSET", scope, keyword.options.get("NSET"), labels)

    def add_set(self, keyword: Keyword, scope: str) -> None:
        kind, options = keyword.name, keyword.options
        name, owner = options[kind], folded(options.get("INSTANCE", scope))
        if owner != scope and owner not in self._instances:
            raise ValueError(f"instance {options['INSTANCE']} is not defined")
        labels: list[Label] = []
        words = [word for row in keyword.rows for word in row if word]
        if kind == "NSET" and "ELSET" in options:
            elements = self._members("ELSET", owner, options["ELSET"])
            known = (self._elements[each][1] for each in elements if each in self._elements)
            labels += [self._node_labels[node] for nodes in known for node in nodes]
        if "GENERATE" in options:
            for row in filter(any, keyword.rows):
                first, last, step = map(int, [*row, "1"][:3])
                if len(row) not in (2, 3) or last < first or step < 1:
                    raise ValueError("GENERATE takes a first number, a last and a step above zero")
                self.spend((last - first) // step)
                labels += [(owner, number) for number in range(first, last + 1, step)]
        else:
            labels += [label for word in words for label in self._members(kind, owner, word)]
            self._listed.append((kind, name, [(owner, int(w)) for w in words if w.isdigit()]))
        self.extend(kind, scope, name, labels)
        if "INTERNAL" in options and name.startswith("_Surf"):
            self._hidden.add((scope, folded(name)))

    @cached_property
    def _node_labels(self) -> list[Label]:
        return list(self.nodes)

    def add_surface(self, keyword: Keyword, scope: str) -> None:
        name = self._new(scope, keyword.options["NAME"])
        kind, rows = folded(keyword.options.get("TYPE", "ELEMENT")), list(filter(any, keyword.rows))
        if "COMBINE" in keyword.options:
            self._combine(name, folded(keyword.options["COMBINE"]) or "UNION", rows)
        elif "CROP" in keyword.options:
            self._faulty[name] = "is a surface made by CROP, which is not supported"
        elif kind == "NODE":
            labels = [label for row in rows for label in self._members("NSET", scope, row[0])]
            self._node_surfaces.setdefault(name, set()).update(labels)
        elif kind == "ELEMENT":
            sides = [side for row in rows for side in self._named_sides(name, row)]
            self._surfaces.setdefault(name, set()).update(sides)
        else:
            self._faulty[name] = f"is a surface of TYPE={kind}, which is not supported"

    def _combine(self, name: Name, operation: str, rows: list[list[str]]) -> None:
        kinds: tuple[dict[Name, Any], ...] = (self._surfaces, self._node_surfaces)
        parts = [self._find(name[0], word, *kinds) for row in rows for word in row if word]
        if faulty := [self._faulty[part] for part in parts if part in self._faulty]:
            self._faulty[name] = f"is combined from one that {faulty[0]}"
            return
        own = kinds[parts[0] in self._node_surfaces]
        own[name] = _COMBINE[operation](*(own[part] for part in parts))

    def _named_sides(self, name: Name, row: list[str]) -> Iterator[Side]:
        which = folded(row[1]) if len(row) > 1 else ""
        members = self._members("ELSET", name[0], row[0])
        # A generated set may span numbers that no element has.
        for label in [each for each in members if each in self._elements] or members:
            dimension, nodes = self._elements[label]
            if dimension == 1 or which.startswith("E"):
                self._faulty[name] = "is a surface on beams or edges, which have no area"
            elif dimension == 2:
                yield _side(nodes)
            elif not which:
                yield from (side for side in self._sides(nodes) if self._sharing[side] == 1)
            elif which in (sides := [f"S{n + 1}" for n in range(len(SIDES[len(nodes)]))]):
                yield _side([nodes[corner] for corner in SIDES[len(nodes)][sides.index(which)]])
            elif which == "INTERIOR":
                self._faulty[name] = "lies inside the body"
            else:
                raise ValueError(f"element {label[1]} has no side {which}")

    def _sides(self, nodes: list[int]) -> list[Side]:
        return [_side([nodes[corner] for corner in side]) for side in SIDES[len(nodes)]]

    @cached_property
    def _sharing(self) -> Counter[Side]:
        return Counter(side for own in self._solids for side in self._sides(self._elements[own][1]))

    def add_tie(self, keyword: Keyword, scope: str) -> None:
        def surface(word: str) -> Indices:
            name = self._find(scope, word, self._surfaces, self._node_surfaces, self._faulty)
            if name in self._faulty:
                raise ValueError(f"{word} {self._faulty[name]}")
            if name in self._node_surfaces:
                return self._indices(self._node_surfaces[name])
            return _rows(self._surfaces[name])

        options, rows = keyword.options, list(filter(any, keyword.rows))
        if not rows or any(len(row) != 2 for row in rows):
            raise ValueError("each line needs two surfaces")
        stated = options.get("POSITIONTOLERANCE")
        rest = reals([stated], 1)[0] if stated else None, tuple(sorted(options.keys() - _PLAIN_TIE))
        name = options.get("NAME", rows[0][0])
        self._ties += [Tie(name, surface(row[0]), surface(row[1]), *rest) for row in rows]

    def check_section(self, keyword: Keyword, scope: str) -> None:
        """A section makes a shell or a truss part of the body; without one, it marks a group."""
        name = keyword.options.get("ELSET", "")
        members = self._sets["ELSET"].get(self._find(scope, name, self._sets["ELSET"]), [])
        others = any(each in self._elements and each not in self._solids for each in members)
        if self._solids and (others or "COMPOSITE" in keyword.options):
            what = "elements that are not solids" if others else "layers within its elements"
            problem = f"*{keyword.name} makes '{name}' a part of {what}, which is not supported"
            fix = "mesh that part with solid elements, or remove it"
            is_shell = others and keyword.name == "SHELL SECTION"
            raise InputError(problem, fix=FOR_SHELLS if is_shell else fix)

    def solid_cells(self, scope: str, name: str) -> Indices:
        """Those of an element set."""
        labels = self._members("ELSET", scope, name)
        return np.array([self._solids[each] for each in labels if each in self._solids], int)

    def node(self, scope: str, word: str) -> int:
        """The index of a node that is given by its number, or as a set."""
        return self.nodes[self._members("NSET", scope, word)[0]]

    def _indices(self, labels: Any) -> Indices:
        return np.array([self.nodes[each] for each in labels if each in self.nodes], int)

    def _groups(self, members: Mapping[Name, Indices], rivals: Sequence[Any] = ()) -> list[Group]:
        """A name alone means the assembly's own group, or else those of all the instances."""
        groups = []
        for (scope, name), own in members.items():
            spelt = self._spelling[name]
            if scope == ASSEMBLY:
                groups.append(Group(spelt, None, own))
            elif any((ASSEMBLY, name) in each for each in (members, *rivals)):
                groups.append(Group(f"{self._instances[scope]}.{spelt}", None, own))
            else:
                groups.append(Group(spelt, None, own, f"{self._instances[scope]}.{spelt}"))
        return groups

    def content(self, points: Floats, blocks: list[Block]) -> MeshFile:
        cells, faulty = {}, dict(self._faulty)
        sides = {name: _rows(own) for name, own in self._surfaces.items() if own}
        faulty |= dict.fromkeys(self._surfaces.keys() - sides.keys() - faulty.keys(), "is empty")
        sides = {name: own for name, own in sides.items() if name not in faulty}
        nodes = {**self._sets["NSET"], **self._node_surfaces}
        for name, labels in self._sets["ELSET"].items():
            if name in self._hidden:
                continue
            found = [self._elements[label] for label in labels if label in self._elements]
            if solids := [self._solids[label] for label in labels if label in self._solids]:
                cells[name] = np.unique(solids)
            sheets = {_side(corners) for dimension, corners in found if dimension == 2}
            if sheets and name not in faulty and name not in self._node_surfaces:
                sides.setdefault(name, _rows(sheets))
            elif not solids and name not in sides and name not in nodes:
                faulty.setdefault(name, "is a set without solid elements or sheets")
        node_sets = {
            name: self._indices(labels)
            for name, labels in nodes.items()
            if not (name in self._hidden or name in sides or name in faulty)
        }
        rivals, none = (sides, node_sets, self._faulty), np.zeros(0, int)
        unusable = self._groups(dict.fromkeys(faulty, none), rivals)
        return MeshFile(
            points,
            blocks,
            [*self._groups(cells), *self._whole_instances({name for _, name in cells})],
            self._groups(sides, rivals),
            self._groups(node_sets, rivals),
            ties=self._ties,
            unusable=list(zip(unusable, faulty.values(), strict=True)),
            notes=list(self._undefined_members()),
        )

    def _whole_instances(self, taken: set[str]) -> list[Group]:
        cells = defaultdict(list)
        for (scope, _), index in self._solids.items():
            cells[scope].append(index)
        return [
            Group(name, None, np.array(cells[scope]))
            for scope, name in self._instances.items()
            if scope in cells and scope not in taken
        ]

    def _undefined_members(self) -> Iterator[str]:
        for kind, name, labels in self._listed:
            noun, known = ("node", self.nodes) if kind == "NSET" else ("element", self._elements)
            if missing := [label[1] for label in labels if label not in known]:
                yield f"the set '{name}' lists {noun} {some(missing)}, which the mesh file lacks"
