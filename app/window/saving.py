"""Saving a document as a photo or a project, and moving its mask and result in and out."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QApplication

from app.canvas.pictures import to_image
from app.dialogs import ask, choose_to_open, choose_to_save, show_error, wait_for
from app.preferences import Preferences
from app.window.commands import Handlers
from app.window.editor import Editor
from inpaint_core.base.area import Area
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.files.masks import load_mask, save_mask
from inpaint_core.files.saving import FORMATS, WRITABLE_SUFFIXES, losses, write_photo
from inpaint_core.project import file as projects
from inpaint_core.project.repair import composed

_PROJECT = {"Lacuna project": (projects.SUFFIX,)}
_MOST_RECENT = 8


def remember(preferences: Preferences, path: Path) -> None:
    path = path.absolute()
    preferences.folder.set(str(path.parent))
    preferences.recent.set(
        [str(path), *(other for other in preferences.recent.value if other != str(path))][:_MOST_RECENT]
    )


def last_folder(preferences: Preferences) -> str:
    return preferences.folder.value or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.PicturesLocation)


class Saving:
    def __init__(self, editor: Editor, preferences: Preferences) -> None:
        self._editor, self._document, self._preferences = editor, editor.document, preferences

    def handlers(self) -> Handlers:
        return {
            "save": self.save,
            "save_as": self.save_as,
            "save_project": self._save_project_as,
            "export_mask": self._export_mask,
            "copy": self._copy,
        }

    def may_close(self) -> bool:
        """Ask about unsaved work. False if the user would rather stay."""
        if not self._document.history.modified:
            return True
        details = "A project also keeps the mask and the list of repairs."
        answer = ask(self._editor, f"Save your work on {self._document.name}?", ["Save", "Discard"], details=details)
        if answer != "Save":
            return answer == "Discard"
        path = self._document.save_path
        in_project = path and path.suffix.lower() == projects.SUFFIX
        return self._save_project_as() if self._document.layers["mask"] and not in_project else self.save()

    def suggestion(self, ending: str, suffix: str) -> Path:
        """A name beside the original that no file has."""
        folder = self._document.path.parent if self._document.path else Path(last_folder(self._preferences))
        stem, number = Path(self._document.name).stem + ending, 1
        while (path := folder / f"{stem}{f'-{number}' * (number > 1)}{suffix}").exists():
            number += 1
        return path

    def save(self) -> bool:
        return self._write(self._document.save_path) if self._document.save_path else self.save_as()

    def save_as(self) -> bool:
        # With only marks so far, a photo would hold none of the work.
        if not self._document.repairs and any(self._document.layers.values()):
            return self._save_project_as()
        suffix = Path(self._document.name).suffix.lower()
        return self._save_under_new_name(
            self.suggestion("-restored", suffix if suffix in WRITABLE_SUFFIXES else ".png")
        )

    def _save_project_as(self) -> bool:
        return self._save_under_new_name(self.suggestion("", projects.SUFFIX))

    def _save_under_new_name(self, suggestion: Path) -> bool:
        kinds = {form.name: form.suffixes for form in FORMATS} | _PROJECT
        path = choose_to_save(self._editor, "Save As", suggestion, kinds, self._document.path)
        if path and path.suffix.lower() != projects.SUFFIX and (lost := losses(self._document.photo, path)):
            answer = ask(
                self._editor,
                f"{path.name} cannot hold everything.",
                ["Choose Another Format", "Save Anyway"],
                details="\n".join(lost),
            )
            if answer != "Save Anyway":
                return bool(answer) and self._save_under_new_name(suggestion)
        return bool(path and self._write(path))

    def _write(self, path: Path) -> bool:
        self._editor.canvas.cancel_tool()
        document, keep_location = self._document, not self._preferences.omit_location.value
        project, position, as_project = (
            document.project(),
            document.history.position,
            path.suffix.lower() == projects.SUFFIX,
        )

        def write() -> None:
            if as_project:
                projects.save_project(project, path)
            else:
                photo = replace(project.photo, pixels=composed(project.photo.pixels, project.repairs))
                write_photo(photo, path, keep_location=keep_location)

        if not self.attempt(f"Saving {path.name}…", write):
            return False
        document.save_path = path
        remember(self._preferences, path)
        whole = as_project or not project.marks.mask
        document.history.mark_saved(position if whole else None)
        self._editor.progress.status.setText(f"Saved {path.name}.")
        if not whole:
            self._editor.banner.say(
                "The painted mask is not filled yet, and a photo cannot hold it. Save a project to keep it."
            )
        return True

    def attempt(self, doing: str, work: Callable[[], object]) -> bool:
        try:
            wait_for(self._editor, doing, work)
        except Exception as error:
            show_error(self._editor, error)
            return False
        return True

    def _copy(self) -> None:
        project = self._document.project()
        image = wait_for(
            self._editor,
            "Copying…",
            lambda: to_image(composed(project.photo.pixels, project.repairs), project.photo.metadata.icc),
        )
        QApplication.clipboard().setImage(image)

    def _export_mask(self) -> None:
        """What is painted, or else what the repairs cover."""
        document = self._document
        areas = (
            [area] if (area := document.layers["mask"].area()) else [repair.marks.mask for repair in document.repairs]
        )
        if not areas:
            self._editor.banner.say("The mask is empty, so there is nothing to export.")
            return
        kinds = {form.name: form.suffixes for form in FORMATS[:2]}
        if path := choose_to_save(self._editor, "Export Mask", self.suggestion(".mask", ".png"), kinds, document.path):
            self.attempt("Saving the mask…", lambda: save_mask(Area.union(areas).mask(document.bounds), path))

    def import_mask(self, path: Path | None = None, as_stored: bool = False) -> None:
        editor, document = self._editor, self._document
        path = path or choose_to_open(editor, "Import Mask", last_folder(self._preferences), "Pictures", PHOTO_SUFFIXES)
        if not path:
            return
        try:
            mask, notices = wait_for(
                editor, "Reading the mask…", lambda: load_mask(path, document.photo, as_stored=as_stored)
            )
        except Exception as error:
            show_error(editor, error)
            return
        editor.stop()
        document.set_mask("Import Mask", Area.of(mask))
        offers: list[tuple[str, Callable[[], object]]] = [("Invert", editor.invert_mask)]
        if document.photo.origin.orientation != 1:
            offers.append(("Turn", lambda: self.import_mask(path, not as_stored)))
        editor.banner.say(" ".join([f"Imported {path.name}. Red will be filled.", *notices]), offers)
