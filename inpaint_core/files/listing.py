"""What a folder holds, and the folders within it."""

import os
import re
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import cause_of
from inpaint_core.files.kinds import PHOTO_SUFFIXES, is_photo

EDITS_FOLDER = "Lacuna Edits"
RESTORED_FOLDER = "Restored"
_OWN = {EDITS_FOLDER.casefold(), RESTORED_FOLDER.casefold()}
_HOUSEKEEPING = {"thumbs.db", "desktop.ini"}
# Systems and network drives keep thumbnails and deleted files in these, and photo libraries their own copies.
_NOT_THE_USERS = re.compile(
    r"\..*|@eaDir|[#@]recycle|\$RECYCLE\.BIN|System Volume Information|__MACOSX|.*\.(photoslibrary|lrdata)",
    re.IGNORECASE | re.DOTALL,
)


@dataclass
class Tree:
    """Every path begins with the folder as it was given, so `relative_to` gives its place."""

    photos: list[Path] = field(default_factory=list)
    """As a file manager sorts them, with a folder's own before those of the folders in it."""
    others: list[Path] = field(default_factory=list)
    """The other files, without sidecars and hidden ones."""
    hidden: list[Path] = field(default_factory=list)
    passed: list[Path] = field(default_factory=list)
    """The folders that were not entered: Lacuna's own, or all if the listing is not recursive."""
    problems: list[str] = field(default_factory=list)
    """A sentence for each folder that could not be read."""


def list_tree(folder: Path, *, recursive: bool = True, avoid: Iterable[Path] = ()) -> Tree:
    """Links are followed, but each folder is listed once, under its own name if it has one in the tree.

    Args:
        folder: Where to start. It is listed whatever its name.
        recursive: False lists only the folder itself.
        avoid: Folders not to enter by any way, such as the output.

    Raises:
        InpaintError: if `folder` itself cannot be read.
    """
    walk = _Walk(folder, recursive, avoid)
    walk.enter(folder)
    while walk.waiting:
        try:
            walk.enter(walk.waiting.popleft())
        except InpaintError as error:
            walk.tree.problems.append(str(error))
    for paths in (walk.tree.photos, walk.tree.others, walk.tree.passed):
        paths.sort(key=natural_order)
    return walk.tree


class _Walk:
    def __init__(self, root: Path, recursive: bool, avoid: Iterable[Path]) -> None:
        self.tree = Tree()
        self.waiting: deque[Path] = deque()
        self._recursive = recursive
        real = Path(os.path.realpath(root))
        self._seen = {_identity(parent) for parent in real.parents}  # A link upwards would bring in the whole disk.
        self._around = {real, *real.parents}
        self._avoided = {_identity(path) for path in avoid if path.exists()}

    def enter(self, folder: Path) -> None:
        if (identity := _identity(folder)) in self._seen:
            return
        self._seen.add(identity)
        for entry in _entries(folder):
            path = folder / entry.name
            if os.path.isdir(entry) if entry.is_symlink() else entry.is_dir():  # noqa: PTH112 - it never raises
                self._queue(path, entry.is_symlink())
            elif entry.name.startswith("."):
                self.tree.hidden.append(path)
            elif path.suffix.lower() != ".xmp" and not (entry.is_symlink() and self._is_ours(path)):
                (self.tree.photos if may_be_photo(path) else self.tree.others).append(path)

    def _queue(self, folder: Path, is_link: bool) -> None:
        if _NOT_THE_USERS.fullmatch(folder.name):
            return
        if not self._recursive or folder.name.casefold() in _OWN or self._is_ours(folder):
            self.tree.passed.append(folder)
        elif is_link:
            self.waiting.append(folder)
        else:
            self.waiting.appendleft(folder)

    def _is_ours(self, path: Path) -> bool:
        """Whether it really lies in one of Lacuna's folders, other than one that holds the whole tree."""
        real = Path(os.path.realpath(path))
        steps = (step for step in (real, *real.parents) if step not in self._around)
        return any(step.name.casefold() in _OWN or _identity(step) in self._avoided for step in steps)


def _identity(path: Path) -> object:
    """The same for all of a folder's names. Some network drives number no files."""
    try:
        status = path.stat()
    except OSError:
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(os.path.realpath(path))


def natural_order(path: Path) -> tuple[object, ...]:
    """A key that sorts scan 2 before scan 10, and a folder's files before its folders."""
    return [_numbered(part) for part in path.parts[:-1]], _numbered(path.name)


def _numbered(name: str) -> tuple[list[str | int], str]:
    parts = re.split(r"(\d+)", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def may_be_photo(path: Path) -> bool:
    return (path.suffix.lower() in PHOTO_SUFFIXES and os.path.isfile(path)) or is_photo(path)  # noqa: PTH113


def contents(folder: Path) -> list[Path]:
    return [folder / entry.name for entry in _entries(folder)]


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    """Without the files that Windows keeps for itself."""
    try:
        with os.scandir(folder) as entries:
            return sorted(
                (each for each in entries if each.name.lower() not in _HOUSEKEEPING), key=lambda each: each.name
            )
    except OSError as error:
        raise InpaintError(f"Cannot read the folder {folder}: {cause_of(error)}.") from error
