"""The margins of a summary, of strength and of energy alike, and what has none."""

from collections.abc import Iterator
from typing import Any, NamedTuple

Summary = dict[str, Any]

# By the section of `failure` that holds them, as `<mode>_J_m2` and `<mode>_margin`.
ENERGY_MODES = {"layers": ("channel",), "interfaces": ("debond", "blister")}
# Likewise, as `<mode>_margin` against `stress.cycles`.
LIFE_MODES = {"layers": ("fatigue", "channel_growth"), "interfaces": ("debond_growth",)}


class ModeMargin(NamedTuple):
    margin: float
    mode: str  # a stress criterion, or one of ENERGY_MODES or LIFE_MODES
    where: str  # a layer or an interface


def margins(summary: Summary) -> Iterator[ModeMargin]:
    """Of every mode that has an allowable and is loaded."""
    for parts, modes in ENERGY_MODES.items():
        for name, part in summary.get("stress", {}).get(parts, {}).items():
            if part.get("margin") is not None:
                yield ModeMargin(part["margin"], part.get("criterion") or "", name)
        for name, part in summary.get("failure", {}).get(parts, {}).items():
            for mode in modes + LIFE_MODES[parts]:
                if part.get(f"{mode}_margin") is not None:
                    yield ModeMargin(part[f"{mode}_margin"], mode, name)


def peak_key(criterion: str) -> str:
    """The key of the stress that a criterion judges."""
    return f"peak_{criterion.removeprefix('max_')}_Pa"


def toughness_of(part: Summary, mode: str) -> float | None:
    """In J/m², from a layer's or an interface's G and margin; None without a margin."""
    margin = part.get(f"{mode}_margin")
    return None if margin is None else float(part[f"{mode}_J_m2"] * (1 + margin) ** 2)


def governing(summary: Summary) -> ModeMargin | None:
    """The mode with the least margin."""
    return min(margins(summary), key=lambda each: each.margin, default=None)


def unjudged_modes(summary: Summary) -> list[dict[str, str]]:
    """Each mode that has no margin for want of something, as `{mode, where, needs}`."""
    if "failure" in summary:
        return list(summary["failure"].get("not_judged", ()))
    return [
        {"mode": "strength", "where": name, "needs": "tensile_strength or yield_strength"}
        for name, layer in summary.get("stress", {}).get("layers", {}).items()
        if not layer.get("criterion")
    ]


def unjudged_in(summary: Summary, mode: str) -> dict[str, str]:
    """What each layer or interface needs, of those that were not judged in this mode."""
    return {
        each["where"]: each["needs"] for each in unjudged_modes(summary) if each["mode"] == mode
    }
