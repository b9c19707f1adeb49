"""The Select Object tool's controls in the bar above the picture."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QProgressBar, QWidget

from app.remove.selector import Selector
from app.remove.study import has_model
from app.ui.widgets import button, configured, holder, label, narrow, row, show_fraction
from inpaint_core.models import store
from inpaint_core.models.catalogue import SAM2

GET_MODEL = "Get the Model…"
_STUDYING = "Studying the photo"


class SelectBar(QWidget):
    """It shows one of three: the offer of a model, the study's progress, or what can be done with the last thing."""

    def __init__(self, selector: Selector, get_model: Callable[[], object]) -> None:
        super().__init__()
        self._selector = selector
        self._get_model = button(GET_MODEL, get_model, SAM2.purpose)
        self._bar = configured(QProgressBar(), maximum=100, textVisible=False, fixedWidth=80, accessibleName=_STUDYING)
        cancel = configured(button("Cancel", self._cancel, "A click starts it again"), accessibleName="Cancel Studying")
        self._studying = holder(row(label(_STUDYING), self._bar, cancel))
        self._smaller = button(
            "Smaller", partial(selector.step, False), "A part of the last thing, such as a shirt ([)"
        )
        self._larger = button("Larger", partial(selector.step, True), "What the last thing is a part of (])")
        self._shadow = button("Add Shadow", selector.add_shadows, "Add what is outlined in yellow. Or click on it.")
        self._steps = holder(row(*map(narrow, (self._smaller, self._larger, self._shadow))))
        self.setLayout(row(self._get_model, self._studying, self._steps))
        for signal in (selector.changed, selector.study.changed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        selector = self._selector
        fraction = selector.study.fraction
        self._get_model.setVisible(not has_model())
        self._studying.setVisible(fraction is not None)
        self._steps.setVisible(fraction is None and store.is_installed(SAM2))
        show_fraction(self._bar, fraction or 0)
        self._smaller.setEnabled(selector.selected.next_choice(larger=False) is not None)
        self._larger.setEnabled(selector.selected.next_choice(larger=True) is not None)
        self._shadow.setEnabled(bool(selector.selected.shadows))

    def _cancel(self) -> None:
        self._selector.stop()
        self._selector.study.forget()
