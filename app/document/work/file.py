"""One photo's work as a file: a project without its original, behind a summary that is quick to read."""

import struct
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from app.document.work.summary import Summary
from inpaint_core.base.arrays import Array
from inpaint_core.files.atomic import replacing
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import encode_photo
from inpaint_core.project.file import write_work
from inpaint_core.project.project import Project
from inpaint_core.project.reader import load_work
from inpaint_core.project.render import small_picture

SUFFIX = ".lacuna-work"
PREVIEW_SIDE = 320
_PREVIEW_QUALITY = 80
_ZIP_ENTRY = struct.Struct("<4s10xI4xIHH")  # signature, checksum, size, and the lengths of two fields
_MOST_SUMMARY = 4 << 20


class Work(NamedTuple):
    """A work file never changes: the next state goes into a new one."""

    path: Path
    summary: Summary
    twins: tuple[Path, ...] = ()
    """Other files of the same photo that hold nothing more than this one."""

    def load(self, photo: Photo) -> Project:
        about = self.summary.about
        return replace(load_work(self.path, photo), left_out=about.left_out, prints=about.prints, saves=about.saves)

    def preview(self, *, before: bool) -> Array:
        name = "before.jpg" if before else "after.jpg"
        with zipfile.ZipFile(self.path) as archive, archive.open(name) as member:
            return decode_photo(member.read(_MOST_SUMMARY), name).pixels


def write_file(path: Path, summary: Summary, project: Project, folder: Path) -> Work:
    with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        archive.writestr("summary.json", summary.to_bytes(folder))
        write_work(project, archive)
        archive.writestr("before.jpg", _preview(project.without_work))
        archive.writestr("after.jpg", _preview(project))
    return Work(path, summary)


def read_summary(path: Path, folder: Path) -> Summary | None:
    """None if it is damaged. It is the zip's first member: zipfile would take several times as long to find it."""
    with path.open("rb") as file:
        try:
            magic, checksum, size, name, extra = _ZIP_ENTRY.unpack(file.read(_ZIP_ENTRY.size))
            data = file.read(name + extra + min(size, _MOST_SUMMARY))[name + extra :]
            return Summary.from_bytes(data, folder) if magic == b"PK\3\4" and zlib.crc32(data) == checksum else None
        except (struct.error, ValueError, KeyError, TypeError, RecursionError):
            return None


def _preview(project: Project) -> bytes:
    shown = small_picture(project, PREVIEW_SIDE)
    opacity = shown[..., 3:] / 255
    on_grey = np.uint8(shown[..., :3] * opacity + 128 * (1 - opacity) + 0.5)
    return encode_photo(Photo(np.asarray(on_grey)), "preview.jpg", quality=_PREVIEW_QUALITY)
