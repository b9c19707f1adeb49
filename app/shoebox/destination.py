"""Asking where Save All is to write, and in what format."""

import os
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit, QWidget

from app.document.shoebox import Shoebox
from app.preferences import Preferences
from app.shoebox.batch import photos
from app.ui.dialogs import ask_form
from app.ui.places import last_folder
from app.ui.quality import quality_box
from app.ui.widgets import button, configured, holder, label, row
from inpaint_core.files.listing import RESTORED_FOLDER

_FORMATS = {"As each original": "", "JPEG": ".jpg", "PNG": ".png", "TIFF": ".tif"}
_FOLDER_FIELD_WIDTH = 320


class Destination(NamedTuple):
    folder: Path
    suffix: str
    """Empty for each photo's own."""


def choose_destination(parent: QWidget, preferences: Preferences, shoebox: Shoebox) -> Destination | None:
    beside = shoebox.folder or Path(last_folder(preferences))
    field = configured(
        QLineEdit(str(beside / RESTORED_FOLDER)), accessibleName="Folder", minimumWidth=_FOLDER_FIELD_WIDTH
    )

    def browse() -> None:
        field.setText(QFileDialog.getExistingDirectory(field, "Save All", str(beside)) or field.text())

    formats = configured(QComboBox(), accessibleName="Format")
    formats.addItems(list(_FORMATS))
    rows = [
        ("Folder", holder(row(field, button("Choose…", browse)))),
        ("Format", formats),
        ("JPEG quality", quality_box(preferences)),
        ("", label("Pictures that Lacuna saved there are brought up to date. No other file is replaced.", dim=True)),
    ]
    if not ask_form(parent, f"Save {photos(len(shoebox.included))}", rows, "Save All"):
        return None
    typed = os.path.expanduser(field.text().strip())  # noqa: PTH111 - Path's own raises for a name such as ~Restored
    return Destination(Path(os.path.normpath(beside / typed)), _FORMATS[formats.currentText()])
