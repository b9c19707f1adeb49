"""The choice of a JPEG's quality."""

from PySide6.QtWidgets import QComboBox

from app.preferences import Preferences
from app.ui.widgets import configured
from inpaint_core.project.export import Settings

_QUALITIES = {
    0: "Automatic: as the original, or 95",
    100: "100: the best, and very large",
    95: "95: for keeping",
    85: "85: for sharing",
    70: "70: small",
}


def quality_box(preferences: Preferences) -> QComboBox:
    """It shows and sets the preference."""
    box = configured(QComboBox(), accessibleName="JPEG quality")
    for quality, text in _QUALITIES.items():
        box.addItem(text, quality)
    box.setCurrentIndex(max(0, box.findData(preferences.quality.value)))
    preferences.quality.set(box.currentData())
    box.currentIndexChanged.connect(lambda: preferences.quality.set(box.currentData()))
    return box


def chosen_settings(preferences: Preferences, form: str) -> Settings:
    quality = preferences.quality.value if form == "JPEG" and 0 < preferences.quality.value <= 100 else None
    return Settings(not preferences.omit_location.value, quality)
