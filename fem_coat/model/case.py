"""A validated case, which remembers where each of its values came from."""

import hashlib
import os
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Self

from pydantic import PrivateAttr, ValidatorFunctionWrapHandler, field_validator, model_validator

from fem_coat.document import Document, Invalid, Labelled, paths, to_yaml, validate
from fem_coat.document.export import as_data
from fem_coat.document.faults import shown
from fem_coat.document.python_values import with_units
from fem_coat.document.quantities import RELEASED_ZERO_LENGTH, ZERO_LENGTH
from fem_coat.document.reuse import WrittenSection, in_parts
from fem_coat.document.undecided import UNDECIDED
from fem_coat.doubts import Doubt
from fem_coat.errors import InputError, collect_warnings, warn
from fem_coat.model import functions, saving
from fem_coat.model.case_keys import FORMAT, CaseKeys
from fem_coat.model.completion import complete
from fem_coat.model.coupons import stack_data, with_coupons_as_made
from fem_coat.model.deferred import note_kinds
from fem_coat.model.scenarios import STUDY_KEYS
from fem_coat.model.surface import as_surface
from fem_coat.readers.yaml_file import KeyPath


class Case(CaseKeys):
    """A body, its surroundings, and the analyses to run.

    Attributes have the names of the file's keys. They are in SI, with defaults filled in, and
    cannot be changed; `with_overrides` makes a changed copy.
    """

    _written: Document | None = PrivateAttr(None)
    _parts: dict[str, WrittenSection] = PrivateAttr()
    _doubts: tuple[Doubt, ...] = ()  # of its validation; each run raises them again
    _in_whole: Callable[[KeyPath], KeyPath] | None = None  # the keys of a `single_panel`

    @property
    def path(self) -> Path | None:
        """The case file, as it was given. None for a case that was made in Python."""
        return self._document.path

    @property
    def name(self) -> str:
        """The file's name without its ending, or else "case"."""
        return self.path.stem if self.path else "case"

    def with_overrides(self, overrides: Mapping[str, Any]) -> "Case":
        """This case with other values for some parameters or dotted paths.

        Parameters
        ----------
        overrides : dict
            Such as ``{"panel.layers.coat.thickness": 2e-4}`` or ``{"coat": "0.2 mm"}``. A value
            is anything that its key takes, and None removes the key. No file is read again.

        Returns
        -------
        Case
        """
        document = _overridden(self._document, overrides)
        if all(isinstance(value, Labelled) for value in overrides.values()):
            return _validated(document, self._parts)
        return _from_python(document, self._parts)

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the case as a YAML file that runs again.

        Parameters, scenarios and studies are kept. Included files are written out, functions
        become tables, and data files are referred to where they are. A case that holds a Python
        object, such as a heat term of your own, cannot be saved, and raises `InputError`.

        Parameters
        ----------
        path : str or path
            The file to write. It may not be one that the case was read from or refers to.

        Returns
        -------
        pathlib.Path
        """
        functions.refuse_to_save(self._document)
        with collect_warnings():
            data = functions.tabulated(self._document.data, self, self.scenario_cases)
        return saving.save(data, self._document, self.input_files(), path)

    def scenario_cases(self) -> dict[str, "Case"]:
        """The case as each of its scenarios has it, by name. Empty if it has none."""
        return {name: self._scenario(name) for name in self.scenarios}

    def _cases_to_run(self) -> dict[str, "Case"]:
        """Its `scenario_cases`, or else itself under an empty name."""
        return self.scenario_cases() or {"": self}

    def _scenario(self, name: str) -> "Case":
        document, overrides = self._document, self.scenarios[name]
        for target, value in overrides.items():
            labelled = Labelled(value, f"scenarios.{name}.{target}")
            try:
                document = _overridden(document, {target: labelled})
            except InputError as error:
                raise self.error(("scenarios", name, target), error.problem, error.fix) from None
            changed = document.overridden[-1][0]
            for path, label in self._document.overridden:
                if path[: len(changed)] == changed:
                    warn(f"scenario {name} sets {target} itself, and so ignores {label}")
        try:
            return _validated(document.with_overrides({"scenarios": None}), self._parts)
        except InputError as error:
            for each in (error, *error.others):
                if each.line is None:
                    at = [t for t in overrides if f"scenarios.{name}.{t}" in (each.key or "")]
                    each.line = self.error(("scenarios", name, *at[-1:]), "").line
            raise

    def input_files(self) -> list[Path]:
        """The absolute path of each file that the case refers to."""
        included, parts = self._document.included, self._parts
        files = (path for name in vars(self) if name in parts for path in parts[name].files)
        return [*dict.fromkeys(files), *included]

    def source_files(self) -> list[Path]:
        """The case file, if there is one, and its `input_files`. No output may replace these."""
        return [*([self.path] if self.path else []), *self.input_files()]

    def resolved_yaml(self) -> str:
        """A case file with every value filled in, which loads to an equal case.

        It writes a zero length as `0 km`, as earlier releases did, where a result stores `0 mm`.
        """
        return self._stored_yaml({ZERO_LENGTH: RELEASED_ZERO_LENGTH})

    def _stored_yaml(self, spellings: dict[str, str] | None = None) -> str:
        """The resolved case, as a result keeps it."""
        note = "# Resolved: defaults are filled in, and `parameters` have been applied already.\n"
        return (
            note
            + functions.missing_from_yaml(self._document.data)
            + to_yaml(_with_coupons_spelled_out(self), spellings)
        )

    def fingerprint(self) -> str:
        """A digest of all that the case says, apart from its studies and its files' content."""
        data = {key: value for key, value in self._document.data.items() if key not in STUDY_KEYS}
        said = repr((self.name, functions.tabulated(data, self, dict))).encode()
        return hashlib.sha256(said + functions.code_of(data)).hexdigest()

    def error(self, key_path: KeyPath, problem: str, fix: str | None = None) -> InputError:
        """An error at a key such as `("panel", "layers", 0, "thickness")`, with its line."""
        if key_path[:1] == ("materials",) and len(key_path) > 1:
            users = [i for i, each in enumerate(self.regions) if each.material == key_path[1]]
            key_path = (*self.material_path(users[0]), *key_path[2:]) if users else key_path
        return self._document.error(self._as_written(key_path), problem, fix)

    def _is_set_by(self, key_path: KeyPath, names: Iterable[str]) -> bool:
        """Whether one of these dotted paths or parameters gives the value at a key."""
        own = {".".join(map(str, key_path)), self._document.source(key_path)[1]}
        return any(name.removeprefix("$").removeprefix("parameters.") in own for name in names)

    def _as_written(self, key_path: KeyPath) -> KeyPath:
        key_path = self.body.stated_path(key_path)
        return self._in_whole(key_path) if self._in_whole else key_path

    def _is_written_in(self, key_path: KeyPath, *units: str) -> bool:
        """Whether the value at a key was written with one of these units."""
        node: Any = self._document.data
        for step in self._document.source(self._as_written(key_path))[0]:
            node = paths.child(node, step)
        return isinstance(node, str) and node.rstrip().endswith(units)

    def written(self) -> dict[str, Any]:
        return self._document.data if self._written else super().written()

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Any:
        """As `with_overrides`: pydantic's own copy would skip validation."""
        return self.with_overrides(update or {})

    @property
    def _document(self) -> Document:
        if (document := self._written) is None:  # pydantic made this case, without `load_case`
            made = load_case(super().written())
            document, self._written, self._parts = made._document, made._document, made._parts
        return document

    @classmethod
    def _from_python(cls, keys: dict[str, Any]) -> Any:
        return load_case(keys)

    @model_validator(mode="before")
    @classmethod
    def _check_format(cls, data: Any) -> Any:
        """This comes first, since a later format may have keys that are unknown here."""
        version = data.get("format") if isinstance(data, dict) else None
        if isinstance(version, int | float) and version > FORMAT:
            problem = f"this fem-coat reads format {FORMAT}, not {shown(version)}"
            raise Invalid(problem, "upgrade fem-coat", at=("format",))
        return data

    @field_validator("*", mode="wrap")
    @classmethod
    def _once(cls, value: Any, validator: ValidatorFunctionWrapHandler) -> Any:
        if isinstance(value, WrittenSection):
            return value.validated(validator)
        return value if value is UNDECIDED else validator(value)

    @model_validator(mode="after")
    def _complete(self) -> Self:
        complete(self)
        return self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Case):
            return False
        return vars(_with_coupons_spelled_out(self)) == vars(_with_coupons_spelled_out(other))

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self._document,)

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        return self  # nothing in it changes

    def __repr__(self) -> str:
        return f"<Case {self.name!r}, {self.model}>"


CaseSource = Case | Mapping[str, Any] | str | os.PathLike[str]


def load_case(path: CaseSource, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read and validate a case.

    Parameters
    ----------
    path : str, path, dict or Case
        A YAML file, or a dict with the same keys. In a dict a plain number is SI, and files are
        found from the working directory.
    overrides : dict, optional
        As for `Case.with_overrides`.

    Returns
    -------
    Case

    Raises
    ------
    InputError
        It names the file, the line, the key and the fix.
    """
    if isinstance(path, Case):
        return path if overrides is None else path.with_overrides(overrides)
    document = Document.of(path, "case", as_surface)
    return _from_python(_overridden(document, {} if overrides is None else overrides), {})


def _overridden(document: Document, overrides: Mapping[str, Any]) -> Document:
    return with_coupons_as_made(document, document.with_overrides(overrides, as_surface))


def coupon_document(case: Case, name: str, averaging_length: float | None = None) -> Document:
    """The data of one of a case's coupons, as a case of its own. Equal data give equal results."""
    coupon, document = case.coupons[name], case._document
    for target, value in coupon.set.items():
        try:
            changed = {target: Labelled(value, f"coupons.{name}.set.{target}")}
            document = document.with_overrides(changed)
        except InputError as error:
            raise case.error(("coupons", name, "set", target), error.problem, error.fix) from None
    data = stack_data(document.data)
    test: dict[str, Any] = {"temperature": [f"{each!r} K" for each in coupon.temperatures]}
    test |= {"cycles": coupon.cycles} if coupon.cycles > 1 else {}
    if coupon.strain:
        data["model"] = "1d"
        test |= {"strain": coupon.strain, "plasticity": False}
    elif averaging_length:
        test["averaging_length"] = f"{averaging_length!r} m"
    return replace(document, data={"model": case.model} | data | {"stress": data["stress"] | test})


def coupon_case(case: Case, name: str, document: Document | None = None) -> Case:
    """The coupon as a case of its own. Its errors point to the lines of the whole case."""
    try:
        own = _validated(document or coupon_document(case, name), {})
    except InputError as error:
        for each in (error, *error.others):
            each.key = f"{each.key} (in coupons.{name})"
            each.line = case.error(("coupons", name, "set"), "").line
        raise
    own._in_whole = partial(_in_coupon, name)
    return own


def _in_coupon(name: str, path: KeyPath) -> KeyPath:
    is_test = path[:1] == ("stress",) and path[1:2] in (("temperature",), ("cycles",), ("strain",))
    return ("coupons", name, *path[1:]) if is_test else path


def _with_coupons_spelled_out(case: Case) -> Case:
    """Each coupon's `set` holds the sections in which it differs, and so needs no parameter."""
    if not case.coupons:
        return case
    with collect_warnings():
        stacks = {name: as_data(coupon_case(case, name)) for name in case.coupons}
    design, coupons = stack_data(as_data(case)), {}
    for name, coupon in case.coupons.items():
        own = stack_data(stacks[name])
        differs = {x: own.get(x) for x in design | own if own.get(x) != design.get(x)}
        if stress := differs.pop("stress", None):
            differs |= {
                f"stress.{x}": stress[x] for x in stress if stress[x] != design["stress"].get(x)
            }
        coupons[name] = coupon._replaced({"set": differs})
    spelled = copy(case)
    spelled._fill(coupons=coupons)
    return spelled


def _from_python(document: Document, earlier: Mapping[str, WrittenSection]) -> Case:
    """A case that keeps Python's values as a file would write them, with units and as tables."""
    functions.refuse_deferred(document)
    with collect_warnings() as warnings:
        case = _validated(document, earlier)
        data = functions.properties_tabulated(document.data, case)
    if data is not document.data:
        return _from_python(replace(document, data=data), earlier)
    if with_units(data) is not data:
        note_kinds(case, document, lambda changed: _validated(changed, {}))
        with collect_warnings():  # the first reading gave them, and knew which numbers were plain
            case = _validated(replace(document, data=with_units(data)), earlier)
    with collect_warnings():
        for name in case.coupons:
            coupon_case(case, name)
    for text in warnings:
        warn(text)
    return case


def _validated(document: Document, earlier: Mapping[str, WrittenSection]) -> Case:
    parts: dict[str, WrittenSection] = {}

    def prepare(data: dict[str, Any]) -> dict[str, Any]:
        data = in_parts(data, earlier)
        parts.update(
            (name, part) for name, part in data.items() if isinstance(part, WrittenSection)
        )
        return data

    try:
        with collect_warnings() as warnings:
            case = validate(document, Case, prepare)
    finally:
        for text in warnings:
            warn(text)
    case._doubts = tuple(text for text in warnings if isinstance(text, Doubt))
    case._written, case._parts = document, parts
    return case


def _unpickled(document: Document) -> Case:
    with collect_warnings():  # they were given when it was made
        return _validated(document, {})
