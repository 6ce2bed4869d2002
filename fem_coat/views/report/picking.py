"""The page on which a user turns a CAD part and picks its faces, which `picking.js` draws."""

import json
from typing import Any

import numpy as np

from fem_coat.arrays import Indices
from fem_coat.geometry.elements import FLAT_TRIANGLES
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.imported import Imported, by_key
from fem_coat.views.report.page import Page, PickingView, packed, render
from fem_coat.views.report.turning import encoded

_DIAGONAL = 1.3  # of the part's box, in the units of the scene
_FLAT = np.cos(np.radians(1))  # as `within` is by default


def picking_page(part: Imported, title: str) -> str:
    """A page that needs no network."""
    mesh, groups, faces = part.mesh, by_key(part.faces), outer_faces(part)
    names = [face["name"] for face in faces]
    nodes: list[int] = []
    owners: list[int] = []
    triangles, borders = [], []
    for index, name in enumerate(names):  # each has nodes of its own, which tell a click its face
        own, local = np.unique(mesh.facet_nodes(groups[name]), return_inverse=True)
        local = len(nodes) + local.reshape(-1, 6)
        triangles.append(local[:, FLAT_TRIANGLES[6]].reshape(-1, 3))
        borders.append(_border(local))
        nodes += own.tolist()
        owners += [index] * len(own)
    low, high = mesh.points.min(axis=0), mesh.points.max(axis=0)
    scale = _DIAGONAL / np.linalg.norm(high - low)
    data = {
        "points": encoded(((mesh.points[nodes] - (low + high) / 2) * scale).T, "<f4"),
        "triangles": encoded(np.vstack(triangles).T, "<u4"),
        "edges": encoded(np.vstack(borders), "<u4"),
        "owners": encoded(owners, "<u4"),
        "faces": faces,
    }
    view = PickingView(packed(json.dumps(data, separators=(",", ":")).encode()), "", None)
    subtitle = f"{len(names):,} outer faces, {' × '.join(f'{x:.4g}' for x in high - low)} mm"
    return render(Page(title, subtitle, None, part.notes, [view]))


def outer_faces(part: Imported) -> list[dict[str, Any]]:
    """The name, solid, colour and measures of each, in mm."""
    assert part.cad
    mesh, groups = part.mesh, by_key(part.faces)
    solid_of = np.empty(len(mesh.cells), object)
    for group in part.volumes:
        if group.name in part.cad.solids:
            solid_of[group.members] = str(group.name) + f" ({group.alias})" * bool(group.alias)
    return [
        {"name": name, "solid": solid_of[mesh.facet_cells(groups[name][0])], "colour": colour}
        | _measures(FacetSet(mesh, groups[name]))
        for name, colour in part.cad.colours.items()
        if name in groups
    ]


def _border(facets: Indices) -> Indices:
    """The halves of the edges that only one of these facets has, as (halves, 2)."""
    edges = facets[:, [[0, 3, 1], [1, 4, 2], [2, 5, 0]]].reshape(-1, 3)
    _, first, count = np.unique(edges[:, 1], return_index=True, return_counts=True)
    return edges[first[count == 1]][:, [0, 1, 1, 2]].reshape(-1, 2)


def _measures(face: FacetSet) -> dict[str, Any]:
    """Its area, its box, and the axis that it faces along, if there is one."""
    points = face.mesh.points[face.distinct_nodes]
    axes = [
        sign + axis
        for axis, cosines in zip("xyz", face.normals.T, strict=True)
        for sign, way in (("+", 1), ("-", -1))
        if (way * cosines >= _FLAT).all()
    ]
    box = np.transpose([points.min(axis=0), points.max(axis=0)]).round(3) + 0.0
    return {"area": face.area, "box": box.tolist(), "normal": axes[0] if axes else None}
