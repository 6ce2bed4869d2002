"""The errors and warnings that a user can meet."""

import difflib
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NoReturn

_MOST_SHOWN = 20  # errors in one message


class InputError(ValueError):
    """Bad input: what is wrong, where it stands, and how to mend it. Exit status 2.

    Where several independent errors were found, the attributes are those of the first, `others`
    holds the rest, and the text lists them all.
    """

    others: tuple["InputError", ...] = ()

    def __init__(
        self,
        problem: str,
        *,
        file: str | os.PathLike[str] | None = None,
        line: int | None = None,
        key: str | None = None,
        fix: str | None = None,
    ) -> None:
        super().__init__(problem)
        self.problem = problem
        self.file = None if file is None else os.fspath(file)
        self.line = line
        self.key = key
        self.fix = fix

    def __str__(self) -> str:
        texts = [error._text() for error in (self, *self.others[: _MOST_SHOWN - 1])]
        if (unshown := 1 + len(self.others) - len(texts)) > 0:
            texts.append(f"{unshown:,} more errors")
        return "\nand ".join(texts)

    def _text(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        text = ": ".join(part for part in (place, self.key, self.problem) if part)
        return f"{text}\n  fix: {self.fix}" if self.fix else text


def raise_together(errors: Iterable[InputError]) -> NoReturn:
    """Raise the first of `errors`, with the rest as its `others`. Repeats are left out."""
    every = (each for error in errors for each in (error, *error.others))
    distinct: dict[object, InputError] = {}
    for error in every:
        distinct.setdefault((error._text(), getattr(error, "at", None)), error)
    first, *others = distinct.values()
    for error in others:
        error.others = ()
    first.others = tuple(others)
    raise first from first.__cause__


def unwritable(path: os.PathLike[str], error: OSError, fix: str) -> InputError:
    """The error for a file that the system refused to write."""
    in_the_way = isinstance(error, FileExistsError | NotADirectoryError)
    reason = "a file stands where its folder should be" if in_the_way else error.strerror or error
    return InputError(f"cannot be written: {reason}", file=path, fix=fix)


class SolverError(RuntimeError):
    """A solve that failed or did not converge. Exit status 1."""


class ModelWarning(UserWarning):
    """A model was used outside its range, or a result needs care."""


_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


def warn(text: str) -> None:
    """Add `text` to the warnings being collected, or else issue it as a `ModelWarning`."""
    collected = _collected.get()
    if collected is None:
        warnings.warn(text, ModelWarning, stacklevel=3)
    elif not any(each == text and _details(each) == _details(text) for each in collected):
        collected.append(text)


def _details(text: str) -> dict[str, object]:
    """What a `Doubt` holds beyond its words: two with the same words may reach other figures."""
    return getattr(text, "__dict__", {})


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Gather what `warn` is told. Unlike `warnings.catch_warnings`, this is safe in threads."""
    collected: list[str] = []
    token = _collected.set(collected)
    try:
        yield collected
    finally:
        _collected.reset(token)


def suggest(word: str, choices: Iterable[str]) -> str:
    """A fix for a misspelt name: the nearest choices, or else all of them."""
    by_lower = {choice.lower(): choice for choice in choices}
    near = difflib.get_close_matches(word.lower(), by_lower, n=3)
    if near:
        return "did you mean " + " or ".join(f"'{by_lower[name]}'" for name in near) + "?"
    return "choose from " + ", ".join(by_lower.values()) if by_lower else "define it first"


def some(names: Iterable[object], most: int = 5, separator: str = ", ") -> str:
    """The first few, each once, such as "a, b and 3 more"."""
    texts = [str(name) for name in dict.fromkeys(names)]
    return separator.join(texts[:most]) + f" and {len(texts) - most} more" * (len(texts) > most)


def all_of(items: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
