"""Making an ICC profile from the other ways in which a file states its colour.

A profile is then the one statement of a photo's colour. One made from ITU-T H.273's codes repeats them in its `cicp`
tag, so that HDR can be marked as such again on saving. Its curve is the tone mapping for ordinary screens.
"""

import struct
from collections.abc import Sequence
from functools import lru_cache

import imagecodecs
import numpy as np

from inpaint_core.base.arrays import Array

Codes = tuple[int, int]
"""H.273's numbers for the primaries and for the transfer curve."""

SRGB_CODES = (1, 13)
LINEAR = 8
PQ = 16
HLG = 18
D65 = (0.3127, 0.329)
# The xy of white, red, green and blue.
SRGB = (*D65, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06)
ADOBE_RGB = (*D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06)
PRIMARIES = {
    1: SRGB,
    4: (0.310, 0.316, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08),
    5: (*D65, 0.64, 0.33, 0.29, 0.60, 0.15, 0.06),
    6: (*D65, 0.630, 0.340, 0.310, 0.595, 0.155, 0.070),
    7: (*D65, 0.630, 0.340, 0.310, 0.595, 0.155, 0.070),
    8: (0.310, 0.316, 0.681, 0.319, 0.243, 0.692, 0.145, 0.049),
    9: (*D65, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046),
    11: (0.314, 0.351, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060),
    12: (*D65, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060),
    22: (*D65, 0.630, 0.340, 0.295, 0.605, 0.155, 0.077),
}
_GAMMAS = {4: 2.2, 5: 2.8, LINEAR: 1.0, 17: 2.6}  # Viewers show the video curves, such as BT.709's, as sRGB's.
_DIFFUSE_WHITE = 203  # nits, by ITU-R BT.2408
_KNEE = 0.5  # The share of diffuse white above which HDR's light is compressed.
_LEVELS = np.linspace(0, 1, 1024)
_HEADER = 128


def space_of(icc: bytes | None) -> bytes:
    return icc[16:20].strip() if icc else b""


def tags_of(icc: bytes | None) -> dict[bytes, bytes]:
    """Empty for a profile that is missing or damaged."""
    if not icc or len(icc) < _HEADER + 4:
        return {}
    count = min(int.from_bytes(icc[_HEADER : _HEADER + 4]), (len(icc) - _HEADER - 4) // 12, 100)
    rows = struct.iter_unpack(">4sII", icc[_HEADER + 4 : _HEADER + 4 + 12 * count])
    return {name: icc[start : start + length] for name, start, length in rows}


def with_tags(icc: bytes, changed: dict[bytes, bytes]) -> bytes:
    tags = tags_of(icc) | changed
    start = _HEADER + 4 + 12 * len(tags)
    rows = b""
    body = b""
    for name, value in tags.items():
        if value not in body:
            body += value + bytes(-len(value) % 4)
        rows += struct.pack(">4sII", name, start + body.index(value), len(value))
    # A fixed date makes equal profiles equal bytes. The checksum is left out.
    header = icc[4:24] + struct.pack(">6H", 2026, 1, 1, 0, 0, 0) + icc[36:84] + bytes(44)
    return (start + len(body)).to_bytes(4) + header + len(tags).to_bytes(4) + rows + body


@lru_cache(8)
def codes_of(icc: bytes | None) -> Codes | None:
    tag = tags_of(icc).get(b"cicp", b"")
    return (tag[8], tag[9]) if len(tag) >= 12 else None


def is_hdr(codes: Codes | None) -> bool:
    return codes is not None and codes[1] in (PQ, HLG)


def srgb_light(encoded: Array) -> Array:
    return np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)


def rolled_off(light: Array, knee: float, peak: float) -> Array:
    """Unchanged up to `knee`, and from there bent smoothly so that `peak` becomes 1 (Reinhard's extended curve)."""
    over = np.maximum(light - knee, 0) / (1 - knee)
    most = (peak - knee) / (1 - knee)
    return np.asarray(np.minimum(light, knee) + (1 - knee) * over * (1 + over / most**2) / (1 + over))


def curve_for(transfer: int) -> Array:
    """The light to show for evenly spaced levels."""
    if transfer == PQ:
        power = _LEVELS ** (1 / 78.84375)
        nits = 10000 * (np.maximum(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578)
    elif transfer == HLG:
        scene = np.where(_LEVELS < 0.5, _LEVELS**2 / 3, (np.exp((_LEVELS - 0.55991) / 0.17883) + 0.28467) / 12)
        nits = 1000 * scene**1.2
    else:
        return _LEVELS ** _GAMMAS[transfer] if transfer in _GAMMAS else srgb_light(_LEVELS)
    return rolled_off(nits / _DIFFUSE_WHITE, _KNEE, nits[-1] / _DIFFUSE_WHITE)


def profile_for(corners: Sequence[float] | None, curve: Array | float, name: str) -> bytes | None:
    """None if the numbers make no sense.

    Args:
        corners: The xy of white, red, green and blue, or None for a grey profile.
        curve: A gamma, or the light for evenly spaced levels.
        name: What other programs will call it.
    """
    if isinstance(curve, float) and not 0.1 <= curve <= 10:
        return None
    table = None if isinstance(curve, float) else np.rint(curve.clip(0, 1) * 65535).astype(np.uint16)
    gamma = curve if isinstance(curve, float) else None
    white, *colours = [(x, y, 1.0) for x, y in np.reshape(corners or SRGB, (4, 2)).tolist()]
    if white[1] <= 0 or abs(np.linalg.det(colours)) < 0.01:
        return None
    kind, primaries = ("rgb", np.ravel(colours).tolist()) if corners else ("gray", None)
    try:
        made = imagecodecs.cms_profile(kind, whitepoint=white, primaries=primaries, gamma=gamma, transferfunction=table)
    except imagecodecs.CmsError:
        return None
    words = name.encode("utf-16-be")
    return with_tags(
        bytes(made), {b"desc": struct.pack(">4s4xII4sII", b"mluc", 1, 12, b"enUS", len(words), 28) + words}
    )


def is_srgb(corners: Sequence[float]) -> bool:
    return bool(np.allclose(corners, SRGB, atol=0.003))


@lru_cache(16)
def profile_for_codes(primaries: int, transfer: int, grey: bool = False) -> bytes | None:
    """None if they mean sRGB."""
    corners = PRIMARIES.get(primaries, SRGB)
    if (grey or corners == SRGB) and transfer not in (*_GAMMAS, PQ, HLG):
        return None
    primaries = primaries if primaries in PRIMARIES else SRGB_CODES[0]
    name = f"H.273 primaries {primaries}, transfer {transfer}"
    icc = profile_for(None if grey else corners, curve_for(transfer), name)
    return icc and with_tags(icc, {b"cicp": struct.pack(">4s4x4B", b"cicp", primaries, min(transfer, 255), 0, 1)})
