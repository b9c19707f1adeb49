"""Restore's one large button, which always offers the next thing to do, and the line under it."""

from PySide6.QtWidgets import QProgressBar, QWidget

from app.restore.restorer import Restorer
from app.tools.tool import Context
from app.ui.widgets import action_button, button, column, configured, holder, label, large_button, row, set_primary
from inpaint_core.project.project import Project
from inpaint_core.restore.steps import STEPS, USUAL_STEPS


def steps_due(project: Project) -> list[str]:
    """Empty once it is restored."""
    if project.steps.issuperset(USUAL_STEPS):
        return []
    return [step for step in STEPS if step not in project.steps]


def has_mends(project: Project) -> bool:
    return any(edit.step and edit.visible for edit in project.edits)


class RestoreButton(QWidget):
    def __init__(self, context: Context, restorer: Restorer) -> None:
        super().__init__()
        self._document = context.document
        self._commands = context.services.commands
        self._restorer = restorer
        self._yielding = False
        self.button = large_button("Restore This Photo", self._press)
        self.note = label(dim=True, wrap=True)
        self._review = action_button(self._commands["review"], text=True)
        bar = configured(QProgressBar(), maximum=0, accessibleName="Restoring", fixedHeight=8)
        self._running = holder(row(bar, button("Cancel", restorer.cancel)))
        line = holder(row(self.note, self._review, self._running, stretch=0))
        line.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.setLayout(column(self.button, line))
        context.document.state_changed.connect(self._show)
        restorer.changed.connect(self._show)
        self._show()

    @property
    def _leading(self) -> bool:
        return bool(steps_due(self._document.state)) and not self._yielding

    def give_way(self, yielding: bool) -> None:
        """To the main button, while that has something to do."""
        self._yielding = yielding
        set_primary(self.button, self._leading)

    def _press(self) -> None:
        self._commands["restore_photo" if steps_due(self._document.state) else "check"].trigger()

    def _show(self) -> None:
        project = self._document.state
        running = self._restorer.running
        due = bool(steps_due(project))
        command = self._commands["restore_photo" if due else "check"]
        text = command.text().replace("&", "") if due or has_mends(project) else "Restored"
        configured(self.button, text="Restoring…" if running else text, accessibleName=text, toolTip=command.toolTip())
        self.button.setEnabled(not running and (due or has_mends(project)))
        set_primary(self.button, self._leading)
        self._running.setVisible(running)
        self._review.setVisible(project.has_doubts and not running)
        self.note.setVisible(not running)
        self.note.setText(_note(project))


def _note(project: Project) -> str:
    if project.waiting_prints:
        return "The prints' edges are in doubt."
    if project.doubts:
        return "Some doubtful marks were left alone."
    if steps_due(project):
        return "One click for the steps below. The original is never changed."
    return "Restored. Hold O to see the original."
