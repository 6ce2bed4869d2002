"""The defaults of a case that depend on several of its sections."""

from functools import lru_cache
from typing import Any

from fem_coat.document import Invalid
from fem_coat.document.undecided import DEPENDS_ON_A_FAULT, UNDECIDED, Checks
from fem_coat.model.case_keys import CaseKeys
from fem_coat.model.consistency import check_consistency, check_table_rows, only_in_3d
from fem_coat.model.history import History, TimeFunction
from fem_coat.model.interfaces import between_plies
from fem_coat.model.limit_rules import check_limits
from fem_coat.model.materials import Material, library_values
from fem_coat.model.thermal import Thermal
from fem_coat.readers.yaml_file import KeyPath


def complete(case: CaseKeys) -> None:
    """Fill in a case that is being validated, and check it as a whole."""
    checks = Checks()
    with checks:
        _check_one_body(case)
        case.body.check()
    if any(fault.problem != DEPENDS_ON_A_FAULT for fault in checks.faults):
        checks.finish()  # all else depends on which body is meant
    with _Filling(case, "materials", checks):
        _gather_materials(case, checks)
    with checks:
        _name_plies(case)
    with _Filling(case, "model", checks):
        if "model" not in case.model_fields_set and (only_in_3d(case) or _prefers_3d(case)):
            case._fill(model="3d")
    with _Filling(case, "thermal", checks):
        case._fill(thermal=_thermal(case))
    with _Filling(case, "environment", checks):
        if case.orbit:
            case._fill(environment=case.environment.about(case.orbit.planet))
    check_consistency(case, checks)
    with checks:
        check_limits(case)
    for fault in checks.faults:
        fault.at = case.body.stated_path(fault.at)
    checks.finish()
    _check_mission(case)
    _count_cycles(case)
    if any(isinstance(load, History | TimeFunction) for _, _, load in case.loads()):
        _sample_loads(case)
        check_table_rows(case)


def _check_one_body(case: CaseKeys) -> None:
    stated = {"panel": case.panel, "panels": case.panels, "mesh.file": case.mesh.file}
    given = [name for name, value in stated.items() if value]
    if not given:
        raise case.missing("panel")
    if len(given) > 1:
        second = "panels" if "panels" in given else "mesh.file"
        first = next(name for name in given if name != second)
        fix = f"remove either '{first}' or '{second}'"
        raise Invalid(f"takes the place of '{first}'", fix, at=tuple(second.split(".")))


def _name_plies(case: CaseKeys) -> None:
    """Where `interfaces` and `limits.margin` name a lay-up, put its plies."""
    layups: dict[str, list[str]] = {}
    for prefix, panel in case.body.by_prefix.items():
        layups |= {prefix + name: [prefix + x for x in own] for name, own in panel.layups().items()}
    if not layups:
        return
    names = [region.name for region in case.regions]
    layups = {name: plies for name, plies in layups.items() if name not in names}
    bonds = between_plies(case.interfaces, layups, names)
    case._fill(interfaces={name: bond for own in bonds.values() for name, bond in own.items()})
    if case.limits and isinstance(stated := case.limits.margin, dict):
        meant = {name: list(own) for name, own in bonds.items() if name not in names} | layups
        shared = {each: least for name, least in stated.items() for each in meant.get(name, ())}
        own = {name: least for name, least in stated.items() if name not in meant}
        case._fill(limits=case.limits._replaced({"margin": shared | own}))


class _Filling:
    """A step that fills in the section `name`, which is undecided if the step is abandoned."""

    def __init__(self, case: CaseKeys, name: str, checks: Checks) -> None:
        self._case, self._name, self._checks = case, name, checks

    def __enter__(self) -> None:
        pass

    def __exit__(self, *failure: Any) -> bool:
        if abandoned := self._checks.__exit__(*failure):
            self._case._fill(**{self._name: UNDECIDED})
        return abandoned


def _prefers_3d(case: CaseKeys) -> bool:
    """For keys that 1d would leave unused."""
    bonds = any(each.has_strength for each in case.interfaces.values())
    return bool(case.mesh.cells or (bonds and case.stress))


def _gather_materials(case: CaseKeys, checks: Checks) -> None:
    """Put every region's material in `materials`, from the library or from the region itself."""
    materials, regions = dict(case.materials), case.regions
    named = {region.material for region in regions if isinstance(region.material, str)}
    for index, region in enumerate(regions):
        given: str | Material = region.material
        if isinstance(given, Material):
            name = region.name
            while name in materials or name in named:
                name += "_material"
            materials[name] = given
            case._written_in_place |= {name}
            case.model_fields_set.add("materials")
            _put(case, (*case.region_path(index), "material"), name)
        elif given not in materials:
            materials[given] = _library_material(given) or UNDECIDED
            if materials[given] is UNDECIDED:
                with checks:
                    library_values(given, (*case.region_path(index), "material"), case.materials)
    case._fill(materials=materials)


@lru_cache(maxsize=256)  # every design of a study asks
def _library_material(name: str) -> Material | None:
    try:
        library_values(name, ())
    except Invalid:
        return None
    return Material.model_validate({"base": name})


def _thermal(case: CaseKeys) -> Thermal | None:
    if case.stress and case.stress.temperature is not None:
        return None
    thermal = case.thermal or Thermal.defaults()
    if case.orbit and "analysis" not in thermal.model_fields_set:
        return thermal._replaced({"analysis": "periodic"})
    return thermal


def _check_mission(case: CaseKeys) -> None:
    if case.mission and case.thermal is None:
        fix = "remove either 'mission' or stress.temperature"
        raise Invalid("needs a thermal analysis, to find its temperatures", fix, at=("mission",))
    if case.mission and case.thermal and case.thermal.analysis == "transient":
        fix = "set thermal.analysis to periodic, or give the transient its age as 'life: 3 year'"
        raise Invalid("needs a state that repeats, and not a transient", fix, at=("mission",))


def _count_cycles(case: CaseKeys) -> None:
    """From a time in `stress.cycles`, or else from the mission."""
    if not case.stress or isinstance(case.stress.cycles, int):
        return
    time, repeats = case.stress.cycles, case.thermal and case.thermal.analysis != "steady"
    if time and not repeats:
        fix = "give the number of cycles, or use a periodic analysis"
        raise Invalid("is a time, but a cycle has no length here", fix, at=("stress", "cycles"))
    time = time or (case.mission.duration if case.mission else None)
    if repeats and time:
        _put(case, ("stress", "cycles"), max(round(time / _span(case)), 1))


def _sample_loads(case: CaseKeys) -> None:
    for path, _, load in list(case.loads()):
        if isinstance(load, TimeFunction):
            span = _span(case)
            try:
                _put(case, path, load.sampled(span))
            except Invalid as error:
                raise Invalid(error.problem, error.fix, at=path) from None


def _span(case: CaseKeys) -> float:
    thermal = case.thermal
    if thermal is None:
        return 1.0  # the loads are unused
    if thermal.analysis == "periodic" and case.orbit:
        from fem_coat.model.orbit_path import orbit_period  # it loads the orbit models

        try:
            return orbit_period(case.orbit)
        except Invalid as error:
            raise Invalid(error.problem, error.fix, at=("orbit", *error.at)) from None
    span = thermal.duration if thermal.analysis == "transient" else thermal.period
    assert span
    return span


def _put(case: CaseKeys, path: KeyPath, value: Any) -> None:
    """Sections are shared between a study's designs, so those on the way are copied."""

    def changed(node: Any, path: KeyPath) -> Any:
        if not path:
            return value
        step, rest = path[0], path[1:]
        if isinstance(node, dict):
            return node | {step: changed(node[step], rest)}
        if isinstance(step, int):
            return (*node[:step], changed(node[step], rest), *node[step + 1 :])
        return node._replaced({step: changed(getattr(node, step), rest)})

    section = str(path[0])
    case._fill(**{section: changed(getattr(case, section), path[1:])})
