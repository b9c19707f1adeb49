"""The Watch control's hold on running fills."""

import threading
import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from app.preferences import Setting
from inpaint_core.engine.step import Step

RATES = (0, 1, 3, 10, 30, 100, 300, 1000)
FULL_SPEED = -1
BRIEF = -2
"""At full speed, but recorded, and shown for about a second."""
LEVEL_HOLD = 0.8  # seconds for which a finished level is shown, at any rate but full speed
_POLL = 0.01
_MOST_ARREARS = 0.05  # seconds that a fill may catch up after it has fallen behind


class Pace(QObject):
    """Set on the window's thread and read by workers."""

    changed = Signal()
    stepped = Signal()

    def __init__(self, preferred: Setting[int] | None = None) -> None:
        super().__init__()
        self._preferred = preferred
        self.rate: int | None = None
        """Steps a second: None for full speed, 0 for one at a time."""
        self.brief = False
        self.choices = (*RATES, BRIEF, FULL_SPEED) if preferred else (*RATES, FULL_SPEED)
        self.paused = False
        self.steps_asked = 0

    @property
    def holding(self) -> bool:
        return self.paused or self.rate == 0

    @property
    def watching(self) -> bool:
        return self.paused or self.rate is not None

    @property
    def choice(self) -> int:
        """One of `choices`."""
        if self.rate is not None:
            return self.rate
        return BRIEF if self.brief else FULL_SPEED

    def set_rate(self, rate: int | None, brief: bool = False) -> None:
        self.rate = rate
        self.brief = brief
        self.changed.emit()

    def choose(self, choice: int) -> None:
        """It is remembered."""
        if self._preferred:
            self._preferred.set(choice)
        self.set_rate(choice if choice in RATES else None, brief=choice == BRIEF)

    def restore_rate(self) -> None:
        if self._preferred:
            self.choose(self._preferred.value if self._preferred.value in self.choices else BRIEF)

    def set_paused(self, paused: bool) -> None:
        self.paused = paused
        self.changed.emit()

    def toggle_pause(self) -> None:
        self.set_paused(not self.paused)

    def step(self) -> None:
        """Pause, and let every fill take one more step."""
        if self.holding:
            self.steps_asked += 1
            self.stepped.emit()
        else:
            self.set_paused(True)


class Follower:
    """One fill's place in a Pace. It calls `rest` whenever it waits."""

    def __init__(self, pace: Pace, cancelled: threading.Event, rest: Callable[[], None]) -> None:
        self.pace = pace
        self._cancelled = cancelled
        self._rest = rest
        self._taken = pace.steps_asked
        self._due = time.monotonic()

    def wait_after(self, step: Step, before_waiting: Callable[[], None]) -> None:
        if rate := self.pace.rate:
            self._due = max(self._due, time.monotonic() - _MOST_ARREARS) + 1 / rate
        self._wait(before_waiting, last=step.fraction == 1)

    def hold(self) -> None:
        """Someone who goes step by step has looked for as long as they wanted already."""
        if not self.pace.holding:
            self._due = time.monotonic() + LEVEL_HOLD
            self._wait(lambda: None, last=False)

    def _wait(self, before_waiting: Callable[[], None], last: bool) -> None:
        pace = self.pace
        while not self._cancelled.is_set():
            if not pace.holding:
                self._taken = pace.steps_asked
                if not pace.rate or time.monotonic() >= self._due:
                    return
            elif self._taken < pace.steps_asked or last:
                self._taken += 1
                before_waiting()
                return
            before_waiting()
            self._rest()
            self._cancelled.wait(_POLL)
