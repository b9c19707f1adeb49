"""Running methods on the photos of a data set. A failure is noted in its trial, and the rest go on."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import InpaintError, explained
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare.dataset import Case, Dataset
from inpaint_core.compare.pairing import RESULT, Companions
from inpaint_core.compare.scores import matched
from inpaint_core.compare.trial import Outside, Trial
from inpaint_core.engine.stream import StepStream
from inpaint_core.files.loading import load_photo
from inpaint_core.files.tags.panorama import wraps_around
from inpaint_core.project.recipe import Recipe


class Record(NamedTuple):
    """One photo's trials, without their pixels."""

    photo: Path
    trials: Sequence[Trial]

    @classmethod
    def of(cls, photo: Path, trials: Sequence[Trial]) -> "Record":
        return cls(photo, [replace(trial, result=None) for trial in trials])


def load_result(path: Path, image: Array) -> SparseCopy:
    """Another program's picture, in the image's type and channels."""
    return SparseCopy(matched(load_photo(path).pixels, image, path.name))


class Study:
    """Some methods and outside results, on a data set."""

    def __init__(self, dataset: Dataset, recipes: Sequence[Recipe]) -> None:
        names = [recipe.method for recipe in recipes]
        for recipe in recipes:
            if isinstance(recipe, Outside) and names.count(recipe.method) > 1:
                raise InpaintError(f"The name {recipe.method} is used twice. Give the outside result another.")
        self.dataset = dataset
        self.recipes = recipes
        self.results = {each.method: Companions(each.path, RESULT) for each in recipes if isinstance(each, Outside)}

    def failed(self, error: Exception) -> list[Trial]:
        """The trials of a photo that could not be loaded."""
        return [Trial(recipe, error=explained(error)) for recipe in self.recipes]

    def trial(
        self, case: Case, recipe: Recipe, finish: Callable[[StepStream], None], check: Callable[[], None] = lambda: None
    ) -> Trial:
        """`finish` runs a fill to its end. `check` is a cancel point."""
        try:
            if isinstance(recipe, Outside):
                trial = Trial(recipe, load_result(self.results[recipe.method].of(case.path), case.photo.pixels))
            else:
                stream = recipe.fill(case.photo.pixels, case.marks, wraps_around(case.photo)).stream()
                finish(stream)
                trial = Trial(recipe, stream.working, stream.seconds)
            assert trial.result
            scores = case.truth.score(trial.result, check, outside=trial.outside) if case.truth else None
            return replace(trial, scores=scores)
        except Exception as error:
            check()  # If the error was the cancelling, this raises it again.
            return Trial(recipe, error=explained(error))
