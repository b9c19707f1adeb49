"""A photo in memory: upright pixels, and what must survive a save."""

from dataclasses import dataclass, field
from typing import NamedTuple

from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import InpaintError

MOST_PIXELS = 300_000_000
MOST_PAGES = 5000


class DamagedError(InpaintError):
    """A file is empty, cut off or garbled."""


class NoScanError(InpaintError):
    """A PDF is sound, but holds only text and drawings."""


class CutOffError(DamagedError):
    """A JPEG ends early, and the part before that can be read."""


class UnsupportedError(InpaintError):
    """A file is sound for all we know, but uses something that no library of ours decodes."""

    def __init__(self, feature: str) -> None:
        super().__init__(f"it uses {feature}, which is unsupported")


class Extra(NamedTuple):
    """A block that only its own format has a place for: a JPEG segment, a PNG chunk or a HEIF property."""

    formats: tuple[str, ...]
    key: bytes
    body: bytes
    name: str
    """For telling the user that it is lost."""
    known: bool = False
    """True if it cannot hold a location."""


@dataclass(frozen=True)
class Metadata:
    """Tags that point into the picture refer to it as it was stored, before the orientation that `exif` states."""

    icc: bytes | None = None
    """The file's profile, or one made from whatever else states its colour. None is sRGB."""
    exif: bytes | None = None
    """A TIFF structure, without the "Exif" prefix that JPEG adds."""
    xmp: bytes | None = None
    iptc: bytes | None = None
    dpi: tuple[float, float] | None = None
    text: dict[str, str] = field(default_factory=dict)
    png_colour: dict[bytes, bytes] = field(default_factory=dict)
    """PNG's own colour chunks, by name."""
    photoshop: bytes | None = None
    """Photoshop's resources, such as clipping paths, without those that other fields hold."""
    extras: tuple[Extra, ...] = ()
    attributes: dict[str, bytes] = field(default_factory=dict)
    """The file's extended attributes, where file managers keep tags and ratings."""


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
    bits: int | None = None
    """The file's depth, if the pixels were widened from it. 1 is pure black and white."""
    sidecar: bytes = field(default=b"", repr=False)
    """The XMP that was taken from files beside it. `data` lacks it, so it must be stored with that."""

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


def check_page_count(count: int) -> None:
    if count > MOST_PAGES:
        raise InpaintError(f"it is too large: it has more than {MOST_PAGES:,} pages")
