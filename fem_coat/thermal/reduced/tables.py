"""Properties that follow a table, as a mean and an excess over it.

The modes are those of a body that has the means. The excess is exact, and is found by iteration,
which shrinks its error at each pass by about the share by which a property leaves its mean.
"""

from typing import Any

import numpy as np
from scipy import sparse

from fem_coat.arrays import Floats
from fem_coat.thermal.body import TabledTerm


class TabledMatrix:
    """A body's conductance or capacity, with each table at its mean over a reference state.

    Parameters
    ----------
    constant : matrix
        The part that follows no table.
    terms : list of TabledTerm
    reference : array
        Nodal temperatures, K.
    """

    def __init__(self, constant: Any, terms: list[TabledTerm], reference: Floats) -> None:
        self.matrix, self._terms = constant, terms
        self._means = [np.mean(each.curve.extremes(reference[each.nodes])) for each in terms]
        self._typical = np.array(reference.mean())
        for term, mean in zip(terms, self._means, strict=True):
            own = sparse.eye_array(len(reference), format="csr")[term.nodes]
            self.matrix = self.matrix + own.T @ (mean * term.matrix) @ own

    def project_on(self, modes: Floats) -> None:
        self._projected = [each.matrix @ modes[each.nodes] for each in self._terms]

    def excess(self, temperature: Floats) -> Floats | float:
        """The heat that the tables conduct or store beyond `matrix`, as (times, modes).

        What is stored is counted from an arbitrary level.
        """
        total: Floats | float = 0.0
        for term, mean, projected in zip(self._terms, self._means, self._projected, strict=True):
            own, level = temperature[term.nodes], term.curve.integral(self._typical)
            total += (term.curve.integral(own) - level - mean * (own - self._typical)).T @ projected
        return total

    def times(self, temperature: Floats, warming: Floats) -> Floats:
        """The capacity at each of these states, times its dT/dt: the watts that the nodes store."""
        heat = self.matrix @ warming
        for term, mean in zip(self._terms, self._means, strict=True):
            excess = term.curve(temperature[term.nodes]) - mean
            heat[term.nodes] += term.matrix @ (excess * warming[term.nodes])
        return heat

    def departure(self, temperature: Floats) -> float:
        """The largest ratio of a property to its mean among these temperatures, or the inverse."""
        ratios = [1.0]
        for term, mean in zip(self._terms, self._means, strict=True):
            least, greatest = term.curve.extremes(temperature[term.nodes])
            ratios += [greatest / mean, mean / least]
        return max(ratios)
