"""How a photo and its marks become display pixels."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtGui import QImage

from app.canvas.colours import Colour
from app.canvas.tiles import Render, reduced
from inpaint_core.base.arrays import Array, Mask, white_of
from inpaint_core.base.box import Box
from inpaint_core.files.colour import for_display


def photo_render(read: Callable[[Box], Array]) -> Render:
    return lambda box, factor: np.atleast_3d(reduced(read(box), factor))


def tint_render(tints: Sequence[tuple[Callable[[Box], Mask | None], Colour]], opacity: float = 0.5) -> Render:
    """Translucent colour over each mask. A speck stays visible however far out the view is."""
    strength = opacity * (np.arange(256) / 255) ** 0.3
    ramps = [
        np.rint(np.outer(strength, (*colour[::-1], 255))).astype(np.uint8).view(np.uint32)[:, 0] for _, colour in tints
    ]

    def render(box: Box, factor: int) -> Array:
        shown = np.zeros((-(-box.height // factor), -(-box.width // factor)), np.uint32)
        for (read, _), ramp in zip(tints, ramps, strict=True):
            if (mask := read(box)) is not None:
                cover = reduced(mask.view(np.uint8) * np.uint8(255), factor)
                np.copyto(shown, ramp.take(cover), where=cover > 0)
        return shown.view(np.uint8).reshape(*shown.shape, 4)

    return render


def to_image(pixels: Array, icc: bytes | None) -> QImage:
    shown = for_display(pixels, icc)
    return QImage(shown.data, shown.shape[1], len(shown), 4 * shown.shape[1], QImage.Format.Format_RGBA8888).copy()


def bgra_image(shown: Array) -> QImage:
    """Of what `Look.show` gives."""
    height, width = shown.shape[:2]
    return QImage(shown.data, width, height, 4 * width, QImage.Format.Format_ARGB32_Premultiplied).copy()


def from_image(image: QImage) -> Array:
    """The pixels of a pasted picture, at 16 bits if it has them."""
    deep = image.depth() > 32 or image.format() == QImage.Format.Format_Grayscale16
    converted = image.convertToFormat(QImage.Format.Format_RGBA64 if deep else QImage.Format.Format_RGBA8888)
    pixels = np.frombuffer(converted.constBits(), np.uint16 if deep else np.uint8).reshape(
        image.height(), image.width(), 4
    )
    opaque = pixels[..., 3].min() == white_of(pixels.dtype)
    return pixels[..., : 3 if opaque else 4].copy()
