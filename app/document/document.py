"""A photo being worked on: the untouched original, the work on it, and the marks for the next fill."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.document.history import Change, History, Toggles
from app.document.layer import Layer
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.project.digests import is_saved_as_project
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.edits.fill import Attempt, FillEdit
from inpaint_core.project.marks import LAYERS, Guide, Marks
from inpaint_core.project.project import Project
from inpaint_core.project.records import Save
from inpaint_core.project.render import SMALL_BOX, composed, paste
from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.frame import Frame
from inpaint_core.retouch.tone import Tone

_MOST_ANNOUNCED = 16  # boxes. More are announced as the one that holds them all.
_DISTRUST_REACH = 160  # pixels around a mask, in which suspected damage matters to its fill


class Document(QObject):
    """Every change goes through `commit`, and so can be undone.

    An edit keeps its pixels whatever happens to the ones before it: where two overlap, the later one shows.
    """

    edits_about_to_change = Signal()
    pixels_changed = Signal(object)
    marks_changed = Signal(object)
    state_changed = Signal()
    noted = Signal()
    """Something has changed that is no step of the history."""

    def __init__(self, project: Project, path: Path | None = None, pixels: Array | None = None) -> None:
        """`pixels` spares composing the edits here, which takes a while on a large photo."""
        super().__init__()
        self.photo = project.photo
        self.name = project.name
        self.path = path
        self.bounds = project.bounds
        self.ground = project.ground
        self.pixels = composed(self.ground, project.edits) if pixels is None else pixels
        """With the edits, but without the frame and the adjustments over it."""
        self.state = _unpainted(project)
        """All but what is painted, which the layers hold."""
        self.layers = {name: Layer(self.bounds) for name in LAYERS}
        for name, layer in self.layers.items():
            layer.toggle(getattr(project.marks, name))
        self.neighbours: Callable[[Area], Area] = lambda mask: Area.nothing()
        """The things that touch a mask and do not go on behind it. The selecting tool knows them."""
        self.history = History(self._return_to)
        self._sketch: list[tuple[str, Area]] = []

    @property
    def edits(self) -> tuple[Edit, ...]:
        return self.state.edits

    @property
    def frame(self) -> Frame:
        return self.state.frame or Frame.whole(self.bounds)

    @property
    def tone(self) -> Tone:
        return self.state.tone

    @property
    def suspected(self) -> Area:
        return self.state.suspected

    @suspected.setter
    def suspected(self, area: Area) -> None:
        self.state = replace(self.state, suspected=area)
        self.noted.emit()

    def marks(self, mask: Area | None = None) -> Marks:
        """What is painted now, with another mask if one is given."""
        mask = self.layers["mask"].area() if mask is None else mask
        return Marks(mask, self.layers["source"].area(), self.layers["avoid"].area(), self.state.guides)

    def marks_to_fill(self, mask: Area | None = None) -> Marks:
        """Like `marks`, with the suspected damage and the things nearby."""
        marks = self.marks(mask)
        if marks.mask:
            changing = self.fill_at(self.state.editing if mask is None else None)
            known = [self.neighbours(marks.mask), changing.marks.neighbours if changing else Area.nothing()]
            marks = replace(marks, neighbours=Area.union(known))
        box = marks.mask.box.grown(_DISTRUST_REACH).intersection(self.suspected.box)
        if not marks.mask or not box.area:
            return marks
        earlier = self.edits[: self.state.editing if mask is None else None]
        left = self.suspected.mask(box)
        for area in (marks.mask, *(edit.area for edit in earlier if edit.visible)):
            shared = area.box.intersection(box)
            if shared.area:
                left[shared.relative_to(box).slices] &= ~area.mask(shared)
        return replace(marks, distrust=Area.of(left, box.x, box.y))

    def project(self) -> Project:
        """A snapshot that another thread may use."""
        return replace(self.state, marks=self.marks())

    def as_saved(self) -> Project:
        """Like `project`, and quicker: it has what is painted only if that was saved too, in a project file."""
        return self.project() if is_saved_as_project(self.state) else self.state

    def note_save(self, save: Save) -> None:
        if self.state.saves[-1:] != (save,):
            self.state = self.state.with_save(save)
            self.noted.emit()

    def fill_at(self, index: int | None) -> FillEdit | None:
        edit = None if index is None else self.edits[index]
        return edit if isinstance(edit, FillEdit) else None

    def image_under(self, index: int | None, marks: Marks) -> Callable[[], Array]:
        """The picture that a fill starts from, for a worker to call: before edit `index`, or as it is now."""
        pixels = self.pixels
        # What lies under a mask has no effect, so the last edit need not be taken off to be filled again.
        if index is None or (index == len(self.edits) - 1 and self.edits[index].area is marks.mask):
            return lambda: pixels
        ground = self.ground
        earlier = self.edits[:index]
        return lambda: composed(ground, earlier)

    def commit(
        self, label: str, toggles: Toggles = (), state: Project | None = None, joining: Change | None = None
    ) -> Change | None:
        """Make one undoable change. If `joining` is still the last one, the two become one."""
        toggles = tuple(toggle for toggle in toggles if toggle[1])
        state = _unpainted(state) if state else self.state
        if not toggles and state.same_as(self.state):
            return None
        change = Change.between(label, self.state, state, toggles)
        self._apply(toggles, state)
        return self.history.push(change, joining)

    def sketch(self, layer: str, area: Area) -> None:
        """Flip pixels at once, as part of a drag that ends in `commit_sketch` or `drop_sketch`."""
        self._sketch.append((layer, area))
        self._toggle(layer, area)

    def commit_sketch(self, label: str) -> Change | None:
        toggles = tuple(self._sketch)
        self._sketch = []
        return self.history.push(Change.between(label, self.state, self.state, toggles)) if toggles else None

    def drop_sketch(self) -> None:
        while self._sketch:
            self._toggle(*self._sketch.pop())

    def _toggle(self, layer: str, area: Area) -> None:
        self.layers[layer].toggle(area)
        self.marks_changed.emit(area.box)

    def _return_to(self, toggles: Toggles, state: Project) -> None:
        """Undoing neither unwrites a file nor forgets where damage was seen."""
        kept = replace(state, photo=self.photo, name=self.name, saves=self.state.saves, suspected=self.suspected)
        self._apply(toggles, _unpainted(kept))

    def _apply(self, toggles: Toggles, state: Project) -> None:
        for layer, area in toggles:
            self._toggle(layer, area)
        old = self.state
        if state.edits != old.edits:
            self.edits_about_to_change.emit()
        self.state = state
        if state.under_edits != old.under_edits:
            self.ground = state.ground
            self.pixels[:] = composed(self.ground, state.edits)
            self.pixels_changed.emit(self.bounds)
        elif state.edits != old.edits:
            self._recompose(old.edits)
        if not state.same_as(old):
            self.state_changed.emit()

    def _recompose(self, old: tuple[Edit, ...]) -> None:
        changed = {edit.area for edit in set(old) ^ set(self.edits)}
        box = Box.enclosing(area.box for area in changed)
        # Edits added on top need only pasting. Otherwise the original goes back, and the rest on it in order.
        on_top = self.edits[: len(old)] == old
        for area in () if on_top else changed:
            where = area.box.slices if area.box.area < SMALL_BOX else area.points()
            self.pixels[where] = self.ground[where]
        part = self.pixels[box.slices]
        for edit in self.edits[len(old) if on_top else 0 :]:
            if edit.visible:
                paste(edit, part, box.x, box.y)
        for each in [box] if len(changed) > _MOST_ANNOUNCED else {area.box for area in changed}:
            self.pixels_changed.emit(each)

    def mark(self, label: str, area: Area, value: bool = True, layer: str = "mask") -> Change | None:
        """Add an area to a layer, or take it away."""
        return self.commit(label, ((layer, self.layers[layer].differing(area, value)),))

    def set_mask(self, label: str, area: Area) -> None:
        self.commit(label, (("mask", self.layers["mask"].area()), ("mask", area)))

    def set_guides(self, label: str, guides: Iterable[Guide]) -> None:
        self.commit(label, state=replace(self.state, marks=Marks(guides=tuple(guides))))

    def clear_marks(self) -> None:
        self.commit("Clear Mask", _toggles_of(self.marks()), replace(self.state, marks=Marks(), editing=None))

    def set_frame(self, label: str, frame: Frame | None, joining: Change | None = None) -> Change | None:
        frame = None if frame == Frame.whole(self.bounds) else frame
        return self.commit(label, state=replace(self.state, frame=frame), joining=joining)

    def set_adjustment(self, label: str, adjustment: Adjustment, joining: Change | None = None) -> Change | None:
        """For one under the edits, first have a worker read the `ground` of the adjusted state."""
        return self.commit(label, state=self.state.adjusted(adjustment), joining=joining)

    def set_tone(self, label: str, tone: Tone, joining: Change | None = None) -> Change | None:
        return self.set_adjustment(label, tone, joining)

    def adopt(self, label: str, project: Project) -> Change | None:
        """Take all the work of a project that was made from this one, as one step."""
        now = self.marks()
        toggles = () if now.same_as(project.marks) else _toggles_of(now) + _toggles_of(project.marks)
        return self.commit(label, toggles, replace(project, saves=self.state.saves))

    def add_fill(self, fill: FillEdit, replacing: int | None = None) -> None:
        """Its marks leave the layers. Anything painted since they were taken stays."""
        edits = list(self.edits)
        if replacing is None:
            edits.append(fill)
        else:
            edits[replacing] = fill
        used = tuple((name, self.layers[name].differing(area, False)) for name, area in _toggles_of(fill.marks))
        guides = tuple(guide for guide in self.state.guides if guide not in fill.marks.guides)
        self.commit(fill.title, used, replace(self.state, edits=tuple(edits), marks=Marks(guides=guides), editing=None))

    def add_stroke(self, edit: Edit, painting: Change | None = None) -> None:
        """Its area leaves the mask, in one step with its `painting`. Sources and guides stay for the next stroke."""
        used = (("mask", self.layers["mask"].differing(edit.area, False)),)
        self.commit(edit.title, used, replace(self.state, edits=(*self.edits, edit)), painting)

    def add_attempt(self, index: int, attempt: Attempt) -> None:
        if fill := self.fill_at(index):
            attempts = (*fill.attempts, attempt)
            self._swap("Fill Again", {index: replace(fill, attempts=attempts, current=len(attempts) - 1, visible=True)})

    def choose_attempt(self, index: int, current: int) -> None:
        if fill := self.fill_at(index):
            self._swap("Choose Try", {index: replace(fill, current=current)})

    def set_visible(self, indices: range, visible: bool) -> None:
        changed = {index: replace(self.edits[index], visible=visible) for index in indices}
        self._swap("Show Edit" if visible else "Hide Edit", changed)

    def rename_edit(self, index: int, name: str) -> None:
        if name != self.edits[index].name:
            self._swap("Rename Edit", {index: replace(self.edits[index], name=name)})

    def _swap(self, label: str, changed: dict[int, Edit]) -> None:
        edits = tuple(changed.get(index, edit) for index, edit in enumerate(self.edits))
        self.commit(label, state=replace(self.state, edits=edits))

    def delete_edits(self, indices: range) -> None:
        editing = self.state.editing
        if editing is not None and editing >= indices.start:
            editing = None if editing in indices else editing - len(indices)
        edits = self.edits[: indices.start] + self.edits[indices.stop :]
        self.commit("Delete Edit", state=replace(self.state, edits=edits, editing=editing))

    def reopen_fill(self, index: int) -> None:
        """Bring a fill's marks back in place of the present ones. The next fill replaces it."""
        if fill := self.fill_at(index):
            self.suspected = Area.union([self.suspected, fill.marks.distrust])
            toggles = _toggles_of(self.marks()) + _toggles_of(fill.marks)
            self.commit("Change Mask", toggles, replace(self.state, marks=fill.marks, editing=index))


def _unpainted(project: Project) -> Project:
    return replace(project, marks=Marks(guides=project.guides))


def _toggles_of(marks: Marks) -> Toggles:
    return tuple((name, area) for name in LAYERS if (area := getattr(marks, name)))
