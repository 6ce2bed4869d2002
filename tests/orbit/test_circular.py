from pathlib import Path

import numpy as np
import pytest

from fem_coat import cli, load_case
from fem_coat.errors import InputError
from fem_coat.orbit import EARTH_RADIUS, CircularOrbit, OrbitEnvironment

TEMPLATE = Path(cli.__file__).with_name("templates") / "orbit.yaml"
ATTITUDES = ["sun", "nadir", "zenith", "velocity", "orbit-normal"]


def test_period_and_eclipse_match_independent_values():
    orbit = CircularOrbit(685e3, 0.0, "sun")
    assert orbit.period == pytest.approx(5907.55, abs=0.005)
    assert orbit.eclipse_fraction == pytest.approx(0.3587, abs=5e-5)


def test_geostationary_period_is_a_sidereal_day():
    assert CircularOrbit(35_786.03e3).period == pytest.approx(86_164.09, abs=0.05)


@pytest.mark.parametrize("beta", [0, 30, -60, 64])
def test_eclipse_edges_lie_on_the_shadow_cylinder(beta):
    orbit = CircularOrbit(685e3, np.radians(beta), "velocity")
    track = orbit.track(orbit.eclipse_times)
    off_axis = np.linalg.norm(np.cross(track.nadir, track.sun), axis=1) * (EARTH_RADIUS + 685e3)
    assert off_axis == pytest.approx([EARTH_RADIUS] * 2, rel=1e-12)
    assert (np.sum(track.nadir * track.sun, axis=1) > 0).all()


@pytest.mark.parametrize("beta", [65, 90, -90])
def test_no_eclipse_at_high_beta(beta):
    orbit = CircularOrbit(685e3, np.radians(beta))
    assert orbit.eclipse_times == ()
    assert orbit.eclipse_fraction == 0
    assert orbit.track(np.linspace(0, orbit.period, 9)).sunlit.all()


@pytest.mark.parametrize("attitude", ATTITUDES)
@pytest.mark.parametrize("beta", [0, 0.6, -1.1, np.pi / 2, -np.pi / 2])
def test_body_axes_are_as_documented_and_right_handed(attitude, beta):
    orbit = CircularOrbit(500e3, beta, attitude)
    sun = np.array([np.cos(beta), 0, np.sin(beta)])
    for angle in (0.0, 1.0, 4.0, -9.0):
        up = np.array([np.cos(angle), np.sin(angle), 0])
        ahead = np.array([-np.sin(angle), np.cos(angle), 0])
        x, z = {
            "sun": ([0, 1, 0], sun),
            "nadir": (ahead, -up),
            "zenith": (ahead, up),
            "velocity": (-up, ahead),
            "orbit-normal": (ahead, np.cross(up, ahead)),
        }[attitude]
        axes = np.array([x, np.cross(z, x), z])
        track = orbit.track([angle / (2 * np.pi) * orbit.period])
        assert track.sun[0] == pytest.approx(axes @ sun, abs=1e-12)
        assert track.nadir[0] == pytest.approx(axes @ -up, abs=1e-12)


def test_equal_orbits_are_one_key_and_frozen():
    used = CircularOrbit(5e5, 0.1, "nadir")
    used.track([0.0])
    assert (
        len({(used, OrbitEnvironment()), (CircularOrbit(5e5, 0.1, "nadir"), OrbitEnvironment())})
        == 1
    )
    with pytest.raises(AttributeError):
        used.beta = 0.2


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("orbit.altitude", 0.0, "altitude"),
        ("orbit.altitude", np.nan, "altitude"),
        ("orbit.beta", 45.0, "from -90 deg to 90 deg"),
        ("orbit.attitude", "nadyr", "did you mean 'nadir'"),
        ("environment.solar", -1.0, "solar"),
        ("environment.earth_ir", np.inf, "earth_ir"),
        ("environment.albedo", 30.0, "0 to 1"),
        ("environment.albedo_model", "dayside", "did you mean 'day-side'"),
    ],
)
def test_bad_input_is_named(key, value, message):
    with pytest.raises(InputError, match=message):
        load_case(TEMPLATE, {key: value})
