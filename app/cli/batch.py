"""Working through many photos: going on past failures, and summing up."""

import argparse
import os
import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tqdm import tqdm

from app.cli.common import say
from app.cli.listing import Found, is_pattern, listed
from app.cli.outputs import make_folder
from app.cli.planning import Item, plan_folder
from inpaint_core import InpaintError
from inpaint_core.base.errors import explained
from inpaint_core.base.threads import thread_count
from inpaint_core.files.atomic import remove_abandoned
from inpaint_core.files.saving import WRITABLE_SUFFIXES

DONE_BEFORE = "done before"
_MOST_AT_ONCE = 4  # Each photo in hand can take a gigabyte, and a fill uses several cores by itself.

Work = Callable[[Item, Callable[[], None]], str]
"""Does one photo, and returns the words under which the summary counts it, such as "filled". It calls its second
argument now and then, which raises after Ctrl-C."""


def add_batch_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--recursive", action="store_true", help="enter subfolders, and keep their shape in the output")
    parser.add_argument("--resume", action="store_true", help="do only what an earlier run left undone")


def is_batch(photos: list[Path], output: str) -> bool:
    many = len(photos) > 1 or os.path.isdir(photos[0]) or is_pattern(photos[0])  # noqa: PTH112 - it never raises
    return many or os.path.isdir(output) or output.endswith(("/", os.sep))  # noqa: PTH112


def plan_batch(found: Found, options: argparse.Namespace) -> list[Item]:
    """Also makes the output folder."""
    folder = Path(options.output)
    if folder.suffix.lower() in WRITABLE_SUFFIXES and not folder.is_dir():
        raise InpaintError(f"For several photos the output must be a folder, not {folder.name}.")
    make_folder(folder)
    if options.resume and any(source.path.parent.samefile(folder) for source in found.sources if source.path.exists()):
        raise InpaintError("--resume cannot tell results from originals in one folder. Name another for the output.")
    items = plan_folder(found.sources, folder, options.format)
    if options.resume:
        for place in {item.output.parent for item in items}:
            remove_abandoned(place)
    return items


def run_batch(items: list[Item], work: Work, done: str, unread_folders: int = 0) -> int:
    """Print a summary that begins with how many were `done`, and return the exit status."""
    stopped = threading.Event()

    def check() -> None:
        if stopped.is_set():
            raise KeyboardInterrupt

    def attempt(item: Item) -> str | None:
        try:
            check()
            make_folder(item.output.parent)
            return work(item, check)
        except Exception as error:
            say(f"{item.name}: failed. {explained(error)}")
            return None

    with ThreadPoolExecutor(min(_MOST_AT_ONCE, thread_count())) as pool:
        try:
            outcomes = list(tqdm(pool.map(attempt, items), total=len(items), unit="photo", disable=None))
        finally:
            stopped.set()
    print(
        _summary(items, outcomes, done) + f" Folders that could not be read: {unread_folders}." * bool(unread_folders)
    )
    return int(None in outcomes or unread_folders > 0)


def _summary(items: list[Item], outcomes: list[str | None], done: str) -> str:
    counts = Counter(filter(None, outcomes))
    failed = [item.name for item, outcome in zip(items, outcomes, strict=True) if outcome is None]
    parts = [f"{counts.pop(done, 0)} of {len(items)} {done}", *(f"{count} {words}" for words, count in counts.items())]
    return f"{', '.join(parts)}, {len(failed)} failed{': ' * bool(failed)}{listed(failed)}."
