"""Writing a photo in the format that its suffix names, and saying beforehand what that format cannot hold."""

import numbers
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array, convert, to_float
from inpaint_core.base.checks import checked_image
from inpaint_core.base.errors import InpaintError
from inpaint_core.files import iptc, xmp
from inpaint_core.files.atomic import PathLike, write_bytes
from inpaint_core.files.colour import grey_profile_as_rgb, space_of
from inpaint_core.files.exif import Exif
from inpaint_core.files.formats import heif, jpeg, png, simple, tiff_writing
from inpaint_core.files.orientation import as_stored
from inpaint_core.files.photo import Metadata, Photo
from inpaint_core.files.reframing import with_tags_moved
from inpaint_core.files.regions import Move


class Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    write: Callable[[Photo, int | None], bytes]
    bits: int
    channels: tuple[int, ...] = (1, 2, 3, 4)
    longest_side: int = 2**31
    holds_iptc: bool = True


FORMATS = (
    Format("PNG", (".png",), png.write_png, 16),
    Format("TIFF", (".tif", ".tiff"), tiff_writing.write_tiff, 32),
    Format("JPEG", (".jpg", ".jpeg", ".jpe"), jpeg.write_jpeg, 8, (1, 3), 65500),
    Format("WebP", (".webp",), simple.write_webp, 8, (3, 4), 16383, holds_iptc=False),
    Format("AVIF", (".avif",), heif.write_avif, heif.DEEPEST, (1, 3, 4), 16384, holds_iptc=False),
    Format("HEIC", (".heic", ".heif", ".hif"), heif.write_heic, heif.DEEPEST, (1, 2, 3, 4), 16384, holds_iptc=False),
)
WRITABLE_SUFFIXES = tuple(suffix for form in FORMATS for suffix in form.suffixes)


def save_photo(photo: Photo, path: PathLike, *, keep_location: bool = True, quality: int | None = None) -> None:
    """Write `photo` with its metadata as PNG, TIFF, JPEG, WebP, AVIF or HEIC, by the suffix of `path`.

    A file already there is replaced only once the new one is complete. Whatever the format cannot hold is
    named first in a `UserWarning`.

    `quality`, from 1 to 100, is for JPEG, AVIF and HEIC, and makes WebP lossy. Without it, a JPEG is encoded as its
    source was.

    Raises:
        InpaintError: if the file cannot be written. The message names the cause.
    """
    for loss in losses(photo, path):
        warnings.warn(loss, stacklevel=2)
    write_photo(photo, path, keep_location=keep_location, quality=quality)


def format_for(path: PathLike) -> Format:
    suffix = Path(path).suffix.lower()
    for candidate in FORMATS:
        if suffix in candidate.suffixes:
            return candidate
    known = ", ".join(candidate.suffixes[0] for candidate in FORMATS)
    raise InpaintError(f"Cannot save {Path(path).name}: the suffix must name a format, one of {known}.")


def has_location(photo: Photo) -> bool:
    metadata = photo.metadata
    in_iptc = iptc.cleaned(metadata.iptc, keep_location=False) != metadata.iptc
    return Exif(metadata.exif).has_location or xmp.has_location(metadata.xmp) or in_iptc


def losses(photo: Photo, path: PathLike) -> list[str]:
    """What saving there would lose, as sentences."""
    form, pixels = format_for(path), np.atleast_3d(checked_image(photo.pixels))
    notes, channels = list(photo.origin.left_behind), pixels.shape[2]
    if 8 * pixels.itemsize > form.bits:
        depth = "floating-point" if pixels.dtype.kind == "f" else "16-bit"
        notes.append(f"{form.name} holds at most {form.bits} bits a channel, so the photo's {depth} depth is reduced.")
    if channels in (2, 4) and 4 not in form.channels:
        notes.append(f"{form.name} has no alpha channel, so transparent parts become white.")
    elif channels not in form.channels:
        notes.append(f"{form.name} stores this grey photo as RGB.")
    if photo.infrared is not None and (form.name != "TIFF" or _infrared_of(photo) is None):
        notes.append("The scan's infrared channel is not kept. Only a TIFF of the same size holds it.")
    if photo.metadata.iptc and not form.holds_iptc:
        notes.append(f"{form.name} has no place for IPTC captions. EXIF and XMP are kept.")
    if form.name == "JPEG":
        exif, packet = Exif(photo.metadata.exif), xmp.with_text(photo.metadata.xmp, photo.metadata.text)
        if _fitted_to_jpeg(exif, packet) != (exif.to_bytes(), packet):
            notes.append("JPEG holds at most 64 KB each of EXIF and XMP, so some metadata is left out.")
    return notes


def write_photo(photo: Photo, path: PathLike, *, keep_location: bool = True, quality: int | None = None) -> None:
    """`save_photo` for callers that have shown the losses themselves."""
    write_bytes(path, encode_photo(photo, path, keep_location=keep_location, quality=quality))


def encode_photo(photo: Photo, path: PathLike, *, keep_location: bool = True, quality: int | None = None) -> bytes:
    form, name, pixels = format_for(path), Path(path).name, checked_image(photo.pixels)
    check_quality(quality)
    if max(pixels.shape[:2]) > form.longest_side:
        raise InpaintError(f"Cannot save {name}: {form.name} holds at most {form.longest_side} pixels a side.")
    orientation = photo.origin.orientation if form.name == photo.origin.format == "JPEG" else 1
    try:
        size = pixels.shape[1], pixels.shape[0]
        metadata = with_tags_moved(photo.metadata, Move(np.eye(3), size, size), orientation)
        pixels = as_stored(_fitted(pixels, form), orientation)
        metadata = _metadata_for(metadata, pixels, form, orientation, keep_location)
        return form.write(Photo(pixels, metadata, photo.origin, _infrared_of(photo)), quality and int(quality))
    except Exception as error:  # Encoders raise every kind of error.
        raise InpaintError(
            f"Cannot save {name} as {form.name}: {str(error) or 'there is not enough memory'}."
        ) from error


def check_quality(quality: object) -> None:
    whole = isinstance(quality, numbers.Integral) and not isinstance(quality, bool)
    if quality is not None and not (whole and quality in range(1, 101)):
        raise InpaintError(f"The quality must be a whole number from 1 to 100, not {quality!r}.")


def _infrared_of(photo: Photo) -> Array | None:
    """None too if the pixels were replaced by some of another size."""
    fits = photo.infrared is not None and photo.infrared.shape == photo.pixels.shape[:2]
    return photo.infrared if fits else None


def _fitted(pixels: Array, form: Format) -> Array:
    layers = np.atleast_3d(pixels)
    if layers.shape[2] in (2, 4) and 4 not in form.channels:
        values = to_float(layers)
        layers = convert(1 - values[..., -1:] * (1 - values[..., :-1]), layers.dtype)
    if layers.shape[2] not in form.channels:
        layers = layers[..., [0, 0, 0, 1][: layers.shape[2] + 2]]
    if 8 * layers.itemsize > form.bits:
        layers = convert(layers, np.uint8 if form.bits == 8 else np.uint16)
    return layers[..., 0] if layers.shape[2] == 1 else layers


def _metadata_for(metadata: Metadata, pixels: Array, form: Format, orientation: int, keep_location: bool) -> Metadata:
    exif, packet, icc = Exif(metadata.exif), metadata.xmp, metadata.icc
    text, dpi = metadata.text, metadata.dpi and (metadata.dpi[::-1] if orientation > 4 else metadata.dpi)
    if not keep_location:
        exif.drop_location()
        packet = xmp.without_location(packet)
        text = {key: words for key, words in text.items() if not xmp.has_location(f":{key}".encode(errors="replace"))}
    own_dpi = form.name in ("PNG", "JPEG") and not exif.tags
    exif.describe(pixels.shape[1], pixels.shape[0], orientation, None if own_dpi else dpi)
    if form.name != "PNG" and not (form.name == "JPEG" and list(text) == ["Comment"]):
        packet = xmp.with_text(packet, text)
    block, packet = _fitted_to_jpeg(exif, packet) if form.name == "JPEG" else (exif.to_bytes(), packet)
    if icc and space_of(icc) == b"GRAY" and np.atleast_3d(pixels).shape[2] >= 3:
        icc = grey_profile_as_rgb(icc)
    captions = iptc.cleaned(metadata.iptc, keep_location)
    return replace(metadata, icc=icc, exif=block, xmp=packet, iptc=captions, dpi=dpi, text=text)


def _fitted_to_jpeg(exif: Exif, packet: bytes | None) -> tuple[bytes | None, bytes | None]:
    block = exif.to_bytes()
    if block and len(block) > jpeg.SEGMENT:
        smaller = Exif(block)
        smaller.drop_maker_note()
        block = smaller.to_bytes()
    if packet and len(packet) > jpeg.SEGMENT:
        packet = xmp.compacted(packet)
    block, packet = (part if part and len(part) <= jpeg.SEGMENT else None for part in (block, packet))
    return block, packet
