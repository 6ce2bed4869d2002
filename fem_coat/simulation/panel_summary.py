"""What the summary and the history say of several panels, each of which has its own stress."""

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.figures import SECTIONS, Worse
from fem_coat.geometry.placing import Placement
from fem_coat.records import Summary
from fem_coat.simulation.panel_models import meshed_panels
from fem_coat.simulation.solve import Outcome
from fem_coat.simulation.stress_summary import present, stress_columns, stress_summary
from fem_coat.simulation.zones import body_extremes

_BY_NAME = ("layers", "interfaces", "probes")


def _extremes(outcome: Outcome) -> dict[str, tuple[Floats, Floats]]:
    """Each panel's least and greatest temperature at each time."""
    found = {}
    for panel in meshed_panels(outcome.model):
        nodes = np.unique(outcome.model.thermal_mesh.cells[panel.cells])
        own = outcome.thermal.temperatures[:, nodes]
        found[panel.name] = np.asarray(own.min(axis=1)), np.asarray(own.max(axis=1))
    return found


def panel_temperatures(outcome: Outcome) -> Summary:
    """The section `panels`."""
    return {name: body_extremes(*each) for name, each in _extremes(outcome).items()}


def panel_stresses(outcome: Outcome) -> Summary:
    """The section `stress`, of panels that each have their own."""
    stresses = {
        panel.name: _in_space(stress_summary(outcome.panels[panel.name]), panel.placement)
        for panel in meshed_panels(outcome.model)
    }
    return _stress(stresses)


def _in_space(section: Summary, placement: Placement) -> Summary:
    """With each position in the body's coordinates, as the fields have them."""
    moved = dict(section)
    for key, value in section.items():
        if isinstance(value, dict):
            moved[key] = _in_space(value, placement)
        elif key.endswith("_at_m") and value is not None:
            moved[key] = placement.to_space(np.array(value)).tolist()
    return moved


def _gathered(sections: list[Summary], key: str) -> Summary:
    return {name: part for section in sections for name, part in section.get(key, {}).items()}


def _stress(by_panel: dict[str, Summary]) -> Summary:
    """The worst of the panels' own figures, which stand under `panels`."""
    every = list(by_panel.values())
    whole: Summary = {}
    for key, figure in SECTIONS["stress.panels.*"].items():
        values = [each[key] for each in every if key in each]
        if values and figure.worse is not Worse.NEITHER:
            whole[key] = figure.worst(values)
    if len({each["averaging_length_m"] for each in every}) > 1:
        del whole["averaging_length_m"]
    if not all("buckling_factor" in each for each in every):
        whole.pop("buckling_factor", None)  # the one not analysed may buckle first
    whole |= present({key: _gathered(every, key) for key in _BY_NAME})
    whole["panels"] = {
        name: {key: value for key, value in each.items() if key not in _BY_NAME}
        for name, each in by_panel.items()
    }
    return whole


def panel_columns(outcome: Outcome) -> dict[str, Floats]:
    columns: dict[str, Floats] = {}
    warps = []
    for name, (coldest, hottest) in _extremes(outcome).items():
        columns |= {f"panels.{name}.min_K": coldest, f"panels.{name}.max_K": hottest}
    for name, own in outcome.panels.items():
        columns |= stress_columns(own)
        if (warp := columns.pop("stress.warp_m", None)) is not None:
            columns[f"stress.panels.{name}.warp_m"] = warp
            warps.append(warp)
    return columns | ({"stress.warp_m": np.max(warps, axis=0)} if warps else {})
