"""A photo with all the work on it, as one value that any thread may use."""

from dataclasses import dataclass, field, fields, replace
from typing import TypeVar

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.files.caption import Caption
from inpaint_core.files.photo import Photo
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.ground import ground_of
from inpaint_core.project.marks import Guide, Marks
from inpaint_core.project.records import Doubt, Print, Save
from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.adjustments import KINDS
from inpaint_core.retouch.frame import Corners, Frame
from inpaint_core.retouch.tone import Tone

Kind = TypeVar("Kind", bound=Adjustment)


@dataclass(frozen=True, eq=False)
class Project:
    photo: Photo
    """Untouched."""
    name: str
    marks: Marks = field(default_factory=Marks)
    edits: tuple[Edit, ...] = ()
    editing: int | None = None
    """The fill that filling the marks will replace."""
    frame: Frame | None = None
    adjustments: tuple[Adjustment, ...] = ()
    """At most one of a kind, in the order of applying."""
    steps: frozenset[str] = frozenset()
    """The automatic steps that it has had, even if they found nothing."""
    doubts: tuple[Doubt, ...] = ()
    suspected: Area = field(default_factory=Area.nothing)
    """Damage that was found. No fill learns from the part of it that is still there."""
    waiting_prints: tuple[Corners, ...] = ()
    """Outlines that were too doubtful to cut along unattended."""
    caption: Caption = field(default_factory=Caption)
    prints: tuple[Print, ...] = ()
    """What it has been split into."""
    left_out: bool = False
    """Of Restore All and Save All."""
    saves: tuple[Save, ...] = ()
    """The files that were written from it, the newest last."""

    @property
    def bounds(self) -> Box:
        return Box.of(self.photo.pixels)

    @property
    def guides(self) -> tuple[Guide, ...]:
        return self.marks.guides

    @property
    def ground(self) -> Array:
        """What the edits lie on: the original, with the adjustments that go under them. Slow the first time."""
        return ground_of(self.photo, self.under_edits)

    @property
    def under_edits(self) -> tuple[Adjustment, ...]:
        return tuple(each for each in self.adjustments if each and each.under_edits)

    @property
    def over_edits(self) -> tuple[Adjustment, ...]:
        return tuple(each for each in self.adjustments if each and not each.under_edits)

    @property
    def tone(self) -> Tone:
        return self.adjustment(Tone)

    @property
    def changes_picture(self) -> bool:
        """Or its caption: whether a saved copy would differ from the original."""
        return bool(self.edits or self.frame or any(self.adjustments) or self.caption)

    @property
    def has_doubts(self) -> bool:
        return bool(self.doubts or self.waiting_prints)

    @property
    def without_work(self) -> "Project":
        """The original, framed as the result is."""
        return Project(self.photo, self.name, frame=self.frame)

    def adjustment(self, kind: type[Kind]) -> Kind:
        """The default, if it has none of this kind."""
        return next((each for each in self.adjustments if isinstance(each, kind)), kind())

    def adjusted(self, adjustment: Adjustment) -> "Project":
        """With this in place of the one of its kind."""
        wanted = {each.kind: each for each in self.adjustments if each.kind != adjustment.kind}
        if adjustment != type(adjustment)():
            wanted[adjustment.kind] = adjustment
        return replace(self, adjustments=tuple(wanted[kind] for kind in KINDS if kind in wanted))

    def with_save(self, save: Save) -> "Project":
        return replace(self, saves=(*(each for each in self.saves if each.path != save.path), save))

    def same_as(self, other: "Project") -> bool:
        """Edits count as the same only if they are the very same objects."""
        plain = (each.name for each in fields(self) if each.name not in ("marks", "suspected"))
        return (
            all(getattr(self, name) == getattr(other, name) for name in plain)
            and self.marks.same_as(other.marks)
            and self.suspected.same_as(other.suspected)
        )
