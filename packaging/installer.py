#!/usr/bin/env python3
"""Pack the bundle in dist/ as this system's users expect it: an installer, a disk image or an archive."""

import os
import platform
import shutil
import sys
import tempfile
from pathlib import Path

import dev

DIST = dev.ROOT / "dist"


def for_windows(version):
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Inno Setup 6", "ISCC.exe")
    if not (compiler := shutil.which("iscc") or shutil.which(usual)):
        sys.exit("Install Inno Setup 6, and then try again.")
    dev.call(compiler, f"/DVersion={version}", dev.ROOT / "packaging" / "windows" / "lacuna.iss")


def for_macos(version):
    with tempfile.TemporaryDirectory() as folder:
        dev.call("ditto", DIST / "Lacuna.app", Path(folder, "Lacuna.app"))
        Path(folder, "Applications").symlink_to("/Applications")
        image = DIST / f"Lacuna-{version}-{platform.machine()}.dmg"
        dev.call("hdiutil", "create", "-volname", "Lacuna", "-srcfolder", folder, "-ov", "-format", "UDZO", image)


def for_linux(version):
    shutil.make_archive(str(DIST / f"Lacuna-{version}-linux-{platform.machine()}"), "gztar", DIST, "lacuna")


if __name__ == "__main__":
    if not (DIST / "lacuna").is_dir():
        sys.exit("There is no bundle yet. Run packaging/dev.py bundle first.")
    {"win32": for_windows, "darwin": for_macos}.get(sys.platform, for_linux)(dev.project()["version"])
