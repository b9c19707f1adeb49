"""Everything that belongs to one open document: its pages, its autosave and its commands."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

from app.compare.page import ComparePage
from app.jobs.autosave import Autosave
from app.window.commands import Handlers
from app.window.editor import Editor
from app.window.opening import Opened
from app.window.saving import Saving
from app.window.services import Services


class Session(QStackedWidget):
    changed = Signal()
    """The title, the zoom or the set of commands may be different."""

    def __init__(self, opened: Opened, services: Services) -> None:
        super().__init__()
        self.document, self._services = opened.document, services
        self.editor = Editor(opened.document, opened.scenery, services)
        self.saving = Saving(self.editor, services.preferences)
        self.comparison: ComparePage | None = None
        self._autosave = Autosave(opened.document, opened.recovery)
        self._autosave.failed.connect(self.editor.banner.say)
        self.addWidget(self.editor)
        for signal in (self.document.history.changed, self.editor.filler.started, self.editor.filler.ended):
            signal.connect(self.changed)

    def handlers(self) -> Handlers:
        if self.comparison:
            return {**self.saving.handlers(), **self.comparison.handlers(), "compare": self.end_comparison}
        return {
            **self.saving.handlers(),
            **self.editor.handlers(),
            "import_mask": self.saving.import_mask,
            "compare": self.compare,
        }

    def facts(self) -> str:
        """For the status bar."""
        pixels, zoom = np.atleast_3d(self.document.pixels), self.editor.canvas.viewport.zoom
        depth = "float" if pixels.dtype.kind == "f" else f"{8 * pixels.itemsize}-bit"
        kind = ("grey", "grey and alpha", "RGB", "RGBA")[pixels.shape[2] - 1]
        return f"{pixels.shape[1]} × {len(pixels)} · {depth} {kind}" + (
            "" if self.comparison else f" · {100 * zoom:.0f} %"
        )

    def compare(self) -> None:
        """On what is painted, or else on the selected repair's mask."""
        self.editor.damage.accept()
        self.editor.stop()
        document = self.document
        marks, index = document.marks(), document.state.editing
        if not marks.mask and document.repairs:
            index = self.editor.selected
            marks = document.repairs[index].marks
        self.comparison = ComparePage(self.editor, self.saving, self._services, marks, index)
        self.comparison.finished.connect(self.end_comparison)
        self.comparison.views_changed.connect(self.changed)
        self.setCurrentIndex(self.addWidget(self.comparison))
        self.changed.emit()

    def end_comparison(self) -> None:
        if page := self.comparison:
            self.comparison = None
            page.stop()
            self.removeWidget(page)
            page.deleteLater()
            self.editor.canvas.setFocus()
            self.changed.emit()

    def end(self) -> None:
        self.end_comparison()
        self.editor.stop()
        self._autosave.close()
        self.deleteLater()
