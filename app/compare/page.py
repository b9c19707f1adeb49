"""The comparison as a page of the window."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from app.canvas.document_tiles import original_tiles
from app.canvas.viewport import Viewport
from app.compare.board import Board
from app.compare.contender import Contender
from app.compare.controls import DocumentControls
from app.compare.exporting import Places
from app.compare.subject import Subject
from app.compare.views import Shared
from app.jobs.pace import Pace
from app.panels.watch_panel import WatchPanel
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.dialogs import choose_to_open, show_error, wait_for
from app.ui.places import last_folder
from inpaint_core import load_photo
from inpaint_core.compare.trial import sensible_methods
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.project.edits.fill import FillEdit
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe
from inpaint_core.project.render import composed


class ComparePage(Board):
    """The document cannot change while this shows, so its pixels are read in place. While it is away, nothing runs."""

    controls: DocumentControls

    def __init__(self, context: Context, marks: Marks, index: int | None) -> None:
        """`index` is the fill that a chosen result replaces, or adds a try to."""
        document = context.document
        services = context.services
        subject = _subject_of(context, marks, index)
        viewport = Viewport(document.bounds, document.frame)
        shared = Shared(viewport, context.canvas.pictures.transparent, services.preferences.overlays)
        pace = Pace()
        watch = WatchPanel(pace, services.commands, buttons=True)
        controls = DocumentControls(watch, services.commands["compare_folder"])
        super().__init__(subject, shared, services.kernels, pace, controls, _places_of(context))
        self._context = context
        self._edits = document.edits
        self._index = index
        self._own = subject
        self._damage: str | None = None
        controls.painted.setEnabled(bool(marks.mask))
        controls.clean_wanted.connect(self._load_clean)
        controls.damage_wanted.connect(self._spoil)
        controls.seed.valueChanged.connect(self._move_damage)
        self.grid.chosen.connect(self._use)
        if marks.mask:
            self._show(subject)
        else:
            self._spoil("scratches")
        if self.grid.subject.marks.mask:
            self.grid.add([Recipe(name) for name in sensible_methods(self.grid.subject.marks)])

    def handlers(self) -> Handlers:
        return {**super().handlers(), "pause": self.pace.toggle_pause, "step": self.pace.step}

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

    def _load_clean(self) -> None:
        folder = last_folder(self._context.preferences)
        if path := choose_to_open(self, "Clean Version", folder, "Photos", PHOTO_SUFFIXES):
            subject = self._own if self._own.marks.mask else self.grid.subject
            self._prepare(None, lambda: subject.with_truth(load_photo(path).pixels))

    def _spoil(self, kind: str | None) -> None:
        seed = self.controls.seed.value()
        self._prepare(kind, lambda: self._own.spoiled_by(kind, seed))

    def _move_damage(self) -> None:
        self._spoil(self._damage)

    def _prepare(self, damage: str | None, make: Callable[[], Subject]) -> None:
        try:
            subject = wait_for(self, "Preparing…", make)
        except Exception as error:
            show_error(self, error)
        else:
            self._damage = damage
            self._show(subject)

    def _show(self, subject: Subject) -> None:
        self.controls.seed.setVisible(self._damage is not None)
        why = "Damaged on purpose." if self._own.marks.mask else "Nothing is painted, so a copy is damaged."
        self.show_subject(subject, why if subject.spoiled else "")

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


def _subject_of(context: Context, marks: Marks, index: int | None) -> Subject:
    document = context.document
    pictures = context.canvas.pictures
    subject = Subject(replace(document.photo, pixels=document.pixels), pictures.current, marks, pictures.mask_colour)
    if index is None:
        return subject

    def without_the_fill() -> Subject:
        before = replace(subject.photo, pixels=composed(document.photo.pixels, document.edits[:index]))
        tiles = original_tiles(before)
        tiles.look = pictures.look
        return replace(subject, photo=before, tiles=tiles)

    return context.wait("Preparing…", without_the_fill)


def _places_of(context: Context) -> Places:
    path = context.document.path
    preferences = context.preferences
    return Places(
        Path(context.document.name).stem, lambda: path.parent if path else Path(last_folder(preferences)), path
    )
