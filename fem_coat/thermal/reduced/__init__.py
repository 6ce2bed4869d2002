"""Temperatures in time from a reduced basis, whose error is checked on the full model.

The heat balance is C dT/dt = b(t, T), where b is the net heat into each node. The temperature is
sought as T = T₀ + V z, with a few tens of columns in V, and Galerkin's method gives

    Vᵀ C V dz/dt = Vᵀ b(t, T₀ + V z).

The columns are turned into the modes of this system, linearised about a reference state:

    dz/dt = −λ z + g(t, z),

where g holds the loads and whatever the linearisation leaves out. Nothing is dropped from b:
radiation is still taken at every quadrature point. V holds the field that is uniform over the
nodes that are not held, so energy balances.

- `exponential` takes g as a cubic in each step, and integrates each mode exactly. Stiff modes cost
  nothing, and a period is closed in one division.
- `window` finds g at all the times of a window together, by iteration. It cuts the steps in which
  a cubic does not follow g.
- `basis` puts the solution back into the full balance. The residual gives the error at every node,
  and any error that is too large becomes new columns of V.
- `jumps` does the same for the first moments after each load jumps.
- `tables` adds to g what a property conducts or stores beyond its mean.
- `march` goes from window to window, and ends one wherever a thermostat trips.

What this method cannot bring within the tolerance raises `UnsuitedError`, and is left to the plain
method of `thermal.transient`.
"""

from fem_coat.thermal.reduced.basis import UnsuitedError, is_reducible
from fem_coat.thermal.reduced.march import ReducedMarch, reduced_period

__all__ = ["ReducedMarch", "UnsuitedError", "is_reducible", "reduced_period"]
