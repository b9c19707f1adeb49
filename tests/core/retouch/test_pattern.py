import json
from dataclasses import replace
from functools import cache

import cv2
import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, Photo, remove_pattern
from inpaint_core.base.arrays import convert, to_float
from inpaint_core.project.project import Project
from inpaint_core.restore.steps import restored
from inpaint_core.retouch.pattern import Pattern, find_pattern
from tests import patterns
from tests.scenes import noise, psnr

CLEAN = cv2.resize(skimage.data.astronaut()[:250, 100:380], (515, 461), interpolation=cv2.INTER_CUBIC)
Y, X = np.indices(CLEAN.shape[:2])


@cache
def scan_of(paper=patterns.honeycomb):
    random = np.random.default_rng(2)
    return patterns.scanned(paper(to_float(CLEAN), random), random)


@pytest.mark.parametrize(("paper", "lead"), [(patterns.honeycomb, 8), (patterns.linen, 8), (patterns.magazine, 1.5)])
def test_it_beats_any_blur_up_to_the_border(paper, lead):
    scan = scan_of(paper)
    result = remove_pattern(scan)
    blur = max(psnr(cv2.GaussianBlur(scan, (0, 0), sigma), CLEAN) for sigma in np.arange(0.4, 3, 0.3))
    assert psnr(result, CLEAN) > blur + lead
    border = np.pad(np.zeros(np.subtract(Y.shape, 12), bool), 6, constant_values=True)
    assert psnr(result[border], CLEAN[border]) > psnr(result, CLEAN) - 2


def test_a_lid_around_the_print_does_not_hinder_it():
    scan, clean = (np.pad(it, ((90, 90), (90, 90), (0, 0)), constant_values=120) for it in (scan_of(), CLEAN))
    assert psnr(remove_pattern(scan), clean) > psnr(scan, clean) + 7


def test_an_edge_does_not_ring():
    card = np.where((X > 200)[..., None], np.float32(0.8), np.full(3, 0.2, np.float32))
    ripple = 0.03 * (np.cos(X * 0.8) + np.cos(Y * 0.8))
    result = remove_pattern(np.float32(card + ripple[..., None]))
    assert abs(result - card).max() < 0.006


def in_front(where, colour=(225, 225, 215)):
    return np.where(where[..., None], np.uint8(colour), CLEAN)


PICTURES = {
    "portrait": CLEAN,
    "pickets": in_front(X % 12 < 5),
    "wires": in_front(X % 40 < 2),
    "glazing bars": in_front((X % 18 < 1) | (Y % 20 < 1), (20, 20, 20)),
    "mesh before a part": in_front((Y > 150) & (((X + Y) % 12 < 2) | ((X - Y) % 12 < 2))),
    "striped shirt": np.uint8(CLEAN * (1 - 0.15 * (Y > 150) * (Y % 8 < 4))[..., None]),
    "bricks": cv2.resize(np.tile(skimage.data.brick(), (2, 2)), (400, 400), interpolation=cv2.INTER_AREA),
    "checked cloth": np.uint8(128 + 20 * np.cos(X * 0.8) + 20 * np.cos(Y * 0.8)),
    "JPEG blocks": cv2.imdecode(cv2.imencode(".jpg", CLEAN, [cv2.IMWRITE_JPEG_QUALITY, 20])[1], cv2.IMREAD_COLOR),
    "blank": np.zeros((200, 200), np.uint16),
    "sliver": noise((1, 900, 2)),
}


@pytest.mark.parametrize("name", PICTURES)
def test_what_is_picture_stays(name):
    result = remove_pattern(PICTURES[name])
    assert_array_equal(result, PICTURES[name], strict=True)
    assert not np.shares_memory(result, PICTURES[name])


def test_stripes_on_textured_paper_stay():
    shirt, random = PICTURES["striped shirt"], np.random.default_rng(2)
    scan = patterns.scanned(patterns.honeycomb(to_float(np.where((Y > 330)[..., None], shirt, CLEAN)), random), random)
    assert psnr(remove_pattern(scan)[340:], shirt[340:]) > 40


@pytest.mark.parametrize(("dtype", "channels"), [(">u2", [0, 1, 2, 3]), ("float32", [1, 3]), ("uint8", 1)])
def test_every_form_comes_back_as_it_was_given(dtype, channels):
    scan, clean = (np.dstack([it, noise(Y.shape) | 128])[..., channels] for it in (scan_of(), CLEAN))
    image = convert(scan, np.dtype(dtype).newbyteorder("=")).astype(dtype)
    half, whole = (remove_pattern(image, strength) for strength in (0.5, 1))
    assert all((it.shape, it.dtype) == (image.shape, image.dtype) for it in (half, whole))
    assert psnr(convert(whole, np.uint8), clean) > 42
    assert abs(2 * to_float(half) - to_float(whole) - to_float(image)).max() < 1.01 / 255
    assert_array_equal(remove_pattern(image, 0), image)
    if image.ndim == 3:
        assert_array_equal(half[..., -1], image[..., -1])


def test_a_pixel_that_is_no_number_spoils_no_other():
    image = to_float(scan_of())
    image[100, 100] = np.nan
    assert np.isnan(remove_pattern(image, 0.8)).sum() == 3


def test_the_step_stores_it_under_the_edits_at_any_strength():
    project = restored(Project(Photo(scan_of()), "a.png"), {"pattern"})
    pattern = project.adjustment(Pattern)
    assert Pattern.from_json(json.loads(json.dumps(pattern.to_json()))) == pattern == find_pattern(scan_of())
    assert_array_equal(project.ground, remove_pattern(scan_of()))
    assert_array_equal(project.adjusted(replace(pattern, strength=0.3)).ground, remove_pattern(scan_of(), 0.3))


@pytest.mark.parametrize("strength", [-0.1, 1.5, float("nan"), "1"])
def test_a_bad_strength_is_named(strength):
    with pytest.raises(InpaintError, match="strength"):
        remove_pattern(CLEAN, strength)


@pytest.mark.parametrize("waves", [3, [[0.1]], [[0, 0]], [[0.1, 0.7]], [[0.1, 0.1]] * 99])
def test_unsound_waves_are_refused(waves):
    with pytest.raises(ValueError, match="wave"):
        Pattern.from_json({"waves": waves})
