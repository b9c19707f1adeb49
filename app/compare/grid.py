"""The panes of a comparison, in as even a grid as fits."""

import math
import threading
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea

from app.compare.contender import Contender
from app.compare.pane import MethodPane, Pane
from app.compare.subject import Subject
from app.compare.views import Shared, Side
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from app.ui.widgets import configured, holder
from inpaint_core.compare.trial import Trial
from inpaint_core.project.recipe import Recipe

ENLARGING = "Double-click a picture to enlarge it."
_FRAME_MS = 16
_MOST_COLUMNS = 5
_WIDER = 1.3  # A window has room for this many more columns than rows.


class Grid(QScrollArea):
    changed = Signal()
    rearranged = Signal()
    """Other panes may be showing."""
    chosen = Signal(object)

    def __init__(self, subject: Subject, shared: Shared, kernels: Kernels, pace: Pace) -> None:
        super().__init__()
        configured(self, widgetResizable=True, frameShape=QFrame.Shape.NoFrame, focusPolicy=Qt.FocusPolicy.NoFocus)
        self.subject = subject
        self.panes: list[MethodPane] = []
        self.waiting: list[Recipe] = []
        self.enlarged: Pane | None = None
        self._shared = shared
        self._contender = partial(Contender, kernels=kernels, pace=pace, turns=threading.Lock())
        self._damaged = subject.tiles
        self._clean = subject.tiles
        self._to_run: list[MethodPane] = []
        self._starter = QTimer(self, singleShot=True, interval=_FRAME_MS)
        self._starter.timeout.connect(self._start_next)
        self._original_side = Side("Original", lambda: self._damaged)
        self.original = Pane(shared, self._original_side)
        self._truth_side = Side("Truth", lambda: self._clean)
        self.truth = Pane(shared, self._truth_side)
        self.truth.say(ENLARGING)
        for pane in (self.original, self.truth):
            pane.view.enlarging_wanted.connect(partial(self._toggle, pane))
        self._columns = 1
        self._cells = QGridLayout()
        self._cells.setContentsMargins(0, 0, 0, 0)
        self._cells.setSpacing(0)  # An empty cell gets none, so every new pane would shift the others.
        self.setWidget(holder(self._cells))
        self._cells.addWidget(self.original)
        self._cells.addWidget(self.truth)
        self.truth.hide()
        self._arrange()

    @property
    def trials(self) -> list[Trial]:
        return [pane.contender.trial for pane in self.panes]

    @property
    def recipes(self) -> list[Recipe]:
        return [*(trial.recipe for trial in self.trials), *self.waiting]

    @property
    def busy(self) -> bool:
        return bool(self.waiting or self._to_run) or any(pane.contender.busy for pane in self.panes)

    def sides(self) -> list[Side]:
        truth = [self._truth_side] if self.subject.truth else []
        return [self._original_side, *(self._side_of(pane.contender) for pane in self.panes), *truth]

    def set_subject(self, subject: Subject) -> None:
        self.subject = subject
        self._damaged = subject.damaged_tiles()
        self._clean = subject.clean_tiles()
        for pane in self.panes:
            pane.contender.forget()
        self._to_run = list(self.panes)
        self._starter.start()
        self._arrange()

    def add(self, recipes: Sequence[Recipe]) -> None:
        self.waiting += recipes
        self.enlarge(None)
        self._starter.start()

    def remove(self, panes: Sequence[MethodPane]) -> None:
        for pane in list(panes):
            self.panes.remove(pane)
            self._to_run = [each for each in self._to_run if each is not pane]
            pane.contender.cancel()
            self._cells.removeWidget(pane)
            pane.hide()
            pane.deleteLater()
        self.enlarge(None)

    def remove_methods(self) -> None:
        """Outside results stay."""
        self.waiting.clear()
        self.remove([pane for pane in self.panes if not pane.contender.trial.outside])

    def suspend(self) -> None:
        """Stop what is running, until `resume`."""
        self._starter.stop()
        for pane in self.panes:
            if pane.contender.busy:
                self._to_run.append(pane)
                pane.contender.cancel()

    def resume(self) -> None:
        self._starter.start()

    def enlarge(self, pane: Pane | None) -> None:
        """Show one pane alone, or with None all of them, on the same part of the photo."""
        viewport = self._shared.viewport
        if pane is not self.enlarged:
            viewport.fitted = viewport.fitted or (self.enlarged or self.original).view.visible_box()
            self.enlarged = pane
            self.rearranged.emit()
        self._arrange()

    def _toggle(self, pane: Pane) -> None:
        self.enlarge(None if self.enlarged else pane)

    def _side_of(self, contender: Contender) -> Side:
        return Side(contender.trial.title, self._original_side.tiles, contender)

    def _start_next(self) -> None:
        """One a frame: a dozen at once would stall the window."""
        if self._to_run:
            self._to_run.pop(0).contender.run(self.subject)
        elif self.waiting:
            self._add_pane(self.waiting.pop(0))
        if self._to_run or self.waiting:
            self._starter.start()

    def _add_pane(self, recipe: Recipe) -> None:
        contender = self._contender(recipe)
        pane = MethodPane(self._shared, self._side_of(contender), contender)
        pane.rerun_wanted.connect(partial(self._rerun, contender))
        pane.use_wanted.connect(partial(self.chosen.emit, contender))
        pane.removal_wanted.connect(partial(self.remove, [pane]))
        pane.view.enlarging_wanted.connect(partial(self._toggle, pane))
        contender.changed.connect(self.changed)
        self.panes.append(pane)
        self._place(pane, len(self._all_panes()) - 1)  # Its cell was kept free, so no other pane is drawn again.
        contender.run(self.subject)

    def _rerun(self, contender: Contender, recipe: Recipe) -> None:
        contender.run(self.subject, recipe)

    def _all_panes(self) -> list[Pane]:
        return [self.original, *([self.truth] if self.subject.truth else []), *self.panes]

    def _arrange(self) -> None:
        panes = self._all_panes()
        count = 1 if self.enlarged else len(panes) + len(self.waiting)
        rows = math.ceil(count / min(_MOST_COLUMNS, math.ceil(math.sqrt(_WIDER * count))))
        self._columns = math.ceil(count / rows)
        for index, pane in enumerate(panes):
            self._place(pane, index)
        for index in range(max(self._columns, self._cells.columnCount())):
            self._cells.setColumnStretch(index, index < self._columns)
        for index in range(max(rows, self._cells.rowCount())):
            self._cells.setRowStretch(index, index < rows)
        self._shared.changed.emit()
        self.changed.emit()

    def _place(self, pane: Pane, index: int) -> None:
        self._cells.addWidget(pane, *divmod(0 if self.enlarged else index, self._columns))
        pane.view.leads = pane is (self.enlarged or self.original)
        pane.setVisible(self.enlarged in (None, pane))
