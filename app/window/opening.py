"""Turning a file, a sample, the clipboard or recovered work into a document."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from app.canvas.pictures import from_image
from app.canvas.scenery import Scenery, original_tiles
from app.canvas.tiles import Tiles
from app.dialogs import ask, show_error, wait_for
from app.document.document import Document
from app.document.recovery import Recovery
from app.samples import Sample
from inpaint_core import Photo, load_photo
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.masks import load_mask
from inpaint_core.files.photo import CutOffError, Metadata
from inpaint_core.project.file import Project
from inpaint_core.project.reader import is_project, load_project
from inpaint_core.project.repair import Marks, composed


class Opened(NamedTuple):
    document: Document
    scenery: Scenery
    recovery: Recovery | None = None


def open_file(parent: QWidget, path: Path) -> Opened | None:
    """Each of these functions shows what went wrong itself, and then returns None."""
    if is_project(path):
        opened = _open(parent, path, lambda: load_project(path))
        if opened:
            opened.document.save_path = path
        return opened
    try:
        return _open(parent, path, lambda: Project(load_photo(path), path.name), passing=(CutOffError,))
    except CutOffError as error:
        if ask(parent, str(error), ["Open What Is There"], details="The part that is missing will be grey."):
            return _open(parent, path, lambda: Project(decode_photo(path.read_bytes(), path.name), path.name))
    return None


def open_sample(parent: QWidget, sample: Sample) -> Opened | None:
    def read() -> Project:
        photo = load_photo(sample.photo)
        return Project(photo, sample.photo.name, Marks(Area.of(load_mask(sample.mask, photo).mask)))

    return _open(parent, None, read)


def open_pasted(parent: QWidget, image: QImage) -> Opened | None:
    icc = bytes(image.colorSpace().iccProfile().data()) or None
    opened = _open(parent, None, lambda: Project(Photo(from_image(image), Metadata(icc)), "Pasted photo.png"))
    if opened:
        opened.document.history.mark_saved(None)
    return opened


def offer_recovery(parent: QWidget) -> Opened | None:
    """Ask about each piece of work that a crash left, until the user takes one."""
    for recovery in Recovery.orphans():
        name, path = recovery.about()
        question = f"Lacuna ended before your work on {name} was saved. Restore it?"
        answer = ask(parent, question, ["Restore", "Discard"], refusal="Later")
        if answer == "Restore" and (opened := _open(parent, path, recovery.read)):
            opened.document.history.mark_saved(None)
            return opened._replace(recovery=recovery)
        recovery.discard() if answer == "Discard" else recovery.release()
    return None


def _open(
    parent: QWidget, path: Path | None, read: Callable[[], Project], passing: tuple[type[Exception], ...] = ()
) -> Opened | None:
    def work() -> tuple[Project, Array, Tiles]:
        project = read()
        return project, composed(project.photo.pixels, project.repairs), original_tiles(project.photo)

    try:
        project, pixels, tiles = wait_for(parent, f"Opening {path.name}…" if path else "Opening…", work)
    except passing:
        raise
    except Exception as error:
        show_error(parent, error)
        return None
    document = Document(project, path, pixels)
    return Opened(document, Scenery(document, tiles))
