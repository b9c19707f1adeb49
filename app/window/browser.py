"""A shoebox in the window: the present photo's session, and the filmstrip that leads to the others."""

import gc
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QApplication, QWidget

from app.document.shoebox import Item
from app.panels.tool_list import ToolActions
from app.shoebox.bar import ShoeboxBar
from app.shoebox.batch import Present
from app.ui.answer import Answer
from app.ui.commands import Handlers
from app.ui.dialogs import ask, attempt, is_waiting, show_error, wait_for
from app.ui.services import Services
from app.ui.widgets import column
from app.window.opening import Opened, open_item
from app.window.session import Session
from inpaint_core.base.errors import explained
from inpaint_core.restore.splitting import split_prints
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
        self.bar = ShoeboxBar(self.shoebox, services, self._present)
        self._pages = column(self.bar)
        self._pages.setSpacing(0)
        self.setLayout(self._pages)
        self._begin(opened)
        self.bar.chosen.connect(self.go_to)
        self.bar.changed.connect(self.changed)
        self.bar.reported.connect(self._report)
        self.shoebox.not_stored.connect(self._complain)
        self.shoebox.stored.connect(self._forgive)

    def handlers(self) -> Handlers:
        handlers = {**self.session.handlers(), **self.bar.handlers()}
        if len(self.shoebox.items) > 1:
            handlers |= {"previous_photo": partial(self._step, -1), "next_photo": partial(self._step, 1)}
        return handlers

    def go_to(self, item: Item) -> bool:
        """Returns whether that photo is showing now."""
        if item is not self.session.item and self._put_away():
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
        """Ask about unsaved work, and end if the user agrees."""
        others = [item for item in self.shoebox.unsaved if item is not self.session.item]
        keep = False
        if others:
            count = len(self.shoebox.unsaved)
            question = f"Your work on {count:,} {'photos' if count > 1 else 'photo'} is not saved."
            details = "If you keep it, Lacuna offers it again at its next start."
            answer = ask(self, question, [Answer.SAVE_ALL, Answer.KEEP, Answer.DISCARD], details=details)
            if answer is Answer.SAVE_ALL:
                self.bar.save_all()
            keep = answer is Answer.KEEP
            if answer is not Answer.DISCARD and not (keep and self._put_away()):
                return False
        elif not self.session.saving.may_close():
            return False
        self.bar.stop()
        self._end_session()
        self.shoebox.close(keep=keep)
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

    def _put_away(self) -> bool:
        """The present photo is left only once its work is on the disk."""
        self.session.editor.stop()
        writing = self.session.autosave.flush()
        return not writing or attempt(self, "Keeping your work…", writing.result)

    def _begin(self, opened: Opened) -> None:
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
        self.bar.show_current(opened.item)
        if opened.notice:
            self._report(opened.notice)
        elif opened.item.about.doubts:
            offer = ("Review", self._services.commands["find_damage"].trigger)
            self.session.editor.banner.say("Restore All was not sure of some marks here, and left them.", [offer])
        self.changed.emit()

    def _end_session(self) -> None:
        session = self.session
        session.changed.disconnect(self.changed)
        session.end()
        session.hide()
        self._pages.removeWidget(session)
        session.destroyed.connect(lambda: QTimer.singleShot(0, gc.collect))

    def _split(self, outlines: Sequence[Corners]) -> None:
        session = self.session
        project = session.document.project()
        try:
            prints = wait_for(self, "Splitting…", lambda: list(split_prints(project, outlines)))
        except Exception as error:
            show_error(self, error)
            return
        self.go_to(self.shoebox.add_prints(session.item, prints, session.document)[0])

    def _report(self, text: str) -> None:
        self.session.editor.banner.say(text)

    def _complain(self, error: Exception) -> None:
        if not self._complained:
            self._complained = True
            self._report(f"Autosave is not working, so save often. {explained(error)}")

    def _forgive(self) -> None:
        self._complained = False
