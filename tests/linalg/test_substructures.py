"""Substructuring against a dense solve of the assembled matrix."""

import numpy as np
import pytest

from fem_coat.linalg import SingularError, Substructures, boxes, factor, factorize_on_grid


def grid_of(shape, held):
    """Eight-node cells with two unknowns to a node, and one more for each column of nodes."""
    lattice = tuple(count + 1 for count in shape)
    free = np.ones((*lattice, 3), dtype=bool)
    free[held] = False
    free[:, :, 1:, 2] = False
    rows = np.where(free, free.cumsum().reshape(free.shape) - 1, -1)
    rows[..., 2] = rows[:, :, :1, 2]
    corners = np.lib.stride_tricks.sliding_window_view(rows, (2, 2, 2), axis=(0, 1, 2))
    return corners.reshape(*shape, -1)


def matrices_for(kinds):
    roots = np.random.default_rng(0).standard_normal((kinds.max() + 1, 24, 30))
    return (roots @ roots.swapaxes(1, 2))[kinds.ravel()]


def assembled(cells, matrices):
    rows, whole = cells.reshape(len(matrices), -1), np.zeros((cells.max() + 2,) * 2)
    np.add.at(whole, (rows[:, :, None], rows[:, None]), matrices)
    return whole[:-1, :-1]


HELD = {
    "nothing": np.s_[:0],
    "an edge": np.s_[0],
    "one unknown": np.s_[1, 1, 1, 0],
    "all but a corner": np.s_[:-1],
}
KINDS = {
    "alike": lambda x, y, z: 0 * x,
    "in layers, with an odd row": lambda x, y, z: 2 * z + (y == 2),
    "unlike": lambda x, y, z: np.arange(x.size).reshape(x.shape),
}


@pytest.mark.parametrize("shape", [(1, 1, 1), (13, 8, 2), (3, 2, 17), (20, 1, 1)], ids=str)
@pytest.mark.parametrize("held", HELD)
@pytest.mark.parametrize("kind", KINDS)
def test_it_recovers_a_known_solution(shape, held, kind, monkeypatch):
    monkeypatch.setattr(boxes, "_LEAF", 3)
    cells, kinds = grid_of(shape, HELD[held]), KINDS[kind](*np.indices(shape))
    matrices = matrices_for(kinds)
    whole = assembled(cells, matrices)
    known = np.sin(np.arange(3.0 * len(whole))).reshape(-1, 3)
    solve = factorize_on_grid(Substructures(cells, kinds), matrices.__getitem__).solve
    for each in (known, known[:, :1], known[:, 0]):
        assert solve(whole @ each) == pytest.approx(each, abs=1e-10)


def test_copies_of_a_box_are_stored_once():
    shape = (64, 64, 1)
    cells = grid_of(shape, HELD["an edge"])
    alike, unlike = (
        Substructures(cells, KINDS[kind](*np.indices(shape))) for kind in ("alike", "unlike")
    )
    assert alike.bytes < unlike.bytes / 2


def test_a_matrix_that_is_not_positive_definite_is_refused():
    cells, kinds = grid_of((9, 9, 1), HELD["an edge"]), np.arange(81).reshape(9, 9, 1)
    matrices = matrices_for(kinds)
    matrices[40] *= -100
    with pytest.raises(SingularError):
        factorize_on_grid(Substructures(cells, kinds), matrices.__getitem__)


def test_it_gives_way_where_iterating_is_quicker_or_memory_is_short(monkeypatch):
    kinds = np.zeros((2, 2, 2), dtype=int)
    given = (
        Substructures(grid_of(kinds.shape, HELD["nothing"]), kinds),
        matrices_for(kinds).__getitem__,
    )
    monkeypatch.setattr(factor, "_ELASTIC_ITERATING", 0)
    assert factorize_on_grid(*given, solves=1) is None
    assert factorize_on_grid(*given) is not None
    monkeypatch.setattr(factor, "fits", lambda needed: False)
    assert factorize_on_grid(*given) is None
