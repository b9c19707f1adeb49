"""Compiling the kernels, or loading them from the cache, before they are needed."""

import contextlib
import hashlib
import platform
import sys
from collections.abc import Callable, Sequence
from itertools import accumulate
from pathlib import Path

import llvmlite.binding
import numba
import numpy as np

from inpaint_core.base.kernel_cache import CACHE_FOLDER
from inpaint_core.engine.fill import steps
from inpaint_core.methods import BUILT_IN
from inpaint_core.models.catalogue import MODELS

# How long each takes to compile, in seconds on a modest machine. Those of the default method come first.
_COSTS = {"kriging": 6.0, "patchmatch": 6.0, "exemplar": 2.5}
_USUAL_COST = 0.6
ALL = tuple(dict.fromkeys([*_COSTS, *(name for name in BUILT_IN if name != "auto" and name not in MODELS)]))
_MOST_PROCESSES = 4


def needed_by(method: str) -> tuple[str, ...]:
    """Those of `ALL` whose kernels a method runs."""
    return (method,) if method in ALL else ALL[:2]


def queues(cores: int) -> list[list[str]]:
    """`ALL`, dealt out to so many processes."""
    count = min(cores, _MOST_PROCESSES)
    return [list(ALL[first::count]) for first in range(count)]


def usual_seconds(queue: Sequence[str]) -> dict[str, float]:
    """How long from now each will be ready."""
    return dict(zip(queue, accumulate(_COSTS.get(name, _USUAL_COST) for name in queue), strict=True))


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
    for _ in steps(image, mask, name):
        check()


def note_compiled() -> None:
    with contextlib.suppress(OSError):
        _stamp().touch()


def warm_up() -> None:
    for name in ALL:
        exercise(name)
    note_compiled()
