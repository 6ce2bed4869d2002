"""One look for every plot. Needs no display, and leaves matplotlib's own settings alone.

with new_figure(rows=2, sharex=True) as (figure, (top, bottom)):
    top.plot(x, y, label=name)
    legend(top)
save_figure(figure, "plot.png")
"""

import io
import os
import re
import textwrap
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_hex
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.text import Text

from fem_coat.arrays import Floats
from fem_coat.errors import InputError, warn
from fem_coat.storage.disk import as_path, save_file
from fem_coat.views.plots.fonts import families_for, lacking
from fem_coat.views.text.wording import label, round_down

# Okabe and Ito's colours, which people with any common colour blindness can tell apart.
BLUE, RED, GREEN, ORANGE = "#0072b2", "#d55e00", "#009e73", "#e69f00"
PURPLE, SKY, GREY = "#cc79a7", "#56b4e9", "#555555"
PALETTE = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY, GREY)
DASHES = ("-", "--", "-.")  # dots are kept for limits
SHADE = "#e4e4e4"  # for an eclipse, or a range that is ruled out
SEQUENTIAL, DIVERGING = "viridis", "coolwarm"

# From cold to hot, for so many curves.
_BY_WARMTH = {
    1: (BLUE,),
    2: (BLUE, RED),
    3: (BLUE, GREY, RED),
    4: (BLUE, SKY, ORANGE, RED),
    5: (BLUE, SKY, GREY, ORANGE, RED),
}
_NO_FONT = (
    "no installed font has every character of the names, so the pictures show boxes for some; "
    "install a font for their script, such as one of the Noto family"
)
# The end of a Hebrew or Arabic name, which would draw a number that follows to its own left.
_RIGHT_TO_LEFT = re.compile(r"[\u0590-\u08ff]\d*(?=[,:] )")
_FORMATS = ("png", "svg", "pdf")
_STYLE: Any = {
    "text.parse_math": False,  # a name from a case may hold $
    "text.usetex": False,
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(linestyle=["-", "--", ":"]) * cycler(color=PALETTE),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": False,
    "grid.color": "#d8d8d8",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.5,
    "legend.frameon": False,
    "image.cmap": SEQUENTIAL,
    "svg.fonttype": "none",  # text stays text: smaller, quicker, and in any script
    "svg.hashsalt": "fem-coat",
}
_NAME_ROOM = 150  # points along a small panel's axis, which its names share
_THINNEST = 0.08  # of a stack's thickness, for a layer as it is drawn


class NotebookFigure(Figure):
    """A figure that a notebook shows even if pyplot, which would teach it how, is not loaded."""

    def _repr_png_(self) -> bytes:
        return figure_bytes(self, dpi=100)


@contextmanager
def new_figure(
    rows: int = 1, columns: int = 1, size: tuple[float, float] | None = None, **subplots: Any
) -> Iterator[tuple[Figure, Any]]:
    """A figure of `size` inches, and its axes as `Figure.subplots` gives them.

    Draw inside the block, where the style holds. Save inside or after it.
    """
    with matplotlib.rc_context(_STYLE):
        figure = NotebookFigure(figsize=size or (7.5, 0.6 + 2.6 * rows), layout="constrained")
        yield figure, figure.subplots(rows, columns, **subplots)
        _choose_fonts(figure)


def _choose_fonts(figure: Figure) -> bool:
    """Add the fonts that any text in another script needs. False if there is none for some."""
    complete = True
    for text in figure.findobj(Text):
        if (words := text.get_text()).isascii():
            continue
        text.set_text(_RIGHT_TO_LEFT.sub("\\g<0>\N{LEFT-TO-RIGHT MARK}", words))
        if missing := lacking(words):
            families, found = families_for(missing)
            text.set_fontfamily(["DejaVu Sans", *families, "sans-serif"])
            text.set_fontweight("normal")  # the only weight of those fonts that is loaded
            complete &= found
    return complete


def colours_by_warmth(temperatures: Mapping[str, float]) -> dict[str, str]:
    """A colour for each name, from blue for the coldest to red for the hottest."""
    count = len(temperatures)
    ramp = LinearSegmentedColormap.from_list("warmth", _BY_WARMTH[5])
    colours = _BY_WARMTH.get(count) or [to_hex(ramp(rank / (count - 1))) for rank in range(count)]
    return dict(zip(sorted(temperatures, key=temperatures.__getitem__), colours, strict=True))


def legend(axes: Axes, **options: Any) -> None:
    """A legend beside the axes, where it hides no data."""
    axes.legend(**{"loc": "upper left", "bbox_to_anchor": (1.0, 1.0), **options})


def legend_above(axes: Axes) -> None:
    """A legend between the title and the axes, for a panel that has no room beside it."""
    names = axes.get_legend_handles_labels()[1]
    across = 2 if max(map(len, names)) <= 20 else 1
    points = 4 + 9.5 * -(-len(names) // across)
    spacing = {"labelspacing": 0.2, "borderpad": 0, "borderaxespad": 0.3, "columnspacing": 1}
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=across, fontsize=7, **spacing)
    axes.set_title(axes.get_title("left"), y=1, pad=points + 4)
    figure = axes.get_figure(root=True)
    if figure and not figure.get_layout_engine():
        left, bottom, width, height = axes.get_position().bounds
        axes.set_position((left, bottom, width, height - points / 72 / figure.get_figheight()))


def name_ticks(axes: Axes, names: Sequence[str], which: str = "x") -> None:
    """Put names at 0, 1, 2 and so on along the "x" or "y" axis, so that none covers another."""
    count, turned = len(names), dict[str, Any]()
    if which == "x" and count <= 3:
        texts = [textwrap.fill(name, 40 // count, max_lines=4) for name in names]
    elif count <= 4:
        texts = [textwrap.fill(name, 30, max_lines=2) for name in names]
    else:
        texts = [label(name, 36) for name in names]
    if which == "x" and count > 3:
        slanted = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
        turned = slanted if count <= 8 else {"rotation": 90}
    size = float(np.clip(_NAME_ROOM / count, 3, 8))
    getattr(axes, f"{which}axis").set_ticks(range(count), texts, fontsize=size, **turned)
    axes.set(**{f"{which}lim": (-0.5, count - 0.5)})


def log_axis(axes: Axes, which: str = "x") -> None:
    """Make the "x" or "y" axis logarithmic. Use this: the usual tick labels need mathtext."""
    axes.set(**{f"{which}scale": "log"})
    axis = getattr(axes, f"{which}axis")

    def minor(value: float, _: object) -> str:
        low, high = sorted(axis.get_view_interval())
        digits = "123456789" if high < 5 * low else "25" if high < 1000 * low else ""
        return f"{value:g}" if f"{value:e}"[0] in digits else ""

    axis.set_major_formatter(lambda value, _: f"{value:g}")
    axis.set_minor_formatter(minor)


def figure_bytes(figure: Figure, format: str = "png", dpi: int = 130) -> bytes:
    """The picture, the same each time that it is made."""
    buffer = io.BytesIO()
    undated = {"svg": dict.fromkeys(["Date", "Creator", "Format", "Type"]), "png": {}}
    if format != "svg" and not _choose_fonts(figure):  # a browser finds its own fonts
        warn(_NO_FONT)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        metadata = undated.get(format, {"CreationDate": None})
        figure.savefig(buffer, format=format, dpi=dpi, metadata=metadata)
    return buffer.getvalue()


def save_figure(figure: Figure, path: str | os.PathLike[str], dpi: int = 130) -> None:
    """Write a .png, .svg or .pdf file. Any other ending raises `InputError`."""
    path = as_path(path, "file")
    format = path.suffix.lower().lstrip(".")
    if format not in _FORMATS:
        fix = "end the name with .png, .svg or .pdf"
        raise InputError("a plot cannot be saved in this format", file=path, fix=fix)
    save_file(path, figure_bytes(figure, format, dpi))


def delivered(figure: Figure, file: str | os.PathLike[str] | None) -> Figure:
    """`figure`, which is first saved if the caller named a file."""
    if file is not None:
        save_figure(figure, file)
    return figure


def thin_layer_factors(thickness: Floats) -> Floats:
    """Round factors that make each layer visible beside the others: 1 where it is already."""
    wanted = min(_THINNEST, 0.5 / len(thickness)) * thickness.sum() / thickness
    return np.array([round_down(max(2 * each, 1)) if each > 1 else 1.0 for each in wanted])
