"""Find Damage and Review: a proposal that is made on a worker, and held until it is mended or dismissed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from app.document import shapes
from app.jobs.worker import Worker
from app.restore.doubts import proposal_of
from app.restore.review import Review, ReviewTool, label_pyramids
from app.tools.drawn import BoxTool
from app.tools.hand import Hand
from app.tools.tool import Context
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.errors import explained
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.project import Project
from inpaint_core.restore.mending import mend
from inpaint_core.restore.proposal import Proposal, propose
from inpaint_core.retouch.frame import Corners

_HINT = "Blue will be mended; amber will not. Click a piece to change that, or drag across many."
_DOUBTS_HINT = "Click each amber mark that is damage, or drag across many. The others stay."


class _Found(NamedTuple):
    proposal: Proposal
    pyramids: dict[str, list[Array]]
    suspected: Area
    rings: Sequence[Box] = ()


class DamageSearch(QObject):
    changed = Signal()
    found = Signal()

    def __init__(self, context: Context, hand: Hand) -> None:
        super().__init__(context.canvas)
        self._context = context
        self._document = context.document
        self._hand = hand
        self._worker: Worker | None = None
        self.doing = ""
        """What the worker does, while there is one."""
        self.review: Review | None = None
        self.of_doubts = False
        """Whether the proposal holds only the stored doubts."""
        self._tool: ReviewTool | None = None
        self._box = BoxTool(context, lambda corners, _: self._limit_to(corners))
        self._document.edits_about_to_change.connect(self._stop_mending)

    @property
    def ready(self) -> bool:
        return self.review is not None

    @property
    def searching(self) -> bool:
        """Or mending."""
        return self._worker is not None

    @property
    def picking(self) -> bool:
        return self._hand.tool is self._tool

    @property
    def any_taken(self) -> bool:
        return bool(self.review and any(each.taken.any() for each in self.review.proposal.findings.values()))

    def search(self) -> None:
        document = self._document
        find = partial(propose, document.pixels, frame=document.state.frame, infrared=document.photo.infrared)
        photo = document.bounds
        suspected = document.suspected

        def work(worker: Worker) -> _Found:
            proposal = find(check=worker.check)
            return _Found(proposal, label_pyramids(proposal, photo), Area.union([suspected, proposal.found()]))

        self._begin(work, of_doubts=False)

    def show_doubts(self) -> None:
        project = self._document.state

        def work(_: Worker) -> _Found:
            proposal, rings = proposal_of(project.doubts)
            return _Found(proposal, label_pyramids(proposal, project.bounds), project.suspected, rings)

        if any(doubt.area for doubt in project.doubts):
            self._begin(work, of_doubts=True)
        else:  # Work from an older version knows only that it had doubts.
            self.search()

    def mend(self) -> None:
        """Mend what is taken, and count the rest as judged. It is one undo step."""
        if not self.review or self._worker:
            return
        proposal = self.review.proposal
        pixels = self._document.pixels
        recipe = self._context.recipe()
        kernels = self._context.services.kernels

        def work(worker: Worker) -> tuple[Edit, ...]:
            kernels.require(recipe.method, worker)
            return mend(pixels, proposal, worker.check, recipe)

        if self.any_taken:
            self._context.filler.cancel()
            self._hand.give_back()
            self._start("Mending…", work, self._keep)
        else:
            self._keep(())

    def accept(self) -> None:
        """Add what is taken to the mask."""
        if self.review:
            proposal = self.review.proposal
            taken = self._context.wait("Marking…", proposal.taken)
            self.dismiss()
            toggles = (("mask", self._document.layers["mask"].differing(taken, True)),)
            self._document.commit("Find Damage", toggles, self._judged(proposal))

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
            self._hand.lend(self._tool, _DOUBTS_HINT if self.of_doubts else _HINT)
        else:
            self._hand.give_back()

    def limit(self, limited: bool) -> None:
        """Ask for a box to confine the proposal to, or lift that limit."""
        if limited:
            self._hand.lend(self._box, "Drag a box.")
        else:
            self._limit_to(None)

    def _begin(self, work: Callable[[Worker], _Found], of_doubts: bool) -> None:
        self.dismiss()
        self._hand.give_back()
        self.of_doubts = of_doubts
        self._start("Looking for damage…", work, self._found)

    def _start(self, doing: str, work: Callable[[Worker], object], then: Callable[[Any], None]) -> None:
        self.doing = doing
        self._worker = Worker(work)
        self._worker.succeeded.connect(then)
        self._worker.failed.connect(self._failed)
        self._worker.begin()
        self._show()

    def _found(self, found: _Found) -> None:
        context = self._context
        self._document.suspected = found.suspected
        self._worker = None
        self.review = Review(found.proposal, found.pyramids, self._document.bounds)
        self.review.changed.connect(self._show)
        self._tool = ReviewTool(context, self.review, found.rings)
        context.canvas.proposal = self.review.tiles
        if not context.canvas.dragging and not self._hand.is_lent:
            self.pick(True)
        self.found.emit()
        self._show()

    def _keep(self, edits: tuple[Edit, ...]) -> None:
        assert self.review
        project = self._judged(self.review.proposal)
        self.dismiss()
        self._document.commit("Mend" if edits else "Review", state=replace(project, edits=project.edits + edits))

    def _judged(self, proposal: Proposal) -> Project:
        """A kind that the user has looked through has no doubts left, and Restore will not mend what they dropped."""
        project = self._document.state
        if self.of_doubts:
            return replace(project, doubts=())
        kinds = {kind for kind, finding in proposal.findings.items() if finding.enabled and finding.within is True}
        doubts = tuple(doubt for doubt in project.doubts if doubt.kind in set(proposal.findings) - kinds and doubt.area)
        return replace(project, doubts=doubts, steps=project.steps | kinds)

    def _stop_mending(self) -> None:
        """The picture that the mend began from is about to change."""
        if self._worker and self.review:
            self._worker.cancel()
            self._worker = None
            self._show()

    def _failed(self, error: Exception) -> None:
        self.dismiss()
        self._context.say(explained(error))

    def _limit_to(self, corners: Corners | None) -> None:
        if self.review:
            area = shapes.quadrilateral(corners, self._document.bounds) if corners else None
            self.review.proposal.limit_to(area)
            self.review.refresh()
            self.pick(True)

    def _show(self) -> None:
        self._context.canvas.update()
        self.changed.emit()
