"""A free plate whose temperature changes from place to place.

Each place has a strain e₀ and a curvature κ₀ that it would take if it were cut out. The energy is
that of `plate.energy`, with forces that make up for e₀ too. No symmetry is left, so there are many
more polynomials, and their triple products are summed over quadrature points and not kept.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import cho_factor, cho_solve

from fem_coat.arrays import Floats
from fem_coat.stress.laminate.plate.basis import PlateFields, rectangle_fields
from fem_coat.stress.laminate.plate.disc_basis import disc_fields
from fem_coat.stress.laminate.plate.energy import Plate, PlateEquilibrium, degree_for
from fem_coat.stress.section import CrossSection

_LEAST_DEGREE, _MOST_DEGREE = 12, 22
_BIAS = 3e-4  # a disc may roll up any way at all, and is made to roll along x
_SLIGHT = 1e-8  # of the greatest energy: a load with less is dropped


class PlateShapes(NamedTuple):
    """States at some places, each array with (states, places) last."""

    displacement: Floats  # (3, ...) of the mid-surface, m
    normals: Floats  # (3, ...)
    departure: Floats  # (6, ...): what is added to linear theory's deformation


class UnevenPlate(Plate):
    """A rectangle or a disc, under a history of `loads` (times, loads) that are scaled like κ₀.

    Each time is a sum of modes by its `amplitudes`. `free_at` gives each mode's e₀ and κ₀, as
    (6, places, modes), at places (2, places) in metres from the centre.
    """

    def __init__(
        self, section: CrossSection, free_at: Callable[[Floats], Floats], amplitudes: Floats
    ) -> None:
        self.half, self.thickness = np.array(section.size) / 2, section.thickness
        self._is_round = section.grid.is_round
        places = self.half[:, None] * _rule((_LEAST_DEGREE,) * 2, self._is_round)[0]
        greatest = np.abs(free_at(places)[3:] @ amplitudes.T).max()
        wanted = [degree_for(greatest, x, min(section.size), self.thickness) for x in self.half]
        self._degrees = tuple(np.clip(wanted, _LEAST_DEGREE, _MOST_DEGREE).tolist())
        at, self._shares = _rule(self._degrees, self._is_round)
        self._own = own = self._fields(at)
        self._count, self._along_x = len(own.heights), own.curvatures[0] @ self._shares

        stiffness = section.stiffness / section.stiffness[0, 0]
        self._compliance = np.linalg.inv(stiffness[:3, :3])
        self._offset = self._compliance @ stiffness[:3, 3:]
        bending = stiffness[3:, 3:] - stiffness[3:, :3] @ self._offset
        moments = np.tensordot(bending, own.curvatures, 1)
        # A tilt costs nothing and does no work, so any spring will keep the plate level.
        tilts = own.slopes @ self._shares * self.thickness / self.half[:, None]
        self._bending = self._mean(moments, own.curvatures) + bending[0, 0] * tilts.T @ tilts
        stretching = self._mean(own.forces, np.tensordot(self._compliance, own.forces, 1))
        # The forces' coefficients are scaled so that their energy is half the sum of their squares.
        self._scaling = np.linalg.inv(np.linalg.cholesky(stretching))
        self._forces = forces = self._scaling @ own.forces
        self._coupling = self._mean(forces, np.tensordot(self._offset, own.curvatures, 1))

        strain, curvature = np.split(free_at(self.half[:, None] * at).swapaxes(1, 2), 2)
        if self._is_round:
            curvature[0] *= 1 + _BIAS
        loading = self._mean(moments, curvature)
        misfit = -self._mean(forces, strain + np.tensordot(self._offset, curvature, 1))
        tangent = self._bending + self._coupling.T @ self._coupling
        shapes = cho_solve(cho_factor(tangent), loading - self._coupling.T @ misfit)
        pulls = self._coupling @ shapes + misfit
        # Loads are combined so that their length is the uniform curvature of the same energy.
        sizes, axes = np.linalg.eigh(shapes.T @ self._bending @ shapes + pulls.T @ pulls)
        kept = sizes >= _SLIGHT * sizes[-1]
        sizes, axes = np.sqrt(sizes[kept] / bending[0, 0]) + 1e-300, axes[:, kept]
        self.loads = amplitudes @ axes * sizes
        self._loading, self._misfit = loading @ axes / sizes, misfit @ axes / sizes
        rates = np.vstack([shapes, pulls]) @ axes / sizes
        self.flat = PlateEquilibrium(np.zeros(len(rates)), rates)

    def heights(self, states: Floats) -> Floats:
        heights = states[:, : self._count] @ self._own.heights
        return heights - heights @ self._shares[:, None]

    def shapes_at(self, places: Floats) -> Callable[[Floats, Floats], PlateShapes]:
        """From states and their loads to their shapes at places (2, places) m from the centre.

        Von Kármán's curvatures and forces hold however far a thin plate rolls, but its slopes are
        then angles. The surface is the one whose tangents best fit those that turn by them.
        """
        fields, own = self._fields(places / self.half[:, None]), self._own
        fitting = cho_factor(self._mean(own.slopes, own.slopes))

        def shapes(states: Floats, loads: Floats) -> PlateShapes:
            x, y = slopes = states[:, : self._count] @ own.slopes
            angle = np.hypot(x, y) / np.pi
            drawn_in = -(np.sinc(angle / 2) ** 2) / 2
            turned = np.array([drawn_in * x, drawn_in * y, np.sinc(angle)])[:, None] * slopes
            fitted = np.array([cho_solve(fitting, self._mean(own.slopes, x)).T for x in turned])
            tangents = fitted @ fields.slopes[:, None] + np.eye(2, 3)[..., None, None]
            normals = np.cross(tangents[0], tangents[1], axis=0)
            added = states - loads @ self.flat.rates.T
            bent = added[:, : self._count] @ fields.curvatures
            pulled = added[:, self._count :] @ self._scaling @ fields.forces
            strain = np.tensordot(self._compliance, pulled, 1) - np.tensordot(self._offset, bent, 1)
            return PlateShapes(
                fitted @ fields.heights,
                normals / np.linalg.norm(normals, axis=0),
                np.concatenate([strain, bent]),
            )

        return shapes

    def _fields(self, at: Floats) -> PlateFields:
        """At places on the unit square or disc, with derivatives in metres."""
        if self._is_round:
            unit = disc_fields(at[0] + 1j * at[1], self._degrees[0], twisted=True, even=False)
        else:
            unit = rectangle_fields(self._degrees, at)
        x, y = self.half
        per_area = 1 / np.array([x * x, y * y, x * y])[:, None, None]
        return PlateFields(
            unit.heights,
            unit.slopes / self.half[:, None, None],
            self.thickness * per_area * unit.curvatures,
            per_area[[1, 0, 2]] * unit.forces,
        )

    def _mean(self, left: Floats, right: Floats) -> Floats:
        """Over the area, of the dot products of two sets of fields (components, count, points)."""
        return ((left * self._shares) @ right.swapaxes(1, 2)).sum(axis=0)

    def _compatible(self, shape: Floats) -> tuple[Floats, Floats]:
        turned = self._mean(_pulling(self._forces, shape @ self._own.slopes), self._own.slopes)
        return (turned / 2 + self._coupling) @ shape, turned + self._coupling

    def _geometric(self, forces: Floats) -> Floats:
        return self._mean(_pulling(forces @ self._forces, self._own.slopes), self._own.slopes)


def _pulling(forces: Floats, slopes: Floats) -> Floats:
    """N ∇W: the part of the forces that acts across the flat plate."""
    (xx, yy, xy), (x, y) = forces, slopes
    return np.array([xx * x + xy * y, xy * x + yy * y])


def _rule(degrees: tuple[int, ...], is_round: bool) -> tuple[Floats, Floats]:
    """Places (2, points) on the unit square or disc, and their shares of its area.

    It is exact for the product of two polynomials. Those of three are led by their low degrees.
    """
    if is_round:
        squares, shares = legendre.leggauss(degrees[0] // 2 + 3)
        turns = np.linspace(0, 2 * np.pi, 2 * degrees[0] + 8, endpoint=False)
        at = np.outer(np.sqrt((squares + 1) / 2), np.exp(1j * turns)).ravel()
        return np.array([at.real, at.imag]), shares.repeat(len(turns)) / (2 * len(turns))
    (x, along_x), (y, along_y) = (legendre.leggauss(degree + 4) for degree in degrees)
    return np.array([x.repeat(len(y)), np.tile(y, len(x))]), np.outer(along_x, along_y).ravel() / 4
