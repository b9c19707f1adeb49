"""Pairing the photos of a batch with their masks, by name."""

from pathlib import Path

from app.cli.listing import say_skipped
from inpaint_core import InpaintError
from inpaint_core.compare.pairing import MASK, Companions

_ENDINGS = tuple(filter(None, MASK.endings))


def without_masks(photos: list[Path], given: list[Path], mask: Path) -> list[Path]:
    """Masks may lie among the photos. One that was named outright is taken for a photo."""
    if not mask.exists():
        raise InpaintError(f"Cannot open the mask {mask}: it does not exist.")
    masks = {path for path in photos if path.stem.lower().endswith(_ENDINGS) or path.samefile(mask)} - set(given)
    kept = [path for path in photos if path not in masks]
    stems = {stem.casefold() + ending for path in kept for stem in (path.name, path.stem) for ending in _ENDINGS}
    in_use = {path for path in masks if path.samefile(mask) or (mask.is_dir() and path.stem.casefold() in stems)}
    say_skipped("named like a mask", sorted(masks - in_use))
    if not kept:
        raise InpaintError(f"There are only masks in {', '.join(map(str, given))}.")
    return kept


def mask_for(photo: Path, mask: Path) -> Path:
    """`mask` is a file, or a folder to look in."""
    return Companions(mask, MASK).of(photo)
