"""Locking, flushing and whole writes, as far as the system offers them."""

import os
import reprlib
import sys
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from fem_coat.errors import InputError, unwritable

_FLUSHES_AT_ONCE = 8

# So that reading a folder while adding to it does not wait for itself.
_held: ContextVar[tuple[Path, ...]] = ContextVar("held", default=())


def as_path(given: object, key: str) -> Path:
    """The path that a caller gave as the argument `key`."""
    if not isinstance(given, str | os.PathLike) or "\0" in str(given):
        fix = "give text or a pathlib.Path"
        raise InputError(f"needs a path, not {reprlib.repr(given)}", key=key, fix=fix)
    return Path(given)


@contextmanager
def locked(directory: Path) -> Iterator[None]:
    """Wait until nobody else holds `directory`. A killed holder leaves no lock behind."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    directory = directory.resolve()
    if directory in _held.get():
        yield
        return
    descriptor = os.open(directory, os.O_RDONLY)
    token = _held.set((*_held.get(), directory))
    try:
        with suppress(OSError):  # Some network file systems have no locks.
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        _held.reset(token)
        os.close(descriptor)


def flush(path: Path) -> None:
    """Put a file, or a directory's entries, on the disk. A full disk may show only now."""
    if not path.is_dir():
        with path.open("rb+") as file:
            os.fsync(file.fileno())
        return
    with suppress(OSError):  # Not every system can flush a directory.
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def flush_together(paths: Iterable[Path]) -> None:
    """Flush each. A disk serves many such requests at once in about the time of one."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(_FLUSHES_AT_ONCE) as pool:
        list(pool.map(flush, paths))


def save_file(path: Path, content: bytes) -> None:
    """`write_whole`, for a path that the user gave: a refusal is an `InputError`."""
    try:
        write_whole(path, content)
    except OSError as error:
        raise unwritable(path, error, "name a file that you may write") from None


def write_whole(path: Path, content: bytes) -> None:
    """Write one file, so that a kill or a full disk leaves any earlier one as it was."""
    target = path.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".fem-coat-{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(content)
        flush(draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
