"""Short pieces of thin line near a point, from which a wire can be followed."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.finding.wires.strips import FLANK, Axes, flanks, sampled, vote

HALF_LENGTH = 16  # samples
_ANGLES = np.linspace(0, np.pi, 60, endpoint=False)
_UNITS = (1.0, 1.6, 2.6, 4.2, 7.0, 11.0)
_FEWEST_ACROSS = 280  # samples along the photo: what is thicker than this allows is no wire
_LEAST_VOTE = 0.45
_DISTANCE_PENALTY = 0.35  # at the limit of the reach
_CONTRAST_WEIGHT = 0.12


class Seed(NamedTuple):
    axes: Axes
    """Centred on the line, and along it."""
    polarity: int
    merit: float


def seed_near(pixels: Array, point: tuple[float, float], reach: float, angles: Array = _ANGLES) -> Seed | None:
    """The clearest line within `reach` pixels, of any width."""
    units = [unit for unit in _UNITS if unit <= max(1, max(pixels.shape[:2]) / _FEWEST_ACROSS)]
    seeds = (_seed(pixels, point, reach, angles, unit) for unit in units)
    return max(filter(None, seeds), key=lambda seed: seed.merit, default=None)


def _seed(pixels: Array, point: tuple[float, float], reach: float, angles: Array, unit: float) -> Seed | None:
    most = int(reach / unit) + 1
    along = unit * np.arange(-HALF_LENGTH, HALF_LENGTH + 1)[:, None]
    across = unit * np.arange(-most - FLANK, most + FLANK + 1)
    cos, sin = np.cos(angles)[:, None, None], np.sin(angles)[:, None, None]
    columns, rows = point[0] + along * cos - across * sin, point[1] + along * sin + across * cos
    strips = sampled(pixels, np.vstack(columns), np.vstack(rows), unit).reshape(columns.shape)
    sides = np.array(flanks(strips))
    votes, contrasts = vote(sides).mean(axis=2), sides.mean(axis=2)
    votes, contrasts = (np.array([each.min(axis=0), -each.max(axis=0)]) for each in (votes, contrasts))
    # Of two sizes that both show a line, the smaller has the less clutter, unless it loses contrast.
    merit = votes + _CONTRAST_WEIGHT * np.log(contrasts.clip(min=1e-4) / unit**0.7)
    merit -= _DISTANCE_PENALTY * np.abs(across[FLANK:-FLANK]) / max(reach, unit)
    merit[votes < _LEAST_VOTE] = -np.inf
    light, turn, offset = best = np.unravel_index(merit.argmax(), merit.shape)
    if np.isinf(merit[best]):
        return None
    middle = turn, HALF_LENGTH, offset + FLANK
    axes = Axes(pixels, (float(columns[middle]), float(rows[middle])), float(angles[turn]), unit)
    return Seed(axes, -1 if light else 1, float(merit[best]))
