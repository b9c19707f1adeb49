"""Deciding whether an output is still to be written, and whether it may replace a file."""

import argparse
from pathlib import Path

from app.cli.common import check_free
from inpaint_core import InpaintError
from inpaint_core.files.atomic import cause_of
from inpaint_core.files.finishing import is_unfinished


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InpaintError(f"Cannot make the folder {folder}: {cause_of(error)}.") from error


def is_done(output: Path, source: Path, options: argparse.Namespace) -> bool:
    """Whether --resume finds it whole."""
    if not options.resume or not output.is_file():
        return False
    if source.exists() and output.samefile(source):
        raise InpaintError("--resume cannot tell a result from its original under one name. Name another output.")
    return not is_unfinished(output)


def may_replace(output: Path, options: argparse.Namespace) -> bool:
    """For an output that is not done. Raises if a file is in the way that must stay."""
    replaces = bool(options.overwrite or (options.resume and output.is_file() and is_unfinished(output)))
    check_free(output, replaces)
    return replaces
