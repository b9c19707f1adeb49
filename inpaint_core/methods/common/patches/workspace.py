"""One picture being filled patch by patch: what `exemplar`, `multiscale`, `wavelet` and `nonlocal` work on."""

import math
from collections.abc import Generator

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.compiled import kernel
from inpaint_core.base.threads import each, spans, thread_count
from inpaint_core.methods.common.patches.front import FillFront, Rule
from inpaint_core.methods.common.patches.search import NO_MATCH, Probe, lay_out, no_matches, scan, scan_sizes
from inpaint_core.methods.common.patches.sources import clearance_in, fitting_radius
from inpaint_core.methods.common.patches.vector import with_slack

Point = tuple[int, int]
_WORK_FOR_A_THREAD = 100_000  # vectors
_WORK_BETWEEN_CANCELS = 4_000_000


def patch_at(centre: Point, radius: int) -> Box:
    return Box(centre[0] - radius, centre[1] - radius, 2 * radius + 1, 2 * radius + 1)


class Workspace:
    """`values` are filled in place. Matching sees their first `len(scales)` channels, each as gain x value + bias."""

    def __init__(
        self, values: Array, unknown: Mask, source: Mask, radius: int, rule: Rule, scales: list[tuple[float, float]]
    ) -> None:
        self.values, self.unknown, self.bounds = values, unknown.copy(), Box.of(values)
        self.clearance = clearance_in(source)
        self.radius = fitting_radius(self.clearance, radius)
        self.sources = Box.around(self.clearance > self.radius)
        self.front = FillFront(values, self.unknown, max(1, self.radius), rule)
        self.total = self.left = int(np.count_nonzero(unknown))
        self._scales = np.array(scales, np.float32)
        self._features, self._buffer = with_slack((*unknown.shape, len(scales)))
        self.quantise(self.bounds)

    @property
    def fraction(self) -> float:
        return 1 - self.left / self.total

    def quantise(self, box: Box) -> None:
        """Bring the 8-bit features up to date with `values`."""
        _quantise(self.values, self._features, self._scales, *box)

    def probe(self, target: Point, radius: int, sigma: float = 0.0) -> Probe:
        return Probe(*lay_out(self._features, self.unknown, *target, radius, sigma)[:3])

    def scan(self, probe: Probe, target: Point, radius: int, window: Box, matches: Array, stride: int = 1) -> Array:
        """Improve `matches` in one go with the patches centred in `window`."""
        depth, window = len(self._scales), window.intersection(self.bounds)
        scan(self._buffer, depth, self.clearance, radius, *probe, *window, stride, *target, matches)
        return matches

    def scan_sizes(self, target: Point, windows: list[tuple[int, int, int, int]]) -> Array:
        """Several patch sizes in one call: see `search.scan_sizes`."""
        return scan_sizes(
            self._features, self._buffer, self.unknown, self.clearance, *target, np.array(windows, np.int64)
        )

    def search(
        self, target: Point, window: Box, *, count: int = 1, sigma: float = 0.0, most: int | None = None
    ) -> Generator[None, None, Array]:
        """The best patches centred in `window`, or anywhere if it holds none, as rows of (cost, x, y).

        A window of more than `most` places is sampled on a grid, then searched in full around the best finds.
        """
        probe, window = self.probe(target, self.radius, sigma), window.intersection(self.sources)
        stride = math.ceil(math.sqrt(window.area / most)) if most and window.area > most else 1
        found = yield from self._sweep(probe, target, window, count if stride == 1 else max(count, 6), stride)
        if found[0, 0] == NO_MATCH:
            found = yield from self._sweep(probe, target, self.sources, count, 1)
        elif stride > 1:
            for _, x, y in found[found[:, 0] < NO_MATCH].tolist():
                self.scan(probe, target, self.radius, patch_at((x, y), stride), found)
        found = found[:count]
        return found[found[:, 0] < NO_MATCH]

    def _sweep(self, probe: Probe, target: Point, window: Box, count: int, stride: int) -> Generator[None, None, Array]:
        # The neighbourhood usually holds a good match, and a good match makes the rest fail early.
        near = patch_at(target, 2 * self.radius + 4).intersection(window)
        found = self.scan(probe, target, self.radius, near, no_matches(count))
        work_of_row = max(1, window.width // stride * len(probe.offsets))
        if window.height // stride * work_of_row < 2 * _WORK_FOR_A_THREAD:
            return self.scan(probe, target, self.radius, window, found, stride)
        for top, bottom in spans(window.y, window.bottom, stride * max(2, _WORK_BETWEEN_CANCELS // work_of_row)):
            rows = stride * math.ceil((bottom - top) / stride / thread_count())
            bands = [(Box(window.x, y, window.width, end - y), found.copy()) for y, end in spans(top, bottom, rows)]
            finds = each(lambda band: self.scan(probe, target, self.radius, *band, stride), bands)
            found = _best_of(finds, target, count)
            yield
        return found

    def patch(self, centre: Point, radius: int) -> Array:
        return self.values[patch_at(centre, radius).slices]

    def paste(self, target: Point, patch: Array) -> Box:
        """Fill the unknown pixels around `target` from a square patch. Returns the target's whole square."""
        confidence = self.front.confidence(*target)
        square = patch_at(target, len(patch) // 2)
        box = square.intersection(self.bounds)
        missing = self.unknown[box.slices]
        np.copyto(self.values[box.slices], patch[box.relative_to(square).slices], where=missing[..., None])
        self.left -= int(np.count_nonzero(missing))
        missing[...] = False
        self.quantise(box)
        self.front.refresh(box, confidence)
        return square


def _best_of(finds: list[Array], target: Point, count: int) -> Array:
    """Merge in the order that one scan would give, so that the number of threads has no effect."""

    def rank(match: tuple[int, ...]) -> tuple[int, ...]:
        cost, x, y = match
        return cost, (x - target[0]) ** 2 + (y - target[1]) ** 2, y, x

    best, merged = (
        sorted({tuple(row) for found in finds for row in found.tolist()}, key=rank)[:count],
        no_matches(count),
    )
    merged[: len(best)] = best
    return merged


@kernel
def _quantise(values: Array, features: Array, scales: Array, left: int, top: int, across: int, down: int) -> None:
    for y in range(top, top + down):
        for x in range(left, left + across):
            for c in range(len(scales)):
                features[y, x, c] = min(max(values[y, x, c] * scales[c, 0] + scales[c, 1] + 0.5, 0.0), 255.0)
