"""How quickly a folder is listed and shown, and how a lossy photo fares when it is saved unchanged.

python -m benchmarks.files FOLDER
"""

import itertools
import sys
import time
from pathlib import Path

from inpaint_core import load_photo
from inpaint_core.base.arrays import to_float
from inpaint_core.files.kinds import is_photo
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.saving import encode_photo
from inpaint_core.files.thumbnails import thumbnail
from tests.scenes import psnr


def main(folder):
    paths = sorted(folder.iterdir())
    start = time.perf_counter()
    for path in itertools.islice(itertools.cycle(paths), 2000):
        is_photo(path)
    print(f"Telling 2,000 files apart: {time.perf_counter() - start:.2f} s")
    for path in filter(is_photo, paths):
        start = time.perf_counter()
        thumbnail(path, 160)
        line = f"{path.name}: thumbnail {1000 * (time.perf_counter() - start):.0f} ms"
        photo = load_photo(path)
        if photo.origin.format in ("JPEG", "HEIC", "AVIF"):
            data = encode_photo(photo, f"a.{photo.origin.format}")
            fidelity = psnr(to_float(decode_photo(data, path.name).pixels) * 255, to_float(photo.pixels) * 255)
            line += f"; saved at {len(data) / len(photo.origin.data):.2f} times its size, {fidelity:.1f} dB"
        print(line)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
