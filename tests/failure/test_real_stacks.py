"""Cracks in stacks that are not one plain coat on a thick metal.

A value marked FE is from a separate finite-element solver, good to a few per cent.
"""

import math
from dataclasses import replace

import numpy as np
import pytest

import fem_coat as fc
from fem_coat import failure
from fem_coat.errors import InputError, SolverError
from fem_coat.failure import StressedLayer, critical
from fem_coat.failure.modes.blister import _Strip
from fem_coat.failure.modes.channel import worst_channel
from fem_coat.failure.modes.debond import debond_energies, mixed_energies
from fem_coat.failure.stack import TERMS, Hold, Setting, Stack
from fem_coat.stress import Solid
from fem_coat.stress.materials import orthotropic_stiffness

CERAMIC = {
    "youngs_modulus": "80 GPa",
    "poisson_ratio": 0.23,
    "expansion": "8e-6 /K",
    "tensile_strength": "200 MPa",
    "compressive_strength": "900 MPa",
    "fracture_toughness": "20 J/m^2",
}
TAPE = {
    "youngs_modulus": ["140 GPa", "10 GPa", "10 GPa"],
    "poisson_ratio": [0.3, 0.45, 0.3],
    "shear_modulus": ["5 GPa", "3.45 GPa", "5 GPa"],
    "expansion": ["-0.5e-6 /K", "28e-6 /K", "28e-6 /K"],
    "tensile_strength": ["1500 MPa", "90 MPa", "90 MPa"],
    "compressive_strength": ["1200 MPa", "200 MPa", "200 MPa"],
    "shear_strength": "70 MPa",
    "fracture_toughness": "150 J/m^2",
}
METAL = "aluminium-6061-t6"
CLAMPED = [{"face": face, "fix": ["x", "y", "z"]} for face in ("x_min", "x_max")]
ANY = np.zeros(1)


def polymer(modulus, expansion, strength):
    keys = {"youngs_modulus": f"{modulus} GPa", "expansion": f"{expansion}e-6 /K"}
    return keys | {"poisson_ratio": 0.35, "yield_strength": f"{strength} MPa"}


def case(layers, change, bond=None, size=(50, 50), **stress):
    """Of layers (name, material, mm), at a `change` in K; the first two have the `bond`."""
    stack = [{"name": n, "material": m, "thickness": f"{h} mm"} for n, m, h in layers]
    return {
        "panel": {"size": [f"{side} mm" for side in size], "layers": stack},
        "interfaces": {"bond": {"between": [x[0] for x in layers[:2]]} | bond} if bond else {},
        "stress": {"stress_free_temperature": "400 K", "temperature": f"{400 + change} K"} | stress,
    }


def laminate(layup, **keys):
    found = case([("skin", TAPE | keys, 0.125)], -297, size=(100, 100))
    found["panel"]["layers"][0]["layup"] = layup
    return found


def summary(data, changes=None):
    return fc.run(fc.load_case(data, changes)).summary


def channels(data, key="channel_J_m2"):
    return {name: each[key] for name, each in summary(data)["failure"]["layers"].items()}


def bond(data, changes=None):
    return summary(data, changes)["failure"]["interfaces"]["bond"]


def stressed(thickness, stiffness, stress):
    """A stack, and the profile of a uniform stress (xx, yy, xy) in each layer."""
    profile = np.zeros((1, len(thickness), TERMS, 3))
    profile[0, :, 0] = stress
    return Stack.of(np.array(thickness), np.array(stiffness)), profile


def isotropic(modulus, poisson):
    return Solid.isotropic(modulus, poisson, 0, 0).stiffness


def test_a_coat_in_passes_cracks_as_one_coat():
    base = ("base", METAL, 4)
    whole = channels(case([("coat", CERAMIC, 0.2), base], 80))["coat"]
    passes = channels(case([*((f"pass{n}", CERAMIC, 0.05) for n in range(4)), base], 80))
    assert [passes[f"pass{n}"] for n in range(4)] == pytest.approx([whole] * 4, rel=1e-4)
    assert whole == pytest.approx(54.3, rel=0.02)


def test_a_crack_through_two_coats_meets_their_mean_toughness():
    tough = CERAMIC | {"fracture_toughness": "30 J/m^2"}
    margins = channels(
        case([("a", tough, 0.1), ("b", CERAMIC, 0.1), ("base", METAL, 4)], 80), "channel_margin"
    )
    assert [margins["a"], margins["b"]] == pytest.approx([(25 / 54.3) ** 0.5 - 1] * 2, abs=0.005)


def test_like_plies_crack_together():
    found = channels(laminate("[0/90_2]s"))
    assert [found[f"skin_{n}"] for n in (2, 3, 4, 5)] == pytest.approx([152.9] * 4, rel=0.03)  # FE


def test_plies_that_are_nearly_parallel_crack_together():
    found = [channels(laminate(f"[0/90/{x}]s"))["skin_3"] for x in (90, 89, 80, 65)]
    assert found[1] == pytest.approx(found[0], rel=0.01)
    assert found[0] > found[2] > found[3] and found[3] < 0.7 * found[0]


@pytest.mark.parametrize("inner", ["elastic", "whole"])
def test_a_coat_in_passes_is_one_coat_without_its_allowables(inner):
    elastic = {key: CERAMIC[key] for key in ("youngs_modulus", "poisson_ratio", "expansion")}
    whole = channels(case([("top", CERAMIC, 0.2), ("base", METAL, 4)], 80))["top"]
    under = {"elastic": elastic, "whole": CERAMIC}[inner]
    layers = [("top", elastic, 0.05), ("under", under, 0.15), ("base", METAL, 4)]
    assert channels(case(layers, 80))["top"] == pytest.approx(whole, rel=5e-3)


def test_a_coat_without_a_toughness_is_not_followed_into_its_substrate():
    stiff = CERAMIC | {"youngs_modulus": "400 GPa", "expansion": "2e-6 /K"}
    del stiff["fracture_toughness"]
    tough = {key: CERAMIC[key] for key in ("youngs_modulus", "poisson_ratio", "expansion")}
    tough["yield_strength"] = "9 GPa"
    on = [channels(case([("top", stiff, 0.01), ("base", x, 4)], 80)) for x in (CERAMIC, tough)]
    assert on[0]["top"] == pytest.approx(on[1]["top"])


def test_a_flash_of_metal_does_not_divide_a_coat():
    def energy(flash):
        layers = [("top", CERAMIC, 0.1), ("flash", METAL, flash), ("under", CERAMIC, 0.1)]
        return channels(case([*layers, ("base", METAL, 4)], 80))["top"]

    whole = channels(case([("top", CERAMIC, 0.2), ("base", METAL, 4)], 80))["top"]
    assert energy(1e-5) == pytest.approx(whole, rel=0.02)
    assert whole > energy(0.005) > energy(0.02) and energy(0.02) < 0.6 * whole


def test_a_blister_takes_the_amplitude_of_least_energy():
    b, bending, compression, turn, lever, give = 1.0, 1.0, 12.0, 0.05, 0.02, 0.01
    theta, x = 2.9, np.linspace(0, 1, 2001)
    y = np.linspace(0, 2, 4001)[:, None]
    slope, curvature = y * np.sin(theta * x), y * theta * np.cos(theta * x)
    shortening, root = np.trapezoid(slope**2, x) / 2, slope[:, -1]
    energy = bending * np.trapezoid(curvature**2, x) / 2 + root**2 / (2 * turn)
    energy += (shortening - lever * root) ** 2 / (2 * give) - compression * shortening
    strip = _Strip(*map(np.array, (b, theta, turn, lever, give)))
    assert strip.potential(compression, bending) == pytest.approx(energy.min(), rel=1e-3)


def test_a_turned_laminate_cracks_as_before():
    assert channels(laminate("[30/120]s")) == pytest.approx(channels(laminate("[0/90]s")), rel=2e-3)


def test_shear_along_a_plys_fibres_drives_its_crack():
    ply = orthotropic_stiffness([140e9, 10e9, 10e9], [0.3, 0.45, 0.3], [5e9, 3.45e9, 2e9])
    stack, profile = stressed([1, 1e-3, 1], [ply] * 3, [0, 0, 1e7])
    exact = math.pi * 1e14 * 1e-3 / (8 * math.sqrt(5e9 * 2e9))  # Griffith's crack, in mode III
    assert worst_channel(stack, profile, 1, ANY).energy == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize(("alpha", "elastic"), [(0.0, 1.258), (0.4, 1.809), (0.8, 3.72)])
def test_a_yielding_neighbour_adds_a_shear_lag_however_soft_it_is(alpha, elastic):
    """Far beyond yield, the film slips over a length σ h / τ, whatever the substrate's modulus.

    That adds σ / (√3 σy) to Z. The elastic Z is π / 2 times Beuth's g for Dundurs' α.
    """
    film, base = (isotropic(80e9 * x, 1 / 3) for x in (1, (1 - alpha) / (1 + alpha)))
    stack, profile = stressed([1e-5, 1e-1], [film, base], [[1e8, 1e8, 0], [0, 0, 0]])
    stack = stack.within(Setting(ductile=((1, 1e8 / 40),)))
    found = worst_channel(stack, profile, 0, ANY).energy / (1e16 * 1e-5 / 90e9)
    assert found == pytest.approx(math.pi / 2 * elastic + 40 / math.sqrt(3), rel=0.12)


def test_a_plys_stress_intensity_takes_the_moduli_across_its_fibres():
    loaded = fc.load_case(laminate("[0/90]s", fracture_toughness="1.2 MPa*m^0.5"))
    tape = loaded.materials[loaded.regions[0].material]
    # It is isotropic across its fibres, so this is Irwin's relation.
    exact = 1.2e6**2 * (1 / 10e9 - 0.3**2 / 140e9)
    assert tape.fracture_energy() == pytest.approx(exact, rel=0.001)


def test_a_layups_name_stands_for_its_plies():
    resin = {"between": ["skin", "skin"], "toughness": "400 J/m^2"}
    limits = {"margin": {"skin": 0.2, "skin_8": 0, "resin": 0}}
    found = summary(laminate("[0/45/-45/90]s"), {"interfaces.resin": resin, "limits": limits})
    checks = found["limits"]["checks"]
    broken = {name for name, each in checks.items() if not each["passed"]}
    assert broken == {"margin.skin_1.channel", *(f"margin.skin_{n}" for n in range(1, 8))}
    assert checks["margin.interfaces.resin_7.debond"]["passed"]
    assert not found["failure"]["not_judged"]


def test_a_bond_to_a_layup_is_to_the_ply_that_touches():
    data = laminate("[0/90]s")
    data["panel"]["layers"].append({"name": "coat", "material": CERAMIC, "thickness": "10 um"})
    loaded = fc.load_case(data, {"interfaces.bond": {"between": ["coat", "skin"]}})
    assert loaded.interfaces["bond"].between == ("coat", "skin_4")


def test_a_brief_quench_cracks_only_the_skin_of_a_coat():
    def solid(modulus, poisson, conductivity, heat):
        thermal = {"conductivity": conductivity, "density": heat, "specific_heat": 1000}
        return thermal | {
            "youngs_modulus": modulus,
            "poisson_ratio": poisson,
            "expansion": "10.5e-6 /K",
        }

    coat = solid("40 GPa", 0.2, 1.2, 2444) | {"fracture_toughness": "60 J/m^2"}
    data = case([("coat", coat, 1), ("base", solid("200 GPa", 0.3, 30, 3792), 6)], 0) | {
        "faces": {"front": {"convection": {"coefficient": 20000, "temperature": "20 degC"}}},
        "thermal": {
            "analysis": "transient",
            "initial_temperature": "600 degC",
            "duration": "0.02 s",
        },
        "stress": {"stress_free_temperature": "600 degC"},
    }
    assert channels(data)["coat"] == pytest.approx(124, rel=0.05)  # FE


def test_a_tile_on_held_glue_is_the_free_side():
    layers = [("tile", CERAMIC, 1), ("glue", polymer(3, 50, 600), 0.1)]
    held = [{"face": "back", "fix": ["x", "y", "z"]}]
    found = summary(case(layers, -100, {"toughness": "15 J/m^2"}, (60, 60), supports=held))
    stress = 80e9 / 0.77 * 8e-6 * 100
    stored = stress**2 * 1e-3 * (1 - 0.23**2) / (2 * 80e9)
    assert found["failure"]["interfaces"]["bond"]["debond_J_m2"] == pytest.approx(stored, rel=0.02)
    assert found["failure"]["layers"]["tile"]["channel_J_m2"] == pytest.approx(220, rel=0.05)  # FE


def test_paint_on_a_held_foil_is_the_free_side_though_it_is_thicker():
    def energy(paint):
        layers = [("paint", polymer(0.1, 60, 10), paint), ("foil", METAL, 0.1)]
        small = {"supports": CLAMPED, "deflection": "small"}
        return bond(case(layers, -40, {"toughness": "5 J/m^2"}, (50, 20), **small))["debond_J_m2"]

    assert energy(0.101) == pytest.approx(energy(0.099), rel=0.05)


def test_a_held_sandwich_releases_no_more_than_its_skins_store():
    skin, core = isotropic(73e9, 0.33), isotropic(1e6, 0.3)
    stack, profile = stressed(
        [3e-4, 0.02, 3e-4], [skin, core, skin], np.outer([1, 0, 1], [3e7, 0, 0])
    )
    one_skin = 3e7**2 * 3e-4 * (1 - 0.33**2) / (2 * 73e9)
    assert one_skin <= debond_energies(stack, profile, 0, ANY) <= 2.001 * one_skin


@pytest.mark.parametrize(
    ("curvature", "stress", "ratio"),
    [(100, -1e8, 1.6), (-100, 1e8, 1.6), (100, 1e8, 1), (-100, -1e8, 1), (1e-6, -1e8, 1)],
)
def test_a_curved_coat_sheds_its_hoop_stress_if_it_can_lift(curvature, stress, ratio):
    stack, profile = stressed(
        [1e-6, 1], [isotropic(80e9, 0.25)] * 2, [[stress, stress, 0], [0] * 3]
    )
    curved = stack.within(Setting(curvatures=(curvature, 0), span=0.05))
    # All that an even stress stores is 2 / (1 + ν) times what plane strain releases.
    flat = 1e16 * 1e-6 * (1 - 0.25**2) / (2 * 80e9)
    assert debond_energies(curved, profile, 0, ANY) == pytest.approx(ratio * flat, rel=0.001)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("stress", "angle"), [(1e8, 52.1), (-1e8, 90)])
def test_the_phase_angle_of_a_film_on_its_like(stress, angle, order):
    loads = [[stress, stress, 0], [0] * 3][::order]
    stack, profile = stressed([1e-6, 1e-3][::order], [isotropic(80e9, 0.25)] * 2, loads)
    energy, opening = mixed_energies(stack, profile, 0, ANY)
    assert np.degrees(np.arccos(np.sqrt(opening / energy))) == pytest.approx(angle, abs=0.3)


@pytest.mark.parametrize("order", [1, -1])
def test_a_film_that_curls_away_opens_its_debond(order):
    """In Hutchinson and Suo (1992), a moment M takes atan(√12 M / hP) from the angle of 52.1°."""
    loads = [[1e8, 1e8, 0], [0] * 3][::order]
    stack, profile = stressed([1e-6, 1e-3][::order], [isotropic(80e9, 0.25)] * 2, loads)
    profile[0, :, 1] = -order * profile[0, :, 0]  # twice the mean on top, and none at the bond
    energy, opening = mixed_energies(stack, profile, 0, ANY)
    assert np.degrees(np.arccos(np.sqrt(opening / energy))) == pytest.approx(52.1 - 30, abs=0.5)


def test_a_side_that_is_held_flat_stretches_but_does_not_bow():
    loads = [[1e8, 1e8, 0], [-1e8, -1e8, 0]]
    stack, profile = stressed([1e-3, 1e-3], [isotropic(80e9, 0.25)] * 2, loads)
    profile[0, 1, 1, :2] = 3e8  # a moment that the support carries
    flat = stack.within(Setting(faces=(Hold.FREE, Hold.FLAT)))
    each = 1e16 * 1e-3 * (1 - 0.25**2) / (2 * 80e9)
    assert debond_energies(flat, profile, 0, ANY) == pytest.approx(2 * each)


@pytest.mark.parametrize("change", [80, -80])
def test_a_bond_is_tougher_the_more_it_slides(change):
    given = {"toughness": "10 J/m^2", "shear_toughness": "40 J/m^2"}
    found = bond(case([("coat", CERAMIC, 0.1), ("base", METAL, 4)], change, given))
    sliding = math.sin(math.radians(found["phase_angle_deg"])) ** 2
    assert sliding == (1 if change < 0 else pytest.approx(0.65, abs=0.04))
    share = found["debond_J_m2"] * ((1 - sliding) / 10 + sliding / 40)
    assert found["debond_margin"] == pytest.approx(share**-0.5 - 1)


@pytest.mark.parametrize("given", [{}, {"toughness": "50 J/m^2"}])
def test_a_shear_toughness_needs_a_lesser_toughness(given):
    layers = [("coat", CERAMIC, 0.1), ("base", METAL, 4)]
    with pytest.raises(InputError, match="toughness"):
        fc.load_case(case(layers, 80, given | {"shear_toughness": "40 J/m^2"}))


def film_on_polyimide(change=-120, **given):
    oxide = {"youngs_modulus": "120 GPa", "poisson_ratio": 0.25, "expansion": "6e-6 /K"}
    data = case([("film", oxide, 0.0005), ("base", "polyimide", 1)], change, given, (10, 10))
    data["panel"]["layers"][0]["residual_stress"] = "-300 MPa"
    return data


def test_a_polymer_gives_way_beneath_a_blister():
    found = bond(film_on_polyimide(toughness="1 J/m^2", flaw_width="21 um"))
    assert found["blister_J_m2"] == pytest.approx(2.04, rel=0.02)  # FE


def test_a_factor_of_safety_counts_where_the_film_is_still_flat():
    given = {"toughness": "0.01 J/m^2", "flaw_width": "11.5 um"}
    flat = bond(film_on_polyimide(**given))
    assert flat["blister_J_m2"] == 0 and flat["blister_margin"] > 0
    factored = bond(film_on_polyimide(**given), {"stress.factors.fracture": 1.5})
    assert factored["blister_margin"] == pytest.approx((1 + flat["blister_margin"]) / 1.5 - 1)
    assert factored["blister_margin"] < 0


def test_without_a_flaws_width_the_worst_flaw_is_judged():
    worst = bond(film_on_polyimide(toughness="5 J/m^2"))
    stated = (
        film_on_polyimide(toughness="5 J/m^2", flaw_width=f"{x} um") for x in (16, 20, 25, 40)
    )
    greatest = max(bond(each)["blister_J_m2"] for each in stated)
    assert (
        greatest <= 1.002 * worst["blister_J_m2"] < 1.05 * greatest and worst["blister_margin"] > 0
    )
    findings = summary(film_on_polyimide(toughness="5 J/m^2"))["verdict"]["findings"]
    assert [each["state"] for each in findings if each["mode"] == "blister"] == ["passes"]
    weak = summary(film_on_polyimide(toughness="1 J/m^2"))["failure"]["not_judged"]
    assert {"mode": "blister", "where": "bond", "needs": "flaw_width"} in weak


@pytest.mark.parametrize("toughness", ["1 J/m^2", "2.3 J/m^2"])
@pytest.mark.parametrize(
    "limits", [{"margin": 0.25}, {"figures": {"stress.margin": {"min": 0.25}}}]
)
def test_the_worst_flaw_breaks_no_limit_and_never_governs(toughness, limits):
    found = summary(film_on_polyimide(toughness=toughness), {"limits": limits})
    assert found["limits"]["passed"] and found["failure"]["governing"]["mode"] != "blister"
    assert not any("blister" in name for name in found["limits"]["checks"])
    if "margin" in limits:
        assert found["verdict"]["state"] == "open"


def test_a_worst_flaw_that_fails_on_the_way_leaves_no_margin():
    kelvins, moduli = ["400 K", "470 K", "500 K", "530 K"], ["3 GPa", "3 GPa", "50 MPa", "30 MPa"]
    epoxy = polymer(3, 70, 40) | {"youngs_modulus": {"temperature": kelvins, "value": moduli}}
    layers = [("coat", epoxy, 0.2), ("base", "titanium-6al-4v", 3)]
    found = bond(case(layers, 0, {"toughness": "13 J/m^2"}, temperature=["505 K", "530 K"]))
    assert found["blister_J_m2"] > 13 and found["blister_margin"] is None


def test_a_film_on_rubber_has_its_side_figures():
    rubber = StressedLayer(2e-4, 2e6, 0.48)
    stack = [rubber, StressedLayer(5e-4, 70e9, 0.3), StressedLayer(1e-4, 62e9, 0.25, 1e8)]
    found = failure.critical_thickness(failure.relax(stack), 2, toughness=2.0)
    thinner = failure.relax([*stack[:2], replace(stack[2], thickness=found)])
    assert failure.channel_energy(thinner, 2) == pytest.approx(2.0, rel=0.01)


def test_a_side_figure_that_cannot_be_found_does_not_end_the_run(monkeypatch):
    def fail(*_):
        raise SolverError("no solution")

    monkeypatch.setattr(critical, "least_failing_thickness", fail)
    limit = {"failure.layers.coat.critical_thickness_m": {"min": "1 um"}}
    found = summary(
        case([("coat", CERAMIC, 0.01), ("base", METAL, 4)], 80) | {"limits": {"figures": limit}}
    )
    assert found["failure"]["layers"]["coat"]["channel_margin"] > 0
    assert any("was not found" in text for text in found["warnings"])
    assert not found["limits"]["passed"]
