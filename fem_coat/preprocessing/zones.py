"""Which conditions apply where on the boundary."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fem_coat.arrays import Indices
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import InputError, raise_together, suggest, warn
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mesh import CellMesh
from fem_coat.model import Cells, Face, Insulation, Patch
from fem_coat.model.case import Case
from fem_coat.model.loads import LOADS, FaceLoad
from fem_coat.optics.covers import doubt_thicknesses
from fem_coat.preprocessing.surface_optics import surface_optics
from fem_coat.preprocessing.timing import Timing
from fem_coat.radiation.blankets import passed_share
from fem_coat.radiation.optics import Optics
from fem_coat.readers.yaml_file import KeyPath

_WARM = 150.0  # K: surroundings warmer than this are hardware, and not the sky


@dataclass(frozen=True, eq=False)
class Zone:
    """A face or a patch, over its whole extent."""

    path: KeyPath
    face: Face
    surface: FacetSet
    area: float  # m², of the real panel even in 1-D
    optics: Optics | None

    @property
    def name(self) -> str:
        return str(self.path[1])


@dataclass(frozen=True, eq=False)
class Skin:
    """Facets that take each per-area key from the same zone."""

    surface: FacetSet
    zones: dict[str, Zone]  # by key

    @property
    def loads(self) -> list[tuple[Zone, FaceLoad]]:
        """Its loads per area, each with the zone that states it."""
        return [(zone, LOADS[key](getattr(zone.face, key))) for key, zone in self.zones.items()]

    @property
    def optics(self) -> Optics | None:
        return self.zones["surface"].optics if "surface" in self.zones else None

    @property
    def in_orbit(self) -> bool:
        return "orbit_flux" not in self.zones or bool(self.zones["orbit_flux"].face.orbit_flux)

    @property
    def insulation(self) -> Insulation | None:
        """It goes with the `surface`, so a patch with its own is a window in a blanket."""
        return self.zones["surface"].face.insulation if "surface" in self.zones else None

    @property
    def cells(self) -> Cells | None:
        """They go with the `surface` too."""
        return self.zones["surface"].face.cells if "surface" in self.zones else None

    @property
    def passed(self) -> float:
        """The share of what its outside absorbs that reaches the body."""
        if (blanket := self.insulation) and self.optics:
            return passed_share(self.optics.emittance, blanket.effective_emittance)
        return 1.0


def modelled_area(case: Case) -> float:
    """What turns the solver's watts into the body's: a 1-D model stands for 1 m² of its panel."""
    return (case.body.area if case.model == "1d" else None) or 1.0


def zones(case: Case, mesh: CellMesh) -> list[Zone]:
    """The faces, with `exterior` beneath all others, and then the patches."""
    found, linked = [], {end for link in case.links.values() for end in link.between}
    _check_link_ends(case, mesh)
    doubt_thicknesses(case)
    stated = sorted(case.linked_zones.items(), key=lambda item: item[0] != ("faces", "exterior"))
    for path, face in stated:
        idle = face.insulated and not isinstance(face, Patch) and path[1] not in linked
        if idle and case.panel:  # its name is checked already, and a 1-D mesh has no edges
            continue
        surface = FacetSet(mesh, zone_facets(case, mesh, path, face))
        if idle:
            continue
        area = surface.area * modelled_area(case)
        seen = surface_optics(case, face.surface, (*path, "surface")) if face.surface else None
        found.append(Zone(path, face, surface, area, seen))
    return found


def _check_link_ends(case: Case, mesh: CellMesh) -> None:
    """Against a mesh file's groups, which are known only now."""
    known = [*case.nodes, *case.patches, *case.faces, *mesh.faces]
    for name, link in case.links.items():
        for end in link.between:
            if end not in known:
                problem = f"no node, face or patch is named '{end}'"
                raise case.error(("links", name, "between"), problem, suggest(end, known))


def named_facets(case: Case, mesh: CellMesh, name: str, at: KeyPath) -> Indices:
    """Those of a face of the mesh; an unknown name is an error `at` its key."""
    if name in mesh.faces:
        return mesh.faces[name]
    from fem_coat.preprocessing.imported import face_facets  # it loads the mesh readers

    return face_facets(case, mesh, name, at)


def zone_facets(case: Case, mesh: CellMesh, path: KeyPath, face: Face) -> Indices:
    """Those of the face or the patch that stands at `path`."""
    name, at = (face.face, (*path, "face")) if isinstance(face, Patch) else (str(path[1]), path)
    facets = named_facets(case, mesh, name, at)
    if not isinstance(face, Patch):
        return facets
    whole = FacetSet(mesh, facets)
    inside = np.ones(whole.weights.shape, dtype=bool)
    for axis, (low, high) in face.spans.items():
        slack = 1e-9 * (high - low)
        inside &= (whole.points[..., axis] > low - slack) & (whole.points[..., axis] < high + slack)
    if face.diameter and case.panel:
        centre = np.mean(list(face.bounds(case.panel.size).values()), axis=1)
        inside &= np.linalg.norm(whole.points[..., :2] - centre, axis=-1) < face.diameter / 2
    covered = (whole.weights * inside).sum(axis=1)
    chosen = covered > whole.areas / 2
    if not chosen.any():
        fix = "move or enlarge it, or refine the mesh there"
        raise case.error(path, f"covers no facet of '{name}'", fix)
    if (misfit := float(np.abs(covered - whole.areas * chosen).sum() / covered.sum())) > 0.05:
        from fem_coat.preprocessing.tied import face_premise  # it loads the mesh readers

        doubt(
            f"the mesh's facets follow the patch '{path[1]}' only roughly; it is taken as "
            f"{1e4 * whole.areas[chosen].sum():.3g} cm². A surface group in the mesh is exact",
            face_premise(case, str(path[1])),
            size=misfit,
        )
    return facets[chosen]


def skins(case: Case, found: list[Zone]) -> list[Skin]:
    covering: dict[int, tuple[int, ...]] = defaultdict(tuple)  # each facet's zones
    for index, zone in enumerate(found):
        for facet in zone.surface.facets.tolist():
            covering[facet] += (index,)
    stated = [[key for key in zone.face.given if LOADS[key].per_area] for zone in found]
    owners = {  # for each such stack, the last of its zones to state each key
        stack: frozenset({key: index for index in stack for key in stated[index]}.items())
        for stack in set(covering.values())
    }
    members = defaultdict(list)
    for facet in sorted(covering):
        members[owners[covering[facet]]].append(facet)
    result = []
    for owner, own in members.items():
        sources = {key: found[index] for key, index in sorted(owner)}
        for key in sources:
            if LOADS[key].needs_surface and "surface" not in sources:
                missing = Face.missing("surface", f"'{key}' needs it")
                raise case.error(sources[key].path, missing.problem, missing.fix)
        surface = found[covering[own[0]][-1]].surface
        if surface.facets.tolist() != own:
            surface = FacetSet(surface.mesh, np.array(own))
        result.append(Skin(surface, sources))
    if unknown := [error for skin in result for error in _lacks_absorptance(case, skin)]:
        raise_together(unknown)
    for skin in result:
        _check_covering(case, skin)
    return result


def _check_covering(case: Case, skin: Skin) -> None:
    zone = skin.zones.get("surface")
    if zone is None or zone.optics is None:
        return
    if zone.face.insulation and "convection" in skin.zones:
        problem = f"'{zone.name}' has a blanket, whose effective emittance holds only in a vacuum"
        fix = "remove either 'convection' or 'insulation'"
        raise case.error((*skin.zones["convection"].path, "convection"), problem, fix)
    if zone.face.insulation and callable(zone.optics.emittance_law):
        doubt(
            f"the blanket on '{zone.name}' emits with one emittance, {zone.optics.emittance:.3g}, "
            "whatever the temperature of its outer sheet",
            Premise.FLUX,
            size=zone.optics.emittance_variation,
        )
    if cells := zone.face.cells:
        if (drawn := cells.efficiency * cells.coverage) > zone.optics.absorptance:
            raise case.error(
                (*zone.path, "cells"),
                f"would draw {drawn:.3g} of the sunlight, but the surface absorbs only "
                f"{zone.optics.absorptance:.3g}",
                "give the surface's absorptance with no power drawn",
            )
        if "incident" not in skin.zones and not (case.orbit and skin.in_orbit):
            warn(f"the cells on '{zone.name}' give no power: no orbit or 'incident' shines on them")


def _lacks_absorptance(case: Case, skin: Skin) -> Iterator[InputError]:
    if skin.optics is None or skin.optics.knows_absorptance:
        return
    # The faces of an imported body reflect the orbit's light onto each other.
    if "incident" in skin.zones or (case.orbit and (skin.in_orbit or case.body.sees_itself)):
        zone = skin.zones["surface"]
        assert zone.face.surface
        problem = "'absorptance' is missing, and sunlight falls on this face"
        yield case.error((*zone.path, "surface"), problem, zone.face.surface.absorptance_fix)


def warn_of_doubtful_sunlight(skins: list[Skin], timing: Timing) -> None:
    """A stated `orbit_flux`, true or false, says what is meant, and draws no warning."""
    case = timing.case
    for skin in skins if timing.orbit else ():
        if "orbit_flux" in skin.zones:
            continue
        if (zone := skin.zones.get("incident")) and zone.face.incident and case.environment.solar:
            problem = (
                "the Sun is counted twice if this is sunlight, since the orbit shines on this face "
                "too; remove 'incident', or add 'orbit_flux: false' to keep it alone, or "
                "'orbit_flux: true' if both are meant"
            )
            warn(str(case.error((*zone.path, "incident"), problem)))
        if (zone := skin.zones.get("radiates_to")) and zone.face.radiates_to:
            path = (*zone.path, "radiates_to")
            warmest = timing.samples(zone.face.radiates_to, "temperature", path)[1].max()
            if warmest > _WARM:
                problem = (
                    f"this face sees surroundings at {warmest - 273.15:.3g} °C, as an inward face "
                    "does, yet takes the orbit's sunlight, albedo and infrared; add "
                    "'orbit_flux: false', or 'orbit_flux: true' if that is meant"
                )
                warn(str(case.error(path, problem)))
