"""Mend the dust and cracks of old photos, and undo their fading."""

import argparse
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path

from app.cli.batch import DONE_BEFORE, add_batch_arguments, is_batch, plan_batch, run_batch
from app.cli.common import add_saving_arguments, mention_compiling, say
from app.cli.exporting import save_picture
from app.cli.listing import Source, find_photos
from app.cli.outputs import is_done, may_replace
from app.cli.planning import Item, plan_file
from inpaint_core.files.kinds import PHOTO_SUFFIXES
from inpaint_core.files.saving import format_for
from inpaint_core.project.project import Project
from inpaint_core.restore.splitting import prints_of
from inpaint_core.restore.steps import STEPS, USUAL_STEPS, is_back, restored


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_step_arguments(parser, "PHOTO_OR_FOLDER")
    usual = f"any of {','.join(STEPS)} (default: {','.join(USUAL_STEPS)})"
    parser.add_argument("--steps", type=_steps, default=USUAL_STEPS, metavar="A,B", help=usual)


def add_step_arguments(parser: argparse.ArgumentParser, inputs: str) -> None:
    parser.add_argument("photos", nargs="+", type=Path, metavar=inputs)
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help="a folder; for one photo, also a file")
    add_batch_arguments(parser)
    add_saving_arguments(parser)


def _steps(text: str) -> list[str]:
    steps = [word.strip().lower() for word in text.split(",")]
    if unknown := [step for step in steps if step not in STEPS]:
        raise argparse.ArgumentTypeError(f"there is no step {unknown[0]!r}; the steps are {', '.join(STEPS)}")
    return steps


def run(options: argparse.Namespace) -> int:
    if {"cracks", "dust", "spots"} & set(options.steps):
        mention_compiling()
    return run_steps(options.steps, "restored", options)


def run_steps(steps: Collection[str], done: str, options: argparse.Namespace) -> int:
    work = partial(_restore, steps=steps, done=done, options=options)
    output = Path(options.output)
    if output.suffix.lower() in PHOTO_SUFFIXES and not is_batch(options.photos, options.output):
        format_for(output)
        return run_batch(plan_file(Source(options.photos[0]), output), work, done)
    found = find_photos(options.photos, output, recursive=options.recursive)
    return run_batch(plan_batch(found, options), work, done, found.unread)


def _restore(
    item: Item, check: Callable[[], None], steps: Collection[str], done: str, options: argparse.Namespace
) -> str:
    source = item.source.path
    if is_done(item.output, source, options):
        return DONE_BEFORE
    whole = Project(item.load(), source.name)
    prints = prints_of(whole) if "split" in steps else [whole]
    outputs = item.outputs(len(prints))
    missing = [
        (project, output, may_replace(output, options))
        for project, output in zip(prints, outputs, strict=True)
        if not is_done(output, source, options)
    ]
    outcomes = set()
    for project, output, overwrite in missing:
        result = restored(project, steps, check)
        save_picture(result, item.name, output, options, overwrite=overwrite)
        name = item.name if len(prints) == 1 else str(item.source.place / output.name)
        outcomes.add(_outcome(result, name) or done)
    if missing and len(prints) > 1:
        say(f"{item.name}: {len(prints)} prints, {outputs[0].name} to {outputs[-1].name}.")
    return done if len(outcomes) > 1 else next(iter(outcomes), DONE_BEFORE)


def _outcome(project: Project, name: str) -> str | None:
    """Say what was left undone, and return the summary's words if it counts apart."""
    if project.doubts:
        say(f"{name}: Doubtful marks are left. The window shows them for review.")
    if project.waiting_prints:
        say(f"{name}: Its prints are doubtful, so the sheet is left whole. Split in the window proposes outlines.")
        return "left whole"
    if project.steps - {"split"} and not (project.edits or project.adjustments) and is_back(project):
        say(f"{name}: It looks like the back of a print, or a blank page, and is saved as it is.")
        return "left as the back of a print"
    return None
