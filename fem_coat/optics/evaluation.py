"""From a surface's keys and files to its properties, once for each distinct input.

`fem_coat.surfaces` loads each model when it is first called, so a case pays only for its own.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from threading import Lock
from typing import TYPE_CHECKING

import numpy as np

from fem_coat import surfaces
from fem_coat.document import Invalid
from fem_coat.errors import InputError, collect_warnings, warn
from fem_coat.model.surface import (
    Ageing,
    FilmModel,
    Finish,
    FlakesModel,
    Life,
    MeasuredCoat,
    Mixture,
    PaintModel,
    Rough,
    Spectrum,
    Surface,
    SurfaceModel,
)
from fem_coat.model.surface.age import Age, Stage
from fem_coat.model.surface.film import RefractiveIndex
from fem_coat.model.surface.flakes import TiltRange, TiltSpread, TiltTable
from fem_coat.model.surface.paint import ConstantsFile
from fem_coat.model.surface.spectrum import SpectrumFile
from fem_coat.model.surface.surface import OverAngle
from fem_coat.model.table import OverTemperature
from fem_coat.optics.ageing import aged, dose_of, may_age, share_of_life
from fem_coat.optics.coats import from_finish, from_measured
from fem_coat.readers.versions import Digests, recording, version_of
from fem_coat.readers.yaml_file import KeyPath
from fem_coat.surfaces.properties import ROOM_TEMPERATURE, Curve, SurfaceProperties, doubt_optics

if TYPE_CHECKING:
    from fem_coat.surfaces.flakes.tilt import Tilts
    from fem_coat.surfaces.optical_constants import Index

_CAPACITY = 512
_known: dict[tuple[object, ...], tuple[SurfaceProperties, list[str], Digests]] = {}
_lock = Lock()
_NEARLY_GRAZING = 75  # degrees; beyond lies 7 % of diffuse light


def evaluate(surface: SurfaceModel, life: Life, at: KeyPath = ()) -> SurfaceProperties:
    """The properties of the `surface` that stands `at` a key. Its warnings come on every call.

    Raises `Invalid` for a fault in the keys, and `InputError` for one inside a data file.
    """
    if isinstance(life, Age) and not may_age(surface):
        life = "beginning"
    identity = (type(surface), _described(_Same(surface)), life)
    found = _known.get(identity)
    if found is None or any(version_of(name).digest != was for name, was in found[2].items()):
        try:
            with collect_warnings() as warnings, recording() as files:
                found = _at_life(surface, life), warnings, files
        except InputError as error:
            if error.file:
                raise
            inner = (error.key,) if error.key in type(surface).model_fields else ()
            place = (*at, *getattr(error, "at", inner))
            raise Invalid(error.problem, error.fix, at=place) from None
        with _lock:
            _known[identity] = found
            if len(_known) > _CAPACITY:
                del _known[next(iter(_known))]
    for text in found[1]:
        warn(text)
    return found[0]


def _at_life(surface: SurfaceModel, life: Life) -> SurfaceProperties:
    """A surface's own `ageing` takes the place of any within it, so its model runs only once."""
    life = getattr(surface, "life", None) or life
    if surface.ageing and life != "beginning":
        unaged = {"ageing": None} | ({"life": None} if isinstance(surface, Finish) else {})
        return aged(surface, evaluate(surface._replaced(unaged), "beginning"), life)
    return aged(surface, _with_specularity(surface, _compute(surface, life)), life)


def _compute(surface: SurfaceModel, life: Life) -> SurfaceProperties:
    """Run the model. `Invalid(..., at=(key,))` names a key of this surface."""
    match surface:
        case Surface():
            return _from_numbers(surface)
        case Finish():
            return from_finish(surface, life, evaluate)
        case MeasuredCoat():
            return from_measured(surface, evaluate)
        case FilmModel():
            return _from_films(surface)
        case Ageing():
            return _between_ends(surface, life)
        case Spectrum():
            return _from_spectrum(surface)
        case Mixture():
            return _from_mixture(surface, life)
        case Rough():
            return _from_scan(surface, evaluate(surface.base, life, ("base",)))
        case PaintModel():
            return _from_paint(surface, dose_of(surface, life))
        case FlakesModel():
            return _from_flakes(surface)
    raise TypeError(f"no model computes a {type(surface).__name__}")


def _with_specularity(surface: SurfaceModel, found: SurfaceProperties) -> SurfaceProperties:
    """A stated `specularity` takes the place of the one that was `found`, in both bands."""
    infrared = surface.infrared_specularity if isinstance(surface, Surface) else None
    if surface.specularity is None and infrared is None:
        return found
    return replace(found, specularity=surface.specularity or 0.0, infrared_specularity=infrared)


def _between_ends(surface: Ageing, life: Life) -> SurfaceProperties:
    share = share_of_life(life) if isinstance(life, Age) else float(life == "end")
    shares: dict[Stage, float] = {"beginning": 1 - share, "end": share}
    shares = {stage: each for stage, each in shares.items() if each}
    ends = [evaluate(getattr(surface, stage), stage, (stage,)) for stage in shares]
    return surfaces.mixed_surface(ends, list(shares.values())) if len(ends) > 1 else ends[0]


@dataclass(frozen=True, eq=False)
class _Same:
    """Equal only for one and the same surface, as the designs of a study mostly have."""

    surface: SurfaceModel

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.surface is self.surface

    def __hash__(self) -> int:
        return id(self.surface)


@lru_cache(maxsize=64)
def _described(same: _Same) -> str:
    return same.surface.model_dump_json()


def _from_spectrum(surface: Spectrum) -> SurfaceProperties:
    from fem_coat.surfaces.spectrum import weigh

    spectrum, gap = _reflectance(surface), None
    if surface.infrared:
        spectrum, gap = _joined(spectrum, _reflectance(surface.infrared))
    given = surface.absorptance, surface.emittance
    return weigh(spectrum, surface.temperature, surface.fill, gap, given)


def _from_mixture(surface: Mixture, life: Life) -> SurfaceProperties:
    parts = []
    for index, each in enumerate(surface.parts):
        at = ("parts", index, "surface")
        parts.append(evaluate(each.surface, life, at))
        each.surface.check_emittance(parts[-1], at)  # the mean would hide it
    fractions = surface.fractions()
    rows = [
        {"fraction": fraction, "absorptance": part.absorptance, "emittance": part.emittance}
        for part, fraction in zip(parts, fractions, strict=True)
    ]
    return replace(surfaces.mixed_surface(parts, fractions), figures={"parts": rows})


def _from_scan(surface: Rough, base: SurfaceProperties) -> SurfaceProperties:
    return surfaces.rough_surface(
        surface.profile,
        base,
        method=surface.method,
        unit=surface.unit,
        height_unit=surface.height_unit,
        columns=surface.columns,
        spacing=surface.spacing,
        x=surface.x,
        y=surface.y,
        level=surface.level,
        particles=[(row.diameter, row.count, row.per) for row in surface.particles],
        valleys=[(row.width, row.angle, row.count, row.per) for row in surface.valleys],
        seed=surface.seed,
    )


def _from_paint(surface: PaintModel, dose: float) -> SurfaceProperties:
    paint = surfaces.Paint(
        thickness=surface.thickness,
        pigment_index=surface.pigment_index and _index(surface.pigment_index),
        pigment_radius=surface.pigment_radius,
        background_extinction=surface.background_extinction,
        binder_index=_index(surface.binder_index),
        shell_fraction=surface.shell_fraction,
        packing=surface.packing,
        medium_index=surface.medium_index,
        crossing=surface.crossing,
        base_reflectance=surface.base_reflectance,
        damage_layers=surface.damage.profile(),
        band_centre=surface.damage.centre,
        band_width=surface.damage.width,
        saturation=surface.damage.saturation,
        dose_scale=surface.damage.dose_scale,
    )
    return surfaces.paint_surface(
        paint,
        dose=dose,
        emittance=surface.emittance,
        measured=_reflectance(surface.measured) if surface.measured else None,
        doses=surface.doses,
        thicknesses=surface.thicknesses,
    )


def _from_films(surface: FilmModel) -> SurfaceProperties:
    def constants(given: str | RefractiveIndex | ConstantsFile) -> "str | Index":
        if isinstance(given, RefractiveIndex):
            return complex(given.n, given.k)
        return given if isinstance(given, str) else _index(given)

    layers = [(constants(layer.index), layer.thickness) for layer in surface.layers]
    return surfaces.film_surface(layers, constants(surface.base), surface.temperature)


def _from_flakes(surface: FlakesModel) -> SurfaceProperties:
    flakes = surfaces.Flakes(
        radius=surface.radius,
        height=surface.height,
        volume_fraction=surface.volume_fraction,
        thickness=surface.thickness,
        tilt=_tilts(surface),
        azimuth=surface.azimuth,
        binder_index=surface.binder_index,
        binder_extinction=_index(surface.binder_extinction),
        base_reflectance=surface.base_reflectance,
    )
    return surfaces.flake_surface(
        flakes,
        method=surface.method,
        weighting=surface.weighting,
        rays=surface.rays,
        seed=surface.seed,
    )


def _reflectance(table: SpectrumFile) -> Curve:
    from fem_coat.readers.spectrum import read_spectrum

    options = {name: getattr(table, name) for name in SpectrumFile.model_fields}
    return Curve(*read_spectrum(options.pop("file"), **options))


def _joined(first: Curve, second: Curve) -> tuple[Curve, tuple[float, float] | None]:
    """`first`, continued by `second`, and the band between them if they do not meet."""
    seam = first.x[-1]
    beyond = second.x > seam
    if not beyond.any():
        fix = "give the solar spectrum as 'file', and check both files' units"
        raise Invalid("reaches no longer wavelengths than 'file'", fix, at=("infrared",))
    gap = (float(seam), float(second.x[0])) if second.x[0] > seam * (1 + 1e-9) else None
    x = np.concatenate([first.x, [] if gap else [seam], second.x[beyond]])
    y = np.concatenate([first.y, [] if gap else [np.interp(seam, *second)], second.y[beyond]])
    return Curve(x, y), gap


def _index(value: float | ConstantsFile) -> "Index":
    if isinstance(value, ConstantsFile):
        return surfaces.OpticalConstants.read(value.file, value.unit)
    return value


def _tilts(surface: FlakesModel) -> "float | Tilts":
    match surface.tilt:
        case TiltRange(from_=low, to=high):
            return surfaces.Tilts.uniform(low, high)
        case TiltSpread(mean=mean, deviation=deviation):
            return surfaces.Tilts.normal(mean, deviation)
        case TiltTable(angles=angles, shares=shares):
            return surfaces.Tilts(angles, shares)
        case str():
            return surfaces.Tilts.random()
        case angle:
            return angle


def _from_numbers(surface: Surface) -> SurfaceProperties:
    absorptance, emittance = surface.absorptance, surface.emittance
    by_angle = diffuse = by_temperature = None
    if isinstance(absorptance, OverAngle):
        by_angle = Curve(np.array(absorptance.angle), np.array(absorptance.value))
        if (last := round(math.degrees(absorptance.angle[-1]))) < _NEARLY_GRAZING:
            beyond = math.cos(absorptance.angle[-1])  # the most of a full beam that arrives there
            doubt_optics(
                f"the absorptance table ends at {last}°; its last value is used up to 90°",
                size=beyond,
            )
        diffuse, absorptance = absorptance.diffuse, absorptance.value[0]
    temperature, backed = surface.temperature or ROOM_TEMPERATURE, surface.temperature_range
    if isinstance(emittance, OverTemperature):
        by_temperature = Curve(np.array(emittance.temperature), np.array(emittance.value))
        low, high = emittance.temperature[0], emittance.temperature[-1]
        temperature = surface.temperature or Surface.usual_temperature((low, high))
        if backed:  # no stated range makes a table reach further
            backed = max(backed[0], low), min(backed[1], high)
        emittance = float(np.interp(temperature, *by_temperature))
    return SurfaceProperties(
        absorptance,
        emittance,
        absorptance_by_angle=by_angle,
        diffuse_absorptance=diffuse,
        emittance_by_temperature=by_temperature,
        temperature=temperature,
        temperature_range=backed,
    )
