"""`fem-coat uncertainty`."""

import argparse

from fem_coat.cli import study


def add_arguments(parser: argparse.ArgumentParser) -> None:
    study.add_arguments(parser, "uncertainty")


def execute(arguments: argparse.Namespace) -> int:
    summary = study.run_study("uncertainty", arguments).summary
    return 0 if summary["counts"]["ok"] else 1
