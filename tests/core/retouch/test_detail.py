import cv2
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core.base.arrays import convert, to_float
from inpaint_core.retouch.adjustments import KINDS
from inpaint_core.retouch.grain import Grain
from inpaint_core.retouch.sharpen import Sharpen
from tests.scenes import noise, photo, psnr

CLEAN = photo(240, 300)
STEP = np.tile(np.repeat(np.uint8([60, 190]), 40), (30, 1))


def test_grain_goes_better_than_under_any_blur():
    grainy = np.uint8((CLEAN + np.random.default_rng(0).normal(0, 8, (240, 300, 1))).clip(0, 255))
    blur = max(psnr(cv2.GaussianBlur(grainy, (0, 0), sigma), CLEAN) for sigma in (0.4, 0.5, 0.6, 0.8, 1))
    assert psnr(Grain(0.7).apply(grainy), CLEAN) > blur + 0.7


def test_specks_of_colour_go_too():
    speckled = np.uint8(np.random.default_rng(0).normal(128, 6, (60, 60, 3)))
    assert np.ptp(Grain(1).apply(speckled), axis=2).mean() < 0.3 * np.ptp(speckled, axis=2).mean()


def test_reducing_grain_keeps_an_edge_steep():
    assert np.diff(Grain(1).apply(STEP).astype(int)).max() > 0.9 * 130


def test_sharpening_steepens_an_edge_with_no_halo():
    soft = cv2.GaussianBlur(STEP, (0, 0), 1.5)
    sharp = Sharpen(0.6).apply(soft)
    assert np.diff(sharp.astype(int)).max() > 1.5 * np.diff(soft.astype(int)).max()
    assert (sharp.min(), sharp.max()) == (60, 190)


@pytest.mark.parametrize("adjustment", [Grain(1), Sharpen(0.1), Sharpen(1)])
@pytest.mark.parametrize("scale", [1, 0.5, 0.25])
def test_a_part_with_its_reach_matches_the_whole(adjustment, scale):
    image = noise((700, 120, 3), np.uint16) // 8
    margin = int(np.ceil(adjustment.reach * scale))
    part = adjustment.apply(image[250 - margin : 350 + margin], scale)[margin:-margin]
    assert abs(part.astype(int) - adjustment.apply(image, scale)[250:350]).max() <= 1


@pytest.mark.parametrize("adjustment", [Grain(0.7), Sharpen(0.7)])
@pytest.mark.parametrize(("dtype", "channels"), [(">u2", [0, 1, 2, 3]), ("float32", [1, 3]), ("uint16", 1)])
def test_every_form_gives_the_same_picture_and_keeps_alpha(adjustment, dtype, channels):
    image = np.dstack([CLEAN, noise(CLEAN.shape[:2])])[..., channels]
    deep = convert(image, np.dtype(dtype).newbyteorder("=")).astype(dtype)
    result = adjustment.apply(deep)
    assert (result.shape, result.dtype) == (deep.shape, deep.dtype)
    assert abs(to_float(result).clip(0, 1) - to_float(adjustment.apply(image))).max() < 1 / 255
    assert adjustment.apply(deep[:1, :1]).shape == deep[:1, :1].shape
    if image.ndim == 3:
        assert_array_equal(result[..., -1], deep[..., -1])


@pytest.mark.parametrize("kind", KINDS.values())
def test_every_kind_is_off_by_default_and_refuses_what_it_does_not_know(kind):
    assert not kind() and kind.from_json(kind().to_json()) == kind()
    assert_array_equal(kind().apply(CLEAN), CLEAN)
    for value in (None, {"sparkle": 1}, {"amount": 2}):
        with pytest.raises(ValueError, match="must"):
            kind.from_json(value)
