"""Naming what a file holds that no saved copy will."""

import re
from collections.abc import Iterable

Notes = tuple[str, ...]

VIDEO = "Its video (motion photo) is not kept."
GAIN_MAP = "Its HDR gain map is not kept, so it shows in ordinary range."
DEPTH_MAP = "Its depth map is not kept."
PICTURES = "Its further pictures, such as a preview, are not kept."
LAYERS = "Its editing layers are not kept."
CHANNELS = "Its extra channels are not kept."
CMYK = "The file is CMYK. It is converted to sRGB, and saved as RGB."
LAB = "The file is Lab. It is converted to sRGB, and saved as RGB."

_VIDEO = re.compile(rb"\0\0\0.(ftyp(?!hei|mif|avi)|mvhd)|MotionPhoto_Data", re.DOTALL)
_VIDEO_CLAIM = re.compile(rb"MicroVideoOffset|[\"'>]video/")
_GAIN_MAP = re.compile(rb"hdrgm|[Gg]ain[Mm]ap|iso:ts:21496")
_DEPTH_MAP = re.compile(rb"GDepth:|[Dd]epth(?:[Mm]ap|[Dd]ata|\b)|[Mm]atte\b|auxid:2")
_PICTURE = re.compile(rb"\xd8\xff[\xc0\xc4\xdb\xe0-\xef\xfe]\0|\xff\xd8\xff[\xdb\xe0\xe1]|\x89PNG\r\n")
_MOST_LISTED = 8


def further(count: int, things: str) -> Notes:
    return (f"Only the first of the file's {count} {things} is kept.",) if count > 1 else ()


def dropped(things: str, names: Iterable[str]) -> Notes:
    """Such as "These PNG chunks are not kept: caBX, mkBT."""
    return (f"These {things} are not kept: {listed(names)}.",) if (names := list(names)) else ()


def listed(names: Iterable[str]) -> str:
    distinct = list(dict.fromkeys(names))
    return ", ".join(distinct[:_MOST_LISTED]) + " and more" * (len(distinct) > _MOST_LISTED)


def printable(name: bytes) -> str:
    """The letters with which a block announces itself."""
    found = re.match(rb"[ -~]{0,40}", name)
    return found[0].decode().strip() if found else ""


def holds_picture(data: bytes) -> bool:
    return bool(_PICTURE.search(data))


def maps_in(description: bytes) -> Notes:
    """The gain and depth maps that some of a file's bytes speak of."""
    return tuple(note for note, words in ((GAIN_MAP, _GAIN_MAP), (DEPTH_MAP, _DEPTH_MAP)) if words.search(description))


def video_in(data: bytes) -> Notes:
    return (VIDEO,) if _VIDEO.search(data) else ()


def appended(trailer: bytes, description: bytes = b"") -> Notes:
    """For the bytes after a picture's end. `description` is its XMP, in which only some makers list them."""
    if not trailer.strip(b"\0\xff\xd9 \r\n"):
        return ()
    video = _VIDEO.search(trailer)
    before = trailer[: video.start()] if video else trailer
    pictures = (maps_in(description + before) or (PICTURES,)) if holds_picture(before) else ()
    other = f"The {len(trailer):,} bytes of extra data after the picture's end are not kept."
    return (VIDEO,) * bool(video or _VIDEO_CLAIM.search(description)) + pictures or (other,)
