"""Finding, at the start, the work that an earlier run left and that no folder of the user's will bring back."""

from pathlib import Path
from typing import NamedTuple

from app.document.item import Item
from app.document.listing import items_of
from app.document.old_recovery import migrate
from app.document.recovery import OLD_RECOVERY, UNFILED, HeldFolder
from inpaint_core.base.errors import explained
from inpaint_core.files.listing import list_tree


class LeftOver(NamedTuple):
    items: list[Item]
    held: HeldFolder | None
    problems: list[str]


def left_over(*, unfiled_too: bool) -> LeftOver:
    """Moves all work of earlier releases to its photos. Unfiled photos come one run's at a time, newest first."""
    rescued = HeldFolder()
    files: list[Path] = []
    problems: list[str] = []
    for old in HeldFolder.orphans(OLD_RECOVERY):
        try:
            moved, causes = migrate(old.folder, rescued)
        except Exception as error:
            problems.append(f"Your work from an earlier Lacuna is still in {old.folder}. {explained(error)}")
            old.release()
            continue
        files += moved
        if not rescued.folder.is_relative_to(old.folder.parents[1]):  # A temporary folder is no place to keep it.
            old.release()
        elif causes:
            problems.append(f"Some work from an earlier Lacuna is damaged, and kept in {old.set_aside()}. {causes[0]}")
        else:
            old.discard()
    if files and unfiled_too:
        return LeftOver(_items(list(dict.fromkeys(files)), rescued), rescued, problems)
    rescued.release()
    for held in HeldFolder.orphans(UNFILED) if unfiled_too else ():
        items = _items(list_tree(held.folder).photos, held)
        if any(item.store.beside.exists() for item in items):  # Otherwise it is a sample that was only looked at.
            return LeftOver(items, held, problems)
        held.discard()
    return LeftOver([], None, problems)


def _items(files: list[Path], held: HeldFolder) -> list[Item]:
    items = items_of(files)
    for item in items:
        item.only_copy = item.store.folder == held.folder
    return items
