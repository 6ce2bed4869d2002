"""What a case would do, in words."""

import numpy as np

from fem_coat.geometry.mortar import covered_facets
from fem_coat.model.case import Case
from fem_coat.preprocessing.discretisation import mesh_case
from fem_coat.preprocessing.joints import joint_facts
from fem_coat.preprocessing.panels import assembly_of
from fem_coat.preprocessing.records import MeshedCase
from fem_coat.preprocessing.service_range import warn_of_stated_temperatures
from fem_coat.preprocessing.spin_swing import spin_swing
from fem_coat.preprocessing.totals import densities, volumes
from fem_coat.thermal.curve import PropertyTable
from fem_coat.units.kinds import ROOM_KELVIN

_CELLS = {"line3": "cells", "hexahedron20": "bricks", "tetra10": "tetrahedra"}


def describe(case: Case) -> dict[str, str]:
    """Facts that only building the case reveals. Raises the input errors that a run would."""
    model = mesh_case(case)
    mesh, orbit = model.mesh, model.timing.orbit
    cells = f"{len(mesh.cells):,} quadratic {_CELLS[mesh.element.name]}"
    facts = {"mesh": f"{cells}, {len(mesh.points):,} nodes"}
    if case.mesh.file:
        from fem_coat.preprocessing.imported import mesh_groups, read_part

        if cad := read_part(case).cad:
            facts["mesh"] += (
                f"; {cad.size:g} mm across, and up to {cad.per_circle} round a small circle"
            )
        facts["regions"] = "\n".join(_regions(model))
        groups = mesh_groups(case, covered_facets(mesh))
        facts["groups"] = "\n".join(f"{name}: {text}" for name, text in groups.items())
    if model.radiating and case.body.sees_itself:
        traced = "faces see each other, so rays are traced"
        facts["radiation"] = traced if model.concave_boundary else "the body is convex"
    if orbit:
        minutes = orbit.period / 60
        facts["period"] = f"{minutes:.1f} min, {minutes * orbit.eclipse_fraction:.1f} in eclipse"
    spin_swing(model)  # for its warning
    warn_of_stated_temperatures(case)
    facts |= _audit(model)
    if (assembly := assembly_of(mesh)) and case.thermal:
        facts |= joint_facts(assembly, model.zones)
    return facts


def _regions(model: MeshedCase) -> list[str]:
    """The volume and mass of each region of a mesh file."""
    from fem_coat.preprocessing.imported import cad_volumes

    case, mesh, rows = model.case, model.mesh, []
    drawn = cad_volumes(case)
    for region, size, density in zip(
        case.regions, volumes(case, mesh), densities(case, mesh), strict=True
    ):
        text = f"{region.name}: {1e9 * size:.6g} mm³"
        if region.name in drawn:
            whole, kept = drawn[region.name]
            lost = f", of which overlaps take {1e9 * (whole - kept):.4g}"
            text += f" (CAD {1e9 * whole:.6g}{lost if kept < 0.999999 * whole else ''})"
        rows.append(
            f"{text}, " + (f"{1e3 * size * density:.5g} g" if density else "mass not known")
        )
    return rows


def _audit(model: MeshedCase) -> dict[str, str]:
    """Masses, heat capacities, areas and conductances. What is not given is called unknown."""
    case, body = model.case, model.body
    if body is None:
        return {}
    masses: list[tuple[str, float | None]] = []
    capacities: list[tuple[str, float | None]] = []
    sizes = volumes(case, model.mesh)
    for region, size, density, medium in zip(
        case.regions, sizes, densities(case, model.mesh), body.media, strict=True
    ):
        stores = medium.heat_capacity
        per_volume = (
            float(stores(np.array(ROOM_KELVIN))) if isinstance(stores, PropertyTable) else stores
        )
        masses.append((region.name, size * (density or 0.0)))
        capacities.append((region.name, size * per_volume))
    masses += [(name, node.mass) for name, node in case.nodes.items()]
    capacities += [(name, node.capacity) for name, node in case.nodes.items()]
    capacities += [(z.name, z.face.heat_capacity) for z in model.zones if z.face.heat_capacity]
    facts = {
        "mass": _total(masses, "kg"),
        "heat capacity": _total(capacities, "J/K"),
        "areas": ", ".join(f"{zone.name} {1e4 * zone.area:.5g} cm²" for zone in model.zones),
        "conductances": "\n".join(_conductances(model)),
    }
    return {label: text for label, text in facts.items() if text}


def _total(parts: list[tuple[str, float | None]], unit: str) -> str:
    known = [(name, value) for name, value in parts if value]
    if not known:
        return ""
    text = f"{sum(value for _, value in known):.5g} {unit}"
    if len(parts) > 1:
        text += ": " + ", ".join(f"{name} {value:.4g}" for name, value in known)
    if unknown := [name for name, value in parts if not value]:
        text += f"; not known for {', '.join(unknown)}"
    return text


def _conductances(model: MeshedCase) -> list[str]:
    rows = []
    for name, link in model.case.links.items():
        values = [f"{link.conductance:g} W/K"] if link.conductance is not None else []
        if link.radiative_area is not None:
            values.append(f"{1e4 * link.radiative_area:g} cm² radiative")
        if link.radiative_area:
            values[-1] += f" ({link.rough_conductance:.3g} W/K in all at 20 °C)"
        rows.append(f"{name}: {' to '.join(link.between)}, {' and '.join(values)}")
    for zone in model.zones:
        rows += [f"{zone.name} {text}" for x in zone.face.stated if (text := x.conductance_text())]
    return rows
