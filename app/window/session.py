"""Everything that belongs to the present document: its pages, its autosave and its commands."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

from app.compare.page import ComparePage
from app.jobs.autosave import Autosave
from app.panels.tool_list import ToolActions
from app.ui.commands import Handlers
from app.ui.services import Services
from app.window.editor import Editor
from app.window.opening import Opened
from app.window.saving import Saving
from inpaint_core.project.marks import Marks


class Session(QStackedWidget):
    changed = Signal()
    """The title, the task or the set of commands may be different."""

    def __init__(self, opened: Opened, services: Services, tools: ToolActions) -> None:
        super().__init__()
        self.document = opened.document
        self.item = opened.item
        self._tools = tools
        self.editor = Editor(opened.document, opened.tiles, services, tools)
        self.saving = Saving(self.editor, opened.shoebox, opened.item)
        self.comparison: ComparePage | None = None
        """While it is showing."""
        self._last_comparison: ComparePage | None = None
        self.autosave = Autosave(opened.document, opened.shoebox, opened.item)
        self.addWidget(self.editor)
        self.editor.changed.connect(self.changed)
        tools.picked.connect(self.end_comparison)

    @property
    def task(self) -> str:
        return "compare" if self.comparison else self.editor.context.preferences.task.value

    def handlers(self) -> Handlers:
        tasks = {
            "restore": lambda: self.enter("restore"),
            "remove": lambda: self.enter("remove"),
            "compare": self.end_comparison if self.comparison else self.compare,
        }
        return {**self.saving.handlers(), **(self.comparison or self.editor).handlers(), **tasks}

    def facts(self) -> str:
        """For the status bar."""
        pixels = np.atleast_3d(self.document.pixels)
        width, height = self.document.frame.shown_size
        depth = "float" if pixels.dtype.kind == "f" else f"{8 * pixels.itemsize}-bit"
        kind = ("grey", "grey and alpha", "RGB", "RGBA")[pixels.shape[2] - 1]
        zoom = "" if self.comparison else f" · {100 * self.editor.canvas.viewport.zoom:.0f} %"
        return f"{width} × {height} · {depth} {kind}{zoom}"

    def focus_picture(self) -> None:
        (self.comparison.view if self.comparison else self.editor.canvas).setFocus()

    def enter(self, task: str) -> None:
        self.end_comparison()
        self._tools.enter(task)
        self.changed.emit()

    def compare(self) -> None:
        """On what is painted, or else on the selected fill's mask."""
        self.editor.damage.accept()
        self.editor.stop()
        document = self.document
        marks = document.marks_to_fill()
        index = document.state.editing
        if not marks.mask and (fill := document.fill_at(self.editor.edits.selected_fill)):
            index = self.editor.edits.selected_fill
            marks = fill.marks
        self.comparison = self._last_comparison = self._page_for(marks, index)
        self.setCurrentWidget(self.comparison)
        self.changed.emit()

    def _page_for(self, marks: Marks, index: int | None) -> ComparePage:
        if page := self._last_comparison:
            if page.is_about(marks, index):
                page.resume()
                return page
            self.removeWidget(page)
            page.deleteLater()
        page = ComparePage(self.editor.context, marks, index)
        page.finished.connect(self.end_comparison)
        page.views_changed.connect(self.changed)
        self.addWidget(page)
        return page

    def end_comparison(self) -> None:
        if page := self.comparison:
            self.comparison = None
            page.suspend()
            self.setCurrentWidget(self.editor)
            self.focus_picture()
            self.changed.emit()

    def end(self) -> None:
        self.end_comparison()
        self.editor.stop()
        self.autosave.stop()
        self.deleteLater()
