"""Peel and shear in a bond under a hot spot, away from any singularity.

A square patch gives 2 MW/m² to a coated block of aluminium, whose back is held at its stress-free
temperature. The mesh is the default for a bond that has a strength. A spot at the centre is solved
as a quarter, between planes of symmetry. One off the centre is solved whole, with free edges that
are too far away to matter.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

import fem_coat
from validation.rows import Check, Percent, Row, closed_form
from validation.running import MPA, Summary

ORDER = 83

_SERIES = closed_form("a double cosine series for two bonded layers, by Airy's function")
_SIZE = np.array([0.06, 0.05])  # m
_FLUX = 2e6  # W/m²


class Slab(NamedTuple):
    thickness: float
    conductivity: float
    youngs_modulus: float
    poisson_ratio: float
    expansion: float


BLOCK = Slab(3e-3, 160, 70e9, 0.33, 24e-6)
POROUS = Slab(0.5e-3, 2, 80e9, 0.23, 8e-6)
DENSE = Slab(0.5e-3, 30, 300e9, 0.23, 8e-6)
POLYMER = Slab(1e-3, 20, 3e9, 0.35, 60e-6)
CENTRE = _SIZE / 2


def rows() -> Iterator[Row]:
    both = ("peel", "shear")
    for label, coat, centre, side, kinds in (
        ("porous ceramic, central spot", POROUS, CENTRE, 4e-3, both),
        ("dense ceramic, central spot", DENSE, CENTRE, 8e-3, ("shear",)),  # it hardly peels
        ("filled polymer, spot off the centre", POLYMER, np.array([0.021, 0.028]), 4e-3, both),
    ):
        found = solved(coat, centre, side)["stress"]["interfaces"]["bond"]
        exact = dict(zip(both, exact_peaks(coat, BLOCK, centre, side), strict=True))
        for kind in kinds:
            peak = found[f"peak_{kind}_Pa"] / MPA
            yield Check(f"{label}, {kind}", exact[kind] / MPA, peak, Percent(3), "MPa", _SERIES)


def solved(
    coat: Slab, centre: np.ndarray, side: float, changes: dict[str, object] | None = None
) -> Summary:
    size, spans, power = _SIZE, centre[:, None] + [-side / 2, side / 2], _FLUX * side**2
    stress: dict[str, object] = {"stress_free_temperature": 300.0, "buckling": False}
    if (centre == CENTRE).all():
        size, spans, power = CENTRE, np.array([[0, side / 2]] * 2), power / 4
        edges = ("x_min", "x_max", "y_min", "y_max")
        stress["supports"] = [{"face": edge, "fix": [edge[0]]} for edge in edges]
    layers = [
        {
            "name": name,
            "thickness": slab.thickness,
            "material": dict(zip(slab._fields[1:], slab[1:], strict=True)),
        }
        for name, slab in (("coat", coat), ("block", BLOCK))
    ]
    x, y = spans.tolist()
    case = fem_coat.Case(
        panel={"size": size.tolist(), "layers": layers},
        faces={"back": {"temperature": 300.0}},
        patches={"spot": {"face": "front", "x": x, "y": y, "power": power}},
        interfaces={"bond": {"between": ["coat", "block"], "bond_strength": 20e6}},
        stress=stress | {"deflection": "small"},
    )
    return fem_coat.run(case.with_overrides(changes or {})).summary


def exact_peaks(coat: Slab, block: Slab, centre: np.ndarray, side: float) -> tuple[float, float]:
    """The greatest peel and shear in Pa, between edges that are insulated planes of symmetry."""
    counts = (_SIZE * 8 / min(coat.thickness, side / 4) / np.pi).astype(int)
    along = [np.pi * np.arange(count) / size for count, size in zip(counts, _SIZE, strict=True)]
    shares = [
        side / size * np.sinc(k * side / 2 / np.pi) * np.cos(k * middle) * (1 + (k > 0))
        for k, middle, size in zip(along, centre, _SIZE, strict=True)
    ]
    waves = np.hypot(along[0][:, None], along[1])
    waves[0, 0] = waves[1, 0]  # a uniform flux loads no bond, so its share is dropped
    flux = _FLUX * np.outer(*shares)
    flux[0, 0] = 0
    sampled = np.geomspace(waves.min(), waves.max(), 1000)
    each_wave = np.array([_traction(coat, block, k) for k in sampled])
    peel, shear = (flux * np.interp(waves, sampled, each) for each in each_wave.T)
    near = np.linspace(0, side, 401)
    x, y = (np.outer(middle + near, k) for middle, k in zip(centre, along, strict=True))
    shear_x = np.sin(x) @ (shear * along[0][:, None] / waves) @ np.cos(y).T
    shear_y = np.cos(x) @ (shear * along[1] / waves) @ np.sin(y).T
    return (np.cos(x) @ peel @ np.cos(y).T).max(), np.hypot(shear_x, shear_y).max()


def _traction(coat: Slab, block: Slab, k: float) -> np.ndarray:
    """The bond's peel and shear, for a flux of cos kx on the front."""
    front, above = _states(coat, k, 0), _states(coat, k, coat.thickness)
    below, back = _states(block, k, 0), _states(block, k, block.thickness)
    free_and_heated, free_and_held = front[[2, 3, 5]], back[[2, 3, 4]]
    system = np.block(
        [[free_and_heated, np.zeros((3, 6))], [above, -below], [np.zeros((3, 6)), free_and_held]]
    )
    return above[2:4] @ np.linalg.solve(system, np.eye(12)[2])[:6]


def _states(slab: Slab, k: float, depth: float) -> np.ndarray:
    """u, w, σzz, σxz, temperature and flux, for the three solutions that decay from each face.

    A harmonic temperature strains the plane of x and z with no stress in it. The other two have
    Airy's functions exp(−s) and s exp(−s), where s is k times the distance from that face.
    """
    nu, columns = slab.poisson_ratio, []
    soft, swell = (1 + nu) / (slab.youngs_modulus * k), (1 + nu) * slab.expansion / k
    for s, sign in ((k * depth, 1), (k * (slab.thickness - depth), -1)):
        solutions = [
            [swell, -swell, 0, 0, 1, slab.conductivity * k],
            [soft, soft, -1, -1, 0, 0],
            [soft * (s - 2 + 2 * nu), soft * (s + 1 - 2 * nu), -s, 1 - s, 0, 0],
        ]
        columns += list(np.exp(-s) * np.array(solutions) * [1, sign, 1, sign, 1, sign])
    return np.array(columns).T
