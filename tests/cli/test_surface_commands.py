import json
from pathlib import Path

import numpy as np
import pytest

from fem_coat.cli import main
from fem_coat.surfaces import spectrum_surface
from fem_coat.views.plots.surface_plots import plot_surface

EXAMPLE = Path(__file__).parents[2] / "cases/surfaces/white_spectrum.yaml"
STRIPES = """\
parameters: {black: 0.5}
model: mixture
parts:
  - {surface: {absorptance: 1, emittance: 1}, fraction: $black}
  - {surface: s13g-lo}
"""


@pytest.fixture
def surface(tmp_path, capsys):
    def surface(text, *flags):
        (tmp_path / "s.yaml").write_text(text)
        status = main(["surface", str(tmp_path / "s.yaml"), *flags])
        return status, *capsys.readouterr()

    return surface


@pytest.mark.parametrize(
    "text, flags, expected",
    [
        ("beta-cloth", [], (0.32, 0.86)),
        ("s13g-lo", ["--set", "life=end"], (0.458, 0.85)),
        (STRIPES, ["--set", "black=0.2"], (0.38, 0.88)),
        ("emittance: {temperature: [200 K, 400 K], value: [0.4, 0.6]}", [], (None, 0.5)),
    ],
)
def test_json(surface, text, flags, expected):
    status, out, _ = surface(text, "--json", *flags)
    found = json.loads(out)
    assert status == 0
    assert (found["absorptance"], found["emittance"]) == pytest.approx(expected)
    assert bool(found["warnings"]) == (expected[0] is None)


@pytest.mark.parametrize(
    "text, flags, message",
    [
        (STRIPES.replace("s13g-lo", "s13"), [], "s.yaml:5: parts"),
        (STRIPES, ["--set", "blak=1"], "did you mean 'black'"),
        ("z93", ["--set", "life=end"], "s.yaml: the library has no end-of-life"),
        ("faces: {}", [], "this is a case"),
        ("panels: {}", [], "this is a case"),
        ("{model: spectrum, file: none.csv}", [], "none.csv: no such file"),
        ("z93", ["--plot", "z.doc"], "end the name with .png"),
    ],
)
def test_refusals(surface, text, flags, message):
    status, out, err = surface(text, *flags)
    assert (status, out) == (2, "") and message in err


def test_the_example_prints_its_coverage_and_plots(tmp_path, capsys):
    assert main(["surface", str(EXAMPLE), "--plot", str(tmp_path / "s.png")]) == 0
    out = capsys.readouterr().out
    assert "0.25 to 50 µm" in out and "infrared coverage" in out
    assert (tmp_path / "s.png").read_bytes().startswith(b"\x89PNG")


def test_the_plot_shows_the_spectrum_and_the_emittance():
    top, bottom = plot_surface(spectrum_surface([1e-7, 1e-3], [0.3, 0.3]), "grey").axes
    assert top.lines[0].get_xydata() == pytest.approx(np.array([[0.1, 0.3], [1000, 0.3]]))
    assert (top.get_xlabel(), top.get_xscale()) == ("wavelength, µm", "log")
    assert bottom.lines[0].get_ydata() == pytest.approx(0.7)


def test_library_lists_searches_and_suggests(capsys):
    assert main(["library"]) == 0
    assert {"z93", "copper"} <= set(capsys.readouterr().out.split())
    assert main(["library", "Z93"]) == 0
    out = capsys.readouterr().out
    assert "0.17 to 0.2" in out and "Table 2.2" in out
    assert main(["library", "silvered", "teflon", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["entries"]
    assert [item["values"]["emittance"]["value"] for item in found[:2]] == [0.66, 0.78]
    assert main(["library", "coper"]) == 2
    assert "did you mean 'copper'" in capsys.readouterr().err


@pytest.mark.parametrize("words", ["white paint", "whte paint"])
def test_a_description_suggests_the_finishes_that_fit_it(words, capsys):
    assert main(["surface", words]) == 2
    assert "'z93'" in capsys.readouterr().err


@pytest.mark.parametrize("model", ["film", "measured", "paint"])
def test_a_surface_of_any_model_is_sent_to_its_own_command(tmp_path, capsys, model):
    path = tmp_path / "coat.yaml"
    path.write_text(f"model: {model}\n")
    assert main(["check", str(path)]) == 2
    assert "this is a surface, not a case" in capsys.readouterr().err
