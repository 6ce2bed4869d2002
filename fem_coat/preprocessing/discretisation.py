"""The one step from a case to the record that the solvers and the summary read."""

from collections.abc import Callable
from copy import copy
from dataclasses import replace
from functools import partial

import numpy as np

from fem_coat.errors import InputError, collect_warnings, raise_together, warn
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.locate import Location, locate
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.mortar import covered_facets
from fem_coat.geometry.topology import neighbours
from fem_coat.model import History
from fem_coat.model.body import AssemblyBody, PanelBody
from fem_coat.model.case import Case
from fem_coat.model.plausibility import warn_of_implausible_values
from fem_coat.preprocessing.conditions import face_conditions, sensors, stated_fluxes
from fem_coat.preprocessing.heat_paths import check_enclosed, check_heat_paths
from fem_coat.preprocessing.heat_terms import term_sources
from fem_coat.preprocessing.joints import check_joints, check_outlets, exposed_skins, placed_zones
from fem_coat.preprocessing.media import contacts
from fem_coat.preprocessing.meshing import panel_mesh
from fem_coat.preprocessing.network import linked_body, lump_count, node_conditions, welded
from fem_coat.preprocessing.orbit import orbit_summary
from fem_coat.preprocessing.panels import assemble_panels, assembly_of
from fem_coat.preprocessing.radiating import (
    cell_conditions,
    concave_boundary,
    concave_conditions,
    convex_conditions,
    orbital_heating,
    sink_of,
    traced_exchange,
)
from fem_coat.preprocessing.records import Discretisation, MeshedCase, StressInputs
from fem_coat.preprocessing.refinement import ALONE, Grids, regridded
from fem_coat.preprocessing.spin_swing import spin_swing
from fem_coat.preprocessing.surface_optics import surface_optics
from fem_coat.preprocessing.timing import Timing, check_effort
from fem_coat.preprocessing.totals import media_of, volume_loads
from fem_coat.preprocessing.zones import skins, warn_of_doubtful_sunlight, zones
from fem_coat.progress import Progress, silent
from fem_coat.thermal.body import Attachment, Medium, ThermalBody
from fem_coat.thermal.network import with_lumps
from fem_coat.thermal.problem import Problem


def discretise(
    case: Case, progress: Progress = silent, grids: Grids | None = None
) -> Discretisation:
    """Mesh a case, and add its radiation to complete the heat balance.

    `grids` take the place of its panels' own.
    """
    if case.mesh.is_step:
        from fem_coat.preprocessing.imported import read_part

        read_part(case, progress)  # it is kept, so this only shows the progress of meshing
    return _with_radiation(mesh_case(case, grids), progress)


def discretise_before_start(model: MeshedCase) -> Discretisation:
    """The steady or periodic problem, on the same mesh, from whose answer a transient starts."""
    return _with_radiation(_before_start(model), silent)


def _before_start(model: MeshedCase) -> MeshedCase:
    case = copy(model.case)
    assert case.thermal and model.body
    case._fill(thermal=case.thermal._replaced({"analysis": case.thermal.initial_state}))
    timing = replace(Timing.of(case), before_start=True)
    return _with_conditions(case, model.mesh, list(model.body.media), timing, model.probes)


def _with_radiation(meshed: MeshedCase, progress: Progress) -> Discretisation:
    case = meshed.case
    if meshed.body is None:
        return Discretisation(**vars(meshed))
    timing, radiating, boundary = meshed.timing, meshed.radiating, meshed.concave_boundary
    conditions, exchange, exposure, orbit = list(meshed.conditions), None, None, None
    if boundary:
        progress("Tracing rays", 0.0)
        exchange = traced_exchange(case, boundary, radiating)
        if exchange.is_closed:
            check_enclosed(case, meshed.zones, meshed.skins)
        conditions += concave_conditions(
            exchange, boundary, radiating, meshed.stated_fluxes, timing
        )
    else:
        conditions += convex_conditions(radiating, timing)
    if timing.orbit and radiating:
        exposure, load = orbital_heating(radiating, timing, boundary, exchange)
        conditions.append(load)
        orbit = load.signal
    conditions += cell_conditions(meshed, exposure, orbit)
    return Discretisation(
        **vars(meshed),
        problem=Problem(meshed.body, conditions),
        exposure=exposure,
        orbit_summary=orbit_summary(timing.orbit, spin_swing(meshed)) if timing.orbit else None,
    )


def mesh_case(case: Case, grids: Grids | None = None) -> MeshedCase:
    """The quick part of `discretise`, where `check` stops. It raises what input errors remain."""
    warn_of_implausible_values(case)
    for text in case._doubts:
        warn(text)
    try:
        return replace(_meshed(case, grids), is_regridded=True) if grids else _meshed(case, {})
    except InputError as error:
        first = error
    raise_together([first, *_errors_on_faces(case)])


def _errors_on_faces(case: Case) -> list[InputError]:
    """Those of each surface and history file. They are independent, so all are reported."""
    errors = []
    with collect_warnings():
        try:
            timing = Timing.of(case)
        except InputError:  # histories are judged against the orbit
            return []
        for path, face in case.zones.items() if case.thermal else ():
            steps: list[Callable[[], object]] = [
                partial(timing.samples, load, kind, (*path, *key))
                for key, kind, load in face.loads()
                if isinstance(load, History)
            ]
            if face.surface:
                steps.append(partial(surface_optics, case, face.surface, (*path, "surface")))
            for step in steps:
                try:
                    step()
                except InputError as error:
                    errors.append(error)
    return errors


def _mesh_and_media(case: Case, timing: Timing, grids: Grids) -> tuple[CellMesh, list[Medium]]:
    match case.body:
        case PanelBody(panel):
            media = media_of(case, None) if case.thermal else []
            return regridded(panel_mesh(case, panel, media, timing), grids.get(ALONE)), media
        case AssemblyBody():
            assembly = assemble_panels(case, timing, grids)
            check_joints(case, assembly)
            return assembly.mesh, [each for panel in assembly.panels for each in panel.media]
    from fem_coat.preprocessing.imported import imported_mesh

    mesh = imported_mesh(case)
    return mesh, media_of(case, mesh) if case.thermal else []


def _meshed(case: Case, grids: Grids) -> MeshedCase:
    timing = Timing.of(case)
    mesh, media = _mesh_and_media(case, timing, grids)
    probes = {name: _probe(case, mesh, name) for name in case.probes}
    if not case.thermal:
        _warn_of_unused(case)
        stress = _stress_inputs(case, mesh)
        return MeshedCase(case=case, mesh=mesh, timing=timing, probes=probes, stress=stress)
    meshed = _with_conditions(case, mesh, media, timing, probes)
    if case.thermal.analysis == "transient" and case.thermal.initial_state:
        with collect_warnings():  # they are the run's own once more
            _before_start(meshed)  # for its errors
    return meshed


def _with_conditions(
    case: Case, mesh: CellMesh, media: list[Medium], timing: Timing, probes: dict[str, Location]
) -> MeshedCase:
    solid_mesh, interfaces = contacts(case, mesh)
    thermal_mesh = with_lumps(solid_mesh, lump_count(case))
    if assembly := assembly_of(mesh):
        all_zones = placed_zones(case, assembly, thermal_mesh)
        all_skins = exposed_skins(assembly, skins(case, all_zones))
    else:
        all_zones = zones(case, thermal_mesh)
        all_skins = skins(case, all_zones)
    fluxes = {skin: stated_fluxes(skin, timing) for skin in all_skins}
    sensed = sensors(case, thermal_mesh, probes)
    conditions = list(face_conditions(all_zones, all_skins, media, timing, sensed))
    conditions += node_conditions(case, thermal_mesh, timing, sensed)
    conditions += volume_loads(case, thermal_mesh, timing)
    conditions += term_sources(
        thermal_mesh, assembly.unplaced if assembly else mesh, all_zones, timing
    )
    signals = [each.signal for each in conditions if hasattr(each, "signal")]
    signals += [sink_of(skin, timing) for skin in all_skins]
    check_effort(timing, signals, len(thermal_mesh.points))
    if assembly:
        check_outlets(case, assembly, all_zones, all_skins)
    else:
        check_heat_paths(case, welded(case, mesh, all_zones), all_zones, all_skins)
    masses = [
        Attachment(FacetSet(solid_mesh, zone.surface.facets), zone.face.heat_capacity / zone.area)
        for zone in all_zones
        if zone.face.heat_capacity
    ]
    radiating, boundary = [skin for skin in all_skins if skin.optics], None
    warn_of_doubtful_sunlight(radiating, timing)
    if radiating and not mesh.grid:
        exterior = assembly.exposed if assembly else neighbours(mesh).boundary
        if mesh.ties:
            exterior = np.setdiff1d(exterior, covered_facets(mesh))
        boundary = concave_boundary(thermal_mesh, exterior, radiating)
    solid = ThermalBody(solid_mesh, media, interfaces, masses)
    return MeshedCase(
        case=case,
        mesh=mesh,
        timing=timing,
        probes=probes,
        body=linked_body(case, solid, thermal_mesh, all_zones),
        stress=_stress_inputs(case, mesh),
        zones=all_zones,
        skins=all_skins,
        radiating=radiating,
        stated_fluxes=fluxes,
        conditions=conditions,
        concave_boundary=boundary,
    )


def _stress_inputs(case: Case, mesh: CellMesh) -> StressInputs | None:
    """Each of several panels has its own."""
    if assembly_of(mesh) or not case.stress:
        return None
    from fem_coat.preprocessing.stress import stress_inputs

    inputs = stress_inputs(case, mesh)
    if inputs and case.stress and (pull := case.stress.strain):
        return inputs._replace(solids=[replace(solid, pull=pull) for solid in inputs.solids])
    return inputs


def _warn_of_unused(case: Case) -> None:
    from fem_coat.preprocessing.supports import supported_patches

    given = case.model_fields_set - ({"patches"} if supported_patches(case) else set())
    if unused := [
        name for name in ("thermal", "faces", "patches", "nodes", "links", "orbit") if name in given
    ]:
        warn(f"stress.temperature is given, so this run ignores {', '.join(unused)}")


def _probe(case: Case, mesh: CellMesh, name: str) -> Location:
    point = np.array(case.body.probe_point(name, case.probes[name]))
    if assembly := assembly_of(mesh):
        location = assembly.locate_probe(name, point)
    else:
        location = locate(mesh, point[-mesh.dimension :])
    if location is None:
        raise case.error(("probes", name), "lies outside the body", "move it inside")
    return location
