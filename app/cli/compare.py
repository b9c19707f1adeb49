"""Run several methods on one mask, and write a contact sheet and a table."""

import argparse
from pathlib import Path

from app.cli.common import (
    add_overwrite_argument,
    add_shared_arguments,
    check_free,
    mention_compiling,
    recipe_from,
    run_with_bar,
    say,
)
from inpaint_core import METHODS, InpaintError, Photo, load_photo
from inpaint_core.base.area import Area
from inpaint_core.base.errors import explained
from inpaint_core.compare.pictures import save_sheet
from inpaint_core.compare.scores import Truth
from inpaint_core.compare.trial import Trial, save_table, sensible_methods
from inpaint_core.engine.warmup import exercise
from inpaint_core.files.masks import load_mask
from inpaint_core.files.saving import format_for
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("photo", type=Path, metavar="PHOTO")
    parser.add_argument("--mask", type=Path, required=True, help="white where the photo is to be filled")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="SHEET", help="the contact sheet")
    parser.add_argument("--methods", metavar="A,B,C", help="names, each perhaps with :KEY=VALUE; or all")
    parser.add_argument("--truth", type=Path, metavar="CLEAN", help="an undamaged version to score against")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write the table here")
    add_shared_arguments(parser)
    add_overwrite_argument(parser)


def run(options: argparse.Namespace) -> int:
    entries = METHODS if options.methods == "all" else (options.methods or "").split(",")
    words = [entry.strip().split(":") for entry in entries if entry.strip()]
    recipes = [recipe_from(name, settings, options.seed) for name, *settings in words]
    format_for(options.output)
    photo = load_photo(options.photo)
    mask, notices = load_mask(options.mask, photo, invert=options.invert_mask)
    if not mask.any() or mask.all():
        raise InpaintError(f"The mask is {'full' if mask.any() else 'empty'}, so there is nothing to compare.")
    marks = Marks(Area.of(mask))
    truth = options.truth and Truth(load_photo(options.truth).pixels, photo.pixels, marks.mask)
    for path in filter(None, (options.output, options.csv)):
        check_free(path, options.overwrite)
    if options.csv and options.csv.resolve() == options.output.resolve():
        raise InpaintError("The sheet and the table need different files.")
    for notice in notices:
        say(notice)
    mention_compiling()
    recipes = recipes or [Recipe(name, seed=options.seed) for name in sensible_methods(marks)]
    trials = [_trial(recipe, photo, marks, truth) for recipe in recipes]
    save_sheet(photo, marks, trials, truth.clean if truth else None, options.output)
    if options.csv:
        save_table(trials, options.csv)
    return int(any(trial.error for trial in trials))


def _trial(recipe: Recipe, photo: Photo, marks: Marks, truth: Truth | None) -> Trial:
    try:
        exercise(recipe.method)  # Loading its kernels is no part of a method's time.
        stream = recipe.fill(photo.pixels, marks).stream()
        run_with_bar(stream, recipe.method)
        trial = Trial(recipe, stream.working, stream.seconds, truth.score(stream.working) if truth else None)
    except Exception as error:
        trial = Trial(recipe, error=explained(error))
    print(f"{recipe.method} {recipe.settings}".ljust(16), *trial.summary, sep="   ")
    return trial
