"""Working through many photos: naming their output files, going on past failures, and summing up."""

import os
import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from app.cli.common import say
from app.cli.listing import is_pattern
from inpaint_core import InpaintError
from inpaint_core.base.errors import explained
from inpaint_core.base.threads import thread_count
from inpaint_core.files.atomic import cause_of
from inpaint_core.files.kinds import what_is
from inpaint_core.files.saving import FORMATS, WRITABLE_SUFFIXES

_MOST_AT_ONCE = 4  # Each photo in hand can take a gigabyte, and a fill uses several cores by itself.


class Item(NamedTuple):
    photo: Path
    output: Path
    problem: str = ""


Work = Callable[[Item, Callable[[], None]], str]
"""Does one photo, and returns the words under which the summary counts it, such as "filled". It calls its second
argument now and then, which raises after Ctrl-C."""


def is_batch(photos: list[Path], output: str) -> bool:
    many = len(photos) > 1 or photos[0].is_dir() or is_pattern(photos[0])
    return many or Path(output).is_dir() or output.endswith(("/", os.sep))


def plan_batch(photos: list[Path], folder: Path, suffix: str | None) -> list[Item]:
    """Also makes the output folder. `suffix` is the value of --format."""
    if folder.suffix.lower() in WRITABLE_SUFFIXES and not folder.is_dir():
        raise InpaintError(f"For several photos the output must be a folder, not {folder.name}.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InpaintError(f"Cannot make the folder {folder}: {cause_of(error)}.") from error
    items = []
    taken = set()
    for photo in photos:
        output = output_for(photo, folder, suffix)
        clash = output.name.casefold() in taken
        items.append(Item(photo, output, f"Another photo of this batch is saved as {output.name}." * clash))
        taken.add(output.name.casefold())
    return items


def output_for(photo: Path, folder: Path, suffix: str | None) -> Path:
    """In the photo's own format if that can be written, whatever its name claims; otherwise as PNG."""
    kind = what_is(photo)
    own = next((form.suffixes for form in FORMATS if form.name == kind), (".png",))
    ending = f".{suffix}" if suffix else photo.suffix if photo.suffix.lower() in own else own[0]
    numbered = photo.suffix[1:].isdecimal()  # As in scan.001, which differs from scan.002 in nothing else.
    return folder / ((photo.name if numbered else photo.stem) + ending)


def run_batch(items: list[Item], work: Work, done: str) -> int:
    """Print a summary that begins with how many were `done`, and return the exit status."""
    stopped = threading.Event()

    def check() -> None:
        if stopped.is_set():
            raise KeyboardInterrupt

    def attempt(item: Item) -> str | None:
        try:
            check()
            if item.problem:
                raise InpaintError(item.problem)
            return work(item, check)
        except Exception as error:
            say(f"{item.photo}: failed. {explained(error)}")
            return None

    with ThreadPoolExecutor(min(_MOST_AT_ONCE, thread_count())) as pool:
        try:
            outcomes = list(tqdm(pool.map(attempt, items), total=len(items), unit="photo", disable=None))
        finally:
            stopped.set()
    print(_summary(items, outcomes, done))
    return int(None in outcomes)


def _summary(items: list[Item], outcomes: list[str | None], done: str) -> str:
    counts = Counter(filter(None, outcomes))
    failed = [item.photo.name for item, outcome in zip(items, outcomes, strict=True) if outcome is None]
    parts = [f"{counts.pop(done, 0)} of {len(items)} {done}", *(f"{count} {words}" for words, count in counts.items())]
    return f"{', '.join(parts)}, {len(failed)} failed{': ' * bool(failed)}{', '.join(failed)}."
