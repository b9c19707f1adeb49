"""IPTC captions and credits."""

import struct
from collections.abc import Iterator

from inpaint_core.files.tags import xmp

_PLACES = {26, 27, 90, 92, 95, 100, 101}
_PREVIEWS = {200, 201, 202}
_CAPTIONS = 2
# Each dataset's counterpart in XMP, by the IPTC's own mapping, with the kind of list if it is one.
_IN_XMP = {
    5: ("dc:title", "Alt"), 10: ("photoshop:Urgency", ""), 15: ("photoshop:Category", ""),
    20: ("photoshop:SupplementalCategories", "Bag"), 25: ("dc:subject", "Bag"), 40: ("photoshop:Instructions", ""),
    55: ("photoshop:DateCreated", ""), 80: ("dc:creator", "Seq"), 85: ("photoshop:AuthorsPosition", ""),
    90: ("photoshop:City", ""), 92: ("Iptc4xmpCore:Location", ""), 95: ("photoshop:State", ""),
    100: ("Iptc4xmpCore:CountryCode", ""), 101: ("photoshop:Country", ""), 103: ("photoshop:TransmissionReference", ""),
    105: ("photoshop:Headline", ""), 110: ("photoshop:Credit", ""), 115: ("photoshop:Source", ""),
    116: ("dc:rights", "Alt"), 120: ("dc:description", "Alt"), 122: ("photoshop:CaptionWriter", ""),
}  # fmt: skip
KEYWORDS = 25
DATE = 55
TIME = 60
SCAN_DATE = 62
SCAN_TIME = 63
CAPTION = 120
_MOST_BYTES = {KEYWORDS: 64, CAPTION: 2000}
_BINARY = {125, *_PREVIEWS}
_UTF_8 = [(1, 0, b"\0\4"), (1, 90, b"\x1b%G"), (2, 0, b"\0\4")]
_ABOUT_THE_BLOCK = {(1, 0), (1, 90), (2, 0)}  # versions and the character set


def _datasets(data: bytes) -> Iterator[tuple[int, int, bytes, bytes]]:
    """The record, number, value and whole bytes of each sound one."""
    at = 0
    while at + 5 <= len(data):
        marker, record, number, length = struct.unpack_from(">BBBH", data, at)
        start = at + 5
        if length > 0x7FFF:  # The rest of it says how many bytes give the length.
            start += length & 0x7FFF
            length = int.from_bytes(data[at + 5 : start])
        if marker != 0x1C or start + length > len(data):
            return
        yield record, number, data[start : start + length], data[at : start + length]
        at = start + length


def cleaned(data: bytes | None, keep_location: bool = True) -> bytes | None:
    """The sound records, without previews."""
    unwanted = _PREVIEWS if keep_location else _PREVIEWS | _PLACES
    kept = (
        whole for record, number, _, whole in _datasets(data or b"") if record != _CAPTIONS or number not in unwanted
    )
    return b"".join(kept) or None


def values(data: bytes | None, wanted: int) -> list[str]:
    found = (value for record, number, value, _ in _datasets(data or b"") if (record, number) == (_CAPTIONS, wanted))
    return [text for value in found if (text := decoded(value).strip())]


def with_values(data: bytes | None, fields: dict[int, list[str]]) -> bytes | None:
    """With these in place of their old values, cut to IPTC's lengths. The whole block becomes UTF-8."""
    datasets = [
        (record, number, decoded(value).encode() if record == _CAPTIONS and number not in _BINARY else value)
        for record, number, value, _ in _datasets(data or b"")
        if (record, number) not in _ABOUT_THE_BLOCK and not (record == _CAPTIONS and number in fields)
    ]
    for number, texts in fields.items():
        cut = (text.encode()[: _MOST_BYTES.get(number)].decode(errors="ignore") for text in texts if text)
        datasets += [(_CAPTIONS, number, text.encode()) for text in cut]
    ordered = sorted(_UTF_8 + datasets, key=lambda dataset: dataset[:2])
    return b"".join(_packed(*dataset) for dataset in ordered) if datasets else None


def _packed(record: int, number: int, value: bytes) -> bytes:
    length = len(value).to_bytes(2) if len(value) <= 0x7FFF else b"\x80\4" + len(value).to_bytes(4)
    return bytes([0x1C, record, number]) + length + value


def into_xmp(data: bytes, packet: bytes | None) -> tuple[bytes | None, list[str]]:
    """For formats that hold no IPTC: `packet` with the fields that it lacks, and the names of those that do not fit."""
    fields: dict[tuple[str, str], list[str]] = {}
    lost = []
    datasets = [(record, number, decoded(value)) for record, number, value, _ in _datasets(data)]
    time = next((text for record, number, text in datasets if (record, number) == (_CAPTIONS, TIME)), "")
    for record, number, text in datasets:
        if record == _CAPTIONS and number in _IN_XMP:
            fields.setdefault(_IN_XMP[number], []).append(_moment(text, time) if number == DATE else text)
        elif (record, number) not in (*_ABOUT_THE_BLOCK, (_CAPTIONS, TIME)):
            lost.append(f"{record}:{number}")
    return xmp.with_properties(packet, fields), lost


def _moment(date: str, time: str) -> str:
    """From 19740601 and 143000+0100 to 1974-06-01T14:30:00+01:00."""
    zone = f"{time[6:9]}:{time[9:]}" if time[6:] else ""
    day = f"{date[:4]}-{date[4:6]}-{date[6:]}".partition("-00")[0]  # Zeros stand for an unknown month or day.
    return day + (f"T{time[:2]}:{time[2:4]}:{time[4:6]}{zone}" if time else "")


def decoded(text: bytes) -> str:
    """Older programs wrote in Windows' Western character set, and seldom said so."""
    try:
        return text.decode().rstrip("\0")
    except UnicodeDecodeError:
        return text.decode("cp1252", "replace").rstrip("\0")
