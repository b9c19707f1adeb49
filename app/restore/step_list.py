"""The lines of Restore's steps, kept in step with the document."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QWidget

from app.restore.effects import Effect
from app.restore.restorer import Restorer
from app.restore.step_line import Controls, StepLine
from app.tools.tool import Context
from app.ui.widgets import column
from inpaint_core.project.project import Project


class StepList(QWidget):
    """A switch that is turned on puts back what it took off, or else runs its step."""

    def __init__(self, context: Context, restorer: Restorer, controls: Mapping[Effect, Controls]) -> None:
        super().__init__()
        self._context = context
        self._restorer = restorer
        self._effects = list(controls)
        self._earlier: dict[Effect, Project] = {}
        """The project as it was when an effect was switched off."""
        self.lines = {effect.title: StepLine(effect.title, panel) for effect, panel in controls.items()}
        layout = column(*self.lines.values(), None)
        layout.setSpacing(0)
        self.setLayout(layout)
        for effect in controls:
            self.lines[effect.title].switch.clicked.connect(partial(self._switch, effect))
        context.document.state_changed.connect(self._show)
        restorer.changed.connect(self._show)
        self._show()

    def _switch(self, effect: Effect, _: bool = False) -> None:
        project = self._context.document.state
        if effect.is_on(project):
            self._earlier[effect] = project
            self._commit(f"{effect.title} Off", effect.off(project))
        elif again := effect.back_on(project, self._earlier.get(effect)):
            self._commit(f"{effect.title} On", again)
        else:
            self._restorer.run(effect.title, effect.steps)
        self._show()

    def _commit(self, label: str, project: Project) -> None:
        if project.under_edits != self._context.document.state.under_edits:
            self._context.wait("Working…", lambda: project.ground)
        self._context.document.commit(label, state=project)

    def _show(self) -> None:
        project = self._context.document.state
        for effect in self._effects:
            working = any(step in self._restorer.steps for step in effect.steps)
            summary = "Working…" if working else self._summary(effect, project)
            self.lines[effect.title].show_state(summary, effect.is_on(project), not self._restorer.running)

    def _summary(self, effect: Effect, project: Project) -> str:
        if effect.is_on(project):
            return effect.described(project)
        if not effect.steps or not project.steps.issuperset(effect.steps):
            return effect.promise
        return "Off" if effect.back_on(project, self._earlier.get(effect)) else effect.nothing
