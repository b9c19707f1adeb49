"""exemplar, multiscale, wavelet and nonlocal, and what they share."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from inpaint_core import inpaint, steps
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.front import FillFront, Rule
from inpaint_core.methods.common.patches.workspace import Workspace
from inpaint_core.methods.contract import Crop, Extent
from inpaint_core.methods.nonlocal_mean import trimmed_mean
from inpaint_core.methods.wavelet.fill import best_sized_match
from inpaint_core.methods.wavelet.transform import Transform
from tests.scenes import box_mask, horizon, noise, photo, psnr


def sheet_of(image, hole, radius):
    values = np.atleast_3d(image / np.float32(255)).copy()
    return Workspace(values, hole, ~hole, radius, Rule(colours=1), [(255.0, 0.0)] * values.shape[2])


def finished(generator):
    try:
        while True:
            next(generator)
    except StopIteration as end:
        return end.value


def test_confidence_by_hand():
    hole = box_mask((9, 9), 3, 3, 3, 3)
    front = FillFront(np.zeros((9, 9, 1), np.float32), hole, 1, Rule(colours=1))
    assert [front.confidence(x, 3) for x in (3, 4)] == pytest.approx([5 / 9, 3 / 9])
    assert front.best() == (3, 3)  # On flat ground a corner goes first.


def test_the_search_finds_what_brute_force_does():
    image, hole = noise((40, 50, 3)), box_mask((40, 50), 20, 20, 6, 6)
    workspace, known = sheet_of(image, hole, 3), ~hole[17:24, 17:24]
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
    reported, done = list(steps(image, mask, "exemplar", patch_size=9)), np.zeros_like(mask)
    for step in reported:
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
    mask, alone = box_mask(image.shape, 25, 25, 8, 8), {"candidates": 1} if method == "nonlocal" else {}
    assert_array_equal(inpaint(image, mask, method, search="whole", **alone), image)
    assert not np.array_equal(inpaint(image, mask, method, **alone), image)


def test_multiscale_shows_its_levels_coarse_to_fine_and_then_patches():
    image = photo(160, 160)
    reported = list(steps(image, box_mask(image.shape, 60, 60, 30, 30), "multiscale", levels=3))
    assert [step.kind for step in reported[:4]] == ["level", "level", "level", "patch"]
    heights = [len(step.picture) for step in reported[:3]]
    assert heights[:2] == [-(-height // 2) for height in heights[1:]]


def test_the_trimmed_mean_ignores_an_outlying_candidate():
    patches = [np.full((3, 3, 1), value) for value in (0.4, 9.0, 0.5, 0.6, 0.1)]
    assert_allclose(trimmed_mean(patches, 0.2), 0.5)
    assert_allclose(trimmed_mean(patches, 0.0), 2.12)


def test_nonlocal_weights_peak_at_the_centre_of_the_known_pixels():
    hole = box_mask((20, 20), 10, 0, 10, 20)
    weights = sheet_of(noise((20, 20)), hole, 3).probe((10, 10), 3, sigma=1.0).weights
    assert weights[:4].tolist() == [77, 127, 77, 0]  # The known columns are 7, 8 and 9.


def test_nonlocal_averages_noise_that_exemplar_copies():
    image = 100 + noise((80, 80)) // 8
    mask = box_mask(image.shape, 30, 30, 20, 20)
    assert inpaint(image, mask, "nonlocal")[mask].std() < 0.7 * inpaint(image, mask, "exemplar")[mask].std()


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


def test_wavelet_takes_the_patch_size_with_the_least_error():
    image, hole = noise((40, 40)), box_mask((40, 40), 10, 10, 1, 1)
    image[18:23, 18:23] = image[8:13, 8:13]
    assert best_sized_match(sheet_of(image, hole, 5), (10, 10), (20, 20), range(5, 1, -1), 9) == ((20, 20), 2)


@pytest.mark.parametrize("change", [{"weights": "structure"}, {"search_factor": 40}, {"wavelet": "db2"}])
def test_wavelets_choices_each_have_an_effect(change):
    image = photo()
    mask = box_mask(image.shape, 50, 40, 20, 20)
    assert not np.array_equal(inpaint(image, mask, "wavelet", **change), inpaint(image, mask, "wavelet"))


@pytest.mark.parametrize("method", ["exemplar", "multiscale", "nonlocal", "wavelet"])
def test_a_scratch_on_a_photo_is_mended(method):
    image = photo(200, 200)
    mask = box_mask(image.shape, 20, 100, 160, 3)
    assert psnr(inpaint(image, mask, method)[mask], image[mask]) > 18
