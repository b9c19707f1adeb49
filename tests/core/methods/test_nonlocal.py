"""The steps that define Srinisha and Krishnammal's method."""

import numpy as np
import pytest

from inpaint_core import inpaint, steps
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.front import FillFront, Rule
from tests.core.methods.by_hand import finished, insights, workspace_of
from tests.scenes import box_mask, noise

SHAPE = (21, 100)
HOLE = box_mask(SHAPE, 10, 10, 1, 1)
SETTINGS = {"patch_size": 5, "search": "whole"}


def with_twins(centres):
    """Noise in which the hole's 5 x 5 patch recurs every 15 columns, each time with another centre."""
    image = noise(SHAPE) // 4 * 3
    for rank, centre in enumerate(centres, 1):
        image[8:13, 8 + 15 * rank : 13 + 15 * rank] = image[8:13, 8:13]
        image[10, 10 + 15 * rank] = centre
    return image


def test_the_gaussian_forgives_far_pixels_more_than_near_ones():
    # One twin is wrong by 20 in its 16 outer pixels, whose weights add up to 156; the other in its 8 inner ones: 492.
    image = with_twins([50, 200])
    image[8:13, 23:28] += 20
    image[9:12, 24:27] -= 20
    image[9:12, 39:42] += 20
    image[10, 40] -= 20
    assert inpaint(image, HOLE, "nonlocal", candidates=1, sigma=1.0, **SETTINGS)[10, 10] == 50
    assert inpaint(image, HOLE, "exemplar", **SETTINGS)[10, 10] == 200


def test_the_gaussian_is_centred_on_the_known_pixels():
    # The known columns are 7, 8 and 9. Each source differs from the flat target by 1 in one pixel of the middle row.
    def cost_of_column(offset):
        image = np.zeros((21, 40), np.uint8)
        image[10, 30 + offset] = 1
        workspace = workspace_of(image, box_mask(image.shape, 10, 0, 8, 21), 3)
        return finished(workspace.search((10, 10), Box(30, 10, 1, 1), sigma=1.0))[0, 0]

    assert [cost_of_column(offset) for offset in (-3, -2, -1, 0)] == [77, 127, 77, 0]


@pytest.mark.parametrize(("settings", "expected"), [({}, 120), ({"alpha": 0.0}, 124), ({"alpha": 0.5}, 110)])
def test_the_trimmed_mean_drops_the_outlying_candidates(settings, expected):
    image = with_twins([100, 250, 110, 10, 150])
    assert inpaint(image, HOLE, "nonlocal", **settings, **SETTINGS)[10, 10] == expected


def test_the_candidates_that_are_fused_are_shown():
    ((step, insight),) = insights(with_twins([100, 250, 110, 10, 150]), HOLE, "nonlocal", **SETTINGS)
    assert [source.x for source in (step.source, *(link.source for link in insight.links))] == [23, 38, 53, 68, 83]
    assert [round(255 * picture[2, 2, 0]) for _, picture in insight.pictures] == [100, 250, 110, 10, 150, 120]


def test_the_papers_front_lies_outside_the_hole_and_goes_by_the_isophote_at_each_pixel():
    values = np.zeros((20, 20, 1), np.float32)
    values[:, 10:] = 0.4
    front = FillFront(values, box_mask((20, 20), 5, 5, 10, 10), 1, Rule(colours=1, outer=True))
    above = {x: value for x, y, value in front.priorities(Box.of(values)).tolist() if y == 4}
    assert [above[x] / (6 / 9) for x in (8, 9, 10, 11)] == pytest.approx([0.001, 0.201, 0.201, 0.001], rel=1e-4)


@pytest.mark.parametrize(("order", "expected"), [("criminisi", (20, 20)), ("paper", (20, 19))])
def test_the_order_chooses_the_front(order, expected):
    image = np.full((50, 50), 90, np.uint8)
    first = next(steps(image, box_mask(image.shape, 20, 20, 10, 10), "nonlocal", order=order, patch_size=3))
    assert first.target.grown(-1)[:2] == expected


def test_nonlocal_averages_noise_that_exemplar_copies():
    image = 100 + noise((80, 80)) // 8
    mask = box_mask(image.shape, 30, 30, 20, 20)
    assert inpaint(image, mask, "nonlocal")[mask].std() < 0.7 * inpaint(image, mask, "exemplar")[mask].std()
