"""The tools of Remove, in the order of its list."""

from functools import partial

from app.remove.outline_tools import GuideTool, Lasso, Rectangle
from app.remove.select_tool import ObjectSelect
from app.remove.wand import Wand
from app.tools.brush import Brush
from app.tools.tool import ToolEntry
from app.tools.toolbox import SHARED_TOOLS

_MODE = ("mode",)
REMOVE_TOOLS = {
    "object": ToolEntry(
        "Select Object",
        "S",
        "selection-search",
        "Click a thing or a wire, or drag a box.",
        ObjectSelect,
        _MODE,
    ),
    **SHARED_TOOLS,
    "lasso": ToolEntry("Lasso", "L", "lasso", "Drag a loop, or click its corners and press Enter.", Lasso, _MODE),
    "rectangle": ToolEntry("Rectangle", "R", "selection", "Drag a box.", Rectangle, _MODE),
    "wand": ToolEntry("Colour Wand", "W", "auto-fix", "Click ink, a date stamp or text.", Wand, _MODE),
    "source": ToolEntry(
        "Copy From Here",
        "C",
        "content-copy",
        "Paint where patches may come from.",
        partial(Brush, layer="source"),
        ("size",),
        "uses_source",
    ),
    "avoid": ToolEntry(
        "Never Copy This",
        "X",
        "cancel",
        "Paint where patches may not come from.",
        partial(Brush, layer="avoid"),
        ("size",),
        "uses_source",
    ),
    "guide": ToolEntry(
        "Guide Line",
        "G",
        "vector-polyline",
        "Draw along an edge and on through the hole.",
        GuideTool,
        _MODE,
        "uses_guides",
    ),
}
