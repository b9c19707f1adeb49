"""Turning pixels into sRGB: for the screen, and from the colour models that are not edited as they are."""

import io
from functools import lru_cache

import cv2
import imagecodecs
import numpy as np
from PIL import Image, ImageCms

from inpaint_core.base.arrays import Array, colour_channels, convert, to_float
from inpaint_core.base.threads import spans
from inpaint_core.files import profiles
from inpaint_core.files.profiles import SRGB, SRGB_CODES, codes_of, curve_for, is_hdr, space_of

_CURVES = (b"rTRC", b"gTRC", b"bTRC")
_STEEP = 3  # A curve that moves this many levels in one step would band if it got only 8 bits.
# From XYZ, in shares of the D50 white, to linear sRGB. It includes Bradford's adaptation to D65.
_D50_TO_SRGB = np.array([[3.0218, -1.6169, -0.4049], [-0.9437, 1.9161, 0.0276], [0.0694, -0.2290, 1.1596]], np.float32)


def for_display(pixels: Array, icc: bytes | None = None) -> Array:
    """Any photo's pixels as H x W x 4 uint8: sRGB and straight alpha. HDR is tone-mapped."""
    deep = np.atleast_3d(pixels)
    layers = convert(deep, np.uint8)
    count = colour_channels(layers)
    colour = layers[..., :count]
    if (codes := codes_of(icc)) and is_hdr(codes):
        icc = profiles.profile_for_codes(*codes, grey=count == 1)
    if icc and deep.dtype != np.uint8 and (split := _split_curve(icc, count)):
        table, icc = split
        colour = table[convert(deep[..., :count], np.uint16)]
    if count == 1:
        shown = cv2.cvtColor(_grey_ramp(icc)[colour[..., 0]], cv2.COLOR_GRAY2RGBA)
    else:
        shown = cv2.cvtColor(_through(icc, "RGB", colour), cv2.COLOR_RGB2RGBA)
    if layers.shape[2] in (2, 4):
        shown[..., 3] = layers[..., -1]
    return shown


@lru_cache(8)
def _transform(icc: bytes, mode: str) -> ImageCms.ImageCmsTransform | None:
    try:
        profile = ImageCms.ImageCmsProfile(io.BytesIO(icc))
        if mode == "RGB" and ImageCms.getProfileDescription(profile).strip() == "sRGB IEC61966-2.1":
            return None
        srgb = ImageCms.createProfile("sRGB")
        return ImageCms.buildTransform(profile, srgb, mode, "RGB", flags=ImageCms.Flags.NOCACHE)
    except (OSError, ValueError, ImageCms.PyCMSError):
        return None


def _through(icc: bytes | None, mode: str, pixels: Array) -> Array:
    """8-bit sRGB. A profile that is missing, damaged or of another colour space is ignored."""
    transform = _transform(icc, mode) if icc else None
    if not transform and mode == "RGB":
        return pixels
    image = Image.frombytes(mode, pixels.shape[1::-1], pixels.tobytes())
    return np.array(transform.apply(image) if transform else image.convert("RGB"))


@lru_cache(8)
def _grey_ramp(icc: bytes | None) -> Array:
    levels = np.arange(256, dtype=np.uint8)[None]
    if icc and space_of(icc) == b"GRAY" and _transform(icc, "L"):
        return _exact_greys(icc, levels, np.uint8)
    return _through(icc, "RGB", np.dstack([levels] * 3))[0, :, 1]


def _exact_greys(icc: bytes, levels: Array, dtype: type) -> Array:
    """The sRGB of a row of neutral levels. Little CMS's short cuts are coarse in the shadows of a linear profile."""
    grey = space_of(icc) == b"GRAY"
    shown = imagecodecs.cms_transform(
        levels if grey else np.dstack([levels] * 3),
        icc,
        imagecodecs.cms_profile("srgb"),
        colorspace="gray" if grey else "rgb",
        outcolorspace="rgb",
        outdtype=dtype,
        flags=imagecodecs.CMS.FLAGS.NOOPTIMIZE,
    )
    return np.asarray(shown)[0, :, 1]


@lru_cache(8)
def _split_curve(icc: bytes, channels: int) -> tuple[Array, bytes | None] | None:
    """For a steep curve, as of linear or HDR pixels: a table from 16 bits to sRGB's 8, and a profile for the rest."""
    tags = profiles.tags_of(icc)
    grey = space_of(icc) == b"GRAY"
    curves = {tags.get(name) for name in _CURVES}
    simple = channels == 1 if grey else len(curves) == 1 and None not in curves and b"A2B0" not in tags
    if not simple or not _transform(icc, "L" if grey else "RGB"):
        return None
    if not is_hdr(codes_of(icc)) and np.diff(_grey_ramp(icc).astype(int)).max() < _STEEP:
        return None
    table = _exact_greys(icc, np.arange(65536, dtype=np.uint16)[None], np.uint8)
    srgb_curve = profiles.tags_of(bytes(imagecodecs.cms_profile("srgb")))[_CURVES[0]]
    return table, None if channels == 1 else profiles.with_tags(icc, dict.fromkeys(_CURVES, srgb_curve))


def grey_profile_as_rgb(icc: bytes) -> bytes | None:
    """For grey pixels that must be stored as three equal channels."""
    if codes := codes_of(icc):
        return profiles.profile_for_codes(SRGB_CODES[0], codes[1])
    return profiles.profile_for(SRGB, profiles.srgb_light(_grey_ramp(icc) / 255), "Grey as RGB")


def cmyk_to_srgb(ink: Array, icc: bytes | None) -> Array:
    """`ink` is H x W x 4, with 0 for none."""
    if ink.dtype == np.uint8:
        return _through(icc, "CMYK", ink)
    if icc and _transform(icc, "CMYK"):
        deep = np.ascontiguousarray(convert(ink, np.uint16))
        srgb = imagecodecs.cms_profile("srgb")
        return imagecodecs.cms_transform(deep, icc, srgb, colorspace="cmyk", outcolorspace="rgb")
    paper = 1 - convert(ink, np.float32)
    return convert(paper[..., :3] * paper[..., 3:], ink.dtype)


def lab_to_srgb(samples: Array) -> Array:
    """`samples` are H x W x 3, relative to D50, with a and b offset by half of the type's range."""
    srgb = np.empty_like(samples)
    light_of_level = curve_for(SRGB_CODES[1])
    for top, bottom in spans(0, len(samples), 256):
        lab = samples[top:bottom] / np.float32(256 ** (samples.itemsize - 1)) - 128
        middle = (100 * to_float(samples[top:bottom, :, 0]) + 16) / 116
        roots = np.dstack([middle + lab[..., 1] / 500, middle, middle - lab[..., 2] / 200])
        light = np.where(roots > 6 / 29, roots**3, (roots - 4 / 29) * (108 / 841)) @ _D50_TO_SRGB.T
        levels = np.interp(light, light_of_level, np.linspace(0, 1, len(light_of_level)))
        srgb[top:bottom] = convert(levels.astype(np.float32), samples.dtype)
    return srgb


def unpremultiplied(pixels: Array, matte: float = 0) -> Array:
    """Straight colours for pixels whose last channel is an alpha with which they were laid over `matte`."""
    values = to_float(pixels)
    alpha = values[..., -1:]
    values[..., :-1] = matte + (values[..., :-1] - matte) / np.where(alpha > 0, alpha, np.float32(1))
    return convert(values, pixels.dtype)
