"""The collocation equations of alike bodies, each on its own steps."""

import numpy as np

from fem_coat.arrays import Floats, Indices, Mask
from fem_coat.thermal.collocation.modal import Modes, PeriodicResponse
from fem_coat.thermal.collocation.radau import (
    DIFFERENTIATION,
    NODES,
    REAL_EIGENVALUE,
    TO_POWERS,
    WEIGHTS,
)
from fem_coat.thermal.collocation.recurrence import periodic_sequence
from fem_coat.thermal.collocation.slabs import SlabStack
from fem_coat.thermal.collocation.steps import subdivide
from fem_coat.thermal.signals import nudge
from fem_coat.thermal.solution import Energy, Solution, sample_counts
from fem_coat.thermal.steady import limit_newton_step, uniform_balance

_MOST_ITERATIONS = 40
_UNBALANCED = 1e-4  # of the greatest flux, since a steep law loses much heat to a small error
_TRIAL_TEMPERATURES = np.geomspace(1, 1e5, 120)  # K
_GUESS_ITERATIONS = 3  # of Newton's method; the real solve needs no better start


class Equations:
    """States are (bodies, nodes, 4, steps): each step's start, and then its three stages."""

    def __init__(self, slabs: SlabStack, edges: Floats, stages: Floats | None) -> None:
        """Without a guess at the `stages`, one is made."""
        self._slabs, self._edges, self._lengths = slabs, edges, np.diff(edges)
        inset, lengths = nudge(1.0) * edges[:, -1, None, None], self._lengths[:, None]
        times = edges[:, None, :-1] + (NODES[:, None] * lengths).clip(inset, lengths - inset)
        self._supplied, self._flows = slabs.supply(times.reshape(slabs.count, -1))
        self._states = np.empty((slabs.count, slabs.size, *times.shape[1:]))
        self._stages = self._states[:, :, 1:]
        self._stages[:] = self._guess() if stages is None else stages
        if slabs.problems[0].prescribed:
            for problem, at, own in zip(slabs.problems, times[:, 1:], self._stages, strict=True):
                own[:] = problem.hold(at.ravel(), own.reshape(slabs.size, -1)).reshape(own.shape)
        self._update()
        self._modes = Modes(
            slabs, self._coefficients[:, :, 0].mean(axis=2, keepdims=True), edges[:, -1]
        )

    def _guess(self) -> Floats:
        slabs = self._slabs
        if slabs.problems[0].prescribed:
            return np.reshape([uniform_balance(each) for each in slabs.problems], (-1, 1, 1, 1))
        power = self._flows.sum(axis=1).reshape(slabs.count, 4, -1)
        return lumped_guess(slabs, self._lengths, power)[:, None]

    def _update(self) -> None:
        """After the stages change, find the heat that each node has left over."""
        slabs, states = self._slabs, self._states
        states[:, :, 0, 1:], states[:, :, 0, 0] = states[:, :, 3, :-1], states[:, :, 3, -1]
        flat = states.reshape(self._supplied.shape)
        self._faces = faces = slabs.sample @ flat
        self._lost = slabs.lost(faces)
        self._coefficients = slabs.coefficients(faces).reshape(*faces.shape[:2], *states.shape[2:])
        # Differences keep a thin metal film's huge conductance from amplifying round-off.
        rates = DIFFERENTIATION[:, 1:] @ (
            (self._stages - states[:, :, :1]) / self._lengths[:, None, None]
        )
        residual = self._supplied - slabs.sample.swapaxes(1, 2) @ self._lost
        residual -= slabs.conductance @ (flat - flat[:, :1])
        residual -= slabs.capacity @ rates.reshape(flat.shape)
        self._residual = residual.reshape(states.shape)

    def solve(self, allowed: Floats) -> Mask:
        """Newton's method; whether each body converged to within its `allowed` kelvin."""
        response, stages = PeriodicResponse(self._modes, self._lengths), _stages_of(self._states)
        converged = np.zeros(len(stages), dtype=bool)
        for _ in range(_MOST_ITERATIONS):
            change = response.with_coefficients(
                _stages_of(self._residual), _stages_of(self._coefficients)
            )
            change[converged] = 0
            faces, lost, coefficients = (
                self._faces,
                self._lost,
                self._coefficients.reshape(self._lost.shape),
            )
            stages += limit_newton_step(change, stages)
            self._update()
            # What a Newton step leaves is of second order: the step must be small beside T, and
            # each law must have kept to its tangent over it.
            small = change * change <= allowed[:, None, None] / 1.5 * np.abs(stages)
            off_tangent = np.abs(self._lost - lost - coefficients * (self._faces - faces))
            linear = off_tangent <= allowed[:, None, None] * np.abs(coefficients)
            greatest = np.abs(lost).max(axis=(1, 2), keepdims=True, initial=0)
            linear &= off_tangent <= _UNBALANCED * greatest
            converged |= small.all(axis=(1, 2)) & linear.all(axis=(1, 2))
            if converged.all():
                break
        return converged

    def errors(self) -> Floats:
        """Each step's error in kelvin, from how its cubic misses the equation at its start."""
        # A foil that cools within the step damps its error less by the end: take the least slope.
        coefficients = self._coefficients.min(axis=2)
        miss = self._modes.backward_euler(
            REAL_EIGENVALUE * self._lengths, self._residual[:, :, 0], coefficients
        )
        return np.abs(miss).max(axis=1)

    def stages_on(self, body: int, edges: Floats, parents: Indices) -> Floats:
        """A body's temperatures at the stages of finer steps, each within one of its `parents`."""
        times = edges[:-1] + NODES[1:, None] * np.diff(edges)
        along = (times - self._edges[body, parents]) / self._lengths[body, parents]
        powers = (TO_POWERS @ self._states[body][:, :, parents]).swapaxes(0, 1)
        return _cubic(powers[:, :, None], along)

    def solutions(self, bodies: Indices, tolerances: Floats) -> list[Solution]:
        slabs, edges, lengths = self._slabs, self._edges[bodies], self._lengths[bodies]
        powers = TO_POWERS @ self._states[bodies]
        square, cube = powers[:, :, 2], powers[:, :, 3]
        sag = np.maximum(np.abs(square), np.abs(square + 3 * cube)).max(axis=1) / 4
        counts = sample_counts(sag, lengths / edges[:, -1:], tolerances[:, None])
        step, along = subdivide(counts.ravel())
        times = edges[:, :-1].ravel()[step] + along * lengths.ravel()[step]
        by_step = powers.transpose(2, 1, 0, 3).reshape(4, slabs.size, -1)
        temperatures = _cubic(by_step.take(step, axis=2), along).T
        amounts = WEIGHTS @ self._net_flows()[bodies, :, 1:] * lengths[:, None]
        stored = (slabs.capacity[bodies] @ powers[:, :, 0, :1].copy()).sum(axis=(1, 2))
        held = amounts[:, amounts.shape[1] - len(slabs.problems[0].prescribed) :].sum(axis=2)
        ends, found = np.cumsum(counts.sum(axis=1)).tolist(), []
        for index, (start, end) in enumerate(zip([0, *ends], ends, strict=False)):
            history = np.empty((end - start + 1, slabs.size), order="F")  # quick to find extremes
            history[:-1], history[-1] = temperatures[start:end], temperatures[start]
            energy = Energy.of(amounts[index], 0.0, stored[index])
            own_times = np.concatenate([times[start:end], edges[index, -1:]])
            found.append(
                Solution(
                    own_times,
                    history,
                    energy,
                    lengths.shape[1],
                    reactions=held[index],
                    error_share=0.1,
                )
            )
        return found

    def _net_flows(self) -> Floats:
        """The watts that each condition brings in, as (bodies, conditions, 4, steps)."""
        problems, flows = self._slabs.problems, self._flows.copy()
        flows[:, len(problems[0].loads) :] -= self._lost
        if problems[0].prescribed:
            lacking = -self._residual.reshape(self._supplied.shape)
            held = [each.reactions(own) for each, own in zip(problems, lacking, strict=True)]
            flows = np.concatenate([flows, held], axis=1)
        return flows.reshape(*flows.shape[:2], 4, -1)


def _stages_of(states: Floats) -> Floats:
    """A view of the stages alone, as (bodies, nodes, 3 × steps)."""
    return states[:, :, 1:].reshape(*states.shape[:2], 3 * states.shape[3])


def _cubic(powers: Floats, along: Floats) -> Floats:
    return powers[0] + along * (powers[1] + along * (powers[2] + along * powers[3]))


def lumped_guess(slabs: SlabStack, lengths: Floats, power: Floats) -> Floats:
    """A first guess (bodies, 3, steps) at each stage, given the `power` (bodies, 4, steps).

    Each body is at one temperature, and C dT/dt = power(t) − lost(T) is solved round the period.
    """
    (count, steps), faces = lengths.shape, slabs.sample.shape[1]
    mean = (WEIGHTS @ power[:, 1:] * lengths).sum(axis=1) / lengths.sum(axis=1)
    too_cold = (
        slabs.lost(np.tile(_TRIAL_TEMPERATURES[:-1], (count, faces, 1))).sum(axis=1) < mean[:, None]
    )
    temperature = _TRIAL_TEMPERATURES[too_cold.sum(axis=1), None].repeat(3 * steps, axis=1)
    # From here on, the stages stand in order of time.
    power = ((power[:, 1:] + power[:, :-1]) / 2).swapaxes(1, 2).reshape(count, -1)
    spans = (lengths[:, :, None] * np.diff(NODES)).reshape(count, -1)
    rise = spans / slabs.capacity.reshape(count, -1).sum(axis=1, keepdims=True)  # K for each watt
    for _ in range(_GUESS_ITERATIONS):
        middle = (temperature + np.roll(temperature, 1, axis=1)) / 2
        at_faces = middle[:, None].repeat(faces, axis=1)
        lost, slope = slabs.lost(at_faces).sum(axis=1), slabs.coefficients(at_faces).sum(axis=1)
        decay = slope * rise
        # Linear cooling is exponential; this is its second-order, L-stable approximation.
        gain = rise * (2 + decay) / (2 + decay * (2 + decay))
        found = periodic_sequence(1 - gain * slope, gain * (power - lost + slope * middle))
        temperature = np.maximum(
            temperature + limit_newton_step(found - temperature, temperature), 1
        )
    return temperature.reshape(count, steps, 3).swapaxes(1, 2)
