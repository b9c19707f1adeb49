"""The panes of one photo, with their bar, their table and their exports. It knows of no document."""

from functools import cached_property

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from app.canvas.view import PictureView, view_handlers
from app.compare.controls import Controls
from app.compare.duel import Duel
from app.compare.exporting import Places, export
from app.compare.grid import ENLARGING, Grid
from app.compare.heat import legend
from app.compare.results import Results
from app.compare.subject import Subject
from app.compare.sweep import ask_sweep
from app.compare.views import Shared
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from app.ui.commands import Handlers
from app.ui.dialogs import choose_to_open
from app.ui.widgets import column
from inpaint_core import METHODS
from inpaint_core.compare.framing import frame_of
from inpaint_core.compare.trial import Outside
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.project.recipe import Recipe

_CLOSE_UP = 240  # pixels
_SCORES_HEIGHT = 165


class Board(QWidget):
    finished = Signal()
    views_changed = Signal()

    def __init__(
        self, subject: Subject, shared: Shared, kernels: Kernels, pace: Pace, controls: Controls, places: Places
    ) -> None:
        super().__init__()
        self.shared = shared
        self.pace = pace
        self.controls = controls
        self.grid = Grid(subject, shared, kernels, pace)
        self._places = places
        self._lay_out()
        self._connect()

    # These three are made when they are first wanted, so that Compare opens without a pause.
    @cached_property
    def duel(self) -> Duel:
        self._pages.addWidget(duel := Duel(self.shared))
        return duel

    @cached_property
    def results(self) -> Results:
        self._splitter.addWidget(results := Results())
        results.hide()
        self._splitter.setSizes([1, _SCORES_HEIGHT])
        return results

    @cached_property
    def _legend(self) -> QWidget:
        self._column.addWidget(made := legend())
        return made

    @property
    def view(self) -> PictureView:
        return self.duel.view if self.controls.duel.isChecked() else (self.grid.enlarged or self.grid.original).view

    def handlers(self) -> Handlers:
        return {**view_handlers(self.view), "cancel": self._escape}

    def show_subject(self, subject: Subject, note: str = "") -> None:
        self.controls.offer_scores(subject.truth is not None)
        self.grid.original.say(note or ("" if subject.truth else ENLARGING))
        self.grid.set_subject(subject)
        self.view.fit(frame_of(subject.marks.mask, subject.bounds, _CLOSE_UP))

    def _lay_out(self) -> None:
        self._pages = QStackedWidget()
        self._pages.addWidget(self.grid)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(self._pages)
        self._splitter.setStretchFactor(0, 1)
        self._column = column(self.controls, self._splitter, stretch=1)
        self._column.setSpacing(0)
        self.setLayout(self._column)

    def _connect(self) -> None:
        controls = self.controls
        controls.back_wanted.connect(self.finished)
        controls.add_wanted.connect(self.grid.add)
        controls.add_all_wanted.connect(self._add_all)
        controls.outside_wanted.connect(self._add_outside)
        controls.sweep_wanted.connect(self._sweep)
        controls.export_wanted.connect(self._export)
        controls.heat.toggled.connect(self._show_heat)
        controls.table.toggled.connect(self._show_table)
        controls.duel.toggled.connect(self._show_duel)
        self.grid.changed.connect(self._show_results)
        self.grid.rearranged.connect(self.views_changed)

    def _escape(self) -> None:
        if self.grid.enlarged and self.grid.isVisible():
            self.grid.enlarge(None)
        else:
            self.finished.emit()

    def _add_all(self) -> None:
        present = {recipe.method for recipe in self.grid.recipes if not isinstance(recipe, Outside)}
        self.grid.add([Recipe(name) for name in METHODS if name not in present])

    def _add_outside(self) -> None:
        folder = str(self._places.folder())
        if path := choose_to_open(self, "Another Program's Result", folder, "Pictures", PHOTO_SUFFIXES):
            self.grid.add([Outside(f"{path.parent.name}/{path.name}", path=path)])

    def _sweep(self, method: str, parameter: str) -> None:
        if recipes := ask_sweep(self, method, parameter):
            self.grid.remove_methods()
            self.grid.add(recipes)

    def _export(self, kind: str) -> None:
        export(kind, self.grid, self._places)

    def _show_heat(self, shown: bool) -> None:
        self.shared.show_heat(shown)
        self._legend.setVisible(shown)

    def _show_table(self, shown: bool) -> None:
        self._show_results()
        self.results.setVisible(shown)

    def _show_duel(self, shown: bool) -> None:
        self._show_results()
        self._pages.setCurrentWidget(self.duel if shown else self.grid)
        self.views_changed.emit()

    def _show_results(self) -> None:
        """What is hidden is brought up to date when it is shown."""
        if self.controls.table.isChecked():
            self.results.show_trials(self.grid.trials)
        if self.controls.duel.isChecked():
            self.duel.offer(self.grid.sides())
