"""Saving a document as a photo or a project."""

from pathlib import Path

from PySide6.QtWidgets import QApplication

from app.canvas.pictures import to_image
from app.document.item import Item
from app.document.reading import ChangedError, check_unchanged
from app.document.shoebox import Shoebox
from app.document.work.matching import match
from app.document.work.signature import signature_of
from app.document.work.store import WorkStore
from app.ui.answer import Answer
from app.ui.commands import Handlers
from app.ui.dialogs import ask, ask_form, choose_to_save, show_error, wait_for
from app.ui.places import remember, suggestion, usual_suffix
from app.ui.quality import chosen_settings, quality_box
from app.window.editor import Editor
from inpaint_core.files.saving import FORMATS, format_for, losses
from inpaint_core.project.digests import work_digest
from inpaint_core.project.export import export, is_untouched
from inpaint_core.project.file import SUFFIX, names_project, save_project
from inpaint_core.project.project import Project
from inpaint_core.project.records import Save
from inpaint_core.project.render import rendered

_KINDS = {form.name: form.suffixes for form in FORMATS} | {"Lacuna project": (SUFFIX,)}


class Saving:
    def __init__(self, editor: Editor, shoebox: Shoebox, item: Item) -> None:
        self._editor = editor
        self._shoebox = shoebox
        self._item = item
        self._document = editor.document
        self._preferences = editor.context.preferences

    def handlers(self) -> Handlers:
        return {"save": self.save, "save_as": self.save_as, "save_project": self.save_project, "copy": self._copy}

    def save(self) -> bool:
        """Over the file that was saved last, unless somebody has changed or moved that since."""
        saves = self._document.state.saves
        is_ours = wait_for(self._editor, "Saving…", lambda: any(map(is_untouched, saves[-1:])))
        return self._write(saves[-1].path) if is_ours else self.save_as()

    def save_as(self) -> bool:
        document = self._document
        # With only marks so far, a photo would hold none of the work.
        if not document.state.changes_picture and any(document.layers.values()):
            return self.save_project()
        suffix = usual_suffix(document.state)
        return self._save_under_new_name(suggestion(document, self._preferences, "-restored", suffix))

    def save_project(self) -> bool:
        return self._save_under_new_name(suggestion(self._document, self._preferences, "", SUFFIX))

    def _save_under_new_name(self, suggested: Path) -> bool:
        path = choose_to_save(self._editor, "Save As", suggested, _KINDS, self._document.path, keeps_original=True)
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
        project = self._document.project()
        write = self._write_project if names_project(path) else self._write_picture
        try:
            save, late_losses = wait_for(self._editor, f"Saving {path.name}…", lambda: write(project, path))
        except ChangedError as error:
            details = "Open it again to work on it as it is now. A project can still keep the old one with your work."
            answer = ask(self._editor, str(error), [Answer.SAVE_PROJECT], details=details)
            return bool(answer) and self.save_project()
        except Exception as error:
            show_error(self._editor, error)
            return False
        self._document.note_save(save)
        self._shoebox.report(self._item, "")
        remember(self._preferences, path)
        self._editor.progress.status.setText(f"Saved {path.name}.")
        notes = list(late_losses)
        if project.marks.mask and not names_project(path):
            notes.append("The painted mask is not filled yet, and a photo cannot hold it.")
        if notes:
            self._editor.banner.say("\n".join(notes))
        return True

    def _write_project(self, project: Project, path: Path) -> tuple[Save, tuple[str, ...]]:
        is_own = _is_same_file(path, self._item.path) and not self._item.parent
        if not is_own:
            self._keep_if_original(path)
        save_project(project, path)
        written = signature_of(path)
        if is_own:
            self._item.original = written
        return Save(path, written.digest, work_digest(project)), ()

    def _write_picture(self, project: Project, path: Path) -> tuple[Save, tuple[str, ...]]:
        check_unchanged(self._item)
        replaced = self._keep_if_original(path)
        settings = chosen_settings(self._preferences, format_for(path).name)
        done = export(project, path, settings, may_replace=lambda: True)
        for item in replaced:
            item.stand_in = signature_of(path)
        return done.save, done.late_losses

    def _keep_if_original(self, path: Path) -> list[Item]:
        """Returns the items that were read from that file."""
        items = [item for item in self._shoebox.items if _is_same_file(path, item.path) and not item.parent]
        if items:
            found = signature_of(path)
            if not any(item.stand_in and item.stand_in.digest == found.digest for item in items):
                items[0].store.keep_original(path)
            for item in items:
                item.original = item.original or found
        elif _has_work(path):
            WorkStore(path.parent).keep_original(path)
        return items

    def _copy(self) -> None:
        project = self._document.project()
        icc = project.photo.metadata.icc
        image = self._editor.context.wait("Copying…", lambda: to_image(rendered(project).pixels, icc))
        QApplication.clipboard().setImage(image)


def _has_work(path: Path) -> bool:
    matched, _ = match(path.parent, WorkStore(path.parent).works())
    return path.name in matched


def _is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return False
