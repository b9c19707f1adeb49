"""Guessing where a data set keeps its photos, masks and truths."""

import contextlib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from inpaint_core.base.errors import InpaintError
from inpaint_core.compare.dataset import pictures_in
from inpaint_core.compare.pairing import MASK, TRUTH, Companions, Role, companions_among
from inpaint_core.files.listing import contents

_PHOTOS = re.compile(r"image|img|photo|picture|input|damaged|masked|corrupt", re.IGNORECASE)
_MASKS = re.compile(r"mask(?!ed)|hole", re.IGNORECASE)
_TRUTHS = re.compile(r"truth|(?<![a-z])gt(?![a-z])|clean|original|reference|target", re.IGNORECASE)


class Layout(NamedTuple):
    photos: Path
    masks: Path | None = None
    truths: Path | None = None


def guess_layout(folder: Path) -> Layout:
    """`folder` holds the photos, their masks, or the folders of the whole set."""
    photos = _photo_folder(folder.parent if folder.name.casefold() in ("mask", "masks") else folder)
    pictures = pictures_in(photos)
    nearby = [*_subfolders(photos), *_subfolders(photos.parent)]
    masks = _place_of(MASK, pictures, [each for each in nearby if _MASKS.search(each.name)])
    truths = _place_of(TRUTH, pictures, [each for each in nearby if _TRUTHS.search(each.name)])
    return Layout(photos, masks, truths)


def _photo_folder(folder: Path) -> Path:
    others = [each for each in _subfolders(folder) if not _MASKS.search(each.name)]
    if len(pictures_in(folder)) > 1:  # A set's root may hold one, as an illustration.
        return folder
    likely = [each for each in others if _PHOTOS.search(each.name) and not _TRUTHS.search(each.name)]
    clean = [each for each in others if _TRUTHS.search(each.name)]
    candidates = [*likely, folder, *clean, *others]
    return next((each for each in candidates if pictures_in(each)), folder)


def _subfolders(folder: Path) -> list[Path]:
    with contextlib.suppress(InpaintError, OSError):
        return [path for path in contents(folder) if path.is_dir() and not path.name.startswith(".")]
    return []


def _place_of(role: Role, pictures: Sequence[Path], candidates: Sequence[Path]) -> Path | None:
    """The pictures' own folder if they include some of this role, or else the first candidate that has any."""
    if companions_among(pictures, role.endings):
        return pictures[0].parent
    for place in candidates:
        with contextlib.suppress(InpaintError):
            if any(map(Companions(place, role).has, pictures)):
                return place
    return None
