"""The user's data folder, and folders in it that one window holds by a lock that dies with its process."""

import contextlib
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QLockFile, QStandardPaths

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import cause_of

UNFILED = "unfiled"
"""Photos that have no file of the user's: pasted ones, samples, and those rescued from an earlier release."""
OLD_RECOVERY = "recovery"
"""Where format versions 1 and 2 kept their work."""


def data_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


class HeldFolder:
    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or data_folder() / UNFILED / uuid.uuid4().hex
        self._lock = QLockFile(f"{self.folder}.lock")
        self._lock.setStaleLockTime(0)  # Age never frees it, only the end of its process.

    @classmethod
    def orphans(cls, kind: str) -> Iterator["HeldFolder"]:
        """Folders that no running window holds, newest first. Each comes locked."""
        with contextlib.suppress(OSError):
            folders = [path for path in (data_folder() / kind).iterdir() if path.is_dir()]
            for folder in sorted(folders, key=lambda path: -path.stat().st_mtime):
                held = cls(folder)
                if held._lock.tryLock(0):
                    yield held

    def claim(self) -> Path:
        """Make the folder and hold it. With no data folder to write to, a temporary one serves."""
        try:
            self.folder.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            self.folder.mkdir(exist_ok=True)
        except OSError:
            try:
                self.folder = Path(tempfile.mkdtemp(prefix="lacuna-"))
            except OSError as error:
                raise InpaintError(f"Cannot make a folder in {data_folder()}: {cause_of(error)}.") from error
        return self.folder

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        self.release()

    def set_aside(self) -> Path:
        """Keep it, out of the way of later starts. Returns where it is."""
        kept = data_folder() / f"damaged-{self.folder.name}"
        try:
            return self.folder.rename(kept)
        except OSError:
            return self.folder
        finally:
            self.release()

    def release(self) -> None:
        """Leave it for a later start."""
        self._lock.unlock()
