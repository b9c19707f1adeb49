"""List the methods and their parameters."""

import argparse
import sys

from inpaint_core import METHODS, InpaintError
from inpaint_core.methods import BUILT_IN
from inpaint_core.methods.parameters import describe
from inpaint_core.methods.plugins import find_plugins


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(options: argparse.Namespace) -> int:
    for method in METHODS.values():
        print(f"{method.name}: {method.advice}")
        for parameter in describe(method.parameters).values():
            default = "auto" if parameter.automatic else str(parameter.default).lower()
            print(f"    {parameter.name}={default}  ({parameter.allowed})\n        {parameter.help}")
        print()
    _report_unusable_plugins()
    return 0


def _report_unusable_plugins() -> None:
    for plugin in find_plugins():
        if plugin.name in BUILT_IN:
            print(f"{plugin.entry.value} is passed over: {plugin.name} is one of Lacuna's own names.", file=sys.stderr)
            continue
        try:
            plugin.load()
        except InpaintError as error:
            print(error, file=sys.stderr)
