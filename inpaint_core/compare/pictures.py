"""The contact sheet of a comparison, and the animation of a fill."""

import io
import math
import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare.scores import BLUR_WARNING
from inpaint_core.compare.trial import Trial
from inpaint_core.files.atomic import PathLike, write_bytes
from inpaint_core.files.colour import for_display
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import write_photo
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe

_SMALLEST, _LARGEST = 360, 720
_GAP, _LINE = 12, 19
_FRAMES = 70


def frame_of(marks: Marks, photo: Box, side: int = 2 * _LARGEST) -> Box:
    """The hole with enough around it to judge the fill. Of thin damage spread beyond `side`, its busiest part."""
    box = marks.mask.box
    if max(box.width, box.height) > side and marks.mask.count * 10 < box.area:
        return _busiest(marks.mask, min(side, _LARGEST), photo)
    half = max(24, int(0.7 * max(box.width, box.height)))
    frame = Box(box.x + box.width // 2 - half, box.y + box.height // 2 - half * 3 // 4, 2 * half, half * 3 // 2)
    return frame.union(box.grown(half // 5)).intersection(photo)


def _busiest(area: Area, side: int, photo: Box) -> Box:
    cell, width, height = side // 4, min(side, photo.width), min(side * 3 // 4, photo.height)
    ys, xs = area.points()
    counts = np.zeros((photo.height // cell + 1, photo.width // cell + 1), np.float32)
    np.add.at(counts, (ys // cell, xs // cell), 1)
    column, row = cv2.minMaxLoc(counts + cv2.blur(counts, (3, 3), borderType=cv2.BORDER_CONSTANT) * 9)[3]
    x, y = column * cell + (cell - width) // 2, row * cell + (cell - height) // 2
    return Box(min(max(x, 0), photo.width - width), min(max(y, 0), photo.height - height), width, height)


def _scale(box: Box) -> float:
    side = max(box.width, box.height)
    return _LARGEST / side if side > _LARGEST else math.ceil(_SMALLEST / side)


def _tile(pixels: Array, icc: bytes | None, tinted: Array | None = None) -> Image.Image:
    scale = _scale(Box.of(pixels))
    size = max(1, round(pixels.shape[1] * scale)), max(1, round(len(pixels) * scale))
    interpolation = cv2.INTER_AREA if scale < 1 else cv2.INTER_NEAREST
    shown = for_display(cv2.resize(pixels, size, interpolation=interpolation), icc)
    if tinted is not None:
        where = cv2.resize(tinted.view(np.uint8) * np.uint8(255), size, interpolation=interpolation) > 0
        shown[where] = shown[where] // 2 + np.array([127, 20, 60, 128], np.uint8)
    return Image.alpha_composite(Image.new("RGBA", size, "white"), Image.fromarray(shown)).convert("RGB")


def save_sheet(photo: Photo, marks: Marks, trials: Sequence[Trial], clean: Array | None, path: PathLike) -> None:
    """The damaged photo, the truth if there is one, and every trial, labelled."""
    box, icc = frame_of(marks, Box.of(photo.pixels)), photo.metadata.icc
    first = _tile(photo.pixels[box.slices], icc, marks.mask.mask(box))
    cells: list[tuple[Image.Image | None, list[str]]] = [(first, ["photo and mask"])]
    if clean is not None:
        cells.append((_tile(clean[box.slices], icc), ["truth", BLUR_WARNING]))
    for trial in trials:
        cells.append((_tile(trial.result.read(box), icc) if trial.result else None, [trial.title, *trial.summary]))
    width = max(first.width, _SMALLEST)
    captions = [[part for line in lines for part in textwrap.wrap(line, width // 7)] for _, lines in cells]
    height, columns = first.height + _LINE * max(map(len, captions)) + 6, math.ceil(math.sqrt(len(cells)))
    size = _GAP + columns * (width + _GAP), _GAP + math.ceil(len(cells) / columns) * (height + _GAP)
    sheet = Image.new("RGB", size, "white")
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(14)
    for index, ((tile, _), caption) in enumerate(zip(cells, captions, strict=True)):
        x, y = _GAP + index % columns * (width + _GAP), _GAP + index // columns * (height + _GAP)
        sheet.paste(tile or Image.new("RGB", first.size, "lightgrey"), (x, y))
        for row, line in enumerate(caption):
            pen.text((x, y + first.height + 4 + _LINE * row), line, "#555" if row else "black", font)
    write_photo(Photo(np.asarray(sheet)), path)


def save_animation(
    photo: Photo, marks: Marks, recipe: Recipe, path: PathLike, check: Callable[[], None] = lambda: None
) -> None:
    """Run a fill and record it as a GIF or an animated WebP."""
    kind = {".gif": "GIF", ".webp": "WEBP"}.get(Path(path).suffix.lower())
    if not kind:
        raise InpaintError(f"Cannot save {Path(path).name}: an animation's suffix must be .gif or .webp.")
    box, icc = frame_of(marks, Box.of(photo.pixels)), photo.metadata.icc
    stream = recipe.fill(photo.pixels, marks).stream()
    frames = [(_tile(SparseCopy(photo.pixels).read(box), icc, marks.mask.mask(box)), 700)]
    shown_fraction, shown_level = 0.0, 0
    for step in stream:
        check()
        new_level = step and step.kind == "level" and step.level != shown_level
        if step and (new_level or step.fraction >= shown_fraction + 1 / _FRAMES):
            frame = _tile(stream.working.read(box), icc)
            pen, scale = ImageDraw.Draw(frame), _scale(box)
            for patch, colour in ((step.source, "#2ee6a8"), (step.target, "#ffd23f")):
                if patch:
                    x, y, width, height = (scale * value for value in patch.relative_to(box))
                    pen.rectangle((x, y, x + width, y + height), outline=colour)
            pen.text((6, 4), step.label, "white", ImageFont.load_default(14), stroke_width=2, stroke_fill="black")
            frames.append((frame, 400 if new_level else 70))
            shown_fraction, shown_level = step.fraction, (step.level or 0) if new_level else shown_level
    frames.append((_tile(stream.working.read(box), icc), 2000))
    images, durations = zip(*frames, strict=True)
    file = io.BytesIO()
    images[0].save(file, kind, save_all=True, append_images=images[1:], duration=list(durations), loop=0, quality=90)
    write_bytes(path, file.getvalue())
