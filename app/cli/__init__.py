"""`lacuna-cli`: the window's jobs with no display. It imports no Qt."""

import argparse
import gc
import io
import sys
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from app import version

_COMMANDS = ("fill", "restore", "split", "render", "compare", "methods", "models")
_EXAMPLES = """examples:
  lacuna-cli fill photo.jpg --mask mask.png -o repaired.jpg
  lacuna-cli fill photo.jpg --mask mask.png -o out.png --method exemplar --set patch_size=11
  lacuna-cli fill scans --find-damage -o restored
  lacuna-cli fill scans --mask masks -o restored --format tif
  lacuna-cli restore scans -o restored --steps split,pattern,dust,cracks,spots,tone
  lacuna-cli restore shoebox -o restored --recursive --resume
  lacuna-cli compare photo.jpg --mask mask.png -o sheet.png --methods auto,exemplar --csv table.csv
  lacuna-cli methods
  lacuna-cli models fetch sam2-tiny
"""


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0 on success, 1 if anything failed, 2 for a wrong command line and 130 after Ctrl-C."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        return _run(arguments)
    except KeyboardInterrupt:
        print("lacuna-cli: interrupted. No file was left half-written.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        return 1


def _commands_for(arguments: Sequence[str]) -> Sequence[str]:
    """Those that must be imported to answer. Importing them all takes longer than a small fill."""
    if arguments and arguments[0] in _COMMANDS:
        return arguments[:1]
    return () if list(arguments) == ["--version"] else _COMMANDS


def _imported(command: str) -> ModuleType:
    """Importing makes no garbage, and looking for it then and on leaving would take a fifth of a small fill's time."""
    name = f"{__name__}.{command}"
    if name not in sys.modules and gc.isenabled():
        gc.disable()
        try:
            import_module(name)
        finally:
            gc.freeze()
            gc.enable()
    return import_module(name)


def _run(arguments: Sequence[str] | None) -> int:
    style = {"epilog": _EXAMPLES, "formatter_class": argparse.RawDescriptionHelpFormatter, "allow_abbrev": False}
    parser = argparse.ArgumentParser("lacuna-cli", description="Fill damaged or unwanted parts of photos.", **style)  # type: ignore[arg-type]
    arguments = sys.argv[1:] if arguments is None else arguments
    asked = "--version" in arguments
    parser.add_argument("--version", action="version", version=f"lacuna-cli {version() if asked else ''}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in _commands_for(arguments):
        module = _imported(name)
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__, **style)  # type: ignore[arg-type]
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    try:
        return int(options.run(options))
    except BrokenPipeError:
        raise
    except Exception as error:
        from inpaint_core.base.errors import explained

        print(f"lacuna-cli: {explained(error)}", file=sys.stderr)
        return 1
