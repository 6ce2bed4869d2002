"""A validated case, which remembers where each of its values came from."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fem_coat.case.document import Document, Labelled, to_yaml, validate
from fem_coat.case.document.reuse import Part, in_parts
from fem_coat.case.schema import CaseSpec
from fem_coat.case.schema.scenarios import STUDY_KEYS
from fem_coat.errors import InputError, warn
from fem_coat.readers.yaml_file import KeyPath


@dataclass(frozen=True)
class Case:
    """A case. `spec` holds its content, in SI, under the names of the file's keys."""

    spec: CaseSpec = field(repr=False)
    _document: Document
    _parts: dict[str, Part] = field(default_factory=dict, repr=False, compare=False)

    @property
    def path(self) -> Path:
        """The case file, as it was given."""
        return self._document.path

    @property
    def name(self) -> str:
        """The file's name without its ending."""
        return self.path.stem

    def with_overrides(self, overrides: Mapping[str, Any]) -> "Case":
        """This case with other values for some parameters or dotted paths.

        Values are written as in the file, such as `{"coat": "0.2 mm"}`; `None` removes a key.
        The file is not read again.
        """
        return _validated(self._document.with_overrides(overrides), self._parts)

    def scenarios(self) -> dict[str, "Case"]:
        """The case as each of its scenarios has it, by name. Empty if it has none."""
        cases = {}
        for name, overrides in self.spec.scenarios.items():
            document = self._document
            for target, value in overrides.items():
                labelled = Labelled(value, f"scenarios.{name}.{target}")
                try:
                    document = document.with_overrides({target: labelled})
                except InputError as error:
                    place = ("scenarios", name, target)
                    raise self.error(place, error.problem, error.fix) from None
                changed = document.overridden[-1][0]
                for path, label in self._document.overridden:
                    if path[: len(changed)] == changed:
                        warn(f"scenario {name} sets {target} itself, and so ignores {label}")
            try:
                cases[name] = _validated(document.with_overrides({"scenarios": None}), self._parts)
            except InputError as error:
                if error.line is None:
                    at = [t for t in overrides if f"scenarios.{name}.{t}" in (error.key or "")]
                    error.line = self.error(("scenarios", name, *at[-1:]), "").line
                raise
        return cases

    def input_files(self) -> list[Path]:
        """The absolute path of each file that the case refers to."""
        parts = [self._parts[name] for name in vars(self.spec) if name in self._parts]
        return [
            *dict.fromkeys(path for part in parts for path in part.files),
            *self._document.included,
        ]

    def resolved_yaml(self) -> str:
        """A case file with every value filled in, which loads to exactly the same `spec`."""
        note = "# Resolved: defaults are filled in, and `parameters` have been applied already.\n"
        return note + to_yaml(self.spec)

    def fingerprint(self) -> str:
        """A digest of all that the case says, apart from its studies and its files' content."""
        data = {key: value for key, value in self._document.data.items() if key not in STUDY_KEYS}
        return hashlib.sha256(repr((self.name, data)).encode()).hexdigest()

    def error(self, key_path: KeyPath, problem: str, fix: str | None = None) -> InputError:
        """An error at a key such as `("panel", "layers", 0, "thickness")`, with its line."""
        return self._document.error(key_path, problem, fix)

    def __repr__(self) -> str:
        return f"<Case {self.name!r}, {self.spec.model}>"


def load_case(path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Case:
    """Read and validate a case file. `overrides` are as for `Case.with_overrides`."""
    return _validated(Document.read(path).with_overrides(overrides or {}), {})


def _validated(document: Document, earlier: Mapping[str, Part]) -> Case:
    parts: dict[str, Part] = {}

    def prepare(data: dict[str, Any]) -> dict[str, Any]:
        data = in_parts(data, earlier)
        parts.update((name, each) for name, each in data.items() if isinstance(each, Part))
        return data

    return Case(validate(document, CaseSpec, prepare), document, parts)
