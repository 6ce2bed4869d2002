import json

import numpy as np
import pytest

from fem_coat.document import Document
from fem_coat.errors import InputError
from fem_coat.lab.emittance.balance import aluminium_specific_heat
from fem_coat.lab.emittance.fit import fit_emittance
from validation import fitting
from validation.fitting import COOLING_TIME as TIME
from validation.fitting import worst_emittance_error
from validation.independent import logs

NITROGEN = 77.5


@pytest.fixture(scope="module")
def cooled():
    return logs.cooling(TIME, NITROGEN)


@pytest.fixture
def fit(tmp_path):
    def fit(temperature, changes=None, time=TIME, walls=NITROGEN, **logger):
        logs.write_log(tmp_path / "log.csv", time, 0, T=temperature, **logger)
        document = Document.read(fitting.cooling_file(tmp_path, walls))
        return fit_emittance(document.with_overrides(changes or {}))

    return fit


@pytest.mark.parametrize("logger", [{}, {"step": 0.25}, {"step": 0.5, "noise": 0}])
def test_noise_and_rounding(fit, cooled, logger):
    found = fit(cooled, **logger).summary
    assert worst_emittance_error(found, NITROGEN + 20) < 0.01
    assert not found["warnings"]


def test_uneven_steps_a_gap_and_heating_before_and_after(fit):
    time = np.sort(np.random.default_rng(2).uniform(0, TIME[-1], 4000))
    time = np.r_[0, time[(time < 900) | (time > 2400)]]
    before, after = np.arange(-3000, 0, 20.0), np.arange(1, 60) * 20.0
    cooled = logs.cooling(time, NITROGEN)
    whole = np.r_[np.minimum(340, 440 + before / 20), cooled, cooled[-1] + after / 10]
    found = fit(whole, time=np.r_[before, time, time[-1] + after]).summary
    assert worst_emittance_error(found, NITROGEN + 20) < 0.01
    assert not found["warnings"]


def test_leads_gas_sensor_and_a_second_mass(fit):
    def other_loss(kelvin):
        wires = 4 * np.pi * 0.1e-3**2 / 0.05 * (5 * (kelvin - 90) + 0.025 * (kelvin**2 - 90**2))
        # Molecules that strike the sample, each leaving with 2k more for each kelvin.
        strikes = 1e-3 / np.sqrt(2 * np.pi * 6.646e-27 * 1.380649e-23 * 295)
        return wires + 0.5 * strikes * 2 * 1.380649e-23 * logs.AREA * (kelvin - NITROGEN) - 3e-4

    def specific_heat(kelvin):
        return np.interp(kelvin, *logs.SPECIFIC_HEAT) + 1e-3 * 1200 / logs.MASS

    rows, values = logs.SPECIFIC_HEAT
    metal = {"temperature": [f"{row} K" for row in rows], "value": values}
    wire = {"temperature": ["0 K", "400 K"], "value": [5, 25]}
    changes = {
        "masses": [
            {"mass": "23.4 g", "specific_heat": metal},
            {"mass": "1 g", "specific_heat": 1200},
        ],
        "leads": {"count": 4, "diameter": "0.2 mm", "length": "50 mm", "conductivity": wire},
        "leads.temperature": "90 K",
        "gas": {"pressure": "1e-5 mbar", "species": "helium", "accommodation": 0.5},
        "sensor_heating": "0.3 mW",
    }
    cooled = logs.cooling(TIME, NITROGEN, other_loss=other_loss, specific_heat=specific_heat)
    assert worst_emittance_error(fit(cooled, changes).summary, NITROGEN + 20) < 0.002


def test_a_logged_shroud(fit, cooled):
    changes = {"shroud.temperature": None, "columns.shroud": "Ts"}
    found = fit(cooled, changes, Ts=np.full_like(cooled, NITROGEN)).summary
    assert worst_emittance_error(found, NITROGEN + 20) < 0.01


def test_a_colder_run_gives_the_emittance_at_the_shroud(fit, cooled, tmp_path):
    helium = fit(logs.cooling(TIME, 8), walls=8)
    (tmp_path / "cold.yaml").write_text(helium.snippet)
    (tmp_path / "cold.json").write_text(json.dumps(helium.summary))
    for name in ("cold.yaml", "cold.json"):
        outcome = fit(cooled, {"shroud.sample_emittance": {"file": name}})
        assert outcome.summary["sample_emittance_at_shroud"] == pytest.approx(0.62, abs=0.002)
        assert tmp_path / name in outcome.inputs
    with pytest.raises(InputError, match="misses the shroud's 20 K"):
        fit(cooled, {"shroud.sample_emittance": {"file": "cold.yaml"}}, walls=20)


def test_aluminium_is_near_the_pure_metal():
    pure = [8.9, 142, 481, 797]  # J/kg/K
    assert aluminium_specific_heat(np.array([20, 50, 100, 200])) == pytest.approx(pure, rel=0.06)


@pytest.mark.parametrize(
    "given", [{"material": "aluminium"}, {"specific_heat": "aluminium-6061-t6"}]
)
def test_library_aluminium_follows_temperature_and_carries_its_uncertainty(fit, given):
    cooled = logs.cooling(TIME, NITROGEN, initial=305, specific_heat=aluminium_specific_heat)
    found = fit(cooled, {"masses": [{"mass": "23.4 g", **given}]}).summary
    assert worst_emittance_error(found, NITROGEN + 20) < 0.01
    assert found["emittance_high"][-1] / found["emittance"][-1] > 1.05
    assert "only from 4 to 300 K" in found["warnings"][-1]


def test_the_band_carries_a_stated_uncertainty(fit, cooled):
    found = fit(cooled, {"shroud.sample_emittance_uncertainty": 0.02}).summary
    row = found["temperature_K"].index(100)
    band = found["emittance_high"][row] - found["emittance"][row]
    assert band == pytest.approx(1.96 * 0.02 * (NITROGEN / 100) ** 4, rel=0.01)


def test_an_emittance_above_one_has_no_snippet(fit, cooled):
    outcome = fit(cooled, {"area": "16 cm^2"})
    assert outcome.snippet is None and "impossible" in outcome.summary["warnings"][0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"shroud.temperature": "77.5 degC"}, "cannot cool"),
        ({"shroud.temperature": None}, "'temperature' is missing"),
        ({"shroud.sample_emittance": {"file": "fit.yaml"}}, "no fitted emittance"),
        ({"masses": []}, "is empty"),
        ({"masses.0.specific_heat": None}, "either"),
        ({"masses.0.specific_heat": "alumnium"}, "did you mean 'aluminium'"),
        ({"leads": {"length": "1 m"}}, "'diameter' is missing"),
    ],
)
def test_bad_input(fit, cooled, changes, words):
    with pytest.raises(InputError, match=words):
        fit(cooled, changes)


def test_a_log_that_only_warms_is_refused(fit, cooled):
    with pytest.raises(InputError, match="no cool-down"):
        fit(cooled[::-1])


def test_a_drifting_hold_before_the_cool_down_is_left_out(fit, cooled):
    found = fit(np.r_[np.linspace(341, 340, 100), cooled[:-100]]).summary
    assert found["emittance"] == pytest.approx(logs.paint_emittance(found["temperature_K"]), 0.01)
    assert "still heated" in found["warnings"][0]


def test_an_emittance_that_switches(fit):
    def switching(kelvin):
        return 0.5 + 0.3 * np.tanh((np.asarray(kelvin) - 220) / 15)

    cooled = logs.cooling(TIME, NITROGEN, emittance=switching)
    found = fit(cooled, {"shroud.sample_emittance": 0.2}).summary
    rows = np.arange(120, 301, 5)
    emittance = np.interp(rows, found["temperature_K"], found["emittance"])
    assert emittance == pytest.approx(switching(rows), rel=0.01)
    # So supple a spline is loose over the first few rows, which the band must show.
    assert found["emittance_high"][-1] - found["emittance_low"][-1] > abs(
        found["emittance"][-1] - 0.8
    )
