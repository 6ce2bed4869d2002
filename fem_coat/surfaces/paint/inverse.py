"""The damage Δκ that explains a measured reflectance (Tonon et al. 2000, section 4.2)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fem_coat.arrays import Floats, Mask
from fem_coat.errors import InputError
from fem_coat.surfaces.arguments import items, require_within, series
from fem_coat.surfaces.bands import Band, solar_share
from fem_coat.surfaces.paint.film import Film, Paint
from fem_coat.surfaces.properties import Curve, Plot, doubt_optics

MEASUREMENT_ERROR = 0.01  # in reflectance, as Tonon states it
_LADDER = np.concatenate([[0], np.geomspace(1e-5, 3, 16)])
_BISECTIONS = 16
_MOST_POINTS = 600


def within(measured: tuple[ArrayLike, ArrayLike], band: Band) -> Curve:
    """The measured points in `band`, in order, and thinned if they are many."""
    pair = items("measured", measured, "(wavelength, reflectance)", [2])
    at, values = series("measured", pair[0], "length"), series("measured", pair[1])
    if at.shape != values.shape:
        raise InputError("needs one reflectance for each wavelength", key="measured")
    at, first = np.unique(at, return_index=True)
    inside = np.flatnonzero((at > band[0] * (1 - 1e-9)) & (at < band[1] * (1 + 1e-9)))
    if len(inside) < 2:
        problem = f"needs two or more points from {band[0] * 1e9:.0f} to {band[1] * 1e9:.0f} nm"
        fix = "give a solar spectrum, and check the unit of its wavelengths"
        raise InputError(problem, key="measured", fix=fix)
    for end in (values.min(), values.max()):
        require_within(-0.1, 1.1, measured=end)
    if len(inside) > _MOST_POINTS:
        wanted = np.geomspace(at[inside[0]], at[inside[-1]], _MOST_POINTS)
        inside = np.unique(np.searchsorted(at, wanted))
    return Curve(at[inside], values[first[inside]])


def fit_sample(paint: Paint, sample: Curve) -> tuple[Floats, dict[str, Any], Plot]:
    """The Δκ nearest to each of the sample's points, with the figures and plot that describe it."""
    film = Film(paint, sample.x)
    damage, determined = paint_damage(film, sample.y)
    if (share := solar_share((sample.x[0], sample.x[-1]))) < 0.9:
        doubt_optics(
            f"the measured spectrum covers {share:.0%} of sunlight; "
            "the paint is taken as undamaged in the rest"
        )
    shown = np.where(determined, damage, np.nan)
    peak = float(np.interp(paint.band_centre, sample.x, shown, left=np.nan, right=np.nan))
    dose, dose_share = None, paint.damage_layers[0][1]
    if peak < paint.saturation and dose_share:
        dose = float(-np.log1p(-peak / paint.saturation) * paint.dose_scale / dose_share)
    misfit = film.slab([damage]).reflectance - sample.y
    figures = {
        "peak_delta_kappa": None if np.isnan(peak) else peak,
        "equivalent_dose_Gy": dose,
        "rms_misfit": float(np.sqrt(np.mean(misfit**2))),
        "damage": {
            "wavelength_m": sample.x.tolist(),
            "delta_kappa": [None if np.isnan(value) else value for value in shown.tolist()],
        },
    }
    curves = {"fitted": Curve(sample.x * 1e9, shown)}
    return damage, figures, Plot("Damage to the pigment", "wavelength, nm", "Δκ", curves, True)


def paint_damage(film: Film, measured: Floats) -> tuple[Floats, Mask]:
    """The Δκ in the damaged layer that comes nearest to `measured`, and where that determines it.

    Reflectance falls with Δκ and then rises again as the grains turn metallic; this is the least
    solution. It is 0 where the sample is brighter than the fresh paint. It is not determined where
    the sample is darker than any damage can make it, or where damage has no measurable effect.
    """
    if len(film.paint.damage_layers) != 1:
        fix = "give the damage one depth"
        raise InputError("a spectrum can determine only one damaged layer", key="damage", fix=fix)

    def excess(damage: Floats) -> Floats:
        return film.slab([damage]).reflectance - measured

    rungs = np.array([excess(np.full(len(measured), damage)) for damage in _LADDER])
    reached = (rungs <= 0).any(0)
    rung = np.where(reached, (rungs <= 0).argmax(0), rungs.argmin(0))
    high = _LADDER[rung]
    low = np.where(reached, _LADDER[np.maximum(rung - 1, 0)], high)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        too_bright = excess(middle) > 0
        low, high = np.where(too_bright, middle, low), np.where(too_bright, high, middle)
    for missed, text in (
        (rungs.min(0) > MEASUREMENT_ERROR, "darker than any damage can make the paint"),
        (rungs[0] < -MEASUREMENT_ERROR, "brighter than the fresh paint"),
    ):
        if missed.any():
            where = film.wavelength[missed] * 1e9
            doubt_optics(
                f"the measured spectrum is {text} at {len(where)} wavelengths from "
                f"{where.min():.0f} to {where.max():.0f} nm; check the paint's other inputs"
            )
    sensitive = rungs[0] - rungs.min(0) > MEASUREMENT_ERROR
    return np.where(sensitive, (low + high) / 2, 0), reached & sensitive
