"""The form that says which photos, masks, truths and methods a folder's comparison has."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFileDialog, QFormLayout, QWidget

from app.compare.controls import DAMAGE_TITLES, seed_box
from app.compare.folder.method_list import MethodList
from app.compare.folder.path_field import PathField
from app.jobs.worker import Worker
from app.ui.dialogs import show_error, wait_for
from app.ui.widgets import button, column, configured, holder, label, row, scroller
from inpaint_core import InpaintError
from inpaint_core.base.errors import explained
from inpaint_core.compare.dataset import Dataset
from inpaint_core.compare.layout import Layout, guess_layout
from inpaint_core.compare.pairing import MASK, TRUTH, Companions
from inpaint_core.compare.running import Study
from inpaint_core.compare.trial import Outside
from inpaint_core.project.recipe import Recipe

_FOLDER, _THEMSELVES, _NONE = "From a folder", "The photos themselves", "None: only times"
_NO_TRUTH = f" Scores need a truth: if the photos are undamaged, choose “{_THEMSELVES}”."
_BY_NAME = "Matched to the photos by name"
_WIDTH = 140  # letters

Survey = Callable[[], tuple[Study, list[Path]]]
"""Reads the folders, so it is called on a worker."""


class Setup(QWidget):
    ready = Signal(object, object)
    """The study, and its photos."""
    back_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.photos = PathField("Photos", "The photos' folder, or one that holds those of the photos, masks and truths")
        self.mask_source = configured(QComboBox(), accessibleName="Source of the masks")
        self.mask_source.addItem(_FOLDER)
        for kind, title in DAMAGE_TITLES.items():
            self.mask_source.addItem(f"Practice: {title}", kind)
        self.masks = PathField("Masks", _BY_NAME)
        self.invert = configured(QCheckBox("Black on white"), accessibleName="Black on white")
        self.invert.setToolTip("The masks are black where the photo is to be filled.")
        self.seed = seed_box()
        self.truth_source = configured(QComboBox(), accessibleName="Source of the truths")
        self.truth_source.addItems([_FOLDER, _THEMSELVES, _NONE])
        self.truths = PathField("Truths", _BY_NAME)
        self.methods = MethodList()
        self.status = configured(label(wrap=True), alignment=Qt.AlignmentFlag.AlignTop)
        self._counter: Worker | None = None
        self._lay_out()
        self.photos.changed.connect(self._guess)
        for field in (self.masks, self.truths):
            field.changed.connect(self._refresh)
        for choice in (self.mask_source, self.truth_source):
            choice.activated.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        outside = button("Add Another Program's Results…", self._add_outside, "A folder of them, named like the photos")
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.setSpacing(10)
        form.addRow("Photos", self.photos)
        form.addRow("Masks", row(self.mask_source, self.masks, self.invert, self.seed, None, stretch=1))
        form.addRow("Truths", row(self.truth_source, self.truths, None, stretch=1))
        form.addRow("Methods", column(self.methods, row(outside, None)))
        self.truth_source.setMinimumWidth(self.mask_source.sizeHint().width())
        self.mask_source.setMinimumWidth(self.truth_source.sizeHint().width())
        self.status.setMinimumHeight(3 * self.fontMetrics().height())
        go = button("Compare", self.start, "Or press Enter.", primary=True)
        go.setMinimumWidth(20 * self.fontMetrics().averageCharWidth())
        self.back = configured(button("Back to the Table", self.back_wanted.emit), visible=False)
        heading = label("Run several methods on every photo of a folder, and score them.", bold=True)
        body = holder(column(heading, form, row(self.status, column(go, self.back, None), stretch=0), None, margin=18))
        body.setMaximumWidth(_WIDTH * self.fontMetrics().averageCharWidth())
        self.setLayout(column(scroller(row(None, body, None, stretch=1))))

    def propose(self, folder: Path) -> None:
        self.photos.show_path(folder)
        self._guess()

    def start(self) -> None:
        self.photos.settle()
        try:
            study, photos = wait_for(self, "Reading the folders…", self._survey())
            if not study.recipes:
                raise InpaintError("Tick at least one method.")
        except Exception as error:
            show_error(self, error)
        else:
            self.ready.emit(study, photos)

    def _guess(self) -> None:
        if folder := self.photos.path:
            try:
                layout = wait_for(self, "Reading the folders…", partial(guess_layout, folder))
            except InpaintError:
                layout = Layout(folder)  # The count says what is wrong.
            self._show_layout(layout)
        self._refresh()

    def _show_layout(self, layout: Layout) -> None:
        for field, path in zip((self.photos, self.masks, self.truths), layout, strict=True):
            field.show_path(path)
            field.start = str(layout.photos.parent)
        self.mask_source.setCurrentIndex(0 if layout.masks else 1)
        self.truth_source.setCurrentText(_FOLDER if layout.truths else _NONE if layout.masks else _THEMSELVES)

    def _add_outside(self) -> None:
        if chosen := QFileDialog.getExistingDirectory(self, "Another Program's Results", self.photos.start):
            self.methods.tick([Outside(Path(chosen).name, path=Path(chosen))])
            self._refresh()
            self.methods.setFocus()

    def _refresh(self) -> None:
        practice = bool(self.mask_source.currentData())
        if practice and self.truth_source.currentText() == _NONE:
            self.truth_source.setCurrentText(_THEMSELVES)
        for control in (self.masks, self.invert):
            control.setVisible(not practice)
        self.seed.setVisible(practice)
        self.truths.setVisible(self.truth_source.currentText() == _FOLDER)
        if self._counter:
            self._counter.cancel()
        self._counter = Worker(partial(_count, self._survey()))
        self._counter.succeeded.connect(self._show_count)
        self._counter.begin()

    def _show_count(self, words: str) -> None:
        self._counter = None
        self.status.setText(words)

    def _survey(self) -> Survey:
        """What the form says now."""
        folder = self.photos.path
        damage = self.mask_source.currentData()
        masks = self.masks.path
        source = self.truth_source.currentText()
        truths = self.truths.path if source == _FOLDER else folder if source == _THEMSELVES else None
        invert = self.invert.isChecked()
        seed = self.seed.value()
        recipes: list[Recipe] = self.methods.ticked

        def survey() -> tuple[Study, list[Path]]:
            if not folder:
                raise InpaintError("Choose the folder of photos. Its masks and truths are looked for nearby.")
            if not damage and not masks:
                raise InpaintError("Choose the folder of masks, or a kind of practice damage.")
            if source == _FOLDER and not truths:
                raise InpaintError(f"Choose the folder of truths, or “{_THEMSELVES}” if they are undamaged.")
            dataset = Dataset(
                masks=Companions(masks, MASK) if masks and not damage else None,
                damage=damage,
                truths=Companions(truths, TRUTH) if truths else None,
                invert=invert,
                seed=seed,
            )
            return Study(dataset, recipes), dataset.photos_in(folder)

        return survey


def _count(survey: Survey, worker: Worker) -> str:
    try:
        study, photos = survey()
    except Exception as error:
        return explained(error)
    dataset = study.dataset
    parts = [f"{len(photos):,} {'photos' if len(photos) > 1 else 'photo'}"]
    wanted = {"a mask": dataset.masks, "a truth": dataset.truths}
    wanted |= {f"a result from {name}": results for name, results in study.results.items()}
    for noun, companions in wanted.items():
        worker.check()
        if companions:
            lacking = [photo.name for photo in photos if not companions.has(photo)]
            example = f" (not {lacking[0]}{' and others' * (len(lacking) > 1)})" if lacking else ""
            parts.append(f"{len(photos) - len(lacking):,} with {noun}{example}")
    return f"{', '.join(parts)}." + _NO_TRUTH * (not dataset.truths)
