"""Restore's panel: one button for all the automatic steps, and a line for each."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from app.restore.damage_panel import DamagePanel
from app.restore.damage_search import DamageSearch
from app.restore.detail_panel import DetailPanel
from app.restore.effects import DamageEffect, DetailEffect, Effect, FrameEffect, PatternEffect, ToneEffect
from app.restore.frame_panel import FramePanel
from app.restore.framing import Framing
from app.restore.pattern_panel import PatternPanel
from app.restore.restore_button import RestoreButton, steps_due
from app.restore.restorer import Restorer
from app.restore.step_line import Controls
from app.restore.step_list import StepList
from app.restore.tone_panel import TonePanel
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.widgets import column, scroller
from inpaint_core.retouch.frame import Corners


class RestorePanel(QWidget):
    def __init__(self, context: Context, hand: Hand, search: DamageSearch, restorer: Restorer) -> None:
        super().__init__()
        self._context = context
        self._hand = hand
        self._search = search
        self._restorer = restorer
        self.top = RestoreButton(context, restorer)
        self.frame = Framing(context, hand)
        self.tone = TonePanel(context, hand)
        controls: dict[Effect, Controls] = {
            FrameEffect(): partial(FramePanel, context, hand, self.frame),
            PatternEffect(): partial(PatternPanel, context),
            DamageEffect(): partial(DamagePanel, context, hand, search),
            ToneEffect(): self.tone,
            DetailEffect(): partial(DetailPanel, context),
        }
        self.steps = StepList(context, restorer, controls)
        self.steps.lines["Tone"].keep_in_sight(self.tone.palettes)
        self._scroller = scroller(column(self.steps), steady=True)
        self.setLayout(column(self.top, self._scroller, stretch=1))
        restorer.found_prints.connect(self._offer_split)

    def handlers(self) -> Handlers:
        project = self._context.document.state
        handlers: dict[str, Callable[[], object]] = {
            **self.frame.handlers(),
            "find_damage": partial(self._in_line, "Damage", self._search.search),
            "restore_tone": self.tone.restore,
        }
        handlers["crop"] = partial(self._in_line, "Frame", handlers["crop"])
        if steps_due(project) and not self._restorer.running:
            handlers["restore_photo"] = self._restore
        if project.waiting_prints:
            handlers["review"] = partial(self._offer_split, project.waiting_prints)
        elif project.doubts:
            handlers["review"] = partial(self._in_line, "Damage", self._search.show_doubts)
        return handlers

    def _restore(self) -> None:
        self._search.dismiss()
        self._restorer.run("Restore", steps_due(self._context.document.state))

    def _in_line(self, title: str, run: Callable[[], object]) -> None:
        """Open the line whose controls a command brings into play."""
        line = self.steps.lines[title]
        run()
        if not line.heading.isChecked():
            line.open()
            QTimer.singleShot(0, line, partial(self._scroller.ensureWidgetVisible, line, 0, 0))

    def _offer_split(self, outlines: Sequence[Corners]) -> None:
        self.frame.offer_split(outlines)
        self._context.say(
            "Are these the prints? Correct any outline, and press Split.", [("Keep It Whole", self._keep_whole)]
        )

    def _keep_whole(self) -> None:
        document = self._context.document
        self._hand.give_back()
        whole = replace(document.state, waiting_prints=(), steps=document.state.steps | {"split"})
        document.commit("Keep It Whole", state=whole)
        self._context.say("It stays one photo.")
        if steps_due(whole):
            self._restore()
