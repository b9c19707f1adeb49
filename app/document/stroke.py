"""Marks that show as they are drawn, and become one undo step when the drag ends."""

from app.document.document import Document
from app.document.history import Change
from inpaint_core.base.area import Area


class Stroke:
    def __init__(self, document: Document, layers: tuple[str, ...], value: bool) -> None:
        self._document = document
        self._layers = layers
        self.value = value
        self._shapes: list[Area] = []

    def add(self, shapes: list[Area]) -> None:
        self._shapes += shapes
        for name in self._layers:
            layer = self._document.layers[name]
            for shape in shapes:
                if (self.value or layer) and (fresh := layer.differing(shape, self.value)):
                    self._document.sketch(name, fresh)

    def covered(self) -> Area:
        """All that it passed over, marked before or not."""
        return Area.union(self._shapes)

    def commit(self) -> Change | None:
        return self._document.commit_sketch("Paint" if self.value else "Erase")

    def take_back(self) -> None:
        self._document.drop_sketch()
