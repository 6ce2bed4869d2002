"""What a release has made public stays. A new name passes, and is listed when it is released."""

import argparse
import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest
from ruamel.yaml import YAML

import fem_coat
from fem_coat import failure, surfaces
from fem_coat.cli import main
from fem_coat.cli.commands import COMMANDS
from fem_coat.cli.commands.new import templates
from fem_coat.document import json_schema
from fem_coat.lab import DiffusivityFit, EmittanceFit
from fem_coat.lab.diffusivity.spec import DiffusivitySpec
from fem_coat.lab.emittance.spec import EmittanceSpec
from fem_coat.library.entries import entries
from fem_coat.model import Case
from fem_coat.optics.standalone import _SurfaceFile

HERE = Path(__file__).parent
FORMAT_1 = HERE / "format_1"
VERSION_0_2 = HERE / "version_0_2"
EXAMPLES = HERE.parents[1] / "cases"


def pinned(topic):
    """The names of all versions together."""
    found = {}
    for path in sorted(
        HERE.glob(f"public_names/**/{topic}.yaml"), key=lambda path: len(path.parts)
    ):
        for owner, names in YAML(typ="base").load(path).items():
            found.setdefault(owner, []).extend(names.split())
    return found


def assert_kept(topic, found):
    """`found` holds pairs of an owner and one of its names."""
    names = {(owner, name) for owner, names in pinned(topic).items() for name in names}
    assert sorted(names - set(found)) == []


def public_objects():
    run = fem_coat.load_result(FORMAT_1 / "stored/orbit")
    return {
        "fem_coat": fem_coat,
        "surfaces": surfaces,
        "case": fem_coat.load_case(FORMAT_1 / "cases/cycle.yaml"),
        "result": run,
        "fields": run.fields,
        "profile": run.profile,
        "envelope": fem_coat.load_result(FORMAT_1 / "stored/scenarios"),
        "study": fem_coat.load_result(FORMAT_1 / "stored/sweep"),
        "error": fem_coat.InputError("a problem"),
        "properties": surfaces.SurfaceProperties(0.3, 0.8),
        "Tilts": surfaces.Tilts,
        "failure": failure,
        "Blister": failure.Blister,
        "correlation": fem_coat.load_result(VERSION_0_2 / "stored/correlation"),
        "DiffusivityFit": DiffusivityFit,
        "EmittanceFit": EmittanceFit,
        "OpticalConstants": surfaces.OpticalConstants,
    }


def test_python_names_stay():
    objects = public_objects()
    found = [
        (owner, name)
        for owner, names in pinned("python").items()
        for name in names
        if hasattr(objects[owner], name)
    ]
    assert_kept("python", found)


def test_calls_that_worked_still_bind():
    """In the list, `=` marks an optional argument, and those after `*` are given by name."""
    objects = public_objects()
    for call, words in pinned("arguments").items():
        owner, name = call.split(".")
        signature = inspect.signature(getattr(objects[owner], name))
        names = [word.rstrip("=") for word in words]
        in_order = names[: names.index("*")] if "*" in names else names
        bound = signature.bind_partial(*in_order).arguments
        assert bound == {name: name for name in in_order}, call
        signature.bind(**{name: None for name in names if name != "*"})
        signature.bind(**{word: None for word in words if word[-1] not in "=*"})


def flags(command, parser):
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for name, inner in action.choices.items():
                yield from flags(f"{command} {name}", inner)
            continue
        for flag in action.option_strings or [action.metavar]:
            yield command, flag
            yield from ((command, f"{flag}={choice}") for choice in action.choices or ())


def command_names():
    for command in COMMANDS:
        parser = argparse.ArgumentParser()
        import_module(f"fem_coat.cli.commands.{command}").add_arguments(parser)
        yield from flags(command, parser)
    yield from (("templates", name) for name in templates())
    for kind in ("material", "finish"):
        yield from ((f"library {kind}", entry.name) for entry in entries(kind))


def test_commands_flags_templates_and_library_entries_stay():
    assert_kept("commands", command_names())
    assert main(["--version"]) == 0


def schema_keys(path, schema, definitions):
    """Each key, and each word that a key can be, by where it stands in the file."""
    if "$ref" in schema:
        schema = definitions[schema["$ref"].rpartition("/")[2]]
    for word in schema.get("enum", [schema["const"]] if "const" in schema else ()):
        owner, _, key = path.rpartition(".")
        yield owner, f"{key}={word}"
    for name, inner in schema.get("properties", {}).items():
        yield path, name
        if name != "surface" or path == "surface":  # every surface takes the same keys
            yield from schema_keys(f"{path}.{name}", inner, definitions)
    for inner in schema.get("anyOf", ()):
        yield from schema_keys(path, inner, definitions)
    for inner in (schema.get("items"), schema.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from schema_keys(f"{path}[]", inner, definitions)


def input_keys():
    files = {"case": Case, "surface": _SurfaceFile}
    for name, model in (
        files | {"diffusivity": DiffusivitySpec, "emittance": EmittanceSpec}
    ).items():
        schema = json_schema(model)
        yield from schema_keys(name, schema, schema["$defs"])


def test_keys_of_input_files_stay():
    assert_kept("input_keys", input_keys())


def json_keys(path, value):
    if isinstance(value, list) and value:
        yield from json_keys(f"{path}[]", value[0])
    elif isinstance(value, dict):
        for name, inner in value.items():
            yield path, name
            if name != "summary" and not path.endswith(".scenarios"):  # a run's keys again
                yield from json_keys(f"{path}.{name}", inner)


OUTPUTS = {
    **{name: ["run", FORMAT_1 / f"cases/{name}.yaml"] for name in ("orbit", "cycle", "solid")},
    **{name: ["run", VERSION_0_2 / f"cases/{name}.yaml"] for name in ("equipment", "panels")},
    "correlate": ["correlate", VERSION_0_2 / "cases/equipment.yaml"],
    "scenarios": ["run", FORMAT_1 / "cases/design.yaml"],
    **{
        name: [name, FORMAT_1 / "cases/design.yaml", "--jobs=1", "--set=scenarios=null"]
        for name in ("sweep", "optimize", "uncertainty")
    },
    **{
        name: ["fit", name, EXAMPLES / f"laboratory/{name}.yaml"]
        for name in ("diffusivity", "emittance")
    },
    **{
        name: ["surface", EXAMPLES / f"surfaces/{name}.yaml"]
        for name in ("white_spectrum", "rough", "white_paint", "flakes")
    },
}


def output_names(name, folder, printed):
    """The keys that a command prints, and the files and CSV columns that it writes."""
    words = [*map(str, OUTPUTS[name]), "--json"]
    if words[0] != "surface":
        words += [f"--out={folder}"] + ([] if words[0] == "fit" else ["--no-report"])
    assert main(words) == 0
    yield from json_keys(name, json.loads(printed()))
    for path in folder.glob("[!.]*"):
        yield f"{name}.files", path.name
        if path.suffix == ".csv":
            header = path.read_text("utf-8").splitlines()[0].replace('"', "")
            yield from ((f"{name}.{path.name}", column) for column in header.split(","))


@pytest.mark.parametrize("name", OUTPUTS)
def test_output_keys_and_columns_stay(name, tmp_path, capsys):
    found = set(output_names(name, tmp_path / "out", lambda: capsys.readouterr().out))
    listed = {o: names for o, names in pinned("outputs").items() if o.split(".")[0] == name}
    assert listed
    assert [(o, n) for o, names in listed.items() for n in names if (o, n) not in found] == []
