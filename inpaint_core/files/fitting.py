"""Fitting a photo to a format. Each step that gives something up also names it, so that the two cannot disagree."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, convert, to_float
from inpaint_core.base.checks import checked_image
from inpaint_core.files import profiles
from inpaint_core.files.colour import for_display, grey_profile_as_rgb
from inpaint_core.files.formats import Format
from inpaint_core.files.formats.jpeg_segments import SEGMENT
from inpaint_core.files.leftovers import listed
from inpaint_core.files.orientation import as_stored, stored_size
from inpaint_core.files.photo import Photo
from inpaint_core.files.reframing import with_tags_moved
from inpaint_core.files.tags import cleaning, extended_xmp, ifd, iptc, photoshop, xmp
from inpaint_core.files.tags.exif import Exif
from inpaint_core.files.tags.regions import Move
from inpaint_core.files.tags.resolution import with_resolution

_MOST_GREY = 0.25  # With more of its pixels between black and white, a 1-bit scan was made grey on purpose.
_OVERSHOOT = 1.05  # Sharpening and filling leave floats this far above white.
_KNEE = 0.9


class Fit:
    """Working out the `losses` is quick: the pixels are converted only by `photo`."""

    def __init__(self, photo: Photo, form: Format, keep_location: bool) -> None:
        self.losses = list(photo.origin.left_behind)
        self._form = form
        self._origin = photo.origin
        self._layers = np.atleast_3d(checked_image(photo.pixels))
        self._infrared = photo.infrared
        self._steps: list[Callable[[Array], Array]] = []
        # Only a JPEG gains from staying as its source stored it: its blocks then round as they did.
        self._orientation = photo.origin.orientation if form.name == photo.origin.format == "JPEG" else 1
        size = self._layers.shape[1], self._layers.shape[0]
        self._metadata = with_tags_moved(photo.metadata, Move(np.eye(3), size, size), self._orientation)
        if not keep_location:
            self._leave_location_out()
        self._fit_one_bit()
        self._fit_hdr()
        self._fit_depth()
        self._fit_channels()
        self._fit_infrared()
        self._fit_blocks()
        self._fit_exif(stored_size(self._orientation, *size))
        self._fit_xmp()

    def photo(self) -> Photo:
        """As the format's writer takes it."""
        layers = self._layers
        for step in self._steps:
            layers = step(layers)
        pixels = as_stored(layers[..., 0] if layers.shape[2] == 1 else layers, self._orientation)
        return Photo(pixels, self._metadata, self._origin, self._infrared)

    def _leave_location_out(self) -> None:
        unread = [extra.name for extra in self._metadata.extras if not extra.known]
        unread += ["the maker note"] * (ifd.MAKER_NOTE in Exif(self._metadata.exif).details)
        if unread:
            self.losses.append(f"These could hold the location, and are left out with it: {listed(unread)}.")
        self._metadata = cleaning.without_location(self._metadata)

    def _fit_one_bit(self) -> None:
        if self._origin.bits != 1:
            return
        sample = convert(self._layers[::3, ::3], np.uint8)
        neutral = sample.shape[2] in (1, 3) and not np.ptp(sample, axis=2).any()
        if not neutral or np.mean((sample > 32) & (sample < 224)) > _MOST_GREY:
            self.losses.append("The 1-bit scan is no longer pure black and white, and is saved with its greys.")
            self._origin = replace(self._origin, bits=None)
            return
        self._layers = self._layers[..., :1]
        self._steps.append(lambda layers: (convert(layers, np.uint8) > 127) * np.uint8(255))
        if not self._form.holds_one_bit:
            self.losses.append(
                f"{self._form.name} has no 1-bit form, so the scan is stored in 8 bits. PNG and TIFF have."
            )

    def _fit_hdr(self) -> None:
        icc = self._metadata.icc
        if not profiles.is_hdr(profiles.codes_of(icc)):
            return
        if self._form.name == "TIFF":
            self.losses.append("TIFF marks HDR only in its profile, so most programs will show it in ordinary range.")
        if self._form.bits > 8:
            return
        self.losses.append(
            f"{self._form.name} holds no HDR, so the photo is tone-mapped to sRGB. AVIF, HEIC and PNG do."
        )
        channels = {1: [0], 2: [0, 3], 3: [0, 1, 2], 4: [0, 1, 2, 3]}[self._layers.shape[2]]
        self._steps.append(lambda layers: for_display(layers, icc)[..., channels])
        exif = Exif(self._metadata.exif)
        exif.drop_colour()
        self._metadata = replace(self._metadata, icc=None, exif=exif.to_bytes())

    def _fit_depth(self) -> None:
        form = self._form
        layers = self._layers
        if 8 * layers.itemsize <= form.bits:
            return
        floats = layers.dtype.kind == "f"
        if floats or (self._origin.bits or 16) > form.bits:
            depth = "floating-point" if floats else f"{self._origin.bits or 16}-bit"
            self.losses.append(
                f"{form.name} holds at most {form.bits} bits a channel, so the photo's {depth} depth is reduced."
            )
        colour = layers[..., : colour_channels(layers)]
        peak = float(np.max(colour, where=np.isfinite(colour), initial=0)) if floats else 0
        if peak > _OVERSHOOT:
            self.losses.append(
                f"{form.name} holds nothing brighter than white, so highlights are compressed. TIFF does."
            )
            self._steps.append(lambda layers: _below_white(layers, peak))
        self._steps.append(lambda layers: convert(layers, np.uint8 if form.bits == 8 else np.uint16))

    def _fit_channels(self) -> None:
        form = self._form
        count = self._layers.shape[2]
        if count in (2, 4) and 4 not in form.channels:
            count -= 1
            opaque = convert(self._layers[..., -1].min(keepdims=True), np.uint8).item() == 255
            self._steps.append((lambda layers: layers[..., :-1]) if opaque else _on_white)
            self.losses += [f"{form.name} has no alpha channel, so transparent parts become white."] * (not opaque)
        if count not in form.channels:
            self.losses.append(f"{form.name} stores this grey photo as RGB.")
            self._steps.append(lambda layers: layers[..., [0, 0, 0, 1][: layers.shape[2] + 2]])
            count += 2
        icc = self._metadata.icc
        if icc and profiles.space_of(icc) == b"GRAY" and count >= 3:
            self._metadata = replace(self._metadata, icc=grey_profile_as_rgb(icc))

    def _fit_infrared(self) -> None:
        if self._infrared is not None and (self._form.name != "TIFF" or self._infrared.shape != self._layers.shape[:2]):
            self.losses.append("The scan's infrared channel is not kept. Only a TIFF of the same size holds it.")
            self._infrared = None

    def _fit_blocks(self) -> None:
        name = self._form.name
        metadata = self._metadata
        lost = [extra.name for extra in metadata.extras if name not in extra.formats]
        metadata = replace(metadata, extras=tuple(extra for extra in metadata.extras if name in extra.formats))
        if not self._form.holds_resources:
            packet, fields = iptc.into_xmp(metadata.iptc or b"", metadata.xmp)
            lost += [f"IPTC field {field}" for field in fields]
            if photoshop.without(metadata.photoshop, {photoshop.IPTC_DIGEST}):
                lost.insert(0, f"Photoshop's {'paths and ' * photoshop.has_paths(metadata.photoshop)}settings")
            metadata = replace(metadata, xmp=packet, iptc=None, photoshop=None)
        if lost:
            self.losses.append(f"{name} has no place for this metadata: {listed(lost)}.")
        self._metadata = metadata

    def _fit_exif(self, size: tuple[int, int]) -> None:
        exif = Exif(self._metadata.exif)
        dpi = self._metadata.dpi
        dpi = dpi[::-1] if dpi and self._orientation > 4 else dpi
        has_own_dpi = self._form.name in ("PNG", "JPEG") and not exif.tags
        exif.describe(*size, None if has_own_dpi else dpi)
        if self._form.name == "JPEG" and (lost := exif.shrink(SEGMENT)):
            self.losses.append(f"JPEG holds at most 64 KB of EXIF, so this metadata is left out: {listed(lost)}.")
        packet = with_resolution(self._metadata.xmp, dpi)
        self._metadata = replace(self._metadata, exif=exif.to_bytes(), xmp=packet, dpi=dpi)

    def _fit_xmp(self) -> None:
        name = self._form.name
        text = self._metadata.text
        packet = self._metadata.xmp
        short_comment = list(text) == ["Comment"] and len(text["Comment"]) < SEGMENT // 4
        if name != "PNG" and not (name == "JPEG" and short_comment):
            packet = xmp.with_text(packet, text)
        if name == "JPEG" and packet and not extended_xmp.segments(packet, SEGMENT):
            self.losses.append("Its XMP is too long for JPEG and cannot be divided, so it is left out.")
        self._metadata = replace(self._metadata, xmp=packet)


def _on_white(layers: Array) -> Array:
    values = to_float(layers)
    return convert(1 - values[..., -1:] * (1 - values[..., :-1]), layers.dtype)


def _below_white(layers: Array, peak: float) -> Array:
    count = colour_channels(layers)
    colour = np.nan_to_num(layers[..., :count], posinf=peak, neginf=0).astype(np.float64)
    return np.dstack([profiles.rolled_off(colour, _KNEE, peak).astype(np.float32), layers[..., count:]])
