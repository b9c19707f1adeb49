"""Saving a project's picture as the command line asks."""

import argparse
from pathlib import Path

from app.cli.common import say
from inpaint_core.project.export import Settings, export
from inpaint_core.project.project import Project


def save_picture(project: Project, name: str, output: Path, options: argparse.Namespace, *, overwrite: bool) -> None:
    """`name` is what the user knows it by, for saying what the file loses."""
    settings = Settings(not options.no_location, options.quality)
    exported = export(project, output, settings, may_replace=lambda: overwrite)
    for loss in (*exported.losses, *exported.late_losses):
        say(f"{name}: {loss}")
