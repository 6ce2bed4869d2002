"""Fields over the mesh, and the profile through the thickness."""

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.panel import centre_column
from fem_coat.geometry.recovery import Recovery
from fem_coat.results import Fields, Profile
from fem_coat.simulation.panel_models import meshed_panels
from fem_coat.simulation.solve import Outcome

_EVEN_FRAMES = 25
_MOST_NODE_FRAMES = 2_000_000  # about 400 MB of files; larger meshes get fewer even frames
_VECTORS = ("heat_flux", "displacement", "buckling_mode")


def fields(outcome: Outcome) -> Fields:
    stress = outcome.stress
    recovery = stress.recovery if stress else Recovery(outcome.model.mesh)
    mesh, chosen = recovery.mesh, _frames(outcome, len(recovery.parent))

    def frame(index: int) -> dict[str, Floats]:
        if outcome.panels:
            return _assembled(outcome, mesh, int(chosen[index]))
        return _arrays(outcome, recovery, int(chosen[index]))

    return Fields(
        _in_space(mesh),
        mesh.element.name,
        mesh.cells,
        mesh.cell_region,
        mesh.region_names,
        outcome.thermal.times[chosen],
        frame,
    )


def _arrays(outcome: Outcome, recovery: Recovery, sample: int) -> dict[str, Floats]:
    """The fields at one of the solution's times, on the nodes of `recovery`."""
    model, stress, mesh = outcome.model, outcome.stress, recovery.mesh
    temperature = np.asarray(outcome.thermal.temperatures[sample])
    source = np.empty(len(mesh.points), dtype=int)
    source[mesh.cells] = model.thermal_mesh.cells
    flux = np.zeros((len(mesh.points), 3))
    if model.body:
        sampled = model.body.heat_flux(recovery.gradients, temperature)
        flux[:, -mesh.dimension :] = recovery.to_nodes(sampled)
    arrays = {"temperature": temperature[source], "heat_flux": flux}
    if stress and stress.buckling:
        arrays["buckling_mode"] = stress.buckling.mode[recovery.parent]
    return arrays | (stress.fields(sample)._asdict() if stress else {})


def _assembled(outcome: Outcome, mesh: CellMesh, sample: int) -> dict[str, Floats]:
    """Those of several panels that each have their own stress, in the body's axes."""
    arrays: dict[str, Floats] = {}
    for panel in meshed_panels(outcome.model):
        own = outcome.panels[panel.name]
        assert own.stress
        recovery = own.stress.recovery
        target = np.empty(len(recovery.parent), dtype=int)
        target[recovery.mesh.cells] = mesh.cells[panel.cells]
        for name, values in _arrays(own, recovery, sample).items():
            whole = arrays.setdefault(name, np.zeros((len(mesh.points), *values.shape[1:])))
            whole[target] = _turned(name, values, panel.placement.axes)
    return arrays


def _turned(name: str, values: Floats, axes: Floats) -> Floats:
    if name == "stress":
        from fem_coat.stress.materials import stress_rotation

        return values @ stress_rotation(axes.T).T
    return values @ axes if name in _VECTORS else values


def _frames(outcome: Outcome, nodes: int) -> Indices:
    """Evenly spread samples, and those at which temperature and stress are worst."""
    times = outcome.thermal.times
    even = np.linspace(0, times[-1], int(np.clip(_MOST_NODE_FRAMES // nodes, 2, _EVEN_FRAMES)))
    nearest = np.rint(np.interp(even, times, np.arange(len(times)))).astype(int)
    worst = [int(outcome.coldest.argmin()), int(outcome.hottest.argmax())]
    worst.append(int((outcome.hottest - outcome.coldest).argmax()))
    for stress in outcome.stresses:
        worst += [layer.peak.time_index for layer in stress.layers]
        worst += [stress.buckling.time_index] if stress.buckling else []
    return np.unique([*nearest, *worst])


def _in_space(mesh: CellMesh) -> Floats:
    """A 1-D mesh stands on the panel's centre."""
    if mesh.dimension == 3 or mesh.grid is None:
        return mesh.points
    centre = np.tile([mesh.grid.x[-1] / 2, mesh.grid.y[-1] / 2], (len(mesh.points), 1))
    return np.column_stack([centre, mesh.points])


def profile(outcome: Outcome) -> Profile | None:
    """At the bottom, middle and top of each cell on the panel's centre line."""
    mesh = outcome.model.mesh
    if mesh.outline is None:
        return None
    z, (cells, across) = mesh.outline.z, centre_column(mesh)
    heights = np.column_stack([z[:-1], (z[:-1] + z[1:]) / 2, z[1:]]).ravel()
    at = np.array([(*across, level) for level in (0, 0.5, 1)]).T[-mesh.dimension :]
    nodal = outcome.thermal.temperatures[:, outcome.model.thermal_mesh.cells[cells]]
    temperatures = (nodal @ mesh.element.values(at).T).reshape(len(nodal), -1)
    stress = outcome.stress.profile.stress if outcome.stress and outcome.stress.profile else None
    layers, times = mesh.cell_region[cells].repeat(3), outcome.thermal.times
    return Profile(heights, layers, mesh.region_names, times, temperatures, stress)
