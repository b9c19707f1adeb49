"""Telling a file by its content, whatever it is called and wherever it lies."""

import hashlib
from pathlib import Path
from typing import BinaryIO, NamedTuple

from inpaint_core.files.loading import opened

_SAMPLE = 4096  # bytes
_SAMPLES = 5


class Signature(NamedTuple):
    """The digest decides. The rest lets a folder be listed without reading its photos whole."""

    name: str
    size: int
    modified: int
    probe: str
    """Of a few parts of the file."""
    digest: str


def signature_of(path: Path) -> Signature:
    with opened(path) as file:
        status = path.stat()
        digest = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
        return Signature(path.name, status.st_size, status.st_mtime_ns, _probe(file, status.st_size), digest)


def probe_of(path: Path, size: int) -> str:
    """Empty if the file cannot be read."""
    try:
        with path.open("rb", buffering=0) as file:
            return _probe(file, size)
    except OSError:
        return ""


def _probe(file: BinaryIO, size: int) -> str:
    probe = hashlib.sha256()
    for number in range(_SAMPLES):
        file.seek(max(0, size - _SAMPLE) * number // (_SAMPLES - 1))
        probe.update(file.read(_SAMPLE))
    return probe.hexdigest()[:16]
