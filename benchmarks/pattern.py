"""Taking off a pattern: the time and memory on 20 megapixels.

python -m benchmarks.pattern
"""

import time
import tracemalloc

import cv2
import numpy as np
import skimage.data

from inpaint_core.retouch.pattern import remove_pattern
from tests import patterns


def main():
    photo = cv2.resize(np.float32(skimage.data.astronaut() / 255), (5000, 4000), interpolation=cv2.INTER_CUBIC)
    for paper in (patterns.honeycomb, patterns.magazine):
        random = np.random.default_rng(0)
        scan = patterns.scanned(paper(photo, random), random)
        tracemalloc.start()
        wall, processor = time.perf_counter(), time.process_time()
        remove_pattern(scan)
        wall, processor = time.perf_counter() - wall, time.process_time() - processor
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        print(f"{paper.__name__}: {wall:.1f} s, {processor:.1f} processor seconds, {peak:.0f} MB")


if __name__ == "__main__":
    main()
