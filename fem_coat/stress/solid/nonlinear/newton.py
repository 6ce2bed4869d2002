"""Finding the stable equilibrium near a state.

This is Newton's method with the stress at the integration points as an unknown of its own. A step
that turns a thin plate also stretches it, to second order, and the great stress of that stretch
would spoil the next tangent. So the tangent takes the stress that the step predicts, while the
residual, and hence the answer, takes the true stress.

A tangent's factor is dear, so it goes on serving as the preconditioner of conjugate gradients for
as long as they converge quickly.

A state is accepted only if it is stable: its tangent has a Cholesky factor, or conjugate gradients
solve it for a random force. From any other, the search goes on along the buckling mode.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.linalg import SingularError, conjugate_gradients
from fem_coat.stress.solid.equilibrium import ConstrainedSystem, LinearSolver, Solve
from fem_coat.stress.solid.nonlinear.forms import (
    UNIT_TENSORS,
    green_strain,
    product_strain,
    small_rotation,
)
from fem_coat.stress.solid.nonlinear.lanczos import UNSEEN, critical_shapes, random_force
from fem_coat.stress.solid.nonlinear.points import IntegrationPoints

# Steps are measured against the displacement, and against the stress.
_ROUGH = 0.15  # a step this small ends the search at a load on the way
_CLOSE = 0.01  # after steps this small, a factor still proves that the body is stable
# The last factor is tried as a preconditioner if the body has since turned by less than
_NEAR = 0.03  # this share of its rotation,
_GENTLE = 0.5  # or this many times a panel's thickness over its width
_TOLERANCE = 3e-4  # of a last step, which leaves a small share of itself
_SHRINKING = 0.3  # of the step before: slower progress calls for a new factor
_INEXACT = 0.01  # the error of a step by conjugate gradients
_DRIFT = 2e-3  # steps this small that never shrink are along a valley of equal energy
_LEAST_GRADIENT, _LEAST_STRAIN = 1e-6, 1e-9
_LONGEST = 0.5
_MOST_STEPS = 30
_MOST_ITERATIONS = 12  # of conjugate gradients: about the cost of a factor
# Tangents take this share of the stress, so that a disc that may roll up any way counts as stable.
_NEUTRAL = 0.998
_SUBCRITICAL = 0.9  # of the stress that buckles
_SYMMETRIC = 1e-7  # of the stress: a smaller push along a mode is round-off


class _Tangent:
    """The stiffness of a deformed and stressed body.

    It assembles and factorises the two forms that `nonlinear.forms` describes.
    """

    def __init__(self, points: IntegrationPoints, system: ConstrainedSystem) -> None:
        self._points, self._system = points, system
        # With C = L Lᵀ, the elastic form is the square of Lᵀ ε.
        self._roots = np.linalg.cholesky(points.moduli).swapaxes(1, 2)[:, None]

    def solver(self, grad_u: Floats, stress: Floats) -> Solve:
        """Raises `SingularError` if the body is unstable with this gradient and this stress."""
        points = self._points
        stretch, geometric = grad_u + np.eye(3), points.weighted(stress)
        weights = np.sqrt(points.volumes)[..., None, None]

        def blocks(cells: slice | Indices) -> Floats:
            grads = points.gradients[cells]
            count, each, _, width = grads.shape
            turned = UNIT_TENSORS.reshape(18, 3) @ stretch[cells]
            turned = turned.reshape(count, each, 6, 3, 3).swapaxes(3, 4).reshape(count, each, 18, 3)
            strains = points.smoothed((turned @ grads).reshape(count, each, 6, 3 * width))
            strains = (weights[cells] * self._roots[cells] @ strains).reshape(count, 6 * each, -1)
            matrix = (strains.swapaxes(1, 2) @ strains).reshape(count, 3, width, 3, width)
            rows = grads.reshape(count, -1, width)
            stressed = rows.swapaxes(1, 2) @ (geometric[cells] @ grads).reshape(rows.shape)
            for axis in range(3):
                matrix[:, axis, :, axis] += stressed
            return matrix.transpose(0, 2, 4, 1, 3)

        return self._system.definite_solver(blocks)

    def product(self, grad_u: Floats, stress: Floats) -> Callable[[Floats], Floats]:
        """From a small motion to the force that it takes, with no matrix."""
        points = self._points
        stretch, geometric = grad_u + np.eye(3), points.weighted(stress)

        def force(values: Floats) -> Floats:
            moved = points.grad(values)
            elastic = points.weighted(points.stress(product_strain(moved, stretch)))
            return points.divergence(elastic @ stretch + geometric @ moved)

        return force


class BodyState(NamedTuple):
    values: Floats  # of the unknowns, (vectors, 3)
    grad_u: Floats  # (cells, points, 3, 3)
    stress: Floats  # (cells, points, 6): as the last step predicted it


class NoEquilibrium(Exception):
    """The search did not settle."""


class _Stale(Exception):
    """The last factor is too unlike the tangent, or else the tangent is not positive definite."""


class Newton:
    """Solves a body under one load after another. `linear` solves with its linear stiffness.

    A body that is `nearly_linear` is far from any instability, so that stiffness may precondition
    throughout, and its stability needs no check.
    """

    def __init__(
        self,
        points: IntegrationPoints,
        system: ConstrainedSystem,
        linear: LinearSolver,
        *,
        nearly_linear: bool,
    ) -> None:
        self._points, self._tangent, self._linear = points, _Tangent(points, system), linear
        self._nearly_linear = nearly_linear
        self.solve: Solve = linear  # with the last tangent, or else the linear stiffness
        self._factored: BodyState | None = None  # the state of that tangent, if it was stable
        mesh = points.body.mesh
        # A turn of more than thickness over width lets bending stretch a panel.
        self._gentle = (
            _GENTLE * np.ptp(mesh.points[:, 2]) / np.ptp(mesh.points) if mesh.outline else 0.0
        )
        self._compliance = np.linalg.inv(points.moduli)
        shape = points.volumes.shape
        self._least_stress = self._size(points.stress(np.full((*shape, 6), _LEAST_STRAIN)))
        self.rest = BodyState(
            np.zeros(system.imposed.shape), np.zeros((*shape, 3, 3)), np.zeros((*shape, 6))
        )

    def settle(self, state: BodyState, locked: Floats, shift: Floats, *, final: bool) -> BodyState:
        """The equilibrium under a new load, from the one under the last.

        `locked` (cells, points, 6) is the stress that the load causes if nothing moves, and `shift`
        is the change in the values that the supports impose.
        """
        locked = self._points.smoothed(locked)
        if state is self.rest:
            self.solve, self._factored = self._linear, state
            after = self._step(state, self._linear, locked, shift)[0]
        elif stepped := self._with_last_factor(state, locked, shift):
            after = stepped[0]
        else:
            self._renew(state)
            after = self._step(state, self.solve, locked, shift)[0]
        return self._search(after, locked, final)

    def settle_near(self, guess: BodyState, locked: Floats) -> BodyState:
        """The equilibrium near a guess."""
        return self._search(guess, self._points.smoothed(locked), final=True)

    def _search(self, state: BodyState, locked: Floats, final: bool) -> BodyState:
        drifts, change, unproved, reusing = 0, np.inf, np.inf, final
        for count in range(_MOST_STEPS):
            stepped = self._with_last_factor(state, locked) if reusing else None
            if stepped and stepped[1] > max(_SHRINKING * change, _TOLERANCE):
                stepped = None
            if stepped is None and not self._renew(state):
                if count:
                    state = self._descend(state, locked)
                else:  # a guess's stress is too rough to show that the body is unstable
                    state = self._step(state, self.solve, locked)[0]
                continue
            state, change = stepped or self._step(state, self.solve, locked)
            drifts = drifts + (not stepped) if change < _DRIFT else 0
            settled = change < _TOLERANCE or drifts > 2 or (not final and change < _ROUGH)
            unproved = unproved + change if stepped else change
            if settled and (not stepped or unproved < _CLOSE or self._is_stable(state)):
                return state
            reusing = final and not settled
        raise NoEquilibrium

    def _with_last_factor(
        self, state: BodyState, locked: Floats, shift: Floats | None = None
    ) -> tuple[BodyState, float] | None:
        """A step by conjugate gradients, or None if it needs a new factor."""
        if not (self._nearly_linear or self._is_near_factor(state)):
            return None
        product = self._tangent.product(state.grad_u, _NEUTRAL * state.stress)
        most = _MOST_ITERATIONS * (2 if self._nearly_linear else 1)

        def solve(force: Floats) -> Floats:
            if (found := conjugate_gradients(product, self.solve, force, _INEXACT, most)) is None:
                raise _Stale
            return found

        try:
            return self._step(state, solve, locked, shift)
        except _Stale:
            self._nearly_linear = False
            return None

    def _is_near_factor(self, state: BodyState) -> bool:
        if self._factored is None:
            return False
        now, then = (small_rotation(each.grad_u) for each in (state, self._factored))
        turn, whole = (np.sqrt((each**2).sum(axis=2).mean()) for each in (now - then, now))
        return bool(turn <= max(_NEAR * whole, self._gentle))

    def _is_stable(self, state: BodyState) -> bool:
        """Conjugate gradients cannot shrink a force's share in a mode of negative stiffness."""
        if self._nearly_linear:
            return True
        product = self._tangent.product(state.grad_u, _NEUTRAL * state.stress)
        force = random_force(self._points)
        return conjugate_gradients(product, self.solve, force, UNSEEN, _MOST_ITERATIONS) is not None

    def _renew(self, state: BodyState) -> bool:
        """Factorise the tangent and say so, or if it is unstable, its elastic part."""
        self.solve = self._linear  # frees the last factor: two are never held at once
        self._linear.release()
        stable = self._stable_solver(state, _NEUTRAL)
        self.solve, self._factored = stable or self._elastic_solver(state), stable and state
        return stable is not None

    def _stable_solver(self, state: BodyState, share: float) -> Solve | None:
        """None if the body is unstable under this share of its stress."""
        try:
            return self._tangent.solver(state.grad_u, share * state.stress)
        except SingularError:
            return None

    def _elastic_solver(self, state: BodyState) -> Solve:
        if solve := self._stable_solver(state, 0.0):
            return solve
        raise NoEquilibrium

    def _step(
        self, state: BodyState, solve: Solve, locked: Floats, shift: Floats | None = None
    ) -> tuple[BodyState, float]:
        """One Newton step, and its size. With a `shift` it is a load's first, and is never cut."""
        points, stretch = self._points, state.grad_u + np.eye(3)
        stress = points.stress(green_strain(state.grad_u)) + locked
        force = points.force(stress, stretch)
        if shift is not None and shift.any():
            moved = points.grad(shift)
            force += points.force(points.stress(product_strain(stretch, moved)), stretch)
            force += points.force(state.stress, moved)
        step = -solve(force) if shift is None else shift - solve(force)
        if not np.isfinite(step).all():
            raise NoEquilibrium
        grad_u = points.grad(step)
        stress += points.stress(product_strain(stretch, grad_u)) - state.stress
        t = min(1.0, self._reach(state, step, grad_u)) if shift is None else 1.0
        after = BodyState(
            state.values + t * step, state.grad_u + t * grad_u, state.stress + t * stress
        )
        floor = 1e-3 * (self._size(locked) + self._size(after.stress - locked)) + self._least_stress
        in_stress = self._size(stress) / (self._size(after.stress) + floor)
        in_shape = np.abs(grad_u).max() / (np.abs(after.grad_u).max() + _LEAST_GRADIENT)
        change = float(max(in_stress, in_shape))
        if shift is None and change > 1:
            # The predicted stress would stay critical, though the body may have unbuckled.
            after = after._replace(stress=points.stress(green_strain(after.grad_u)) + locked)
        return after, change

    def _descend(self, state: BodyState, locked: Floats) -> BodyState:
        """From an unstable state, with the factor of its elastic stiffness.

        The tangent of a smaller stress is positive definite, so its step leads downhill. Where
        that hardly moves the body, it is balanced, and must be pushed along the mode.
        """
        factor, modes = critical_shapes(self._points, self.solve, state.stress, ceiling=10)
        factor = min(factor, _NEUTRAL)
        product = self._tangent.product(state.grad_u, _SUBCRITICAL * factor * state.stress)

        def solve(force: Floats) -> Floats:
            found = conjugate_gradients(product, self.solve, force, _INEXACT, 4 * _MOST_ITERATIONS)
            return self.solve(force) if found is None else found

        stepped, change = self._step(state, solve, locked)
        if change > _ROUGH:
            return stepped
        pushed = self._buckle(state, self.solve, locked, factor, modes[0])
        return BodyState(*(a + b - c for a, b, c in zip(stepped, pushed, state, strict=True)))

    def _buckle(
        self, state: BodyState, elastic: Solve, locked: Floats, factor: float, mode: Floats
    ) -> BodyState:
        """Move by t · mode + t² · relief, to where Koiter's expansion of the energy is least.

        The relief is the motion that undoes as much as it can of the mode's stretching.
        """
        points, stretch = self._points, state.grad_u + np.eye(3)
        grad_u = points.grad(mode)
        stretching = product_strain(grad_u, grad_u) / 2
        relief = -elastic(points.force(points.stress(stretching), stretch))
        stretching += product_strain(stretch, points.grad(relief))
        quartic = points.work(points.stress(stretching), stretching) / 2
        stress = points.stress(green_strain(state.grad_u)) + locked
        push = -float(np.vdot(mode, points.force(stress, stretch)))
        if abs(push) < _SYMMETRIC * self._size(state.stress):
            push = np.copysign(0, mode.flat[np.abs(mode).argmax()])  # the same way every time
        t = np.roots([4 * quartic, 0, 1 - 1 / factor, -abs(push)]).real.max()
        t = np.copysign(min(t, self._reach(state, mode, grad_u)), push)
        values = state.values + t * mode + t**2 * relief
        strain = t * product_strain(stretch, grad_u) + t**2 * stretching
        return BodyState(values, points.grad(values), state.stress + points.stress(strain))

    def _reach(self, state: BodyState, step: Floats, grad_u: Floats) -> float:
        """How much of a step to trust, since a tangent that is nearly singular gives a wild one.

        It may add a share of the deflection so far, or stretch the body as much as its stress does.
        """
        stretching = self._size(self._points.stress(product_strain(grad_u, grad_u) / 2))
        return max(
            _LONGEST * np.abs(state.values).max() / (np.abs(step).max() + 1e-300),
            np.sqrt(self._size(state.stress) / (stretching + 1e-100)),
        )

    def _size(self, stress: Floats) -> float:
        return float(np.sqrt(self._points.work(stress, stress @ self._compliance)))
