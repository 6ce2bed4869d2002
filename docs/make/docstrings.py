"""NumPy-style docstrings as Markdown."""

import inspect
import re
from collections.abc import Iterable, Iterator


def parts(docstring: str) -> tuple[str, dict[str, str]]:
    """The opening text, and each section's body by its title."""
    text = re.sub(r":\w+:`", "`", inspect.cleandoc(docstring)).replace("``", "`")
    summary, *sections = re.split(r"\n+([A-Z][\w ]+)\n-{3,}\n", text)
    return summary, dict(zip(sections[::2], sections[1::2], strict=True))


def markdown(docstring: str) -> Iterator[str]:
    summary, sections = parts(docstring)
    yield summary
    for title, body in sections.items():
        if title in ("Parameters", "Attributes"):
            rows = [(*head.partition(" : ")[::2], meaning) for head, meaning in items(body)]
            header = (title[:-1].lower(), "type", "meaning")
            yield table(header, [(f"`{name}`", *rest) for name, *rest in rows])
        elif title in ("Returns", "Raises", "Warns"):
            told = " ".join(f"`{head}`. {meaning}".strip() for head, meaning in items(body))
            yield f"**{title}** {told}"
        elif title == "Examples":
            yield f"```pycon\n{body}\n```"
        else:
            yield f"**{title}.** {body}"


def items(body: str) -> Iterator[tuple[str, str]]:
    for item in re.split(r"\n(?=\S)", body.strip()):
        head, _, meaning = item.partition("\n")
        yield head, " ".join(meaning.split())


def table(header: tuple[str, ...], rows: Iterable[Iterable[str]]) -> str:
    def line(cells: Iterable[str]) -> str:
        return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"

    return "\n".join([line(header), "|---" * len(header) + "|", *map(line, rows)])
