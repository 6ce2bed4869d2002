"""The critical thickness of each coating in a solved body."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.doubts import Premise, doubt
from fem_coat.failure.body import LoadedBody, StressedSite
from fem_coat.failure.modes import FRACTURE_MODES, Assessment
from fem_coat.failure.modes.base import side_figure
from fem_coat.failure.stack import TERMS, Stack
from fem_coat.failure.thickness import Limit, Resizing, least_failing_thickness
from fem_coat.stress import Solid
from fem_coat.stress.deposition import initial_stress_of


def add_critical_thicknesses(body: LoadedBody, stressed: StressedSite, found: Assessment) -> None:
    """Lower each coating's critical thickness to this site's. It holds the factor of safety."""
    site, factor = stressed.site, body.factors.get("fracture", 1.0)
    substrate = body.substrate(site)
    solids = [body.solution.layers[region].solid for region in site.regions]
    deposited = any(solid.deposited_at is not None for solid in solids)
    built_in = partial(_built_in, solids) if deposited else None
    for layer, region in enumerate(site.regions):
        if layer == substrate and not body.is_brittle(region):
            continue
        if solids[layer].is_tiled:
            continue
        part = body.layers[region]
        found.record(part, {"critical_thickness_m": None})
        beneath = range(min(layer, substrate), max(layer, substrate))
        beside = range(max(layer - 1, 0), min(layer + 1, len(solids) - 1))
        limits = [
            Limit(mode, level, mode.place(body, site, level)[1], factor)
            for mode in FRACTURE_MODES
            for level in ([layer] if mode.kind == "layers" else beneath or beside)
        ]
        limits = [each for each in limits if not each.mode.missing(each.part)]
        if not limits:
            continue
        with side_figure(part, "critical_thickness_m"):
            for stack, samples in _telling_samples(body, stressed):
                resizing = Resizing(stack, samples, layer, substrate, body.held, built_in)
                least = least_failing_thickness(resizing, limits)
                found.record(part, {"critical_thickness_m": least})
        _check_linear(body, part.name)


def _telling_samples(body: LoadedBody, stressed: StressedSite) -> Iterator[tuple[Stack, Floats]]:
    """The worst samples, and each layer's extremes, which another thickness may make the worst."""
    tracks = [x for each in body.tracks.values() for x in each if x.stressed is stressed]
    for stack, times in stressed.groups:
        samples = stressed.samples(times)
        means = samples[:, :, 0, :2].sum(axis=2)
        worst = (values[:, times].argmax() for each in tracks for values in each.values.values())
        yield stack, samples[sorted({*means.argmax(axis=0), *means.argmin(axis=0), *worst})]


def _check_linear(body: LoadedBody, name: str) -> None:
    solution = body.solution
    if solution.deflection == "large" or any(each.plastic_strain for each in solution.layers):
        doubt(
            f"the critical thickness of '{name}' is only an estimate, since another thickness "
            "would bow or yield differently. Confirm it with a run at that thickness, or with a "
            "sweep",
            Premise.FRACTURE,
            where=(name,),
            figures=("*.critical_thickness_m",),
        )


def _built_in(solids: Sequence[Solid], thickness: Floats) -> Floats:
    """The profile that deposition leaves, for thicknesses (..., layers)."""
    faces = np.array([initial_stress_of(solids, row) for row in thickness.reshape(-1, len(solids))])
    to_terms = np.eye(TERMS, 2) @ [[0.5, 0.5], [-0.5, 0.5]]
    return (to_terms @ faces).reshape(*thickness.shape, TERMS, 3)
