"""Telling a film scanner's infrared from alpha and from further pages. No tag names it."""

import re
from typing import Any

import numpy as np
from tifffile import EXTRASAMPLE, PHOTOMETRIC

from inpaint_core.base.arrays import Array, white_of

_SCANNING_PROGRAMS = re.compile("VueScan|SilverFast|LaserSoft", re.IGNORECASE)
_MOST_SATURATED = 0.002  # Nearly every alpha channel is fully opaque somewhere.


def _from_scanner(page: Any) -> bool:
    return bool(_SCANNING_PROGRAMS.search(str(page.software)))


def is_infrared_channel(page: Any, channel: Array) -> bool:
    """Of the channel that follows a page's colours, as in VueScan's RGBI."""
    if page.extrasamples and page.extrasamples[0] != EXTRASAMPLE.UNSPECIFIED and not _from_scanner(page):
        return False
    sample = channel[::3, ::3]
    saturated = float(np.mean(sample >= white_of(channel.dtype)))
    if _from_scanner(page):
        # An editor may have added real alpha to a scan, and left the scanner's name on it.
        return saturated < 0.5 or not page.extrasamples or page.extrasamples[0] == EXTRASAMPLE.UNSPECIFIED
    return saturated < _MOST_SATURATED and bool(np.ptp(sample) > 0) and bool(np.median(sample) > 0)


def infrared_page(picture: Any, pages: list[Any]) -> Any:
    """A grey page of the picture's size that is flagged as a mask, as in SilverFast's HDRi, or None."""
    whole = [page for page in pages if page is not picture and not page.is_reduced]
    follows_scan = _from_scanner(picture) and len(whole) == 1 and picture.samplesperpixel == 3
    for page in whole:
        grey = page.photometric in (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.MASK) and page.samplesperpixel == 1
        fits = (page.imagewidth, page.imagelength) == (picture.imagewidth, picture.imagelength)
        if grey and fits and page.bitspersample >= 8 and (page.is_mask or follows_scan):
            return page
    return None
