import cv2
import numpy as np
import pytest
import skimage.data

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import convert
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare import perceptual
from inpaint_core.compare.scores import Truth
from tests.scenes import box_mask, photo


def scores(clean, mask, *fills):
    area = Area.of(mask)
    results = [SparseCopy(clean) for _ in fills]
    for result, fill in zip(results, fills, strict=True):
        result.set_values(area, fill[mask])
    return list(map(Truth(clean, clean, area).score, results))


@pytest.mark.parametrize("name", ["grass", "gravel", "chelsea"])
def test_it_ranks_a_blur_under_the_right_texture_where_psnr_does_the_opposite(name):
    clean = getattr(skimage.data, name)()[:290, :300]
    mask = box_mask(clean.shape, 150, 170, 90, 80)
    blurred, textured = scores(clean, mask, cv2.GaussianBlur(clean, (0, 0), 5), np.roll(clean, (7, 5), (0, 1)))
    assert blurred.psnr_mask > textured.psnr_mask + 1
    assert blurred.perceptual > 1.1 * textured.perceptual


def test_it_is_zero_for_the_truth_and_sees_a_wrong_hue():
    clean = photo(75, 101) // 2 + 60
    mask = box_mask(clean.shape, 70, 50, 31, 25)
    same, tinted = scores(clean, mask, clean, (clean + np.array([40, -10, -53])).astype(np.uint8))
    assert same.perceptual == 0 and tinted.perceptual > 0.03


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
def test_its_figures_stay_as_users_have_recorded_them(dtype):
    clean = convert(photo(), dtype)
    (mirrored,) = scores(clean, box_mask(clean.shape, 40, 30, 40, 40), clean[:, ::-1])
    assert mirrored.perceptual == pytest.approx(0.2456, abs=1e-3)


def test_the_other_scores_need_no_network(monkeypatch):
    def missing():
        raise ImportError

    monkeypatch.setattr(perceptual, "_network", missing)
    (found,) = scores(photo(), box_mask((96, 128), 40, 30, 9, 9), photo()[::-1])
    assert found.perceptual is None and 0 < found.psnr_mask < 40
