"""A film of paint: coated spheres, damaged near the top, on an opaque base."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fem_coat.arrays import Floats
from fem_coat.errors import InputError
from fem_coat.surfaces import fresnel
from fem_coat.surfaces.arguments import (
    convert_fields,
    items,
    number,
    numbers,
    require_instance,
    require_within,
    row,
    series,
)
from fem_coat.surfaces.bands import Band
from fem_coat.surfaces.optical_constants import (
    Index,
    OpticalConstants,
    aluminium,
    index_at,
    warn_of_gaps,
    zinc_oxide,
)
from fem_coat.surfaces.paint import four_flux
from fem_coat.surfaces.paint.mie import Scattering, coated_sphere
from fem_coat.surfaces.properties import doubt_optics


@dataclass(frozen=True, kw_only=True)
class Paint:
    """A paint: pigment grains in shells of binder, on an opaque base.

    The defaults are Tonon's zinc oxide in silicone under 45 keV protons [1]_, but for
    `background_extinction`, `binder_index`, `packing`, `crossing` and `band_width`, which are
    assumed.

    Parameters
    ----------
    thickness : float, default 160e-6
        The paint's thickness, from 0 to 0.1 [m].
    pigment_index : complex or OpticalConstants, optional
        The pigment's n + ik, with n from 0.01 and both up to 20. The default is zinc oxide.
    pigment_radius : float, default 0.15e-6
        A grain's radius without its shell, from 1e-9 to 1e-5 [m].
    background_extinction : float, default 0
        Added to the pigment's k at every wavelength, from 0 to 10.
    binder_index : complex or OpticalConstants, default 1.41
        The shell's n + ik, in the same range as the pigment's.
    shell_fraction : float, default 0.05
        The shell's share of a coated grain's radius, from 0 to 0.9.
    packing : float, default 0.3
        The coated grains' share of the volume, from 0 to 1.
    medium_index : float, default 1
        n of the clear medium between the grains, from 1 to 4. Above 1, the top reflects.
    crossing : float, default 2
        Diffuse light's mean path per unit depth, from 1 to 4.
    base_reflectance : float, optional
        The reflectance of a grey, specular base, from 0 to 1. The default is aluminium.
    damage_layers : sequence of (float, float), default ((0.8e-6, 1.0),)
        Each damaged layer's thickness [m] and its share of the dose, from the top down.
    band_centre : float, default 410e-9
        Where the absorption band that a dose adds has its peak, from 250e-9 to 2500e-9 [m].
    band_width : float, default 30e-9
        That band's standard deviation, from 1e-9 to 1e-5 [m].
    saturation : float, default 3.6
        The band's peak Δκ at unlimited dose, from 0 to 10.
    dose_scale : float, default 1e10
        The dose that gives 63 % of `saturation`, from 1 up [Gy].

    Notes
    -----
    A dose adds a Gaussian band to the pigment's k, whose peak is
    `saturation` × (1 − exp(−dose / `dose_scale`)). The grains scatter independently, so the models
    warn above a packing of 0.35, and below a thickness of five grains.

    References
    ----------
    .. [1] C. Tonon, C. Rozé, T. Girasole and C. Duvignacq, "Multilayer four-flux model for the
       optical degradation of thermal control coatings in space", ICSO 2000.
    """

    thickness: float = 160e-6
    pigment_index: Index | None = None
    pigment_radius: float = 0.15e-6
    background_extinction: float = 0.0
    binder_index: Index = 1.41
    shell_fraction: float = 0.05
    packing: float = 0.3
    medium_index: float = 1.0
    crossing: float = 2.0
    base_reflectance: float | None = None
    damage_layers: Sequence[tuple[float, float]] = ((0.8e-6, 1.0),)
    band_centre: float = 410e-9
    band_width: float = 30e-9
    saturation: float = 3.6
    dose_scale: float = 1e10

    def __post_init__(self) -> None:
        lengths = ("thickness", "pigment_radius", "band_centre", "band_width")
        plain = ("background_extinction", "shell_fraction", "packing", "medium_index", "crossing")
        convert_fields(self, **dict.fromkeys(lengths, "length"), dose_scale="dose")
        convert_fields(self, **dict.fromkeys(plain, "number"), saturation="number")
        if self.base_reflectance is not None:
            convert_fields(self, base_reflectance="number")
        if self.pigment_index is not None:
            object.__setattr__(self, "pigment_index", _index("pigment_index", self.pigment_index))
        object.__setattr__(self, "binder_index", _index("binder_index", self.binder_index))
        layers = tuple(
            row("damage_layers", layer, thickness="length", share="number")
            for layer in items("damage_layers", self.damage_layers, "a list of (thickness, share)")
        )
        object.__setattr__(self, "damage_layers", layers)
        require_within(0, 0.1, thickness=self.thickness)
        require_within(1e-9, 1e-5, pigment_radius=self.pigment_radius, band_width=self.band_width)
        require_within(2.5e-7, 2.5e-6, band_centre=self.band_centre)
        require_within(0, 0.9, shell_fraction=self.shell_fraction)
        require_within(0, 1, packing=self.packing, base_reflectance=self.base_reflectance or 0)
        require_within(1, 4, medium_index=self.medium_index, crossing=self.crossing)
        require_within(0, 10, background_extinction=self.background_extinction)
        require_within(0, 10, saturation=self.saturation)
        require_within(1, np.inf, dose_scale=self.dose_scale)
        if any(min(layer) < 0 for layer in self.damage_layers):
            raise InputError("no thickness or share may be negative", key="damage_layers")

    def peak_damage(self, dose: float) -> float:
        """Δκ at the band's centre after `dose`, in Gy."""
        dose = number("dose", dose, "dose")
        require_within(0, np.inf, dose=dose)
        return float(-self.saturation * np.expm1(-dose / self.dose_scale))

    def damage(self, wavelength: Floats, dose: float) -> list[Floats]:
        """Δκ at each `wavelength` [m] after `dose` [Gy], in each of `damage_layers`."""
        wavelength, dose = numbers("wavelength", wavelength, "length"), number("dose", dose, "dose")
        shape = np.exp(-(((wavelength - self.band_centre) / self.band_width) ** 2) / 2)
        return [self.peak_damage(share * dose) * shape for _, share in self.damage_layers]


def _index(name: str, value: object) -> Index:
    if isinstance(value, OpticalConstants):
        return value
    array = numbers(name, value, dtype=complex)
    if array.ndim:
        fix = "give a table as OpticalConstants(wavelength, index)"
        raise InputError("needs one number, n + ik", key=name, fix=fix)
    index = complex(array)
    require_within(0.01, 20, **{name: index.real})
    require_within(0, 20, **{name: index.imag})
    return index if index.imag else index.real


class Film:
    """A paint at fixed wavelengths. What damage leaves alone is computed once."""

    def __init__(self, paint: Paint, wavelength: Floats) -> None:
        self.paint, self.wavelength = paint, wavelength
        pigment = paint.pigment_index
        core = zinc_oxide(wavelength) if pigment is None else index_at(pigment, wavelength)
        self._core = core + 1j * paint.background_extinction
        self._radius = paint.pigment_radius / (1 - paint.shell_fraction)
        self._fresh = self.grain(0.0)
        self._top = four_flux.interface(paint.medium_index)
        if paint.base_reflectance is None:
            metal = aluminium()(wavelength) / paint.medium_index
            base = fresnel.reflectance(metal), fresnel.diffuse_reflectance(metal)
        else:
            base = (np.full(len(wavelength), paint.base_reflectance),) * 2
        self._base = four_flux.opaque(*base)

    def grain(self, damage: Floats | float) -> Scattering:
        """One coated grain, with `damage` added to its core's k."""
        paint, medium = self.paint, self.paint.medium_index
        wavenumber = 2 * np.pi * medium / self.wavelength
        return coated_sphere(
            (self._core + 1j * damage) / medium,
            index_at(paint.binder_index, self.wavelength) / medium,
            wavenumber * paint.pigment_radius,
            wavenumber * self._radius,
        )

    def slab(
        self, damage: Sequence[Floats] = (), thickness: Floats | None = None
    ) -> four_flux.SlabResponse:
        """The whole coating, with Δκ in each damaged layer. A column of `thickness` gives rows."""
        left = np.asarray(self.paint.thickness if thickness is None else thickness)
        layers = []
        for (depth, _), added in zip(self.paint.damage_layers, damage, strict=False):
            grain = self.grain(added) if added.any() else self._fresh
            layers.append(self._layer(grain, np.minimum(depth, left)))
            left = np.maximum(left - depth, 0)
        return four_flux.stack([self._top, *layers, self._layer(self._fresh, left), self._base])

    def reflectance(self, dose: float, thickness: Floats | None = None) -> Floats:
        return self.slab(self.paint.damage(self.wavelength, dose), thickness).reflectance

    def _layer(self, grain: Scattering, thickness: Floats) -> four_flux.SlabResponse:
        shadows = 0.75 * self.paint.packing / self._radius * thickness  # per area of coating
        absorption = shadows * (grain.extinction - grain.scattering)
        scattering = shadows * grain.scattering
        return four_flux.layer(absorption, scattering, grain.forward, self.paint.crossing)


def paint_reflectance(paint: Paint, wavelength: ArrayLike, dose: float = 0.0) -> Floats:
    """Find a paint's total reflectance for a beam along the normal.

    Parameters
    ----------
    paint : Paint
        The paint.
    wavelength : array_like
        Wavelengths from 1e-7 to 1e-3 [m].
    dose : float, default 0
        The dose absorbed in the damaged layer [Gy].

    Returns
    -------
    numpy.ndarray
        Specular plus diffuse reflectance at each wavelength, from 0 to 1.

    Notes
    -----
    The grains scatter by Mie theory, and the four-flux model [1]_ carries the light through the
    layers. The default dose law is untested above 1e9 Gy, and the built-in constants of zinc oxide
    stop at 4 µm; both give a warning beyond.

    References
    ----------
    .. [1] C. Tonon, C. Rozé, T. Girasole and C. Duvignacq, "Multilayer four-flux model for the
       optical degradation of thermal control coatings in space", ICSO 2000.
    """
    require_instance("paint", paint, Paint)
    wavelength, dose = series("wavelength", wavelength, "length"), number("dose", dose, "dose")
    require_within(0, np.inf, dose=dose)
    for end in (wavelength.min(), wavelength.max()):
        require_within(1e-7, 1e-3, wavelength=end)
    warn_of_range(paint, dose, (wavelength.min(), wavelength.max()))
    return Film(paint, wavelength).reflectance(dose)


def warn_of_range(paint: Paint, dose: float, band: Band) -> None:
    """Warn of each way in which the model is used outside what Tonon tested."""
    tonon = Paint()
    if dose > 1e9 and (paint.saturation, paint.dose_scale) == (tonon.saturation, tonon.dose_scale):
        doubt_optics(
            f"the paint's dose law is untested above 1e9 Gy, and the dose is {dose:.3g} Gy"
        )
    if dose and paint.pigment_index is not None and paint.band_centre == tonon.band_centre:
        doubt_optics("the paint's damage band is zinc oxide's; give this pigment its own 'damage'")
    if paint.packing > 0.35:
        doubt_optics(
            f"the paint's grains are taken to scatter independently, which overstates the "
            f"scattering at a packing of {paint.packing:.3g}; keep to 0.35 or less"
        )
    if 0 < paint.thickness < 10 * paint.pigment_radius:
        doubt_optics("the paint is under five grains thick, too thin for the four-flux model")
    if paint.pigment_index is None and band[1] > 4e-6:
        doubt_optics("zinc oxide's built-in optical constants stop at 4 µm; do not use them beyond")
    warn_of_gaps("pigment", paint.pigment_index, band)
    warn_of_gaps("binder", paint.binder_index, band)
