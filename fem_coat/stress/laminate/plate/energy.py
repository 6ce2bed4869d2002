"""The energy of a free von Kármán plate, and its stable equilibria.

Temperature and residual stress enter only through the curvature κ₀ that linear theory gives. The
plate cannot take that curvature without stretching, so it settles where

    ½ ∫ (κ − κ₀) · D (κ − κ₀) + ½ ∫ N · A⁻¹ N

is least. D is the bending stiffness when free to stretch, and the forces N are those that make the
mid-surface's strain compatible with the deflection. Curvatures are multiplied by the thickness, as
in `CrossSection`. A *state* is the coefficients of the deflection, followed by those of the forces.

The plate is that of von Kármán (1910), "Festigkeitsprobleme im Maschinenbau", Encyklopädie der
Mathematischen Wissenschaften IV.
"""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh, lapack

from fem_coat.arrays import Floats
from fem_coat.stress.laminate.plate.basis import ritz_basis
from fem_coat.stress.laminate.plate.disc_basis import disc_basis

_TOLERANCE = 1e-3  # of a last Newton step, which leaves about its square
_MOST_STEPS, _MOST_DESCENTS = 8, 300
_NUDGE, _LONGEST = 0.01, 0.1  # of the deflection: steps away from an unstable state
_LEAST_DEGREE, _MOST_DEGREE, _MOST_TWISTED_DEGREE = 8, 26, 18
_NO_TWIST = 1e-9


class PlateEquilibrium(NamedTuple):
    state: Floats
    rates: Floats  # (state, loads): its change for each change of load, such as κ₀


class Plate(ABC):
    """The search for a stable state, whatever the polynomials and the loads."""

    half: Floats  # of its size, m
    thickness: float
    flat: PlateEquilibrium
    _count: int  # of the deflection's coefficients
    _bending: Floats  # the stiffness between them
    _loading: Floats  # the push on them, for each unit of each load
    _misfit: Floats  # likewise the forces, if the plate is kept flat
    _along_x: Floats  # each one's curvature xx at the centre

    def size_of(self, state: Floats) -> float:
        """The root of twice the energy that a state, or a change of state, would store."""
        shape, forces = state[: self._count], state[self._count :]
        return math.sqrt(shape @ self._bending @ shape + forces @ forces)

    def settle(self, guess: Floats, load: Floats, *, descend: bool) -> PlateEquilibrium | None:
        """The stable equilibrium near `guess` by Newton's method, or None if none is found.

        An unstable state ends the search, unless it may `descend` from there. The tangent takes
        the forces that the last step predicted, since a step's own stretching would spoil it.
        """
        shape, predicted = guess[: self._count], guess[self._count :]
        for _ in range(_MOST_DESCENTS if descend else _MOST_STEPS):
            forces, jacobian = self._compatible(shape)
            forces += self._misfit @ load
            push = self._loading @ load - self._bending @ shape - forces @ jacobian
            tangent = self._bending + jacobian.T @ jacobian
            tangent += self._geometric(predicted)
            factor, step, unstable = lapack.dposv(tangent, push)
            if unstable and not descend:
                return None
            size = math.sqrt(shape @ self._bending @ shape)
            if unstable:
                step = self._downhill(tangent, push, shape, size)
            length = math.sqrt(step @ self._bending @ step)
            if descend and length > _LONGEST * size:
                step = step * (_LONGEST * size / length)
            shape, predicted = shape + step, forces + jacobian @ step
            if length <= _TOLERANCE * size and not unstable:
                rates = lapack.dpotrs(factor, self._loading - jacobian.T @ self._misfit)[0]
                state = np.concatenate([shape, predicted])
                return PlateEquilibrium(state, np.vstack([rates, jacobian @ rates + self._misfit]))
        return None

    def _downhill(self, tangent: Floats, push: Floats, shape: Floats, size: float) -> Floats:
        """Newton's step with each negative stiffness reversed, and a nudge along the worst."""
        stiffness, modes = eigh(tangent, self._bending)
        step = push @ modes / np.maximum(np.abs(stiffness), 1e-9)
        if abs(step[0]) < 1e-7 * size:  # a square may roll either way, and is made to roll along x
            step[0] = math.copysign(0, (self._along_x @ modes[:, 0]) * (self._along_x @ shape))
        step[0] = math.copysign(max(abs(step[0]), _NUDGE * size), step[0])
        return modes @ step

    @abstractmethod
    def heights(self, states: Floats) -> Floats:
        """The deflection in m above its mean, as (states, places)."""

    @abstractmethod
    def _compatible(self, shape: Floats) -> tuple[Floats, Floats]:
        """The forces that go with a deflection, and their derivative."""

    @abstractmethod
    def _geometric(self, forces: Floats) -> Floats:
        """The stiffness that forces add to the deflection."""


class FreePlate(Plate):
    """A rectangle or a disc, with polynomials enough for the curvatures κ₀ (times, 3).

    `stiffness` is that of `CrossSection`, and lengths are in metres.
    """

    def __init__(
        self,
        stiffness: Floats,
        size: tuple[float, float],
        thickness: float,
        curvatures: Floats,
        is_round: bool = False,
    ) -> None:
        self.half, self.thickness = np.array(size) / 2, thickness
        stiffness = stiffness / stiffness[0, 0]
        greatest = np.abs(curvatures).max(axis=0)
        twisted = bool(
            np.abs(stiffness[2::3][:, [0, 1, 3, 4]]).max() > _NO_TWIST
            or greatest[2] > _NO_TWIST * greatest.max()
        )
        wanted = [degree_for(greatest.max(), half, min(size), thickness) for half in self.half]
        most = _MOST_TWISTED_DEGREE if twisted else _MOST_DEGREE
        self.resolved = max(wanted) <= most
        degrees = (min(wanted[0], most), min(wanted[1], most))
        basis = disc_basis(degrees[0], twisted) if is_round else ritz_basis(degrees, twisted)
        self.basis = basis

        self._unit = thickness**2 / self.half.prod()  # of strain, for a deflection of one thickness
        ratio = size[1] / size[0]
        self._to_curvature = np.array([ratio, 1 / ratio, 1])
        self._to_force = self._to_curvature[[1, 0, 2]]
        self._compliance = np.linalg.inv(stiffness[:3, :3])
        self._offset = self._compliance @ stiffness[:3, 3:]
        bending = stiffness[3:, 3:] - stiffness[3:, :3] @ self._offset

        def summed(integrals: Floats, moduli: Floats, left: Floats, right: Floats) -> Floats:
            return np.einsum("pq,pqij->ij", left[:, None] * moduli * right, integrals)

        self._bending = summed(basis.bending, bending, self._to_curvature, self._to_curvature)
        stretching = summed(basis.stretching, self._compliance, self._to_force, self._to_force)
        # The forces' coefficients are scaled so that their energy is half the sum of their squares.
        self._scaling = np.linalg.inv(np.linalg.cholesky(stretching))
        coupling = summed(basis.coupling, self._offset, self._to_force, self._to_curvature)
        self._coupling = self._scaling @ coupling
        self._turning = self._scaling @ basis.turning.reshape(len(stretching), -1)
        self._linear = basis.uniform / (self._unit * self._to_curvature)
        self._loading = self._bending @ self._linear
        self._count = count = len(self._bending)
        self._misfit, self._along_x = np.zeros((len(stretching), 3)), basis.curvatures[0, :, 0]
        rates = np.vstack([self._linear, self._misfit])
        self.flat = PlateEquilibrium(np.zeros(count + len(stretching)), rates)

    def first_order(self, curvature: Floats) -> tuple[Floats, float]:
        """Linear theory's state with the first terms it omits, and their share of its slope."""
        shape = self._linear @ curvature
        forces, jacobian = self._compatible(shape)
        change = -np.linalg.solve(self._bending, forces @ jacobian)
        slopes = (np.array([change, shape]) @ self.basis.slopes) / self.half[:, None, None]
        left_out, whole = (slopes**2).sum(axis=0) @ self.basis.shares
        return np.concatenate([shape + change, forces]), math.sqrt(left_out / whole)

    def departures(self, states: Floats, curvatures: Floats, places: list[int] | slice) -> Floats:
        """What each state adds to linear theory's deformation, as (6, states, places)."""
        shapes, forces = states[:, : self._count], states[:, self._count :] @ self._scaling
        bent = self._to_curvature[:, None, None] * (shapes @ self.basis.curvatures[..., places])
        bent = self._unit * bent - curvatures.T[:, :, None]
        pulled = self._to_force[:, None, None] * (forces @ self.basis.forces[..., places])
        strain = self._unit * self._compliance @ pulled.reshape(3, -1)
        strain -= self._offset @ bent.reshape(3, -1)
        return np.concatenate([strain.reshape(bent.shape), bent])

    def heights(self, states: Floats) -> Floats:
        return self.thickness * states[:, : self._count] @ self.basis.heights

    def steepest(self, states: Floats) -> float:
        """The greatest slope, in radians."""
        along_x, along_y = states[:, : self._count] @ (self.basis.slopes / self.half[:, None, None])
        return self.thickness * math.sqrt((along_x * along_x + along_y * along_y).max())

    def _geometric(self, forces: Floats) -> Floats:
        return (forces @ self._turning).reshape(self._bending.shape)

    def _compatible(self, shape: Floats) -> tuple[Floats, Floats]:
        turned = (self._turning.reshape(-1, self._count) @ shape).reshape(-1, self._count)
        return (turned / 2 + self._coupling) @ shape, turned + self._coupling


def degree_for(curvature: float, half: float, width: float, thickness: float) -> int:
    """Enough to follow the boundary layer, which is √(thickness × radius) or the width across."""
    layers = half * max(math.sqrt(curvature) / thickness, 2 / width)
    return max(_LEAST_DEGREE, 2 * math.ceil(1.2 + 2 * math.sqrt(layers)))
