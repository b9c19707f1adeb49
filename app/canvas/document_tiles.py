"""The pictures of one document, kept up to date with it."""

from functools import partial

from app.canvas.colours import AVOID, SOURCE, Colour
from app.canvas.look import Look
from app.canvas.pictures import photo_render, tint_render
from app.canvas.tiles import Tiles
from app.document.document import Document
from app.document.layer import Layer
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box
from inpaint_core.files.photo import Photo


def original_tiles(photo: Photo) -> Tiles:
    """Slow on a large photo, so it is called on the thread that opens it."""
    render = photo_render(lambda box: photo.pixels[box.slices])
    tiles = Tiles(Box.of(photo.pixels), render, look=Look(photo.metadata.icc))
    tiles.prepare()
    return tiles


class DocumentTiles:
    marks: Tiles

    def __init__(self, document: Document, original: Tiles, mask_colour: Colour) -> None:
        self._document = document
        self._uncovered = Area.nothing()
        self.icc = document.photo.metadata.icc
        self.transparent = document.pixels.shape[2:] in ((2,), (4,))
        self.original = original
        self.current = Tiles(document.bounds, photo_render(lambda box: document.pixels[box.slices]), base=original)
        for edit in document.edits:
            self.current.invalidate(edit.box)
        if document.state.under_edits:
            self.current.invalidate(document.bounds)
        self.set_mask_colour(mask_colour)
        self.follow_adjustments()
        document.pixels_changed.connect(self.current.invalidate)
        # Not a lambda: Qt would hold it, and with it the document, where Python's collector cannot see.
        document.marks_changed.connect(self._marks_changed)

    @property
    def look(self) -> Look:
        assert self.current.look
        return self.current.look

    def follow_adjustments(self) -> None:
        self.current.look = Look(self.icc, self._document.state.over_edits)

    def set_mask_colour(self, colour: Colour) -> None:
        self.mask_colour = colour
        layers = self._document.layers
        colours = {"source": SOURCE, "avoid": AVOID, "mask": colour}
        tints = [(partial(self._marks_in, layers[name]), tint) for name, tint in colours.items()]
        self.marks = Tiles(self._document.bounds, tint_render(tints), overlay=True)
        for layer in layers.values():
            self.marks.invalidate(layer.used)

    def uncover(self, area: Area) -> None:
        """Leave the tint off an area, and off no other, so that its fill can be seen."""
        if area is not self._uncovered:
            self.marks.invalidate(self._uncovered.box)
            self.marks.invalidate(area.box)
            self._uncovered = area

    def _marks_changed(self, box: Box) -> None:
        self.marks.invalidate(box)

    def _marks_in(self, layer: Layer, box: Box) -> Mask | None:
        if not layer.used.intersection(box).area:
            return None
        marked: Mask = layer.plane[box.slices]
        return marked & ~self._uncovered.mask(box) if self._uncovered.box.intersection(box).area else marked
