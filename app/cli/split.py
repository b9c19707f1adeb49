"""Cut each print out of scans or album pages, and straighten it."""

import argparse

from app.cli.restore import add_step_arguments, run_steps


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_step_arguments(parser, "SCAN_OR_FOLDER")


def run(options: argparse.Namespace) -> int:
    return run_steps(("split",), "split", options)
