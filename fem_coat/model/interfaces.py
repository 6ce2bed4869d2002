"""`interfaces`: what joins two layers or regions."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Self

from pydantic import model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import PositiveLength, not_negative, positive
from fem_coat.document.values import Name, items
from fem_coat.model.life import GROWTH_EXAMPLE, CrackGrowth
from fem_coat.model.materials import FractureEnergy, Strength

Resistance = Annotated[float, not_negative("contact_resistance", "2e-4 m^2*K/W")]
ContactConductance = Annotated[float, positive("heat_transfer_coefficient", "5000 W/m^2/K")]


class Interface(Section):
    """The bond between two layers or regions that touch.

    Notes
    -----
    A contact resistance leaves the two bonded for stress. A film or a strap that spans the joint
    carries only what its own cells conduct, and needs fine cells at the joint's rim. The 1-D model
    has no edges, so it does not judge `bond_strength` or `shear_strength`.

    A lay-up's name stands for the ply that touches the other layer. `between: [skin, skin]` is
    every bond between the plies of `skin` that has no entry of its own. If that entry is called
    `resin`, the bond behind the first ply is `resin_1`, and so on.
    """

    between: Annotated[tuple[Name, Name], items(2, "[coat, substrate]")] = key(
        "The two layers or regions.", "[coat, substrate]"
    )
    contact_resistance: Resistance = key(
        "The temperature step for each W/m² that crosses.", "2e-4 m^2*K/W", 0.0
    )
    contact_conductance: ContactConductance | None = key(
        "In place of `contact_resistance`, whose inverse it is.", "5000 W/m^2/K", None
    )
    bond_strength: Strength | None = key(
        "The bond's tensile strength, which is compared with the peel stress.", "20 MPa", None
    )
    shear_strength: Strength | None = key(
        "The bond's strength in shear. Default: `bond_strength`.", "30 MPa", None
    )
    toughness: FractureEnergy | None = key(
        "The bond's toughness, which is compared with the energy that a debond or a blister "
        "releases.",
        "20 J/m^2",
        None,
    )
    shear_toughness: FractureEnergy | None = key(
        "The toughness of a debond that only slides. `toughness` is then that of one that only "
        "opens, and the phase angle weighs the two.",
        "60 J/m^2",
        None,
    )
    flaw_width: PositiveLength | None = key(
        "The full width of an unbonded strip, which may buckle into a blister. Default: the width "
        "that releases the most energy.",
        "2 mm",
        None,
    )
    crack_growth: CrackGrowth | None = key(
        "How fast a debond grows under cycling.", GROWTH_EXAMPLE, None
    )

    @property
    def has_strength(self) -> bool:
        """Whether it states a strength, by which its peel or shear stress is judged."""
        return bool(self.bond_strength or self.shear_strength)

    @property
    def resistance(self) -> float:
        """The contact resistance in m² K/W, from either key. Zero is perfect contact."""
        return 1 / self.contact_conductance if self.contact_conductance else self.contact_resistance

    @model_validator(mode="after")
    def _check_one_contact(self) -> Self:
        if self.contact_conductance and self.contact_resistance:
            fix = "remove either 'contact_conductance' or 'contact_resistance'"
            raise Invalid("gives the contact a second time", fix, at=("contact_conductance",))
        return self

    @model_validator(mode="after")
    def _check_toughnesses(self) -> Self:
        if self.shear_toughness and not self.toughness:
            raise self.missing("toughness", "'shear_toughness' is only that of sliding")
        if self.shear_toughness and self.toughness and self.shear_toughness < self.toughness:
            fix = "give the lesser of the two as 'toughness', and remove 'shear_toughness'"
            raise Invalid("is less than 'toughness'", fix, at=("shear_toughness",))
        return self


def between_plies(
    interfaces: Mapping[str, Interface], layups: Mapping[str, list[str]], layers: Sequence[str]
) -> dict[str, dict[str, Interface]]:
    """For each entry, the bonds that it stands for by their names, with plies for any lay-up."""
    stated = {frozenset(each.between) for each in interfaces.values()}
    found = {}
    for name, bond in interfaces.items():
        first, second = (layups.get(side, [side]) for side in bond.between)
        if first == second and len(first) > 1:
            inner = enumerate(pairwise(first), 1)
            pairs = {f"{name}_{n}": pair for n, pair in inner if frozenset(pair) not in stated}
            if taken := sorted(pairs.keys() & {*interfaces, *layers}):
                problem = f"would name a bond between plies '{taken[0]}', which is taken"
                raise Invalid(problem, "give this entry another name", at=("interfaces", name))
        else:
            touching = {*pairwise(layers), *pairwise(layers[::-1])}
            ends = ((one, other) for one in first for other in second if (one, other) in touching)
            pairs = {name: next(ends, (first[0], second[0]))}
        found[name] = {x: bond._replaced({"between": pair}) for x, pair in pairs.items()}
    return found
