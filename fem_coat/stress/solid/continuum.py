"""Three-dimensional thermoelasticity over a temperature history."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.locate import Location
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.panel import centre_column
from fem_coat.geometry.recovery import Recovery
from fem_coat.progress import Progress
from fem_coat.stress.materials import IN_PLANE, Solid
from fem_coat.stress.measures import mohr_circle
from fem_coat.stress.peaks.averaging import Candidates, surface_means, window_means
from fem_coat.stress.peaks.extremes import layer_stress, longest, measures_of, over_time
from fem_coat.stress.peaks.sampled import SampledStress, plane_bulge
from fem_coat.stress.peaks.singularities import Singularities
from fem_coat.stress.peaks.smooth import NodalField, PeakSearch
from fem_coat.stress.section import CrossSection
from fem_coat.stress.solid.elasticity import ElasticBody
from fem_coat.stress.solid.equilibrium import TASK, ConstrainedSystem, solve_equilibrium
from fem_coat.stress.solid.interfaces import interface_stresses
from fem_coat.stress.solid.modes import compress
from fem_coat.stress.solid.nonlinear.analysis import (
    Deformation,
    judge,
    large_deflection,
    small_deflection,
)
from fem_coat.stress.solid.nonlinear.deflected import DeflectedBody
from fem_coat.stress.solid.nonlinear.forms import green_strain, small_strain
from fem_coat.stress.solid.nonlinear.linear import LinearResponse
from fem_coat.stress.solid.nonlinear.points import IntegrationPoints, sampling_points
from fem_coat.stress.solid.ties import Ties
from fem_coat.stress.solid.unknowns import unknowns_for
from fem_coat.stress.solid.walls import wall_bulge, without_distortion, without_skin_traction
from fem_coat.stress.solution import (
    LayerStress,
    SingularNodes,
    StressModes,
    StressProfile,
    StressSolution,
    Theory,
)
from fem_coat.stress.supports import Constraint, prescribed


def _typical_strain(solids: Sequence[Solid], heating: Floats) -> float:
    thermal = max(np.abs(solid.expansion).max() for solid in solids) * np.abs(heating).max()
    return thermal + max(abs(solid.residual_stress) / solid.stiffness[0, 0] for solid in solids)


def _stress_a_kelvin(solids: Sequence[Solid]) -> float:
    return max(np.abs(solid.stiffness @ solid.thermal_strain).max() for solid in solids)


def _final_strain(points: IntegrationPoints, deformation: Deformation) -> Floats:
    body, amplitudes, values, *_ = deformation
    if not isinstance(body, DeflectedBody):
        return small_strain(points.grad(values @ amplitudes[-1]))
    blended = np.flatnonzero(amplitudes[-1])
    strains = [green_strain(points.grad(values[..., state])) for state in blended]
    return np.tensordot(amplitudes[-1, blended], strains, 1)


class ContinuumSolution(StressSolution):
    """Each state is a sum of loads: the history's modes, or in large deflection solved states."""

    def __init__(
        self,
        mesh: CellMesh,
        solids: Sequence[Solid],
        temperatures: Floats,
        temperature_cells: Indices,
        recovery: Recovery,
        supports: Sequence[Constraint],
        averaging_length: float,
        theory: Theory,
        progress: Progress,
    ) -> None:
        progress(TASK, 0.0)
        self.mesh, self.recovery = mesh, recovery
        given, ties = prescribed(mesh, supports), Ties.of(supports, len(mesh.points))
        held = ~np.isnan(given) | (abs(ties.matrix).sum(axis=0) > 0).reshape(-1, 3)
        linear = self._solve_linear(solids, temperatures, temperature_cells, given, ties, progress)
        buckling, departure = judge(linear, self.recovery, theory)
        self.buckling = buckling if theory.buckling else None
        singularities = Singularities(mesh, solids, supports)
        self.singularities = SingularNodes(
            singularities.nodes, singularities.held, singularities.concave, singularities.edges
        )
        evaluate = partial(self._evaluate, solids, held, singularities, averaging_length)
        progress(TASK, 0.85)

        def governing() -> list[int]:
            evaluate(small_deflection(linear), linear.stress)
            return self._peak_times()

        section = CrossSection(mesh, solids) if mesh.outline else None
        if departure is None:
            deformation, samples = small_deflection(linear), linear.stress
        else:
            self.deflection = "large"
            free_panel = None if supports else section
            deformation = large_deflection(linear, departure, free_panel, governing, progress)
            body, _, values, heating, _ = deformation
            samples = body.sampled_stress(linear.points.gradients, values, heating)
        self.final_curvature = None
        if section:
            strain = _final_strain(linear.points, deformation)
            self.final_curvature = centre_curvature(self.recovery, section, strain)
        evaluate(deformation, samples)
        progress(TASK, 1.0)

    def _solve_linear(
        self,
        solids: Sequence[Solid],
        temperatures: Floats,
        temperature_cells: Indices,
        given: Floats,
        ties: Ties,
        progress: Progress,
    ) -> LinearResponse:
        mesh, (amplitudes, shapes) = self.mesh, compress(temperatures)
        heating = shapes.T[temperature_cells]
        stress_free = np.array([solid.stress_free_temperature for solid in solids])
        heating[:, :, 0] -= stress_free[mesh.cell_region, None]
        body = ElasticBody(mesh, solids, unknowns_for(mesh))
        system = ConstrainedSystem(body, given, ties)
        reach = _typical_strain(solids, heating) * np.ptp(mesh.points, axis=0).min()
        values, solve = solve_equilibrium(body, system, heating, reach, progress)
        points = sampling_points(body)
        stress = body.sampled_stress(points.gradients, values, heating)
        return LinearResponse(body, system, solve, amplitudes, heating, values, points, stress)

    def _peak_times(self) -> list[int]:
        peaks = [peak for bond in self.interfaces for peak in (bond.peel, bond.shear)]
        histories = [self.warp_history]
        for layer in self.layers:
            peaks += [layer.von_mises, layer.max_principal, layer.min_principal]
            peaks += layer.by_direction.values()
            if layer.interior_min_history is not None:
                histories += [-layer.interior_min_history, layer.interior_max_history]
        histories += [np.abs(peak.history) for peak in peaks]
        return [int(history.argmax()) for history in histories if history is not None]

    def _evaluate(
        self,
        solids: Sequence[Solid],
        held: Indices,
        singularities: Singularities,
        averaging_length: float,
        deformation: Deformation,
        samples: Floats,
    ) -> None:
        """Find every stress result, given the stress at the sampling points."""
        mesh = self.mesh
        body, self._amplitudes, values, heating, self._displacement = deformation
        self._heating = heating
        # The first load, or with large deflection every one, lacks the stress-free temperature.
        stress_free = np.array([solid.stress_free_temperature for solid in solids])
        lacking = (np.arange(heating.shape[2]) == 0) | isinstance(body, DeflectedBody)
        temperature = heating + stress_free[mesh.cell_region, None, None] * lacking
        thermal_stress = np.zeros((len(mesh.points), heating.shape[2]))
        thermal_stress[mesh.cells] = _stress_a_kelvin(solids) * temperature
        search = PeakSearch(singularities, averaging_length, self._amplitudes, thermal_stress)
        self.interfaces = tuple(interface_stresses(body, values, heating, held, search))
        self.max_displacement = longest(self._amplitudes, self._displacement)
        section = CrossSection(mesh, solids) if mesh.outline else None
        if section and mesh.grid:
            bulge = plane_bulge(mesh, section, heating, self._displacement)
            sampled = SampledStress(samples, bulge)
            self._stress = sampled.on_nodes(self.recovery)
            means = window_means(mesh, section, sampled, averaging_length)
        else:
            if mesh.element.is_simplex:
                samples = without_distortion(mesh, without_skin_traction(body, held, samples))
            self._stress = SampledStress(samples, None).on_nodes(self.recovery)
            if not mesh.element.is_simplex:
                self._stress += wall_bulge(body, self.recovery.mesh, values, heating)
            means = surface_means(self.recovery, self._stress, averaging_length)
        regions = self._candidates(solids, search, means)
        if section is None:
            self.profile = self.warp_history = None
            self.layers = tuple(
                layer_stress(name, solid, self._amplitudes, candidates)
                for name, solid, candidates in zip(mesh.region_names, solids, regions, strict=True)
            )
        else:
            line = centre_line(self.recovery.mesh, self._stress)
            stress = np.tensordot(self._amplitudes, line[:, IN_PLANE], (1, 2))
            self.profile = StressProfile(section.z, section.layer, stress)
            self.layers = tuple(self._panel_layers(solids, section, line, regions))
            self.warp_history = warp_history(mesh, self._amplitudes, self._displacement)

    def _candidates(
        self, solids: Sequence[Solid], search: PeakSearch, means: Iterator[Candidates]
    ) -> Iterator[Candidates]:
        """For each region, its `means` beside singularities and its nodes elsewhere."""
        split = self.recovery.mesh
        for region, solid in enumerate(solids):
            cells = split.cells[split.cell_region == region]
            field = NodalField(self._stress, cells, self.recovery.parent)
            places = search.smooth_places(field, measures_of(solid))
            if search.singularities.nodes.any():
                places = places.joined(search.singularities.beside(next(means), search.length))
                places = places.joined(search.hollow_places(field, solid))
            yield places

    def _panel_layers(
        self,
        solids: Sequence[Solid],
        section: CrossSection,
        line: Floats,
        regions: Iterator[Candidates],
    ) -> Iterator[LayerStress]:
        positions = np.column_stack([np.tile(section.centre, (len(section.z), 1)), section.z])
        interiors = map(Candidates, section.by_layer(positions), section.by_layer(line))
        for name, solid, interior, places in zip(
            self.mesh.region_names, solids, interiors, regions, strict=True
        ):
            stress = interior.stress[:, IN_PLANE].transpose(1, 0, 2) @ self._amplitudes.T
            centre, radius = mohr_circle(stress)
            # The centre line competes too, so that no peak is below its interior value.
            peaks = layer_stress(name, solid, self._amplitudes, interior.joined(places))
            least, greatest = (centre - radius).min(axis=0), (centre + radius).max(axis=0)
            yield replace(peaks, interior_min_history=least, interior_max_history=greatest)

    def _nodal(self, time_index: int) -> tuple[Floats, Floats]:
        amplitudes = self._amplitudes[time_index]
        displacement = np.tensordot(self._displacement, amplitudes, 1)
        return displacement[self.recovery.parent], np.tensordot(self._stress, amplitudes, 1)

    def stress_modes(self) -> StressModes:
        heating = np.empty((len(self._stress), self._heating.shape[2]))
        heating[self.recovery.mesh.cells] = self._heating
        return StressModes(self._amplitudes, self._stress, heating)

    def history_at(self, where: Location) -> Floats:
        nodes = self.recovery.mesh.cells[where.cell]
        return self._amplitudes @ np.tensordot(where.weights, self._stress[nodes], 1).T


def centre_line(mesh: CellMesh, nodal: Floats) -> Floats:
    """A nodal field (nodes, ...) at a `CrossSection`'s points on the panel's centre line."""
    cells, (x, y) = centre_column(mesh)
    weights = mesh.element.values(np.array([[x] * 3, [y] * 3, [0, 0.5, 1]]))
    values = np.einsum("ln,cn...->cl...", weights, nodal[mesh.cells[cells]])
    return values.reshape(-1, *nodal.shape[1:])


def warp_history(mesh: CellMesh, amplitudes: Floats, displacement: Floats) -> Floats:
    """Peak to valley of the surface midway between front and back, about its best-fit plane."""
    back = FacetSet(mesh, mesh.faces["back"])
    faces = [np.unique(mesh.facet_nodes(mesh.faces[name])) for name in ("back", "front")]
    below, above = (nodes[np.lexsort(mesh.points[nodes].T)] for nodes in faces)
    height = np.zeros((len(mesh.points), displacement.shape[2]))
    height[below] = (displacement[below, 2] + displacement[above, 2]) / 2
    planes = np.column_stack([np.ones(len(mesh.points)), mesh.points[:, :2]])
    fit = np.sqrt(back.weights).reshape(-1, 1)
    tilt = np.linalg.lstsq(*(fit * (back.interpolation @ field) for field in (planes, height)))[0]
    departure = height - planes @ tilt
    # No node lies at a cell's centre, where a bowl may be deepest; a quadrature point does.
    departure = np.vstack([departure[below], back.interpolation @ departure])[:, None]
    return np.concatenate([np.ptp(w[0], axis=1) for _, w in over_time(amplitudes, departure)])


def centre_curvature(recovery: Recovery, section: CrossSection, strain: Floats) -> Floats:
    """How fast strains xx and yy, given at the sampling points, rise with z at the centre."""
    line = centre_line(recovery.mesh, recovery.to_nodes(strain[..., :2]))
    return 12 * (section.weights * section.lever) @ line / section.thickness**2
