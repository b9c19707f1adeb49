"""What Enter, Esc and Undo do in the editor. Each acts on the innermost thing that is under way."""

from app.panels.edit_list import EditList
from app.restore.damage_search import DamageSearch
from app.restore.restorer import Restorer
from app.tools.hand import Hand
from app.tools.tool import Context


class MainAction:
    def __init__(self, context: Context, hand: Hand, damage: DamageSearch, restorer: Restorer, edits: EditList) -> None:
        self._context = context
        self._hand = hand
        self._damage = damage
        self._restorer = restorer
        self._edits = edits

    @property
    def verb(self) -> str:
        """What `run` would do, for the main button."""
        if self._hand.purpose.verb:
            return self._hand.purpose.verb
        if self._damage.ready:
            return "Mend" if self._damage.any_taken else "Leave As Is"
        return "Fill" if self._fill_to_repeat() is None else "Fill Again"

    @property
    def has_work(self) -> bool:
        """Whether the user has marked something for it."""
        lent_verb = self._hand.is_lent and self._hand.purpose.verb
        return bool(self._context.document.layers["mask"] or self._damage.ready or lent_verb)

    @property
    def running(self) -> bool:
        return bool(self._context.filler.job) or self._restorer.running or self._damage.searching

    @property
    def can_undo(self) -> bool:
        return bool(self._context.document.history.undo_label or self.running or self._hand.tool.can_undo)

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
        elif self._damage.ready:
            self._damage.mend()
        elif not context.filler.job:
            context.filler.fill(context.recipe(), "removal" if context.preferences.task.value == "remove" else "fill")

    def cancel(self) -> bool:
        """Returns whether anything was under way."""
        hand = self._hand
        if self.running:
            self._stop_running()
            return True
        if self._context.canvas.cancel_tool() or (hand.purpose.verb and hand.give_back()):
            return True
        return self._damage.dismiss() or hand.give_back()

    def stop(self) -> None:
        """End all that is under way."""
        self._stop_running()
        self._context.canvas.cancel_tool()
        self._damage.dismiss()
        self._hand.give_back()

    def undo(self) -> None:
        context = self._context
        if self.running:
            self._stop_running()
        elif self._hand.tool.can_undo:
            self._hand.tool.undo()
            context.canvas.refresh_tool()
        else:
            context.document.history.undo()

    def _stop_running(self) -> None:
        self._context.filler.cancel()
        self._restorer.cancel()
        if self._damage.searching:
            self._damage.dismiss()

    def _fill_to_repeat(self) -> int | None:
        """An automatic mend counts only if the user has picked it in the list."""
        document = self._context.document
        fill = document.fill_at(self._edits.selected_fill)
        if not fill or (fill.step and not self._edits.picked) or document.layers["mask"] or self._damage.ready:
            return None
        return self._edits.selected_fill
