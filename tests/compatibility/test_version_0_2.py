"""What version 0.2.0 added to format 1, as it read and wrote it. Never regenerate these files."""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import fem_coat
from fem_coat.views.report import write_report

FOLDER = Path(__file__).parent / "version_0_2"
RUNS = ["equipment", "panels"]


@pytest.mark.parametrize("name", RUNS)
def test_a_stored_case_is_the_case_that_made_it(name):
    paths = (FOLDER / f"cases/{name}.yaml", FOLDER / f"stored/{name}/case.yaml")
    first, second = (fem_coat.load_case(path).resolved_yaml() for path in paths)
    assert first == second


@pytest.mark.parametrize("name", RUNS)
def test_a_run_opens_whole_and_takes_a_report(name, tmp_path):
    folder = shutil.copytree(FOLDER / "stored" / name, tmp_path / "moved")
    result = fem_coat.load_result(folder)
    assert result.summary == json.loads((folder / "summary.json").read_bytes())
    header, *rows = csv.reader((folder / "history.csv").read_text("utf-8").splitlines())
    for column, values in zip(header, np.array(rows, dtype=float).T, strict=True):
        np.testing.assert_array_equal(result.history[column], values)
    assert name in write_report(result, folder).read_text("utf-8")


def test_the_marks_of_a_picture_open():
    marks = fem_coat.load_result(FOLDER / "stored/panels").fields.marks.places
    assert {mark.kind for mark in marks} == {"heated", "probe", "support"}


def test_a_correlation_opens_whole():
    folder = FOLDER / "stored/correlation"
    found = fem_coat.load_result(folder)
    assert found.summary == json.loads((folder / "correlate.json").read_bytes())
    assert len(found.to_dataframe()) == 4
