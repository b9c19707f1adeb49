"""The original with the adjustments that lie under the edits."""

from dataclasses import replace
from weakref import WeakKeyDictionary

from inpaint_core.base.arrays import Array
from inpaint_core.files.photo import Photo
from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.pattern import Pattern

# It takes seconds to make, so each photo's last one is kept for as long as the photo is.
_last: WeakKeyDictionary[Photo, tuple[tuple[Adjustment, ...], Array]] = WeakKeyDictionary()


def ground_of(photo: Photo, adjustments: tuple[Adjustment, ...]) -> Array:
    match adjustments:
        case ():
            return photo.pixels
        case (Pattern() as pattern,) if pattern.strength < 1:  # So that its slider does not wait.
            return pattern.blended(photo.pixels, ground_of(photo, (replace(pattern, strength=1.0),)))
    known = _last.get(photo)
    if known and known[0] == adjustments:
        return known[1]
    pixels = photo.pixels
    for adjustment in adjustments:
        pixels = adjustment.apply(pixels)
    _last[photo] = adjustments, pixels
    return pixels
