"""The seven promises that every method keeps."""

import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from inpaint_core import METHODS, InpaintError, inpaint, steps
from inpaint_core.base.arrays import convert, white_of
from inpaint_core.methods.parameters import describe
from tests.scenes import box_mask, mixed_mask, noise, pasted, photo

pytestmark = pytest.mark.parametrize("method", METHODS)
TYPES = np.uint8, np.uint16, np.float32


@st.composite
def cases(draw):
    height, width = draw(st.integers(1, 70)), draw(st.integers(2, 70))
    shape = height, width, *draw(st.sampled_from([(), (1,), (2,), (3,), (4,)]))
    random = np.random.default_rng(draw(st.integers(0, 999)))
    mask = random.random((height, width)) < draw(st.sampled_from([0, 0, 0.02, 0.5, 0.97]))
    for _ in range(draw(st.integers(1, 3))):
        mask |= box_mask(shape, *random.integers(0, (width, height)), *random.integers(1, 50, 2))
    mask[random.integers(height), random.integers(width)] = False
    return noise(shape, draw(st.sampled_from(TYPES))), mask


@given(case=cases())
def test_only_the_mask_changes_and_what_lay_under_it_has_no_effect(method, case):
    image, mask = case
    other = image.copy()
    other[mask] = np.nan if image.dtype == np.float32 else 0
    image.flags.writeable = mask.flags.writeable = False
    result = inpaint(image, mask, method)
    assert (result.shape, result.dtype) == (image.shape, image.dtype)
    assert_array_equal(result[~mask], image[~mask])
    assert np.isfinite(result).all()
    assert_array_equal(inpaint(other, mask, method), result)


def test_distrusted_pixels_stay_and_have_no_effect(method):
    image = convert(photo(), np.float32)
    mask = mixed_mask(image.shape)
    distrust = box_mask(image.shape, 0, 40, 128, 5) | box_mask(image.shape, 30, 0, 4, 96)
    spoilt = np.where((distrust & ~mask)[..., None], np.float32(np.nan), image)
    result = inpaint(spoilt, mask, method, distrust=distrust)
    assert_array_equal(result[~mask], spoilt[~mask])
    assert_array_equal(result[mask], inpaint(image, mask, method, distrust=distrust)[mask])
    assert np.isfinite(result[mask]).all()


@given(case=cases(), tone=st.floats(0.01, 1))
def test_a_flat_image_stays_flat_under_any_mask(method, case, tone):
    image, mask = case
    flat = convert(np.full(image.shape, tone, np.float32), image.dtype)
    assert np.abs(inpaint(flat, mask, method).astype(float) - flat).max() <= white_of(flat.dtype) * 2 / 65535


@pytest.mark.parametrize(
    "box", [(40, 30, 30, 30), (0, 30, 25, 30), (0, 0, 30, 30), (98, 66, 30, 30), (0, 40, 128, 24), (60, 0, 3, 96)]
)
@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_a_flat_image_stays_flat_at_edges_corners_and_right_across(method, box, dtype):
    flat = convert(np.full((96, 128, 3), (0.9123, 0.4567, 0.0789), np.float32), dtype)
    result = inpaint(flat, box_mask(flat.shape, *box), method)
    assert np.abs(result.astype(float) - flat).max() <= white_of(dtype) * 2 / 65535


@given(case=cases())
def test_the_steps_add_up_to_the_result(method, case):
    image, mask = case
    reported = list(steps(image, mask, method))
    assert_array_equal(pasted(image, reported), inpaint(image, mask, method))
    assert all(0 <= a.fraction <= b.fraction <= 1 for a, b in pairwise(reported))
    assert not mask.any() or reported[-1].fraction == 1
    assert all(step.label and step.kind in ("level", "patch", "iteration") for step in reported)


def test_the_number_of_threads_has_no_effect(method, monkeypatch):
    image = photo(260, 300)
    mask = mixed_mask(image.shape) | box_mask(image.shape, 150, 120, 90, 80)
    results = []
    for threads in ("1", "2", "5"):
        monkeypatch.setenv("LACUNA_THREADS", threads)
        results.append(inpaint(image, mask, method, seed=3))
    results.append(pasted(image, steps(image, mask, method, seed=3)))
    for result in results[1:]:
        assert_array_equal(result, results[0])


def test_another_seed_matters_only_where_the_method_says_so(method):
    image = photo()
    first, second = (inpaint(image, mixed_mask(image.shape), method, seed=seed) for seed in (0, 1))
    assert (first != second).any() == METHODS[method].uses_seed


def test_sixteen_bits_keep_their_precision(method):
    # All of this picture lies between two 8-bit values, which are multiples of 257.
    image = (30_120 + np.indices((96, 128)).sum(axis=0) // 2 + noise((96, 128)) // 16).astype(np.uint16)
    mask = mixed_mask(image.shape)
    filled = inpaint(image, mask, method)[mask]
    assert np.mean(filled % 257 > 0) > 0.9
    assert np.abs(filled.astype(int) - image[mask]).mean() < 25


def test_floats_beyond_white_are_not_clipped(method):
    image = 3 + noise((96, 128, 3), np.float32)
    assert inpaint(image, mixed_mask(image.shape), method).min() > 2


def test_an_empty_mask_returns_a_copy(method):
    image = photo()
    result = inpaint(image, np.zeros(image.shape[:2]), method)
    assert_array_equal(result, image)
    assert not np.shares_memory(result, image)


def test_bad_arguments_name_their_cause(method):
    image = convert(photo(), np.float32)
    mask = box_mask(image.shape, 5, 5, 4, 4)
    spoilt = image.copy()
    spoilt[-1, -1, 0] = np.nan
    for cause, arguments in [("full", (image, mask | True)), ("size", (image, mask[1:])), ("NaN", (spoilt, mask))]:
        for function in (inpaint, steps):
            with pytest.raises(InpaintError, match=cause):
                function(*arguments, method)
    with pytest.raises(InpaintError, match="Unknown method"):
        inpaint(image, mask, method + "x")
    for name, parameter in describe(METHODS[method].parameters).items():
        for value in (parameter.high + 2, parameter.low - 2, float("nan"), "nonsense", [1]):
            with pytest.raises(InpaintError, match=name):
                inpaint(image, mask, method, **{name: value})


def test_the_ends_of_each_parameters_range_work(method):
    image = photo(64, 112)
    mask = mixed_mask(image.shape)
    for name, parameter in describe(METHODS[method].parameters).items():
        ends = parameter.sweep() if parameter.type in (str, bool) else (parameter.low, parameter.high)
        for value in ends:
            settings = {name: min(value, 2000) if name == "iterations" else value}
            result = inpaint(image, mask, method, **settings)
            assert_array_equal(result[~mask], image[~mask])
            assert_array_equal(pasted(image, steps(image, mask, method, **settings)), result)


@pytest.mark.parametrize("shape", [(1, 2), (2, 1), (3, 3), (5, 40), (40, 40)])
def test_an_image_with_no_whole_patch_is_still_filled(method, shape):
    mask = np.indices(shape).sum(axis=0) % 2 == 0
    assert (inpaint(np.where(mask, 0, 90).astype(np.uint8), mask, method) == 90).all()


def test_memory_follows_the_hole_and_not_the_photo(method):
    image = np.tile(photo(200, 200), (20, 20, 1))
    mask = box_mask(image.shape, 2000, 2000, 30, 30) | box_mask(image.shape, 2100, 2000, 3, 3)
    inpaint(image[1900:2200, 1900:2200], mask[1900:2200, 1900:2200], method)  # Loading kernels takes memory too.
    tracemalloc.start()
    for _ in steps(image, mask, method):
        pass
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < image.nbytes / 8


def test_views_and_odd_layouts_give_the_same_result(method):
    image = convert(photo(), np.uint16)
    mask = mixed_mask(image.shape)
    expected = inpaint(image, mask, method)
    assert_array_equal(inpaint(np.asfortranarray(image), np.asfortranarray(mask * 255), method), expected)
    assert_array_equal(inpaint(image[::-1].copy()[::-1], mask[:, ::-1].copy()[:, ::-1], method), expected)
    assert_array_equal(inpaint(image.astype(">u2"), mask.astype(np.float32), method), expected)
