"""The heated plate and the cantilever, against CalculiX. Both sides have two threads."""

from collections.abc import Iterator

import numpy as np

from benchmarks import calculix
from benchmarks.timing import CANTILEVER, HEATED_PLATE, Bench, grid, solving, verdict
from fem_coat import load_case


def heated_plate(bench: Bench) -> Iterator[str]:
    finer = grid(60, 2) | {"thermal.tolerance": "0.002 K"}
    converged = _final_range(bench.once(solving("run", HEATED_PLATE, finer)).json)
    deck = bench.folder / "plate.inp"
    calculix.write_transient(load_case(HEATED_PLATE, grid(30)), deck, step=30.0)
    ours, peer = bench.in_turn(solving("run", HEATED_PLATE, grid(30)), ["ccx", deck.stem])
    final = calculix.last_field(deck, "NDTEMP")
    error = np.abs(_final_range(ours.json) - converged).max()
    peer_error = np.abs([final.min(), final.max()] - converged).max()
    yield f"converged  finally {converged[0]:.3f} to {converged[1]:.3f} K"
    yield f"fem-coat   {ours}, error {error:.3f} K"
    yield f"CalculiX   {peer}, error {peer_error:.3f} K"
    met = peer.over(ours) >= 30 and error <= peer_error
    yield f"{peer.over(ours):.1f} times faster; {verdict('30, with no larger error', met)}"


def cantilever(bench: Bench) -> Iterator[str]:
    converged = bench.once(solving("run", CANTILEVER, {"mesh": {"refine": 3}}, extra=True)).json
    exact = converged["stress"]["max_displacement_m"]
    deck = bench.folder / "cantilever.inp"
    calculix.write_static(load_case(CANTILEVER, grid(40)), deck)
    linear, buckling = (
        solving("run", CANTILEVER, grid(40) | {"stress.buckling": on}) for on in (False, True)
    )
    peer, ours, buckled = bench.in_turn(["ccx", deck.stem], linear, buckling)
    largest = np.linalg.norm(calculix.last_field(deck, "DISP"), axis=1).max()
    error, ratio = ours.json["stress"]["max_displacement_m"] / exact - 1, peer.over(ours)
    yield f"converged  largest displacement {1e3 * exact:.5f} mm"
    yield f"CalculiX   {peer}, error {largest / exact - 1:+.3%}"
    yield f"fem-coat   {ours}, error {error:+.3%}"
    yield f"{ratio:.2f} times faster; {verdict('1.6', ratio >= 1.6)}"
    yield f"with the buckling factor: {buckled}, {peer.over(buckled):.2f} times faster"


def _final_range(summary: dict) -> np.ndarray:
    return np.array([summary["temperature"][key] for key in ("final_min_K", "final_max_K")])
