"""TIFF directories, read and written entry by entry.

Pillow's EXIF writer changes the types of tags and fails on odd ones. Here values stay the bytes that they were.
"""

import os
import struct
from typing import BinaryIO, NamedTuple

EXIF = 34665
GPS = 34853
INTEROP = 40965
MAKER_NOTE = 37500
ASCII = 2
SHORT = 3
LONG = 4
RATIONAL = 5
UNDEFINED = 7
HEADER = 8
SIZES = {1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4, 16: 8, 18: 8, 129: 1}
_MOST_BYTES = 32 << 20


class Entry(NamedTuple):
    type: int
    value: bytes
    offset: int = 0
    """Where the value lay, if it was read."""


Directory = dict[int, "Entry | Directory"]


class FileBytes:
    """Slices of an open file, for one that is too large to read whole."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._size = file.seek(0, os.SEEK_END)

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, span: slice) -> bytes:
        start, stop, _ = span.indices(self._size)
        self._file.seek(start)
        return self._file.read(max(0, stop - start))


class Reader:
    """Raises ValueError on a bad header. An entry that is damaged, or leads to an unknown directory, is passed over."""

    def __init__(self, data: bytes | FileBytes) -> None:
        if data[:4] not in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+") or len(data) < 16:
            raise ValueError("not a TIFF structure")
        self.order = "<" if data[:2] == b"II" else ">"
        self.passed_over: list[int] = []
        self._data = data
        self._budget = _MOST_BYTES
        self._word = 8 if b"+" in data[2:4] else 4

    def _number(self, data: bytes) -> int:
        return int.from_bytes(data, "little" if self.order == "<" else "big")

    def first_directory(self) -> Directory:
        return self.directory_at(self._number(self._data[self._word : 2 * self._word]))

    def directory_at(self, offset: int) -> Directory:
        self._budget = _MOST_BYTES
        return self._directory(offset, (EXIF, GPS))

    def _directory(self, start: int, children: tuple[int, ...]) -> Directory:
        data = self._data
        word = self._word
        first = start + (8 if word == 8 else 2)
        size = 4 + 2 * word
        directory: Directory = {}
        for at in range(
            first, min(first + size * min(self._number(data[start:first]), 1000), len(data) - size + 1), size
        ):
            tag, kind, count = struct.unpack(self.order + ("HHQ" if word == 8 else "HHI"), data[at : at + 4 + word])
            length = count * SIZES.get(kind, 0)
            offset = at + 4 + word
            if length > word:
                offset = self._number(data[offset : offset + word])
            if not 0 < length <= self._budget or offset + length > len(data):
                self.passed_over += [tag] * (length > 0)
                continue
            self._budget -= length
            value = data[offset : offset + length]
            if tag in children:
                directory[tag] = self._directory(self._number(value[:8]), (INTEROP,) if tag == EXIF else ())
            elif tag not in (EXIF, GPS, INTEROP) and kind not in (13, 16, 18):
                directory[tag] = Entry(kind, value, offset)
            else:
                self.passed_over.append(tag)
        return directory


def entry(kind: int, values: list[int], order: str) -> Entry:
    """A SHORT, LONG or RATIONAL one. A RATIONAL takes two values for each of its own."""
    return Entry(kind, struct.pack(f"{order}{len(values)}{'H' if kind == SHORT else 'I'}", *values))


def value(entry: "Entry | Directory | None") -> bytes | None:
    return entry.value if isinstance(entry, Entry) else None


def numbers(entry: "Entry | Directory | None", order: str) -> list[float]:
    """The values of a SHORT, LONG or RATIONAL entry; empty for anything else."""
    if not isinstance(entry, Entry) or entry.type not in (SHORT, LONG, RATIONAL):
        return []
    values = [value for (value,) in struct.iter_unpack(order + ("H" if entry.type == SHORT else "I"), entry.value)]
    return [a / b for a, b in zip(values[::2], values[1::2], strict=True) if b] if entry.type == RATIONAL else values


def append(data: bytearray, directory: Directory, order: str) -> None:
    """Add `directory` to a classic TIFF structure and put it before those that it has."""
    first = struct.unpack_from(order + "I", data, 4)[0]
    struct.pack_into(order + "I", data, 4, _write(data, directory, order, following=first))


def _write(data: bytearray, directory: Directory, order: str, following: int = 0) -> int:
    rows = []
    for tag, entry in sorted(directory.items()):
        if not isinstance(entry, Entry):
            if not entry:
                continue
            entry = Entry(LONG, struct.pack(order + "I", _write(data, entry, order)))
        value = entry.value
        if len(value) > 4:
            placed = entry.offset and data[entry.offset : entry.offset + len(value)] == value
            value = struct.pack(order + "I", entry.offset if placed else add(data, value))
        rows.append(struct.pack(order + "HHI4s", tag, entry.type, len(entry.value) // SIZES[entry.type], value))
    return add(data, struct.pack(order + "H", len(rows)) + b"".join(rows) + struct.pack(order + "I", following))


def add(data: bytearray, value: bytes) -> int:
    data += bytes(len(data) % 2) + value
    return len(data) - len(value)
