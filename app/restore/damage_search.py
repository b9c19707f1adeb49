"""Find Damage: looking on a worker, and holding the proposal until it is mended or dismissed."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from app.document import shapes
from app.jobs.worker import Worker
from app.restore.review import Review, ReviewTool, label_pyramids
from app.tools.drawn import BoxTool
from app.tools.hand import Hand
from app.tools.tool import Context
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import explained
from inpaint_core.restore.proposal import Proposal, propose
from inpaint_core.retouch.frame import Corners

_HINT = "Blue will be mended; amber will not. Click a piece to change that, or drag across many."
_Found = tuple[Proposal, dict[str, list[Array]], Area]


class DamageSearch(QObject):
    changed = Signal()
    found = Signal()

    def __init__(self, context: Context, hand: Hand) -> None:
        super().__init__(context.canvas)
        self._context = context
        self._hand = hand
        self._worker: Worker | None = None
        self.review: Review | None = None
        self._tool: ReviewTool | None = None
        self._box = BoxTool(context, lambda corners, _: self._limit_to(corners))

    @property
    def ready(self) -> bool:
        return self.review is not None

    @property
    def searching(self) -> bool:
        return self._worker is not None

    @property
    def picking(self) -> bool:
        return self._hand.tool is self._tool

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
        in_hand = self._hand.tool in (self._tool, self._box)
        self._worker = self.review = self._tool = self._context.canvas.proposal = None
        if in_hand:
            self._hand.give_back()
        self._show()
        return True

    def pick(self, picking: bool) -> None:
        """Take up the tool that drops and takes pieces, or put it down."""
        if picking and self._tool:
            self._hand.lend(self._tool, _HINT)
        else:
            self._hand.give_back()

    def limit(self, limited: bool) -> None:
        """Ask for a box to confine the proposal to, or lift that limit."""
        if limited:
            self._hand.lend(self._box, "Drag a box.")
        else:
            self._limit_to(None)

    def _found(self, found: _Found) -> None:
        context = self._context
        proposal, pyramids, context.document.suspected = found
        self._worker = None
        self.review = Review(proposal, pyramids, context.document.bounds)
        self.review.changed.connect(self._show)
        self._tool = ReviewTool(context, self.review)
        context.canvas.proposal = self.review.tiles
        if not context.canvas.dragging and not self._hand.is_lent:
            self.pick(True)
        self.found.emit()

    def _failed(self, error: Exception) -> None:
        self.dismiss()
        self._context.say(explained(error))

    def _limit_to(self, corners: Corners | None) -> None:
        if self.review:
            area = shapes.quadrilateral(corners, self._context.document.bounds) if corners else None
            self.review.proposal.limit_to(area)
            self.review.refresh()
            self.pick(True)

    def _show(self) -> None:
        self._context.canvas.update()
        self.changed.emit()
