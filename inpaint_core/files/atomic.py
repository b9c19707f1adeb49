"""Writing a file so that a full disk, an error or a kill leaves the old one whole."""

import contextlib
import errno
import itertools
import os
import secrets
import shutil
import time
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.tags import attributes

PathLike = str | os.PathLike[str]
Label = Callable[[Path, Path], None]
"""Gets the old file's path and the new one's, and gives the new one its extended attributes."""
_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "permission is denied",
    errno.EISDIR: "it is a folder",
    errno.ENAMETOOLONG: "its name is too long",
}
_LONGEST_WRITE = 600  # seconds
_LONGEST_NAME = 255  # bytes
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5)  # seconds


def cause_of(error: OSError, missing: str = "it does not exist") -> str:
    return missing if error.errno == errno.ENOENT else _CAUSES.get(error.errno or 0, error.strerror or str(error))


def _copy_attributes(target: Path, temporary: Path) -> None:
    attributes.write(temporary, attributes.read(target, whole=True))


class NameTakenError(InpaintError):
    """A file that was to be new exists already, perhaps only since the writing began."""


@contextlib.contextmanager
def replacing(path: PathLike, label: Label = _copy_attributes) -> Iterator[BinaryIO]:
    """A temporary file that takes the place of `path` once it is complete and on the disk."""
    target = Path(os.path.realpath(path))
    with _temporary_beside(target) as temporary:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InpaintError(f"Cannot save {target.name}: it is {'read-only' if target.is_file() else 'not a file'}.")
        with _flushed(temporary) as file:
            yield file
        label(target, temporary)
        with contextlib.suppress(OSError):
            shutil.copymode(target, temporary)
        _rename(temporary, target)


@contextlib.contextmanager
def creating(path: PathLike, label: Label = _copy_attributes) -> Iterator[BinaryIO]:
    """Like `replacing`, but for a new file: of all who write to one name, only the first gets no `NameTakenError`."""
    target = Path(path)
    with _temporary_beside(target) as temporary:
        with _flushed(temporary) as file:
            yield file
        label(temporary, temporary)
        if not _claim(temporary, target):
            raise NameTakenError(f"{target} exists already.")


def write_new(path: PathLike, data: bytes, label: Label = _copy_attributes) -> Path:
    """Write under the first free one of a.jpg, a (2).jpg, a (3).jpg and so on, and return that."""
    path = Path(path)
    names = (with_ending(path, f" ({number})" * (number > 1)) for number in itertools.count(1))
    with _temporary_beside(path) as temporary:
        with _flushed(temporary) as file:
            file.write(data)
        label(temporary, temporary)
        return next(name for name in names if _claim(temporary, name))


def with_ending(path: Path, ending: str = "", suffix: str | None = None) -> Path:
    """With `ending` after the stem, and perhaps another suffix.

    A stem that would make the name too long is cut, and marked with its checksum to keep it apart from others.
    """
    stem = path.stem
    tail = ending + (path.suffix if suffix is None else suffix)
    if len(os.fsencode(stem + tail)) > _LONGEST_NAME:
        tail = f"~{zlib.crc32(os.fsencode(stem)):08x}{tail}"
        while stem and len(os.fsencode(stem + tail)) > _LONGEST_NAME:
            stem = stem[:-1]
    return path.with_name(stem + tail)


def remove_abandoned(folder: Path) -> None:
    """Remove the temporary files that a killed program left there. A recent one may still be in use."""
    with contextlib.suppress(OSError):
        for path in folder.glob(f".lacuna-{'[0-9a-f]' * 12}.tmp"):
            if time.time() - path.stat().st_mtime > _LONGEST_WRITE:
                path.unlink()


@contextlib.contextmanager
def _temporary_beside(target: Path) -> Iterator[Path]:
    temporary = target.parent / f".lacuna-{secrets.token_hex(6)}.tmp"
    try:
        yield temporary
    except OSError as error:
        raise InpaintError(f"Cannot save {target.name}: {cause_of(error, 'its folder does not exist')}.") from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


@contextlib.contextmanager
def _flushed(path: Path) -> Iterator[BinaryIO]:
    with path.open("xb") as file:
        yield file
        file.flush()
        os.fsync(file.fileno())


def _claim(temporary: Path, target: Path) -> bool:
    """Give the file that name in one step, unless it is taken."""
    try:
        if os.name == "nt":  # There a rename never replaces.
            _rename(temporary, target, replace=False)
        else:
            _link(temporary, target)
    except FileExistsError:
        return False
    return True


def _link(temporary: Path, target: Path) -> None:
    try:
        os.link(temporary, target)
    except FileExistsError:
        raise
    except OSError:
        # Memory cards and some network drives have no links. An empty file holds the name for the instant between.
        target.touch(exist_ok=False)
        try:
            temporary.replace(target)
        except BaseException:
            target.unlink()
            raise


def _rename(temporary: Path, target: Path, replace: bool = True) -> None:
    """Windows refuses while a virus scanner or an indexer has either file open, which is seldom for long."""
    move = Path.replace if replace else Path.rename
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            move(temporary, target)
            return
        time.sleep(pause)
    try:
        move(temporary, target)
    except PermissionError as error:
        cause = "another program has it open, or permission is denied"
        raise InpaintError(f"Cannot save {target.name}: {cause}.") from error


def write_bytes(path: PathLike, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)
