"""The colours of a lossy JPEG XL that embeds a profile.

imagecodecs gives them as linear sRGB at the depth that the header states, and 8 bits of that are posterised. The
lossy data has no depth of its own, so the header is rewritten to ask for more.
"""

import contextlib
import itertools

import imagecodecs
import numpy as np

from inpaint_core.base.arrays import Array, convert, to_float
from inpaint_core.files import profiles
from inpaint_core.files.formats.jxl_header import Header

Field = tuple[int, int]
"""A value and its length in bits. The format puts the lowest bit first."""

_START = 2  # after the signature
_LONGEST_HEADER = 64
_SIDE_LENGTHS = (9, 13, 18, 30)
_DEPTHS: tuple[list[Field], ...] = (
    [(1, 1), (0, 2), (7, 4)],  # 32-bit floats, which keep colours outside sRGB
    [(1, 1), (3, 2), (31, 6), (7, 4)],  # the same, spelt at length
    [(0, 1), (3, 2), (15, 6)],  # 16 bits
    [(0, 1), (2, 2)],  # 12 bits
)


def deepened(codestream: bytes, header: Header) -> bytes:
    """What follows must move by whole bytes, so the size is spelt in whichever way makes up the difference."""
    head = codestream[_START : _START + _LONGEST_HEADER]

    def span(start: int, end: int) -> Field:
        return int.from_bytes(head, "little") >> start & ((1 << (end - start)) - 1), end - start

    spellings = itertools.product(_spellings(header.height), _spellings(header.width))
    sizes = [[span(0, header.size_end)], *([(0, 1), *height, (0, 3), *width] for height, width in spellings)]
    for depth, size in itertools.product(_DEPTHS, sizes):
        between, rest = span(header.size_end, header.depth_span[0]), span(header.depth_span[1], 8 * len(head))
        value = length = 0
        for field, bits in (*size, between, *depth, rest):
            value |= field << length
            length += bits
        if length % 8 == 0:
            return codestream[:_START] + value.to_bytes(length // 8, "little") + codestream[_START + len(head) :]
    return codestream


def _spellings(side: int) -> list[list[Field]]:
    return [[(choice, 2), (side - 1, bits)] for choice, bits in enumerate(_SIDE_LENGTHS) if side <= 1 << bits]


def in_profile(linear: Array, icc: bytes | None, bits: int) -> tuple[Array, bytes | None]:
    """H x W x C pixels at the file's depth, and their profile: `icc` if it can be used, else None for sRGB."""
    count = 1 if linear.shape[2] < 3 else 3
    values = to_float(linear)
    colour = np.ascontiguousarray(values[..., :count])
    converted = None
    own = profiles.profile_for(None if count == 1 else profiles.SRGB, 1.0, "Linear")  # A table would clip.
    if icc and own:
        space = "gray" if count == 1 else "rgb"
        with contextlib.suppress(RuntimeError, ValueError):
            source = colour[..., 0] if count == 1 else colour
            converted = imagecodecs.cms_transform(source, own, icc, colorspace=space, outcolorspace=space, intent=1)
    if converted is None:
        icc = None
        converted = np.where(colour > 0.0031308, 1.055 * np.abs(colour) ** (1 / 2.4) - 0.055, 12.92 * colour)
    values[..., :count] = np.atleast_3d(converted)
    return convert(values, np.uint8 if bits <= 8 else np.uint16), icc
