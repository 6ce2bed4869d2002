"""Every figure of a summary, declared once: its kind, its worse direction, and what it rests on.

Limits, envelopes, studies and views all read these declarations. A number that is added to the
summary must be declared in `SECTIONS`, or using it is an error.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, lru_cache
from typing import Any

from fem_coat.components import COMPONENTS, PLY_MODES
from fem_coat.doubts import Premise
from fem_coat.errors import suggest
from fem_coat.units import KINDS

# The keys of a summary that hold no figures of their own.
NOT_FIGURES = ("format", "limits", "verdict", "scenarios")


class Worse(Enum):
    """Which value of a figure is the worse one."""

    GREATER = "greater"
    LESS = "less"
    GREATER_IN_SIZE = "greater in size"
    LATER_RANK = "later rank"  # of the words in `Figure.ranks`
    NEITHER = "neither"


class Null(Enum):
    """What it means when a figure is null."""

    UNKNOWN = "unknown"
    UNBOUNDED = "unbounded"  # nothing drives it, at any load
    UNBOUNDED_IF_JUDGED = "unbounded if judged"  # but also null for want of an allowable


class Swing(Enum):
    """How a figure answers to a swing that the analysis averages away."""

    NONE = "none"  # no swing changes it
    WITH_BODY = "with body"  # it changes if the body's temperature does
    ALONE = "alone"  # it may swing widely while the body hardly does


class Column(Enum):
    """Where a study tabulates a figure."""

    FIRST = "first"  # straight after the headline
    LATER = "later"
    IF_LIMITED = "if limited"  # inputs, bookkeeping, and places in time


@dataclass(frozen=True)
class Figure:
    """What is known of a figure, whatever its value.

    Attributes
    ----------
    rests_on : Premise or None
        The last step of the calculation that it needs; None for an input, such as mass.
    kind, label : str
        Its kind in `units.KINDS`, and its name in words. Unless stated, both follow from its key.
    table_unit : str
        The unit in which the tables of a run show it, if not the usual one of its kind.
    ranks : tuple of str
        The words that it may be, from the mildest to the worst.
    is_margin : bool
        Whether it is an allowable over a demand, less 1. It then rests on the allowable too.
    needs_allowable : bool
        Whether it rests on an allowable, although it is no margin.
    power : float
        It changes as the load to at most this power, which is infinite if it has no bound.
    is_list : bool
        Whether it is a list of numbers, whose paths end in their index.
    leads : bool
        Whether an envelope takes the entries beside it that have no worse direction from the
        scenario in which this figure is worst. If several lead, the margin comes first.
    needs_path : bool
        Whether its key means something else elsewhere, so that only its whole path names it.
    """

    worse: Worse
    rests_on: Premise | None
    kind: str = ""
    label: str = ""
    table_unit: str = ""
    null: Null = Null.UNKNOWN
    swing: Swing = Swing.WITH_BODY
    column: Column = Column.LATER
    ranks: tuple[str, ...] = ()
    is_margin: bool = False
    needs_allowable: bool = False
    power: float = 1
    is_list: bool = False
    leads: bool = False
    needs_path: bool = False

    @property
    def tabulated(self) -> bool:
        """Whether a study tabulates it even if no limit names it."""
        return self.column is not Column.IF_LIMITED

    def severity(self, value: Any) -> float:
        """A number that is greater for a worse value, and least for a null."""
        if value is None:
            return float("-inf")
        if self.worse is Worse.LATER_RANK:
            return self.ranks.index(value)
        if self.worse is Worse.GREATER_IN_SIZE:
            return float(abs(value))
        return float(-value if self.worse is Worse.LESS else value)

    def worst(self, values: Iterable[Any]) -> Any:
        """The worst of some values; null only if all are."""
        return max(values, key=self.severity)


class UndeclaredFigureError(LookupError):
    """No summary has a figure at this path."""

    def __init__(self, path: str) -> None:
        super().__init__(path)
        self.path = path

    def __str__(self) -> str:
        return f"'{self.path}' is not declared in fem_coat.figures"


def _ending(kind: str) -> str:
    """How the key of a number of this kind ends: `_W_m2` for a flux."""
    unit = KINDS[kind].si.replace("1/", "per/").replace("^", "")
    return "_" + unit.replace("/", "_") if unit else ""


# The longest first. Of the kinds that share an ending, the first is meant.
_BY_ENDING = sorted(KINDS, key=lambda kind: -len(_ending(kind)))


def kind_by_ending(key: str) -> str:
    """The kind that a stored name's ending tells, as for a column of the history."""
    return next(kind for kind in _BY_ENDING if key.endswith(_ending(kind)))


def without_unit(key: str) -> str:
    """`warp` for `warp_m`."""
    return key.removesuffix(_ending(kind_by_ending(key)))


def words_of(key: str) -> str:
    """`peak von Mises` for `peak_von_mises_Pa`."""
    words = without_unit(key).replace("_", " ")
    return words.replace("von mises", "von Mises").replace("earth ir", "planet IR")


def _completed(figures: dict[str, Figure]) -> dict[str, Figure]:
    """With the kinds and labels that follow from the keys. `final_Pa.xx` is a stress."""

    completed = {}
    for key, each in figures.items():
        parts = key.split(".")
        kind = next((k for k in map(kind_by_ending, parts) if k != "number"), "number")
        label = " ".join(map(words_of, parts))
        completed[key] = replace(each, kind=each.kind or kind, label=each.label or label)
    return completed


def _all(figure: Figure, *keys: str) -> dict[str, Figure]:
    return dict.fromkeys(keys, figure)


def _first(figure: Figure) -> Figure:
    return replace(figure, column=Column.FIRST)


def _detail(figure: Figure) -> Figure:
    return replace(figure, column=Column.IF_LIMITED)


def _listed(figure: Figure) -> Figure:
    return replace(figure, column=Column.IF_LIMITED, is_list=True)


def _margin(rests_on: Premise) -> Figure:
    return Figure(Worse.LESS, rests_on, null=Null.UNBOUNDED_IF_JUDGED, is_margin=True)


_DIFFERENCE = "temperature_difference"
_INPUT = Figure(Worse.NEITHER, None, swing=Swing.NONE)
_RADIATION = Figure(Worse.NEITHER, Premise.FLUX, swing=Swing.NONE)
_LOW = Figure(Worse.LESS, Premise.TEMPERATURE)
_HIGH = Figure(Worse.GREATER, Premise.TEMPERATURE)
_THERMAL_DETAIL = Figure(Worse.NEITHER, Premise.TEMPERATURE, column=Column.IF_LIMITED)
_OWN_ERROR = replace(_detail(_INPUT), worse=Worse.GREATER, needs_path=True)
_TENSION = Figure(Worse.GREATER, Premise.STRESS)
_COMPRESSION = Figure(Worse.LESS, Premise.STRESS)
_STRESS_DETAIL = Figure(Worse.NEITHER, Premise.STRESS, column=Column.IF_LIMITED)
_BOND = Figure(Worse.GREATER, Premise.BOND_STRESS)
_BOND_DETAIL = Figure(Worse.NEITHER, Premise.BOND_STRESS, column=Column.IF_LIMITED)
_STRENGTH = Figure(Worse.NEITHER, Premise.ALLOWABLE, swing=Swing.NONE, column=Column.IF_LIMITED)
_STEEP = Figure(Worse.LESS, Premise.FRACTURE, needs_allowable=True, power=math.inf)
_CYCLES = replace(_STEEP, rests_on=Premise.LIFE, null=Null.UNBOUNDED_IF_JUDGED)
_SOURCES = ("solar", "albedo", "earth_ir")

_BODY = {
    "min_K": _LOW,
    "max_K": _HIGH,
    "final_min_K": _detail(_LOW),
    "final_max_K": _detail(_HIGH),
}
# `final_K` has no worse direction, so an envelope gives its range in the other two final keys.
_PLACE = _BODY | {"final_K": _THERMAL_DETAIL}
_WATCHED = _PLACE | {"min_K": _first(_LOW), "max_K": _first(_HIGH)}
_MEASURED = _all(
    Figure(Worse.GREATER_IN_SIZE, Premise.TEMPERATURE, _DIFFERENCE),
    *("measured.rms_K", "measured.bias_K", "measured.worst_K"),
)
_SURFACE = {
    **_all(_RADIATION, "absorptance", "emittance"),
    **_all(_detail(_RADIATION), *(f"mean_incident_W_m2.{source}" for source in _SOURCES)),
    "mean_electrical_W": _LOW,
}
_FLOWS = {
    **_all(_detail(_RADIATION), *(f"{each}_W" for each in (*_SOURCES, "infrared", "other"))),
    "power_W": _detail(_INPUT),
    "heater_W": _THERMAL_DETAIL,
    **_all(_THERMAL_DETAIL, "radiation_W", "convection_W", "mount_W", "held_W", "links_W"),
    **_all(_THERMAL_DETAIL, "electrical_W", "in_W", "out_W", "net_W", "stored_W"),
    "heat_term_W": _THERMAL_DETAIL,
}
_DEFORMATION = {
    "max_displacement_m": _TENSION,
    "warp_m": _TENSION,
    "final_curvature_per_m": _listed(_STRESS_DETAIL),
    "averaging_length_m": replace(_detail(_INPUT), worse=Worse.GREATER),  # it hides more of a peak
    "buckling_factor": Figure(Worse.LESS, Premise.BUCKLING, null=Null.UNBOUNDED),
    "deflection": Figure(Worse.LATER_RANK, Premise.STRESS, ranks=("small", "large")),
    "cyclic_response": Figure(
        Worse.LATER_RANK,
        Premise.STRESS,
        ranks=("elastic", "shakedown", "alternating", "ratcheting"),
    ),
}
_WORST_DAY = _all(
    _detail(_INPUT),
    *("age_s", "beta_rad", "environment.solar_W_m2", "environment.albedo"),
    "environment.earth_ir_W_m2",
)
_FINAL_STRESS = _all(_STRESS_DETAIL, *(f"final_Pa.{each}" for each in COMPONENTS))


# By the path of the section that holds them, in which `*` is a name; the last one is the place.
# A study's first columns are in this order.
_DECLARED: dict[str, dict[str, Figure]] = {
    "": {"mass_per_area_kg_m2": replace(_INPUT, worse=Worse.GREATER, label="mass")},
    "temperature": _BODY | {"swing_K": replace(_HIGH, kind=_DIFFERENCE)},
    "panels.*": _BODY,
    "stress": _DEFORMATION
    | {
        "max_displacement_m": _first(_TENSION),
        "margin": replace(_margin(Premise.STRESS), label="least margin"),  # of every mode
    },
    "stress.panels.*": _DEFORMATION,
    "stress.layers.*": {
        "interior_min_Pa": _first(_COMPRESSION),
        "interior_max_Pa": _first(_TENSION),
        "peak_principal_Pa": _first(_TENSION),
        "peak_von_mises_Pa": replace(_first(_TENSION), leads=True),
        "margin": replace(_first(_margin(Premise.STRESS)), leads=True),
        "peak_min_principal_Pa": _COMPRESSION,
        **_all(_TENSION, "plastic_strain", *(f"peak_{mode}_Pa" for mode in PLY_MODES)),  # sizes
        "peak_at_m": _listed(_STRESS_DETAIL),
        "peak_time_s": _STRESS_DETAIL,
        "strength_Pa": _STRENGTH,
        **_FINAL_STRESS,
    },
    "stress.interfaces.*": {
        "peak_peel_Pa": replace(_first(_BOND), leads=True),
        "peak_shear_Pa": _first(_BOND),
        "margin": replace(_first(_margin(Premise.BOND_STRESS)), leads=True),
        **_all(_margin(Premise.BOND_STRESS), "least_margin", "greatest_margin"),
        **_all(_listed(_BOND_DETAIL), "peel_at_m", "shear_at_m"),
        **_all(_BOND_DETAIL, "peel_time_s", "shear_time_s"),
        "strength_Pa": _STRENGTH,
    },
    "stress.probes.*": _all(_TENSION, "max_von_mises_Pa", "max_principal_Pa") | _FINAL_STRESS,
    "probes.*": _WATCHED | _MEASURED,
    "patches.*": _WATCHED | _SURFACE,
    "nodes.*": _PLACE | _MEASURED,
    "blankets.*": {key: replace(each, swing=Swing.ALONE) for key, each in _PLACE.items()},
    "links.*": {
        "mean_W": Figure(Worse.GREATER_IN_SIZE, Premise.TEMPERATURE),
        "min_W": replace(_LOW, swing=Swing.ALONE),
        "max_W": replace(_HIGH, swing=Swing.ALONE),
    },
    "heaters.*": {
        "duty_cycle": replace(_first(_HIGH), table_unit="%"),
        "mean_power_W": _first(_HIGH),
        **_all(_HIGH, "energy_J", "energy_per_orbit_J", "switches"),
    },
    "faces.*": {
        **_SURFACE,
        **_all(_first(_RADIATION), "absorptance", "emittance"),
        "mean_electrical_W": replace(_LOW, leads=True),
    },
    "orbit": {
        "period_s": _first(_INPUT),
        "eclipse_fraction": replace(_first(_INPUT), table_unit="%"),
        **_all(_first(_INPUT), "beta_rad", "solar_W_m2"),
        **_all(replace(_first(_INPUT), table_unit="km"), "perigee_altitude_m", "apogee_altitude_m"),
        "final_beta_rad": _first(_INPUT),
        "spin_swing_K": replace(_first(_RADIATION), kind=_DIFFERENCE),
        "spin_rad_s": _first(_INPUT),
        **_all(_listed(_INPUT), "eclipse_s", "penumbra_s", "umbra_s"),
    },
    "mission": {
        "first_failure_s": Figure(
            Worse.LESS, Premise.TEMPERATURE, table_unit="year", null=Null.UNBOUNDED
        ),
        "cycles": replace(_INPUT, worse=Worse.GREATER),
        **_all(_detail(_INPUT), "duration_s", "solves", "averaging_s", "seasonal_cycles"),
        **_all(
            _listed(_THERMAL_DETAIL), "predicted_K", "design_K", "acceptance_K", "qualification_K"
        ),
    },
    **{f"mission.{each}": _WORST_DAY for each in ("hot", "cold")},
    "energy": _all(
        replace(_THERMAL_DETAIL, swing=Swing.NONE), "imbalance", "gained_W", "lost_W", "stored_W"
    ),
    "accuracy": {
        "temperature_K": replace(_OWN_ERROR, kind=_DIFFERENCE, label="error in temperature"),
        "mesh_K": replace(_OWN_ERROR, kind=_DIFFERENCE, label="error from the mesh"),
        **_all(_OWN_ERROR, "cells", "refinements"),
    },
    **{f"energy.flows.{each}.*": _FLOWS for each in ("faces", "patches", "regions", "nodes")},
    "failure.layers.*": {
        "critical_thickness_m": replace(_STEEP, null=Null.UNBOUNDED_IF_JUDGED, power=2),
        "crack_spacing_m": _STEEP,
        "probability": replace(_STEEP, worse=Worse.GREATER, rests_on=Premise.STRESS),
        "cycles_to_failure": _CYCLES,
    },
    "failure.interfaces.*": {
        "phase_angle_deg": Figure(Worse.LESS, Premise.FRACTURE),
        "blister_width_m": Figure(Worse.LESS, Premise.FRACTURE, null=Null.UNBOUNDED),
        "cycles_to_failure": _CYCLES,
    },
    "failure.bodies.*": {},
    "failure.custom.*.*": {  # a user's own mode, and then where it is judged
        "demand": _TENSION,
        "allowable": Figure(Worse.LESS, Premise.ALLOWABLE),
        "margin": _margin(Premise.STRESS),
    },
    "failure.governing": {"margin": replace(_margin(Premise.STRESS), leads=True)},
}
SECTIONS = {section: _completed(figures) for section, figures in _DECLARED.items()}


@cache
def figures_in(section: str) -> dict[str, Figure]:
    """Those of one of the `SECTIONS`, with the margins and energies that failure modes declare."""
    if not section.startswith("failure."):
        return SECTIONS[section]
    from fem_coat.failure.modes import FRACTURE_MODES, MODES

    found = {}
    for mode in MODES:
        if mode.premise and section == f"failure.{mode.kind}.*":
            if mode in FRACTURE_MODES:
                found[f"{mode.name}_J_m2"] = Figure(Worse.GREATER, mode.premise, power=2)
            found[f"{mode.name}_margin"] = _margin(mode.premise)
    return _completed(found) | SECTIONS[section]


@dataclass(frozen=True)
class Located:
    """A figure's path, taken apart."""

    figure: Figure
    section: str  # as in `SECTIONS`
    names: tuple[str, ...]  # what stands for each `*` of the section
    key: str
    scenario: str | None = None


def _pattern(section: str) -> str:
    """What the paths of a section's figures start with."""
    return re.escape(f"{section}." if section else "").replace(r"\*", "(.+?)")


@lru_cache(maxsize=4096)
def locate(path: str) -> Located:
    """The parts of a dotted path, whose names may hold dots; or an `UndeclaredFigureError`."""
    stem, _, last = path.rpartition(".")
    plain = stem if last.isdecimal() else path
    for section in SECTIONS:
        if not plain.startswith(section.partition("*")[0]):
            continue
        for key, figure in figures_in(section).items():
            if not plain.endswith(key) or (plain != path and not figure.is_list):
                continue
            if match := re.fullmatch(_pattern(section), plain.removesuffix(key), re.DOTALL):
                return Located(figure, section, match.groups(), key)
    if path.startswith("scenarios."):
        parts = path.split(".")[1:]
        for count in range(1, len(parts)):
            try:
                inner = locate(".".join(parts[count:]))
            except UndeclaredFigureError:
                continue
            return replace(inner, scenario=".".join(parts[:count]))
    raise UndeclaredFigureError(path)


def declared(path: str) -> Figure:
    """The figure at a dotted path of a summary; or an `UndeclaredFigureError`."""
    return locate(path).figure


def is_declared(path: str) -> bool:
    try:
        locate(path)
    except UndeclaredFigureError:
        return False
    return True


def place_of(path: str) -> str | None:
    """The layer, interface, panel, probe or the like that a figure's path names, if any."""
    names = locate(path).names
    return names[-1] if names else None


@lru_cache(maxsize=4096)
def for_display(name: str) -> Figure:
    """How to show any stored number: a figure, its key alone, or a column of the history.

    Never judge by this, since a name that is not declared is told by its ending.
    """
    if is_declared(name):
        return declared(name)
    flat = "_" + name.replace(".", "_")
    label = words_of(name.rpartition(".")[2])
    for figures in SECTIONS.values():
        for key, figure in figures.items():
            if not figure.needs_path and flat.endswith("_" + key.replace(".", "_")):
                return replace(figure, label=label)
    return Figure(Worse.NEITHER, None, kind_by_ending(name), label)


def explain_undeclared(path: str) -> tuple[str, str]:
    """The problem and the fix, for a user who named a figure that no summary has."""
    first = path.partition(".")[0]
    roots = {each.partition(".")[0] for each in SECTIONS if each} | SECTIONS[""].keys()
    if first not in roots:
        return f"a summary has no '{first}'", suggest(first, sorted(roots))
    ended = f"{path}."
    section = max((each for each in SECTIONS if re.match(_pattern(each), ended)), key=len)
    prefix = f"{section}." if section else ""
    rest = re.sub(f"^{_pattern(section)}", "", ended).removesuffix(".")
    keys = [key for key, figure in figures_in(section).items() if not figure.ranks]
    # A slip of case or of unit, as in `max_C` or `warp_mm`, has one answer.
    last = rest.rpartition(".")[2]
    for stem in (last.lower(), last.lower().rpartition("_")[0]):
        for key in keys:
            if key != last and without_unit(key) == stem:
                return f"a summary has no '{last}'", f"did you mean '{key}'?"
    for deeper in SECTIONS:
        if deeper.startswith(prefix) and deeper != section:
            keys.append(deeper.removeprefix(prefix).replace("*", "<name>"))
    if not rest:
        return "names no figure", f"end it with a key of summary.json; {suggest('', keys)}"
    return f"a summary has no '{rest}'", suggest(rest, keys)
