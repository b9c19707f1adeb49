"""What all tools share, and how one is listed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

from PySide6.QtWidgets import QWidget

from app.canvas.canvas import Canvas
from app.canvas.tool import CanvasTool
from app.document.document import Document
from app.document.history import Change
from app.jobs.filler import Filler
from app.preferences import Preferences
from app.ui.dialogs import wait_for
from app.ui.services import Services
from inpaint_core.base.area import Area
from inpaint_core.project.recipe import Recipe

Result = TypeVar("Result")
Offer = tuple[str, Callable[[], object]]


class Say(Protocol):
    def __call__(self, text: str, offers: Sequence[Offer] = ()) -> None: ...


@dataclass(frozen=True)
class Context:
    """What a tool or a task's panel may use of the editor."""

    document: Document
    canvas: Canvas
    filler: Filler
    services: Services
    recipe: Callable[[], Recipe]
    say: Say
    """Shows a message above the picture."""

    @property
    def preferences(self) -> Preferences:
        return self.services.preferences

    @property
    def healing(self) -> bool:
        """Whether each stroke is acted on as it ends."""
        return self.preferences.heal.value

    def heal(self, area: Area, painting: Change | None) -> None:
        self.filler.heal(area, painting, self.recipe())

    def wait(self, doing: str, work: Callable[[], Result]) -> Result:
        """Run slow work while the window stays alive."""
        return wait_for(self.canvas, doing, work)


class Tool(CanvasTool):
    verb = ""
    """What the main button says while this tool is in hand, if it calls `apply` in place of filling."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.document = context.document

    def pick_up(self) -> None:
        """It has become the tool in hand."""

    def settle(self) -> None:
        """Finish what it has under way, since the mask is about to be filled."""

    def resize(self, larger: bool) -> bool:
        """Smaller or Larger. Returns whether it has a size of its own, in place of the brush's."""
        return False

    def apply(self) -> None:
        pass

    @property
    def can_undo(self) -> bool:
        """Whether it has a step of its own to take back, which came after the document's last."""
        return False

    def undo(self) -> None:
        pass

    def controls(self) -> QWidget | None:
        """Options of its own, for the bar above the picture. It is asked once."""
        return None


class ToolEntry(NamedTuple):
    title: str
    key: str
    icon: str
    hint: str
    make: Callable[[Context], Tool]
    options: tuple[str, ...] = ()
    """Which of the shared options apply: "size", "heal" and "mode", which is Add or Subtract."""
    needs: str = ""
    """What a method must declare for this tool to matter, such as "uses_source"."""
