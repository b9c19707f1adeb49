"""Where the work on one folder's photos is kept.

No work file is ever written over. Each state goes into a new file, and then its forerunner is deleted. So a kill
leaves one or the other, and two windows that change one photo leave a version each.
"""

import contextlib
import os
import secrets
import shutil
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from app.document import recovery
from app.document.work.file import SUFFIX, Work, read_summary, write_file
from app.document.work.signature import Signature, signature_of
from app.document.work.summary import NewerError, Summary
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import cause_of, remove_abandoned, replacing, write_bytes
from inpaint_core.files.listing import EDITS_FOLDER
from inpaint_core.project.project import Project

Result = TypeVar("Result")
_ORIGINALS = "Originals"
_SET_ASIDE = ".damaged"
_NAME_SHOWN = 40  # characters of the photo's name in its work's
_NOTE = "Lacuna keeps your work on the photos beside this folder here. Move, copy and back it up with them.\n"


class WorkStore:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.beside = folder / EDITS_FOLDER
        self.spare = recovery.data_folder() / "work"
        """For folders that cannot be written."""
        self.notices: list[str] = []
        """What the user has yet to be told."""
        self._summaries: dict[Path, dict[str, Work | None]] = {self.beside: {}, self.spare: {}}
        self._swept: set[Path] = set()
        self._used_spare = False

    def works(self) -> list[Work]:
        """As they are on the disk now, the newest first."""
        found = [work for place in (self.beside, self.spare) for work in self._works_in(place)]
        outdated = {name for work in found if self.is_ours(work) for name in work.summary.replaces}
        current = [work for work in found if not outdated or work.path.name not in outdated]
        if foreign := [work for work in current if not self.is_ours(work)]:
            current = [work for work in current if self.is_ours(work)]
            own = {_subject(work) for work in current}
            current += [work for work in foreign if _subject(work) not in own]
        return sorted(current, key=lambda work: -work.summary.written)

    def is_ours(self, work: Work) -> bool:
        """False for another folder's spare work. It shows on the same photo if that has none, and is never deleted."""
        return work.summary.folder in ("", str(self.folder))

    def write(self, name: str, summary: Summary, project: Project, earlier: Work | None) -> Work:
        outdated = self._outdated_by(earlier) if earlier else []
        summary = replace(summary, replaces=tuple(path.name for path in outdated))
        name = f"{name[:_NAME_SHOWN].lstrip('.')}.{secrets.token_hex(6)}{SUFFIX}"

        def write_in(place: Path) -> Work:
            placed = replace(summary, folder="" if place == self.beside else str(self.folder))
            return write_file(place / name, placed, project, self.folder)

        work = self._wherever_possible(write_in)
        foreign = {each.path for each in self._summaries[self.spare].values() if each and not self.is_ours(each)}
        self.delete(path for path in outdated if path not in foreign)
        return work

    def delete(self, paths: Iterable[Path]) -> None:
        for path in paths:
            with contextlib.suppress(OSError):
                path.unlink()

    def set_aside(self, path: Path) -> None:
        name = path.name.rsplit(".", 2)[0]
        with contextlib.suppress(OSError):
            path = path.rename(path.with_name(path.name + _SET_ASIDE))
        self.notices.append(f"The work on {name} is damaged, so the photo starts afresh. The file is kept as {path}.")

    def keep_original(self, path: Path) -> Signature:
        """Copy a photo that is about to be saved over."""
        signature = signature_of(path)

        def copy_to(place: Path) -> None:
            (place / _ORIGINALS).mkdir(exist_ok=True)
            kept = place / _ORIGINALS / _kept_name(signature)
            with path.open("rb") as source, replacing(kept) as file:
                shutil.copyfileobj(source, file)
            with contextlib.suppress(OSError):
                shutil.copystat(path, kept)

        if not self.kept(signature):
            self._wherever_possible(copy_to)
        return signature

    def kept(self, original: Signature) -> Path | None:
        pattern = f"*{original.digest[:16]}*"
        return next((path for place in (self.beside, self.spare) for path in (place / _ORIGINALS).glob(pattern)), None)

    def _works_in(self, place: Path) -> list[Work]:
        try:
            names = [name for name in os.listdir(place) if name.endswith(SUFFIX) and name[0] != "."]  # noqa: PTH208
        except OSError:
            return []
        known = self._summaries[place]
        found = {name: known[name] if name in known else self._read(place / name) for name in names}
        self._summaries[place] = found
        return [work for work in found.values() if work]

    def _read(self, path: Path) -> Work | None:
        try:
            summary = read_summary(path, self.folder)
        except FileNotFoundError:  # Another window has just outdated it.
            return None
        except NewerError:
            self.notices.append(f"{path} is from a newer Lacuna. Update Lacuna to see that work.")
            return None
        except OSError as error:
            self.notices.append(f"Cannot read the work in {path}: {cause_of(error)}.")
            return None
        if not summary:
            self.set_aside(path)
            return None
        return Work(path, summary)

    def _outdated_by(self, work: Work) -> list[Path]:
        """With those that it outdated itself and that are still there."""
        earlier = (place / Path(name).name for name in work.summary.replaces for place in (self.beside, self.spare))
        left = [path for path in earlier if path.suffix == SUFFIX and os.path.isfile(path)]  # noqa: PTH113
        return [*left, *work.twins, work.path]

    def _wherever_possible(self, write: Callable[[Path], Result]) -> Result:
        try:
            return write(self._made(self.beside))
        except (InpaintError, OSError) as error:
            cause = f"{cause_of(error)}." if isinstance(error, OSError) else str(error).rpartition(": ")[2]
        try:
            self.spare.parent.mkdir(parents=True, exist_ok=True)
            result = write(self._made(self.spare))
        except (InpaintError, OSError) as error:
            raise InpaintError(f"Cannot keep your work in {self.beside}: {cause}") from error
        if not self._used_spare:
            self._used_spare = True
            self.notices.append(f"Your work is kept on this computer, and not in the photos' folder: {cause}")
        return result

    def _made(self, place: Path) -> Path:
        if place not in self._swept:
            self._swept.add(place)
            remove_abandoned(place)
        if not place.is_dir():
            place.mkdir(exist_ok=True)
            write_bytes(place / "About this folder.txt", _NOTE.encode())
        return place


def _subject(work: Work) -> object:
    summary = work.summary
    return summary.id if summary.parent else (summary.original.digest, summary.page)


def _kept_name(signature: Signature) -> str:
    name = Path(signature.name)
    return f"{name.stem[:_NAME_SHOWN].lstrip('.')}.{signature.digest[:16]}{name.suffix[:8]}"
