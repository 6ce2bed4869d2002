"""Every view shows the verdict's own state, line and findings."""

import re
from dataclasses import replace
from html import unescape
from pathlib import Path

import numpy as np
import pytest

import fem_coat as fc
from fem_coat.cli import main
from fem_coat.cli.summary import print_summary
from fem_coat.verdict import verdict_of
from fem_coat.verdict.state import conclude
from fem_coat.views.plots.limit_plots import allowable_levels
from fem_coat.views.report import pages
from fem_coat.views.report.page import render
from fem_coat.views.text.verdict_tables import mode_findings, modes_table

pytestmark = pytest.mark.filterwarnings("ignore::fem_coat.ModelWarning")

ROOT = Path(__file__).parents[2]
CERAMIC = {"youngs_modulus": "80 GPa", "poisson_ratio": 0.23, "expansion": 8e-6}  # synthetic
CERAMIC |= {"tensile_strength": "200 MPa", "compressive_strength": "900 MPa"}
WALL = {"name": "wall", "material": "aluminium-6061-t6", "thickness": 4e-3}
COAT = {"name": "coat", "material": "ceramic", "thickness": 2e-4}
COLOURS = {"passes": "\x1b[1;32m", "open": "\x1b[1;33m", "fails": "\x1b[1;31m"}  # green, amber, red


def cooled(layers, **keys):
    """It keeps its limit on the coating's margin, whatever becomes of the bond."""
    return fc.Case(
        model="1d",
        materials={"ceramic": CERAMIC | {"fracture_toughness": 40}},
        panel={"size": [0.05, 0.05], "layers": layers},
        stress={"stress_free_temperature": 293, "temperature": [250, 193]},
        limits={"margin": {layers[0]["name"]: 0.25}},
        **keys,
    )


@pytest.fixture(scope="module")
def designs():
    weak = {"bond": {"between": ["coat", "wall"], "toughness": 5}}
    cases = {"passes": cooled([WALL]), "open": cooled([COAT, WALL])}
    cases["fails"] = cooled([COAT, WALL], interfaces=weak)
    return {state: fc.run(case) for state, case in cases.items()}


@pytest.mark.parametrize(("state", "colour"), COLOURS.items(), ids=COLOURS)
def test_a_kept_limit_never_shows_as_a_passing_design(designs, state, colour, capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr(pages, "_drawn", lambda figure, caption: None)
    result = designs[state]
    line = verdict_of(result.summary)["line"]
    assert result.summary["limits"]["passed"] and line.lower().startswith(state)
    print_summary(result.summary)
    terminal = capsys.readouterr().out
    assert terminal.splitlines()[0].startswith(colour + line)
    assert (COLOURS["passes"] in terminal) == (state == "passes")
    assert line.rstrip(".") in repr(result)
    for html in (render(pages.run_page(result, pictures=False)), result._repr_html_()):
        assert line in unescape(re.sub("</?code>", "`", html))
        assert bool(re.search('class="[^"]*passes', html)) == (state == "passes")
        assert ("Every limit is kept, but the design" in html) == (state != "passes")


def test_a_comparison_gives_each_verdict(designs, tmp_path, capsys):
    for state, result in designs.items():
        result.save(tmp_path / f"a_{state}")
    folders = [str(tmp_path / f"a_{state}") for state in designs]
    assert main(["compare", *folders, "--out", str(tmp_path / "out"), "--no-report"]) == 0
    rows = re.findall(r"^ ?a_(\w+) +(\w+)", capsys.readouterr().out, re.M)
    assert rows == [("passes", "passes"), ("open", "OPEN"), ("fails", "FAILS")]


def test_a_mode_unknown_to_the_views_is_tabled_and_drawn_with_its_doubt_and_factor(designs):
    plain, column = designs["passes"], "failure.custom.creep.wall.demand"
    own = mode_findings(plain.summary)[0] | {"mode": "creep", "label": "creep", "column": column}
    own |= {"demand": 2.0, "allowable": 6.0, "unit": "h", "factor": 1.5, "margin": 1.0}
    own |= {"required": 0.0, "state": "open", "doubts": ["the wall may be hotter"], "basis": None}
    summary = plain.summary | {"verdict": conclude([own | {"note": None, "needs": None}])}
    table = modes_table(summary)
    assert dict(zip(table.headers, table.rows[0], strict=True)) == {
        **{"Failure mode": "creep", "where": "wall", "demand": "2 h", "allowable": "6 h"},
        **{"factor of safety": "1.5", "margin": "+1.00", "state": "OPEN", "notes": "[1]"},
    }
    assert table.footnotes == ["[1] doubt: the wall may be hotter"]
    assert "factor of safety" not in modes_table(plain.summary).headers
    result = replace(plain, summary=summary, history=plain.history | {column: np.array([1.0, 2])})
    drawn = {x.get_label(): x.get_ydata()[-1] for x in result.plot_history("modes").axes[0].lines}
    assert drawn == {"wall": 2, "Allowable, 6 h": 6, "Factor 1.5, 4 h": 4}


def test_a_bonds_plot_draws_the_energy_that_the_margin_allows():
    result = fc.run(fc.load_case(ROOT / "cases/thickness_window.yaml", {"limits.margin": 0.25}))
    (bond,) = (x for x in mode_findings(result.summary) if x["mode"] == "debond")
    levels = [level[1] for level in allowable_levels(bond)]
    assert levels == pytest.approx([1.5, 1.5 / 1.25**2])  # the case's toughness is 1.5 J/m²
