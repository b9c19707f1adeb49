"""Installing a model, from the hub or from a folder. Its file takes its place only once it has passed every check."""

import contextlib
import os
import secrets
import time
from collections.abc import Generator, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from inpaint_core.base.errors import InpaintError
from inpaint_core.base.threads import in_background
from inpaint_core.models import hub, store
from inpaint_core.models.catalogue import Loaded, Model

_TRIES = 3
_COPY_CHUNK = 1 << 22
_FOLDERS_SEARCHED = 2000  # Someone may choose a whole disk.
_ABANDONED_AFTER = 3600  # seconds


class Progress(NamedTuple):
    stage: str
    done: int
    """Bytes."""


def fetch(model: Model[Any], source: Path | None = None) -> Generator[Progress | None]:
    """Install a model from the hub, or from the folder or file `source`.

    Each yield is a cancel point: closing the generator leaves nothing behind.
    """
    if store.is_sound(model):
        return
    part = store.folder() / f".{model.name}-{secrets.token_hex(6)}.part"
    try:
        part.parent.mkdir(parents=True, exist_ok=True)
        _remove_abandoned_parts()
        yield from _download(model, part) if source is None else _copy(model, source, part)
        yield Progress("Checking", model.size)
        loaded = yield from in_background(lambda: _tried(model, part))
        store.install(model, part, loaded)
    except OSError as error:
        raise InpaintError(f"Cannot install {model.name} in {part.parent}: {error.strerror or error}.") from error
    finally:
        with contextlib.suppress(OSError):
            part.unlink()


def _remove_abandoned_parts() -> None:
    """What a killed program left behind."""
    for part in store.folder().glob(".*.part"):
        with contextlib.suppress(OSError):
            if time.time() - part.stat().st_mtime > _ABANDONED_AFTER:
                part.unlink()


def _download(model: Model[Any], part: Path) -> Generator[Progress]:
    for _ in range(_TRIES):
        yield from _download_with_resuming(model, part)
        if store.has_checksum(part, model):
            return
    raise InpaintError(
        f"Cannot download {model.name}: its checksum was wrong {_TRIES} times. "
        "Something on the way damages it, or the file on the hub has changed."
    )


def _download_with_resuming(model: Model[Any], part: Path) -> Generator[Progress]:
    """Go on from where the line was cut, for as long as that brings more."""
    furthest = 0
    failures = 0
    with part.open("wb") as file:
        while file.tell() < model.size:
            try:
                with contextlib.closing(hub.download(model, file)) as lengths:
                    yield from (Progress("Downloading", min(length, model.size)) for length in lengths)
                return
            except hub.InterruptedDownloadError:
                failures = 0 if file.tell() > furthest else failures + 1
                furthest = max(furthest, file.tell())
                if failures == _TRIES:
                    raise


def _copy(model: Model[Any], source: Path, part: Path) -> Generator[Progress]:
    if not source.exists():
        raise InpaintError(f"Cannot install {model.name} from {source}: it does not exist.")
    problem = f"it holds no copy of {model.repository}'s {model.file}"
    for path in _files_in(source):
        yield Progress("Searching", 0)
        if _size_of(path) == model.size:
            with path.open("rb") as original, part.open("wb") as copy:
                while copy.write(original.read(_COPY_CHUNK)):
                    yield Progress("Copying", copy.tell())
            if store.has_checksum(part, model):
                return
            problem = f"{path.name} is damaged (its checksum is wrong)"
        elif path.name == store.path_of(model).name:
            problem = f"{path.name} is damaged (its size is wrong)"
    raise InpaintError(f"Cannot install {model.name} from {source}: {problem}.")


def _files_in(source: Path) -> Iterator[Path]:
    """A model is known by its size and checksum, so it may have any name and lie in a subfolder."""
    if source.is_file():
        yield source
    for folder, _, names in islice(os.walk(source), _FOLDERS_SEARCHED):
        yield from (Path(folder, name) for name in sorted(names))


def _size_of(path: Path) -> int | None:
    with contextlib.suppress(OSError):
        return path.stat().st_size
    return None


def _tried(model: Model[Loaded], part: Path) -> Loaded:
    refusal = f"The model {model.name} was not installed, because it failed its check"
    try:
        loaded = model.read(part)
        fault = loaded.fault()
    except Exception as error:
        raise InpaintError(f"{refusal}: it cannot be run ({str(error) or type(error).__name__}).") from error
    if fault:
        raise InpaintError(f"{refusal}: {fault}.")
    return loaded
