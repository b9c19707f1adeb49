"""From a picture to the local height and phase of a few waves, and back: a Gabor transform with triangular windows.

The picture is cut into square cells, and the waves are given at the cells' corners. Each way is one matrix product.
"""

import numpy as np

from inpaint_core.base.arrays import Array

_CORNERS = ((0, 0), (0, 1), (1, 0), (1, 1))


class Gabor:
    def __init__(self, waves: Array, cell: int) -> None:
        """`waves` is K x 2, in cycles a pixel down and across."""
        self._waves = waves
        self._cell = cell
        y, x = np.indices((cell, cell)).reshape(2, -1, 1)
        ramps = [[1 - (along + 0.5) / cell, (along + 0.5) / cell] for along in (y, x)]
        carriers = np.exp(-2j * np.pi * (y * waves[:, 0] + x * waves[:, 1]))
        basis = np.hstack([ramps[0][down] * ramps[1][across] * carriers for down, across in _CORNERS])
        self._basis = basis.astype(np.complex64).view(np.float32)

    def analysed(self, planes: Array, row: int) -> Array:
        """C x H x W float32 planes that begin at this row of cells, as C x corners down x corners across x K means."""
        cell = self._cell
        planes = np.pad(planes, ((0, 0), (0, -planes.shape[1] % cell), (0, -planes.shape[2] % cell)))
        count, rows, columns = len(planes), planes.shape[1] // cell, planes.shape[2] // cell
        cells = planes.reshape(count, rows, cell, columns, cell).swapaxes(2, 3).reshape(-1, cell * cell)
        sums = (cells @ self._basis).view(np.complex64).reshape(count, rows, columns, len(_CORNERS), -1)
        sums *= self._phases(row, rows, columns).conj()[:, :, None] / cell**2
        means = np.zeros((count, rows + 1, columns + 1, len(self._waves)), np.complex64)
        for corner, (down, across) in enumerate(_CORNERS):
            means[:, down : down + rows, across : across + columns] += sums[:, :, :, corner]
        return means

    def synthesised(self, heights: Array, row: int) -> Array:
        """The planes that hold waves of these complex heights, which are laid out as `analysed` gives them."""
        cell = self._cell
        count, rows, columns = len(heights), heights.shape[1] - 1, heights.shape[2] - 1
        phases = self._phases(row, rows, columns)
        corners = np.empty((count, rows, columns, len(_CORNERS), len(self._waves)), np.complex64)
        for corner, (down, across) in enumerate(_CORNERS):
            np.multiply(heights[:, down : down + rows, across : across + columns], phases, out=corners[:, :, :, corner])
        cells = corners.view(np.float32).reshape(count * rows * columns, -1) @ self._basis.T
        planes: Array = cells.reshape(count, rows, columns, cell, cell).swapaxes(2, 3).reshape(count, rows * cell, -1)
        return planes

    def _phases(self, row: int, rows: int, columns: int) -> Array:
        """Of each wave, at each cell's first pixel."""
        down, across = (
            np.exp(2j * np.pi * self._cell * np.outer(places, frequencies)).astype(np.complex64)
            for places, frequencies in zip((row + np.arange(rows), np.arange(columns)), self._waves.T, strict=True)
        )
        phases: Array = down[:, None] * across
        return phases
