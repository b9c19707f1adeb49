"""The tools that Restore and Remove share."""

from functools import partial

from app.tools.brush import Brush, HealingBrush
from app.tools.clone_brush import CloneBrush
from app.tools.tool import ToolEntry

SHARED_TOOLS = {
    "brush": ToolEntry(
        "Brush", "B", "brush", "Paint over what should go. Shift-click draws straight.", HealingBrush, ("size", "heal")
    ),
    "eraser": ToolEntry("Eraser", "E", "eraser", "Erase marks.", partial(Brush, layer=None), ("size",)),
}
CLONE_TOOL = {"clone": ToolEntry("Clone Brush", "K", "stamper", "Click the source, then paint.", CloneBrush, ("size",))}
