"""Installing a model, from the hub or from a folder. Its file takes its place only once it has passed every check."""

import contextlib
import math
import os
import time
from collections.abc import Generator, Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from inpaint_core.base.errors import InpaintError
from inpaint_core.base.threads import in_background
from inpaint_core.models import hub, parts, store
from inpaint_core.models.catalogue import Loaded, Model

WAITS = (1.0, 2.0, 4.0, 8.0)
"""Seconds before each further try, while none of them brings anything."""
_LONGEST_WAIT = 120  # seconds. If the hub asks for more, the user is told.
_CHECKSUM_TRIES = 3
_COPY_CHUNK = 1 << 22
_FOLDERS_SEARCHED = 2000  # Someone may choose a whole disk.


class Progress(NamedTuple):
    stage: str
    done: int
    """Bytes."""


def fetch(model: Model[Any], source: Path | None = None) -> Generator[Progress | None]:
    """Install a model from the hub, or from the folder or file `source`.

    Each yield is a cancel point: close the generator. A download that does not finish goes on the next time.
    """
    if store.is_sound(model):
        return
    part = parts.new_part(store.folder(), model.name)
    try:
        part.parent.mkdir(parents=True, exist_ok=True)
        yield from _download(model, part) if source is None else _copy(model, source, part)
        yield Progress("Checking", model.size)
        loaded = yield from in_background(lambda: _tried(model, part))
        store.install(model, part, loaded)
        parts.remove_unused(part.parent, model.name)
    except OSError as error:
        raise InpaintError(f"Cannot install {model.name} in {part.parent}: {error.strerror or error}.") from error
    finally:
        with contextlib.suppress(OSError):
            part.unlink()


def _download(model: Model[Any], part: Path) -> Generator[Progress]:
    parts.resume(part, model.name)
    for _ in range(_CHECKSUM_TRIES):
        try:
            yield from _download_with_resuming(model, part)
        except (InpaintError, GeneratorExit, KeyboardInterrupt):
            parts.keep(part, model.name)
            raise
        if store.has_checksum(part, model):
            return
        part.unlink()
    raise InpaintError(
        f"Cannot download {model.name}: its checksum was wrong {_CHECKSUM_TRIES} times. "
        "Something on the way damages it, or the file on the hub has changed."
    )


def _download_with_resuming(model: Model[Any], part: Path) -> Generator[Progress]:
    """Go on from where the line was cut, for as long as that brings more."""
    part.touch()
    waits = iter(WAITS)
    with part.open("r+b") as file:
        furthest = file.seek(0, os.SEEK_END)
        while file.tell() < model.size:
            try:
                with contextlib.closing(hub.download(model, file)) as lengths:
                    yield from (Progress("Downloading", min(length, model.size)) for length in lengths)
                return
            except hub.InterruptedDownloadError as error:
                if file.tell() > furthest:
                    furthest = file.tell()
                    waits = iter(WAITS)
                wait = next(waits, None)
                if wait is None or error.retry_after > _LONGEST_WAIT:
                    raise
                yield from _waiting(max(wait, error.retry_after), file.tell())


def _waiting(seconds: float, done: int) -> Generator[Progress]:
    end = time.monotonic() + seconds
    while (left := end - time.monotonic()) > 0:
        yield Progress(f"Trying again in {math.ceil(left)} s", done)
        time.sleep(min(left, hub.CANCEL_POINT_EVERY))


def _copy(model: Model[Any], source: Path, part: Path) -> Generator[Progress]:
    if not source.exists():
        raise InpaintError(f"Cannot install {model.name} from {source}: it does not exist.")
    problem = f"it holds no copy of {model.repository}'s {model.file}"
    for path in _files_in(source):
        yield Progress("Searching", 0)
        if parts.size_of(path) == model.size:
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
