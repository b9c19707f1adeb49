"""Run several methods on a photo or a folder, and write contact sheets, a table of scores and a summary."""

import argparse
from collections import Counter
from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path

from tqdm import tqdm

from app.cli.common import (
    add_overwrite_argument,
    add_shared_arguments,
    check_free,
    mention_compiling,
    recipe_from,
    run_with_bar,
    say,
)
from inpaint_core import METHODS, InpaintError
from inpaint_core.base.box import Box
from inpaint_core.base.errors import explained
from inpaint_core.compare.dataset import Case, Dataset
from inpaint_core.compare.pairing import MASK, SHEET_ENDING, TRUTH, Companions
from inpaint_core.compare.pictures import save_sheet
from inpaint_core.compare.running import Record, Study
from inpaint_core.compare.spoil import DAMAGES
from inpaint_core.compare.summary import summarise
from inpaint_core.compare.tables import SUMMARY_FORMATS, readable, save_records, save_summary, save_table
from inpaint_core.compare.trial import Outside, Trial
from inpaint_core.engine.stream import StepStream
from inpaint_core.engine.warmup import exercise
from inpaint_core.files.atomic import cause_of, with_ending
from inpaint_core.files.masks import save_mask
from inpaint_core.files.saving import WRITABLE_SUFFIXES, format_for
from inpaint_core.methods import BUILT_IN
from inpaint_core.project.recipe import Recipe


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("photo", type=Path, metavar="PHOTO", help="a photo, or a folder of them")
    holes = parser.add_mutually_exclusive_group(required=True)
    holes.add_argument("--mask", type=Path, help="white where to fill; or a folder of masks named like the photos")
    holes.add_argument("--damage", choices=DAMAGES, help="in place of a mask: damage clean photos on purpose")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="the contact sheet; for a folder, a folder")
    parser.add_argument("--methods", metavar="A,B,C", help="names, each perhaps with :KEY=VALUE; or all")
    parser.add_argument(
        "--truth", type=Path, metavar="CLEAN", help="an undamaged version to score against, or a folder"
    )
    parser.add_argument(
        "--result",
        type=_outside,
        action="append",
        default=[],
        metavar="NAME=PATH",
        help="another program's result, or a folder of them, to score like the rest; may be repeated",
    )
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write the table here")
    add_shared_arguments(parser)
    add_overwrite_argument(parser)
    parser.set_defaults(refuse=parser.error)


def _outside(text: str) -> Outside:
    # A name may begin with the sign, and a path may hold one.
    splits = [(text[:at], text[at + 1 :]) for at in range(1, len(text) - 1) if text[at] == "="]
    if not splits:
        raise argparse.ArgumentTypeError(f"must look like NAME=PATH, not {text!r}")
    name, path = next((split for split in splits if Path(split[1]).exists()), splits[0])
    return Outside(name, path=Path(path))


def run(options: argparse.Namespace) -> int:
    if not options.output and not options.csv:
        options.refuse("give -o, --csv or both")
    entries = METHODS if options.methods == "all" else (options.methods or "").split(",")
    words = [entry.strip().split(":") for entry in entries if entry.strip()]
    recipes = [recipe_from(name, settings, options.seed) for name, *settings in words]
    dataset = Dataset(
        masks=options.mask and Companions(options.mask, MASK),
        damage=options.damage,
        truths=options.truth and Companions(options.truth, TRUTH),
        invert=options.invert_mask,
        seed=options.seed,
    )
    photos = dataset.photos_in(options.photo) if options.photo.is_dir() else [options.photo]
    recipes = recipes or [Recipe(name, seed=options.seed) for name in dataset.sensible_methods(photos)]
    study = Study(dataset, [*recipes, *options.result])
    return _compare_folder(study, photos, options) if options.photo.is_dir() else _compare_photo(study, options)


def _compare_photo(study: Study, options: argparse.Namespace) -> int:
    if options.output:
        format_for(options.output)
    case = study.dataset.load(options.photo)
    _check_outputs([options.output, options.csv], options.overwrite)
    for notice in case.notices:
        say(notice)
    mention_compiling()
    trials = []
    for recipe in study.recipes:
        trials.append(trial := study.trial(case, recipe, partial(_finish, recipe.method, bar=True)))
        print(f"{recipe.method} {recipe.settings}".ljust(16), *trial.summary, sep="   ")
    if options.output:
        _save_sheet(case, trials, options.output)
    if options.csv:
        save_table(trials, options.csv)
    return int(any(trial.error for trial in trials))


def _compare_folder(study: Study, photos: Sequence[Path], options: argparse.Namespace) -> int:
    folder: Path | None = options.output
    table = options.csv or options.output / "scores.csv"
    summaries = [folder / f"summary{suffix}" for suffix in SUMMARY_FORMATS] if folder else []
    sheets = _named_after(photos, folder, SHEET_ENDING)
    masks = _named_after(photos, folder if options.damage else None, ".mask")
    if folder:
        _make_folder(folder)
    _check_outputs([table, *summaries, *sheets.values(), *masks.values()], options.overwrite)
    mention_compiling()
    records = []
    failed = []
    try:
        for photo in tqdm(photos, unit="photo", disable=None):
            record, sound = _compare_one_of_many(study, photo, sheets.get(photo), masks.get(photo))
            records.append(record)
            if not sound:
                failed.append(photo.name)
    finally:  # After Ctrl-C the finished photos are still tabled.
        if records:
            save_records(records, table)
            for path in summaries:
                save_summary(records, path)
    _print_summary(records, failed)
    return int(bool(failed))


def _compare_one_of_many(study: Study, photo: Path, sheet: Path | None, mask: Path | None) -> tuple[Record, bool]:
    """Also returns whether all went well."""
    try:
        case = study.dataset.load(photo)
    except Exception as error:
        say(f"{photo.name}: failed. {explained(error)}")
        return Record(photo, study.failed(error)), False
    trials = [study.trial(case, recipe, partial(_finish, recipe.method, bar=False)) for recipe in study.recipes]
    for notice in [*case.notices, *(f"{trial.recipe.method} failed. {trial.error}" for trial in trials if trial.error)]:
        say(f"{photo.name}: {notice}")
    try:
        if sheet:
            _save_sheet(case, trials, sheet)
        if mask:
            save_mask(case.marks.mask.mask(Box.of(case.photo.pixels)), mask)
    except Exception as error:
        say(f"{photo.name}: {explained(error)}")
        return Record.of(photo, trials), False
    return Record.of(photo, trials), not any(trial.error for trial in trials)


def _finish(method: str, stream: StepStream, bar: bool) -> None:
    _load_kernels(method if method in BUILT_IN else "telea")  # It has no kernels but those that every method needs.
    if bar:
        run_with_bar(stream, method)
    else:
        for _ in stream:
            pass


@cache
def _load_kernels(method: str) -> None:
    """That is no part of a method's time."""
    exercise(method)


def _save_sheet(case: Case, trials: Sequence[Trial], path: Path) -> None:
    save_sheet(case.photo, case.marks, trials, case.truth.clean if case.truth else None, path)


def _named_after(photos: Sequence[Path], folder: Path | None, ending: str) -> dict[Path, Path]:
    """A PNG for each. Photos whose names differ only in their suffixes keep those."""
    stems = Counter(photo.stem.casefold() for photo in photos)
    names = {photo: photo.name if stems[photo.stem.casefold()] > 1 else photo.stem for photo in photos}
    return {photo: with_ending(folder / f"{name}.png", ending) for photo, name in names.items()} if folder else {}


def _make_folder(folder: Path) -> None:
    if folder.suffix.lower() in WRITABLE_SUFFIXES and not folder.is_dir():
        raise InpaintError(f"For a folder of photos the output must be a folder, not {folder.name}.")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InpaintError(f"Cannot make the folder {folder}: {cause_of(error)}.") from error


def _check_outputs(paths: Sequence[Path | None], overwrite: bool) -> None:
    for path in filter(None, paths):
        check_free(path, overwrite)
    (commonest, count), *_ = Counter(path.resolve() for path in paths if path).most_common()
    if count > 1:
        raise InpaintError(f"The table needs a file of its own: {commonest.name} is taken by a sheet or the summary.")


def _print_summary(records: Sequence[Record], failed: Sequence[str]) -> None:
    rows = readable(summarise(records), plus_minus="+-")
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *cells in rows:
        print(name.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
    names = f": {', '.join(failed)}" if failed else ""
    print(f"{len(records) - len(failed)} of {len(records)} compared, {len(failed)} with failures{names}.")
