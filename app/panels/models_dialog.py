"""The one place in the window where models are downloaded and removed. Closing it lets a download go on."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QDialog, QFileDialog, QLayout, QProgressBar, QWidget

from app.jobs.installer import Installer
from app.ui.widgets import button, column, configured, label, row, rule, show_fraction
from inpaint_core.models import store
from inpaint_core.models.catalogue import MODELS, Model
from inpaint_core.models.fetching import Progress

_WIDTH = 560
_INTRODUCTION = (
    "Lacuna works without these. Each is downloaded once from the Hugging Face hub, and then runs on this computer. "
    "No photo is ever uploaded."
)


class ModelRow(QWidget):
    def __init__(self, model: Model[Any], installer: Installer) -> None:
        super().__init__()
        self._model = model
        self._installer = installer
        self.state = label(dim=True)
        self.problem = configured(label(wrap=True), visible=False, fixedWidth=_WIDTH)
        self.bar = configured(QProgressBar(), maximum=1000, textVisible=False, accessibleName=model.title)
        self._download = button("Download", partial(self._fetch, None))
        self._copy = button("From a Folder…", self._choose_folder, "Install a copy, on a computer that is offline")
        self._cancel = button("Cancel", partial(installer.end, model))
        self._remove = button("Remove", partial(installer.remove, model))
        buttons = self._download, self._copy, self._cancel, self._remove
        for each in buttons:
            each.setAutoDefault(False)  # Enter must not start a download.
        heading = row(label(model.title, bold=True), label(f"{model.megabytes} · {model.licence} licence"), None)
        actions = row(self.state, self.bar, None, *buttons)
        self.setLayout(column(heading, label(model.purpose), actions, self.problem))
        self.refresh()

    def refresh(self) -> None:
        fetching = self._installer.is_fetching(self._model)
        installed = store.is_installed(self._model) and not fetching
        for each in (self._download, self._copy):
            each.setVisible(not fetching and not installed)
        for part in (self.bar, self._cancel):
            part.setVisible(fetching)
        self._remove.setVisible(installed)
        if installed:
            self.state.setText("Installed")
        elif not fetching:
            self.state.setText("Damaged: download it again" if store.is_damaged(self._model) else "Not installed")

    def follow(self, progress: Progress) -> None:
        if self._installer.is_fetching(self._model):
            self.state.setText(f"{progress.stage}: {progress.done / 1e6:.0f} of {self._model.megabytes}")
            show_fraction(self.bar, progress.done / self._model.size)

    def _choose_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, f"The Folder That Holds {self._model.title}", ""):
            self._fetch(Path(folder))

    def _fetch(self, source: Path | None) -> None:
        self.problem.hide()
        self.state.setText("Starting…")
        self.bar.setValue(0)
        self._installer.fetch(self._model, source)


class ModelsDialog(QDialog):
    def __init__(self, installer: Installer, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Models")
        self._installer = installer
        self.rows = {model: ModelRow(model, installer) for model in MODELS.values()}
        introduction = configured(label(_INTRODUCTION, wrap=True), fixedWidth=_WIDTH)
        place = configured(label(f"They are kept in {store.folder()}", dim=True, wrap=True), fixedWidth=_WIDTH)
        listed = [part for each in self.rows.values() for part in (rule(), each)]
        close = configured(button("Close", self.close), default=True)
        layout = column(introduction, *listed, rule(), place, row(None, close), margin=14)
        layout.setSpacing(10)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        for each in self.rows.values():
            installer.changed.connect(each.refresh)
        installer.progressed.connect(self._follow)
        installer.failed.connect(self._show_problem)

    @classmethod
    def show_for(cls, window: QWidget, installer: Installer) -> None:
        dialog = window.findChild(cls) or cls(installer, window)
        installer.verify()
        dialog.show()
        dialog.raise_()
        dialog.activateWindow()

    def _follow(self, model: Model[Any], progress: Progress) -> None:
        self.rows[model].follow(progress)

    def _show_problem(self, model: Model[Any], text: str) -> None:
        configured(self.rows[model].problem, text=text, visible=True)
        self.show()
