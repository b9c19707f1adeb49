"""Putting the photo's own grain back into a fill that is smoother than its surroundings.

Grain is what is left in the calmest blocks nearby once their shading is taken away. Borrowing it, and
not drawing random numbers, keeps its size and its colour.
"""

from typing import Any

import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.parameters import number

_BLOCK = 8
_TRIES = 24
_REACH = 40


def grain_amount() -> Any:
    return number(1.0, "Grain", "How much of the surrounding grain is put back. 0 adds none.", 0.0, 2.0)


def add_grain(image: Array, hole: Mask, amount: float, seed: int) -> None:
    """Add to the hole of an H x W x C float32 image, in place, the grain that it lacks."""
    if min(hole.shape) <= _BLOCK:
        return
    ys, xs = np.divmod(np.flatnonzero(hole), hole.shape[1])
    occupied = np.zeros((len(hole) // _BLOCK + 1, hole.shape[1] // _BLOCK + 1), bool)
    occupied[ys // _BLOCK, xs // _BLOCK] = True
    blocks = np.ascontiguousarray(np.minimum(np.argwhere(occupied) * _BLOCK, np.array(hole.shape) - _BLOCK))
    random, colours = np.random.default_rng(seed), colour_channels(image)
    anywhere = random.integers(0, np.array(hole.shape) - _BLOCK + 1, (400, 2))
    energies = _energies(image, hole, anywhere, colours)
    energies = energies[(energies > 0) & np.isfinite(energies)]  # A burnt-out sky has no grain to measure.
    if energies.size:
        # Texture varies across a photo and grain hardly does, so nothing far above the calmest is grain.
        ceiling = 1.3 * float(np.quantile(energies, 0.08))
        offsets = random.integers(-_REACH, _REACH + 1, (64, _TRIES, 2))
        _borrow(image, hole.copy(), hole, blocks, offsets, colours, ceiling, amount)


@kernel
def _residual(image: Array, top: int, left: int, colours: int, out: Array) -> float:
    """A block less its best quadratic surface. Returns the mean square of what is left."""
    total = 0.0
    for c in range(colours):
        for y in range(_BLOCK):
            for x in range(_BLOCK):
                out[c, y * _BLOCK + x] = image[top + y, left + x, c] - image[top, left, c]
        rest = out[c]
        for surface in _SURFACES:
            share = np.float32(0)
            for i in range(len(rest)):
                share += surface[i] * rest[i]
            for i in range(len(rest)):
                rest[i] -= share * surface[i]
        for i in range(len(rest)):
            total += rest[i] ** 2
    return total / (colours * _BLOCK * _BLOCK)


def _surfaces() -> Array:
    y, x = np.indices((_BLOCK, _BLOCK)).reshape(2, -1)
    basis = np.linalg.qr(np.stack([x**0, x, y, x * x, x * y, y * y], axis=1).astype(float))[0]
    return np.ascontiguousarray(basis.T, np.float32)


_SURFACES = _surfaces()


@kernel
def _energies(image: Array, hole: Mask, blocks: Array, colours: int) -> Array:
    energies, rest = np.full(len(blocks), np.inf), np.empty((colours, _BLOCK * _BLOCK), np.float32)
    for i in range(len(blocks)):
        top, left = blocks[i, 0], blocks[i, 1]
        inside = 0 <= top <= hole.shape[0] - _BLOCK and 0 <= left <= hole.shape[1] - _BLOCK
        if inside and not hole[top : top + _BLOCK, left : left + _BLOCK].any():
            energies[i] = _residual(image, top, left, colours, rest)
    return energies


@kernel
def _borrow(
    image: Array, pending: Mask, hole: Mask, blocks: Array, offsets: Array, colours: int, ceiling: float, amount: float
) -> None:
    rest = np.empty((colours, _BLOCK * _BLOCK), np.float32)
    for i in range(len(blocks)):
        top, left = blocks[i, 0], blocks[i, 1]
        for widening in (1, 2, 4, 8, 16):
            places = offsets[i % len(offsets)] * widening + blocks[i]
            energies = _energies(image, hole, places, colours)
            whole = (energies < np.inf).sum()
            if whole >= 4:
                break
        if not whole:
            continue
        for _ in range(whole // 4):
            energies[energies.argmin()] = np.inf
        donor = places[energies.argmin()]
        energy = _residual(image, donor[0], donor[1], colours, rest)
        strength = amount * np.sqrt(min(1.0, ceiling / max(energy, 1e-20)))
        for y in range(_BLOCK):
            for x in range(_BLOCK):
                if pending[top + y, left + x]:
                    pending[top + y, left + x] = False
                    for c in range(colours):
                        image[top + y, left + x, c] += strength * rest[c, y * _BLOCK + x]
