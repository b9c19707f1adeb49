"""Measuring the fading of a grey or sepia print. It gets one curve, and keeps its tint."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, brightness
from inpaint_core.retouch.hue import LUMA, ToneLine
from inpaint_core.retouch.tone.fade import KNOTS, Fade

_TAIL = 0.3  # per cent of the picture, at each end
_BLACK, _WHITE = 0.05, 0.91  # Where the tails go. Small shadows and highlights need the room beyond.
_MOST_GAIN = 2.4  # More brings up grain rather than picture.
_FADED_RANGE, _SOUND_RANGE = 0.68, 0.84  # Between these the correction dies away.
_SALLOW_HUES = (44, 52)  # degrees. No toner gives a greenish yellow, so it is corrected whatever the range,
_SALLOW_TINTS = (0.08, 0.14)  # if it is deep enough to matter.
_CENTRING = 0.3  # How far the median is drawn towards middle grey.
_DEEPEST_TINT = 0.16  # The gap between the channels that toning gives. Beyond it, the paper has yellowed.
_SEPIA = np.array([0.38, -0.075, -0.62])
_UNYELLOWING = 0.6  # How far the tint of a faded sepia print is drawn back to that hue.


def monochrome_fade(colours: Array, area: Mask, line: ToneLine) -> Fade:
    """From the pixels of an H x W x 3 thumbnail that lie in `area`."""
    luma = cv2.medianBlur(brightness(colours), 3)[area]
    low, median, high = np.percentile(luma, (_TAIL, 50, 100 - _TAIL))
    black, white = min(low, _BLACK), max(high, _WHITE)
    gain = min((white - black) / max(high - low, 1e-3), _MOST_GAIN)
    # Where the gain falls short, the room is shared out between the two ends as it was.
    unused_range = (white - black) - gain * (high - low)
    offset = black + unused_range * (low - black) / max(low - black + white - high, 1e-3) - gain * low

    mix = _levelling_mix(line, gain, offset)
    flat = np.interp(high - low, (_FADED_RANGE, _SOUND_RANGE), (1, 0))
    sallow = np.interp(line.hue, _SALLOW_HUES, (0, 1)) * np.interp(np.ptp(line.cast), _SALLOW_TINTS, (0, 1))
    share = float(max(flat, sallow * line.is_sepia))
    return Fade.of(mix, _curves(line, mix, gain * median + offset), monochrome=True).weakened(share)


def _curves(line: ToneLine, mix: Array, middle: float) -> Array:
    """From what `mix` makes of the print's usual colours, to an even tint."""
    lumas = np.linspace(-0.5, 1.5, 400)
    mixed = (lumas[:, None] + line.chroma_at(lumas)) @ mix[:, :3].T + mix[:, 3]
    levels = (mixed @ LUMA).clip(0, 1)
    bend = (1 / np.clip(middle, 0.2, 0.8) - 1) ** _CENTRING
    grey = levels * bend / (1 + (bend - 1) * levels)
    wanted = grey[:, None] + _tint(line, grey)
    knots = np.linspace(0, 1, KNOTS)
    return np.array([np.interp(knots, *pair) for pair in zip(np.maximum.accumulate(mixed).T, wanted.T, strict=True)])


def _levelling_mix(line: ToneLine, gain: float, offset: float) -> Array:
    """Stretch the luma and take the tint away. Stains and hand colouring stay as strong as they were."""
    lumas = np.linspace(line.darkest, max(line.lightest, line.darkest + 0.01))
    slope, intercept = np.polyfit(lumas, line.chroma_at(lumas), 1)
    return np.column_stack([np.eye(3) + np.outer(gain - 1 - slope, LUMA), offset - intercept])


def _tint(line: ToneLine, grey: Array) -> Array:
    """The print's own tint at each of these greys: fullest in the middle, and none at black and white."""
    cast = line.cast
    if line.is_sepia:
        cast = cast + _UNYELLOWING * (np.ptp(cast) * _SEPIA - cast)
    cast = cast * _DEEPEST_TINT / max(np.ptp(cast), _DEEPEST_TINT)
    return np.outer(1 - (2 * grey - 1) ** 4, cast)
