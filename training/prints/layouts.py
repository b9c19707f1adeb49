"""Where people put prints. Each layout gives their corners within a width and a height."""

import numpy as np

from training.prints.drawing import pick, rectangle


def _proportions(rng):
    return np.array([pick(rng, 1, 1.25, 1.33, 1.43, 1.5, 1.5, rng.uniform(1, 1.9)), 1.0])


def _grid(rng, room):
    """Columns and rows whose cells are roughly of a print's shape."""
    grids = np.array(
        [(1, 2), (1, 2), (1, 3), (1, 3), (2, 2), (2, 2), (2, 2), (2, 3), (2, 3), (2, 4), (3, 3), (3, 4), (1, 4)]
    )
    grids = np.r_[grids, grids[:, ::-1]]
    elongation = np.abs(np.log(np.divide(*(room / grids).T)))
    return pick(rng, *grids[elongation <= max(0.8, elongation.min())])


def scattered(rng, room):
    grid = _grid(rng, room)
    cell, tilt, least = room / grid, pick(rng, 0.5, 2, 5, 20), pick(rng, 0.55, 0.8, 0.92)
    for place in np.ndindex(*grid):
        if any(place) and rng.random() < 0.12:
            continue
        size = _proportions(rng)[:: 1 if (cell[0] > cell[1]) == (rng.random() < 0.85) else -1]
        degrees = rng.normal(0, tilt)
        box = np.ptp(rectangle(0, size, degrees), axis=0)
        zoom = (cell / box).min() * rng.uniform(least, 1.03)
        yield rectangle(
            cell * np.add(place, 0.5) + (cell - zoom * box) * rng.uniform(-0.5, 0.5, 2), zoom * size, degrees
        )


def packed(rng, room):
    """Prints of one size, which touch or nearly do, and may be pushed into the corners."""
    grid = _grid(rng, room)
    span = room * pick(rng, 1, rng.uniform(0.9, 1, 2), rng.uniform(0.72, 1, 2))
    start = (room - span) * pick(rng, 0, 0.5, rng.uniform(0, 1, 2))
    gaps = np.array([pick(rng, 0, 0, rng.uniform(0, 3), rng.uniform(2, 14)) for _ in range(2)])
    size = (span - gaps * (grid - 1)) / grid
    loose = pick(rng, 0.2, 0.6, 1.5)
    for place in np.ndindex(*grid):
        if grid.prod() < 4 or rng.random() > 0.08:
            centre = start + size / 2 + (size + gaps) * place
            yield rectangle(centre + rng.normal(0, loose, 2), size, rng.normal(0, loose / 2))


def staggered(rng, room):
    """As in a full album: prints go wherever they cover least of the others."""
    size = _proportions(rng)
    size *= np.sqrt(room.prod() * rng.uniform(0.1, 0.27) / size.prod())
    size *= min(1, 0.95 * room.min() / size[0])
    most, tilt, mixed = pick(rng, 0.02, 0.1, 0.2, 0.3), pick(rng, 0.4, 0.4, 1, 7), rng.random() < 0.4
    boxes = np.empty((0, 4))
    for _ in range(rng.integers(3, 9)):
        own = size[:: pick(rng, 1, -1)] * (rng.uniform(0.65, 1) if mixed else 1)
        starts = rng.uniform(-0.2, 1.2, (30, 1, 2)).clip(0.02, 0.98) * (room - own)
        shared = (np.minimum(starts + own, boxes[:, 2:]) - np.maximum(starts, boxes[:, :2])).clip(0).prod(2).sum(1)
        free = np.flatnonzero(shared <= most * own.prod())
        if len(free):
            start = starts[free[0], 0]
            boxes = np.r_[boxes, [np.r_[start, start + own]]]
            yield rectangle(start + own / 2, own, rng.normal(0, tilt))


def single(rng, room):
    size = _proportions(rng)[:: 1 if (room[0] > room[1]) == (rng.random() < 0.75) else -1]
    degrees = rng.normal(0, pick(rng, 0.3, 2, 10))
    box = np.ptp(rectangle(0, size, degrees), axis=0)
    zoom = (room / box).min() * rng.uniform(0.35, 0.92)
    shift = pick(rng, rng.uniform(-0.5, 0.5, 2), rng.uniform(-0.3, 0.3, 2), rng.choice([-0.5, 0.5], 2))
    yield rectangle(room / 2 + (room - zoom * box) * shift, zoom * size, degrees)


def strip(rng, room):
    """The frames of a film."""
    axis = room.argmax()
    count = max(2, round(room[axis] / room.min() * rng.uniform(0.8, 1.6)))
    step = room[axis] * rng.uniform(0.88, 1) / count
    size = np.array([step * rng.uniform(0.9, 0.97), min(0.9 * room.min(), step / pick(rng, 1, 1.5, 1.5))])
    degrees = rng.normal(0, 0.5) + 90 * axis
    direction = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    for place in range(count):
        yield rectangle(room / 2 + direction * step * (place - (count - 1) / 2), size, degrees)
