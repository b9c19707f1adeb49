"""Masks and pixels as the members of a project's zip. The reader trusts nothing in it."""

import math
import struct
import zipfile
from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import imagecodecs
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import encode_photo
from inpaint_core.project.marks import AREAS, Guide, Marks

Kind = TypeVar("Kind")
MOST_BYTES_A_PIXEL = 20
_MOST_KEPT = 8 << 30  # bytes of masks and edits in memory
_LEAST_FOR_WEBP = 250_000  # pixels of a box
_LONGEST_WEBP = 16_383
_FARTHEST = 1e7  # pixels

# Areas and edits never change, so an autosave encodes only the new ones.
_encoded: WeakKeyDictionary[object, bytes] = WeakKeyDictionary()


class ArchiveWriter:
    """Each method stores something, and returns what stands for it in the manifest."""

    def __init__(self, archive: zipfile.ZipFile, original: Array) -> None:
        self._archive = archive
        self._original = original

    def area(self, area: Area, stem: str) -> dict[str, Any] | None:
        if not area:
            return None
        name = self._picture(
            area, f"{stem}.{_suffix(area.box, is_rgb8=True)}", lambda: area.mask().view(np.uint8) * np.uint8(255)
        )
        return {"file": name, "box": area.box}

    def pixels(self, owner: object, area: Area, values: Array, stem: str, *, relative: bool = False) -> str:
        """`relative` stores the difference from the original, which for a faint change takes far less room."""

        def picture() -> Array:
            made = np.zeros((area.box.height, area.box.width, *values.shape[1:]), values.dtype)
            made[area.mask()] = values - _zero(self._original, area) if relative else values
            return made

        suffix = _suffix(area.box, is_rgb8=values.dtype == np.uint8 and values.shape[1:] == (3,))
        return self._picture(owner, f"{stem}.{'tif' if values.dtype.kind == 'f' else suffix}", picture)

    def marks(self, marks: Marks, folder: str) -> dict[str, Any]:
        return {"guides": marks.guides} | {name: self.area(getattr(marks, name), f"{folder}/{name}") for name in AREAS}

    def _picture(self, owner: object, name: str, make: Callable[[], Array]) -> str:
        if owner not in _encoded:
            _encoded[owner] = _webp(make()) if name.endswith(".webp") else encode_photo(Photo(make()), name)
        self._archive.writestr(name, _encoded[owner])
        return name


class ArchiveReader:
    """The inverse of `ArchiveWriter`. Set `original` before reading masks or pixels."""

    original: Array

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._budget = _MOST_KEPT
        self._unread = set(archive.namelist())
        self.adapt: Callable[[Array, Array], Array] = lambda picture, original: picture
        """Brings an older format version's pixels into the form of the original."""

    def has(self, name: str) -> bool:
        return name in self._unread

    def member(self, name: str, most_bytes: int) -> bytes:
        self._unread.remove(name)  # Each serves once, so that a small file cannot be multiplied.
        size = self._archive.getinfo(name).file_size
        if size > most_bytes:
            raise InpaintError(f"its part {name} is far larger than it should be.")
        with self._archive.open(name) as member:
            return member.read(size + 1)

    def area(self, entry: Any) -> Area:
        if entry is None:
            return Area.nothing()
        box = Box(*(typed(number, int) for number in entry["box"]))
        if not box.area or box.intersection(Box.of(self.original)) != box:
            raise ValueError("a mask lies outside the photo")
        picture = self._picture(entry["file"], box)
        if entry["file"].endswith(".webp"):
            picture = np.atleast_3d(picture)[..., 0]
        area = Area.of(picture > 0, box.x, box.y)
        if picture.ndim != 2 or area.box != box:
            raise ValueError("a mask does not match its box")
        self._keep(area.bits)
        return area

    def pixels(self, name: str, area: Area, *, relative: bool = False) -> Array:
        if not area:
            raise ValueError("an edit has no pixels")
        picture = self.adapt(self._picture(name, area.box), self.original)
        shape = area.box.height, area.box.width, *self.original.shape[2:]
        if picture.dtype != self.original.dtype or picture.shape != shape:
            raise ValueError("an edit's pixels do not match the photo")
        values: Array = picture[area.mask()]
        if relative:
            values += _zero(self.original, area)
        self._keep(values)
        return values

    def marks(self, entry: Any) -> Marks:
        guides = tuple(map(finite_points, typed(entry["guides"], list)))
        return Marks(guides=guides, **{name: self.area(entry[name]) for name in AREAS})

    def _picture(self, name: str, box: Box) -> Array:
        data = self.member(name, MOST_BYTES_A_PIXEL * box.area + (1 << 20))
        if _stated_size(data) not in (None, (box.width, box.height)):
            raise ValueError(f"{name} has the wrong size")
        return decode_photo(data, name).pixels

    def _keep(self, array: Array) -> None:
        self._budget -= array.nbytes
        if self._budget < 0:
            raise InpaintError("it would unpack to far more than a project should.")


def _suffix(box: Box, *, is_rgb8: bool) -> str:
    """Lossless WebP takes half the room of PNG, which matters for an edit that spreads over a whole print."""
    return "webp" if is_rgb8 and box.area >= _LEAST_FOR_WEBP and max(box[2:]) <= _LONGEST_WEBP else "png"


def _webp(picture: Array) -> bytes:
    colours = picture if picture.ndim == 3 else np.dstack([picture] * 3)
    return bytes(imagecodecs.webp_encode(colours, level=50, lossless=True, method=3))


def _stated_size(data: bytes) -> tuple[int, int] | None:
    """From the header, before anything is unpacked."""
    if data.startswith(b"\x89PNG"):
        return struct.unpack(">II", data[16:24])
    if data[8:16] == b"WEBPVP8L":
        (bits,) = struct.unpack("<I", data[21:25])
        return (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    return None


def _zero(original: Array, area: Area) -> Array | int:
    """What a difference is taken from. Integers wrap round, so it is exact; floats would not be, and stay whole."""
    if original.dtype.kind == "f":
        return 0
    middle = np.iinfo(original.dtype).max // 2 + 1
    shifted: Array = original[area.box.slices][area.mask()] + original.dtype.type(middle)
    return shifted


def typed(value: object, kind: type[Kind]) -> Kind:
    if type(value) is not kind:
        raise ValueError(f"expected {kind.__name__}, found {type(value).__name__}")
    assert isinstance(value, kind)
    return value


def finite(value: Any) -> float:
    number = float(value)
    if not math.isfinite(number) or abs(number) >= _FARTHEST:
        raise ValueError("a number is out of range")
    return number


def finite_points(entry: Any) -> Guide:
    points = tuple((finite(x), finite(y)) for x, y in entry)
    if len(points) < 2:
        raise ValueError("a line has fewer than two points")
    return points
