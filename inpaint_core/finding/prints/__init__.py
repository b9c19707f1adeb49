"""Finding the prints on a flatbed scan, an album's page or a table.

Straight edges give candidate outlines, and those that best cover all that is not plain backdrop are the prints.
"""

from typing import NamedTuple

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
_SURE = 0.9


class FoundPrints(NamedTuple):
    outlines: list[Array]
    """As `find_prints` gives them, but none for a photo that fills its file."""
    confidences: list[float]
    """For each outline, from 0 to 1."""
    is_sure: bool
    """Whether the sheet may be split or cropped with nobody watching. True if there is nothing to cut."""


def find_prints(image: ArrayLike) -> list[Array]:
    """Find each print on a scan, an album's page, or a photo of a table.

    Args:
        image: as for `inpaint`.

    Returns:
        For each print, in reading order, its outer corners as a 4 x 2 array of (x, y), clockwise from the top left
        one. The image's own corners are (0, 0), (W, 0), (W, H) and (0, H), and are what comes back for a photo that
        fills its file.
    """
    return search_sheet(image).outlines or [whole(np.shape(image))]


def search_sheet(image: ArrayLike) -> FoundPrints:
    """The prints on a scan, and how sure each is."""
    layers = np.atleast_3d(checked_image(image))
    size = np.array(layers.shape[1::-1])
    width, height = np.rint(size * min(1, _WORKING_SIDE / size.max())).astype(int).tolist()
    if min(width, height) < _SMALLEST_SIDE:
        return FoundPrints([], [], True)
    sheet = np.ascontiguousarray(np.broadcast_to(small_view(layers, (width, height)), (height, width, 3)))
    scale = size / (width, height)
    found = [(refined(rough * scale, layers, _REACH * scale.max()), sure) for rough, sure in _rough_prints(sheet)]
    outlines = [_from_top_left(corners.clip(0, size)) for corners, _ in found]
    order = _reading_order(outlines)
    confidences = [found[index][1] for index in order]
    return FoundPrints([outlines[index] for index in order], confidences, min(confidences, default=1) >= _SURE)


def _rough_prints(sheet: Array) -> list[tuple[Array, float]]:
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
    return (
        list(zip(prints, candidates.support[chosen].tolist(), strict=True))
        if _is_sheet(prints, sheet, backdrop)
        else []
    )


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


def _reading_order(prints: list[Array]) -> list[int]:
    """A row is the highest print that is left, and all whose centres lie above its foot."""
    centres = [corners.mean(axis=0) for corners in prints]
    order: list[int] = []
    left = sorted(range(len(prints)), key=lambda index: centres[index][1])
    while left:
        foot = prints[left[0]][2:, 1].mean()
        count = max(1, sum(centres[index][1] < foot for index in left))
        order += sorted(left[:count], key=lambda index: centres[index][0])
        left = left[count:]
    return order
