"""A progress bar on standard error, shown only on a terminal and only once work lasts."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any

from fem_coat.progress import Progress, silent

_STALLED = 1.0  # s without a report, after which the bar pulses


@contextmanager
def progress_bar(delay: float = 0.7, *, from_first_call: bool = False) -> Iterator[Progress]:
    """A `Progress` whose bar appears after `delay` seconds, and vanishes at the end.

    Meanwhile all that is printed goes to standard error, since standard output is for the result.
    With `from_first_call`, no thread is started before the first report, so it is safe to fork.
    """
    if not sys.stderr.isatty():
        with redirect_stdout(sys.stderr):
            yield silent
        return

    from rich import progress
    from rich.console import Console

    class Bar(progress.BarColumn):
        """It pulses while the work cannot tell how far it is, as within a factorisation."""

        def render(self, task: progress.Task) -> Any:
            drawn = super().render(task)
            drawn.pulse = not task.completed or time.monotonic() - task.fields["heard"] > _STALLED
            return drawn

    bar = progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        Bar(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    row = bar.add_task("starting", total=1, heard=0.0)

    # A timer, because a long factorisation reports nothing while it runs.
    timer = threading.Timer(delay, bar.start)

    def show(task: str, share: float) -> None:
        if timer.ident is None:
            timer.start()
        # At 1 rich would stop the clock for good, though further tasks may follow.
        bar.update(row, description=task, completed=min(share, 0.9999), heard=time.monotonic())

    if not from_first_call:
        timer.start()
    try:
        with redirect_stdout(sys.stderr):
            yield show
    finally:
        timer.cancel()
        if timer.is_alive():
            timer.join()
        if bar.live.is_started:
            bar.stop()


@contextmanager
def waiting(task: str) -> Iterator[None]:
    """A pulsing bar, for work that reports nothing."""
    with progress_bar() as progress:
        progress(task, 0.0)
        yield
