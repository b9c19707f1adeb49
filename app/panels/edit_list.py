"""The list of edits, and what can be done to the selected ones."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtWidgets import QTreeView, QWidget

from app.panels.edit_model import THUMBNAIL, EditModel
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.widgets import action_button, column, configured, label, row
from inpaint_core import METHODS
from inpaint_core.base.box import Box
from inpaint_core.project.edits.fill import FillEdit

_BUTTONS = ("another", "change_mask", "hide_edit", "delete_edit")
_INDENT = 12


class EditList(QWidget):
    selection_changed = Signal()
    reopened = Signal()
    """A fill's mask has been brought back."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._document = context.document
        self.model = EditModel(context.document)
        self._count = 0
        self.picked = False
        """Whether the user chose the selected row, or it is just the last."""
        self._refreshing = False
        self._lay_out()
        self.view.selectionModel().currentChanged.connect(self._current_changed)
        self.view.clicked.connect(self._current_changed)
        self._document.state_changed.connect(self.refresh)
        self._select_last()

    def _lay_out(self) -> None:
        commands = self._context.services.commands
        self.view = configured(
            QTreeView(),
            accessibleName="Edits",
            headerHidden=True,
            uniformRowHeights=True,
            indentation=_INDENT,
            iconSize=QSize(THUMBNAIL, THUMBNAIL),
            horizontalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff,
            contextMenuPolicy=Qt.ContextMenuPolicy.ActionsContextMenu,
            editTriggers=QTreeView.EditTrigger.DoubleClicked,
            model=self.model,
        )
        buttons = [commands[name] for name in _BUTTONS]
        self.view.addActions([*buttons, commands["rename_edit"]])
        self._try = label(dim=True)
        self._flipper = [action_button(commands["previous_try"]), self._try, action_button(commands["next_try"])]
        heading = row(label("Edits", bold=True), None, *self._flipper)
        heading.setSpacing(0)
        heading.addStrut(self._flipper[0].sizeHint().height())
        actions = row(action_button(buttons[0], text=True, wide=True), *map(action_button, buttons[1:]))
        actions.setSpacing(1)
        self.view.setMinimumHeight(THUMBNAIL + 8)
        self.setLayout(column(heading, self.view, actions))

    @property
    def selected(self) -> range:
        """The edits that commands act on."""
        count = len(self._document.edits)
        span = self.model.edits_at(self.view.currentIndex())
        return span if span and span.stop <= count else range(count)[-1:]

    @property
    def selected_fill(self) -> int | None:
        """The one fill that can be run again. Of a run of heals, that is the last."""
        span = self.selected
        return span[-1] if span and self._document.fill_at(span[-1]) else None

    def handlers(self) -> Handlers:
        document = self._document
        span = self.selected
        index = self.selected_fill
        if not span:
            return {}
        handlers: dict[str, Callable[[], object]] = {
            "hide_edit": partial(document.set_visible, span, not any(document.edits[each].visible for each in span)),
            "delete_edit": partial(document.delete_edits, span),
        }
        if len(span) == 1:
            handlers["rename_edit"] = lambda: self.view.edit(self.view.currentIndex())
        if index is None or not (fill := document.fill_at(index)):
            return handlers
        handlers["change_mask"] = partial(self._reopen, index)
        for name, step in (("previous_try", -1), ("next_try", 1)):
            handlers[name] = partial(document.choose_attempt, index, (fill.current + step) % len(fill.attempts))
        if _varies(fill):
            handlers["another"] = partial(self._context.filler.fill_again, index, fill.attempt.recipe)
        return handlers

    def refresh(self) -> None:
        count = len(self._document.edits)
        current = self.view.currentIndex()
        top = current.parent().row() if current.parent().isValid() else current.row()
        opened = [number for number in range(len(self.model.runs)) if self.view.isExpanded(self.model.index(number))]
        self._refreshing = True
        if self.model.refresh():
            for number in opened:
                self.view.expand(self.model.index(number))
            self.view.setCurrentIndex(self.model.index(min(top, len(self.model.runs) - 1)))
        self._refreshing = False
        if count > self._count:
            self._select_last()
        else:
            self._show()

    def _select_last(self) -> None:
        self.picked = False
        self._refreshing = True
        self.view.setCurrentIndex(self.model.index(len(self.model.runs) - 1))
        self._refreshing = False
        self._show()

    def _reopen(self, index: int) -> None:
        self._context.filler.cancel()
        self._context.canvas.cancel_tool()
        self._document.reopen_fill(index)
        self.reopened.emit()

    def _current_changed(self) -> None:
        if self._refreshing or not self.selected:
            return
        self.picked = True
        self._show()
        canvas = self._context.canvas
        areas = [self._document.edits[index].area for index in self.selected]
        canvas.highlight(areas)
        box = Box.enclosing(area.box for area in areas)
        if not box.intersection(canvas.visible_box()).area:
            canvas.viewport.move(QRectF(*box).center(), canvas.viewport.zoom)
        self.selection_changed.emit()

    def _show(self) -> None:
        self._count = len(self._document.edits)
        self.setVisible(self._count > 0)
        self.view.viewport().update()
        fill = self._document.fill_at(self.selected_fill)
        for widget in self._flipper:
            widget.setVisible(bool(fill and len(fill.attempts) > 1))
        tip = "Only a fill can be tried again."
        if fill:
            self._try.setText(f"Try {fill.current + 1} of {len(fill.attempts)}")
            same = "This method uses no chance, so it would give the same result. Choose another, and Fill Again."
            tip = "The same mask with a new seed. Earlier tries are kept." if _varies(fill) else same
        self._context.services.commands["another"].setToolTip(f"Try Another (T)\n{tip}")


def _varies(fill: FillEdit) -> bool:
    method = METHODS.get(fill.attempt.recipe.method)
    return bool(method and method.uses_seed)
