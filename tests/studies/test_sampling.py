import numpy as np
import pytest
from scipy import stats

from fem_coat import InputError
from fem_coat.model.uncertainty import Distribution
from fem_coat.studies import uncertainty
from fem_coat.studies.sampling import draw, variance_shares

QUANTILES = np.array([0.01, 0.3, 0.5, 0.9])


def test_a_sum_of_two_normal_inputs(slab):
    """The front is at sink + power × 1 K/W: normal, with a mean of 310 K and an sd of 5 K."""
    case = slab(
        "limits: {temperature: {max: 315 K}}\n"
        "uncertainty: {inputs: {power: {mean: 10 W, sd: 3000 mW}, k: {from: 1, to: 1.000001},"
        " sink: {mean: 26.85 degC, sd: 7.2 degF}}}"
    )
    summary = uncertainty(case, jobs=1).summary
    found, chance = summary["statistics"]["temperature.max_K"], summary["probabilities"]["any"]
    assert (found["mean"], found["sd"]) == pytest.approx((310, 5), abs=0.1)
    assert found["percentiles"]["95"] == pytest.approx(318.22, abs=0.5)
    assert found["sensitivity"] == pytest.approx({"power": 0.36, "k": 0, "sink": 0.64}, abs=0.02)
    assert chance["probability"] == pytest.approx(0.1587, abs=0.02)
    exact = stats.binomtest(chance["broken"], 256).proportion_ci()
    assert chance["interval"] == pytest.approx(list(exact))


def test_the_seed_fixes_the_samples_and_more_samples_reuse_them(slab):
    case = slab("uncertainty: {samples: 8, inputs: {t: {from: 1 mm, to: 2 mm}}}")
    first = list(uncertainty(case, out="out", jobs=1).rows)
    more = uncertainty(case.with_overrides({"uncertainty.samples": 12}), out="out", jobs=1)
    assert (more.rows[:8], more.summary["counts"]["reused"]) == (first, 8)
    assert uncertainty(case.with_overrides({"uncertainty.seed": 1}), jobs=1).rows != first


def test_failed_samples_warn_and_widen_the_interval(slab):
    case = slab(
        "limits: {swing: 50 K}\nuncertainty: {samples: 16, inputs: {t: {from: -1 mm, to: 3 mm}}}"
    )
    summary = uncertainty(case, jobs=1).summary
    assert "4 of 16 samples failed" in summary["warnings"][0]
    assert summary["probabilities"]["swing"]["interval"][1] > 0.5


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"mean": 2, "sd": 1, "from": 1, "to": 5}, stats.truncnorm(-1, 3, 2, 1)),
        ({"from": "1 mm", "mode": "2 mm", "to": "0.5 cm"}, stats.triang(0.25, 1, 4)),
        (
            {
                "distribution": "lognormal",
                "mean": stats.lognorm(0.5).mean().item(),
                "sd": stats.lognorm(0.5).std().item(),
            },
            stats.lognorm(0.5),
        ),
    ],
)
def test_distributions(given, expected):
    drawn = draw(Distribution.model_validate(given), QUANTILES)
    assert drawn.numbers == pytest.approx(expected.ppf(QUANTILES))


@pytest.mark.parametrize(
    "given",
    ["{mean: 1 mm, sd: 0.1}", "{mean: 1 mm}", "{from: 2 mm, to: 1 mm}", "{mean: 1 mm, sd: 0 mm}"],
)
def test_a_bad_distribution_names_its_line(slab, given):
    with pytest.raises(InputError, match=r"slab.yaml:5: uncertainty.inputs.t"):
        uncertainty(slab(f"uncertainty: {{inputs: {{t: {given}}}}}"))


def test_shares_count_curvature_and_interaction():
    """For x² + yz on [-1, 1]³ the parts of the variance are 4/45 and 1/9."""
    x, y, z = points = 2 * stats.qmc.Sobol(3, seed=0).random(512).T - 1
    shares = variance_shares(points.T, x**2 + y * z)
    assert shares.total == pytest.approx([4 / 9, 5 / 9, 5 / 9], abs=0.01)
    assert variance_shares(points.T, np.sin(40 * x)).explained < 0.2
