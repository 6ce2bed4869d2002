"""Implicit steps of linear 1-D bodies, taken mode by mode.

Only the exchanges' slopes change with temperature, and in 1-D each acts on one node. So the rest
is made diagonal once, and Woodbury's identity adds the change: a step then solves for the faces.
"""

import numpy as np
from scipy.linalg.lapack import dsygvd

from fem_coat.arrays import Floats
from fem_coat.thermal.collocation.lines import Lines
from fem_coat.thermal.collocation.radau import SLOPES
from fem_coat.thermal.collocation.recurrence import periodic_starts, repeating

_RATES, _FROM_START = SLOPES[1:, 1:], SLOPES[1:, 0]


class Modes:
    """The shapes in which capacity and conductance are both diagonal; zero at held nodes.

    The conductance includes the exchanges' `slopes` (bodies, exchanges, 1) at some one state.
    """

    def __init__(self, lines: Lines, slopes: Floats, periods: Floats) -> None:
        self.slopes, free = slopes, lines.free
        # Time constants, unlike rates, leave the slow modes exact beside a thin film's fast ones.
        # The shift keeps them finite in a body that hardly loses heat.
        shift = 100 / periods[:, None, None]
        shifted = lines.conductance + shift * lines.capacity
        shifted += lines.sample.swapaxes(1, 2) @ (slopes * lines.sample)
        pairs = (each[:, free][:, :, free] for each in (lines.capacity, shifted))
        storing, shapes, failed = zip(*map(dsygvd, *pairs), strict=True)
        if any(failed):
            raise np.linalg.LinAlgError("the modes were not found")
        self.storing = np.array(storing)[:, :, None]  # (bodies, modes, 1)
        self.conducting = 1 - shift * self.storing
        self.shapes = np.zeros((lines.count, lines.size, self.storing.shape[1]))
        self.shapes[:, free] = shapes
        self.at_faces = lines.sample @ self.shapes  # (bodies, exchanges, modes)
        products = self.at_faces[:, :, None] * self.at_faces[:, None]
        self.between_faces = products.reshape(lines.count, -1, self.storing.shape[1])

    def euler_steps(self, lengths: Floats, heat: Floats, slopes: Floats) -> Floats:
        """The warming (bodies, nodes, steps) by `heat` in separate backward Euler steps."""
        inverses = 1 / (self.storing / lengths[:, None] + self.conducting)
        heat = self.shapes.swapaxes(1, 2) @ heat
        count, faces, steps = slopes.shape
        coupling = (self.between_faces @ inverses).swapaxes(1, 2)
        extra = (slopes - self.slopes).swapaxes(1, 2)
        unaided = (self.at_faces @ (heat * inverses)).swapaxes(1, 2)[..., None]
        lost = _losing(coupling.reshape(count, steps, faces, faces), extra) @ _packed(unaided)
        heat -= self.at_faces.swapaxes(1, 2) @ _packed(lost[..., 0].swapaxes(1, 2))
        return self.shapes @ (heat * inverses)


class PeriodicSteps:
    """Radau steps of `lengths` (bodies, steps), of which the last ends where the first starts."""

    def __init__(self, modes: Modes, lengths: Floats) -> None:
        self._modes, (count, faces, size), steps = modes, modes.at_faces.shape, lengths.shape[1]
        storing = modes.storing / lengths[:, None]
        self._inverses = inverses = _inverses(storing, modes.conducting)
        # What is left at each stage of a mode's value at the start: (bodies, modes, 3, steps).
        self._kept = -storing[:, :, None] * (_FROM_START @ inverses)
        # The rest has a small matrix for each step, over modes or over each stage of each face.
        coupling = modes.between_faces @ inverses.reshape(count, size, -1)
        coupling = coupling.reshape(count, faces, faces, 3, 3, steps).transpose(0, 5, 1, 3, 2, 4)
        self._coupling = coupling.reshape(count, steps, 3 * faces, 3 * faces)
        self._unaided = np.empty((count, steps, 3 * faces, size + 1))
        self._unaided[..., :-1] = self._by_face(self._kept)
        self._end_responses = self._by_face(-inverses[:, :, 2]).swapaxes(2, 3)

    def _by_face(self, staged: Floats) -> Floats:
        """(bodies, modes, 3, steps) times the shapes, as (bodies, steps, faces × 3, modes)."""
        count, size, _, steps = staged.shape
        weights = self._modes.at_faces.repeat(3, axis=1)[:, None]
        by_step = _packed(staged.transpose(0, 3, 2, 1)).reshape(count, steps, 1, -1)
        spread = by_step * weights.reshape(count, 1, -1, 3 * size)
        return spread.reshape(count, steps, -1, size)

    def solve(self, heat: Floats, slopes: Floats) -> Floats:
        """The periodic warming by `heat`. All are (bodies, nodes or exchanges, 3 × steps)."""
        modes, (count, size, _, steps) = self._modes, self._kept.shape

        def by_step(staged: Floats) -> Floats:
            return staged.reshape(count, -1, steps).swapaxes(1, 2)

        heat = modes.shapes.swapaxes(1, 2) @ heat
        warming = self._warming(heat)
        # The losses and each step's end, as affine maps of its start.
        self._unaided[..., -1] = by_step(modes.at_faces @ warming.reshape(heat.shape))
        lost = _losing(self._coupling, by_step(slopes - modes.slopes)) @ self._unaided
        ends = self._end_responses @ lost
        ends.reshape(count, steps, -1)[..., :: size + 2] += self._kept[:, :, 2].swapaxes(1, 2)
        ends[..., -1] += warming[:, :, 2].swapaxes(1, 2)
        starts = periodic_starts(ends)
        lost = _packed((lost @ starts)[..., 0].swapaxes(1, 2)).reshape(slopes.shape)
        warming = self._warming(heat - modes.at_faces.swapaxes(1, 2) @ lost)
        warming += self._kept * _packed(starts[:, :, :-1].transpose(0, 2, 3, 1))
        return modes.shapes @ warming.reshape(heat.shape)

    def solve_roughly(self, heat: Floats) -> Floats:
        """`solve` with the slopes that are in the modes, which then do not mix: far cheaper."""
        heat = self._modes.shapes.swapaxes(1, 2) @ heat
        warming = self._warming(heat)
        ends = repeating(self._kept[:, :, 2], warming[:, :, 2])
        warming += self._kept * np.roll(ends, 1, axis=2)[:, :, None]
        return self._modes.shapes @ warming.reshape(heat.shape)

    def _warming(self, heat: Floats) -> Floats:
        """Of each mode at each stage, in steps that start from nothing."""
        return np.einsum("bmijs,bmjs->bmis", self._inverses, heat.reshape(self._kept.shape))


def _packed(array: Floats) -> Floats:
    """A product's round-off depends on its operands' layout, which must not vary with `count`."""
    return array.copy(order="C")


def _inverse_terms() -> Floats:
    linear = _RATES.trace() * np.eye(3) - _RATES
    product = _RATES @ linear
    square = product.trace() / 2 * np.eye(3) - product
    return np.array([square, linear, np.eye(3)]).reshape(3, 9).T


_ADJUGATE = _inverse_terms()  # of a × `_RATES` + b × I, by Cayley and Hamilton, from a², ab and b²
_DETERMINANT = np.poly(-_RATES).real[::-1]  # from a³, a²b, ab² and b³


def _inverses(a: Floats, b: Floats) -> Floats:
    """Of a × `_RATES` + b × I, as (bodies, modes, 3, 3, steps)."""
    powers = np.empty((*a.shape[:2], 3, a.shape[2]))
    powers[:, :, 0], powers[:, :, 1], powers[:, :, 2] = a * a, a * b, b * b
    powers /= (a * (_DETERMINANT[:3] @ powers) + b * b * b)[:, :, None]
    return (_ADJUGATE @ powers).reshape(*a.shape[:2], 3, 3, -1)


def _losing(coupling: Floats, slopes: Floats) -> Floats:
    """The matrix from how faces would warm unaided to the heat that extra `slopes` take."""
    feedback = np.eye(slopes.shape[-1]) + slopes[..., None] * coupling
    return _packed(np.linalg.inv(feedback) * slopes[..., None, :])
