"""The pictures of one document, kept up to date with it."""

from functools import partial

from app.canvas.pictures import LAYER_COLOURS, photo_render, tint_render
from app.canvas.tiles import Tiles
from app.document.document import Document
from app.document.layer import Layer
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box
from inpaint_core.files.photo import Photo


def original_tiles(photo: Photo) -> Tiles:
    """Slow on a large photo, so it is called on the thread that opens it."""
    tiles = Tiles(Box.of(photo.pixels), photo_render(lambda box: photo.pixels[box.slices], photo.metadata.icc))
    tiles.prepare()
    return tiles


class Scenery:
    def __init__(self, document: Document, original: Tiles) -> None:
        bounds, self.icc, self.original = document.bounds, document.photo.metadata.icc, original
        self.transparent = document.pixels.shape[2:] in ((2,), (4,))
        self.current = Tiles(bounds, photo_render(lambda box: document.pixels[box.slices], self.icc), base=original)
        self._uncovered = Area.nothing()
        tints = [(partial(self._marks_in, document.layers[name]), colour) for name, colour in LAYER_COLOURS.items()]
        self.marks = Tiles(bounds, tint_render(tints), overlay=True)
        for repair in document.repairs:
            self.current.invalidate(repair.box)
        for layer in document.layers.values():
            self.marks.invalidate(layer.used)
        document.pixels_changed.connect(self.current.invalidate)
        document.marks_changed.connect(self.marks.invalidate)

    def uncover(self, area: Area) -> None:
        """Leave the tint off an area, and off no other, so that its fill can be seen."""
        if area is not self._uncovered:
            self.marks.invalidate(self._uncovered.box)
            self.marks.invalidate(area.box)
            self._uncovered = area

    def _marks_in(self, layer: Layer, box: Box) -> Mask | None:
        if not layer.used.intersection(box).area:
            return None
        marked: Mask = layer.plane[box.slices]
        return marked & ~self._uncovered.mask(box) if self._uncovered.box.intersection(box).area else marked
