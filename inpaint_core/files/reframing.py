"""A photo after a crop, a turn or a change of perspective, with its tags still true."""

from dataclasses import replace

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array
from inpaint_core.base.checks import checked_image
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.orientation import stored_size, turning
from inpaint_core.files.photo import Metadata, Origin, Photo
from inpaint_core.files.tags import photoshop, resolution, xmp
from inpaint_core.files.tags.exif import Exif
from inpaint_core.files.tags.regions import Move, Size, move_subject, moved_regions

_JPEG_BLOCK = 16
_TO_EDGES = np.array([[1, 0, 0.5], [0, 1, 0.5], [0, 0, 1]])  # OpenCV counts from the centre of the first pixel.


def reframed(photo: Photo, pixels: Array, matrix: ArrayLike) -> Photo:
    """`photo` with new `pixels`, and with its resolution, face tags and infrared moved to match.

    Args:
        photo: The photo as it was.
        pixels: The new upright picture.
        matrix: The 3 x 3 homography from the old upright picture's continuous coordinates, in which the first pixel
            spans 0 to 1, to the new one's.
    """
    matrix = _checked(matrix)
    move = Move(matrix, _size(photo.pixels), _size(checked_image(pixels)))
    if move.old == move.new and np.allclose(matrix, np.eye(3)):
        return replace(photo, pixels=pixels)
    metadata = with_tags_moved(photo.metadata, move, orientation=1)
    if metadata.dpi and metadata.dpi[0] != metadata.dpi[1]:
        metadata = replace(metadata, dpi=_moved_dpi(metadata.dpi, move))
    infrared = None if photo.infrared is None else _warped(photo.infrared, move)
    return Photo(pixels, metadata, _descended(photo.origin, move), infrared)


def with_tags_moved(metadata: Metadata, move: Move, orientation: int) -> Metadata:
    """The tags for the new upright picture of `move`, once that is stored under `orientation`.

    Tags refer to pixels as they are stored, so to those before the orientation that their EXIF states.
    """
    exif = Exif(metadata.exif)
    matrix = np.linalg.inv(turning(orientation, *move.new)) @ move.matrix @ turning(exif.orientation, *move.old)
    stored = Move(matrix, stored_size(exif.orientation, *move.old), stored_size(orientation, *move.new))
    packet = xmp.with_orientation(xmp.cleaned(metadata.xmp)[0], orientation)
    resources = metadata.photoshop
    if stored.old != stored.new or not np.allclose(matrix, np.eye(3)):
        move_subject(exif, stored)
        packet = moved_regions(packet, stored)
        packet = resolution.swapped(packet) if _turns_sideways(matrix) else packet
        resources = photoshop.moved(resources, stored.shares)
    exif.orientation = orientation
    exif.describe(*stored.new)
    return replace(metadata, exif=exif.to_bytes(), xmp=packet, photoshop=resources)


def _moved_dpi(dpi: tuple[float, float], move: Move) -> tuple[float, float]:
    """Oblong pixels change their size when they are turned. They are measured in the middle of the new picture."""
    steps = np.array([(0, 0), (1, 0), (0, 1)]) + np.divide(move.new, 2)
    inches = cv2.perspectiveTransform(steps[None], np.linalg.inv(move.matrix))[0] / dpi
    across, down = np.round(1 / np.linalg.norm(inches[1:] - inches[0], axis=1), 3)
    return float(across), float(down)


def _turns_sideways(matrix: Array) -> bool:
    return bool(abs(matrix[0, 1] * matrix[1, 0]) > abs(matrix[0, 0] * matrix[1, 1]))


def _checked(value: ArrayLike) -> Array:
    problem = "The frame must be a finite 3 x 3 matrix that can be inverted."
    try:
        matrix = np.array(value, np.float64)
    except (ValueError, TypeError) as error:
        raise InpaintError(problem) from error
    if matrix.shape != (3, 3) or not np.isfinite(matrix).all() or not np.linalg.det(matrix):
        raise InpaintError(problem)
    return np.asarray(matrix / (matrix[2, 2] or 1))


def _size(pixels: Array) -> Size:
    return pixels.shape[1], pixels.shape[0]


def _warped(plane: Array, move: Move) -> Array:
    matrix = np.linalg.inv(_TO_EDGES) @ move.matrix @ _TO_EDGES
    whole = np.allclose(matrix, np.rint(matrix), atol=1e-9)
    flags = cv2.INTER_NEAREST if whole else cv2.INTER_LINEAR
    return cv2.warpPerspective(plane, matrix, move.new, flags=flags, borderMode=cv2.BORDER_REPLICATE)


def _descended(origin: Origin, move: Move) -> Origin:
    """A JPEG that is only turned, or cut along its blocks, goes on being stored as it was, under a new orientation."""
    descended = replace(origin, data=b"", ancestor=origin.source, orientation=1, corner=None, sidecar=b"")
    if origin.format != "JPEG" or origin.corner is None:
        return descended
    to_new = move.matrix @ turning(origin.orientation, *move.old)
    for orientation in range(1, 9):
        shift = np.linalg.inv(to_new) @ turning(orientation, *move.new)
        x, y = (round(float(offset) / _JPEG_BLOCK) * _JPEG_BLOCK for offset in shift[:2, 2])
        if min(x, y) >= 0 and np.allclose(shift, [[1, 0, x], [0, 1, y], [0, 0, 1]], atol=1e-6):
            return replace(descended, orientation=orientation, corner=(origin.corner[0] + x, origin.corner[1] + y))
    return descended
