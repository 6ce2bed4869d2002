"""Names and numbers as people read them."""

import math
import re
import reprlib
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

from fem_coat.components import PLY_MODES
from fem_coat.errors import InputError
from fem_coat.verdict.state import part_name as part_name

# The stress that each criterion of a layer judges.
CRITERIA = {
    **{mode: "ply's {1} {0}".format(*mode.split("_")) for mode in PLY_MODES},
    "max_principal": "greatest principal",
    "min_principal": "least principal",
    "von_mises": "von Mises",
}


def planet_infrared(summary: dict[str, Any]) -> str:
    """Such as "Mars IR", for what results call `earth_ir` about every body."""
    return f"{summary.get('orbit', {}).get('body', 'earth').capitalize()} IR"


def without_warnings(text: str, warnings: Iterable[str]) -> str:
    """`text`, with a pointer in place of each warning that it quotes, with or without its fix."""
    for warning in warnings:
        whole = _gist(warning)
        for quoted in (whole, whole.partition("; ")[0]):
            text = re.sub(
                f"(that )?{re.escape(quoted)}",
                lambda found: "that a warning describes" if found[1] else "see the warnings",
                text,
                flags=re.IGNORECASE,
            )
    return re.sub(r"(?<=see the warnings) \(one of \d+ doubts\)", "", text)


def said_once(warnings: Sequence[str]) -> list[str]:
    """Where one warning ends by quoting another, it points to that one instead."""
    gists = [_gist(text) for text in warnings]
    texts = []
    for text, own in zip(warnings, gists, strict=True):
        quoted = next((each for each in gists if own.endswith(f": {each}")), None)
        texts.append(text.replace(quoted, "another warning says why") if quoted else text)
    return texts


def _gist(warning: str) -> str:
    """Without the scenarios or the rows that it names."""
    return re.sub(r"^(scenario .*?|in \d+ of \d+ rows \(.*?\)): ", "", warning).rstrip(".")


def label(name: str, longest: int = 28) -> str:
    """A name from a case, on one line and short enough for a picture."""
    text = "".join(sign if sign.isprintable() else " " for sign in name)
    longest = fitting(text, longest)
    half = longest // 2
    return text if len(text) <= longest else f"{text[:half]}…{text[1 - half :]}"


def fitting(text: str, room: int) -> int:
    """How many of its characters fit the room of so many Latin ones. Chinese ones take two."""
    wide = sum(unicodedata.east_asian_width(sign) in "WF" for sign in text)
    return max(room * len(text) // (len(text) + wide), 4) if wide else room


def listed_names(given: object, key: str) -> list[str]:
    """The one name, or the several, that a caller gave as the argument `key`."""
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not all(isinstance(name, str) for name in names):
        fix = "give a name, or a list of names"
        raise InputError(f"needs text, not {reprlib.repr(given)}", key=key, fix=fix)
    return [str(name) for name in names]


def number(value: float, digits: int = 4) -> str:
    """To so many digits, with no exponent for a large value of everyday size."""
    return f"{value:z.0f}" if 10**digits <= abs(value) + 0.5 < 1e9 else f"{value:z.{digits}g}"


def margin_text(margin: float | None) -> str:
    if margin is None:  # which is no claim of room: the stress may be of the other sign
        return "-"
    return "> +99" if margin > 99 else f"{margin:+.2f}"


def celsius(kelvin: float) -> str:
    return f"{kelvin - 273.15:z.2f}"


def megapascals(pascals: float | None) -> str:
    return "-" if pascals is None else f"{pascals / 1e6:z.2f}"


def millimetres(metres: float | None) -> str:
    """To four digits, down to a nanometre."""
    return "-" if metres is None else number(round(metres * 1e3, 6))


def length(metres: float) -> str:
    return f"{metres * 1e6:.4g} µm" if metres < 0.99e-5 else f"{number(metres * 1e3)} mm"


def time_unit(span: float) -> tuple[float, str]:
    """The size in seconds, and the name, of a unit that suits a run of `span` seconds."""
    for size, name, least in ((86400, "days", 5), (3600, "h", 6), (60, "min", 10)):
        if span >= least * size:
            return size, name
    if 0 < span < 0.5:
        return (1e-3, "ms") if span >= 5e-4 else (1e-6, "µs")
    return 1, "s"


def duration(seconds: float, digits: int = 4) -> str:
    """In a unit that suits it, from microseconds to days."""
    size, unit = time_unit(seconds)
    return f"{number(seconds / size, digits)} {unit}"


def is_listed(summary: dict[str, Any]) -> bool:
    """Whether one run steps through a list of `stress.temperature`, counting steps as seconds."""
    body = summary.get("temperature", {})
    stated = not summary.get("analysis") and "scenarios" not in summary
    return stated and body.get("min_K") != body.get("max_K")


def peak_moment(summary: dict[str, Any], seconds: float | None) -> dict[str, str]:
    """When a peak comes, under its header in a table; nothing if the run has only one moment."""
    if summary.get("analysis") in ("transient", "periodic"):
        return {"time s": "-" if seconds is None else number(seconds, 5)}
    return {"step": str(round(seconds or 0) + 1)} if is_listed(summary) else {}


def round_down(value: float) -> float:
    """The nearest 1, 2 or 5 times a power of ten that is not above `value`."""
    power = 10.0 ** math.floor(math.log10(value))
    return max(step for step in (1, 2, 5) if step * power <= value * (1 + 1e-9)) * power
