"""The comparison as a page of the window."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from app.canvas.document_tiles import original_tiles
from app.canvas.view import PictureView, view_handlers
from app.canvas.viewport import Viewport
from app.compare.contender import HEAT_RAMP, HEAT_TOP, Contender
from app.compare.controls import Controls
from app.compare.duel import Duel
from app.compare.exporting import export
from app.compare.grid import Grid
from app.compare.results import Results
from app.compare.subject import Subject
from app.compare.views import Shared
from app.panels.watch_panel import WatchPanel
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.dialogs import choose_to_open, show_error, wait_for
from app.ui.places import last_folder
from app.ui.widgets import column, holder, label, row
from inpaint_core import METHODS, load_photo
from inpaint_core.compare.pictures import frame_of
from inpaint_core.compare.scores import BLUR_WARNING
from inpaint_core.compare.trial import sensible_methods
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.project.edits.fill import FillEdit
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe
from inpaint_core.project.render import composed

_CLOSE_UP = 240  # pixels


class ComparePage(QWidget):
    """The document cannot change while this shows, so its pixels are read in place."""

    finished = Signal()
    views_changed = Signal()

    def __init__(self, context: Context, marks: Marks, index: int | None) -> None:
        """`index` is the fill that a chosen result replaces, or adds a try to."""
        super().__init__()
        self._context = context
        self._document = context.document
        self._services = services = context.services
        self._index = index
        self._own = self._subject_of(marks)
        self._damage: str | None = None
        self.shared = Shared(
            Viewport(self._document.bounds, self._document.frame),
            context.canvas.pictures.transparent,
            services.preferences.overlays,
        )
        self.grid, self.duel, self.results = Grid(self._own, self.shared, services), Duel(self.shared), Results()
        self.controls = Controls(
            self.finished.emit, WatchPanel(services.pace, services.commands["pause"], services.commands["step"])
        )
        self._lay_out()
        self._connect()
        if marks.mask:
            self._show_subject(self._own)
        else:
            self._spoil("scratches")
            self._note.setText(f"Nothing is painted, so a copy is scratched on purpose. {BLUR_WARNING}")
        if self.grid.subject.marks.mask:
            self.grid.add([Recipe(name) for name in sensible_methods(self.grid.subject.marks)])

    def _subject_of(self, marks: Marks) -> Subject:
        document = self._document
        current = self._context.canvas.pictures.current
        photo = replace(document.photo, pixels=document.pixels)
        if self._index is None:
            return Subject(photo, current, marks)

        def without_the_fill() -> Subject:
            before = replace(photo, pixels=composed(document.photo.pixels, document.edits[: self._index]))
            tiles = original_tiles(before)
            tiles.look = current.look
            return Subject(before, tiles, marks)

        return self._context.wait("Preparing…", without_the_fill)

    def _lay_out(self) -> None:
        self._pages = QStackedWidget()
        for page in (self.grid, self.duel):
            self._pages.addWidget(page)
        ramp = label()
        ramp.setPixmap(
            QPixmap.fromImage(QImage(HEAT_RAMP.tobytes(), 256, 1, QImage.Format.Format_ARGB32).scaled(120, 10))
        )
        self._note, self._legend = (
            label(dim=True),
            holder(row(label("Error 0"), ramp, label(f"{HEAT_TOP} of 255 or more"))),
        )
        self._scores = holder(column(row(self._note, None, self._legend, margin=4), self.results))
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.addWidget(self._pages)
        splitter.addWidget(self._scores)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1000, 160])
        layout = column(self.controls, splitter)
        layout.setSpacing(0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._legend.hide()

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
        controls.duel.toggled.connect(self._show_duel)
        self.grid.changed.connect(self._show_results)
        self.grid.chosen.connect(self._use)

    @property
    def view(self) -> PictureView:
        return self.duel.view if self.controls.duel.isChecked() else self.grid.original.view

    def handlers(self) -> Handlers:
        return {**view_handlers(self.view), "cancel": self._escape}

    def stop(self) -> None:
        self.grid.cancel_all()
        self._services.pace.set_paused(False)

    def _escape(self) -> None:
        self.stop() if self.grid.busy else self.finished.emit()

    def _add_all(self) -> None:
        present = {recipe.method for recipe in [*self.grid.waiting, *(trial.recipe for trial in self.grid.trials)]}
        self.grid.add([Recipe(name) for name in METHODS if name not in present])

    def _sweep(self, recipes: list[Recipe]) -> None:
        self.grid.cancel_all()
        self.grid.remove(self.grid.panes)
        self.grid.add(recipes)

    def _load_clean(self) -> None:
        if path := choose_to_open(
            self, "Clean Version", last_folder(self._services.preferences), "Photos", PHOTO_SUFFIXES
        ):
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
        scored = subject.truth is not None
        self.controls.seed.setVisible(self._damage is not None)
        self.controls.heat_button.setVisible(scored)
        self._scores.setVisible(scored)
        self._note.setText(BLUR_WARNING)
        self.grid.set_subject(subject)
        self.view.fit(frame_of(subject.marks, subject.bounds, _CLOSE_UP))

    def _show_duel(self, shown: bool) -> None:
        self._pages.setCurrentIndex(int(shown))
        self.views_changed.emit()

    def _show_results(self) -> None:
        self.results.show_trials(self.grid.trials)
        self.duel.offer(self.grid.sides())

    def _use(self, contender: Contender) -> None:
        document, marks, index = self._document, self.grid.subject.marks, self._index
        if contender.attempt and contender.usable:
            self.stop()
            if index is not None and document.edits[index].area is marks.mask:
                document.add_attempt(index, contender.attempt)
            else:
                document.add_fill(FillEdit(marks, (contender.attempt,)), index)
            self.finished.emit()
