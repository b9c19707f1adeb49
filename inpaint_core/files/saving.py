"""Writing a photo in the format that its suffix names, and saying beforehand what that format cannot hold."""

import numbers
import warnings
from pathlib import Path

from inpaint_core.base.checks import checked_image
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import PathLike, creating, replacing
from inpaint_core.files.fitting import Fit
from inpaint_core.files.formats import FORMATS, format_for
from inpaint_core.files.leftovers import listed
from inpaint_core.files.photo import Photo
from inpaint_core.files.tags import attributes, cleaning

__all__ = [
    "FORMATS",
    "WRITABLE_SUFFIXES",
    "encode_photo",
    "format_for",
    "has_location",
    "losses",
    "save_photo",
    "write_encoded",
    "write_photo",
]

WRITABLE_SUFFIXES = tuple(suffix for form in FORMATS for suffix in form.suffixes)


def save_photo(photo: Photo, path: PathLike, *, keep_location: bool = True, quality: int | None = None) -> None:
    """Write `photo` with its metadata as PNG, TIFF, JPEG, WebP, AVIF or HEIC, by the suffix of `path`.

    A file already there is replaced only once the new one is complete. Whatever the format cannot hold is
    named first in a `UserWarning`.

    Args:
        photo: What `load_photo` gave, with any pixels.
        path: The file to write.
        keep_location: False leaves out GPS, place names, and the blocks that could hide them.
        quality: From 1 to 100, for JPEG, AVIF and HEIC; it also makes WebP lossy. By default a photo that stays in
            its format is encoded as its source was.

    Raises:
        InpaintError: if the file cannot be written. The message names the cause.
    """
    for loss in losses(photo, path, keep_location=keep_location):
        warnings.warn(loss, stacklevel=2)
    for loss in write_photo(photo, path, keep_location=keep_location, quality=quality):
        warnings.warn(loss, stacklevel=2)


def has_location(photo: Photo) -> bool:
    return cleaning.has_location(photo.metadata)


def losses(photo: Photo, path: PathLike, *, keep_location: bool = True) -> list[str]:
    """What saving there would lose, as sentences."""
    return Fit(photo, format_for(path), keep_location).losses


def write_photo(
    photo: Photo, path: PathLike, *, keep_location: bool = True, quality: int | None = None, overwrite: bool = True
) -> list[str]:
    """`save_photo` for callers that have shown the losses themselves. Returns those that only writing could tell.

    Raises:
        NameTakenError: if the file exists, unless `overwrite`.
    """
    data = encode_photo(photo, path, keep_location=keep_location, quality=quality)
    return write_encoded(data, photo, path, keep_location=keep_location, overwrite=overwrite)


def write_encoded(
    data: bytes, photo: Photo, path: PathLike, *, keep_location: bool = True, overwrite: bool = True
) -> list[str]:
    """The second half of `write_photo`: `data` is what `encode_photo` gave."""
    refused: list[str] = []

    def label(old: Path, new: Path) -> None:
        labels = photo.metadata.attributes | attributes.read(old, whole=True)
        refused.extend(attributes.write(new, labels if keep_location else attributes.without_location(labels)))

    with (replacing if overwrite else creating)(path, label) as file:
        file.write(data)
    return [f"This disk does not take the file's extended attributes: {listed(refused)}."] if refused else []


def encode_photo(photo: Photo, path: PathLike, *, keep_location: bool = True, quality: int | None = None) -> bytes:
    form = format_for(path)
    name = Path(path).name
    whole = isinstance(quality, numbers.Integral) and not isinstance(quality, bool)
    if quality is not None and not (whole and 1 <= quality <= 100):
        raise InpaintError(f"The quality must be a whole number from 1 to 100, not {quality!r}.")
    if max(checked_image(photo.pixels).shape[:2]) > form.longest_side:
        raise InpaintError(f"Cannot save {name}: {form.name} holds at most {form.longest_side} pixels a side.")
    try:
        return form.write(Fit(photo, form, keep_location).photo(), quality and int(quality))
    except Exception as error:  # Encoders raise every kind of error.
        cause = str(error) or "there is not enough memory"
        raise InpaintError(f"Cannot save {name} as {form.name}: {cause}.") from error
