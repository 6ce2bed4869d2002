"""Showing a result in a window, or saving what the window would show."""

from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from fem_coat.errors import InputError
from fem_coat.records import RunRecord
from fem_coat.storage.disk import as_path, save_file
from fem_coat.storage.folder import StrPath
from fem_coat.views.plots.style import BLUE
from fem_coat.views.scene.display import Display
from fem_coat.views.scene.drawing import Scene
from fem_coat.views.scene.marks import drawn_bearings
from fem_coat.views.scene.opengl import require_display, require_opengl
from fem_coat.views.text.wording import label, time_unit

_LEFT, _BUTTON = 0.015, 17  # a share of the window's width, and pixels
_LAYERS_TOP, _ROW = 0.84, 0.034  # of the window's height
_MOST_LAYERS = 10  # that have a button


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


class Controls:
    """Each control changes the scene's display, and redraws it."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._display, self._plotter = scene, scene.display, scene.plotter
        self._buttons: list[tuple[Any, float, Callable[[], bool]]] = []
        self._time_slider: Any = None
        display = self._display
        names = display.fields.layer_names
        for row, name in enumerate(names[:_MOST_LAYERS]):
            shown = partial(lambda name: name not in display.hidden, name)
            scene.text(label(name, 20), 0.036, _LAYERS_TOP - _ROW * row, 16)
            self._button(_LAYERS_TOP - _ROW * row, partial(self._toggle_layer, name), shown)

        options = self._options()
        top = _LAYERS_TOP - _ROW * (min(len(names), _MOST_LAYERS) + 0.5)
        step = min(_ROW, (top - 0.07) / len(options))  # clear of the notes
        for row, (words, press, is_on) in enumerate(options):
            scene.text(words, 0.036, top - step * row, 16)
            self._button(top - step * row, press, is_on)
        self._add_sliders()
        self._place_buttons()
        self._plotter.render_window.AddObserver("WindowResizeEvent", self._place_buttons)

    def _options(self) -> list[tuple[str, Callable[[], None], Callable[[], bool]]]:
        """The words, action and state of each button below the layers."""

        def choice(words: str, key: str, on: object, off: object) -> Any:
            def is_on() -> bool:
                return getattr(self._display, key) == on

            return words, lambda: setattr(self._display, key, off if is_on() else on), is_on

        options = [choice(name, "field", name, name) for name in self._display.choices]
        if self._display.fields.cell_type != "line3":
            options += [choice(f"cut across {axis}", "cut", axis, None) for axis in "xy"]
        if self._display.can_deform:
            options.append(choice("deformed shape", "deformed", True, False))
        if self._display.coatings:
            options.append(choice("peeled coatings", "peeled", True, False))
        return options

    def _toggle_layer(self, name: str) -> None:
        self._display.hidden ^= {name}

    def _button(self, height: float, press: Callable[[], None], is_on: Callable[[], bool]) -> None:
        def pressed(_: bool) -> None:
            press()
            for widget, _height, state in self._buttons:
                widget.GetRepresentation().SetState(int(state()))
            self._scene.update()

        widget = self._plotter.add_checkbox_button_widget(
            pressed, value=is_on(), size=_BUTTON, border_size=1, color_on=BLUE, color_off="#dddddd"
        )
        self._buttons.append((widget, height, is_on))

    def _place_buttons(self, *_: object) -> None:
        """Buttons stand at pixels, and their words at shares of the window."""
        width, height = self._plotter.render_window.GetSize()
        for widget, share, _state in self._buttons:
            x, y = _LEFT * width, share * height + 1
            widget.GetRepresentation().PlaceWidget([x, x + _BUTTON, y, y + _BUTTON, 0, 0])

    def _add_sliders(self) -> None:
        display, times = self._display, self._display.fields.times
        size, unit = time_unit(times[-1])

        def set_time(value: float) -> None:
            self._show_frame(int(np.abs(times - value * size).argmin()))

        def set_cut(value: float) -> None:
            display.cut_at = value
            if display.cut:
                self._scene.update()

        if len(times) > 1:
            span, now = times[[0, -1]] / size, times[display.index] / size
            words = f"Time, 0 to {span[1]:.4g} {unit} (or the keys ← and →)"
            self._time_slider = self._slider(words, set_time, span, now, 0.25, 0.6)
            self._plotter.add_key_event("Left", partial(self._step, -1, size))
            self._plotter.add_key_event("Right", partial(self._step, 1, size))
        if display.fields.cell_type != "line3":
            self._slider("Place of the cut", set_cut, (0, 1), display.cut_at, 0.65, 0.84)

    def _slider(
        self, words: str, moved: Any, span: Any, value: float, left: float, right: float
    ) -> Any:
        self._scene.text(words, left, 0.145, 16)
        slider = self._plotter.add_slider_widget(
            moved,
            span,
            value=value,
            pointa=(left, 0.125),
            pointb=(right, 0.125),
            color=BLUE,
            interaction_event="always",
            slider_width=0.025,
            tube_width=0.006,
        )
        look = slider.GetRepresentation()
        look.ShowSliderLabelOff()  # the heading tells the frame's own time
        look.SetEndCapLength(0)
        look.SetSliderLength(0.012)
        return slider

    def _show_frame(self, index: int) -> None:
        if index != self._display.index:
            self._display.index = index
            self._scene.update()

    def _step(self, frames: int, unit_size: float) -> None:
        times = self._display.fields.times
        index = (self._display.index + frames) % len(times)
        self._time_slider.GetRepresentation().SetValue(times[index] / unit_size)
        self._show_frame(index)
