"""Making the basis follow the first moments after a load jumps.

A jump b in the heat moves each mode by δz = ĝ (1 − exp(−λa)) / λ at the age a. The residual that
this leaves is large but brief, and the error that it has made by then is about

    (A + C / a)⁻¹ r(a),  which is at most  max(1, s a) (A + s C)⁻¹ r(a)

for any shift s. So one factorisation serves ages from 10 / s down to 1 / (10 s). The ages are taken
in such bands, each younger than the last, until the residual at age zero passes too. Since the
errors become columns of the basis, this is a rational Krylov method.
"""

import numpy as np

from fem_coat.arrays import Floats
from fem_coat.thermal.reduced.basis import ReducedBasis, UnsuitedError

_BAND = 100.0  # the ratio of its oldest age to its youngest
_AGES = _BAND ** np.linspace(0.5, -0.5, 4)  # times the shift
_LEAST_SHARE, _SHARE = 0.01, 0.25  # of the tolerance
_RELATIVE_ERROR = 0.01
_MOST_BANDS, _MOST_ROUNDS = 8, 20


def follow_jumps(basis: ReducedBasis, jumps: Floats, oldest: float, tolerance: float) -> None:
    """Enrich until the responses to `jumps` (nodes, jumps), W, are within the `tolerance`, K.

    Ages up to a quarter of `oldest`, s, are checked. Each window checks the older ones itself.
    """
    # A symmetric stack warps by differences below the tolerance, so small responses count too.
    uneven = np.abs(basis.solve(basis.residual(jumps))).max(initial=0)
    allowed = float(np.clip(_RELATIVE_ERROR * uneven, _LEAST_SHARE * tolerance, _SHARE * tolerance))
    basis.young = oldest / 4
    rates = [0.0]
    for _ in range(_MOST_ROUNDS):
        errors = {rate: _errors(basis, jumps, rate) for rate in rates[1:]}
        at_once = basis.solve(basis.residual(jumps), rates[-1])
        sudden = np.abs(at_once).max(initial=0) > allowed
        errors = {rate: each for rate, each in errors.items() if np.abs(each).max() > allowed}
        if sudden:
            if len(rates) > _MOST_BANDS:
                break
            rates.append(_BAND ** (len(rates) - 0.5) / oldest)
            errors[rates[-1]] = _errors(basis, jumps, rates[-1])
        if not errors:
            return
        basis.enrich(errors, allowed)
    raise UnsuitedError("the basis does not follow a jump")


def _errors(basis: ReducedBasis, jumps: Floats, rate: float) -> Floats:
    """The bound on the error at each age of a band, K, as (nodes, jumps × ages)."""
    rates = np.maximum(basis.rates, 1e-9 * rate)[:, None, None]
    ages = np.minimum(_AGES, rate * basis.young)
    risen = -np.expm1(-rates * ages / rate) / rates * basis.warming(jumps)[:, :, None]
    rise = basis.modes @ basis.unsymmetric(risen.reshape(len(rates), -1), rate)
    heat = jumps.repeat(len(_AGES), axis=1) - sum(basis.losses(rise))
    return basis.solve(basis.residual(heat), rate) * np.tile(np.maximum(ages, 1), jumps.shape[1])
