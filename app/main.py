"""`lacuna [FILE]`: the window."""

import argparse
import contextlib
import logging
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from app import version
from app.dialogs import show_error
from app.document.recovery import data_folder
from app.jobs.kernels import COMPILE_FLAG, compile_all
from app.window.main_window import MainWindow


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("lacuna", description="Fill damaged or unwanted parts of a photo.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a photo or a .lacuna project")
    parser.add_argument("--version", action="version", version=f"lacuna {version()}")
    parser.add_argument(COMPILE_FLAG, action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    if options.compile_kernels:
        return compile_all()
    if not has_display():
        print("lacuna: there is no display to open a window on. lacuna-cli works without one.", file=sys.stderr)
        return 1
    application = QApplication.instance() or QApplication(sys.argv[:1])
    configure()
    _keep_tracebacks_in_a_log()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Like a kill: the autosave is offered at the next start.
    window = MainWindow()
    window.show()
    QTimer.singleShot(50, window, lambda: window.start(options.file))
    return application.exec()


def configure() -> None:
    QApplication.setApplicationName("Lacuna")
    QApplication.setOrganizationName("Lacuna")
    QApplication.setDesktopFileName("lacuna")
    # A frame gives up the GIL hundreds of times. At the usual 5 ms a turn, a busy worker would make it crawl.
    sys.setswitchinterval(0.0001)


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
