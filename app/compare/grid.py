"""The panes of a comparison, in as even a grid as fits."""

import math
import threading
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea

from app.canvas.tiles import Tiles
from app.compare.contender import Contender
from app.compare.pane import MethodPane, Pane
from app.compare.subject import Subject
from app.compare.views import Shared, Side
from app.ui.services import Services
from app.ui.widgets import configured, holder
from inpaint_core.compare.trial import Trial
from inpaint_core.project.recipe import Recipe


class Grid(QScrollArea):
    changed = Signal()
    chosen = Signal(object)

    def __init__(self, subject: Subject, shared: Shared, services: Services) -> None:
        super().__init__()
        configured(self, widgetResizable=True, frameShape=QFrame.Shape.NoFrame, focusPolicy=Qt.FocusPolicy.NoFocus)
        self._shared, self._services, self._turns = shared, services, threading.Lock()
        self.subject, self._damaged = subject, subject.tiles
        self._clean: Tiles | None = None
        self.panes: list[MethodPane] = []
        self.waiting: list[Recipe] = []
        self._adder = QTimer(self, singleShot=True, interval=16)
        self._adder.timeout.connect(self._add_next)
        self._original_side = Side("Original", lambda: self._damaged)
        self.original = Pane(shared, self._original_side, 1)
        self._cells = QGridLayout()
        self._cells.setContentsMargins(4, 0, 4, 4)
        self._cells.setSpacing(4)
        self.setWidget(holder(self._cells))
        self._arrange()

    @property
    def trials(self) -> list[Trial]:
        return [pane.contender.trial for pane in self.panes]

    @property
    def busy(self) -> bool:
        return bool(self.waiting) or any(pane.contender.busy for pane in self.panes)

    def sides(self) -> list[Side]:
        clean = self._clean
        truth = [Side("Truth", lambda: clean)] if clean else []
        return [self._original_side, *(self._side_of(pane.contender) for pane in self.panes), *truth]

    def _side_of(self, contender: Contender) -> Side:
        return Side(contender.trial.title, self._original_side.tiles, contender)

    def set_subject(self, subject: Subject) -> None:
        self.subject, self._damaged, truth = subject, subject.damaged_tiles(), subject.truth
        self._clean = subject.tiles_showing(lambda box: truth.clean[box.slices], subject.bounds) if truth else None
        self.original.figures.setText("Damaged on purpose" if subject.spoiled else "")
        for pane in self.panes:
            pane.contender.run(subject)
        self._arrange()

    def add(self, recipes: Sequence[Recipe]) -> None:
        """Panes are made one a frame: a dozen at once would stall the window."""
        self.waiting += recipes
        self._schedule_next()

    def _schedule_next(self) -> None:
        self._adder.start()
        self._arrange()

    def _add_next(self) -> None:
        if not self.waiting:
            return
        contender = Contender(self.waiting.pop(0), self._services.kernels, self._services.pace, self._turns)
        pane = MethodPane(self._shared, self._side_of(contender), contender, 1)
        pane.rerun_wanted.connect(partial(self._rerun, contender))
        pane.use_wanted.connect(partial(self.chosen.emit, contender))
        pane.removal_wanted.connect(partial(self.remove, [pane]))
        contender.changed.connect(self.changed)
        self.panes.append(pane)
        contender.run(self.subject)
        self._schedule_next()

    def remove(self, panes: Sequence[MethodPane]) -> None:
        for pane in list(panes):
            self.panes.remove(pane)
            pane.contender.cancel()
            self._cells.removeWidget(pane)
            pane.hide()
            pane.deleteLater()
        self._arrange()

    def cancel_all(self) -> None:
        self.waiting.clear()
        for pane in self.panes:
            pane.contender.cancel()

    def _rerun(self, contender: Contender, recipe: Recipe) -> None:
        contender.run(self.subject, recipe)

    def _arrange(self) -> None:
        panes = [self.original, *self.panes]
        count = len(panes) + len(self.waiting)
        rows = math.ceil(count / min(5, math.ceil(math.sqrt(1.3 * count))))
        columns = math.ceil(count / rows)
        for index, pane in enumerate(panes):
            pane.set_lines(3 if self.subject.truth else 2)
            self._cells.addWidget(pane, *divmod(index, columns))
        for index in range(max(columns, self._cells.columnCount())):
            self._cells.setColumnStretch(index, index < columns)
        for index in range(max(rows, self._cells.rowCount())):
            self._cells.setRowStretch(index, index < rows)
        self._shared.changed.emit()
        self.changed.emit()
