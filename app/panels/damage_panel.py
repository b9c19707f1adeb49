"""Find damage: a proposal that follows a slider until it is added to the mask."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QPushButton, QSlider

from app.canvas.canvas import Canvas
from app.canvas.pictures import PROPOSAL, tint_render
from app.canvas.tiles import Tiles
from app.document.document import Document
from app.jobs.kernels import Kernels
from app.jobs.worker import Worker
from app.tools.outlines import BoxTool
from app.widgets import button, column, configured, label, row
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.errors import explained
from inpaint_core.engine import warmup
from inpaint_core.finding.dust import damage_scores, least_score


class DamagePanel(QFrame):
    tool_returned = Signal()

    def __init__(self, document: Document, canvas: Canvas, kernels: Kernels) -> None:
        super().__init__()
        configured(self, frameShape=QFrame.Shape.StyledPanel, visible=False)
        self._document, self._canvas, self._kernels = document, canvas, kernels
        self._scores: Array | None = None
        self._worker: Worker | None = None
        self._within, self._least = document.bounds, 0
        self.slider = configured(
            QSlider(Qt.Orientation.Horizontal), maximum=100, value=50, accessibleName="Sensitivity"
        )
        self.slider.valueChanged.connect(self._show)
        self._limit = configured(QPushButton("Limit to Area"), checkable=True, accessibleName="Limit to Area")
        self._limit.setToolTip("Drag a box on the photo. Press again for the whole photo.")
        self._limit.toggled.connect(self._choose_area)
        self._status, self._add = (
            label(dim=True, wrap=True),
            button("Add to Mask", self.accept, "Then edit it like any mask"),
        )
        heading = row(label("Find damage", bold=True), None, button("Close", self.dismiss))
        self.setLayout(
            column(heading, row(label("Sensitivity"), self.slider), self._status, row(self._limit, self._add), margin=8)
        )
        document.repairs_about_to_change.connect(self.dismiss)

    @property
    def ready(self) -> bool:
        return self._scores is not None

    def search(self) -> None:
        def work(worker: Worker) -> Array:
            kernels.require(warmup.DAMAGE, worker)
            return damage_scores(pixels)

        self.dismiss()
        kernels, pixels = self._kernels, self._document.pixels
        self._status.setText("Looking…")
        self._add.setEnabled(False)
        self._worker = Worker(work)
        self._worker.succeeded.connect(self._found)
        self._worker.failed.connect(self._failed)
        self._worker.begin()
        self.show()

    def accept(self) -> None:
        if self.ready:
            area = Area.of(self._proposed(self._within), self._within.x, self._within.y)
            self.dismiss()
            self._document.mark("Find Damage", area)

    def dismiss(self) -> bool:
        """Returns whether it was open."""
        worker, self._worker = self._worker, None
        if worker:
            worker.cancel()
            self._scores = self._canvas.proposal = None
            self._limit.setChecked(False)
            self._canvas.update()
            self.hide()
        return worker is not None

    def _found(self, scores: Array) -> None:
        self._scores = scores
        self._canvas.proposal = Tiles(
            self._document.bounds, tint_render([(self._proposed, PROPOSAL)], 0.75), overlay=True
        )
        self._add.setEnabled(True)
        self._show()

    def _failed(self, error: Exception) -> None:
        self._status.setText(explained(error))

    def _proposed(self, box: Box) -> Mask:
        assert self._scores is not None
        mask, shared = np.zeros((box.height, box.width), bool), box.intersection(self._within)
        if shared.area:
            np.greater_equal(self._scores[shared.slices], self._least, out=mask[shared.relative_to(box).slices])
        return mask

    def _choose_area(self, limited: bool) -> None:
        if limited:
            self._canvas.set_tool(BoxTool(self._document, lambda box, _: self._limit_to(box)))
            self._status.setText("Drag a box on the photo.")
        else:
            self.tool_returned.emit()
            self._limit_to(self._document.bounds)

    def _limit_to(self, box: Box) -> None:
        self._within = box
        self._canvas.highlight(None if box == self._document.bounds else box)
        self._show()

    def _show(self) -> None:
        if self._scores is None or not self._canvas.proposal:
            return
        self._least = least_score(self.slider.value() / 100)
        part = self._scores[self._within.slices]
        share = np.mean(part[:: 1 + part.size // 2_000_000] >= self._least)
        self._status.setText(
            f"{share:.2%} is proposed, in blue." if share else "Nothing found. Try a higher sensitivity."
        )
        self._canvas.proposal.invalidate(self._document.bounds)
        self._canvas.update()
