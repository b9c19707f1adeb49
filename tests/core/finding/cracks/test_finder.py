from itertools import pairwise

import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, find_cracks, inpaint
from inpaint_core.base.area import Area, dilated
from inpaint_core.base.arrays import convert
from inpaint_core.base.box import Box
from inpaint_core.finding.cracks import crack_between, crack_pieces, crack_under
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
