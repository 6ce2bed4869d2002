"""The resolved case: its stack, and where its values came from."""

import re
from collections.abc import Iterator
from typing import Any

from fem_coat import library
from fem_coat.document.export import as_data
from fem_coat.document.section import Section
from fem_coat.errors import InputError
from fem_coat.model.hardware import Cells, Insulation
from fem_coat.model.materials import Material
from fem_coat.model.surface.finish import Finish
from fem_coat.model.surface.forms import form_of
from fem_coat.units import any_to_si
from fem_coat.views.plots.style import PALETTE
from fem_coat.views.report.page import Heading, Listing, StackDrawing
from fem_coat.views.text.stored_case import Case, as_shown, section_of, value_text
from fem_coat.views.text.table import Facts, TextTable

_OWN, _DEFAULT = "the case", "the default"


def stack(case: Case) -> list[Any]:
    if panel := section_of(case, "panel"):
        facts = {"Size": _size(panel)}
        if panel.get("diameter"):
            facts = {"Diameter": value_text(panel["diameter"])}
        return [_drawn_layers(_layers(panel)), Facts(facts)]
    if "panels" in case:
        return _panels(section_of(case, "panels"))
    return _meshed(section_of(case, "mesh"))


def _layers(panel: Case) -> list[tuple[str, str, str]]:
    return [
        (value_text(layer.get("name")), value_text(layer.get("material")), _extent(layer))
        for layer in panel.get("layers") or ()
        if isinstance(layer, dict)
    ]


def _drawn_layers(layers: list[tuple[str, str, str]]) -> StackDrawing:
    materials = list(dict.fromkeys(material for _, material, _ in layers))
    colours = {name: PALETTE[index % len(PALETTE)] for index, name in enumerate(materials)}
    return StackDrawing(
        [(name, material, size, colours[material]) for name, material, size in layers]
    )


def _size(panel: Case) -> str:
    return value_text(panel.get("size")).replace(", ", " × ")


def _panels(panels: Case) -> list[Any]:
    """Where each panel is, and then each distinct stack once."""
    rows, stacks = [], dict[tuple[tuple[str, str, str], ...], list[str]]()
    for name in panels:
        panel = section_of(panels, name)
        centre = value_text(panel.get("centre"))
        axes = (value_text(panel.get(key)) for key in ("normal", "x_axis"))
        rows.append([str(name), _size(panel), centre, *axes])
        stacks.setdefault(tuple(_layers(panel)), []).append(str(name))
    headers = ["Panel", "Size", "Centre", "Front faces", "Its x runs along"]
    parts: list[Any] = [TextTable("", headers, rows, len(headers))]
    for layers, names in stacks.items():
        parts += [Heading(f"Layers of {', '.join(names)}"), _drawn_layers(list(layers))]
    return parts


def _meshed(mesh: Case) -> list[Any]:
    regions = [
        [str(name), value_text(each.get("material") if isinstance(each, dict) else each)]
        for name, each in section_of(mesh, "regions").items()
    ]
    coatings = [
        [str(name), value_text(each.get("material")), value_text(each.get("face")), _extent(each)]
        for name, each in section_of(mesh, "coatings").items()
        if isinstance(each, dict)
    ]
    parts: list[Any] = []
    if regions:
        table = TextTable("", ["Region", "Material"], regions, 2)
        parts += [Facts({"Mesh": value_text(mesh.get("file"))}), table]
    if coatings:
        headers = ["Coating", "Material", "On", "Thickness"]
        parts.append(TextTable("", headers, coatings, 3, "Coatings are in the order applied."))
    return parts


def stated(case: Case, section: str, first: str) -> TextTable | None:
    """A row for each entry of a section such as `nodes`, with a column for each of their keys."""
    named = section_of(case, section)
    entries = {str(name): section_of(named, name) for name in named}
    keys = [k for k in dict.fromkeys(k for e in entries.values() for k in e) if k != "measured"]
    rows = [[name, *(value_text(each.get(key)) for key in keys)] for name, each in entries.items()]
    headers = [first, *(str(key).replace("_", " ") for key in keys)]
    return TextTable("", headers, rows, len(headers)) if rows else None


def _extent(layer: dict[str, Any]) -> str:
    """A layer's thickness, and how it is laid."""
    text = value_text(layer.get("thickness"))
    if layer.get("layup"):
        text += f" a ply, {layer['layup']}"
    if value_text(layer.get("angle") or 0).split()[0] not in ("0", "0.0"):
        text += f" at {value_text(layer['angle'])}"
    return text + (", in tiles" if layer.get("tiles") else "")


def settings(case: Case, *sections: str) -> Facts | None:
    entries = {
        _title(str(key)): _rounded(value_text(value))
        for section in sections
        for key, value in section_of(case, section).items()
    }
    return Facts(entries) if entries else None


def _rounded(text: str) -> str:
    """A value that was computed, such as the sunlight at Mars, is stored with every digit."""
    return re.sub(r"^-?\d+\.\d{9,}(?= |$)", lambda found: f"{float(found[0]):.6g}", text)


def inputs(case: Case, text: str) -> list[Any]:
    """The materials and surfaces with their sources, then the whole case."""
    rows = [*_materials(case), *_surfaces(case)]
    cited = [
        source
        for source in dict.fromkeys(row[-1] for row in rows)
        if source not in (_OWN, _DEFAULT)
    ]
    marks = {source: f"[{index}]" for index, source in enumerate(cited, 1)}
    for index in reversed(range(len(rows))):
        rows[index][-1] = marks.get(rows[index][-1], rows[index][-1])
        if index and rows[index][0] == rows[index - 1][0]:
            rows[index][0] = ""
    table = TextTable("", ["Material or surface", "Property", "Value", "Source"], rows, 4)
    sources = Facts({mark: source for source, mark in marks.items()})
    return [table if rows else None, sources, Listing("The resolved case", as_shown(text))]


def _materials(case: Case) -> Iterator[list[str]]:
    materials = section_of(case, "materials")
    for name in materials:
        values = section_of(materials, name)
        entry = library.entry(str(values["base"]), "material") if "base" in values else None
        for key, value in values.items():
            known = entry.values.get(key) if entry else None
            source = _credit(Material, key, value) if not known else _OWN
            source = known.source if known and _same(known.value, value) else source
            if key != "base":
                yield [str(name), str(key).replace("_", " "), value_text(value), source]


def _surfaces(case: Case) -> Iterator[list[str]]:
    for section in ("faces", "patches"):
        places = section_of(case, section)
        for name in places:
            surface = section_of(places, name).get("surface") or {}
            values = surface if isinstance(surface, dict) else {"finish": surface}
            form = _form(values)
            rows = [[str(k), value_text(x), _credit(form, k, x)] for k, x in values.items()]
            for finish in _finishes(surface):
                rows += _from_library(finish, case.get("life") or "beginning")
            for key, value, source in rows:
                yield [f"{name} surface", key.replace("_", " "), value, source]
            for part, model in (("insulation", Insulation), ("cells", Cells)):
                for key, value in section_of(section_of(places, name), part).items():
                    words, source = str(key).replace("_", " "), _credit(model, key, value)
                    yield [f"{name} {part}", words, value_text(value), source]


def _form(surface: Case) -> type[Section]:
    try:
        return form_of(surface)
    except ValueError:  # the case was edited, or its model is a user's own
        return Section


def _credit(model: type[Section], key: str, value: Any) -> str:
    """A stored case has its defaults filled in, so a default is known only by its value."""
    field = model.model_fields.get(key)
    if field is None or field.is_required() or key == "model":
        return _OWN
    default = field.get_default(call_default_factory=True)
    default = list(default) if isinstance(default, tuple) else default
    default = as_data(default) if isinstance(default, Section) else default
    return _DEFAULT if default is not None and _same(default, value) else _OWN


def _finishes(surface: Any) -> Iterator[Case]:
    """The library finishes in a surface, which may be made of others."""
    if isinstance(surface, str):
        yield {"finish": surface}
    elif isinstance(surface, dict) and "finish" in surface:
        yield surface
    elif isinstance(surface, dict | list):
        inner = ("parts", "surface", "base", "beginning", "end")
        for each in surface if isinstance(surface, list) else map(surface.get, inner):
            yield from _finishes(each)


def _from_library(finish: Case, life: Any) -> list[list[str]]:
    try:
        values = Finish.model_validate(finish).from_library(life)
    except ValueError:  # the case was edited, or the library has changed
        return []
    return [
        [f"{key} of {finish['finish']}", value_text(v.value), v.source] for key, v in values.items()
    ]


def _same(one: Any, other: Any) -> bool:
    """Whether two values of a case are equal, in whatever units."""
    if isinstance(one, dict) and isinstance(other, dict):
        return all(_same(value, other.get(key)) for key, value in one.items())
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    try:
        first, second = any_to_si(one)[0], any_to_si(other)[0]
    except InputError:
        return one == other
    return abs(first - second) <= 1e-9 * abs(first)


def _title(key: str) -> str:
    words = " ".join(word.upper() if word in ("ir", "tle") else word for word in key.split("_"))
    return words[:1].upper() + words[1:]
