"""The empty window."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QToolButton, QWidget

from app.preferences import Preferences
from app.samples import SAMPLES, Sample
from app.ui.widgets import button, column, configured, holder, label, row
from inpaint_core.files.kinds import PHOTO_FORMATS

_THUMBNAIL = QSize(220, 150)
_FORMATS_NAMED = 9


class Welcome(QWidget):
    open_requested = Signal()
    folder_requested = Signal()
    path_chosen = Signal(object)
    sample_chosen = Signal(object)

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        title = label("Drop photos or a folder here", bold=True)
        formats = label(f"{', '.join(list(PHOTO_FORMATS)[:_FORMATS_NAMED])} and more", dim=True)
        formats.setToolTip(", ".join(PHOTO_FORMATS))
        title.setStyleSheet("font-size: 20pt;")
        opener = button("Open a Photo…", self.open_requested.emit, primary=True)
        opener.setMinimumWidth(180)
        folder = button("Open a Folder…", self.folder_requested.emit)
        folder.setMinimumSize(opener.minimumWidth(), 36)
        target = configured(QFrame(), objectName="target")
        target.setStyleSheet("#target { border: 2px dashed #8a8d93; border-radius: 14px; }")
        target.setLayout(column(*(row(None, part, None) for part in (title, formats, row(opener, folder))), margin=36))
        self.samples = [self._sample_button(sample) for sample in SAMPLES]
        self._recent = configured(QListWidget(), accessibleName="Recent files", maximumHeight=186)
        self._recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._recent.itemClicked.connect(self._open_recent)
        self._recent.itemActivated.connect(self._open_recent)
        self._recent_box = holder(column(label("Recent", bold=True), self._recent, None))
        below = row(column(label("Try a sample", bold=True), row(*self.samples), None), self._recent_box)
        below.setSpacing(14)
        middle = column(None, target, below, None)
        middle.setSpacing(22)
        self.setLayout(row(None, middle, None, margin=16))
        preferences.recent.changed.connect(self._list_recent)
        self._list_recent()

    def _sample_button(self, sample: Sample) -> QToolButton:
        made = configured(
            QToolButton(),
            text=sample.title,
            accessibleName=sample.title,
            iconSize=_THUMBNAIL,
            toolTip="Its mask is ready",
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
