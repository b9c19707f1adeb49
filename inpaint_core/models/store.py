"""The folder of downloaded models: what is in it, and loading from it."""

import hashlib
import os
import threading
from pathlib import Path
from typing import Any, NamedTuple, cast

import platformdirs

from inpaint_core.base.errors import InpaintError
from inpaint_core.models import parts
from inpaint_core.models.catalogue import Loaded, Model


class _Edition(NamedTuple):
    """A file as it is now. What we learn of it holds until it is replaced."""

    path: Path
    size: int
    changed: int


_sound: dict[_Edition, bool] = {}
_loaded: dict[str, tuple[_Edition, object]] = {}
_loading: dict[str, threading.Lock] = {}


def folder() -> Path:
    """LACUNA_MODELS if it is set, or else a folder of the user's data."""
    chosen = os.environ.get("LACUNA_MODELS")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("lacuna", appauthor=False) / "models"


def path_of(model: Model[Any]) -> Path:
    return folder() / (model.name + Path(model.file).suffix)


def _edition(model: Model[Any]) -> _Edition | None:
    """None unless the model's file is there at its full size."""
    path = path_of(model)
    try:
        status = path.stat()
    except OSError:
        return None
    return _Edition(path, status.st_size, status.st_mtime_ns) if status.st_size == model.size else None


def has_checksum(path: Path, model: Model[Any]) -> bool:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == model.sha256
    except OSError:
        return False


def is_installed(model: Model[Any]) -> bool:
    """A quick look, which reads nothing: the file has its full size, and has not been found damaged."""
    edition = _edition(model)
    return edition is not None and _sound.get(edition, True)


def is_sound(model: Model[Any]) -> bool:
    """Whether it is installed and has the right checksum. Each file is read once."""
    edition = _edition(model)
    if edition is None:
        return False
    if edition not in _sound:
        _sound[edition] = has_checksum(edition.path, model)
    return _sound[edition]


def is_damaged(model: Model[Any]) -> bool:
    return os.path.exists(path_of(model)) and not is_sound(model)  # noqa: PTH110 - Path.exists can raise.


def load(model: Model[Loaded]) -> Loaded:
    """The model, ready to run. Only the first call is slow, so make it on a worker."""
    with _loading.setdefault(model.name, threading.Lock()):
        edition = _edition(model)
        if edition is None or not is_sound(model):
            state = "damaged" if is_damaged(model) else "not installed"
            raise InpaintError(f"The model {model.name} is {state}. {how_to_fetch(model)}")
        if model.name not in _loaded or _loaded[model.name][0] != edition:
            _loaded[model.name] = edition, model.read(edition.path)
        return cast(Loaded, _loaded[model.name][1])


def how_to_fetch(model: Model[Any]) -> str:
    return f"Fetch it in the window's Models dialog, or with: lacuna-cli models fetch {model.name}"


def install(model: Model[Loaded], file: Path, loaded: Loaded) -> None:
    """Move a checked file into place. `loaded` was read from it, and is kept so that it is not read again."""
    file.replace(path_of(model))
    if edition := _edition(model):
        _sound[edition] = True
        _loaded[model.name] = edition, loaded


def remove(model: Model[Any]) -> bool:
    """Returns whether there was anything to remove."""
    _loaded.pop(model.name, None)
    parts.remove_unused(folder(), model.name)
    try:
        path_of(model).unlink()
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError as error:
        raise InpaintError(f"Cannot remove {path_of(model)}: {error.strerror}.") from error
    return True
