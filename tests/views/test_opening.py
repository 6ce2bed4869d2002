"""A run's first screen, the head of its report, and plots in which nothing hides anything."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import fem_coat as fc
from fem_coat.cli.summary import print_summary
from fem_coat.records.curves import SensorCurve
from fem_coat.results.correlation import Correlation
from fem_coat.views.plots.style import legend_above, name_ticks, new_figure
from fem_coat.views.report.comparison import comparison_tables, differences
from fem_coat.views.report.inputs import inputs
from fem_coat.views.report.page import Page, Verdict, render
from fem_coat.views.text.opening import modes_matrix, nearest_table
from fem_coat.views.text.passing import cause_of
from fem_coat.views.text.run_tables import heaters_table, peaks_table
from fem_coat.views.text.stored_case import stored_case
from fem_coat.views.text.study_findings import by_need
from fem_coat.views.text.verdict_tables import modes_table
from fem_coat.views.text.wording import said_once, without_warnings

pytestmark = pytest.mark.filterwarnings("ignore::fem_coat.ModelWarning")

EXAMPLE = Path(__file__).parents[2] / "cases/alumina_leo.yaml"
WALL = {"name": "the_wall", "material": "aluminium-6061-t6", "thickness": "1 mm"}


def plate(**keys):
    return fc.Case(panel={"size": [0.1, 0.1], "layers": [WALL]}, **keys)


@pytest.fixture(scope="module")
def example():
    return fc.run(fc.load_case(EXAMPLE, {"model": "1d", "limits.temperature.max": "60 degC"}))


def test_a_run_fits_one_screen_and_its_details_hold_the_rest(example, capsys):
    print_summary(example.summary)
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "Fails: the limit temperature.max is broken." and len(lines) <= 22
    assert any("temperature.max" in x and x.endswith("FAILS") for x in lines)
    assert any("tensile fracture" in x for x in lines)  # the open modes do not hide the margin
    assert lines[-1].startswith("Next: ")
    print_summary(example.summary, details=True)
    details = capsys.readouterr().out
    assert "Final curvature" in details and "Energy imbalance" in details


def test_the_details_place_an_unrated_bond_s_peaks_and_tell_if_a_heater_repeats():
    bond = {"peel_at_m": [0.001, 0.002, 0.0], "shear_at_m": [0.003, 0.0, 0.0], "criterion": None}
    summary = {"stress": {"interfaces": {"a/b": bond}}, "heaters": {"box": {"repeats": False}}}
    assert peaks_table(summary).rows == [["a/b", "peel", "1, 2, 0"], ["a/b", "shear", "3, 0, 0"]]
    assert heaters_table(summary).rows == [["box", "no"]]


def test_the_table_of_layers_and_bonds_has_every_mode(example):
    table = modes_matrix(example.summary)
    cells = {(x[0], mode): x[i] for x in table.rows for i, mode in enumerate(table.headers) if i}
    modes = [x for x in example.summary["verdict"]["findings"] if x["mode"] != "limit"]
    assert {key for key, cell in cells.items() if cell} == {(x["where"], x["label"]) for x in modes}
    assert all(
        cells[x["where"], x["label"]].endswith("OPEN") == (x["state"] == "open") for x in modes
    )


def test_a_warning_is_not_quoted_again():
    doubt = "the mesh is coarse; refine it"
    line = f"Open: to close it, remove the doubt that {doubt}."
    assert without_warnings(line, [f"scenario hot: {doubt}"]).endswith("that a warning describes.")
    assert " ".join(said_once([doubt, f"a limit is open: {doubt}"])).count(doubt) == 1


def test_a_study_s_warning_names_its_rows():
    finishes = {"faces.front.surface": ["z93", "bare-aluminium"]}  # the second has a wide range
    faces = {"front": {"surface": "z93"}, "back": {"temperature": 300}}
    (warning,) = fc.sweep(plate(faces=faces, sweep=finishes), jobs=1).summary["warnings"]
    assert warning.startswith("in 1 of 2 rows (bare-aluminium): ")


def test_a_comparison_gives_differences_under_the_case_s_own_names():
    runs = {
        str(kelvin): fc.run(plate(stress={"stress_free_temperature": 293, "temperature": kelvin}))
        for kelvin in (300, 325)
    }
    *_, results = comparison_tables(differences(runs))
    assert results.headers[-1] == "difference"
    assert ["temperature: max, °C", "26.85", "51.85", "+25.00"] in results.rows


def test_a_brief_eclipse_gets_a_close_up(example):
    assert len(example.plot_history().axes) == 1
    high = fc.run(
        fc.load_case(EXAMPLE, {"model": "1d", "orbit.altitude": "35786 km", "stress": None})
    )
    low, top = np.multiply(high.plot_history().axes[1].get_xlim(), 3600)
    start, end = high.summary["orbit"]["eclipse_s"]
    assert low < start < end < top and end - start > 0.3 * (top - low)


@pytest.mark.parametrize("count", [3, 30])
def test_names_and_legends_cover_nothing(count):
    with new_figure(size=(3.7, 4)) as (figure, axes):
        axes.plot(range(count), label="a curve")
        name_ticks(axes, [f"silvered-teflon-{index}" for index in range(count)])
        legend_above(axes)
        figure.draw_without_rendering()
    boxes = [x.get_window_extent() for x in (*axes.get_xticklabels(), axes.get_legend(), axes)]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_a_fit_stores_and_draws_its_curve_from_before(tmp_path):
    time = np.arange(3.0)
    fitted = SensorCurve(time, time + 300, time + 300.1)
    summary = {"format": 1, "parameters": {}, "correlations": [], "warnings": [], "sensors": ["a"]}
    found = Correlation(summary, {"a": fitted}, "")
    replace(found, before={"a": fitted._replace(model=time + 310)}).save(tmp_path / "fit")
    drawn = fc.load_result(tmp_path / "fit").plot().axes[0].lines
    model, readings, before = (x for x in drawn if len(x.get_xdata()))
    assert model.get_color() != readings.get_color()
    assert before.get_ydata() == pytest.approx(time + 310 - 273.15)


def test_a_default_is_credited_to_itself_and_a_zero_length_is_in_mm():
    paint = {"model": "paint", "thickness": "100 um", "emittance": 0.9}
    text = plate(faces={"front": {"surface": paint}}, probes={"top": {"depth": 0}}).resolved_yaml()
    assert stored_case(text)["probes"]["top"]["depth"] == "0 mm"
    sources = {row[1]: row[3] for row in inputs(stored_case(text), text)[0].rows}
    assert sources["thickness"] == sources["emittance"] == "the case"
    assert sources["background extinction"] == "the default"


def test_a_film_that_stays_flat_says_so_beside_its_margin(capsys):
    film = {"expansion": 4e-6, "youngs_modulus": 300e9, "poisson_ratio": 0.22}
    bond = {"between": ["coat", "the_wall"], "toughness": 5, "flaw_width": "0.1 mm"}
    coat = {"name": "coat", "material": film, "thickness": "5 um"}
    case = fc.Case(
        panel={"size": [0.05, 0.05], "layers": [coat, WALL]},
        interfaces={"bond": bond},
        stress={"stress_free_temperature": "20 degC", "temperature": "-80 degC"},
    )
    summary = fc.run(case).summary
    for table in (nearest_table(summary), modes_table(summary)):
        (row,) = (row for row in table.rows if row[0] == "blistering")
        assert list(row[2:4]) == ["stays flat", "5 J/m²"] and row[4].startswith("+")
        assert "how much the load can grow" in " ".join(table.footnotes)


def test_a_study_names_each_open_mode_and_place_once():
    reasons = [f"{mode} of {at} needs bond_strength" for mode in ("peel", "shear") for at in "ab"]
    reasons += ["yield of c is in doubt", "strength of c needs yield_strength"]
    assert by_need(reasons) == [
        "peel and shear of a and b need bond_strength",
        "strength of c needs yield_strength",
        "yield of c is in doubt",
    ]


def test_a_report_sets_a_command_as_code_and_escapes_the_rest():
    page = render(Page("", "", Verdict("open", "<b> `fem-coat <proof>`"), [], []))
    assert "&lt;b&gt; <code>fem-coat &lt;proof&gt;</code>" in page


def test_a_window_that_ends_in_a_doubt_names_the_mode():
    check = {"figure": "failure.interfaces.bond.debond_margin", "mode": "debond", "bound": "min"}
    doubted = check | {"not_judged": "the temperatures may be off"}
    assert cause_of("margin.interfaces.bond.debond", doubted) == "perhaps edge debonding of bond"
