import cv2
import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, select_object
from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import convert
from tests.scenes import cat_on_grass, noise


def ready(found, thing):
    """Nearly all of it is taken, and little besides."""
    return found[thing].mean() > 0.99 and (found & ~dilated(thing, 12)).sum() < 0.1 * thing.sum()


def discs():
    pixels, things = noise((200, 260, 3)) // 8, np.zeros((2, 200, 260), np.uint8)
    for thing, centre in zip(things, ((70, 100), (190, 100)), strict=True):
        pixels[cv2.circle(thing, centre, 25, 1, -1) > 0] += np.uint8((180, 40, 0))
    return pixels, *things.view(bool)


def test_without_the_model_a_click_grows_by_colour_and_a_box_is_cut_out(hub):
    pixels, left, right = discs()
    assert ready(select_object(pixels, points=[(70, 100)]), left)
    assert ready(select_object(pixels, points=[(70, 100), (190, 100)]), left | right)
    assert ready(select_object(pixels, box=(150, 60, 80, 80)), right)
    assert not hub.requests


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
@pytest.mark.parametrize("channels", [np.s_[0], np.s_[:1], np.s_[:]])
def test_every_depth_and_grey_too(dtype, channels):
    pixels, left, _ = discs()
    assert ready(select_object(convert(pixels[..., channels], dtype), points=[(70, 100)]), left)


def test_with_the_model_one_click_or_a_box_takes_a_thing_of_many_colours(dinov2):
    pixels, cat = cat_on_grass()
    assert ready(select_object(pixels, points=[(330, 260)]), cat)
    assert ready(select_object(pixels, box=(200, 150, 260, 220)), cat)


def test_that_thing_is_beyond_colour_alone():
    pixels, cat = cat_on_grass()
    assert not ready(select_object(pixels, points=[(330, 260)]), cat)


def test_a_small_thing_in_a_large_photo_gets_a_closer_look(dinov2):
    small, cat = cat_on_grass()
    ground = np.pad(small[:140], ((0, 1860), (0, 2400), (0, 0)), "symmetric")
    ground[800:1280, 1200:1840][cat] = small[cat]
    found = select_object(ground, points=[(1530, 1060)])
    assert found[800:1280, 1200:1840][cat].mean() > 0.99 and found.sum() <= dilated(cat, 25).sum()


def test_a_click_well_inside_takes_a_whole_piece_away(dinov2):
    pixels = skimage.data.coffee()
    box = 70, 10, 420, 385
    cup = cv2.ellipse(np.zeros((400, 600), np.uint8), (290, 110), (90, 65), 0, 0, 360, 1, -1) > 0
    assert select_object(pixels, box=box)[cup].mean() > 0.95
    found = select_object(pixels, box=box, points=[(130, 260)], not_points=[(290, 140)])
    assert found[130:160, 240:340].mean() < 0.1 and found[250:290, 110:160].all()


def test_every_click_is_obeyed_and_the_answer_repeats(dinov2):
    pixels = skimage.data.coffee()
    clicks = {"points": [(290, 140), (20, 20)], "not_points": [(330, 330)]}
    found = select_object(pixels, **clicks)
    assert found[140, 290] and found[20, 20] and not found[330, 330]
    assert_array_equal(select_object(pixels.copy(), **clicks), found)


@pytest.mark.parametrize(
    ("prompt", "cause"),
    [
        ({}, "nothing to select"),
        ({"not_points": [(1, 1)]}, "nothing to select"),
        ({"points": [(900, 1)]}, "outside"),
        ({"points": (5, 5)}, "pairs"),
        ({"points": [(np.nan, 1)]}, "finite"),
        ({"box": (1, 1, 0, 9)}, "positive"),
        ({"box": (500, 1, 9, 9)}, "outside"),
        ({"box": "all"}, "four numbers"),
        ({"points": [(1, 1)], "not_points": [(1, 1)]}, "both"),
    ],
)
def test_a_bad_prompt_is_named(prompt, cause):
    with pytest.raises(InpaintError, match=cause):
        select_object(discs()[0], **prompt)


@pytest.mark.parametrize("shape", [(1, 1), (2, 300, 4), (300, 3, 2)])
@pytest.mark.parametrize("model", [False, True])
def test_any_shape_gives_a_mask(shape, model, request):
    if model:
        request.getfixturevalue("dinov2")
    assert select_object(noise(shape), points=[(0, 0)])[0, 0]
    assert select_object(noise(shape), box=(0, 0, 400, 400)).shape == shape[:2]
