import json
from pathlib import Path

import pytest

from fem_coat.cli import main
from fem_coat.studies import sweep
from fem_coat.views.plots.study_plots import study_figures

QUICK = ["slab.yaml", "--jobs", "1", "--no-report"]


def test_run_exits_3_on_a_broken_limit(slab, capsys):
    slab("limits: {swing: 15 K}\nscenarios: {idle: {}, busy: {power: 20 W}}")
    assert main(["run", "slab.yaml", "--set", "power=1W", "--details"]) == 3
    out, err = capsys.readouterr()
    assert "swing busy ≤ 15.00 K 20.00 K FAILS" in " ".join(out.split())
    assert "scenario busy sets power itself" in err
    assert Path("results/slab/report.html").exists()
    assert main(["run", "slab.yaml", "--set", "t=5mm", "--no-report"]) == 0
    assert not Path("results/slab/report.html").exists()


def test_sweep_prints_json_and_writes_its_files(slab, capsys):
    slab("sweep: {k: [1, 2]}")
    assert main(["sweep", "slab.yaml", "--vary", "t=1mm..3mm:3", "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)["rows"]
    assert [row["parameters"] for row in rows] == [{"t": 1e-3}, {"t": 2e-3}, {"t": 3e-3}]
    names = {path.name for path in Path("results/slab-sweep").glob("[a-z]*")}
    assert names == {"case.yaml", "sweep.csv", "sweep.json", "lines.png", "report.html"}


@pytest.mark.parametrize("name", ["window.png", "modes.png"])
def test_a_picture_in_the_way_is_refused_before_any_design_runs(slab, capsys, name):
    slab("sweep: {t: [1 mm, 2 mm]}\nlimits: {swing: 15 K}")
    Path("out").mkdir()
    Path("out", name).write_text("mine")
    assert main(["sweep", *QUICK, "--out", "out"]) == 2
    assert "fem-coat did not write it" in capsys.readouterr().err
    assert [path.name for path in Path("out").glob("[a-z]*")] == [name]


def test_set_holds_a_swept_input_still(slab, capsys):
    slab("sweep: {k: [1, 2], t: [1 mm, 2 mm]}\nlimits: {swing: 1 K}")
    assert main(["sweep", *QUICK, "--set", "t=8mm"]) == 3
    assert "34.85 °C, with k 1\n" in capsys.readouterr().out


@pytest.mark.parametrize("vary", ["t", "t=1mm..2mm", "t=1,2", "t=[1mm", "x=1", "t=1mm..2mm:1"])
def test_a_bad_vary_is_bad_input(slab, capsys, vary):
    slab()
    assert main(["sweep", *QUICK, "--vary", vary]) == 2
    assert "fix:" in capsys.readouterr().err


def test_a_sweep_in_which_all_fail(slab, capsys):
    slab()
    assert main(["sweep", *QUICK, "--vary", "power=-1e6W"]) == 1
    assert "every design failed" in capsys.readouterr().err


def test_optimize_says_when_nothing_is_feasible(slab, capsys):
    slab("optimize: {vary: {t: {from: 1 mm, to: 2 mm}}}\nlimits: {swing: 0.5 K}")
    assert main(["optimize", *QUICK]) == 3
    assert "No feasible design" in capsys.readouterr().out


def test_uncertainty_prints_the_chance(slab, capsys):
    slab("uncertainty: {samples: 16, inputs: {t: {from: 1 mm, to: 5 mm}}}\nlimits: {swing: 4 K}")
    assert main(["uncertainty", *QUICK]) == 0
    assert "any limit 25.0" in " ".join(capsys.readouterr().out.split())


def test_plots_put_each_design_in_its_place(slab):
    grid = {"t": ["4 mm", "1 mm", "2 mm", "3 mm", "5 mm"], "k": [1, 2, 4, 5]}
    drawn = study_figures(sweep(slab(), grid, jobs=1))
    line = drawn["lines"].axes[0].lines[1]
    assert (line.get_label(), list(line.get_xdata())) == ("2", pytest.approx([1, 2, 3, 4, 5]))
    assert line.get_ydata() == pytest.approx([26.85 + t / 2 for t in range(1, 6)])
    assert drawn["maps"].axes[0].collections[0].get_array()[2, 3] == pytest.approx(26.85 + 4 / 4)


def test_a_sweep_in_which_all_fail_keeps_an_earlier_one(slab, capsys):
    slab()
    assert main(["sweep", *QUICK, "--vary", "power=1W"]) == 0
    stored = Path("results/slab-sweep/sweep.json")
    before = stored.read_bytes()
    assert main(["sweep", *QUICK, "--vary", "power=-1e6W"]) == 1
    assert "earlier study" in capsys.readouterr().err
    assert stored.read_bytes() == before
