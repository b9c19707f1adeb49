"""Check: the places where a mend is most likely wrong, riskiest first, before beside after."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from app.canvas.pictures import photo_render
from app.canvas.tiles import Tiles
from app.canvas.view import view_handlers
from app.canvas.viewport import Viewport
from app.panels.edit_model import credit
from app.restore.check_view import CheckView, Locator
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.widgets import button, column, label, large_button, row, set_primary
from inpaint_core import METHODS
from inpaint_core.project.edits.bring_back import BringBackEdit
from inpaint_core.project.edits.fill import Attempt
from inpaint_core.project.recipe import Recipe
from inpaint_core.restore.risk import Place

_OTHER_FILLS = ("patchmatch", "navier-stokes", "exemplar", "kriging")
"""As unlike one another as can be."""
_SURROUND = 0.6  # of a place's side
_ADVICE = "Is anything lost or wrong between the corners?"


class Check(QWidget):
    changed = Signal()
    finished = Signal()

    def __init__(self, context: Context, places: Sequence[Place]) -> None:
        super().__init__()
        self._context = context
        self._document = document = context.document
        self.places = places
        self._positions: list[object] = []
        """The history's position on arriving at each place so far."""
        self._changing = False
        self._recipes = (Recipe(method, seed=seed) for seed, method in enumerate(cycle(_OTHER_FILLS), 1))
        pictures = context.canvas.pictures
        ground = document.ground
        # In the present tone, so that only the mend differs.
        before = Tiles(document.bounds, photo_render(lambda box: ground[box.slices]), look=pictures.look)
        viewport = Viewport(document.bounds, document.frame)
        self.before = CheckView("Before", before, viewport, pictures.transparent)
        self.after = CheckView("After", pictures.current, viewport, pictures.transparent)
        self._locator = Locator(pictures.current, Viewport(document.bounds, document.frame), pictures.transparent)
        self.before.setLayout(column(None, row(self._locator, None), margin=8))
        self.title = label(bold=True)
        self.note = label(dim=True)
        self._lay_out()
        document.pixels_changed.connect(self.after.update_box)
        context.filler.refused.connect(self.note.setText)
        context.filler.filled.connect(self._filled)
        document.history.changed.connect(self._end_if_foreign)
        self._go_on()

    def _lay_out(self) -> None:
        choices = [
            large_button("Keep (Enter)", self.keep, "The mend is right"),
            large_button("Try Another (T)", self.try_another, "Fill this place by another method"),
            large_button("Put Back (Del)", self.put_back, "Show the original here, damage and all"),
        ]
        set_primary(choices[0], True)
        for each in choices:
            each.setMinimumWidth(max(choice.sizeHint().width() for choice in choices) + 24)
        heading = row(
            self.title, self.note, None, button("Done", self.finished.emit, "Keep the rest as they are (Esc)")
        )
        heading.setSpacing(12)
        views = row()
        for view in (self.before, self.after):
            views.addWidget(view, 1)
        self.setLayout(column(heading, views, row(None, *choices, None), margin=10, stretch=1))

    @property
    def place(self) -> Place:
        return self.places[len(self._positions) - 1]

    def handlers(self) -> Handlers:
        return {
            "fill": self.keep,
            "another": self.try_another,
            "delete_edit": self.put_back,
            "undo": self._go_back,
            "cancel": self.finished.emit,
            **view_handlers(self.after),
            "fit": self._show_place,
        }

    def keep(self) -> None:
        """What is showing: a fill that is still running is dropped."""
        self._context.filler.cancel()
        self._go_on()

    def try_another(self) -> None:
        self._take_back()
        recipe = next(self._recipes)
        self.note.setText(f"Filling by {METHODS[recipe.method].title}…")
        self._context.filler.heal(self.place.area, None, recipe)

    def put_back(self) -> None:
        self._take_back()
        with self._own_change():
            self._document.add_stroke(BringBackEdit.made(self._document.ground, self.place.area))
        self._go_on()

    @property
    def _has_changed(self) -> bool:
        return self._document.history.position is not self._positions[-1]

    def _take_back(self) -> None:
        """A place has at most one change of its own."""
        self._context.filler.cancel()
        if self._has_changed:
            with self._own_change():
                self._document.history.undo()

    @contextmanager
    def _own_change(self) -> Iterator[None]:
        self._changing = True
        try:
            yield
        finally:
            self._changing = False

    def _end_if_foreign(self) -> None:
        """After a change from elsewhere, such as a caption, going back would undo the wrong thing."""
        if not self._changing and not self._context.filler.job:
            self.finished.emit()

    def _filled(self, attempt: Attempt) -> None:
        self.note.setText(f"Now filled by {credit(attempt)}.")

    def _go_on(self) -> None:
        if len(self._positions) == len(self.places):
            self._context.say("The riskiest places are checked. Elsewhere, Bring Back undoes a mend where you paint.")
            self.finished.emit()
        else:
            self._positions.append(self._document.history.position)
            self._show_place()

    def _go_back(self) -> None:
        self._context.filler.cancel()
        if not self._has_changed and len(self._positions) > 1:
            self._positions.pop()
        self._take_back()
        self._show_place()

    def _show_place(self) -> None:
        box = self.place.box
        self.before.place = self.after.place = self._locator.place = box
        self.after.fit(box.grown(round(_SURROUND * max(box.width, box.height))).intersection(self._document.bounds))
        self.title.setText(f"Place {len(self._positions)} of {len(self.places)}")
        self.note.setText(_ADVICE)
        self.changed.emit()
