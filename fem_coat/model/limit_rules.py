"""Checks of `limits` against the rest of a case."""

from collections.abc import Collection

from fem_coat.document import Invalid
from fem_coat.errors import suggest
from fem_coat.model.case_keys import CaseKeys
from fem_coat.model.materials import Material
from fem_coat.readers.yaml_file import KeyPath

_ADD_STRESS = "add a 'stress' section with the stress-free temperature, or remove this limit"


def check_limits(case: CaseKeys) -> None:
    """Refuse, before a solve, the limits that its results could not be judged by."""
    _check_failure_modes(case)
    limits = case.limits
    if limits is None:
        return
    for key, one, known in (
        ("probes", "probe", case.probes),
        ("patches", "patch", case.patches),
        ("nodes", "node", case.nodes),
        ("heaters", "heater", _heaters(case)),
    ):
        for name in getattr(limits, key):
            if name not in known:
                at = ("limits", key, name)
                raise Invalid(f"there is no such {one}", suggest(name, known), at=at)
    for name in ("warp",) if case.failure_modes else ("margin", "warp"):
        if getattr(limits, name) is not None and case.stress is None:
            problem = "cannot be judged without a stress analysis"
            raise Invalid(problem, _ADD_STRESS, at=("limits", name))
    for path in limits.figures:
        _check_figure(case, path)
    for name, reason in case.body.unjudged_limits.items():
        if getattr(limits, name) is not None:
            raise Invalid(f"cannot be judged: {reason}", "remove this limit", at=("limits", name))
    if not case.body.panels:  # a mesh file's regions are known only once it is read
        return
    solids = {layer.name: case.materials[layer.material] for layer in case.regions}
    if case.panel and limits.mass_per_area is not None:
        unweighed = [layer.name for layer in case.panel.layers if not layer.mass]
        for name in () if case.panel.mass else unweighed:
            if solids[name].density is None:
                problem = f"cannot be judged: layer '{name}' has no density"
                raise Invalid(problem, "give its material one", at=("limits", "mass_per_area"))
    if limits.margin is not None:
        _check_margin(case, limits.margin, solids)


def _check_failure_modes(case: CaseKeys) -> None:
    if not case.failure_modes:
        return
    from fem_coat.failure.modes import LABELS

    names = [region.name for region in case.regions]
    for name, mode in case.failure_modes.items():
        if name in LABELS or name == "limit":
            at: KeyPath = ("failure_modes", name)
            raise Invalid("is the name of a mode that is built in", "choose another name", at=at)
        for layer in mode.layers:
            if layer not in names:
                at = ("failure_modes", name, "layers")
                raise Invalid(f"there is no layer '{layer}'", suggest(layer, names), at=at)


def _heaters(case: CaseKeys) -> list[str]:
    """A heater has the name of whatever carries it."""
    groups = [getattr(case, key) for key in type(case).model_fields]
    return [
        name
        for group in groups
        if isinstance(group, dict)
        for name, carrier in group.items()
        if getattr(carrier, "heater", None)
    ]


def _check_margin(
    case: CaseKeys, margin: float | dict[str, float], solids: dict[str, Material]
) -> None:
    from fem_coat.failure.modes import MODES

    at = ("limits", "margin")
    names = [*solids, *case.interfaces]
    bonds = [name for name, each in case.interfaces.items() if each.has_strength]
    rated = [name for mode in case.failure_modes.values() for name in mode.layers]
    for kind, parts in (("layers", solids), ("interfaces", case.interfaces)):
        keys = [key for mode in MODES if mode.kind == kind for key in mode.allowables]
        rated += [name for name, each in parts.items() if any(getattr(each, x) for x in keys)]
    rated += names * bool(case.coupons)
    fix = (
        "give the material a 'tensile_strength' or 'fracture_toughness' (brittle) or a "
        "'yield_strength' (ductile), or the interface a 'toughness'"
    )
    if not rated:
        raise Invalid("cannot be judged: no layer has a strength", fix, at=at)
    covered = list(margin) if isinstance(margin, dict) else bonds
    for name in covered:
        place = (*at, name) if isinstance(margin, dict) else at
        if name not in names:
            raise Invalid("there is no such layer or interface", suggest(name, names), at=place)
        if name not in rated:
            raise Invalid(f"cannot be judged: '{name}' has no strength", fix, at=place)
        if name in bonds and case.model == "1d":
            problem = f"cannot be judged: 1d has no stress at the interface '{name}'"
            fix = "use 'model: 3d', or give it a 'toughness' in place of its strength"
            raise Invalid(problem, fix, at=place)


def _check_figure(case: CaseKeys, path: str) -> None:
    """What the case alone can tell of a figure's path. The rest is known after the solve."""
    at = ("limits", "figures", path)
    section, _, rest = path.partition(".")
    if rest.startswith("custom."):
        _check_name(rest.removeprefix("custom."), case.failure_modes, "failure_modes", at)
    elif section in ("stress", "failure") and case.stress is None:
        raise Invalid("cannot be judged without a stress analysis", _ADD_STRESS, at=at)
    if section == "orbit" and case.orbit is None:
        raise Invalid("cannot be judged without an orbit", "remove this limit", at=at)
    named = _heaters(case) if section == "heaters" else getattr(case, section, None)
    if isinstance(named, dict | list):
        _check_name(rest, named, section, at)
    if section in ("stress", "failure") and case.body.panels:
        layers = [layer.name for layer in case.regions]
        parts, _, rest = rest.partition(".")
        if parts == "layers":
            _check_name(rest, layers, parts, at)
        elif parts == "panels":
            _check_name(rest, case.panels, parts, at)
        elif parts == "interfaces" and "/" not in rest:
            _check_name(rest, case.interfaces, parts, at)


def _check_name(rest: str, names: Collection[str], section: str, at: KeyPath) -> None:
    if not any(rest.startswith(f"{name}.") for name in names):
        name = rest.partition(".")[0]
        raise Invalid(f"'{section}' has no '{name}'", suggest(name, names), at=at)
