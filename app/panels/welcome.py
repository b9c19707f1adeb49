"""The empty window."""

from pathlib import Path

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QIcon, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QToolButton, QWidget

from app.preferences import Preferences
from app.samples import SAMPLES, Sample
from app.ui.style import OUTLINE
from app.ui.widgets import action_button, button, column, configured, holder, label, large_button, row, scale_font
from inpaint_core.files.kinds import PHOTO_FORMATS

_THUMBNAIL = QSize(220, 150)
_FORMATS_NAMED = 9


class _DropTarget(QWidget):
    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(OUTLINE, 1.5, Qt.PenStyle.DashLine))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 14, 14)


class Welcome(QWidget):
    open_requested = Signal()
    folder_requested = Signal()
    path_chosen = Signal(object)
    sample_chosen = Signal(object)

    def __init__(self, preferences: Preferences, compare_folder: QAction) -> None:
        super().__init__()
        self._preferences = preferences
        target = self._target()
        self.samples = [self._sample_button(sample) for sample in SAMPLES]
        self._recent = configured(QListWidget(), accessibleName="Recent files", maximumWidth=_THUMBNAIL.width())
        self._recent.setMaximumHeight(self.samples[0].sizeHint().height())
        self._recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._recent.itemClicked.connect(self._open_recent)
        self._recent.itemActivated.connect(self._open_recent)
        self._recent_box = holder(column(label("Recent", bold=True), self._recent, None))
        bench = configured(action_button(compare_folder, text=True), autoRaise=True)
        samples = column(label("Try a sample", bold=True), row(*self.samples), row(None, bench), None)
        below = row(samples, self._recent_box)
        below.setSpacing(14)
        middle = column(None, target, below, None)
        middle.setSpacing(22)
        self.setLayout(row(None, middle, None, margin=16))
        preferences.recent.changed.connect(self._list_recent)
        self._list_recent()

    def _target(self) -> QWidget:
        title = scale_font(label("Drop photos or a folder here"), 2, bold=True)
        formats = label(f"{', '.join(list(PHOTO_FORMATS)[:_FORMATS_NAMED])} and more", dim=True)
        formats.setToolTip(", ".join(PHOTO_FORMATS))
        openers = [
            button("Open a Photo…", self.open_requested.emit, primary=True),
            large_button("Open a Folder…", self.folder_requested.emit),
        ]
        for opener in openers:
            opener.setMinimumWidth(openers[1].sizeHint().width() + 40)
        layout = column(*(row(None, part, None) for part in (title, formats, row(*openers))), margin=36)
        layout.setSpacing(10)
        return configured(_DropTarget(), layout=layout)

    def _sample_button(self, sample: Sample) -> QToolButton:
        made = configured(
            QToolButton(), text=f"{sample.title}\n{sample.caption}", accessibleName=sample.title, iconSize=_THUMBNAIL
        )
        mode = Qt.AspectRatioMode.KeepAspectRatioByExpanding, Qt.TransformationMode.SmoothTransformation
        made.setIcon(QIcon(QPixmap(sample.photo).scaled(_THUMBNAIL * 2, *mode).copy(0, 0, *(_THUMBNAIL * 2).toTuple())))
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        made.clicked.connect(lambda: self.sample_chosen.emit(sample))
        return made

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in map(str, self._preferences.recent.value):
            QListWidgetItem(Path(path).name, self._recent).setData(Qt.ItemDataRole.UserRole, path)
        self._recent_box.setVisible(self._recent.count() > 0)

    def _open_recent(self, item: QListWidgetItem) -> None:
        if self.isVisible():  # A click can also count as an activation.
            self.path_chosen.emit(Path(item.data(Qt.ItemDataRole.UserRole)))
