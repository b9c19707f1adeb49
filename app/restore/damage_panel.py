"""The controls of Damage: a switch and a sensitivity for each kind, and ways to choose among the pieces."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSlider, QWidget

from app.restore.crazing_control import CrazingControl
from app.restore.damage_search import DamageSearch
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.widgets import action_button, button, column, configured, holder, label, narrow, row, toggle_button
from inpaint_core.restore.proposal import KINDS, USUAL_SENSITIVITY, Proposal


class DamagePanel(QWidget):
    def __init__(self, context: Context, hand: Hand, search: DamageSearch) -> None:
        super().__init__()
        self._search = search
        self.switches: dict[str, QCheckBox] = {}
        self.sliders: dict[str, QSlider] = {}
        self.crazing = CrazingControl(context.document)
        commands = context.services.commands
        self._find = holder(
            row(*(action_button(commands[name], text=True, wide=True) for name in ("find_damage", "check")))
        )
        self.status = label(dim=True, wrap=True)
        self._progress = holder(row(self.status, button("Cancel", search.dismiss), stretch=0))
        self._pick = toggle_button("Pick", search.pick, "Click pieces to drop or take them")
        self._limit = toggle_button("Limit", search.limit, "Drag a box, and only what it touches is proposed")
        to_mask = button("To Mask", search.accept, "Add the blue pieces to the mask, to edit them with the brush")
        self._kinds = holder(self._kind_controls())
        self._choosing = holder(row(*map(narrow, (self._pick, self._limit, to_mask))))
        self.setLayout(column(self._find, self._kinds, self._choosing, self._progress, self.crazing))
        hand.changed.connect(self._show)
        search.changed.connect(self._show)
        search.found.connect(self._follow_controls)
        self._show()

    def _kind_controls(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        for line, kind in enumerate(KINDS):
            self.switches[kind] = configured(
                QCheckBox(kind.title()), checked=True, accessibleName=kind.title(), focusPolicy=Qt.FocusPolicy.TabFocus
            )
            self.sliders[kind] = configured(
                QSlider(Qt.Orientation.Horizontal),
                maximum=100,
                value=round(100 * USUAL_SENSITIVITY),
                accessibleName=f"Sensitivity to {kind}",
                toolTip="Sensitivity: further right finds more",
            )
            self.switches[kind].toggled.connect(self._follow_controls)
            self.sliders[kind].valueChanged.connect(self._follow_controls)
            grid.addWidget(self.switches[kind], line, 0)
            grid.addWidget(self.sliders[kind], line, 1)
        return grid

    def _follow_controls(self) -> None:
        if review := self._search.review:
            for kind, finding in () if self._search.of_doubts else review.proposal.findings.items():
                finding.enabled = self.switches[kind].isChecked()
                finding.sensitivity = self.sliders[kind].value() / 100
                self.sliders[kind].setEnabled(finding.enabled)
            review.refresh()

    def _show(self) -> None:
        search = self._search
        active = search.searching or search.ready
        self._pick.setChecked(search.picking)
        self._limit.setChecked(self._limit.isChecked() and search.ready)
        self._find.setVisible(not active)
        self._kinds.setVisible(search.ready and not search.of_doubts)
        self._choosing.setVisible(search.ready and not search.of_doubts)
        for controls in (self._kinds, self._choosing):
            controls.setEnabled(not search.searching)
        self._progress.setVisible(active)
        self.status.setText(_counts(search.review.proposal) if search.review and not search.searching else search.doing)


def _counts(proposal: Proposal) -> str:
    taken = sum(int(finding.taken.sum()) for finding in proposal.findings.values())
    if not taken and not proposal.doubts:
        return "Nothing found. Try the sliders."
    return f"{taken:,} to mend, {proposal.doubts:,} left alone."
