"""Peak stress against strength, in layers and across bonds.

A metal yields by the criterion of von Mises (1913), "Mechanik der festen Körper im
plastisch-deformablen Zustand", Nachr. Ges. Wiss. Göttingen. A brittle layer breaks at its greatest
or least principal stress, and a ply by the maximum-stress criterion of Jones (1999), Mechanics of
Composite Materials. Singular stress is averaged over a length, after Whitney and Nuismer (1974),
"Stress fracture criteria for laminated composites containing stress concentrations", J. Compos.
Mater. 8.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from fem_coat.components import PLY_MODES
from fem_coat.doubts import Doubt, Premise
from fem_coat.errors import warn
from fem_coat.failure.body import BodyPart, LoadedBody, Pair, ordered
from fem_coat.failure.modes.base import Assessment, Finding, Mode, stress_margin
from fem_coat.stress import InterfaceStress, LayerStress
from fem_coat.stress.solution import STRENGTHS

CRITERIA = {
    **{
        mode: mode.replace("_", " along the ply's " if sign else " in the ply's ")
        for mode, (_, sign) in PLY_MODES.items()
    },
    "max_principal": "tensile fracture",
    "min_principal": "compressive fracture",
    "von_mises": "yield",
    "peel": "peel",
    "shear": "shear",
}
_UNLOADED = {"max_principal": "no tension", "min_principal": "no compression", "peel": "no peel"}
_NOTABLE = 1e-6  # of a layer's greatest stress: less is round-off
_UNRESOLVED = 0.5  # the share by which a bond's stress may be too low, where it is not resolved


def _finding(
    body: LoadedBody,
    part: BodyPart,
    mode: str,
    stress: float | None,
    strength: float | None,
    **known: Any,
) -> Finding:
    path = f"stress.{part.kind}.{part.name}"
    factor = body.factors.get("yield" if mode == "von_mises" else "ultimate", 1.0)
    known |= {"rated": bool(strength), "note": _UNLOADED.get(mode, "unloaded")}
    if stress is not None:
        known.setdefault("column", f"{path}.peak_{mode.removeprefix('max_')}_Pa")
        known["margin"] = stress_margin(strength, factor * stress)
    label, figure = CRITERIA.get(mode, mode), f"{path}.margin"
    known |= {"demand": stress, "allowable": strength, "factor": factor, "unit": "Pa"}
    return Finding(mode, label, part, figure, **known)


def _nearest(findings: Iterable[Finding]) -> dict[str, Any]:
    """The criterion that is nearest to its strength, as the summary gives it."""
    rated = [
        (each.factor * each.demand / each.allowable, each)
        for each in findings
        if each.allowable and each.demand is not None
    ]
    if not rated:
        return dict.fromkeys(("criterion", "strength_Pa", "margin"))
    nearest = max(rated, key=lambda pair: pair[0])[1]
    return {"criterion": nearest.mode, "strength_Pa": nearest.allowable, "margin": nearest.margin}


class Strength(Mode):
    """One finding for each criterion that a layer's material calls for."""

    name, label, kind = "strength", "strength", "layers"
    allowables = tuple(STRENGTHS.values())

    def assess(self, body: LoadedBody, found: Assessment) -> None:
        for region in body.regions:
            part = body.layers[region]
            findings = list(self._findings(body, part, body.solution.layers[region]))
            found.record(part, _nearest(findings), "stress")
            for each in findings:
                found.add(each)

    def _findings(self, body: LoadedBody, part: BodyPart, layer: LayerStress) -> Iterator[Finding]:
        solid, loads = layer.solid, layer.loads
        rated = {mode: pair for mode, pair in loads.items() if pair[1]}
        for mode, (stress, strength) in rated.items():
            yield _finding(body, part, mode, stress, strength)
        if not rated:
            needs, column = "tensile_strength or yield_strength", "peak_von_mises_Pa"
            column = f"stress.layers.{part.name}.{column}"
            stress = layer.von_mises.value
            yield _finding(body, part, self.name, stress, None, needs=needs, column=column)
            return
        if solid.yield_strength:
            return
        for mode, key, in_ply, opposite in (
            ("max_principal", "tensile_strength", "tension_x", solid.compressive_strength),
            ("min_principal", "compressive_strength", "compression_x", solid.tensile_strength),
        ):
            stress = loads[mode][0]
            loaded = solid.ply_strengths or stress > _NOTABLE * layer.von_mises.value
            if loaded and mode not in rated and in_ply not in rated:
                # Beyond the strength of the other sign, not even `limits.margin` may overlook it.
                presumed = _finding(body, part, mode, stress, opposite).margin
                yield _finding(body, part, mode, stress, None, needs=key, presumed_margin=presumed)
        if solid.ply_strengths and "shear_xy" not in rated:
            yield _finding(body, part, "shear", None, None, needs="shear_strength")


class BondStrength(Mode):
    """Peel and shear across a bond, which only the 3-D model has."""

    name, label, kind = "bond_strength", "bond strength", "interfaces"
    allowables = ("bond_strength", "shear_strength")

    def assess(self, body: LoadedBody, found: Assessment) -> None:
        names, in_3d = [layer.name for layer in body.layers], body.solution.mesh.dimension == 3
        solved = {ordered(*map(names.index, x.between)): x for x in body.solution.interfaces}
        for pair, part in body.bonds.items():
            if pair in solved:
                debonds = part.given.get("toughness") and ("debond", pair) in body.tracks
                if debonds:
                    self._assess_smooth(body, pair, solved[pair], found)
                else:
                    self._assess_averaged(body, part, solved[pair], found)
                continue
            for mode, strength in _strengths(part).items():
                if strength or in_3d:
                    needs = "a mesh whose cells match across it" if in_3d else "model: 3d"
                    found.add(_finding(body, part, mode, None, strength, needs=needs))

    def _assess_smooth(
        self, body: LoadedBody, pair: Pair, bond: InterfaceStress, found: Assessment
    ) -> None:
        """The debond's energy judges the edges, so the strength meets only the smooth stress."""
        part = body.bonds[pair]
        findings = _of_bond(body, part, *(bond.smooth or (bond.peel.value, bond.shear.value)))
        harmless = _harmless_traction(body, pair)
        for each in findings:
            if each.rated or each.demand is None or each.demand > harmless:
                found.add(replace(each, column=None) if bond.smooth else each)
        entry = _nearest(findings) | {"resolved": bond.resolved}
        if entry["criterion"]:
            entry |= dict.fromkeys(("least_margin", "greatest_margin"), entry["margin"])
            entry["depends_on_averaging"] = False
            if bond.doubt:
                warn(bond.doubt)
        if not bond.resolved:
            found.doubts.append(_unresolved(part, "*" if bond.doubt else "*_Pa"))
        found.record(part, entry, "stress")

    def _assess_averaged(
        self, body: LoadedBody, part: BodyPart, bond: InterfaceStress, found: Assessment
    ) -> None:
        findings = _of_bond(body, part, bond.peel.value, bond.shear.value)
        for each in findings:
            found.add(each)
        entry = _nearest(findings)
        greater = "peel" if bond.peel.value > bond.shear.value else "shear"
        sharp = entry["criterion"] in (None, greater) or bond.lesser_resolved
        entry["resolved"] = bond.resolved and sharp
        if entry["criterion"]:
            if bond.doubt:
                warn(bond.doubt)
            entry |= _over_lengths(body, part, bond, entry["margin"], found)
        if not entry["resolved"]:
            found.doubts.append(_unresolved(part, "*"))
        found.record(part, entry, "stress")


def _unresolved(part: BodyPart, figures: str) -> Doubt:
    text = "the cells do not resolve this bond's stress well enough; raise mesh.refine"
    reached: dict[str, Any] = {"where": (part.name,), "figures": (figures,)}
    return Doubt.of(text, Premise.BOND_STRESS, size=_UNRESOLVED, **reached)


def _harmless_traction(body: LoadedBody, pair: Pair) -> float:
    """Half the stress in Pa at which a flaw as wide as the averaging length would run in a bond.

    That is Griffith's G = π a σ² / E for a flaw of width 2a, with the two sides' mean compliance.
    """
    solids = (body.solution.layers[region].solid for region in pair)
    softness = np.mean([np.linalg.inv(each.stiffness).diagonal()[:3].max() for each in solids])
    energy = body.bonds[pair].given["toughness"]
    runs = math.sqrt(energy / (math.pi * body.clearance * softness))
    return runs / (2 * body.factors.get("fracture", 1.0))


def _strengths(part: BodyPart) -> dict[str, float | None]:
    across = part.given.get("bond_strength")
    return {"peel": across, "shear": part.given.get("shear_strength") or across}


def _of_bond(body: LoadedBody, part: BodyPart, peel: float, shear: float) -> list[Finding]:
    return [
        _finding(body, part, mode, stress, strength, needs=None if strength else "bond_strength")
        for stress, (mode, strength) in zip((peel, shear), _strengths(part).items(), strict=True)
    ]


def _over_lengths(
    body: LoadedBody, part: BodyPart, bond: InterfaceStress, own: float | None, found: Assessment
) -> dict[str, Any]:
    """A singular stress depends on the averaging length, so the margin's range is a doubt."""
    others = bond.over_other_lengths()
    margins = [own, *(_nearest(_of_bond(body, part, x.peel, x.shear))["margin"] for x in others)]
    known = [each for each in margins if each is not None]
    least, greatest = min(known, default=None), max(known, default=None)
    reverses = least is not None and greatest is not None and least < 0 <= greatest
    advice = (
        "Give the interface a 'toughness', so that its edges are judged by debond_margin"
        if ("debond", next(k for k, x in body.bonds.items() if x is part)) in body.tracks
        else "It joins no thin layer, so it has no debond to judge; it needs a greater strength"
    )
    if least is not None and least != own:
        text = f"another stress.averaging_length would reverse this margin. {advice}"
        size = float("inf") if own is None else (1 + own) / (1 + least) - 1
        reached: dict[str, Any] = {"where": (part.name,), "figures": ("*.margin",)}
        found.doubts.append(Doubt.of(text, Premise.BOND_STRESS, size=size, **reached))
    if reverses:
        shortest, longest = others
        warn(
            f"the margin of the interface '{part.name}' depends on stress.averaging_length, since "
            f"its stress is singular: it may be as low as {least:+.2f} over "
            f"{1e3 * shortest.length:.3g} mm, and is {greatest:+.2f} over "
            f"{1e3 * longest.length:.3g} mm. So it does not show that the bond holds. {advice}"
        )
    return {"least_margin": least, "greatest_margin": greatest, "depends_on_averaging": reverses}
