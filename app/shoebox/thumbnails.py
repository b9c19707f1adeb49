"""Small pictures of a shoebox's photos, made in the background for those that are in sight."""

import contextlib
from collections import OrderedDict

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QImage, QPixmap

from app.canvas.pictures import to_image
from app.document.item import Item
from app.document.work.file import PREVIEW_SIDE
from app.jobs.worker import Worker
from inpaint_core.base.arrays import Array
from inpaint_core.files.colour import for_display
from inpaint_core.files.thumbnails import thumbnail
from inpaint_core.project.reader import is_project, load_project
from inpaint_core.project.render import small_picture

_MOST_KEPT = 200
_MOST_WAITING = 40  # Earlier wishes have been scrolled past.


class Thumbnails(QObject):
    loaded = Signal(object)

    def __init__(self, *, before: bool = False) -> None:
        """With `before`, they show the originals, framed as the results are."""
        super().__init__()
        self._before = before
        self._pictures: OrderedDict[Item, QPixmap] = OrderedDict()
        self._waiting: list[Item] = []
        self._loading: tuple[Item, Worker] | None = None

    def of(self, item: Item) -> QPixmap:
        """Null until it has been made, and for a file that cannot be read."""
        if item in self._pictures:
            self._pictures.move_to_end(item)
        elif not (self._loading and self._loading[0] is item):
            self._ask(item)
        return self._pictures.get(item, QPixmap())

    def renew(self, item: Item) -> None:
        if item in self._pictures or (self._loading and self._loading[0] is item):
            self._ask(item)

    def stop(self) -> None:
        self._waiting.clear()
        if self._loading:
            self._loading[1].cancel()

    def _ask(self, item: Item) -> None:
        if item not in self._waiting:
            self._waiting = [*self._waiting[-_MOST_WAITING:], item]
        self._load_next()

    def _load_next(self) -> None:
        if self._waiting and not self._loading:
            item = self._waiting.pop(0)
            worker = Worker(lambda _: _picture(item, self._before))
            worker.succeeded.connect(self._keep)
            self._loading = item, worker
            worker.begin()

    def _keep(self, image: QImage) -> None:
        assert self._loading
        item = self._loading[0]
        self._loading = None
        self._pictures[item] = QPixmap.fromImage(image)
        if len(self._pictures) > _MOST_KEPT:
            self._pictures.popitem(last=False)
        self.loaded.emit(item)
        self._load_next()


def _picture(item: Item, before: bool) -> QImage:
    try:
        return to_image(_pixels(item, before), None)
    except Exception:  # Opening it will name the cause.
        return QImage()


def _pixels(item: Item, before: bool) -> Array:
    if work := item.work:
        with contextlib.suppress(Exception):  # A newer one may have taken its place, and will be asked for.
            return for_display(work.preview(before=before), None)
    if not is_project(item.path):
        return thumbnail(item.path, PREVIEW_SIDE, item.page)
    project = load_project(item.path)
    return small_picture(project.without_work if before else project, PREVIEW_SIDE)
