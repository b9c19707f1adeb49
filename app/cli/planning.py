"""Giving every photo, page and print an output of its own.

All names are settled before any work and follow from the inputs alone, so a run that is resumed finds the same ones.
"""

import itertools
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from app.cli.common import say
from app.cli.listing import Source
from inpaint_core.files.atomic import with_ending
from inpaint_core.files.kinds import what_is
from inpaint_core.files.pages import count_pages, load_page, page_name
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import FORMATS


class Item(NamedTuple):
    """A photo, or a page of a file."""

    source: Source
    output: Path
    page: int = 0
    pages: int = 1
    before_number: str = "-"
    """What stands between the output's stem and the number of a print."""

    @property
    def name(self) -> str:
        return str(self.source.place / self.source.path.name) + f", page {self.page + 1}" * (self.pages > 1)

    def load(self) -> Photo:
        return load_page(self.source.path, self.page)

    def outputs(self, prints: int) -> list[Path]:
        if prints == 1:
            return [self.output]
        return [with_ending(self.output, f"{self.before_number}{number}") for number in range(1, prints + 1)]


def plan_folder(sources: Sequence[Source], folder: Path, suffix: str | None) -> list[Item]:
    """`suffix` is the value of --format."""
    wishes = [(source, folder / source.place / _output_name(source.path, suffix)) for source in sources]
    return _apart([item for source, output in wishes for item in _pages(source, output)])


def plan_file(source: Source, output: Path) -> list[Item]:
    return _apart(list(_pages(source, output)))


def _output_name(photo: Path, suffix: str | None) -> str:
    """In the photo's own format if that can be written, whatever its name claims; otherwise as PNG."""
    kind = what_is(photo)
    own = next((form.suffixes for form in FORMATS if form.name == kind), (".png",))
    ending = f".{suffix}" if suffix else photo.suffix if photo.suffix.lower() in own else own[0]
    numbered = photo.suffix[1:].isdecimal()  # As in scan.001, which differs from scan.002 in nothing else.
    return with_ending(photo, photo.suffix * numbered, ending).name


def _pages(source: Source, output: Path) -> Iterator[Item]:
    count = count_pages(source.path)
    return (Item(source, output.with_name(page_name(output.name, page, count)), page, count) for page in range(count))


def _apart(items: list[Item]) -> list[Item]:
    """No output is another's, or another photo of the batch, even on a disk that ignores case."""
    originals = {_key(item.source.path) for item in items}
    wished = {_key(item.output) for item in items}
    outputs: dict[int, Path] = {}
    taken: set[str] = set()

    def is_free(path: Path, item: Item) -> bool:
        return _key(path) not in taken and (_key(path) not in originals or _key(path) == _key(item.source.path))

    # A photo whose output has its very own name comes first, so a.png stays a.png beside a.tif.
    for index in sorted(range(len(items)), key=lambda index: items[index].output.name != items[index].source.path.name):
        item = items[index]
        others = (with_ending(item.output, f" ({number})") for number in itertools.count(2))
        names = itertools.chain([item.output], (path for path in others if _key(path) not in wished))
        outputs[index] = next(path for path in names if is_free(path, item))
        taken.add(_key(outputs[index]))
        if outputs[index] != item.output:
            say(f"{item.name}: another photo has the name {item.output.name}, so this one gets {outputs[index].name}.")
    return list(
        _with_print_names([item._replace(output=outputs[index]) for index, item in enumerate(items)], originals)
    )


def _with_print_names(items: list[Item], originals: Iterable[str]) -> Iterator[Item]:
    """The prints of a.jpg are a-1.jpg and so on, but a-print-1.jpg if the batch has a photo named like that."""
    taken = {_series(key) for key in (*originals, *(_key(item.output) for item in items))}
    for item in items:
        while (series := _series(_key(item.outputs(2)[0]))) in taken:
            item = item._replace(before_number=item.before_number + "print-")
        taken.add(series)
        yield item


def _series(key: str) -> str:
    """The same for names that differ only in the number at their end."""
    return re.sub(r"-[1-9][0-9]?(\.\w+)$", "-\0\\1", key)


def _key(path: Path) -> str:
    """The same for all the spellings that some disk takes for one name."""
    return unicodedata.normalize("NFD", unicodedata.normalize("NFD", os.path.realpath(path)).casefold())
