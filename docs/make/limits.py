"""The page of limits, from the constants and validators that enforce them."""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any, get_args

from docs.make.docstrings import table
from docs.make.keys import every_section

# `{module:NAME}` is a constant of the package, and `{module:NAME MB}` one that counts bytes.
TEXT = """\
# Limits on input

`python -m docs.make` writes this page from the code. Input past one of these limits is refused
within seconds, before it is expanded, with exit status 2 and a message that names the limit. Each
model's page gives the range in which its physics holds.

| input | what is counted | limit |
|---|---|---|
| any file | size | {readers.versions:MAX_BYTES MB} |
| | lines of text | {readers.text:MAX_LINES} |
| YAML | characters in a file | {readers.yaml_file:MAX_CHARACTERS} |
| | levels of nesting | {readers.yaml_file:MAX_DEPTH} |
| | values, with aliases expanded; twice as many with includes or `$parameters` expanded \
| {readers.yaml_file:MAX_VALUES} |
| | includes within includes | {document.includes:MAX_NESTING} |
| | characters in a quantity | {units.grammar:MAX_LENGTH} |
| table | size | {readers.formats:MAX_TABLE_BYTES MB} |
| | cells; columns | {readers.columns:MAX_CELLS}; {readers.layout:MAX_COLUMNS} |
| | lines before the data, without comments and empty lines | {readers.layout:MAX_PREAMBLE_LINES} |
| workbook | unpacked size | {readers.formats:MAX_UNPACKED_BYTES MB} |
| | cells, with the empty ones between them | {readers.formats:MAX_WORKBOOK_CELLS} |
| spectrum | rows | {readers.spectrum_sources:MAX_WAVELENGTHS} |
| SDF or X3P scan | points | {readers.topography.scan:MAX_POINTS} |
| | an unpacked X3P member; its `main.xml` \
| {readers.versions:MAX_BYTES MB}; {readers.topography.x3p:_MAX_XML_BYTES MB} |
| mesh file | size after gzip or `*INCLUDE` is expanded | {readers.versions:MAX_BYTES MB} |
| | included files | {readers.mesh.includes:MAX_INCLUDES} |
| | nodes, cells, Nastran's cards, or Abaqus's entries in all instances \
| {readers.mesh.content:MAX_ENTRIES} |
| | Nastran's coordinate systems, each given in the next | {readers.mesh.nastran:_MOST_NESTED} |
| STEP file | cells, estimated from the area and volume before meshing \
| {readers.mesh.step_mesher:MOST_CELLS} |
| `flakes` | `rays` | {model.surface.flakes:FEWEST_RAYS} to {model.surface.flakes:MOST_RAYS} |
| `rough` | particles and valleys placed on a profile, or on one row of a scan \
| {surfaces.rough.li:_MOST_FEATURES} |
| case | `panels` | {model.body:MOST_PANELS} |
| | layers; plies of a layup | {model.body:MOST_LAYERS}; {model.panel:MOST_PLIES} |
| | `patches` | {model.consistency:MOST_PATCHES} |
| | `nodes`; `links` | {model.consistency:MOST_NODES}; {model.consistency:MOST_LINKS} |
| | a panel's cells in `1d`; in `3d` \
| {preprocessing.meshing:MOST_CELLS[1d]}; {preprocessing.meshing:MOST_CELLS[3d]} |
| time | orbits, or repeats of a history or duty cycle | {preprocessing.timing:MOST_REPEATS} |
| | turns of a spin | {preprocessing.attitude:_MOST_TURNS} |
| | steps that the loads force; those steps × nodes \
| {preprocessing.timing:MOST_STEPS}; {preprocessing.timing:MOST_NODE_STEPS} |
| | least `thermal.tolerance` | {model.thermal:LEAST_TOLERANCE} K |
| mission | duration | an hour to {model.mission:MOST_YEARS} years |
| radiation | attitudes × partly shaded facets in the table of shadows, found when the run starts \
| {radiation.shading:_MOST_ENTRIES} |
| laboratory fit | fewest readings | {lab.logs:MIN_ROWS} |
| study | designs or samples | {studies.checks:MOST_ROWS} |
| `fem-coat surface` | thicknesses of a table | {cli.commands.surface:MOST_THICKNESSES} |
| Nastran export | the greatest number of a node or cell | {export.nastran:_GREATEST_NUMBER} |

A text that an alias or include repeats counts as one more value for each 100 characters. The loads
force a step on each bend of a history, and {thermal.signals:STEPS_A_PERIOD} in a period, or more
for a tolerance under 0.05 K.

These [keys](keys.md) have a greatest value, or a greatest number of items:

{keys}

## Found by the solver

These end a run with exit status 1:

- a matrix or factorisation that would not fit in the free memory, which is what limits the
  number of unknowns ([performance](../performance.md) has sizes);
- a thermostat on course for more than {thermal.thermostats:_MOST_SWITCHES} switchings;
- heaters that have not settled after {thermal.settling:_MOST_PERIODS} periods;
- a cluster without a live worker for {studies.workers.cluster:WORKER_WAIT} s, or for the seconds in
  `FEM_COAT_WORKER_WAIT`.

## Budgets

A search stops at its budget, and says what it leaves unsettled.

| search | what is counted | `1d` | `3d` |
|---|---|---|---|
| refining the default mesh | further solves \
| {simulation.accuracy:_MOST_PASSES} | {simulation.accuracy:_MOST_PASSES} |
| | added cells | {simulation.accuracy:_MOST_ADDED[1d]} | {simulation.accuracy:_MOST_ADDED[3d]} |
| a mission's worst days | solves \
| {simulation.mission.flight:_EFFORT[1d].most} | {simulation.mission.flight:_EFFORT[3d].most} |
| a sweep's window | further designs for each combination of the other inputs \
| {verdict.window:EFFORTS[1d].budget} | {verdict.window:EFFORTS[3d].budget} |
| | those combinations, beyond which there is no window \
| {verdict.window:EFFORTS[1d].lines} | {verdict.window:EFFORTS[3d].lines} |

A laboratory log of more than {lab.logs:MAX_ROWS} rows is averaged in groups.
"""


def page() -> str:
    text = re.sub(r"\{([\w.]+):(\S+?)( MB)?\}", _stated, TEXT)
    return text.replace("{keys}", table(("group", "key", "limit"), _limited_keys()))


def _stated(match: re.Match[str]) -> str:
    module, name, in_megabytes = match.groups()
    if module.endswith("step_mesher"):  # importing it would load Gmsh
        from fem_coat.readers.mesh.step import _SCRIPT

        return _in_words(int(re.findall(rf"(?m)^{name} = (\w+)", _SCRIPT.read_text("utf-8"))[0]))
    value = vars(import_module(f"fem_coat.{module}"))
    for part in re.findall(r"\w+", name):
        value = value[part] if isinstance(value, dict) else getattr(value, part)
    return f"{value / 1e6:g} MB" if in_megabytes else _in_words(value)


def _in_words(number: float) -> str:
    if number >= 1e6 and not number % 1e6:
        return f"{number / 1e6:g} million"
    return f"{number:,.0f}" if number >= 1 else f"{number:g}".replace("e-0", "e-")


def _limited_keys() -> Iterator[tuple[str, str, str]]:
    for name, section in every_section().items():
        limits: dict[int, list[str]] = {}
        for key, field in section.model_fields.items():
            for limit in _limits([field.annotation, *field.metadata]):
                limits.setdefault(limit, []).append(f"`{field.alias or key}`")
        for limit, keys in limits.items():
            yield f"[{name}](keys.md#{name.lower()})", ", ".join(keys), _in_words(limit)


def _limits(parts: Any) -> Iterator[int]:
    """The arguments of each `at_most` and `_up_to` within a key's type."""
    for part in parts:
        check = getattr(part, "func", None)
        if getattr(check, "__qualname__", "").startswith(("at_most.", "_up_to.")):
            yield from inspect.getclosurevars(check).nonlocals.values()
        yield from _limits(get_args(part))
