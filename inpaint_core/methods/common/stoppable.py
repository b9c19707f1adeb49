"""Running other people's code, which has no cancel points, so that it can be cancelled all the same."""

import contextlib
import ctypes
import threading
from collections.abc import Callable, Generator
from concurrent.futures import Future, wait

_POLL = 0.02  # seconds


class _Stopped(BaseException):
    pass


def stoppable(function: Callable[[], object], lock: threading.Lock) -> Generator[None, None, Future[object]]:
    """Call a function under a lock, with cancel points meanwhile, and return its outcome.

    Closing the generator interrupts it at its next line of Python, as Ctrl-C would. Its thread is not one of the
    pool's, for which the program would wait before it could end.
    """
    outcome: Future[object] = Future()

    def call() -> None:
        with contextlib.suppress(_Stopped), lock:
            if outcome.set_running_or_notify_cancel():
                try:
                    outcome.set_result(function())
                except _Stopped:
                    raise
                except BaseException as error:
                    outcome.set_exception(error)
                released.wait()

    # The thread outlives any attempt to interrupt it, so that its number cannot have passed to another.
    released = threading.Event()
    thread = threading.Thread(target=call, name="lacuna-plugin", daemon=True)
    thread.start()
    try:
        while not wait([outcome], timeout=_POLL).done:
            yield
    finally:
        if not outcome.cancel() and not outcome.done():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident or 0), ctypes.py_object(_Stopped))
        released.set()
    return outcome
