"""Kim, Kim and Park (2015), "Exemplar based inpainting in a multi-scaled space".

Target and source are chosen on the coarsest Gaussian level, then again inside their enlarged regions on
each finer Gaussian and Laplacian level. The patch is copied at full resolution and every level updated.
"""

from collections.abc import Generator
from dataclasses import dataclass
from functools import partial

from inpaint_core.methods.common.patches.greedy import GreedyParameters
from inpaint_core.methods.common.patches.workspace import Point, Workspace, patch_at
from inpaint_core.methods.contract import Crop, Extent, Solver, Update, Updates
from inpaint_core.methods.insight import Insight, Link, size_name
from inpaint_core.methods.multiscale.levels import build_levels, update_levels
from inpaint_core.methods.parameters import number

_MARGIN = 2  # How far beyond the enlarged source a finer level looks.
_DEEP = 80  # A hole this deep gets a third level.
_IDEA = "Target and source are chosen on a small copy (the large boxes), then refined inside them on each finer one."

Choice = tuple[Point, Point]
"""The centres of a target and its source, on one level."""


@dataclass(frozen=True)
class MultiscaleParameters(GreedyParameters):
    levels: int | None = number(None, "Levels", "The pyramid's layers, with the photo itself: the paper's N.", 1, 6)

    def layers(self, extent: Extent) -> int:
        return self.levels or (2 if extent.depth < _DEEP else 3)


def _run(crop: Crop, settings: MultiscaleParameters) -> Updates:
    channels = crop.image.shape[2]
    count = settings.layers(crop.extent)
    levels = yield from build_levels(crop, count, settings.radius(crop.extent))
    # If the picture is too small for all the levels, the coarsest are the ones missing.
    for rank, level in enumerate(levels[::-1], count - len(levels) + 1):
        yield Update("level", 0.0, level=rank, picture=level.values[..., :channels], shown=~crop.hole)
    finest = levels[0]
    while finest.left:
        choices = yield from _choose(levels, crop, settings)
        target, source = choices[0]
        confidence = finest.front.confidence(*target)
        square = finest.paste(target, finest.patch(source, finest.radius))
        box = square.intersection(finest.bounds)
        crop.image[box.slices] = finest.values[box.slices][..., :channels]
        update_levels(levels, box, confidence, channels)
        explain = partial(_explain, levels, choices, channels)
        yield Update("patch", finest.fraction, square, count, source=patch_at(source, finest.radius), explain=explain)


def _choose(levels: list[Workspace], crop: Crop, settings: MultiscaleParameters) -> Generator[None, None, list[Choice]]:
    """Each level's choice, finest first."""
    choices: list[Choice] = []
    for index, level in reversed(list(enumerate(levels))):
        if choices:
            above, source = choices[0]
            region = patch_at(above, max(1, levels[index + 1].radius)).scaled(2)
            target = level.front.best(region) or level.front.best()
            assert target
            handed_down = target[0] + 2 * (source[0] - above[0]), target[1] + 2 * (source[1] - above[1])
            window = patch_at(handed_down, level.radius + _MARGIN)
        else:
            target = level.front.best()
            assert target
            window = settings.window(level, target, crop, 1 << index)
        found = yield from level.search(target, window, most=settings.most_places)
        choices.insert(0, (target, (int(found[0, 1]), int(found[0, 2]))))
    return choices


def _explain(levels: list[Workspace], choices: list[Choice], channels: int) -> Insight:
    links = []
    pictures = []
    for index, (level, (target, source)) in reversed(list(enumerate(zip(levels, choices, strict=True)))):
        scale = 1 << index
        pictures.append((f"Source, {size_name(scale)}", level.patch(source, level.radius)[..., :channels].copy()))
        if index:
            links.append(
                Link(patch_at(target, level.radius).scaled(scale), patch_at(source, level.radius).scaled(scale))
            )
    return Insight(_IDEA, links=links, pictures=pictures, busy=len(pictures) - 1)


MULTISCALE = Solver(
    name="multiscale",
    title="Multiscale exemplar",
    advice="Chooses each patch coarse to fine: quicker than Exemplar, and sees larger structure.",
    idea="The photo is halved into a pyramid, in whose smallest copy one patch spans large structure.",
    parameters=MultiscaleParameters,
    uses_source=True,
    halves=True,
    run=_run,
    reach=lambda extent, settings: settings.reach(extent) + (settings.radius(extent) << settings.layers(extent)),
    levels=lambda extent, settings: settings.layers(extent),
)
