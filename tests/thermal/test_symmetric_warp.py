"""A symmetric stack warps only by the few hundredths of a kelvin across its thickness."""

import numpy as np
import pytest
from pytest import approx
from scipy.constants import Stefan_Boltzmann

import fem_coat

# Thickness, ρc, k, α and the biaxial modulus of the example's layers.
COAT = (1e-4, 3400 * 755, 1.0, 8e-6, 81.4e9 / (1 - 0.23))
BOND = (1e-4, 3800 * 500, 11.6, 16e-6, 200e9 / (1 - 0.33))
METAL = (2e-3, 2700 * 921, 121.0, 24e-6, 73e9 / (1 - 0.33))
SIDE = 0.3
TABLE = {"temperature": ["100 K", "500 K"], "value": [121, 121.001]}


def quasi_static_warp(front, back):
    """For net fluxes into the faces, with which every depth warms at one rate.

    Heat crosses the stack in under a second, so this holds all through an orbit.
    """
    slices = np.repeat([COAT, BOND, METAL, BOND, COAT], 200, axis=0).T
    thickness, capacity, conductivity, expansion, modulus = slices
    thickness = thickness / 200

    def up_to_middle(each):
        return np.cumsum(each, axis=-1) - each / 2

    stored = up_to_middle(capacity * thickness) / (capacity @ thickness)
    flux = front[:, None] - (front + back)[:, None] * stored
    temperature = -up_to_middle(flux * thickness / conductivity)
    height = up_to_middle(thickness) - thickness.sum() / 2
    lever = modulus * height * thickness
    curvature = temperature @ (expansion * lever) / (lever @ height)
    return np.abs(curvature) * SIDE**2 / 4  # from the centre to a corner


@pytest.mark.parametrize(
    ("conductivity", "error"), [(121, 0.002), (TABLE, 0.02)], ids=["constant", "table"]
)
def test_the_examples_warp_is_right_at_the_default_tolerance(request, conductivity, error):
    """A conductivity that follows a table is left to the plain method, whose steps err more."""
    overrides = {"mesh": {"cells": [4, 4]}, "materials.aluminium.conductivity": conductivity}
    case = fem_coat.load_case(request.config.rootpath / "cases/alumina_leo.yaml", overrides)
    result = fem_coat.run(case)

    def net_flux(face, emittance):
        sources = ("solar", "albedo", "earth_ir")
        absorbed = sum(result.history[f"faces.{face}.absorbed_{each}_W_m2"] for each in sources)
        emitted = emittance * Stefan_Boltzmann * result.history[f"faces.{face}.temperature_K"] ** 4
        return np.asarray(absorbed - emitted)

    expected = quasi_static_warp(net_flux("front", 0.82), net_flux("back", 0.81)).max()
    assert expected == approx(3.0e-6, abs=0.1e-6)
    assert result.summary["stress"]["warp_m"] == approx(expected, rel=error)
