"""Running designs on dask.distributed. Each batch carries the files that it reads.

A file that only another file names shows when the worker asks for it. The batch is then sent again
with that file, and later batches that name the same files carry it from the start.
"""

import io
import logging
import os
import pickle
import time
from collections.abc import Sequence
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from fem_coat._version import __version__
from fem_coat.document import Section
from fem_coat.document.python_values import UserFunction, is_python_only, pickled
from fem_coat.errors import InputError, SolverError
from fem_coat.model.history import TimeFunction
from fem_coat.model.table import OverTemperature
from fem_coat.readers.versions import FileVersion, Snapshot, reading_from
from fem_coat.studies.design import Baseline, Design, Finished, Prepared, finish, prepare
from fem_coat.studies.store import program_digest
from fem_coat.studies.workers import WorkerDied

_INSTALL = "install this very copy of fem-coat on every worker, and start the workers again"
_LOGS = ("distributed.client", "tornado.application")
_LOST = "the scheduler was lost; run the same command again to resume"
_PATIENCE, WORKER_WAIT = "FEM_COAT_WORKER_WAIT", 300.0  # the variable's name, and its default in s
_NO_WORKER, _SILENT_WORKER = 2.0, 8.0  # s, after which the user is told


def _patience() -> float:
    try:
        return float(os.environ.get(_PATIENCE, WORKER_WAIT))
    except ValueError:
        raise InputError("needs a number of seconds", key=_PATIENCE, fix="set it to 3600") from None


class Cluster:
    def __init__(self, base: Baseline, files: Snapshot, address: str) -> None:
        self._base, self._files, self._flag = base, files, f"--scheduler {address}"
        self._sent: dict[Future[Any], tuple[bytes, frozenset[str]]] = {}
        self._indirect: dict[frozenset[str], set[str]] = {}  # by the files that a batch names
        try:
            from distributed import Client
        except ImportError:
            fix = "in a clone of fem-coat, run pip install '.[cluster]'"
            raise InputError("this needs dask.distributed", key=self._flag, fix=fix) from None
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            fix = "give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786"
            raise InputError(f"cannot connect: {error}", key=self._flag, fix=fix) from None
        for name in _LOGS:
            logging.getLogger(name).addFilter(_without_traceback)
        self._executor = self._client.get_executor(pure=False)
        self._threads, self._counted = 0, float("-inf")
        self._patience, self._told = _patience(), False
        self._heartbeats: dict[str, float] = {}
        self._heard = time.monotonic()  # when any worker last showed that it lives

    def slots(self) -> int:
        if time.monotonic() - self._counted > 1:  # workers come and go
            try:
                workers = self._client.sync(self._client.scheduler.identity)["workers"]
            except Exception as error:  # its type depends on how far the client has closed
                raise SolverError(_LOST) from error
            self._threads = sum(each["nthreads"] for each in workers.values())
            self._counted = time.monotonic()
            self._check_alive({name: each["last_seen"] for name, each in workers.items()})
        return 3 * self._threads

    def _check_alive(self, heartbeats: dict[str, float]) -> None:
        """The scheduler lists a frozen worker for minutes, so only a new heartbeat counts."""
        if heartbeats.items() - self._heartbeats.items():
            self._heard, self._told = time.monotonic(), False
        self._heartbeats, silence = heartbeats, time.monotonic() - self._heard
        if silence > self._patience:
            raise SolverError(
                f"the cluster has had no live worker for {self._patience:g} s; start one, and run "
                f"the same command again to resume, or set {_PATIENCE} to wait longer"
            )
        if silence > (_SILENT_WORKER if heartbeats else _NO_WORKER) and not self._told:
            self._told = True
            # Logged, since warnings are shown only at the end, and a progress bar not in a pipe.
            logging.getLogger("fem_coat").warning(
                "the cluster has no live worker; waiting up to %g s for one", self._patience
            )

    def submit(self, designs: Sequence[Design]) -> Future[list[Finished]]:
        # Validating here finds the files, and resolves their paths where they exist.
        batch = [prepare(self._base, design) for design in designs]
        packed = io.BytesIO()
        _DesignPickler(packed).dump(batch)
        return self._send(packed.getvalue(), frozenset(n for each in batch for n in each.files))

    def result(self, future: Future[list[Finished]]) -> list[Finished]:
        while True:
            packed, named = self._sent.pop(future)
            answer = self._answer(future)
            if not isinstance(answer, set):
                return answer
            self._indirect.setdefault(named, set()).update(answer)
            future = self._send(packed, named)

    def _send(self, packed: bytes, named: frozenset[str]) -> Future[Any]:
        files = {name: self._files(name) for name in named.union(self._indirect.get(named, ()))}
        try:
            future = self._executor.submit(run_batch, _program(), packed, files)
        except Exception as error:
            raise SolverError(_LOST) from error
        self._sent[future] = packed, named
        return future

    def _answer(self, future: Future[Any]) -> list[Finished] | set[str]:
        from distributed import KilledWorker
        from distributed.comm import CommClosedError

        try:
            return future.result()
        except KilledWorker as error:
            raise WorkerDied from error
        except (CancelledError, ConnectionError, CommClosedError) as error:
            raise SolverError(_LOST) from error
        except Exception as error:  # a design's own errors are in its row
            if self._client.status != "running":
                raise SolverError(_LOST) from error
            problem = f"a worker cannot run the study: {error}"
            raise InputError(problem, key=self._flag, fix=_INSTALL) from error

    def close(self) -> None:
        with suppress(OSError):  # the scheduler may be gone, or too slow to answer
            self._client.close(timeout=5)
        for name in _LOGS:
            logging.getLogger(name).removeFilter(_without_traceback)


def _without_traceback(record: logging.LogRecord) -> bool:
    """dask logs one for each connection that breaks. The study reports that itself."""
    return not record.exc_info


def run_batch(
    program: str, packed: bytes, files: dict[str, FileVersion]
) -> list[Finished] | set[str]:
    """What a worker does. It gives the rows, or else the paths of the files that it lacks."""
    if program != _program():
        raise RuntimeError(f"it has other code, fem-coat {_program()}, and this is {program}")
    _use_one_thread()
    lacking = set()

    def sent(name: str) -> FileVersion:
        if name not in files:
            lacking.add(name)
        return files.get(name, FileVersion(problem="the file was not sent"))

    with reading_from(sent):
        batch: list[Prepared] = pickle.loads(packed)
        finished = finish(batch)
    return lacking or finished


def _program() -> str:
    return f"{__version__}+{program_digest()[:12]}"


@cache
def _use_one_thread() -> None:
    threadpool_limits(1)


class _DesignPickler(pickle.Pickler):
    """Sends validated cases as they stand, in a form that any system can load."""

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Path):  # a Windows path does not load elsewhere
            return Path, (value.as_posix(),)
        if isinstance(value, UserFunction | TimeFunction):
            # It has been sampled into a table, so the worker needs none of the user's code.
            return str, ("function",)
        if is_python_only(value):
            return pickle.loads, (pickled(value),)
        # A section's own pickle validates it again, which would need the user's functions.
        # A table needs that pickle, as its class is made at run time.
        if isinstance(value, Section) and not isinstance(value, OverTemperature):
            return object.__new__, (type(value),), value.__getstate__()
        return NotImplemented
