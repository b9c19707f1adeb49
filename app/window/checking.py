"""Opening Check in place of the editor's own parts, and closing it."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QSplitter

from app.restore.check import Check
from app.tools.tool import Context
from inpaint_core.restore.risk import risky_places


class Checking(QObject):
    changed = Signal()

    def __init__(self, context: Context, editor: QSplitter) -> None:
        super().__init__(editor)
        self._context = context
        self._editor = editor
        self.page: Check | None = None

    def begin(self) -> None:
        context = self._context
        places = context.wait("Looking for risky places…", partial(risky_places, context.document.project()))
        if not places:
            context.say("No mend here crosses any detail, so there is nothing to check.")
            return
        self.page = Check(context, places)
        self.page.changed.connect(self.changed)
        self.page.finished.connect(self.end)
        self._show_editor(False)
        self._editor.addWidget(self.page)
        self.page.show()
        self.page.after.setFocus()
        self.changed.emit()

    def end(self) -> None:
        if page := self.page:
            self.page = None
            self._context.filler.cancel()
            page.hide()
            page.setParent(None)
            page.deleteLater()
            self._show_editor(True)
            self._context.canvas.setFocus()
            self.changed.emit()

    def _show_editor(self, shown: bool) -> None:
        for index in range(self._editor.count()):
            if part := self._editor.widget(index):
                part.setVisible(shown)
