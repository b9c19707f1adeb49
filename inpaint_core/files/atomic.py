"""Writing a file so that a full disk, an error or a kill leaves the old one whole."""

import contextlib
import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.tags import attributes

PathLike = str | os.PathLike[str]
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "permission is denied",
    errno.EISDIR: "it is a folder",
}
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)  # seconds


def cause_of(error: OSError, missing: str = "it does not exist") -> str:
    return missing if error.errno == errno.ENOENT else _CAUSES.get(error.errno or 0, error.strerror or str(error))


def _copy_attributes(target: Path, temporary: Path) -> None:
    attributes.write(temporary, attributes.read(target, whole=True))


@contextlib.contextmanager
def replacing(path: PathLike, label: Callable[[Path, Path], None] = _copy_attributes) -> Iterator[BinaryIO]:
    """A temporary file that takes the place of `path` once it is complete and on the disk.

    `label` gets the old file's path and the new one's, and gives the new one its extended attributes.
    """
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".lacuna-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InpaintError(f"Cannot save {target.name}: it is {'read-only' if target.is_file() else 'not a file'}.")
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        label(target, temporary)
        with contextlib.suppress(OSError):
            shutil.copymode(target, temporary)
        _rename(temporary, target)
    except OSError as error:
        raise InpaintError(f"Cannot save {target.name}: {cause_of(error, 'its folder does not exist')}.") from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _rename(temporary: Path, target: Path) -> None:
    """Windows refuses while a virus scanner or an indexer has either file open, which is seldom for long."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    try:
        temporary.replace(target)
    except PermissionError as error:
        cause = "another program has it open, or permission is denied"
        raise InpaintError(f"Cannot save {target.name}: {cause}.") from error


def write_bytes(path: PathLike, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)
