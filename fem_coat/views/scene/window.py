"""Showing a result in a window, or saving what the window would show."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

from fem_coat.errors import InputError
from fem_coat.records import RunRecord
from fem_coat.storage.disk import as_path, save_file
from fem_coat.storage.folder import StrPath
from fem_coat.views.scene.controls import Controls
from fem_coat.views.scene.display import Display
from fem_coat.views.scene.drawing import Scene
from fem_coat.views.scene.marks import drawn_bearings
from fem_coat.views.scene.opengl import require_display, require_opengl


def view(
    result: RunRecord,
    screenshot: StrPath | None,
    animate: StrPath | None,
    tell: Callable[[str], None] = lambda text: None,
    **shown: Any,
) -> None:
    """`tell` is given the words that stand in the picture. `shown` is for `Display`."""
    for key, path, ending in (("screenshot", screenshot, ".png"), ("animate", animate, ".gif")):
        if path is not None and as_path(path, key).suffix.lower() != ending:
            problem = f"this picture is saved as {ending[1:].upper()}"
            raise InputError(problem, file=path, fix=f"end the name with {ending}")
    display = Display(result, **shown)
    if animate is not None and len(display.fields.times) < 2:
        problem = "this result does not change with time"
        raise InputError(problem, key="animate", fix="use --screenshot")
    require_opengl()
    bearings = [each.words for each in drawn_bearings(display.fields, display.index)]
    tell("\n".join([display.heading(), *bearings, *display.notes()]))
    if screenshot is None and animate is None:
        return _open_window(display)
    if screenshot is not None:
        display.is_still = True
        with closing(Scene(display)) as scene:
            save_file(Path(screenshot), scene.png())
    if animate is not None:
        display.is_still = False
        with closing(Scene(display)) as scene:
            save_file(Path(animate), scene.gif())


def _open_window(display: Display) -> None:
    scene = Scene(display, off_screen=None)
    if scene.plotter.off_screen:  # as it is in a notebook, which shows the picture itself
        display.is_still = True
        scene.update()
    else:
        require_display()
        Controls(scene)
    scene.plotter.show()
