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


def is_infrared_page(picture: Any, page: Any) -> bool:
    """A grey page of the picture's size that is flagged as a mask, as in SilverFast's HDRi."""
    return bool(page.is_mask) and _fits(picture, page)


def may_follow_as_infrared(picture: Any, page: Any) -> bool:
    """Some versions of these programs set no flag."""
    return _from_scanner(picture) and picture.samplesperpixel == 3 and _fits(picture, page)


def _fits(picture: Any, page: Any) -> bool:
    grey = page.photometric in (PHOTOMETRIC.MINISBLACK, PHOTOMETRIC.MASK) and page.samplesperpixel == 1
    same_size = (page.imagewidth, page.imagelength) == (picture.imagewidth, picture.imagelength)
    return bool(grey and same_size and page.bitspersample >= 8 and not page.is_reduced)
