"""Cases, clocks and tables."""

import ctypes
import gc
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inpaint_core import load_photo
from inpaint_core.files.colour import for_display
from inpaint_core.files.loading import PHOTO_SUFFIXES


class Case(NamedTuple):
    name: str
    truth: np.ndarray
    mask: np.ndarray

    def damaged(self):
        return np.where(self.mask[..., None], np.uint8((255, 0, 255)), self.truth)


def read_rgb(path):
    return for_display(load_photo(path).pixels)[..., :3].copy()


def photos_in(folders):
    paths = [path for folder in folders for path in sorted(Path(folder).glob("*"))]
    if not (paths := [path for path in paths if path.suffix.lower() in PHOTO_SUFFIXES]):
        raise SystemExit(f"There are no photos in {', '.join(map(str, folders))}.")
    return paths


def timed(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return result, time.perf_counter() - start


def megabytes(field="VmRSS"):
    """Of this process, on Linux. VmHWM is the peak since `settled_megabytes`."""
    line = next(line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith(field))
    return int(line.split()[1]) / 1000


def settled_megabytes():
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    return megabytes()


def heading(*names):
    row(*names)
    print("|" + "---|" * len(names))


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)
