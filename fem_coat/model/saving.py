"""Writing a case's data to a file of its own."""

import os
from pathlib import Path
from typing import Any

from fem_coat.document import Document, Invalid
from fem_coat.document.export import yaml_text
from fem_coat.document.quantities import RELEASED_ZERO_LENGTH, ZERO_LENGTH
from fem_coat.document.values import IncludedText, path_in
from fem_coat.errors import InputError
from fem_coat.storage.disk import as_path, save_file


def save(data: dict[str, Any], source: Document, inputs: list[Path], path: Any) -> Path:
    """`inputs` are the files that the case refers to."""
    file = as_path(path, "path")
    own = [source.folder / source.path.name] if source.path else []
    if os.path.realpath(file) in map(os.path.realpath, [*own, *inputs]):
        problem = "the case was read from this file, whose comments and layout would be lost"
        raise InputError(problem, file=file, fix="save it under another name")
    text = yaml_text(_moved(data, source.folder, file.absolute().parent, inputs))
    save_file(file, text.encode())
    return file


def _moved(value: Any, old: Path, new: Path, inputs: list[Path]) -> Any:
    """`value` with each file named as it is found from the folder `new`."""
    if isinstance(value, dict):
        return {str(key): _moved(item, old, new, inputs) for key, item in value.items()}
    if isinstance(value, list):
        return [_moved(item, old, new, inputs) for item in value]
    if not isinstance(value, str):
        return value
    if value == RELEASED_ZERO_LENGTH:  # from a case that an earlier release stored
        return ZERO_LENGTH
    try:
        file = path_in(value.folder if isinstance(value, IncludedText) else old, value)
    except Invalid:
        return str(value)
    # A scenario's or a study's files have not been read yet, and are known by being there.
    if file not in inputs and not (file.suffix and os.path.isfile(file)):
        return str(value)
    file, new = Path(os.path.realpath(file.parent), file.name), Path(os.path.realpath(new))
    return (file.relative_to(new) if file.is_relative_to(new) else file).as_posix()
