"""`fem-coat check`."""

import argparse
import json
from pathlib import Path
from typing import TYPE_CHECKING

from fem_coat.cli import options
from fem_coat.cli.output import print_facts, print_tables
from fem_coat.cli.progress_bar import progress_bar, waiting
from fem_coat.cli.startup import then_loading_solvers
from fem_coat.errors import warn
from fem_coat.views.text.table import TextTable

if TYPE_CHECKING:
    from fem_coat.geometry.imported import Imported
    from fem_coat.model.case import Case

_MOST_FACES = 60  # in the terminal; the page has them all
_TO_BEGIN = "\nBegin its case with this line:\n  mesh: {{file: {}, regions: {{all: MATERIAL}}}}"
_TO_GO_ON = (
    "\nThe case cannot be run yet, and only its part was checked. It needs a material for each "
    "solid under mesh.regions, and conditions under 'faces' or 'stress'."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_case(parser, "the YAML case file, or a STEP file whose faces are to be listed")


def execute(arguments: argparse.Namespace) -> int:
    with then_loading_solvers():
        from fem_coat.model.mesh import STEP_ENDINGS

        is_part = Path(arguments.case).suffix.lower() in STEP_ENDINGS
        case = _case_of_part(arguments) if is_part else options.case_from(arguments)

    from fem_coat.cli.description import describe_spec
    from fem_coat.preprocessing import describe

    if case.mesh.is_step:  # before the checks, since the page is needed to write the case
        is_bare = _is_bare_part(case)
        _show_part(case, with_table=is_bare)
        if is_bare:
            print(_TO_GO_ON if case.path else _TO_BEGIN.format(json.dumps(arguments.case)))
            return 0
    with waiting("Meshing"):
        facts = describe_spec(case) | describe(case)
        if scenarios := case.scenario_cases():
            for scenario in scenarios.values():
                describe(scenario)
            facts["scenarios"] = ", ".join(scenarios)
    if case.sweep or case.optimize or case.uncertainty or case.correlate:
        from fem_coat.studies.preview import describe_studies

        facts |= describe_studies(case)
    print(f"{case.path} is valid.\n")
    print_facts(facts)
    return 0


def _case_of_part(arguments: argparse.Namespace) -> "Case":
    from fem_coat.model import load_case

    return load_case({"mesh": {"file": arguments.case}}, options.overrides_from(arguments.set))


def _is_bare_part(case: "Case") -> bool:
    """Whether the case names a part and nothing that happens to it, nor any group of its own."""
    stated = case.written().keys() - {"format", "name", "parameters", "materials"}
    return stated == {"mesh"} and not (case.mesh.faces or case.mesh.coatings)


def _faces_table(part: "Imported") -> TextTable:
    from fem_coat.views.report.picking import outer_faces
    from fem_coat.views.text.wording import number

    faces = outer_faces(part)
    rows = [
        [
            *(face[key] or "-" for key in ("name", "solid", "normal", "colour")),
            number(face["area"]),
            *(" to ".join(dict.fromkeys(map(number, ends))) for ends in face["box"]),
        ]
        for face in faces[:_MOST_FACES]
    ]
    headers = ["Face", "solid", "normal", "colour", "area mm²", "x mm", "y mm", "z mm"]
    hidden = len(faces) - len(rows)
    return TextTable("", headers, rows, 4, footnotes=[f"... and {hidden:,} more"] * bool(hidden))


def _show_part(case: "Case", *, with_table: bool) -> None:
    """Write the page on which its faces are picked."""
    from fem_coat.preprocessing.imported import read_part
    from fem_coat.storage.disk import write_whole
    from fem_coat.views.report.picking import picking_page

    with progress_bar() as progress:
        part = read_part(case, progress)
    source = Path(case.mesh.file or "")
    page = Path(f"{source.stem}-faces.html")
    try:
        write_whole(page, picking_page(part, source.name).encode(errors="replace"))
    except OSError as error:
        warn(f"{page}, which shows the part's faces, cannot be written: {error.strerror}")
    else:
        print(f"Open {page} to turn the part and pick its faces.")
    if with_table:
        print_tables([_faces_table(part)])
        for note in part.notes:
            warn(note)
