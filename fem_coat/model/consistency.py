"""Checks that span several sections of a case."""

import math

from fem_coat.document import Invalid
from fem_coat.document.parameters import PARAMETER_NAME
from fem_coat.document.undecided import UNDECIDED, Checks
from fem_coat.errors import raise_together, suggest
from fem_coat.model.case_keys import CaseKeys
from fem_coat.model.coupons import is_shared
from fem_coat.model.faces import Face, Patch
from fem_coat.model.hardware import DutyCycle, Heater, OrbitLevels
from fem_coat.model.loads import FaceLoad
from fem_coat.model.materials import Material
from fem_coat.model.network import Node
from fem_coat.model.panels import own_name
from fem_coat.model.sampling import MOST_ROWS
from fem_coat.model.thermal import Thermal
from fem_coat.readers.yaml_file import KeyPath

MOST_PATCHES = 200
_EDGES = ("x_min", "x_max", "y_min", "y_max")
MOST_NODES, MOST_LINKS = 200, 500


def only_in_3d(case: CaseKeys) -> KeyPath:
    """The first key that a 1-D model cannot represent, or else ()."""
    if path := case.body.only_in_3d:
        return path
    if case.patches:
        return ("patches",)
    for name, face in case.faces.items():
        if name not in ("front", "back") and not face.insulated:
            return ("faces", name)
    for name, link in case.links.items():
        if any(end in _EDGES and end not in case.nodes for end in link.between):
            return ("links", name)
    for path, term in case.heat_terms.items():
        if min(term.length_scales[:2]) < math.inf:
            return (*path, "heat_term")
    if case.stress and case.stress.supports != "free":
        return ("stress", "supports")
    return ()


def check_consistency(case: CaseKeys, checks: Checks) -> None:
    """Checks that share a `with` block depend on the one before."""
    with checks:
        _check_counts(case)
    with checks:
        _check_names(case)
    with checks:
        _check_coupons(case)
    with checks:
        check_faces(case)
        with checks:
            _check_model(case)
        if case.thermal:
            check_thermal(case, case.thermal)
    with checks:
        _check_network(case)
    for check in (_check_supports, _check_interfaces, _check_materials, _check_probes):
        with checks:
            check(case, checks)


def _check_counts(case: CaseKeys) -> None:
    if len(case.patches) > MOST_PATCHES:
        problem = f"has {len(case.patches):,} patches; the limit is {MOST_PATCHES}"
        raise Invalid(problem, "merge neighbours, and add their powers", at=("patches",))


def _check_coupons(case: CaseKeys) -> None:
    if case.coupons and not case.stress:
        fix = "add a 'stress' section with the stress-free temperature, or remove the coupons"
        raise Invalid("cannot be used without a stress analysis", fix, at=("coupons",))
    for name, coupon in case.coupons.items():
        for target in coupon.set:
            first = target.removeprefix("$").split(".")[0]
            if first not in case.parameters and not is_shared(target):
                fix = "set a parameter, or a key of the panel, the materials or the interfaces"
                at = ("coupons", name, "set", target)
                raise Invalid("is not part of a coupon's stack", fix, at=at)


def _check_names(case: CaseKeys) -> None:
    for name in case.parameters:
        if not PARAMETER_NAME.fullmatch(name):
            fix = "start with a letter, and use only letters, digits, _ and -"
            raise Invalid("is not a valid name", fix, at=("parameters", name))
    for name in case.sweep:
        first = name.split(".")[0]
        if first not in case.parameters and first not in vars(case):
            known = [*case.parameters, *vars(case)]
            raise Invalid("unknown parameter or key", suggest(first, known), at=("sweep", name))


def _check_model(case: CaseKeys) -> None:
    if case.stress and case.stress.strain and (case.model == "3d" or case.stress.plasticity):
        fix = "remove 'plasticity' and use 'model: 1d', or in 3d give a support that has 'move'"
        raise Invalid("only an elastic 1d panel can be pulled", fix, at=("stress", "strain"))
    if case.model == "1d" and (path := only_in_3d(case)):
        key = ".".join(map(str, path))
        fix = f"use 'model: 3d', or remove {key}"
        raise Invalid(f"1d cannot represent {key}", fix, at=("model",))


def _check_materials(case: CaseKeys, checks: Checks) -> None:
    needs: dict[str, str] = {}
    if case.thermal:
        needs["conductivity"] = "thermal"
        if case.thermal.analysis != "steady":
            needs |= dict.fromkeys(("density", "specific_heat"), case.thermal.analysis)
    if case.stress:
        needs |= dict.fromkeys(("expansion", "youngs_modulus", "poisson_ratio"), "stress")
    for index in range(len(case.regions)):
        with checks:
            _check_material(case, index, needs)


def _has_stated_mass(case: CaseKeys, index: int) -> bool:
    panel = case.body.panel_with(index)
    return bool(case.regions[index].mass or (panel and panel.mass))


def _check_material(case: CaseKeys, index: int, needs: dict[str, str]) -> None:
    name = case.regions[index].material
    material = case.materials[name]
    if _has_stated_mass(case, index):
        if material.diffusivity:
            problem = "has a 'diffusivity', so its heat capacity cannot follow the stated mass"
            fix = "give its 'specific_heat' instead"
            raise Invalid(problem, fix, at=(*case.region_path(index), "material"))
        # Layers that share a panel's mass need their densities, to know their shares.
        panel = case.body.panel_with(index)
        if case.regions[index].mass or (panel and sum(not x.mass for x in panel.layers) == 1):
            needs = {needed: why for needed, why in needs.items() if needed != "density"}
    lacking = [
        needed
        for needed in needs
        if getattr(material, needed) is None
        and not (material.diffusivity and needed in ("density", "specific_heat"))
    ]
    if not lacking:
        return
    if material.base == name and material.model_fields_set == {"base"}:
        keys = ", ".join(map(Material.example, lacking))
        analyses = " and ".join(dict.fromkeys(needs[needed] for needed in lacking))
        raise Invalid(
            f"the library has no {', '.join(lacking)} for '{name}', and the {analyses} analysis "
            f"needs {'it' if len(lacking) == 1 else 'them'}",
            "take values from a data sheet or a test, and use a material of your own: "
            f"'my_{name}: {{base: {name}, {keys}}}'",
            at=(*case.region_path(index), "material"),
        )
    at = case.material_path(index)
    raise_together(
        Material.missing(needed, f"the {needs[needed]} analysis needs it", at=at)
        for needed in lacking
    )


def _check_interfaces(case: CaseKeys, checks: Checks) -> None:
    seen = set()
    for name, interface in case.interfaces.items():
        names, path = [region.name for region in case.regions], ("interfaces", name, "between")
        with checks:
            for side in interface.between:
                if side not in names:
                    problem = f"no layer or region is named '{side}'"
                    raise Invalid(problem, suggest(side, names), at=path)
            first, second = sorted(map(names.index, interface.between))
            panel = case.body.panel_with(first)
            if panel and case.region_path(first)[:-1] != case.region_path(second)[:-1]:
                fix = "join the two panels' faces under 'links'"
                raise Invalid("these are layers of different panels", fix, at=path)
            if first == second or (panel and second - first > 1):
                raise Invalid("these two do not touch", "name two neighbours", at=path)
            if (first, second) in seen:
                raise Invalid("this pair has an entry already", "merge the two entries", at=path)
            seen.add((first, second))


def _check_supports(case: CaseKeys, checks: Checks) -> None:
    supports = case.stress.supports if case.stress else "free"
    for index, support in enumerate(() if isinstance(supports, str) else supports):
        with checks:
            case.body.check_support(("stress", "supports", index), support, case.patches)


def _check_probes(case: CaseKeys, checks: Checks) -> None:
    for name, probe in case.probes.items():
        with checks:
            case.body.check_probe(name, probe)


def check_table_rows(case: CaseKeys) -> None:
    """A saved case must stay within the size that a YAML file may have."""
    rows = 0
    for path, _, load in case.loads():
        rows += len(getattr(load, "time", None) or ())
        if rows > MOST_ROWS:
            problem = f"brings the histories written in the case to over {MOST_ROWS:,} rows"
            raise Invalid(problem, "keep long tables in CSV files", at=path)


def _check_network(case: CaseKeys) -> None:
    if not (case.nodes or case.links):
        return
    for section, most in (("nodes", MOST_NODES), ("links", MOST_LINKS)):
        if (count := len(getattr(case, section))) > most:
            problem = f"has {count:,} {section}; the limit is {most}"
            raise Invalid(problem, "merge those that are alike", at=(section,))
    checks = Checks()
    faces = case.body.face_names  # a disc takes no link on its rim
    surfaces = [name for name in faces if name != "rim"] if faces else [*case.faces]
    surfaces += case.patches
    for name, node in case.nodes.items():
        with checks:
            if name in surfaces:
                raise Invalid("a face or a patch has this name", "rename it", at=("nodes", name))
            check_sensor(case, ("nodes", name), node.heater)
            if case.thermal and case.thermal.analysis != "steady" and not node.capacity:
                lacking = "specific_heat" if node.mass else "heat_capacity"
                reason = f"the {case.thermal.analysis} analysis needs it"
                raise Node.missing(lacking, reason, at=("nodes", name))
    # A mesh file's groups are checked when it is read.
    for name, link in case.links.items() if faces else ():
        with checks:
            for end in link.between:
                if end not in case.nodes and end not in surfaces:
                    fix, at = suggest(end, [*case.nodes, *surfaces]), ("links", name, "between")
                    raise Invalid(f"no node, face or patch is named '{end}'", fix, at=at)
    checks.finish()
    _check_nodes_reach_the_body(case)
    _check_footprints(case)


def _check_footprints(case: CaseKeys) -> None:
    for name, link in case.links.items():
        if not link.footprint:
            continue
        at, ends = ("links", name, "footprint"), [x for x in link.between if x not in case.nodes]
        panel = case.body.panel_named_in(ends[0]) if len(ends) == 1 else None
        if not (panel and link.conductance and own_name(ends[0]) in ("front", "back")):
            problem = "is only for a 'conductance' between a node and a panel's front or back"
            raise Invalid(problem, "remove it", at=at)
        sides = (panel.diameter,) * 2 if panel.diameter else panel.size
        if any(own > side * (1 + 1e-9) for own, side in zip(link.footprint, sides, strict=True)):
            fix = f"give at most [{1e3 * sides[0]:g} mm, {1e3 * sides[1]:g} mm]"
            raise Invalid(f"is larger than '{ends[0]}'", fix, at=at)


def _check_nodes_reach_the_body(case: CaseKeys) -> None:
    pairs = [set(link.between) for link in case.links.values() if link.carries_heat]
    cut_off = set(case.nodes)
    while reached := {end for ends in pairs if ends - cut_off for end in ends & cut_off}:
        cut_off -= reached
    for name in case.nodes:
        if name in cut_off:
            raise Invalid(
                "cannot shed its heat: no chain of links leads from it to a face or a patch",
                "add one under 'links', with a 'conductance' or a 'radiative_area' above zero",
                at=("nodes", name),
            )


def check_faces(case: CaseKeys) -> None:
    checks = Checks()
    for path, face in case.zones.items():
        with checks:
            parent = case.faces.get(face.face) if isinstance(face, Patch) else None
            _check_held(case, path, face, parent)
            case.body.check_zone(path, face)
            if not case.body.has_exterior:  # which may supply the surface
                _check_surface(path, face, parent)
        with checks:
            check_sensor(case, path, face.heater)
    checks.finish()
    for name in case.patches.keys() & case.faces.keys():
        raise Invalid("a face has this name", "rename the patch", at=("patches", name))


def check_sensor(case: CaseKeys, path: KeyPath, heater: Heater | None) -> None:
    if heater is None or not heater.sensor:
        return
    at = (*path, "heater", "sensor")
    if heater.sensor not in case.probes and heater.sensor not in case.nodes:
        fix = suggest(heater.sensor, [*case.probes, *case.nodes])
        raise Invalid("names no probe or node", fix, at=at)
    if heater.sensor in case.probes and heater.sensor in case.nodes:
        raise Invalid("names both a probe and a node", "rename one of them", at=at)


def _check_held(case: CaseKeys, path: KeyPath, face: Face, parent: Face | None) -> None:
    if face.temperature is None and (parent is None or parent.temperature is None):
        return
    for name, load in zip(face.given, face.stated, strict=True):
        if name != "temperature" and not (load.acts_when_held and case.body.sees_itself):
            problem = "has no effect on a face whose temperature is prescribed"
            raise Invalid(problem, f"remove either '{name}' or 'temperature'", at=(*path, name))


def _check_surface(path: KeyPath, face: Face, parent: Face | None) -> None:
    if face.surface or (parent and parent.surface):
        return
    for load in face.stated:
        if load.needs_surface:
            raise Face.missing("surface", f"'{load.key}' needs it", at=path)


def check_thermal(case: CaseKeys, thermal: Thermal) -> None:
    """The loads must suit the analysis."""
    stated = {(*path, *x.keys): x for path, face in case.zones.items() for x in face.stated}
    varies, cycles = any(each.switches for each in stated.values()), []
    varies |= any(node.heater for node in case.nodes.values())
    for path, term in case.heat_terms.items():
        varies |= term._reads_time
        if term._reads_time and thermal.analysis == "steady":
            problem = "a steady analysis cannot follow a term that changes with time"
            fix = "set thermal.analysis to transient or periodic"
            raise Invalid(problem, fix, at=(*path, "heat_term"))
    for path, _, load in case.loads():
        if type(load) is float:
            continue
        varies = True
        if load is UNDECIDED:
            continue
        if isinstance(load, DutyCycle):
            cycles.append((path, load))
        if isinstance(load, OrbitLevels) and not case.orbit:
            fix = "add an 'orbit', or give a constant or a duty cycle"
            raise Invalid("there is no orbit to tell sunlight from eclipse", fix, at=path)
        averages = isinstance(load, DutyCycle | OrbitLevels) and stated.get(path, FaceLoad).has_mean
        if not averages and thermal.analysis == "steady":
            fix = "give a constant, or set thermal.analysis to transient or periodic"
            raise Invalid("a steady analysis cannot follow a history", fix, at=path)
    settled = thermal.initial_state if thermal.analysis == "transient" else thermal.analysis
    if settled == "periodic":
        _check_period(case, thermal, varies)
    for path, cycle in cycles:
        if not (cycle.period or thermal.period or case.orbit) and thermal.analysis == "transient":
            raise DutyCycle.missing("period", "no orbit sets it", at=path)
    # A mesh file gets a better error, which names its groups, once it is read.
    sheds = case.heat_terms or any(each.sheds for each in stated.values())
    if settled and not sheds and not case.body.has_exterior:
        raise Invalid(
            f"no face can give off heat, so there is no {settled} temperature",
            "give a face a 'surface' with an emittance above 0, 'convection' or a 'temperature'",
            at=("faces",),
        )


def _check_period(case: CaseKeys, thermal: Thermal, varies: bool) -> None:
    if case.orbit and thermal.period:
        raise Invalid("the orbit sets the period", "remove 'period'", at=("thermal", "period"))
    if not case.orbit and not varies:
        fix = "add an orbit, or a history and thermal.period; or choose steady"
        at = ("thermal", "analysis" if thermal.analysis == "periodic" else "initial_state")
        raise Invalid("nothing in the case is periodic", fix, at=at)
    if not case.orbit and not thermal.period:
        raise Thermal.missing("period", "there is no orbit to set it", at=("thermal",))
