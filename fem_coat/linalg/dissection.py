"""Ordering a sparse matrix by nested dissection, and grouping its rows into dense fronts."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from fem_coat.arrays import Indices
from fem_coat.linalg.fronts import operations
from fem_coat.linalg.triangle import Triangle

_LEAF = 192  # rows; smaller fronts cost more in calls than they save in arithmetic


class Front(NamedTuple):
    """Rows `start` to `stop` of the reordered matrix, which are eliminated together."""

    start: int
    stop: int
    border: Indices  # the later rows that this changes, in rising order


class Dissection(NamedTuple):
    order: Indices  # the row of the given matrix at each place
    fronts: list[Front]
    sparsest: Indices  # an order with less fill, for a solver that does not keep fronts dense

    def _sizes(self) -> Any:
        return np.array([(f.stop - f.start, len(f.border)) for f in self.fronts], dtype=float).T

    @property
    def operations(self) -> float:
        return operations(*self._sizes())

    @property
    def bytes(self) -> int:
        """Of the finished factor."""
        own, border = self._sizes()
        return int(8 * (own * (own + border)).sum())

    @property
    def peak_bytes(self) -> int:
        """With the updates that wait for their fronts."""
        return self.bytes + int(3 * 8 * self._sizes()[1].max() ** 2)


def dissect(half: Triangle) -> Dissection:
    """Plan the factorisation of a matrix that has its whole diagonal."""
    group, graph = _merge_alike(half.upper)
    group = group.repeat(half.upper.blocksize[0])
    weights = np.bincount(group)
    nested = _metis_order(graph, weights)
    graph = graph[nested][:, nested]
    front = _fronts(_elimination_tree(graph), weights[nested])
    # Sorting a separator by each vertex's earliest neighbour keeps borders in a few long runs.
    earliest = np.minimum.reduceat(graph.indices, graph.indptr[:-1])
    by_front = np.lexsort((earliest, front))
    vertices = nested[by_front]
    order, sparsest = (
        np.argsort(np.argsort(each)[group], kind="stable") for each in (vertices, nested)
    )
    graph = graph[by_front][:, by_front]
    return Dissection(order, _with_borders(graph, front[by_front], weights[vertices]), sparsest)


def _merge_alike(upper: Any) -> tuple[Indices, Any]:
    """Each block row's vertex, and their graph. Neighbours with one pattern share a vertex."""
    size, links = len(upper.indptr) - 1, np.ones(len(upper.indices), dtype=bool)
    graph = sparse.csr_array((links, upper.indices, upper.indptr), (size, size))
    graph = sparse.csr_array(graph + graph.T)
    marks = np.random.default_rng(0).integers(2**63, size=size, dtype=np.uint64)
    signature = np.add.reduceat(marks[graph.indices], graph.indptr[:-1])
    starts = np.append(True, signature[1:] != signature[:-1])
    group = np.cumsum(starts, dtype=np.int32) - 1
    if not starts.all():
        graph = graph[starts] @ sparse.csr_array((links[:size], group, np.arange(size + 1)))
    return group, graph


def _metis_order(graph: Any, weights: Indices) -> Indices:
    try:
        import pymetis
    except ImportError:
        return _minimum_degree_order(graph)

    links = sparse.csr_array(graph != sparse.eye_array(len(weights), dtype=bool, format="csr"))
    if not links.nnz:
        return np.arange(len(weights))
    index = pymetis.zero_copy_dtype()
    adjacency = pymetis.CSRAdjacency(links.indptr.astype(index), links.indices.astype(index))
    quickly = pymetis.Options(niter=1)  # more passes over a separator hardly shrink it
    return np.array(
        pymetis.nested_dissection(adjacency, vweights=weights.astype(index), options=quickly)[0]
    )


def _minimum_degree_order(graph: Any) -> Indices:
    """SuperLU's order, where METIS has no wheel. Its factor is dropped as it is made."""
    from scipy.sparse.linalg import spilu

    size = graph.shape[0]
    dominant = sparse.csc_array((graph != 0) + size * sparse.eye_array(size))
    how = {"permc_spec": "MMD_AT_PLUS_A", "options": {"SymmetricMode": True}}
    return np.argsort(spilu(dominant, drop_tol=1, fill_factor=1, **how).perm_c)


def _elimination_tree(graph: Any) -> list[int]:
    """Each vertex's parent, or -1.

    A spanning tree that prefers links between early vertices has the graph's own elimination
    tree, and so few links that a loop can visit them.
    """
    from scipy.sparse.csgraph import minimum_spanning_tree

    lower = sparse.tril(graph, -1, format="coo")
    tree = minimum_spanning_tree(sparse.csr_array((1.0 * lower.row, lower.coords), lower.shape))
    parent, root = [-1] * graph.shape[0], list(range(graph.shape[0]))
    for later, earlier in zip(*(each.tolist() for each in tree.tocoo().coords), strict=True):
        while root[earlier] != earlier:
            root[earlier] = root[root[earlier]]
            earlier = root[earlier]
        parent[earlier] = root[earlier] = later
    return parent


def _fronts(parent: list[int], weights: Indices) -> Indices:
    """Each vertex's front, named by its last vertex: a separator, or a few small subtrees."""
    below, large_children = [*weights.tolist(), 0], [0] * (len(parent) + 1)
    for vertex, above in enumerate(parent):
        below[above] += below[vertex]
        large_children[above] += below[vertex] > _LEAF
    front = [*range(len(parent)), -1]
    filling: dict[int, tuple[int, int]] = {}  # under each front, the newest leaf and its rows
    for vertex in reversed(range(len(parent))):
        above = parent[vertex]
        if below[vertex] > _LEAF:
            if above >= 0 and large_children[above] == 1:
                front[vertex] = front[above]
        elif above >= 0 and below[above] <= _LEAF:
            front[vertex] = front[above]
        else:
            leaf, rows = filling.get(front[above], (vertex, 0))
            if rows + below[vertex] > _LEAF:
                leaf, rows = vertex, 0
            front[vertex], filling[front[above]] = leaf, (leaf, rows + below[vertex])
    return np.array(front[:-1])


def _with_borders(graph: Any, front: Indices, weights: Indices) -> list[Front]:
    """`graph` is in its final order. A front hands its border on to the first front in it."""
    names, firsts = np.unique(front, return_index=True)
    row = np.append(0, np.cumsum(weights))
    handed: dict[int, list[Indices]] = {}
    fronts = []
    for name, first, last in zip(names, firsts, [*firsts[1:], len(front)], strict=True):
        own = graph.indices[graph.indptr[first] : graph.indptr[last]]
        touched = np.concatenate([own, *handed.pop(name, ())])
        border = np.unique(touched[touched >= last])
        if len(border):
            handed.setdefault(front[border[0]], []).append(border)
        counts = weights[border]
        rows = np.repeat(row[border + 1] - np.cumsum(counts), counts) + np.arange(counts.sum())
        fronts.append(Front(int(row[first]), int(row[last]), rows))
    return fronts
