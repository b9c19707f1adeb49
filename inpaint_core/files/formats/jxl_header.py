"""The start of a JPEG XL codestream (ISO/IEC 18181-1). imagecodecs does not tell the size, depth or colour."""

from dataclasses import dataclass, field

from inpaint_core.files import profiles

ALPHA = 0
BLACK = 4
_SPOT_COLOUR = 2
_MOSAIC = 5
_RATIOS = (None, (1, 1), (12, 10), (4, 3), (3, 2), (16, 9), (5, 4), (2, 1))
_GREY = 1
_XYB = 2
_CUSTOM = 2
_WHITES = {1: profiles.D65, 10: (1 / 3, 1 / 3), 11: (0.314, 0.351)}


@dataclass
class Header:
    width: int
    height: int
    orientation: int = 1
    animated: bool = False
    bits: int = 8
    extra_channels: list[int] = field(default_factory=list)
    premultiplied: bool = False
    lossy: bool = True
    """Whether the pixels are stored in the codec's own colour space, XYB."""
    grey: bool = False
    embeds_profile: bool = False
    icc: bytes | None = None
    """Made from the colour's description, if it has one in place of a profile."""
    size_end: int = 0
    depth_span: tuple[int, int] = (0, 0)
    """Where those fields lie, in bits after the signature."""


class _Bits:
    def __init__(self, data: bytes) -> None:
        self._rest = int.from_bytes(data, "little")
        self.position = 0

    def take(self, count: int) -> int:
        self.position += count
        value = self._rest & ((1 << count) - 1)
        self._rest >>= count
        return value

    def choice(self, *ways: tuple[int, int]) -> int:
        """Two bits choose one of four ways, each an offset and a number of further bits."""
        offset, count = ways[self.take(2)]
        return offset + self.take(count)

    def enum(self) -> int:
        return self.choice((0, 0), (1, 0), (2, 4), (18, 6))


def header_of(codestream: bytes) -> Header:
    bits = _Bits(codestream[2:16384])
    header = Header(*_size(bits), size_end=bits.position)
    if bits.take(1):  # All is as by default.
        return header
    if bits.take(1):
        _read_display(bits, header)
    start = bits.position
    header.bits = _depth(bits)
    header.depth_span = start, bits.position
    bits.take(1)
    for _ in range(bits.choice((0, 0), (1, 0), (2, 4), (1, 12))):
        _read_extra_channel(bits, header)
    header.lossy = bool(bits.take(1))
    if not bits.take(1):
        _read_colour(bits, header)
    return header


def _size(bits: _Bits) -> tuple[int, int]:
    small = bits.take(1)

    def side() -> int:
        return 8 * (1 + bits.take(5)) if small else bits.choice((1, 9), (1, 13), (1, 18), (1, 30))

    height = side()
    ratio = _RATIOS[bits.take(3)]
    return height * ratio[0] // ratio[1] if ratio else side(), height


def _read_display(bits: _Bits, header: Header) -> None:
    header.orientation = 1 + bits.take(3)
    if bits.take(1):  # a size to show it at
        _size(bits)
    if bits.take(1):  # a preview's size
        ways = ((16, 0), (32, 0), (1, 5), (33, 9)) if bits.take(1) else ((1, 6), (65, 8), (321, 10), (1345, 12))
        bits.choice(*ways)
        if not bits.take(3):
            bits.choice(*ways)
    header.animated = bool(bits.take(1))
    if header.animated:  # its rate, loops and time codes
        bits.choice((100, 0), (1000, 0), (1, 10), (1, 30))
        bits.choice((1, 0), (1001, 0), (1, 8), (1, 10))
        bits.choice((0, 0), (0, 3), (0, 16), (0, 32))
        bits.take(1)


def _depth(bits: _Bits) -> int:
    if not bits.take(1):
        return bits.choice((8, 0), (10, 0), (12, 0), (1, 6))
    depth = bits.choice((32, 0), (16, 0), (24, 0), (1, 6))
    bits.take(4)  # the length of a float's exponent
    return depth


def _read_extra_channel(bits: _Bits, header: Header) -> None:
    if bits.take(1):
        header.extra_channels.append(ALPHA)
        return
    kind = bits.enum()
    _depth(bits)
    bits.choice((0, 0), (3, 0), (4, 0), (1, 3))  # its scale
    bits.take(8 * bits.choice((0, 0), (0, 4), (16, 5), (48, 10)))  # its name
    if kind == ALPHA:
        header.premultiplied |= bool(bits.take(1))
    elif kind == _SPOT_COLOUR:
        bits.take(64)
    elif kind == _MOSAIC:
        bits.choice((1, 0), (0, 2), (3, 4), (19, 8))
    header.extra_channels.append(kind)


def _read_colour(bits: _Bits, header: Header) -> None:
    header.embeds_profile = bool(bits.take(1))
    space = bits.enum()
    header.grey = space == _GREY
    if header.embeds_profile or space == _XYB:
        return
    white_code = bits.enum()
    white = _points(bits, 1) if white_code == _CUSTOM else _WHITES.get(white_code, profiles.D65)
    code = profiles.SRGB_CODES[0] if header.grey else bits.enum()
    colours = _points(bits, 3) if code == _CUSTOM else profiles.PRIMARIES.get(code, profiles.SRGB)[2:]
    corners = (*white, *colours)
    primaries = next((number for number, known in profiles.PRIMARIES.items() if known == corners), None)
    if bits.take(1):
        curve = 1e7 / max(bits.take(24), 1)
        header.icc = profiles.profile_for(None if header.grey else corners, curve, "From JPEG XL's header")
    elif primaries:
        header.icc = profiles.profile_for_codes(primaries, bits.enum(), grey=header.grey)
    else:
        table = profiles.curve_for(bits.enum())
        header.icc = profiles.profile_for(None if header.grey else corners, table, "From JPEG XL's header")


def _points(bits: _Bits, count: int) -> tuple[float, ...]:
    folded = [bits.choice((0, 19), (1 << 19, 19), (1 << 20, 20), (1 << 21, 21)) for _ in range(2 * count)]
    return tuple((-(value + 1) // 2 if value % 2 else value // 2) / 1e6 for value in folded)
