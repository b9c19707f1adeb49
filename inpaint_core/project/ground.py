"""The original with the adjustments that lie under the edits."""

from weakref import WeakKeyDictionary

from inpaint_core.base.arrays import Array
from inpaint_core.files.photo import Photo
from inpaint_core.retouch.adjustment import Adjustment

# It takes seconds to make, so each photo's last one is kept for as long as the photo is.
_last: WeakKeyDictionary[Photo, tuple[tuple[Adjustment, ...], Array]] = WeakKeyDictionary()


def ground_of(photo: Photo, adjustments: tuple[Adjustment, ...]) -> Array:
    if not adjustments:
        return photo.pixels
    known = _last.get(photo)
    if known and known[0] == adjustments:
        return known[1]
    pixels = photo.pixels
    for adjustment in adjustments:
        pixels = adjustment.apply(pixels)
    _last[photo] = adjustments, pixels
    return pixels
