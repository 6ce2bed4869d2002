"""The periodic states of 1-D bodies: every step of the period, and many bodies, solved at once.

One body's arrays are so small that calling NumPy costs more than the arithmetic, so alike bodies
share each call. They are stacked along the first axis and never mixed: an answer is the same to
the last bit, whatever is solved beside it.
"""

from fem_coat.thermal.collocation.adaptive import Cycle, collocate

__all__ = ["Cycle", "collocate"]
