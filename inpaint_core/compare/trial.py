"""One method's run in a comparison."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare.scores import Scores
from inpaint_core.methods import METHODS
from inpaint_core.methods.parameters import Value, describe
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe

_FOR_THIN = ("auto", "pyramid", "oliveira", "hadhoud", "navier-stokes")
_FOR_WIDE = ("auto", "exemplar", "multiscale", "nonlocal", "pyramid")


@dataclass(frozen=True, kw_only=True)
class Outside(Recipe):
    """A result that another program made. `method` is the name that the user gave it."""

    path: Path
    """A picture, or a folder of them."""


@dataclass(frozen=True, eq=False)
class Trial:
    recipe: Recipe
    result: SparseCopy | None = None
    seconds: float | None = None
    """None for an outside result."""
    scores: Scores | None = None
    error: str = ""

    @property
    def outside(self) -> bool:
        return isinstance(self.recipe, Outside)

    @property
    def title(self) -> str:
        method = None if self.outside else METHODS.get(self.recipe.method)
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
        if self.error:
            return [self.error]
        lines = ["From another program" if self.seconds is None else duration(self.seconds)]
        if self.scores:
            for name, (mse, psnr, ssim) in (("Whole", self.scores[:3]), ("Mask", self.scores[3:6])):
                lines.append(f"{name}: MSE {mse:.4g} · PSNR {psnr:.2f} · SSIM {ssim:.4f}")
        if self.scores and self.scores.perceptual is not None:
            lines.append(f"Perceptual {self.scores.perceptual:.4f}")
        return lines

    @property
    def brief(self) -> str:
        """The same in one line, with only the chief scores inside the mask."""
        if not (scores := self.scores):
            return self.summary[0]
        parts = [f"{scores.psnr_mask:.2f} dB", f"SSIM {scores.ssim_mask:.3f}"]
        if scores.perceptual is not None:
            parts.append(f"Perceptual {scores.perceptual:.3f}")
        if self.seconds is not None:
            parts.append(duration(self.seconds))
        return " · ".join(parts)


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
