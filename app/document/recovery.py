"""Autosaved work. Each open document has a folder of its own, held by a lock that dies with its process."""

import contextlib
import json
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QLockFile, QStandardPaths

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import cause_of, write_bytes
from inpaint_core.project.file import Project, original_bytes, save_project
from inpaint_core.project.reader import load_project

_ORIGINAL, _WORK, _ABOUT = "original", "work.lacuna", "about.json"


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


class Recovery:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or data_folder() / "recovery" / uuid.uuid4().hex
        self._lock = QLockFile(f"{self.folder}.lock")
        self._lock.setStaleLockTime(0)  # Age never frees it, only the end of its process.

    @classmethod
    def orphans(cls) -> Iterator["Recovery"]:
        """Work that no running window holds, newest first. Each comes locked."""
        with contextlib.suppress(OSError):
            folders = [path for path in (data_folder() / "recovery").iterdir() if path.is_dir()]
            for folder in sorted(folders, key=lambda path: -path.stat().st_mtime):
                recovery = cls(folder)
                if recovery._lock.tryLock(0):
                    if (folder / _WORK).exists():
                        yield recovery
                    else:
                        recovery.discard()

    def write(self, project: Project, path: Path | None) -> None:
        """The original, which may be large, is written once. May run on any thread."""
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            self.folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InpaintError(f"Cannot make its folder: {cause_of(error)}.") from error
        if not (self.folder / _ORIGINAL).exists():
            write_bytes(self.folder / _ABOUT, json.dumps({"name": project.name, "path": str(path or "")}).encode())
            write_bytes(self.folder / _ORIGINAL, original_bytes(project.photo))
        save_project(project, self.folder / _WORK, with_original=False)

    def about(self) -> tuple[str, Path | None]:
        """The photo's name, and the file that it was opened from."""
        try:
            about = json.loads((self.folder / _ABOUT).read_bytes())
            return str(about["name"]), Path(about["path"]) if about["path"] else None
        except (OSError, ValueError, KeyError, TypeError):
            return "a photo", None

    def read(self) -> Project:
        return load_project(self.folder / _WORK, (self.folder / _ORIGINAL).read_bytes())

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.release()

    def release(self) -> None:
        """Leave the work for a later start."""
        self._lock.unlock()
