"""Finding the prints on a flatbed scan, an album's page or a table.

Straight edges give candidate outlines, and those that best cover all that is not plain backdrop are the prints.
"""

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.checks import checked_image
from inpaint_core.finding.prints.backdrop import find_backdrop
from inpaint_core.finding.prints.borders import with_borders
from inpaint_core.finding.prints.candidates import find_candidates
from inpaint_core.finding.prints.choosing import choose
from inpaint_core.finding.prints.geometry import area, covered, grown, sides, whole
from inpaint_core.finding.prints.lines import find_lines
from inpaint_core.finding.prints.refining import refined
from inpaint_core.finding.viewing import small_view

_WORKING_SIDE = 900
_SMALLEST_SIDE = 48
_REACH = 3.5  # working pixels
_LEAST_SHARE = 0.04  # of the sheet, for all its prints together
_LEAST_SUPPORT = 0.85  # of their outlines, on the whole
_LEAST_BACKDROP = 0.6
_MOST_UNEVENNESS = 30  # levels
_FILLING_SHARE = 0.7
_LEAST_TILT = 2  # degrees


def find_prints(image: ArrayLike) -> list[Array]:
    """Find each print on a scan, an album's page, or a photo of a table.

    Args:
        image: as for `inpaint`.

    Returns:
        For each print, in reading order, its outer corners as a 4 x 2 array of (x, y), clockwise from the top left
        one. The image's own corners are (0, 0), (W, 0), (W, H) and (0, H), and are what comes back for a photo that
        fills its file.
    """
    layers = np.atleast_3d(checked_image(image))
    size = np.array(layers.shape[1::-1])
    width, height = np.rint(size * min(1, _WORKING_SIDE / size.max())).astype(int).tolist()
    if min(width, height) < _SMALLEST_SIDE:
        return [whole(layers.shape)]
    sheet = np.ascontiguousarray(np.broadcast_to(small_view(layers, (width, height)), (height, width, 3)))
    scale = size / (width, height)
    prints = [refined(corners * scale, layers, _REACH * scale.max()) for corners in _rough_prints(sheet)]
    return _in_reading_order([_from_top_left(corners.clip(0, size)) for corners in prints]) or [whole(layers.shape)]


def _rough_prints(sheet: Array) -> list[Array]:
    backdrop = find_backdrop(sheet)
    if backdrop.mean() < _LEAST_SHARE / 2:
        return []
    candidates = find_candidates(find_lines(sheet, backdrop), sheet.shape)
    chosen = choose(candidates, backdrop)
    pictures = candidates.corners[chosen]
    if not len(chosen) or np.average(candidates.support[chosen], weights=area(pictures)) < _LEAST_SUPPORT:
        return []
    prints = with_borders(list(pictures), sheet)
    if any(_fills(corners, sheet.shape) for corners in prints):
        return []
    return prints if _is_sheet(prints, sheet, backdrop) else []


def _is_sheet(prints: list[Array], sheet: Array, backdrop: Mask) -> bool:
    """Whether these lie on one plain surface, and are not just doors and windows in a photo."""
    rest = ~covered([grown(corners, _REACH) for corners in prints], sheet.shape)
    beside = rest & covered([grown(corners, 4 * _REACH) for corners in prints], sheet.shape)
    if not beside.any() or 1 - rest.mean() < _LEAST_SHARE:
        return False
    unevenness = np.quantile(np.abs(sheet[beside] - np.median(sheet[beside], axis=0)).max(axis=1), 0.7)
    return bool(min(backdrop[rest].mean(), backdrop[beside].mean()) > _LEAST_BACKDROP and unevenness < _MOST_UNEVENNESS)


def _fills(corners: Array, shape: tuple[int, ...]) -> bool:
    """What is left round such a print is its own border or mount."""
    share = area(corners) / area(whole(shape))
    across, down = np.abs(sides(corners).T)
    tilt = np.degrees(np.arctan2(np.minimum(across, down), np.maximum(across, down))).mean()
    return bool(share > _FILLING_SHARE and tilt < _LEAST_TILT)


def _from_top_left(corners: Array) -> Array:
    """The top side is the one that runs most nearly to the right."""
    steps = sides(corners)
    return np.roll(corners, -np.abs(np.arctan2(steps[:, 1], steps[:, 0])).argmin(), axis=0)


def _in_reading_order(prints: list[Array]) -> list[Array]:
    """A row is the highest print that is left, and all whose centres lie above its foot."""
    ordered: list[Array] = []
    left = sorted(prints, key=lambda corners: corners[:, 1].mean())
    while left:
        foot = left[0][2:, 1].mean()
        count = max(1, sum(corners[:, 1].mean() < foot for corners in left))
        ordered += sorted(left[:count], key=lambda corners: corners[:, 0].mean())
        left = left[count:]
    return ordered
