"""A message above the picture, which never blocks the work."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFrame

from app.ui.widgets import action, action_button, button, configured, label, row


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        configured(self, objectName="banner", visible=False)
        self.setStyleSheet("#banner { background: rgba(240, 175, 40, 70); border-bottom: 1px solid palette(mid); }")
        self._text = label(wrap=True)
        self._offers = row()
        layout = row(
            self._text, self._offers, action_button(action(self, "Dismiss", self.hide, icon="close")), margin=6
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def say(self, text: str, offers: Sequence[tuple[str, Callable[[], object]]] = ()) -> None:
        while (item := self._offers.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        for title, run in offers:
            self._offers.addWidget(button(title, run))
        self._text.setText(text)
        self.show()
