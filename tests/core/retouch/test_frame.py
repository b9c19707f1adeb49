import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from inpaint_core.base.box import Box
from inpaint_core.retouch.frame import Frame
from tests.scenes import noise

PHOTO = Box(0, 0, 60, 40)
WHOLE = Frame.whole(PHOTO)


@pytest.mark.parametrize(
    ("shape", "dtype"), [((40, 60), np.uint16), ((40, 60, 4), np.uint8), ((40, 60, 3), np.float32)]
)
def test_crops_turns_and_mirrors_in_any_order_resample_nothing(shape, dtype):
    pixels = noise(shape, dtype)
    frame = WHOLE.turned(1).cropped(5, 7, 30, 50).flipped().turned(1).cropped(2, 1, 40, 20)
    expected = np.rot90(np.rot90(pixels, -1)[7:50, 5:30][:, ::-1], -1)[1:20, 2:40]
    assert_array_equal(frame.apply(pixels), expected, strict=True)


@given(st.floats(-45, 45), st.integers(0, 3), st.booleans())
def test_the_matrix_says_where_the_pixels_go_and_a_tilt_stays_inside(degrees, turns, mirrored):
    frame = Frame(WHOLE.corners, WHOLE.size, turns, mirrored).tilted(degrees, PHOTO)
    places = np.float32(np.dstack(np.indices((40, 60))[::-1]) + 0.5)
    framed = frame.apply(np.dstack([places, places[..., 0]]))
    assert framed.shape[1::-1] == frame.shown_size
    assert_allclose(frame.to_framed(framed[10, 12, :2])[0], (12.5, 10.5), atol=0.1)
    assert frame.overhang(PHOTO) < 1e-3 and abs(frame.tilt - degrees) < 1.8


def test_a_positive_tilt_turns_the_picture_clockwise():
    for frame in (WHOLE, WHOLE.flipped(), WHOLE.turned(1)):
        line = frame.to_original([(10, 20), (30, 20)])
        left, right = frame.tilted(10, PHOTO).to_framed(line)
        assert np.degrees(np.arctan2(*(right - left)[::-1])) == pytest.approx(10, abs=0.3)


def test_a_print_seen_at_a_slant_gets_its_true_proportions():
    photo, slant = Box(0, 0, 4000, 3000), np.radians(40)
    x, y = np.array([(-3, -2), (3, -2), (3, 2), (-3, 2)]).T
    corners = 3200 * np.c_[x, y * np.cos(slant)] / (9 - y * np.sin(slant))[:, None] + (2000, 1500)
    width, height = Frame.whole(photo).with_corners(corners, photo).size
    assert width / height == pytest.approx(1.5, abs=0.06)


def test_straightening_keeps_16_bits_and_lets_no_hidden_colour_bleed():
    pixels = np.full((40, 60, 4), (1001, 2002, 3003, 65535), np.uint16)
    cv2.circle(pixels, (30, 20), 8, (65535, 0, 0, 0), -1)
    framed = WHOLE.tilted(7, PHOTO).apply(pixels)
    assert np.abs(framed[framed[..., 3] > 5000][:, :3].astype(int) - (1001, 2002, 3003)).max() <= 1
