"""The page of commands, from the parsers that read their arguments."""

import argparse
from collections.abc import Iterator
from importlib import import_module

from docs.make.docstrings import table
from fem_coat.cli.commands import COMMANDS

INTRODUCTION = """\
# Commands

`python -m docs.make` writes this page from what `fem-coat COMMAND --help` prints.

Tables are printed in °C, mm and MPa, and `--json` prints SI. Warnings, errors and the progress bar
go to standard error. The exit status is 0 when done, 1 when the solver or the disk failed, 2 for
bad input, 3 when a stated limit is broken, and 130 after Ctrl-C."""


def page() -> str:
    blocks = [INTRODUCTION]
    for name, summary in COMMANDS.items():
        parser = argparse.ArgumentParser(f"fem-coat {name}", description=summary)
        import_module(f"fem_coat.cli.commands.{name}").add_arguments(parser)
        blocks += _entry(parser)
    return "\n\n".join(blocks) + "\n"


def _entry(parser: argparse.ArgumentParser) -> Iterator[str]:
    yield f"## `{parser.prog}`"
    if summary := parser.description:
        yield f"{summary[0].upper()}{summary[1:]}."
    rows, nested = [], []
    for action in parser._actions:  # argparse has no public list of them
        if isinstance(action, argparse._SubParsersAction):
            nested += action.choices.values()
        elif action.dest != "help":
            rows.append((f"`{_written(action)}`", (action.help or "").replace("<", "&lt;")))
    if rows:
        yield table(("argument", "meaning"), rows)
    if parser.epilog:
        yield f"```\n{parser.epilog.strip()}\n```"
    for each in nested:
        each.prog = f"{parser.prog} {each.prog.split()[-1]}"
        yield from _entry(each)


def _written(action: argparse.Action) -> str:
    value = action.metavar or "|".join(action.choices or ())
    return " ".join([*action.option_strings, str(value)]).strip()
