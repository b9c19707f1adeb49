"""Asking where a comparison's sheet, table or animation goes, and writing it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QComboBox, QProgressDialog, QWidget

from app.compare.grid import Grid
from app.jobs.worker import Worker
from app.ui.dialogs import ask_form, attempt, choose_to_save, inform, show_error
from app.ui.places import free_path
from app.ui.widgets import configured
from inpaint_core.compare.animation import save_animation
from inpaint_core.compare.pictures import save_sheet
from inpaint_core.compare.tables import save_table
from inpaint_core.compare.trial import Trial
from inpaint_core.files.masks import save_mask

_LOOK_MS = 50


class Places(NamedTuple):
    """Where a photo's exports go, unless the user says otherwise."""

    stem: str
    folder: Callable[[], Path]
    original: Path | None

    def suggest(self, ending: str, suffix: str) -> Path:
        return free_path(self.folder(), self.stem + ending, suffix)


def export(kind: str, grid: Grid, places: Places) -> None:
    """`kind` is a key of `EXPORTS`."""
    trials = [trial for trial in grid.trials if trial.result or trial.error]
    if grid.busy:
        inform(grid, "Wait for the methods to finish, or cancel them.")
    elif not any(trial.result for trial in trials):
        inform(grid, "There are no results yet.")
    else:
        EXPORTS[kind](trials, grid, places)


def _sheet(trials: list[Trial], grid: Grid, places: Places) -> None:
    subject = grid.subject
    clean = subject.truth.clean if subject.truth else None
    suggested = places.suggest("-comparison", ".png")
    if path := choose_to_save(grid, "Export Sheet", suggested, {"PNG": [".png"]}, places.original):
        attempt(grid, "Drawing the sheet…", partial(save_sheet, subject.photo, subject.marks, trials, clean, path))


def _table(trials: list[Trial], grid: Grid, places: Places) -> None:
    suggested = places.suggest("-comparison", ".csv")
    if path := choose_to_save(grid, "Export Table", suggested, {"CSV": [".csv"]}):
        attempt(grid, "Writing the table…", partial(save_table, trials, path))


def _animation(trials: list[Trial], grid: Grid, places: Places) -> None:
    finished = [trial for trial in trials if trial.result and not trial.outside]
    if not finished:
        inform(grid, "Only a method's fill can be recorded.")
        return
    choice = configured(QComboBox(), accessibleName="The fill to record")
    choice.addItems([trial.title for trial in finished])
    if not ask_form(grid, "Export Animation", [("The fill to record:", choice)], "Export…"):
        return
    record = partial(save_animation, grid.subject.photo, grid.subject.marks, finished[choice.currentIndex()].recipe)
    suggested = places.suggest("-fill", ".gif")
    kinds = {"GIF": [".gif"], "WebP": [".webp"]}
    if path := choose_to_save(grid, "Export Animation", suggested, kinds, places.original):
        _with_progress(grid, "Recording the fill…", partial(record, path))


def _mask(trials: list[Trial], grid: Grid, places: Places) -> None:
    """So that another program can be given the same practice damage."""
    subject = grid.subject
    if path := choose_to_save(grid, "Export Mask", places.suggest(".mask", ".png"), {"PNG": [".png"]}, places.original):
        attempt(grid, "Writing the mask…", lambda: save_mask(subject.marks.mask.mask(subject.bounds), path))


def _with_progress(parent: QWidget, doing: str, work: Callable[[Callable[[float], None]], None]) -> None:
    """Run `work` on a thread, under a dialog with a bar and Cancel. It reports the share that is done."""
    done = 0.0
    errors: list[Exception] = []

    def report(share: float) -> None:
        nonlocal done
        worker.check()
        done = share

    dialog = configured(QProgressDialog(doing, "Cancel", 0, 100, parent), windowTitle="Lacuna", autoReset=False)
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    timer = QTimer(dialog, interval=_LOOK_MS)
    timer.timeout.connect(lambda: dialog.setValue(round(100 * done)))
    worker = Worker(lambda _: work(report))
    worker.failed.connect(errors.append)
    for ending in (worker.succeeded, worker.failed):
        ending.connect(lambda _: dialog.accept())
    cancelled = worker.cancelled
    worker.begin()
    timer.start()
    dialog.exec()
    cancelled.set()  # However the dialog was closed.
    timer.stop()
    dialog.deleteLater()
    if errors:
        show_error(parent, errors[0])


EXPORTS = {"Contact Sheet": _sheet, "Table": _table, "Animation": _animation, "Mask": _mask}
