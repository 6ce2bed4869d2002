"""A `Display` drawn by PyVista: the body, its colour bar and its words."""

import io
from typing import Any

import numpy as np
import pyvista
from PIL import Image
from vtkmodules.vtkRenderingCore import vtkActor2D, vtkImageMapper

from fem_coat.arrays import Floats
from fem_coat.views.plots.style import DIVERGING, SEQUENTIAL
from fem_coat.views.scene.canvas import font_file
from fem_coat.views.scene.display import VALUES, Display, joined
from fem_coat.views.scene.label_places import Box
from fem_coat.views.scene.opengl import require_opengl
from fem_coat.views.scene.overlay import Overlay, Sight, free_room

SIZE = (1200, 750)
CONTROLS_WIDTH, CONTROLS_HEIGHT = 0.22, 0.19  # shares of a window, at its left and its foot
_FILL = 0.95  # of the free room's width or height
_COLOURS = 255  # odd, or round-off about the middle of the range would fall into two of them
_LUMINANCE = np.array([0.3, 0.59, 0.11])
_PALE, _DARK = (205, 205, 205, 255), (34, 34, 34, 255)
_ANIMATION_MS = 6000


class Scene:
    def __init__(self, display: Display, off_screen: bool | None = True) -> None:
        require_opengl()
        self.display = display
        with pyvista.vtk_verbosity("off"):  # or a machine with no display is warned of it
            self.plotter: Any = pyvista.Plotter(
                off_screen=off_screen,
                window_size=list(SIZE),
                title=f"fem-coat: {display.name}",
                theme=pyvista.themes.DocumentTheme(),
            )
        self.skin, self._outline = pyvista.PolyData(), pyvista.PolyData()
        self._sheet_is_for: object = None
        self._make_surfaces()
        # Shading shifts colours off the bar's. A panel's outline shows its shape without it.
        light: Any = {"lighting": display.body.stretch is None, "ambient": 0.7, "diffuse": 0.3}
        self.actor: Any = self.plotter.add_mesh(
            self.skin, scalars=VALUES, n_colors=_COLOURS, show_scalar_bar=False, **light
        )
        self.actor.mapper.SetResolveCoincidentTopologyToPolygonOffset()
        self.actor.mapper.SetRelativeCoincidentTopologyPolygonOffsetParameters(1, 1)
        self._edges: Any = self.plotter.add_mesh(
            self._outline, scalars=VALUES, show_scalar_bar=False, line_width=1, lighting=False
        )
        self.bar = self._add_bar()
        self.bar_title = self.text("", 0.895, 0.86, 20)
        self.overlay: Overlay | None = None
        self._sheet = self._add_sheet()
        self._aim_camera()
        self._describe()
        self._draw_overlay()  # here too, since VTK swallows an observer's errors
        self.plotter.renderer.AddObserver("StartEvent", self._draw_overlay)

    def update(self) -> None:
        """Follow a change to the display."""
        self._make_surfaces()
        self._describe()
        self.plotter.renderer.ResetCameraClippingRange()
        self._draw_overlay()
        self.plotter.render()

    def text(self, words: str, x: float, y: float, size: int) -> Any:
        """Words at a place given in shares of the window."""
        actor = pyvista.Text(_literal(words), position=(x, y))
        actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
        _set_font(actor.prop, size, words)
        actor.prop.justification_vertical = "bottom"
        self.plotter.add_actor(actor, reset_camera=False, render=False)
        return actor

    def png(self) -> bytes:
        buffer = io.BytesIO()
        self._image().save(buffer, "png")
        return buffer.getvalue()

    def gif(self) -> bytes:
        """Every frame, each shown for its share of the run: they are not evenly spaced."""
        times, images = self.display.fields.times, []
        for self.display.index in range(len(times)):
            self.update()
            images.append(self._image())
        # One palette, or the colour bar would flicker.
        sample = np.vstack([np.asarray(image)[::3, ::3] for image in images])
        palette = Image.fromarray(sample).quantize(method=Image.Quantize.MAXCOVERAGE)
        colours = np.reshape(palette.getpalette() or [], (-1, 3))
        colours[colours.min(axis=1) > 245] = 255  # or the background comes out tinted
        palette.putpalette(colours.ravel().tolist())
        first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in images)
        shares = np.gradient(times) / np.ptp(times)
        durations = np.maximum(_ANIMATION_MS * shares, 20).round().tolist()
        buffer = io.BytesIO()
        first.save(buffer, "gif", save_all=True, append_images=rest, duration=durations, loop=0)
        return buffer.getvalue()

    def close(self) -> None:
        self.plotter.close()

    def _image(self) -> Image.Image:
        return Image.fromarray(self.plotter.screenshot(return_img=True))

    def _make_surfaces(self) -> None:
        skins = list(self.display.surfaces().values())
        self.skin.copy_from(joined(skins))
        self._sheet_is_for = None
        self._outline.copy_from(_edges_of(skins))
        if skins:
            self.skin.set_active_scalars(VALUES)

    def _describe(self) -> None:
        display, mapper = self.display, self.actor.mapper
        low, high = display.colour_range
        colours = DIVERGING if display.quantity.signed else SEQUENTIAL
        mapper.lookup_table.apply_cmap(colours, _COLOURS)
        mapper.scalar_range = mapper.lookup_table.scalar_range = low, high
        # Edges are pale where the body is dark, or the layers would run together there.
        is_dark = mapper.lookup_table.values[:, :3] @ _LUMINANCE < 80
        edges = self._edges.mapper
        edges.lookup_table.values = np.where(is_dark[:, None], _PALE, _DARK).astype(np.uint8)
        edges.scalar_range = edges.lookup_table.scalar_range = low, high
        most = 3 if display.field == "temperature" else 7  # that fit beside the bar
        decimals = int(np.clip(2 - np.floor(np.log10(high - low)), 0, most))
        uses_printf = pyvista.vtk_version_info < (9, 6)
        self.bar.SetLabelFormat(f" %.{decimals}f" if uses_printf else f" {{:.{decimals}f}}")
        self.bar_title.input = display.quantity.unit

    def _add_bar(self) -> Any:
        bar = self.plotter.add_scalar_bar(
            "",
            mapper=self.actor.mapper,
            vertical=True,
            position_x=0.895,
            position_y=0.29,
            height=0.54,
            width=0.06,
            unconstrained_font_size=True,
        )
        _set_font(bar.GetLabelTextProperty(), 17)
        return bar

    def _add_sheet(self) -> Any:
        mapper, actor = vtkImageMapper(), vtkActor2D()
        mapper.SetColorWindow(255)
        mapper.SetColorLevel(127.5)
        actor.SetMapper(mapper)
        self.plotter.renderer.AddViewProp(actor)
        return mapper

    def _draw_overlay(self, *_: object) -> None:
        """Before a render, if the display, the camera or the window has changed."""
        camera, size = self.plotter.camera, tuple(self.plotter.renderer.GetSize())
        moving = self.plotter.render_window.GetDesiredUpdateRate() > 1  # as it is during a drag
        state = moving, size, camera.position, camera.focal_point, camera.up, camera.parallel_scale
        if state == self._sheet_is_for:
            return
        self._sheet_is_for = state
        sight = Sight(self.skin, camera, size)
        self.overlay = Overlay(self.display, sight, self._room(size), moving)
        sheet = pyvista.ImageData(dimensions=(*size, 1))
        sheet.point_data["colours"] = np.asarray(self.overlay.image)[::-1].reshape(-1, 4)
        self._sheet.SetInputData(sheet)

    def _room(self, size: tuple[int, int]) -> Box:
        left, top, right, bottom = free_room(self.display, size)
        if self.plotter.off_screen:
            return left, top, right, bottom
        return CONTROLS_WIDTH * size[0], top, right, min(bottom, (1 - CONTROLS_HEIGHT) * size[1])

    def _framed_points(self) -> Floats:
        """All that will be shown. In a window that is the whole body, so a cut moves nothing."""
        display, points = self.display, [np.asarray(self.skin.points)]
        if not self.plotter.off_screen or not self.skin.n_points:
            points.append(display.body.points)
        elif display.deformed and not display.is_still:
            now = display.index
            for index in range(len(display.fields.times)):
                display.index = index
                points += [skin.points for skin in display.surfaces().values()]
            display.index = now
        for mark in display.marks():
            points += [mark.spots, mark.segments.reshape(-1, 3)]
        return np.vstack(points)

    def _aim_camera(self) -> None:
        """So that the body fills the free room."""
        points, camera, back = self._framed_points(), self.plotter.camera, self.display.towards_eye
        right = np.cross([0, 0, 1], back)
        axes = np.array([right, np.cross(back, right), back])
        axes /= np.linalg.norm(axes, axis=1, keepdims=True)
        seen = points @ axes.T
        centre, extent = (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes, np.ptp(seen, axis=0)
        eye = centre + 2 * np.linalg.norm(extent) * axes[2]
        self.plotter.camera_position = [tuple(eye), tuple(centre), (0, 0, 1)]
        low, high = np.reshape(self._room(SIZE), (2, 2))
        camera.parallel_projection = True
        camera.parallel_scale = float((extent[:2] / (high - low)).max() / _FILL * SIZE[1] / 2)
        camera.SetWindowCenter(*(1 - (low + high) / SIZE) * (1, -1))
        self.plotter.renderer.ResetCameraClippingRange()


def _edges_of(skins: list[Any]) -> Any:
    """Their sharp edges and rims, with the lesser value where two layers share one."""
    found = [
        # A cut leaves triangles of no area, whose sides would pass for sharp edges.
        skin.clean(tolerance=3e-6, absolute=False, polys_to_lines=False).extract_feature_edges(
            40, non_manifold_edges=False, manifold_edges=False
        )
        for skin in skins
    ]
    edges = joined([each for each in found if each.n_cells])
    if edges.n_cells:
        places = np.unique(edges.points, axis=0, return_inverse=True)[1].ravel()
        least = np.full(edges.n_points, np.inf)
        np.minimum.at(least, places, edges.point_data[VALUES])
        edges.point_data[VALUES] = least[places]
        edges.set_active_scalars(VALUES)
    return edges


def _set_font(font: Any, size: int, words: str = "") -> None:
    font.SetFontFamily(4)  # VTK_FONT_FILE: VTK's own font has no Greek
    font.SetFontFile(str(font_file(words)))
    font.SetFontSize(size)
    font.SetColor(0, 0, 0)


def _literal(words: str) -> str:
    """VTK reads $ as mathematics, and | as a table's column."""
    return words.replace("$", r"\$").replace("|", "¦")
