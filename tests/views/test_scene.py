import os
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from matplotlib import colormaps
from PIL import Image

from fem_coat import InputError, run
from fem_coat.cli import main
from fem_coat.errors import collect_warnings
from fem_coat.views.scene.canvas import text_width
from fem_coat.views.scene.display import Display
from fem_coat.views.scene.drawing import Scene

linux = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have OpenGL")


@pytest.mark.needs("opengl")
def test_the_body_is_drawn_in_the_colours_of_its_bar(plate):
    with closing(Scene(Display(plate, "stress_xx"))) as scene:
        low, high = scene.actor.mapper.lookup_table.scalar_range
        assert (low, high) == pytest.approx((-160, 160), rel=0.02)
        assert scene.bar_title.input == "MPa"
        assert scene.overlay.labels[0][0].startswith("_a$^$|<script>, 1 µm")
        front = scene.plotter.screenshot(return_img=True)[300, 660] / 255
        assert front == pytest.approx(colormaps["coolwarm"](1.0)[:3], abs=0.05)

        scene.display.hidden = {plate.fields.layer_names[0]}
        scene.update()
        core = scene.plotter.screenshot(return_img=True)[300, 660] / 255
        assert core == pytest.approx(colormaps["coolwarm"](0.5)[:3], abs=0.025)


@pytest.mark.needs("opengl")
def test_an_animation_changes_the_body_and_not_the_bar(stack, tmp_path):
    fields = stack.fields
    few = replace(fields, times=fields.times[::10], frame=lambda index: fields.frame(10 * index))
    replace(stack, fields=few).plot(animate=tmp_path / "orbit.gif")
    with Image.open(tmp_path / "orbit.gif") as gif:
        assert gif.n_frames == len(few.times)
        first = np.asarray(gif.convert("RGB"))
        gif.seek(1)
        second = np.asarray(gif.convert("RGB"))
    assert (first[80:545, 1040:] == second[80:545, 1040:]).all()
    assert (first[375, 620] != second[375, 620]).any()


@pytest.fixture(scope="module")
def fitted(case):
    """With a patch on each side, and eight probes within 2 mm on the front."""
    spans = {"x": ["25 mm", "75 mm"], "y": ["20 mm", "40 mm"], "power": "1 W"}
    changes = {
        "model": "3d",
        "mesh": {"cells": [4, 3]},
        "orbit": None,
        "thermal": {"analysis": "steady"},
        "patches": {f"{face}_pad": {"face": face, **spans} for face in ("front", "back")},
        "probes": {f"p{n}": {"at": [f"{10 + n / 4} mm", "9 mm", "2.501 mm"]} for n in range(8)},
    }
    return run(case.with_overrides(changes))


@pytest.mark.parametrize(("seen", "hidden"), [("front", "back"), ("back", "front")])
@pytest.mark.needs("opengl")
def test_the_body_fills_the_frame_and_labels_tell_what_is_out_of_sight(fitted, seen, hidden):
    with closing(Scene(Display(fitted, back=seen == "back"))) as scene:
        scene.png()
        body = np.isfinite(scene.plotter.get_image_depth())
        labels = dict(scene.overlay.labels)
    assert np.ptp(np.flatnonzero(body.any(axis=0))) > 0.75 * body.shape[1]
    assert {f"Patch {seen}_pad", f"Patch {hidden}_pad (out of sight)"} < set(labels)
    assert ("Probe p3" in labels) == (seen == "front")
    assert len(labels) == 12
    for a, b in combinations(labels.values(), 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_marks_are_cut_and_deformed_with_the_body(fitted):
    front, _ = Display(fitted, cut="y").marks()  # the probes lie in the half that is removed
    assert front.segments.min(axis=(0, 1))[:2] == pytest.approx([0.025, 0.03], abs=1e-5)
    display = Display(fitted, deformed=True)
    film, _ = display.surfaces().values()
    gaps = np.linalg.norm(display.marks()[0].segments[:, :1] - film.points, axis=2)
    assert gaps.min(axis=1).max() < 1e-7


@pytest.mark.needs("chinese")
def test_a_name_in_another_script_gets_a_font_that_has_it():
    with collect_warnings() as said:
        assert text_width("基板, 2 mm ×20", 20) > 40 + text_width("2 mm ×20", 20)
    assert not said


def test_one_state_is_no_animation(plate, tmp_path):
    with pytest.raises(InputError, match="--screenshot"):
        plate.plot(animate=tmp_path / "still.gif")


@pytest.mark.needs("opengl")
def test_commands_save_a_picture_and_a_report_with_pictures(plate, tmp_path, capsys):
    plate.save(tmp_path)
    assert main(["view", str(tmp_path), "--cut", "y", "--screenshot", str(tmp_path / "a.png")]) == 0
    assert "Thickness stretched ×5" in capsys.readouterr().out
    with Image.open(tmp_path / "a.png") as picture:
        assert picture.size == (1200, 750)
    assert main(["report", str(tmp_path)]) == 0
    assert (tmp_path / "report.html").read_text("utf-8").count("data:image/png") == 3


@linux
def test_without_opengl_view_names_the_package_and_report_still_works(stack, tmp_path):
    for name in ("libEGL.so", "libEGL.so.1", *(f"libOSMesa.so{end}" for end in ("", ".6", ".8"))):
        (tmp_path / name).touch()  # found first, and no library
    stack.save(tmp_path / "run")
    script = (
        "from fem_coat.cli import main;"
        "print(main(['view', 'run', '--screenshot', 'a.png']), main(['report', 'run']))"
    )
    environment = os.environ | {"LD_LIBRARY_PATH": str(tmp_path), "DISPLAY": ""}
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert done.stdout.split()[-2:] == ["2", "0"]
    assert done.stderr.count("apt install libosmesa6") == 2
    assert "data:image/svg" in (tmp_path / "run/report.html").read_text("utf-8")


DRIVER = """
import subprocess, fem_coat
from fem_coat.views.scene.window import Controls
from fem_coat.views.scene.display import Display
from fem_coat.views.scene.drawing import Scene

scene = Scene(Display(fem_coat.load_result("."), time=0), off_screen=False)
Controls(scene)
scene.plotter.show(interactive_update=True)
clicks = [f"mousemove {place};click 1" for place in ("26 110", "26 200", "700 656")]
for action in ";".join([*clicks, "key Left"]).split(";"):
    subprocess.run(["xdotool", *action.split()], check=True)
    scene.plotter.iren.process_events()
print(scene.display.field, len(scene.display.hidden), scene.display.index, scene.bar_title.input)
"""


@pytest.mark.needs("opengl", "screen")
def test_the_window_follows_mouse_and_keys(stack, tmp_path):
    stack.save(tmp_path)
    # Without -noreset the server restarts when the OpenGL probe leaves, and may refuse the window.
    server = "-screen 0 1200x750x24 -noreset"
    command = ["xvfb-run", "-a", "-s", server, sys.executable, "-c", DRIVER]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    field, hidden, index, unit = done.stdout.split()
    assert (field, hidden, unit) == ("heat_flux", "1", "W/m²")
    assert 0.8 < stack.fields.times[int(index)] / stack.fields.times[-1] < 0.99
