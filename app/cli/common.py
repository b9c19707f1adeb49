"""What the commands share."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path

from tqdm import tqdm

from inpaint_core.base.errors import InpaintError
from inpaint_core.engine.stream import StepStream
from inpaint_core.engine.warmup import is_compiled
from inpaint_core.files.saving import WRITABLE_SUFFIXES
from inpaint_core.methods import method_named, parameters
from inpaint_core.project.recipe import Recipe


def add_shared_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, help="another seed gives another try")
    parser.add_argument("--invert-mask", action="store_true", help="the mask is black on white")


def add_saving_arguments(parser: argparse.ArgumentParser) -> None:
    """The options of every command that saves photos."""
    suffixes = [suffix[1:] for suffix in WRITABLE_SUFFIXES]
    parser.add_argument("--format", choices=suffixes, metavar="SUFFIX", help="for a folder (default: each photo's own)")
    parser.add_argument("--quality", type=_quality, metavar="Q", help="1 to 100, for lossy formats")
    parser.add_argument("--no-location", action="store_true", help="leave GPS and place names out")
    add_overwrite_argument(parser)


def add_overwrite_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--overwrite", action="store_true", help="replace files that exist")


def _quality(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 100:
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to 100, not {text!r}")
    return int(text)


def recipe_from(method: str, settings: Iterable[str], seed: int) -> Recipe:
    kind = method_named(method).parameters
    values = {}
    for setting in settings:
        name, equals, text = setting.partition("=")
        if not equals:
            raise InpaintError(f"A setting must look like KEY=VALUE, not {setting!r}.")
        parameter = parameters.lookup(kind, name.strip().replace("-", "_"))
        values[parameter.name] = parameter.parsed(text)
    return Recipe(method, values, seed)


def check_free(path: Path, overwrite: bool) -> None:
    if path.exists() and not overwrite:
        raise InpaintError(f"{path} exists already. Name another file, or add --overwrite to replace it.")
    if not path.parent.is_dir():
        raise InpaintError(f"Cannot save {path.name}: its folder, {path.parent}, does not exist.")


def say(message: str) -> None:
    tqdm.write(message, sys.stderr)


def mention_compiling() -> None:
    if sys.stderr.isatty() and not is_compiled():
        say("A method's first run compiles it, which can take a minute.")


def run_with_bar(stream: StepStream, title: str) -> None:
    """Run to the end, with a progress bar if there is a terminal."""
    with tqdm(
        total=1.0, desc=title, disable=None, bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    ) as bar:
        for step in filter(None, stream):
            bar.set_postfix_str(step.label, refresh=False)
            bar.update(step.fraction - bar.n)
