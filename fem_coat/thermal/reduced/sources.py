"""What a problem is supplied with, as fixed shapes times values that change with time."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.signals import nudge


class Inputs(NamedTuple):
    """Each array has a column for each time."""

    values: Floats  # of the channels of `Sources.shapes`
    flows: Floats  # as in `Problem.supply`
    lights: tuple[Floats, ...]  # for each derating

    def at(self, columns: Any) -> "Inputs":
        lights = tuple(each[:, columns] for each in self.lights)
        return Inputs(self.values[:, columns], self.flows[:, columns], lights)


class Sources:
    """`Problem.supply` without its nodal arrays, which would be too large to keep for a period."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        shapes = [each.shape for each in problem.loads]
        shapes += [each.areas for each in problem.exchanges]
        rows = [*range(len(shapes))]  # of the flows
        shapes += [each.watts[:, None] for each in problem.heaters]
        count = len(rows) + len(problem.deratings) + 1
        rows += [count - 1] * len(problem.heaters)
        nothing = sparse.csr_array((problem.body.size, 0))
        self.shapes = sparse.hstack([nothing, *map(sparse.csr_array, shapes)], format="csr")
        owner = np.repeat(rows, [each.shape[1] for each in shapes])
        self._totals = (np.arange(count)[:, None] == owner) * self.shapes.sum(axis=0)

    def at(self, times: Floats | None, duties: Any) -> Inputs:
        """At these times, or the mean, with the heaters at these `duties`."""
        problem, count = self._problem, 1 if times is None else len(times)
        parts = [each.signal(times) for each in problem.loads]
        parts += [each.law(each.signal(times)) for each in problem.exchanges]
        values = np.vstack([*parts, np.outer(duties, np.ones(count))])
        lights = tuple(each.signal(times) for each in problem.deratings)
        return Inputs(values, self._totals @ values, lights)

    def mean(self, count: int) -> Inputs:
        """The mean over time without the heaters, in each of `count` columns."""
        return self.at(None, np.zeros(len(self._problem.heaters))).at([0] * count)

    def jumps(self, times: Floats, span: float) -> Floats:
        """Nodal watts that make up the jumps at these times, and those of the heaters.

        A time of zero is compared with the end of the `span`.
        """
        heaters = [each.watts for each in self._problem.heaters]
        shapes = np.reshape(heaters, (-1, self.shapes.shape[0])).T
        if not len(times):
            return shapes
        sides = np.append(times + nudge(span), (times - nudge(span)) % span)
        after, before = np.hsplit(self.over(sides, np.zeros(len(heaters)), None).values, 2)
        # Many jumps share a few shapes. Each gets the largest size that it has in any of them.
        sizes = abs(self.shapes).sum(axis=0)[:, None] + 1e-300
        left, weights, right = np.linalg.svd((after - before) * sizes, full_matrices=False)
        weights *= np.abs(right).max(axis=1)
        kept = weights > 1e-9 * weights.max()
        return np.hstack([shapes, self.shapes @ (left[:, kept] * weights[kept] / sizes)])

    def over(self, times: Floats, duties: Any, known: tuple[Floats, Inputs] | None) -> Inputs:
        """`at` many times, taking what it can from the `known` times and their inputs."""
        found, parts = ([known[0]], [known[1]]) if known else ([], [])
        missing = np.setdiff1d(times, known[0] if known else [])
        for block in np.array_split(missing, len(missing) * self.shapes.shape[1] // 100_000 + 1):
            if len(block):
                found.append(block)
                parts.append(self.at(block, duties))
        values, flows, lights = zip(*parts, strict=True)
        joined = Inputs(
            np.hstack(values), np.hstack(flows), tuple(map(np.hstack, zip(*lights, strict=True)))
        )
        all_times = np.concatenate(found)
        order = np.argsort(all_times)
        return joined.at(order[all_times[order].searchsorted(times)])
