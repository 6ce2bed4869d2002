"""What can be drawn from a validated model: its YAML, its files and its JSON Schema."""

import io
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from fem_coat.document.docstrings import summary_of
from fem_coat.document.section import Section
from fem_coat.readers.yaml_file import parse_yaml

_REFERENCE = {"type": "string", "pattern": r"^\$", "description": "An entry of `parameters`."}
_INCLUDE = {"type": "object", "required": ["include"]}


def to_yaml(model: Section, spellings: dict[str, str] | None = None) -> str:
    """YAML, with units and defaults, that validates to an equal model.

    `spellings` gives the text to write in place of a quantity's usual one.
    """
    return yaml_text(as_data(model, spellings))


def as_data(model: Section, spellings: dict[str, str] | None = None) -> dict[str, Any]:
    data = model.model_dump(
        mode="json", by_alias=True, exclude_none=True, fallback=repr, context=spellings
    )
    return {key: value for key, value in data.items() if value != {}}


def yaml_text(data: dict[str, Any]) -> str:
    yaml = YAML(typ="safe", pure=True)
    yaml.default_flow_style = None
    yaml.width = 4096
    yaml.representer.sort_base_mapping_type_on_output = False
    text = io.StringIO()
    yaml.dump(data, text)
    return text.getvalue()


def input_files(value: Any) -> list[Path]:
    """Each `InputFile` in a validated model, once."""
    found: dict[Path, None] = {}
    waiting = [value]
    while waiting:  # a sweep asks for every row, so this is kept flat and quick
        item = waiting.pop()
        if item is None or type(item) in (float, str):
            continue
        if isinstance(item, tuple):
            waiting += reversed(item)
        elif isinstance(item, dict):
            waiting += reversed(item.values())
        elif isinstance(item, Path):
            found[item] = None
        elif isinstance(item, Section):
            waiting += [each for each in reversed(vars(item).values()) if each is not None]
    return list(found)


def json_schema(model: type[Section]) -> dict[str, Any]:
    """The JSON Schema of files for `model`, with `$name` or an include allowed for any value."""
    schema = model.model_json_schema()
    for section in (schema, *schema.get("$defs", {}).values()):
        if "description" in section:
            section["description"] = summary_of(section["description"])
        for field in section.get("properties", {}).values():
            field.pop("title", None)
            field["examples"] = [parse_yaml(text).data for text in field.get("examples", ())]
    dialect = "https://json-schema.org/draft/2020-12/schema"
    return {"$schema": dialect, **_with_references(schema)}


def _with_references(schema: dict[str, Any]) -> dict[str, Any]:
    changed = {}
    for word, part in schema.items():
        if word == "$defs":
            part = {name: _with_references(entry) for name, entry in part.items()}
        elif word == "properties":
            part = {name: _or_reference(entry) for name, entry in part.items()}
        elif word in ("items", "additionalProperties") and isinstance(part, dict):
            part = _or_reference(part)
        elif word == "prefixItems":
            part = [_or_reference(entry) for entry in part]
        elif word in ("anyOf", "oneOf"):
            word, part = "anyOf", [_with_references(entry) for entry in part]
        changed[word] = part
    return changed


def _or_reference(schema: dict[str, Any]) -> dict[str, Any]:
    rules = _with_references(schema)
    notes: dict[str, Any] = {
        w: rules.pop(w) for w in ("description", "examples", "default") if w in rules
    }
    return {**notes, "anyOf": [*rules.get("anyOf", [rules]), _REFERENCE, _INCLUDE]}
