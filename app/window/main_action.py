"""What Enter, Esc and Undo do in the editor. Each acts on the innermost thing that is under way."""

from app.panels.edit_list import EditList
from app.restore.damage_search import DamageSearch
from app.tools.hand import Hand
from app.tools.tool import Context


class MainAction:
    def __init__(self, context: Context, hand: Hand, damage: DamageSearch, edits: EditList) -> None:
        self._context = context
        self._hand = hand
        self._damage = damage
        self._edits = edits

    @property
    def verb(self) -> str:
        """What `run` would do, for the main button."""
        if self._hand.purpose.verb:
            return self._hand.purpose.verb
        if self._damage.ready:
            return "Mend"
        return "Fill" if self._fill_to_repeat() is None else "Fill Again"

    @property
    def can_undo(self) -> bool:
        context = self._context
        return bool(context.document.history.undo_label or context.filler.job or self._hand.tool.can_undo)

    def run(self) -> None:
        context = self._context
        self._hand.tool.settle()
        if context.canvas.tool.confirm():
            context.canvas.update()
            return
        context.canvas.cancel_tool()
        if self._hand.purpose.verb:
            self._hand.purpose.apply()
        elif (again := self._fill_to_repeat()) is not None:
            context.filler.fill_again(again, context.recipe())
        elif not context.filler.job:
            usual = "removal" if context.preferences.task.value == "remove" else "fill"
            purpose = self._damage.accept() or usual
            context.filler.fill(context.recipe(), purpose)

    def cancel(self) -> bool:
        """Returns whether anything was under way."""
        hand = self._hand
        if self._context.filler.job:
            self._context.filler.cancel()
            return True
        if self._context.canvas.cancel_tool() or (hand.purpose.verb and hand.give_back()):
            return True
        return self._damage.dismiss() or hand.give_back()

    def stop(self) -> None:
        """End all that is under way."""
        self._context.filler.cancel()
        self._context.canvas.cancel_tool()
        self._damage.dismiss()
        self._hand.give_back()

    def undo(self) -> None:
        context = self._context
        if context.filler.job:
            context.filler.cancel()
        elif self._hand.tool.can_undo:
            self._hand.tool.undo()
            context.canvas.refresh_tool()
        else:
            context.document.history.undo()

    def _fill_to_repeat(self) -> int | None:
        return None if self._context.document.layers["mask"] or self._damage.ready else self._edits.selected_fill
