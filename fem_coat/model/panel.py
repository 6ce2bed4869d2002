"""`panel`: a stack of layers, as a rectangle or a disc."""

import math
import re
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, StrictBool, model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import PositiveLength, Quantity, Temperature
from fem_coat.document.values import Name, chosen_by, form, items
from fem_coat.model.axes import StatedAxes
from fem_coat.model.hardware import AnyPower, Mass
from fem_coat.model.heat_term import AnyHeatTerm
from fem_coat.model.materials import Material
from fem_coat.model.orbit_values import Angle

MOST_PLIES = 200
_FIX = 'write it in quotes, like "[0/45/-45/90]s", "[0_2/±45]2s" or "[(0/90)2/45]"'
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₛ−,", "0123456789s-/", "°")
_WHOLE = re.compile(r"\[(?P<plies>.+)\]_?(?P<count>\d{1,3})?(?P<ending>[sStT]?)")
_GROUP = re.compile(r"\((?P<plies>.+)\)_?(?P<count>\d{1,3})?")
_PLY = re.compile(r"(?P<sign>±|∓|\+-|-\+|[-+]|)(?P<angle>\d{1,3}(\.\d+)?)(_(?P<count>\d{1,3}))?")
_BETWEEN = re.compile(r"/(?![^()]*\))")  # a slash outside brackets
_SIGNS = {"±": (1, -1), "+-": (1, -1), "∓": (-1, 1), "-+": (-1, 1), "-": (-1,)}
# Each face of a panel, with the axis of its normal.
PANEL_FACES = {"front": 2, "back": 2, "x_min": 0, "x_max": 0, "y_min": 1, "y_max": 1}
DISC_FACES = {"front": 2, "back": 2, "rim": 0}
SignedStress = Annotated[float, Quantity("stress", "-30 MPa")]

if TYPE_CHECKING:  # a case has moved each material that is written in place to its `materials`
    NameOrMaterial = str
    Sides = tuple[float, float]  # and a disc has its bounding square
else:
    Sides = Annotated[tuple[PositiveLength, PositiveLength], items(2, "[300 mm, 200 mm]")] | None
    NameOrMaterial = Annotated[
        Annotated[Name, form("name")] | Annotated[Material, form("keys")],
        chosen_by(lambda value: "keys" if isinstance(value, dict | Material) else "name"),
    ]


def ply_angles(layup: str) -> list[float]:
    """Each ply's angle in radians, from front to back.

    A count after `_`, or after a bracket, repeats a ply or a group. `±45` is two plies, and a
    final `s` mirrors the whole.
    """
    text = re.sub("(?<=[0-9])(?=[₀-₉])", "_", layup).translate(_SUBSCRIPTS)
    text = re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", text).replace("+/-", "±").replace("-/+", "∓")
    if not (whole := _WHOLE.fullmatch(text)):
        raise Invalid(f"'{layup}' is not a lay-up", _FIX)
    angles = _repeated(_sequence(whole["plies"]), whole["count"])
    if whole["ending"].lower() == "s":
        angles = _repeated(angles + angles[::-1], None)
    return [math.radians(angle) for angle in angles]


def _sequence(text: str) -> list[float]:
    angles: list[float] = []
    for entry in _BETWEEN.split(text):
        if group := _GROUP.fullmatch(entry):
            angles += _repeated(_sequence(group["plies"]), group["count"])
            continue
        if not (ply := _PLY.fullmatch(entry)):
            raise Invalid(f"'{entry}' is not a ply's angle in degrees", _FIX)
        # "452" and "02" are how 45₂ and 0₂ come out when they are copied from a page.
        if float(ply["angle"]) > 180 or re.match(r"0\d", ply["angle"]):
            fix = "write angles from -180 to 180, and a count of plies after '_'"
            raise Invalid(f"'{entry}' is not a ply's angle in degrees", fix)
        pair = [sign * float(ply["angle"]) for sign in _SIGNS.get(ply["sign"], (1,))]
        angles += _repeated(pair, ply["count"])
    return angles


def _repeated(angles: list[float], count: str | None) -> list[float]:
    times = int(count or 1)
    if not times:
        raise Invalid("repeats a ply no times", "remove that ply, or its count")
    if times * len(angles) > MOST_PLIES:
        raise Invalid(f"has more than {MOST_PLIES} plies", "merge plies that lie the same way")
    return angles * times


class Region(Section):
    """A part of the body that is of one material.

    Notes
    -----
    The layers without `deposited_at` are the substrate, and must adjoin. The others go on from the
    substrate outward, on both sides at once. Each is laid whole on the free stack beneath it, as
    that has stretched and bowed at that temperature. Supports are fitted afterwards, to the
    substrate's stress-free shape.

    In a mesh file, the plane of `residual_stress` is that of the region's nearest bond, so it
    follows a coating round a bend.
    """

    name: Name = key(
        "Its name in results. Default: the name of its material, or of its group in a mesh file.",
        "top_coat",
        "",
    )
    material: NameOrMaterial = key(
        "An entry of `materials` or of the library, or a material itself.", "aluminium"
    )
    stress_free_temperature: Temperature | None = key(
        "A stress-free temperature for this region alone, as in a shrink fit. On a coating this "
        "is seldom meant, so it warns: use `deposited_at`.",
        "150 degC",
        None,
    )
    residual_stress: SignedStress | None = key(
        "In-plane stress at its stress-free temperature, or as it is deposited, before the body "
        "relaxes. Tension is positive.",
        "-30 MPa",
        None,
    )
    deposited_at: Temperature | None = key(
        "The temperature of a panel's whole stack when this layer was put on it.", "200 degC", None
    )
    mass: Mass | None = key(
        "The region's total mass, in place of its material's density. With the specific heat, it "
        "sets the heat capacity.",
        "0.1 kg",
        None,
    )
    power: AnyPower | None = key(
        "The heat that is dissipated in it, spread evenly over its volume.", "1 W", None
    )
    heat_term: AnyHeatTerm | None = key(
        "From Python only: a `HeatTerm` of your own, in W/m³.", "null", None
    )
    axes: StatedAxes = key("In a mesh file, how an anisotropic material lies.", "wall", None)

    @model_validator(mode="after")
    def _check_one_temperature(self) -> Self:
        if self.deposited_at is not None and self.stress_free_temperature is not None:
            problem = "has no effect on a layer that has 'deposited_at'"
            raise Invalid(problem, "remove one of the two", at=("stress_free_temperature",))
        return self


def _readable(layup: str) -> str:
    ply_angles(layup)
    return layup


def _as_text(layup: Any) -> Any:
    """YAML reads a lay-up that has no quotes, and nothing after its bracket, as a list."""
    return f"[{'/'.join(map(str, layup))}]" if isinstance(layup, list) else str(layup)


Layup = Annotated[str, BeforeValidator(_as_text), AfterValidator(_readable)]


class Layer(Region):
    """One layer of the stack.

    Notes
    -----
    A `layup` such as `[0/90]s` gives 0, 90, 90, 0; `[0/90]2s` repeats the pair before it is
    mirrored; `[0_2/±45]` gives 0, 0, 45, −45; and `[(0/90)2/45]` gives 0, 90, 0, 90, 45. Write out
    in full a lay-up whose middle ply is not mirrored. The plies of a layer called `skin` are
    `skin_1`, `skin_2` and so on. They share its `mass` and `power`, and its `angle` turns them all.
    In `interfaces` and `limits.margin`, `skin` stands for its plies.
    """

    thickness: PositiveLength = key("The layer's thickness; with `layup`, one ply's.", "2 mm")
    angle: Angle = key(
        "Turns the material's x axis from the panel's, anticlockwise seen from the front.",
        "45 deg",
        0.0,
    )
    layup: Layup | None = key(
        "Makes the layer a laminate, with plies at these angles from front to back.",
        '"[0/45/-45/90]s"',
        None,
    )
    tiles: StrictBool = key(
        "`true` if it is separate tiles, which carry no load or heat along the panel.",
        "true",
        False,
    )

    def plies(self) -> list["Layer"]:
        """The layer itself, or its lay-up's plies `name_1`, `name_2`, ..."""
        if self.layup is None:
            return [self]
        angles = ply_angles(self.layup)
        shared: dict[str, Any] = {"layup": None}
        if self.mass:
            shared["mass"] = self.mass / len(angles)
        if isinstance(self.power, float):
            shared["power"] = self.power / len(angles)
        return [
            self._replaced(shared | {"name": f"{self.name}_{n}", "angle": self.angle + a})
            for n, a in enumerate(angles, 1)
        ]

    @model_validator(mode="after")
    def _check_power(self) -> Self:
        if self.layup and not isinstance(self.power, float | None):
            fix = "give a constant, or put the power in a layer of its own"
            raise Invalid("cannot vary with time in a lay-up", fix, at=("power",))
        return self

    @model_validator(mode="after")
    def _default_name(self) -> Self:
        if not self.name and isinstance(self.material, str):
            self._fill(name=self.material)
        return self


class Panel(Section):
    """A stack of layers. x and y start at a corner, the back is z = 0, and the front faces +z.

    Notes
    -----
    A disc fills the square from the origin to its diameter, so its centre is at half that in x and
    y. In 3-D it is meshed in rings, so it refuses `mesh.cells`, and takes only round patches at its
    centre. It cannot be one of several `panels`, or be hinged or linked along its rim.
    """

    size: Sides = key("A rectangle's lengths along x and y.", "[300 mm, 200 mm]", None)
    diameter: PositiveLength | None = key(
        "Makes the panel a disc, in place of `size`. Its edge is the face `rim`.", "25 mm", None
    )
    layers: tuple[Layer, ...] = key(
        "The layers, from front to back.", "[{material: aluminium, thickness: 2 mm}]"
    )
    mass: Mass | None = key(
        "The panel's total mass. The densities of the layers that state no mass are scaled to it "
        "by one factor.",
        "0.1 kg",
        None,
    )
    power: AnyPower | None = key(
        "The heat that is dissipated in it, spread evenly over its volume.", "1 W", None
    )

    # Where there is a lay-up, `layers` holds its plies, and these keep what was written.
    _stated: tuple[Layer, ...] = ()
    _owners: tuple[int, ...] = ()

    def stated_index(self, index: int) -> int:
        """Where the layer or ply `layers[index]` stands in the list that the case wrote."""
        return self._owners[index] if self._owners else index

    def layups(self) -> dict[str, list[str]]:
        """The names of each lay-up's plies, by the name of its layer."""
        return {x.name: [ply.name for ply in x.plies()] for x in self._stated if x.layup}

    def written(self) -> dict[str, Any]:
        return super().written() | ({"layers": self._stated} if self._stated else {})

    @property
    def area(self) -> float:
        """Of the front, in m²."""
        return math.prod(self.size) * (math.pi / 4 if self.diameter else 1)

    @property
    def face_axes(self) -> dict[str, int]:
        """Each face, with an axis along which it faces."""
        return DISC_FACES if self.diameter else PANEL_FACES

    @property
    def thickness(self) -> float:
        return sum(layer.thickness for layer in self.layers)

    @model_validator(mode="after")
    def _check_outline(self) -> Self:
        for index, layer in enumerate(self.layers):
            if layer.axes:
                fix = "remove it; 'angle' turns a layer in the panel's plane"
                at = ("layers", self.stated_index(index), "axes")
                raise Invalid("belongs to the regions of a mesh file", fix, at=at)
        if self.diameter:
            if self.size not in (None, (self.diameter,) * 2):
                fix = "remove either 'size' or 'diameter'"
                raise Invalid("takes the place of 'size'", fix, at=("diameter",))
            if type(self) is not Panel:  # it is placed among others, and joined along its edges
                fix = "give its 'size', or solve the disc in a case of its own"
                raise Invalid("only a lone panel can be a disc", fix, at=("diameter",))
            self._fill(size=(self.diameter,) * 2)
        elif self.size is None:
            raise self.missing("size")
        return self

    @model_validator(mode="after")
    def _check_layers(self) -> Self:
        if not self.layers:
            raise Invalid("is empty", f"write, say, '{self.example('layers')}'", at=("layers",))
        if all(layer.tiles for layer in self.layers):
            fix = "remove 'tiles' from the layer that carries the others"
            raise Invalid("every layer is of separate tiles", fix, at=("layers",))
        seen, plies, owners = set(), list[Layer](), list[int]()
        for index, layer in enumerate(self.layers):
            if not layer.name:
                layer._fill(name=f"layer_{index + 1}")
                layer.model_fields_set.add("name")
            for ply in layer.plies():
                if ply.name in seen:
                    fix = f"give each its own name, such as 'name: {layer.name}_2'"
                    raise Invalid(f"two layers are named '{ply.name}'", fix, at=("layers", index))
                seen.add(ply.name)
                plies.append(ply)
                owners.append(index)
        if any(layer.layup for layer in self.layers):
            self._stated, self._owners = self.layers, tuple(owners)
            self._fill(layers=tuple(plies))
        return self

    @model_validator(mode="after")
    def _check_mass(self) -> Self:
        if self.mass is None:
            return self
        if all(layer.mass for layer in self.layers):
            raise Invalid("every layer states its own", "remove one of them", at=("mass",))
        if (stated := sum(layer.mass or 0.0 for layer in self.layers)) >= self.mass:
            problem = f"leaves nothing for the other layers, since some state {stated:g} kg"
            raise Invalid(problem, "check the masses", at=("mass",))
        return self
