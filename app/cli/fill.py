"""Fill one photo, or many."""

import argparse
import contextlib
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from app.cli.batch import DONE_BEFORE, add_batch_arguments, is_batch, plan_batch, run_batch
from app.cli.common import (
    add_saving_arguments,
    add_shared_arguments,
    mention_compiling,
    recipe_from,
    run_with_bar,
    say,
)
from app.cli.listing import Found, Source, find_photos
from app.cli.outputs import is_done, may_replace
from app.cli.pairing import mask_for, without_masks
from app.cli.planning import Item
from inpaint_core import InpaintError, Photo, load_photo
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box
from inpaint_core.engine.fill import Fill
from inpaint_core.files.masks import load_mask
from inpaint_core.files.pages import count_pages, page_name
from inpaint_core.files.saving import format_for, losses, write_photo
from inpaint_core.files.tags.panorama import wraps_around
from inpaint_core.finding.pieces import least_confidence
from inpaint_core.project.recipe import Recipe

_FILLED = "filled"
_MOST_GROWTH = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("photos", nargs="+", type=Path, metavar="PHOTO", help="a photo, several, or a folder")
    parser.add_argument("--mask", type=Path, help="one mask for all, or a folder of masks named like the photos")
    parser.add_argument("--find-cracks", action="store_true", help="in place of a mask: cracks, creases and tears")
    parser.add_argument("--find-damage", action="store_true", help="in place of a mask: dust, hairs and scratches")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="a file; for several photos, a folder")
    parser.add_argument("--method", default="auto", metavar="NAME", help="see lacuna-cli methods (default: auto)")
    parser.add_argument("--set", action="extend", nargs="+", default=[], metavar="KEY=VALUE", help="a parameter")
    parser.add_argument("--sensitivity", type=float, default=0.5, help="for finding, 0 to 1 (default: 0.5)")
    parser.add_argument("--grow", type=_pixels, default=0, metavar="PIXELS", help="widen the mask all round")
    add_batch_arguments(parser)
    add_saving_arguments(parser)
    add_shared_arguments(parser)
    parser.set_defaults(refuse=parser.error)


def _pixels(text: str) -> int:
    if not text.isdecimal() or int(text) > _MOST_GROWTH:
        raise argparse.ArgumentTypeError(f"must be a whole number from 0 to {_MOST_GROWTH}, not {text!r}")
    return int(text)


def run(options: argparse.Namespace) -> int:
    if bool(options.mask) == (options.find_cracks or options.find_damage):
        options.refuse("give either --mask, or one or both of --find-cracks and --find-damage")
    recipe = recipe_from(options.method, options.set, options.seed)
    least_confidence(options.sensitivity)
    mention_compiling()
    if not is_batch(options.photos, options.output):
        _fill_one(options.photos[0], Path(options.output), recipe, options)
        return 0
    found = _photos(options)
    return run_batch(plan_batch(found, options), partial(_fill_item, recipe, options), _FILLED, found.unread)


def _photos(options: argparse.Namespace) -> Found:
    found = find_photos(options.photos, Path(options.output), recursive=options.recursive, masks=options.mask)
    if not options.mask:
        return found
    kept = set(without_masks([source.path for source in found.sources], options.photos, options.mask))
    return found._replace(sources=[source for source in found.sources if source.path in kept])


def _fill_one(path: Path, output: Path, recipe: Recipe, options: argparse.Namespace) -> None:
    format_for(output)
    if is_done(output, path, options):
        say(f"{path.name}: {DONE_BEFORE}.")
        return
    _fill(Item(Source(path), output), load_photo(path), recipe, options)
    if count_pages(path) > 1:
        say(f"{path.name}: To fill every page, name a folder as the output.")


def _fill_item(recipe: Recipe, options: argparse.Namespace, item: Item, check: Callable[[], None]) -> str:
    if is_done(item.output, item.source.path, options):
        return DONE_BEFORE
    return _fill(item, item.load(), recipe, options, check)


def _fill(
    item: Item, photo: Photo, recipe: Recipe, options: argparse.Namespace, check: Callable[[], None] | None = None
) -> str:
    """A photo of a batch, which has `check`, shows no bar of its own."""
    mask, distrust, notices = _mask_for(item, photo, options)
    if options.grow:
        mask = Area.of(mask).grown(options.grow, Box.of(mask)).mask(Box.of(mask))
    fill = Fill(
        photo.pixels,
        mask,
        recipe.method,
        seed=recipe.seed,
        distrust=distrust,
        params=recipe.parameters,
        wraps=wraps_around(photo),
    )
    overwrite = may_replace(item.output, options)
    for notice in notices:
        say(f"{item.name}: {notice}")
    if not check and sys.stderr.isatty():
        stream = fill.stream()
        run_with_bar(stream, item.name)
        pixels = stream.working.read(Box.of(mask)).reshape(photo.pixels.shape)
    else:
        pixels = fill.result(check or (lambda: None))
    _save(replace(photo, pixels=pixels), item.name, item.output, options, overwrite=overwrite)
    return _FILLED if mask.any() else "saved unchanged"


def _mask_for(item: Item, photo: Photo, options: argparse.Namespace) -> tuple[Mask, Area | None, list[str]]:
    """What to fill, what to distrust, and what to tell the user."""
    notices: list[str] = []
    distrust = None
    if options.mask is None:
        # A fill from a mask need not wait for the finders.
        from inpaint_core.finding.cracks import crack_pieces
        from inpaint_core.finding.dust import dust_pieces
        from inpaint_core.restore.proposal import Finding, Proposal

        # These flags fill what `find_cracks` and `find_damage` mark, without Restore's second opinion.
        found = {"cracks": crack_pieces(photo.pixels)} if options.find_cracks else {}
        if options.find_damage:
            found["dust"] = dust_pieces(photo.pixels, infrared=photo.infrared)
        findings = {kind: Finding(pieces, options.sensitivity) for kind, pieces in found.items()}
        proposal = Proposal(Box.of(photo.pixels), findings)
        mask = proposal.taken().mask(proposal.box)
        distrust = proposal.passed_over() or None
    else:
        mask, notices = load_mask(_mask_file(item, options.mask), photo, invert=options.invert_mask)
    if not mask.any():
        notices.append(f"{'The mask is empty' if options.mask else 'No damage was found'}, so nothing is filled.")
    return mask, distrust, notices


def _mask_file(item: Item, mask: Path) -> Path:
    """A folder of masks has the shape of the photos' folders. A page takes its own mask, or else its file's."""
    path = item.source.path
    if not mask.is_dir():
        return mask
    if item.pages > 1:
        with contextlib.suppress(InpaintError):
            return mask_for(path.with_name(page_name(path.name, item.page, item.pages)), mask / item.source.place)
    return mask_for(path, mask / item.source.place)


def _save(photo: Photo, name: str, output: Path, options: argparse.Namespace, *, overwrite: bool) -> None:
    """Write `photo`, which the user knows as `name`, as the saving options ask, and say what that loses."""
    located = not options.no_location
    lost = losses(photo, output, keep_location=located)
    lost += write_photo(photo, output, keep_location=located, quality=options.quality, overwrite=overwrite)
    for loss in lost:
        say(f"{name}: {loss}")
