"""The mesh of a case that names a mesh file."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fem_coat.arrays import Indices, Mask
from fem_coat.doubts import Premise, doubt
from fem_coat.errors import InputError, some, suggest, warn
from fem_coat.geometry.facets import FacetSet
from fem_coat.geometry.imported import WHOLE_BODY, Imported, by_key, import_mesh
from fem_coat.geometry.imported.coating import Trim, coated
from fem_coat.geometry.locate import in_millimetres
from fem_coat.geometry.mesh import CellMesh
from fem_coat.model.case import Case
from fem_coat.preprocessing.face_groups import with_face_groups
from fem_coat.preprocessing.material_axes import with_material_axes
from fem_coat.preprocessing.tied import check_coating, face_premise, used_faces, with_ties
from fem_coat.progress import Progress, silent
from fem_coat.readers.mesh import Group, MeshSource
from fem_coat.readers.yaml_file import KeyPath
from fem_coat.units import convert

_LIKELY_SIZES = (3e-4, 30.0)  # m; outside them, the unit is probably wrong
_SLIGHT = 0.01  # of a coating's volume: more that is trimmed could matter
_MOST_TRIMMED = 0.2  # of a coating's volume: beyond this, its thickness is probably a slip
_MOST_LISTED = 30  # faces of a CAD part
_REGIONS = ("mesh", "regions")
_TIED = "is tied to another part, so it lies inside the body"


def imported_mesh(case: Case) -> CellMesh:
    """In metres, with the regions in the order of `case.regions`."""
    found = imported_part(case)
    mesh = replace(
        _in_metres(case, found),
        cell_region=_cell_regions(case, found),
        region_names=tuple(region.name for region in case.regions),
        faces=by_key(found.faces),
    )
    size = np.ptp(mesh.points, axis=0).max()
    if case.mesh.unit and not _LIKELY_SIZES[0] < size < _LIKELY_SIZES[1]:
        warn(f"the mesh is {size:.3g} m across; check that mesh.unit is {case.mesh.unit}")
    for note in found.notes:
        warn(note)
    _check_connectors(case, found)
    mesh, unjoined = with_ties(case, mesh, found)
    _warn_of_unjoined(case, mesh, unjoined)
    _warn_of_stray_nodes(case, found)
    warn_of_pinches(mesh, found.pinches, "no heat is conducted and no force is carried there")
    unit = float(convert(np.ones(1), case.mesh.unit or "mm", "length")[0])
    return with_material_axes(case, _with_coatings(case, mesh), found.orientations, unit)


def _check_connectors(case: Case, found: Imported) -> None:
    """Refuse or doubt what rests on the elements that are left out."""
    if case.stress and (loaded := [each for each in found.connectors if each.carries_load]):
        raise loaded[0].place.error(
            f"stress cannot be solved, since {some((each.name for each in loaded), 3)} would carry "
            "load, and rigid elements and springs are not solved",
            "remove them, and hold those faces under stress.supports; or remove 'stress', and take "
            "the temperatures to your structural solver with `fem-coat export`",
        )
    masses = [each.name for each in found.connectors if each.has_mass]
    if masses and case.thermal and case.thermal.analysis != "steady":
        doubt(
            f"the point masses at {some(masses, 3)} store no heat here. Give each as the "
            "'heat_capacity' of a face or under 'nodes', and remove it from the mesh file",
            Premise.TEMPERATURE,
        )


def cad_volumes(case: Case) -> dict[str, tuple[float, float]]:
    """By region of a STEP file: its volume in m³ as drawn, and without overlaps that it lost."""
    found, sizes = read_part(case), {}
    for key, region in (case.mesh.regions or {}).items() if found.cad else ():
        assert found.cad
        own = [
            found.cad.solids[str(group.name)]
            for group in found.volumes
            if group.name in found.cad.solids and key in (*group.keys, WHOLE_BODY)
        ]
        drawn, kept = sum(each.volume for each in own), sum(each.kept_volume for each in own)
        sizes[region.name] = (1e-9 * drawn, 1e-9 * kept)
    return sizes


def _with_coatings(case: Case, mesh: CellMesh) -> CellMesh:
    first = len(case.mesh.regions or ())
    for region, layer in enumerate((case.mesh.coatings or {}).values(), first):
        path = case.mesh.region_path(region)
        facets = face_facets(case, mesh, layer.face, (*path, "face"))
        check_coating(case, mesh, facets, region)
        mesh, trim, abutments = coated(mesh, facets, layer.thickness, region)
        if trim:
            _tell_of_trim(case, layer.name, trim, path)
        if len(abutments):
            place = in_millimetres(abutments[0])
            warn(
                f"the coating '{layer.name}' ends against a wall near {place}, and "
                "is not bonded to it. To coat round the corner, put both faces in one group"
            )
    return mesh


def _tell_of_trim(case: Case, name: str, trim: Trim, path: KeyPath) -> None:
    place = in_millimetres(trim.place)
    fix = "make it thinner, or leave that place out of its face"
    if trim.missing > _MOST_TRIMMED:
        problem = f"the coating '{name}' passes through itself or the body near {place}"
        raise case.error((*path, "thickness"), problem, fix)
    parts = [("thinned on", trim.thinned), ("left out on", trim.bare)]
    done = " and ".join(f"{words} {1e6 * area:.4g} mm²" for words, area in parts if area)
    text = (
        f"the coating '{name}' has no room at some edges or slots, most of all near "
        f"{place}. It is {done}, which takes {100 * trim.missing:.2g}% of its volume"
    )
    if trim.missing > _SLIGHT:
        # A flow of heat or a stress is taken to change by no more than that share.
        about = Premise.FLUX if case.thermal else Premise.STRESS
        doubt(f"{text}. To be sure of the result, {fix}", about, size=trim.missing)
    else:
        warn(text)


def _first_premise(case: Case) -> Premise:
    """The first step that goes wrong if the body has the wrong shape."""
    return Premise.TEMPERATURE if case.thermal else Premise.STRESS


def face_facets(case: Case, mesh: CellMesh, name: str, key_path: KeyPath) -> Indices:
    """The facets of a face, of a panel or a mesh file; an unknown one is an error at the key."""
    if name in mesh.faces:
        return mesh.faces[name]
    if case.mesh.file is None:
        raise case.error(key_path, f"unknown face '{name}'", suggest(name, mesh.faces))
    found = imported_part(case)
    problem = f"the mesh has no surface group '{name}'"
    if name in by_key(found.volumes):
        problem = f"'{name}' is a volume group, not a surface"
    if name in by_key(found.faces):
        problem = f"the group '{name}' {_TIED}"
    for group, reason in found.unusable:
        if name in group.keys:
            problem = f"the group '{name}' {reason}"
    raise case.error(key_path, problem, _choices(name, found.faces, "surface"))


def mesh_groups(case: Case, tied: Indices | tuple[()] = ()) -> dict[str, str]:
    """Each group of the mesh file, with a few words on what it holds besides `tied` facets."""
    found, regions = imported_part(case), case.mesh.regions or {}
    mesh, described = _in_metres(case, found), []
    for group in found.volumes:
        material = "".join(f", {regions[key].material}" for key in group.keys if key in regions)
        if material or group.name != WHOLE_BODY or len(found.volumes) == 1:
            named = f", named {group.alias}" if found.cad and group.alias else ""
            described.append((group, f"volume of {_count(group, 'cell')}{named}{material}"))
    many = _many_faces(found.faces)
    for group in (each for each in found.faces if each.name not in many):
        bare = group._replace(members=np.setdiff1d(group.members, tied))
        text = _TIED
        if len(bare.members):
            area = 1e4 * FacetSet(mesh, bare.members).area
            text = f"surface of {_count(bare, 'facet')}, {area:.5g} cm²"
            if more := len(group.members) - len(bare.members):
                text += f", without {more:,} tied to another part"
        described.append((group, text))
    listed: dict[str, str] = {}
    unusable = [each for each in found.unusable if not (many and _is_numbered(each[0]))]
    for group, text in [*described, *unusable]:
        listed[group.title] = f"{listed[group.title]}; {text}" if group.title in listed else text
    if many:
        listed[f"{many[0]} to {many[-1]}"] = f"{len(many):,} outer faces"
    return listed


def _is_numbered(group: Group) -> bool:
    return group.name == f"face_{group.number}"


def _many_faces(groups: Sequence[Group]) -> list[str]:
    """The names of a CAD part's faces, if they are too many to list."""
    names = [str(group.name) for group in groups if _is_numbered(group)]
    return names if len(names) > _MOST_LISTED else []


def surface_groups(case: Case) -> str:
    return _titles(imported_part(case).faces)


def _count(group: Group, noun: str) -> str:
    return f"{len(group.members):,} {noun}{'s' * (len(group.members) != 1)}"


def imported_part(case: Case) -> Imported:
    """The mesh in the unit of the file, with the file's groups and the case's."""
    found = read_part(case)
    return with_face_groups(case, found, _in_metres(case, found)) if case.mesh.faces else found


def read_part(case: Case, progress: Progress = silent) -> Imported:
    """The mesh and groups of the file alone. The latest are kept, since meshing is slow."""
    assert case.mesh.file
    try:
        if case.mesh.is_step:
            size, refine = case.mesh.size, case.mesh.refine
            return _parsed(MeshSource.read_step(case.mesh.file, size, refine, progress))
        return _parsed(MeshSource.read(case.mesh.file))
    except InputError as error:
        if error.key == "mesh.size":
            raise case.error(("mesh", "size"), error.problem, error.fix) from None
        error.file = error.file or str(case.mesh.file)
        raise


@lru_cache(maxsize=2)
def _parsed(source: MeshSource) -> Imported:
    return import_mesh(source.parse())


def _in_metres(case: Case, found: Imported) -> CellMesh:
    points = convert(found.mesh.points, case.mesh.unit or "mm", "length")  # STEP gives mm
    return replace(found.mesh, points=points)


def _titles(groups: Sequence[Group]) -> str:
    many = _many_faces(groups)
    titles = [group.title for group in groups if group.name not in many]
    return ", ".join([f"{many[0]} to {many[-1]}", *titles] if many else titles)


def _choices(name: str, groups: Sequence[Group], kind: str) -> str:
    near = suggest(name, (key for group in groups for key in (group.name, group.alias) if key))
    listing = f"{kind} groups are {_titles(groups)}"
    return f"{near} Its {listing}" if near.endswith("?") else f"its {listing}"


def _cell_regions(case: Case, found: Imported) -> Indices:
    groups, stated = by_key(found.volumes), list(case.mesh.regions or ())
    region = np.full(len(found.mesh.cells), -1)
    for index, name in enumerate(stated):
        if name not in groups:
            problem = f"the mesh has no volume group '{name}'"
            for group, reason in found.unusable:
                if name in group.keys:
                    problem = f"the group '{name}' {reason}"
            if name in by_key(found.faces):
                problem = f"'{name}' is a surface group, not a volume"
            raise case.error((*_REGIONS, name), problem, _choices(name, found.volumes, "volume"))
        if (earlier := region[groups[name]].max()) >= 0:
            problem = f"'{name}' shares cells with '{stated[earlier]}'"
            raise case.error((*_REGIONS, name), problem, "give each cell one material")
        region[groups[name]] = index
    if region.min() < 0:
        raise _unassigned(case, found, region < 0)
    return region


def _unassigned(case: Case, found: Imported, left: Mask) -> InputError:
    own = [group for group in found.volumes if group.name != WHOLE_BODY] or list(found.volumes)
    groups, free = [], left.copy()
    for group in own:
        if free[group.members].all():
            groups.append(group)
            free[group.members] = False
    path = _REGIONS if case.mesh.regions else ("mesh",)
    if not groups:
        problem = f"{left.sum()} of {len(left)} cells are in no volume group that has a material"
        fix = f"put them in a group of their own, or give '{WHOLE_BODY}' one material"
        return case.error(path, problem, f"{fix}; the volume groups are {_titles(own)}")
    example = ", ".join(
        f"{group.name if found.cad else group.alias or group.keys[0]}: MATERIAL" for group in groups
    )
    return case.error(
        path,
        f"no material is given to the volume group{'s' * (len(groups) > 1)} {_titles(groups)}",
        f"add {{{example}}} to mesh.regions. The surface groups are {_titles(found.faces)}",
    )


def warn_of_pinches(mesh: CellMesh, nodes: Indices, consequence: str) -> None:
    """Tell of nodes at which parts meet without an area between them."""
    if len(nodes):
        point = mesh.points[nodes[0]]
        cells = (mesh.points == point).all(axis=1)[mesh.cells].any(axis=1)
        names = [f"'{mesh.region_names[region]}'" for region in np.unique(mesh.cell_region[cells])]
        place = in_millimetres(point)
        warn(
            f"parts of {' and '.join(names)} meet only along a line or at a point, first near "
            f"{place}, so {consequence}. If they are joined, "
            "mesh the joint at its real width"
        )


def _warn_of_stray_nodes(case: Case, found: Imported) -> None:
    for name in used_faces(case):
        if count := found.stray_nodes.get(name):
            doubt(
                f"the node set '{name}' stands for the boundary facets that it covers, and leaves "
                f"out {count} of its nodes that are on none of them",
                face_premise(case, name),
            )


def _warn_of_unjoined(case: Case, mesh: CellMesh, facets: Indices) -> None:
    regions = np.sort(mesh.cell_region[mesh.facet_cells(facets)], axis=1)
    for pair, first in zip(*np.unique(regions, axis=0, return_index=True), strict=True):
        one, other = (mesh.region_names[region] for region in pair)
        who = f"two parts of '{one}'" if one == other else f"'{one}' and '{other}'"
        centre = mesh.points[mesh.facet_nodes(facets[first, :1])[0]].mean(axis=0)
        place = in_millimetres(centre)
        doubt(
            f"{who} touch without sharing nodes, near {place}, so no heat is conducted and "
            "no force is carried there. If they are bonded, mesh them together (in Gmsh, with "
            "Coherence or BooleanFragments), or tie two regions by naming them in 'interfaces'",
            _first_premise(case),
        )
