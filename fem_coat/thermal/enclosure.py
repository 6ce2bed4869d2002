"""The heat balance's term for radiation between tiles of the boundary that see each other."""

from collections.abc import Mapping, Sequence
from typing import Any

from fem_coat.arrays import Floats
from fem_coat.thermal.conditions import Account


class Enclosure:
    """The heat that radiating surfaces take back from each other's emission.

    It is left out of the factorised matrix, which it would fill, and converges by iteration.
    """

    def __init__(
        self, emitters: Sequence[tuple[Any, Any]], exchange: Floats, absorb: Any, account: Account
    ) -> None:
        """Each emitter is a `Radiative` and the matrix that averages its points over the tiles.

        `exchange` takes the tiles' emission to their irradiation, after all reflections, and
        `absorb` takes that to absorbed nodal watts.
        """
        self._emitters, self._exchange, self._absorb = emitters, exchange, absorb
        self.account = account

    def gain(self, temperature: Floats, fluxes: Mapping[Any, Floats] | None = None) -> Floats:
        """Watts at the nodes. `fluxes` may hold the emitters' `flux`, to spare finding it again."""
        return self._absorb @ self._irradiation(temperature, fluxes or {})

    def gains(self, times: Floats | None, temperature: Floats) -> Floats:
        """The watts that each owner absorbs."""
        assert self.account.split
        return self.account.split() @ self._irradiation(temperature, {})

    def _irradiation(self, temperature: Floats, fluxes: Mapping[Any, Floats]) -> Floats:
        emitted = sum(
            mean @ (fluxes[each] if each in fluxes else each.flux(temperature))
            for each, mean in self._emitters
        )
        return self._exchange @ emitted
