"""Checks of faces and patches against the rest of a case."""

from fem_coat.document import Invalid
from fem_coat.document.undecided import UNDECIDED, Checks
from fem_coat.errors import suggest
from fem_coat.model.case_keys import CaseKeys
from fem_coat.model.faces import Face, Patch
from fem_coat.model.hardware import DutyCycle, Heater, OrbitLevels
from fem_coat.model.loads import FaceLoad
from fem_coat.model.thermal import Thermal
from fem_coat.readers.yaml_file import KeyPath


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
