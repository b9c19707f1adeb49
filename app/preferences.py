"""What is remembered from one start to the next."""

import json
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, QSettings, Signal

Value = TypeVar("Value")


class _Notifier(QObject):
    changed = Signal(object)


class Setting(Generic[Value]):
    """Stored as JSON, which keeps its type on every system. A stored value of another type is ignored."""

    def __init__(self, store: QSettings, key: str, default: Value) -> None:
        self._store = store
        self._key = key
        self._notifier = _Notifier()
        self.changed = self._notifier.changed
        try:
            stored = json.loads(str(store.value(key)))
        except ValueError:
            stored = None
        self.value: Value = stored if type(stored) is type(default) else default

    def set(self, value: Value) -> None:
        if value != self.value:
            self.value = value
            self._store.setValue(self._key, json.dumps(value))
            self.changed.emit(value)


class Preferences:
    def __init__(self) -> None:
        store = self._store = QSettings()
        self.geometry = Setting(store, "window/geometry", "")
        self.panel_width = Setting(store, "window/panel_width", 0)
        self.task_width = Setting(store, "window/task_width", 0)
        self.theme = Setting(store, "window/theme", "System")
        self.task = Setting(store, "window/task", "restore")
        self.mask_colour = Setting(store, "window/mask_colour", "Automatic")
        self.parameters_open = Setting(store, "window/parameters_open", False)
        self.overlays = Setting(store, "watch/overlays", True)
        self.pace = Setting(store, "watch/pace", -2)  # See app.jobs.pace.
        self.tool = Setting(store, "tools/current", "brush")
        self.brush_size = Setting(store, "tools/brush_size", 24)
        self.heal = Setting(store, "tools/heal", False)
        self.tolerance = Setting(store, "tools/tolerance", 32)
        self.connected = Setting(store, "tools/connected", True)
        self.clone_mirror = Setting(store, "tools/clone_mirror", False)
        self.clone_match = Setting(store, "tools/clone_match", True)
        self.steps = Setting(store, "shoebox/steps", ["split", "cracks", "dust", "tone"])
        self.steps_offered = Setting(store, "shoebox/steps_offered", ["split", "cracks", "dust", "tone"])
        self.method = Setting(store, "fill/method", "auto")
        self.parameters = Setting[dict[str, Any]](store, "fill/parameters", {})
        self.folder = Setting(store, "files/folder", "")
        self.recent = Setting[list[str]](store, "files/recent", [])
        self.quality = Setting(store, "files/jpeg_quality", 0)
        self.omit_location = Setting(store, "files/omit_location", False)

    def flush(self) -> None:
        self._store.sync()
