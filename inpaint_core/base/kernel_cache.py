"""Keeping the kernels' machine code on disk."""

import contextlib
import hashlib
import os
import pickle
import sys
import tempfile
import uuid
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core import caching, serialize
from numba.core.dispatcher import Dispatcher
from numba.core.extending import _Intrinsic
from numba.core.runtime import rtsys

_DIGEST_SIZE = 16


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _temporary_folder() -> Path:
    """The cache holds code that we run, so a folder in a shared place must be ours alone."""
    if hasattr(os, "getuid"):
        folder = Path(tempfile.gettempdir(), f"lacuna-kernels-{os.getuid()}")
        try:
            folder.mkdir(mode=0o700, exist_ok=True)
            status = folder.lstat()
            if status.st_uid == os.getuid() and not status.st_mode & 0o077 and _writable(folder):
                return folder
        except OSError:
            pass
    return Path(tempfile.mkdtemp(prefix="lacuna-kernels-"))


def _choose_cache_folder() -> Path:
    folder = Path(numba.config.CACHE_DIR or platformdirs.user_cache_path("lacuna", appauthor=False) / "kernels")
    return folder if _writable(folder) else _temporary_folder()


# Numba tells a bundle's code apart by the executable, and a bundle has two.
_BUNDLED = getattr(sys, "frozen", False)
CACHE_FOLDER = _choose_cache_folder() / (Path(sys.executable).stem if _BUNDLED else "")


@cache
def _ingredients(module: str) -> bytes:
    """A digest of all that can be compiled into a module's kernels: its source, numbers and others' kernels."""
    names = vars(sys.modules[module])
    numbers = {name: value for name, value in names.items() if isinstance(value, int | float)}
    inlined = {value.__module__ for value in names.values() if isinstance(value, Dispatcher | _Intrinsic)} - {module}
    source = Path(names["__file__"]).read_bytes()
    return hashlib.sha256(source + repr(numbers).encode() + b"".join(map(_ingredients, sorted(inlined)))).digest()


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    """One file for each signature, with a checksum.

    Numba's own files fail for good once damaged, and two processes that add to one index can mix up their code.
    """

    def __init__(self, function: Callable[..., object]) -> None:
        # Numba reads the folder here. Restoring it leaves a host program's own kernels alone.
        previous = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(CACHE_FOLDER)
        try:
            super().__init__(function)
        finally:
            numba.config.CACHE_DIR = previous
        self._stamp = repr((self._impl.locator.get_source_stamp(), numba.__version__)).encode()

    def load_overload(self, signature: Any, context: Any) -> Any:
        """None if the kernel must be compiled."""
        try:
            stored = self._path(signature, context).read_bytes()
        except OSError:
            return None
        code = stored[_DIGEST_SIZE:]
        if stored[:_DIGEST_SIZE] != self._digest(code):
            return None
        # Numba would first import all that it can compile, which takes longer than a small fill.
        rtsys.initialize(context)
        return self._impl.rebuild(context, pickle.loads(code))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not self._impl.check_cachable(compiled):
            return
        code = serialize.dumps(self._impl.reduce(compiled))
        path = self._path(signature, compiled.target_context)
        draft = path.with_suffix(f".{uuid.uuid4().hex[:8]}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(self._digest(code) + code)
            draft.replace(path)
        except OSError:  # A full disk costs another compilation, and not the fill.
            with contextlib.suppress(OSError):
                draft.unlink()

    def _path(self, signature: Any, context: Any) -> Path:
        key = hashlib.sha256(repr((signature, context.codegen().magic_tuple())).encode()).hexdigest()
        return Path(self.cache_path, f"{self._impl.filename_base}.{key[:16]}.nbc")

    def _digest(self, code: bytes) -> bytes:
        """It covers the source too, so code that is out of date fails the same test as code that is damaged."""
        ingredients = b"" if _BUNDLED else _ingredients(self._py_func.__module__)
        return hashlib.sha256(self._stamp + ingredients + code).digest()[:_DIGEST_SIZE]
