"""One method's run in a comparison, and the table of such runs."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare.scores import Scores
from inpaint_core.files.atomic import PathLike, write_bytes
from inpaint_core.methods import METHODS
from inpaint_core.methods.parameters import Value, describe
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe

_FOR_THIN = ("auto", "pyramid", "oliveira", "hadhoud", "navier-stokes")
_FOR_WIDE = ("auto", "exemplar", "multiscale", "nonlocal", "pyramid")
_COLUMNS = ("method", "parameters", "seed", "seconds", *Scores._fields, "error")


@dataclass(frozen=True, eq=False)
class Trial:
    recipe: Recipe
    result: SparseCopy | None = None
    seconds: float | None = None
    scores: Scores | None = None
    error: str = ""

    @property
    def title(self) -> str:
        method = METHODS.get(self.recipe.method)
        return ", ".join(filter(None, (method.title if method else self.recipe.method, self.settings)))

    @property
    def settings(self) -> str:
        """The parameters as the window labels them."""
        method = METHODS.get(self.recipe.method)
        labels = {name: each.label.lower() for name, each in describe(method.parameters).items()} if method else {}
        return ", ".join(
            f"{labels.get(name, name)} {_in_words(value)}" for name, value in self.recipe.parameters.items()
        )

    @property
    def summary(self) -> list[str]:
        """Lines to stand under its picture."""
        if self.seconds is None:
            return [self.error]
        lines = [duration(self.seconds)]
        if self.scores:
            for name, (mse, psnr, ssim) in (("Whole", self.scores[:3]), ("Mask", self.scores[3:])):
                lines.append(f"{name}: MSE {mse:.4g} · PSNR {psnr:.2f} · SSIM {ssim:.4f}")
        return lines

    @property
    def brief(self) -> str:
        """The same in one line, without the scores of the whole image."""
        if self.seconds is None or not self.scores:
            return self.summary[0]
        mse, psnr, ssim = self.scores[3:]
        return f"{duration(self.seconds)} · Mask: PSNR {psnr:.2f} dB · SSIM {ssim:.3f} · MSE {mse:.4g}"


def _in_words(value: Value) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return "auto" if value is None else str(value)


def duration(seconds: float) -> str:
    if seconds >= 0.1:
        return f"{seconds:.2f} s"
    return f"{1000 * seconds:.{int(seconds < 0.01)}f} ms"


def sensible_methods(marks: Marks) -> tuple[str, ...]:
    """The methods worth seeing first on this mask."""
    full = (marks.mask.bits == 255).view(np.uint8)  # Each is eight pixels of a row.
    wide = cv2.erode(full, np.ones((16, 2), np.uint8), borderType=cv2.BORDER_CONSTANT, borderValue=0).any()
    return _FOR_WIDE if wide else _FOR_THIN


def save_table(trials: Sequence[Trial], path: PathLike) -> None:
    """A CSV file with one row a run. Without a truth the scores are empty."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for trial in trials:
        figures = [trial.seconds, *(trial.scores or [None] * len(Scores._fields))]
        cells = ["" if figure is None else f"{figure:.8g}" for figure in figures]
        recipe = trial.recipe
        writer.writerow(
            [_as_text(recipe.method), _as_text(recipe.settings), recipe.seed, *cells, _as_text(trial.error)]
        )
    write_bytes(path, text.getvalue().encode())


def _as_text(cell: str) -> str:
    """A leading apostrophe stops a spreadsheet from taking the cell for a formula."""
    return f"'{cell}" if cell.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")) else cell
