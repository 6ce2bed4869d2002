"""Peel and shear in a disc's bond, under a round hot spot.

A spot of 20 mm gives 200 kW/m² to 0.5 mm of a porous ceramic on a 50 mm disc of 3 mm steel, whose
back is held at its stress-free temperature. The mesh is the default for a bond that has a strength.
The tolerance is 3 % of the greater of the two stresses.
"""

from collections.abc import Iterator

import fem_coat
from validation.independent.round_spot import DiscLayer, bond_peaks
from validation.rows import Check, Row, other_solver
from validation.running import MPA

ORDER = 84

_AXISYMMETRIC = other_solver("an axisymmetric model, in `validation/independent/round_spot.py`")
_COAT = DiscLayer(0.5e-3, 1.2, 40e9, 0.2, 10.5e-6)
_STEEL = DiscLayer(3e-3, 16, 193e9, 0.29, 17e-6)
_DISC, _SPOT, _FLUX = 0.05, 0.02, 2e5


def rows() -> Iterator[Row]:
    case = {
        "panel": {"diameter": _DISC, "layers": [_layer("coat", _COAT), _layer("steel", _STEEL)]},
        "faces": {"back": {"temperature": 300.0}},
        "patches": {"spot": {"face": "front", "diameter": _SPOT, "absorbed": _FLUX}},
        "interfaces": {"bond": {"between": ["coat", "steel"], "bond_strength": 20e6}},
        "stress": {"stress_free_temperature": 300.0, "deflection": "small", "buckling": False},
    }
    bond = fem_coat.run(case).summary["stress"]["interfaces"]["bond"]
    expected = bond_peaks(_COAT, _STEEL, _DISC / 2, _SPOT / 2, _FLUX)
    allowed = round(0.03 * max(expected) / MPA, 3)
    for kind, reference in zip(("peel", "shear"), expected, strict=True):
        found = bond[f"peak_{kind}_Pa"] / MPA
        yield Check(kind, reference / MPA, found, allowed, "MPa", _AXISYMMETRIC)


def _layer(name: str, layer: DiscLayer) -> dict:
    keys = ("conductivity", "youngs_modulus", "poisson_ratio", "expansion")
    material = dict(zip(keys, layer[1:], strict=True))
    return {"name": name, "thickness": layer.thickness, "material": material}
