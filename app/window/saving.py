"""Saving a document as a photo or a project."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from app.canvas.pictures import to_image
from app.ui.answer import Answer
from app.ui.commands import Handlers
from app.ui.dialogs import ask, ask_form, attempt, choose_to_save
from app.ui.places import remember, suggestion
from app.ui.quality import chosen_quality, quality_box
from app.window.editor import Editor
from inpaint_core.files.saving import FORMATS, WRITABLE_SUFFIXES, format_for, losses, write_photo
from inpaint_core.project.file import SUFFIX, names_project, save_project
from inpaint_core.project.render import rendered

_KINDS = {form.name: form.suffixes for form in FORMATS} | {"Lacuna project": (SUFFIX,)}


class Saving:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        self._document = editor.document
        self._preferences = editor.context.preferences

    def handlers(self) -> Handlers:
        return {"save": self.save, "save_as": self.save_as, "save_project": self._save_project_as, "copy": self._copy}

    def may_close(self) -> bool:
        """Ask about unsaved work. False if the user would rather stay."""
        document = self._document
        if not document.history.modified:
            return True
        in_project = bool(document.save_path and names_project(document.save_path))
        answers = [Answer.SAVE, Answer.DISCARD] if in_project else [Answer.SAVE, Answer.SAVE_PROJECT, Answer.DISCARD]
        details = "" if in_project else "A project also keeps the original, the mask and each edit, to change later."
        answer = ask(self._editor, f"Save your work on {document.name}?", answers, details=details)
        if answer is Answer.SAVE_PROJECT or (answer is Answer.SAVE and document.layers["mask"] and not in_project):
            return self._save_project_as()
        return self.save() if answer is Answer.SAVE else answer is Answer.DISCARD

    def save(self) -> bool:
        return self._write(self._document.save_path) if self._document.save_path else self.save_as()

    def save_as(self) -> bool:
        document = self._document
        # With only marks so far, a photo would hold none of the work.
        if not document.project().changes_picture and any(document.layers.values()):
            return self._save_project_as()
        suffix = Path(document.name).suffix.lower()
        suffix = suffix if suffix in WRITABLE_SUFFIXES else ".png"
        return self._save_under_new_name(suggestion(document, self._preferences, "-restored", suffix))

    def _save_project_as(self) -> bool:
        return self._save_under_new_name(suggestion(self._document, self._preferences, "", SUFFIX))

    def _save_under_new_name(self, suggested: Path) -> bool:
        path = choose_to_save(self._editor, "Save As", suggested, _KINDS, self._document.path)
        if not path or names_project(path):
            return bool(path and self._write(path))
        if lost := losses(self._document.photo, path, keep_location=not self._preferences.omit_location.value):
            answers = [Answer.OTHER_FORMAT, Answer.SAVE_ANYWAY]
            answer = ask(self._editor, f"{path.name} cannot hold everything.", answers, details="\n".join(lost))
            if answer is not Answer.SAVE_ANYWAY:
                return bool(answer) and self._save_under_new_name(suggested)
        if format_for(path).name == "JPEG":
            rows = [("Quality", quality_box(self._preferences))]
            return ask_form(self._editor, f"Save {path.name}", rows, "Save") and self._write(path)
        return self._write(path)

    def _write(self, path: Path) -> bool:
        self._editor.canvas.cancel_tool()
        document = self._document
        project = document.project()
        position = document.history.position
        as_project = names_project(path)
        keep_location = not self._preferences.omit_location.value
        late_losses: list[str] = []

        def write_rendered() -> None:
            quality = chosen_quality(self._preferences, format_for(path).name)
            late_losses.extend(write_photo(rendered(project), path, keep_location=keep_location, quality=quality))

        write = partial(save_project, project, path) if as_project else write_rendered
        if not attempt(self._editor, f"Saving {path.name}…", write):
            return False
        document.save_path = path
        remember(self._preferences, path)
        whole = as_project or not project.marks.mask
        document.history.mark_saved(position if whole else None)
        self._editor.progress.status.setText(" ".join([f"Saved {path.name}.", *late_losses]))
        if not whole:
            self._editor.banner.say(
                "The painted mask is not filled yet, and a photo cannot hold it. Save a project to keep it."
            )
        return True

    def _copy(self) -> None:
        project = self._document.project()
        icc = project.photo.metadata.icc
        image = self._editor.context.wait("Copying…", lambda: to_image(rendered(project).pixels, icc))
        QApplication.clipboard().setImage(image)
