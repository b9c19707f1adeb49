"""Writing the present document's work to its folder, in the background."""

from concurrent.futures import Future

from PySide6.QtCore import QObject, QTimer

from app.document.document import Document
from app.document.item import Item
from app.document.shoebox import Shoebox
from app.document.work.summary import About

_DELAY_MS = 1000


class Autosave(QObject):
    def __init__(self, document: Document, shoebox: Shoebox, item: Item) -> None:
        super().__init__()
        self._document = document
        self._shoebox = shoebox
        self._item = item
        self._is_due = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_unless_busy)
        document.history.changed.connect(self._note_step)
        document.noted.connect(self._note_change)

    def flush(self) -> "Future[None] | None":
        """Begin to write whatever is not on the disk yet. Returns the write to wait for."""
        self._timer.stop()
        last = self._item.writing
        if self._is_due or (last and last.done() and last.exception()):
            self._is_due = False
            self._shoebox.store(self._item, self._document.project())
        return self._item.writing

    def stop(self) -> None:
        self._document.history.changed.disconnect(self._note_step)
        self._document.noted.disconnect(self._note_change)
        self._timer.stop()

    def _note_step(self) -> None:
        self._item.revision += 1
        self._shoebox.trim_trails(self._document.history.size)
        self._note_change()

    def _note_change(self) -> None:
        self._is_due = True
        self._shoebox.describe(self._item, About.of(self._document.as_saved()))
        # A running timer is left alone, or steady work would put the write off for ever.
        if not self._timer.isActive():
            self._timer.start()

    def _write_unless_busy(self) -> None:
        writing = self._item.writing
        if writing and not writing.done():
            self._timer.start()
        else:
            self.flush()
