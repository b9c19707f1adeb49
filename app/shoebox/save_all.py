"""Save All: every photo of a shoebox into one folder, and never over a file that is not its own to replace."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from app.document.item import Item
from app.document.shoebox import Shoebox
from app.jobs.worker import Worker
from app.preferences import Preferences
from app.shoebox.batch import Batch, Present, photos
from app.shoebox.destination import Destination
from app.ui.places import usual_suffix
from app.ui.quality import chosen_settings
from inpaint_core import InpaintError
from inpaint_core.files.atomic import cause_of, with_ending
from inpaint_core.files.saving import FORMATS, format_for
from inpaint_core.project.export import export, is_current, is_untouched
from inpaint_core.project.project import Project
from inpaint_core.project.records import Save

_UNFILLED = "A painted mask is not filled yet, and a photo cannot hold it."


class _Saved(NamedTuple):
    save: Save
    losses: tuple[str, ...] = ()


class SaveAll(Batch[_Saved]):
    doing = "Saving"

    def __init__(
        self, shoebox: Shoebox, present: Callable[[], Present], destination: Destination, preferences: Preferences
    ) -> None:
        super().__init__(shoebox, shoebox.included, present)
        self._destination = destination
        self._root = shoebox.folder
        self._settings = {form.name: chosen_settings(preferences, form.name) for form in FORMATS}
        self._originals = {item.path for item in shoebox.items if item.work}
        self._unrecorded: dict[Item, Save] = {}
        self._losses: dict[str, list[str]] = {}

    def work(self, item: Item, project: Project, worker: Worker) -> _Saved:
        path = self._first_choice(item, project)
        settings = self._settings[format_for(path).name]
        own = self._own_file(item, project, path)
        if own and is_current(own, project, settings):
            return _Saved(own)
        worker.check()
        if own:
            done = export(project, own.path, settings, may_replace=partial(is_untouched, own), numbered=True)
        else:
            done = export(project, path, settings, numbered=True)
        return _Saved(done.save, done.losses + done.late_losses)

    def keep(self, item: Item, project: Project, outcome: _Saved) -> None:
        for loss in (*outcome.losses, *[_UNFILLED] * bool(project.marks.mask)):
            self._losses.setdefault(loss, []).append(item.name)
        present = self.present()
        if present.item is item:
            present.document.note_save(outcome.save)
        elif project.saves[-1:] != (outcome.save,):
            self.shoebox.store(item, project.with_save(outcome.save))

    def outdated(self, item: Item, outcome: _Saved) -> None:
        self._unrecorded[item] = outcome.save

    def summary(self) -> str:
        notes = [
            f"{names[0] if len(names) == 1 else photos(len(names))}: {loss}" for loss, names in self._losses.items()
        ]
        return "\n".join([f"Saved {photos(len(self.done))} in {self._destination.folder}.", *notes])

    def _first_choice(self, item: Item, project: Project) -> Path:
        """In a folder that it makes, since subfolders keep their places."""
        folder, suffix = self._destination
        home = item.store.folder
        if self._root and home.is_relative_to(self._root):
            folder /= home.relative_to(self._root)
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InpaintError(f"Cannot make the folder {folder}: {cause_of(error)}.") from error
        except ValueError as error:
            raise InpaintError(f"Cannot make the folder {folder}: {error}.") from error
        ending = "-restored" if home.exists() and folder.samefile(home) else ""
        return with_ending(folder / project.name, ending, suffix or usual_suffix(project))

    def _own_file(self, item: Item, project: Project, wanted: Path) -> Save | None:
        """The newest that was written from it into that folder, in that format, and that is still as it was."""
        saves = (*project.saves, *filter(None, [self._unrecorded.get(item)]))
        for save in reversed(saves):
            fits = (save.path.parent, save.path.suffix) == (wanted.parent, wanted.suffix)
            if fits and save.path != item.path and save.path not in self._originals and is_untouched(save):
                return save
        return None
