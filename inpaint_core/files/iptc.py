"""IPTC captions and credits."""

import struct

_PLACES = {26, 27, 90, 92, 95, 100, 101}
_PREVIEWS = {200, 201, 202}


def cleaned(data: bytes | None, keep_location: bool = True) -> bytes | None:
    """The sound records, without previews."""
    unwanted, kept, at = _PREVIEWS if keep_location else _PREVIEWS | _PLACES, b"", 0
    while data and at + 5 <= len(data):
        marker, record, dataset, length = struct.unpack_from(">BBBH", data, at)
        if marker != 0x1C or length > 0x7FFF or at + 5 + length > len(data):
            break
        if record != 2 or dataset not in unwanted:
            kept += data[at : at + 5 + length]
        at += 5 + length
    return kept or None
