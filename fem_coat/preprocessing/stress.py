"""The stress solver's inputs, from a case that has a `stress` section."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.components import PLY_MODES
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import InputError, warn
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.mortar import tied_cells
from fem_coat.model.case import Case
from fem_coat.model.materials import ExpansionTable, Material, PerAxis
from fem_coat.model.panel import Layer
from fem_coat.model.table import OverTemperature
from fem_coat.preprocessing.records import StressInputs
from fem_coat.preprocessing.supports import supports
from fem_coat.preprocessing.totals import wall_thickness
from fem_coat.stress.curves import Curve, Curves
from fem_coat.stress.deposition import deposition_steps
from fem_coat.stress.materials import PlyStrengths, Solid, orthotropic_stiffness
from fem_coat.stress.solution import STRENGTHS, Theory
from fem_coat.thermal.curve import PropertyTable

_SAME_TEMPERATURE = 5.0  # K: stress-free temperatures this close tell of no hot process


def stress_inputs(case: Case, mesh: CellMesh) -> StressInputs | None:
    """Built and checked before anything is solved; None without a `stress` section."""
    if not case.stress:
        return None
    _check_deposition(case)
    _warn_of_own_temperatures(case)
    theory = _theory(case, mesh)
    inputs = StressInputs(solids(case), supports(case, mesh), averaging_length(case, mesh), theory)
    _check_interfaces(case, mesh, inputs)
    return inputs


def _theory(case: Case, mesh: CellMesh) -> Theory:
    stress, analysis = case.stress, case.thermal.analysis if case.thermal else None
    assert stress
    listed = isinstance(stress.temperature, tuple) and len(stress.temperature) > 1
    if stress.cycles and not (listed or analysis in ("periodic", "transient")):
        fix = "use a periodic analysis, or give stress.temperature both ends of the cycle as a list"
        raise case.error(("stress", "cycles"), "one steady state has no cycle to repeat", fix)
    if stress.plasticity:
        _check_plasticity(case, mesh)
    # Without a count, a period has settled and a list is gone through once.
    usual = math.inf if analysis == "periodic" else 1 if listed else None
    return Theory(stress.deflection, stress.buckling, stress.plasticity, stress.cycles or usual)


def _check_plasticity(case: Case, mesh: CellMesh) -> None:
    path = ("stress", "plasticity")
    if mesh.dimension == 3:
        fix = "use model: 1d for a free panel, or remove stress.plasticity"
        raise case.error(path, "only the 1-D model can yield; 3-D is elastic", fix)
    yielding = [x.material for x in case.regions if case.materials[x.material].yield_strength]
    if not yielding:
        raise case.error(path, "no layer can yield", "give a metal its 'yield_strength'")
    for name in yielding:
        if case.materials[name].shear_modulus:
            fix = f"remove the 'yield_strength' of '{name}', or make it isotropic"
            raise case.error(path, f"'{name}' is orthotropic, and cannot yield", fix)


def solids(case: Case) -> list[Solid]:
    """One for each region; a panel's run from front to back."""
    found = []
    assert case.stress
    for region in case.regions:
        material, own = case.materials[region.material], region.stress_free_temperature
        stress_free = case.stress.stress_free_temperature if own is None else own
        try:
            solid = _solid(material, stress_free, region.deposited_at, region.residual_stress)
        except InputError as error:
            path = ("materials", region.material, "poisson_ratio")
            raise case.error(path, error.problem, error.fix) from None
        if isinstance(region, Layer):
            solid = (solid.tiled() if region.tiles else solid).turned(region.angle)
        found.append(solid)
    return found


@lru_cache(maxsize=64)  # the designs of a study mostly share their materials
def _solid(
    material: Material, stress_free: float, deposited_at: float | None, residual: float | None
) -> Solid:
    moduli, poisson = material.youngs_modulus, material.poisson_ratio
    assert moduli and poisson
    # Residual stress is stated at the temperature where the layer is made.
    made_at = deposited_at or stress_free
    if isinstance(moduli, OverTemperature):
        moduli = (value_at(moduli, made_at) or 0.0,) * 3
    if isinstance(material.expansion, OverTemperature):
        expansion = np.full(3, np.abs(material.expansion.value).max() or 1e-6)  # only a scale
    else:
        expansion = np.array(material.expansion)
    if material.shear_modulus is None:
        solid = Solid.isotropic(moduli[0], poisson[0], expansion, stress_free)
    else:
        stiffness = orthotropic_stiffness(moduli, poisson, material.shear_modulus)
        solid = Solid(stiffness, expansion, stress_free)
    return replace(
        solid,
        tensile_strength=value_at(material.tensile_strength, made_at),
        yield_strength=value_at(material.yield_strength, made_at),
        residual_stress=residual or 0.0,
        compressive_strength=value_at(material.compressive_strength, made_at),
        deposited_at=deposited_at,
        tangent_modulus=material.tangent_modulus,
        curves=_curves_of(material),
        ply_strengths=_ply_strengths(material),
    )


def _ply_strengths(material: Material) -> PlyStrengths | None:
    stated = (material.tensile_strength, material.compressive_strength, material.shear_strength)
    values = [x for each in stated for x in (each if isinstance(each, tuple) else (0.0,) * 3)]
    limits = {mode: value for mode, value in zip(PLY_MODES, values, strict=True) if value}
    return PlyStrengths(limits) if limits else None


def _check_deposition(case: Case) -> None:
    is_substrate = [region.deposited_at is None for region in case.regions]
    if all(is_substrate):
        return
    path = (*case.region_path(is_substrate.index(False)), "deposited_at")
    if not case.panel:
        raise case.error(
            path,
            "only a panel is built layer by layer, and this is a mesh file",
            "remove it. For a coating put on a substrate of one material, give that temperature "
            "as stress.stress_free_temperature",
        )
    try:
        deposition_steps(is_substrate)
    except InputError as error:
        raise case.error(path, error.problem, error.fix) from None


def _warn_of_own_temperatures(case: Case) -> None:
    """A coating's own stress-free temperature is seldom meant as what it is."""
    assert case.stress
    others = case.stress.stress_free_temperature
    fix = "give that temperature as stress.stress_free_temperature instead"
    if case.panel:
        substrate = max(case.panel.layers, key=lambda layer: layer.thickness)
        others = substrate.stress_free_temperature or others
        fix = "write 'deposited_at' in its place"
    elif len({region.stress_free_temperature for region in case.regions}) == 1:
        return
    for region in case.regions:
        own = region.stress_free_temperature
        if own is not None and abs(own - others) > _SAME_TEMPERATURE:
            warn(
                f"the stress_free_temperature of '{region.name}' means that it fits when it alone "
                f"is at {own - 273.15:.4g} °C and the rest is at {others - 273.15:.4g} °C. If it "
                f"was sprayed or cured with the whole body at {own - 273.15:.4g} °C, {fix}; the "
                "stress may then have the other sign"
            )


def _check_interfaces(case: Case, mesh: CellMesh, inputs: StressInputs) -> None:
    """Find the bonds that cannot be judged."""
    if mesh.ties:
        from fem_coat.preprocessing.tied import check_tied_bonds

        check_tied_bonds(case, mesh)
    if mesh.dimension == 1:
        for name in _judged(case):
            warn(
                f"the strength of the interface '{name}' is not checked: peel and shear stress "
                "arise at edges and supports, which need model: 3d"
            )
    elif _judged(case) or any(region.residual_stress for region in case.regions):
        _check_bonds(case, mesh, inputs)


def _judged(case: Case) -> dict[str, tuple[str, str]]:
    """The regions of each interface that has a strength."""
    return {name: each.between for name, each in case.interfaces.items() if each.has_strength}


def _check_bonds(case: Case, mesh: CellMesh, inputs: StressInputs) -> None:
    from fem_coat.stress.peaks.rims import Rim, bonds
    from fem_coat.stress.peaks.singularities import Singularities

    names = mesh.region_names
    found = {frozenset((names[a], names[b])): pairs for (a, b), pairs in bonds(mesh).items()}
    singularities = Singularities(mesh, inputs.solids, inputs.supports)
    for name, between in _judged(case).items():
        if frozenset(between) not in found:
            fix = "name two regions that share nodes"
            raise case.error(("interfaces", name, "between"), "these are not bonded", fix)
        rim = Rim.of(singularities, found[frozenset(between)])
        if sizes := rim.too_coarse(inputs.averaging_length):
            doubt(
                f"the cells at the rim of the interface '{name}' are {1e3 * sizes[0]:.3g} mm wide "
                "or high, so its peel and shear stress may be too low by half or more. Refine them "
                f"to under {1e3 * sizes[1]:.2g} mm",
                Premise.BOND_STRESS,
                where=(name,),
                # Its toughness judges its rim; failure doubts the margin too if that cannot be.
                figures=("*_Pa",) if case.interfaces[name].toughness else ("*",),
            )
    tied = mesh.cell_region[tied_cells(mesh)]
    bonded = {names[each] for each in tied[:, tied[0] != tied[1]].flat}.union(*found)
    for index, region in enumerate(() if mesh.outline else case.regions):
        if region.residual_stress and region.name not in bonded:
            raise case.error(
                (*case.region_path(index), "residual_stress"),
                "acts along the region's bond with another, and it has none",
                "remove it, or mesh the coating and its substrate together",
            )


def bond_cells(case: Case, held: bool = False) -> dict[frozenset[str], float]:
    """For each of a panel's bonds that is judged: the cell size at its rim, and on either side.

    That is half the largest that resolves it, since graded cells grow from the size asked for.
    """
    if not case.stress or not case.panel or case.model != "3d" or not _judged(case):
        return {}
    from fem_coat.stress.peaks.rims import resolving_cell

    length, thickness = averaging_length(case), {a.name: a.thickness for a in case.panel.layers}
    return {
        frozenset(pair): resolving_cell(length, min(thickness[name] for name in pair), held) / 2
        for pair in _judged(case).values()
    }


def averaging_length(case: Case, mesh: CellMesh | None = None) -> float:
    """As given, or else the wall's thickness, kept within 1 % to 25 % of the body's width."""
    assert case.stress
    if case.stress.averaging_length:
        return case.stress.averaging_length
    if case.panel:
        thickness, width = case.panel.thickness, min(case.panel.size)
    else:
        from fem_coat.preprocessing.imported import imported_mesh

        # Its width is the middle side of its bounding box.
        mesh = mesh or imported_mesh(case)
        sizes = wall_thickness(mesh), np.median(np.ptp(mesh.points, axis=0))
        thickness, width = (float(f"{size:.2g}") for size in sizes)
    return min(max(thickness, width / 100), width / 4)


def _curves_of(material: Material) -> Curves | None:
    """None if every mechanical property is constant."""
    strengths = {
        name: _curve(table)
        for name in STRENGTHS.values()
        if isinstance(table := getattr(material, name), OverTemperature)
    }
    expansion, modulus = material.expansion, material.youngs_modulus
    curves = Curves(
        _thermal_strain(expansion) if isinstance(expansion, ExpansionTable) else None,
        _curve(modulus) if isinstance(modulus, OverTemperature) else None,
        strengths,
    )
    return curves if curves.thermal_strain or curves.modulus or strengths else None


def value_at(given: float | PerAxis | OverTemperature | None, kelvin: float) -> float | None:
    """A constant as it is, or a table's value at this temperature; None for values by axis."""
    if isinstance(given, OverTemperature):
        return float(np.interp(kelvin, given.temperature, given.value))
    return None if isinstance(given, tuple) else given


def _curve(table: OverTemperature) -> PropertyTable:
    return PropertyTable(table.temperature, table.value)


def _thermal_strain(table: ExpansionTable) -> Curve:
    curve, reference = _curve(table), table.reference
    if reference is None:
        return curve.integral

    def from_secant(temperature: Floats) -> Floats:
        return curve(temperature) * (temperature - reference)

    return from_secant
