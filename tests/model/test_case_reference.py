"""The JSON Schema and the reference page stay in step with the schema."""

import re
from pathlib import Path

import jsonschema
import pytest

from fem_coat import load_case
from fem_coat.document import json_schema
from fem_coat.model import Case
from fem_coat.readers.yaml_file import read_yaml

ROOT = Path(__file__).parents[2]
CASES = [*ROOT.glob("cases/*.yaml"), *ROOT.glob("fem_coat/cli/templates/*.yaml")]
SCHEMA = json_schema(Case)
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
KEYS = [item for part in (SCHEMA, *SCHEMA["$defs"].values()) for item in part["properties"].items()]
PAGE = (ROOT / "docs/reference/case-files.md").read_text(encoding="utf-8")


def test_the_json_schema_is_one():
    VALIDATOR.check_schema(SCHEMA)


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_shipped_cases_meet_the_json_schema(path):
    data = read_yaml(path).data
    VALIDATOR.validate(data)
    VALIDATOR.validate(data | {"orbit": "$orbit", "mesh": {"cells": ["$n", 2]}})
    with pytest.raises(jsonschema.ValidationError):
        VALIDATOR.validate(data | {"mesh": {"cels": [2, 2]}})


def test_every_key_is_described_and_in_the_manual():
    manual = (ROOT / "docs/reference/keys.md").read_text(encoding="utf-8")
    assert [name for name, field in KEYS if not field.get("description")] == []
    assert [name for name, _ in KEYS if f"\n| `{name}` |" not in manual] == []


def test_the_first_example_on_the_page_is_a_case(tmp_path):
    path = tmp_path / "example.yaml"
    path.write_text(re.search(r"```yaml\n(.*?)```", PAGE, re.S)[1], encoding="utf-8")
    assert load_case(path).thermal.analysis == "periodic"
