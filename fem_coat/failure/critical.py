"""The critical thickness of each coating in a solved body."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.failure.columns import Site
from fem_coat.failure.findings import LayerFailure
from fem_coat.failure.modes import FailureModes
from fem_coat.failure.stack import TERMS
from fem_coat.failure.thickness import BondLimit, Resizing, least_failing_thickness
from fem_coat.stress import Solid
from fem_coat.stress.deposition import initial_stress_of


def note_critical_thicknesses(
    modes: FailureModes, site: Site, samples: Floats, held: bool, layers: Sequence[LayerFailure]
) -> list[int]:
    """Lower each coating's critical thickness to this site's, and return the regions searched."""
    substrate, searched = modes.substrate(site), []
    solids = [modes.solids[region] for region in site.regions]
    deposited = any(solid.deposited_at is not None for solid in solids)
    for layer, region in enumerate(site.regions):
        found, toughness = layers[region], modes.layers[region].toughness
        if layer == substrate and not modes.brittle[region]:
            continue
        if modes.solids[region].is_oblique or modes.solids[region].is_tiled:
            continue
        found.is_coating = True
        beneath = range(min(layer, substrate), max(layer, substrate))
        beside = range(max(layer - 1, 0), min(layer + 1, len(solids) - 1))
        stated = {bond: modes.bond(site, bond) for bond in beneath or beside}
        limits = [BondLimit(b, x.toughness, x.flaw_width) for b, x in stated.items() if x.toughness]
        if toughness or limits:
            built_in = partial(_built_in, solids) if deposited else None
            resizing = Resizing(site.stack, samples, layer, substrate, held, built_in)
            least = [least_failing_thickness(resizing, toughness, limits), found.critical_thickness]
            found.critical_thickness = min((x for x in least if x is not None), default=None)
            searched.append(region)
    return searched


def _built_in(solids: Sequence[Solid], thickness: Floats) -> Floats:
    """The profile that deposition leaves, for thicknesses (..., layers)."""
    faces = np.array([initial_stress_of(solids, row) for row in thickness.reshape(-1, len(solids))])
    to_terms = np.eye(TERMS, 2) @ [[0.5, 0.5], [-0.5, 0.5]]
    return (to_terms @ faces).reshape(*thickness.shape, TERMS, 3)
