import numpy as np
import pytest

from fem_coat.document import Document, validate
from fem_coat.errors import InputError, collect_warnings
from fem_coat.model.surface.rough import Rough
from fem_coat.optics import evaluate
from fem_coat.readers.topography import Scan
from fem_coat.surfaces import rough_surface
from fem_coat.surfaces.properties import Curve, SurfaceProperties
from fem_coat.surfaces.rough import exact
from fem_coat.surfaces.rough.grooves import Grooves
from fem_coat.surfaces.rough.levelling import prepare

UM = 1e-6
BASE = (0.25, 0.8)


@pytest.fixture(autouse=True)
def warnings():
    with collect_warnings() as collected:
        yield collected


def grooves(count, angle=60, points=2, width=100 * UM):
    phase = np.arange(count * points + 1) / points
    return phase * width, np.abs(phase % 1 - 0.5) * width / np.tan(np.radians(angle / 2))


def brute_force_strikes(x, z, start, direction):
    """Reflect one ray by trying every segment."""
    corners, edges = np.c_[x, z][:-1], np.c_[np.diff(x), np.diff(z)]
    point, last = np.array([start, z.max()]), None
    for count in range(99):
        offset = corners - point
        cross = direction[0] * edges[:, 1] - direction[1] * edges[:, 0]
        far = (offset[:, 0] * edges[:, 1] - offset[:, 1] * edges[:, 0]) / cross
        along = (offset[:, 0] * direction[1] - offset[:, 1] * direction[0]) / cross
        far[(far < 0) | (along < 0) | (along > 1) | (np.arange(len(far)) == last)] = np.inf
        last = far.argmin()
        if np.isinf(far[last]):
            return count
        point, tangent = point + far[last] * direction, edges[last] / np.hypot(*edges[last])
        direction = 2 * (direction @ tangent) * tangent - direction


@pytest.mark.parametrize("angle", [0, 0.6, -1.3])
def test_tree_finds_the_same_strikes_as_trying_every_segment(angle):
    random = np.random.default_rng(2)
    x, z = np.cumsum(random.uniform(0.2, 1, 600)), random.normal(0, 0.7, 600)
    places = random.uniform(0.3, 0.7, (200, 2))
    direction = np.array([np.sin(angle), 0, -np.cos(angle)])
    expected = sum(
        brute_force_strikes(x, z, x[0] + u * np.ptp(x), direction[::2]) for u in places[:, 0]
    )
    geometry, found = Grooves(x, z, open_ends=True), 0
    rays = geometry.launch(places, np.tile(direction, (200, 1)))
    while len(rays := geometry.advance(rays)):
        found += len(rays)
        rays = geometry.reflect(rays, None)
    assert found == expected


@pytest.mark.parametrize("degrees", [20, 60, 85])
def test_areal_grooves_along_either_axis_agree_with_their_profile(degrees):
    x, z = np.arange(50.0), np.random.default_rng(3).normal(0, 0.8, 50)
    scans = Scan(x, z), Scan(x, np.array([z, z]), x[:2]), Scan(x[:2], np.array([z, z]).T, x)
    line, *areal = (
        exact.sunlight(exact.geometry_of(scan), np.radians(degrees), 0.25, 0).absorbed(0.25)
        for scan in scans
    )
    assert areal == pytest.approx([line, line], abs=0.004)


def test_vertical_walls_are_lit_as_evenly_as_the_rest():
    x, z = np.array([0, 1, 1, 2, 2, 3.0]), np.array([0, 0, -1, -1, 0, 0.0])
    assert exact.skylight(Grooves(x, z), 1e-3, 0).shares.sum() == pytest.approx(5 / 3, rel=0.005)


@pytest.mark.parametrize("method", ["exact", "li"])
def test_tilted_finely_sampled_grooves(method):
    x, z = grooves(20, points=500)
    result = rough_surface((x, z + 0.03 * x), BASE, method=method)
    assert result.absorptance == pytest.approx(1 - 0.75**3, abs=1e-3)
    assert result.figures["tilt_removed_rad"] == pytest.approx(np.arctan(0.03))
    assert result.figures["ra_m"] == pytest.approx(np.ptp(z) / 4, rel=1e-3)
    assert result.figures["rq_m"] == pytest.approx(np.ptp(z) / np.sqrt(12), rel=1e-3)


def test_emittance_table_of_the_base_is_carried_through(warnings):
    table = Curve(np.array([100.0, 300.0]), np.array([0.3, 0.8]))
    result = rough_surface(grooves(1), SurfaceProperties(None, 0.8, emittance_by_temperature=table))
    assert result.absorptance is None
    assert result.emittance_by_temperature.y == pytest.approx([0.452, 0.881], abs=15e-4)
    assert not warnings


def test_plane_with_holes_levels_to_nothing(warnings):
    x = np.arange(20) * UM
    z = 0.01 * x + 0.02 * x[:, None]
    z[3], z[:, 0], z[8:11, 5:9] = np.nan, np.nan, np.nan
    texture = prepare(Scan(x, z, x), None, None, None)
    assert not texture.surface.z.any()
    assert texture.tilt == pytest.approx(np.arctan(np.hypot(0.01, 0.02)))
    assert "31 of 380 heights are missing" in warnings[0]


def test_range_leaves_out_a_step():
    x, z = grooves(20, points=100)
    z[x > 1050 * UM] += 1e-3
    texture = prepare(Scan(x, z), (0, 1000 * UM), None, None)
    assert texture.ra == pytest.approx(z[0] / 4, rel=2e-3)


def test_tilt_of_a_short_scan_is_removed_only_on_request(warnings):
    scan = Scan(np.arange(4) * UM, np.array([1, 0, 1, 0]) * UM)
    assert prepare(scan, None, None, True).tilt == pytest.approx(np.arctan(0.2))
    warnings.clear()
    assert prepare(scan, None, None, None).tilt == 0
    assert "too short" in warnings[0]


@pytest.mark.parametrize("width, bands", [(100, []), (3, ["ε"]), (0.2, ["α", "ε"])])
def test_features_below_the_wavelength_warn(width, bands, warnings):
    rough_surface(grooves(20, width=width * UM), (0.25, 0.3), method="li")
    assert [band for band in "αε" if any(f"{band} (" in text for text in warnings)] == bands


def test_interpolated_valleys_absorb_by_their_share_of_the_length():
    flat = np.arange(2001) * 0.5 * UM, np.zeros(2001)
    valleys = [(2.2 * UM, np.radians(60), 5, 100 * UM)]
    result = rough_surface(flat, BASE, method="li", valleys=valleys)
    assert result.absorptance == pytest.approx(0.25 + 0.11 * (0.75 - 0.75**3))


def test_a_profile_in_the_wrong_unit_is_not_given_millions_of_particles():
    metres = np.arange(50.0), np.arange(50.0) % 2
    with pytest.raises(InputError, match="the limit is 1,000,000"):
        rough_surface(metres, BASE, method="li", particles=[(UM, 19, 547 * UM)])


def test_interpolated_particles_follow_the_seed():
    def absorptance(seed):
        particles = [(1.27 * UM, 19, 100 * UM)]
        scan = grooves(300, 150, width=UM)
        return rough_surface(scan, BASE, method="li", particles=particles, seed=seed).absorptance

    assert absorptance(1) == absorptance(1) != absorptance(2) > 0.25


@pytest.mark.parametrize(
    "options, message",
    [
        ({"x": (1, 2)}, "runs from 0 to 200 µm"),
        ({"y": (0, 1)}, "no y"),
        ({"method": "lee"}, "exact"),
        ({"particles": [(UM, 1, 1)]}, "method: li"),
        ({"method": "li", "particles": [(UM, 1, UM)]}, "cover 150%"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(InputError, match=message):
        rough_surface(grooves(2), BASE, **options)


def test_case_keys_reach_the_model(tmp_path):
    (tmp_path / "scan.csv").write_text("0,9000\n1,1000\n2,0\n3,1000\n")
    (tmp_path / "surface.yaml").write_text(
        "{model: rough, profile: scan.csv, unit: mm, height_unit: um, x: [1 mm, 3 mm],"
        " method: li, base: {absorptance: 0.25, emittance: 0.8}}"
    )
    result = evaluate(validate(Document.read(tmp_path / "surface.yaml"), Rough), "beginning")
    assert result.absorptance == pytest.approx(1 - 0.75**2)
    assert result.figures["valley_depth_m"] == pytest.approx(1e-3)


def test_emittance_above_one_is_shown_with_a_warning(warnings):
    # Sides far longer than the strip is wide hardly see each other.
    result = rough_surface(grooves(3, width=1e-2), BASE, method="li")
    assert result.emittance == pytest.approx(0.8 / np.sin(np.radians(30)), rel=2e-3)
    assert "black body" in warnings[0]


def test_added_particles_below_the_wavelength_warn(warnings):
    x = np.arange(200) * 0.5 * UM
    rough_surface((x, 0 * x), (0.25, 0.5), method="li", particles=[(2 * UM, 10, 100 * UM)])
    assert any("smaller than the wavelength for ε" in text for text in warnings)
