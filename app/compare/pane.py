"""One cell of the grid: a picture with its title, figures and buttons."""

import html

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QProgressBar, QSizePolicy
from superqt import QElidingLabel

from app.compare.contender import Contender
from app.compare.views import PaneView, Shared, Side
from app.jobs.fill_job import News
from app.panels.parameter_form import ParameterForm
from app.ui.widgets import action, action_button, column, configured, label, row, show_fraction
from inpaint_core.compare.trial import duration
from inpaint_core.project.recipe import Recipe

_SETTLE_MS = 350


class Pane(QFrame):
    """By itself it shows a fixed picture."""

    def __init__(self, shared: Shared, side: Side, lines: int) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.view, self.title, self.figures = (
            PaneView(shared, side),
            QElidingLabel(side.title),
            label(dim=True, wrap=True),
        )
        self.title.setTextFormat(Qt.TextFormat.PlainText)
        self.title.setFont(label(bold=True).font())
        self.title.setFixedHeight(26)
        self.figures.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.figures.setStyleSheet("font-size: 8pt;")
        self.figures.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.bar = configured(
            QProgressBar(), maximum=1000, textVisible=False, accessibleName="Progress", maximumHeight=4, value=0
        )
        self.bar.setStyleSheet("QProgressBar { border: none; background: transparent; }")
        self.heading = row(self.title)
        self.heading.setSpacing(0)
        self.heading.setStretch(0, 1)
        layout = column(self.heading, self.view, self.bar, self.figures, margin=4)
        layout.setSpacing(2)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.set_lines(lines)

    def set_lines(self, lines: int) -> None:
        """All panes leave the same room for figures, so that their pictures line up."""
        self.figures.ensurePolished()
        self.figures.setFixedHeight(lines * self.figures.fontMetrics().lineSpacing() + 2)


class MethodPane(Pane):
    rerun_wanted = Signal(object)
    use_wanted = Signal()
    removal_wanted = Signal()

    def __init__(self, shared: Shared, side: Side, contender: Contender, lines: int) -> None:
        super().__init__(shared, side, lines)
        self.contender = contender
        self.cancel = action(self, "Cancel This One", contender.cancel, icon="stop")
        self.again = action(self, "Run Again", lambda: self.rerun_wanted.emit(contender.trial.recipe), icon="refresh")
        self.use = action(self, "Use This One", self.use_wanted.emit, icon="check", tip="Make this result an edit.")
        self.use.setIconText("Use")
        self.tune = action(self, "Parameters", self._show_parameters, icon="tune")
        self.remove = action(self, "Remove", self.removal_wanted.emit, icon="close")
        self._buttons = {
            each: action_button(each, text=each is self.use)
            for each in (self.cancel, self.again, self.use, self.tune, self.remove)
        }
        self._buttons[self.use].setAccessibleName("Use This One")
        for each in self._buttons.values():
            self.heading.addWidget(each)
        self.form: ParameterForm | None = None
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._apply_parameters)
        contender.changed.connect(self._show_state)
        contender.advanced.connect(self._advance)

    def _show_state(self) -> None:
        trial, running = self.contender.trial, bool(self.contender.job)
        self.title.setText(trial.title)
        self.figures.setText("Waiting for its turn…" if running else "\n".join(trial.brief))
        self.figures.setToolTip("" if running else f"<p>{'<br>'.join(map(html.escape, [trial.title, *trial.summary]))}")
        show_fraction(self.bar, 0)
        for each, shown in (
            (self.cancel, running),
            (self.again, bool(trial.error)),
            (self.use, self.contender.usable),
        ):
            self._buttons[each].setVisible(shown)
        self.view.update()

    def _advance(self, news: News) -> None:
        show_fraction(self.bar, news.step.fraction)
        self.figures.setText(f"{duration(self.contender.job.seconds if self.contender.job else 0)} · {news.step.label}")
        self.view.update()

    def _show_parameters(self) -> None:
        if not self.form:
            recipe, popup = (
                self.contender.trial.recipe,
                QFrame(self, Qt.WindowType.Popup, frameShape=QFrame.Shape.StyledPanel),
            )
            self.form = ParameterForm(recipe.method, recipe.parameters)
            self.form.changed.connect(self._settle.start)
            popup.setLayout(column(self.form, margin=10))
        window, tune = self.form.window(), self._buttons[self.tune]
        window.adjustSize()
        corner = tune.mapToGlobal(QPoint(tune.width() - window.width(), tune.height()))
        screen = self.screen().availableGeometry()
        window.move(max(corner.x(), screen.left()), min(corner.y(), screen.bottom() - window.height()))
        window.show()

    def _apply_parameters(self) -> None:
        recipe = self.contender.trial.recipe
        if self.form and self.form.values() != recipe.parameters:
            self.rerun_wanted.emit(Recipe(recipe.method, self.form.values(), recipe.seed))
