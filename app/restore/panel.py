"""Restore's panel, in the order of the work: frame, damage, tone."""

from PySide6.QtWidgets import QWidget

from app.restore.damage_panel import DamagePanel
from app.restore.damage_search import DamageSearch
from app.restore.frame_panel import FramePanel
from app.restore.tone_panel import TonePanel
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.widgets import column, rule


class RestorePanel(QWidget):
    def __init__(self, context: Context, hand: Hand, search: DamageSearch) -> None:
        super().__init__()
        self._search = search
        self.frame = FramePanel(context, hand)
        self.damage = DamagePanel(context, hand, search)
        self.tone = TonePanel(context, hand)
        self.setLayout(column(self.frame, rule(), self.damage, rule(), self.tone))

    def handlers(self) -> Handlers:
        return {**self.frame.handlers(), "find_damage": self._search.search, "restore_tone": self.tone.restore}
