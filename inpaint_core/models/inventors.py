"""LaMa (Suvorov et al. 2022) and MI-GAN (Sargsyan et al. 2023), the networks that fill holes, behind one interface."""

from pathlib import Path

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, from_float
from inpaint_core.models.running import Network

TRAINED_SIDE = 512
_BLENDED_RIM = 3  # pixels: a 3 x 3 maximum, then a 5 x 5 blur
_SAMPLE_TOLERANCE = 0.12  # The mean error allowed on the sample. A hole left black is 0.5 out.


class Inventor:
    def __init__(self, file: Path) -> None:
        self._network = Network(file)
        inputs = self._network.session.get_inputs()
        self._mask_name = next(each.name for each in inputs if each.shape[1] == 1 or "mask" in each.name)
        image = next(each for each in inputs if each.name != self._mask_name)
        self._image_name = image.name
        self.height, self.width = (side if isinstance(side, int) else TRAINED_SIDE for side in image.shape[2:])

    def _encoded(self, picture: Array, hole: Mask) -> tuple[Array, Array]:
        """The picture and the mask in the types, range and polarity that the network takes."""
        raise NotImplementedError

    def fill(self, picture: Array, hole: Mask) -> Array:
        """The network's answer for a `height` x `width` x 3 float32 picture. Both run from 0 to 1."""
        image, mask = self._encoded(picture, hole)
        batch = np.ascontiguousarray(image.transpose(2, 0, 1)[None])
        answer = self._network.run({self._image_name: batch, self._mask_name: mask[None, None]})[0]
        filled: Array = np.nan_to_num(answer[0].transpose(1, 2, 0).astype(np.float32, order="C") / 255)
        return filled.clip(0, 1)

    def fault(self) -> str | None:
        """What it gets wrong on a hole in a gentle ramp; None if nothing. A wrong polarity or range shows here."""
        down, across = np.mgrid[: self.height, : self.width] / np.reshape((self.height, self.width), (2, 1, 1))
        sample = np.dstack([0.6 + 0.2 * across, 0.4 + 0.2 * down, 0.4 - 0.2 * across]).astype(np.float32)
        hole = np.hypot(down - 0.5, across - 0.5) < 0.08
        answer = self.fill(sample * ~hole[..., None], hole)
        if answer.shape != sample.shape:
            return "its answer is not a picture of the sample's size"
        error = np.abs(answer - sample)
        if error[~hole].mean() > _SAMPLE_TOLERANCE:
            return "it changed the colours round the hole in a sample"
        return "it did not fill the hole in a sample" if error[hole].mean() > _SAMPLE_TOLERANCE else None


class Lama(Inventor):
    def _encoded(self, picture: Array, hole: Mask) -> tuple[Array, Array]:
        return picture * ~hole[..., None], hole.astype(np.float32)


class Migan(Inventor):
    def _encoded(self, picture: Array, hole: Mask) -> tuple[Array, Array]:
        """Its graph blends the input back in over the rim of its mask, so that rim is moved out onto known pixels."""
        widened = cv2.dilate(hole.astype(np.uint8), np.ones((2 * _BLENDED_RIM + 1,) * 2, np.uint8))
        return from_float(picture, np.uint8), np.where(widened, 0, 255).astype(np.uint8)
