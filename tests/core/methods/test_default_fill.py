"""auto, patchmatch and kriging."""

import platform

import cv2
import numba
import numpy as np
import pytest
import skimage.data
from llvmlite import binding
from numpy.testing import assert_array_equal

from inpaint_core import inpaint, steps
from inpaint_core.base.box import Box
from inpaint_core.compare.spoil import damage_mask
from inpaint_core.methods.common.patches.vector import patch_gaps, with_slack
from inpaint_core.methods.patchmatch import solve
from tests.scenes import box_mask, horizon, mixed_mask, noise, photo, psnr


def grainy(shape, strength=6):
    return (128 + np.random.default_rng(0).normal(0, strength, shape)).astype(np.uint8)


def test_auto_gives_a_tear_and_its_crack_different_methods_and_says_so():
    image = photo()
    reported = list(steps(image, mixed_mask(image.shape)))

    def filler_of(x, y):
        covering = (step for step in reported if step.target and step.target.intersection(Box(x, y, 1, 1)).area)
        return {step.method for step in covering}

    assert (filler_of(85, 45), filler_of(11, 77)) == ({"patchmatch"}, {"kriging"})
    assert all(step.method in step.label for step in reported)


@pytest.mark.parametrize("box", [(70, 30, 40, 40), (0, 0, 50, 40)])
def test_a_gradient_is_filled_without_a_seam(box):
    sky = (60 + np.indices((140, 180)).sum(axis=0) * 0.5).astype(np.uint8)
    mask = box_mask(sky.shape, *box) | box_mask(sky.shape, 20, 35, 150, 3)
    result = inpaint(sky, mask).astype(int)
    assert max(np.abs(np.diff(result, axis=axis)).max() for axis in (0, 1)) <= 3


def test_patchmatch_continues_a_horizon():
    image = horizon(160, 240) + noise((160, 240, 3)) // 32
    assert psnr(inpaint(image, box_mask(image.shape, 80, 45, 80, 70), "patchmatch"), image) > 38


def test_patchmatch_continues_a_brick_wall():
    wall = np.full((200, 260), 90, np.uint8) + noise((200, 260)) // 16
    wall[::16] = wall[1::16] = 220
    for row in range(0, 200, 16):
        wall[row : row + 16, row % 32 :: 32] = 220
    mask = box_mask(wall.shape, 90, 65, 80, 70)
    assert np.mean((inpaint(wall, mask)[mask] > 150) == (wall[mask] > 150)) > 0.98


def test_patchmatch_keeps_texture_and_repeats_no_patch():
    grass = skimage.data.grass()[:256, :256]
    mask = box_mask(grass.shape, 88, 88, 80, 80)
    detail = [np.abs(cv2.Laplacian(each, cv2.CV_32F))[mask].mean() for each in (inpaint(grass, mask), grass)]
    assert 0.75 < detail[0] / detail[1] < 1.2
    finest = [step.source for step in steps(grass, mask) if step.source and step.level == step.levels]
    assert np.unique([(box.x // 7, box.y // 7) for box in finest], axis=0, return_counts=True)[1].max() <= 5


def test_patchmatch_reports_every_level_and_true_sources():
    image = photo(200, 200)
    mask = box_mask(image.shape, 70, 70, 60, 60)
    reported = list(steps(image, mask, "patchmatch"))
    for kind in ("level", "patch"):
        assert {step.level for step in reported if step.kind == kind} == set(range(1, reported[-1].levels + 1))
    inner = [step for step in reported if step.source and step.level == step.levels and step.box == step.target]
    assert not any(mask[step.source.slices].any() for step in inner)

    def mismatch(shift):
        moved = np.roll(image, shift, (0, 1)).astype(int)
        return np.median([(step.pixels - moved[step.source.slices]).std(axis=(0, 1)) for step in inner])

    assert mismatch(0) < 0.7 * min(mismatch(2), mismatch(-2))


def test_a_guide_is_followed_and_filled_first():
    image = np.full((200, 300), 200, np.uint8) - noise((200, 300)) // 32
    bend = np.array([(0, 130), (110, 130), (150, 110), (190, 130), (299, 130)])
    cv2.polylines(image, [bend], False, 30, 5)
    mask = box_mask(image.shape, 100, 70, 100, 100)
    result = inpaint(image, mask, guides=[bend])
    assert result[110, 150] < 90 < result[130, 150]
    first = next(step for step in steps(image, mask, guides=[bend]) if step.source and step.level == step.levels)
    assert image[first.source.slices].min() < 90


def test_another_seed_gives_another_try():
    image = photo()
    mask = box_mask(image.shape, 50, 30, 36, 36)
    assert not np.array_equal(inpaint(image, mask, seed=1), inpaint(image, mask, seed=2))


def test_kriging_carries_stripes_across_a_lost_block():
    stripes = (128 + 100 * np.sin(np.tensordot((0.5, 0.7), np.indices((80, 80)), 1))).astype(np.uint8)
    mask = box_mask(stripes.shape, 36, 36, 8, 8)
    assert psnr(inpaint(stripes, mask, "kriging", grain=0)[mask], stripes[mask]) > 30


def test_kriging_beats_opencv_on_scratches_and_reports_cells():
    image = photo(256, 256)
    mask = damage_mask("scratches", image.shape, 1)
    ours, theirs = (psnr(inpaint(image, mask, method)[mask], image[mask]) for method in ("kriging", "navier-stokes"))
    assert ours > theirs + 2
    cells = [step for step in steps(image, mask, "kriging") if step.kind == "patch"]
    assert {step.level for step in cells} == {1, 2}
    assert max(step.box.area for step in cells) == 64


@pytest.mark.parametrize("box", [(20, 56, 90, 8), (40, 40, 48, 48)])
def test_a_repair_is_as_grainy_as_the_film(box):
    image = grainy((128, 128))
    mask = box_mask(image.shape, *box)
    assert 0.7 < inpaint(image, mask)[mask].std() / image.std() < 1.2


def test_grain_can_be_turned_off():
    image = grainy((128, 128))
    mask = box_mask(image.shape, 20, 56, 90, 8)
    assert inpaint(image, mask, grain=0)[mask].std() < 0.4 * image.std()


@numba.njit
def gaps(pixels, weights, first, second, stride, size):
    return patch_gaps(pixels, weights, first, second, stride, size)


@pytest.mark.parametrize("size", [3, 7, 15])
def test_the_patch_distance_by_numpy(size):
    (pixels, flat), (weights, flat_weights) = with_slack((16, 40, 4)), with_slack((16, 40, 4))
    pixels[...], weights[...] = noise(pixels.shape), noise(pixels.shape, seed=1) // 32
    gap, weight = pixels[:size, :size].astype(int) - pixels[:size, 20 : 20 + size], weights[:size, :size]
    expected = [(weight * gap * gap).sum(), *(weight * gap).sum(axis=(0, 1))[:3]]
    assert_array_equal(gaps(flat, flat_weights, 0, 80, 160, size), np.float32(expected))


@pytest.mark.skipif(platform.machine() != "x86_64" or not binding.get_host_cpu_features().get("avx2"), reason="AVX2")
def test_the_patch_distance_is_vector_code():
    gaps(*[np.zeros(999, np.uint8)] * 2, 0, 0, 0, 7)
    code = gaps.inspect_asm(gaps.signatures[0])
    assert "vpmaddwd" in code or "vpdpwssd" in code


def test_fills_from_a_light_side_and_a_dark_side_meet_without_a_step():
    image = np.full((160, 300), 90, np.uint8) + noise((160, 300)) // 12
    image[:, 150:] += 40
    profile = inpaint(image, box_mask(image.shape, 100, 0, 100, 160)).mean(axis=0)
    assert np.abs(profile[3:] - profile[:-3]).max() < 8


def test_a_torn_corner_gets_the_background_and_not_the_subject():
    image = np.full((520, 420), 110, np.uint8) + noise((520, 420)) // 32
    image[90:390, 70:270] = skimage.data.camera()[60:360, 150:350] // 3 + 160
    ys, xs = np.indices(image.shape)
    mask = (ys > 1100 - 2 * xs) | (xs > 385)
    assert np.mean(inpaint(image, mask)[mask] > 140) < 0.01


def test_patchmatch_joins_what_crosses_the_rim_better_than_kriging_alone():
    image = cv2.GaussianBlur(photo(200, 260), (0, 0), 1.5)
    mask = box_mask(image.shape, 60, 50, 70, 70)
    band = mask & ~box_mask(image.shape, 62, 52, 66, 66)
    ours, kriged = (psnr(inpaint(image, mask, method)[band], image[band]) for method in ("patchmatch", "kriging"))
    assert ours > kriged + 1


def test_the_result_is_the_same_whichever_thread_comes_first(monkeypatch):
    def backwards(work, parts):
        for part in parts[::-1]:
            work(part)
            yield

    image = photo(60, 70)
    mask = np.random.default_rng(0).random((60, 70)) < 0.97  # Few sources, so the bands compete for them.
    usual = inpaint(image, mask, "patchmatch")
    monkeypatch.setattr(solve, "each_in_turns", backwards)
    assert_array_equal(inpaint(image, mask, "patchmatch"), usual)
