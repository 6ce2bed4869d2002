"""The case that is stored with a result, read as it was written."""

import re
from typing import Any

from fem_coat.errors import InputError
from fem_coat.readers.yaml_file import parse_yaml

Case = dict[str, Any]


def as_shown(text: str) -> str:
    """With each zero length in mm, since versions 0.1 and 0.2 stored it in km."""
    return re.sub(r"(?<=[ \[])0 km(?=[,\]}]|\r?$)", "0 mm", text, flags=re.MULTILINE)


def stored_case(text: str) -> Case:
    """Its keys, unvalidated: the files that it names may be gone, and it may have been edited."""
    try:
        case = parse_yaml(as_shown(text)).data
    except InputError:
        return {}
    return case if isinstance(case, dict) else {}


def text_at(case: Case, *path: str) -> str:
    """The value of one key, as the case gives it."""
    for key in path[:-1]:
        case = section_of(case, key)
    return value_text(case.get(path[-1]))


def section_of(parent: Case, key: Any) -> Case:
    return value if isinstance(value := parent.get(key), dict) else {}


def value_text(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{key}: {value_text(item)}" for key, item in value.items())
    if isinstance(value, list):
        return ", ".join([*map(value_text, value[:12]), *["…"][: len(value) > 12]])
    return "–" if value is None else str(value).replace("m^2", "m²").replace("m^3", "m³")
