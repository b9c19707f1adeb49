"""The steps that define Kim, Kim and Park's method."""

import numpy as np
import pytest

from inpaint_core import inpaint, steps
from tests.core.methods.by_hand import insights
from tests.scenes import box_mask, noise, photo


def test_the_coarse_level_chooses_by_surroundings_that_a_fine_patch_cannot_see():
    image = 20 + noise((40, 120)) // 4 * 3
    # A near copy of the hole's wide surroundings, and an exact copy of only what the finest level's patch sees.
    image[4:36, 44:76] = image[4:36, 4:36] + 3
    image[17:25, 97:105] = image[17:25, 17:25]
    image[20, 60] = 110
    image[20, 100] = 120
    settings = {"patch_size": 3, "search": "whole"}
    mask = box_mask(image.shape, 20, 20, 1, 1)
    assert inpaint(image, mask, "multiscale", levels=3, **settings)[20, 20] == 110
    assert inpaint(image, mask, "multiscale", levels=1, **settings)[20, 20] == 120


@pytest.mark.parametrize("bar", [(160, 160, 160), (160, 100, 40)], ids=["brighter", "as bright"])
def test_the_laplacian_keeps_the_source_from_an_edge_just_outside_the_patch(bar):
    # All is flat but for a bar in column 30, to the right of which the sources lie. The nearest flat coarse patch
    # is centred on column 34, and the nearest flat fine one on 32. But columns 31 and 32 are expanded from a
    # coarse pixel that holds some of the bar, so their Laplacian is not zero, and the fine patch must start at 33.
    image = np.full((40, 60, 3), 100, np.uint8)
    image[:, 30] = bar
    mask = box_mask(image.shape, 20, 20, 1, 1)
    source = box_mask(image.shape, 30, 0, 30, 40)
    reported = steps(image, mask, "multiscale", source=source, levels=2, patch_size=3, search="whole")
    assert next(step.source for step in reported if step.source).x == 33


def test_each_levels_choice_lies_inside_the_one_handed_down():
    image = photo(200, 200)
    watched = insights(image, box_mask(image.shape, 80, 80, 40, 40), "multiscale", levels=3, patch_size=5)
    step, insight = next(each for each in watched if each[0].kind == "patch")
    quarter, half = insight.links
    assert [box.width for box in (quarter.target, half.target, step.target)] == [20, 10, 5]
    for coarse, fine in ((quarter, half), (half, step)):
        assert coarse.target.intersection(fine.target).area and coarse.source.grown(8).intersection(fine.source).area
    assert [caption for caption, _ in insight.pictures] == ["Source, 1/4", "Source, 1/2", "Source, full"]


def test_multiscale_shows_its_levels_coarse_to_fine_and_then_patches():
    image = photo(160, 160)
    reported = list(steps(image, box_mask(image.shape, 60, 60, 30, 30), "multiscale", levels=3))
    assert [step.kind for step in reported[:4]] == ["level", "level", "level", "patch"]
    heights = [len(step.picture) for step in reported[:3]]
    assert heights[:2] == [-(-height // 2) for height in heights[1:]]
