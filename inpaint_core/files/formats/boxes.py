"""The boxes of which HEIC, AVIF, JPEG XL and JPEG 2000 files are made: a length, a name of four letters, a body."""

import re
import struct
from typing import NamedTuple

_NAME = re.compile(rb"[ -~\xa9]{4}")
_MOST_BOXES = 100_000


class Box(NamedTuple):
    name: bytes
    body: bytes

    def __bytes__(self) -> bytes:
        return struct.pack(">I4s", len(self.body) + 8, self.name) + self.body


def split(data: bytes) -> tuple[list[Box], bytes]:
    """The whole boxes at the start of `data`, and what follows them."""
    found: list[Box] = []
    at = 0
    while at + 8 <= len(data) and len(found) < _MOST_BOXES:
        length, name = struct.unpack_from(">I4s", data, at)
        header = 16 if length == 1 else 8
        length = int.from_bytes(data[at + 8 : at + 16]) if length == 1 else length or len(data) - at
        if not header <= length <= len(data) - at or not _NAME.match(name):
            break
        found.append(Box(name, data[at + header : at + length]))
        at += length
    return found, data[at:]


def by_name(data: bytes) -> dict[bytes, bytes]:
    """The body of the first box of each name."""
    return dict(reversed(split(data)[0]))


def exif_in(body: bytes) -> bytes:
    """These formats put the offset of the TIFF structure before it, but not every program gets it right."""
    start = re.search(rb"II\*\0|MM\0\*", body[:1024])
    return body[start.start() :] if start else body
