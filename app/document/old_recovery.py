"""Moving the work in a recovery folder of format version 1 or 2 to its photos' own folders."""

import contextlib
import hashlib
import json
import re
import secrets
from dataclasses import replace
from pathlib import Path
from typing import Any

from app.document.item import Item
from app.document.listing import print_item
from app.document.reading import read
from app.document.recovery import HeldFolder
from app.document.work.signature import signature_of
from app.document.work.store import WorkStore
from inpaint_core.base.area import Area
from inpaint_core.base.errors import InpaintError, explained
from inpaint_core.files.atomic import write_new
from inpaint_core.project.digests import picture_digest, work_digest
from inpaint_core.project.file import names_project
from inpaint_core.project.project import Project
from inpaint_core.project.reader import is_project, load_project
from inpaint_core.project.records import Doubt, Print, Save

Key = tuple[int, ...]
"""A photo's place in the list that was opened, and then a print's place on its scan."""


def migrate(old: Path, unfiled: HeldFolder) -> tuple[list[Path], list[str]]:
    """The files that were open, and what could not be moved. A photo whose file has gone is put in `unfiled`."""
    migration = _Migration(old, unfiled)
    for key in migration.folders:
        if len(key) == 1 or key[:-1] not in migration.folders:
            migration.move(key, None)
    listed = _json(old / "photos.json", list)
    files = [Path(path).absolute() for path in listed if isinstance(path, str) and Path(path).is_file()]
    return list(dict.fromkeys([*files, *migration.files])), migration.problems


def _json(path: Path, kind: type) -> Any:
    with contextlib.suppress(OSError, ValueError):
        if isinstance(value := json.loads(path.read_bytes()), kind):
            return value
    return kind()


class _Migration:
    def __init__(self, old: Path, unfiled: HeldFolder) -> None:
        names = [path.name for path in old.iterdir() if re.fullmatch(r"\d+(-\d+)*", path.name)]
        folders = {(0,): old} | {tuple(map(int, name.split("-"))): old / name for name in names}
        self.folders = {
            key: folder
            for key, folder in sorted(folders.items())
            if (folder / "work.lacuna").exists() or (folder / "about.json").exists()
        }
        self.files: list[Path] = []
        self.problems: list[str] = []
        self._unfiled = unfiled

    def move(self, key: Key, scan: Item | None) -> Print | None:
        """Returns the print that it has become, if it has a scan."""
        item = project = None
        try:
            item, project = self._read(self.folders[key], scan)
        except (InpaintError, OSError) as error:
            if (self.folders[key] / "work.lacuna").exists():
                self.problems.append(explained(error))
        prints = [self.move(other, item) for other in self.folders if other[:-1] == key]
        if not item or not project:
            return None
        if any(prints):
            project = replace(project, prints=tuple(filter(None, prints)), left_out=False)
        item.write(project)
        if not scan:
            self.files.append(item.path)
        return item.planned

    def _read(self, folder: Path, scan: Item | None) -> tuple[Item, Project]:
        about = _json(folder / "about.json", dict)
        path = Path(str(about.get("path", ""))).absolute()
        if not (folder / "work.lacuna").exists():
            if scan:
                raise InpaintError("The print was never stored.")
            item = Item(path.name, path, WorkStore(path.parent))
            return item, _noted(read(item), about)
        original = (folder / "original").read_bytes()
        project = _noted(load_project(folder / "work.lacuna", original), about)
        if scan:
            item = print_item(scan, Print(secrets.token_hex(6), None, project.frame), 1)
            item.original = scan.store.keep_original(folder / "original")
            return item, replace(project, steps=project.steps | {"split"})
        if not _holds(path, original):
            path = write_new(self._unfiled.claim() / project.name, original)
        return Item(path.name, path, WorkStore(path.parent), original=signature_of(path)), project


def _holds(path: Path, original: bytes) -> bool:
    try:
        if is_project(path):
            return load_project(path).photo.origin.data == original
        return signature_of(path).digest == hashlib.sha256(original).hexdigest()
    except InpaintError:
        return False


def _noted(project: Project, about: dict[str, Any]) -> Project:
    """With what the note beside it said."""
    project = replace(project, left_out=bool(about.get("left_out")))
    if about.get("doubts"):
        project = replace(project, doubts=(Doubt("cracks", Area.nothing()),))
    if saved_as := str(about.get("saved_as") or ""):
        digest = work_digest(project) if names_project(saved_as) else picture_digest(project)
        project = project.with_save(Save(Path(saved_as), "", "" if about.get("unsaved") else digest))
    return project
