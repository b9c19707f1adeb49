"""How far a photo's crazing is smoothed away. It shows only on a photo that had some."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QWidget

from app.document.document import Document
from app.document.history import Change
from app.ui.widgets import configured, label, row
from inpaint_core.project.edits.crazing import CrazingEdit

_STEPS = 100


class CrazingControl(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._change: Change | None = None
        self.slider = configured(
            QSlider(Qt.Orientation.Horizontal),
            maximum=_STEPS,
            accessibleName="Crazing",
            toolTip="How far fields of hairlines are smoothed away",
        )
        self.setLayout(row(label("Crazing"), self.slider))
        self.slider.valueChanged.connect(self._slide)
        document.state_changed.connect(self._show)
        self._show()

    def _slide(self, value: int) -> None:
        project = self._document.state
        edits = tuple(
            replace(edit, strength=value / _STEPS) if isinstance(edit, CrazingEdit) else edit for edit in project.edits
        )
        self._change = self._document.commit("Crazing", state=replace(project, edits=edits), joining=self._change)

    def _show(self) -> None:
        edit = next((each for each in self._document.edits if isinstance(each, CrazingEdit)), None)
        if not edit:
            self.hide()
            return
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(_STEPS * edit.strength))
        if self.isHidden():
            self.show()
