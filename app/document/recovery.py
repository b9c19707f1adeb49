"""Where autosaved work is kept. Each window has a folder of its own, held by a lock that dies with its process."""

import contextlib
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QLockFile, QStandardPaths

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import cause_of


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


class Recovery:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or data_folder() / "recovery" / uuid.uuid4().hex
        self._lock = QLockFile(f"{self.folder}.lock")
        self._lock.setStaleLockTime(0)  # Age never frees it, only the end of its process.

    @classmethod
    def orphans(cls) -> Iterator["Recovery"]:
        """Folders that no running window holds, newest first. Each comes locked."""
        with contextlib.suppress(OSError):
            folders = [path for path in (data_folder() / "recovery").iterdir() if path.is_dir()]
            for folder in sorted(folders, key=lambda path: -path.stat().st_mtime):
                recovery = cls(folder)
                if recovery._lock.tryLock(0):
                    yield recovery

    def claim(self) -> None:
        """Make the folder and hold it. May run on any thread."""
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            self.folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InpaintError(f"Cannot make its folder: {cause_of(error)}.") from error

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.release()

    def release(self) -> None:
        """Leave the work for a later start."""
        self._lock.unlock()
