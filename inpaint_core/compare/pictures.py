"""The contact sheet of a comparison."""

import contextlib
import math
import textwrap
from collections.abc import Sequence

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.compare.framing import frame_of, landscape
from inpaint_core.compare.scores import BLUR_WARNING
from inpaint_core.compare.trial import Trial
from inpaint_core.files.atomic import PathLike
from inpaint_core.files.colour import for_display
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import write_photo
from inpaint_core.project.marks import Marks

FONT_SIZE = 14
_SMALLEST = 360  # pixels along a tile
_LARGEST = 720
_GAP = 12
_LINE = 19
_WIDER_FONTS = ("Arial Unicode.ttf", "arial.ttf", "DejaVuSans.ttf")  # macOS, Windows, Linux
_LETTER = 7  # pixels, on average
_HALF_TINT = np.array([127, 20, 60, 128], np.uint8)


def box_to_show(photo: Photo, marks: Marks) -> Box:
    bounds = Box.of(photo.pixels)
    return landscape(frame_of(marks.mask, bounds, _LARGEST), bounds)


def tile_scale(box: Box) -> float:
    side = max(box.width, box.height)
    return _LARGEST / side if side > _LARGEST else math.ceil(_SMALLEST / side)


def tile_of(pixels: Array, icc: bytes | None, tinted: Mask | None = None) -> Image.Image:
    """Reduced, or enlarged by a whole factor, to a size that suits a page."""
    scale = tile_scale(Box.of(pixels))
    size = max(1, round(pixels.shape[1] * scale)), max(1, round(len(pixels) * scale))
    interpolation = cv2.INTER_AREA if scale < 1 else cv2.INTER_NEAREST
    shown = for_display(cv2.resize(pixels, size, interpolation=interpolation), icc)
    if tinted is not None:
        where = cv2.resize(tinted.view(np.uint8) * np.uint8(255), size, interpolation=interpolation) > 0
        shown[where] = shown[where] // 2 + _HALF_TINT
    return Image.alpha_composite(Image.new("RGBA", size, "white"), Image.fromarray(shown)).convert("RGB")


def save_sheet(photo: Photo, marks: Marks, trials: Sequence[Trial], clean: Array | None, path: PathLike) -> None:
    """The damaged photo, the truth if there is one, and every trial, labelled."""
    box = box_to_show(photo, marks)
    icc = photo.metadata.icc
    first = tile_of(photo.pixels[box.slices], icc, marks.mask.mask(box))
    cells = [(first, ["Photo and mask"])]
    if clean is not None:
        cells.append((tile_of(clean[box.slices], icc), ["Truth", BLUR_WARNING]))
    for trial in trials:
        tile = tile_of(trial.result.read(box), icc) if trial.result else Image.new("RGB", first.size, "lightgrey")
        cells.append((tile, [trial.title, *trial.summary]))
    write_photo(Photo(np.asarray(_laid_out(cells))), path)


def _laid_out(cells: list[tuple[Image.Image, list[str]]]) -> Image.Image:
    tile_width, tile_height = cells[0][0].size
    width = max(tile_width, _SMALLEST)
    captions = [[part for line in lines for part in textwrap.wrap(line, width // _LETTER)] for _, lines in cells]
    height = tile_height + _LINE * max(map(len, captions)) + _GAP // 2
    columns = math.ceil(math.sqrt(len(cells)))
    rows = math.ceil(len(cells) / columns)
    sheet = Image.new("RGB", (_GAP + columns * (width + _GAP), _GAP + rows * (height + _GAP)), "white")
    pen = ImageDraw.Draw(sheet)
    font = _font_for("".join(line for caption in captions for line in caption))
    for index, ((tile, _), caption) in enumerate(zip(cells, captions, strict=True)):
        x = _GAP + index % columns * (width + _GAP)
        y = _GAP + index // columns * (height + _GAP)
        sheet.paste(tile, (x, y))
        for row, line in enumerate(caption):
            pen.text((x, y + tile_height + _GAP // 3 + _LINE * row), line, "#555" if row else "black", font)
    return sheet


def _font_for(text: str) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    """Pillow's own has few letters beyond ASCII, and a user's names may have any."""
    for name in () if text.replace("·", "").isascii() else _WIDER_FONTS:
        with contextlib.suppress(OSError):
            return ImageFont.truetype(name, FONT_SIZE - 1)
    return ImageFont.load_default(FONT_SIZE)
