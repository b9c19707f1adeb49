"""Reading an item's photo and its work, as both are on the disk now. For a worker's thread."""

from concurrent.futures import wait
from dataclasses import replace
from pathlib import Path

from app.document.item import Item
from app.document.work.file import Work
from app.document.work.matching import renamed
from app.document.work.signature import Signature, signature_of
from app.document.work.summary import About
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.loading import decode_photo, with_labels
from inpaint_core.files.pages import load_page
from inpaint_core.files.photo import CutOffError, Photo
from inpaint_core.project.digests import work_digest
from inpaint_core.project.project import Project
from inpaint_core.project.reader import DamagedError, is_project, load_project
from inpaint_core.project.records import Save
from inpaint_core.restore.splitting import part_of


class ChangedError(InpaintError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path.name} has changed on the disk since your work on it began.")


def read(item: Item, *, salvage: bool = False) -> Project:
    """With `salvage`, or if it has work, a cut-off JPEG gives what can be read."""
    if writing := item.writing:
        wait([writing])
    with item.lock:
        if item.parent:
            _follow_work(item)
        path = _original_file(item)
        start = _start(item, path, salvage or bool(item.work))
        if item.work:
            try:
                return _resumed(item, item.work, start)
            except DamagedError:
                item.store.set_aside(item.work.path)
                item.work = None
        return replace(start, prints=item.about.prints)


def check_unchanged(item: Item) -> None:
    """Before saving from a photo that was read a while ago."""
    source = item.source
    if source.parent or source.is_earlier or not source.path.exists():
        return
    if not _is_known(source, signature_of(source.path)):
        raise ChangedError(source.path)


def _is_known(item: Item, found: Signature) -> bool:
    return any(each and each.digest == found.digest for each in (item.original, item.stand_in))


def _original_file(item: Item) -> Path:
    source = item.source
    if source.parent or source.is_earlier:
        return _kept(source)
    found = _signature(source)
    if source.original and not _is_known(source, found):
        if source is not item:
            raise ChangedError(source.path)
        _begin_afresh(source)
    is_stand_in = source.stand_in and source.stand_in.digest == found.digest
    if not is_stand_in:
        source.original = found
    if source is item:
        _follow_work(item)
    return _kept(source) if is_stand_in else source.path


def _signature(item: Item) -> Signature:
    """The file may have been renamed while the folder was open."""
    known = item.stand_in or item.original
    if known and not item.path.exists() and (path := renamed(item.store.folder, known)):
        item.name = path.name if item.name == item.path.name else item.name
        item.path = path
    return signature_of(item.path)


def _kept(item: Item) -> Path:
    if item.original and (path := item.store.kept(item.original)):
        return path
    raise InpaintError(f"The original of {item.name} is no longer in {item.store.beside}.")


def _begin_afresh(item: Item) -> None:
    if item.work:
        item.notice = changed_notice(item.path.name)
    item.work = item.stand_in = item.trail = None
    item.about = About()
    item.revision += 1


def changed_notice(name: str) -> str:
    return f"{name} has changed since you worked on it, so it starts afresh. That work returns if the old file does."


def _follow_work(item: Item) -> None:
    """Another window may have worked on it since the folder was listed."""
    if item.work and item.work.path.exists():
        return
    newer = next((work for work in item.store.works() if _is_about(work, item)), None)
    if newer:
        item.id = newer.summary.id
        item.stand_in = newer.summary.stand_in
        item.revision += 1
    item.work = newer


def _is_about(work: Work, item: Item) -> bool:
    summary = work.summary
    if item.parent:
        return summary.id == item.id
    assert item.original
    if summary.parent or (summary.original.digest, summary.page) != (item.original.digest, item.page):
        return False
    return summary.id == item.id or summary.original.name == item.path.name


def _start(item: Item, path: Path, salvage: bool) -> Project:
    if item.source is item and is_project(path):
        assert item.original
        project = load_project(path)
        return project.with_save(Save(item.path, item.original.digest, work_digest(project)))
    return item.blank(_photo(item, path, salvage))


def _photo(item: Item, path: Path, salvage: bool) -> Photo:
    if item.parent and item.planned and (part := item.planned.part):
        scan = _photo(item.parent, path, salvage=True)
        if not part.area or part.intersection(Box.of(scan.pixels)) != part:
            raise InpaintError(f"{item.name} does not lie on its scan.")
        return part_of(scan, part)
    if is_project(path):
        return load_project(path).photo
    try:
        photo = load_page(path, 0 if item.parent else item.page)
        return photo if path == item.path or item.parent else with_labels(photo, item.path)
    except CutOffError:
        if not salvage:
            raise
        return with_labels(decode_photo(path.read_bytes(), path.name), path)


def _resumed(item: Item, work: Work, start: Project) -> Project:
    project = replace(work.load(start.photo), name=start.name)
    for save in start.saves:  # A project file is saved where it lies now.
        project = project.with_save(save)
    return project
