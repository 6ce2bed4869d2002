"""A case's studies, checked without running a design."""

import math

from fem_coat.model import Case
from fem_coat.studies.correlation import correlation_plan, trial_values
from fem_coat.studies.grid import grid_axes
from fem_coat.studies.optimum import search_plan
from fem_coat.studies.running import checked_baseline
from fem_coat.studies.sampling import sampling_plan


def describe_studies(case: Case) -> dict[str, str]:
    """A line on each study. It raises what the study would raise before its first design."""
    facts = {}
    if case.sweep:
        axes = grid_axes(case)
        checked_baseline("sweep", case, axes)
        facts["sweep"] = f"{math.prod(map(len, axes.values())):,} designs over {', '.join(axes)}"
    if case.optimize:
        plan = search_plan(case)
        checked_baseline("optimize", case, plan.values)
        facts["optimize"] = f"{plan.aim} {plan.objective} over {', '.join(plan.values)}"
    if case.uncertainty:
        _, designs, values = sampling_plan(case)
        checked_baseline("uncertainty", case, values)
        facts["uncertainty"] = f"{len(designs):,} samples of {', '.join(values)}"
    if case.correlate:
        values = trial_values(correlation_plan(case)[1])
        checked_baseline("correlate", case, values)
        facts["correlate"] = f"fit {', '.join(values)}"
    return facts
