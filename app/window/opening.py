"""Turning files, a sample, the clipboard or work that was left into a shoebox with its first document.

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
from app.document import bookmark
from app.document.document import Document
from app.document.item import Item
from app.document.listing import items_of, without_results
from app.document.reading import read
from app.document.recovery import HeldFolder
from app.document.shoebox import Shoebox
from app.document.unfiled import left_over
from app.document.work.summary import About
from app.samples import Sample
from app.shoebox.listing import listed
from app.ui.answer import Answer
from app.ui.dialogs import ask, inform, show_error, wait_for
from inpaint_core import InpaintError, Photo
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import explained
from inpaint_core.files.atomic import write_bytes
from inpaint_core.files.masks import load_mask
from inpaint_core.files.photo import CutOffError, Metadata
from inpaint_core.files.saving import write_photo
from inpaint_core.project.marks import Marks
from inpaint_core.project.project import Project
from inpaint_core.project.render import composed


class Opened(NamedTuple):
    shoebox: Shoebox
    item: Item
    document: Document
    tiles: Tiles
    notices: tuple[str, ...] = ()


class DeclinedError(InpaintError):
    """The user has been told the cause already."""


def open_paths(parent: QWidget, paths: Sequence[Path]) -> Opened | None:
    """Files and folders."""

    def look() -> tuple[list[Item], list[str]]:
        files, notices = listed(paths) if len(paths) > 1 or paths[0].is_dir() else (list(paths), [])
        return without_results(items_of(files), set(paths)), notices

    try:
        items, notices = wait_for(parent, "Looking for photos…", look)
    except Exception as error:
        show_error(parent, error)
        return None
    return _open_first(parent, Shoebox(items), notices)


def open_sample(parent: QWidget, sample: Sample) -> Opened | None:
    def with_mask(project: Project) -> Project:
        if sample.task != "remove":
            return project
        return replace(project, marks=Marks(Area.of(load_mask(sample.mask, project.photo).mask)))

    return _open_unfiled(
        parent, sample.photo.name, lambda path: write_bytes(path, sample.photo.read_bytes()), with_mask
    )


def open_pasted(parent: QWidget, image: QImage) -> Opened | None:
    metadata = Metadata(bytes(image.colorSpace().iccProfile().data()) or None)
    opened = _open_unfiled(
        parent, "Pasted photo.png", lambda path: write_photo(Photo(from_image(image), metadata), path)
    )
    if opened:
        opened.item.only_copy = True
        opened.shoebox.store(opened.item, opened.document.project())
    return opened


def open_left_over(parent: QWidget, *, unfiled_too: bool) -> Opened | None:
    """What an earlier run left that no folder of the user's will bring back."""
    found = wait_for(parent, "Looking for your work…", partial(left_over, unfiled_too=unfiled_too))
    if found.items:
        notices = ["Your work from last time is back.", *found.problems]
        return _open_first(parent, Shoebox(found.items, found.held), notices)
    if found.problems:
        inform(parent, "\n".join(found.problems))
    return None


def open_item(
    parent: QWidget, shoebox: Shoebox, item: Item, prepare: Callable[[Project], Project] = lambda project: project
) -> Opened:
    """Unlike the others, this raises, and marks the item with the cause."""

    def load(salvage: bool) -> tuple[Project, About, Array, Tiles]:
        project = prepare(read(item, salvage=salvage))
        return project, About.of(project), composed(project.ground, project.edits), original_tiles(project.photo)

    doing = f"Opening {item.name}…"
    try:
        try:
            project, about, pixels, tiles = wait_for(parent, doing, partial(load, False))
        except CutOffError as error:
            if not ask(parent, str(error), [Answer.OPEN_PART], details="The part that is missing will be grey."):
                raise DeclinedError(str(error)) from error
            project, about, pixels, tiles = wait_for(parent, doing, partial(load, True))
    except Exception as error:
        shoebox.report(item, explained(error))
        raise
    shoebox.report(item, "")
    shoebox.describe(item, about)
    shoebox.relist()
    document = Document(project, None if shoebox.is_unfiled(item) else item.path, pixels)
    if item.trail and item.trail.leads_to(project):
        document.history.resume(item.trail)
    return Opened(shoebox, item, document, tiles)


def _open_unfiled(
    parent: QWidget,
    name: str,
    write: Callable[[Path], object],
    prepare: Callable[[Project], Project] = lambda project: project,
) -> Opened | None:
    held = HeldFolder()
    try:
        wait_for(parent, f"Opening {name}…", lambda: write(held.claim() / name))
        shoebox = Shoebox(items_of([held.folder / name]), held)
        return open_item(parent, shoebox, shoebox.items[0], prepare)
    except Exception as error:
        held.discard()
        show_error(parent, error)
        return None


def _open_first(parent: QWidget, shoebox: Shoebox, notices: Sequence[str]) -> Opened | None:
    """The photo that was showing last time, or else the first that can be read."""
    last = bookmark.marked(shoebox.folder, shoebox.items) if shoebox.folder and len(shoebox.items) > 1 else None
    errors = []
    for item in dict.fromkeys(filter(None, [last, *shoebox.items])):
        try:
            return open_item(parent, shoebox, item)._replace(notices=tuple(notices))
        except Exception as error:
            errors.append(error)
    if not isinstance(errors[0], DeclinedError):
        show_error(parent, errors[0])
    shoebox.close()
    return None
