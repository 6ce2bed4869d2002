"""Following the stable branch from the stress-free state through a series of times."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import SolverError
from fem_coat.stress.solid.equilibrium import Solve
from fem_coat.stress.solid.nonlinear.deflected import DeflectedBody
from fem_coat.stress.solid.nonlinear.departure import Departure
from fem_coat.stress.solid.nonlinear.forms import small_rotation, small_strain
from fem_coat.stress.solid.nonlinear.guide import PlateGuide
from fem_coat.stress.solid.nonlinear.linear import LinearResponse
from fem_coat.stress.solid.nonlinear.newton import BodyState, Newton, NoEquilibrium
from fem_coat.stress.solid.nonlinear.points import quadrature_points

_MOST_CUTS = 5  # halvings of a step that fails
_NEARLY_LINEAR = 0.15
BLEND_TOLERANCE = 0.02  # of the greatest response: how far a time may lie from its interpolation
_SHORTEST_CHORD = 0.2  # of the same: the spacing of times for a body that is far from linear
_MOST_TIMES = 40
_FIT = 0.005  # of the greatest response: how far a guide's time may lie from its blend
_LOCAL_WEIGHT = 0.5  # so a stress at a point may miss its blend by twice that
_ASTRAY = 0.15  # of the greatest rotation: how far a solved state may lie from its guess


class SolvedTimes(NamedTuple):
    """Every time as a blend of the solved times."""

    solved: list[int]  # time indices, in the order of solving
    weights: Floats  # (times, solved)
    error: float  # the furthest that a blend of estimated responses is from the true one


def choose_times(coordinates: Floats, governing: Iterable[int], nonlinearity: float) -> SolvedTimes:
    """The first, the last and the `governing` times, and enough others to trace the history.

    `coordinates` (times, any) are close where the responses are. `nonlinearity` is the share by
    which the response differs from the linear one, and so how much it curves along a chord.
    """
    chord = max(_SHORTEST_CHORD, np.sqrt(BLEND_TOLERANCE / (nonlinearity + 1e-300)))
    points = coordinates / (np.linalg.norm(coordinates, axis=1).max() + 1e-300)
    solved = sorted({0, len(points) - 1, *governing})
    while True:
        weights = _weights(points, solved)
        errors = np.linalg.norm(points - weights @ points[solved], axis=1)
        to_ends = np.linalg.norm(points[:, None] - points[solved], axis=2)
        # Midway along a chord, this is half its length.
        need = np.maximum(errors / BLEND_TOLERANCE, 2 * (weights * to_ends).sum(axis=1) / chord)
        if need.max() <= 1 or len(solved) >= _MOST_TIMES:
            return SolvedTimes(solved, weights, float(errors.max()))
        solved = sorted([*solved, int(need.argmax())])


def _weights(points: Floats, solved: list[int]) -> Floats:
    """Each time's nearest point on the chord between its solved neighbours."""
    weights = np.zeros((len(points), len(solved)))
    for index, (start, stop) in enumerate(pairwise(solved)):
        chord = points[stop] - points[start]
        along = (points[start:stop] - points[start]) @ chord / (chord @ chord + 1e-300)
        weights[start:stop, index + 1] = along.clip(0, 1)
        weights[start:stop, index] = 1 - along.clip(0, 1)
    weights[-1, -1] = 1
    return weights


def spanning_times(responses: Floats, local: Floats, preferred: Sequence[int]) -> SolvedTimes:
    """The few times whose `responses` (times, any) blend into all the others, in any order.

    The blend must also match each of the `local` figures (times, any), which reach about one.
    The greatest comes first, and then each `preferred` one that is no such blend.
    """
    points = responses / (np.linalg.norm(responses, axis=1).max() + 1e-300)
    solved = [int(np.linalg.norm(points, axis=1).argmax())]
    while True:
        weights = _fitted(np.hstack([points, _LOCAL_WEIGHT * local]), solved)
        errors = np.maximum(
            np.linalg.norm(points - weights @ points[solved], axis=1),
            _LOCAL_WEIGHT * np.abs(local - weights @ local[solved]).max(axis=1),
        )
        if errors.max() <= _FIT or len(solved) >= _MOST_TIMES:
            return SolvedTimes(solved, weights, float(errors.max()))
        solved.append(next((x for x in preferred if errors[x] > _FIT), int(errors.argmax())))


def _fitted(points: Floats, solved: list[int]) -> Floats:
    """Each point's best weights (points, solved) that add up to one."""
    others = (points - points[solved[0]]) @ np.linalg.pinv(points[solved[1:]] - points[solved[0]])
    return np.column_stack([1 - others.sum(axis=1), others])


class Equilibrium(NamedTuple):
    values: Floats  # of the unknowns, (vectors, 3)
    locking: float  # rad: about how much further the body would turn if its cells did not lock


def follow_path(
    linear: LinearResponse, times: Sequence[int], found: Departure, report: Callable[[float], None]
) -> Iterator[Equilibrium]:
    """The stable state at each of these time indices, visited in order.

    Temperatures, residual stress and the supports' movements change in proportion from one to the
    next. A step may double the load, or else go as far as the stride that was `found`.
    `report` hears what share of the way is done.
    """
    points, mild = quadrature_points(linear.body), found.nonlinearity < _NEARLY_LINEAR
    newton = Newton(points, linear.system, linear.solve, nearly_linear=mild)
    state, load, place = newton.rest, 0 * linear.amplitudes[0], 0 * linear.coordinates[0]
    for count, time in enumerate(times):
        loads = np.array([load, linear.amplitudes[time]])
        places = np.array([place, linear.coordinates[time]])
        done, goals = 0.0, [(1.0, 0)]  # shares of this leg, each with the cuts that led to it
        while goals:
            goal, cuts = goals[-1]
            ends = np.array([[1 - done, done], [1 - goal, goal]])
            if not _too_far(ends @ places, found.stride):
                try:
                    state = _settle(linear, newton, state, ends @ loads, final=goal == 1)
                    done = goals.pop()[0]
                    report((count + done) / len(times))
                    continue
                except NoEquilibrium:
                    if (cuts := cuts + 1) > _MOST_CUTS:
                        raise _stuck(linear, state, done, count, len(times)) from None
            goals[-1] = (goal, cuts)
            goals.append(((done + goal) / 2, cuts))
        load, place = loads[1], places[1]
        yield Equilibrium(state.values, _locking(linear, state.values, load, newton.solve))


def follow_guide(
    linear: LinearResponse,
    guide: PlateGuide,
    found: Departure,
    report: Callable[[float], None],
) -> tuple[SolvedTimes, list[Equilibrium]]:
    """The stable states that span the guide's history, each found from the guide's own.

    Raises `NoEquilibrium` if one strays so far from the guide that blends of it cannot be trusted.
    """
    points, responses = quadrature_points(linear.body), guide.responses()
    newton = Newton(points, linear.system, linear.solve, nearly_linear=False)
    # The plate may be too smooth to see a small dimple, so the cells solve its likeliest time.
    buckled = [found.buckling.time_index] if found.buckling and found.buckling.factor < 1 else []
    times = spanning_times(responses, linear.local_stresses(), buckled)
    states, greatest = [], 0.0
    misses: list[tuple[Floats, Floats]] = []  # of the guide, in values and in stress
    for count, time in enumerate(times.solved):
        load, (values, added) = linear.amplitudes[time], guide.state(time)
        if found.nonlinearity < 1:  # beyond this, linear theory's shape is no help
            values += guide.linear_miss(time)
        locked = _locked(linear, load)
        stress = points.stress(small_strain(points.grad(linear.values @ load)))
        stress += points.smoothed(locked + added)
        # The guide misses by much the same as it did at the like times that are solved.
        weights = responses[time] @ np.linalg.pinv(responses[times.solved[:count]])
        guess = [
            own + sum(weight * miss[part] for weight, miss in zip(weights, misses, strict=True))
            for part, own in enumerate((values, stress))
        ]
        state = newton.settle_near(BodyState(guess[0], points.grad(guess[0]), guess[1]), locked)
        misses.append((state.values - values, state.stress - stress))
        turned, astray = (
            np.abs(small_rotation(linear.points.grad(each))).max()
            for each in (state.values, misses[-1][0])
        )
        greatest = max(greatest, float(turned), linear.rotations.min())
        if astray > _ASTRAY * greatest and len(responses) > 1:
            raise NoEquilibrium
        states.append(Equilibrium(state.values, _locking(linear, state.values, load, newton.solve)))
        report((count + 1) / len(times.solved))
    return times, states


def _too_far(ends: Floats, stride: float) -> bool:
    allowed = max(stride, np.linalg.norm(ends, axis=1).min())
    return bool(np.linalg.norm(ends[1] - ends[0]) > 1.01 * allowed)


def _settle(
    linear: LinearResponse, newton: Newton, state: BodyState, loads: Floats, *, final: bool
) -> BodyState:
    """From the equilibrium under the first of two `loads` to the one under the second."""
    before, load = loads
    shift = (load[0] - before[0]) * linear.system.imposed
    return newton.settle(state, _locked(linear, load), shift, final=final)


def _locked(linear: LinearResponse, load: Floats) -> Floats:
    """The stress (cells, points, 6) that a load causes if nothing moves."""
    body = linear.body
    shapes = body.mesh.element.values(body.mesh.element.quadrature[0])
    # Residual stress belongs to the first column, and grows with the first load.
    heating = linear.heating @ np.column_stack([0 * load, load])
    still = np.zeros((*linear.values.shape[:2], 2))
    return body.stress(slice(None), body.gradients, shapes, still, heating) @ [load[0], 1]


def _locking(linear: LinearResponse, values: Floats, load: Floats, solve: Solve) -> float:
    """The false stresses of a locked cell vanish at the sampling points, so forces there differ."""
    points, element = linear.points, linear.body.mesh.element
    stress = DeflectedBody(linear.body).stress(
        slice(None),
        points.gradients,
        element.values(element.sampling[0]),
        values[..., None],
        linear.heating @ load[:, None],
    )
    force = points.force(stress[..., 0], points.grad(values) + np.eye(3))
    return float(np.linalg.norm(linear.rotation(solve(force))))


def _stuck(
    linear: LinearResponse, state: BodyState, done: float, count: int, total: int
) -> SolverError:
    moved = np.linalg.norm(linear.body.unknowns.displacement(state.values), axis=1).max()
    start = f"solved time {count} of {total} to the next" if count else "no load to the first time"
    way = "the load" if total == 1 else f"the way from {start}"
    return SolverError(
        f"large deflection found no stable equilibrium beyond {done:.1%} of {way}, where the "
        f"body has moved by {1e3 * moved:.3g} mm. It may snap through or wrinkle there, or its "
        "supports may let it swing. Use more cells in the plane, or check the supports"
    )
