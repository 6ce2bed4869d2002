"""The three kinds of body: a panel, an assembly of panels, and a mesh file.

Each knows its regions and where they are written, and checks the names and positions that the rest
of a case gives. `preprocessing.discretisation` meshes them.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import ClassVar

from fem_coat.document import Invalid
from fem_coat.errors import suggest
from fem_coat.model.faces import Face, Patch
from fem_coat.model.mesh import Mesh
from fem_coat.model.panel import PANEL_FACES, Layer, Panel, Region
from fem_coat.model.panels import EXTERIOR, PlacedPanel, own_name, panel_of
from fem_coat.model.probes import Probe
from fem_coat.model.stress import Support
from fem_coat.readers.yaml_file import KeyPath

MOST_LAYERS, MOST_PANELS = 500, 100
# A point on a face must not fall outside through rounding in the sum of the thicknesses.
_ROUNDING = 1e-9


class Body(ABC):
    """What a case heats and stresses."""

    only_in_3d: ClassVar[KeyPath]  # its key, if a 1-D model cannot represent it
    sees_itself: ClassVar[bool]  # whether its faces may radiate to each other
    has_exterior: ClassVar[bool]  # whether `exterior`, or another group, may lie beneath a face
    unjudged_limits: ClassVar[dict[str, str]] = {}  # those that it has no figure for, and why

    @property
    @abstractmethod
    def panels(self) -> dict[KeyPath, Panel]:
        """Its panels, by their keys. Their layers are its regions, in this order."""

    @property
    @abstractmethod
    def regions(self) -> tuple[Region, ...]:
        """In the order of the mesh's region numbers."""

    @property
    @abstractmethod
    def face_names(self) -> list[str] | None:
        """None if they are not known until a file is read."""

    @abstractmethod
    def check_zone(self, path: KeyPath, zone: Face) -> None:
        """The face or patch that is written at `path` must lie on the body."""

    @abstractmethod
    def check_support(self, path: KeyPath, support: Support, patches: Collection[str]) -> None:
        """It must name a place that the body has."""

    @abstractmethod
    def check_probe(self, name: str, probe: Probe) -> None:
        """It must lie in the body."""

    def check(self) -> None:
        """The checks of the body alone, on which all the others depend."""
        if (count := sum(len(panel.layers) for panel in self.panels.values())) > MOST_LAYERS:
            problem = f"has {count:,} layers; the limit is {MOST_LAYERS}"
            at = self.only_in_3d or ("panel", "layers")
            raise Invalid(problem, "merge thin layers into one material", at=at)

    @property
    def area(self) -> float | None:
        """That of the front, in m², if it has one front."""
        return None

    @property
    def by_prefix(self) -> dict[str, Panel]:
        """Its panels, by how the names of their faces and layers begin: "" or "top/"."""
        return {"".join(f"{x}/" for x in path[1:]): each for path, each in self.panels.items()}

    def stacks(self) -> Iterator[tuple[KeyPath, Panel, range]]:
        """Each panel's key, the panel, and the regions that are its layers."""
        first = 0
        for path, panel in self.panels.items():
            yield path, panel, range(first, first := first + len(panel.layers))

    def region_path(self, index: int) -> KeyPath:
        """Where a region is written."""
        for path, _, own in self.stacks():
            if index in own:
                return (*path, "layers", index - own.start)
        raise IndexError(index)

    def panel_named_in(self, name: str) -> Panel | None:
        """The panel to which a face or a probe of this name belongs."""
        return next((each for at, each in self.by_prefix.items() if name.startswith(at)), None)

    def panel_with(self, index: int) -> Panel | None:
        """The panel of which a region is a layer."""
        return self.panels.get(self.region_path(index)[:-2])

    def probe_point(self, name: str, probe: Probe) -> tuple[float, float, float]:
        """Where a probe lies: in its panel's coordinates, if it belongs to one."""
        if probe.at:
            return probe.at
        panel = self.panel_named_in(name)
        assert panel
        return panel.size[0] / 2, panel.size[1] / 2, panel.thickness - (probe.depth or 0.0)

    def stated_path(self, path: KeyPath) -> KeyPath:
        """`path` with a ply's place among all layers turned into that of its written lay-up."""
        for end in range(2, len(path)):
            if path[end - 1] == "layers" and (panel := self.panels.get(path[: end - 1])):
                return (*path[:end], panel.stated_index(int(path[end])), *path[end + 1 :])
        return path


@dataclass
class PanelBody(Body):
    """`panel`: one stack of layers."""

    panel: Panel
    only_in_3d = ()
    sees_itself = has_exterior = False

    @property
    def area(self) -> float:
        return self.panel.area

    @property
    def panels(self) -> dict[KeyPath, Panel]:
        return {("panel",): self.panel}

    @property
    def regions(self) -> tuple[Layer, ...]:
        return self.panel.layers

    @property
    def face_names(self) -> list[str]:
        return list(self.panel.face_axes)

    def check_zone(self, path: KeyPath, zone: Face) -> None:
        name, at = (zone.face, (*path, "face")) if isinstance(zone, Patch) else (str(path[1]), path)
        if name not in self.face_names:
            shape = "disc" if self.panel.diameter else "panel"
            raise Invalid(f"a {shape} has no such face", suggest(name, self.face_names), at=at)
        if isinstance(zone, Patch):
            self._check_roundness(path, zone)
            _check_spans(self.panel, path, zone, name, "this axis")

    def _check_roundness(self, path: KeyPath, patch: Patch) -> None:
        panel = self.panel
        if patch.diameter:
            if panel.face_axes[patch.face] != 2:
                fix = "put it on the front or the back"
                raise Invalid("a round patch cannot lie on an edge", fix, at=(*path, "face"))
            for axis, span in patch.bounds(panel.size).items():
                for end in span:
                    _check_inside(panel, end, axis, (*path, "diameter"), f"its {'xy'[axis]}")
        if panel.diameter:
            centre = (panel.diameter / 2,) * 2
            aside = math.dist(patch.centre or centre, centre) > _ROUNDING * panel.diameter
            if aside or patch.x or patch.y:
                fix = "give the patch a 'diameter' and no 'centre', or use a rectangular panel"
                raise Invalid("a disc takes only round patches about its centre", fix, at=path)

    def check_support(self, path: KeyPath, support: Support, patches: Collection[str]) -> None:
        if support.face is None or support.face in self.face_names or support.face in patches:
            return
        fix = suggest(support.face, [*self.face_names, *patches])
        raise Invalid("a panel has no such face or patch", fix, at=(*path, "face"))

    def check_probe(self, name: str, probe: Probe) -> None:
        _check_probe_inside(self.panel, name, probe)


@dataclass
class AssemblyBody(Body):
    """`panels`, whose faces, layers and probes are named after their panel, like `top/front`."""

    placed: dict[str, PlacedPanel]
    only_in_3d = ("panels",)
    sees_itself = has_exterior = True
    unjudged_limits = {"mass_per_area": "it belongs to a single panel"}

    @property
    def panels(self) -> dict[KeyPath, Panel]:
        return {("panels", name): panel for name, panel in self.placed.items()}

    @property
    def regions(self) -> tuple[Layer, ...]:
        return tuple(
            layer._replaced({"name": f"{name}/{layer.name}"})
            for name, panel in self.placed.items()
            for layer in panel.layers
        )

    @property
    def face_names(self) -> list[str]:
        return [*self._own_faces, EXTERIOR]

    @property
    def _own_faces(self) -> list[str]:
        return [f"{panel}/{face}" for panel in self.placed for face in PANEL_FACES]

    def check(self) -> None:
        if len(self.placed) > MOST_PANELS:
            problem = f"has {len(self.placed):,} panels; the limit is {MOST_PANELS}"
            raise Invalid(problem, "merge those that lie in one plane", at=("panels",))
        for name in self.placed:
            if "/" in name:
                problem = "a '/' parts a panel's name from that of its face or layer"
                raise Invalid(problem, "write '_' in its place", at=("panels", name))
        super().check()

    def check_zone(self, path: KeyPath, zone: Face) -> None:
        if not isinstance(zone, Patch):
            self._check_name(str(path[1]), self.face_names, "face", path)
            return
        if zone.diameter:
            fix = "give it 'x' and 'y' for a square of the same area, or solve this panel alone"
            raise Invalid("only a lone panel takes a round patch", fix, at=(*path, "diameter"))
        if path[1] in (*self.face_names, *PANEL_FACES):
            raise Invalid("a face has this name", "rename the patch", at=path)
        self._check_name(zone.face, self._own_faces, "face", (*path, "face"))
        panel, side = self.placed[panel_of(zone.face)], own_name(zone.face)
        _check_spans(panel, path, zone, side, "this axis, which is its panel's own")

    def check_support(self, path: KeyPath, support: Support, patches: Collection[str]) -> None:
        faces = self._own_faces
        if support.face is not None:
            self._check_name(support.face, [*faces, *patches], "face or patch", (*path, "face"))
        elif isinstance(support.hinge, str):
            edges = [name for name in faces if PANEL_FACES[own_name(name)] != 2]
            self._check_name(support.hinge, edges, "edge", (*path, "hinge"))
        else:
            fix = f"support a small patch, a face such as '{faces[2]}', or an edge as a 'hinge'"
            at = (*path, "at" if support.at else "hinge")
            raise Invalid("does not say which of the panels it holds", fix, at=at)

    def check_probe(self, name: str, probe: Probe) -> None:
        if panel := self.placed.get(panel_of(name)):
            _check_probe_inside(panel, name, probe, "the panel's own ")
        elif "/" in name:
            problem = f"no panel is named '{panel_of(name)}'"
            raise Invalid(problem, suggest(panel_of(name), self.placed), at=("probes", name))
        elif probe.depth is not None:
            fix = f"name the probe after its panel, as in '{next(iter(self.placed))}/{name}'"
            at = ("probes", name, "depth")
            raise Invalid("does not say which panel's front is meant", fix, at=at)

    @staticmethod
    def _check_name(name: str, known: Collection[str], what: str, path: KeyPath) -> None:
        if name not in known:
            whole = [each for each in known if name in (own_name(each), panel_of(each))]
            fix = f"name its panel too, as in '{whole[0]}'" if whole else suggest(name, known)
            raise Invalid(f"no panel has the {what} '{name}'", fix, at=path)


@dataclass
class MeshBody(Body):
    """`mesh.file`. Names and positions are checked against it once it is read."""

    mesh: Mesh
    only_in_3d = ("mesh", "file")
    sees_itself = has_exterior = True
    unjudged_limits = dict.fromkeys(
        ("warp", "mass_per_area"), "it belongs to a panel, not to a body from a mesh file"
    )

    @property
    def panels(self) -> dict[KeyPath, Panel]:
        return {}

    @property
    def regions(self) -> tuple[Region, ...]:
        return self.mesh.all_regions

    @property
    def face_names(self) -> None:
        return None

    def region_path(self, index: int) -> KeyPath:
        return self.mesh.region_path(index)

    def check_zone(self, path: KeyPath, zone: Face) -> None:
        if isinstance(zone, Patch) and zone.diameter:
            fix = "make the circle a surface group of the mesh"
            raise Invalid("only a panel takes a round patch", fix, at=(*path, "diameter"))

    def check_support(self, path: KeyPath, support: Support, patches: Collection[str]) -> None:
        pass

    def check_probe(self, name: str, probe: Probe) -> None:
        if probe.depth is not None:
            fix = "give its place as 'at: [x, y, z]'"
            raise Invalid("a mesh file has no front", fix, at=("probes", name, "depth"))


def _check_spans(panel: Panel, path: KeyPath, patch: Patch, side: str, normal: str) -> None:
    for axis, span in patch.spans.items():
        at = (*path, "xyz"[axis])
        if axis == panel.face_axes[side]:
            raise Invalid(f"{patch.face} has no extent along {normal}", "remove it", at=at)
        for end in span:
            _check_inside(panel, end, axis, at, "xyz"[axis])


def _check_probe_inside(panel: Panel, name: str, probe: Probe, whose: str = "") -> None:
    if probe.depth is not None:
        _check_inside(panel, probe.depth, 2, ("probes", name, "depth"), "the depth")
    for axis, value in enumerate(probe.at or ()):
        _check_inside(panel, value, axis, ("probes", name, "at", axis), whose + "xyz"[axis])


def _check_inside(panel: Panel, value: float, axis: int, path: KeyPath, what: str) -> None:
    extent = (*panel.size, panel.thickness)[axis]
    if not -_ROUNDING <= value / extent <= 1 + _ROUNDING:
        fix = f"keep {what} from 0 mm to {extent * 1e3:.10g} mm"
        raise Invalid("lies outside the panel", fix, at=path)
