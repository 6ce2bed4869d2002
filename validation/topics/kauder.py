"""Kauder's emittance from a cool-down.

A painted disc cools from 340 K in a shroud at 77.5 K. Its synthetic log is integrated by
Runge-Kutta and has 0.05 K of noise. Kauder's equation 5 returns the emittance all the way down.
The classical equation 6 takes the sample to absorb with ε(T) in place of ε(Ts), and departs from
the truth ever faster toward the shroud's temperature: compare the two tables.

Where ε(T) is smooth and ε(Ts) is exact, equation 6 levels off at ε + (Ts / 4) dε/dT. It grows
without bound once any heat is unaccounted for, as the last table shows for a stray loss of 50 µW.

Over 300 seeded logs (`python -m validation.fitting 300`), the 95 % band held the truth in 93.8 % of
rows, and the worst error from 97.5 to 300 K was 0.08 %. The band omits the spline's own error,
about 0.02 % for a smooth ε. No measured log has been tried.
"""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from fem_coat.document import Document
from fem_coat.lab.emittance.fit import fit_emittance
from validation import fitting
from validation.independent import logs
from validation.rows import Check, Percent, Row, closed_form, other_solver

ORDER = 210

_SHROUD = 77.5
_STRAY = 50e-6  # W
_TRUTH = other_solver("the emittance that the synthetic log was made with")
_CLASSICAL = closed_form("equation 6 in closed form, (ε(T) T⁴ − ε(Ts) Ts⁴) / (T⁴ − Ts⁴)")
_WITH_STRAY = other_solver("the true emittance, and equation 6 in closed form with the stray loss")


def rows() -> Iterator[Row]:
    fit = fitting.emittance_trials(1)[0]
    temperatures = (300, 200, 125, 100, 90, 85)
    for kelvin in temperatures:
        truth, found = float(logs.paint_emittance(kelvin)), _at(fit, "emittance", kelvin)
        yield Check(f"Kauder, {kelvin} K", truth, found, Percent(1), "", _TRUTH)
    for kelvin in temperatures:
        found = _at(fit, "emittance_classical", kelvin)
        yield Check(f"classical, {kelvin} K", _classical(kelvin), found, Percent(1), "", _CLASSICAL)
    for hours in (24, 36, 48):
        fit = _with_stray_loss(hours)
        kelvin = fit["temperature_K"][0]
        where = f"{kelvin - _SHROUD:.1f} K above the shroud"
        truth, classical = float(logs.paint_emittance(kelvin)), fit["emittance_classical"][0]
        yield Check(f"Kauder, {where}", truth, fit["emittance"][0], Percent(2), "", _WITH_STRAY)
        expected = _classical(kelvin, _STRAY)
        yield Check(f"classical, {where}", expected, classical, Percent(5), "", _WITH_STRAY)


def _at(fit: dict[str, Any], name: str, kelvin: float) -> float:
    return float(np.interp(kelvin, fit["temperature_K"], fit[name]))


def _classical(kelvin: float, stray: float = 0.0) -> float:
    net = logs.paint_emittance(kelvin) * kelvin**4 - logs.paint_emittance(_SHROUD) * _SHROUD**4
    return float((net + stray / (logs.AREA * logs.SIGMA)) / (kelvin**4 - _SHROUD**4))


def _with_stray_loss(hours: float) -> dict[str, Any]:
    time = np.arange(0, hours * 3600, 30.0)
    temperature = logs.cooling(time, _SHROUD, other_loss=lambda _: _STRAY)
    with TemporaryDirectory() as folder:
        logs.write_log(Path(folder, "log.csv"), time, 0, T=temperature)
        return fit_emittance(Document.read(fitting.cooling_file(Path(folder), _SHROUD))).summary
