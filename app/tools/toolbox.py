"""The list of tools."""

from collections.abc import Callable
from typing import NamedTuple

from app.document import shapes
from app.document.document import Document
from app.document.history import Change
from app.preferences import Preferences
from app.tools.brush import Brush
from app.tools.outlines import BoxTool, GuideTool, Lasso
from app.tools.picking import ObjectSelect, Waiter, Wand
from app.tools.tool import Tool
from inpaint_core.base.area import Area


class Entry(NamedTuple):
    title: str
    key: str
    icon: str
    hint: str
    options: str = ""
    """Which of the tool options apply: "brush", "wand" or none."""


BASIC = ("brush", "eraser")
TOOLS = {
    "brush": Entry(
        "Brush", "B", "brush", "Paint over what should go. Alt erases; Shift-click draws straight.", "brush"
    ),
    "eraser": Entry("Eraser", "E", "eraser", "Erase marks.", "brush"),
    "lasso": Entry("Lasso and Polygon", "L", "lasso", "Drag a loop, or click corners and press Enter. Alt subtracts."),
    "rectangle": Entry("Rectangle", "R", "selection", "Drag a box. Alt subtracts."),
    "wand": Entry(
        "Colour Wand", "W", "auto-fix", "Click ink, a date stamp or text to mark its colour. Alt subtracts.", "wand"
    ),
    "object": Entry(
        "Select Object",
        "S",
        "selection-search",
        "Drag a box or loop round it, then stroke inside to add. Alt-stroke removes.",
    ),
    "source": Entry("Copy From Here", "C", "stamper", "Paint where patches may come from.", "brush"),
    "avoid": Entry("Never Copy From Here", "X", "cancel", "Paint where patches may not come from.", "brush"),
    "guide": Entry(
        "Guide Line", "G", "vector-polyline", "Draw along an edge and on through the hole. Alt-click removes."
    ),
}


def make_tools(
    document: Document, preferences: Preferences, wait: Waiter, heal: Callable[[Area, Change | None], None]
) -> dict[str, Tool]:
    return {
        "brush": Brush(document, preferences, "mask", heal),
        "eraser": Brush(document, preferences, None),
        "lasso": Lasso(document),
        "rectangle": BoxTool(
            document, lambda box, erasing: document.mark("Rectangle", shapes.rectangle(box), not erasing)
        ),
        "wand": Wand(document, preferences, wait),
        "object": ObjectSelect(document, wait),
        "source": Brush(document, preferences, "source"),
        "avoid": Brush(document, preferences, "avoid"),
        "guide": GuideTool(document),
    }
