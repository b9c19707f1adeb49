"""One cell of the grid: a picture with its title, figures and buttons."""

import html

from PySide6.QtCore import QPoint, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QIcon, QPainter, QPaintEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QProgressBar, QSizePolicy
from superqt import QElidingLabel

from app.compare.contender import Contender
from app.compare.views import PaneView, Shared, Side
from app.jobs.fill_job import News
from app.panels.parameter_form import ParameterForm
from app.ui.widgets import action, action_button, column, configured, label, row, scale_font, show_fraction
from inpaint_core.compare.trial import duration
from inpaint_core.project.recipe import Recipe

_SETTLE_MS = 350
_HEADING_PADDING = 10  # pixels
_LONGEST_FIGURES = "00.00 dB · SSIM 0.000 · Perceptual 0.000 · 00.00 s"
_ICON = QSize(14, 14)


class _ThinBar(QProgressBar):
    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            done = self.width() * self.value() // self.maximum()
            painter.fillRect(0, 0, done, self.height(), self.palette().highlight())


class Pane(QFrame):
    """By itself it shows a fixed picture. All panes leave the same room for text, so that their pictures line up."""

    def __init__(self, shared: Shared, side: Side) -> None:
        super().__init__()
        self.view = PaneView(shared, side)
        self.title = _one_line(side.title, Qt.TextElideMode.ElideMiddle)  # A swept value is at the end.
        self.title.setFont(label(bold=True).font())
        self.title.setFixedHeight(self.title.fontMetrics().height() + _HEADING_PADDING)
        self.figures = _one_line("", Qt.TextElideMode.ElideRight)
        self.figures.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        scale_font(self.figures, 0.9)
        self.figures.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.bar = configured(_ThinBar(), maximum=1000, accessibleName="Progress", fixedHeight=3, value=0)
        self.heading = row(self.title, stretch=0)
        self.heading.setSpacing(0)
        layout = column(self.heading, self.view, self.bar, self.figures, stretch=1)
        layout.setSpacing(0)
        layout.setContentsMargins(3, 0, 3, 2)
        self.setLayout(layout)

    def resizeEvent(self, event: QResizeEvent) -> None:
        metrics = self.figures.fontMetrics()
        narrow = self.width() < metrics.horizontalAdvance(_LONGEST_FIGURES)
        self.figures.setWordWrap(narrow)
        self.figures.setFixedHeight(metrics.height() * (2 if narrow else 1))

    def say(self, text: str) -> None:
        self.figures.setText(text)
        self.figures.setToolTip(f"<p>{html.escape(text)}")


class MethodPane(Pane):
    rerun_wanted = Signal(object)
    use_wanted = Signal()
    removal_wanted = Signal()

    def __init__(self, shared: Shared, side: Side, contender: Contender) -> None:
        super().__init__(shared, side)
        self.contender = contender
        self.cancel = action(self, "Cancel This One", contender.cancel, icon="stop")
        self.again = action(self, "Run Again", lambda: self.rerun_wanted.emit(contender.trial.recipe), icon="refresh")
        self.use = action(self, "Use This One", self.use_wanted.emit, icon="check", tip="Make this result an edit.")
        self.use.setIconText("Use")
        self.tune = action(self, "Parameters", self._show_parameters, icon="tune")
        self.remove = action(self, "Remove", self.removal_wanted.emit, icon="close")
        for each in (self.cancel, self.again, self.use, self.tune, self.remove):
            # The icon font would draw it anew in every frame, which was a quarter of a frame's time.
            each.setIcon(QIcon(each.icon().pixmap(_ICON, self.devicePixelRatioF())))
        self._buttons = {
            each: configured(
                action_button(each, text=each is self.use), iconSize=_ICON, fixedHeight=self.title.height()
            )
            for each in (self.cancel, self.again, self.use, self.tune, self.remove)
        }
        self._buttons[self.use].setAccessibleName("Use This One")
        for button in self._buttons.values():
            self.heading.addWidget(button)
        self._buttons[self.tune].setVisible(not contender.trial.outside)
        self.form: ParameterForm | None = None
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._apply_parameters)
        contender.changed.connect(self._show_state)
        contender.advanced.connect(self._advance)

    def _show_state(self) -> None:
        trial = self.contender.trial
        running = bool(self.contender.job)
        self.title.setText(trial.title)
        self.figures.setText(trial.brief if trial.result or trial.error else "Waiting for its turn…")
        lines = [trial.title] if running else [trial.title, *trial.summary]
        for text in (self.title, self.figures):
            text.setToolTip(f"<p>{'<br>'.join(map(html.escape, lines))}")
        show_fraction(self.bar, 0)
        self._buttons[self.cancel].setVisible(running)
        self._buttons[self.again].setVisible(bool(trial.error))
        self._buttons[self.use].setVisible(self.contender.usable)
        self.view.update()

    def _advance(self, news: News) -> None:
        show_fraction(self.bar, news.step.fraction)
        self.figures.setText(f"{duration(self.contender.job.seconds if self.contender.job else 0)} · {news.step.label}")
        if news.moment and news.moment.insight:
            self.figures.setToolTip(f"<p>{html.escape(news.moment.insight.line)}")
        self.view.update()

    def _show_parameters(self) -> None:
        if not self.form:
            recipe = self.contender.trial.recipe
            self.form = ParameterForm(recipe.method, recipe.parameters)
            self.form.changed.connect(self._settle.start)
            popup = QFrame(self, Qt.WindowType.Popup, frameShape=QFrame.Shape.StyledPanel)
            popup.setLayout(column(self.form, margin=10))
            popup.addAction(action(popup, "Run", self._close_parameters, ["Return", "Enter"]))
        window = self.form.window()
        window.adjustSize()
        tune = self._buttons[self.tune]
        corner = tune.mapToGlobal(QPoint(tune.width() - window.width(), tune.height()))
        screen = self.screen().availableGeometry()
        window.move(max(corner.x(), screen.left()), min(corner.y(), screen.bottom() - window.height()))
        window.show()
        self.form.focusNextChild()

    def _close_parameters(self) -> None:
        assert self.form
        if isinstance(focused := self.form.focusWidget(), QAbstractButton) and not focused.isCheckable():
            focused.click()
        self.form.window().close()
        self._apply_parameters()

    def _apply_parameters(self) -> None:
        recipe = self.contender.trial.recipe
        if self.form and self.form.values() != recipe.parameters:
            self.rerun_wanted.emit(Recipe(recipe.method, self.form.values(), recipe.seed))


def _one_line(text: str, elision: Qt.TextElideMode) -> QElidingLabel:
    made = configured(QElidingLabel(text), textFormat=Qt.TextFormat.PlainText, elideMode=elision)
    made.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return made
