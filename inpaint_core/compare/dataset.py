"""Many photos to compare methods on, with their masks and truths."""

import contextlib
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from inpaint_core.base.area import Area
from inpaint_core.base.errors import InpaintError
from inpaint_core.compare.pairing import MASK, SHEET_ENDING, TRUTH, Companions, companions_among
from inpaint_core.compare.scores import Truth
from inpaint_core.compare.spoil import damage_mask
from inpaint_core.compare.trial import sensible_methods
from inpaint_core.files.listing import contents, may_be_photo
from inpaint_core.files.loading import load_photo
from inpaint_core.files.masks import load_mask
from inpaint_core.files.photo import Photo
from inpaint_core.project.marks import Marks


def pictures_in(folder: Path) -> list[Path]:
    return [path for path in contents(folder) if not path.name.startswith(".") and may_be_photo(path)]


@dataclass(frozen=True, eq=False)
class Case:
    """One photo, ready for the methods."""

    path: Path
    photo: Photo
    marks: Marks
    truth: Truth | None
    notices: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Dataset:
    """It has either `masks`, or a kind of practice `damage`, for which a photo is its own truth unless it has one."""

    masks: Companions | None = None
    damage: str | None = None
    truths: Companions | None = None
    invert: bool = False
    seed: int = 0

    def photos_in(self, folder: Path) -> list[Path]:
        """Masks, truths and our own sheets may lie among them, and are left out."""
        pictures = pictures_in(folder)
        truths = TRUTH.endings if self.truths and self.truths.place.samefile(folder) else ()
        others = companions_among(pictures, (*MASK.endings, *truths, SHEET_ENDING))
        mask = self.masks.place.resolve() if self.masks else None
        photos = [path for path in pictures if path not in others and path.resolve() != mask]
        if not photos:
            raise InpaintError(f"There are no photos in {folder}.")
        return photos

    def sensible_methods(self, photos: Sequence[Path]) -> tuple[str, ...]:
        """For the first photo that can be read with its mask."""
        for path in photos:
            with contextlib.suppress(InpaintError):
                return sensible_methods(self._marks_for(path, load_photo(path))[0])
        return ("auto",)

    def load(self, path: Path, check: Callable[[], None] = lambda: None) -> Case:
        photo = load_photo(path)
        check()
        marks, notices = self._marks_for(path, photo)
        source = self.truths.of(path) if self.truths else path if self.damage else None
        if not source:
            return Case(path, photo, marks, None, notices)
        clean = photo if source.samefile(path) else load_photo(source)
        return Case(path, photo, marks, Truth(clean.pixels, photo.pixels, marks.mask, check), notices)

    def _marks_for(self, path: Path, photo: Photo) -> tuple[Marks, list[str]]:
        notices: list[str] = []
        if self.masks:
            mask, notices = load_mask(self.masks.of(path), photo, invert=self.invert)
        else:
            assert self.damage
            mask = damage_mask(self.damage, photo.pixels.shape, self._seed_for(path))
        if not mask.any() or mask.all():
            raise InpaintError(f"The mask is {'full' if mask.any() else 'empty'}, so there is nothing to compare.")
        return Marks(Area.of(mask)), notices

    def _seed_for(self, photo: Path) -> int:
        """Each photo has damage of its own, whatever else the folder holds."""
        return zlib.crc32(f"{self.seed} {photo.stem}".encode(errors="replace"))
