"""The parts of a report. All their text is plain: the template escapes it."""

import base64
import gzip
import hashlib
import html
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

import jinja2

from fem_coat._version import __version__
from fem_coat.verdict.state import State
from fem_coat.views.text.table import marked_state
from fem_coat.views.text.wording import said_once


@dataclass(frozen=True)
class Picture:
    caption: str
    content: bytes
    type: Literal["png", "svg+xml"]

    @property
    def address(self) -> str:
        return f"data:image/{self.type};base64,{base64.b64encode(self.content).decode()}"


@dataclass(frozen=True)
class TurningView:
    data: str  # `packed` JSON, for turning.js
    note: str  # how the view departs from the true shape
    still: Picture | None  # for print, and for a browser that cannot draw the view


class PickingView(TurningView):
    """A view in which faces are picked, by picking.js."""


@dataclass(frozen=True)
class Heading:
    title: str


@dataclass(frozen=True)
class Listing:
    title: str
    text: str


@dataclass(frozen=True)
class StackDrawing:
    """For each layer: name, material, thickness, and the material's colour."""

    layers: list[tuple[str, str, str, str]]


@dataclass(frozen=True)
class Verdict:
    state: State
    headline: str
    reasons: Sequence[str] = ()


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    verdict: Verdict | None
    warnings: Sequence[str]
    lead: list[Any]  # what stands between the verdict and the warnings
    sections: dict[str, list[Any]] = field(default_factory=dict)  # None stands for an absent part


def render(page: Page, layout: str = "page.html") -> str:
    """As a whole document, or with "notebook.html" as a fragment that has no sections."""
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(
        loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["kind"] = lambda part: type(part).__name__
    environment.filters["said_once"] = said_once
    environment.filters["with_code"] = _with_code
    environment.filters["state"] = marked_state
    template = environment.get_template(layout)
    sections = {title: list(filter(None, parts)) for title, parts in page.sections.items()}
    present = {title: parts for title, parts in sections.items() if parts}
    shown = [page.lead, *present.values()]
    turns = any(isinstance(part, TurningView) for parts in shown for part in parts)
    scripts = _scripts() if turns else None
    return template.render(page=page, sections=present, scripts=scripts, version=__version__)


def _with_code(text: str) -> str:
    """HTML in which what the terminal puts between backticks is set as code."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(text))


def packed(content: bytes) -> str:
    """Gzipped and in base64, which a page can hold whatever names are in it."""
    return base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()


def _scripts() -> dict[str, str]:
    """plotly.js and our own script, and the hashes by which the page lets only them run."""
    plotly = find_spec("plotly")  # its Python is not needed
    assert plotly and plotly.origin
    library = (Path(plotly.origin).parent / "package_data/plotly.min.js").read_bytes()
    own = "".join(
        Path(__file__).with_name(f"{n}.js").read_text("utf-8") for n in ("turning", "picking")
    )
    digests = (hashlib.sha256(each).digest() for each in (library, own.encode()))
    allowed = " ".join(f"'sha256-{base64.b64encode(each).decode()}'" for each in digests)
    return {"library": packed(library), "own": own, "allowed": allowed}
