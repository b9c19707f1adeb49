"""A shoebox in the window: the present photo's session, and the filmstrip that leads to the others."""

import gc
import weakref
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from app.document import bookmark
from app.document.item import Item
from app.panels.tool_list import ToolActions
from app.shoebox.bar import ShoeboxBar
from app.shoebox.batch import Present
from app.shoebox.overview import Overview
from app.shoebox.restore_all import SPLIT
from app.ui.answer import Answer
from app.ui.commands import Handlers
from app.ui.dialogs import ask, attempt, is_waiting, wait_for
from app.ui.services import Services
from app.ui.widgets import column
from app.window.captions import caption_document, caption_items
from app.window.closing import ask_to_save
from app.window.opening import Opened, open_item
from app.window.session import Session
from app.window.splitting import may_drop_prints, split, was_just_split
from inpaint_core.base.errors import explained
from inpaint_core.retouch.frame import Corners


class Browser(QWidget):
    changed = Signal()
    zoomed = Signal()
    session: Session

    def __init__(self, opened: Opened, services: Services, tools: ToolActions) -> None:
        super().__init__()
        self.shoebox = opened.shoebox
        self._services = services
        self._tools = tools
        self._complained = False
        self.overview: Overview | None = None
        self.bar = ShoeboxBar(self.shoebox, services, self._present)
        self._pages = column(self.bar)
        self._pages.setSpacing(0)
        self.setLayout(self._pages)
        self._begin(opened)
        self.bar.chosen.connect(self.go_to)
        self.bar.doubtful_chosen.connect(self._go_to_review)
        self.bar.changed.connect(self.changed)
        self.bar.reported.connect(self._report)
        self.shoebox.items_changed.connect(self.changed)
        self.shoebox.item_changed.connect(self._follow_item)
        self.shoebox.not_stored.connect(self._complain)
        self.shoebox.stored.connect(self._forgive)

    def handlers(self) -> Handlers:
        if self.overview:
            return self._overview_handlers(self.overview)
        handlers = {**self.session.handlers(), **self.bar.handlers(), "start_over": self._start_over}
        handlers["caption"] = lambda: caption_document(self.bar, self.session.document)
        if len(self.shoebox.items) > 1:
            handlers |= {"previous_photo": partial(self._step, -1), "next_photo": partial(self._step, 1)}
            handlers["overview"] = self._show_overview
        if "undo" not in handlers and self.undo_label:
            handlers["undo"] = self._undo_split
        return handlers

    @property
    def undo_label(self) -> str | None:
        """Before a print's first step comes the splitting of its scan."""
        return self.session.document.history.undo_label or (SPLIT if was_just_split(self.session.item.parent) else None)

    def go_to(self, item: Item) -> bool:
        """Returns whether that photo is showing now."""
        self._end_overview()
        if item is not self.session.item and item in self.shoebox.items and self._put_away():
            try:
                opened = open_item(self, self.shoebox, item)
            except Exception as error:
                self._report(explained(error))
            else:
                self._end_session()
                self._begin(opened)
        self.bar.show_current(self.session.item)
        return item is self.session.item

    def may_close(self) -> bool:
        """Ask whether to save the pictures, and end if the user agrees."""
        answer = ask_to_save(self, self.shoebox, self.session.item)
        if answer is Answer.SAVE_ALL:
            self.bar.save_all()
        saving = {Answer.SAVE: self.session.saving.save, Answer.SAVE_PROJECT: self.session.saving.save_project}
        if not answer or answer is Answer.SAVE_ALL or (answer in saving and not saving[answer]()):
            return False
        if not self._keep_or_give_up():
            return False
        keep_held = answer is Answer.NOT_NOW and any(map(self.shoebox.is_unfiled, self.shoebox.unsaved))
        self._leave_bookmark()
        self.bar.stop()
        self._end_overview()
        self._end_session()
        self.shoebox.close(keep_held=keep_held)
        self.deleteLater()
        return True

    def _present(self) -> Present:
        session = self.session
        occupied = is_waiting() or QApplication.activeModalWidget() is not None
        return Present(session.item, session.document, occupied, session.editor.busy or bool(session.comparison))

    def _step(self, direction: int) -> None:
        """Past any that cannot be read."""
        items = self.shoebox.items
        for item in items[items.index(self.session.item) :: direction][1:]:
            if self.go_to(item) or not item.problem:
                return

    def _go_to_review(self, item: Item) -> None:
        if self.go_to(item):
            self.session.enter("restore")

    def _put_away(self) -> bool:
        """The present photo is left only once its work is on the disk."""
        self.session.editor.stop()
        writing = self.session.autosave.flush()
        return not writing or attempt(self, "Keeping your work…", writing.result)

    def _keep_or_give_up(self) -> bool:
        self.session.editor.stop()
        if not (writing := self.session.autosave.flush()):
            return True
        try:
            wait_for(self, "Keeping your work…", writing.result)
        except Exception as error:
            details = f"Your last changes to {self.session.item.name} will be lost, unless a project keeps them."
            answer = ask(self, explained(error), [Answer.SAVE_PROJECT, Answer.DISCARD], details=details)
            return self.session.saving.save_project() if answer is Answer.SAVE_PROJECT else bool(answer)
        return True

    def _begin(self, opened: Opened) -> None:
        item = self.shoebox.showing = opened.item
        item.trail = None
        self.session = Session(opened, self._services, self._tools)
        self.session.changed.connect(self.changed)
        self.session.editor.canvas.viewport.changed.connect(self.zoomed)
        # Queued, since it ends the session that asks.
        self.session.editor.restore.frame.split_wanted.connect(
            lambda found: QTimer.singleShot(0, self, partial(self._split, found))
        )
        self._pages.insertWidget(0, self.session, 1)
        self.session.show()
        self.session.focus_picture()
        self.bar.show_current(item)
        if notices := [*opened.notices, *self.shoebox.take_notices(), *filter(None, [item.notice])]:
            self._report("\n".join(notices))
        item.notice = ""
        self._leave_bookmark()
        self.changed.emit()

    def _leave_bookmark(self) -> None:
        if len(self.shoebox.items) > 1 and (folder := self.shoebox.folder):
            self.shoebox.later(partial(bookmark.mark, folder, self.session.item, in_folder=bool(self.shoebox.writes)))

    def _end_session(self) -> None:
        session = self.session
        session.changed.disconnect(self.changed)
        session.end()
        session.hide()
        self._pages.removeWidget(session)
        self.shoebox.keep_trail(session.item, session.document.history.trail(session.document.project()))
        pixels = weakref.ref(session.document.pixels)
        session.destroyed.connect(lambda: QTimer.singleShot(0, lambda: pixels() is None or gc.collect()))

    def _split(self, outlines: Sequence[Corners]) -> None:
        if first := split(self, self.shoebox, self.session.item, self.session.document, outlines):
            self.go_to(first)

    def _undo_split(self) -> None:
        scan = self.session.item.parent
        assert scan
        changed = any(item.revision for item in self.shoebox.items if item.parent is scan)
        if (not changed or may_drop_prints(self, scan)) and self.go_to(scan):
            self.session.document.history.undo()

    def _start_over(self) -> None:
        item = self.session.item
        document = self.session.document
        if not item.about.prints or may_drop_prints(self, item):
            self.session.editor.stop()
            document.adopt("Start Over", replace(item.blank(document.photo), name=document.name))

    def _show_overview(self) -> None:
        if not self._put_away():
            return
        self.overview = Overview(self.shoebox, self._services.commands)
        self.overview.chosen.connect(self.go_to)
        self.overview.grid.show_current(self.session.item)
        self.session.hide()
        self.bar.filmstrip.hide()
        self._pages.insertWidget(0, self.overview, 1)
        self.overview.grid.setFocus()
        self.changed.emit()

    def _end_overview(self) -> None:
        if overview := self.overview:
            self.overview = None
            overview.grid.stop()
            overview.hide()
            overview.deleteLater()
            self.bar.filmstrip.show()
            self.session.show()
            self.session.focus_picture()
            self.changed.emit()

    def _overview_handlers(self, overview: Overview) -> Handlers:
        handlers = {name: run for name, run in self.bar.handlers().items() if name != "leave_out"}
        handlers |= {"overview": self._end_overview, "cancel": self._end_overview, "fill": overview.open_current}
        if not self.bar.batch:
            handlers["caption"] = lambda: caption_items(self.bar, overview.selected)
        return handlers

    def _follow_item(self, item: Item) -> None:
        if item is self.session.item:
            self.bar.show_current(item)
            self.changed.emit()

    def _report(self, text: str) -> None:
        self.session.editor.banner.say(text)
        if self.overview:
            self.overview.hint.setText(text)

    def _complain(self, error: Exception) -> None:
        if not self._complained:
            self._complained = True
            self._report(f"Autosave is not working, so save often. {explained(error)}")

    def _forgive(self) -> None:
        self._complained = False
        if notices := self.shoebox.take_notices():
            self._report("\n".join(notices))
