"""Turning files, a sample, the clipboard or recovered work into a shoebox with its first document.

Each function shows what went wrong itself, and then returns None.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from app.canvas.document_tiles import original_tiles
from app.canvas.pictures import from_image
from app.canvas.tiles import Tiles
from app.document.document import Document
from app.document.recovery import Recovery
from app.document.shoebox import Item, Shoebox
from app.document.work_folder import About
from app.samples import Sample
from app.shoebox.listing import listed, skipped_notice
from app.ui.answer import Answer
from app.ui.dialogs import ask, show_error, wait_for
from inpaint_core import InpaintError, Photo, load_photo
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import explained
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.masks import load_mask
from inpaint_core.files.photo import CutOffError, Metadata
from inpaint_core.project.marks import Marks
from inpaint_core.project.project import Project
from inpaint_core.project.reader import is_project
from inpaint_core.project.render import composed


class Opened(NamedTuple):
    shoebox: Shoebox
    item: Item
    document: Document
    tiles: Tiles
    notice: str = ""


def open_paths(parent: QWidget, paths: Sequence[Path]) -> Opened | None:
    """Files and folders."""
    if len(paths) == 1 and not paths[0].is_dir():
        return _open_first(parent, Shoebox.of_files(paths))
    try:
        photos, skipped = wait_for(parent, "Looking for photos…", partial(listed, paths))
    except InpaintError as error:
        show_error(parent, error)
        return None
    opened = _open_first(parent, Shoebox.of_files(photos))
    return opened and opened._replace(notice=skipped_notice(skipped))


def open_sample(parent: QWidget, sample: Sample) -> Opened | None:
    def read() -> Project:
        photo = load_photo(sample.photo)
        return Project(photo, sample.photo.name, Marks(Area.of(load_mask(sample.mask, photo).mask)))

    return _open_first(parent, Shoebox([About(sample.photo.name)]), read)


def open_pasted(parent: QWidget, image: QImage) -> Opened | None:
    icc = bytes(image.colorSpace().iccProfile().data()) or None
    about = About("Pasted photo.png", unsaved=True)
    return _open_first(parent, Shoebox([about]), lambda: Project(Photo(from_image(image), Metadata(icc)), about.name))


def offer_recovery(parent: QWidget) -> Opened | None:
    """Ask about each piece of work that an earlier run left unsaved, until the user takes one."""
    for recovery in Recovery.orphans():
        shoebox = Shoebox.recovered(recovery)
        unsaved = shoebox.unsaved
        answer: Answer | None = Answer.DISCARD
        if unsaved:
            what = unsaved[0].about.name if len(unsaved) == 1 else f"{len(unsaved):,} photos"
            question = f"Lacuna ended before your work on {what} was saved. Restore it?"
            answer = ask(parent, question, [Answer.RESTORE, Answer.DISCARD], refusal="Later")
        if answer is Answer.RESTORE and (opened := _open_first(parent, shoebox, among=unsaved)):
            return opened
        shoebox.close(keep=answer is not Answer.DISCARD)
    return None


def open_item(parent: QWidget, shoebox: Shoebox, item: Item, read: Callable[[], Project] | None = None) -> Opened:
    """Unlike the others, this raises, and marks the item with the cause."""
    try:
        project, pixels, tiles = _read_or_salvage(parent, item, read or item.read)
    except Exception as error:
        shoebox.report(item, explained(error))
        raise
    if item.path and len(item.key) == 1 and not item.about.saved_as and is_project(item.path):
        item.about = replace(item.about, saved_as=str(item.path))
    document = Document(project, item.path, pixels)
    document.save_path = Path(item.about.saved_as) if item.about.saved_as else None
    if item.about.unsaved:
        document.history.mark_saved(None)
    return Opened(shoebox, item, document, tiles)


class DeclinedError(InpaintError):
    """The user has been told the cause already."""


def _read_or_salvage(parent: QWidget, item: Item, read: Callable[[], Project]) -> tuple[Project, Array, Tiles]:
    def prepared(read: Callable[[], Project]) -> tuple[Project, Array, Tiles]:
        project = read()
        return project, composed(project.ground, project.edits), original_tiles(project.photo)

    name = item.about.name
    path = item.path
    try:
        return wait_for(parent, f"Opening {name}…", partial(prepared, read))
    except CutOffError as error:
        if not path or not ask(
            parent, str(error), [Answer.OPEN_PART], details="The part that is missing will be grey."
        ):
            raise DeclinedError(str(error)) from error
        return wait_for(
            parent, f"Opening {name}…", lambda: prepared(lambda: Project(decode_photo(path.read_bytes(), name), name))
        )


def _open_first(
    parent: QWidget, shoebox: Shoebox, read: Callable[[], Project] | None = None, among: Sequence[Item] = ()
) -> Opened | None:
    """The first photo that can be read."""
    errors = []
    for item in among or shoebox.items:
        try:
            return open_item(parent, shoebox, item, read)
        except Exception as error:
            errors.append(error)
    if not isinstance(errors[0], DeclinedError):
        show_error(parent, errors[0])
    return None
