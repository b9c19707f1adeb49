"""The hidden files that models arrive in. Each fetch writes its own, so that two programs cannot spoil one."""

import contextlib
import secrets
import shutil
import time
from pathlib import Path

_ABANDONED_AFTER = 3600  # seconds


def new_part(folder: Path, name: str) -> Path:
    return folder / f".{name}-{secrets.token_hex(6)}.part"


def resume(part: Path, name: str) -> None:
    """Begin a part with the most that an earlier download got. It is copied, since its program may still be running."""
    earlier = max(part.parent.glob(f".{name}-*.part"), key=size_of, default=None)
    with contextlib.suppress(FileNotFoundError, PermissionError):
        if earlier:
            shutil.copyfile(earlier, part)
    remove_unused(part.parent, name)


def keep(part: Path, name: str) -> None:
    """For the next download to go on from."""
    with contextlib.suppress(OSError):
        if size_of(part):
            part.replace(_kept(part.parent, name))


def remove_unused(folder: Path, name: str) -> None:
    """The part that was kept, and those that a killed program left behind."""
    for part in folder.glob(f".{name}-*.part"):
        with contextlib.suppress(OSError):
            if part == _kept(folder, name) or time.time() - part.stat().st_mtime > _ABANDONED_AFTER:
                part.unlink()


def _kept(folder: Path, name: str) -> Path:
    return folder / f".{name}-kept.part"


def size_of(path: Path) -> int:
    """0 if it cannot be read."""
    with contextlib.suppress(OSError):
        return path.stat().st_size
    return 0
