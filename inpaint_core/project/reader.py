"""Reading a `.lacuna` project, trusting nothing in it."""

import json
import math
import struct
import zipfile
from pathlib import Path
from typing import Any, TypeVar

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import PathLike, cause_of
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.photo import MOST_PIXELS
from inpaint_core.project.file import FORMAT_NAME, FORMAT_VERSION, MANIFEST, SUFFIX, Project
from inpaint_core.project.repair import LAYERS, Attempt, Guide, Marks, Recipe, Repair

Kind = TypeVar("Kind")
_MOST_MANIFEST = 64 << 20
_MOST_SWELLING = 100  # We store without compression, and images that someone zips again shrink far less than this.
_MOST_KEPT = 8 << 30  # bytes of masks and repairs in memory


def is_project(path: PathLike) -> bool:
    try:
        with Path(path).open("rb") as file:
            return Path(path).suffix.lower() == SUFFIX or (file.read(4) == b"PK\3\4" and _has_manifest(path))
    except (OSError, zipfile.BadZipFile):
        return Path(path).suffix.lower() == SUFFIX


def _has_manifest(path: PathLike) -> bool:
    with zipfile.ZipFile(path) as archive:
        return MANIFEST in archive.namelist()


def load_project(path: PathLike, original: bytes | None = None) -> Project:
    """`original` stands in for the photo of a project that was saved without it."""
    path = Path(path)
    try:
        file = path.open("rb")
    except OSError as error:
        raise InpaintError(f"Cannot open {path.name}: {cause_of(error)}.") from error
    try:
        with file, zipfile.ZipFile(file) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            if unpacked > _MOST_SWELLING * path.stat().st_size + (16 << 20):
                raise InpaintError(
                    f"it would unpack to {unpacked >> 20:,} MB, far more than a project of its size can."
                )
            return _Reader(archive, original).project()
    except InpaintError as error:
        raise InpaintError(f"Cannot open the project {path.name}: {error}") from error
    except Exception as error:  # zipfile, zlib and json each have their own errors for damaged data.
        detail = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InpaintError(f"Cannot open the project {path.name}: it is damaged or cut off ({detail}).") from error


def _typed(value: object, kind: type[Kind]) -> Kind:
    if type(value) is not kind:
        raise ValueError(f"expected {kind.__name__}, found {type(value).__name__}")
    assert isinstance(value, kind)
    return value


class _Reader:
    def __init__(self, archive: zipfile.ZipFile, original: bytes | None) -> None:
        self._archive, self._budget = archive, _MOST_KEPT
        self._unread = set(archive.namelist())
        self._manifest = json.loads(self._member(MANIFEST, _MOST_MANIFEST))
        if self._manifest["format"] != FORMAT_NAME:
            raise InpaintError("it is not a Lacuna project.")
        if (version := _typed(self._manifest["version"], int)) > FORMAT_VERSION:
            raise InpaintError(f"it has format version {version}, from a newer Lacuna. Update Lacuna to open it.")
        entry = self._manifest["original"]
        self._name = Path(_typed(entry["name"], str).replace("\\", "/")).name or "photo"
        self._photo = decode_photo(original or self._member(entry["file"], 20 * MOST_PIXELS), self._name)
        if entry["size"] != list(self._photo.pixels.shape[1::-1]):
            raise ValueError("the original has another size than recorded")

    def project(self) -> Project:
        repairs = tuple(map(self._repair, _typed(self._manifest["repairs"], list)))
        editing = self._manifest["editing"]
        if editing is not None and not 0 <= _typed(editing, int) < len(repairs):
            raise ValueError("the repair being edited does not exist")
        return Project(self._photo, self._name, self._marks(self._manifest["marks"]), repairs, editing)

    def _member(self, name: str, most: int) -> bytes:
        self._unread.remove(name)  # Each serves once, so that a small file cannot be multiplied.
        size = self._archive.getinfo(name).file_size
        if size > most:
            raise InpaintError(f"its part {name} is far larger than it should be.")
        with self._archive.open(name) as member:
            return member.read(size + 1)

    def _picture(self, name: str, box: Box) -> Array:
        data = self._member(name, 20 * box.area + (1 << 20))
        if data.startswith(b"\x89PNG") and struct.unpack(">II", data[16:24]) != (box.width, box.height):
            raise ValueError(f"{name} has the wrong size")
        return decode_photo(data, name).pixels

    def _keep(self, array: Array) -> None:
        self._budget -= array.nbytes
        if self._budget < 0:
            raise InpaintError("it would unpack to far more than a project should.")

    def _area(self, entry: Any) -> Area:
        if entry is None:
            return Area.nothing()
        box = Box(*(_typed(number, int) for number in entry["box"]))
        if not box.area or box.intersection(Box.of(self._photo.pixels)) != box:
            raise ValueError("a mask lies outside the photo")
        picture = self._picture(entry["file"], box)
        area = Area.of(picture > 0, box.x, box.y)
        if picture.ndim != 2 or area.box != box:
            raise ValueError("a mask does not match its box")
        self._keep(area.bits)
        return area

    def _marks(self, entry: Any) -> Marks:
        mask, source, avoid = (self._area(entry[layer]) for layer in LAYERS)
        return Marks(mask, source, avoid, tuple(map(_guide, _typed(entry["guides"], list))))

    def _repair(self, entry: Any) -> Repair:
        marks = self._marks(entry["marks"])
        attempts = tuple(self._attempt(each, marks.mask) for each in _typed(entry["tries"], list))
        if not marks.mask or not 0 <= _typed(entry["current"], int) < len(attempts):
            raise ValueError("a repair has no pixels")
        return Repair(marks, attempts, entry["current"], _typed(entry["visible"], bool))

    def _attempt(self, entry: Any, area: Area) -> Attempt:
        picture, original = self._picture(entry["file"], area.box), self._photo.pixels
        if picture.dtype != original.dtype or picture.shape != (area.box.height, area.box.width, *original.shape[2:]):
            raise ValueError("a repair's pixels do not match the photo")
        parameters = _typed(entry["parameters"], dict)
        if any(isinstance(value, list | dict) for value in parameters.values()):
            raise ValueError("a parameter is not a plain value")
        values = picture[area.mask()]
        self._keep(values)
        recipe = Recipe(_typed(entry["method"], str), parameters, _typed(entry["seed"], int))
        return Attempt(recipe, values, tuple(_typed(name, str) for name in _typed(entry["chosen"], list)))


def _guide(points: Any) -> Guide:
    guide = tuple((float(x), float(y)) for x, y in points)
    if len(guide) < 2 or not all(math.isfinite(value) and abs(value) < 1e7 for point in guide for value in point):
        raise ValueError("a guide is not a line")
    return guide
