"""What a comparison is run on."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from app.canvas.colours import Colour
from app.canvas.pictures import photo_render
from app.canvas.tiles import Tiles
from inpaint_core import Photo
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, white_of
from inpaint_core.base.box import Box
from inpaint_core.compare.scores import Truth
from inpaint_core.compare.spoil import damage_mask
from inpaint_core.project.marks import Marks

_MOST_BYTES = 16 << 20


@dataclass(frozen=True, eq=False)
class Subject:
    photo: Photo
    tiles: Tiles
    marks: Marks
    tint: Colour
    """The mask's."""
    truth: Truth | None = None
    spoiled: bool = False
    """True if the photo is clean and the mask stands for damage. No method sees under a mask, so none is drawn in."""
    editable: bool = True
    """False if the photo is not the document's."""

    @property
    def bounds(self) -> Box:
        return Box.of(self.photo.pixels)

    def with_truth(self, clean: Array) -> "Subject":
        return replace(self, truth=Truth(clean, self.photo.pixels, self.marks.mask))

    def spoiled_by(self, kind: str | None, seed: int) -> "Subject":
        """With no `kind`, the present mask is the damage."""
        marks = Marks(Area.of(damage_mask(kind, self.photo.pixels.shape, seed))) if kind else self.marks
        return replace(self, marks=marks, spoiled=True).with_truth(self.photo.pixels)

    def tiles_showing(self, read: Callable[[Box], Array], changed: Box) -> Tiles:
        tiles = Tiles(self.bounds, photo_render(read), base=self.tiles, most_bytes=_MOST_BYTES)
        tiles.invalidate(changed)
        return tiles

    def clean_tiles(self) -> Tiles:
        truth = self.truth
        if not truth or np.may_share_memory(truth.clean, self.photo.pixels):
            return self.tiles
        return self.tiles_showing(lambda box: truth.clean[box.slices], self.bounds)

    def damaged_tiles(self) -> Tiles:
        if not self.spoiled:
            return self.tiles
        pixels = np.atleast_3d(self.photo.pixels)
        mask = self.marks.mask
        white = pixels.dtype.type(white_of(pixels.dtype))
        return self.tiles_showing(lambda box: np.where(mask.mask(box)[..., None], white, pixels[box.slices]), mask.box)
