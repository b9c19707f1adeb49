"""The panes of one photo of a folder. Its methods run again, since only their scores were kept."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QWidget

from app.canvas.colours import mask_colour
from app.canvas.document_tiles import original_tiles
from app.canvas.viewport import Viewport
from app.compare.board import Board
from app.compare.controls import Controls
from app.compare.exporting import Places
from app.compare.subject import Subject
from app.compare.views import Shared
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from app.preferences import Preferences
from inpaint_core.base.arrays import has_alpha
from inpaint_core.compare.running import Study
from inpaint_core.compare.trial import Outside
from inpaint_core.project.recipe import Recipe


class Loaded(NamedTuple):
    path: Path
    subject: Subject
    recipes: Sequence[Recipe]
    notices: Sequence[str]


def load_for_panes(study: Study, path: Path, colour: str) -> Loaded:
    """Slow, so it is called on a worker."""
    case = study.dataset.load(path)
    pixels = case.photo.pixels
    spoiled = bool(case.truth and np.may_share_memory(case.truth.clean, pixels))
    tint = mask_colour(colour, pixels)
    subject = Subject(case.photo, original_tiles(case.photo), case.marks, tint, case.truth, spoiled, editable=False)
    recipes = [
        replace(each, path=study.results[each.method].of(path)) if isinstance(each, Outside) else each
        for each in study.recipes
        if not isinstance(each, Outside) or study.results[each.method].has(path)
    ]
    return Loaded(path, subject, recipes, case.notices)


def photo_board(loaded: Loaded, stepper: QWidget, kernels: Kernels, preferences: Preferences) -> Board:
    path, subject, recipes, notices = loaded
    transparent = has_alpha(np.atleast_3d(subject.photo.pixels))
    shared = Shared(Viewport(subject.bounds), transparent, preferences.overlays)
    places = Places(path.stem, lambda: path.parent.parent, path)  # Beside the set, whose folder holds only photos.
    board = Board(subject, shared, kernels, Pace(), Controls(stepper), places)
    board.show_subject(subject, " ".join(notices))
    board.grid.original.title.setText(path.name)
    board.grid.add(recipes)
    return board
