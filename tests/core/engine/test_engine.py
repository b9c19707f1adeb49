import re
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import inpaint_core
from inpaint_core import METHODS, InpaintError, inpaint, steps
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.engine.fill import Fill
from inpaint_core.engine.regions import split
from tests.scenes import box_mask, mixed_mask, noise, pasted, photo

PATCH_METHODS = [name for name, method in METHODS.items() if method.uses_source]


def test_the_public_names_stay():
    names = {"METHODS", "InpaintError", "Photo", "Step", "find_damage", "inpaint", "load_photo", "save_photo", "steps"}
    names |= {"find_cracks", "find_prints", "lift_stain", "restore_tone", "select_object", "repair", "remove_pattern"}
    assert set(inpaint_core.__all__) == names
    released = "auto patchmatch kriging pyramid oliveira hadhoud exemplar multiscale wavelet nonlocal telea"
    assert {*released.split(), "navier-stokes"} <= set(METHODS)


@pytest.mark.parametrize("method", ["auto", "pyramid", "patchmatch", "kriging", "multiscale", "wavelet"])
def test_many_regions_pass_the_levels_together(method):
    image = np.tile(photo(200, 200), (5, 5, 1))
    mask = box_mask(image.shape, 50, 50, 70, 70) | box_mask(image.shape, 800, 800, 30, 30)
    mask[500:503, 100:160] = True
    reported = [step for step in steps(image, mask, method) if step.level]
    assert all(a.level <= b.level and a.levels == b.levels for a, b in pairwise(reported))
    assert reported[-1].label.startswith(f"Level {reported[-1].levels} of {reported[-1].levels}")


def test_the_count_of_patches_does_not_restart():
    image = np.tile(photo(200, 200), (3, 3, 1))
    mask = box_mask(image.shape, 50, 50, 25, 25) | box_mask(image.shape, 500, 500, 25, 25)
    counts = [int(re.search(r"Patch (\d+)", step.label)[1]) for step in steps(image, mask, "exemplar")]
    assert counts == list(range(1, len(counts) + 1))


@pytest.mark.parametrize("seed", range(5))
def test_regions_cover_the_mask_once(seed):
    random = np.random.default_rng(seed)
    mask = random.random((1100, 1300)) < 0.0005
    for _ in range(6):
        mask |= box_mask(mask.shape, *random.integers(0, 900, 2), *random.choice([3, 40, 1000], 2))
    covered = np.zeros(mask.shape, int)
    for region in split(mask, Box.of(mask), Box.of(mask)):
        covered[region.box.slices] += region.hole
    assert_array_equal(covered, mask)


@pytest.mark.parametrize("method", ["auto", "pyramid", "exemplar"])
def test_thousands_of_specks_are_all_filled(method):
    mask = np.random.default_rng(0).random((900, 1200)) < 0.004
    image = np.where(mask, 255, 70).astype(np.uint8)
    assert (inpaint(image, mask, method) == 70).all()
    assert (pasted(image, steps(image, mask, method)) == 70).all()


@pytest.mark.parametrize("method", PATCH_METHODS)
def test_patches_come_only_from_a_painted_source_however_far(method):
    image = np.full((120, 700, 3), (200, 30, 30), np.uint8)
    source, mask = box_mask(image.shape, 600, 20, 80, 80), box_mask(image.shape, 40, 40, 40, 40)
    image[source] = 30, 30, 200
    middle = inpaint(image, mask, method, source=source)[46:74, 46:74].astype(int)
    assert np.abs(middle - (30, 30, 200)).max() < 10
    assert all(source[step.source.slices].all() for step in steps(image, mask, method, source=source) if step.source)


def test_a_heal_that_crosses_a_distrusted_crack_leaves_no_blob():
    crack = box_mask((90, 130), 0, 40, 130, 4)
    image = np.where(crack, 255, 70).astype(np.uint8)
    mask = box_mask(image.shape, 61, 20, 7, 50)
    assert inpaint(image, mask)[mask].max() > 150
    assert (inpaint(image, mask, distrust=crack)[mask] == 70).all()
    assert (pasted(image, steps(image, mask, distrust=crack))[mask] == 70).all()
    assert (Fill(image, mask, "auto", distrust=Area.of(crack)).result()[mask] == 70).all()


def test_a_method_ignores_steering_that_it_does_not_use():
    image = photo()
    mask = mixed_mask(image.shape)
    steered = inpaint(image, mask, "pyramid", source=np.zeros_like(mask), guides=[[(0, 0), (100, 60)]])
    assert_array_equal(steered, inpaint(image, mask, "pyramid"))


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"image": noise((8, 8)).astype(float)}, "float64"),
        ({"image": noise((8, 8, 5))}, "channels"),
        ({"image": "photo.png"}, "array of numbers"),
        ({"mask": np.zeros((8, 8, 3))}, "mask's shape"),
        ({"seed": 0.5}, "seed"),
        ({"source": np.ones((4, 4))}, "source's size"),
        ({"source": np.eye(8)}, "nothing to copy"),
        ({"guides": [[(1, 2)]]}, "guide"),
        ({"guides": [[(1, 2), (np.nan, 3)]]}, "guide"),
        ({"distrust": np.ones((4, 4))}, "distrust mask's size"),
        ({"distrust": ~np.eye(8, dtype=bool)}, "distrusted"),
        ({"colour": 3}, "no parameter 'colour'"),
    ],
)
def test_an_unusable_argument_is_named(changes, cause):
    with pytest.raises(InpaintError, match=cause):
        inpaint(**{"image": noise((8, 8)), "mask": np.eye(8), **changes})
