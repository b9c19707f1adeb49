"""Straight lines on a sheet, and where along each there really is an edge."""

from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.prints.geometry import inside, lengths, outward, sampled, sides, whole

_MOST_LINES = 120
_SHORTEST = 14  # pixels, of a segment
_SAME_LINE = 1.3  # pixels
_FAINTEST = 1.6  # levels over two pixels
_FRAME = 4  # pixels round the sheet, which often show the scanner's own frame
_STRETCH = 7  # pixels along a line that are judged together


@dataclass(frozen=True)
class Lines:
    """The first four are the sheet's own sides, since a print may lie against the scanner's frame."""

    middles: Array
    """N x 2: each line's nearest point to the sheet's centre."""
    directions: Array
    edges: Array
    """N x steps: the length of edge so far, at each pixel's step along a line. The middle step is at its middle."""

    def edge_before(self, places: Array) -> Array:
        """For N x M distances from the lines' middles."""
        steps = self.edges.shape[1]
        indices = np.rint(places + steps // 2).clip(0, steps - 1).astype(np.intp)
        return np.take_along_axis(self.edges, indices, axis=1)


def find_lines(sheet: Array, backdrop: Mask) -> Lines:
    frame = whole(sheet.shape)
    found = _joined(_segments(sheet, backdrop))
    starts = np.r_[frame, found[:, 2:]]
    directions = np.r_[sides(frame) / lengths(sides(frame))[:, None], found[:, :2]]
    middles = starts + directions * ((frame[2] / 2 - starts) * directions).sum(axis=1, keepdims=True)
    reach = int(lengths(frame[2]) / 2)
    points = middles[:, None] + np.arange(-reach, reach + 1)[:, None] * directions[:, None]
    normals = outward(directions)[:, None]
    edges = _is_edge(sheet, points, normals) & inside(points, sheet.shape, _FRAME)
    edges[:4] = sampled(backdrop.view(np.uint8), points[:4] - 7 * normals[:4]) == 0
    return Lines(middles, directions, np.cumsum(edges, axis=1, dtype=np.float32))


def _segments(sheet: Array, backdrop: Mask) -> Array:
    """N x 2 ends x 2. The backdrop's outline adds ragged edges, and those that differ only in colour."""
    grey = cv2.cvtColor(sheet, cv2.COLOR_RGB2GRAY)
    outline = cv2.blur(backdrop.view(np.uint8) * np.uint8(255), (5, 5))
    found = [
        cv2.createLineSegmentDetector(cv2.LSD_REFINE_STD, quant=0.6).detect(grey)[0],
        cv2.createLineSegmentDetector(cv2.LSD_REFINE_STD, scale=0.4).detect(outline)[0],
    ]
    ends = np.concatenate([np.empty((0, 2, 2)), *(each.reshape(-1, 2, 2) for each in found if each is not None)]) + 0.5
    return np.asarray(ends[lengths(ends[:, 1] - ends[:, 0]) > _SHORTEST])


def _joined(segments: Array) -> Array:
    """The lines with the most segment on them, as N x 4: a unit direction and a point."""
    sizes = lengths(segments[:, 1] - segments[:, 0])
    middles = segments.mean(axis=1)
    free = np.ones(len(segments), bool)
    lines = []
    totals = []
    for index in np.argsort(-sizes)[: 3 * _MOST_LINES]:
        if not free[index]:
            continue
        start, end = segments[index]
        near = np.maximum(*np.abs((segments - start) @ outward(end - start)).T) < _SAME_LINE
        members = near & free & (lengths(middles - middles[index]) < 4 * sizes[index])
        free &= ~members
        points = np.concatenate(
            [
                np.linspace(ends[0], ends[1], int(size / 4))
                for ends, size in zip(segments[members], sizes[members], strict=True)
            ]
        )
        lines.append(cv2.fitLine(points.astype(np.float32), cv2.DIST_L2, 0, 0.01, 0.01).ravel())
        totals.append(sizes[members].sum())
    return np.reshape(lines, (-1, 4))[np.argsort(totals)[::-1][:_MOST_LINES]]


def _is_edge(sheet: Array, points: Array, normals: Array) -> Mask:
    """Where the colour changes across a line, by more than it varies along it on the quieter side."""
    colours = sheet.astype(np.float32)
    rows = [sampled(colours, points + offset * normals) for offset in range(-3, 4)]
    means = [cv2.blur(row, (_STRETCH, 1)) for row in rows]
    steps = [_largest(cv2.absdiff(one, other)) for one, other in zip(means, means[2:], strict=False)]
    step = np.max(steps[1:-1], axis=0)
    unrest = [
        cv2.blur(_largest(cv2.absdiff(row, np.roll(row, 2, axis=1))), (_STRETCH, 1)) for row in (rows[0], rows[-1])
    ]
    return np.asarray(
        (step > _FAINTEST + 1.5 * np.minimum(*unrest) + 0.6 * np.maximum(*unrest))
        & (step > 0.8 * np.maximum(steps[0], steps[-1]))
    )


def _largest(colours: Array) -> Array:
    largest: Array = np.maximum(np.maximum(colours[..., 0], colours[..., 1]), colours[..., 2])
    return largest
