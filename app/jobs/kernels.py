"""Getting the compiled kernels ready without freezing the window.

Compiling holds the GIL, so a cold cache is filled by child processes. Loading from a warm one is done on a thread.
"""

import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, QProcessEnvironment, Signal

from app import COMPILE_FLAG
from app.jobs.worker import Worker
from inpaint_core.base import plain_kernels
from inpaint_core.base.threads import thread_count
from inpaint_core.engine import warmup

_POLL = 0.02  # seconds
_COMPILER_CRASH = "LLVM ERROR"


class Kernels(QObject):
    status_changed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._queues: dict[QProcess, list[str]] = {}
        """What each child has still to compile."""
        self._due: dict[str, float] = {}
        """For each method that is being compiled, when it should be ready."""
        self._loaded: set[str] = set()
        self._loading = threading.Lock()
        self._notice = ""
        self._failed = False
        self._stopped = False

    def prepare(self) -> None:
        if warmup.is_compiled():
            self._load_default()
            return
        for names in warmup.queues(thread_count()):
            self._add_child(names, plain=False)
        for child in list(self._queues):
            child.start()
        self._report()

    def is_compiling(self, method: str) -> bool:
        return any(name in self._due for name in warmup.needed_by(method))

    def seconds_left(self, method: str) -> float:
        return max(self._due.get(name, 0) for name in warmup.needed_by(method)) - time.monotonic()

    def require(self, method: str, worker: Worker, meanwhile: Callable[[], object] = lambda: None) -> None:
        """On a worker's thread: wait until a method can run at full speed."""
        while self.is_compiling(method):
            meanwhile()
            worker.cancelled.wait(_POLL)
            worker.check()
        for name in warmup.needed_by(method):
            with self._loading:
                if name not in self._loaded:
                    warmup.exercise(name, worker.check)
                    self._loaded.add(name)

    def stop(self) -> None:
        self._stopped = True
        for child in list(self._queues):
            child.kill()
            child.waitForFinished()

    def _add_child(self, names: list[str], plain: bool) -> QProcess:
        child = QProcess(self)
        self._queues[child] = names
        self._due |= {name: time.monotonic() + seconds for name, seconds in warmup.usual_seconds(names).items()}
        child.readyReadStandardOutput.connect(partial(self._read, child))
        for signal in (child.finished, child.errorOccurred):
            signal.connect(partial(self._ended, child))
        child.setWorkingDirectory(str(Path(__file__).parents[2]))
        child.setProgram(sys.executable)
        child.setArguments([*([] if getattr(sys, "frozen", False) else ["-m", "app"]), COMPILE_FLAG, *names])
        if plain:
            environment = QProcessEnvironment.systemEnvironment()
            environment.insert(plain_kernels.SWITCH, "1")
            child.setProcessEnvironment(environment)
        return child

    def _load_default(self) -> None:
        if not self._stopped:
            Worker(partial(self.require, "auto")).begin()

    def _read(self, child: QProcess) -> None:
        while child.canReadLine() and (names := self._queues.get(child)):
            if bytes(child.readLine().data()).decode(errors="replace").strip() == names[0]:
                self._due.pop(names.pop(0), None)
                self._due |= {name: time.monotonic() + left for name, left in warmup.usual_seconds(names).items()}
        self._report()

    def _ended(self, child: QProcess, *_: object) -> None:
        self._read(child)
        if (names := self._queues.pop(child, None)) is None:
            return
        complaints = bytes(child.readAllStandardError().data()).decode(errors="replace")
        if plain_kernels.NOTICE in complaints:
            self._notice = plain_kernels.NOTICE
        # LLVM ends the process when it cannot write an instruction. Compiling that here would end the window too.
        if names and _COMPILER_CRASH in complaints and not child.processEnvironment().contains(plain_kernels.SWITCH):
            self._add_child(names, plain=True).start()
            return
        # What a child failed on compiles here when first used: slower to the hand, but correct.
        self._failed |= bool(names)
        for name in names:
            self._due.pop(name, None)
        self._report()
        if not self._queues:
            if not self._failed:
                warmup.note_compiled()
            self._load_default()

    def _report(self) -> None:
        done = len(warmup.ALL) - len(self._due)
        text = f"First start: compiling the methods ({done} of {len(warmup.ALL)}). You can open and paint meanwhile."
        self.status_changed.emit(text if self._due else self._notice)
