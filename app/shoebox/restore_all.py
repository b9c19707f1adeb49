"""Restore All: the automatic steps on every photo of a shoebox."""

from collections.abc import Callable, Collection
from concurrent.futures import Future
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from app.document.document import Document
from app.document.shoebox import Item, Shoebox
from app.jobs.kernels import Kernels
from app.jobs.worker import Worker
from app.preferences import Preferences
from app.shoebox.batch import Batch, Present, photos
from app.ui.dialogs import ask_form
from app.ui.widgets import configured, label
from inpaint_core.project.project import Project
from inpaint_core.restore.steps import prints_of, restored

_TITLES = {
    "split": "Split scans into their prints, and straighten them",
    "cracks": "Mend cracks",
    "dust": "Remove dust",
    "tone": "Undo fading",
}


def choose_steps(parent: QWidget, preferences: Preferences, count: int) -> list[str]:
    """None, if the user cancels."""
    boxes = {
        step: configured(QCheckBox(title), checked=step in preferences.steps.value, accessibleName=title)
        for step, title in _TITLES.items()
    }
    note = label("Only what is surely damage is mended. You can change each result.", dim=True)
    if not ask_form(parent, f"Restore {photos(count)}", [("", part) for part in (*boxes.values(), note)], "Restore"):
        return []
    preferences.steps.set([step for step, box in boxes.items() if box.isChecked()])
    return preferences.steps.value


class _Outcome(NamedTuple):
    before: Project
    after: list[Project]
    """Several, for a scan that was split. They are restored in their turn."""
    doubts: int | None = None


class RestoreAll(Batch[_Outcome]):
    doing = "Restoring"
    split_present = Signal(object)
    """The first print of the scan that is showing."""

    def __init__(
        self, shoebox: Shoebox, present: Callable[[], Present], steps: Collection[str], kernels: Kernels
    ) -> None:
        super().__init__(shoebox, shoebox.included, present)
        self._steps = steps
        self._kernels = kernels

    def work(self, item: Item, read: Callable[[], Project], worker: Worker) -> _Outcome:
        before = read()
        prints = prints_of(before) if "split" in self._steps and len(item.key) == 1 else [before]
        if len(prints) > 1:
            return _Outcome(before, prints)
        if {"cracks", "dust"} & set(self._steps):
            self._kernels.require("auto", worker)
        after = restored(prints[0], self._steps, worker.check)
        return _Outcome(before, [after], len(after.doubts))

    def keep(self, item: Item, outcome: _Outcome, document: Document | None, changed: bool) -> "list[Future[None]]":
        before, (after, *others), doubts = outcome
        if changed:
            self.waiting.append(item)
            return []
        if others:
            return self._keep_prints(item, outcome, document)
        item.about = replace(item.about, doubts=item.about.doubts if doubts is None else doubts)
        added = after.edits[len(before.edits) :]
        if document:
            document.adopt("Restore All", after)
            return [self.shoebox.store(item, item.about)]
        if not added and (after.frame, after.tone) == (before.frame, before.tone):
            return [self.shoebox.store(item, item.about)]
        return [self.shoebox.store(item, replace(item.about, unsaved=True), after)]

    def _keep_prints(self, scan: Item, outcome: _Outcome, document: Document | None) -> "list[Future[None]]":
        prints = self.shoebox.add_prints(scan, outcome.after, document)
        self.waiting.extendleft(reversed(prints))
        if document:
            self.split_present.emit(prints[0])
        return [item.writing for item in prints if item.writing]

    def summary(self) -> str:
        finished = [item for item in self.done if not item.about.left_out]
        doubtful = sum(bool(item.about.doubts) for item in finished)
        return f"Restored {photos(len(finished))}." + (f" Look at the {doubtful:,} marked ?." if doubtful else "")
