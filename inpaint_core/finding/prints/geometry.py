"""Lines and quadrilaterals. Coordinates are continuous: the first pixel's centre is (0.5, 0.5)."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask


def whole(shape: tuple[int, ...]) -> Array:
    height, width = shape[:2]
    return np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float64)


def cross(one: Array, other: Array) -> Array:
    product: Array = one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]
    return product


def sides(corners: Array) -> Array:
    """... x 4 x 2: from each corner to the next."""
    steps: Array = np.roll(corners, -1, axis=-2) - corners
    return steps


def lengths(vectors: Array) -> Array:
    length: Array = np.hypot(vectors[..., 0], vectors[..., 1])
    return length


def area(corners: Array) -> Array:
    """Positive for corners that run clockwise on the screen."""
    return np.asarray(cross(corners, sides(corners)).sum(axis=-1) / 2)


def outward(side: Array) -> Array:
    """The unit normal on the left of a direction, which is outside for a clockwise side."""
    normal: Array = side[..., ::-1] * (1, -1) / lengths(side)[..., None]
    return normal


def corners_of(starts: Array, directions: Array) -> Array:
    """Where each of four lines meets the one before it."""
    before = np.roll(directions, 1, axis=0)
    along = cross(np.roll(starts, 1, axis=0) - starts, before) / cross(directions, before)
    corners: Array = starts + along[:, None] * directions
    return corners


def grown(corners: Array, widths: Array | float) -> Array:
    """With the sides moved outwards, each by its own width or all by one."""
    steps = sides(corners)
    return corners_of(corners + np.reshape(widths, (-1, 1)) * outward(steps), steps)


def covered(quads: Array | list[Array], shape: tuple[int, ...]) -> Mask:
    canvas = np.zeros(shape[:2], np.uint8)
    for corners in quads:
        cv2.fillConvexPoly(canvas, np.rint(16 * (corners - 0.5)).astype(np.int32), (1,), shift=4)
    return canvas.view(bool)


def grid(corners: Array, shares: Array) -> Array:
    """N x N x 2 points, at these shares of the way across a quadrilateral and down it."""
    top, foot = (start + shares[:, None] * (end - start) for start, end in (corners[:2], corners[[3, 2]]))
    return np.asarray(top + shares[:, None, None] * (foot - top))


def sampled(picture: Array, points: Array) -> Array:
    """The picture at A x B x 2 points, interpolated."""
    return cv2.remap(
        picture, (points - 0.5).astype(np.float32), None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE
    )


def inside(points: Array, shape: tuple[int, ...], margin: float = 0) -> Mask:
    """Whether each point lies in a picture, at least `margin` from its edge."""
    return np.asarray(((points >= margin) & (points <= np.subtract(shape[1::-1], margin))).all(axis=-1))
