"""A sample shows its task by itself, once the photo has been seen for a moment."""

from PySide6.QtCore import QObject, Qt, QTimer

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
        self._shown: object = None
        """The history's position after it."""
        timer = QTimer(self, singleShot=True)
        timer.timeout.connect(self._run)
        timer.start(0 if sample.task == "compare" else LOOK_MS)

    def take_back(self) -> None:
        """Someone who has only watched is not asked whether to save."""
        history = self._editor.document.history
        if history.position is self._shown:
            history.undo()

    def _run(self) -> None:
        editor = self._editor
        if editor.isVisible() and not editor.busy and not editor.document.history.undo_label:
            editor.document.history.changed.connect(self._note_result, Qt.ConnectionType.SingleShotConnection)
            self._commands[self._sample.command].trigger()

    def _note_result(self) -> None:
        document = self._editor.document
        if self._sample.task != "compare" and document.edits:
            self._shown = document.history.position
            if self._sample.task == "restore" and not self._commands["split"].isChecked():
                self._commands["split"].trigger()
