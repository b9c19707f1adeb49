"""Save All: every photo of a shoebox into one folder, and never over a file that is there."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit, QWidget

from app.document.document import Document
from app.document.shoebox import Item, Shoebox
from app.jobs.worker import Worker
from app.preferences import Preferences
from app.shoebox.batch import Batch, Present, photos
from app.ui.dialogs import ask_form
from app.ui.places import free_path, last_folder
from app.ui.quality import chosen_quality, quality_box
from app.ui.widgets import button, configured, holder, label, row
from inpaint_core import InpaintError
from inpaint_core.files.atomic import cause_of, write_bytes
from inpaint_core.files.saving import WRITABLE_SUFFIXES, format_for, losses, write_photo
from inpaint_core.project.project import Project
from inpaint_core.project.render import rendered

_FORMATS = {"As each original": "", "JPEG": ".jpg", "PNG": ".png", "TIFF": ".tif"}
_FOLDER_FIELD_WIDTH = 320


class Destination(NamedTuple):
    folder: Path
    suffix: str
    """Empty for each photo's own."""


def choose_destination(parent: QWidget, preferences: Preferences, shoebox: Shoebox) -> Destination | None:
    first = next((item.path for item in shoebox.items if item.path), None)
    beside = first.parent if first else Path(last_folder(preferences))
    field = configured(QLineEdit(str(beside / "Restored")), accessibleName="Folder", minimumWidth=_FOLDER_FIELD_WIDTH)

    def browse() -> None:
        field.setText(QFileDialog.getExistingDirectory(field, "Save All", str(beside)) or field.text())

    formats = configured(QComboBox(), accessibleName="Format")
    formats.addItems(list(_FORMATS))
    rows = [
        ("Folder", holder(row(field, button("Choose…", browse)))),
        ("Format", formats),
        ("JPEG quality", quality_box(preferences)),
        ("", label("No file is replaced: a name that is taken gets a number.", dim=True)),
    ]
    if not ask_form(parent, f"Save {photos(len(shoebox.included))}", rows, "Save All"):
        return None
    return Destination(beside / Path(field.text().strip()).expanduser(), _FORMATS[formats.currentText()])


class _Saved(NamedTuple):
    path: Path
    whole: bool = True
    """False if a painted mask is left, which a photo cannot hold."""
    losses: tuple[str, ...] = ()


class SaveAll(Batch[_Saved]):
    doing = "Saving"

    def __init__(
        self, shoebox: Shoebox, present: Callable[[], Present], destination: Destination, preferences: Preferences
    ) -> None:
        super().__init__(shoebox, shoebox.included, present)
        self._destination = destination
        self._keep_location = not preferences.omit_location.value
        self._quality = chosen_quality(preferences, "JPEG")
        self._losses: dict[str, list[str]] = {}

    def work(self, item: Item, read: Callable[[], Project], worker: Worker) -> _Saved:
        folder, suffix = self._destination
        earlier = Path(item.about.saved_as)
        wanted = earlier.suffix.lower() in ([suffix] if suffix else WRITABLE_SUFFIXES)
        if not item.about.unsaved and earlier.parent == folder and wanted and earlier.exists():
            return _Saved(earlier)
        project = read()
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InpaintError(f"Cannot make the folder {folder}: {cause_of(error)}.") from error
        name = Path(project.name)
        own = name.suffix if name.suffix.lower() in WRITABLE_SUFFIXES else ".png"
        beside_original = item.path is not None and item.path.parent.exists() and folder.samefile(item.path.parent)
        path = free_path(folder, name.stem + "-restored" * beside_original, suffix or own)
        worker.check()
        return _Saved(path, not project.marks.mask, self._write(project, path))

    def _write(self, project: Project, path: Path) -> tuple[str, ...]:
        form = format_for(path).name
        origin = project.photo.origin
        quality = self._quality if form == "JPEG" else None
        if (
            not project.changes_picture
            and origin.data
            and origin.format == form
            and self._keep_location
            and not quality
        ):
            write_bytes(path, origin.data)  # Encoding it again could only lose something.
            return ()
        photo = rendered(project)
        late_losses = write_photo(photo, path, keep_location=self._keep_location, quality=quality)
        return (*losses(photo, path, keep_location=self._keep_location), *late_losses)

    def keep(self, item: Item, outcome: _Saved, document: Document | None, changed: bool) -> "list[Future[None]]":
        unfilled = () if outcome.whole else ("A painted mask is not filled yet, and a photo cannot hold it.",)
        for loss in outcome.losses + unfilled:
            self._losses.setdefault(loss, []).append(item.about.name)
        if changed or not outcome.whole:
            return []
        if document:
            document.save_path = outcome.path
            document.history.mark_saved(document.history.position)
            return []
        return [self.shoebox.store(item, replace(item.about, unsaved=False, saved_as=str(outcome.path)))]

    def summary(self) -> str:
        notes = [
            f"{names[0] if len(names) == 1 else photos(len(names))}: {loss}" for loss, names in self._losses.items()
        ]
        return "\n".join([f"Saved {photos(len(self.done))} in {self._destination.folder}.", *notes])
