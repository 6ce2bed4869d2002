"""Rough surfaces.

Li's example is the eight-point profile of Li (2006), Table 6.6, as printed and not levelled, with
α 0.25. V-grooves are traced twice: as a line profile, and as an areal scan in three dimensions.
The tolerances on traced values are a few standard errors of the rays. Energy is conserved if a
white surface under a uniform sky is lit evenly, however deep its valleys: a ray's mean number of
strikes then equals the true area over the plan area.

The one comparison with a measured surface is Li's sprayed alumina. The particles and valleys of his
Tables 6.4 and 6.5 are put on a flat profile of 48 mm, with the mean of his ground samples as base.
"""

from collections.abc import Iterator

import numpy as np

from fem_coat.errors import collect_warnings
from fem_coat.readers.topography import Scan
from fem_coat.surfaces import rough_surface
from fem_coat.surfaces.rough import exact, li
from validation.independent import grooves
from validation.rows import Check, Disagreement, Percent, Row, closed_form, other_solver, published

ORDER = 101

_X = np.arange(8) * 0.5e-6
_Z = -1e-6 * np.array(
    [13.921216, 14.077342, 13.244671, 14.623782, 14.051321, 14.662814, 14.207447, 14.532709]
)
_LI = published("Li (2006), Tables 6.8 and 6.11 and equation 6.65")
_SEPARATE = other_solver("view factors and radiosity, in `validation/independent/grooves.py`")
_CLOSED = closed_form("closed forms")
_WRONG = (
    "Li's valley emittances follow from ε 0.5, not the stated 0.8, and from view factors that run "
    "from right to left. Corrected, equation 6.45 exceeds 1, as it counts what escapes through the "
    "strip's sides and ignores reflection."
)
_UNLIKE = (
    "The model finds seven tenths of the measured rise in α over the ground surface, and nine "
    "times that in ε. Its features are smaller than an infrared wavelength, so geometric optics "
    "does not hold, and a run warns of that. Measured values are the means of Table 4.4."
)
_LINE = 547.15e-6  # m of micrograph, along which the features were counted
_PARTICLES = (  # diameter in µm, and count
    *((0.80, 6), (1.27, 19), (1.76, 26), (2.29, 16), (2.82, 6)),
    *((3.19, 4), (3.80, 1), (4.14, 1), (5.34, 2), (6.08, 1)),
)
_VALLEYS = (  # width in µm, angle in degrees, and count
    *((0.76, 57.5, 2), (1.36, 64.8, 10), (1.64, 58, 5), (2.32, 82.5, 2), (3.31, 70, 7)),
    *((3.64, 88.5, 2), (4.65, 24, 1), (5.74, 65, 1), (6.17, 120, 1)),
)


def rows() -> Iterator[Row]:
    with collect_warnings():
        found = [*_li_example(), *_v_grooves(), *_limits(), *_sprayed_alumina()]
    yield from sorted(found, key=lambda row: row.source.text if isinstance(row, Check) else "~")


def _li_example() -> Iterator[Row]:
    valleys = li.find_valleys(_X, _Z)
    (left, right), opening = valleys.sides, valleys.angles.sum(axis=0)
    widths = valleys.widths.sum(axis=0)
    backward = li.view_factor(right, left, opening, 1e-6)
    as_printed = 0.5 * (left + right - 2 * left * backward) / widths
    absorbed = li.absorbed_widths(valleys, 0.25) / widths
    forward = li.view_factor(left, right, opening, 1e-6)
    factors, emittance = _li_example_by_quadrature()
    for name, expected, results, tolerance, source in (
        ("α", (0.3316, 0.5386, 0.4375), absorbed, 1e-4, _LI),
        ("view factor, right to left", (0.110408, 0.457619, 0.254011), backward, 5e-6, _LI),
        ("ε from that factor and ε 0.5", (0.6897, 0.4422, 0.5324), as_printed, 1e-4, _LI),
        ("view factor, left to right", factors, forward, 5e-6, _SEPARATE),
    ):
        for number, (reference, result) in enumerate(zip(expected, results, strict=True), 1):
            yield Check(f"valley {number}, {name}", reference, result, tolerance, "", source)
    model = rough_surface((_X, _Z), (0.25, 0.8), method="li", level=False)
    traced = rough_surface((_X, _Z), (0.25, 0.8), level=False)
    yield Check("Li's example, α by li", 0.4093, model.absorptance, 1e-4, "", _LI)
    yield Check("Li's example, α by exact", 0.4093, traced.absorptance, 1e-4, "", _LI)
    yield Check("Li's example, ε by li", emittance, model.emittance, 5e-4, "", _SEPARATE)
    yield Disagreement("Li's example, ε by li", 0.6124, model.emittance, "", _WRONG, decimals=4)


def _li_example_by_quadrature() -> tuple[list[float], float]:
    """The valleys' view factors from left to right, and ε by Li's equations 6.45 and 6.63."""
    points = _X + 1j * _Z
    factors, emitting = [], np.abs(np.diff(points)).sum()
    for lowest in (1, 3, 5):
        left, right = points[[lowest - 1, lowest + 1]] - points[lowest]
        factors.append(grooves.view_factor(abs(left), abs(right), np.angle(left / right), 1e-6))
        emitting -= 2 * abs(left) * factors[-1]
    return factors, 0.8 * emitting / np.ptp(_X)


def _sprayed_alumina() -> Iterator[Row]:
    x = np.arange(96_001) * 0.5e-6
    model = rough_surface(
        (x, 0 * x),
        (0.2465, 0.795),
        method="li",
        particles=[(size * 1e-6, count, _LINE) for size, count in _PARTICLES],
        valleys=[(w * 1e-6, np.radians(angle), count, _LINE) for w, angle, count in _VALLEYS],
    )
    yield Disagreement("sprayed alumina, α", 0.3095, model.absorptance, "", _UNLIKE, decimals=3)
    yield Disagreement("sprayed alumina, ε", 0.8055, model.emittance, "", _UNLIKE, decimals=3)


def _v_grooves() -> Iterator[Row]:
    x = np.array([0, 1e-4, 2e-4])
    for angle in (30, 60, 90):
        expected = {flat: grooves.emittance(np.radians(angle), flat) for flat in (0.3, 0.5, 0.8)}
        z = np.abs(x - 1e-4) / np.tan(np.radians(angle / 2))
        for kind, scan in ("profile", Scan(x, z)), ("areal", Scan(x, np.array([z, z]), x[:2])):
            name, geometry = f"{angle}° groove, {kind}", exact.geometry_of(scan)
            sky = exact.skylight(geometry, 0.3, seed=0)
            for flat, reference in expected.items():
                yield Check(
                    f"{name}, ε from {flat}", reference, sky.absorbed(flat), 15e-4, "", _SEPARATE
                )
            # A normal beam strikes the sides 180° / angle times.
            result = exact.sunlight(geometry, 0, 0.25, seed=0).absorbed(0.25)
            yield Check(
                f"{name}, α from 0.25", 1 - 0.75 ** (180 // angle), result, 1e-4, "", _CLOSED
            )


def _limits() -> Iterator[Row]:
    x = np.arange(40) * 2e-5
    z = np.random.default_rng(1).normal(0, 1e-5, (40, 40))
    for kind, rough, plane in (
        ("profile", Scan(x, z[0]), Scan(x, 0 * x)),
        ("areal", Scan(x, z, x), Scan(x, 0 * z, x)),
    ):
        for shape, scan, flat in ("flat", plane, 0.3), ("black and rough", rough, 1.0):
            geometry = exact.geometry_of(scan)
            sun, sky = (
                exact.sunlight(geometry, np.pi / 3, flat, 0),
                exact.skylight(geometry, flat, 0),
            )
            yield Check(f"{shape}, {kind}, α at 60°", flat, sun.absorbed(flat), 1e-9, "", _CLOSED)
            yield Check(f"{shape}, {kind}, ε", flat, sky.absorbed(flat), 1e-9, "", _CLOSED)
        sky = exact.skylight(exact.geometry_of(rough), 1e-3, 0)
        name = f"strikes of a diffuse ray, {kind}"
        yield Check(name, _area_ratio(rough), sky.shares.sum(), Percent(0.5), "", _CLOSED)
    model = rough_surface((x, 0.01 * x), (0.3, 0.8), method="li")
    yield Check("flat, α by li", 0.3, model.absorptance, 1e-9, "", _CLOSED)
    yield Check("flat, ε by li", 0.8, model.emittance, 1e-9, "", _CLOSED)


def _area_ratio(scan: Scan) -> float:
    along = np.diff(scan.z) / np.diff(scan.x)
    if scan.y is None:
        return np.hypot(1, along).mean()
    across = np.diff(scan.z, axis=0) / np.diff(scan.y)[:, None]
    slopes = [np.hypot(along[:-1], across[:, :-1]), np.hypot(along[1:], across[:, 1:])]
    return np.hypot(1, slopes).mean()
