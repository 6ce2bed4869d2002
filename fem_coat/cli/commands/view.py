"""`fem-coat view`."""

import argparse
import sys
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from fem_coat.cli import options
from fem_coat.cli.progress_bar import waiting


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("directory", type=Path, metavar="DIR", help="the folder that `fem-coat run` wrote")
    add(
        "--field",
        metavar="F",
        help="temperature, heat_flux, displacement, displacement_z, von_mises, max_principal, "
        "buckling_mode, or stress_xx, _yy, _zz, _xy, _yz, _xz",
    )
    add("--time", metavar="T", help="as in 20min or 1200s (default: when the field is greatest)")
    add("--cut", choices=["x", "y"], help="cut through the middle, across this axis")
    add("--deformed", action="store_true", help="show the deformed shape, magnified")
    add("--hide", action="append", default=[], metavar="LAYER", help="may be repeated")
    add("--back", action="store_true", help="look from the opposite side, at the back")
    add("--screenshot", type=Path, metavar="PNG", help="save a picture; needs no display")
    add("--animate", type=Path, metavar="GIF", help="save every frame; needs no display")


def execute(arguments: argparse.Namespace) -> int:
    result = options.single_run(arguments.directory, "view")

    from fem_coat.views.scene.window import view

    flags = ("field", "time", "cut", "deformed", "hide", "back")
    shown = {flag: getattr(arguments, flag) for flag in flags}
    tell = partial(print, file=sys.stdout, flush=True)
    with waiting("Drawing") if arguments.screenshot or arguments.animate else nullcontext():
        view(result, arguments.screenshot, arguments.animate, tell, **shown)
    for path in filter(None, [arguments.screenshot, arguments.animate]):
        print(f"Saved {path}")
    return 0
