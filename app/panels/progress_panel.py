"""The Fill button, and how far the fill has come. Its height never changes."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QProgressBar, QWidget

from app.jobs.fill_job import News
from app.ui.widgets import button, column, configured, holder, label, large_button, row, show_fraction

_LINES = 2  # under the bar
_PATIENCE_MS = 200


class ProgressPanel(QWidget):
    def __init__(self, fill: QAction, cancel: QAction) -> None:
        super().__init__()
        self.fill_button = large_button("Fill", fill.trigger, fill.toolTip())
        self.cancel_button = button("Cancel", cancel.trigger, cancel.toolTip())
        self.bar = configured(QProgressBar(), maximum=1000, accessibleName="Progress", textVisible=False)
        self.bar.setFixedHeight(8)
        self.status = configured(label(dim=True, wrap=True), alignment=Qt.AlignmentFlag.AlignTop)
        self._running = holder(row(self.bar, self.cancel_button))
        notes = column(self._running, self.status, stretch=1)
        notes.setSpacing(2)
        height = self.cancel_button.sizeHint().height() + _LINES * self.fontMetrics().lineSpacing() + 2
        self.setLayout(column(self.fill_button, configured(holder(notes), fixedHeight=height)))
        self._timer = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._timer.timeout.connect(self._show_running)
        self.rest()

    def begin(self, text: str) -> None:
        show_fraction(self.bar, 0)
        self._show_running()
        self.status.setText(text)

    def begin_soon(self) -> None:
        """For a fill that is likely to be over before a bar could be read."""
        self._timer.start()

    def follow(self, news: News) -> None:
        if not self._timer.isActive():
            show_fraction(self.bar, news.step.fraction)
            self.status.setText(news.step.label)

    def rest(self, text: str = "") -> None:
        self._timer.stop()
        self._running.hide()
        self.fill_button.setEnabled(True)
        self.status.setText(text)

    def _show_running(self) -> None:
        self._running.show()
        self.fill_button.setEnabled(False)
