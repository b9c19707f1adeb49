"""The Watch control's hold on running fills."""

import threading
import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from app.preferences import Setting
from inpaint_core.engine.step import Step

RATES = (0, 1, 3, 10, 30, 100, 300, 1000, None)
_POLL = 0.01
_LONGEST_DWELL = 0.6


class Pace(QObject):
    """Set on the window's thread and read by workers."""

    changed = Signal()

    def __init__(self, preferred: Setting[int]) -> None:
        super().__init__()
        self._preferred = preferred
        self.rate: int | None = None
        """Steps a second: None for full speed, 0 for one at a time."""
        self.paused = False
        self.steps_asked = 0

    @property
    def holding(self) -> bool:
        return self.paused or self.rate == 0

    def set_rate(self, rate: int | None) -> None:
        self.rate = rate
        self.changed.emit()

    def choose_rate(self, rate: int | None) -> None:
        """Like `set_rate`, and remembered."""
        self._preferred.set(-1 if rate is None else rate)
        self.set_rate(rate)

    def restore_rate(self) -> None:
        self.set_rate(self._preferred.value if self._preferred.value in RATES else None)

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        self.changed.emit()

    def step(self) -> None:
        """Pause, and let every fill take one more step."""
        if self.holding:
            self.steps_asked += 1
        else:
            self.set_paused(True)


class Follower:
    """One fill's place in a Pace."""

    def __init__(self, pace: Pace, cancelled: threading.Event) -> None:
        self._pace, self._cancelled = pace, cancelled
        self._taken, self._due, self._level_seen = pace.steps_asked, time.monotonic(), 0

    def wait_after(self, step: Step, before_waiting: Callable[[], None]) -> None:
        pace = self._pace
        if pace.rate:
            # A new level is worth a longer look than one patch.
            new_level = step.kind == "level" and step.level != self._level_seen
            self._level_seen = (step.level or 0) if new_level else self._level_seen
            delay = max(1 / pace.rate, min(_LONGEST_DWELL, 150 / pace.rate) * new_level)
            self._due = max(self._due, time.monotonic() - 0.05) + delay
        while not self._cancelled.is_set():
            if not pace.holding:
                self._taken = pace.steps_asked
                if not pace.rate or time.monotonic() >= self._due:
                    return
            elif self._taken < pace.steps_asked or step.fraction == 1:
                self._taken += 1
                return
            before_waiting()
            self._cancelled.wait(_POLL)
