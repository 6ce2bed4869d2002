"""A first guess at the periodic state, with each body at one temperature throughout."""

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.thermal.collocation.lines import Lines
from fem_coat.thermal.collocation.radau import NODES, WEIGHTS
from fem_coat.thermal.collocation.recurrence import repeating
from fem_coat.thermal.steady import limited

_TRIALS = np.geomspace(1, 1e5, 120)  # K
_ROUNDS = 3  # of Newton's method; the real solve needs no better start


def lumped_guess(lines: Lines, lengths: Floats, power: Floats) -> Floats:
    """The temperature (bodies, 3, steps) at each stage, given the `power` (bodies, 4, steps)."""
    count, steps = lengths.shape
    mean = (WEIGHTS @ power[:, 1:] * lengths).sum(axis=1) / lengths.sum(axis=1)
    too_cold = lines.lost(np.tile(_TRIALS[:-1], (count, 1, 1))).sum(axis=1) < mean[:, None]
    temperature = _TRIALS[too_cold.sum(axis=1), None].repeat(3 * steps, axis=1)
    # From here on, the stages stand in order of time.
    power = ((power[:, 1:] + power[:, :-1]) / 2).swapaxes(1, 2).reshape(count, -1)
    spans = (lengths[:, :, None] * np.diff(NODES)).reshape(count, -1)
    rise = spans / lines.capacity.reshape(count, -1).sum(axis=1, keepdims=True)  # K for each watt
    for _ in range(_ROUNDS):
        middle = (temperature + np.roll(temperature, 1, axis=1)) / 2
        lost, slope = (law(middle[:, None]).sum(axis=1) for law in (lines.lost, lines.slopes))
        decay = slope * rise
        # Linear cooling is exponential; this is its second-order, L-stable approximation.
        gain = rise * (2 + decay) / (2 + decay * (2 + decay))
        found = repeating(1 - gain * slope, gain * (power - lost + slope * middle))
        temperature = np.maximum(temperature + limited(found - temperature, temperature), 1)
    return temperature.reshape(count, steps, 3).swapaxes(1, 2)
