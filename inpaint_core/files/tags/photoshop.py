"""Photoshop's image resources: numbered blocks that hold paths, guides, print settings and other metadata."""

import struct
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.files.leftovers import holds_picture

RESOLUTION = 1005
IPTC = 1028
ICC = 1039
VERSION = 1057
EXIF = 1058
XMP = 1060
IPTC_DIGEST = 1061
_HELD_ELSEWHERE = {IPTC, ICC, EXIF, 1059, XMP}
_THUMBNAILS = {1033, 1036}
_OF_LAYERS_AND_CHANNELS = {1006, 1007, 1022, 1024, 1026, 1045, 1046, 1047, 1053, 1065, 1067, 1069, 1072, 1077}
_OF_ONE_FRAME = {RESOLUTION, 1032, 1050}  # with guides and slices
_PATHS = {1025, *range(2000, 2998)}
_SIGNATURES = (b"8BIM", b"PHUT", b"AgHg", b"DCSR", b"MeSa")
_KNOTS = (1, 2, 4, 5)
_RECORD = 26
_ONE = 1 << 24


class Resource(NamedTuple):
    number: int
    body: bytes
    name: bytes = b""
    signature: bytes = b"8BIM"


def resources(data: bytes | None) -> Iterator[Resource]:
    at = 0
    while data and data[at : at + 4] in _SIGNATURES and at + 12 <= len(data):
        number, letters = struct.unpack_from(">HB", data, at + 4)
        start = at + 12 + letters // 2 * 2
        length = int.from_bytes(data[start - 4 : start])
        if start + length > len(data):
            return
        yield Resource(number, data[start : start + length], data[at + 7 : at + 7 + letters], data[at : at + 4])
        at = start + length + length % 2


def packed(blocks: Iterable[Resource]) -> bytes | None:
    parts = []
    for number, body, name, signature in blocks:
        parts += [signature, struct.pack(">HB", number, len(name)), name, bytes(1 - len(name) % 2)]
        parts += [len(body).to_bytes(4), body, bytes(len(body) % 2)]
    return b"".join(parts) or None


def find(data: bytes | None, number: int) -> bytes | None:
    return next((block.body for block in resources(data) if block.number == number), None)


def without(data: bytes | None, numbers: set[int]) -> bytes | None:
    return packed(block for block in resources(data) if block.number not in numbers)


def cleaned(data: bytes | None) -> tuple[bytes | None, list[str]]:
    """What a flat picture can keep, and the names of the resources that go because they hold pictures."""
    data = without(data, _HELD_ELSEWHERE | _THUMBNAILS | _OF_LAYERS_AND_CHANNELS)
    pictures = {block.number for block in resources(data) if block.number not in _PATHS and holds_picture(block.body)}
    return without(data, pictures), [str(number) for number in sorted(pictures)]


def with_iptc(data: bytes | None, iptc: bytes | None) -> bytes | None:
    return packed([*[Resource(IPTC, iptc or b"")] * bool(iptc), *resources(data)])


def has_paths(data: bytes | None) -> bool:
    return any(block.number in _PATHS for block in resources(data))


def dpi_of(data: bytes | None) -> tuple[float, float] | None:
    body = find(data, RESOLUTION) or b""
    return (int.from_bytes(body[:4]) / 65536, int.from_bytes(body[8:12]) / 65536) if len(body) == 16 else None


def moved(data: bytes | None, move: Callable[[Array], Array]) -> bytes | None:
    """With the paths' knots put through `move`, which takes N x 2 points in shares of the picture's sides."""
    blocks = resources(without(data, _OF_ONE_FRAME))
    return packed(
        block._replace(body=_moved_path(block.body, move)) if block.number in _PATHS else block for block in blocks
    )


def _moved_path(body: bytes, move: Callable[[Array], Array]) -> bytes:
    path = bytearray(body)
    for at in range(0, len(path) - _RECORD + 1, _RECORD):
        kind, *values = struct.unpack_from(">H6i", path, at)
        if kind in _KNOTS:
            points = move(np.reshape(values, (3, 2))[:, ::-1] / _ONE)  # They are stored as y, x.
            whole = np.rint(np.nan_to_num(points[:, ::-1]).clip(-16, 16) * _ONE).astype(int)
            struct.pack_into(">6i", path, at + 2, *whole.ravel())
    return bytes(path)
