"""The comparison as a page of the window."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from app.canvas.document_tiles import original_tiles
from app.canvas.view import PictureView, view_handlers
from app.canvas.viewport import Viewport
from app.compare.contender import Contender
from app.compare.controls import Controls
from app.compare.duel import Duel
from app.compare.exporting import export
from app.compare.grid import Grid
from app.compare.heat import legend
from app.compare.results import Results
from app.compare.subject import Subject
from app.compare.views import Shared
from app.jobs.pace import Pace
from app.panels.watch_panel import WatchPanel
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.dialogs import choose_to_open, show_error, wait_for
from app.ui.places import last_folder
from app.ui.widgets import column
from inpaint_core import METHODS, load_photo
from inpaint_core.compare.framing import frame_of
from inpaint_core.compare.trial import sensible_methods
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.project.edits.fill import FillEdit
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe
from inpaint_core.project.render import composed

_CLOSE_UP = 240  # pixels
_SCORES_HEIGHT = 165


class ComparePage(QWidget):
    """The document cannot change while this shows, so its pixels are read in place. While it is away, nothing runs."""

    finished = Signal()
    views_changed = Signal()

    def __init__(self, context: Context, marks: Marks, index: int | None) -> None:
        """`index` is the fill that a chosen result replaces, or adds a try to."""
        super().__init__()
        document = context.document
        services = context.services
        self._context = context
        self._edits = document.edits
        self._index = index
        self._own = self._subject_of(marks)
        self._damage: str | None = None
        self.pace = Pace()
        viewport = Viewport(document.bounds, document.frame)
        self.shared = Shared(viewport, context.canvas.pictures.transparent, services.preferences.overlays)
        self.grid = Grid(self._own, self.shared, services.kernels, self.pace)
        self.duel = Duel(self.shared)
        self.results = Results()
        self.controls = Controls(self.finished.emit, WatchPanel(self.pace, services.commands, buttons=True))
        self._lay_out()
        self._connect()
        if marks.mask:
            self._show_subject(self._own)
        else:
            self._spoil("scratches")
        if self.grid.subject.marks.mask:
            self.grid.add([Recipe(name) for name in sensible_methods(self.grid.subject.marks)])

    @property
    def view(self) -> PictureView:
        return self.duel.view if self.controls.duel.isChecked() else (self.grid.enlarged or self.grid.original).view

    def handlers(self) -> Handlers:
        pacing = {"pause": self.pace.toggle_pause, "step": self.pace.step}
        return {**view_handlers(self.view), **pacing, "cancel": self._escape}

    def is_about(self, marks: Marks, index: int | None) -> bool:
        """Whether its runs still hold for the document, with these marks."""
        return (index, self._context.document.edits) == (self._index, self._edits) and marks.same_as(self._own.marks)

    def suspend(self) -> None:
        self.grid.suspend()
        self.pace.set_paused(False)

    def resume(self) -> None:
        """The frame and the tone may have changed meanwhile."""
        self.shared.viewport.set_frame(self._context.document.frame)
        self._own.tiles.look = self._context.canvas.pictures.look
        self.grid.resume()

    def _subject_of(self, marks: Marks) -> Subject:
        document = self._context.document
        pictures = self._context.canvas.pictures
        subject = Subject(
            replace(document.photo, pixels=document.pixels), pictures.current, marks, pictures.mask_colour
        )
        if self._index is None:
            return subject

        def without_the_fill() -> Subject:
            before = replace(subject.photo, pixels=composed(document.photo.pixels, document.edits[: self._index]))
            tiles = original_tiles(before)
            tiles.look = pictures.look
            return replace(subject, photo=before, tiles=tiles)

        return self._context.wait("Preparing…", without_the_fill)

    def _lay_out(self) -> None:
        self._pages = QStackedWidget()
        for page in (self.grid, self.duel):
            self._pages.addWidget(page)
        self._legend = legend()
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(self._pages)
        splitter.addWidget(self.results)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1, _SCORES_HEIGHT])
        layout = column(self.controls, splitter, self._legend, stretch=1)
        layout.setSpacing(0)
        self.setLayout(layout)
        self._legend.hide()
        self.results.hide()

    def _connect(self) -> None:
        controls = self.controls
        controls.painted.setEnabled(bool(self._own.marks.mask))
        controls.add_wanted.connect(self.grid.add)
        controls.add_all_wanted.connect(self._add_all)
        controls.sweep_wanted.connect(self._sweep)
        controls.clean_wanted.connect(self._load_clean)
        controls.damage_wanted.connect(self._spoil)
        controls.seed.valueChanged.connect(lambda: self._spoil(self._damage))
        controls.export_wanted.connect(lambda kind: export(kind, self.grid, self._context))
        controls.heat.toggled.connect(self.shared.show_heat)
        controls.heat.toggled.connect(self._legend.setVisible)
        controls.table.toggled.connect(self.results.setVisible)
        controls.duel.toggled.connect(self._show_duel)
        self.grid.changed.connect(self._show_results)
        self.grid.rearranged.connect(self.views_changed)
        self.grid.chosen.connect(self._use)

    def _escape(self) -> None:
        if self.grid.enlarged and self.grid.isVisible():
            self.grid.enlarge(None)
        else:
            self.finished.emit()

    def _add_all(self) -> None:
        present = {recipe.method for recipe in [*self.grid.waiting, *(trial.recipe for trial in self.grid.trials)]}
        self.grid.add([Recipe(name) for name in METHODS if name not in present])

    def _sweep(self, recipes: list[Recipe]) -> None:
        self.grid.clear()
        self.grid.add(recipes)

    def _load_clean(self) -> None:
        folder = last_folder(self._context.preferences)
        if path := choose_to_open(self, "Clean Version", folder, "Photos", PHOTO_SUFFIXES):
            subject = self._own if self._own.marks.mask else self.grid.subject
            self._prepare(None, lambda: subject.with_truth(load_photo(path).pixels))

    def _spoil(self, kind: str | None) -> None:
        seed = self.controls.seed.value()
        self._prepare(kind, lambda: self._own.spoiled_by(kind, seed))

    def _prepare(self, damage: str | None, make: Callable[[], Subject]) -> None:
        try:
            subject = wait_for(self, "Preparing…", make)
        except Exception as error:
            show_error(self, error)
        else:
            self._damage = damage
            self._show_subject(subject)

    def _show_subject(self, subject: Subject) -> None:
        self.controls.seed.setVisible(self._damage is not None)
        self.controls.offer_scores(subject.truth is not None)
        why = "Damaged on purpose. " if self._own.marks.mask else "Nothing is painted, so a copy is damaged. "
        self.grid.original.figures.setText(why * subject.spoiled + "Double-click a picture to enlarge it.")
        self.grid.set_subject(subject)
        self.view.fit(frame_of(subject.marks.mask, subject.bounds, _CLOSE_UP))

    def _show_duel(self, shown: bool) -> None:
        self._pages.setCurrentIndex(int(shown))
        self.views_changed.emit()

    def _show_results(self) -> None:
        self.results.show_trials(self.grid.trials)
        self.duel.offer(self.grid.sides())

    def _use(self, contender: Contender) -> None:
        document = self._context.document
        marks = self.grid.subject.marks
        if contender.attempt and contender.usable:
            self.suspend()
            if self._index is not None and document.edits[self._index].area is marks.mask:
                document.add_attempt(self._index, contender.attempt)
            else:
                document.add_fill(FillEdit(marks, (contender.attempt,)), self._index)
            self.finished.emit()
