"""The top-level keys of a case."""

from collections.abc import Iterator
from typing import Any, Literal

from fem_coat.document import Section, key
from fem_coat.document.values import Count, Name
from fem_coat.model.body import AssemblyBody, Body, MeshBody, PanelBody
from fem_coat.model.correlate import Correlate
from fem_coat.model.coupons import Coupon
from fem_coat.model.faces import Face, Patch
from fem_coat.model.failure_modes import FailureMode
from fem_coat.model.hardware import AnyPower
from fem_coat.model.heat_term import HeatTerm
from fem_coat.model.interfaces import Interface
from fem_coat.model.limits import Limits
from fem_coat.model.materials import Material
from fem_coat.model.mesh import Mesh
from fem_coat.model.mission import Mission
from fem_coat.model.network import Link, Node
from fem_coat.model.optimize import Optimize
from fem_coat.model.orbit import Environment, Orbit
from fem_coat.model.panel import Panel, Region
from fem_coat.model.panels import PlacedPanel
from fem_coat.model.probes import Probe
from fem_coat.model.radiation import Radiation
from fem_coat.model.scenarios import Scenarios
from fem_coat.model.stress import Stress
from fem_coat.model.surface.age import StatedLife
from fem_coat.model.sweep import SweepValues
from fem_coat.model.thermal import Thermal
from fem_coat.model.uncertainty import Uncertainty
from fem_coat.readers.yaml_file import KeyPath

FORMAT = 1


class CaseKeys(Section):
    """A fem-coat case: a layered panel, its surroundings, and the analyses to run."""

    format: Count = key("The version of the case format. A later one is refused.", "1", FORMAT)
    model: Literal["1d", "3d"] = key(
        "`1d` solves through the thickness only. Default: `1d`, unless the case has a condition "
        "or a link on an edge, patches, supports, several panels, a mesh file, `mesh.cells` or a "
        "bond strength.",
        "3d",
        "1d",
    )
    parameters: dict[str, Any] = key(
        "Named values. Write `$name` anywhere in the case to use one.", "{coat: 0.1 mm}", {}
    )
    materials: dict[Name, Material] = key(
        "Solids, by name. An entry with a library material's name takes nothing from it, unless "
        "it has `base`.",
        "{aluminium: {conductivity: 150 W/m/K}}",
        {},
    )
    panel: Panel | None = key(
        "The size and the layers. A case needs this, `panels` or a mesh file.",
        "{size: [300 mm, 200 mm], layers: [{material: aluminium, thickness: 2 mm}]}",
        None,
    )
    panels: dict[Name, PlacedPanel] = key(
        "Several panels placed in space, by name, in place of `panel`.",
        "{top: {size: [100 mm, 100 mm], layers: [{material: aluminium, thickness: 2 mm}], "
        "centre: [0 mm, 0 mm, 50 mm]}}",
        {},
    )
    mesh: Mesh = key(
        "Changes to the default mesh, or a mesh file or STEP file.", "{refine: 2}", Mesh.defaults
    )
    faces: dict[Name, Face] = key(
        "Conditions by face: `front`, `back`, `x_min`, `x_max`, `y_min`, `y_max`, a disc's "
        "`rim`, or a mesh file's surface groups. Unlisted faces are insulated.",
        "{back: {temperature: 20 degC}}",
        {},
    )
    patches: dict[Name, Patch] = key(
        "Rectangles and circles with conditions of their own, by name.",
        "{radio: {face: back, x: [30 mm, 70 mm], y: [20 mm, 60 mm], power: 3 W}}",
        {},
    )
    nodes: dict[Name, Node] = key(
        "Lumped equipment, by name.", "{radio: {heat_capacity: 300 J/K, power: 6 W}}", {}
    )
    links: dict[Name, Link] = key(
        "Paths for heat between nodes, faces and patches, by name.",
        "{feet: {between: [radio, back], conductance: 0.4 W/K}}",
        {},
    )
    interfaces: dict[Name, Interface] = key(
        "The contact, strength and toughness of bonds between layers, by name.",
        "{bond: {between: [coat, substrate], bond_strength: 20 MPa}}",
        {},
    )
    radiation: Radiation | None = key("How finely rays are traced.", "{tiles: 2000}", None)
    life: StatedLife = key(
        "How old the surfaces are: `beginning`, `end`, or a time. It ages the library's finishes, "
        "and whatever has `ageing` or a `dose_rate`. A mission sets it for itself.",
        "3 year",
        "beginning",
    )
    mission: Mission | None = key(
        "A service life, whose worst days a run finds.", "{duration: 7 year, margins: ecss}", None
    )
    orbit: Orbit | None = key(
        "An orbit, and the attitude in it.",
        "{altitude: 685 km, beta: 0 deg, attitude: sun}",
        None,
    )
    environment: Environment = key(
        "The Sun, the planet and space.", "{albedo: 0.35}", Environment.defaults
    )
    thermal: Thermal | None = key("The thermal analysis.", "{analysis: periodic}", None)
    stress: Stress | None = key("The stress analysis.", "{stress_free_temperature: 20 degC}", None)
    coupons: dict[Name, Coupon] = key(
        "Tests of the same stack, by name, which stand in for the allowables that are not known.",
        "{dip: {temperature: [20 degC, -196 degC], found: intact}}",
        {},
    )
    failure_modes: dict[Name, FailureMode] = key(
        "The user's own ways to fail, by name. Only Python can give them.", "{}", {}
    )
    probes: dict[Name, Probe] = key(
        "Points whose temperature and stress are reported, by name.", "{middle: {depth: 1 mm}}", {}
    )
    sweep: dict[str, SweepValues] = key(
        "The values that `sweep` tries, by parameter or dotted path. `run` ignores them.",
        "{coat: [0.1 mm, 0.2 mm]}",
        {},
    )
    limits: Limits | None = key(
        "The requirements that a design must meet.",
        "{temperature: {max: 80 degC}, margin: 0.25}",
        None,
    )
    scenarios: Scenarios = key(
        "Named sets of overrides, run together.", "{hot: {orbit.beta: 70 deg}, cold: {}}", {}
    )
    optimize: Optimize | None = key(
        "The inputs that `optimize` varies, and its aim.",
        "{vary: {coat: {from: 0.05 mm, to: 0.5 mm}}}",
        None,
    )
    uncertainty: Uncertainty | None = key(
        "The distributions of inputs, for `uncertainty`.",
        "{inputs: {coat: {mean: 0.1 mm, sd: 0.01 mm}}}",
        None,
    )
    correlate: Correlate | None = key(
        "The inputs that `correlate` fits to the measurements.",
        "{vary: {alpha: {from: 0.3, to: 0.95}}}",
        None,
    )

    _written_in_place: frozenset[str] = frozenset()  # the materials that a region spells out

    @property
    def body(self) -> Body:
        """Whichever of `panel`, `panels` and `mesh.file` the case has."""
        if self.panel:
            return PanelBody(self.panel)
        return AssemblyBody(self.panels) if self.panels else MeshBody(self.mesh)

    @property
    def regions(self) -> tuple[Region, ...]:
        """A panel's layers; those of all `panels`, named like `top/coat`; or a mesh file's."""
        return self.body.regions

    def region_path(self, index: int) -> KeyPath:
        return self.body.region_path(index)

    def material_path(self, index: int) -> KeyPath:
        """Where the material of a region is written."""
        name = self.regions[index].material
        if name in self._written_in_place:
            return (*self.region_path(index), "material")
        return ("materials", name)

    @property
    def zones(self) -> dict[KeyPath, Face]:
        """The faces and then the patches, by their keys."""
        faces: dict[KeyPath, Face] = {("faces", name): face for name, face in self.faces.items()}
        return faces | {("patches", name): patch for name, patch in self.patches.items()}

    @property
    def linked_zones(self) -> dict[KeyPath, Face]:
        """`zones`, and then each face that has a link but no entry in `faces`."""
        found = self.zones
        for link in self.links.values():
            for end in link.between:
                if end not in self.nodes and end not in self.patches:
                    found.setdefault(("faces", end), Face.defaults())
        return found

    @property
    def powered_volumes(self) -> dict[KeyPath, tuple[AnyPower, list[int]]]:
        """The regions and the panel that state a power, by key: that power, and their regions."""
        regions = self.regions
        found = {
            self.region_path(index): (region.power, [index])
            for index, region in enumerate(regions)
            if region.power is not None
        }
        for path, panel, own in self.body.stacks():
            if panel.power is not None:
                found[path] = panel.power, list(own)
        return found

    @property
    def heat_terms(self) -> dict[KeyPath, HeatTerm]:
        """The user's own, by the key of their face, patch or region."""
        found = {path: face.heat_term for path, face in self.zones.items() if face.heat_term}
        for index, region in enumerate(self.regions):
            if region.heat_term:
                found[self.body.region_path(index)] = region.heat_term
        return found

    def loads(self) -> Iterator[tuple[KeyPath, str, Any]]:
        """Each value that may vary with time: its key, its kind, and itself."""
        for path, face in self.zones.items():
            for own, kind, load in face.loads():
                yield (*path, *own), kind, load
        for name, node in self.nodes.items():
            if node.power is not None:
                yield ("nodes", name, "power"), "power", node.power
        for path, (power, _) in self.powered_volumes.items():
            yield (*path, "power"), "power", power
