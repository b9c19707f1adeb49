import cv2
import numpy as np
import pytest
import skimage.data

from inpaint_core import inpaint, select_object
from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import convert
from inpaint_core.base.box import Box
from inpaint_core.finding.objects import means_wire
from inpaint_core.finding.objects.prompt import filling
from inpaint_core.finding.wires import wire_along, wire_at
from tests.scenes import noise, psnr
from tests.wires import sagging, with_wire

PATH = sagging((0, 60), (560, 150), 50)
PHOTO = Box(0, 0, 640, 300)


def street():
    """Sky, a brick wall, and a slate roof that is darker than the wire."""
    pixels = np.uint8(np.linspace((130, 170, 230), (200, 215, 240), 300)[:, None] + noise((300, 640, 1)) // 60)
    pixels[80:, 200:320] = skimage.data.brick()[:220, :120, None] * (1.2, 0.9, 0.8)
    pixels[110:, 380:480] = 10 + noise((190, 100, 1)) // 12
    return pixels


def fits(found, cover):
    return found[cover > 0.2].mean() > 0.99 and (found & ~dilated(cover > 0.1, 3)).sum() < 0.03 * found.sum()


@pytest.mark.parametrize("width", [1, 2, 4])
def test_one_click_follows_a_wire_to_its_ends_and_is_as_wide_as_it(width):
    pixels, cover = with_wire(street(), PATH, width, tone=70)
    found = select_object(pixels, points=[PATH[30] + (0, 1)])
    assert fits(found, cover)
    assert psnr(inpaint(pixels, found, "telea")[:, :190], street()[:, :190]) > 45


@pytest.mark.parametrize(
    "changed",
    [lambda pixels: ~pixels, lambda pixels: convert(pixels[..., :1], np.uint16), lambda pixels: convert(pixels, "f4")],
)
def test_a_light_wire_and_every_depth(changed):
    pixels, cover = with_wire(street(), PATH, 2, tone=70)
    assert fits(wire_at(changed(pixels), PATH[30], 3).mask(PHOTO), cover)


def test_a_rough_stroke_takes_the_wire_it_follows_and_not_one_that_crosses():
    pixels, cover = with_wire(street(), PATH, 2, tone=70)
    pixels, _ = with_wire(pixels, sagging((20, 200), (190, 10), 5), 3)
    stroke = PATH[10:120:18] + np.random.default_rng(0).normal(0, 4, (7, 2))
    assert fits(wire_along(pixels, stroke, 15).mask(PHOTO), cover)


def test_a_stroke_goes_on_past_a_pole():
    spans = sagging((0, 40), (320, 30), 45), sagging((320, 30), (639, 40), 45)
    pixels, first = with_wire(np.full((300, 640, 3), 200, np.uint8), spans[0], 2)
    pixels, second = with_wire(pixels, spans[1], 2)
    assert fits(wire_along(pixels, np.vstack(spans)[20:-20:10], 12).mask(PHOTO), first + second)


def test_a_head_in_front_of_the_wire_is_left_out():
    pixels, _ = with_wire(np.full((300, 640, 3), 200, np.uint8), PATH, 2)
    x, y = np.int32(PATH[100])
    head = cv2.circle(np.zeros((300, 640), np.uint8), (x, y), 35, 1, -1) > 0
    pixels[head] = (90 + noise((300, 640, 3)) // 4)[head]
    found = wire_at(pixels, PATH[30], 3).mask(PHOTO)
    assert found[:, :200].any(axis=0).all() and found[:, 340:550].any(axis=0).all()
    assert not found[:, x - 20 : x + 20].any()


def test_edges_and_textures_are_no_wires():
    for pixels in (skimage.data.astronaut(), skimage.data.grass()[..., None]):
        for x, y, width, height in np.random.default_rng(0).integers(60, 250, (10, 4)):
            assert not wire_at(pixels, (x + width, y + height), 3)
            assert not wire_along(pixels, [(x, y), (x + width, y + height)], 13)


@pytest.mark.parametrize(
    ("thing", "is_meant"),
    [(Box(0, 0, 640, 200), True), (Box(100, 50, 80, 80), True), (Box(40, 0, 500, 300), False)],
    ids=["the sky", "a window that it crosses", "a dress with a stripe"],
)
def test_a_line_within_a_thing_is_no_wire(thing, is_meant):
    assert means_wire(filling(Box(60, 100, 400, 4)), filling(thing), PHOTO) == is_meant
