"""The photo's own repeats: the shifts under which a hole's surroundings match themselves (after He and Sun 2012)."""

from itertools import combinations
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.methods.patchmatch.pyramid import Layer, grown

_LARGEST_LAYER = 100_000  # pixels
_RING = 3
_LEAST_OVERLAP = 0.4
_MOST_SHIFTS = 6
_WINDOW = (7, 7)
_CHANCE = 1.5  # Unrelated textures differ by twice their variance, so an error below this many is a true repeat.
_ERROR_FLOOR = 10
_BEST_RATIO = 0.1
_STRENGTH = 0.4
_TILED_RATIO = 0.4
_DIAGONAL_RATIO = 0.6
_LEAST_SINE = 0.5  # of the angle between two directions


class Repeats(NamedTuple):
    shifts: Array
    """Rows of (dy, dx), the best first."""
    fits: Array
    """For each of those, from 1 for an exact repeat to 0 for one no better than chance."""
    factors: Array
    """For each shift, counted from the middle, a factor up to 1 on the cost of a match."""
    tiled: bool = False
    """True if the surroundings repeat closely in two directions, as tiles do."""


NO_REPEATS = Repeats(np.zeros((0, 2), int), np.zeros(0), np.ones((1, 1), np.float32))


def find_repeats(layer: Layer) -> Repeats:
    hole = layer.masks.hole
    ring = grown(hole, _RING) & ~hole
    if hole.size > _LARGEST_LAYER or not ring.any():
        return NO_REPEATS
    errors = _shift_errors(layer, ring)
    lowest = np.isfinite(errors) & (errors == cv2.erode(errors, np.ones((5, 5), np.uint8)))
    shifts = np.argwhere(lowest)[np.argsort(errors[lowest], kind="stable")[:_MOST_SHIFTS]]
    ratios = (errors + _ERROR_FLOOR) / (_CHANCE * _variance(layer, ring) + _ERROR_FLOOR)
    best = ratios[tuple(shifts.T)]
    shifts -= np.array(errors.shape) // 2
    tiled = _is_lattice(shifts[best < _TILED_RATIO], ratios)
    return Repeats(shifts, (1 - best).clip(0), ratios.clip(_BEST_RATIO, 1) ** _STRENGTH, tiled)


def _is_lattice(shifts: Array, ratios: Array) -> bool:
    """Whether two shifts cross, and their sum or difference fits too. A curved edge has only the two."""
    middle = np.array(ratios.shape) // 2
    for a, b in combinations(shifts, 2):
        if abs(a[0] * b[1] - a[1] * b[0]) > _LEAST_SINE * np.hypot(*a) * np.hypot(*b):
            diagonals = middle + np.array([a + b, a - b, b - a, -a - b])
            boxes = (Box(x - 1, y - 1, 3, 3).intersection(Box.of(ratios)) for y, x in diagonals)
            if any(ratios[box.slices].min(initial=1) < _DIAGONAL_RATIO for box in boxes):
                return True
    return False


def _variance(layer: Layer, ring: Mask) -> float:
    """Of the ring's pixels about their local means."""
    known = (~layer.masks.hole).astype(np.float32)
    means = cv2.blur(layer.features * known[..., None], _WINDOW)[ring] / cv2.blur(known, _WINDOW)[ring, None]
    return float(np.square(layer.features[ring] - means).sum(axis=1).mean())


def _shift_errors(layer: Layer, ring: Mask) -> Array:
    """The mean squared difference between the ring round the hole and its shifted copy; infinite if too little shows.

    Expanded, the square is a sum of correlations, which the Fourier transform gives for all shifts at once.
    """
    hole, source, _ = layer.masks
    box = Box.around(ring)
    shape = [cv2.getOptimalDFTSize(side) for side in np.add(ring.shape, (box.height, box.width))]
    values = layer.features.transpose(2, 0, 1).astype(np.float32)
    values -= values[:, ring].mean(axis=1)[:, None, None]
    squared = np.einsum("cyx,cyx->yx", values, values)

    def spectrum(plane: Array) -> Array:
        padded = np.zeros(shape, np.float32)
        padded[: len(plane), : plane.shape[1]] = plane
        return cv2.dft(padded)

    def product(a: Array, b: Array) -> Array:
        return cv2.mulSpectrums(a, b, 0, conjB=True)

    def summed(spectra: Array) -> Array:
        return np.fft.fftshift(cv2.idft(spectra, flags=cv2.DFT_SCALE | cv2.DFT_REAL_OUTPUT))

    there, here = spectrum(source), spectrum(ring)
    squares = product(there, spectrum(squared * ring)) + product(spectrum(squared * source), here)
    for plane in values:
        squares -= 2 * product(spectrum(plane * source), spectrum(plane * ring))
    total = summed(squares)
    compared = summed(product(there, here))
    covered = summed(product(there, spectrum(hole)))
    fair = (compared > _LEAST_OVERLAP * ring.sum()) & (covered > _LEAST_OVERLAP * hole.sum())
    return np.where(fair, total.clip(0) / compared.clip(1), np.float32(np.inf))
