"""A photo in memory: upright pixels, and what must survive a save."""

from dataclasses import dataclass, field

from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import InpaintError

MOST_PIXELS = 300_000_000


class CutOffError(InpaintError):
    """A JPEG ends early, and the part before that can be read."""


@dataclass(frozen=True)
class Metadata:
    icc: bytes | None = None
    exif: bytes | None = None
    """A TIFF structure, without the "Exif" prefix that JPEG adds."""
    xmp: bytes | None = None
    iptc: bytes | None = None
    dpi: tuple[float, float] | None = None
    text: dict[str, str] = field(default_factory=dict)
    png_colour: dict[bytes, bytes] = field(default_factory=dict)
    """PNG's own colour chunks, by name."""


@dataclass(frozen=True)
class Origin:
    """The file that a photo was read from."""

    format: str = ""
    data: bytes = field(default=b"", repr=False)
    orientation: int = 1
    """How the file stores its pixels, as an EXIF orientation."""
    left_behind: tuple[str, ...] = ()
    """What the file holds that a saved copy will not, as sentences."""
    ancestor: bytes = field(default=b"", repr=False)
    """In place of `data` once the photo is reframed: the file that it was cut from."""
    corner: tuple[int, int] | None = (0, 0)
    """Where the stored pixels start among those of that file; None if they have left its grid of blocks."""

    @property
    def source(self) -> bytes:
        """The file whose way of encoding a saved copy follows."""
        return self.data or self.ancestor


@dataclass(eq=False)
class Photo:
    pixels: Array
    """Upright. H x W for grey, otherwise H x W x C; uint8, uint16 over the full range, or float32."""
    metadata: Metadata = field(default_factory=Metadata, repr=False)
    origin: Origin = field(default_factory=Origin, repr=False)
    infrared: Array | None = field(default=None, repr=False)
    """A film scanner's infrared picture, H x W and upright like the pixels. Dust is dark in it."""


def check_size(width: int, height: int) -> None:
    """Readers call this with the header's size, before they allocate."""
    if width * height > MOST_PIXELS:
        raise InpaintError(
            f"it is too large: {width} x {height} is {width * height / 1e6:,.0f} megapixels, "
            f"and the limit is {MOST_PIXELS // 10**6}"
        )


def further(count: int, things: str) -> tuple[str, ...]:
    return (f"Only the first of the file's {count} {things} is kept.",) if count > 1 else ()
