"""The cards of Nastran bulk data, in small, large or free fields."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from fem_coat.readers.mesh.includes import Passage, Place, lines, reals

_FLAGS = re.IGNORECASE | re.MULTILINE
INCLUDE = re.compile(r"""^[ \t]*INCLUDE[ \t]+(?P<file>'[^']*'|"[^"]*"|\S+)""", _FLAGS)
_BULK = re.compile(r"^[ \t]*BEGIN +BULK[ \t]*(\$.*)?$", _FLAGS)
_END = re.compile(r"^[ \t]*ENDDATA", _FLAGS)
_MARK = re.compile(r"\+([A-Z].*)?|\*.*")  # of a continuation; unlike +5., it is no number


class Card(NamedTuple):
    name: str
    fields: list[str]
    place: Place
    is_cut_short: bool = False  # it promises a continuation that the file lacks

    def whole(self, index: int, default: int = 0) -> int:
        value = int(self.fields[index] or default) if index < len(self.fields) else default
        if abs(value) >= 2**63:
            raise ValueError(f"{value} is too large a number")
        return value

    def reals(self, start: int, count: int) -> list[float]:
        return reals(self.fields[start:], count)


class _Line(NamedTuple):
    head: str
    fields: list[str]
    tail: str  # the tenth field, which may label a continuation
    place: Place

    @property
    def is_continuation(self) -> bool:
        return self.head[:1] in ("", "+", "*")


def is_deck(text: str) -> bool:
    first = r"BEGIN +BULK|GRID *\*?[ \t]*[, \t]\s*\d|INCLUDE +'"
    return bool(re.search(rf"^[ \t]*({first})", text, _FLAGS))


def is_outside_bulk(before: str, after: str) -> bool:
    """Whether the place between two parts of a deck is one where no mesh can stand."""
    return bool(_BULK.search(after) or _END.search(before))


@contextmanager
def reading(card: Card) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        problem = f"cannot read this {card.name} card: {error}"
        raise card.place.error(problem, "correct the card, or export the mesh again") from None


def cards_in(passages: Sequence[Passage]) -> list[Card]:
    """Each card with its continuations, which may stand anywhere if they are labelled."""
    listed = list(_bulk_lines(passages))
    following, cards = _following(listed), []
    for index, first in enumerate(listed):
        if first.is_continuation:
            continue
        fields, last = list(first.fields), first
        while index in following:
            index = following[index]
            last = listed[index]
            # Small fields start a new row of eight, even after half a row of large ones.
            fields += [""] * (-len(fields) % (4 if "*" in last.head else 8)) + last.fields
        name = first.head.rstrip("*_ ")  # meshio writes CHEXA_
        cards.append(Card(name, fields, first.place, last.tail[:1] in ("+", "*")))
    return cards


def _following(listed: list[_Line]) -> dict[int, int]:
    """The line that continues each line. A label's first character does not count."""
    ending = defaultdict(list)
    for index, line in enumerate(listed):
        ending[line.tail[1:].strip()].append(index)
    following: dict[int, int] = {}
    for index, line in enumerate(listed):
        if not line.is_continuation:
            continue
        label, parents = line.head[1:].strip(), [index - 1]
        if label and label != listed[index - 1].tail[1:].strip():
            parents = ending.get(label) or parents
        if len(parents) > 1 or parents[0] in following:
            problem = f"it is not clear which card the line '{line.head}' continues"
            raise line.place.error(problem, "put it straight after its card")
        following[parents[0]] = index
    return following


def _bulk_lines(passages: Sequence[Passage]) -> Iterator[_Line]:
    started = not any(_BULK.search(passage.text) for passage in passages)
    # An include keeps its lines, so that those after it keep their numbers.
    bare = [
        each._replace(text=INCLUDE.sub(lambda found: "\n" * found[0].count("\n"), each.text))
        for each in passages
    ]
    for line, file, number in lines(bare):
        line = line.partition("$")[0].rstrip().upper().expandtabs(8)
        if not started or not line:
            started = started or bool(_BULK.match(line))
        elif _END.match(line):
            return
        else:
            yield _Line(*_fields(line), Place(file, number))


def _fields(line: str) -> tuple[str, list[str], str]:
    """A line's first field, its data fields, and the mark of its continuation."""
    free = "," in line[:72]
    head = (line.partition(",")[0] if free else line[:8]).strip()
    count = 4 if "*" in head else 8
    if not free:
        width = 64 // count
        fields = [line[start : start + width].strip() for start in range(8, 72, width)]
        return head, fields, line[72:80].rstrip()
    fields, tail = [field.strip() for field in line.split(",")[1:]], ""
    if (len(fields) == count + 1 and not fields[-1].isdigit()) or _MARK.fullmatch(fields[-1]):
        tail = fields.pop()
    return head, fields + [""] * (-len(fields) % count if fields else count), tail
