"""Which of a folder's photos was showing."""

import contextlib
import hashlib
import json
import os
import time
from collections.abc import Sequence
from pathlib import Path

from app.document import recovery
from app.document.item import Item
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import write_bytes
from inpaint_core.files.listing import EDITS_FOLDER


def mark(folder: Path, item: Item, *, in_folder: bool) -> None:
    """The note in the folder moves with it, but merely looking at a folder must not change it."""
    note = json.dumps({"when": time.time_ns(), "id": item.id, "name": _name(item, folder)}).encode()
    beside, own = _notes(folder)
    with contextlib.suppress(OSError, InpaintError):
        own.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(own, note)
    if in_folder:
        with contextlib.suppress(InpaintError):
            write_bytes(beside, note)


def marked(folder: Path, items: Sequence[Item]) -> Item | None:
    notes = []
    for path in _notes(folder):
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError, OverflowError):
            note = json.loads(path.read_bytes())
            notes.append((int(note["when"]), str(note["id"]), str(note["name"])))
    if not notes:
        return None
    _, identity, name = max(notes)
    named = (item for item in items if name.endswith(item.name) and _name(item, folder) == name)
    return next((item for item in items if item.id == identity), None) or next(named, None)


def _name(item: Item, folder: Path) -> str:
    place = item.store.folder
    return (place.relative_to(folder) / item.name).as_posix() if place.is_relative_to(folder) else item.name


def _notes(folder: Path) -> tuple[Path, Path]:
    key = hashlib.sha256(os.fsencode(folder)).hexdigest()[:16]
    return folder / EDITS_FOLDER / "showing.json", recovery.data_folder() / "showing" / f"{key}.json"
