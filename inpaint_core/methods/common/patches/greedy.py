"""Criminisi's loop, with the parameters and defaults that its variants share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from inpaint_core.base.arrays import Array, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.sources import byte_scale
from inpaint_core.methods.common.patches.workspace import Point, Workspace, patch_at
from inpaint_core.methods.contract import Crop, Extent, Update, Updates
from inpaint_core.methods.insight import Insight
from inpaint_core.methods.parameters import choice, number

_MOST_NEARBY = 40_000  # places
_WHOLE_PHOTO = 1 << 20
# The default radius grows about as the root of the hole's depth.
_LEAST_RADIUS = 4
_MOST_RADIUS = 20
_RADIUS_GAIN = 0.6
_RADIUS_POWER = 0.55
# Likely sources lie within a margin and a share of the hole's span.
_NEAR_MARGIN = 10
_NEAR_SHARE = 0.2


@dataclass(frozen=True)
class GreedyParameters:
    patch_size: int | None = number(
        None, "Patch size", "A little larger than the texture's largest element.", 3, 63, odd=True
    )
    search: str = choice("near", "Search", "Near the hole, or the whole photo, which is slow.", ("near", "whole"))

    def radius(self, extent: Extent) -> int:
        if self.patch_size:
            return self.patch_size // 2
        return int(min(_MOST_RADIUS, max(_LEAST_RADIUS, _RADIUS_GAIN * extent.depth**_RADIUS_POWER)))

    def reach(self, extent: Extent) -> int:
        if self.search == "whole":
            return _WHOLE_PHOTO
        return int(_NEAR_MARGIN + _NEAR_SHARE * extent.span) + 2 * self.radius(extent)

    def window(self, workspace: Workspace, target: Point, crop: Crop, scale: int = 1) -> Box:
        """Where sources are sought, on a level that is `scale` times smaller than the crop."""
        if self.search == "whole" or crop.steered:
            return workspace.sources
        return patch_at(target, (self.reach(crop.extent) + int(crop.extent.depth / 2)) // scale)

    @property
    def most_places(self) -> int | None:
        return None if self.search == "whole" else _MOST_NEARBY


class Variant(NamedTuple):
    """What sets a method apart in Criminisi's loop."""

    fuse: Callable[[list[Array]], Array]
    """Makes the patch to paste from the best matches."""
    explain: Callable[[Workspace, Box, list[Point]], Insight]
    """Given the target that was just filled, and the centres of its matches."""
    rule: Rule = Rule()
    matches: int = 1
    sigma: float = 0.0


def fill_greedily(crop: Crop, settings: GreedyParameters, variant: Variant) -> Updates:
    """Fill the front's most urgent patch from its best matches, until there is no front."""
    scales = [byte_scale(crop.image)] * crop.image.shape[2]
    rule = variant.rule._replace(colours=colour_channels(crop.image))
    workspace = Workspace(crop.image, crop.hole, crop.source, settings.radius(crop.extent), rule, scales)
    search = partial(workspace.search, count=variant.matches, sigma=variant.sigma, most=settings.most_places)
    while target := workspace.front.best():
        found = yield from search(target, settings.window(workspace, target, crop))
        sources = [(x, y) for _, x, y in found.tolist()]
        box = workspace.paste(target, variant.fuse([workspace.patch(source, workspace.radius) for source in sources]))
        explain = partial(variant.explain, workspace, box, sources)
        yield Update("patch", workspace.fraction, box, source=patch_at(sources[0], workspace.radius), explain=explain)
