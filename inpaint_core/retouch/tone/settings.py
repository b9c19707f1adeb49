"""A photo's tone as a value, and applying it to pixels."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, colour_channels, from_float, white_of
from inpaint_core.base.threads import each, spans
from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.hue import LUMA
from inpaint_core.retouch.stored import read_fields, read_flag, read_number
from inpaint_core.retouch.tone.fade import Fade
from inpaint_core.retouch.tone.gamma import raised
from inpaint_core.retouch.tone.palette import SEPIA, Palette, tint_at

RANGES = {"strength": (0.0, 2.0)} | dict.fromkeys(
    ("brightness", "contrast", "saturation", "warmth", "tint"), (-1.0, 1.0)
)
GAMMAS = (0.25, 4.0)

# Projects store the sliders' positions, so what they mean must never change.
_BRIGHTEST = 3.0  # The gain in the shadows at full brightness.
_CASTS = np.array([[0.35, 0.0, -0.35], [0.1, -0.2, 0.1]])  # Each channel's log gain at full warmth, and at full tint.
_SEPIA_DEPTH = 0.13

_STRIP = 1 << 18  # pixels
_DARKEST_PICK = 1e-3


@dataclass(frozen=True)
class Tone(Adjustment):
    """How a photo's colours change on their way to the screen or the saved file. The default changes nothing.

    Attributes:
        fade: what was measured, or None to leave the fading as it is.
        strength: how much of that fading is undone, from 0 to 2.
        brightness: from -1 to 1. It leaves black and white where they are, as does `contrast`.
        contrast: from -1 to 1.
        warmth: from -1, blue, to 1, amber. Pixels with one colour channel ignore it, and `tint`.
        tint: from -1, green, to 1, magenta.
        palette: sepia is the print's own hue if it has one, and else a usual brown.
        saturation: from -1, grey, to 1, twice as strong.
        gamma: the file's values are those of an ordinary scan to this power, which is 2.2 for a linear one.
    """

    kind: ClassVar[str] = "tone"

    fade: Fade | None = None
    strength: float = 1.0
    brightness: float = 0.0
    contrast: float = 0.0
    warmth: float = 0.0
    tint: float = 0.0
    palette: Palette = Palette.COLOUR
    saturation: float = 0.0
    gamma: float = 1.0

    def __bool__(self) -> bool:
        restores = self.fade is not None and self.strength and not self.fade.changes_nothing
        slid = self.brightness or self.contrast or self.saturation or self.warmth or self.tint
        return bool(restores or slid or self.palette is not Palette.COLOUR)

    def apply(self, pixels: Array, scale: float = 1.0) -> Array:
        if not self or not pixels.size:
            return pixels.copy()
        toned = np.empty(pixels.shape, pixels.dtype)
        source, target = np.atleast_3d(pixels), np.atleast_3d(toned)
        colours = colour_channels(source)

        def tone_strip(span: tuple[int, int]) -> None:
            rows = slice(*span)
            strip = np.ascontiguousarray(source[rows, :, :colours], pixels.dtype.newbyteorder("="))
            target[rows, :, :colours] = self._toned(strip) if self.gamma == 1 else self._toned_through_gamma(strip)
            target[rows, :, colours:] = source[rows, :, colours:]

        each(tone_strip, spans(0, len(source), max(1, _STRIP // source.shape[1])))
        return toned

    def balanced_on(self, colour: ArrayLike) -> "Tone":
        """With the warmth and tint that bring this RGB colour of the untoned photo (1 is white) nearest to grey."""
        picked = np.nan_to_num(np.asarray(colour, np.float32)).clip(0, 1).reshape(1, 1, 3)
        shown = replace(self, warmth=0.0, tint=0.0, saturation=0.0).apply(picked)[0, 0] ** (1 / self.gamma)
        cast = np.log(np.maximum(shown, _DARKEST_PICK), dtype=float)
        warmth, tint = (-(_CASTS @ cast) / np.square(_CASTS).sum(axis=1)).clip(-1, 1).round(4).tolist()
        return replace(self, warmth=warmth, tint=tint)

    def to_json(self) -> dict[str, Any]:
        sliders = {name: float(getattr(self, name)) for name in RANGES}
        return {
            "fade": self.fade and self.fade.to_json(),
            **sliders,
            "palette": self.palette.value,
            "gamma": self.gamma,
        }

    @classmethod
    def from_json(cls, value: object) -> "Tone":
        """The inverse of `to_json`; what is left out has its default. Raises ValueError if `value` is unsound."""
        stored = read_fields(value, cls().to_json() | {"neutral": False}, "a tone")
        if stored["palette"] not in list(Palette):
            raise ValueError(f"a tone's palette must be one of {', '.join(Palette)}")
        neutral = read_flag(stored["neutral"], "neutral")  # What black and white was called up to format 2.
        return cls(
            fade=None if stored["fade"] is None else Fade.from_json(stored["fade"]),
            palette=Palette.BLACK_AND_WHITE if neutral else Palette(stored["palette"]),
            gamma=read_number(stored["gamma"], "gamma", *GAMMAS),
            **{name: read_number(stored[name], name, *limits) for name, limits in RANGES.items()},
        )

    def _toned_through_gamma(self, strip: Array) -> Array:
        return raised(self._toned(raised(strip, 1 / self.gamma)), self.gamma, strip.dtype)

    def _toned(self, strip: Array) -> Array:
        if strip.dtype.kind == "f":
            inside = np.nan_to_num(strip).clip(0, 1)
            toned = self._grey(inside) if strip.shape[2] == 1 else self._bent(cv2.transform(inside, self._mix))
            kept: Array = self._saturated(toned).clip(0, 1) + (
                strip - inside
            )  # What lay beyond black or white still does.
            return kept
        table = self._table(strip.dtype, strip.shape[2])
        if strip.shape[2] == 3 and self._mixes:
            strip = cv2.transform(strip, self._mix * (1, 1, 1, white_of(strip.dtype)))
        return self._saturated(cv2.LUT(strip, table).reshape(strip.shape))

    def _saturated(self, toned: Array) -> Array:
        if not self.saturation or toned.shape[2] == 1:
            return toned
        return cv2.transform(toned, np.eye(3) + self.saturation * (np.eye(3) - LUMA))

    def _table(self, dtype: np.dtype[Any], channels: int) -> Array:
        if (dtype, channels) not in self._tables:
            ramp = np.linspace(0, 1, int(white_of(dtype)) + 1)[None, :, None].repeat(channels, axis=2)
            self._tables[dtype, channels] = from_float(self._grey(ramp) if channels == 1 else self._bent(ramp), dtype)
        return self._tables[dtype, channels]

    def _grey(self, values: Array) -> Array:
        """The whole change, for pixels of one channel."""
        mixed = values * self._mix[:, :3].sum(axis=1) + self._mix[:, 3]
        grey: Array = self._uncast(mixed) @ LUMA[:, None]
        return grey

    def _bent(self, mixed: Array) -> Array:
        """All that follows the mix. It treats each channel alone, so it can be a table."""
        gains = np.exp(np.array([self.warmth, self.tint]) @ _CASTS)
        cast: Array = self._uncast(mixed) * (gains / (gains @ LUMA))
        return cast.clip(0, 1)

    def _uncast(self, mixed: Array) -> Array:
        steps = np.linspace(0, 1, self._curves.shape[1])
        values = np.dstack([np.interp(mixed[..., channel], steps, self._curves[channel]) for channel in range(3)])
        gain = _BRIGHTEST**self.brightness
        values = values * gain / (1 + (gain - 1) * values)
        contrasted: Array = values + self.contrast * values * (1 - values) * (2 * values - 1)
        return contrasted

    @cached_property
    def _fade(self) -> Fade:
        fade = self.fade or Fade()
        return fade if self.palette is Palette.COLOUR else fade.evened or fade

    @cached_property
    def _keeps_hue(self) -> bool:
        has_own = self.fade and self.fade.evened and self.fade.evened.is_tinted
        return self.palette is Palette.COLOUR or (self.palette is Palette.SEPIA and bool(has_own))

    @cached_property
    def _mix(self) -> Array:
        mix = self._fade.mix_at(self.strength)
        if self._fade is not self.fade and self.strength > 1:  # Going on past one hue would turn blotches blue.
            mix = self._fade.mix_at(1) + LUMA @ (mix - self._fade.mix_at(1))
        return mix if self._keeps_hue else np.tile(LUMA @ mix, (3, 1))

    @cached_property
    def _mixes(self) -> bool:
        return not np.array_equal(self._mix, np.eye(3, 4))

    @cached_property
    def _curves(self) -> Array:
        curves = self._fade.curves_at(self.strength)
        if self._keeps_hue:
            return curves
        grey = LUMA @ curves
        if self.palette is Palette.BLACK_AND_WHITE:
            return np.tile(grey, (3, 1))
        grey = np.interp(np.linspace(0, 1, 257), np.linspace(0, 1, len(grey)), grey)
        return np.asarray(grey + tint_at(grey, _SEPIA_DEPTH * SEPIA).T)

    @cached_property
    def _tables(self) -> dict[tuple[np.dtype[Any], int], Array]:
        return {}
