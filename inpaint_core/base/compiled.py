"""The decorator for Numba kernels, and the folder where their machine code is kept."""

import os
import sys
import tempfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., object])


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


def _edition() -> str:
    """Keeps apart the code that Numba would confuse: it does not notice a change in the files that kernels inline."""
    if getattr(sys, "frozen", False):
        return Path(sys.executable).stem  # Numba goes by the executable, and a bundle has two.
    inlined = (
        Path(__file__).parents[1] / name for name in ("methods/common/patches/vector.py", "methods/kriging/product.py")
    )
    return f"{zlib.crc32(b''.join(map(Path.read_bytes, inlined))):08x}"


CACHE_FOLDER = _choose_cache_folder() / _edition()


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL while running, and keep the machine code on disk.

    Numba notices a change only in the kernel's own file, so a kernel calls no kernel of another file.
    """
    # Numba reads the folder as it decorates. Restoring it leaves a host program's own kernels alone.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(CACHE_FOLDER)
    try:
        arithmetic = {"reassoc", "contract", "nsz", "arcp"}
        return cast(Function, numba.njit(nogil=True, cache=True, fastmath=arithmetic, error_model="numpy")(function))
    finally:
        numba.config.CACHE_DIR = previous
