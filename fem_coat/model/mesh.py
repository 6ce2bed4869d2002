"""`mesh`: how finely the panel is divided, or a mesh file in its place."""

import math
import re
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fem_coat.document import Invalid, Section, key
from fem_coat.document.quantities import Length, PositiveLength, Quantity, TemperatureStep
from fem_coat.document.values import Count, InputFile, Name, chosen_by, form, items
from fem_coat.model.materials import Material
from fem_coat.model.orbit_values import Axis
from fem_coat.model.panel import Layer, Region
from fem_coat.readers.yaml_file import KeyPath
from fem_coat.units import is_unit

STEP_ENDINGS = (".step", ".stp")


def _named_regions(regions: Any) -> Any:
    """A region may be just its material, and is named after its group unless it says otherwise."""
    if not isinstance(regions, dict):
        return regions
    return {
        group: {"name": group} | (entry if _is_region(entry) else {"material": entry})
        for group, entry in regions.items()
    }


def _is_region(entry: Any) -> bool:
    return isinstance(entry, dict) and not (entry and entry.keys() <= Material.model_fields.keys())


Regions = Annotated[dict[Name, Region], BeforeValidator(_named_regions, dict[Name, Region | Name])]


class GrownLayer(Layer):
    """A coating that is grown on a face of a mesh file.

    Notes
    -----
    It is one cell thick, and is mitred at corners. Every face that it covers moves to its outside,
    with that face's conditions and supports. Its rim joins a neighbouring face with which it is
    flush, and otherwise belongs to `exterior` alone. Where it would pass through itself or the
    body, it is thinned or left out, and a warning gives the area; if that takes over 1 % of its
    volume, the verdict is in doubt. One that ends against a wall is not bonded to the wall, and
    draws a warning.
    """

    material: Name = key("An entry of `materials` or of the library.", "alumina")
    face: Name = key("The surface group that it covers.", "outside")


def _named_coatings(coatings: Any) -> Any:
    if not isinstance(coatings, dict):
        return coatings
    return {
        name: {"name": name} | entry if isinstance(entry, dict) else entry
        for name, entry in coatings.items()
    }


Coatings = Annotated[dict[Name, GrownLayer], BeforeValidator(_named_coatings)]


def _in_order(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] > span[1]:
        raise Invalid("runs backwards", "write the lower bound first")
    return span


def _colour(value: Any) -> str:
    if not (isinstance(value, str) and re.fullmatch("#[0-9a-fA-F]{6}", value)):
        fix = 'write it in quotes, as "#ff0000"; the page that check writes gives it'
        raise Invalid("needs a colour in hexadecimal", fix)
    return value.lower()


Bounds = Annotated[tuple[Length, Length], items(2, "[0 mm, 5 mm]"), AfterValidator(_in_order)]
Names = Annotated[
    Annotated[Name, form("one")] | Annotated[tuple[Name, ...], form("list")],
    chosen_by(lambda value: "list" if isinstance(value, list | tuple) else "one"),
]
Cone = Annotated[
    float, Quantity("angle", "30 deg", lambda x: 0 <= x <= math.pi, "from 0 to 180 deg")
]


class Box(Section):
    """A box along the axes of the mesh. It has no bounds along an axis that is left out."""

    x: Bounds | None = key("Its extent along x.", "[0 mm, 5 mm]", None)
    y: Bounds | None = key("Its extent along y.", "[0 mm, 5 mm]", None)
    z: Bounds | None = key("Its extent along z.", "[0 mm, 5 mm]", None)


class FaceGroup(Section):
    """A new surface group: the faces that fit every key given. A plain list stands for `of`.

    Notes
    -----
    A face of a STEP file is chosen only if the whole of it fits. In a mesh file, each facet is
    chosen by itself. The faces are those of the body before it is coated.
    """

    of: Names = key("The groups to choose from.", "[face_4, face_6]", "exterior")
    except_: Names = Field(
        (), alias="except", description="Groups that are left out.", examples=["exterior"]
    )
    normal: Axis | None = key("The direction of the faces' outward normal.", "+z", None)
    within: Cone = key(
        "How far a face's normal may be from `normal`. Default: 1 deg.", "30 deg", math.radians(1)
    )
    box: Box | None = key("A box that holds the faces.", "{z: [0 mm, 5 mm]}", None)
    colour: Annotated[str | None, BeforeValidator(_colour)] = key(
        "Their colour in a STEP file.", '"#ff0000"', None
    )

    @model_validator(mode="after")
    def _check_direction(self) -> Self:
        if self.normal is None and self.within != math.radians(1):
            raise self.missing("normal", "'within' is measured from it")
        return self


def _listed_groups(groups: Any) -> Any:
    if not isinstance(groups, dict):
        return groups
    return {
        name: {"of": entry} if isinstance(entry, list | tuple | str | int) else entry
        for name, entry in groups.items()
    }


FaceGroups = Annotated[
    dict[Name, FaceGroup], BeforeValidator(_listed_groups, dict[Name, FaceGroup | Names])
]


class Mesh(Section):
    """Departures from a panel's default mesh, which is graded; or a mesh file."""

    cells: Annotated[tuple[Count, Count], items(2, "[20, 20]")] | None = key(
        "A uniform grid with this many cells along x and y. 1d ignores it.", "[20, 20]", None
    )
    per_layer: Count | None = key("Equal cells through each layer.", "2", None)
    refine: Count = key(
        "Divides the size of every cell by this number, in a panel's default mesh or a STEP part. "
        "Use 2 to check convergence.",
        "2",
        1,
    )
    tolerance: TemperatureStep | None = key(
        "The estimated error above which a default mesh is refined, and any mesh draws a warning. "
        "By default 0.2 K in 1d, and 1 K in 3d.",
        "0.1 K",
        None,
    )
    file: InputFile | None = key(
        "A Gmsh, Abaqus, Nastran, VTK, MED or UNV mesh, or a STEP file, in place of `panel`.",
        "a.msh",
        None,
    )
    unit: str | None = key(
        "The unit of the file's coordinates. A body under 0.3 mm or over 30 m across draws a "
        "warning.",
        "mm",
        None,
    )
    regions: Regions | None = key(
        "The material of each volume group. Every cell needs exactly one.",
        "{shell: aluminium}",
        None,
    )
    size: PositiveLength | None = key(
        "The size of the cells of a STEP file; they are smaller round curves. By default it is "
        "about a fifteenth of the part's diagonal.",
        "3 mm",
        None,
    )
    faces: FaceGroups | None = key(
        "New surface groups, each made from the file's own or from those above it.",
        "{sunward: {normal: +z}}",
        None,
    )
    coatings: Coatings | None = key(
        "Layers grown on the file's faces, in the order applied.",
        "{paint: {face: outside, material: alumina, thickness: 50 um}}",
        None,
    )

    @property
    def is_step(self) -> bool:
        """Whether the file is a CAD part, which is still to be meshed."""
        return self.file is not None and Path(self.file).suffix.lower() in STEP_ENDINGS

    @property
    def all_regions(self) -> tuple[Region, ...]:
        """The regions of the body, in the order of the mesh's region numbers."""
        return (*(self.regions or {}).values(), *(self.coatings or {}).values())

    def region_path(self, index: int) -> KeyPath:
        """Where one of `all_regions` is written."""
        paths = [("mesh", "regions", name) for name in self.regions or {}]
        return [*paths, *(("mesh", "coatings", name) for name in self.coatings or {})][index]

    @model_validator(mode="after")
    def _check_file(self) -> Self:
        if self.size is not None and not self.is_step:
            fix = "remove it, or name a .step or .stp file as 'file'"
            raise Invalid("only a STEP file is meshed to a size", fix, at=("size",))
        if self.file is None:
            if self.unit or self.regions or self.coatings:
                raise self.missing("file", "'unit', 'regions' and 'coatings' belong to a mesh file")
            if self.faces:
                raise self.missing("file", "'mesh.faces' groups the faces of a mesh file")
            return self
        if self.is_step:
            if self.unit is not None:
                raise Invalid("a STEP file states its own unit", "remove 'unit'", at=("unit",))
        elif self.unit is None:
            raise self.missing("unit", "mesh files do not state theirs")
        elif not is_unit(self.unit, "length"):
            raise Invalid("is not a unit of length", "write m, mm or in", at=("unit",))
        if self.cells or self.per_layer or (self.refine > 1 and not self.is_step):
            fix = "remove 'cells', 'per_layer' and 'refine', and refine the file in its mesher"
            if self.is_step:
                fix = "remove 'cells' and 'per_layer', and give a smaller 'size' or a 'refine'"
            raise Invalid("a mesh file is solved as it is", fix)
        names = [region.name for region in self.all_regions]
        if len(set(names)) < len(names):
            raise Invalid("two regions have one name", "give each its own", at=("regions",))
        return self
