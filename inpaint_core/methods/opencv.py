"""OpenCV's two methods, as references: Telea (2004) and Bertalmio, Bertozzi and Sapiro (2001)."""

from dataclasses import dataclass
from functools import partial

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, from_float, to_float
from inpaint_core.base.threads import in_background
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Solver, Update, Updates
from inpaint_core.methods.parameters import number

_BORDER = 2
_SLOW_WORK = 20_000  # area x radius², beyond which a watched fill needs cancel points
# Telea's code adds terms of about 1 whatever the image's range, so deep images are scaled to dwarf them.
_DEEP_SCALE = 2.0**20


@dataclass(frozen=True)
class OpenCVParameters:
    radius: int = number(3, "Radius", "How far around a pixel its value is drawn from.", 1, 30)


def _run(flag: int, crop: Crop, settings: OpenCVParameters) -> Updates:
    fill = partial(_fill, flag, crop, settings.radius)
    slow = crop.watched and crop.extent.area * settings.radius**2 > _SLOW_WORK
    values = (yield from in_background(fill)) if slow else fill()
    # OpenCV can overshoot, even on a flat image. Nothing beyond the range around the hole is right.
    rim = cv2.dilate(crop.hole.view(np.uint8), np.ones((2 * settings.radius + 3,) * 2, np.uint8)).view(bool)
    around = crop.image[rim & ~crop.hole]
    crop.image[crop.hole] = values[crop.hole].clip(around.min(axis=0), around.max(axis=0))
    yield Update("iteration", 1.0)


def _fill(flag: int, crop: Crop, radius: int) -> Array:
    # OpenCV reads under the mask for its gradients, and misplaces its window on the outermost pixels.
    image = crop.image.copy()
    fill_smoothly(image, crop.hole)
    image = np.pad(image, ((_BORDER,) * 2, (_BORDER,) * 2, (0, 0)), "edge")
    hole = np.pad(crop.hole, _BORDER, "edge").view(np.uint8)
    image = from_float(image, np.uint8) if crop.eight_bit else image * np.float32(_DEEP_SCALE)
    whole = crop.eight_bit and image.shape[2] == 3
    planes = [image] if whole else [np.ascontiguousarray(plane) for plane in np.moveaxis(image, 2, 0)]
    filled = np.dstack([cv2.inpaint(plane, hole, radius, flag) for plane in planes])[_BORDER:-_BORDER, _BORDER:-_BORDER]
    return to_float(filled) if crop.eight_bit else np.nan_to_num(filled) / np.float32(_DEEP_SCALE)


def _solver(name: str, title: str, advice: str, idea: str, flag: int) -> Solver:
    return Solver(
        name=name,
        title=title,
        advice=advice,
        idea=f"{idea} OpenCV shows nothing until a region is done.",
        parameters=OpenCVParameters,
        run=partial(_run, flag),
        reach=lambda extent, settings: settings.radius + 2,
        step_word="Region",
    )


TELEA = _solver(
    "telea",
    "Telea (OpenCV)",
    "A reference: marches inwards. For thin scratches.",
    "From the rim inwards, each pixel is a weighted mean of known ones.",
    cv2.INPAINT_TELEA,
)
NAVIER_STOKES = _solver(
    "navier-stokes",
    "Navier-Stokes (OpenCV)",
    "A reference: follows lines of equal brightness.",
    "Lines of equal brightness are carried into the hole.",
    cv2.INPAINT_NS,
)
