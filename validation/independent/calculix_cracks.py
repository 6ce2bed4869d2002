"""Energy release rates from CalculiX, by solving each crack at two lengths.

The models are grids of eight-node quadrilaterals, and share no code with the package. x runs along
the stack, and y rises from its back. A layer's stress comes from a misfit, which is an expansion
under 1 K. G is the fall in stored energy for each unit of new crack area.

`python -m validation.independent.calculix_cracks` prints the values that the validation records.
It needs `ccx`.
"""

import math
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product
from pathlib import Path
from typing import NamedTuple

import numpy as np

Point = tuple[float, float]
# The nodes of a cell, in halves of its sides.
_NODES = ((0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1))


class Layer(NamedTuple):
    """An isotropic layer. A stack lists them from front to back, in any consistent units."""

    thickness: float
    modulus: float
    poisson: float
    stress: float = 0.0  # the same in both directions of the plane, while the stack is held


def lines(stops: Sequence[float], tips: Sequence[float], least: float, most: float) -> list[float]:
    """Grid lines through the `stops` and `tips`, whose spacing grows away from the tips."""
    found = []
    for start, end in pairwise(sorted({round(x, 12) for x in (*stops, *tips)})):
        at = start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, 4001))) / 2
        sizes = np.minimum(least + 0.45 * np.abs(np.subtract.outer(at, tips)).min(axis=1), most)
        count = np.append(0, np.cumsum(np.diff(at) / sizes[1:]))
        found += np.interp(np.linspace(0, count[-1], math.ceil(count[-1]) + 1), count, at)[
            :-1
        ].tolist()
    return [*found, end]


def stored_energy(
    layers: Sequence[Layer],
    xs: Sequence[float],
    ys: Sequence[float],
    held: Callable[[float, float], str],
    *,
    parted: Callable[[float], bool] = lambda x: False,
    lift: Callable[[float], float] | None = None,
    is_tube: bool = False,
) -> float:
    """The strain energy of a unit depth, or of a tube's unit of length round its bond.

    `held` gives the axes that are fixed at a point, such as "12". The front layer is `parted` from
    the rest at some x. With `lift`, it starts that far up, and large deflection is solved. In a
    tube, y is the radius and x runs along the axis.
    """
    faces = ys[-1] - np.cumsum([0, *(layer.thickness for layer in layers)])
    numbers: dict[tuple[int, int, bool], int] = {}
    nodes, fixed, cells = [], [], [list[str]() for _ in layers]
    half_x, half_y = (np.interp(np.arange(2 * len(s) - 1) / 2, range(len(s)), s) for s in (xs, ys))
    for number, (i, j) in enumerate(product(range(len(xs) - 1), range(len(ys) - 1)), 1):
        layer, own = int((faces > half_y[2 * j + 1]).sum()) - 1, []
        for a, b in _NODES:
            a, b = (b, a) if is_tube else (a, b)
            x, y = half_x[2 * i + a], half_y[2 * j + b]
            key = 2 * i + a, 2 * j + b, layer == 0 and parted(x)
            if key not in numbers:
                numbers[key] = len(numbers) + 1
                fixed += [f"{numbers[key]},{axis},{axis}" for axis in held(x, y)]
                y += lift(x) if lift and key[2] else 0
                nodes.append(
                    "{},{:.12e},{:.12e}".format(numbers[key], *((y, x) if is_tube else (x, y)))
                )
            own.append(numbers[key])
        cells[layer].append(",".join(map(str, [number, *own])))
    deck = ["*NODE,NSET=NALL", *nodes]
    for index, layer in enumerate(layers):
        deck += [f"*ELEMENT,TYPE={'CAX8' if is_tube else 'CPE8'},ELSET=E{index}", *cells[index]]
        deck += [f"*MATERIAL,NAME=M{index}", "*ELASTIC", f"{layer.modulus:e},{layer.poisson}"]
        deck += ["*EXPANSION,ZERO=0", f"{-layer.stress * (1 - layer.poisson) / layer.modulus:.9e}"]
        deck += [f"*SOLID SECTION,ELSET=E{index},MATERIAL=M{index}", "1."]
    deck += ["*ELSET,ELSET=EALL", *(f"E{index}" for index in range(len(layers)))]
    deck += ["*BOUNDARY", *fixed, "*INITIAL CONDITIONS,TYPE=TEMPERATURE", "NALL,0"]
    deck += (
        ["*STEP,NLGEOM,INC=200", "*STATIC", "0.04,1,1e-5,0.04"] if lift else ["*STEP", "*STATIC"]
    )
    deck += ["*TEMPERATURE", "NALL,1", "*EL PRINT,ELSET=EALL", "S,EVOL", "*END STEP"]
    return _energy_of(deck, layers, cells, faces[1] if is_tube else None)


def _energy_of(
    deck: list[str], layers: Sequence[Layer], cells: list[list[str]], radius: float | None
) -> float:
    """Half of stress times elastic strain, summed over each cell's 27 points."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "crack.inp").write_text("\n".join(deck) + "\n")
        subprocess.run(["ccx", "crack"], cwd=folder, check=True, capture_output=True)
        text = Path(folder, "crack.dat").read_text()
    *_, last = text.split(" stresses ")
    stress, volumes = (
        np.array([row.split() for row in table.splitlines()[1:] if row.strip()], dtype=float)
        for table in last.split(" volume (")
    )
    if " time  0.1000000E+01" not in last.splitlines()[0]:
        raise RuntimeError("CalculiX stopped short of the whole load")
    owner = {
        int(cell.split(",")[0]): x for x, own in zip(layers, cells, strict=True) for cell in own
    }
    modulus, poisson = np.array([owner[int(cell)][1:3] for cell in stress[:, 0]]).T
    normal, shear = stress[:, 2:5], stress[:, 5:8]
    squares = (normal**2).sum(axis=1) + 2 * (shear**2).sum(axis=1)
    density = ((1 + poisson) * squares - poisson * normal.sum(axis=1) ** 2) / (2 * modulus)
    weights = np.einsum("i,j,k", *[np.array([5, 8, 5]) / 18] * 3).ravel()
    total = float(density.reshape(-1, 27) @ weights @ volumes[:, 1])
    return total / (radius * math.radians(2)) if radius else total  # CalculiX solves 2° of a tube


def channel(layers: Sequence[Layer], top: float, bottom: float, bonded: bool = False) -> float:
    """The steady G of a channel between these depths: the energies of no crack and of that one."""
    faces = np.cumsum([0, *(layer.thickness for layer in layers)])
    depth, length = faces[-1], bottom - top
    tips = [depth - each for each in (top, bottom) if each]
    xs = lines([30 * depth], [0], 2e-4 * length, depth)
    ys = lines(depth - faces, tips, 2e-4 * length, depth / 4)

    def energy(is_cracked: bool) -> float:
        def held(x: float, y: float) -> str:
            if y == 0 and (bonded or x == 0):
                return "12"
            is_open = is_cracked and (top or -1) + 1e-9 < depth - y < bottom - 1e-9
            return "1" if x == 0 and not is_open else ""

        return stored_energy(layers, xs, ys, held)

    return 2 * (energy(False) - energy(True)) / length


def debond(layers: Sequence[Layer], support: str = "none", radius: float = 0.0) -> float:
    """G of the front layer's debond from a free end. A `support` is "back", or "none"."""
    film, depth = layers[0].thickness, sum(layer.thickness for layer in layers)
    unit = max(depth, math.sqrt(radius * depth))
    lengths, end = (6 * unit, 7 * unit), 20 * unit
    xs = lines([0, end], lengths, 0.05 * film, unit / 2)
    ys = lines([radius, radius + depth], [radius + depth - film], 0.05 * film, depth / 2)

    def held(x: float, y: float) -> str:
        if radius:
            return "2" if x == xs[-1] else ""
        return "12" if y == 0 and (support == "back" or x == xs[-1]) else "1" * int(x == xs[-1])

    shorter, longer = (
        stored_energy(
            layers, xs, ys, held, parted=lambda x, a=a: x < a - 1e-9, is_tube=bool(radius)
        )
        for a in lengths
    )
    return (shorter - longer) / unit


def blister(layers: Sequence[Layer], width: float) -> float:
    """G at the sides of a buckled strip of the front layer."""
    film, depth = layers[0].thickness, sum(layer.thickness for layer in layers)
    lengths = 0.48 * width, 0.52 * width
    xs = lines([0, 3 * depth], lengths, 0.25 * film, depth)
    ys = lines([0, depth], [depth - film], 0.25 * film, depth)

    def held(x: float, y: float) -> str:
        return "12" if x == y == 0 else "1" * int(x == 0)

    def energy(b: float) -> float:
        def lift(x: float) -> float:
            return 0.004 * film * (1 + math.cos(math.pi * x / b))

        return stored_energy(layers, xs, ys, held, parted=lambda x: x < b - 1e-9, lift=lift)

    return (energy(lengths[0]) - energy(lengths[1])) / (lengths[1] - lengths[0])


# In mm and MPa, but the blisters are in µm.
_METAL = Layer(2, 70e3, 0.33)
TWO_COATS = [Layer(0.1, 80e3, 0.23, 150), Layer(0.05, 200e3, 0.3, 300), _METAL]
BURIED = [_METAL._replace(thickness=0.2), TWO_COATS[0], _METAL]
TILE = [Layer(1, 80e3, 0.23, 80), Layer(0.1, 3e3, 0.35, 20)]
THICK_COAT = [Layer(0.5, 80e3, 0.23, 150), _METAL]
TUBE, BORE = [Layer(0.05, 80e3, 0.23, -200), _METAL], 8
ON_POLYMER = [Layer(0.5, 120e3, 0.25, -600), Layer(200, 2.5e3, 0.34)]
ON_METAL, FLAW = [ON_POLYMER[0], _METAL._replace(thickness=50)], 21


def _recorded() -> Iterator[tuple[str, float]]:
    yield "channel, two coats", 1e3 * channel(TWO_COATS, 0, 0.15)
    yield "channel, buried", 1e3 * channel(BURIED, 0.2, 0.3)
    yield "channel, held tile", 1e3 * channel(TILE, 0, 1, bonded=True)
    yield "debond, held tile", 1e3 * debond(TILE, "back")
    yield "debond, thick coat", 1e3 * debond(THICK_COAT)
    yield "debond, tube", 1e3 * debond(TUBE, radius=BORE)
    yield "blister, polymer", blister(ON_POLYMER, FLAW)
    yield "blister, metal", blister(ON_METAL, FLAW)


if __name__ == "__main__":
    for name, energy in _recorded():
        print(f"{name}: {energy:.4g} J/m²", flush=True)
