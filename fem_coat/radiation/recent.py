"""Costly results that are kept for the next design or scenario, within a bound on memory."""

from collections.abc import Callable, Hashable
from threading import Lock
from typing import Generic, TypeVar

Value = TypeVar("Value")


class RecentResults(Generic[Value]):
    """Keeps the latest result, and earlier ones while all together take no more than `room`.

    `size` gives a result's bytes. Making a result must neither warn nor read a file, since neither
    would happen again when it is reused.
    """

    def __init__(self, size: Callable[[Value], int], room: int = 32_000_000) -> None:
        self._size, self._room = size, room
        self._kept: dict[Hashable, Value] = {}  # the latest comes last
        self._lock = Lock()

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """The result for `key`, which must hold all that `make` depends on."""
        with self._lock:
            found = self._kept.get(key)
        if found is None:
            found = make()
        with self._lock:
            self._kept.pop(key, None)
            while self._kept and sum(map(self._size, [found, *self._kept.values()])) > self._room:
                del self._kept[next(iter(self._kept))]
            self._kept[key] = found
        return found
