"""The ratcheting verdict, against the two-bar form of Bree's problem.

Two perfectly plastic metals of equal thickness share a steady pull p, and differ in expansion.
Each can range only from 2p − Y to Y. A misfit that needs more yields each in tension in turn, so
both grow by the excess in every cycle. The pull comes from soft skins that are held compressed.
"""

import pytest

import fem_coat

YIELD, BIAXIAL, MISFIT = 100e6, 70e9 / 0.7, 10e-6


def cycled(pull, excess, **stress):
    """`excess` is the misfit's range over the greatest that shakes down."""
    swing = excess * 4 * (YIELD - pull) / BIAXIAL / MISFIT
    metal = {"youngs_modulus": "70 GPa", "poisson_ratio": 0.3, "yield_strength": "100 MPa"}
    soft = {"youngs_modulus": "1 MPa", "poisson_ratio": 0.3, "expansion": 0}
    skin = {"material": soft, "thickness": "0.2 mm", "residual_stress": f"{-pull} Pa"}
    outer = {"material": metal | {"expansion": 0}, "thickness": "0.1 mm"}
    inner = {"material": metal | {"expansion": MISFIT}, "thickness": "0.2 mm"}
    named = zip("abcde", [skin, outer, inner, outer, skin], strict=True)
    given = {"stress_free_temperature": "300 K", "temperature": [f"{300 + swing} K", "300 K"]}
    case = {
        "model": "1d",
        "panel": {"size": ["20 mm"] * 2, "layers": [each | {"name": x} for x, each in named]},
        "stress": given | {"plasticity": True} | stress,
        "limits": {"margin": {"c": -0.5}},
    }
    return fem_coat.run(case).summary


@pytest.mark.parametrize("pull", [70e6, 90e6])
@pytest.mark.parametrize(
    ("excess", "response"), [(0.49, "elastic"), (0.98, "shakedown"), (1.02, "ratcheting")]
)
def test_it_ratchets_once_the_misfit_needs_more_range_than_the_pull_leaves(pull, excess, response):
    found = cycled(pull, excess, cycles=1000)
    assert found["stress"]["cyclic_response"] == response
    endless = response == "ratcheting"
    assert ("still ratchets" in " ".join(found["warnings"])) == endless
    assert bool(found["limits"]["passed"]) != endless


def test_each_cycle_adds_the_excess_of_the_misfit():
    summaries = [cycled(90e6, 1.1, cycles=count) for count in (10, 30)]
    early, late = (each["stress"]["layers"]["c"]["plastic_strain"] for each in summaries)
    growth = 0.1 * 4 * (YIELD - 90e6) / BIAXIAL  # along x and y; the equivalent strain is twice it
    assert late - early == pytest.approx(20 * 2 * growth, rel=0.005)
    assert "still ratchets" not in " ".join(summaries[1]["warnings"])
