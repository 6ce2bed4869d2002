"""Nastran's rigid elements, springs and point masses, which are not solved but must be named."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import takewhile
from typing import NamedTuple

from fem_coat.errors import some
from fem_coat.readers.mesh.cards import Card, reading
from fem_coat.readers.mesh.content import Connector
from fem_coat.readers.mesh.tagged import NodeNumbers

BARS = ("CBAR", "CBEAM", "CROD")
_GROUND = 0  # what a blank end is fixed to
# The fields that hold each card's nodes; those of a spider are found by `_spider`.
_ENDS: dict[str, tuple[int, ...]] = {
    **dict.fromkeys(("RBE1", "RBE2", "RBE3"), ()),
    **dict.fromkeys(("RBAR", "RBAR1", "RROD", "RJOINT"), (1, 2)),
    "RTRPLT": (1, 2, 3),
    **dict.fromkeys(("CELAS1", "CELAS2", "CDAMP1", "CDAMP2", "CMASS1", "CMASS2"), (2, 4)),
    **dict.fromkeys(("CBUSH", "CBUSH1D", "CVISC"), (2, 3)),
    **dict.fromkeys(("CONM1", "CONM2"), (1,)),
}
_MASSES = ("CONM", "CMASS")
_SLACK = (*_MASSES, "CDAMP", "CVISC")  # they carry no force while the body is at rest
CARDS = frozenset(_ENDS)


class _Link(NamedTuple):
    card: Card
    ends: list[int]
    averaged: list[int]  # an RBE3 follows the mean of these, and does not stiffen them


def connectors(
    cards: Mapping[str, Sequence[Card]], solid: Set[int], numbers: NodeNumbers
) -> tuple[list[Connector], set[int]]:
    """Each chain of such elements, and the numbers of the bars in them, such as bolts.

    `solid` holds the numbers of the solid cells' nodes. A chain is joined at other nodes.
    """
    links = [_link(card) for name in (*_ENDS, *BARS) for card in cards.get(name, ())]
    found, bolts = [], set()
    for chain in _chains(links, solid):
        if all(link.card.name in BARS for link in chain):
            continue
        bolts |= {link.card.whole(0) for link in chain if link.card.name in BARS}
        stiff = [link for link in chain if not link.card.name.startswith(_SLACK)]
        held = {node for link in stiff for node in link.ends if node in solid or node == _GROUND}
        grips = len(held) + sum(not solid.isdisjoint(link.averaged) for link in stiff)
        touched = {node for link in chain for node in (*link.ends, *link.averaged)} & solid
        first = (stiff or chain)[0].card
        found.append(
            Connector(
                Counter(link.card.name for link in chain),
                some((f"{link.card.name} {link.card.fields[0]}" for link in stiff or chain), 3),
                first.place,
                numbers.places(sorted(touched)),
                carries_load=grips > 1 and bool(touched),
                has_mass=any(link.card.name.startswith(_MASSES) for link in chain),
            )
        )
    return found, bolts


def _link(card: Card) -> _Link:
    with reading(card):
        card.whole(0)
        if fields := _ENDS.get(card.name, (2, 3)):
            return _Link(card, [card.whole(index) for index in fields], [])
        return _spider(card)


def _spider(card: Card) -> _Link:
    """A real number among an RBE2's nodes ends them, and among an RBE3's is a weight."""
    given = [field for field in card.fields if field]
    if card.name == "RBE1":
        pairs = [field for field in given[1:] if field.isdigit()]
        return _Link(card, [int(node) for node in pairs[::2]], [])
    if card.name == "RBE2":
        return _Link(card, [card.whole(1), *map(int, takewhile(str.isdigit, given[3:]))], [])
    listed = list(takewhile(lambda field: not field.isalpha(), filter(None, card.fields[4:])))
    # A weight is followed by its components, and then by its nodes.
    pairs_of = zip(listed, listed[1:], strict=False)
    nodes = [int(own) for before, own in pairs_of if before.isdigit() and own.isdigit()]
    return _Link(card, [card.whole(2)], nodes)


def _chains(links: list[_Link], solid: Set[int]) -> Iterator[list[_Link]]:
    meeting = defaultdict(list)
    for index, link in enumerate(links):
        for node in (*link.ends, *link.averaged):
            if node not in solid and node != _GROUND:
                meeting[node].append(index)
    seen: set[int] = set()
    for start in range(len(links)):
        chain, waiting = [], [start]
        while waiting:
            if (index := waiting.pop()) not in seen:
                seen.add(index)
                chain.append(link := links[index])
                waiting += [i for n in (*link.ends, *link.averaged) for i in meeting.pop(n, ())]
        if chain:
            yield chain
