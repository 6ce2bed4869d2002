"""What a thermal solve returns."""

import tempfile
from dataclasses import dataclass, field
from typing import IO

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.thermal.thermostats import Switching

ROUGH_ERROR_FACTOR = 16  # of a march that only finds a better start, in under half the steps
_MOST_BYTES_IN_MEMORY = 200e6


@dataclass(frozen=True, eq=False)
class Solution:
    """Nodal temperatures at times so close that straight lines between them meet the tolerance."""

    times: Floats
    temperatures: Floats  # (times, nodes); a long history is mapped from a temporary file
    energy: "Energy"
    steps: int = 0
    shocked: bool = False  # whether a prescribed temperature jumped
    switchings: tuple[Switching, ...] = ()  # for each heater, unless steady
    duties: Floats = field(default_factory=lambda: np.zeros(0))  # for each heater, when steady
    # What each prescribed temperature supplied, in the units of `energy`.
    reactions: Floats = field(default_factory=lambda: np.zeros(0))
    error_share: float = 1 / 3  # of the tolerance: the error that its method's steps usually leave


@dataclass(frozen=True)
class Energy:
    """Joules over the reported time, or watts when steady; per m² in 1-D."""

    gained: float = 0.0
    lost: float = 0.0
    stored: float = 0.0
    noise: float = 0.0  # flows this small are round-off, and no scale for the imbalance

    @classmethod
    def of(cls, amounts: Floats, stored: float, gross: float) -> "Energy":
        """From the net `amounts` that conditions brought in, and the `gross` size of the terms."""
        gained, lost = np.maximum(amounts, 0).sum(), np.maximum(-amounts, 0).sum()
        return cls(float(gained), float(lost), float(stored), 1e-6 * float(gross))

    @property
    def imbalance(self) -> float:
        scale = max(self.gained, self.lost, abs(self.stored), self.noise)
        return abs(self.gained - self.lost - self.stored) / scale if scale else 0.0


def sample_counts(sag: Floats, share: Floats, tolerance: Floats | float) -> Indices:
    """The samples each step needs, from its sag below its chord and its share of the run."""
    return np.ceil(np.maximum(np.sqrt(5 * sag / tolerance), 100 * share)).astype(int)


class Recorder:
    """Collects states, and streams them to a temporary file once they outgrow memory."""

    def __init__(self) -> None:
        self.times: list[float] = []
        self._states: list[Floats] = []
        self._file: IO[bytes] | None = None

    def add(self, time: float, state: Floats) -> None:
        self.times.append(time)
        self._states.append(state)
        if len(self._states) * state.nbytes > _MOST_BYTES_IN_MEMORY:
            self._spill()

    def _spill(self) -> IO[bytes]:
        if self._file is None:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115 - outlives this call
        self._file.writelines(state.tobytes() for state in self._states)
        self._states.clear()
        return self._file

    def temperatures(self) -> Floats:
        if self._file is None:
            return np.array(self._states)
        with self._spill() as file:
            file.flush()
            return np.memmap(file, dtype=float, mode="r").reshape(len(self.times), -1)
