"""Least squares for one layer's diffusivity, and how far the result can be trusted."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from fem_coat.arrays import Floats
from fem_coat.errors import SolverError
from fem_coat.intervals import misfit
from fem_coat.lab.diffusivity.heating import Heating
from fem_coat.lab.diffusivity.stack import Duhamel, SampleStack

SEARCHED = (1e-10, 1e-2)  # m²/s; wider than the range of solids
PROPERTIES = ("thickness", "conductivity", "diffusivity")
MOUNTING = ("sensor_lag", "contact_resistance", "sensor_depth")

_STEP = 1e-4  # of finite differences; every parameter is of order 1
_MAX_EXTRA = 100.0
_DELAYS = ("sensor_lag", "contact_resistance")  # each can pass for a lower diffusivity
_DELAY_SHARES = (0.2, 0.5, 0.8, 0.95)  # of the whole delay, from which their search starts
_PROBED = (0.5, 0.75, 1.33, 2.0)  # times the best fit, where its linear interval is checked
_AS_GOOD = 9.0  # the rise in chi-square within which the log cannot rule a rival fit out


@dataclass(frozen=True, eq=False)
class DiffusivityEstimate:
    """The best fit. Its errors are relative, and one standard deviation."""

    stack: SampleStack
    initial_temperature: float
    offset: float
    predicted: Floats  # the sensor's readings
    noise_error: float  # from both sensors
    misfit: float  # see `intervals.misfit`
    chi_square: float
    sensitivity: dict[str, Floats]  # d ln(result) / d ln(property), for each layer
    mounting: dict[str, float]  # d ln(result) / d value, for each of `MOUNTING`
    rivals: list[float]  # other diffusivities that fit as well, with another lag or contact


def estimate(
    heating: Heating, stack: SampleStack, unknown: int, also_fit: Collection[str]
) -> DiffusivityEstimate:
    """Fit the diffusivity of layer `unknown`, and whatever `also_fit` names."""
    problem = _Problem(heating, stack, unknown, also_fit)
    low, high = np.log(SEARCHED)
    guesses = [
        np.r_[x, [0.01] * len(problem.extras)] for x in np.linspace(low + 0.5, high - 0.5, 12)
    ]
    guess = min(guesses, key=lambda x: np.sum(problem.residuals(x) ** 2))
    fits = [problem.minimised(guess)]
    # A lag and the sample's slowest mode can change places, so there may be several minima.
    fits += map(problem.minimised, problem.delayed_starts(fits[0][1]))
    least, best = min(fits, key=lambda fit: fit[0])
    found = problem.assess(best)
    if len(fits) > 1:
        fits += [problem.minimised(best, held=best[0] + np.log(each)) for each in _PROBED]
    limit = least + _AS_GOOD * found.misfit**2
    rivals = [float(np.exp(x[0])) for chi_square, x in fits if chi_square < limit]
    return replace(found, rivals=rivals)


class _Problem:
    """The sensor reads `fixed + columns @ linear`, and both terms depend on the stack.

    The linear unknowns are solved for at each step of the others. They are the initial
    temperature, the size of each doubt about the boundary, and the offset.
    """

    def __init__(
        self, heating: Heating, stack: SampleStack, unknown: int, also_fit: Collection[str]
    ) -> None:
        self.heating, self.stack, self.unknown = heating, stack, unknown
        self.extras = [name for name in ("side_loss", "top_loss", *_DELAYS) if name in also_fit]
        self.has_offset = "offset" in also_fit
        self.duhamel = duhamel = Duhamel(heating.time)
        resistance = float(np.sum(stack.thickness / stack.conductivity))
        self.units = {  # in which each is of order 1
            "side_loss": 1 / duhamel.time[-1],
            "top_loss": 1 / resistance,
            "sensor_lag": heating.delay,
            "contact_resistance": resistance,
            "sensor_depth": float(stack.thickness.min()),
        }
        self.level = float(heating.boundary[: heating.rest // 2 + 1].mean())
        time = duhamel.grid + heating.time[0]
        bumps = [
            size * np.maximum(0, 4 * (time - start) * (end - time) / (end - start) ** 2)
            for start, end, size in heating.doubts()
        ]
        white = np.random.default_rng(0).standard_normal(len(heating.time))
        histories = [duhamel.on_grid(heating.boundary - self.level), duhamel.on_grid(white), *bumps]
        self.histories = duhamel.prepare(np.array(histories))
        # Rows that hold the linear unknowns near zero, weighted like the sensor's readings.
        at_rest = np.sqrt(heating.rest // 2 + 1) / heating.boundary_noise * self.has_offset
        weights = [at_rest] + [1.0] * len(bumps) + [0.0] * self.has_offset
        self.priors = heating.sensor_noise * np.diag(weights)

    def stack_at(self, x: Floats) -> SampleStack:
        diffusivity = self.stack.diffusivity.copy()
        diffusivity[self.unknown] = np.exp(x[0])
        extras = {name: self.units[name] * at for name, at in zip(self.extras, x[1:], strict=True)}
        return replace(self.stack, diffusivity=diffusivity, **extras)

    def minimised(self, start: Floats, held: float | None = None) -> tuple[float, Floats]:
        """The least chi-square near `start`, and where it is. The first unknown may be `held`."""
        fixed = [] if held is None else [held]
        bounds = np.array([np.log(SEARCHED), *[(0, _MAX_EXTRA)] * len(self.extras)])[len(fixed) :].T
        found = least_squares(
            lambda x: self.residuals(np.r_[fixed, x]),
            start[len(fixed) :].clip(*bounds),
            bounds=bounds,
            max_nfev=150,
        )
        if not np.isfinite(found.cost):
            raise SolverError("the fit of the diffusivity did not converge")
        return 2 * found.cost, np.r_[fixed, found.x]

    def delayed_starts(self, x: Floats) -> Iterator[Floats]:
        """Starts near the fit `x`, in which a lag or a contact causes more of the delay."""
        for name, share in product([n for n in self.extras if n in _DELAYS], _DELAY_SHARES):
            start = x.copy()
            start[0] -= np.log(1 - share)
            # One layer delays by L²/2α, and a contact adds its share of L/k times L²/α.
            own = share if name == "sensor_lag" else share / (1 - share) / 2
            start[1 + self.extras.index(name)] = own
            yield start

    def terms(self, stack: SampleStack) -> tuple[Floats, Floats, float]:
        """`fixed`, `columns`, and the share of the boundary's variance that reaches the sensor."""
        rise, white, *bumps = self.duhamel.respond(stack, self.histories)
        initial = 1 - stack.step_response(self.duhamel.time)
        columns = np.column_stack([initial, *bumps] + [np.ones_like(rise)] * self.has_offset)
        return self.level + rise, columns, float(np.mean(white**2))

    def solve(self, fixed: Floats, columns: Floats) -> tuple[Floats, Floats]:
        """The linear unknowns, and the residuals of the readings and then of the priors."""
        matrix = np.vstack([columns, self.priors])
        target = np.r_[self.heating.sensor - fixed, np.zeros(len(self.priors))]
        linear = np.linalg.lstsq(matrix, target, rcond=None)[0]
        return linear, target - matrix @ linear

    def residuals(self, x: Floats) -> Floats:
        fixed, columns, passed = self.terms(self.stack_at(x))
        # Unscaled, the fit would favour a slow sample for smoothing the boundary's noise.
        variance = self.heating.sensor_noise**2 + passed * self.heating.boundary_noise**2
        return self.solve(fixed, columns)[1] / np.sqrt(variance)

    def assess(self, x: Floats) -> DiffusivityEstimate:
        heating, stack, count = self.heating, self.stack_at(x), len(self.heating.time)
        fixed, columns, passed = self.terms(stack)
        linear, residuals = self.solve(fixed, columns)
        predicted = fixed + columns @ linear

        def slope(changed: SampleStack) -> Floats:
            fixed, columns, _ = self.terms(changed)
            return (fixed + columns @ linear - predicted) / _STEP

        slopes = [slope(self.stack_at(x + step)) for step in _STEP * np.eye(len(x))]
        priors = np.pad(self.priors, ((0, 0), (len(x), 0)))
        influence = _influence(np.vstack([np.column_stack([*slopes, columns]), priors]))
        by_sensor, by_priors = influence[:count], influence[count:]
        by_boundary = self.duhamel.transposed(stack, by_sensor)

        # The residuals tell the sensor's noise best, once the boundary's share is taken out.
        scatter = float(np.sum(residuals[:count] ** 2)) / (count - len(x) - len(linear))
        variance = max(scatter - passed * heating.boundary_noise**2, heating.sensor_noise**2 / 2)
        error = np.sqrt(
            variance * (by_sensor @ by_sensor)
            + heating.sensor_noise**2 * (by_priors @ by_priors)
            + heating.boundary_noise**2 * (by_boundary @ by_boundary)
        )
        wander = misfit(residuals[:count], np.hypot(heating.sensor_noise, heating.boundary_noise))
        nudges = 1 + _STEP * np.eye(len(stack.thickness))
        sensitivity = {}
        for name in PROPERTIES:
            changed = (replace(stack, **{name: getattr(stack, name) * n}) for n in nudges)
            sensitivity[name] = np.array([-by_sensor @ slope(each) for each in changed])
        mounting = {}
        for name in MOUNTING:
            nudged: dict[str, Any] = {name: getattr(stack, name) + _STEP * self.units[name]}
            mounting[name] = float(-by_sensor @ slope(replace(stack, **nudged))) / self.units[name]
        offset = float(linear[-1]) if self.has_offset else 0.0
        initial = self.level + float(linear[0])
        chi_square = float(np.sum(self.residuals(x) ** 2))
        return DiffusivityEstimate(
            stack,
            initial,
            offset,
            predicted,
            float(error),
            wander,
            chi_square,
            sensitivity,
            mounting,
            [],
        )


def _influence(jacobian: Floats) -> Floats:
    """How the first unknown of a least-squares problem moves with each of its data."""
    first, others = jacobian[:, 0], jacobian[:, 1:]
    others = others / np.maximum(np.linalg.norm(others, axis=0), 1e-300)
    own = first - others @ np.linalg.lstsq(others, first, rcond=None)[0]
    if own @ own < 1e-40:  # the data say nothing of it
        return np.full(len(own), 1e20)
    return own / (own @ own)
