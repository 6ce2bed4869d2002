"""A case's `panels`: each is meshed as a single panel, and the meshes are then placed as one."""

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask, subdivided_by
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.grading import passing_through
from fem_coat.geometry.locate import Location, locate
from fem_coat.geometry.mesh import CellMesh, Grid
from fem_coat.geometry.placing import Joint, Placement, find_joints, hidden_facets, joined
from fem_coat.model import Face, Panel
from fem_coat.model.case import Case
from fem_coat.model.loads import LOADS
from fem_coat.model.panel import PANEL_FACES
from fem_coat.model.panels import EXTERIOR, panel_of
from fem_coat.model.single_panel import single_panel
from fem_coat.preprocessing.meshing import panel_mesh
from fem_coat.preprocessing.records import StressInputs
from fem_coat.preprocessing.refinement import Grids, regridded
from fem_coat.preprocessing.seams import placement_of
from fem_coat.preprocessing.timing import Timing
from fem_coat.preprocessing.totals import media_of
from fem_coat.thermal.body import Medium, require_room
from fem_coat.thermal.curve import PropertyTable

_BOTH_SIDES = 12.0  # W/m²/K: 4εσT³ of two dark faces at room temperature
_MOST_CELLS_ACROSS = 12  # that a panel gets for the sake of shadows alone


@dataclass(frozen=True, eq=False)
class MeshedPanel:
    """One of several panels, in its own axes."""

    name: str
    case: Case  # as a single panel
    mesh: CellMesh
    media: list[Medium]
    placement: Placement
    joints: list[Joint]
    cells: slice  # of the whole mesh
    stress: StressInputs | None


@dataclass(frozen=True, eq=False, kw_only=True)
class AssembledMesh(CellMesh):
    """A mesh that knows the panels that it is made of."""

    assembly: "PanelAssembly"


def assembly_of(mesh: CellMesh) -> "PanelAssembly | None":
    return mesh.assembly if isinstance(mesh, AssembledMesh) else None


@dataclass(frozen=True, eq=False)
class PanelAssembly:
    """The panels, and the one mesh of them all."""

    panels: list[MeshedPanel]

    @cached_property
    def mesh(self) -> CellMesh:
        placed = [each.placement.to_space(each.mesh.points) for each in self.panels]
        axes = np.array([each.placement.axes for each in self.panels for _ in each.mesh.cells])
        return AssembledMesh(**vars(replace(self._joined(placed), cell_axes=axes)), assembly=self)

    @cached_property
    def unplaced(self) -> CellMesh:
        """The same cells, each at its panel's own coordinates."""
        return self._joined([each.mesh.points for each in self.panels])

    def _joined(self, points: list[Floats]) -> CellMesh:
        names = [each.name for each in self.panels]
        mesh = joined([each.mesh for each in self.panels], names, points)
        every = np.sort(np.concatenate(list(mesh.faces.values())))
        return replace(mesh, faces={**mesh.faces, EXTERIOR: every})

    def owner(self, facets: Indices) -> Indices:
        """The index of each facet's panel."""
        ends = [each.cells.stop for each in self.panels]
        return np.searchsorted(ends, self.mesh.facet_cells(facets), side="right")

    @cached_property
    def exposed(self) -> Indices:
        """The facets of the boundary that no other panel hides."""
        facets = self.mesh.faces[EXTERIOR]
        hidden: Mask = hidden_facets(
            FacetSet(self.mesh, facets),
            self.owner(facets),
            [each.placement for each in self.panels],
            [each.joints for each in self.panels],
        )
        return facets[~hidden]

    def locate_probe(self, name: str, point: Floats) -> Location | None:
        """One that is named after a panel is in that panel's coordinates."""
        for each in self.panels:
            if each.name == panel_of(name):
                cells = np.arange(each.cells.start, each.cells.stop)
                return locate(self.unplaced, point, cells)
        return locate(self.mesh, point)


def assemble_panels(case: Case, timing: Timing, grids: Grids) -> PanelAssembly:
    from fem_coat.preprocessing.stress import stress_inputs

    placements = [placement_of(panel) for panel in case.panels.values()]
    found: list[MeshedPanel] = []
    count = 0
    for name, placement, joints in zip(
        case.panels, placements, find_joints(placements), strict=True
    ):
        part = single_panel(case, name)
        media = media_of(part, None) if case.thermal else []
        mesh = regridded(_mesh(case, name, part, media, joints, timing), grids.get(name))
        cells = slice(count, count := count + len(mesh.cells))
        require_room(count, mesh.cells.shape[1], "conduction" if case.thermal else "stress")
        stress = stress_inputs(part, mesh)
        found.append(MeshedPanel(name, part, mesh, media, placement, joints, cells, stress))
    return PanelAssembly(found)


def _mesh(
    case: Case, name: str, part: Case, media: list[Medium], joints: list[Joint], timing: Timing
) -> CellMesh:
    """A single panel's, with cell boundaries along each joint, so that no facet is half hidden."""
    panel = part.panel
    assert panel
    reach = _spreading_length(panel, media)
    loaded = _as_loaded(case, name, part, smooth_edges=reach > max(panel.size) / 4)
    mesh = panel_mesh(loaded, panel, media, Timing(loaded, timing.orbit, timing.span))
    if not case.thermal:
        return mesh
    assert mesh.grid
    across = []
    for axis, lines in enumerate((mesh.grid.x, mesh.grid.y)):
        if not case.mesh.cells:  # the shadow of another panel may fall anywhere
            lines = _no_wider(lines, max(reach, lines[-1] / _MOST_CELLS_ACROSS) / case.mesh.refine)
        kept = [end for patch in part.patches.values() for end in patch.spans.get(axis, ())]
        across.append(passing_through(lines, [*kept, *_marks(joints, axis, [0, lines[-1], *kept])]))
    z = np.sort([*mesh.grid.z, *_marks(joints, 2, list(mesh.grid.z))])
    return regridded(mesh, Grid(across[0], across[1], z))


def _spreading_length(panel: Panel, media: list[Medium]) -> float:
    """How far heat runs along the panel before it is radiated, √(k t / h), m."""
    sheet = 0.0
    for layer, medium in zip(panel.layers, media, strict=False):
        given = medium.conductivity
        least = given.values.min() if isinstance(given, PropertyTable) else min(given[:2])
        sheet += float(least) * layer.thickness
    return math.sqrt(sheet / _BOTH_SIDES)


def _as_loaded(case: Case, name: str, part: Case, smooth_edges: bool) -> Case:
    """The panel with what its mesh must resolve, which includes `exterior` and its links.

    With `smooth_edges`, heat spreads so far that an edge's radiation and links need no small cells.
    """
    faces = dict(part.faces)
    if beneath := case.faces.get(EXTERIOR):
        for side in PANEL_FACES:
            own = faces.get(side, Face.defaults())
            inherited = {
                key: getattr(beneath, key) for key in beneath.given if key not in own.given
            }
            if PANEL_FACES[side] != 2:  # an edge's share of these is slight
                inherited = {k: v for k, v in inherited.items() if LOADS[k].drives_edges}
            faces[side] = own._replaced(inherited)
    edges = {side for side, axis in PANEL_FACES.items() if axis != 2 and smooth_edges}
    faces = {
        side: face for side, face in faces.items() if side not in edges or face.given != ["surface"]
    }
    ends = {f"{name}/{side}": side for side in PANEL_FACES.keys() - edges}
    ends |= {patch: patch for patch in part.patches}
    loaded = copy(part)
    loaded._fill(
        faces=faces,
        links={
            f"{key}/{end}": link._replaced({"between": (ends[end],)})
            for key, link in case.links.items()
            for end in link.between
            if end in ends
        },
    )
    return loaded


def _no_wider(lines: Floats, width: float) -> Floats:
    counts = np.ceil(np.diff(lines) / width - 0.05).clip(1).astype(int)
    return subdivided_by(lines, counts)


def _marks(joints: list[Joint], axis: int, taken: list[float]) -> Iterator[float]:
    """Where the joints begin and end along an axis, unless a line is there already."""
    for joint in joints:
        for level in joint.levels(axis):
            if min(abs(level - line) for line in taken) > joint.slack:
                taken = [*taken, level]
                yield level
