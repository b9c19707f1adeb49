#!/usr/bin/env python3
"""Take the real window through every task on Wayland, under Weston. The screenshots go to build/walk-wayland."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dev
import system

WAYLAND = {
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
    "libwayland-egl.so.1": "libwayland-egl1",
}


def main():
    dev.set_up("dev", system.QT, WAYLAND)
    system.provide_programs(weston=["weston"])
    with tempfile.TemporaryDirectory() as folder:
        environment = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
        environment |= {"XDG_RUNTIME_DIR": folder, "WAYLAND_DISPLAY": "lacuna", "QT_QPA_PLATFORM": "wayland"}
        options = "--backend=headless-backend.so", "--socket=lacuna", "--width=1400", "--height=900", "--use-pixman"
        with subprocess.Popen(["weston", *options, f"--log={folder}/log"], env=environment) as weston:
            try:
                while not Path(folder, "lacuna").exists():
                    if weston.poll() is not None:
                        sys.exit(f"Weston did not start:\n{Path(folder, 'log').read_text()}")
                    time.sleep(0.1)
                walk = [dev.program("python"), "-m", "tests.walk", "build/walk-wayland"]
                return subprocess.run(walk, cwd=dev.ROOT, env=environment).returncode
            finally:
                weston.terminate()


if __name__ == "__main__":
    sys.exit(main())
