#!/usr/bin/env python3
"""Set Lacuna up in .venv, and use it. This needs only Python, 3.11 to 3.14.

run [FILE]     open the window
test [ARGS]    run the tests; ARGS go to pytest
newest [ARGS]  the same with the newest libraries, and the newest Python that is on the PATH
oldest [ARGS]  the same with the lowest versions that pyproject.toml allows
check          run ruff, mypy and import-linter
wheel          build a wheel in dist/, and try it in a new environment
bundle         build the standalone program in dist/
"""

import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import system

ROOT = Path(__file__).resolve().parent.parent
HOME_ENVIRONMENT = ROOT / ".venv"
# Building Numba or OpenCV from source would take hours, or fail.
PIP = "-m", "pip", "install", "--disable-pip-version-check", "--quiet", "--only-binary", ":all:"
PARALLEL = "--numprocesses=auto", "--maxprocesses=4"


def program(name, environment=HOME_ENVIRONMENT):
    return environment / ("Scripts" if os.name == "nt" else "bin") / name


def call(*command, **options):
    subprocess.run(list(map(str, command)), check=True, **options)


def install(environment, *what):
    if not any(program("pip", environment).parent.glob("pip*")):
        call(sys.executable, "-m", "venv", environment)
    pip = program("python", environment), *PIP
    try:
        call(*pip, "--constraint", "constraints.txt", *what, cwd=ROOT)
    except subprocess.CalledProcessError:
        print("The tested versions could not be installed here, so the nearest that can are tried.", flush=True)
        call(*pip, *what, cwd=ROOT)


def newest_python():
    """The last minor version for which every dependency has wheels on this system."""
    if sys.platform != "darwin":
        return 14
    release = int(platform.mac_ver()[0].partition(".")[0] or 0)
    return 13 if platform.machine() == "x86_64" or release < 14 else 14


def set_up(extra, *libraries):
    system.provide(*libraries)
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = HOME_ENVIRONMENT / f"ready-{extra}-{hashlib.sha256(recipe + bytes(ROOT)).hexdigest()[:12]}"
    if not stamp.exists():
        print("Installing into .venv. This happens once, and takes a minute or two.", flush=True)
        install(HOME_ENVIRONMENT, "--editable", f".[{extra}]" if extra else ".")
        stamp.touch()


def run(*arguments):
    display = sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    set_up("", *[system.QT, system.WINDOW] * display)
    if display:
        call(program("python"), "-m", "app", *arguments)
        return
    print("There is no display for a window, so a sample is repaired from the command line.", flush=True)
    sample, picture = ROOT / "resources" / "cracked-print", ROOT / "build" / "before-and-after.png"
    picture.parent.mkdir(exist_ok=True)
    inputs = f"{sample}.jpg", "--mask", f"{sample}.mask.png", "--methods", "auto"
    call(program("lacuna-cli"), "compare", *inputs, "-o", picture, "--overwrite")
    print(f"Before and after: {picture}")


def test(*arguments):
    set_up("dev", system.QT)
    call(program("python"), "-m", "pytest", *PARALLEL, *arguments, cwd=ROOT)


def newest(*arguments):
    pythons = (shutil.which(f"python3.{minor}") for minor in range(newest_python(), sys.version_info.minor, -1))
    python = next(filter(None, pythons), sys.executable)
    test_with("newest", python, ["--upgrade", "--upgrade-strategy=eager"], arguments)


def oldest(*arguments):
    """A floor such as 2.0 stands for its last bug-fix release."""
    floors = [re.sub(r">=([\d.]+)(,<[\d.]+)?", r"==\1.*", each) for each in project()["dependencies"]]
    test_with("oldest", sys.executable, floors, arguments)


def project():
    import tomllib  # Here, so that too old a Python gets as far as being told so.

    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_with(name, python, versions, arguments):
    """In an environment of its own, with no constraints."""
    system.provide(system.QT)
    environment = ROOT / "build" / name
    call(python, "-m", "venv", environment)
    python = program("python", environment)
    call(python, *PIP, *versions, "--editable", ".[dev]", cwd=ROOT)
    call(python, "-m", "pytest", *PARALLEL, *arguments, cwd=ROOT)


def check():
    set_up("dev")
    for name, *arguments in (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]):
        call(program(name), *arguments, cwd=ROOT)


def wheel():
    set_up("", system.QT)
    call(program("python"), "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", "dist", ".", cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        install(environment := Path(folder, "environment"), max(ROOT.glob("dist/*.whl"), key=os.path.getmtime))
        call(program("python", environment), "-I", ROOT / "packaging" / "try_install.py", cwd=folder)


def bundle():
    set_up("bundle", system.QT, system.WINDOW)
    call(program("pyinstaller"), "--noconfirm", "--log-level=WARN", "packaging/lacuna.spec", cwd=ROOT)
    print(f"The program is in {ROOT / 'dist'}")


def main():
    commands = {command.__name__: command for command in (run, test, newest, oldest, check, wheel, bundle)}
    name, *arguments = sys.argv[1:] or [""]
    if not (3, 11) <= sys.version_info[:2] <= (3, last := newest_python()):
        sys.exit(f"On this system Lacuna needs Python 3.11 to 3.{last}. Run this with python3.{last}.")
    if name not in commands or (arguments and name not in ("run", "test", "newest", "oldest")):
        print(__doc__)
        sys.exit(0 if name in ("-h", "--help") else 2)
    try:
        commands[name](*arguments)
    except subprocess.CalledProcessError as error:
        sys.exit(f"This failed with status {error.returncode}: {' '.join(error.cmd)}")
    except OSError as error:
        sys.exit(f"The set-up failed: {error}. If .venv is damaged, delete it and try again.")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
