"""Compiling the kernels, or loading them from the cache, before they are needed."""

import contextlib
import hashlib
import platform
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import llvmlite.binding
import numba
import numpy as np

from inpaint_core.base.kernel_cache import CACHE_FOLDER
from inpaint_core.engine.fill import steps
from inpaint_core.finding.dust import find_damage
from inpaint_core.methods import METHODS

DAMAGE = "find_damage"
ALL = (*METHODS, DAMAGE)


def _stamp() -> Path:
    """A file whose name changes with everything that makes Numba compile again."""
    sources = (
        [Path(sys.executable)] if getattr(sys, "frozen", False) else sorted(Path(__file__).parents[1].rglob("*.py"))
    )
    facts = [(str(path), path.stat().st_mtime, path.stat().st_size) for path in sources]
    machine = numba.__version__, platform.python_version(), llvmlite.binding.get_host_cpu_name()
    return CACHE_FOLDER / f"complete-{hashlib.sha256(repr((facts, machine)).encode()).hexdigest()[:16]}"


def is_compiled() -> bool:
    return _stamp().exists()


def exercise(name: str, check: Callable[[], None] = lambda: None) -> None:
    """Run one of `ALL` on a small picture that reaches every kernel of it."""
    image = np.random.default_rng(0).integers(0, 256, (112, 112, 3), np.uint8)
    mask = np.zeros(image.shape[:2], bool)
    mask[36:76, 36:76] = mask[4, 4:30] = True
    if name == DAMAGE:
        find_damage(image)
    else:
        for _ in steps(image, mask, name):
            check()


def warm_up() -> Iterator[str]:
    """Exercise each of `ALL`, the default method first, and name it as it becomes ready."""
    for name in ALL:
        exercise(name)
        yield name
    with contextlib.suppress(OSError):
        _stamp().touch()
