#!/usr/bin/env python3
"""Run Lacuna under Wine, with the Windows builds of Python and its libraries. It needs Debian and micromamba.

walk            take the real window through every task; the screenshots go to build/walk-wine
test [ARGS]     run the tests; ARGS go to pytest
python [ARGS]   run that Python
"""

import os
import shutil
import subprocess
import sys

import dev
import system

HOME = dev.ROOT / "build" / "wine"
PYTHON = HOME / "python"
PACKAGES = PYTHON / "Lib" / "site-packages"
QT = "PySide6-Essentials==6.8.3"  # Later ones need parts of Windows that Wine 8 lacks.
# pip reads markers for the system that it runs on, so it misses what only Windows needs.
ONLY_FOR_WINDOWS = ["colorama"]
TEST_TOOLS = ["hypothesis", "onnx", "pytest", "pytest-qt", "pytest-xdist", "scikit-image"]


def set_up():
    system.provide_programs(wine=["wine", "wine64", "fonts-wine"], **{"xvfb-run": ["xvfb", "xauth"]})
    if not (PYTHON / "python.exe").exists():
        if not shutil.which("micromamba"):
            sys.exit("Install micromamba, which fetches Python for Windows from conda-forge, and then try again.")
        dev.call("micromamba", "create", "-qy", "--platform=win-64", "-p", PYTHON, "-c", "conda-forge", "python=3.11")
    if not (stamp := HOME / "ready").exists():
        pins = (dev.ROOT / "constraints.txt").read_text().splitlines()
        (constraints := HOME / "constraints.txt").write_text(
            "\n".join(pin for pin in pins if not pin.startswith(("PySide6", "shiboken6")))
        )
        wanted = [dev.ROOT, QT, *ONLY_FOR_WINDOWS, *TEST_TOOLS]
        for_windows = "--platform=win_amd64", "--python-version=3.11", "--no-compile", "--upgrade"
        dev.call(sys.executable, *dev.PIP, *for_windows, "--target", PACKAGES, "--constraint", constraints, *wanted)
        for package in ("app", "inpaint_core"):  # The clone's own are run. Their metadata stays.
            shutil.rmtree(PACKAGES / package)
        (PACKAGES / "lacuna.pth").write_text(f"Z:{dev.ROOT}\n")
        stamp.touch()


def python(*arguments):
    set_up()
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {
        "WINEPREFIX": str(HOME / "prefix"),
        "WINEPATH": f"Z:{PYTHON};Z:{PYTHON}/Library/bin",
        "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml=",
        "WINEDEBUG": "-all",
        "LC_ALL": "C.UTF-8",
    }
    command = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x900x24", "wine", PYTHON / "python.exe"]
    # Python cannot use the streams that Wine makes of plain files, so they go through pipes.
    with subprocess.Popen(
        [*command, *arguments],
        cwd=dev.ROOT,
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        for line in process.stdout:
            print(line.decode(errors="replace").rstrip(), flush=True)
    return process.returncode


def main():
    match sys.argv[1:]:
        case ["walk"]:
            return python("-X", "faulthandler", "-m", "tests.walk", "build/walk-wine", "--plain")
        case ["test", *arguments]:
            return python("-m", "pytest", *arguments)
        case ["python", *arguments]:
            return python(*arguments)
    print(__doc__)
    return 2


if __name__ == "__main__":
    sys.exit(main())
