"""A folder's path, typed or chosen."""

from pathlib import Path

from PySide6.QtCore import QUrl, Signal
from PySide6.QtWidgets import QFileDialog, QLineEdit, QWidget

from app.ui.widgets import button, configured, row


class PathField(QWidget):
    changed = Signal()
    """By the user, once the typing is over."""

    def __init__(self, name: str, hint: str = "") -> None:
        super().__init__()
        self.start = ""
        """Where the chooser opens while the field is empty."""
        self.text = configured(QLineEdit(), accessibleName=name, placeholderText=hint)
        choose = configured(button("Choose…", self._choose), accessibleName=f"Choose {name}")
        self.setLayout(row(self.text, choose))
        self.text.editingFinished.connect(self.settle)

    @property
    def path(self) -> Path | None:
        text = self.text.text().strip().strip('"')
        text = QUrl(text).toLocalFile() if text.startswith("file:") else text  # A dropped folder arrives so.
        return Path(text).expanduser().absolute() if text else None

    def show_path(self, path: Path | None) -> None:
        self.text.setText(str(path or ""))

    def settle(self) -> None:
        if self.text.isModified():
            self.text.setModified(False)
            self.changed.emit()

    def _choose(self) -> None:
        title = f"The Folder of {self.text.accessibleName()}"
        if chosen := QFileDialog.getExistingDirectory(self, title, str(self.path or self.start)):
            self.show_path(Path(chosen))
            self.text.setFocus()  # Or Enter would open the chooser again.
            self.changed.emit()
