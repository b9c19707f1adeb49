from itertools import pairwise

import cv2
import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, find_cracks, inpaint
from inpaint_core.base.area import Area, dilated
from inpaint_core.base.arrays import convert
from inpaint_core.base.box import Box
from inpaint_core.finding.cracks import crack_between, crack_pieces, crack_under
from inpaint_core.finding.cracks.confidence import confidence_of, shared_within_flakes
from inpaint_core.finding.cracks.outline import outlined
from tests.core.finding.cracks.prints import ACROSS, DOWN, FACE, cracked, line, portrait
from tests.scenes import noise


@pytest.mark.parametrize(("tone", "width"), [(245, 1), (245, 3), (25, 2)])
def test_a_crack_is_found_and_mended_and_the_face_is_left_alone(tone, width):
    crack = line(ACROSS, width)
    image = cracked(portrait(), crack, tone)
    found = find_cracks(image)
    assert found[crack].mean() > 0.9 and not found[FACE].any()
    before, after = (np.abs(each.astype(int) - portrait())[crack].mean() for each in (image, inpaint(image, found)))
    assert after < 0.2 * before


@pytest.mark.parametrize("picture", [portrait(), skimage.data.camera(), skimage.data.chelsea()])
def test_a_sound_photo_is_left_alone(picture):
    assert find_cracks(picture).mean() < 0.0025


def test_on_a_large_deep_scan_the_mask_hugs_the_crack():
    crack = line(ACROSS, 7, zoom=12, tremble=0.5)
    found = find_cracks(convert(cracked(portrait(12), crack), np.uint16))
    assert found[crack].mean() > 0.97 and found.sum() < 3 * crack.sum()


def test_two_cracks_that_meet_are_two_pieces():
    labels = crack_pieces(cracked(portrait(), line(ACROSS, 1) | line(DOWN, 1))).labels
    across, down = (np.bincount(labels[line(corners, 1)]).argmax() for corners in (ACROSS, DOWN))
    assert 0 != across != down != 0


def test_a_higher_sensitivity_marks_all_that_a_lower_one_does():
    image = cracked(cracked(portrait(), line(ACROSS, 1)), line(DOWN, 1), opacity=0.12)
    masks = [find_cracks(image, sensitivity) for sensitivity in (0.2, 0.5, 1)]
    assert all((low <= high).all() for low, high in pairwise(masks)) and masks[0].sum() < masks[-1].sum()


def test_depth_alpha_and_a_dim_range_make_no_difference():
    crack = line(ACROSS, 2)
    grey = cracked(portrait(), crack)[..., 1]
    for image in (convert(np.dstack([grey, noise(grey.shape)]), np.float32), grey.astype(np.uint16) * 16):
        assert find_cracks(image)[crack].mean() > 0.9


@pytest.mark.parametrize("shape", [(1, 1), (2, 300), (70, 70, 3)])
def test_a_flat_picture_of_any_size_has_none(shape):
    assert_array_equal(find_cracks(np.full(shape, 99, np.uint8), 1), np.zeros(shape[:2], bool), strict=True)


def test_a_bad_sensitivity_is_named():
    with pytest.raises(InpaintError, match="sensitivity"):
        find_cracks(portrait(), 2)


def test_a_stroke_or_two_clicks_mark_one_crack_at_its_own_width():
    crack, other = line(ACROSS, 2), line(DOWN, 2)
    image = cracked(portrait(), crack | other)
    stroke = Area.of(line(ACROSS, 30, tremble=0))
    for area in (crack_under(image, stroke), crack_between(image, ACROSS[0], ACROSS[-1])):
        marked = area.mask(Box.of(crack))
        assert marked[crack].mean() > 0.95
        assert (marked & ~dilated(crack | other, 4)).sum() < 0.05 * marked.sum() and not marked[:180].any()


@pytest.mark.parametrize(("tone", "width", "opacity"), [(30, 5, 0.3), (30, 3, 0.25), (240, 3, 0.5)])
def test_a_stroke_or_two_clicks_follow_a_smooth_thread(tone, width, opacity):
    course = [(x, 215 + 14 * np.sin(x / 30)) for x in range(20, 240, 6)]
    thread = line(course, width, zoom=3, tremble=0)
    image = cracked(cv2.GaussianBlur(portrait(3), (0, 0), 12), thread, tone, opacity)
    stroke = Area.of(line(course[::6], 60, zoom=3, tremble=0))
    for area in (crack_under(image, stroke), crack_between(image, *3 * np.array(course)[[0, -1]])):
        marked = area.mask(Box.of(thread))
        assert marked[thread].mean() > 0.9 and (marked & ~dilated(thread, 5)).sum() < 0.05 * marked.sum()


def test_a_stroke_over_plain_grain_marks_nothing():
    grain = np.random.default_rng(0).normal(128, 5, (256, 256)).astype(np.uint8)
    assert not crack_under(grain, Area.of(line(ACROSS, 30, tremble=0)))


def test_a_doubtful_piece_in_the_middle_of_a_flake_is_as_sure_as_the_rest():
    labels = np.zeros((60, 200), np.uint16)
    labels[10:40, 10:100] = 1
    labels[10:40, 40:70] = 2
    labels[24:26, 100:190] = 3
    assert shared_within_flakes(np.float32([0, 0.9, 0.4, 0.4]), labels)[1:] == pytest.approx([0.9, 0.9, 0.4])


def test_the_glow_beside_a_bright_crack_is_marked_with_it():
    grey = np.full((60, 60), 0.2, np.float32)
    crack = np.zeros((60, 60), np.float32)
    crack[29:32] = 1
    bright, faint = (outlined(grey, grey + rise * crack, 1, crack, lambda: None)[:, 30].sum() for rise in (0.7, 0.02))
    assert faint == 3 and bright >= 7


def test_a_dark_line_among_pale_cracks_is_doubted():
    lines = np.zeros((200, 200), np.int32)
    lines[20:181:40, 20:180] = np.arange(1, 6)[:, None]
    ragged = np.random.default_rng(0).uniform(0.1, 0.3, lines.shape) * (lines > 0)
    belief = np.float32(0.95 * (lines > 0))
    pale, mixed = (confidence_of(lines, belief, 0.5 + ragged * np.where(lines == 3, sign, 1)) for sign in (1, -1))
    assert mixed[3] < pale[3] - 0.15 and mixed[1] == pytest.approx(pale[1], abs=0.02)
