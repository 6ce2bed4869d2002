"""A foil follows its load at once, so the curve within each step decides its accuracy."""

import numpy as np
import pytest

import fem_coat


def hottest(model, tolerance):
    black = {"absorptance": 0.9, "emittance": 0.1}
    case = {
        "model": model,
        "panel": {"size": [0.1, 0.1], "layers": [{"material": "polyimide", "thickness": 25e-6}]},
        "faces": {"front": {"surface": black}, "back": {"surface": black | {"emittance": 0.05}}},
        # An idle patch keeps a 3-D run from taking the 1-D temperatures.
        "patches": {"idle": {"face": "back"}} if model == "3d" else {},
        "orbit": {"altitude": "400 km", "beta": "0 deg", "attitude": "sun"},
        "thermal": {"tolerance": tolerance},
    }
    history = fem_coat.run(case).history
    return history["time_s"], history["temperature.max_K"]


@pytest.mark.filterwarnings("ignore::fem_coat.ModelWarning")
def test_the_march_agrees_with_collocation_at_every_reported_time():
    times, found = hottest("3d", 0.05)
    assert found == pytest.approx(np.interp(times, *hottest("1d", 1e-4)), abs=0.1)
