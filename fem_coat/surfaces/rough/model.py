"""A scan and the smooth material's α and ε give those of the rough surface."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any, Literal, NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.doubts import Doubt
from fem_coat.errors import InputError, collect_warnings, warn
from fem_coat.readers.topography import Scan, read_scan
from fem_coat.surfaces.arguments import (
    brief,
    items,
    number,
    numbers,
    require_choice,
    require_length_unit,
    row,
    series,
    whole,
)
from fem_coat.surfaces.curves import diffuse_absorptance, spread
from fem_coat.surfaces.custom import OpticalModel, is_optical, properties_of
from fem_coat.surfaces.properties import Curve, Plot, SurfaceProperties, doubt_optics
from fem_coat.surfaces.rough import exact, li
from fem_coat.surfaces.rough.grooves import Grooves
from fem_coat.surfaces.rough.levelling import Span, is_short, prepare, valley_size, warn_of_size
from fem_coat.surfaces.rough.li import Crevices, Particles, add_features

_SUN_ANGLES = np.radians([0, 5, 10, 20, 30, 40, 50, 60, 70, 75, 80, 85, 90])
_MOST_OBLIQUE = np.radians(89)  # stands for 90°, where no light arrives
_LI_STRIP_WIDTH = 1e-6


class _Response(NamedTuple):
    """α for a normal beam or at each of `_SUN_ANGLES`, and ε as a function of the smooth ε."""

    absorptances: Floats
    emittance: Callable[[float], float]


def rough_surface(
    profile: str | os.PathLike[str] | Sequence[Floats],
    base: tuple[float, float] | SurfaceProperties | OpticalModel,
    *,
    method: Literal["exact", "li"] = "exact",
    unit: str | None = None,
    height_unit: str | None = None,
    columns: Sequence[str] | None = None,
    spacing: float | Sequence[float] | None = None,
    x: Span | None = None,
    y: Span | None = None,
    level: bool | None = None,
    particles: Sequence[tuple[float, float, float]] = (),
    valleys: Sequence[tuple[float, float, float, float]] = (),
    seed: int = 0,
) -> SurfaceProperties:
    """Find α and ε of a rough, opaque surface from a scan, per area of its mean plane.

    Parameters
    ----------
    profile : str, path-like or tuple of array_like
        A table, SDF or X3P file; or arrays [m]: ``(x, z)`` of a line profile, which stands for long
        grooves, or ``(x, y, z[j, i])`` of an areal scan. NaN is a missing height.
    base : (float, float), SurfaceProperties or OpticalModel
        The smooth material: its α and ε from 0 to 1, or another model of it.
    method : {"exact", "li"}, default "exact"
        Ray tracing with shadowing, or the separate valleys of [1]_.
    unit, height_unit : str, optional
        A table's unit of length where its header has none, and its heights' where that differs.
    columns : sequence of str, optional
        A table's columns of x and z, of x, y and z, or of z alone: headers, or numbers from 1.
    spacing : float or (float, float), optional
        For a table of bare heights, the step, or those along and between the rows [m].
    x, y : (float, float), optional
        The part of the scan to evaluate [m]. The default is all of it.
    level : bool, optional
        Whether to remove the tilt. By default it is removed, unless the scan is too short to tell
        it from the texture.
    particles : sequence of (float, float, float), optional
        For "li", particles that the scan missed: their diameter [m], their count, and the length of
        line that they were counted on [m].
    valleys : sequence of (float, float, float, float), optional
        For "li", valleys that the scan missed: their width [m], full angle [rad], count, and the
        length of line [m].
    seed : int, default 0
        Seeds the rays, and the places of the particles and valleys.

    Returns
    -------
    SurfaceProperties
        α, which "exact" also gives against the Sun's angle, and ε, against temperature if the base
        has that. `figures` holds Ra, Rq and the valleys' size.

    Notes
    -----
    Geometric optics must hold: a warning comes where the typical valley is narrower or shallower
    than 0.5 µm, for α, or 10 µm, for ε. Each facet has the base's α at every angle, and no light
    scatters below the surface. The ε of "li" can exceed 1, and a face then refuses it.

    References
    ----------
    .. [1] Li Renming, *Evaluation of Plasma-Sprayed Alumina as Thermal Control Coatings for
       Micro-Satellites*, PhD thesis, Nanyang Technological University, 2006, chapter 6.
    """
    require_choice("method", method, ("exact", "li"))
    seed = whole("seed", seed)
    if not isinstance(level, bool | np.bool_ | None):
        raise InputError(f"needs True, False or None, not {brief(level)}", key="level")
    features = _features_from(particles, valleys)
    if features and method != "li":
        name = "particles" if isinstance(features[0], Particles) else "valleys"
        raise InputError("belongs to Li's model", key=name, fix="add 'method: li', or remove it")
    base = _smooth(base)
    scan = _scan_from(profile, unit=unit, height_unit=height_unit, columns=columns, spacing=spacing)
    level = None if level is None else bool(level)
    texture = prepare(scan, _span_from("x", x), _span_from("y", y), level)
    surface = texture.surface
    areal = "three dimensions" if method == "exact" else "rows along x"
    figures: dict[str, float | str] = {
        "evaluated_as": "long grooves" if surface.y is None else areal,
        "ra_m": texture.ra,
        "rq_m": texture.rq,
        "tilt_removed_rad": texture.tilt,
        "missing_share": texture.missing,
    }
    with collect_warnings() as warnings:
        if size := valley_size(surface):
            if not features:  # they are judged with the valleys that they make
                warn_of_size(*size)
            figures["valley_width_m"], figures["valley_depth_m"] = size
        response = (
            _exact(surface, base, seed) if method == "exact" else _li(surface, base, features, seed)
        )
        result = _properties(response, base)
    effect = max(
        spread(result.absorptance, base.absorptance), spread(result.emittance, base.emittance)
    )
    for warning in warnings:
        # Where the model does not hold, the whole effect of the roughness is in doubt, but no more.
        if isinstance(warning, Doubt) and warning.size == np.inf:
            warning.size = effect
        warn(warning)
    return replace(result, figures=figures, plots=(_plot(surface),))


def _smooth(base: object) -> SurfaceProperties:
    if not is_optical(base):
        pair = items("base", base, "(α, ε), or another model's result", [2])
        absorptance, emittance = (None if each is None else number("base", each) for each in pair)
        base = SurfaceProperties(absorptance, emittance)
    found = properties_of(base, "base")
    if found.absorptance_by_angle is not None:
        doubt_optics(
            "the roughness model takes the base's α at normal incidence for every angle",
            size=spread(diffuse_absorptance(found), found.absorptance),
        )
    return found


def _exact(surface: Scan, base: SurfaceProperties, seed: int) -> _Response:
    geometry = exact.geometry_of(surface)
    flat = base.absorptance or 0.0
    angles = np.minimum(_SUN_ANGLES, _MOST_OBLIQUE)
    # A few valleys are a specimen by themselves, as in Li's example; many are a sample.
    alone = surface.y is None and is_short(surface.z)
    lit = Grooves(surface.x, surface.z, open_ends=True) if alone else geometry
    beams = [exact.sunlight(lit, angle, flat, seed).absorbed(flat) for angle in angles]
    if alone:
        continued = exact.sunlight(geometry, 0, flat, seed).absorbed(flat)
        if continued - beams[0] > 0.002:
            doubt_optics(
                "reflected sunlight passes the ends of this short profile; mirrored there, "
                f"it would have α = {continued:.3f}; use a longer one, or end it on peaks with 'x'",
                size=continued / beams[0] - 1,
            )
    table = base.emittance_by_temperature
    emittances = [base.emittance, *(() if table is None else table.y)]
    least = min((value for value in emittances if value), default=0.0)
    return _Response(np.array(beams), exact.skylight(geometry, least, seed).absorbed)


def _li(
    surface: Scan, base: SurfaceProperties, features: list[Particles | Crevices], seed: int
) -> _Response:
    """Each row of an areal scan is a strip as wide as the rows are apart."""
    width = _LI_STRIP_WIDTH if surface.y is None else float(np.diff(surface.y).mean())
    random = np.random.default_rng(seed)
    rows = [
        add_features(surface.x, z, features, random) if features else (surface.x, z)
        for z in np.atleast_2d(surface.z)
    ]
    if features and (size := valley_size(Scan(*rows[len(rows) // 2]))):
        warn_of_size(*size)
    strips = [li.find_valleys(*row) for row in rows]
    absorptance = np.mean([li.absorptance(strip, base.absorptance or 0.0) for strip in strips])
    ratio = float(np.mean([li.emittance_ratio(strip, width) for strip in strips]))
    return _Response(np.array([min(absorptance, 1)]), lambda flat: round(flat * ratio, 12))


def _properties(response: _Response, base: SurfaceProperties) -> SurfaceProperties:
    absorptance = by_angle = emittance = by_temperature = None
    if base.absorptance is not None:
        absorptance = float(response.absorptances[0])
        if len(response.absorptances) > 1:
            by_angle = Curve(_SUN_ANGLES.copy(), response.absorptances)
    if (table := base.emittance_by_temperature) is not None:
        by_temperature = Curve(table.x, np.array([response.emittance(flat) for flat in table.y]))
    if base.emittance is not None:
        emittance = response.emittance(base.emittance)
        if (highest := max([emittance, *(by_temperature.y if by_temperature else ())])) > 1:
            warn(
                f"Li's model gives ε = {highest:.3f}, and no surface emits more than a black body; "
                "it cannot be used on a face, so use 'method: exact'"
            )
    return SurfaceProperties(
        absorptance,
        emittance,
        absorptance_by_angle=by_angle,
        emittance_by_temperature=by_temperature,
        temperature=base.temperature,
        temperature_range=base.temperature_range,
    )


def _plot(surface: Scan) -> Plot:
    rows = np.atleast_2d(surface.z)
    title = "Profile as evaluated" if surface.y is None else "Middle row of the scan as evaluated"
    curve = Curve(surface.x * 1e6, rows[len(rows) // 2] * 1e6)
    return Plot(title, "x (µm)", "height (µm)", {"height": curve})


def _scan_from(profile: Any, **options: Any) -> Scan:
    """From a file, which the `options` of `read_scan` describe, or from arrays."""
    for name in ("unit", "height_unit"):
        require_length_unit(name, options[name])
    if options["columns"] is not None:
        options["columns"] = items("columns", options["columns"], "a list of headers or numbers")
        if not all(isinstance(each, str | Integral) for each in options["columns"]):
            raise InputError("needs a list of headers or numbers", key="columns")
    if options["spacing"] is not None:
        steps = series("spacing", options["spacing"], "length")
        if len(steps) > 2 or steps.min() <= 0:
            raise InputError("needs one or two steps, greater than zero", key="spacing")
        options["spacing"] = steps.tolist()
    if not isinstance(profile, str | os.PathLike):
        arrays = items("profile", profile, "a file, (x, z) or (x, y, z)", [2, 3])
        for name in ("unit", "height_unit"):  # the other options cannot change what arrays mean
            if options[name] not in (None, "m"):
                fix = "remove it, and give the arrays in metres or as pint quantities"
                raise InputError("describes a file, not arrays", key=name, fix=fix)
        x, *y, z = (numbers("profile", array, "length") for array in arrays)
        return Scan(x, z, *y)
    return read_scan(profile, **options)


def _span_from(name: str, value: Any) -> Span | None:
    if value is None:
        return None
    start, end = row(name, value, start="length", end="length")
    return start, end


def _features_from(particles: Any, valleys: Any) -> list[Particles | Crevices]:
    features: list[Particles | Crevices] = []
    for each in items("particles", () if particles is None else particles, "a list of rows"):
        diameter, count, per = row(
            "particles", each, diameter="length", count="number", per="length"
        )
        _check_feature("particles", diameter, count, per)
        features.append(Particles(diameter, count, per))
    for each in items("valleys", () if valleys is None else valleys, "a list of rows"):
        width, angle, count, per = row(
            "valleys", each, width="length", angle="angle", count="number", per="length"
        )
        _check_feature("valleys", width, count, per)
        if not 0 < angle < np.pi:
            raise InputError("need an angle between 0 and π", key="valleys", fix="use radians")
        features.append(Crevices(width, angle, count, per))
    return features


def _check_feature(name: str, size: float, count: float, per: float) -> None:
    if min(size, per) <= 0 or count < 0:
        raise InputError("need lengths greater than zero, and a count from 0 up", key=name)
