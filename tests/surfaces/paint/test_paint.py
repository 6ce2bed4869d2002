from dataclasses import replace

import numpy as np
import pytest

from fem_coat.errors import InputError, ModelWarning, collect_warnings
from fem_coat.surfaces import (
    OpticalConstants,
    Paint,
    paint_reflectance,
    paint_surface,
)
from fem_coat.surfaces.paint.film import Film
from fem_coat.surfaces.paint.inverse import paint_damage
from fem_coat.surfaces.paint.mie import coated_sphere

pytestmark = pytest.mark.filterwarnings("ignore:.*is a lower bound")

BLUE = np.linspace(390e-9, 500e-9, 12)


def test_a_small_coated_sphere_scatters_as_a_dipole():
    core, shell, filled, size = 2.0**2, 1.41**2, 0.5**3, 0.01
    mixed = filled * (core - shell)
    polarisability = ((shell - 1) * (core + 2 * shell) + mixed * (1 + 2 * shell)) / (
        (shell + 2) * (core + 2 * shell) + mixed * (2 * shell - 2)
    )
    found = coated_sphere(2.0, 1.41, size / 2, size)
    assert found.scattering == pytest.approx(8 / 3 * size**4 * polarisability**2, rel=1e-3)
    assert found.forward == pytest.approx(0.5, abs=1e-4)


def test_a_thick_absorbing_shell_hides_its_core():
    hidden, solid = coated_sphere(1.2, 2 + 2j, 10, 500), coated_sphere(2 + 2j, 2 + 2j, 500, 500)
    np.testing.assert_allclose(hidden, solid, rtol=1e-8)


def test_splitting_the_damaged_layer_changes_nothing():
    split = Paint(damage_layers=[(0.3e-6, 1), (0.5e-6, 1), (5e-6, 0)])
    expected = paint_reflectance(Paint(), BLUE, 7e7)
    np.testing.assert_allclose(paint_reflectance(split, BLUE, 7e7), expected, atol=1e-10)


def test_damage_stops_at_the_base():
    thin = Paint(thickness=2e-6, damage_layers=[(2e-6, 1)])
    deep = replace(thin, damage_layers=[(1e-3, 1)])
    assert paint_reflectance(deep, BLUE, 1e8) == pytest.approx(paint_reflectance(thin, BLUE, 1e8))


def test_the_inverse_recovers_the_dose_law():
    expected = 3.6 * (1 - np.exp(-0.01)) * np.exp(-(((BLUE - 410e-9) / 30e-9) ** 2) / 2)
    found, determined = paint_damage(Film(Paint(), BLUE), paint_reflectance(Paint(), BLUE, 1e8))
    assert determined.all()
    np.testing.assert_allclose(found, expected, rtol=1e-4)


def test_the_inverse_marks_what_no_damage_explains():
    film = Film(Paint(), np.array([2e-6, 410e-9]))
    with collect_warnings() as warnings:
        (_, bright), determined = paint_damage(film, np.array([0.0, 1.0]))
    assert determined.tolist() == [False, True] and bright == 0
    assert "darker" in warnings[0] and "brighter" in warnings[1]


def test_the_tables_agree_with_single_results():
    figures = paint_surface(dose=7e7, doses=[7e8, 0], thicknesses=[40e-6]).figures
    assert figures["by_dose"]["absorptance"] == pytest.approx([0.0819, 0.1958], abs=1e-4)
    thin = paint_surface(Paint(thickness=40e-6), dose=7e7)
    assert figures["by_thickness"]["absorptance"] == pytest.approx([thin.absorptance])


def test_emittance_is_computed_only_from_infrared_constants():
    short = OpticalConstants(np.array([0.2e-6, 5e-6]), np.array([2 + 0.1j] * 2))
    wide = replace(short, wavelength=np.array([0.2e-6, 100e-6]))
    assert paint_surface().emittance is None
    assert paint_surface(Paint(pigment_index=wide)).emittance is None
    assert paint_surface(Paint(pigment_index=wide, binder_index=short)).emittance is None
    bare = Paint(pigment_index=wide, binder_index=wide, thickness=0, base_reflectance=0.3)
    with pytest.warns(ModelWarning, match="prefer a measured"):
        assert paint_surface(bare).emittance == pytest.approx(0.7)


@pytest.mark.parametrize(
    ("changes", "dose", "words"),
    [
        ({}, 2e9, "untested above"),
        ({"packing": 0.6}, 0, "independently"),
        ({"thickness": 1e-6}, 0, "too thin"),
        ({"pigment_index": 2.5}, 1e6, "zinc oxide's"),
    ],
)
def test_warns_outside_its_range(changes, dose, words):
    with pytest.warns(ModelWarning, match=words):
        paint_reflectance(Paint(**changes), BLUE, dose)


def test_only_a_pure_pigment_is_called_a_lower_bound():
    with collect_warnings() as warnings:
        real = paint_surface(Paint(background_extinction=1e-4))
    assert not warnings
    with pytest.warns(ModelWarning, match="α is a lower bound"):
        assert paint_surface().absorptance < real.absorptance


def test_refuses_values_that_are_not_si():
    with pytest.raises(InputError, match="thickness"):
        Paint(thickness=160)
    with pytest.raises(InputError, match="wavelength"):
        paint_reflectance(Paint(), [410, 500])


def test_reads_constants_by_header_in_any_order(tmp_path):
    path = tmp_path / "nk.csv"
    path.write_text("wavelength [nm],k,n\n600,0.2,1.6\n400,0,1.4\n")
    assert OpticalConstants.read(path)(np.array([500e-9])) == pytest.approx([1.5 + 0.1j])
    path.write_text("wavelength [nm],n,k\n400,1.4,0\n600,1.6,-0.2\n")
    with pytest.raises(InputError, match=r"nk.csv:3"):
        OpticalConstants.read(path)


@pytest.mark.parametrize("names", ["extinction,index", "eps1,eps2"])
def test_other_columns_are_not_taken_for_n_and_k(names, tmp_path):
    path = tmp_path / "nk.csv"
    path.write_text(f"wavelength [nm],{names}\n400,0.1,1.4\n600,0.2,1.6\n")
    with pytest.raises(InputError, match="cannot tell n and k"):
        OpticalConstants.read(path)


def test_a_dense_noisy_spectrum_gives_its_dose_and_absorptance():
    wavelength = np.arange(2500, 249, -1) * 1e-9
    noise = np.random.default_rng(0).normal(0, 0.002, len(wavelength))
    found = paint_surface(
        measured=(wavelength, paint_reflectance(Paint(), wavelength, 7e7) + noise)
    )
    assert found.absorptance == pytest.approx(0.1375, abs=0.002)
    assert found.figures["equivalent_dose_Gy"] == pytest.approx(7e7, rel=0.05)
