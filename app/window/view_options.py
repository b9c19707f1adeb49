"""What the canvas shows beside the photo: the mask's colour, the overlays, and before and after."""

from PySide6.QtCore import QObject

from app.canvas.colours import mask_colour
from app.canvas.view import view_handlers
from app.tools.tool import Context
from app.ui.commands import Handlers


class ViewOptions(QObject):
    def __init__(self, context: Context) -> None:
        super().__init__(context.canvas)
        self._context = context
        self._canvas = context.canvas
        self._commands = context.services.commands
        context.preferences.mask_colour.changed.connect(self._show_mask_colour)
        context.preferences.overlays.changed.connect(self._show_overlays)
        context.preferences.brush_size.changed.connect(self._show_overlays)
        for name in ("split", "hide_marks"):
            self._commands[name].setChecked(False)
        self._show_overlays()

    def handlers(self) -> Handlers:
        return {"split": self._show_split, "hide_marks": self._show_overlays, **view_handlers(self._canvas)}

    def _show_split(self) -> None:
        self._canvas.set_split(self._commands["split"].isChecked())

    def _show_mask_colour(self, name: str) -> None:
        self._canvas.pictures.set_mask_colour(mask_colour(name, self._context.document.photo.pixels))
        self._canvas.update()

    def _show_overlays(self) -> None:
        self._canvas.show_overlays = self._context.preferences.overlays.value
        self._canvas.show_marks = not self._commands["hide_marks"].isChecked()
        self._canvas.update()
