"""A fill recorded as a GIF or an animated WebP."""

import io
from collections.abc import Callable, Iterator
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.compare.pictures import FONT_SIZE, box_to_show, tile_of, tile_scale
from inpaint_core.engine.progress import OPEN, Progress
from inpaint_core.engine.step import Step
from inpaint_core.files.atomic import PathLike, write_bytes
from inpaint_core.files.photo import Photo
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe

TARGET_COLOUR = "#ffd23f"
SOURCE_COLOUR = "#2ee6a8"
_FORMATS = {".gif": "GIF", ".webp": "WEBP"}
_FRAMES = 70
_FILLING = 0.9  # of the work; the rest is writing the file
_WEBP_QUALITY = 90
# How long frames are shown, in milliseconds.
_STEP = 70
_LEVEL = 700
_END = 2000


def save_animation(
    photo: Photo, marks: Marks, recipe: Recipe, path: PathLike, report: Callable[[float], None] = lambda done: None
) -> None:
    """`report` is often given the share that is done. It cancels by raising, and then no file is written."""
    kind = _FORMATS.get(Path(path).suffix.lower())
    if not kind:
        raise InpaintError(f"Cannot save {Path(path).name}: an animation's suffix must be .gif or .webp.")
    images = []
    durations = []
    for image, duration in _frames(photo, marks, recipe, report):
        # Left to itself, Pillow takes a far slower way to a GIF's palette.
        images.append(image.quantize(method=Image.Quantize.FASTOCTREE) if kind == "GIF" else image)
        durations.append(duration)
    file = io.BytesIO()
    options = {"quality": _WEBP_QUALITY} if kind == "WEBP" else {"optimize": False}
    images[0].save(file, kind, save_all=True, append_images=images[1:], duration=durations, loop=0, **options)
    report(1.0)
    write_bytes(path, file.getvalue())


def _frames(
    photo: Photo, marks: Marks, recipe: Recipe, report: Callable[[float], None]
) -> Iterator[tuple[Image.Image, int]]:
    box = box_to_show(photo, marks)
    stream = recipe.fill(photo.pixels, marks).stream()
    progress = Progress(stream, marks.mask)

    def picture(scale: int = 1) -> Image.Image:
        return tile_of(_coarse(progress.pixels(box), scale), photo.metadata.icc, progress.stages(box) == OPEN)

    yield picture(), _LEVEL
    fraction = shown_fraction = 0.0
    shown_level = None
    for step in stream:
        fraction = step.fraction if step else fraction
        report(_FILLING * fraction)
        if step and stream.landing:
            progress.follow(step)
            new_level = step.kind == "level" and step.level != shown_level
            if new_level or fraction >= shown_fraction + 1 / _FRAMES:
                yield _annotated(picture(stream.landing.scale), step, box), _LEVEL if new_level else _STEP
                shown_fraction = fraction
                shown_level = step.level if new_level else shown_level
    yield tile_of(stream.working.read(box), photo.metadata.icc), _END


def _coarse(pixels: Array, scale: int) -> Array:
    if scale == 1:
        return pixels
    height, width = pixels.shape[:2]
    small = cv2.resize(pixels, (-(-width // scale), -(-height // scale)), interpolation=cv2.INTER_AREA)
    return np.atleast_3d(cv2.resize(small, (width, height), interpolation=cv2.INTER_NEAREST))


def _annotated(frame: Image.Image, step: Step, box: Box) -> Image.Image:
    pen = ImageDraw.Draw(frame)
    for patch, colour in ((step.source, SOURCE_COLOUR), (step.target, TARGET_COLOUR)):
        if patch:
            x, y, width, height = (tile_scale(box) * value for value in patch.relative_to(box))
            pen.rectangle((x, y, x + width, y + height), outline=colour)
    pen.text((6, 4), step.label, "white", ImageFont.load_default(FONT_SIZE), stroke_width=2, stroke_fill="black")
    return frame
