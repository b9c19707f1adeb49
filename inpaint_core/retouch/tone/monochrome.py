"""Measuring the fading of a grey or sepia print. It gets one curve, and keeps its tint."""

from dataclasses import replace

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, brightness
from inpaint_core.retouch.hue import LUMA, ToneLine
from inpaint_core.retouch.tone.fade import KNOTS, Fade
from inpaint_core.retouch.tone.palette import SEPIA, tint_at

_TAIL = 0.3  # per cent of the picture, at each end
_BLACK, _WHITE = 0.05, 0.91  # Where the tails go. Small shadows and highlights need the room beyond.
_MOST_GAIN = 2.4  # More brings up grain rather than picture.
_FADED_RANGE, _SOUND_RANGE = 0.68, 0.84  # Between these the correction dies away.
_SALLOW_HUES = (44, 52)  # degrees. No toner gives a greenish yellow, so it is corrected whatever the range,
_SALLOW_TINTS = (0.08, 0.14)  # if it is deep enough to matter.
_CENTRING = 0.3  # How far the median is drawn towards middle grey.
_DEEPEST_TINT = 0.16  # The gap between the channels that toning gives. Beyond it, the paper has yellowed.
_UNYELLOWING = 0.6  # How far the tint of a faded sepia print is drawn back to sepia.
_FAINTER = 0.2
_UNSTAINED = LUMA + 0.25 * np.array([1, 0, -1])  # Yellowing also darkens, and red sees through it best.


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
    fade = Fade.of(mix, _curves(line, mix, gain * median + offset), monochrome=True).weakened(share)
    return replace(fade, evened=_evened(fade, line))


def _evened(fade: Fade, line: ToneLine) -> Fade:
    """Takes a grey of every pixel, and gives it what `fade` makes of the print's usual colour for that grey."""
    lumas = np.linspace(0, 1, 256)
    # Beyond the picture's own range lie the border and the lid, whose white stays white.
    own = np.interp(lumas, (0, max(line.darkest, 0.05), min(line.lightest, 0.95), 1), (0, 1, 1, 0))
    mix, knots = fade.mix_at(1), np.linspace(0, 1, KNOTS)
    mixed = (lumas[:, None] + own[:, None] * line.chroma_at(lumas)) @ mix[:, :3].T + mix[:, 3]
    greys = np.maximum.accumulate(mixed @ _UNSTAINED)
    curves = [
        np.interp(knots, greys, np.interp(values, np.linspace(0, 1, len(curve)), curve))
        for values, curve in zip(mixed.T, fade.curves, strict=True)
    ]
    return Fade.of(np.tile(_UNSTAINED @ mix, (3, 1)), np.array(curves), monochrome=True)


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
    """Stretch the luma and take the tint away. Hand colouring stays as it was, and stains grow a little fainter."""
    lumas = np.linspace(line.darkest, max(line.lightest, line.darkest + 0.01))
    slope, intercept = np.polyfit(lumas, line.chroma_at(lumas), 1)
    stray = np.column_stack([np.eye(3) - np.outer(1 + slope, LUMA), -intercept])
    fainter = np.eye(3) - _FAINTER * np.outer(SEPIA, SEPIA - SEPIA.mean()) / (SEPIA @ (SEPIA - SEPIA.mean()))
    return np.asarray(np.append(gain * LUMA, offset) + fainter @ stray)


def _tint(line: ToneLine, grey: Array) -> Array:
    """The print's own tint at each of these greys: fullest in the middle, and none at black and white."""
    cast = line.cast
    if line.is_sepia:
        cast = cast + _UNYELLOWING * (np.ptp(cast) * SEPIA - cast)
    cast = cast * _DEEPEST_TINT / max(np.ptp(cast), _DEEPEST_TINT)
    return tint_at(grey, cast)
