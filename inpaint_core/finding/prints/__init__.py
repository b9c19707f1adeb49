"""Finding the prints on a flatbed scan, an album's page or a table.

A network says where prints lie and where they end. Outlines are fitted to that, and then to the scan's own pixels.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array
from inpaint_core.base.checks import checked_image
from inpaint_core.finding.prints.borders import with_even_borders
from inpaint_core.finding.prints.geometry import sides, whole
from inpaint_core.finding.prints.horizons import with_halves_joined, without_gaps
from inpaint_core.finding.prints.network import look
from inpaint_core.finding.prints.outlines import find_outlines
from inpaint_core.finding.prints.refining import refined
from inpaint_core.finding.prints.verdict import is_sheet, is_sure
from inpaint_core.finding.viewing import small_view

_MAP_AREA = 90_000  # pixels
_SMALLEST_SIDE = 48
_REACH = 1.5  # pixels of the maps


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
    width, height = np.rint(size * np.sqrt(_MAP_AREA / size.prod())).astype(int).tolist()
    if min(width, height, *size) < _SMALLEST_SIDE:
        return FoundPrints([], [], True)
    view = small_view(layers, tuple(np.minimum(size, (3 * width, 3 * height)).tolist()))
    sheet = np.ascontiguousarray(np.broadcast_to(view, (*view.shape[:2], 3)))
    maps = look(sheet, (width, height))
    small = small_view(sheet, (width, height))
    found = without_gaps(with_halves_joined(find_outlines(maps), small), small)
    if not is_sheet(found, maps, small):
        return FoundPrints([], [], True)
    sheet_size = np.array(sheet.shape[1::-1])
    rough = with_even_borders([each.corners * sheet_size / (width, height) for each in found], sheet)
    exact = [refined(corners * size / sheet_size, layers, max(2, _REACH * size[0] / width)) for corners in rough]
    outlines = [_from_top_left(corners.clip(0, size)) for corners in exact]
    order = _reading_order(outlines)
    confidences = [found[index].confidence * maps.is_scan for index in order]
    return FoundPrints([outlines[index] for index in order], confidences, is_sure(found, maps, small))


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
