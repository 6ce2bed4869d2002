"""An output folder in which nothing is lost.

New files are written to `.fem-coat/staging`. Renaming that to `.fem-coat/committed` is the one
step at which they become the folder's content. They are then moved into place, and whoever opens
the folder next finishes that move if it was cut short.
"""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path

from fem_coat.errors import InputError
from fem_coat.storage.disk import as_path, flush, flush_together, locked
from fem_coat.storage.manifest import PRIVATE, Manifest, check_name, fingerprint

StrPath = str | os.PathLike[str]

_MANIFEST = "manifest.json"
_ELSEWHERE = "choose another folder with --out"


class SafeFolder:
    """A folder that holds one `kind` of output, such as "result", beside any files of the user's.

    A file is ours while the manifest lists it and its content is unchanged. No other file is
    overwritten or removed, nor is any of `inputs`, the files that the output was computed from.
    None among them is the path of a case that was made in Python.
    """

    def __init__(
        self, directory: StrPath, kind: str, inputs: Iterable[StrPath | None] = ()
    ) -> None:
        self.path = as_path(directory, "directory")
        self._kind = kind
        self._inputs = {os.path.realpath(path) for path in inputs if path is not None}
        self._private = self.path / PRIVATE
        self._staging = self._private / "staging"
        self._committed = self._private / "committed"

    def check(self, patterns: Iterable[str]) -> None:
        """Raise now what `replacing` would raise for files that match the glob `patterns`."""
        with self._explaining("write"):
            self._check_writable()
            if not self.path.exists():
                return
            with self._opened() as ours:
                self._check_no_inputs(ours)
                for pattern in patterns:
                    for name in [pattern, *self._names(self.path, pattern)]:
                        self._check_free(name, ours)

    def replacing(self) -> AbstractContextManager[Path]:
        """An empty directory to write in. On success, its files replace all our earlier ones."""
        return self._writing(keep_earlier=False)

    def adding(self) -> AbstractContextManager[Path]:
        """An empty directory to write in. On success, its files join or update our earlier ones."""
        return self._writing(keep_earlier=True)

    @contextmanager
    def reading(self) -> Iterator[dict[str, str]]:
        """Hold the folder still, and give our files' fingerprints: none if it has no manifest."""
        with self._explaining("read"), self._opened() as ours:
            yield ours

    @contextmanager
    def _writing(self, keep_earlier: bool) -> Iterator[Path]:
        with self._explaining("write"):
            self._check_writable()
            self.path.mkdir(parents=True, exist_ok=True)
            with self._opened() as earlier:
                shutil.rmtree(self._staging, ignore_errors=True)
                try:
                    (self._staging / "files").mkdir(parents=True)
                    yield self._staging / "files"
                    self._commit(earlier, keep_earlier)
                finally:
                    shutil.rmtree(self._staging, ignore_errors=True)
                    with suppress(OSError):  # Goes only if empty: a first save that failed.
                        self._private.rmdir()
                self._move_into_place()

    @contextmanager
    def _opened(self) -> Iterator[dict[str, str]]:
        with locked(self.path):
            for path in (self._private, self._committed, self._committed / "files"):
                if path.is_symlink() or path.is_file():
                    raise InputError("fem-coat did not make this", file=path, fix="move it away")
            self._move_into_place()
            manifest = self._manifest()
            if manifest.kind != self._kind:
                raise InputError(
                    f"this folder holds a {manifest.kind}, not a {self._kind}",
                    file=self.path,
                    fix="name another folder",
                )
            yield manifest.files

    def _commit(self, earlier: dict[str, str], keep_earlier: bool) -> None:
        source = self._staging / "files"
        files = dict(earlier) if keep_earlier else {}
        staged = self._staged(source)
        self._check_no_inputs(earlier.keys() & staged if keep_earlier else earlier)
        for name in staged:
            check_name(name)
            self._check_free(name, earlier)
            files[name] = fingerprint(source / name)
        Manifest(self._kind, files).write(self._staging / _MANIFEST)
        flush_together([self._staging, *self._staging.glob("**/*")])
        self._staging.rename(self._committed)
        flush(self._private)

    def _move_into_place(self) -> None:
        """Finish a committed save. It can be cut short at any step and run again."""
        if (self._committed / _MANIFEST).exists():
            source = self._committed / "files"
            earlier = self._manifest().files
            current = Manifest.read(self._committed / _MANIFEST).files
            waiting = [name for name in self._staged(source) if name in current]
            # All old files go before a new one comes, so other programs never see a mixture.
            for name in sorted(earlier.keys() - (current.keys() - waiting)):
                if self._is_ours(name, earlier):
                    self._remove(name)
            for name in waiting:
                self._check_free(name, {})
                (self.path / name).parent.mkdir(parents=True, exist_ok=True)
                (source / name).rename(self.path / name)
            for directory in {(self.path / name).parent for name in waiting}:
                flush(directory)
            (self._committed / _MANIFEST).replace(self._private / _MANIFEST)
        shutil.rmtree(self._committed, ignore_errors=True)

    def _remove(self, name: str) -> None:
        (self.path / name).unlink()
        with suppress(OSError):  # A directory goes only if it is empty.
            for parent in self._parents(name):
                parent.rmdir()

    def _manifest(self) -> Manifest:
        path = self._private / _MANIFEST
        return Manifest.read(path) if path.exists() else Manifest(self._kind, {})

    def _is_ours(self, name: str, ours: dict[str, str]) -> bool:
        path = self.path / name
        if name not in ours or any(part.is_symlink() for part in (path, *self._parents(name))):
            return False
        return path.is_file() and fingerprint(path) == ours[name]

    def _check_no_inputs(self, names: Iterable[str]) -> None:
        for name in names:
            if os.path.realpath(self.path / name) in self._inputs:
                problem = "the output would replace this file, which is an input of this run"
                raise InputError(problem, file=self.path / name, fix=_ELSEWHERE)

    def _check_free(self, name: str, ours: dict[str, str]) -> None:
        path, fix = self.path / name, f"{_ELSEWHERE}, or move this away"
        for parent in self._parents(name):
            if parent.is_symlink() or parent.is_file():
                raise InputError("the output needs a plain folder here", file=parent, fix=fix)
        if os.path.lexists(path) and not self._is_ours(name, ours):
            why = (
                "it was changed after it was saved" if name in ours else "fem-coat did not write it"
            )
            raise InputError(f"the output would overwrite this file, and {why}", file=path, fix=fix)

    def _check_writable(self) -> None:
        path = self.path.absolute()
        nearest = next(place for place in (path, *path.parents) if os.path.lexists(place))
        if not nearest.is_dir():
            raise InputError("this is not a folder", file=nearest, fix=_ELSEWHERE)
        if not os.access(nearest, os.W_OK | os.X_OK):
            raise InputError("you may not write in this folder", file=nearest, fix=_ELSEWHERE)

    def _parents(self, name: str) -> list[Path]:
        """The directories between a file and the folder, innermost first."""
        return [self.path / parent for parent in Path(name).parents[:-1]]

    @staticmethod
    def _names(root: Path, pattern: str) -> list[str]:
        return sorted(path.relative_to(root).as_posix() for path in root.glob(pattern))

    def _staged(self, source: Path) -> list[str]:
        return [name for name in self._names(source, "**/*") if (source / name).is_file()]

    @contextmanager
    def _explaining(self, action: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            fix = "check the folder's name and permissions, and the free space on its disk"
            problem = f"cannot {action} the {self._kind}: {error.strerror or error}"
            raise InputError(problem, file=self.path, fix=fix) from error
