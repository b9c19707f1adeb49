"""Find Damage: a proposal that follows its switches and sliders until it is mended."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QSlider, QWidget

from app.document import shapes
from app.jobs.worker import Worker
from app.restore.review import Review, ReviewTool, label_pyramids
from app.tools.drawn import BoxTool
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.widgets import action_button, button, column, configured, holder, label, row, toggle_button
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import explained
from inpaint_core.restore.proposal import KINDS, USUAL_SENSITIVITY, Proposal, propose
from inpaint_core.retouch.frame import Corners

_HINT = "Blue will be mended; amber will not. Click a piece to change that, or drag across many."
_Found = tuple[Proposal, dict[str, list[Array]], Area]


class DamagePanel(QWidget):
    changed = Signal()

    def __init__(self, context: Context, hand: Hand) -> None:
        super().__init__()
        self._context = context
        self._hand = hand
        self._worker: Worker | None = None
        self.review: Review | None = None
        self._tool: ReviewTool | None = None
        self.switches: dict[str, QCheckBox] = {}
        self.sliders: dict[str, QSlider] = {}
        self._find = action_button(context.services.commands["find_damage"], text=True)
        self._close = button("Cancel", self.dismiss)
        self.status = label(dim=True, wrap=True)
        self._pick = toggle_button("Pick", self._pick_pieces, "Click pieces to drop or take them")
        self._limit = toggle_button("Limit", self._choose_area, "Drag a box, and only what it touches is proposed")
        to_mask = button("To Mask", self.accept, "Add the blue pieces to the mask, to edit them with the brush")
        self._details = holder(column(self._kind_controls(), row(self._pick, self._limit, to_mask)))
        heading = row(label("Damage", bold=True), None, self._find, self._close)
        self.setLayout(column(heading, self._details, self.status))
        hand.changed.connect(self._show_tool)
        self._show()

    def _kind_controls(self) -> QGridLayout:
        grid = QGridLayout()
        for line, kind in enumerate(KINDS):
            self.switches[kind] = configured(QCheckBox(kind.title()), checked=True, accessibleName=kind.title())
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

    @property
    def ready(self) -> bool:
        return self.review is not None

    @property
    def searching(self) -> bool:
        return self._worker is not None

    def search(self) -> None:
        document = self._context.document
        find = partial(propose, document.pixels, frame=document.state.frame, infrared=document.photo.infrared)
        photo = document.bounds

        def work(worker: Worker) -> _Found:
            proposal = find(check=worker.check)
            return proposal, label_pyramids(proposal, photo), proposal.found()

        self.dismiss()
        self._hand.give_back()
        self._worker = Worker(work)
        self._worker.succeeded.connect(self._found)
        self._worker.failed.connect(self._failed)
        self._worker.begin()
        self._show()

    def accept(self) -> str | None:
        """Add what is taken to the mask. Returns what a fill of it is for, or None if nothing was proposed."""
        if not self.review:
            return None
        proposal = self.review.proposal
        document = self._context.document
        taken, document.suspected = self._context.wait("Marking…", lambda: (proposal.taken(), proposal.found()))
        self.dismiss()
        document.mark("Find Damage", taken)
        return proposal.purpose

    def dismiss(self) -> bool:
        """Returns whether it was open."""
        if not self._worker and not self.review:
            return False
        if self._worker:
            self._worker.cancel()
        in_hand = self._hand.tool is self._tool or self._limit.isChecked()
        self._worker = self.review = self._tool = self._context.canvas.proposal = None
        self._limit.setChecked(False)
        if in_hand:
            self._hand.give_back()
        self._show()
        return True

    def _found(self, found: _Found) -> None:
        context = self._context
        proposal, pyramids, context.document.suspected = found
        self._worker = None
        self.review = Review(proposal, pyramids, context.document.bounds)
        self.review.changed.connect(self._show)
        self._tool = ReviewTool(context, self.review)
        context.canvas.proposal = self.review.tiles
        if not context.canvas.dragging and not self._hand.is_lent:
            self._pick_pieces(True)
        self._follow_controls()

    def _failed(self, error: Exception) -> None:
        self.dismiss()
        self._context.say(explained(error))

    def _follow_controls(self) -> None:
        if self.review:
            for kind, finding in self.review.proposal.findings.items():
                finding.enabled = self.switches[kind].isChecked()
                finding.sensitivity = self.sliders[kind].value() / 100
                self.sliders[kind].setEnabled(finding.enabled)
            self.review.refresh()

    def _pick_pieces(self, picking: bool) -> None:
        self._hand.lend(self._tool, _HINT) if picking and self._tool else self._hand.give_back()

    def _choose_area(self, limited: bool) -> None:
        if limited:
            self._hand.lend(BoxTool(self._context, lambda corners, _: self._limit_to(corners)), "Drag a box.")
        else:
            self._limit_to(None)

    def _limit_to(self, corners: Corners | None) -> None:
        if self.review:
            area = shapes.quadrilateral(corners, self._context.document.bounds) if corners else None
            self.review.proposal.limit_to(area)
            self.review.refresh()
            self._pick_pieces(True)

    def _show_tool(self) -> None:
        self._pick.setChecked(self._hand.tool is self._tool)

    def _show(self) -> None:
        active = self.searching or self.ready
        self._find.setVisible(not active)
        self._close.setVisible(active)
        self._details.setVisible(self.ready)
        self.status.setVisible(active)
        self.status.setText(_counts(self.review.proposal) if self.review else "Looking for cracks and dust…")
        self._context.canvas.update()
        self.changed.emit()


def _counts(proposal: Proposal) -> str:
    taken = sum(int(finding.taken.sum()) for finding in proposal.findings.values())
    if not taken and not proposal.doubts:
        return "Nothing found. Try the sliders."
    return f"{taken:,} to mend, {proposal.doubts:,} left alone."
