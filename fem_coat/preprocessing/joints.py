"""What follows from panels that touch: the area that they hide, and what their user must know."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fem_coat.arrays import Indices
from fem_coat.doubts import Doubt, Premise, doubt
from fem_coat.errors import some, warn
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.placing import Joint
from fem_coat.geometry.topology import components
from fem_coat.model.case import Case
from fem_coat.model.panels import EXTERIOR, panel_of
from fem_coat.preprocessing.heat_paths import outlets_of
from fem_coat.preprocessing.panels import MeshedPanel, PanelAssembly
from fem_coat.preprocessing.zones import Skin, Zone, zones

_NOTABLE_OVERLAP = 0.05  # of the panels' volume


def _pairs(assembly: PanelAssembly) -> Iterator[tuple[int, MeshedPanel, Joint]]:
    """Each joint once, as its later panel has it."""
    for index, panel in enumerate(assembly.panels):
        yield from ((index, panel, joint) for joint in panel.joints if joint.other < index)


def check_joints(case: Case, assembly: PanelAssembly) -> None:
    """Refuse panels that lie in each other, and warn of what a joint does not do."""
    panels, group, unlinked = assembly.panels, _linked_groups(case, any_link=True), []
    for index, panel, joint in _pairs(assembly):
        other = panels[joint.other]
        *sides, depth = np.ptp(joint.corners, axis=0)
        thickest = max(panel.placement.extent[2], other.placement.extent[2])
        parallel = abs(panel.placement.axes[2] @ other.placement.axes[2]) > 0.999
        if parallel and depth > joint.slack and min(sides) > thickest + joint.slack:
            problem = f"lies in '{other.name}' over {1e3 * sides[0]:.4g} × {1e3 * sides[1]:.4g} mm"
            fix = "move it, or make the two into layers of one panel; 'centre' is at mid-thickness"
            raise case.error(("panels", panel.name, "centre"), problem, fix)
        if group[index] != group[joint.other]:
            unlinked.append(f"'{other.name}' and '{panel.name}'")
    if case.thermal:
        _warn_of_thermal_joints(assembly, unlinked, case.thermal.analysis == "steady")
    touching = [each for each in panels if each.joints]
    if loose := [e for e in touching if e.case.stress and e.case.stress.supports == "free"]:
        doubt(
            f"the stress in {some(repr(each.name) for each in loose)} is that of a free "
            "panel, since a joint between panels carries no load; hold the edges with "
            "stress.supports",
            Premise.STRESS,
            where=tuple(layer for each in loose for layer in each.mesh.region_names),
        )


def _warn_of_thermal_joints(assembly: PanelAssembly, unlinked: list[str], is_steady: bool) -> None:
    if unlinked:
        doubt(
            "panels that touch conduct only through links, and none joins "
            f"{some(unlinked)}; add one under 'links', with a conductance of 0 W/K if no heat "
            "is to pass",
            Premise.TEMPERATURE,
        )
    for panel in assembly.panels:
        thickness = panel.placement.extent[2]
        if askew := [assembly.panels[j.other].name for j in panel.joints if j.is_askew(thickness)]:
            doubt(
                f"the cells of '{panel.name}' do not follow its joint with "
                f"{some(map(repr, askew))}, which runs across its axes, so some "
                "reflected light and heat pass from one side of the joint to the other; raise "
                "mesh.refine to see how much",
                Premise.FLUX,
            )
    if (share := _overlap_share(assembly)) > _NOTABLE_OVERLAP:
        text = (
            f"{share:.0%} of the panels' volume lies in their overlaps, and its mass is counted "
            "twice; shorten the panels so that they only meet, or state each one's 'mass'"
        )
        # Too much mass damps every swing, as too little load would.
        warn(text if is_steady else Doubt.of(text, Premise.FLUX, size=share / (1 - share)))


def _overlap_share(assembly: PanelAssembly) -> float:
    """The volume that lies in an earlier panel too, unless its own panel states its mass."""
    twice = 0.0
    for index, panel in enumerate(assembly.panels):
        assert panel.case.panel
        corners = panel.mesh.points[panel.mesh.cells]
        centres = panel.placement.to_space(corners.mean(axis=1))
        within = np.zeros(len(centres), dtype=bool)
        for joint in () if panel.case.panel.mass else panel.joints:
            if joint.other < index:
                within |= assembly.panels[joint.other].placement.holds(centres)
        twice += np.ptp(corners[within], axis=1).prod(axis=1).sum()
    return float(twice / sum(each.placement.extent.prod() for each in assembly.panels))


def _linked_groups(case: Case, any_link: bool = False) -> Indices:
    """A number for each panel, shared by those that a chain of links joins."""
    names, nodes = list(case.panels), list(case.nodes)

    def members(end: str) -> list[int]:
        if end in nodes:
            return [len(names) + nodes.index(end)]
        face = case.patches[end].face if end in case.patches else end
        return list(range(len(names))) if face == EXTERIOR else [names.index(panel_of(face))]

    pairs = [
        (one, other)
        for link in case.links.values()
        if any_link or link.carries_heat
        for one in members(link.between[0])
        for other in members(link.between[1])
    ]
    return components(len(names) + len(nodes), *np.array(pairs, int).reshape(-1, 2).T)[: len(names)]


def check_outlets(
    case: Case, assembly: PanelAssembly, found: list[Zone], skins: list[Skin]
) -> None:
    """Without a start, each panel needs an outlet for its heat, or links to one."""
    if case.thermal is None or case.thermal.analysis == "transient":
        return
    outlets = outlets_of(found, skins)
    group = _linked_groups(case)
    cooled = {each for surface in outlets for each in group[assembly.owner(surface.facets)]}
    for panel, own in zip(case.panels.values(), group, strict=True):
        cooled |= {own for layer in panel.layers if layer.heat_term}
    for name, own in zip(case.panels, group, strict=True):
        if own not in cooled:
            raise case.error(
                ("panels", name),
                f"cannot give off heat, so it has no {case.thermal.analysis} temperature; panels "
                "that touch conduct only through links",
                f"give '{name}/front' or '{name}/back' a 'surface' with an emittance above 0, "
                "'convection', 'mount' or 'temperature', or a link to something that has one",
            )


def placed_zones(case: Case, assembly: PanelAssembly, mesh: CellMesh) -> list[Zone]:
    """The faces and patches on `mesh`. A patch's extents are in its panel's own coordinates."""
    found = [
        replace(zone, surface=FacetSet(mesh, zone.surface.facets))
        for zone in zones(case, assembly.unplaced)
    ]
    for zone in found:
        if zone.face.surface and not np.isin(zone.surface.facets, assembly.exposed).any():
            warn(f"other panels hide all of '{zone.name}', so its 'surface' has no effect")
    return found


def exposed_skins(assembly: PanelAssembly, skins: list[Skin]) -> list[Skin]:
    """The skins without their hidden facets, of which only a prescribed temperature remains."""
    found = []
    for skin in skins:
        mesh, facets = skin.surface.mesh, skin.surface.facets
        shows = np.isin(facets, assembly.exposed)
        if shows.any():
            found.append(replace(skin, surface=FacetSet(mesh, facets[shows])))
        if (held := skin.zones.get("temperature")) and not shows.all():
            found.append(Skin(FacetSet(mesh, facets[~shows]), {"temperature": held}))
    return found


def unparted_areas(boundary: FacetSet) -> Indices:
    """A number for each facet, shared by those of one face that no joint parts.

    Tiles must keep to these, or one that reached under a wall would carry light past it.
    """
    count, faces = len(boundary.facets), boundary.mesh.faces
    face = np.zeros(count, dtype=int)
    for index, name in enumerate(faces.keys() - {EXTERIOR}):
        face[np.isin(boundary.facets, faces[name])] = index
    _, node = np.unique(boundary.nodes * len(faces) + face[:, None], return_inverse=True)
    facet = np.arange(count).repeat(boundary.nodes.shape[1])
    return components(count + node.max() + 1, facet, count + node)[:count]


def joint_facts(assembly: PanelAssembly, found: list[Zone]) -> dict[str, str]:
    """What `check` says of the joints."""
    if not (count := sum(1 for _ in _pairs(assembly))):
        return {}
    lines = [f"{count} {'pairs of panels touch' if count > 1 else 'pair of panels touches'}"]
    lines[0] += "; they conduct only through links"
    if (share := _overlap_share(assembly)) > 1e-4:
        lines.append(f"the overlaps hold {share:.1%} of the volume, whose mass is counted twice")
    facts = {"joints": "\n".join(lines)}
    showing = {
        zone: zone.surface.areas[np.isin(zone.surface.facets, assembly.exposed)].sum()
        for zone in found
    }
    if partly := [
        f"{zone.name} {1e4 * area:.5g} cm²"
        for zone, area in showing.items()
        if area < (1 - 1e-9) * zone.area
    ]:
        facts["left exposed"] = ", ".join(partly)
    return facts
