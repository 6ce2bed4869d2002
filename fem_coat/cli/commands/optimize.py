"""`fem-coat optimize`."""

import argparse

from fem_coat.cli import study


def add_arguments(parser: argparse.ArgumentParser) -> None:
    study.add_arguments(parser, "optimize")


def execute(arguments: argparse.Namespace) -> int:
    summary = study.run_study("optimize", arguments).summary
    return 1 if not summary["counts"]["ok"] else 0 if summary["optimum"]["feasible"] else 3
