"""Three-stage Radau IIA collocation, which is L-stable and of fifth order.

See Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.8.
"""

import numpy as np

# A step's start, then its three stages; a cubic through these four is the solution.
NODES = np.array([0, (4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])
WEIGHTS = np.array([(16 - 6**0.5) / 36, (16 + 6**0.5) / 36, 1 / 9])
TO_POWERS = np.linalg.inv(np.vander(NODES, increasing=True))
SLOPES = (np.vander(NODES, 3, increasing=True) * [1, 2, 3]) @ TO_POWERS[1:]
FILTER = 0.27489  # the real eigenvalue of the Radau matrix, which the error estimate uses
