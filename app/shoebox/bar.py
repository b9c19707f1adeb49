"""The bar under the picture: the filmstrip, Restore All and Save All."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from app.document.item import Item
from app.document.shoebox import Shoebox
from app.shoebox.batch import Batch, Present
from app.shoebox.caption_all import CaptionAll
from app.shoebox.destination import choose_destination
from app.shoebox.filmstrip import Filmstrip
from app.shoebox.restore_all import RestoreAll, choose_steps
from app.shoebox.save_all import SaveAll
from app.ui.commands import Handlers
from app.ui.services import Services
from app.ui.widgets import action_button, button, column, configured, holder, label, row
from inpaint_core.files.caption import Caption

_MOST_FAILURES_NAMED = 3


class ShoeboxBar(QWidget):
    chosen = Signal(object)
    doubtful_chosen = Signal(object)
    changed = Signal()
    reported = Signal(str)

    def __init__(self, shoebox: Shoebox, services: Services, present: Callable[[], Present]) -> None:
        super().__init__()
        self._shoebox = shoebox
        self._services = services
        self._present = present
        self.batch: Batch[Any] | None = None
        self.filmstrip = Filmstrip(shoebox)
        self.filmstrip.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.filmstrip.addAction(services.commands["leave_out"])
        self._count = label(dim=True)
        self._progress = configured(QProgressBar(), accessibleName="Progress of all photos", format="%v of %m")
        buttons = (action_button(services.commands[name], text=True, wide=True) for name in ("restore_all", "save_all"))
        self._resting = holder(column(*buttons))
        self._running = holder(column(self._progress, button("Stop", self._cancel, "What is done is kept")))
        self._overview = action_button(services.commands["overview"])
        controls = column(row(self._count, None, self._overview), self._resting, self._running, None)
        controls.setSpacing(3)
        width = self.fontMetrics().horizontalAdvance("Photo 2,000 of 2,000") + 2 * self._overview.sizeHint().width()
        self.setLayout(row(configured(holder(controls), fixedWidth=width), self.filmstrip, None, margin=6, stretch=1))
        self.filmstrip.chosen.connect(self.chosen)
        shoebox.items_changed.connect(self._show)
        self._show()

    def handlers(self) -> Handlers:
        handlers: Handlers = {}
        if len(self._shoebox.items) > 1:
            handlers = {"leave_out": self._toggle_left_out, "next_doubtful": self._go_to_doubtful}
        return handlers if self.batch else {**handlers, "restore_all": self.restore_all, "save_all": self.save_all}

    def show_current(self, item: Item) -> None:
        self.filmstrip.show_current(item)
        self._services.commands["leave_out"].setChecked(item.about.left_out)
        self._show()

    def restore_all(self) -> None:
        if steps := choose_steps(self.window(), self._services.preferences, len(self._shoebox.included)):
            batch = RestoreAll(self._shoebox, self._present, steps, self._services.kernels)
            batch.split_present.connect(self.chosen, Qt.ConnectionType.QueuedConnection)
            self._start(batch)

    def save_all(self) -> None:
        preferences = self._services.preferences
        if destination := choose_destination(self.window(), preferences, self._shoebox):
            self._cancel()
            self._start(SaveAll(self._shoebox, self._present, destination, preferences))

    def caption_all(self, items: Sequence[Item], changes: Caption) -> None:
        self._start(CaptionAll(self._shoebox, items, self._present, changes))

    def stop(self) -> None:
        self._cancel()
        self.filmstrip.stop()

    def _toggle_left_out(self) -> None:
        document = self._present().document
        left_out = not document.state.left_out
        document.commit("Leave Out" if left_out else "Include", state=replace(document.state, left_out=left_out))

    def _go_to_doubtful(self) -> None:
        items = self._shoebox.items
        after = items.index(self._present().item) + 1
        if item := next((each for each in items[after:] + items[: after - 1] if each.about.doubtful), None):
            self.doubtful_chosen.emit(item)
        else:
            self.reported.emit("No other photo is marked ?.")

    def _start(self, batch: Batch[Any]) -> None:
        self.batch = batch
        batch.advanced.connect(self._show)
        batch.finished.connect(self._finish)
        batch.start()
        self.changed.emit()

    def _cancel(self) -> None:
        if self.batch:
            self.batch.cancel()

    def _finish(self) -> None:
        batch = self.batch
        self.batch = None
        if batch:
            lines = [f"{item.name}: {item.problem}" for item in batch.failed[:_MOST_FAILURES_NAMED]]
            lines += [item.notice for item in batch.done if item.notice][:_MOST_FAILURES_NAMED]
            failures = f" {len(batch.failed):,} failed, marked !." if batch.failed else ""
            self.reported.emit("\n".join([batch.summary() + failures, *lines, *self._shoebox.take_notices()]))
        self._show()
        self.changed.emit()

    def _show(self) -> None:
        items = self._shoebox.items
        self.setVisible(len(items) > 1 or self.batch is not None)
        self._resting.setVisible(self.batch is None)
        self._running.setVisible(self.batch is not None)
        self._count.setText(f"Photo {self.filmstrip.currentIndex().row() + 1:,} of {len(items):,}")
        if self.batch:
            behind, total = self.batch.counts
            self._count.setText(f"{self.batch.doing}…")
            self._progress.setMaximum(total)
            self._progress.setValue(behind)
