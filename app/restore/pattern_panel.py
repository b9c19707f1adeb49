"""How much of a paper's texture or a printer's dots comes off."""

from app.restore.adjustment_sliders import AdjustmentSliders, Number
from app.tools.tool import Context
from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.pattern import Pattern

STRENGTH = Number("Strength", Pattern, "strength", tip="How much of the pattern comes off")


class PatternPanel(AdjustmentSliders):
    """It is enabled once the photo's pattern has been found."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.document, [STRENGTH], self._take_off)
        self._context = context
        context.document.state_changed.connect(self._enable)
        self._enable()

    def _take_off(self, pattern: Adjustment) -> None:
        """A photo that was opened with no strength has not had the slow part done."""
        state = self._context.document.state
        if pattern and not state.adjustment(Pattern):
            self._context.wait("Taking off the pattern…", lambda: state.adjusted(pattern).ground)

    def _enable(self) -> None:
        self.setEnabled(bool(self._context.document.state.adjustment(Pattern).waves))
