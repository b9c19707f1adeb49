"""The page on which one document is restored, or has objects removed.

The work runs from left to right: the task's steps and tools, the picture, and the fill with its results.
"""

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
from app.panels.tool_options import ToolOptions
from app.panels.watch_panel import WatchPanel
from app.panels.watch_strip import WatchStrip
from app.restore.damage_search import DamageSearch
from app.restore.panel import RestorePanel
from app.restore.restore_button import has_mends
from app.restore.restorer import Restorer
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.services import Services
from app.ui.widgets import column, holder, rule, set_primary
from app.window.checking import Checking
from app.window.fill_display import FillDisplay
from app.window.main_action import MainAction
from app.window.view_options import ViewOptions

_MARGIN = 10
_TASK_WIDTH = 20  # in heights of a line of text
_FILL_WIDTH = 17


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
        self.banner = Banner(self.canvas)
        self.filler = Filler(document, services.kernels, services.pace)
        self.method = MethodPanel(preferences)
        self.context = Context(document, self.canvas, self.filler, services, self.method.recipe, self.banner.say)
        self.hand = Hand(self.context, tools.entries)
        self.damage = DamageSearch(self.context, self.hand)
        self.restorer = Restorer(self.context)
        self.restore = RestorePanel(self.context, self.hand, self.damage, self.restorer)
        self.progress = ProgressPanel(commands["fill"], commands["cancel"])
        self.edits = EditList(self.context)
        self.options = ToolOptions(self.context, self.hand)
        self.watch = WatchPanel(services.pace, commands)
        self._strip_slot = column()
        self._display = FillDisplay(self.context, self.progress, self.banner, self._strip_slot)
        self.playback = self._display.playback
        self._main = MainAction(self.context, self.hand, self.damage, self.restorer, self.edits)
        self.checking = Checking(self.context, self)
        self._view = ViewOptions(self.context)
        self._masks = MaskCommands(self.context, self.stop)
        self._tool_list = ToolList(tools)
        self._lay_out()
        self._connect()
        self._show_task()

    def _lay_out(self) -> None:
        preferences = self._services.preferences
        line = self.fontMetrics().height()
        task = holder(column(self.restore, self._tool_list, None, margin=_MARGIN, stretch=0))
        task.setMinimumWidth(_TASK_WIDTH * line)
        picture = column(self.options, self.canvas, self._strip_slot, stretch=1)
        picture.setSpacing(0)
        middle = holder(picture)
        self.banner.setParent(middle)
        # What can change its height comes last, so that nothing above it moves.
        parts = self.progress, self.watch, rule(), self.method, holder(column(self.edits))
        side = holder(column(*parts, margin=_MARGIN, stretch=4))
        side.setMinimumWidth(_FILL_WIDTH * line)
        for part in (task, middle, side):
            self.addWidget(part)
        self.setStretchFactor(1, 1)
        self.setSizes([preferences.task_width.value, 1, preferences.panel_width.value])
        self.splitterMoved.connect(self._remember_widths)

    def _connect(self) -> None:
        preferences = self._services.preferences
        self._services.installer.changed.connect(self.method.relist)
        for signal in (
            self.document.history.changed,
            self.filler.started,
            self.filler.stopped,
            self.filler.filled,
            self.hand.changed,
            self.damage.changed,
            self.restorer.changed,
            self.checking.changed,
            self.edits.selection_changed,
            self.canvas.tool_released,
        ):
            signal.connect(self._refresh)
        for signal in (self._tools.picked, preferences.tool.changed):
            signal.connect(self._take_chosen_tool)
        preferences.task.changed.connect(self._show_task)
        self.edits.reopened.connect(self.hand.take_for_filling)

    def handlers(self) -> Handlers:
        if self.checking.page:
            return self.checking.page.handlers()
        handlers: dict[str, Callable[[], object]] = {
            "fill": self._main.run,
            "cancel": self._cancel,
            "heal": self._tools.toggle_heal,
            "smaller": partial(self.options.resize_tool, larger=False),
            "larger": partial(self.options.resize_tool, larger=True),
            **{name: partial(self._in_restore, run) for name, run in self.restore.handlers().items()},
            **self._masks.handlers(),
            **self.edits.handlers(),
            **self._view.handlers(),
            **self._display.handlers(),
        }
        if has_mends(self.document.state):
            handlers["check"] = self._check
        if self._main.can_undo:
            handlers["undo"] = self._main.undo
        if self.document.history.redo_label:
            handlers["redo"] = self.document.history.redo
        return handlers

    @property
    def strip(self) -> WatchStrip:
        return self._display.strip

    @property
    def busy(self) -> bool:
        """Whether a change from elsewhere would get in the user's way."""
        return self._main.running or self.canvas.dragging or self.checking.page is not None

    def stop(self) -> None:
        """End all work in progress."""
        self.checking.end()
        self._main.stop()
        self.playback.go_live()

    def _check(self) -> None:
        self.stop()
        self.checking.begin()

    def _cancel(self) -> None:
        if not self._main.cancel() and not self._display.dismiss():
            self.banner.hide()

    def _in_restore(self, run: Callable[[], object]) -> None:
        self._tools.enter("restore")
        run()

    def _take_chosen_tool(self) -> None:
        self.checking.end()
        self.hand.take_chosen()

    def _remember_widths(self) -> None:
        preferences = self._services.preferences
        task, _, side = self.sizes()
        preferences.task_width.set(task)
        preferences.panel_width.set(side)

    def _show_task(self) -> None:
        task = self._services.preferences.task.value
        if task != "restore":
            self.damage.dismiss()
            self.hand.give_back()
        self.restore.setVisible(task == "restore")
        self._tool_list.show_task(task)
        self.options.refresh()
        self._refresh()

    def _refresh(self) -> None:
        """At most one button stands out at a time."""
        has_work = self._main.has_work
        self.progress.fill_button.setText(self._main.verb)
        self._display.advise(not self.damage.ready and not self.hand.purpose.verb)
        set_primary(self.progress.fill_button, has_work)
        self.restore.top.give_way(has_work)
        self._tools.show_choice(not self.hand.is_lent)
        self.changed.emit()
