"""Following a plate's stable branch from flat through a history of curvatures."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.errors import SolverError
from fem_coat.stress.laminate.plate.energy import Plate, PlateEquilibrium

_STRAIGHT = 1e-3  # of the greatest curvature: how far a time may lie from its leg
_MISS = 0.05  # of a state: how far either end of a step may be from the other's prediction
_SHORTEST = 0.01  # of the curvature: a step this short may cross a bifurcation or a snap


def follow(
    plate: Plate, curvatures: Floats, report: Callable[[float], None] = lambda share: None
) -> tuple[Floats, list[int]]:
    """The state at each of the curvatures κ₀ (times, 3), and the times that end a leg.

    The history is cut into straight legs, along which states are interpolated between steps.
    Other loads may take the place of κ₀, if they are scaled like it. `report` hears what share of
    the way is done.
    """
    sizes = np.linalg.norm(curvatures, axis=1)
    states, slack = np.zeros((len(sizes), len(plate.flat.state))), _STRAIGHT * sizes.max()
    if not slack:
        return states, [0]
    along = curvatures @ curvatures[sizes.argmax()] / sizes.max() ** 2
    if np.abs(curvatures - np.outer(along, curvatures[sizes.argmax()])).max() <= slack:
        # As in any isotropic stack: each side of flat is one leg, however often it is travelled.
        ends = [int((sign * along).argmax()) for sign in (1, -1) if (sign * along).max() > 0]
        for end in ends:
            own = along * along[end] > 0
            leg = np.array([0 * curvatures[0], curvatures[end]])
            states[own] = _travel(plate, plate.flat, leg, along[own] / along[end])[0]
        return states, ends
    path, reached = np.vstack([0 * curvatures[0], curvatures]), plate.flat
    corners = _corners(path, slack)
    for first, last in pairwise(corners):
        shares = _shares(path[first : last + 1])[1:]
        states[first:last], reached = _travel(plate, reached, path[[first, last]], shares)
        report(last / len(curvatures))
    return states, [corner - 1 for corner in corners[1:]]


def _shares(points: Floats) -> Floats:
    """How far along the chord from the first point to the last each one lies."""
    chord = points[-1] - points[0]
    return np.clip((points - points[0]) @ chord / (chord @ chord + 1e-300), 0, 1)


def _corners(path: Floats, slack: float) -> list[int]:
    """The points between which the path is straight (Douglas and Peucker)."""
    corners, waiting = {0, 1, len(path) - 1}, [(1, len(path) - 1)]
    while waiting:
        first, last = waiting.pop()
        points = path[first : last + 1]
        on_chord = points[0] + np.outer(_shares(points), points[-1] - points[0])
        misses = np.linalg.norm(points - on_chord, axis=1)
        if misses.max() > slack:
            corners.add(worst := first + int(misses.argmax()))
            waiting += [(first, worst), (worst, last)]
    return sorted(corners)


def _travel(
    plate: Plate, start: PlateEquilibrium, leg: Floats, shares: Floats
) -> tuple[Floats, PlateEquilibrium]:
    """The states at these shares of the way from `leg[0]` to `leg[1]`, and the one at its end."""
    chord, knots, solved = leg[1] - leg[0], [0.0], [start]
    length = float(np.linalg.norm(chord)) + 1e-300
    # Curvature that deflects the plate by about a thickness, up to which it is nearly linear.
    gentle = plate.thickness**2 / plate.half.prod()
    step = max(gentle, 0.3 * float(np.linalg.norm(leg[0]))) / length
    while knots[-1] < 1:
        here, last = knots[-1], solved[-1]
        shortest = _SHORTEST * max(gentle, float(np.linalg.norm(leg[0] + here * chord))) / length
        forced, goal = step <= shortest, min(here + max(step, shortest), 1.0)
        step = goal - here
        guess = last.state + step * (last.rates @ chord)
        found = plate.settle(guess, leg[0] + goal * chord, descend=False)
        if found is None and forced:
            # The rates are wild beside a bifurcation, so the descent starts from the last state.
            found = plate.settle(last.state, leg[0] + goal * chord, descend=True)
            if found is None:
                raise _stuck(plate, last, here)
        if found is None:
            step /= 3
            continue
        scale = max(plate.size_of(found.state), plate.size_of(last.state))
        hindsight = found.state - step * (found.rates @ chord) - last.state
        miss = max(map(plate.size_of, (found.state - guess, hindsight))) / (_MISS * scale + 1e-300)
        if forced or miss < 2:
            knots.append(goal)
            solved.append(found)
        step *= min(max((miss + 1e-9) ** -0.5, 0.3), 2)
    states = np.array([each.state for each in solved])
    rates = np.array([each.rates for each in solved]) @ chord
    return _interpolated(np.array(knots), states, rates, shares), solved[-1]


def _interpolated(knots: Floats, states: Floats, rates: Floats, at: Floats) -> Floats:
    """Hermite's cubics, but straight lines over a jump, where the rates mean nothing."""
    widths, rises = np.diff(knots)[:, None], np.diff(states, axis=0)
    bends = np.array([widths * rates[:-1] - rises, rises - widths * rates[1:]])
    bends *= (np.abs(bends).max(axis=(0, 2)) < np.abs(rises).max(axis=1))[:, None]
    step = np.clip(np.searchsorted(knots, at) - 1, 0, len(widths) - 1)
    t = (at - knots[step])[:, None] / widths[step]
    return states[step] + t * (
        rises[step] + (1 - t) * ((1 - t) * bends[0, step] + t * bends[1, step])
    )


def _stuck(plate: Plate, last: PlateEquilibrium, share: float) -> SolverError:
    warp = np.ptp(plate.heights(last.state[None]))
    return SolverError(
        f"large deflection found no stable equilibrium beyond {share:.1%} of the way to the next "
        f"extreme of the load, where the panel has warped by {1e3 * warp:.3g} mm. It may snap "
        "through or wrinkle there. Use model: 3d, or a smaller panel"
    )
