"""EXIF without thumbnails and previews, which would still show what was removed."""

import struct

import numpy as np

from inpaint_core.files import profiles
from inpaint_core.files.leftovers import holds_picture
from inpaint_core.files.tags import ifd, maker_note
from inpaint_core.files.tags.ifd import Directory, Entry
from inpaint_core.files.tags.iptc import decoded

DESCRIPTION = 270
CHANGED = 306
TAKEN = 36867
DIGITISED = 36868
TAKEN_ZONE = 36881
TAKEN_FRACTION = 37521
_VERSION = 36864
_ORIENTATION = 274
_X_RESOLUTION = 282
_Y_RESOLUTION = 283
_UNIT = 296
_CURVE = 301
_WHITE = 318
_PRIMARIES = 319
_COLOUR_SPACE = 40961
_GAMMA = 42240
_PIXEL_WIDTH = 40962
_PIXEL_HEIGHT = 40963
_NOTE_MOVED_BY = 59933
# These say how one file's pixels are laid out, or hold what other fields of `Metadata` do. Every other tag is kept.
_LAYOUT = {
    *range(254, 267), 273, *range(277, 282), 284, *range(288, 294), 297, 317, *range(320, 348), *range(400, 406),
    *range(512, 522), 529, 530, 532, 559, 700, 32995, 32996, 32997, 32998, 33723, 34377, 34675, 37724, 50674,
    *range(20507, 20541),
}  # fmt: skip
_LAYOUT_DESCRIPTIONS = (b'{"shape"', b"ImageJ=")
_GEOTIFF = (33550, 33922, 34264, 34735, 34736, 34737)
_LARGEST_UNKNOWN = 1 << 16  # More than this may well be a picture in a form that we do not know.
_FURTHEST_NOTE = 20_000


class Exif:
    """Damaged or missing data gives an empty one."""

    def __init__(self, data: bytes | None) -> None:
        self.order = "<"
        self.tags: Directory = {}
        self.lost: list[str] = []
        """What `data` held that is not kept, other than thumbnails."""
        data = (data or b"").removeprefix(b"Exif\0\0")
        try:
            reader = ifd.Reader(data)
        except ValueError:
            self.lost = ["all, since they cannot be read"] if data.strip(b"\0") else []
            return
        self.order = reader.order
        self.tags = {tag: entry for tag, entry in reader.first_directory().items() if tag not in _LAYOUT}
        self.lost = [_name(tag) for tag in reader.passed_over if tag not in _LAYOUT]
        self._drop_layout_description()
        self._settle_maker_note(data)
        for directory in (self.tags, self.details):
            self._drop_pictures(directory)

    def _drop_layout_description(self) -> None:
        text = ifd.value(self.tags.get(DESCRIPTION)) or b""
        if text.startswith(_LAYOUT_DESCRIPTIONS) or b"openmicroscopy.org" in text:
            del self.tags[DESCRIPTION]
            self.lost += ["ImageDescription"] * (not text.startswith(_LAYOUT_DESCRIPTIONS[0]))

    def _settle_maker_note(self, data: bytes) -> None:
        """A note stays at its offset, where all its pointers hold. One that lies too far in is moved to the start."""
        note = self.details.get(ifd.MAKER_NOTE)
        if not isinstance(note, Entry):
            return
        whole = data[note.offset : note.offset + maker_note.true_length(note.value, note.offset)]
        note = note._replace(value=maker_note.without_preview(whole if ifd.SIZES[note.type] == 1 else note.value))
        if note.offset >= _FURTHEST_NOTE:
            shift = (ifd.value(self.details.pop(_NOTE_MOVED_BY, None)) or b"").ljust(4, b"\0")
            written_for = note.offset - struct.unpack_from(self.order + "i", shift)[0]
            note = Entry(note.type, maker_note.moved(note.value, written_for, ifd.HEADER), ifd.HEADER)
        self.details[ifd.MAKER_NOTE] = note

    def _drop_pictures(self, directory: Directory) -> None:
        for tag, entry in list(directory.items()):
            if not isinstance(entry, Entry) or tag in (ifd.MAKER_NOTE, _CURVE):
                continue
            if holds_picture(entry.value) or (len(entry.value) > _LARGEST_UNKNOWN and entry.type != ifd.ASCII):
                del directory[tag]
                self.lost.append(_name(tag))

    @property
    def details(self) -> Directory:
        details = self.tags.get(ifd.EXIF)
        return details if isinstance(details, dict) else {}

    def _numbers(self, tag: int) -> list[float]:
        return ifd.numbers(self.tags.get(tag) or self.details.get(tag), self.order)

    def _number(self, tag: int) -> float:
        return next(iter(self._numbers(tag)), 0)

    def text(self, tag: int) -> str:
        value = ifd.value(self.details.get(tag) or self.tags.get(tag)) or b""
        return decoded(value.partition(b"\0")[0]).strip()

    def set_text(self, tag: int, text: str) -> None:
        """As UTF-8, which readers accept where the standard says ASCII. An empty one removes the tag."""
        self.tags.pop(tag, None)
        self.details.pop(tag, None)
        if text and tag < _VERSION:
            self.tags[tag] = Entry(ifd.ASCII, text.encode() + b"\0")
        elif text:
            version: Directory = {_VERSION: Entry(ifd.UNDEFINED, b"0232")}
            self.tags[ifd.EXIF] = version | self.details | {tag: Entry(ifd.ASCII, text.encode() + b"\0")}

    @property
    def orientation(self) -> int:
        value = int(self._number(_ORIENTATION))
        return value if 1 <= value <= 8 else 1

    @orientation.setter
    def orientation(self, value: int) -> None:
        if value != 1 or _ORIENTATION in self.tags:
            self.tags[_ORIENTATION] = ifd.entry(ifd.SHORT, [value], self.order)

    @property
    def dpi(self) -> tuple[float, float] | None:
        scale = {0: 1.0, 2: 1.0, 3: 2.54}.get(int(self._number(_UNIT)), 0)
        x, y = self._number(_X_RESOLUTION) * scale, self._number(_Y_RESOLUTION) * scale
        return (x, y) if x and y else None

    @property
    def has_location(self) -> bool:
        return any(self.tags.get(tag) for tag in (ifd.GPS, *_GEOTIFF))

    def profile(self, grey: bool) -> bytes | None:
        """The colour that the tags state for a file with no profile; None for sRGB."""
        interop = self.details.get(ifd.INTEROP)
        rules = ifd.value(interop.get(1)) if isinstance(interop, dict) else None
        if self._number(_COLOUR_SPACE) == 1:
            return None
        if not grey and ((rules or b"").startswith(b"R03") or self._number(_COLOUR_SPACE) == 2):
            return profiles.profile_for(profiles.ADOBE_RGB, 563 / 256, "Compatible with Adobe RGB (1998)")
        white = self._numbers(_WHITE) or profiles.D65
        colours = self._numbers(_PRIMARIES)
        corners = (*white, *colours) if (len(white), len(colours)) == (2, 6) and not grey else profiles.SRGB
        table = np.array(self._numbers(_CURVE)) / 65535
        table = table[: len(table) // 3] if len(table) % 3 == 0 else table
        gamma = float(self._number(_GAMMA))
        if len(table) > 1 and (np.diff(table) >= 0).all() and table[-1] > table[0]:
            curve = np.interp(np.linspace(0, 1, 1024), np.linspace(0, 1, len(table)), table)
            return profiles.profile_for(None if grey else corners, curve, "From TIFF tags")
        if profiles.is_srgb(corners) and (not gamma or abs(gamma - 2.2) < 0.05):
            return None
        return profiles.profile_for(None if grey else corners, gamma or 2.2, "From EXIF tags")

    def drop_colour(self) -> None:
        """For pixels that have been converted to sRGB."""
        for tag in (_CURVE, _WHITE, _PRIMARIES, _GAMMA, ifd.INTEROP):
            self.tags.pop(tag, None)
            self.details.pop(tag, None)
        if _COLOUR_SPACE in self.details:
            self.details[_COLOUR_SPACE] = ifd.entry(ifd.SHORT, [1], self.order)

    def drop_location(self) -> None:
        for tag in (ifd.GPS, *_GEOTIFF):
            self.tags.pop(tag, None)
        self.details.pop(ifd.MAKER_NOTE, None)  # Some cameras repeat the place there.

    def shrink(self, most: int) -> list[str]:
        """Drop the largest tags until the rest takes at most `most` bytes, and return their names."""
        names: list[str] = []
        sizes = [
            (len(entry.value), tag, directory)
            for directory in (self.tags, self.details)
            for tag, entry in directory.items()
            if isinstance(entry, Entry)
        ]
        for _, tag, directory in sorted(sizes, key=lambda size: -size[0]):
            if len(self.to_bytes() or b"") <= most:
                return names
            del directory[tag]
            names.append(_name(tag))
        if len(self.to_bytes() or b"") > most:
            self.tags = {}
            names.insert(0, "all tags")
        return names

    def describe(self, width: int, height: int, dpi: tuple[float, float] | None = None) -> None:
        """Make the tags true of the pixels about to be stored."""
        for tag, value in ((_PIXEL_WIDTH, width), (_PIXEL_HEIGHT, height)):
            if tag in self.details:
                self.details[tag] = ifd.entry(ifd.LONG, [value], self.order)
        if dpi and dpi != self.dpi:
            self.tags[_UNIT] = ifd.entry(ifd.SHORT, [2], self.order)
            for tag, dots in zip((_X_RESOLUTION, _Y_RESOLUTION), dpi, strict=True):
                self.tags[tag] = ifd.entry(ifd.RATIONAL, [round(dots * 1000), 1000], self.order)

    def to_bytes(self) -> bytes | None:
        if not any(self.tags.values()):
            return None
        data = self.start()
        ifd.append(data, self.tags, self.order)
        return bytes(data)

    def start(self) -> bytearray:
        """The beginning of a TIFF structure for these tags, with the maker note in its place and no directory yet."""
        data = bytearray(b"II*\0" if self.order == "<" else b"MM\0*") + bytes(4)
        note = self.details.get(ifd.MAKER_NOTE)
        if isinstance(note, Entry) and note.offset >= len(data):
            data += bytes(note.offset - len(data)) + note.value
        return data


def _name(tag: int) -> str:
    return "the maker note" if tag == ifd.MAKER_NOTE else f"tag {tag}"
