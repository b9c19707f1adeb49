"""The steps that define Borole and Bonde's method."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core import inpaint, steps
from inpaint_core.methods.common.patches.sources import nearest_sources
from inpaint_core.methods.contract import Crop, Extent
from inpaint_core.methods.wavelet.transform import Transform
from tests.core.methods.by_hand import insights, workspace_of
from tests.scenes import box_mask, noise, photo

CORNER = (12, 12)


def first_detail_target(block, **settings):
    """On flat grey, the hole covers coefficients 12 to 23, and `block` is added to the one above it at (18, 11)."""
    image = np.full((72, 72), 0.5, np.float32)
    image[22:24, 36:38] += block
    reported = steps(image, box_mask(image.shape, 24, 24, 24, 24), "wavelet", **settings)
    x, y, width, height = next(step.target for step in reported if step.target and step.label.endswith("LH"))
    return (x + width // 2) // 2, (y + height // 2) // 2


def best_match(image, radii):
    """For a hole of one pixel at (10, 10), from anywhere."""
    workspace = workspace_of(image, box_mask(image.shape, 10, 10, 1, 1), max(radii))
    nearest = np.stack([nearest_sources(workspace.clearance, radius) for radius in radii])
    return workspace.search_sizes((10, 10), np.array([(radius, 99, 99) for radius in radii]), nearest)


def test_wavelet_subbands_by_hand():
    image = np.zeros((4, 4, 1), np.float32)
    image[:2, :2, 0] = [[0.1, 0.3], [0.5, 0.9]]
    hole = box_mask((4, 4), 3, 2, 1, 1)
    (level,) = Transform(Crop(image, hole, ~hole, Extent(1, 1), [], 0, False), "db1", 1).levels
    assert [level.bands[name][0, 0, 0] for name in ("LL", "LH", "HL", "HH")] == pytest.approx([0.9, -0.5, -0.3, 0.1])
    assert level.unknown.tolist() == [[False, False], [False, True]]


def test_wavelet_fills_each_subband_of_each_level():
    image = photo(160, 160)
    reported = steps(image, box_mask(image.shape, 60, 60, 24, 24), "wavelet", levels=2)
    order = dict.fromkeys((step.level, step.label[-2:]) for step in reported if step.kind == "patch")
    assert list(order) == [(1, "LL"), (1, "LH"), (1, "HL"), (1, "HH"), (2, "LH"), (2, "HL"), (2, "HH")]


@pytest.mark.parametrize(
    ("settings", "expected"), [({}, (17, 12)), ({"gamma": 0.05}, (17, 12)), ({"gamma": 0.04}, CORNER)]
)
def test_energy_in_the_smallest_patch_goes_before_a_corner(settings, expected):
    # The block is all HH, so it has no isophote. Where a 3 x 3 patch holds it, E is 1, which is worth gamma.
    # A corner's confidence is 5/9 against 3/9, which is worth 0.7 x 0.3 x 2/9 = 0.047.
    assert first_detail_target([[0.1, -0.1], [-0.1, 0.1]], **settings) == expected


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, (16, 12)),  # The corner's 0.7 x 0.3 x 2/9 = 0.047, against the edge's 0.3 x 1/3 = 0.1.
        ({"omega": 0.4}, (16, 12)),  # 0.093 against 0.1
        ({"omega": 0.3}, CORNER),  # 0.109 against 0.1
        ({"omega": 0.3, "weights": "structure"}, (16, 12)),  # 0.031 against 0.267
        ({"alpha": 0.9}, CORNER),  # 0.06 against 0.033
        ({"beta": 0.1}, CORNER),
        ({"alpha": 0.9, "beta": 0.3}, (16, 12)),  # 0.06 against 0.1
    ],
)
def test_regularised_confidence_is_weighed_against_the_isophote(settings, expected):
    # The block is all HL, of 1/3: an edge that meets the hole square on, and is seen from two coefficients away.
    assert first_detail_target([[1 / 6, -1 / 6]] * 2, gamma=0.0, **settings) == expected


def test_the_patch_size_with_the_least_error_for_each_known_pixel_wins():
    # A twin is wrong by 4 in one inner pixel and nowhere else within 5 x 5: 16/8 for 3 x 3, and 16/24 for 5 x 5.
    image = noise((40, 40)) // 2
    image[18:23, 18:23] = image[8:13, 8:13]
    image[19, 19] += 4
    assert best_match(image, [1, 2, 3]) == ((20, 20), 2)


def test_of_equal_matches_the_one_that_brings_pixels_nearest_the_targets_mean_wins():
    image = noise((40, 60))
    for x, centre in ((10, 0), (20, 30), (30, 110), (40, 220)):
        image[9:12, x - 1 : x + 2] = [[60, 140, 60], [140, centre, 140], [60, 140, 60]]
    assert best_match(image, [1]) == ((30, 10), 1)


@pytest.mark.parametrize("shared", [False, True])
def test_only_subbands_from_one_source_add_up_to_the_photos_own_pixels(shared):
    image = np.where(noise((80, 80)) > 127, np.uint8(200), np.uint8(40))
    filled = inpaint(image, box_mask(image.shape, 30, 30, 20, 20), "wavelet", shared_source=shared)
    assert (np.unique(filled).tolist() == [40, 200]) == shared


def test_a_twin_is_found_only_if_the_search_area_holds_it():
    image = noise((60, 200))
    image[:, 120:180] = image[:, :60]
    mask = box_mask(image.shape, 26, 26, 8, 8)
    assert_array_equal(inpaint(image, mask, "wavelet", search_width=140, search_height=12), image)
    for too_small in ({}, {"search_width": 12, "search_height": 140}):
        assert not np.array_equal(inpaint(image, mask, "wavelet", **too_small), image)


@pytest.mark.parametrize("change", [{"search_factor": 40}, {"wavelet": "db2"}, {"smallest_patch": 7}])
def test_wavelets_choices_each_have_an_effect(change):
    image = photo()
    mask = box_mask(image.shape, 50, 40, 20, 20)
    assert not np.array_equal(inpaint(image, mask, "wavelet", **change), inpaint(image, mask, "wavelet"))


def test_the_four_subbands_are_shown_closing_one_after_another():
    image = np.full((80, 80), 120, np.uint8)
    open_shares = {}
    for _, insight in insights(image, box_mask(image.shape, 30, 30, 20, 20), "wavelet"):
        if insight.pictures:
            assert [name for name, _ in insight.pictures] == ["LL", "LH", "HL", "HH"]
            open_shares[insight.busy] = [np.count_nonzero(picture == 0) for _, picture in insight.pictures]
    assert open_shares == {0: [0, 100, 100, 100], 1: [0, 0, 100, 100], 2: [0, 0, 0, 100], 3: [0, 0, 0, 0]}
