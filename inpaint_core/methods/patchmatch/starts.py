"""First guesses on the coarsest level. Search and vote only polish the layout that they are given."""

from collections.abc import Generator

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.workspace import Workspace, patch_at
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.patchmatch.kernels import Field
from inpaint_core.methods.patchmatch.levels import Level

_SHIFTS = 3
_MOST_FOR_A_CHOICE = 6000  # pixels of hole


def first_guesses(level: Level, random: np.random.Generator) -> Generator[None, None, list[Field]]:
    """A smooth fill, a greedy one that carries edges across, and copies of the surroundings shifted whole."""
    smooth = level.features.astype(np.float32)
    fill_smoothly(smooth, level.hole)
    fields = [_field(level, smooth, random)]
    if len(level.places) > _MOST_FOR_A_CHOICE:
        return fields
    fields.append(_field(level, (yield from _edges_first(level)), random))
    shifts = _best_shifts(level)
    for first in range(min(_SHIFTS, len(shifts))):
        field = _field(level, smooth, random)
        _copy_shifted(
            level.picture(field),
            level.hole,
            level.source,
            level.space.valid,
            field.offsets,
            level.space.targets,
            np.roll(shifts, -first, axis=0),
        )
        fields.append(field)
    return fields


def _field(level: Level, guess: Array, random: np.random.Generator) -> Field:
    field, space = level.new_field(), level.space
    level.picture(field)[...] = guess + 0.5
    field.offsets[space.targets] = random.choice(space.sources, len(space.targets)) - space.targets
    return field


def _edges_first(level: Level) -> Generator[None, None, Array]:
    values = level.features / np.float32(255)
    workspace = Workspace(values, level.hole, level.source, level.space.radius + 1, Rule(colours=1), [(255.0, 0.0)] * 4)
    while target := workspace.front.best():
        _, x, y = (yield from workspace.search(target, patch_at(target, 28)))[0]
        workspace.paste(target, workspace.patch((x, y), workspace.radius))
    return values * 255


def _best_shifts(level: Level) -> Array:
    """The (dy, dx) under which the hole's surroundings best match themselves, as in a wall or along a horizon."""
    ring = cv2.dilate(level.hole.view(np.uint8), np.ones((7, 7), np.uint8)).view(bool) & ~level.hole
    ring_points, hole_points = np.argwhere(ring), np.argwhere(level.hole)
    reach = int(min(max(level.hole.shape) // 2, 48))
    errors = _shift_errors(
        level.features,
        level.source,
        ring_points[:: 1 + len(ring_points) // 150].copy(),
        hole_points[:: 1 + len(hole_points) // 40].copy(),
        reach,
    )
    lowest = (errors == cv2.erode(errors, np.ones((5, 5), np.uint8))) & (errors < 1e30)
    return (np.argwhere(lowest) - reach)[np.argsort(errors[lowest], kind="stable")[:12]]


@kernel
def _shift_errors(features: Array, source: Mask, ring: Array, hole: Array, reach: int) -> Array:
    height, width = source.shape
    side = 2 * reach + 1
    errors, compared, covered = (
        np.zeros((side, side), np.float32),
        np.zeros((side, side), np.float32),
        np.zeros((side, side), np.float32),
    )
    for points, counts in ((ring, compared), (hole, covered)):
        for i in range(len(points)):
            y, x = points[i, 0], points[i, 1]
            left, right = max(x - reach, 0), min(x + reach + 1, width)
            a, b, c, d = (
                np.float32(features[y, x, 0]),
                np.float32(features[y, x, 1]),
                np.float32(features[y, x, 2]),
                np.float32(features[y, x, 3]),
            )
            for v in range(max(y - reach, 0), min(y + reach + 1, height)):
                usable, count = source[v][left:right], counts[v - y + reach][left - x + reach :]
                for u in range(right - left):
                    count[u] += usable[u]
                if counts is compared:
                    row, error = features[v].ravel()[4 * left :], errors[v - y + reach][left - x + reach :]
                    for u in range(right - left):
                        e, f, g, h = (
                            np.float32(row[4 * u]) - a,
                            np.float32(row[4 * u + 1]) - b,
                            np.float32(row[4 * u + 2]) - c,
                            np.float32(row[4 * u + 3]) - d,
                        )
                        error[u] += np.float32(usable[u]) * (e * e + f * f + g * g + h * h)
    for v in range(side):
        for u in range(side):
            fair = compared[v, u] >= 0.4 * len(ring) and covered[v, u] >= 0.4 * len(hole) and compared[v, u] > 0
            errors[v, u] = errors[v, u] / compared[v, u] if fair else 1e30
    return errors


@kernel
def _copy_shifted(
    picture: Array, hole: Mask, source: Mask, valid: Mask, offsets: Array, targets: Array, shifts: Array
) -> None:
    """Fill from the first shift, forwards or backwards or twice over, and from the next ones where that fails."""
    height, width = hole.shape
    for target in targets:
        y, x = divmod(target, width)
        copied, matched = not hole[y, x], False
        for attempt in range(4 * len(shifts)):
            times = (1, -1, 2, -2)[attempt % 4]
            v, u = y + times * shifts[attempt // 4, 0], x + times * shifts[attempt // 4, 1]
            if 0 <= v < height and 0 <= u < width:
                if not copied and source[v, u]:
                    copied = True
                    for c in range(4):
                        picture[y, x, c] = picture[v, u, c]
                if not matched and valid[v * width + u]:
                    offsets[target], matched = v * width + u - target, True
            if copied and matched:
                break
