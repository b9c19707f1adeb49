"""Finding the photos that a command line names."""

import glob
import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from app.cli.common import say
from inpaint_core import InpaintError
from inpaint_core.files.kinds import is_photo, what_is
from inpaint_core.files.listing import Tree, list_tree, may_be_photo, natural_order
from inpaint_core.files.pages import holds_no_scan

_MOST_NAMED = 20


class Source(NamedTuple):
    path: Path
    place: Path = Path()
    """The folder that its results get within the output."""


class Found(NamedTuple):
    sources: list[Source]
    unread: int
    """How many folders could not be read."""


def is_pattern(path: Path) -> bool:
    """Windows' shells leave wildcards to the program."""
    return any(sign in str(path) for sign in "*?") and not path.exists()


def find_photos(given: Sequence[Path], output: Path, *, recursive: bool = False, masks: Path | None = None) -> Found:
    """The photos among files, folders and wildcards, each once. What is skipped is named on standard error.

    A file that is named outright, or has a photo's suffix, is listed whatever it holds, to fail with its cause.
    """
    search = _Search(recursive, output, masks)
    for path in given:
        if is_pattern(path):
            search.add_matches(path)
        elif path.is_dir():
            search.add_folder(path, named=len(given) > 1)
        else:
            search.add(Source(path))
    for kind, files in search.skipped.items():
        say_skipped(kind, files)
    if not search.sources:
        advice = " Add --recursive to look in the folders within." * ("a folder" in search.skipped)
        raise InpaintError(f"There are no photos in {', '.join(map(str, given))}.{advice}")
    return Found(list(search.sources.values()), search.unread)


def say_skipped(kind: str, files: list[Path]) -> None:
    if files:
        say(f"Skipped, as {kind}: {listed(file.name for file in files)}")


def listed(names: Iterable[str]) -> str:
    names = list(names)
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more:,} more" * (more > 0)


class _Search:
    def __init__(self, recursive: bool, output: Path, masks: Path | None) -> None:
        self.sources: dict[str, Source] = {}
        self.skipped: dict[str, list[Path]] = defaultdict(list)
        self.unread = 0
        self._recursive = recursive
        self._output = output
        self._avoid = [output, masks] if masks else [output]

    def add(self, source: Source) -> None:
        self.sources.setdefault(os.path.realpath(source.path), source)

    def add_folder(self, folder: Path, *, named: bool) -> None:
        """One of several trees is `named` in the output, which keeps them apart."""
        if named and self._output.exists() and folder.samefile(self._output):
            self.skipped["the output"].append(folder)  # A shell's * names the output of the last run too.
            return
        tree = list_tree(folder, recursive=self._recursive, avoid=self._avoid)
        top = Path(os.path.abspath(folder)).name if named and self._recursive else ""  # noqa: PTH100 - keeps a link's name
        for path in self._photos_of(tree):
            self.add(Source(path, top / path.parent.relative_to(folder)))

    def add_matches(self, pattern: Path) -> None:
        # Brackets are plain letters on Windows, and common in the names of folders.
        found = glob.glob(str(pattern).replace("[", "[[]"))  # noqa: PTH207 - Path.glob takes no drive
        if not found:
            raise InpaintError(f"No file matches {pattern}.")
        tree = Tree()
        for path in sorted(map(Path, found), key=natural_order):
            if path.is_dir() and self._recursive:
                self.add_folder(path, named=True)
            elif path.suffix.lower() != ".xmp":
                (tree.photos if may_be_photo(path) else tree.others).append(path)
        for path in self._photos_of(tree):
            self.add(Source(path))

    def _photos_of(self, tree: Tree) -> list[Path]:
        for problem in tree.problems:
            say(problem)
        self.unread += len(tree.problems)
        letters = set(filter(holds_no_scan, tree.photos))
        kinds = [
            *((what_is(path), path) for path in tree.others),
            *(("a PDF with no scan in it", path) for path in sorted(letters)),
            *(("hidden", path) for path in tree.hidden if is_photo(path)),
            *(("a folder of results or masks" if self._recursive else "a folder", path) for path in tree.passed),
        ]
        for kind, path in kinds:
            self.skipped[kind].append(path)
        return [path for path in tree.photos if path not in letters]
