"""From a linear solution to buckling and, where it is needed, large deflection."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import SolverError, warn
from fem_coat.geometry.recovery import Recovery
from fem_coat.progress import Progress
from fem_coat.stress.section import CrossSection
from fem_coat.stress.solid.elasticity import ElasticBody
from fem_coat.stress.solid.nonlinear.buckling import find_buckling, swings
from fem_coat.stress.solid.nonlinear.deflected import DeflectedBody
from fem_coat.stress.solid.nonlinear.departure import Departure, departure
from fem_coat.stress.solid.nonlinear.guide import PlateGuide
from fem_coat.stress.solid.nonlinear.linear import LinearResponse
from fem_coat.stress.solid.nonlinear.newton import NoEquilibrium
from fem_coat.stress.solid.nonlinear.path import (
    BLEND_TOLERANCE,
    Equilibrium,
    SolvedTimes,
    choose_times,
    follow_guide,
    follow_path,
)
from fem_coat.stress.solution import Buckling, Theory
from fem_coat.stress.validity import deflection_doubt, goes_large

_TASK, _GUIDING = "Large deflection", "Large deflection as a plate"
_MOST_STIFFENING = 0.2  # of a mode: up to here, the corrected factor is good to a few per cent
_LOCKED = 1.0  # from this stiffening, a clamped foil's factor may be thousands of times too high
_FACTORS_THAT_MATTER = 10.0
_MOST_LOCKING = 0.04  # of the rotation
_FINER = "Use more cells in the plane, as with mesh.refine: 2"


class Deformation(NamedTuple):
    """A history as sums of loads, in the layout of `ElasticBody`."""

    body: ElasticBody
    amplitudes: Floats  # (times, loads)
    values: Floats  # (vectors, 3, loads)
    heating: Floats  # (cells, nodes of a cell, loads)
    displacement: Floats  # (nodes, 3, loads), without free rigid-body motion


def small_deflection(linear: LinearResponse) -> Deformation:
    """The linear solution as it stands."""
    displacement = linear.body.unknowns.displacement(linear.values)
    for motion in linear.system.motions:
        motion.remove(displacement)
    return Deformation(linear.body, linear.amplitudes, linear.values, linear.heating, displacement)


def judge(
    linear: LinearResponse, recovery: Recovery, theory: Theory
) -> tuple[Buckling | None, Departure | None]:
    """The buckling, and the departure from linear theory if large deflection is to be solved."""
    # Only the factor shows that a flat panel has left its theory, so the choice needs it.
    wanted = theory.buckling or theory.deflection != "small"
    buckling = find_buckling(linear, recovery) if wanted else None
    if buckling:
        _check_cells(buckling)
    if wanted and swings(linear):
        doubt(
            "the supports press on a body that they leave free to swing, so it would tip over at "
            "any load. The results hold it from turning; add a support that does so",
            Premise.STRESS,
        )
    found = departure(linear, buckling)
    return buckling, found if goes_large(found.reason, theory) else None


def _check_cells(buckling: Buckling) -> None:
    # Cells that lock this much may hide a far lower factor than the correction finds.
    excess = (1 + buckling.stiffening) ** 2 if buckling.stiffening < _LOCKED else np.inf
    if buckling.stiffening > _MOST_STIFFENING and buckling.factor < _FACTORS_THAT_MATTER * excess:
        doubt(
            f"the cells are too wide for the buckling mode, and about {buckling.stiffening:.0%} "
            f"too stiff in it. The buckling factor allows for that, but may still be high. "
            f"{_FINER}",
            Premise.BUCKLING,
            size=excess - 1,
        )
    if buckling.factor < 1 <= buckling.factor * (1 + buckling.stiffening):
        text = (
            "the body has just buckled, but its cells are too stiff to follow, so its deflection "
            f"is too small. {_FINER}"
        )
        warn(deflection_doubt(text))


def large_deflection(
    linear: LinearResponse,
    found: Departure,
    free_panel: CrossSection | None,
    governing: Callable[[], Iterable[int]],
    progress: Progress,
) -> Deformation:
    """Solve the times that govern, and blend the others from them.

    A `free_panel` is guided by a plate. Any other body, or one that strays from its guide, is
    followed through the times in order. `governing` gives the time indices of the linear
    solution's peaks.
    """
    # Where linear theory holds, its stiffness finds every state, and no guide could be quicker.
    if guided := free_panel and found.reason and _guided(linear, found, free_panel, progress):
        times, states = guided
    else:
        peaks = [*found.times, *governing()] if len(linear.amplitudes) > 1 else []
        times = choose_times(linear.coordinates, peaks, found.nonlinearity)
        progress(_TASK, 0.0)
        states = list(follow_path(linear, times.solved, found, partial(progress, _TASK)))
    turned = max(np.linalg.norm(linear.rotation(state.values)) for state in states)
    locking = max(state.locking for state in states) / max(turned, linear.rotations.min())
    if locking > _MOST_LOCKING:
        text = (
            "the cells are too wide for the bent shape, so deflection and stress may be wrong by "
            f"{_MOST_LOCKING:.0%} or more. {_FINER}"
        )
        warn(deflection_doubt(text, float(locking)))
    if times.error > BLEND_TOLERANCE:
        text = (
            f"large deflection was solved at {len(states)} times, which trace the history only "
            f"to {times.error:.0%}, so a peak between them may be missed. Shorten the run"
        )
        warn(deflection_doubt(text, times.error))
    body, values = DeflectedBody(linear.body), np.stack([each.values for each in states], axis=2)
    heating = linear.heating @ linear.amplitudes[times.solved].T
    displacement = body.displacement(values, linear.system.motions)
    return Deformation(body, times.weights, values, heating, displacement)


def _guided(
    linear: LinearResponse, found: Departure, section: CrossSection, progress: Progress
) -> tuple[SolvedTimes, list[Equilibrium]] | None:
    """None if the plate finds no path, or the panel does not follow it."""
    progress(_GUIDING, 0.0)
    try:
        guide = PlateGuide(linear, section, partial(progress, _GUIDING))
        progress(_TASK, 0.0)
        return follow_guide(linear, guide, found, partial(progress, _TASK))
    except (SolverError, NoEquilibrium, np.linalg.LinAlgError):
        return None
