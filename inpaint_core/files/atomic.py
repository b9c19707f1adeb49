"""Writing a file so that a full disk, an error or a kill leaves the old one whole."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from inpaint_core.base.errors import InpaintError

PathLike = str | os.PathLike[str]
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "permission is denied",
    errno.EISDIR: "it is a folder",
}


def cause_of(error: OSError, missing: str = "it does not exist") -> str:
    return missing if error.errno == errno.ENOENT else _CAUSES.get(error.errno or 0, error.strerror or str(error))


@contextlib.contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A temporary file that takes the place of `path` once it is complete and on the disk."""
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".lacuna-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InpaintError(f"Cannot save {target.name}: it is {'read-only' if target.is_file() else 'not a file'}.")
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise InpaintError(f"Cannot save {target.name}: {cause_of(error, 'its folder does not exist')}.") from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def write_bytes(path: PathLike, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)
