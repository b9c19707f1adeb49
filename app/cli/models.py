"""List, fetch and remove the optional models."""

import argparse
import contextlib
from pathlib import Path
from typing import Any

from tqdm import tqdm

from app.cli.common import say
from inpaint_core.models import store
from inpaint_core.models.catalogue import MODELS, Model, model_named
from inpaint_core.models.fetching import fetch


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION")
    actions.add_parser("list", help="show each model's size, licence and state (the default)")
    fetching = actions.add_parser("fetch", help="download a model from the Hugging Face hub, and check it")
    fetching.add_argument("--from", dest="source", type=Path, metavar="FOLDER", help="copy it from here instead")
    removing = actions.add_parser("remove", help="delete a model's file")
    for action in (fetching, removing):
        action.add_argument("name", metavar="NAME", help=", ".join(MODELS))


def run(options: argparse.Namespace) -> int:
    if options.action == "fetch":
        _fetch(model_named(options.name), options.source)
    elif options.action == "remove":
        removed = store.remove(model_named(options.name))
        print(f"Removed {options.name}." if removed else f"{options.name} was not installed.")
    else:
        _list()
    return 0


def _list() -> None:
    for model in MODELS.values():
        state = "installed" if store.is_sound(model) else "damaged" if store.is_damaged(model) else "not installed"
        print(f"{model.name:14}{model.megabytes:>6}  {model.licence:12}{state:15}{model.purpose}")
    print(f"\nThey are kept in {store.folder()}. LACUNA_MODELS names another folder.")


def _fetch(model: Model[Any], source: Path | None) -> None:
    if not store.is_sound(model):
        origin = source or f"{model.repository} on the Hugging Face hub"
        say(f"Fetching {model.name} ({model.megabytes}, {model.licence}) from {origin}.")
        with (
            tqdm(total=model.size, unit="B", unit_scale=True, disable=None) as bar,
            contextlib.closing(fetch(model, source)) as fetching,
        ):
            for progress in filter(None, fetching):
                bar.set_description(progress.stage, refresh=False)
                bar.update(progress.done - bar.n)
    print(f"{model.name} is installed: {store.path_of(model)}")
