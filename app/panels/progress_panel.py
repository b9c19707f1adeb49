"""The Fill button, and how far the fill has come."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QProgressBar, QWidget

from app.jobs.fill_job import News
from app.ui.widgets import button, column, configured, label, row, show_fraction


class ProgressPanel(QWidget):
    def __init__(self, fill: QAction, cancel: QAction) -> None:
        super().__init__()
        self.fill_button = button("Fill", fill.trigger, fill.toolTip(), primary=True)
        self.cancel_button = button("Cancel", cancel.trigger, cancel.toolTip())
        self.bar = configured(QProgressBar(), maximum=1000, accessibleName="Progress")
        self.status = label(dim=True, wrap=True)
        self.status.setMinimumHeight(2 * self.status.fontMetrics().lineSpacing())
        self.setLayout(column(self.fill_button, row(self.bar, self.cancel_button), self.status))
        for widget in (self.bar, self.cancel_button):
            policy = widget.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            widget.setSizePolicy(policy)
        self.rest()

    def begin(self, text: str) -> None:
        show_fraction(self.bar, 0)
        self._show(True, text)

    def follow(self, news: News) -> None:
        show_fraction(self.bar, news.step.fraction)
        self.status.setText(news.step.label)

    def rest(self, text: str = "") -> None:
        self._show(False, text)

    def _show(self, running: bool, text: str) -> None:
        self.bar.setVisible(running)
        self.cancel_button.setVisible(running)
        self.fill_button.setEnabled(not running)
        self.status.setText(text)
