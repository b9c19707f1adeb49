"""Kim, Kim and Park (2015), "Exemplar based inpainting in a multi-scaled space".

Target and source are chosen on the coarsest Gaussian level, then again inside their enlarged regions on
each finer Gaussian and Laplacian level. The patch is copied at full resolution and every level updated.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.base.compiled import kernel
from inpaint_core.base.threads import each_in_turns, spans
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.greedy import GreedyParameters, most_places, window_for
from inpaint_core.methods.common.patches.sources import byte_scale
from inpaint_core.methods.common.patches.workspace import Point, Workspace, patch_at
from inpaint_core.methods.contract import Crop, Extent, Solver, Update, Updates
from inpaint_core.methods.parameters import number

_MARGIN = 2


@dataclass(frozen=True)
class MultiscaleParameters(GreedyParameters):
    levels: int | None = number(None, "Levels", "The pyramid's layers, with the photo itself: the paper's N.", 1, 6)

    def layers(self, extent: Extent) -> int:
        return self.levels or (2 if extent.depth < 80 else 3)


def _run(crop: Crop, settings: MultiscaleParameters) -> Updates:
    channels = crop.image.shape[2]
    workspaces = yield from _build(crop, settings)
    # If the picture is too small for all the levels, the coarsest are the ones missing.
    levels = settings.layers(crop.extent)
    for level, workspace in enumerate(workspaces[::-1], levels - len(workspaces) + 1):
        yield Update("level", 0.0, level=level, picture=workspace.values[..., :channels], shown=~crop.hole)
    finest = workspaces[0]
    while finest.left:
        target, source = yield from _choose(workspaces, crop, settings)
        confidence = finest.front.confidence(*target)
        square = finest.paste(target, finest.patch(source, finest.radius))
        box = square.intersection(finest.bounds)
        crop.image[box.slices] = finest.values[box.slices][..., :channels]
        _update(workspaces, box, confidence, channels)
        yield Update("patch", finest.fraction, square, level=levels, source=patch_at(source, finest.radius))


def _build(crop: Crop, settings: MultiscaleParameters) -> Generator[None, None, list[Workspace]]:
    """Finest first. After its Gaussian channels, each level has one for its Laplacian."""
    height, width, channels = crop.image.shape
    values = np.zeros((height, width, channels + 1), np.float32)
    values[..., :channels] = crop.image
    layers = [(values, crop.hole, crop.source)]
    for _ in range(settings.layers(crop.extent) - 1):
        fine, fine_unknown, fine_source = layers[-1]
        source = _all_of_four(fine_source)
        if np.count_nonzero(source) < 64:
            break
        coarse, unknown = np.zeros((*source.shape, channels + 1), np.float32), np.zeros_like(source)
        yield from _in_bands(_reduce, fine, fine_unknown, coarse, unknown, over=coarse)
        yield from _in_bands(_subtract, fine, coarse, colour_channels(crop.image), over=fine)
        layers.append((coarse, unknown, source))
    gain, bias = byte_scale(crop.image)
    scales, rule = [(gain, bias)] * channels + [(2 * gain, 128.0)], Rule(colours=colour_channels(crop.image))
    workspaces = []
    for values, unknown, source in layers:
        workspaces.append(Workspace(values, unknown, source, settings.radius(crop.extent), rule, scales))
        yield
    return workspaces


def _in_bands(function: Callable[..., None], *arguments: object, over: Array) -> Generator[None]:
    height, width = over.shape[:2]
    bands = spans(0, height, 100_000 // width)
    yield from each_in_turns(lambda band: function(*arguments, 0, band[0], width, band[1] - band[0]), bands)


def _all_of_four(mask: Mask) -> Mask:
    even = np.pad(mask, ((0, len(mask) % 2), (0, mask.shape[1] % 2)), "edge")
    return even[::2, ::2] & even[1::2, ::2] & even[::2, 1::2] & even[1::2, 1::2]


def _choose(
    workspaces: list[Workspace], crop: Crop, settings: MultiscaleParameters
) -> Generator[None, None, tuple[Point, Point]]:
    region, offset = None, None
    for shrink, workspace in reversed(list(enumerate(workspaces))):
        target = (region and workspace.front.best(region)) or workspace.front.best()
        assert target
        if offset is None:
            window = window_for(workspace, target, crop, settings, 1 << shrink)
        else:
            window = patch_at((target[0] + offset[0], target[1] + offset[1]), workspace.radius + _MARGIN)
        found = yield from workspace.search(target, window, most=most_places(settings))
        source = int(found[0, 1]), int(found[0, 2])
        region = patch_at(target, max(1, workspace.radius)).scaled(2)
        offset = 2 * (source[0] - target[0]), 2 * (source[1] - target[1])
    assert target
    return target, source


def _update(workspaces: list[Workspace], box: Box, confidence: float, channels: int) -> None:
    for fine, coarse in pairwise(workspaces):
        box = Box.between(box.x // 2, box.y // 2, box.right // 2 + 1, box.bottom // 2 + 1)
        box = box.grown(1).intersection(coarse.bounds)
        _reduce(fine.values, fine.unknown, coarse.values, coarse.unknown, *box)
        coarse.quantise(box)
        coarse.front.refresh(box, confidence)
        changed = box.grown(1).scaled(2).intersection(fine.bounds)
        _subtract(fine.values, coarse.values, 3 if channels >= 3 else 1, *changed)
        fine.quantise(changed)


@kernel
def _reduce(
    fine: Array, fine_unknown: Mask, coarse: Array, unknown: Mask, left: int, top: int, across: int, down: int
) -> None:
    """A binomial mean of the known pixels. A coarse pixel is unknown while any of its own four is."""
    height, width, channels = fine.shape
    taps, total = (1.0, 3.0, 3.0, 1.0), np.zeros(channels - 1)
    for y in range(top, top + down):
        for x in range(left, left + across):
            total[:] = weight = 0.0
            unknown[y, x] = False
            for m in range(4):
                for n in range(4):
                    v, u = min(max(2 * y + m - 1, 0), height - 1), min(max(2 * x + n - 1, 0), width - 1)
                    if fine_unknown[v, u]:
                        unknown[y, x] |= 1 <= m <= 2 and 1 <= n <= 2
                        continue
                    weight += taps[m] * taps[n]
                    for c in range(channels - 1):
                        total[c] += taps[m] * taps[n] * fine[v, u, c]
            for c in range(channels - 1):
                coarse[y, x, c] = total[c] / max(weight, 1.0)


@kernel
def _subtract(fine: Array, coarse: Array, colours: int, left: int, top: int, across: int, down: int) -> None:
    """The Laplacian of brightness: the level less the next one expanded."""
    for y in range(top, top + down):
        y0, y1 = y // 2, min(max(y // 2 + 2 * (y & 1) - 1, 0), coarse.shape[0] - 1)
        for x in range(left, left + across):
            x0, x1 = x // 2, min(max(x // 2 + 2 * (x & 1) - 1, 0), coarse.shape[1] - 1)
            total = 0.0
            for c in range(colours):
                sides = coarse[y0, x1, c] + coarse[y1, x0, c]
                total += fine[y, x, c] - (9 * coarse[y0, x0, c] + 3 * sides + coarse[y1, x1, c]) / 16
            fine[y, x, -1] = total / colours


MULTISCALE = Solver(
    name="multiscale",
    title="Multiscale exemplar",
    advice="Chooses each patch coarse to fine: quicker than Exemplar, and sees larger structure.",
    parameters=MultiscaleParameters,
    uses_source=True,
    run=_run,
    reach=lambda extent, settings: settings.reach(extent) + (settings.radius(extent) << settings.layers(extent)),
    levels=lambda extent, settings: settings.layers(extent),
)
