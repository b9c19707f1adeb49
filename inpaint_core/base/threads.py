"""One pool of threads for all kernels. Work is cut up the same way whatever their number."""

import os
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

STACK_BYTES = 16 << 20
"""For any thread that may compile a kernel: LLVM recurses deeply, and macOS gives a thread 512 KB."""


def thread_count() -> int:
    """LACUNA_THREADS if it is set, or else the cores that this process may use."""
    wanted = os.environ.get("LACUNA_THREADS", "")
    if wanted.isdecimal():
        return max(1, int(wanted))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool() -> tuple[ThreadPoolExecutor, threading.Lock]:
    return ThreadPoolExecutor(32, thread_name_prefix="lacuna-kernel"), threading.Lock()


def _submit(function: Callable[[], Result]) -> Future[Result]:
    """This may start a thread. The stack size is one setting for the whole process, so it is put back."""
    pool, sizing = _pool()
    with sizing:
        previous = threading.stack_size(STACK_BYTES)
        try:
            return pool.submit(function)
        finally:
            threading.stack_size(previous)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)


def each(function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Map over `items` in parallel. The caller works too, so nested calls cannot deadlock."""
    if len(items) < 2:
        return [function(item) for item in items]
    results: dict[int, Result] = {}
    turns = iter(range(len(items)))

    def work() -> None:
        try:
            for index in turns:
                results[index] = function(items[index])
        finally:
            for _ in turns:  # After an error or Ctrl-C, leave the other threads nothing more to start.
                pass

    helpers = [_submit(work) for _ in range(min(thread_count(), len(items)) - 1)]
    work()
    for helper in helpers:
        if not helper.cancel():
            helper.result()
    return [results[index] for index in range(len(items))]


def spans(start: int, stop: int, size: int) -> list[tuple[int, int]]:
    """Consecutive (first, end) pairs, none longer than `size`."""
    return [(first, min(first + size, stop)) for first in range(start, stop, max(1, size))]


def each_in_turns(function: Callable[[Item], object], items: Sequence[Item]) -> Generator[None]:
    """Like `each`, with a cancel point after every few items."""
    for first, end in spans(0, len(items), 2 * thread_count()):
        each(function, items[first:end])
        yield


def meanwhile(function: Callable[[], Result]) -> Callable[[], Result]:
    """Start a call on another thread. Returns a function that gives its result, to any thread."""
    once = threading.Lock()
    pending = [function]
    results: list[Result] = []

    def finish() -> Result:
        # Whoever comes first does it, so a busy pool cannot hold the caller up.
        with once:
            if pending:
                results.append(pending[0]())
                pending.clear()
        return results[0]

    if thread_count() > 1:
        _submit(finish)
    return finish


def in_background(function: Callable[[], Result]) -> Generator[None, None, Result]:
    """Run a call that cannot be interrupted, with cancel points meanwhile. If cancelled, its result is dropped."""
    future = _submit(function)
    while not wait([future], timeout=0.02).done:
        yield
    return future.result()
