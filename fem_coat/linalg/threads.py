"""Sharing array work among the threads that BLAS is allowed.

BLAS's own threads wait for each other by spinning. That repays only on large matrices: on small
ones, and above all on a busy machine, it can make a run several times slower.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, TypeVar

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_MOST_THREADS = 4  # more would only wait for the interpreter's lock
_allowed: ContextVar[int] = ContextVar("allowed", default=0)  # as the outermost limit found it


@cache
def blas() -> Any:
    import scipy.linalg  # noqa: F401 - loads the library that is to be found
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


def allowed_threads() -> int:
    """How many threads BLAS has outside `blas_threads`."""
    return _allowed.get() or min((each["num_threads"] for each in blas().info()), default=1)


@contextmanager
def blas_threads(*, shared: bool) -> Iterator[None]:
    """Give BLAS all its threads if its work is to be `shared`, or else one. These may nest."""
    token = _allowed.set(allowed_threads())
    try:
        with blas().limit(limits=_allowed.get() if shared else 1):
            yield
    finally:
        _allowed.reset(token)


def threaded_map(function: Callable[[Item], Answer], items: Iterable[Item]) -> Iterator[Answer]:
    """`map`, working a few items ahead. Answers keep their order, so sums are repeatable."""
    from concurrent.futures import Future, ThreadPoolExecutor

    threads = min(allowed_threads(), _MOST_THREADS)
    if threads == 1:
        yield from map(function, items)
        return
    with blas().limit(limits=1), ThreadPoolExecutor(threads) as pool:
        ahead: deque[Future[Answer]] = deque()
        for item in items:
            ahead.append(pool.submit(function, item))
            if len(ahead) > 2 * threads:
                yield ahead.popleft().result()
        while ahead:
            yield ahead.popleft().result()
