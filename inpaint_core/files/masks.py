"""Reading a mask however another program drew it, and writing one."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Mask
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.resizing import resized
from inpaint_core.files.atomic import PathLike
from inpaint_core.files.loading import load_photo
from inpaint_core.files.marks import drawn_marks, marks_on_copy
from inpaint_core.files.orientation import upright
from inpaint_core.files.photo import Origin, Photo
from inpaint_core.files.saving import write_photo


class ImportedMask(NamedTuple):
    mask: Mask
    notices: list[str]


def save_mask(mask: Mask, path: PathLike) -> None:
    write_photo(Photo(mask.view(np.uint8) * np.uint8(255)), path)


def load_mask(path: PathLike, photo: Photo, *, invert: bool = False, as_stored: bool = False) -> ImportedMask:
    """A mask for `photo`, True where it is to be filled.

    Where size and content cannot tell whether the mask was drawn before the photo's orientation tag was
    applied, it is taken as upright unless `as_stored`.
    """
    name = Path(path).name
    drawn = load_photo(path)
    orientation = photo.origin.orientation
    size = photo.pixels.shape[:2]
    candidates = [drawn.pixels] + [upright(drawn.pixels, orientation)] * (orientation != 1)
    fitting = [pixels for pixels in candidates[:: -1 if as_stored else 1] if _same_proportions(pixels.shape, size)]
    if not fitting:
        height, width = drawn.pixels.shape[:2]
        raise InpaintError(
            f"The mask {name} is {width} x {height}, which does not fit the photo's {size[1]} x {size[0]}."
        )
    copies = ((pixels, marks_on_copy(pixels, photo.pixels)) for pixels in fitting)
    pixels, marks = next(((pixels, marks) for pixels, marks in copies if marks is not None), (fitting[0], None))
    notices = []
    if pixels is not drawn.pixels:
        notices.append("The mask was turned to match the photo's orientation tag.")
    elif marks is None and len(fitting) > 1:
        notices.append("The photo has an orientation tag. The mask was taken as upright, so check where it lies.")
    if marks is None:
        marks = drawn_marks(pixels, _is_lossy(drawn.origin), invert, name)
    elif invert:
        marks = marks._replace(mask=~marks.mask)
    if marks.passed_over:
        notices.append("Some of the mask's marks are too faint to tell from noise, and were passed over.")
    mask = marks.mask
    if mask.shape != size:
        notices.append(f"The mask was resized from {mask.shape[1]} x {mask.shape[0]} to {size[1]} x {size[0]}.")
        shrinking = mask.shape[0] > size[0]
        scaled = resized(mask.view(np.uint8) * np.uint8(255), size)
        mask = scaled > (32 if shrinking else 127)
    if np.count_nonzero(mask) > mask.size / 2:
        notices.append("The mask covers most of the photo. If the damage is drawn in black, invert it.")
    return ImportedMask(mask, notices)


def _same_proportions(shape: tuple[int, ...], other: tuple[int, ...]) -> bool:
    """To within the rounding of the smaller one's sides."""
    (height, width), (long_height, long_width) = sorted([shape[:2], other[:2]])
    if (height, width) != (long_height, long_width) and max(long_height - height, long_width - width) < 3:
        return False  # Nobody scales by a pixel: it is a crop.
    return abs(height * long_width - width * long_height) <= max(long_width, long_height)


def _is_lossy(origin: Origin) -> bool:
    if origin.format == "WebP":
        return b"VP8L" not in origin.data[:4096]
    return origin.format in ("JPEG", "HEIC", "AVIF", "JPEG XL", "JPEG 2000")
