"""Runs designs that have no row yet, and keeps each row as it finishes."""

import json
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import chain, islice
from time import sleep

from fem_coat.processes import cores
from fem_coat.progress import Progress
from fem_coat.readers.versions import Snapshot
from fem_coat.records import Row
from fem_coat.studies.design import Baseline, Design, Finished, failed
from fem_coat.studies.store import RowStore
from fem_coat.studies.workers import Pool, WorkerDied
from fem_coat.studies.workers.local import InProcess, ProcessPool

_BATCH_SECONDS = 0.4  # long enough to share work among designs, short enough to lose little
_LARGEST_BATCH = 128
_DIED = "the process that ran this design died twice, perhaps for want of memory; try fewer --jobs"

Batch = tuple[list[Design], bool]  # and whether this is its last chance


class Dispatcher:
    def __init__(
        self,
        base: Baseline,
        files: Snapshot,
        store: RowStore,
        jobs: int | None,
        scheduler: str | None,
        progress: Progress,
    ) -> None:
        self.reused = 0
        self._base, self._files, self._store, self._progress = base, files, store, progress
        self._jobs, self._scheduler = jobs, scheduler
        self._pool: Pool | None = None
        self._processes = 0
        self._batch_size = 1
        self._left = 0

    def run(self, designs: Iterable[Design], count: int, task: str) -> None:
        """Give each of `count` designs a row."""
        self._left = count
        waiting = self._without_rows(designs)
        first = next(waiting, None)
        if first is None:
            return
        waiting = chain([first], waiting)
        pool = self._pool_for(count)
        again: deque[Batch] = deque()
        running: dict[Future[list[Finished]], Batch] = {}
        while self._left:
            slots = pool.slots()
            self._progress(task if slots else "Waiting for a worker", 1 - self._left / count)
            while len(running) < slots:
                # Batches shrink toward the end, so that all workers finish together.
                share = max(1, self._left // slots, self._batch_size // 4)
                size = min(self._batch_size, share)
                batch = again.popleft() if again else (list(islice(waiting, size)), False)
                if not batch[0]:
                    break
                running[pool.submit(batch[0])] = batch
            if not running:
                sleep(0.2 if self._left else 0)
            for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                again += self._collect(pool, future, running.pop(future))

    def row(self, design: Design) -> Row:
        return json.loads(self._store.row(design))

    def close(self) -> None:
        if self._pool:
            self._pool.close()
            self._pool = None

    def _without_rows(self, designs: Iterable[Design]) -> Iterator[Design]:
        for design in designs:
            if self._store.has(design):
                self.reused += 1
                self._left -= 1
            else:
                yield design

    def _pool_for(self, count: int) -> Pool:
        """A search may begin with one or two designs, and want more workers later."""
        if self._scheduler is not None:
            from fem_coat.studies.workers.cluster import Cluster

            self._pool = self._pool or Cluster(self._base, self._files, self._scheduler)
            return self._pool
        wanted = min(self._jobs or cores(), count)
        if self._pool is None or wanted > self._processes:
            self.close()
            self._processes, base = wanted, self._base
            self._pool = InProcess(base) if wanted == 1 else ProcessPool(base, self._files, wanted)
        return self._pool

    def _collect(self, pool: Pool, future: Future[list[Finished]], batch: Batch) -> list[Batch]:
        """Store a batch's rows, or else give the batches to try in its place."""
        designs, last_chance = batch
        try:
            finished = pool.result(future)
        except WorkerDied:
            if not last_chance:  # one at a time, to find which design is to blame, if any
                return [([design], len(designs) == 1) for design in designs]
            finished = [failed(designs[0], _DIED)]
        self._store.add(zip(designs, finished, strict=True))
        self._left -= len(designs)
        if slowest := max(each.seconds for each in finished):
            fitting = int(_BATCH_SECONDS / slowest)
            self._batch_size = max(1, min(fitting, 4 * self._batch_size, _LARGEST_BATCH))
        return []
