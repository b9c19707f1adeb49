"""Putting the photo's own grain back into a fill that is smoother than its surroundings.

Grain is what is left in the calm blocks nearby once their shading is taken away. Borrowing it, and
not drawing random numbers, keeps its size and its colour.
"""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inpaint_core.base.arrays import Array, Mask, brightness, colour_channels
from inpaint_core.base.threads import spans
from inpaint_core.methods.parameters import number

_BLOCK = 8
_TILE = 32  # The blocks of a tile choose among the same donors.
_TRIES = 12
_REACH = 40
_SURVEYED = 256
_CALMEST = 0.08
_CEILING = 1.3
_FLAT = 1e-6
_TILES_AT_ONCE = 256


def grain_amount() -> Any:
    return number(1.0, "Grain", "How much of the surrounding grain is put back. 0 adds none.", 0.0, 2.0)


def add_grain(image: Array, hole: Mask, sound: Mask, amount: float, seed: int) -> None:
    """Add to the hole of an H x W x C float32 image, in place, the grain of its `sound` pixels."""
    if min(hole.shape) <= _BLOCK:
        return
    random = np.random.default_rng(seed)
    luma = brightness(image)
    last = np.array(hole.shape) - _BLOCK
    anywhere = random.integers(0, last + 1, (_SURVEYED, 2))
    energies = _energies(luma, sound, anywhere)
    grainy = (energies > 1e-12) & np.isfinite(energies)  # A burnt-out sky has no grain to measure.
    if not grainy.any():
        return
    # Texture varies across a photo and grain hardly does, so nothing far above the calmest is grain.
    calm = np.sort(energies[grainy])
    ceiling = _CEILING * calm[int(_CALMEST * len(calm))]

    ys, xs = np.divmod(np.flatnonzero(hole), hole.shape[1])
    blocks, block_of = _occupied(ys, xs, _BLOCK)
    tiles, tile_of = _occupied(blocks[:, 0], blocks[:, 1], _TILE)
    places = tiles[:, None] + (_TILE - _BLOCK) // 2 + random.integers(-_REACH, _REACH + 1, (len(tiles), _TRIES, 2))
    places = places.clip(0, last)
    tried = np.concatenate([_energies(luma, sound, places[i:j]) for i, j in spans(0, len(tiles), _TILES_AT_ONCE)])
    whole = np.isfinite(tried).sum(axis=1)[tile_of]
    ranks = (whole * random.uniform(0.1, 0.45, len(blocks))).astype(int)
    chosen = np.argsort(tried, axis=1)[tile_of, ranks]
    donors = places[tile_of, chosen]
    energy = tried[tile_of, chosen]
    # Deep in a wide hole, nothing is within reach.
    spare = random.choice(np.flatnonzero(grainy & (energies <= ceiling)), np.count_nonzero(whole == 0))
    donors[whole == 0] = anywhere[spare]
    energy[whole == 0] = energies[spare]

    colours = colour_channels(image)
    strength = amount * np.sqrt(np.minimum(1, ceiling / np.maximum(energy, 1e-20)))
    grain = _without_shading(_blocks_at(image[..., :colours], donors))
    # A prediction is dead flat only amid pixels that are, such as a white border's.
    own = luma[ys, xs]
    varies = np.abs(own - luma[ys - 1, xs]) + np.abs(own - luma[ys, xs - 1]) > _FLAT
    shares = strength[block_of] * varies
    image[ys, xs, :colours] += grain[block_of, :, ys % _BLOCK * _BLOCK + xs % _BLOCK] * shares[:, None]


def _occupied(ys: Array, xs: Array, side: int) -> tuple[Array, Array]:
    """The (y, x) corners of the squares of a grid that hold some points, and the square of each point."""
    width = int(xs.max()) // side + 1
    squares = ys // side * width + xs // side
    used = np.bincount(squares) > 0
    return np.stack(np.divmod(np.flatnonzero(used), width), axis=1) * side, np.cumsum(used)[squares] - 1


def _blocks_at(image: Array, corners: Array) -> Array:
    """Each block's pixels as one row, on the last axis."""
    blocks = sliding_window_view(image, (_BLOCK, _BLOCK), axis=(0, 1))[corners[..., 0], corners[..., 1]]
    return np.asarray(blocks.reshape(*blocks.shape[:-2], -1))


def _energies(luma: Array, sound: Mask, corners: Array) -> Array:
    """The mean square of each block's grain; infinite if it is not wholly sound."""
    rest = _without_shading(_blocks_at(luma, corners))
    energies = np.einsum("...i,...i", rest, rest) / _BLOCK**2
    return np.where(_blocks_at(sound, corners).all(axis=-1), energies, np.inf)


def _without_shading(blocks: Array) -> Array:
    """Blocks less their best quadratic surfaces."""
    rest = blocks - blocks[..., :1]
    rest -= rest @ _SURFACES @ _SURFACES.T
    return np.asarray(rest)


def _surfaces() -> Array:
    y, x = np.indices((_BLOCK, _BLOCK)).reshape(2, -1)
    return np.linalg.qr(np.stack([x**0, x, y, x * x, x * y, y * y], axis=1).astype(float))[0].astype(np.float32)


_SURFACES = _surfaces()
