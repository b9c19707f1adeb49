"""List the methods and their parameters."""

import argparse

from inpaint_core import METHODS
from inpaint_core.methods.parameters import describe


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It takes none."""


def run(options: argparse.Namespace) -> int:
    for method in METHODS.values():
        print(f"{method.name}: {method.advice}")
        for parameter in describe(method.parameters).values():
            default = "auto" if parameter.automatic else str(parameter.default).lower()
            print(f"    {parameter.name}={default}  ({parameter.allowed})\n        {parameter.help}")
        print()
    return 0
