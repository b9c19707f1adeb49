"""The page on which one document is painted and filled."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter, QWidget

from app.canvas.canvas import Canvas
from app.canvas.scenery import Scenery
from app.canvas.view import view_handlers
from app.dialogs import wait_for
from app.document import shapes
from app.document.document import Document
from app.document.history import Change
from app.jobs.fill_job import FillJob
from app.jobs.filler import Filler
from app.panels.banner import Banner
from app.panels.damage_panel import DamagePanel
from app.panels.level_strip import LevelStrip
from app.panels.method_panel import MethodPanel
from app.panels.progress_panel import ProgressPanel
from app.panels.repair_list import RepairList
from app.panels.tool_bar import ToolOptions, resize_brush
from app.panels.watch_panel import WatchPanel
from app.tools.toolbox import make_tools
from app.widgets import column, configured, holder
from app.window.commands import Handlers
from app.window.services import Services
from inpaint_core import METHODS
from inpaint_core.base.area import Area
from inpaint_core.compare.trial import duration
from inpaint_core.project.repair import Repair

_GROWTH = 2  # pixels


class Editor(QSplitter):
    def __init__(self, document: Document, scenery: Scenery, services: Services) -> None:
        super().__init__(childrenCollapsible=False)
        self.document, self.scenery, self._services = document, scenery, services
        preferences, commands = services.preferences, services.commands
        self.canvas, self.banner = Canvas(document, scenery), Banner()
        self.filler = Filler(document, services.kernels, services.pace)
        self.strip = LevelStrip(scenery.icc)
        self.method = MethodPanel(preferences)
        self.progress = ProgressPanel(commands["fill"], commands["cancel"])
        self.damage = DamagePanel(document, self.canvas, services.kernels)
        buttons = [commands[name] for name in ("another", "edit_repair", "hide_repair", "delete_repair")]
        self.repairs = RepairList(document, buttons, (commands["previous_try"], commands["next_try"]))
        self._tools = make_tools(document, preferences, partial(wait_for, self), self._heal)
        self._lay_out(WatchPanel(services.pace, commands["pause"], commands["step"]))

        self.filler.started.connect(self._fill_started)
        self.filler.ended.connect(self._fill_ended)
        self.filler.repaired.connect(self._repaired)
        self.filler.refused.connect(self.banner.say)
        self.repairs.picked.connect(self._point_at)
        self.damage.tool_returned.connect(self._take_tool)
        document.history.changed.connect(self._document_changed)
        preferences.tool.changed.connect(self._take_tool)
        preferences.overlays.changed.connect(self._show_overlays)
        preferences.brush_size.changed.connect(self._show_overlays)
        for name in ("split", "hide_marks"):
            commands[name].setChecked(False)
        self._take_tool()
        self._show_overlays()
        self.repairs.refresh()
        self._document_changed()

    def _lay_out(self, watch: QWidget) -> None:
        preferences = self._services.preferences
        picture = column(ToolOptions(preferences), self.banner, self.canvas)
        picture.setSpacing(0)
        picture.setStretch(2, 1)
        panels = column(self.damage, self.method, self.progress, watch, self.strip, self.repairs, None, margin=10)
        panels.setSpacing(10)
        panels.setStretchFactor(self.repairs, 1)
        side = configured(
            QScrollArea(), widgetResizable=True, frameShape=QFrame.Shape.NoFrame, focusPolicy=Qt.FocusPolicy.NoFocus
        )
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side.setWidget(holder(panels))
        side.setMinimumWidth(watch.minimumSizeHint().width() + 40)
        self.addWidget(holder(picture))
        self.addWidget(side)
        self.setStretchFactor(0, 1)
        self.setSizes([1, preferences.panel_width.value])
        self.splitterMoved.connect(lambda: preferences.panel_width.set(side.width()))

    def handlers(self) -> Handlers:
        document, canvas, preferences, commands = self.document, self.canvas, *self._services[:2]
        handlers: dict[str, Callable[[], object]] = {
            "fill": self.fill,
            "cancel": self.cancel,
            "clear": document.clear_marks,
            "find_damage": self.damage.search,
            "grow": partial(self._reshape_mask, "Grow Mask", lambda area: shapes.grown(area, _GROWTH, document.bounds)),
            "shrink": partial(
                self._reshape_mask, "Shrink Mask", lambda area: shapes.grown(area, -_GROWTH, document.bounds)
            ),
            "invert": self.invert_mask,
            "heal": lambda: preferences.heal.set(not preferences.heal.value),
            "smaller": partial(resize_brush, preferences.brush_size, larger=False),
            "larger": partial(resize_brush, preferences.brush_size, larger=True),
            "split": lambda: canvas.set_split(commands["split"].isChecked()),
            "hide_marks": self._show_overlays,
            **view_handlers(canvas),
        }
        if document.history.undo_label or self.filler.job:
            handlers["undo"] = self._undo
        if document.history.redo_label:
            handlers["redo"] = document.history.redo
        return handlers | (self._repair_handlers() if document.repairs else {})

    def _repair_handlers(self) -> dict[str, Callable[[], object]]:
        document = self.document

        def on_selected(act: Callable[[int, Repair], object]) -> Callable[[], object]:
            return lambda: act(self.selected, document.repairs[self.selected])

        def flip(step: int) -> Callable[[], object]:
            return on_selected(
                lambda i, repair: document.choose_attempt(i, (repair.current + step) % len(repair.attempts))
            )

        return {
            "another": on_selected(self._try_another),
            "previous_try": flip(-1),
            "next_try": flip(1),
            "edit_repair": self._edit_repair,
            "hide_repair": on_selected(lambda i, repair: document.set_visible(i, not repair.visible)),
            "delete_repair": on_selected(lambda i, _: document.delete_repair(i)),
        }

    @property
    def selected(self) -> int:
        """The repair that commands act on."""
        return len(self.document.repairs) - 1 if self.repairs.current is None else self.repairs.current

    def fill(self) -> None:
        if self.canvas.tool.confirm():
            self.canvas.update()
            return
        self.canvas.cancel_tool()
        proposed = self.damage.ready
        self.damage.accept()
        if self._fills_again and not proposed:
            self.filler.fill_again(self.selected, self.method.recipe())
        else:
            self.filler.fill(self.method.recipe())

    def cancel(self) -> None:
        if self.filler.job:
            self.filler.cancel()
        elif not self.canvas.cancel_tool() and not self.damage.dismiss():
            self.banner.hide()

    def stop(self) -> None:
        """End all work in progress."""
        self.filler.cancel()
        self.canvas.cancel_tool()
        self.damage.dismiss()

    def invert_mask(self) -> None:
        self._reshape_mask("Invert Mask", lambda area: Area.of(~area.mask(self.document.bounds)))

    @property
    def _fills_again(self) -> bool:
        return bool(self.document.repairs) and not self.document.layers["mask"]

    def _undo(self) -> None:
        """While something is under way, undo takes back just that."""
        if self.filler.job:
            self.filler.cancel()
        else:
            self.document.history.undo()

    def _edit_repair(self) -> None:
        self.stop()
        self.document.edit_repair(self.selected)

    def _try_another(self, index: int, repair: Repair) -> None:
        self.filler.fill_again(index, repair.attempt.recipe)

    def _heal(self, area: Area, stroke: Change | None) -> None:
        self.filler.heal(area, stroke, self.method.recipe())

    def _reshape_mask(self, label: str, reshape: Callable[[Area], Area]) -> None:
        self.stop()
        area = self.document.layers["mask"].area()
        self.document.set_mask(label, wait_for(self, "Working…", partial(reshape, area)))

    def _take_tool(self) -> None:
        self.canvas.set_tool(self._tools[self._services.preferences.tool.value])

    def _show_overlays(self) -> None:
        self.canvas.show_overlays = self._services.preferences.overlays.value
        self.canvas.show_marks = not self._services.commands["hide_marks"].isChecked()
        self.canvas.update()

    def _point_at(self, index: int) -> None:
        self.canvas.highlight(box := self.document.repairs[index].box)
        if not box.intersection(self.canvas.visible_box()).area:
            self.canvas.viewport.move(QRectF(*box).center(), self.canvas.viewport.zoom)

    def _document_changed(self) -> None:
        self.progress.fill_button.setText("Fill Again" if self._fills_again else "Fill")
        self.canvas.highlight(None)
        if not self.filler.job:
            self.strip.clear()
            self.progress.rest()

    def _fill_started(self, job: FillJob) -> None:
        self.canvas.watch(job, quietly=self.filler.healing)
        self.strip.clear()
        compiling = self._services.kernels.is_compiling(job.request.recipe.method)
        self.progress.begin("Waiting for the method to compile. This happens only once." if compiling else "Starting…")
        job.advanced.connect(self.progress.follow)
        if not self.filler.healing:
            self.banner.hide()
            job.advanced.connect(self.strip.follow)

    def _fill_ended(self) -> None:
        self.canvas.watch(None)
        self.progress.rest("Stopped. The photo and the mask are as they were.")

    def _repaired(self, index: int, seconds: float) -> None:
        titles = " and ".join(METHODS[name].title for name in self.document.repairs[index].attempt.chosen)
        self.progress.rest(f"Filled by {titles} in {duration(seconds)}. Hold O to see the original.")
