"""A photo being worked on: the untouched original, a list of repairs over it, and the marks for the next."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.document.history import Change, History, State, Toggles
from app.document.layer import Layer
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.project.file import Project
from inpaint_core.project.repair import LAYERS, Attempt, Guide, Marks, Repair, composed, paste


class Document(QObject):
    """Every change goes through `commit`, and so can be undone.

    A repair keeps its pixels whatever happens to the ones before it: where two overlap, the later one shows.
    """

    repairs_about_to_change = Signal()
    pixels_changed = Signal(object)
    marks_changed = Signal(object)
    state_changed = Signal()

    def __init__(self, project: Project, path: Path | None = None, pixels: Array | None = None) -> None:
        """`pixels` spares composing the repairs here, which takes a while on a large photo."""
        super().__init__()
        self.photo, self.name, self.path = project.photo, project.name, path
        self.save_path: Path | None = None
        self.bounds = Box.of(self.photo.pixels)
        self.pixels = composed(self.photo.pixels, project.repairs) if pixels is None else pixels
        self.state = State(project.repairs, project.marks.guides, project.editing)
        self.layers = {name: Layer(self.bounds) for name in LAYERS}
        for name, layer in self.layers.items():
            layer.toggle(getattr(project.marks, name))
        self.history = History(self._apply)
        self._sketch: list[tuple[str, Area]] = []

    @property
    def repairs(self) -> tuple[Repair, ...]:
        return self.state.repairs

    def marks(self, mask: Area | None = None) -> Marks:
        """What is painted now, with another mask if one is given."""
        source, avoid = self.layers["source"].area(), self.layers["avoid"].area()
        return Marks(self.layers["mask"].area() if mask is None else mask, source, avoid, self.state.guides)

    def project(self) -> Project:
        """A snapshot that another thread may use."""
        return Project(self.photo, self.name, self.marks(), self.repairs, self.state.editing)

    def image_under(self, index: int | None, marks: Marks) -> Callable[[], Array]:
        """The picture that a fill starts from, for a worker to call: before repair `index`, or as it is now."""
        pixels, original, earlier = self.pixels, self.photo.pixels, self.repairs[:index]
        # What lies under a mask has no effect, so the last repair need not be taken off to be filled again.
        if index is None or (index == len(self.repairs) - 1 and self.repairs[index].marks is marks):
            return lambda: pixels
        return lambda: composed(original, earlier)

    def commit(
        self, label: str, toggles: Toggles = (), state: State | None = None, joining: Change | None = None
    ) -> Change | None:
        """Make one undoable change."""
        toggles, state = tuple(toggle for toggle in toggles if toggle[1]), state or self.state
        if not toggles and state == self.state:
            return None
        change = Change(label, toggles, self.state, state)
        self._apply(toggles, state)
        self.history.push(change, joining)
        return change

    def sketch(self, layer: str, area: Area) -> None:
        """Flip pixels at once, as part of a drag that ends in `commit_sketch` or `drop_sketch`."""
        self._sketch.append((layer, area))
        self._toggle(layer, area)

    def commit_sketch(self, label: str) -> Change | None:
        toggles, self._sketch = tuple(self._sketch), []
        if not toggles:
            return None
        change = Change(label, toggles, self.state, self.state)
        self.history.push(change)
        return change

    def drop_sketch(self) -> None:
        while self._sketch:
            self._toggle(*self._sketch.pop())

    def _toggle(self, layer: str, area: Area) -> None:
        self.layers[layer].toggle(area)
        self.marks_changed.emit(area.box)

    def _apply(self, toggles: Toggles, state: State) -> None:
        for layer, area in toggles:
            self._toggle(layer, area)
        old = self.state
        if state.repairs != old.repairs:
            self.repairs_about_to_change.emit()
        self.state = state
        changed = set(old.repairs) ^ set(state.repairs)
        # A repair added on top needs only pasting. Otherwise the original goes back, and the rest on it in order.
        on_top = state.repairs[:-1] == old.repairs
        for repair in () if on_top else changed:
            points = repair.marks.mask.points()
            self.pixels[points] = self.photo.pixels[points]
        for box in {repair.box for repair in changed}:
            for repair in changed if on_top else state.repairs:
                if repair.visible:
                    paste(repair.marks.mask, repair.attempt.values, self.pixels[box.slices], box.x, box.y)
            self.pixels_changed.emit(box)
        if state != old:
            self.state_changed.emit()

    def mark(self, label: str, area: Area, value: bool = True, layer: str = "mask") -> Change | None:
        """Add an area to a layer, or take it away."""
        return self.commit(label, ((layer, self.layers[layer].differing(area, value)),))

    def set_mask(self, label: str, area: Area) -> None:
        self.commit(label, (("mask", self.layers["mask"].area()), ("mask", area)))

    def set_guides(self, label: str, guides: Iterable[Guide]) -> None:
        self.commit(label, state=self.state._replace(guides=tuple(guides)))

    def clear_marks(self) -> None:
        self.commit("Clear Mask", _toggles_of(self.marks()), State(self.repairs))

    def add_repair(self, marks: Marks, attempt: Attempt, replacing: int | None = None) -> None:
        """Turn marks into a repair. Anything painted since they were taken stays."""
        repairs, new = list(self.repairs), Repair(marks, (attempt,))
        repairs[slice(len(repairs), None) if replacing is None else slice(replacing, replacing + 1)] = [new]
        used = tuple((name, self.layers[name].differing(area, False)) for name, area in _toggles_of(marks))
        self.commit("Fill", used, State(tuple(repairs), tuple(g for g in self.state.guides if g not in marks.guides)))

    def add_heal(self, marks: Marks, attempt: Attempt, stroke: Change | None) -> None:
        """Like `add_repair`, but sources and guides stay for the next stroke."""
        used = (("mask", self.layers["mask"].differing(marks.mask, False)),)
        state = self.state._replace(repairs=(*self.repairs, Repair(marks, (attempt,))))
        self.commit("Heal", used, state, stroke)

    def add_attempt(self, index: int, attempt: Attempt) -> None:
        attempts = (*self.repairs[index].attempts, attempt)
        self._swap(
            "Fill Again",
            index,
            replace(self.repairs[index], attempts=attempts, current=len(attempts) - 1, visible=True),
        )

    def choose_attempt(self, index: int, current: int) -> None:
        self._swap("Choose Try", index, replace(self.repairs[index], current=current))

    def set_visible(self, index: int, visible: bool) -> None:
        self._swap("Show Repair" if visible else "Hide Repair", index, replace(self.repairs[index], visible=visible))

    def _swap(self, label: str, index: int, repair: Repair) -> None:
        self.commit(
            label, state=self.state._replace(repairs=(*self.repairs[:index], repair, *self.repairs[index + 1 :]))
        )

    def delete_repair(self, index: int) -> None:
        editing = self.state.editing
        editing = None if editing is None or editing == index else editing - (editing > index)
        self.commit(
            "Delete Repair", state=State(self.repairs[:index] + self.repairs[index + 1 :], self.state.guides, editing)
        )

    def edit_repair(self, index: int) -> None:
        """Bring a repair's marks back in place of the present ones. The next fill replaces the repair."""
        marks = self.repairs[index].marks
        self.commit(
            "Edit Repair", _toggles_of(self.marks()) + _toggles_of(marks), State(self.repairs, marks.guides, index)
        )


def _toggles_of(marks: Marks) -> Toggles:
    return tuple((name, area) for name in LAYERS if (area := getattr(marks, name)))
