"""The tools of Restore, in the order of its list."""

from app.restore.bring_back import BringBackBrush
from app.restore.crack_brush import CrackBrush
from app.restore.stain_brush import StainBrush
from app.tools.tool import ToolEntry
from app.tools.toolbox import CLONE_TOOL, SHARED_TOOLS

RESTORE_TOOLS = {
    **SHARED_TOOLS,
    "crack": ToolEntry(
        "Crack Brush",
        "J",
        "flash-outline",
        "Stroke roughly along a crack, or click its two ends.",
        CrackBrush,
        ("size", "heal"),
    ),
    "stain": ToolEntry(
        "Stain Brush",
        "U",
        "water-outline",
        "Paint over the whole stain, and a little beyond.",
        StainBrush,
        ("size", "heal"),
    ),
    **CLONE_TOOL,
    "bring_back": ToolEntry(
        "Bring Back", "Z", "history", "Paint where the original should show again.", BringBackBrush, ("size",)
    ),
}
