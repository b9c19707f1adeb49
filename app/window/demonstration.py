"""A sample shows its task by itself, once the photo has been seen for a moment."""

from PySide6.QtCore import QObject, QTimer

from app.samples import Sample
from app.window.editor import Editor

LOOK_MS = 800


class Demonstration(QObject):
    """It leaves alone a user who has begun something else."""

    def __init__(self, sample: Sample, editor: Editor) -> None:
        super().__init__(editor)
        self._sample = sample
        self._editor = editor
        self._commands = editor.context.services.commands
        if sample.task == "restore":
            editor.restorer.finished.connect(self._show_before)
        QTimer.singleShot(0 if sample.task == "compare" else LOOK_MS, self, self._run)

    def _run(self) -> None:
        editor = self._editor
        if editor.isVisible() and not editor.busy and not editor.document.history.undo_label:
            self._commands[self._sample.command].trigger()

    def _show_before(self) -> None:
        if not self._commands["split"].isChecked():
            self._commands["split"].trigger()
        self.deleteLater()
