"""Reading a `.lacuna` project of any format version, trusting nothing in it."""

import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import PathLike, cause_of
from inpaint_core.files.caption import Caption
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.photo import MOST_PIXELS, Photo
from inpaint_core.files.sidecars import with_sidecar
from inpaint_core.project.archive import MOST_BYTES_A_PIXEL, ArchiveReader, finite_points, typed
from inpaint_core.project.edits import KINDS
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.edits.fill import FillEdit
from inpaint_core.project.file import FORMAT_NAME, FORMAT_VERSION, MANIFEST, SIDECAR, names_project
from inpaint_core.project.migrations import upgraded
from inpaint_core.project.project import Project
from inpaint_core.project.records import Doubt
from inpaint_core.retouch import adjustments
from inpaint_core.retouch.frame import Corners, Frame, is_convex

_MOST_MANIFEST = 64 << 20
_MOST_SWELLING = 100  # We store without compression, and images that someone zips again shrink far less than this.
_SWELLING_ALLOWANCE = 16 << 20
_MOST_ENLARGEMENT = 16  # of the original's area, by a frame


class DamagedError(InpaintError):
    """The fault lies in the file's bytes, so trying again will not help."""


class _NotOursError(InpaintError):
    """The file may be sound, and another program's or a later release's to read."""


def is_project(path: PathLike) -> bool:
    if names_project(path):
        return True
    try:
        with Path(path).open("rb") as file:
            return file.read(4) == b"PK\3\4" and MANIFEST in zipfile.ZipFile(file).namelist()
    except (OSError, zipfile.BadZipFile):
        return False


def load_project(path: PathLike, original: bytes | None = None) -> Project:
    """`original` stands in for the photo in the recovery files of format versions 1 and 2, which lack it."""
    with _opened(Path(path)) as archive:
        manifest = _manifest(archive)
        data = original or archive.member(manifest["original"]["file"], MOST_BYTES_A_PIXEL * MOST_PIXELS)
        photo = decode_photo(data, _name(manifest))
        if archive.has(SIDECAR):
            photo = with_sidecar(photo, archive.member(SIDECAR, _MOST_MANIFEST))
        return _project(archive, manifest, photo)


def load_work(path: Path, photo: Photo) -> Project:
    """The inverse of `write_work`."""
    with _opened(path) as archive:
        return _project(archive, _manifest(archive), photo)


@contextmanager
def _opened(path: Path) -> Iterator[ArchiveReader]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise InpaintError(f"Cannot open {path.name}: {cause_of(error)}.") from error
    try:
        with file, zipfile.ZipFile(file) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > _MOST_SWELLING * path.stat().st_size + _SWELLING_ALLOWANCE:
                raise InpaintError(
                    f"it would unpack to {unpacked >> 20:,} MB, far more than a project of its size can."
                )
            yield ArchiveReader(archive)
    except _NotOursError as error:
        raise InpaintError(f"Cannot open the project {path.name}: {error}") from error
    except InpaintError as error:
        raise DamagedError(f"Cannot open the project {path.name}: {error}") from error
    except MemoryError as error:
        raise InpaintError(f"Cannot open the project {path.name}: there is not enough memory.") from error
    except Exception as error:  # zipfile, zlib and json each have their own errors for damaged data.
        detail = f"{error} is missing" if isinstance(error, KeyError) else error
        raise DamagedError(f"Cannot open the project {path.name}: it is damaged or cut off ({detail}).") from error


def _manifest(archive: ArchiveReader) -> dict[str, Any]:
    manifest = json.loads(archive.member(MANIFEST, _MOST_MANIFEST))
    if manifest["format"] != FORMAT_NAME:
        raise _NotOursError("it is not a Lacuna project.")
    if (version := typed(manifest["version"], int)) > FORMAT_VERSION:
        raise _NotOursError(f"it has format version {version}, from a newer Lacuna. Update Lacuna to open it.")
    return upgraded(manifest, archive)


def _name(manifest: dict[str, Any]) -> str:
    """Without any folder, which would lead a save elsewhere. Where a backslash parts none, it is part of the name."""
    return Path(typed(manifest["original"]["name"], str)).name or "photo"


def _project(archive: ArchiveReader, manifest: dict[str, Any], photo: Photo) -> Project:
    entry = manifest["original"]
    if entry["size"] != list(photo.pixels.shape[1::-1]):
        raise ValueError("the original has another size than recorded")
    archive.original = photo.pixels
    edits = tuple(_edit(archive, each) for each in typed(manifest["edits"], list))
    editing = manifest["editing"]
    if editing is not None and not (0 <= typed(editing, int) < len(edits) and isinstance(edits[editing], FillEdit)):
        raise ValueError("the fill being edited does not exist")
    project = Project(
        photo,
        _name(manifest),
        archive.marks(manifest["marks"]),
        edits,
        editing,
        None if manifest["frame"] is None else read_frame(manifest["frame"], entry["size"][0] * entry["size"][1]),
        steps=frozenset(typed(step, str) for step in typed(manifest["steps"], list)),
        doubts=tuple(Doubt(typed(each["kind"], str), archive.area(each["area"])) for each in manifest["doubts"]),
        suspected=archive.area(manifest["suspected"]),
        waiting_prints=tuple(map(_corners, typed(manifest["waiting_prints"], list))),
        caption=Caption.from_json(manifest["caption"]),
    )
    for each in typed(manifest["adjustments"], list):
        project = project.adjusted(adjustments.KINDS[each["kind"]].from_json(each["settings"]))
    return project


def _edit(archive: ArchiveReader, entry: Any) -> Edit:
    return replace(
        KINDS[entry["kind"]].read(archive, entry),
        visible=typed(entry["visible"], bool),
        name=typed(entry["name"], str),
        step=typed(entry["step"], str),
        pieces=typed(entry["pieces"], int),
    )


def _corners(entry: Any) -> Corners:
    corners = finite_points(entry)
    if len(corners) != 4 or not is_convex(corners):
        raise ValueError("the frame is not a quadrilateral")
    return corners


def read_frame(entry: Any, photo_area: int) -> Frame:
    corners = _corners(entry["corners"])
    width, height = (typed(side, int) for side in entry["size"])
    if typed(entry["turns"], int) not in range(4):
        raise ValueError("the frame's turns are out of range")
    if min(width, height) < 1 or width * height > _MOST_ENLARGEMENT * photo_area:
        raise ValueError("the frame's size does not fit the photo")
    return Frame(corners, (width, height), entry["turns"], typed(entry["mirrored"], bool))
