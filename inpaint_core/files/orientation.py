"""The eight EXIF orientations."""

import numpy as np

from inpaint_core.base.arrays import Array

# Whether to transpose, then the steps through rows and columns, that make stored pixels upright.
_TURNS = {
    1: (False, 1, 1), 2: (False, 1, -1), 3: (False, -1, -1), 4: (False, -1, 1),
    5: (True, 1, 1), 6: (True, 1, -1), 7: (True, -1, -1), 8: (True, -1, 1),
}  # fmt: skip


def upright(stored: Array, orientation: int) -> Array:
    transposed, rows, columns = _TURNS.get(orientation, _TURNS[1])
    return np.ascontiguousarray((stored.swapaxes(0, 1) if transposed else stored)[::rows, ::columns])


def as_stored(pixels: Array, orientation: int) -> Array:
    return upright(pixels, {6: 8, 8: 6}.get(orientation, orientation))


def turning(orientation: int, width: int, height: int) -> Array:
    """The 3 x 3 matrix from the continuous coordinates of stored pixels to those of their `width` x `height` upright
    picture."""
    transposed, rows, columns = _TURNS.get(orientation, _TURNS[1])
    mirroring = np.array([[columns, 0, width * (columns < 0)], [0, rows, height * (rows < 0)], [0, 0, 1]], float)
    return mirroring[:, [1, 0, 2]] if transposed else mirroring


def stored_size(orientation: int, width: int, height: int) -> tuple[int, int]:
    return (height, width) if orientation > 4 else (width, height)
