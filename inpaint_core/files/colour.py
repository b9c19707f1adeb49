"""ICC profiles: showing pixels through one, and making one for files that describe their colour otherwise."""

import io
from functools import lru_cache

import cv2
import imagecodecs
import numpy as np
from PIL import Image, ImageCms

from inpaint_core.base.arrays import Array, colour_channels, convert

_SRGB = 1
# The xy of red, green and blue, by their number in ITU-T H.273.
_PRIMARIES = {
    _SRGB: (0.64, 0.33, 0.30, 0.60, 0.15, 0.06),
    9: (0.708, 0.292, 0.170, 0.797, 0.131, 0.046),
    12: (0.680, 0.320, 0.265, 0.690, 0.150, 0.060),
}
_LINEAR, _PQ, _HLG = 8, 16, 18
CMYK_NOTE = "The file is CMYK. It is converted to sRGB, and saved as RGB."


def space_of(icc: bytes | None) -> bytes:
    return icc[16:20].strip() if icc else b""


@lru_cache(8)
def _transform(icc: bytes, mode: str) -> ImageCms.ImageCmsTransform | None:
    try:
        profile, flags = ImageCms.ImageCmsProfile(io.BytesIO(icc)), ImageCms.Flags.NOCACHE
        if mode == "RGB" and ImageCms.getProfileDescription(profile).startswith("sRGB IEC61966"):
            return None
        return ImageCms.buildTransform(profile, ImageCms.createProfile("sRGB"), mode, "RGB", flags=flags)
    except (OSError, ValueError, ImageCms.PyCMSError):
        return None


def _through(icc: bytes | None, mode: str, pixels: Array) -> Array:
    """8-bit sRGB. A profile that is missing, damaged or of another colour space is ignored."""
    transform = _transform(icc, mode) if icc else None
    if not transform and mode == "RGB":
        return pixels
    image = Image.frombytes(mode, pixels.shape[1::-1], pixels.tobytes())
    return np.array(transform.apply(image) if transform else image.convert("RGB"))


def cmyk_to_srgb(ink: Array, icc: bytes | None) -> Array:
    """`ink` is H x W x 4, uint8 or uint16, with 0 for none."""
    if ink.dtype == np.uint8:
        return _through(icc, "CMYK", ink)
    if icc and _transform(icc, "CMYK"):
        srgb = imagecodecs.cms_profile("srgb")
        return imagecodecs.cms_transform(np.ascontiguousarray(ink), icc, srgb, colorspace="cmyk", outcolorspace="rgb")
    paper = 1 - convert(ink, np.float32)
    return convert(paper[..., :3] * paper[..., 3:], ink.dtype)


def for_display(pixels: Array, icc: bytes | None = None) -> Array:
    """Any photo's pixels as H x W x 4 uint8: sRGB and straight alpha."""
    layers = convert(np.atleast_3d(pixels), np.uint8)
    if colour_channels(layers) == 1:
        shown = cv2.cvtColor(_grey_ramp(icc)[layers[..., 0]], cv2.COLOR_GRAY2RGBA)
    else:
        shown = cv2.cvtColor(_through(icc, "RGB", layers[..., :3]), cv2.COLOR_RGB2RGBA)
    if layers.shape[2] in (2, 4):
        shown[..., 3] = layers[..., -1]
    return shown


@lru_cache(8)
def _grey_ramp(icc: bytes | None) -> Array:
    return _through(icc, "L", np.arange(256, dtype=np.uint8)[None])[0, :, 1]


def _linear(encoded: Array, transfer: int = 13) -> Array:
    """Light for encoded values. HDR curves are cut off at diffuse white."""
    if transfer == _LINEAR:
        return encoded
    if transfer == _PQ:
        power = encoded ** (1 / 78.84375)
        light = (np.maximum(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power)) ** (1 / 0.1593017578) * 10000 / 203
    elif transfer == _HLG:
        light = np.where(encoded < 0.5, encoded**2 / 3, (np.exp((encoded - 0.55991) / 0.17883) + 0.28467) / 12) / 0.265
    else:
        light = np.where(encoded <= 0.04045, encoded / 12.92, ((encoded + 0.055) / 1.055) ** 2.4)
    return np.asarray(np.minimum(light, 1))


def _rgb_profile(primaries: int, curve: Array) -> bytes:
    xy = _PRIMARIES.get(primaries, _PRIMARIES[_SRGB])
    corners = [value for i in (0, 2, 4) for value in (xy[i], xy[i + 1], 1.0)]
    table = np.rint(curve * 65535).astype(np.uint16)
    return bytes(
        imagecodecs.cms_profile("rgb", whitepoint=(0.3127, 0.329, 1.0), primaries=corners, transferfunction=table)
    )


def profile_for_codes(primaries: int, transfer: int) -> bytes | None:
    """A profile for the H.273 codes that HEIF and AVIF may carry in place of one; None if they mean sRGB."""
    if primaries not in (9, 12) and transfer not in (_LINEAR, _PQ, _HLG):
        return None
    return _rgb_profile(primaries, _linear(np.linspace(0, 1, 1024), transfer))


def grey_profile_as_rgb(icc: bytes) -> bytes:
    """For grey pixels that must be stored as three equal channels."""
    return _rgb_profile(_SRGB, _linear(_grey_ramp(icc) / 255))
