"""Setting up the process, and showing the window."""

import contextlib
import ctypes
import gc
import logging
import platform
import signal
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtGui import QImageReader
from PySide6.QtWidgets import QApplication

from app.document.recovery import data_folder
from app.ui.dialogs import show_error
from app.window.finder import Application, FileRequests
from app.window.main_window import MainWindow
from inpaint_core.files.photo import MOST_PIXELS

_M_ARENA_MAX = -8


def run(file: Path | None) -> int:
    application = QApplication.instance() or Application(sys.argv[:1])
    configure()
    _keep_tracebacks_in_a_log()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Like a kill: the work is on the disk already.
    window = MainWindow()
    if isinstance(application, Application):
        FileRequests(application, window)
    window.show()
    QTimer.singleShot(50, window, lambda: window.start(file))
    return application.exec()


def configure() -> None:
    QApplication.setApplicationName("Lacuna")
    QApplication.setOrganizationName("Lacuna")
    QApplication.setDesktopFileName("lacuna")
    QImageReader.setAllocationLimit(4 * MOST_PIXELS // 2**20 + 1)  # In MB. Qt's own limit refuses a large paste.
    # A frame gives up the GIL hundreds of times. At the usual 5 ms a turn, a busy worker would make it crawl.
    # Windows waits in whole milliseconds, so there anything less would be no wait at all, but a spin.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0001)
    # A full collection walks all of Numba and stalls the window, so it waits until a photo is closed.
    gc.set_threshold(*gc.get_threshold()[:2], 1_000_000)
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)  # Or each fill's thread would keep all the memory that it freed.


def _keep_tracebacks_in_a_log() -> None:
    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        logging.error("Unexpected error", exc_info=(kind, error, trace))
        # Once for each place: an error in drawing would come again as soon as its message closed.
        if isinstance(error, Exception) and str(error) not in shown:
            shown.add(str(error))
            QTimer.singleShot(0, lambda: show_error(QApplication.activeWindow(), error))

    shown: set[str] = set()
    handler: logging.Handler = logging.NullHandler()
    with contextlib.suppress(OSError):
        data_folder().mkdir(parents=True, exist_ok=True)
        handler = logging.FileHandler(data_folder() / "errors.log", encoding="utf-8")
    logging.basicConfig(handlers=[handler], format="%(asctime)s %(message)s")
    sys.excepthook = report
