"""Taking a JPEG apart into its metadata, its coded picture and what follows, as leniently as viewers do."""

import re
import struct
from typing import NamedTuple

SEGMENT = 65_000
"""The most that one segment holds, with room for its signature."""
START, END = b"\xff\xd8", b"\xff\xd9"
APP0 = 0xE0
APP1 = 0xE1
APP2 = 0xE2
APP13 = 0xED
APP14 = 0xEE
COMMENT = 0xFE
_END = 0xD9
_SCAN = 0xDA
_LINES = 0xDC
_FRAMES = {*range(0xC0, 0xD0), 0xF7} - {0xC4, 0xC8, 0xCC}
_MARKER = re.compile(rb"\xff[^\0\x01\xd0-\xd8\xff]")
_MARKER_IN_JPEG_LS = re.compile(rb"\xff[\x80-\xcf\xd9-\xfe]")
_MOST_SEGMENTS = 20_000


class Frame(NamedTuple):
    process: int
    """The marker that names the way of coding."""
    bits: int
    height: int
    width: int
    components: int

    @property
    def progressive(self) -> bool:
        return self.process in (0xC2, 0xCA)


class Parts(NamedTuple):
    frame: Frame
    metadata: list[tuple[int, bytes]]
    """Each application segment's and comment's marker and body."""
    coded: bytes
    """A JPEG with only what a decoder needs, and no end marker."""
    ended: bool
    has_every_scan: bool
    trailer: bytes


def segment(marker: int, body: bytes) -> bytes:
    return struct.pack(">BBH", 0xFF, marker, len(body) + 2) + body


def parts_of(data: bytes) -> Parts:
    """Raises EOFError if it ends before the picture begins."""
    walk = _Walk(data)
    for _ in range(_MOST_SEGMENTS):
        if not walk.step():
            break
    if walk.frame is None or not walk.scans:
        raise EOFError if walk.at >= len(data) - 2 else ValueError("it holds no picture")
    return Parts(walk.frame, walk.metadata, b"".join(walk.coded), walk.ended, walk.has_every_scan, data[walk.at :])


class _Walk:
    def __init__(self, data: bytes) -> None:
        self.data = data
        self.at = len(START)
        self.frame: Frame | None = None
        self.metadata: list[tuple[int, bytes]] = []
        self.coded = [START]
        self.scans = 0
        self.ended = False
        self._frame_index = 0
        self._finished_components: set[int] = set()

    @property
    def has_every_scan(self) -> bool:
        return self.frame is not None and len(self._finished_components) >= self.frame.components

    def step(self) -> bool:
        """Take one segment. False once there is none."""
        found = _MARKER.search(self.data, self.at)
        if not found:
            self.at = self.at if self.scans else len(self.data)
            return False
        marker = found[0][1]
        if marker == _END:
            self.ended = True
            self.at = found.end()
            return False
        is_metadata = APP0 <= marker <= 0xEF or marker == COMMENT
        # After the last scan, anything else belongs to a trailer that was appended with no end marker before it.
        if self.has_every_scan and not (marker == _LINES or is_metadata or (self.frame and self.frame.progressive)):
            return False
        end = found.end() + max(int.from_bytes(self.data[found.end() : found.end() + 2]), 2)
        if end > len(self.data) or (self.has_every_scan and is_metadata and self.data[end : end + 1] != b"\xff"):
            self.at = self.at if self.scans else len(self.data)
            return False
        self.at = end
        self._take(marker, self.data[found.end() + 2 : end], is_metadata)
        return True

    def _take(self, marker: int, body: bytes, is_metadata: bool) -> None:
        if is_metadata:
            self.metadata.append((marker, body))
            if (marker, body[:5]) in ((APP0, b"JFIF\0"), (APP14, b"Adobe")) and len(body) >= 12:
                self.coded.append(segment(marker, body))  # These tell a decoder the colour model.
        elif marker == _LINES:
            self._set_height(int.from_bytes(body))
        elif marker == _SCAN:
            self._take_scan(body)
        else:
            if marker in _FRAMES and self.frame is None:
                self.frame = Frame(marker, *struct.unpack_from(">BHHB", body))
                self._frame_index = len(self.coded)
            self.coded.append(segment(marker, body))

    def _take_scan(self, header: bytes) -> None:
        if self.frame is None:
            raise ValueError("a scan comes before its frame")
        if not self.frame.progressive or (header[-2], header[-1] & 15) == (63, 0):
            self._finished_components.update(header[1:-3:2])
        following = (_MARKER_IN_JPEG_LS if self.frame.process == 0xF7 else _MARKER).search(self.data, self.at)
        end = following.start() if following else len(self.data)
        self.coded += [segment(_SCAN, header), self.data[self.at : end]]
        self.scans += 1
        self.at = end

    def _set_height(self, height: int) -> None:
        """A sheet-fed scanner learns it only at the end of the page."""
        if self.frame and height:
            self.frame = self.frame._replace(height=height)
            header = self.coded[self._frame_index]
            self.coded[self._frame_index] = header[:5] + height.to_bytes(2) + header[7:]
