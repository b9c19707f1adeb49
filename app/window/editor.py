"""The page on which one document is restored, or has objects removed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter

from app.canvas.canvas import Canvas
from app.canvas.colours import mask_colour
from app.canvas.document_tiles import DocumentTiles
from app.canvas.tiles import Tiles
from app.canvas.view import view_handlers
from app.document.document import Document
from app.jobs.fill_job import FillJob
from app.jobs.filler import Filler
from app.panels.banner import Banner
from app.panels.edit_list import EditList
from app.panels.edit_model import credit
from app.panels.mask_commands import MaskCommands
from app.panels.method_panel import MethodPanel
from app.panels.progress_panel import ProgressPanel
from app.panels.tool_list import ToolActions, ToolList
from app.panels.tool_options import ToolOptions, resize_brush
from app.panels.watch_panel import WatchPanel
from app.panels.watch_strip import WatchStrip
from app.restore.panel import RestorePanel
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.services import Services
from app.ui.widgets import column, holder, scroller
from inpaint_core.compare.trial import duration
from inpaint_core.project.edits.fill import Attempt

_LIST_WIDTH = 190
_ADVICE = {
    "restore": "Find Damage, or paint over it and press Fill.",
    "remove": "Select what should go, and press Fill.",
}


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
        self.restore = RestorePanel(self.context, self.hand)
        self.damage = self.restore.damage
        self.strip = WatchStrip(self.canvas, document, services)
        self.progress = ProgressPanel(commands["fill"], commands["cancel"])
        self.edits = EditList(self.context)
        self._masks = MaskCommands(self.context, self.stop)
        self._tool_list = ToolList(tools)
        self.options = ToolOptions(self.context, self.hand)
        self.watch = WatchPanel(services.pace, commands)
        self._lay_out()
        self._connect()
        for name in ("split", "hide_marks"):
            commands[name].setChecked(False)
        self._show_task()
        self._show_overlays()
        self._refresh()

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
        self.filler.started.connect(self._fill_started)
        self.filler.ended.connect(self._fill_ended)
        self.filler.filled.connect(self._filled)
        self.filler.refused.connect(self.banner.say)
        self._services.installer.changed.connect(self.method.relist)
        self.document.history.changed.connect(self._document_changed)
        for signal in (self.hand.changed, self.damage.changed, self.edits.selection_changed, self.canvas.tool_released):
            signal.connect(self._refresh)
        for signal in (self._tools.picked, preferences.tool.changed):
            signal.connect(self._take_chosen_tool)
        preferences.task.changed.connect(self._show_task)
        preferences.mask_colour.changed.connect(self._show_mask_colour)
        preferences.overlays.changed.connect(self._show_overlays)
        preferences.brush_size.changed.connect(self._show_overlays)

    def handlers(self) -> Handlers:
        preferences = self._services.preferences
        commands = self._services.commands
        restoring = {**self.restore.handlers(), "heal": lambda: preferences.heal.set(not preferences.heal.value)}
        handlers: dict[str, Callable[[], object]] = {
            "fill": self.fill,
            "cancel": self.cancel,
            "smaller": partial(resize_brush, preferences.brush_size, larger=False),
            "larger": partial(resize_brush, preferences.brush_size, larger=True),
            "split": lambda: self.canvas.set_split(commands["split"].isChecked()),
            "hide_marks": self._show_overlays,
            **{name: partial(self._in_restore, run) for name, run in restoring.items()},
            **self._masks.handlers(),
            **self.edits.handlers(),
            **view_handlers(self.canvas),
        }
        if self.document.history.undo_label or self.filler.job or self.hand.tool.can_undo:
            handlers["undo"] = self._undo
        if self.document.history.redo_label:
            handlers["redo"] = self.document.history.redo
        return handlers

    @property
    def busy(self) -> bool:
        """Whether a change from elsewhere would get in the user's way."""
        return bool(self.filler.job) or self.canvas.dragging

    def fill(self) -> None:
        """What the main button says."""
        self.hand.tool.settle()
        if self.canvas.tool.confirm():
            self.canvas.update()
            return
        self.canvas.cancel_tool()
        if self.hand.purpose.verb:
            self.hand.purpose.apply()
        elif (again := self._fill_to_repeat()) is not None:
            self.filler.fill_again(again, self.method.recipe())
        elif not self.filler.job:
            usual = "removal" if self._services.preferences.task.value == "remove" else "fill"
            purpose = self.damage.accept() or usual
            self.filler.fill(self.method.recipe(), purpose)

    def cancel(self) -> None:
        if self.filler.job:
            self.filler.cancel()
        elif self.canvas.cancel_tool() or (self.hand.purpose.verb and self.hand.give_back()):
            return
        elif not self.damage.dismiss() and not self.hand.give_back() and not self.strip.dismiss():
            self.banner.hide()

    def stop(self) -> None:
        """End all work in progress."""
        self.filler.cancel()
        self.canvas.cancel_tool()
        self.damage.dismiss()
        self.hand.give_back()

    def _fill_to_repeat(self) -> int | None:
        return None if self.document.layers["mask"] or self.damage.ready else self.edits.selected_fill

    def _in_restore(self, run: Callable[[], object]) -> None:
        self._tools.enter("restore")
        run()

    def _undo(self) -> None:
        """While something is under way, undo takes back just that."""
        if self.filler.job:
            self.filler.cancel()
        elif self.hand.tool.can_undo:
            self.hand.tool.undo()
            self.canvas.update()
            self._refresh()
        else:
            self.document.history.undo()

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
        self._document_changed()

    def _show_mask_colour(self, name: str) -> None:
        self.canvas.pictures.set_mask_colour(mask_colour(name, self.document.photo.pixels))
        self.canvas.update()

    def _show_overlays(self) -> None:
        self.canvas.show_overlays = self._services.preferences.overlays.value
        self.canvas.show_marks = not self._services.commands["hide_marks"].isChecked()
        self.canvas.update()

    def _refresh(self) -> None:
        usual = "Mend" if self.damage.ready else "Fill" if self._fill_to_repeat() is None else "Fill Again"
        self.progress.fill_button.setText(self.hand.purpose.verb or usual)
        self._tools.show_choice(not self.hand.is_lent)
        self.changed.emit()

    def _document_changed(self) -> None:
        self.canvas.highlight(())
        if not self.filler.job:
            self.strip.dismiss()
            self.progress.rest(_ADVICE[self._services.preferences.task.value])
        self._refresh()

    def _fill_started(self, job: FillJob) -> None:
        self.canvas.watch(job, quietly=self.filler.healing)
        self.strip.begin(job)
        self.progress.begin("Starting…")
        job.advanced.connect(self.progress.follow)
        if not self.filler.healing:
            self.banner.hide()
        self.changed.emit()

    def _fill_ended(self) -> None:
        self.canvas.watch(None)
        self.strip.end()
        self.progress.rest("Stopped. The photo and the mask are as they were.")
        self.changed.emit()

    def _filled(self, attempt: Attempt, seconds: float) -> None:
        self.progress.rest(f"Filled by {credit(attempt)} in {duration(seconds)}. Hold O to see the original.")
