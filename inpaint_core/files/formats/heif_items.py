"""The container that HEIC and AVIF share: numbered items, each with data, properties and references to others.

Our codecs show only part of it, and the one for deep AVIF can attach no metadata.
"""

import struct
from dataclasses import dataclass, field

from inpaint_core.files.formats.boxes import Box, by_name, split

_MOST_EXTENTS = 100_000


@dataclass
class Item:
    kind: bytes
    data: bytes = b""
    description: bytes = b"\0"
    """A name and, for the kind `mime`, the type of its content; each ends with a zero."""
    hidden: bool = False
    inline: bool = False
    """True if the data lies in the `meta` box."""
    properties: dict[Box, bool] = field(default_factory=dict)
    """In order, each with whether it is essential."""
    references: dict[bytes, list[int]] = field(default_factory=dict)


@dataclass
class Container:
    brands: bytes
    primary: int
    items: dict[int, Item]

    @property
    def picture(self) -> Item:
        return self.items[self.primary]

    def parts(self, number: int) -> list[int]:
        """An item and all from which it is derived, such as the tiles of a grid."""
        found = {number: None}
        queue = [number]
        for each in queue:
            new = [part for part in self.items[each].references.get(b"dimg", ()) if part not in found]
            found |= dict.fromkeys(new)
            queue += dict.fromkeys(new)
        return queue

    def properties(self, name: bytes) -> list[bytes]:
        """The picture's, or failing that those of its first tile."""
        for number in self.parts(self.primary):
            if found := [box.body for box in self.items[number].properties if box.name == name]:
                return found
        return []

    def coded_bytes(self) -> int:
        return sum(len(self.items[number].data) for number in self.parts(self.primary))

    def describe(self, item: Item) -> None:
        """Add metadata about the picture."""
        item.references = {b"cdsc": [self.primary]}
        self.items[max(self.items) + 1] = item


class _Fields:
    """Reads a box's numbers in turn, after its version and flags."""

    def __init__(self, body: bytes, versioned: bool = True) -> None:
        self.body = body
        self.at = 0
        self.version = self.number(versioned)
        self.flags = self.number(3 * versioned)

    def number(self, size: int) -> int:
        if self.at + size > len(self.body):
            raise ValueError("a box is shorter than its content")
        self.at += size
        return int.from_bytes(self.body[self.at - size : self.at])

    def rest(self) -> bytes:
        return self.body[self.at :]


def parsed(data: bytes) -> Container:
    """Raises EOFError if an item's data is missing, and ValueError or KeyError if the boxes make no sense."""
    top = by_name(data)
    meta = by_name(top[b"meta"][4:])
    primary = _Fields(meta[b"pitm"])
    listing = _Fields(meta[b"iinf"])
    listing.number(4 if listing.version else 2)
    items = dict(_item(box.body) for box in split(listing.rest())[0])
    _read_data(items, _Fields(meta[b"iloc"]), data, meta.get(b"idat", b""))
    _read_properties(items, meta[b"iprp"])
    if b"iref" in meta:
        _read_references(items, _Fields(meta[b"iref"]))
    return Container(top[b"ftyp"], primary.number(4 if primary.version else 2), items)


def _item(body: bytes) -> tuple[int, Item]:
    fields = _Fields(body)
    number = fields.number(4 if fields.version > 2 else 2)
    fields.number(2)
    kind = fields.number(4).to_bytes(4) if fields.version >= 2 else b"mime"
    return number, Item(kind, description=fields.rest() or b"\0", hidden=bool(fields.flags & 1))


def _read_data(items: dict[int, Item], fields: _Fields, data: bytes, inline: bytes) -> None:
    offset_size, length_size = divmod(fields.number(1), 16)
    base_size, index_size = divmod(fields.number(1), 16)
    wide = 4 if fields.version == 2 else 2
    bytes_left = 8 * len(data)  # Items may share data, but a small file must not claim much memory that way.
    extents_left = _MOST_EXTENTS
    for _ in range(fields.number(wide)):
        item = items.get(fields.number(wide), Item(b""))
        item.inline = fields.number(2 if fields.version else 0) & 15 == 1
        fields.number(2)
        base = fields.number(base_size)
        source = inline if item.inline else data
        extents = []
        for _ in range(fields.number(2)):
            fields.number(index_size if fields.version else 0)
            start = base + fields.number(offset_size)
            length = fields.number(length_size) or max(len(source) - start, 0)
            if start + length > len(source):
                raise EOFError
            bytes_left -= length
            extents_left -= 1
            if min(bytes_left, extents_left) < 0:
                raise ValueError("its items claim more data than it has")
            extents.append(source[start : start + length])
        item.data = b"".join(extents)


def _read_properties(items: dict[int, Item], body: bytes) -> None:
    properties = split(by_name(body)[b"ipco"])[0]
    for fields in (_Fields(box.body) for box in split(body)[0] if box.name == b"ipma"):
        size = 1 + (fields.flags & 1)
        for _ in range(fields.number(4)):
            item = items.get(fields.number(4 if fields.version else 2), Item(b""))
            for _ in range(fields.number(1)):
                essential, index = divmod(fields.number(size), 1 << (8 * size - 1))
                if 0 < index <= len(properties):
                    item.properties[properties[index - 1]] = bool(essential)


def _read_references(items: dict[int, Item], outer: _Fields) -> None:
    size = 4 if outer.version else 2
    for name, body in split(outer.rest())[0]:
        fields = _Fields(body, versioned=False)
        item = items.get(fields.number(size), Item(b""))
        targets = [fields.number(size) for _ in range(fields.number(2))]
        item.references.setdefault(name, []).extend(target for target in targets if target in items)


def packed(container: Container) -> bytes:
    """The inverse of `parsed`."""
    start = len(_head(container, 0)) + 8
    # Metadata comes first, for readers that stop early.
    return _head(container, start) + bytes(Box(b"mdat", b"".join(item.data for _, item in _in_order(container, False))))


def _in_order(container: Container, inline: bool) -> list[tuple[int, Item]]:
    chosen = [(number, item) for number, item in container.items.items() if item.inline == inline]
    return sorted(chosen, key=lambda pair: b"cdsc" not in pair[1].references)


def _full(name: bytes, version: int, *parts: bytes, flags: int = 0) -> bytes:
    return bytes(Box(name, bytes([version, 0, 0, flags]) + b"".join(parts)))


def _head(container: Container, start: int) -> bytes:
    numbers = {old: new for new, old in enumerate(sorted(container.items), 1)}
    items = {numbers[old]: container.items[old] for old in numbers}
    places = {}
    for inline, at in ((True, 0), (False, start)):
        for old, item in _in_order(container, inline):
            places[numbers[old]] = struct.pack(">4H2I", numbers[old], inline, 0, 1, at, len(item.data))
            at += len(item.data)
    entries = [
        _full(b"infe", 2, struct.pack(">HH", number, 0), item.kind, item.description, flags=item.hidden)
        for number, item in items.items()
    ]
    references = [
        bytes(Box(name, struct.pack(f">{2 + len(kept)}H", number, len(kept), *kept)))
        for number, item in items.items()
        for name, targets in item.references.items()
        if (kept := [numbers[target] for target in targets if target in numbers])
    ]
    inline_data = b"".join(item.data for _, item in _in_order(container, True))
    return bytes(Box(b"ftyp", container.brands)) + _full(
        b"meta",
        0,
        _full(b"hdlr", 0, bytes(4), b"pict", bytes(13)),
        _full(b"pitm", 0, numbers[container.primary].to_bytes(2)),
        _full(b"iloc", 1, b"\x44\0", len(items).to_bytes(2), *(places[number] for number in items)),
        _full(b"iinf", 0, len(items).to_bytes(2), *entries),
        _full(b"iref", 0, *references) if references else b"",
        _packed_properties(items),
        bytes(Box(b"idat", inline_data)) if inline_data else b"",
    )


def _packed_properties(items: dict[int, Item]) -> bytes:
    distinct = dict.fromkeys(box for item in items.values() for box in item.properties)
    indices = {box: index for index, box in enumerate(distinct, 1)}
    size = 1 if len(indices) < 128 else 2
    rows = [
        struct.pack(">HB", number, len(item.properties))
        + b"".join(
            (indices[box] | essential << (8 * size - 1)).to_bytes(size) for box, essential in item.properties.items()
        )
        for number, item in items.items()
        if item.properties
    ]
    listing = bytes(Box(b"ipco", b"".join(map(bytes, indices))))
    return bytes(Box(b"iprp", listing + _full(b"ipma", 0, len(rows).to_bytes(4), *rows, flags=size - 1)))
