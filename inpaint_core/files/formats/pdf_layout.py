"""What lies on a PDF's page: its pictures, which way up, and how finely."""

from collections.abc import Iterator
from ctypes import c_uint
from typing import Any, NamedTuple

import numpy as np
from pypdfium2 import raw

from inpaint_core.base.arrays import Array
from inpaint_core.files.orientation import turning

_LEAST_COVER = 0.1  # of a page with text; less is a logo
_LEAST_SHARE = 0.05  # of the largest picture; a smaller one is a stamp or a logo
_DEEPEST_FORM = 8


class Picture(NamedTuple):
    image: Any
    size: tuple[int, int]
    axes: Array
    """Its columns are the stored picture's top and left edges on the page as it is shown, in points, with y down."""

    @property
    def area(self) -> float:
        return abs(float(np.linalg.det(self.axes)))

    @property
    def dpi(self) -> tuple[float, float]:
        """Along its stored rows and columns."""
        x, y = np.round(72 * np.divide(self.size, np.linalg.norm(self.axes, axis=0)), 2)
        return float(x), float(y)

    @property
    def orientation(self) -> int:
        """The nearest of EXIF's, since a program that straightens scans tilts them a little."""
        return max(range(1, 9), key=lambda each: float(np.sum(turning(each, 1, 1)[:2, :2] * self.axes)))


class Layout(NamedTuple):
    pictures: list[Picture]
    has_overlay: bool
    """True if text or drawings show."""
    area: float

    @property
    def is_scan(self) -> bool:
        """An empty page counts: that is how one looks whose picture was lost."""
        return not self.has_overlay or sum(picture.area for picture in self.pictures) >= _LEAST_COVER * self.area

    @property
    def finest_dpi(self) -> float:
        least = _LEAST_SHARE * max(picture.area for picture in self.pictures)
        return max(max(picture.dpi) for picture in self.pictures if picture.area >= least)


def layout_of(page: Any) -> Layout:
    to_screen = np.linalg.matrix_power([[0, -1], [1, 0]], page.get_rotation() // 90) @ np.diag([1.0, -1.0])
    pictures = []
    has_overlay = False
    for thing, matrix in _placed(page, to_screen):
        if thing.type == raw.FPDF_PAGEOBJ_IMAGE:
            width, height = c_uint(), c_uint()
            raw.FPDFImageObj_GetImagePixelSize(thing, width, height)
            pictures.append(Picture(thing, (width.value, height.value), matrix * (1, -1)))
        elif thing.type == raw.FPDF_PAGEOBJ_TEXT:  # Recognised text lies unseen on the scan.
            has_overlay |= raw.FPDFTextObj_GetTextRenderMode(thing) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
        else:
            has_overlay |= bool(pictures) or not _is_white(thing)
    width, height = page.get_size()
    return Layout([picture for picture in pictures if picture.area and min(picture.size)], has_overlay, width * height)


def _is_white(path: Any) -> bool:
    """Many programs paint the paper first."""
    channels = [c_uint() for _ in range(4)]
    return bool(raw.FPDFPageObj_GetFillColor(path, *channels)) and all(each.value == 255 for each in channels[:3])


def _placed(page: Any, to_screen: Array) -> Iterator[tuple[Any, Array]]:
    """Each object with the linear part of its way to the screen, through the forms that hold it."""
    outer = {0: to_screen}
    for thing in page.get_objects(max_depth=_DEEPEST_FORM):
        matrix = outer[thing.level]
        if thing.type in (raw.FPDF_PAGEOBJ_FORM, raw.FPDF_PAGEOBJ_IMAGE):
            matrix = matrix @ np.reshape(thing.get_matrix().get()[:4], (2, 2)).T
        if thing.type == raw.FPDF_PAGEOBJ_FORM:
            outer[thing.level + 1] = matrix
        else:
            yield thing, matrix
