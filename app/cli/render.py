"""Write a project's picture, as Save would."""

import argparse
from pathlib import Path

from app.cli.common import add_saving_arguments, check_free, say
from app.cli.exporting import save_picture
from inpaint_core.files.saving import format_for
from inpaint_core.project.reader import load_project


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT", help="a .lacuna file")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="the photo to write")
    add_saving_arguments(parser)


def run(options: argparse.Namespace) -> int:
    format_for(options.output)
    project = load_project(options.project)
    check_free(options.output, options.overwrite)
    if project.marks.mask:
        say(f"{options.project.name}: It has a painted mask that is not filled yet. That is left as it is.")
    save_picture(project, options.project.name, options.output, options, overwrite=options.overwrite)
    return 0
