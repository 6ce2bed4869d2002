"""Faults of a mesh that would give a plausible wrong answer."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from fem_coat.arrays import Floats, Indices
from fem_coat.doubts import Doubt, Premise
from fem_coat.errors import InputError, some
from fem_coat.geometry.basis import chunks, jacobians
from fem_coat.geometry.mesh import CellMesh
from fem_coat.geometry.topology import facet_corners, row_numbers
from fem_coat.readers.mesh.content import Block, Connector, four_corners

_FLAT = 1e-12  # of the product of a cell's three lengths


def inverted_cells(mesh: CellMesh) -> Indices:
    """Cells whose volume is negative or zero at a point where the solvers use it."""
    element = mesh.element
    at = np.hstack([element.quadrature[0], element.sampling[0]])
    bad = (np.diff(np.sort(mesh.cells[:, : element.corner_count]), axis=1) == 0).any(axis=1)
    for cells in chunks(mesh):
        rows = jacobians(mesh, mesh.cells[cells], at)
        bad[cells] |= (_volume(rows) <= _FLAT * np.linalg.norm(rows, axis=3).prod(axis=2)).any(1)
    return np.flatnonzero(bad)


def on_one_side(mesh: CellMesh, pairs: Indices) -> Indices:
    """Those pairs of shared facets that run the same way round, so that their cells overlap."""
    assert mesh.element.facet
    count = mesh.element.facet.corner_count
    one, other = (mesh.facet_nodes(each)[:, :count] for each in pairs.T)
    following = ((other == one[:, :1]).argmax(axis=1) + 1) % count
    return pairs[other[np.arange(len(other)), following] == one[:, 1]]


def _volume(rows: Floats) -> Floats:
    return (rows[..., 0, :] * np.cross(rows[..., 1, :], rows[..., 2, :])).sum(axis=-1)


def check_markers(
    markers: Sequence[Block], mesh: CellMesh, node_of: Indices, part: Indices
) -> list[str]:
    """Refuse lines and sheets that would add to the body; return a note on those left out.

    One that lies along an edge or on a side of a solid cell only marks a group. `part` numbers
    the separate parts of the body, by node.
    """
    notes: list[str] = []
    for are_lines in (False, True):
        blocks = [block for block in markers if (block.nodes.shape[1] == 2) == are_lines]
        if not blocks:
            continue
        own = mesh.cells[:, mesh.element.edges].reshape(-1, 2) if are_lines else facet_corners(mesh)
        # A node that no solid cell uses becomes -2, which matches nothing.
        stated = [np.where(node_of < 0, -2, node_of)[block.nodes] for block in blocks]
        same = row_numbers(np.vstack([four_corners(each) for each in (own, *stated)]))
        loose = ~np.isin(same[len(own) :], same[: len(own)])
        ends = np.cumsum([len(each) for each in stated])
        for block, nodes, stray in zip(blocks, stated, np.split(loose, ends[:-1]), strict=True):
            if not stray.any():
                continue
            what = f"{stray.sum()} cell{'s' * int(stray.sum() > 1)} of type {block.type}"
            if block.labels is not None:
                what += f" (element {some(block.labels[stray].tolist(), 3)})"
            if not are_lines or nodes.min() < 0 or np.ptp(part[nodes[stray]], axis=1).any():
                raise InputError(
                    f"the mesh has {what} off its solid cells; shells and beams are not supported",
                    fix="mesh that part with solid cells (in Gmsh, put every volume in a "
                    "Physical Volume), or remove those cells. Flat walls can be described under "
                    "'panels' instead",
                )
            text = (
                f"the mesh has {what} between nodes of the solid; beams are not solved, so no heat "
                "or force is carried that way"
            )
            notes.append(Doubt.of(text, Premise.TEMPERATURE))
    return notes


def check_connectors(connectors: Sequence[Connector], part: Indices) -> list[str]:
    """Notes on the rigid elements, springs and masses that are left out."""
    if not connectors:
        return []
    counts = sum((Counter(each.counts) for each in connectors), Counter[str]())
    listed = ", ".join(f"{count:,} {name}" for name, count in counts.items())
    notes = [f"these elements of the mesh file are left out, and carry no heat: {listed}"]
    if joints := [each.name for each in connectors if len(set(part[each.nodes])) > 1]:
        text = (
            f"separate parts are joined by {some(joints, 3)}, through which no heat is conducted "
            "here. If the joint conducts, give it under 'links' or 'interfaces', and remove those "
            "elements"
        )
        notes.append(Doubt.of(text, Premise.TEMPERATURE))
    return notes
