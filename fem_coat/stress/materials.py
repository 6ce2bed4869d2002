"""Thermoelastic materials.

Six-vectors are in VTK's order, xx yy zz xy yz xz, and shear strains are engineering strains.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.components import PLY_MODES
from fem_coat.errors import InputError
from fem_coat.stress.curves import Curves

VOIGT = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2]])  # where tensor entry (i, j) is in a six-vector
ROWS, COLUMNS = np.array([[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]])  # and the other way round
IN_PLANE = np.array([0, 1, 3])
_ACROSS_GAPS = 1e-6  # the share of their stiffness that tiles keep, so that the body stays solvable


@lru_cache(maxsize=64)  # a study asks again for every design
def stress_turning(angle: float) -> Floats:
    """The matrix (6, 6) from stress in axes that are turned by `angle` (rad) to the panel's."""
    c, s = np.round([np.cos(angle), np.sin(angle)], 15)  # a right angle couples nothing
    turning = stress_rotation(np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]))
    turning.flags.writeable = False
    return turning


@dataclass(frozen=True, eq=False)
class PlyStrengths:
    """Strengths in Pa by the modes of `PLY_MODES`, in axes turned by `angle` (rad).

    A ply's x axis is turned about z from the panel's, anticlockwise seen from the front. Each
    stress in those axes meets its own strength, which is the maximum-stress criterion.
    See Jones (1999), *Mechanics of Composite Materials*, 2nd ed.
    """

    limits: Mapping[str, float]
    angle: float = 0.0

    def loads(self, stress: Floats) -> tuple[Floats, ...]:
        """What each of `limits` is compared with, given the panel's stress (6, ...).

        A stress of three components is plane: xx, yy and xy.
        """
        to_own = stress_turning(-self.angle)
        own = np.tensordot(to_own if len(stress) == 6 else to_own[:, [0, 1, 3]], stress, 1)
        modes = (PLY_MODES[mode] for mode in self.limits)
        return tuple(sign * own[index] if sign else np.abs(own[index]) for index, sign in modes)


def orthotropic_stiffness(
    moduli: Sequence[float], poisson: Sequence[float], shear: Sequence[float]
) -> Floats:
    """From E along x, y, z, and ν and G for xy, yz, xz. νij is the contraction j for a pull i."""
    compliance = np.diag(1 / np.array([*moduli, *shear]))
    for (i, j), ratio in zip([(0, 1), (1, 2), (0, 2)], poisson, strict=True):
        compliance[i, j] = compliance[j, i] = -ratio / moduli[i]
    scale = np.sqrt(np.diag(compliance))
    if np.linalg.eigvalsh(compliance / np.outer(scale, scale))[0] < 1e-9:
        raise InputError(
            "no solid has these elastic constants: their stiffness is not positive definite",
            fix="give poisson_ratio as [xy, yz, xz], where xy is the contraction along y for a "
            "pull along x; it must be smaller than √(Ex / Ey), and likewise the others",
        )
    return np.linalg.inv(compliance)


@dataclass(frozen=True, eq=False)
class Solid:
    """One region's material, in the mesh's axes."""

    stiffness: Floats  # (6, 6), Pa
    expansion: Floats  # (3,), 1/K
    stress_free_temperature: float  # K
    tensile_strength: float | None = None  # Pa; limits the greatest principal stress
    yield_strength: float | None = None  # Pa; limits the von Mises stress
    residual_stress: float = 0.0  # Pa in the layer's plane, at no strain and no heating
    compressive_strength: float | None = None  # Pa, positive; limits the least principal stress
    deposited_at: float | None = None  # K: the stack's temperature when this layer was put on it
    tangent_modulus: float = 0.0  # Pa: the slope beyond yield
    curves: Curves | None = None  # of which the constants above are one sample
    shear_expansion: float = 0.0  # 1/K: the free strain xy of a ply that is turned
    ply_strengths: PlyStrengths | None = None
    uncut: "Solid | None" = None  # if it is separate tiles, the sheet from which they are cut
    pull: float = 0.0  # the strain along x that grips add to the whole stack; only in 1-D
    # If it is turned in a mesh file: its axes (points, 3, 3) there, in which all else is given.
    axes_at: Callable[[Floats], Floats] | None = None

    @classmethod
    def isotropic(
        cls,
        youngs_modulus: float,
        poisson_ratio: float,
        expansion: float | Floats,
        stress_free_temperature: float,
        *,
        tensile_strength: float | None = None,
        yield_strength: float | None = None,
    ) -> "Solid":
        """A solid of isotropic elasticity; `expansion` is one value, or one for each axis."""
        shear = youngs_modulus / (2 * (1 + poisson_ratio))
        stiffness = np.diag(shear * np.array([2.0, 2, 2, 1, 1, 1]))
        stiffness[:3, :3] += 2 * shear * poisson_ratio / (1 - 2 * poisson_ratio)
        return cls(
            stiffness,
            np.full(3, expansion, dtype=float),
            stress_free_temperature,
            tensile_strength,
            yield_strength,
        )

    @cached_property
    def thermal_strain(self) -> Floats:
        """The free strain for each kelvin, as a six-vector."""
        return np.array([*self.expansion, self.shear_expansion, 0, 0])

    @cached_property
    def youngs_modulus(self) -> float:
        """Along x, in Pa."""
        return float(1 / np.linalg.inv(self.stiffness)[0, 0])

    @cached_property
    def poisson_ratio(self) -> float:
        """The contraction along y for a pull along x."""
        return float(-np.linalg.inv(self.stiffness)[0, 1] * self.youngs_modulus)

    @cached_property
    def is_isotropic(self) -> bool:
        """Whether its elasticity is the same in every direction."""
        skew = stress_rotation(np.array([[2, 3, 6], [3, -6, 2], [6, 2, -3]]) / 7)
        change = skew @ self.stiffness @ skew.T - self.stiffness
        return bool(np.abs(change).max() < 1e-9 * self.stiffness.max())

    def heating(self, temperature: Floats) -> Floats:
        """The kelvins that, times `expansion`, give the free strain at these temperatures."""
        strain = self.curves.thermal_strain if self.curves else None
        stress_free = self.stress_free_temperature
        if strain is None:
            return temperature - stress_free
        return (strain(temperature) - strain(np.array(stress_free))) / self.expansion[0]

    def stiffening(self, temperature: Floats) -> Floats:
        """The stiffness at these temperatures over `stiffness`."""
        if self.curves and self.curves.modulus:
            return self.curves.modulus(temperature) / self.youngs_modulus
        return np.ones_like(temperature)

    def strength(self, name: str, temperature: Floats) -> Floats:
        """The strength of this name at these temperatures, in Pa; infinite if there is none."""
        if self.curves and name in self.curves.strengths:
            return self.curves.strengths[name](temperature)
        return np.full_like(temperature, getattr(self, name) or np.inf)

    @cached_property
    def needs_directions(self) -> bool:
        """Whether one strength stands for a solid that is twice as stiff one way in its plane."""
        if not (self.tensile_strength or self.compressive_strength):
            return False
        turns = (stress_turning(angle)[:, 0] for angle in np.arange(12) * np.pi / 12)
        softness = [pull @ np.linalg.solve(self.stiffness, pull) for pull in turns]
        return bool(max(softness) > 2 * min(softness))

    def turned(self, angle: float) -> "Solid":
        """The same solid, turned about z by `angle` in radians, from x toward y."""
        if not angle:
            return self
        turning, strengths = stress_turning(angle), self.ply_strengths
        strain = stress_turning(-angle).T @ self.thermal_strain
        return replace(
            self,
            stiffness=turning @ self.stiffness @ turning.T,
            expansion=strain[:3],
            shear_expansion=float(strain[3]),
            ply_strengths=strengths and replace(strengths, angle=strengths.angle + angle),
            uncut=self.uncut and self.uncut.turned(angle),
        )

    def tiled(self) -> "Solid":
        """The same solid cut into small tiles, which carry load only through their thickness."""
        moduli = 1 / np.diag(np.linalg.inv(self.stiffness))
        moduli[IN_PLANE] *= _ACROSS_GAPS
        strain = self.curves.thermal_strain if self.curves else None
        return Solid(
            np.diag(moduli),
            self.expansion,
            self.stress_free_temperature,
            deposited_at=self.deposited_at,
            curves=Curves(strain) if strain else None,
            uncut=self,
        )

    @property
    def is_tiled(self) -> bool:
        """Whether it is separate tiles, whose own stress is not known."""
        return self.uncut is not None

    def stiffened(self, factor: float) -> "Solid":
        """The same solid, stiffer by this factor. Its residual stress keeps its strain."""
        stiffness, residual = factor * self.stiffness, factor * self.residual_stress
        return replace(self, stiffness=stiffness, residual_stress=residual)


def stress_rotation(axes: Floats) -> Floats:
    """The matrix (..., 6, 6) that gives a stress in these axes, which are rows."""
    products = axes[..., ROWS, :, None] * axes[..., COLUMNS, None, :]
    return products.reshape(*axes.shape[:-2], 6, 9) @ np.eye(6)[VOIGT.ravel()]


def plane_stress_stiffness(stiffness: Floats) -> Floats:
    """The reduced stiffness Q (..., 3, 3) for xx, yy and xy, from C (..., 6, 6)."""
    return np.linalg.inv(np.linalg.inv(stiffness)[..., IN_PLANE[:, None], IN_PLANE])


def abd_matrix(
    plane_stiffness: Floats, weights: Floats, lever: Floats, thickness: Floats | float = 0.0
) -> Floats:
    """Laminate theory's matrix (..., 6, 6) from strain and curvature to force and moment.

    It sums Q (slices, 3, 3) with `weights` (..., slices). Each slice has its middle at `lever`
    from the datum, and is a quadrature point unless it has a `thickness`.
    See Jones (1999), *Mechanics of Composite Materials*, 2nd ed.
    """
    first, second = weights * lever, weights * (lever**2 + thickness**2 / 12)
    moments = np.stack([weights, first, first, second], axis=-2)
    blocks = (moments @ plane_stiffness.reshape(-1, 9)).reshape(*weights.shape[:-1], 2, 2, 3, 3)
    return blocks.swapaxes(-2, -3).reshape(*weights.shape[:-1], 6, 6)
