"""The reduced basis: its modes, its error on the full model, and its growth.

A reduced solution leaves the residual r = b − C V dz/dt at the nodes, and its error e obeys
C de/dt + A e = r, where A is the Jacobian of −b. Galerkin's method has removed from r all that
would drive the modes of V, so e is made of modes that V lacks. Each follows r with a lag, and so
stays within about the largest value that

    ε = (A + s C)⁻¹ r

takes. The shift s is zero for a period, and one over the duration for a transient. ε is the error
that is held to the tolerance, and it is also what V lacks. Just after a load jumps, ε is far too
cautious, and `jumps` takes its place.
"""

from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.linalg import Factor
from fem_coat.thermal.conditions import Convective
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.reduced.sources import Inputs, Sources
from fem_coat.thermal.reduced.tables import TabledMatrix
from fem_coat.thermal.stepper import MOST_FACTOR_BYTES

_MOST_COLUMNS = 400
_MOST_BYTES = 300e6  # of one copy of the basis
_VALUES_AT_ONCE = 200_000  # unknowns × times, so that a block stays in the processor's cache
_INDEPENDENT = 1e-7  # a new column keeps at least this share of itself outside the basis
_SOLVES = 100  # that a factorisation typically serves
_NUDGE = 0.01  # K, for derivatives by differences
_LAGS_BEYOND = (3, 100)  # an error of these many times the allowed brings one lag more
_MOST_TABLE_RATIO = 1.8  # of a property to its mean; from 2, the iteration may diverge
_COLD = 50.0  # K, added where temperatures are compared, since little radiates below it


class UnsuitedError(Exception):
    """The reduced method cannot meet the tolerance on this problem at a sensible cost."""


class Remainder(NamedTuple):
    """Each array has a row for each time."""

    forcing: Floats  # the part of g that `driving` lacks, but for the next
    stored: Floats  # what tables store beyond their means, as a z; g loses its rate of change
    flows: Floats  # those of `Problem`


def is_reducible(problem: Problem) -> bool:
    """Whether the method applies: not to a user's heat term, or a held temperature that changes."""
    is_steady = all(each.signal.is_constant for each in problem.prescribed)
    return is_steady and not problem.sources and len(problem.fixed) < problem.body.size


class ReducedBasis:
    """The fields T = `origin` + `modes` @ z, and the balance dz/dt = −`rates` z + g on them.

    Parameters
    ----------
    problem : Problem
        One that `is_reducible`.
    origin : array
        Nodal temperatures, K, about which the balance is first linearised. Held nodes keep theirs.
    shift : float
        The s of the error's equation, 1/s.
    """

    def __init__(self, problem: Problem, origin: Floats, shift: float) -> None:
        self.problem, self.origin, self._shift = problem, origin, shift
        self.sources = Sources(problem)
        stored = problem.body.stored(np.maximum(origin, _COLD)[:, None])
        self.enthalpy = float(stored.sum())  # J, as a scale
        self._is_linear = problem.has_exact_slope and all(
            type(each) is Convective for each in problem.exchanges
        )
        self.block = max(16, _VALUES_AT_ONCE // len(origin))  # times that are taken together
        self._columns = np.zeros((len(origin), 1))  # orthonormal
        self._columns[problem.free] = len(origin[problem.free]) ** -0.5
        self._solvers: dict[float, Factor] = {}
        self.young = 0.0  # s after a jump, within which `jumps` has checked the error
        self.is_proven = False  # whether it has met the tolerance on some window
        self.linearise(origin)

    def linearise(self, reference: Floats) -> None:
        """Take the Jacobian of radiation, and the tables' means, at these nodal temperatures."""
        self.reference, body = reference, self.problem.body
        self._conduction, self._storage = self._tables = [
            TabledMatrix(*each, reference) for each in zip(body.constant, body.tabled, strict=True)
        ]
        self._conductance, self._capacity = self._conduction.matrix, self._storage.matrix
        self._node_capacities = self._capacity @ np.ones(len(reference))
        self._conducted = self._conductance @ (self.origin - self.origin[0])
        self._solvers.pop(0.0, None)  # at a high rate, radiation hardly counts
        self._matrices = np.zeros((3, 0, 0))  # on the columns: C, conduction, and the rest of A
        self._rest_of_losses: list[Floats] = []  # that rest times the columns, block by block
        self._find_modes()

    def solve(self, heat: Floats, rate: float = 0.0) -> Floats:
        """(A + (s + `rate`) C)⁻¹ `heat`, without the terms that `Problem.factorize` leaves out."""
        if rate not in self._solvers:
            while sum(each.bytes for each in self._solvers.values()) > MOST_FACTOR_BYTES:
                self._solvers.popitem()
            state = self.reference[:, None]
            self._solvers[rate] = self.problem.factorize(state, self._shift + rate, _SOLVES)
        rise, free = np.zeros(heat.shape), self.problem.free
        rise[free] = self._solvers[rate].solve(heat[free])
        return rise

    def temperatures(self, states: Floats) -> Floats:
        """At the nodes, as (nodes, times)."""
        return self.modes @ states.T + self.origin[:, None]

    def coordinates(self, temperature: Floats) -> Floats:
        """The z of nodal temperatures. The basis grows if it cannot hold them."""
        self._extend((temperature - self.origin)[:, None])
        return self._to_modes @ ((temperature - self.origin) @ self._columns)

    def size_of(self, changes: Floats) -> Floats:
        """The largest change of temperature at any node, K, for each change of z."""
        flat = changes.reshape(-1, len(self.rates))
        fields = (flat[rows] @ self.modes.T for rows in self._blocks(len(flat)))
        sizes = [np.maximum(each.max(axis=1), -each.min(axis=1)) for each in fields]
        return np.concatenate(sizes).reshape(changes.shape[:-1])

    def departure(self, temperature: Floats) -> Floats:
        """For each column, the largest ratio of a temperature to its reference, or the inverse."""
        ratios = self._ratios(temperature)
        return np.maximum(ratios.max(axis=0), 1 / ratios.min(axis=0))

    def damping(self, temperature: Floats) -> Floats:
        """For each column, the least share of A's damping that radiation gives where it is cold."""
        return np.minimum(self._ratios(temperature).min(axis=0), 1) ** 3

    def _ratios(self, temperature: Floats) -> Floats:
        if self._is_linear:
            return np.ones_like(temperature[:1])
        return (np.abs(temperature) + _COLD) / (self.reference[:, None] + _COLD)

    def _blocks(self, count: int, first: int = 0) -> list[slice]:
        return [slice(each, each + self.block) for each in range(first, count, self.block)]

    def driving(self, inputs: Inputs) -> Floats:
        """The part of g that does not depend on temperature."""
        return inputs.values.T @ self._driven

    def remainder(self, states: Floats, inputs: Inputs) -> Remainder:
        """What depends on temperature and is not in the modes, at these states."""
        heat, stored, flows = np.empty_like(states), np.empty_like(states), []
        for rows in self._blocks(len(states)):
            temperature = self.temperatures(states[rows])
            if max(each.departure(temperature) for each in self._tables) > _MOST_TABLE_RATIO:
                raise UnsuitedError("a property changes too much, as it does in melting")
            gain, flow = self._gain(temperature, inputs.at(rows))
            heat[rows] = gain.T @ self.modes - self._conduction.excess(temperature)
            stored[rows] = self._storage.excess(temperature)
            flows.append(flow.T)
        heat += states @ self._face_jacobian - self._origin_conducted
        return Remainder(heat / self._capacities, stored / self._capacities, np.concatenate(flows))

    def _gain(self, temperature: Floats, inputs: Inputs) -> tuple[Floats, Floats]:
        """The part of b that is neither a source nor conduction; and the flows."""
        supply = (np.zeros((1, 1)), inputs.flows, *inputs.lights)
        heat, flows = self.problem.from_outside(supply, temperature)
        if not self.problem.body.is_linear:
            heat -= self.problem.body.radiated(temperature)
        return heat, flows

    def warming(self, heat: Floats) -> Floats:
        """The dz/dt, as (modes, columns), that net heat at the nodes causes."""
        return self.modes.T @ heat / self._capacities[:, None]

    def residual(self, heat: Floats) -> Floats:
        """The part of net heat at the nodes that the modes do not store, W."""
        return heat - self._capacity @ (self.modes @ self.warming(heat))

    def unsymmetric(self, changes: Floats, rate: float) -> Floats:
        """What changes of z (modes, columns), made in about 1 / `rate`, become under the whole A.

        The modes know only its symmetric part, and a radiative link is far from that.
        """
        symmetric = 1 + rate * self._capacities
        return np.linalg.solve(np.diag(symmetric) + self._skew, symmetric[:, None] * changes)

    def errors(self, states: Floats, warming: Floats, inputs: Inputs) -> Floats:
        """ε at every node, K, as (nodes, times), from z and dz/dt."""
        temperature = self.temperatures(states)
        # What the modes can still take up is the iteration's error, and no lack of the basis.
        residual = self.residual(self._surplus(temperature, warming, inputs))
        return self.solve(residual) / self.damping(temperature)

    def reactions(self, states: Floats, warming: Floats, inputs: Inputs) -> Floats:
        """The watts that each held temperature supplies, as (times, prescribed)."""
        found = np.empty((len(states), len(self.problem.prescribed)))
        for rows in self._blocks(len(states)) if found.size else ():
            surplus = self._surplus(self.temperatures(states[rows]), warming[rows], inputs.at(rows))
            found[rows] = self.problem.reactions(-surplus).T
        return found

    def _surplus(self, temperature: Floats, warming: Floats, inputs: Inputs) -> Floats:
        """The residual r: the heat that reaches each node and is not stored, W."""
        supply = (self.sources.shapes @ inputs.values, inputs.flows, *inputs.lights)
        heat = self.problem.balance(supply, temperature)[0]
        return heat - self._storage.times(temperature, self.modes @ warming.T)

    def enrich(self, errors: dict[float, Floats], allowed: float) -> Floats:
        """Add the `errors` that `solve` gave at each rate, and the lags with which they follow.

        Returns the matrix that takes each z to the new modes.
        """
        added = []
        for rate, found in errors.items():
            lacking: Floats = found @ _principal_mixes(found, allowed)
            added.append(lacking)
            far = np.abs(lacking).max(axis=0) / allowed
            for least in _LAGS_BEYOND:
                lacking, far = lacking[:, far > least], far[far > least]
                if far.size:
                    lacking = self.solve(self.residual(self._capacity @ lacking), rate)
                    added.append(lacking)
        before, count = self._from_modes, len(self.rates)
        self._extend(np.hstack(added))
        return (self._to_modes[:, :count] @ before).T

    def _extend(self, fields: Floats) -> None:
        """Add what is new in these fields."""
        columns = self._columns
        fields = fields / (np.linalg.norm(fields, axis=0) + 1e-300)
        for least in (_INDEPENDENT, 0.5):  # twice, as Gram and Schmidt's method needs
            fields -= columns @ (columns.T @ fields)
            squares, mixes = np.linalg.eigh(fields.T @ fields)
            kept = squares > least**2
            fields = fields @ (mixes[:, kept] / np.sqrt(squares[kept]))
        if not fields.size:
            return
        self._columns = np.hstack([columns, fields])
        if self._columns.shape[1] > _MOST_COLUMNS or self._columns.nbytes > _MOST_BYTES:
            raise UnsuitedError("the basis has grown too large")
        self._find_modes()

    def losses(self, rises: Floats) -> tuple[Floats, Floats]:
        """A times these fields, W, in two parts: constant conduction, and all else."""
        steps = _NUDGE / (np.abs(rises).max(axis=0) + 1e-300)
        nudged = self.reference[:, None] + np.pad(rises * steps, ((0, 0), (1, 0)))
        gain = self._gain(nudged, self.sources.mean(nudged.shape[1]))[0]
        return self._conductance @ (rises - rises[0]), (gain[:, :1] - gain[:, 1:]) / steps

    def _project(self) -> None:
        """Bring `_matrices` up to date with the columns."""
        known, count = self._matrices.shape[1], self._columns.shape[1]
        matrices = np.zeros((3, count, count))
        matrices[:, :known, :known] = self._matrices
        if known:  # radiation between unlike temperatures is not symmetric, so both halves count
            new = self._columns[:, known:].T
            matrices[2, known:, :known] = np.hstack([new @ each for each in self._rest_of_losses])
        for own in self._blocks(count, known):
            fields = np.ascontiguousarray(self._columns[:, own])
            images = (self._capacity @ fields, *self.losses(fields))
            for matrix, image in zip(matrices, images, strict=True):
                matrix[:, own] = self._columns.T @ image
            self._rest_of_losses.append(images[2])
        matrices[:2, known:, :known] = matrices[:2, :known, known:].swapaxes(1, 2)
        self._matrices = matrices
        if not self.problem.prescribed:  # the first column is uniform, and conducts nothing
            self._matrices[1, 0] = self._matrices[1, :, 0] = 0

    def _find_modes(self) -> None:
        """Solve for time constants and not for rates, so that round-off spares the slow modes."""
        self._project()
        capacity, conduction, face_jacobian = (self._matrices + self._matrices.swapaxes(1, 2)) / 2
        try:
            lower = np.linalg.cholesky(conduction + face_jacobian + self._shift * capacity)
        except np.linalg.LinAlgError as error:
            raise UnsuitedError("the linearised balance has a mode that grows") from error
        inverse = np.linalg.inv(lower)
        constants, turn = np.linalg.eigh(inverse @ capacity @ inverse.T)
        self._capacities = np.maximum(constants, 1e-14 * constants[-1])
        self.rates = 1 / self._capacities - self._shift
        self._from_modes, self._to_modes = inverse.T @ turn, (lower @ turn).T
        self.modes = self._columns @ self._from_modes
        for each in self._tables:
            each.project_on(self.modes)
        self._face_jacobian = self._from_modes.T @ face_jacobian @ self._from_modes
        self._skew = self._from_modes.T @ (self._matrices[2] - face_jacobian) @ self._from_modes
        self._origin_conducted = self._conducted @ self.modes
        self._driven = self.sources.shapes.T @ self.modes / self._capacities
        self.contents = self._node_capacities @ self.modes  # J in each mode
        self.peaks = np.abs(self.modes).max(axis=0)


def _principal_mixes(errors: Floats, allowed: float) -> Floats:
    """The combinations of the columns of `errors` that make up all but a little of them."""
    mixes = np.linalg.eigh(errors.T @ errors)[1]
    peaks = np.abs(errors @ mixes).max(axis=0) * np.abs(mixes).max(axis=0)
    return mixes[:, peaks >= min(max(allowed / 4, 1e-3 * peaks.max()), peaks.max())]
