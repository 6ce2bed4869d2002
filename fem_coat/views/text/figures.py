"""Figures and a study's inputs as people read them, in °C, mm and MPa: singly, and as tables."""

import json
import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from fem_coat.figures import for_display, is_declared, locate, without_unit, words_of
from fem_coat.orbit.sun import YEAR
from fem_coat.records import Summary
from fem_coat.units import KINDS
from fem_coat.views.text.table import Facts, TextTable
from fem_coat.views.text.wording import number, part_name

_ROUND_OFF = {"length": 6, "curvature": 9}  # the decimals that count, in mm and 1/m
_TITLES = {
    r"temperature\.max_K": "The body's hottest and coldest point",
    r"panels\.(.+)\.max_K": r"The hottest and coldest point of panel \1",
    r"probes\.(.+)\.temperature_K": r"Probe \1",
    r"patches\.(.+)\.temperature_K": r"Patch \1, mean",
    r"nodes\.(.+)\.temperature_K": r"Node \1",
    r"blankets\.(.+)\.temperature_K": r"Blanket on \1",
    r"heaters\.(.+)\.power_W": r"Heater of \1",
    r"links\.(.+)\.heat_W": r"Link \1",
    r"stress\.warp_m": "Warp, from peak to valley",
}


class Measure(NamedTuple):
    """How to show a number that is stored in SI."""

    label: str
    unit: str = ""
    size: float = 1.0
    zero: float = 0.0
    style: str = ".4g"

    @property
    def header(self) -> str:
        return f"{self.label} {self.unit}".strip()

    @property
    def title(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label

    def shown(self, value: Any) -> Any:
        return (value - self.zero) / self.size

    def text(self, value: float | None) -> str:
        if value is None or math.isnan(value):
            return "-"
        if self.style.startswith("+") and value > 99:
            return "> +99"
        style = self.style.replace(".", "z.")
        return format(round(self.shown(value), 9), style)

    def with_unit(self, value: float | None) -> str:
        return f"{self.text(value)} {self.unit}".strip() if value is not None else "-"


_BY_KIND = {  # any other kind is shown in SI
    "temperature": Measure("", "°C", 1.0, 273.15, ".2f"),
    "temperature_difference": Measure("", "K", style=".2f"),
    "stress": Measure("", "MPa", 1e6, style=".2f"),
    "length": Measure("", "mm", 1e-3),
    "angle": Measure("", "°", math.pi / 180),
    "angular_rate": Measure("", "°/s", math.pi / 180),
    "flux": Measure("", "W/m²", style=".1f"),
    "time": Measure("", "s", style=".5g"),
}
_TABLE_UNITS = {"%": Measure("", "%", 0.01, style=".1f"), "km": Measure("", "km", 1e3, style=".5g")}
_INPUT_UNITS = {KINDS[kind].si: _BY_KIND[kind] for kind in ("length", "stress", "angle")}
_SIGNS = {"degC": "°C", "degF": "°F", "deg": "°", "um": "µm", "W/m^2": "W/m²"}


def kind_measure(kind: str) -> Measure:
    """The unit in which people read a kind of quantity."""
    return _BY_KIND.get(kind) or Measure("", KINDS[kind].si.replace("^2", "²"))


def figure_measure(column: str) -> Measure:
    """Of a study's column, a figure of a summary, or a column of the history."""
    if column.endswith("]") and " [" in column:  # a varied input, as the optimiser's objective
        name, _, unit = column[:-1].rpartition(" [")
        return _INPUT_UNITS.get(unit, Measure("", unit.strip("-")))._replace(label=name)
    figure = for_display(column)
    key = locate(column).key if is_declared(column) else column.rpartition(".")[2]
    owner, _, index = column.rpartition(key)
    owner = re.sub(r"^(temperature\.|(stress\.|failure\.)(layers\.)?)", "", owner).removesuffix(".")
    if owner.startswith("heaters."):
        owner = f"{owner.removeprefix('heaters.')} heater"
    label = f"{owner} {figure.label} {index[1:]}".strip()
    measure = kind_measure(figure.kind)._replace(label=label)
    if figure.table_unit == "year":
        return measure._replace(unit="years", size=YEAR, style=".2f")
    return measure._replace(style="+.2f") if figure.is_margin else measure


def input_measure(name: str, described: dict[str, Any]) -> Measure:
    """In the unit that the case wrote."""
    shown = described.get("shown", {"unit": "", "size": 1.0, "zero": 0.0})
    unit = _SIGNS.get(shown["unit"], shown["unit"])
    return Measure(name.removeprefix("$"), unit, shown["size"], shown["zero"], ".6g")


def input_text(measure: Measure, value: Any) -> str:
    if type(value) in (int, float):
        return measure.text(value)
    return value if isinstance(value, str) else json.dumps(value).replace('"', "")


def design_text(inputs: dict[str, Any], parameters: dict[str, Any], *, brief: bool = False) -> str:
    """Such as "coat 0.1 mm, substrate 2 mm". If `brief`, a named choice stands alone."""
    parts = []
    for name, described in inputs.items():
        measure, value = input_measure(name, described), parameters[name]
        named = "" if brief and described["kind"] == "text" else measure.label
        parts.append(f"{named} {input_text(measure, value)} {measure.unit}".strip())
    return ", ".join(parts)


def column_measure(header: str) -> Measure:
    """How a column of the history is titled, and the unit in which it is drawn."""
    measure = figure_measure(header)
    for pattern, title in _TITLES.items():
        if match := re.fullmatch(pattern, header):
            return measure._replace(label=match.expand(title))
    return measure


def si_unit(key: str) -> str:
    """The unit in which a figure is stored, such as "W/m²"; empty for a pure number."""
    return KINDS[for_display(key).kind].si.replace("^2", "²")


def written(key: str, value: Any) -> tuple[str, str, str]:
    """A figure's name in words, its value, and its unit."""
    figure = for_display(key)
    measure = _TABLE_UNITS.get(figure.table_unit) or kind_measure(figure.kind)

    def write(item: float) -> str:
        if measure.style.endswith("f"):
            return measure.text(item)
        shown = measure.shown(item)
        if figure.kind in _ROUND_OFF:
            shown = round(shown, _ROUND_OFF[figure.kind])
        return number(shown, int(measure.style[1:-1]))

    def text(item: Any) -> str:
        if isinstance(item, list | tuple):
            is_span = len(item) == 2 and figure.kind in ("time", "temperature")
            return (" to " if is_span else ", ").join(map(text, item)) or "–"
        if isinstance(item, bool):
            return "yes" if item else "no"
        return write(item) if isinstance(item, int | float) else "–" if item is None else str(item)

    return words_of(key).replace("mean incident ", "mean "), text(value), measure.unit


def facts(section: Summary) -> Facts | None:
    """Every figure of a section, whatever its keys."""
    entries = {}
    for key, value in _flat(section):
        words, text, unit = written(key, value)
        if text != "–":
            entries[words[0].upper() + words[1:]] = (
                text + unit if unit in ("", "°") else f"{text} {unit}"
            )
    return Facts(entries) if entries else None


def records(title: str, first: str, named: Summary, skip: Sequence[str] = ()) -> TextTable | None:
    """A row for each name, and a column for each key that any of them has."""
    flat = {name: dict(_flat(record)) for name, record in named.items()}
    keys = [
        key for key in dict.fromkeys(k for row in flat.values() for k in row) if key not in skip
    ]
    headers = [", ".join(filter(None, written(key, None)[::2])) for key in keys]
    rows = [
        [part_name(name), *(written(key, row.get(key))[1] for key in keys)]
        for name, row in flat.items()
    ]
    return TextTable(title, [first, *headers], rows) if keys else None


def _flat(section: Summary) -> Iterator[tuple[str, Any]]:
    """`mean_W_m2: {solar: 1}` becomes `mean_solar_W_m2: 1`."""
    for key, value in section.items():
        if isinstance(value, dict):
            stem = without_unit(key)
            for inner, item in _flat(value):
                yield f"{stem}_{inner}{key.removeprefix(stem)}", item
        else:
            yield key, value


def energy(summary: Summary) -> Facts | None:
    if "energy" not in summary:
        return None
    balance = summary["energy"]
    powers = facts({f"mean_power_{key}": v for key, v in balance.items() if key.endswith("_W")})
    imbalance = {"Relative imbalance": f"{balance['imbalance']:.1e}"}
    return Facts((powers.entries if powers else {}) | imbalance)
