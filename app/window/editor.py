"""The page on which one document is restored, or has objects removed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter

from app.canvas.canvas import Canvas
from app.canvas.colours import mask_colour
from app.canvas.document_tiles import DocumentTiles
from app.canvas.tiles import Tiles
from app.document.document import Document
from app.jobs.filler import Filler
from app.panels.banner import Banner
from app.panels.edit_list import EditList
from app.panels.mask_commands import MaskCommands
from app.panels.method_panel import MethodPanel
from app.panels.progress_panel import ProgressPanel
from app.panels.tool_list import ToolActions, ToolList
from app.panels.tool_options import ToolOptions, resize_brush
from app.panels.watch_panel import WatchPanel
from app.panels.watch_strip import WatchStrip
from app.restore.damage_search import DamageSearch
from app.restore.panel import RestorePanel
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.services import Services
from app.ui.widgets import column, holder, scroller
from app.window.fill_display import FillDisplay
from app.window.main_action import MainAction
from app.window.view_options import ViewOptions

_LIST_WIDTH = 190


class Editor(QSplitter):
    changed = Signal()
    """The set of commands may be different."""

    def __init__(self, document: Document, original: Tiles, services: Services, tools: ToolActions) -> None:
        super().__init__(childrenCollapsible=False)
        self.document = document
        self._services = services
        self._tools = tools
        preferences = services.preferences
        commands = services.commands
        colour = mask_colour(preferences.mask_colour.value, document.photo.pixels)
        self.canvas = Canvas(document, DocumentTiles(document, original, colour))
        self.banner = Banner()
        self.filler = Filler(document, services.kernels, services.pace)
        self.method = MethodPanel(preferences)
        self.context = Context(document, self.canvas, self.filler, services, self.method.recipe, self.banner.say)
        self.hand = Hand(self.context, tools.entries)
        self.damage = DamageSearch(self.context, self.hand)
        self.restore = RestorePanel(self.context, self.hand, self.damage)
        self.strip = WatchStrip(self.canvas, document, services)
        self.progress = ProgressPanel(commands["fill"], commands["cancel"])
        self.edits = EditList(self.context)
        self._main = MainAction(self.context, self.hand, self.damage, self.edits)
        self._display = FillDisplay(self.context, self.strip, self.progress, self.banner)
        self._view = ViewOptions(self.context)
        self._masks = MaskCommands(self.context, self.stop)
        self._tool_list = ToolList(tools)
        self.options = ToolOptions(self.context, self.hand)
        self.watch = WatchPanel(services.pace, commands)
        self._lay_out()
        self._connect()
        self._show_task()

    def _lay_out(self) -> None:
        preferences = self._services.preferences
        lists = column(self._tool_list, self.edits, None, margin=6, stretch=1)
        picture = column(self.options, self.banner, self.canvas, self.strip, stretch=2)
        picture.setSpacing(0)
        self._restoring = scroller(column(self.restore, None, margin=8))
        # However much of Restore's panel is open, the fill's controls stay in sight.
        side = holder(
            column(self._restoring, column(self.method, self.progress, self.watch, margin=8), None, stretch=0)
        )
        side.setMinimumWidth(max(self.watch.minimumSizeHint().width(), self.restore.minimumSizeHint().width()) + 32)
        for part in (holder(lists), holder(picture), side):
            self.addWidget(part)
        self.setStretchFactor(1, 1)
        self.setSizes([_LIST_WIDTH, 1, preferences.panel_width.value])
        self.splitterMoved.connect(lambda: preferences.panel_width.set(side.width()))

    def _connect(self) -> None:
        preferences = self._services.preferences
        self._services.installer.changed.connect(self.method.relist)
        for signal in (
            self.document.history.changed,
            self.filler.started,
            self.filler.ended,
            self.hand.changed,
            self.damage.changed,
            self.edits.selection_changed,
            self.canvas.tool_released,
        ):
            signal.connect(self._refresh)
        for signal in (self._tools.picked, preferences.tool.changed):
            signal.connect(self._take_chosen_tool)
        preferences.task.changed.connect(self._show_task)

    def handlers(self) -> Handlers:
        preferences = self._services.preferences
        restoring = {**self.restore.handlers(), "heal": lambda: preferences.heal.set(not preferences.heal.value)}
        handlers: dict[str, Callable[[], object]] = {
            "fill": self._main.run,
            "cancel": self._cancel,
            "smaller": partial(self._resize, larger=False),
            "larger": partial(self._resize, larger=True),
            **{name: partial(self._in_restore, run) for name, run in restoring.items()},
            **self._masks.handlers(),
            **self.edits.handlers(),
            **self._view.handlers(),
        }
        if self._main.can_undo:
            handlers["undo"] = self._main.undo
        if self.document.history.redo_label:
            handlers["redo"] = self.document.history.redo
        return handlers

    @property
    def busy(self) -> bool:
        """Whether a change from elsewhere would get in the user's way."""
        return bool(self.filler.job) or self.canvas.dragging

    def stop(self) -> None:
        """End all work in progress."""
        self._main.stop()

    def _cancel(self) -> None:
        if not self._main.cancel() and not self.strip.dismiss():
            self.banner.hide()

    def _resize(self, larger: bool) -> None:
        if not self.hand.tool.resize(larger):
            resize_brush(self._services.preferences.brush_size, larger)

    def _in_restore(self, run: Callable[[], object]) -> None:
        self._tools.enter("restore")
        run()

    def _take_chosen_tool(self) -> None:
        self.hand.take_chosen()

    def _show_task(self) -> None:
        task = self._services.preferences.task.value
        if task != "restore":
            self.damage.dismiss()
            self.hand.give_back()
        self._restoring.setVisible(task == "restore")
        self._tool_list.show_task(task)
        self.options.refresh()
        self._refresh()

    def _refresh(self) -> None:
        self.progress.fill_button.setText(self._main.verb)
        self._tools.show_choice(not self.hand.is_lent)
        self.changed.emit()
