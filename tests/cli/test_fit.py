import errno
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import fem_coat
from cases.laboratory.make_logs import HERE, write_logs
from fem_coat.cli import main
from fem_coat.lab.diffusivity.fit import fit_diffusivity
from fem_coat.lab.emittance.fit import fit_emittance
from validation.independent import logs

DIFFUSIVITY = ["fit", "diffusivity", "diffusivity.yaml"]


@pytest.fixture(autouse=True)
def example(tmp_path, monkeypatch):
    shutil.copytree(HERE, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def test_from_logs_to_an_orbit(capsys):
    for file in (*Path().glob("coat.*"), *Path().glob("*.csv")):
        file.unlink()
    write_logs(Path())
    assert main([*DIFFUSIVITY, "--json", "--out", "coat.material.yaml", "--plot", "a.png"]) == 0
    low, high = json.loads(capsys.readouterr().out)["interval_m2_s"]
    assert low < 5e-7 < high
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")
    assert main(["fit", "emittance", "emittance.yaml", "--out", "coat.surface.yaml"]) == 0
    assert "{include: coat.surface.yaml}" in capsys.readouterr().out

    rows = np.arange(100, 351, 10)
    table = {"temperature": [f"{row} K" for row in rows], "value": logs.paint_emittance(rows)}
    truth = {"materials.coat.diffusivity": 5e-7, "faces.front.surface.emittance": table}
    fitted, shipped, true = (
        fem_coat.run(fem_coat.load_case(path, changes)).summary["temperature"]
        for path, changes in [("orbit.yaml", {}), (HERE / "orbit.yaml", {}), ("orbit.yaml", truth)]
    )
    assert fitted == pytest.approx(true, abs=0.2)
    assert shipped == pytest.approx(true, abs=0.2)


def test_a_snippet_replaces_only_an_unedited_snippet(capsys):
    snippet = Path("results/diffusivity.material.yaml")
    assert main(DIFFUSIVITY) == 0
    assert main([*DIFFUSIVITY, "--set", "layers.coat.conductivity=1.3"]) == 0
    assert "conductivity: 1.3 W/m/K" in snippet.read_text()
    snippet.write_text(snippet.read_text() + "density: 5000\n")
    for path, words in [(snippet, "edited"), ("orbit.yaml", "did not"), (DIFFUSIVITY[2], "input")]:
        before = Path(path).read_bytes()
        assert main([*DIFFUSIVITY, "--out", str(path)]) == 2
        assert words in capsys.readouterr().err
        assert Path(path).read_bytes() == before


def test_a_useless_fit_points_out_the_earlier_snippet(capsys):
    changes = ["--set", "layers.coat.thickness_uncertainty=0.2mm"]
    assert main([*DIFFUSIVITY, *changes, "--out", "coat.material.yaml", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert "from an earlier fit" in found["warnings"][-1]
    assert found["snippet"] is None


def test_an_impossible_fit_says_so_beside_its_value(capsys):
    assert main([*DIFFUSIVITY, "--set", "layers.coat.conductivity=20"]) == 0
    assert "Do not use this diffusivity" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "fix"),
    [
        ("run emittance.yaml", "fem-coat fit emittance emittance.yaml"),
        ("check coat.surface.yaml", "fem-coat surface coat.surface.yaml"),
        ("fit emittance diffusivity.yaml", "fem-coat fit diffusivity diffusivity.yaml"),
        ("fit diffusivity orbit.yaml", "fem-coat run orbit.yaml"),
        ("fit emittance synthetic_cooldown.csv", "log: synthetic_cooldown.csv"),
        ("surface synthetic_heating.csv", "model: spectrum"),
        ("run orbit.yaml --set emittance=1", "unknown parameter"),
    ],
)
def test_a_file_of_another_kind_is_sent_to_its_command(words, fix, capsys):
    assert main(words.split()) == 2
    assert fix in capsys.readouterr().err


def test_a_full_disk_is_not_called_bad_input(monkeypatch, capsys):
    def fail(path, content):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("fem_coat.storage.disk.write_whole", fail)
    assert main(DIFFUSIVITY) == 1
    assert "No space left" in capsys.readouterr().err


def test_the_plots_draw_the_fit_and_its_residuals():
    fit = fit_diffusivity("diffusivity.yaml")
    top, bottom = fit.plot().axes
    assert top.lines[1].get_ydata()[0] == pytest.approx(logs.ROOM - 273.15, abs=0.2)
    assert np.std(bottom.lines[0].get_ydata()) == pytest.approx(0.05, rel=0.15)
    fit = fit_emittance("emittance.yaml")
    top, _, bottom = fit.plot().axes
    kelvin, emittance = top.lines[0].get_data()
    assert emittance == pytest.approx(logs.paint_emittance(kelvin), rel=0.01)
    assert (top.get_xlabel(), bottom.get_xlabel()) == ("temperature (K)", "time (h)")
