"""What holds for the energy release rates of every design."""

from copy import deepcopy
from itertools import pairwise

import numpy as np
import pytest

from fem_coat.failure.modes.channel import ChannelCracking, worst_channel
from fem_coat.failure.modes.debond import debond_energies
from fem_coat.failure.stack import TERMS, Hold, Setting, Stack
from fem_coat.stress import Solid
from tests.properties.designs import design, divided, harsher, summary

SEEDS = range(4)
ANY = np.zeros(1)


def energies(case):
    failure = summary(case)["failure"]
    return {
        (name, key): value
        for parts in (failure["layers"], failure["interfaces"])
        for name, part in parts.items()
        for key, value in part.items()
        if key.endswith("_J_m2") and value is not None
    }


@pytest.mark.parametrize("name", ["coat", "base"])
@pytest.mark.parametrize("seed", SEEDS)
def test_dividing_a_layer_changes_no_energy(seed, name):
    whole = energies(design(seed))
    parts = energies(divided(design(seed), name, 0.37 if name == "coat" else 0.99))
    assert {key: parts[key] for key in whole} == pytest.approx(whole, rel=2e-3, abs=1e-6)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_small_change_in_a_design_changes_each_energy_little(seed):
    case = deepcopy(harsher(design(seed), 1.002))
    for layer in case["panel"]["layers"]:
        layer["thickness"] *= 1.002 if layer["name"] == "coat" else 0.998
    case["materials"]["base"]["youngs_modulus"] *= 1.002
    before = energies(design(seed))
    assert energies(case) == pytest.approx(before, abs=0.03 * max(before.values()))


def random_stack(seed, scale=1.0, varied="thickness"):
    """Three brittle layers under any load. `scale` changes one thing about the first."""
    rng = np.random.default_rng(seed)
    thickness, moduli = 1e-4 * 10 ** rng.uniform(0, 1, 3), 1e10 * 10 ** rng.uniform(0, 1, 3)
    strain = rng.uniform(0.2, 1, 3) * [1e-3, 1e-3, -3e-4]
    {"thickness": thickness, "modulus": moduli, "strain": strain}[varied][0] *= scale
    stack = Stack.of(thickness, np.array([Solid.isotropic(x, 0.3, 0, 0).stiffness for x in moduli]))
    profile = np.zeros((1, 3, TERMS, 3))
    profile[0, :, 0, :2] = (moduli * strain / 0.7)[:, None]
    faces = Hold.FREE, Hold(seed % 3)
    return stack.within(Setting(faces, brittle=((0, 1.0), (1, 1.0)))), profile


@pytest.mark.parametrize("varied", ["thickness", "modulus", "strain"])
@pytest.mark.parametrize("seed", range(3))
def test_no_energy_jumps_as_one_side_outgrows_the_other(seed, varied):
    stacks = [random_stack(seed, x, varied) for x in np.geomspace(0.1, 30, 400)]
    debonds = [debond_energies(*each, 0, ANY)[0] for each in stacks]
    assert all(abs(a - b) < 0.1 * max(a, b) for a, b in pairwise(debonds))
    # A step is no greater than the steps beside it suggest.
    channels = [worst_channel(*each, 0, ANY).energy[0] for each in stacks[::16]]
    assert np.abs(np.diff(np.log(channels), 2)).max() < 0.25


@pytest.mark.parametrize("seed", range(30))
def test_a_debond_releases_no_more_than_the_stack_stores(seed):
    stack, profile = random_stack(seed)
    stack = stack.within(stack.setting._replace(curvatures=(50.0 * (seed % 5 - 2), 0.0)))
    stress = profile[0, :, 0]
    strain = np.linalg.solve(stack.plane_stiffness, stress[..., None])[..., 0]
    stored = stack.thickness @ (stress * strain).sum(axis=1) / 2
    assert all(0 < debond_energies(stack, profile, bond, ANY) <= stored for bond in (0, 1))


@pytest.mark.parametrize("seed", range(12))
def test_no_channel_exceeds_the_ceiling_below_which_the_thickness_search_solves_nothing(seed):
    stack, profile = random_stack(seed)
    weak = ((2, 1e6 * 3 ** (seed % 4)),) if seed % 2 else ()
    stack, mode = stack.within(stack.setting._replace(ductile=weak)), ChannelCracking()
    thicknesses, level = np.geomspace(1e-6, 1e-2, 5), seed % 3 % 2
    stacks = stack.with_thickness(level, thicknesses)
    estimates = mode.estimates(stacks, np.array([profile] * 5), level, ANY, {})[:, 0]
    solved = [
        worst_channel(stack.with_thickness(level, x), profile, level, ANY).energy[0]
        for x in thicknesses
    ]
    assert (solved <= mode.ceilings(stacks, estimates, level, ANY)).all()


@pytest.mark.parametrize("span", [0.1, 1.0])
def test_a_crack_that_nearly_parts_a_held_strip_releases_what_the_strip_stores(span):
    glass, film = (Solid.isotropic(x, 0.2, 0, 0).stiffness for x in (60e9, 76e9))
    stack = Stack.of(np.array([1e-3, 2e-6]), np.array([glass, film]))
    profile = np.zeros((1, 2, TERMS, 3))
    profile[0, 0, 0, 0] = 5e6
    held, endless = (
        worst_channel(stack.within(Setting(span=x, brittle=((0, 1.0),))), profile, 0, ANY).energy[0]
        for x in (span, np.inf)
    )
    stored = 5e6**2 / (2 * 60e9) * span
    assert stored <= held <= 1.2 * stored < endless / 100


@pytest.mark.parametrize("seed", range(3))
def test_the_size_of_a_body_does_not_limit_an_ordinary_channel(seed):
    stack, profile = random_stack(seed, 0.1)
    small = stack.within(stack.setting._replace(span=0.01))
    found, endless = (worst_channel(each, profile, 0, ANY).energy for each in (small, stack))
    assert found == pytest.approx(endless, rel=0.01)
