"""Turning files into items, each with the work that its folder holds for it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from app.document.item import Item
from app.document.reading import changed_notice
from app.document.work.file import Work
from app.document.work.matching import match, versions
from app.document.work.store import WorkStore
from app.document.work.summary import About
from inpaint_core.files.atomic import with_ending
from inpaint_core.files.pages import count_pages, page_name
from inpaint_core.project.records import Print
from inpaint_core.restore.splitting import print_name

_NEVER_PAGED = {".jpg", ".jpeg", ".png"}
_OTHER_VERSION = "Two windows changed this photo at once, and both versions are kept. Start Over drops this one."


def items_of(files: Sequence[Path]) -> list[Item]:
    """Files and their pages, in order. Their prints are in `Item.prints`."""
    folders: dict[Path, _Folder] = {}
    items: list[Item] = []
    for path in files:
        if (parent := path.parent) not in folders:
            folders[parent] = _Folder(parent)
        items += folders[parent].items_of(path)
    return items


def without_results(items: Sequence[Item], wanted: Collection[Path]) -> list[Item]:
    """Without the pictures that were saved from others of them, unless those are `wanted` or have work of their own."""
    worked = (each for item in items if item.work for each in (item, *prints_of(item)))
    results = {save.path for item in worked for save in item.about.saves}
    return [item for item in items if item.work or item.path not in results or item.path in wanted]


def prints_of(scan: Item, works: Mapping[str, list[Work]] | None = None) -> Iterator[Item]:
    """Each is followed by its own prints. `works`, by ID, spares looking at the disk."""
    for number, planned in enumerate(scan.about.prints, 1):
        if planned.id not in scan.prints:
            works = _by_id(scan.store.works()) if works is None else works
            scan.prints[planned.id] = _in_versions(print_item(scan, planned, number), works.get(planned.id, []))
        for item in scan.prints[planned.id]:
            yield item
            yield from prints_of(item, works)


def print_item(scan: Item, planned: Print, number: int) -> Item:
    name = print_name(scan.name, number)
    return Item(name, scan.path, scan.store, scan.page, scan.pages, scan, planned, planned.id, only_copy=scan.only_copy)


def _by_id(works: Sequence[Work]) -> dict[str, list[Work]]:
    found = defaultdict(list)
    for work in works:
        found[work.summary.id].append(work)
    return dict(found)


def _in_versions(item: Item, works: Sequence[Work]) -> list[Item]:
    if not works:
        return [item]
    newest, *others = versions(works)
    return [
        item.take(newest),
        *(_variant(item, f" (version {number})", _OTHER_VERSION).take(work) for number, work in enumerate(others, 2)),
    ]


def _variant(item: Item, ending: str, notice: str) -> Item:
    name = with_ending(Path(item.name), ending).name
    return Item(name, item.path, item.store, item.page, item.pages, item.parent, item.planned, notice=notice)


class _Folder:
    def __init__(self, folder: Path) -> None:
        self._store = WorkStore(folder)
        works = self._store.works()
        self._by_id = _by_id(works)
        # A print whose scan's work is damaged finds the scan by itself.
        self._matched, unmatched = match(folder, [work for work in works if work.summary.parent not in self._by_id])
        self._outdated = defaultdict(list)
        for work in unmatched:
            if self._store.is_ours(work) and not work.summary.parent:
                self._outdated[(work.summary.stand_in or work.summary.original).name].append(work)

    def items_of(self, path: Path) -> list[Item]:
        works = self._matched.get(path.name, [])
        if works:
            pages = max(1, works[0].summary.pages)
        else:
            pages = 1 if path.suffix.lower() in _NEVER_PAGED else count_pages(path)
        items = []
        for page in range(pages):
            item = Item(page_name(path.name, page, pages), path, self._store, page, pages)
            items += self._with_work(item, [work for work in works if work.summary.page == page])
        for work in self._outdated.get(path.name, ()):
            items += self._earlier(items[0], work)
        for item in items:
            list(prints_of(item, self._by_id))
        return items

    def _with_work(self, item: Item, works: list[Work]) -> list[Item]:
        own = [work for work in works if not work.summary.parent]
        if works and not own:
            prints = {work.summary.id: work.summary.planned for work in reversed(works) if work.summary.planned}
            item.id = works[0].summary.parent
            item.original = works[0].summary.original
            item.stand_in = works[0].summary.stand_in
            item.about = About(prints=tuple(prints.values()))
        return _in_versions(item, own)

    def _earlier(self, item: Item, work: Work) -> list[Item]:
        """Work on a file that has changed since. It can be shown only if its original was kept."""
        summary = work.summary
        if self._store.kept(summary.original):
            notice = f"This is {item.path.name} as it was before it was saved over. The file has changed since."
            earlier = replace(_variant(item, " (earlier)", notice), page=summary.page, pages=summary.pages)
            earlier.is_earlier = True
            return [earlier.take(work)]
        if not item.work and (summary.digest or summary.about.prints):
            item.notice = changed_notice(item.path.name)
        return []
