"""From laboratory logs to material properties."""

from fem_coat.lab.diffusivity.fit import fit_diffusivity
from fem_coat.lab.emittance.fit import fit_emittance
from fem_coat.lab.outcome import DiffusivityFit, EmittanceFit

__all__ = ["DiffusivityFit", "EmittanceFit", "fit_diffusivity", "fit_emittance"]
