"""A thermostat slower than the period, where one period can look as if it repeated.

Under constant loads a plate that cycles spans exactly its dead band.
"""

import numpy as np
from pytest import approx
from scipy.optimize import brentq

from fem_coat.errors import collect_warnings
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.panel import line_mesh
from fem_coat.thermal.body import Medium, ThermalBody
from fem_coat.thermal.conditions import Convective, Prescribed
from fem_coat.thermal.periodic import solve_periodic
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.signals import constant
from fem_coat.thermal.thermostats import SwitchedHeater

TAU, SINK, WATTS, LOW, HIGH = 2000.0, 200.0, 90.0, 240.0, 260.0  # it loses 1 W/K
TOLERANCE = 0.05


def settled(period, *, held=False, spare=False):
    """The plate's temperatures. It is cooled by air, or through a light pad that is `held`."""
    mesh = line_mesh((1, 1), [np.array([0, 1e-3])] * 2, ["plate", "pad"])
    body = ThermalBody(mesh, [Medium((1e4,) * 3, TAU / 1e-3), Medium((1e-3,) * 3, 1.0)])
    front = FacetSet(mesh, mesh.faces["front"])
    back = mesh.facet_nodes(mesh.faces["back"]).ravel()
    conditions = [
        Prescribed(back, constant(SINK)) if held else Convective(front, 1, constant(SINK)),
        SwitchedHeater("main", WATTS * front.mean, front.mean, LOW, HIGH),
    ]
    if spare:  # it is never needed
        conditions.append(SwitchedHeater("spare", front.mean, front.mean, 100.0, 110.0))
    with collect_warnings():
        return (
            solve_periodic(Problem(body, conditions), period, TOLERANCE).temperatures @ front.mean
        )


def test_a_held_face_that_never_drifts_does_not_make_a_period_repeat():
    plate = settled(300.0, held=True)
    assert (plate.min(), plate.max()) == approx((LOW, HIGH), abs=TOLERANCE)


def test_a_spare_heater_does_not_make_a_period_repeat_that_ends_as_warm_as_it_began():
    # From mid band the plate rises, peaks in the second period, and falls to where that began.
    top, middle = SINK + WATTS, (LOW + HIGH) / 2
    peak = TAU * np.log((top - middle) / (top - HIGH))

    def drift(period):
        first = top - (top - middle) * np.exp(-period / TAU)
        return SINK + (HIGH - SINK) * np.exp((peak - 2 * period) / TAU) - first

    plate = settled(brentq(drift, peak / 2, peak), spare=True)
    assert (plate.min(), plate.max()) == approx((LOW, HIGH), abs=TOLERANCE)


def test_a_spare_heater_changes_nothing():
    alone, with_spare = settled(500.0), settled(500.0, spare=True)
    assert with_spare[[0, -1]] == approx(alone[[0, -1]], abs=TOLERANCE)
