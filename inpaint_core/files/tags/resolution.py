"""XMP's copy of the resolution, which must agree with EXIF's."""

from inpaint_core.files.tags.properties import Properties

_NAMES = ("tiff:XResolution", "tiff:YResolution")


def swapped(packet: bytes | None) -> bytes | None:
    """For pixels that are given a quarter turn."""
    properties = _stating(packet)
    if properties is None:
        return packet
    across, down = (properties.values(name) for name in _NAMES)
    for name, values in zip(_NAMES, (down, across), strict=True):
        properties.set(name, "", values)
    return properties.to_bytes()


def with_resolution(packet: bytes | None, dpi: tuple[float, float] | None) -> bytes | None:
    """One that states no resolution, or this one, stays as it is."""
    properties = _stating(packet)
    if properties is None or dpi is None:
        return packet
    unit = 2.54 if properties.first("tiff:ResolutionUnit") == "3" else 1
    wrong = [
        (name, dots / unit)
        for name, dots in zip(_NAMES, dpi, strict=True)
        if not _is(properties.first(name), dots / unit)
    ]
    for name, dots in wrong:
        properties.set(name, "", [f"{round(dots * 1000)}/1000"])
    return properties.to_bytes() if wrong else packet


def _stating(packet: bytes | None) -> Properties | None:
    properties = Properties(packet) if packet and b"Resolution" in packet else None
    return properties if properties and properties.first(*_NAMES) else None


def _is(fraction: str | None, value: float) -> bool:
    above, _, below = (fraction or "").partition("/")
    try:
        return abs(float(above) / float(below or 1) - value) < 0.05
    except (ValueError, ZeroDivisionError):
        return False
