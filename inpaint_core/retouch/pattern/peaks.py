"""Finding the frequencies of a pattern: peaks of the spectrum that are the same all over the picture."""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, to_float

_TILES_ACROSS = 6
_MIDDLE = 3.5  # The bins of the spectrum that every picture fills.
_FLOOR = 0.001  # Noise that is assumed in every tile, so that the rounding of a clean sky makes no peaks.
_PEAK = 3.0  # Power over that of the spectrum round about.


class Peaks(NamedTuple):
    """The strongest comes first."""

    waves: Array
    """K x 2: cycles a pixel, down and across."""
    amplitudes: Array
    prominences: Array
    in_tiles: Array
    """Tiles x K amplitudes."""

    @property
    def periods(self) -> Array:
        return np.asarray(1 / np.hypot(*self.waves.T))

    def only(self, chosen: Array | slice) -> "Peaks":
        return Peaks(self.waves[chosen], self.amplitudes[chosen], self.prominences[chosen], self.in_tiles[:, chosen])


def sample_tiles(pixels: Array) -> Array:
    """N x C x side x side samples, spread over the picture."""
    short = min(pixels.shape[:2])
    side = 64 if short < 200 else 96 if short < 400 else 128 if short < 700 else 192 if short < 2000 else 256
    tops, lefts = (np.linspace(0, length - side, _TILES_ACROSS).astype(int) for length in pixels.shape[:2])
    parts = [pixels[y : y + side, x : x + side, : colour_channels(pixels)] for y in tops for x in lefts]
    tiles: Array = np.nan_to_num(to_float(np.array(parts).transpose(0, 3, 1, 2))).clip(0, 1)
    return tiles


def _power(tiles: Array) -> Array:
    """For each tile, the squared amplitude of every wave, in the channel where it is largest."""
    side = tiles.shape[-1]
    window = cv2.createHanningWindow((side, side), cv2.CV_32F)
    windowed = (tiles - tiles.mean(axis=(2, 3), keepdims=True)) * (window * (2 / window.sum()))
    power = np.zeros((len(tiles), side, side), np.float32)
    for planes, largest in zip(windowed, power, strict=True):
        for plane in planes:
            spectrum = cv2.dft(plane, flags=cv2.DFT_COMPLEX_OUTPUT).view(np.complex64)[..., 0]
            np.maximum(largest, np.square(abs(spectrum)), out=largest)
    return power + np.float32((3 * _FLOOR / side) ** 2)


def peaks_of(tiles: Array) -> Peaks:
    power = _power(tiles)
    side = power.shape[-1]
    level = np.log(power).mean(axis=0)
    prominence = np.exp(level - _surroundings(level))
    highest = cv2.dilate(np.pad(level, 2, "wrap"), np.ones((5, 5), np.uint8))[2:-2, 2:-2]
    index = np.arange(side * side).reshape(side, side)
    one_of_each_pair = index <= np.roll(index[::-1, ::-1], 1, axis=(0, 1))
    ys, xs = np.nonzero((level == highest) & (prominence > _PEAK) & one_of_each_pair)
    down = ys + _vertex(level[ys - 1, xs], level[ys, xs], level[(ys + 1) % side, xs])
    across = xs + _vertex(level[ys, xs - 1], level[ys, xs], level[ys, (xs + 1) % side])
    waves = (np.c_[down, across] / side + 0.5) % 1 - 0.5
    peaks = Peaks(waves, np.exp(level[ys, xs] / 2), prominence[ys, xs], np.sqrt(power[:, ys, xs]))
    peaks = peaks.only(np.hypot(*waves.T) > _MIDDLE / side)
    return peaks.only(np.argsort(-peaks.amplitudes, kind="stable"))


def _surroundings(level: Array) -> Array:
    """The spectrum without its peaks. The ridges that straight edges make stay, in whichever direction they run."""
    length = 7
    lines = [np.ones((1, length)), np.ones((length, 1)), np.eye(length), np.eye(length)[::-1]]
    wrapped = np.pad(level, length, "wrap")
    opened = np.max([cv2.morphologyEx(wrapped, cv2.MORPH_OPEN, line.astype(np.uint8)) for line in lines], axis=0)
    surroundings: Array = opened[length:-length, length:-length]
    return surroundings


def _vertex(before: Array, at: Array, after: Array) -> Array:
    """Where the parabola through three samples has its top."""
    offset: Array = (after - before) / (2 * (2 * at - before - after) + 1e-9)
    return offset
