"""Which tool is in hand: the one chosen in the list, or one that a panel has lent."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, Signal

from app.tools.tool import Context, Tool, ToolEntry


class Hand(QObject):
    changed = Signal()
    tool: Tool
    hint: str
    options: tuple[str, ...]

    def __init__(self, context: Context, entries: Mapping[str, ToolEntry]) -> None:
        super().__init__()
        self._context = context
        self._entries = entries
        self.tools = {name: entry.make(context) for name, entry in entries.items()}
        self.is_lent = False
        self.purpose = self.tools["brush"]
        """The tool that the main button follows. The eraser only corrects what the one before it marked."""
        self.take_chosen()

    def take_chosen(self) -> None:
        name = self._context.preferences.tool.value
        self.is_lent = False
        self._take(self.tools[name], self._entries[name].hint, self._entries[name].options)

    def take_for_filling(self) -> None:
        """Make the main button fill. The eraser stays in hand, and any tool with a verb gives way to the brush."""
        if self.purpose.verb:
            self.purpose = self.tools["brush"]
            chosen = self._context.preferences.tool
            if self.tools[chosen.value].verb:
                chosen.set("brush")
            self.take_chosen()

    def lend(self, tool: Tool, hint: str, options: tuple[str, ...] = ()) -> None:
        self.is_lent = True
        self._take(tool, hint, options)

    def give_back(self) -> bool:
        """Returns whether a tool was lent."""
        lent = self.is_lent
        if lent:
            self.take_chosen()
        return lent

    def _take(self, tool: Tool, hint: str, options: tuple[str, ...]) -> None:
        self.tool = tool
        self.hint = hint
        self.options = options
        if tool is not self.tools["eraser"]:
            self.purpose = tool
        elif self.purpose not in self.tools.values():
            self.purpose = self.tools["brush"]
        self._context.canvas.set_tool(tool)
        self.changed.emit()
        tool.pick_up()
