"""Alike 1-D problems as one stack of arrays."""

from collections.abc import Hashable, Sequence

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.thermal.problem import Problem
from fem_coat.thermal.signals import Signal


def likeness(problem: Problem) -> Hashable:
    """Problems can be stacked if this is equal."""
    channels = tuple(each.shape.shape[1] for each in problem.loads)
    counts = (problem.body.size, len(problem.exchanges), len(problem.prescribed))
    return counts, channels, problem.fixed.tobytes()


class Lines:
    """Linear bodies and their conditions. Temperatures are (bodies, nodes or exchanges, times).

    In 1-D an exchange acts on one node, and stands for 1 m².
    """

    def __init__(self, problems: Sequence[Problem]) -> None:
        self.problems, self.free = problems, problems[0].free
        self.count, self.size = len(problems), problems[0].body.size
        self.conductance = np.array([each.body.constant[0] for each in problems])
        self.capacity = np.array([each.body.constant[1] for each in problems])
        exchanges = [each for problem in problems for each in problem.exchanges]
        shape = (self.count, len(problems[0].exchanges))
        self.sample = np.array([each.sample for each in exchanges]).reshape(*shape, self.size)
        terms = np.array([each.terms or (0.0, 0.0) for each in exchanges]).reshape(*shape, 2)
        self._linear, self._quartic = terms[..., :1], terms[..., 1:]
        self._other_laws = [
            (divmod(index, shape[1]), each)
            for index, each in enumerate(exchanges)
            if not each.terms
        ]

    def lost(self, faces: Floats) -> Floats:
        """Each exchange's law at these temperatures."""
        lost = (self._linear + self._quartic * np.abs(faces * faces * faces)) * faces
        for place, exchange in self._other_laws:
            lost[place] = exchange.law(np.broadcast_to(faces, lost.shape)[place])
        return lost

    def slopes(self, faces: Floats) -> Floats:
        """The slope of `lost`. In both, one row of temperatures may stand for all exchanges."""
        slopes = self._linear + 4 * self._quartic * np.abs(faces * faces * faces)
        for place, exchange in self._other_laws:
            slopes[place] = exchange.slope(np.broadcast_to(faces, slopes.shape)[place])
        return slopes

    def supply(self, times: Floats) -> tuple[Floats, Floats]:
        """The heat that depends on `times` (bodies, times): at the nodes, and as flows."""
        known: dict[tuple[Signal, bytes], Floats] = {}  # designs often share a signal and steps
        keys = [row.tobytes() for row in times]

        def sampled(signals: list[Signal]) -> Floats:
            for signal, key, row in zip(signals, keys, times, strict=True):
                if (signal, key) not in known:
                    known[signal, key] = signal(row)
            return np.array([known[each] for each in zip(signals, keys, strict=True)])

        loads = len(self.problems[0].loads)
        flows = np.empty((self.count, loads + self.sample.shape[1], times.shape[1]))
        for index, alike in enumerate(zip(*(p.exchanges for p in self.problems), strict=True)):
            flows[:, loads + index] = sampled([each.signal for each in alike])[:, 0]
        flows[:, loads:] = self.lost(flows[:, loads:])
        shapes = [self.sample.swapaxes(1, 2)]
        values: list[Floats] = [flows[:, loads:]]
        for index, alike in enumerate(zip(*(p.loads for p in self.problems), strict=True)):
            shapes.append(np.array([each.shape for each in alike]))
            values.append(sampled([each.signal for each in alike]))
            flows[:, index, None] = np.ones((1, self.size)) @ shapes[-1] @ values[-1]
        return np.concatenate(shapes, axis=2) @ np.concatenate(values, axis=1), flows
