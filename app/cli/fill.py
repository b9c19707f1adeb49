"""Fill one photo, or many."""

import argparse
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from app.cli.batch import Item, is_batch, plan_batch
from app.cli.common import add_shared_arguments, check_free, mention_compiling, recipe_from, run_with_bar, say
from inpaint_core import InpaintError, Photo, find_damage, load_photo
from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box
from inpaint_core.base.errors import explained
from inpaint_core.base.threads import thread_count
from inpaint_core.engine.fill import Fill
from inpaint_core.files.masks import load_mask
from inpaint_core.files.saving import WRITABLE_SUFFIXES, format_for, losses, write_photo
from inpaint_core.finding.dust import least_score
from inpaint_core.project.repair import Recipe

_MOST_AT_ONCE = 4  # Each photo in hand can take a gigabyte, and a fill uses several cores by itself.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("photos", nargs="+", type=Path, metavar="PHOTO", help="a photo, several, or a folder")
    marking = parser.add_mutually_exclusive_group(required=True)
    marking.add_argument("--mask", type=Path, help="one mask for all, or a folder of masks named like the photos")
    marking.add_argument("--find-damage", action="store_true", help="find dust, hairs and scratches")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="a file; for several photos, a folder")
    parser.add_argument("--method", default="auto", metavar="NAME", help="see lacuna-cli methods (default: auto)")
    parser.add_argument("--set", action="extend", nargs="+", default=[], metavar="KEY=VALUE", help="a parameter")
    parser.add_argument("--sensitivity", type=float, default=0.5, help="for --find-damage, 0 to 1 (default: 0.5)")
    suffixes = [suffix[1:] for suffix in WRITABLE_SUFFIXES]
    parser.add_argument("--format", choices=suffixes, metavar="SUFFIX", help="for a folder (default: each photo's own)")
    parser.add_argument("--no-location", action="store_true", help="leave GPS and place names out")
    add_shared_arguments(parser)


def run(options: argparse.Namespace) -> int:
    recipe = recipe_from(options.method, options.set, options.seed)
    least_score(options.sensitivity)
    mention_compiling()
    if is_batch(options.photos, options.output):
        return _fill_all(
            plan_batch(options.photos, options.mask, Path(options.output), options.format), recipe, options
        )
    _fill(Item(options.photos[0], options.mask, Path(options.output)), recipe, options)
    return 0


def _fill_all(items: list[Item], recipe: Recipe, options: argparse.Namespace) -> int:
    stopped = threading.Event()

    def check() -> None:
        if stopped.is_set():
            raise KeyboardInterrupt

    def attempt(item: Item) -> bool:
        try:
            check()
            _fill(item, recipe, options, check)
        except Exception as error:
            say(f"{item.photo}: failed. {explained(error)}")
            return False
        return True

    with ThreadPoolExecutor(min(_MOST_AT_ONCE, thread_count())) as pool:
        try:
            done = list(tqdm(pool.map(attempt, items), total=len(items), unit="photo", disable=None))
        finally:
            stopped.set()
    failed = [item.photo.name for item, succeeded in zip(items, done, strict=True) if not succeeded]
    print(f"{sum(done)} of {len(items)} filled, {len(failed)} failed{': ' * bool(failed)}{', '.join(failed)}.")
    return int(bool(failed))


def _fill(item: Item, recipe: Recipe, options: argparse.Namespace, check: Callable[[], None] | None = None) -> None:
    """A photo of a batch, which has `check`, shows no bar of its own."""
    if item.problem:
        raise InpaintError(item.problem)
    format_for(item.output)
    photo = load_photo(item.photo)
    mask, notices = _mask_for(item, photo, options)
    fill = Fill(photo.pixels, mask, recipe.method, seed=recipe.seed, params=recipe.parameters)
    check_free(item.output, options.overwrite)
    for notice in notices + losses(photo, item.output):
        say(f"{item.photo.name}: {notice}")
    if not check and sys.stderr.isatty():
        stream = fill.stream()
        run_with_bar(stream, item.photo.name)
        pixels = stream.working.read(Box.of(mask)).reshape(photo.pixels.shape)
    else:
        pixels = fill.result(check or (lambda: None))
    check_free(item.output, options.overwrite)
    write_photo(replace(photo, pixels=pixels), item.output, keep_location=not options.no_location)


def _mask_for(item: Item, photo: Photo, options: argparse.Namespace) -> tuple[Mask, list[str]]:
    notices: list[str] = []
    if item.mask is None:
        mask = find_damage(photo.pixels, options.sensitivity)
    else:
        mask, notices = load_mask(item.mask_for_photo(), photo, invert=options.invert_mask)
    if not mask.any():
        notices.append(f"{'The mask is empty' if item.mask else 'No damage was found'}, so nothing is filled.")
    return mask, notices
