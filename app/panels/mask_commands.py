"""What can be done to the whole mask: reshaping it, and moving it in and out of files."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from app.tools.tool import Context, Offer
from app.ui.commands import Handlers
from app.ui.dialogs import attempt, choose_to_open, choose_to_save, show_error
from app.ui.places import last_folder, suggestion
from inpaint_core.base.area import Area
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.files.masks import load_mask, save_mask

_GROWTH = 2  # pixels
_KINDS = {"PNG": (".png",), "TIFF": (".tif", ".tiff")}


class MaskCommands:
    def __init__(self, context: Context, stop: Callable[[], None]) -> None:
        """`stop` ends the editor's work in progress."""
        self._context = context
        self._document = context.document
        self._stop = stop

    def handlers(self) -> Handlers:
        photo = self._document.bounds
        return {
            "clear": self._document.clear_marks,
            "grow": partial(self._reshape, "Grow Mask", lambda area: area.grown(_GROWTH, photo)),
            "shrink": partial(self._reshape, "Shrink Mask", lambda area: area.grown(-_GROWTH, photo)),
            "invert": self._invert,
            "import_mask": self._import,
            "export_mask": self._export,
        }

    def _invert(self) -> None:
        self._reshape("Invert Mask", lambda area: Area.of(~area.mask(self._document.bounds)))

    def _reshape(self, label: str, reshape: Callable[[Area], Area]) -> None:
        self._stop()
        area = self._document.layers["mask"].area()
        self._document.set_mask(label, self._context.wait("Working…", partial(reshape, area)))

    def _export(self) -> None:
        """What is painted, or else what the edits cover."""
        context = self._context
        document = self._document
        areas = [area] if (area := document.layers["mask"].area()) else [edit.area for edit in document.edits]
        if not areas:
            context.say("The mask is empty, so there is nothing to export.")
            return
        name = suggestion(document, context.preferences, ".mask", ".png")
        if path := choose_to_save(context.canvas, "Export Mask", name, _KINDS, document.path):
            attempt(
                context.canvas, "Saving the mask…", lambda: save_mask(Area.union(areas).mask(document.bounds), path)
            )

    def _import(self, path: Path | None = None, as_stored: bool = False) -> None:
        context = self._context
        document = self._document
        folder = last_folder(context.preferences)
        path = path or choose_to_open(context.canvas, "Import Mask", folder, "Pictures", PHOTO_SUFFIXES)
        if not path:
            return
        try:
            mask, notices = context.wait(
                "Reading the mask…", partial(load_mask, path, document.photo, as_stored=as_stored)
            )
        except Exception as error:
            show_error(context.canvas, error)
            return
        self._stop()
        document.set_mask("Import Mask", Area.of(mask))
        offers: list[Offer] = [("Invert", self._invert)]
        if document.photo.origin.orientation != 1:
            offers.append(("Turn", partial(self._import, path, not as_stored)))
        context.say(" ".join([f"Imported {path.name}. What is tinted will be filled.", *notices]), offers)
