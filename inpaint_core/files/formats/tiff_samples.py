"""A TIFF page's samples, all of them. Newer tifffile pads a strip that runs short with black, and only logs it."""

import math
from collections.abc import Iterable
from typing import Any

import imagecodecs
import numpy as np
from tifffile import COMPRESSION, FILLORDER, TIFF

from inpaint_core.base.arrays import Array

_OF_BYTES = {
    COMPRESSION.NONE, COMPRESSION.LZW, COMPRESSION.PACKBITS, COMPRESSION.DEFLATE, COMPRESSION.ADOBE_DEFLATE,
    COMPRESSION.LZMA, COMPRESSION.ZSTD,
}  # fmt: skip


def samples_of(page: Any, data: bytes) -> Array:
    """Planes x height x width x samples. Raises EOFError if any are missing."""
    samples = page.asarray(squeeze=False)[:, 0]
    if page.compression in _OF_BYTES and isinstance(page.bitspersample, int):
        for index in _suspects(page, samples):
            if _is_short(page, index, data):
                raise EOFError
    return np.asarray(samples)


def _suspects(page: Any, samples: Array) -> Iterable[int]:
    """Only a strip that ends as padding does is unpacked again: in zeros, which a predictor turns into repeats."""
    if page.is_tiled or page.imagedepth > 1:
        return range(len(page.dataoffsets))
    bottoms = np.minimum(np.arange(0, page.imagelength, page.rowsperstrip) + page.rowsperstrip, page.imagelength)
    ends = samples[:, bottoms - 1, -2:, -1]
    return np.flatnonzero((ends[..., -1] == 0) | (ends[..., -1] == ends[..., 0])).tolist()


def _is_short(page: Any, index: int, data: bytes) -> bool:
    if index >= min(len(page.dataoffsets), len(page.databytecounts)):
        return False
    start, length = page.dataoffsets[index], page.databytecounts[index]
    overruns = start + length > len(data)
    if not overruns and (page.compression == COMPRESSION.NONE or (page.is_tiled and not length)):
        return False  # An empty tile is allowed, and plain samples are read whatever length is stated.
    least = _least_bytes(page, index, overruns)
    packed = data[start : start + length]
    if page.fillorder == FILLORDER.LSB2MSB:
        packed = bytes(imagecodecs.bitorder_decode(packed))
    room = math.prod(page.chunks) * page.dtype.itemsize  # It also bounds what a damaged strip can unpack to.
    return not packed or len(TIFF.DECOMPRESSORS[page.compression](packed, out=room)) < least


def _least_bytes(page: Any, index: int, overruns: bool) -> int:
    if not page.is_tiled:
        top = index % -(-page.imagelength // page.rowsperstrip) * page.rowsperstrip
        width, rows = page.imagewidth, min(page.rowsperstrip, page.imagelength - top)
    elif overruns:
        width, rows = page.tilewidth, page.tilelength
    else:  # Some programs cut the tiles at the picture's edge.
        width, rows = (page.imagewidth - 1) % page.tilewidth + 1, (page.imagelength - 1) % page.tilelength + 1
    return int(rows * -(-width * page.shaped[-1] * page.bitspersample // 8))
