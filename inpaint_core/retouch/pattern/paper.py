"""Telling a pattern of the paper from one in the picture, such as a fence, a brick wall or a striped shirt."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, brightness
from inpaint_core.base.box import Box
from inpaint_core.retouch.pattern.peaks import Peaks, peaks_of, sample_tiles
from inpaint_core.retouch.thumbnail import Thumbnail

MOST_WAVES = 32
LONGEST_PERIOD = 64  # pixels

_LEAST_SIDE = 96  # pixels
_LEAST_TILES = 6
_BLANK = 0.004  # A tile that varies less than this is the scanner's lid, or padding.
_PLAIN = 0.015  # A row or column at the edge that varies less than this is a margin.
_SURE = 12.0  # A peak's power over that of the spectrum round about.
_FAINTEST = 0.003  # The amplitude, as a share of white, below which nobody sees a pattern.
_NEGLIGIBLE = 0.02  # of the strongest wave's amplitude
_DEEPEST_EMBOSSING = 0.14  # Of all waves together. Only a screen is stronger, and a screen is fine.
_DEEPEST_RIBS = 0.04  # Lines that run one way and are stronger than this are stripes or a blind.
_MOST_HARMONICS = 3  # Wires and glazing bars have more that are strong. Dimples and dots are rounder.
_PARALLEL = 0.995  # a cosine
_BARE = 0.08  # of the usual amplitude
_MOST_BARE = 0.08  # of the tiles in the middle tones
_MIDDLE_TONES = (0.12, 0.8)  # Solid ink and white paper have no dots, and embossing hardly shows in the highlights.
_PATCHY = 3.5  # times as uneven over the picture as the main waves
_LEAST_CONTRAST = 0.025


def paper_peaks(pixels: Array) -> Peaks | None:
    """The waves of a fine pattern that lies over the whole of an H x W x C picture, if there is one."""
    short = min(pixels.shape[:2])
    grey = brightness(Thumbnail.of(pixels).colours)
    grey, pixels = _within_margins(grey, pixels)
    if min(pixels.shape[:2]) < _LEAST_SIDE:
        return None
    tiles = sample_tiles(pixels)
    tiles = tiles[tiles.std(axis=(2, 3)).max(axis=1) > _BLANK]
    if len(tiles) < _LEAST_TILES:
        return None
    peaks = peaks_of(tiles)
    longest = min(short / 16, max(22, short / 48), LONGEST_PERIOD)
    fine = peaks.periods < longest
    main = peaks.only(fine & (peaks.prominences > _SURE))
    if not len(main.waves) or (strongest := main.amplitudes[0]) < _FAINTEST:
        return None
    main = main.only(main.amplitudes > strongest / 5)
    if _are_harmonics(main, peaks, longest) or _is_too_deep(main, short):
        return None
    if not _covers(main, tiles.mean(axis=(1, 2, 3))) or _contrast(grey) < max(_LEAST_CONTRAST, strongest / 2):
        return None
    everywhere = _patchiness(peaks) < _PATCHY * np.median(_patchiness(main))  # A shirt on such paper keeps its stripes.
    return peaks.only(fine & everywhere & (peaks.amplitudes > _NEGLIGIBLE * strongest)).only(slice(MOST_WAVES))


def _within_margins(grey: Array, pixels: Array) -> tuple[Array, Array]:
    """A thumbnail and its picture, without the plain lid or page around a print."""
    box = Box.around(np.outer(grey.std(axis=1) > _PLAIN, grey.std(axis=0) > _PLAIN))
    zoom = max(pixels.shape[:2]) / max(grey.shape)
    return grey[box.slices], pixels[Box(*(int(zoom * value) for value in box)).slices]


def _patchiness(peaks: Peaks) -> Array:
    weak, strong = np.percentile(peaks.in_tiles, (25, 90), axis=0)
    return np.asarray(strong / weak)


def _are_harmonics(main: Peaks, peaks: Peaks, longest: float) -> bool:
    """Coarse things with sharp edges have fine waves too: close together, or many, along one line."""
    strong = peaks.only(peaks.amplitudes > main.amplitudes[0] / 2)
    if ((strong.periods >= longest) & (strong.prominences > _SURE)).any():
        return True
    in_line = strong.only(_are_parallel(strong, main) & (strong.periods < longest))
    return len(in_line.waves) > _MOST_HARMONICS or bool((np.diff(np.sort(1 / in_line.periods)) < 1 / longest).any())


def _is_too_deep(main: Peaks, short: int) -> bool:
    if _are_parallel(main, main).all():
        return bool(main.amplitudes[0] > _DEEPEST_RIBS)
    return bool(np.linalg.norm(main.amplitudes) > _DEEPEST_EMBOSSING and main.periods[0] > max(12, short / 80))


def _are_parallel(peaks: Peaks, main: Peaks) -> Array:
    """Which of `peaks` run the same way as the strongest of `main`."""
    parallel: Array = abs(peaks.waves @ main.waves[0]) * peaks.periods * main.periods[0] > _PARALLEL
    return parallel


def _covers(main: Peaks, tones: Array) -> bool:
    """Paper lies under the whole picture, where a shirt or a fence fills only a part of it."""
    amplitudes = np.linalg.norm(main.in_tiles, axis=1)
    bare = amplitudes < _BARE * np.percentile(amplitudes, 75)
    telling = (tones > _MIDDLE_TONES[0]) & (tones < _MIDDLE_TONES[1])
    return bool((bare & telling).sum() <= _MOST_BARE * telling.sum())


def _contrast(grey: Array) -> float:
    """Of the broad shapes. If there are none, the pattern is itself the picture."""
    return float(cv2.resize(grey, (12, 12), interpolation=cv2.INTER_AREA).std())
