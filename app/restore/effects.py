"""What each line of Restore stands for in a project: how to say it, take it off and put it back."""

from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import replace

from inpaint_core.project.project import Project
from inpaint_core.restore.proposal import KINDS
from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.frame import Frame
from inpaint_core.retouch.grain import Grain
from inpaint_core.retouch.pattern import Pattern
from inpaint_core.retouch.sharpen import Sharpen
from inpaint_core.retouch.tone import Palette, Tone

_NOUNS = {"cracks": "crack", "dust": "speck", "spots": "spot"}
_GENTLY = 0.3
_LEAST_TILT = 0.05  # degrees


class Effect(ABC):
    title: str
    steps: tuple[str, ...]
    """The automatic steps that make it."""
    promise: str
    """What the line says before they have run."""
    nothing: str
    """What it says if they found nothing to do."""

    @abstractmethod
    def is_on(self, project: Project) -> bool: ...

    @abstractmethod
    def described(self, project: Project) -> str:
        """While it is on."""

    @abstractmethod
    def off(self, project: Project) -> Project: ...

    @abstractmethod
    def back_on(self, project: Project, earlier: Project | None) -> Project | None:
        """As it was in the `earlier` project. None if there is nothing to put back."""


class FrameEffect(Effect):
    """Turning and mirroring are the user's, and stay."""

    title = "Frame"
    steps = ("split",)
    promise = "Crop and straighten"
    nothing = "The whole photo"

    def is_on(self, project: Project) -> bool:
        return bool(project.frame and project.frame.corners != Frame.whole(project.bounds).corners)

    def described(self, project: Project) -> str:
        tilt = abs(project.frame.tilt) if project.frame else 0
        return f"Cropped, and turned {tilt:.1f}°" if tilt >= _LEAST_TILT else "Cropped"

    def off(self, project: Project) -> Project:
        return _reframed(project, Frame.whole(project.bounds))

    def back_on(self, project: Project, earlier: Project | None) -> Project | None:
        return _reframed(project, earlier.frame) if earlier and earlier.frame else None


class DamageEffect(Effect):
    title = "Damage"
    steps = tuple(KINDS)
    promise = "Cracks, dust and spots"
    nothing = "None found"

    def is_on(self, project: Project) -> bool:
        return any(edit.step and edit.visible for edit in project.edits)

    def described(self, project: Project) -> str:
        counts = Counter[str]()
        mends = [edit for edit in project.edits if edit.step and edit.visible]
        for edit in mends:
            counts[edit.step] += edit.pieces
        words = [f"{counts[step]:,} {noun}{'s' * (counts[step] > 1)}" for step, noun in _NOUNS.items() if counts[step]]
        others = (edit.title.lower() for edit in mends if not counts[edit.step])
        return ", ".join(dict.fromkeys([*words, *others])).capitalize()

    def off(self, project: Project) -> Project:
        return _with_mends(project, visible=False)

    def back_on(self, project: Project, earlier: Project | None) -> Project | None:
        return _with_mends(project, visible=True) if any(edit.step for edit in project.edits) else None


class AdjustmentEffect(Effect):
    kinds: tuple[type[Adjustment], ...]

    def is_on(self, project: Project) -> bool:
        return any(project.adjustment(kind) for kind in self.kinds)

    def off(self, project: Project) -> Project:
        for kind in self.kinds:
            project = project.adjusted(kind())
        return project

    def back_on(self, project: Project, earlier: Project | None) -> Project | None:
        if not earlier:
            return None
        for kind in self.kinds:
            project = project.adjusted(earlier.adjustment(kind))
        return project


class PatternEffect(AdjustmentEffect):
    title = "Pattern"
    steps = ("pattern",)
    promise = "Printed dots, embossed paper"
    nothing = "None found"
    kinds = (Pattern,)

    def described(self, project: Project) -> str:
        return "Printed dots taken out" if project.adjustment(Pattern).softening > 0 else "Embossing taken out"


class ToneEffect(AdjustmentEffect):
    title = "Tone"
    steps = ("tone",)
    promise = "Fading and colour casts"
    nothing = "Not faded"
    kinds = (Tone,)

    def described(self, project: Project) -> str:
        tone = project.tone
        if tone.fade and not tone.fade.changes_nothing and tone.strength:
            return "Fading undone"
        evened = tone.fade and tone.fade.evened and tone.palette is not Palette.COLOUR
        return "Blotches evened out" if evened else "Adjusted"


class DetailEffect(AdjustmentEffect):
    """A matter of taste, so no automatic step makes it."""

    title = "Detail"
    steps = ()
    promise = nothing = "Grain and sharpness, by hand"
    kinds = (Grain, Sharpen)

    def described(self, project: Project) -> str:
        done = {"less grain": project.adjustment(Grain), "sharpened": project.adjustment(Sharpen)}
        return ", ".join(words for words, adjustment in done.items() if adjustment).capitalize()

    def back_on(self, project: Project, earlier: Project | None) -> Project | None:
        return super().back_on(project, earlier) or project.adjusted(Grain(_GENTLY)).adjusted(Sharpen(_GENTLY))


def _reframed(project: Project, outline: Frame) -> Project:
    whole = Frame.whole(project.bounds)
    present = project.frame or whole
    frame = replace(outline, turns=present.turns, mirrored=present.mirrored)
    return replace(project, frame=None if frame == whole else frame)


def _with_mends(project: Project, visible: bool) -> Project:
    edits = (
        replace(edit, visible=visible) if edit.step and edit.visible != visible else edit for edit in project.edits
    )
    return replace(project, edits=tuple(edits))
