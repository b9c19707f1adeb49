"""Restore All: the automatic steps on every photo of a shoebox."""

from collections.abc import Callable, Collection
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from app.document.item import Item
from app.document.shoebox import Shoebox
from app.jobs.kernels import Kernels
from app.jobs.worker import Worker
from app.preferences import Preferences
from app.shoebox.batch import Batch, Present, photos
from app.ui.dialogs import ask_form
from app.ui.widgets import configured, label
from inpaint_core.project.project import Project
from inpaint_core.restore.proposal import KINDS
from inpaint_core.restore.splitting import framed, plan_prints
from inpaint_core.restore.steps import restored

SPLIT = "Split"
TITLES = {
    "split": "Split scans into their prints, and straighten them",
    "pattern": "Take off a paper's texture or printed dots",
    "cracks": "Mend cracks",
    "dust": "Remove dust",
    "spots": "Remove spots and crazing",
    "tone": "Undo fading",
}


def choose_steps(parent: QWidget, preferences: Preferences, count: int) -> list[str]:
    """None, if the user cancels."""
    boxes = {
        step: configured(QCheckBox(title), checked=step not in _unwanted(preferences), accessibleName=title)
        for step, title in TITLES.items()
    }
    note = label("Only what is surely damage is mended. You can change each result.", dim=True)
    if not ask_form(parent, f"Restore {photos(count)}", [("", part) for part in (*boxes.values(), note)], "Restore"):
        return []
    preferences.steps.set([step for step, box in boxes.items() if box.isChecked()])
    preferences.steps_offered.set(list(TITLES))
    return preferences.steps.value


def _unwanted(preferences: Preferences) -> list[str]:
    """A step that is newer than the user's choice starts ticked."""
    return [step for step in preferences.steps_offered.value if step not in preferences.steps.value]


class RestoreAll(Batch[Project]):
    doing = "Restoring"
    split_present = Signal(object)
    """The first print of the scan that is showing."""

    def __init__(
        self, shoebox: Shoebox, present: Callable[[], Present], steps: Collection[str], kernels: Kernels
    ) -> None:
        super().__init__(shoebox, shoebox.included, present)
        self._steps = steps
        self._kernels = kernels

    def work(self, item: Item, project: Project, worker: Worker) -> Project:
        """A scan is only split. Its prints are restored in their turn."""
        if "split" in self._steps and not project.prints:
            after, outlines = framed(project)
            if outlines:
                prints = plan_prints(after, outlines)
                self.shoebox.store_prints(item, project, prints)
                return replace(after, prints=prints)
            project = after
        if project.prints or project.left_out:
            return project
        if set(KINDS).intersection(self._steps) - project.steps:
            self._kernels.require("auto", worker)
        return restored(project, self._steps, worker.check)

    def keep(self, item: Item, project: Project, outcome: Project) -> None:
        self.change(item, SPLIT if outcome.prints else "Restore All", project, outcome)
        if outcome.prints and self.present().item is item:
            self.split_present.emit(item.prints[outcome.prints[0].id][0])

    def outdated(self, item: Item, outcome: Project) -> None:
        self.shoebox.drop_prints(item, [each for each in outcome.prints if each not in item.about.prints])

    def summary(self) -> str:
        doubtful = sum(item.about.doubtful for item in self.done)
        advice = f" Press Q to look at the {doubtful:,} marked ?." if doubtful else ""
        return f"Restored {photos(len(self.done))}.{advice}"
