"""The system packages that Qt and venv need on Linux. macOS and Windows need none."""

import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from app import libraries

QT, WINDOW = libraries.QT, libraries.X11


def provide(*groups):
    """Whatever is missing of these groups of libraries, all in one command."""
    if sys.platform != "linux":
        return
    missing = {library: package for group in groups for library, package in libraries.missing(group).items()}
    if not importlib.util.find_spec("ensurepip"):  # Debian ships it apart from Python.
        missing["ensurepip"] = f"python3.{sys.version_info.minor}-venv"
    if missing and not shutil.which("apt-get"):
        print(f"Lacuna may need these from your system's packages: {', '.join(missing)}", file=sys.stderr)
    elif missing:
        _install([*missing.values(), *["fonts-dejavu-core"] * (not Path("/usr/share/fonts").exists())])


def provide_programs(**packages):
    """Each program's name, with Debian's packages for it."""
    if missing := [package for name, wanted in packages.items() if not shutil.which(name) for package in wanted]:
        if not shutil.which("apt-get"):
            sys.exit(f"Install these, and then try again: {', '.join(missing)}")
        _install(missing)


def _install(packages):
    """As root, or through a sudo that asks for no password. Otherwise it prints the command and ends."""
    script = f"apt-get update && apt-get install -y --no-install-recommends {' '.join(packages)}"
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if not sudo or (shutil.which("sudo") and subprocess.run([*sudo, "true"], capture_output=True).returncode == 0):
        print(f"Installing system packages: {' '.join(packages)}", flush=True)
        quietly = ["env", "DEBIAN_FRONTEND=noninteractive", "sh", "-c", script]
        if subprocess.run([*sudo, *quietly], stdout=subprocess.DEVNULL).returncode == 0:
            return
    sys.exit(f"Some system packages are missing. Run this, and then try again:\n\n    sudo sh -c '{script}'\n")
