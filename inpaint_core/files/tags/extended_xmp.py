"""XMP that is too long for one JPEG segment: a main packet, and an extension in pieces that it names by digest."""

import hashlib
import re
import struct
from xml.dom import minidom

from inpaint_core.files.tags import xmp

MAIN = b"http://ns.adobe.com/xap/1.0/\0"
EXTENSION = b"http://ns.adobe.com/xmp/extension/\0"
_DIGEST = 32
_MOST_PACKETS = 8
_ROOM_FOR_POINTER = 400


def joined(packets: list[bytes], pieces: list[bytes]) -> tuple[bytes | None, bool]:
    """One packet for a JPEG's main `packets` and its extension's `pieces`, and whether it holds them all."""
    main = packets[0] if packets else None
    named = [piece for piece in pieces if piece[:_DIGEST] in (main or b"")] or pieces
    extension = b"".join(piece[_DIGEST + 8 :] for piece in sorted(named, key=lambda piece: piece[: _DIGEST + 8]))
    whole = len(named) == len(pieces) and len(packets) <= _MOST_PACKETS
    for more in [*packets[1:_MOST_PACKETS], *[extension] * bool(pieces)]:
        readable = xmp.parsed(more) is not None and (not main or xmp.parsed(main) is not None)
        main = xmp.merged(main, more) if readable and more != main else main
        whole &= readable
    return main, whole


def segments(packet: bytes, most: int) -> list[bytes]:
    """The bodies of the APP1 segments; none for a packet that is too long and cannot be parsed."""
    if len(packet) > most:
        packet = re.sub(rb">\s+<", b"><", packet)
    if len(packet) <= most:
        return [MAIN + packet]
    parts = _split(packet, most - _ROOM_FOR_POINTER)
    if parts is None:
        return []
    main, extension = parts
    digest = hashlib.md5(extension, usedforsecurity=False).hexdigest().upper()
    main = xmp.with_properties(main, {("xmpNote:HasExtendedXMP", ""): [digest]}) or b""
    start = EXTENSION + digest.encode()
    pieces = (
        struct.pack(">II", len(extension), at) + extension[at : at + most] for at in range(0, len(extension), most)
    )
    return [MAIN + main, *(start + piece for piece in pieces)]


def _split(packet: bytes, most: int) -> tuple[bytes, bytes] | None:
    """The largest properties go to the extension, which fewer programs read."""
    main = xmp.parsed(packet)
    extension = xmp.parsed(packet)
    if main is None or extension is None:
        return None
    pairs = list(zip(_properties(main), _properties(extension), strict=True))
    excess = len(xmp.serialised(main)) - most
    for in_main, in_extension in sorted(pairs, key=lambda pair: -_length(pair[0])):
        xmp.remove(in_main if excess > 0 else in_extension)
        excess -= _length(in_main)
    short = xmp.serialised(main)
    assert extension.documentElement
    return short if len(short) <= most else b"", extension.documentElement.toxml().encode()


def _properties(document: minidom.Document) -> list[minidom.Attr | minidom.Element]:
    return [node for description in xmp.descriptions(document) for node in xmp.properties_of(description)]


def _length(node: minidom.Attr | minidom.Element) -> int:
    return len((node.value if isinstance(node, minidom.Attr) else node.toxml()).encode())
