"""Writing the present document's work to its folder, in the background."""

from concurrent.futures import Future
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer

from app.document.document import Document
from app.document.shoebox import Item, Shoebox

_DELAY_MS = 2000


class Autosave(QObject):
    def __init__(self, document: Document, shoebox: Shoebox, item: Item) -> None:
        super().__init__()
        self._document = document
        self._shoebox = shoebox
        self._item = item
        self._stored_version = item.version
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_unless_busy)
        document.history.changed.connect(self.note_change)

    def note_change(self) -> None:
        document = self._document
        item = self._item
        item.version += 1
        about = replace(item.about, unsaved=document.history.modified, saved_as=str(document.save_path or ""))
        if about != item.about:
            item.about = about
            self._shoebox.item_changed.emit(item)
        # A running timer is left alone, or steady work would put the write off for ever.
        if not self._timer.isActive():
            self._timer.start()

    def flush(self) -> "Future[None] | None":
        """Begin to write whatever is not on the disk yet. Returns the write to wait for."""
        self._timer.stop()
        last = self._item.writing
        failed = last and last.done() and last.exception()
        if failed or self._stored_version != self._item.version:
            self._stored_version = self._item.version
            self._shoebox.store(self._item, self._item.about, self._document.project())
        return self._item.writing

    def stop(self) -> None:
        self._document.history.changed.disconnect(self.note_change)
        self._timer.stop()

    def _write_unless_busy(self) -> None:
        writing = self._item.writing
        self._timer.start() if writing and not writing.done() else self.flush()
