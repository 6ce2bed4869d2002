"""White paint: Mie scattering, the four-flux model and darkening with dose.

The paint is the default one of `model: paint`: 160 µm of zinc oxide in silicone, on aluminium.
Tonon et al. (2000) give neither the packing, the damage band's width nor the pigment's k, and
print their spectra only as figures, so their agreement with measurement (2 % fresh, 10 % aged) is
not checked here. Their equations 4 to 6 are used with ζ and ε in place of the printed α and α̂,
and with the factor s that the terms in Jc lack. Their dose law is used with the exponent's sign
reversed.

DISORT solves the full transfer equation. The four-flux model only approximates it, and the rows
show by how much. Those layers scatter by Henyey-Greenstein's law, over a black base.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.integrate import quad

from fem_coat.surfaces import Paint, paint_reflectance, paint_surface
from fem_coat.surfaces.bands import solar_spectrum
from fem_coat.surfaces.paint import four_flux
from fem_coat.surfaces.paint.film import Film
from fem_coat.surfaces.paint.inverse import paint_damage
from fem_coat.surfaces.paint.mie import coated_sphere
from validation.independent import white_paint
from validation.rows import Check, Disagreement, Row, closed_form, other_solver

ORDER = 62

_SEPARATE = other_solver("Mie and four-flux solvers, in `validation/independent/white_paint.py`")
_SCATTNLAY = other_solver(
    "scattnlay 2.4, by core index, shell index, core size and outer size", recorded=True
)
_DISORT = other_solver("DISORT, for (albedo, optical depth, g)", recorded=True)
_LIMITS = closed_form("closed forms: energy conservation, and the transparent and opaque limits")
_WHY_LAW = (
    "As printed, Δκ = −3.6 (exp(1e-10 dose) − 1) is negative and never saturates, against the "
    "paper's own text. The law used is 3.6 (1 − exp(−1e-10 dose))."
)

_DOSES = (0, 7e7, 7e8)  # Gy
# Qext, Qsca and g. The last two shells are thick and absorb.
_SPHERES = {
    (2 + 0.4j, 1.41, 2.5, 2.7): (2.92622867, 1.44293433, 0.71801825),
    (1.33, 1.59 + 0.66j, 30, 60): (2.12790224, 1.22427485, 0.89388304),
    (1.5, 2 + 1j, 1, 200): (2.06258531, 1.27958362, 0.83353627),
}
# R and T by DISORT.
_SLABS = {
    (0.9, 1, 0): (0.2674, 0.5916),
    (0.9, 2, 0.75): (0.0974, 0.6610),
    (0.99, 10, 0.5): (0.6262, 0.1855),
}


def rows() -> Iterator[Row]:
    yield from _white_paint()
    for sphere, expected in _SPHERES.items():
        found, label = coated_sphere(*sphere)[:3], ", ".join(f"{value:g}" for value in sphere)
        for name, reference, result in zip(("Qext", "Qsca", "g"), expected, found, strict=True):
            yield Check(f"{name}, {label}", reference, result[0], 1e-6, "", _SCATTNLAY)
    yield from sorted(_slabs(), key=lambda check: check.source.text)
    yield from _limits()
    printed = -3.6 * np.expm1(1e-10 * 7e8)
    yield Disagreement("peak Δκ at 7e8 Gy", printed, Paint().peak_damage(7e8), "", _WHY_LAW, 3)


def _white_paint() -> Iterator[Check]:
    green = np.array([500e-9])
    grain, other = Film(Paint(), green).grain(0.0), white_paint.grain(green, 0)
    for symbol, name in (("Qext", "extinction"), ("g", "asymmetry"), ("ζ", "forward")):
        reference, result = getattr(other, name)[0], getattr(grain, name)[0]
        yield Check(f"{symbol} at 500 nm", reference, result, 1e-5, "", _SEPARATE)
    band = np.arange(250, 2501, 2) * 1e-9
    wavelength, sunlight = solar_spectrum()
    within = (wavelength >= band[0]) & (wavelength <= band[-1])
    wavelength, sunlight = wavelength[within], sunlight[within]
    for dose in _DOSES:
        reflected = np.interp(wavelength, band, white_paint.reflectance(band, dose)) * sunlight
        absorptance = 1 - np.trapezoid(reflected, wavelength) / np.trapezoid(sunlight, wavelength)
        expected = (*white_paint.reflectance(np.array([410e-9, 500e-9]), dose), absorptance)
        spectrum = paint_reflectance(Paint(), [410e-9, 500e-9], dose)
        found = (*spectrum, paint_surface(dose=dose, doses=[dose]).absorptance)
        names = ("R at 410 nm", "R at 500 nm", "α")
        for name, reference, result in zip(names, expected, found, strict=True):
            yield Check(f"{name}, {dose:g} Gy", reference, result, 2e-4, "", _SEPARATE)
        if dose:
            (damage,), _ = paint_damage(Film(Paint(), np.array([410e-9])), np.array(expected[:1]))
            law = white_paint.peak_damage(dose)
            yield Check(f"Δκ from R at 410 nm, {dose:g} Gy", law, damage, law / 200, "", _SEPARATE)


def _slabs() -> Iterator[Check]:
    for (albedo, depth, g), disort in _SLABS.items():
        forward = quad(lambda mu, g=g: (1 - g**2) / 2 / (1 + g**2 - 2 * g * mu) ** 1.5, 0, 1)[0]
        layer = ((1 - albedo) * depth, albedo * depth, forward)
        slab, black = four_flux.layer(*layer), np.zeros(1)
        separate = np.ravel(white_paint.four_flux([np.reshape(layer, (3, 1))], black, black))
        for i, (name, result) in enumerate((("R", slab.reflectance), ("T", slab.transmittance))):
            label = f"{name}, {albedo, depth, g}"
            yield Check(label, disort[i], float(result), 0.035, "", _DISORT)
            yield Check(f"four-flux {label}", separate[i], float(result), 1e-4, "", _SEPARATE)


def _limits() -> Iterator[Check]:
    def check(name: str, reference: float, result: object) -> Check:
        return Check(name, reference, np.asarray(result).item(), 1e-8, "", _LIMITS)

    stack = four_flux.stack(
        [
            four_flux.interface(1.5),
            four_flux.layer(0, 3, 0.8),
            four_flux.interface(1.2),
            four_flux.layer(0, 1000, 0.6),
            four_flux.interface(1 / 1.8),
        ]
    )
    total = stack.reflectance + stack.transmittance
    yield check("R + T of a lossless stack, optical depth 1003", 1, total)
    lossless = Paint(pigment_index=2.0, base_reflectance=1, medium_index=1.41)
    yield check("R of a lossless paint on a mirror", 1, paint_reflectance(lossless, 5e-7))
    clear = replace(lossless, packing=0, base_reflectance=0.6, medium_index=1.5)
    expected = 0.04 + 0.96**2 * 0.6 / (1 - 0.04 * 0.6)
    yield check("R of a clear film on a grey base", expected, paint_reflectance(clear, 5e-7))
    yield check("T without scattering", np.exp(-2), four_flux.layer(2, 0, 0.5).transmittance)
    ratio = 100 / (0.25 * 1000)  # Kubelka and Munk's K/S
    expected = 1 + ratio - np.sqrt(ratio**2 + 2 * ratio)
    opaque = four_flux.layer(100, 1000, 0.75)
    yield check("diffuse R of an opaque layer", expected, opaque.diffuse_reflectance)
