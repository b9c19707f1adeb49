"""Which part of a photo shows its damage best."""

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.box import Box

_SPARSE = 10  # Damage is spread thin if it covers less than one part in this many of its box.
_MARGIN = 0.12  # of the hole's longer side
_LEAST_MARGIN = 16  # pixels
_CELLS = 4  # across the frame, when the busiest part is sought


def frame_of(area: Area, photo: Box, side: int) -> Box:
    """The hole with enough around it to judge the fill. Of thin damage spread beyond `side`, its busiest part."""
    longest = max(area.box.width, area.box.height)
    if longest > side and area.count * _SPARSE < area.box.area:
        return _busiest(area, side, photo)
    return area.box.grown(max(_LEAST_MARGIN, round(_MARGIN * longest))).intersection(photo)


def landscape(box: Box, photo: Box) -> Box:
    """The box grown to 4 : 3, as far as the photo allows."""
    width = max(box.width, box.height * 4 // 3)
    return _centred(box.x + box.width // 2, box.y + box.height // 2, width, photo).union(box)


def _busiest(area: Area, side: int, photo: Box) -> Box:
    """Counted on the packed bits, so that it takes no time to speak of on a camera photo."""
    octets = max(1, side // _CELLS // 8)
    cell = 8 * octets
    rows = np.add.reduceat(np.bitwise_count(area.bits), np.arange(0, area.box.height, cell), axis=0, dtype=np.int32)
    counts = np.add.reduceat(rows, np.arange(0, rows.shape[1], octets), axis=1).astype(np.float32)
    around = cv2.boxFilter(counts, -1, (3, 3), normalize=False, borderType=cv2.BORDER_CONSTANT)
    column, row = cv2.minMaxLoc(counts + around)[3]
    return _centred(area.box.x + column * cell + cell // 2, area.box.y + row * cell + cell // 2, side, photo)


def _centred(x: int, y: int, width: int, photo: Box) -> Box:
    """A 4 : 3 box, moved and cut to lie in the photo."""
    height = min(width * 3 // 4, photo.height)
    width = min(width, photo.width)
    left = min(max(x - width // 2, 0), photo.width - width)
    top = min(max(y - height // 2, 0), photo.height - height)
    return Box(left, top, width, height)
