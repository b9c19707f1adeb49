"""LaMa and MI-GAN, with tiny networks in their place."""

import cv2
import numpy as np
import pytest
import skimage.data

from inpaint_core import inpaint
from inpaint_core.methods import invented
from inpaint_core.models import store
from inpaint_core.models.catalogue import MODELS
from inpaint_core.models.fetching import fetch
from tests.core.engine import test_promises as promises
from tests.scenes import box_mask, mixed_mask, noise, photo


@pytest.fixture(params=["lama", "migan"])
def method(request, hub):
    list(fetch(MODELS[request.param]))
    return request.param


@pytest.mark.parametrize(
    "promise",
    [
        promises.test_distrusted_pixels_stay_and_have_no_effect,
        promises.test_another_seed_matters_only_where_the_method_says_so,
        promises.test_floats_beyond_white_are_not_clipped,
        promises.test_an_empty_mask_returns_a_copy,
        promises.test_bad_arguments_name_their_cause,
        promises.test_views_and_odd_layouts_give_the_same_result,
    ],
)
def test_the_promises_hold(method, promise):
    promise(method)


def test_so_do_those_on_threads_and_flat_images(method, monkeypatch):
    promises.test_the_number_of_threads_has_no_effect(method, monkeypatch)
    promises.test_a_flat_image_stays_flat_at_edges_corners_and_right_across(method, (0, 0, 30, 30), np.uint16)


@pytest.mark.parametrize("shape", [(96, 128), (96, 128, 2), (96, 128, 4), (3, 200, 3)])
def test_any_channels_and_sixteen_bits_are_kept(method, shape):
    image = 30_120 + noise(shape).astype(np.uint16) // 4
    mask = box_mask(shape, 40, 1, 30, 30)
    filled = inpaint(image, mask, method)[mask]
    assert np.mean(filled % 257 > 0) > 0.9 and np.abs(filled.astype(int) - 30_152).max() < 80


def test_auto_never_uses_a_network(method, monkeypatch):
    monkeypatch.setattr(invented, "_invent", None)
    assert (inpaint(photo(), mixed_mask((96, 128))) != photo()).any()


def test_the_fill_has_the_networks_shapes_and_the_photos_grain(method, monkeypatch):
    grain = skimage.data.grass().astype(np.float32) / 4
    disc = cv2.circle(np.zeros(grain.shape, np.float32), (256, 256), 40, 1, -1)
    truth = np.uint8(60 + grain + 90 * disc)
    truth[:90] += 90
    mask = box_mask(truth.shape, 186, 186, 140, 140)

    def reduced_truth(_, image, hole):
        top, left = 186 - np.argwhere(hole)[0]
        crop = truth[top : top + len(hole), left : left + hole.shape[1]] / np.float32(255)
        return cv2.resize(crop, None, fx=0.2, fy=0.2, interpolation=cv2.INTER_AREA)[..., None]

    monkeypatch.setattr(invented, "_invent", reduced_truth)
    result = inpaint(truth, mask, method)
    assert abs(result[236:276, 236:276].mean() - truth[236:276, 236:276].mean()) < 5
    detail = [np.abs(cv2.Laplacian(each, cv2.CV_32F))[mask].mean() for each in (result, truth)]
    assert detail[0] > 0.7 * detail[1]


def test_the_networks_answer_has_no_dark_rim(method):
    picture = np.full((512, 512, 3), 0.8, np.float32)
    hole = box_mask(picture.shape, 200, 220, 90, 60)
    answer = store.load(MODELS[method]).fill(picture * ~hole[..., None], hole)
    assert np.abs(answer - picture).max() < 0.01
