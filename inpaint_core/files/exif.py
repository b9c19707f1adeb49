"""EXIF without thumbnails and previews, which would still show what was removed."""

import struct

from inpaint_core.files import ifd
from inpaint_core.files.ifd import Directory, Entry

_ORIENTATION, _X_RESOLUTION, _Y_RESOLUTION, _UNIT, _DESCRIPTION = 274, 282, 283, 296, 270
# Of the first directory, only what describes the picture. The rest is about one file's pixels, or holds copies of them.
_KEPT = {269, 270, 271, 272, 285, 305, 306, 315, 316, 18246, 18249, 33432, 36867, *range(40091, 40096)}
_KEPT |= {_ORIENTATION, _X_RESOLUTION, _Y_RESOLUTION, _UNIT, ifd.EXIF, ifd.GPS}
_LAYOUT_NOTES = (b'{"shape"', b"ImageJ=", b"<?xml")
_PIXEL_WIDTH, _PIXEL_HEIGHT = 40962, 40963


class Exif:
    """Damaged or missing data gives an empty one."""

    def __init__(self, data: bytes | None) -> None:
        self.order = "<"
        self.tags: Directory = {}
        try:
            reader = ifd.Reader((data or b"").removeprefix(b"Exif\0\0"))
        except ValueError:
            return
        self.order = reader.order
        self.tags = {tag: entry for tag, entry in reader.first_directory().items() if tag in _KEPT}
        description, note = self.tags.get(_DESCRIPTION), self.details.get(ifd.MAKER_NOTE)
        if isinstance(description, Entry) and description.value.startswith(_LAYOUT_NOTES):
            del self.tags[_DESCRIPTION]
        if isinstance(note, Entry) and (b"\xff\xd8\xff" in note.value or b"\xd8\xff\xdb" in note.value):
            self.drop_maker_note()

    @property
    def details(self) -> Directory:
        details = self.tags.get(ifd.EXIF)
        return details if isinstance(details, dict) else {}

    def _number(self, tag: int) -> float:
        return next(iter(ifd.numbers(self.tags.get(tag), self.order)), 0)

    @property
    def orientation(self) -> int:
        value = int(self._number(_ORIENTATION))
        return value if 1 <= value <= 8 else 1

    @property
    def dpi(self) -> tuple[float, float] | None:
        scale = {0: 1.0, 2: 1.0, 3: 2.54}.get(int(self._number(_UNIT)), 0)
        x, y = self._number(_X_RESOLUTION) * scale, self._number(_Y_RESOLUTION) * scale
        return (x, y) if x and y else None

    @property
    def has_location(self) -> bool:
        return bool(self.tags.get(ifd.GPS))

    def drop_maker_note(self) -> None:
        self.details.pop(ifd.MAKER_NOTE, None)

    def drop_location(self) -> None:
        self.tags.pop(ifd.GPS, None)
        self.drop_maker_note()  # Some cameras repeat the place there.

    def describe(self, width: int, height: int, orientation: int, dpi: tuple[float, float] | None) -> None:
        """Make the tags true of the pixels about to be stored."""
        if orientation != 1 or _ORIENTATION in self.tags:
            self.tags[_ORIENTATION] = Entry(ifd.SHORT, struct.pack(self.order + "H", orientation))
        for tag, value in ((_PIXEL_WIDTH, width), (_PIXEL_HEIGHT, height)):
            if tag in self.details:
                self.details[tag] = Entry(ifd.LONG, struct.pack(self.order + "I", value))
        if dpi and dpi != self.dpi:
            self.tags[_UNIT] = Entry(ifd.SHORT, struct.pack(self.order + "H", 2))
            for tag, dots in zip((_X_RESOLUTION, _Y_RESOLUTION), dpi, strict=True):
                self.tags[tag] = Entry(ifd.RATIONAL, struct.pack(self.order + "II", round(dots * 1000), 1000))

    def to_bytes(self) -> bytes | None:
        if not any(self.tags.values()):
            return None
        data = self.start()
        ifd.append(data, self.tags, self.order)
        return bytes(data)

    def start(self) -> bytearray:
        """The beginning of a TIFF structure for these tags, with no directory yet."""
        data = bytearray(b"II*\0" if self.order == "<" else b"MM\0*") + bytes(4)
        note = self.details.get(ifd.MAKER_NOTE)
        if isinstance(note, Entry) and len(data) <= note.offset < 20_000:
            # A maker note points into itself by absolute offsets, so it stays where it was.
            data += bytes(note.offset - len(data)) + note.value
        return data
