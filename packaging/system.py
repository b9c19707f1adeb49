"""The system packages that Qt and venv need on Linux. macOS and Windows need none."""

import ctypes
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

# Debian's package for each.
QT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
WINDOW = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def _loads(library):
    try:
        return bool(ctypes.CDLL(library))
    except OSError:
        return False


def provide(*groups):
    """Whatever is missing of these groups of libraries, all in one command."""
    if sys.platform != "linux":
        return
    missing = {library: package for group in groups for library, package in group.items() if not _loads(library)}
    if not importlib.util.find_spec("ensurepip"):  # Debian ships it apart from Python.
        missing["ensurepip"] = f"python3.{sys.version_info.minor}-venv"
    if missing and not shutil.which("apt-get"):
        print(f"Lacuna may need these from your system's packages: {', '.join(missing)}", file=sys.stderr)
    elif missing:
        _install([*missing.values(), *["fonts-dejavu-core"] * (not Path("/usr/share/fonts").exists())])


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
