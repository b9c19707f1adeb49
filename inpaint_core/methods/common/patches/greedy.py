"""Criminisi's loop, with the parameters and defaults that its variants share."""

from collections.abc import Callable
from dataclasses import dataclass

from inpaint_core.base.arrays import Array, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.sources import byte_scale
from inpaint_core.methods.common.patches.workspace import Point, Workspace, patch_at
from inpaint_core.methods.contract import Crop, Extent, Update, Updates
from inpaint_core.methods.parameters import choice, number

_MOST_NEARBY = 40_000  # places
_WHOLE_PHOTO = 1 << 20


@dataclass(frozen=True)
class GreedyParameters:
    patch_size: int | None = number(
        None, "Patch size", "A little larger than the texture's largest element.", 3, 63, odd=True
    )
    search: str = choice("near", "Search", "Near the hole, or the whole photo, which is slow.", ("near", "whole"))

    def radius(self, extent: Extent) -> int:
        return self.patch_size // 2 if self.patch_size else int(min(20, max(4, 0.6 * extent.depth**0.55)))

    def reach(self, extent: Extent) -> int:
        return _WHOLE_PHOTO if self.search == "whole" else nearby(extent) + 2 * self.radius(extent)


def nearby(extent: Extent) -> int:
    """How far from a hole its likely sources lie."""
    return int(10 + 0.2 * extent.span)


def window_for(workspace: Workspace, target: Point, crop: Crop, settings: GreedyParameters, scale: int = 1) -> Box:
    if settings.search == "whole" or crop.steered:
        return workspace.sources
    return patch_at(target, (settings.reach(crop.extent) + int(crop.extent.depth / 2)) // scale)


def most_places(settings: GreedyParameters) -> int | None:
    return None if settings.search == "whole" else _MOST_NEARBY


def fill_greedily(
    crop: Crop, settings: GreedyParameters, fuse: Callable[[list[Array]], Array], *, count: int = 1, sigma: float = 0.0
) -> Updates:
    """Fill the front's most urgent patch from its `count` best matches, until there is no front."""
    scales = [byte_scale(crop.image)] * crop.image.shape[2]
    rule = Rule(colours=colour_channels(crop.image))
    workspace = Workspace(crop.image, crop.hole, crop.source, settings.radius(crop.extent), rule, scales)
    while target := workspace.front.best():
        window = window_for(workspace, target, crop, settings)
        found = yield from workspace.search(target, window, count=count, sigma=sigma, most=most_places(settings))
        sources = [(x, y) for _, x, y in found.tolist()]
        box = workspace.paste(target, fuse([workspace.patch(source, workspace.radius) for source in sources]))
        yield Update("patch", workspace.fraction, box, source=patch_at(sources[0], workspace.radius))
