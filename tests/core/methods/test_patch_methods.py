"""What exemplar, multiscale, wavelet and nonlocal share, and exemplar's own order."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core import inpaint, steps
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.front import FillFront, Rule
from tests.core.methods.by_hand import finished, insights, workspace_of
from tests.scenes import box_mask, horizon, noise, photo, psnr, scratched_wall, trivially_filled


def test_confidence_by_hand():
    hole = box_mask((9, 9), 3, 3, 3, 3)
    front = FillFront(np.zeros((9, 9, 1), np.float32), hole, 1, Rule(colours=1))
    assert [front.confidence(x, 3) for x in (3, 4)] == pytest.approx([5 / 9, 3 / 9])
    assert front.best() == (3, 3)  # On flat ground a corner goes first.


@pytest.mark.parametrize(("decays", "filled"), [(True, 5 / 9), (False, 1)])
def test_a_filled_pixel_inherits_its_targets_confidence(decays, filled):
    workspace = workspace_of(np.zeros((12, 12)), box_mask((12, 12), 4, 4, 4, 4), 1, Rule(colours=1, decays=decays))
    workspace.paste((4, 4), workspace.patch((1, 1), 1))
    assert workspace.front.confidence(6, 4) == pytest.approx((3 + 2 * filled) / 9)


def test_priority_is_confidence_times_the_isophote_across_the_front():
    # Brightness rises by 0.02 a column, so isophotes run into the hole's top side and along its left one.
    values = np.tile(np.arange(20, dtype=np.float32) * 0.02, (20, 1))[..., None]
    front = FillFront(values, box_mask((20, 20), 5, 5, 10, 10), 1, Rule(colours=1))
    priority = {(x, y): value for x, y, value in front.priorities(Box.of(values)).tolist()}
    assert len(priority) == 36
    assert priority[10, 5] == pytest.approx(3 / 9 * (0.02 + 0.001), rel=1e-4)
    assert priority[5, 10] == pytest.approx(3 / 9 * 0.001, rel=1e-4)


def test_the_search_finds_what_brute_force_does():
    image, hole = noise((40, 50, 3)), box_mask((40, 50), 20, 20, 6, 6)
    workspace = workspace_of(image, hole, 3)
    known = ~hole[17:24, 17:24]
    costs = [
        (np.square(image[y - 3 : y + 4, x - 3 : x + 4].astype(int) - image[17:24, 17:24])[known].sum(), x, y)
        for y in range(3, 37)
        for x in range(3, 47)
        if not hole[y - 3 : y + 4, x - 3 : x + 4].any()
    ]
    assert_array_equal(finished(workspace.search((20, 20), Box.of(image), count=4)), sorted(costs)[:4])


@pytest.mark.parametrize("method", ["exemplar", "multiscale", "nonlocal", "wavelet"])
def test_a_pattern_is_continued_exactly(method):
    # One period of 4 x 4 distinct values, so each known pixel settles which source fits.
    image = np.tile(np.arange(16, dtype=np.uint8).reshape(4, 4) * 16, (20, 20))
    assert_array_equal(inpaint(image, box_mask(image.shape, 32, 32, 12, 12), method), image)


def test_exemplar_carries_an_edge_across_before_it_fills_the_flat_parts():
    image = horizon()
    mask = box_mask(image.shape, 44, 28, 40, 40)
    done = np.zeros_like(mask)
    for step in steps(image, mask, "exemplar", patch_size=9):
        done[step.target.slices] = True
        if done[47, 44:84].all():
            break
    assert done[mask].mean() < 0.45
    assert_array_equal(inpaint(image, mask, "exemplar"), image)


@pytest.mark.parametrize("method", ["exemplar", "multiscale"])
def test_a_step_names_the_source_that_was_copied(method):
    image = photo()
    mask = box_mask(image.shape, 50, 40, 20, 20)
    first = next(step for step in steps(image, mask, method) if step.kind == "patch")
    copied = image[first.source.slices][first.box.relative_to(first.target).slices]
    assert_array_equal(first.pixels, copied)


@pytest.mark.parametrize("method", ["exemplar", "nonlocal"])
def test_only_a_search_of_the_whole_photo_finds_a_distant_twin(method):
    image = noise((60, 500))
    image[:, 440:] = image[:, :60]
    mask = box_mask(image.shape, 25, 25, 8, 8)
    alone = {"candidates": 1} if method == "nonlocal" else {}
    assert_array_equal(inpaint(image, mask, method, search="whole", **alone), image)
    assert not np.array_equal(inpaint(image, mask, method, **alone), image)


def test_exemplar_shows_the_front_with_the_next_target_at_its_top():
    image = photo()
    (_, insight), (following, _), *_ = insights(image, box_mask(image.shape, 50, 40, 20, 20), "exemplar")
    x, y, priority = insight.front[insight.front[:, 2].argmax()]
    assert (x - 4, y - 4, priority) == (following.target.x, following.target.y, 1)
    assert len(insight.front) > 60


@pytest.mark.parametrize("method", ["exemplar", "multiscale", "nonlocal", "wavelet"])
def test_scratches_on_a_photo_are_mended(method):
    image, mask = scratched_wall()
    ours, trivial = (
        psnr(fill[mask], image[mask]) for fill in (inpaint(image, mask, method), trivially_filled(image, mask))
    )
    assert ours > 29 > trivial + 5
