"""LaMa and MI-GAN. A network fills a reduced crop, and PatchMatch rebuilds its answer from the photo's own texture."""

from dataclasses import replace
from functools import partial

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels
from inpaint_core.base.threads import in_background
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Extent, Solver, Updates
from inpaint_core.methods.patchmatch import PATCHMATCH, PatchMatchParameters, fill_like
from inpaint_core.models import catalogue, store
from inpaint_core.models.inventors import Inventor

_LEAST_REACH = 128  # pixels. A network needs to see what the thing is that it continues.
_LEAST_CONTRAST = 0.1
_WHOLLY_KNOWN = 0.999


def _invent(inventor: Inventor, image: Array, hole: Mask) -> Array:
    """A crop, no larger than the network takes, with its hole filled."""
    shrink = max(1.0, hole.shape[0] / inventor.height, hole.shape[1] / inventor.width)
    small, unknown = _reduced(image, hole, shrink)
    known = small[~unknown]
    fill_smoothly(small, unknown)  # All that alpha gets.
    colours = colour_channels(small)
    low, high = known[:, :colours].min(axis=0), known[:, :colours].max(axis=0)
    black, span = _levels(float(low.min()), float(high.max()))
    answer = _ask(inventor, (small[..., :colours] - black) / span, unknown) * span + black
    # Only what the surroundings hold can be copied, and a flat image stays flat whatever the network makes of it.
    np.copyto(small[..., :colours], answer.clip(low, high), where=unknown[..., None])
    return small


def _reduced(image: Array, hole: Mask, shrink: float) -> tuple[Array, Mask]:
    """The means of the known pixels, and where the hole touches. The image is zero in its hole."""
    height, width = (max(1, round(side / shrink)) for side in hole.shape)
    share = cv2.resize((~hole).astype(np.float32), (width, height), interpolation=cv2.INTER_AREA)
    sums = np.atleast_3d(cv2.resize(image, (width, height), interpolation=cv2.INTER_AREA))
    return sums / share.clip(min=1e-9)[..., None], share < _WHOLLY_KNOWN * share.max()


def _levels(low: float, high: float) -> tuple[float, float]:
    """What to show the network as black, and the span to its white. It knows only ordinary 8-bit photos."""
    ordinary = low >= 0 and high <= 1 and high - low >= _LEAST_CONTRAST
    return (0.0, 1.0) if ordinary else (low, max(high - low, 1e-6))


def _ask(inventor: Inventor, colours: Array, hole: Mask) -> Array:
    """The network's answer, for grey or colour of any size up to its own. The rest is made up by mirroring."""
    height, width, channels = colours.shape
    padding = (0, inventor.height - height), (0, inventor.width - width)
    picture = np.pad(np.broadcast_to(colours, (height, width, 3)), (*padding, (0, 0)), "symmetric")
    answer = inventor.fill(picture, np.pad(hole, padding, "symmetric"))[:height, :width]
    return answer if channels == 3 else answer.mean(axis=2, keepdims=True)


def _run(model: catalogue.Model[Inventor], crop: Crop, settings: PatchMatchParameters) -> Updates:
    inventor = yield from in_background(partial(store.load, model))
    guess = yield from in_background(partial(_invent, inventor, crop.image, crop.hole))
    yield from fill_like(crop, guess, settings)


def _reach(extent: Extent, settings: PatchMatchParameters) -> int:
    return max(_LEAST_REACH, round(extent.span), PATCHMATCH.reach(extent, settings))


def _method(model: catalogue.Model[Inventor], advice: str) -> Solver:
    return replace(
        PATCHMATCH,
        name=model.name,
        title=model.title,
        advice=advice,
        idea="A network sketches what is missing, and patches of the photo then rebuild that sketch at full size.",
        uses_guides=False,
        doubts_rim=True,
        run=partial(_run, model),
        reach=_reach,
    )


LAMA = _method(catalogue.LAMA, "Invents what the photo lacks, such as a shoulder or the far side of a bench.")
MIGAN = _method(catalogue.MIGAN, "Invents what the photo lacks, with a smaller network than LaMa.")
