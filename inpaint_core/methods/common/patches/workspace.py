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
_FINDS_TO_REFINE = 6
_HEAVIEST = 127  # The most that a weight can be in a vector.


def patch_at(centre: Point, radius: int) -> Box:
    return Box(centre[0] - radius, centre[1] - radius, 2 * radius + 1, 2 * radius + 1)


class Workspace:
    """`values` are filled in place. Matching sees their first `len(scales)` channels, each as gain x value + bias.

    `radius` is cut down until whole patches fit in `source`. The front is rated on patches of that radius,
    or of `front_radius` if that is less.
    """

    def __init__(
        self,
        values: Array,
        unknown: Mask,
        source: Mask,
        radius: int,
        rule: Rule,
        scales: list[tuple[float, float]],
        front_radius: int | None = None,
    ) -> None:
        self.values = values
        self.unknown = unknown.copy()
        self.bounds = Box.of(values)
        self.clearance = clearance_in(source)
        self.radius = fitting_radius(self.clearance, radius)
        self.sources = Box.around(self.clearance > self.radius)
        if not self.radius:
            rule = rule._replace(outer=False)  # A patch of one known pixel would fill nothing.
        self.front = FillFront(values, self.unknown, max(1, min(self.radius, front_radius or radius)), rule)
        self.total = self.left = int(np.count_nonzero(unknown))
        self._scales = np.array(scales, np.float32)
        self._features, self._buffer = with_slack((*unknown.shape, len(scales)))
        self._blank = Probe.blank(self.radius, len(scales))
        self._even = np.ones((2 * self.radius + 1,) * 2, np.uint8)
        self.quantise(self.bounds)

    @property
    def fraction(self) -> float:
        return 1 - self.left / self.total

    def quantise(self, box: Box) -> None:
        """Bring the 8-bit features up to date with `values`."""
        _quantise(self.values, self._features, self._scales, *box)

    def search(
        self, target: Point, window: Box, *, count: int = 1, sigma: float = 0.0, most: int | None = None
    ) -> Generator[None, None, Array]:
        """The best patches centred in `window`, or anywhere if it holds none, as rows of (cost, x, y).

        With `sigma`, pixels are weighted by a Gaussian on the centroid of the known ones.
        A window of more than `most` places is sampled on a grid, then searched in full around the best finds.
        """
        probe = self._probe(target, self._bell(target, sigma) if sigma else self._even)
        window = window.intersection(self.sources)
        stride = math.ceil(math.sqrt(window.area / most)) if most and window.area > most else 1
        kept = count if stride == 1 else max(count, _FINDS_TO_REFINE)
        found = yield from self._sweep(probe, target, window, kept, stride)
        if found[0, 0] == NO_MATCH:
            found = yield from self._sweep(probe, target, self.sources, count, 1)
        elif stride > 1:
            for _, x, y in found[found[:, 0] < NO_MATCH].tolist():
                self._scan(probe, target, patch_at((x, y), stride), found)
        found = found[:count]
        return found[found[:, 0] < NO_MATCH]

    def search_sizes(self, target: Point, sizes: Array, nearest: Array) -> tuple[Point, int]:
        """The best source and radius among several sizes of patch: see `search.scan_sizes`."""
        picture = (self._features, self._buffer, self.unknown, self.clearance)
        x, y, radius = scan_sizes(*picture, *target, sizes, nearest, self._even, *self._blank)
        return (x, y), radius

    def patch(self, centre: Point, radius: int) -> Array:
        x, y = centre
        return self.values[y - radius : y + radius + 1, x - radius : x + radius + 1]

    def paste(self, target: Point, patch: Array) -> Box:
        """Fill the unknown pixels around `target` from a square patch. Returns the target's whole square."""
        square = patch_at(target, len(patch) // 2)
        box = square
        if min(square) < 0 or square.right > self.bounds.width or square.bottom > self.bounds.height:
            box = square.intersection(self.bounds)
            patch = patch[box.relative_to(square).slices]
        slices = box.slices
        missing = self.unknown[slices]
        np.copyto(self.values[slices], patch, where=missing[..., None])
        self.left -= int(np.count_nonzero(missing))
        missing[...] = False
        self.quantise(box)
        self.front.refresh(box, self.front.confidence(*target))
        return square

    def _bell(self, target: Point, sigma: float) -> Array:
        square = patch_at(target, self.radius)
        box = square.intersection(self.bounds)
        ys, xs = np.nonzero(~self.unknown[box.slices])
        if not len(ys):
            return self._even
        places = np.arange(square.width)
        down = np.exp(-np.square(places + (square.y - box.y - ys.mean())) / (2 * sigma**2))
        across = np.exp(-np.square(places + (square.x - box.x - xs.mean())) / (2 * sigma**2))
        return np.asarray(np.maximum(np.outer(down, _HEAVIEST * across), 1), np.uint8)

    def _probe(self, target: Point, emphasis: Array) -> Probe:
        count, _ = lay_out(self._features, self.unknown, *target, self.radius, emphasis, *self._blank)
        return self._blank.heaviest_first(count)

    def _scan(self, probe: Probe, target: Point, window: Box, matches: Array, stride: int = 1) -> Array:
        """Improve `matches` in one go with the patches centred in `window`."""
        window = window.intersection(self.bounds)
        scan(self._buffer, len(self._scales), self.clearance, self.radius, *probe, *window, stride, *target, matches)
        return matches

    def _sweep(self, probe: Probe, target: Point, window: Box, count: int, stride: int) -> Generator[None, None, Array]:
        # The neighbourhood usually holds a good match, and a good match makes the rest fail early.
        near = patch_at(target, 2 * self.radius + 4).intersection(window)
        found = self._scan(probe, target, near, no_matches(count))
        if near == window:
            return found
        work_of_row = max(1, window.width // stride * len(probe.offsets))
        if window.height // stride * work_of_row < 2 * _WORK_FOR_A_THREAD:
            return self._scan(probe, target, window, found, stride)
        for top, bottom in spans(window.y, window.bottom, stride * max(2, _WORK_BETWEEN_CANCELS // work_of_row)):
            rows = stride * math.ceil((bottom - top) / stride / thread_count())
            bands = [(Box(window.x, y, window.width, end - y), found.copy()) for y, end in spans(top, bottom, rows)]
            finds = each(lambda band: self._scan(probe, target, *band, stride), bands)
            found = _best_of(finds, target, count)
            yield
        return found


def _best_of(finds: list[Array], target: Point, count: int) -> Array:
    """Merge in the order that one scan would give, so that the number of threads has no effect."""

    def rank(match: tuple[int, ...]) -> tuple[int, ...]:
        cost, x, y = match
        return cost, (x - target[0]) ** 2 + (y - target[1]) ** 2, y, x

    best = sorted({tuple(row) for found in finds for row in found.tolist()}, key=rank)[:count]
    merged = no_matches(count)
    merged[: len(best)] = best
    return merged


@kernel
def _quantise(values: Array, features: Array, scales: Array, left: int, top: int, across: int, down: int) -> None:
    for y in range(top, top + down):
        for x in range(left, left + across):
            for c in range(len(scales)):
                features[y, x, c] = min(max(values[y, x, c] * scales[c, 0] + scales[c, 1] + 0.5, 0.0), 255.0)
