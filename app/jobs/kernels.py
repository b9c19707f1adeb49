"""Getting the compiled kernels ready without freezing the window.

Compiling holds the GIL, so a cold cache is filled by a child process. Loading from a warm one is done on a thread.
"""

import sys
import threading
from pathlib import Path

from PySide6.QtCore import QObject, QProcess, Signal

from app import COMPILE_FLAG
from app.jobs.worker import Worker
from inpaint_core.engine import warmup


class Kernels(QObject):
    status_changed = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._compiling: set[str] = set()
        self._loaded: set[str] = set()
        self._loading = threading.Lock()
        self._child = QProcess(self)
        self._child.readyReadStandardOutput.connect(self._read_child)
        self._child.finished.connect(self._child_ended)
        self._child.errorOccurred.connect(self._child_ended)
        self._stopped = False

    def prepare(self) -> None:
        if warmup.is_compiled():
            self._load_default()
            return
        self._compiling = set(warmup.ALL)
        self._child.setWorkingDirectory(str(Path(__file__).parents[2]))
        self._child.start(
            sys.executable, [COMPILE_FLAG] if getattr(sys, "frozen", False) else ["-m", "app", COMPILE_FLAG]
        )
        self._report()

    def is_compiling(self, name: str) -> bool:
        return name in self._compiling

    def require(self, name: str, worker: Worker) -> None:
        """On a worker's thread: wait until `name` can run at full speed."""
        while self.is_compiling(name):
            worker.cancelled.wait(0.02)
            worker.check()
        if name not in self._loaded and name in warmup.ALL:
            with self._loading:
                if name not in self._loaded:
                    warmup.exercise(name, worker.check)
                    self._loaded.add(name)

    def stop(self) -> None:
        self._stopped = True
        self._child.kill()
        self._child.waitForFinished()

    def _load_default(self) -> None:
        if not self._stopped:
            Worker(lambda worker: self.require(warmup.ALL[0], worker)).begin()

    def _read_child(self) -> None:
        while self._child.canReadLine():
            self._compiling.discard(bytes(self._child.readLine().data()).decode(errors="replace").strip())
        self._report()

    def _child_ended(self) -> None:
        # If it failed, kernels compile here when first used: slower to the hand, but correct.
        self._compiling.clear()
        self._report()
        self._load_default()

    def _report(self) -> None:
        done = len(warmup.ALL) - len(self._compiling)
        text = f"First start: compiling the methods ({done} of {len(warmup.ALL)}). You can open and paint meanwhile."
        self.status_changed.emit(text if self._compiling else "")
