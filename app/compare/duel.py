"""Choosing two pictures to see under a wipe, or flipped in place."""

from PySide6.QtWidgets import QComboBox, QWidget

from app.compare.views import DuelView, Shared, Side
from app.ui.widgets import action, action_button, column, configured, label, row


class Duel(QWidget):
    def __init__(self, shared: Shared) -> None:
        super().__init__()
        self.view = DuelView(shared)
        self._sides: list[Side] = []
        self.choices = [
            configured(QComboBox(), accessibleName=name, minimumWidth=240) for name in ("Left picture", "Right picture")
        ]
        wipe = action(self, "Wipe", self.view.use_wipe, icon="compare")
        self.flip = action(self, "Flip", self.view.flip, ["F"], "swap-horizontal")
        buttons = [action_button(each, text=True) for each in (wipe, self.flip)]
        layout = column(
            row(None, self.choices[0], label("against"), self.choices[1], *buttons, None), self.view, margin=4
        )
        layout.setStretch(1, 1)
        self.setLayout(layout)
        for choice in self.choices:
            choice.currentIndexChanged.connect(self._show)

    def offer(self, sides: list[Side]) -> None:
        self._sides = sides
        titles = [side.title for side in sides]
        for default, choice in enumerate(self.choices):
            if titles != [choice.itemText(index) for index in range(choice.count())]:
                index = choice.currentIndex() if choice.count() > 1 else default
                choice.clear()
                choice.addItems(titles)
                choice.setCurrentIndex(min(index, len(sides) - 1))
        self._show()

    def _show(self) -> None:
        self.view.sides = [self._sides[min(choice.currentIndex(), len(self._sides) - 1)] for choice in self.choices]
        self.view.update()
