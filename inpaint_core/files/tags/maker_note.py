"""A camera's maker note: a private block in EXIF, most often a TIFF directory after a few letters."""

import re
import struct

from inpaint_core.files.leftovers import holds_picture
from inpaint_core.files.tags.ifd import SIZES

_HEADER_LENGTHS = (0, 6, 8, 10, 12, 14)
_LEAST_INSIDE = 0.8
_MOST_ENTRIES = 500
_MOST_OVERRUN = 1024

_Pointers = dict[int, tuple[int, int]]
"""The offset and length of each value that does not fit into its entry, by where in the note that offset stands."""


def without_preview(note: bytes) -> bytes:
    """With zeros in place of a JPEG in it, so that everything else stays where the note's offsets expect it."""
    start = note.find(b"\xd8\xff")  # Some makers spoil the first byte of the signature.
    while start >= 0 and not holds_picture(note[max(start - 1, 0) : start + 4]):
        start = note.find(b"\xd8\xff", start + 1)
    if start < 0:
        return note
    end = note.find(b"\xff\xd9", max(start, note.rfind(b"\xff\xda\0")))
    end = len(note) if end < 0 else end + 2
    return note[:start] + bytes(end - start) + note[end:]


def true_length(note: bytes, offset: int) -> int:
    """Some cameras state a length that leaves out the note's last values. `offset` is where it lies in the EXIF."""
    inner = re.search(rb"II\*\0\x08\0\0\0|MM\0\*\0\0\0\x08", note[:24])  # Nikon's counts from a header of its own.
    if inner:
        pointers = _pointers(note, inner.end(), "<" if inner[0].startswith(b"II") else ">")
    else:
        pointers = _absolute_pointers(note, offset)[0]
    ends = [start + length + (inner.start() if inner else -offset) for start, length in pointers.values()]
    return max([len(note), *(end for end in ends if end <= len(note) + _MOST_OVERRUN)])


def moved(note: bytes, old: int, new: int) -> bytes:
    """The note for the offset `new`, if it was written for `old`. One that counts from its own start is unchanged."""
    pointers, order = _absolute_pointers(note, old)
    if not pointers or all(start < len(note) for start, _ in pointers.values()):
        return note
    return _shifted(note, {at: start for at, (start, _) in pointers.items()}, order, old, new)


def _absolute_pointers(note: bytes, offset: int) -> tuple[_Pointers, str]:
    """Many makers count a note's offsets from the start of the EXIF. Also returns the note's byte order."""
    for header in _HEADER_LENGTHS:
        for order in "<>":
            pointers = _pointers(note, header, order)
            inside = {at: place for at, place in pointers.items() if header < place[0] - offset <= len(note)}
            if inside and len(inside) >= _LEAST_INSIDE * len(pointers):
                return inside, order
    return {}, "<"


def _pointers(note: bytes, start: int, order: str) -> _Pointers:
    """Those of a directory at `start`; empty if there is none."""
    count = struct.unpack_from(order + "H", note, start)[0] if len(note) >= start + 2 else 0
    if start + 2 + 12 * count > len(note) or count > _MOST_ENTRIES:
        return {}
    rows = {at: struct.unpack_from(order + "HHII", note, at) for at in range(start + 2, start + 2 + 12 * count, 12)}
    if sum(kind in SIZES for _, kind, _, _ in rows.values()) < _LEAST_INSIDE * count:
        return {}
    places = {at + 8: (offset, number * SIZES.get(kind, 0)) for at, (_, kind, number, offset) in rows.items()}
    return {at: place for at, place in places.items() if place[1] > 4}


def _shifted(note: bytes, pointers: dict[int, int], order: str, old: int, new: int) -> bytes:
    if note[-8:-4] in (b"II*\0", b"MM\0*"):  # Canon ends a note with the offset that it was written for.
        pointers = pointers | {len(note) - 4: old}
    shifted = bytearray(note)
    for at, offset in pointers.items():
        struct.pack_into(order + "I", shifted, at, offset - old + new)
    return bytes(shifted)
