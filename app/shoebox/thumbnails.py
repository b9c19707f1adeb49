"""Small pictures of a shoebox's photos, made in the background for those that are in sight."""

from collections import OrderedDict

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QImage, QPixmap

from app.canvas.pictures import to_image
from app.document.shoebox import Item
from app.document.work_folder import THUMBNAIL_SIDE
from app.jobs.worker import Worker
from inpaint_core.files.thumbnails import thumbnail
from inpaint_core.project.reader import is_project
from inpaint_core.project.render import small_picture

_MOST_KEPT = 200
_MOST_WAITING = 40  # Earlier wishes have been scrolled past.


class Thumbnails(QObject):
    loaded = Signal(object)

    def __init__(self) -> None:
        super().__init__()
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
            worker = Worker(lambda _: _picture(item))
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


def _picture(item: Item) -> QImage:
    try:
        if item.folder.thumbnail.exists():
            return to_image(thumbnail(item.folder.thumbnail, THUMBNAIL_SIDE), None)
        if item.path and len(item.key) == 1 and not is_project(item.path):
            return to_image(thumbnail(item.path, THUMBNAIL_SIDE), None)
        return to_image(small_picture(item.read(), THUMBNAIL_SIDE), None)
    except Exception:  # Opening it will name the cause.
        return QImage()
