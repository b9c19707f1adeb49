"""Pairing photos by name with their masks, their truths and other programs' results."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.listing import contents, may_be_photo


class Role(NamedTuple):
    noun: str
    endings: tuple[str, ...]
    """What may follow the photo's name, in the order of preference."""


def _endings(*words: str) -> tuple[str, ...]:
    return tuple(sign + word for word in words for sign in "._-")


MASK = Role("mask", (*_endings("mask"), ""))
TRUTH = Role("truth", (*_endings("truth", "gt", "clean"), ""))
RESULT = Role("result", (*_endings("result", "out", "output", "inpainted"), ""))
SHEET_ENDING = ".sheet"


class Companions:
    """The pictures of one role. `place` is a folder to look in, or one file for every photo."""

    def __init__(self, place: Path, role: Role) -> None:
        if not place.exists():
            raise InpaintError(f"Cannot open the {role.noun} {place}: it does not exist.")
        self.place = place
        self._role = role
        self._by_stem: dict[str, list[Path]] = defaultdict(list)
        paths = contents(place) if place.is_dir() else []
        for path in paths:
            self._by_stem[path.stem.casefold()].append(path)
        # A clean photo is its own truth, but not in a folder where others have theirs beside them.
        self._may_be_itself = role is not MASK and not companions_among(paths, role.endings)

    def has(self, photo: Path) -> bool:
        try:
            return bool(self.of(photo))
        except InpaintError:
            return False

    def of(self, photo: Path) -> Path:
        if not self.place.is_dir():
            return self.place
        noun = self._role.noun
        for stem in (photo.name, photo.stem):
            for ending in self._role.endings:
                found = [path for path in self._by_stem.get((stem + ending).casefold(), ()) if may_be_photo(path)]
                if not self._may_be_itself and photo.exists():
                    found = [path for path in found if not path.samefile(photo)]
                found = [path for path in found if path.name == photo.name] or found
                if len(found) > 1:
                    raise InpaintError(f"Several {noun}s fit its name: {', '.join(path.name for path in found)}.")
                if found:
                    return found[0]
        raise InpaintError(f"There is no {noun} named {photo.stem} or {photo.stem}.{noun} in {self.place}.")


def companions_among(pictures: Sequence[Path], endings: Iterable[str]) -> set[Path]:
    """Those whose name is another's with one of these endings."""
    endings = [ending for ending in endings if ending]
    stems = {stem.casefold() + ending for path in pictures for stem in (path.name, path.stem) for ending in endings}
    return {path for path in pictures if path.stem.casefold() in stems}
