"""Pairing many photos with their masks and their output files."""

import os
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from inpaint_core import InpaintError
from inpaint_core.files.atomic import cause_of
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.files.saving import WRITABLE_SUFFIXES

_MASK_ENDINGS = (".mask", "_mask", "-mask")


class Item(NamedTuple):
    photo: Path
    mask: Path | None
    """A file, or a folder to look in."""
    output: Path
    problem: str = ""

    def mask_for_photo(self) -> Path:
        assert self.mask
        if not self.mask.is_dir():
            return self.mask
        masks = [path for path in _photos_in(self.mask) if not path.samefile(self.photo)]
        for stem in (self.photo.name, self.photo.stem):
            for ending in (*_MASK_ENDINGS, ""):
                found = [path for path in masks if path.stem.casefold() == (stem + ending).casefold()]
                found = [path for path in found if path.name == self.photo.name] or found
                if len(found) > 1:
                    raise InpaintError(f"Several masks fit its name: {', '.join(path.name for path in found)}.")
                if found:
                    return found[0]
        raise InpaintError(f"There is no mask named {self.photo.stem} or {self.photo.stem}.mask in {self.mask}.")


def is_batch(photos: list[Path], output: str) -> bool:
    return len(photos) > 1 or photos[0].is_dir() or Path(output).is_dir() or output.endswith(("/", os.sep))


def plan_batch(given: list[Path], mask: Path | None, folder: Path, suffix: str | None) -> list[Item]:
    """Also makes the output folder."""
    if mask and not mask.exists():
        raise InpaintError(f"Cannot open the mask {mask}: it does not exist.")
    photos: dict[Path, Path] = {}
    for path in given:
        listed = [found for found in _photos_in(path) if not _is_mask(found, mask)] if path.is_dir() else [path]
        photos |= {photo.resolve(): photo for photo in listed}
    if not photos:
        raise InpaintError(f"There are no photos in {', '.join(map(str, given))}.")
    if folder.suffix.lower() in WRITABLE_SUFFIXES and not folder.is_dir():
        raise InpaintError(f"For several photos the output must be a folder, not {folder.name}.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InpaintError(f"Cannot make the folder {folder}: {cause_of(error)}.") from error
    items, taken = [], Counter[str]()
    for photo in photos.values():
        own = photo.suffix if photo.suffix.lower() in WRITABLE_SUFFIXES else ".png"
        output = folder / (photo.stem + (f".{suffix}" if suffix else own))
        taken[output.name.casefold()] += 1
        clash = f"Another photo of this batch is saved as {output.name}." * (taken[output.name.casefold()] > 1)
        items.append(Item(photo, mask, output, clash))
    return items


def _photos_in(folder: Path) -> list[Path]:
    visible = (path for path in sorted(folder.iterdir()) if not path.name.startswith("."))
    return [path for path in visible if path.suffix.lower() in PHOTO_SUFFIXES and path.is_file()]


def _is_mask(path: Path, mask: Path | None) -> bool:
    return bool(mask and (path.stem.lower().endswith(_MASK_ENDINGS) or path.samefile(mask)))
