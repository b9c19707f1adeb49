"""Mend the dust and cracks of old photos, and undo their fading."""

import argparse
import threading
from collections.abc import Callable, Collection
from pathlib import Path

from app.cli.batch import Item, plan_batch, run_batch
from app.cli.common import add_saving_arguments, check_free, mention_compiling, save, say
from app.cli.listing import list_photos
from inpaint_core import InpaintError, load_photo
from inpaint_core.project.project import Project
from inpaint_core.project.render import rendered
from inpaint_core.restore.steps import STEPS, USUAL_STEPS, prints_of, restored


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_batch_arguments(parser, "PHOTO_OR_FOLDER")
    usual = f"any of {','.join(STEPS)} (default: {','.join(USUAL_STEPS)})"
    parser.add_argument("--steps", type=_steps, default=USUAL_STEPS, metavar="A,B", help=usual)


def add_batch_arguments(parser: argparse.ArgumentParser, inputs: str) -> None:
    parser.add_argument("photos", nargs="+", type=Path, metavar=inputs)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER", help="where the results go")
    add_saving_arguments(parser)


def _steps(text: str) -> list[str]:
    steps = [word.strip().lower() for word in text.split(",")]
    if unknown := [step for step in steps if step not in STEPS]:
        raise argparse.ArgumentTypeError(f"there is no step {unknown[0]!r}; the steps are {', '.join(STEPS)}")
    return steps


def run(options: argparse.Namespace) -> int:
    if {"cracks", "dust"} & set(options.steps):
        mention_compiling()
    return run_steps(options.steps, "restored", options)


def run_steps(steps: Collection[str], done: str, options: argparse.Namespace) -> int:
    items = plan_batch(list_photos(options.photos), options.output, options.format)
    names = _Names(items)

    def work(item: Item, check: Callable[[], None]) -> str:
        whole = Project(load_photo(item.photo), item.photo.name)
        prints = prints_of(whole) if "split" in steps else [whole]
        outputs = [item.output] if len(prints) == 1 else names.numbered(item.output, len(prints))
        for output in outputs:
            check_free(output, options.overwrite)
        for project, output in zip(prints, outputs, strict=True):
            result = restored(project, steps, check)
            save(rendered(result), item.photo, output, options)
            if result.doubts:
                say(f"{output.name}: Doubtful marks are left. Find Damage in the window shows them.")
        if len(prints) > 1:
            say(f"{item.photo.name}: {len(prints)} prints, {outputs[0].name} to {outputs[-1].name}.")
        return done

    return run_batch(items, work, done)


class _Names:
    """Keeps a print of scan.jpg from being saved over the result of scan-1.jpg."""

    def __init__(self, items: list[Item]) -> None:
        self._taken = {item.output.name.casefold() for item in items}
        self._lock = threading.Lock()

    def numbered(self, output: Path, count: int) -> list[Path]:
        paths = [output.with_stem(f"{output.stem}-{number}") for number in range(1, count + 1)]
        with self._lock:
            for path in paths:
                if path.name.casefold() in self._taken:
                    raise InpaintError(f"Another photo of this batch is saved as {path.name}.")
            self._taken.update(path.name.casefold() for path in paths)
        return paths
