"""A zero length is stored and shown in mm, although earlier releases stored it in km."""

import re
import shutil
from pathlib import Path

import fem_coat as fc
from fem_coat.cli import main

RELEASED = Path(__file__).parents[1] / "compatibility"
IN_KM = re.compile(r"\b0 km")
CASE = {
    "panel": {
        "size": [0.1, 0.1],
        "layers": [{"name": "wall", "material": "aluminium-6061-t6", "thickness": "1 mm"}],
    },
    "faces": {"front": {"temperature": "20 degC"}},
    "probes": {"top": {"depth": 0}},
}


def test_a_run_and_a_study_store_it_in_mm(tmp_path):
    study = fc.sweep(CASE, {"faces.front.temperature": [280, 300]}, jobs=1)
    for name, found in (("run", fc.run(CASE)), ("study", study)):
        found.save(tmp_path / name)
        stored = tmp_path / name / "case.yaml"
        assert "depth: 0 mm" in stored.read_text("utf-8")
        assert fc.load_case(stored).probes["top"].depth == 0


def test_a_released_case_is_saved_with_it_in_mm(tmp_path):
    case = fc.load_case(RELEASED / "format_1/stored/solid/case.yaml")
    assert "y: [0 mm, 10 mm]" in case.save(tmp_path / "saved.yaml").read_text("utf-8")


def test_a_released_result_is_shown_with_it_in_mm(tmp_path):
    folder = shutil.copytree(RELEASED / "version_0_2/stored/panels", tmp_path / "moved")
    assert main(["report", str(folder)]) == 0
    report = (folder / "report.html").read_text("utf-8")
    assert "centre: [19 mm, 0 mm, 11 mm]" in report and not IN_KM.search(report)
    assert IN_KM.search((folder / "case.yaml").read_text("utf-8"))
